//! Input values over time, from CSV.

use std::path::PathBuf;
use std::rc::Rc;

use wasmp_kernel::{did_you_mean, printable};

use super::Start;
use super::sheet::{Row, Sheet, split_unit};
use crate::script::Act;
use crate::simulation::type_and_unit;
use crate::smp::Primitive;
use crate::{Duration, Error, Simulation, Value};

/// A CSV file of times and values. Each row is set before the events at its time.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Series {
    /// The file.
    pub file: PathBuf,
    /// The heading of the column of times.
    pub time: String,
    /// Headings, and the path that each sets. If there are none, the headings that are paths count.
    pub columns: Vec<(String, String)>,
}

impl Series {
    /// A file with a column `time`, whose other headings are paths.
    pub fn new(file: impl Into<PathBuf>) -> Self {
        Self { file: file.into(), time: "time".into(), columns: Vec::new() }
    }
}

/// A series in a run.
#[derive(Clone)]
pub(super) struct Feed {
    rows: Rc<[(Duration, Vec<Act>)]>,
    next: usize,
}

/// A column, and what it sets.
struct Target {
    index: usize,
    path: String,
    /// Unless it is an enumeration, an array or a structure.
    kind: Option<Primitive>,
    unit: String,
}

impl Feed {
    pub fn new(series: &Series, simulation: &Simulation, start: Start) -> Result<Self, Error> {
        let sheet = Sheet::read(&series.file, &series.time)?;
        let at = |row: &Row, column: usize, problem: String| {
            let file = series.file.to_string_lossy();
            Error::Input(
                printable(&format!("{file}:{}:{}: {problem}", row.line, column + 1)).into(),
            )
        };
        let targets = targets(series, &sheet, simulation)
            .map_err(|(column, problem)| at(&sheet.header, column, problem))?;
        let unit = split_unit(&sheet.header.cells[sheet.key]).1.unwrap_or("s");
        let mut rows = Vec::<(Duration, Vec<Act>)>::new();
        for row in &sheet.rows {
            let cell = |index| row.cells.get(index).map_or("", String::as_str);
            if let Some(extra) =
                (sheet.header.cells.len()..row.cells.len()).find(|&it| !cell(it).is_empty())
            {
                return Err(at(row, extra, "this cell has no heading".into()));
            }
            let earliest = rows.last().map_or(Duration::ZERO, |&(time, _)| time);
            let time = time(&sheet, cell(sheet.key), unit)
                .and_then(|time| {
                    (time >= earliest)
                        .then_some(time)
                        .ok_or(format!("{time} comes before {earliest}; sort the rows by time"))
                })
                .map_err(|problem| at(row, sheet.key, problem))?;
            let act = |target: &Target| {
                let checked = target.value(&sheet, cell(target.index)).and_then(|value| {
                    let act = Act::Set(target.path.clone(), value);
                    act.check(simulation)
                        .map(|()| act)
                        .map_err(|exception| exception.message().into())
                });
                checked.map_err(|problem| at(row, target.index, problem))
            };
            let given = targets.iter().filter(|target| !cell(target.index).is_empty());
            rows.push((time, given.map(act).collect::<Result<_, _>>()?));
        }
        if rows.is_empty() {
            return Err(at(&sheet.header, 0, "there are no rows under this header".into()));
        }
        let next = rows.partition_point(|&(time, _)| time <= start.time && !start.is_fresh);
        Ok(Self { rows: rows.into(), next })
    }

    pub fn next_time(&self) -> Option<Duration> {
        self.rows.get(self.next).map(|&(time, _)| time)
    }

    /// Sets the rows up to `time`, and says whether there were any.
    pub fn apply(&mut self, simulation: &Simulation, time: Duration) -> Result<bool, Error> {
        let first = self.next;
        while let Some((_, acts)) = self.rows.get(self.next).filter(|(at, _)| *at <= time) {
            self.next += 1;
            let set = acts.iter().try_for_each(|act| act.change(simulation).map(drop));
            set.map_err(|exception| Error::failed(simulation, exception))?;
        }
        Ok(self.next > first)
    }
}

fn targets(
    series: &Series,
    sheet: &Sheet,
    simulation: &Simulation,
) -> Result<Vec<Target>, (usize, String)> {
    let headings = &sheet.header.cells;
    let mut targets = Vec::<Target>::new();
    let mut add = |index: usize, path: &str| {
        let target =
            Target::new(index, path, &headings[index], simulation).map_err(|it| (index, it))?;
        if targets.iter().any(|earlier| earlier.path == path) {
            return Err((index, format!("an earlier column sets {path} too")));
        }
        targets.push(target);
        Ok(())
    };
    for (wanted, path) in &series.columns {
        let is_wanted = |heading: &str| {
            [heading, split_unit(heading).0].iter().any(|it| it.eq_ignore_ascii_case(wanted))
        };
        let mut found = (0..headings.len()).filter(|&index| is_wanted(&headings[index])).peekable();
        found.peek().ok_or_else(|| {
            (0, format!("no column is headed `{wanted}`{}", did_you_mean(wanted, headings)))
        })?;
        found.try_for_each(|index| add(index, path))?;
    }
    for (index, heading) in headings.iter().enumerate() {
        let path = split_unit(heading).0;
        if series.columns.is_empty() && index != sheet.key && path.contains(['/', '.']) {
            add(index, path)?;
        }
    }
    let advice = "no heading is a path; `columns = { HEADING = PATH }` says what each sets";
    if targets.is_empty() { Err((0, advice.into())) } else { Ok(targets) }
}

impl Target {
    fn new(
        index: usize,
        path: &str,
        heading: &str,
        simulation: &Simulation,
    ) -> Result<Self, String> {
        let (ty, wanted) = type_and_unit(simulation, path).map_err(|it| it.message().to_owned())?;
        let unit = split_unit(heading).1;
        if let Some(unit) = unit.filter(|&unit| !wanted.is_empty() && unit != wanted) {
            return Err(format!("this column is in {unit}, but {path} is in {wanted}"));
        }
        let kind = ty.primitive().filter(|_| ty.literals().is_empty());
        Ok(Self { index, path: path.into(), kind, unit: unit.unwrap_or("s").into() })
    }

    fn value(&self, sheet: &Sheet, cell: &str) -> Result<Value, String> {
        Ok(match self.kind {
            Some(Primitive::Duration) => time(sheet, cell, &self.unit)?.into(),
            Some(kind) if kind.is_float() => sheet.number(cell)?.into(),
            Some(kind) if kind.is_integer() => {
                let number = sheet.number(cell)?;
                let whole = number
                    .split_once('.')
                    .filter(|(_, fraction)| fraction.bytes().all(|digit| digit == b'0'));
                whole.map_or(&*number, |(whole, _)| whole).into()
            }
            Some(Primitive::Bool) if matches!(cell, "0" | "1") => (cell == "1").into(),
            // A recording marks text that would pass for a formula.
            _ => cell
                .strip_prefix('\'')
                .filter(|text| text.starts_with(['=', '+', '-', '@']))
                .unwrap_or(cell)
                .into(),
        })
    }
}

/// Reads a number of `unit`, a time with a unit of its own, or hours:minutes:seconds.
fn time(sheet: &Sheet, cell: &str, unit: &str) -> Result<Duration, String> {
    let text = match cell.split(':').collect::<Vec<_>>()[..] {
        [""] => return Err("this row has no time".into()),
        [hours, minutes, seconds] => format!("PT{hours}H{minutes}M{}S", seconds.replace(',', ".")),
        _ => {
            let number = sheet.number(cell)?;
            match number.parse::<f64>() {
                // Displaying a float writes its exponent out in digits.
                Ok(float) if number.contains(['e', 'E']) => format!("{float}{unit}"),
                Ok(float) if float.is_finite() => format!("{number}{unit}"),
                _ if number.starts_with(|c: char| c.is_ascii_digit()) => number,
                _ => cell.into(),
            }
        }
    };
    text.parse().map_err(|error: crate::smp::InvalidTime| error.to_string())
}
