//! The columns of a campaign's results, and how a run fills them.

use std::collections::{HashMap, HashSet};
use std::io;

use super::results::{self, Row, Status};
use crate::recorder::{Recorder, Sink, as_text, write_cell};
use crate::scenario::Recording;
use crate::script::{Outcome, Verdict};
use crate::smp::{Literal, Primitive, Simple};
use crate::{Duration, Error, Simulation, Value};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Bookkeeping,
    Varied,
    Printed,
    Expectation,
}

pub(crate) struct Heading {
    pub name: String,
    pub unit: String,
    pub role: Role,
    pub is_numeric: bool,
}

impl Heading {
    fn new(name: &str, role: Role) -> Self {
        Self { name: as_text(name), unit: String::new(), role, is_numeric: false }
    }

    pub(super) fn of_value(
        path: &str,
        unit: &str,
        kind: Option<Primitive>,
        literals: &[Literal],
        role: Role,
    ) -> Self {
        let is_duration = kind == Some(Primitive::Duration);
        let is_number = kind.is_some_and(|it| it.is_float() || it.is_integer());
        Self {
            unit: if is_duration { "s" } else { unit }.into(),
            is_numeric: is_duration || is_number && literals.is_empty(),
            ..Self::new(path, role)
        }
    }
}

pub(super) struct Layout {
    pub headings: Vec<Heading>,
    /// The paths of the simple values that are read at the end.
    printed: Vec<String>,
}

impl Layout {
    pub fn new(probe: &Simulation, mut varied: Vec<Heading>) -> Result<Self, Error> {
        let scenario = probe.scenario();
        let recorder = reader(probe, &scenario.campaign.print).map_err(|error| match error {
            Error::Input(text) => Error::Input(text.replacen("cannot record", "cannot print", 1)),
            other => other,
        })?;
        let printed: Vec<_> = recorder.columns().iter().map(|it| it.name.clone()).collect();
        for heading in varied.iter_mut().filter(|it| printed.contains(&it.name)) {
            heading.name += " (start)";
        }
        let bookkeeping = |name| Heading::new(name, Role::Bookkeeping);
        let mut headings: Vec<_> = (results::FIRST.into_iter().map(bookkeeping))
            .chain(varied)
            .chain(recorder.columns().iter().map(|it| {
                Heading::of_value(&it.name, &it.unit, Some(it.kind), &it.literals, Role::Printed)
            }))
            .chain(
                scenario
                    .expectations
                    .iter()
                    .map(|it| Heading::new(&it.to_string(), Role::Expectation)),
            )
            .chain(results::LAST.map(bookkeeping))
            .collect();
        let mut taken = HashSet::from(results::LAST.map(String::from));
        for Heading { name, .. } in headings.iter_mut().rev().skip(results::LAST.len()).rev() {
            while !taken.insert(name.clone()) {
                *name += " (again)";
            }
        }
        Ok(Self { headings, printed })
    }

    pub fn row(
        &self,
        run: u64,
        seed: u64,
        varied: Vec<Value>,
        simulation: Option<&Simulation>,
        verdicts: &[Verdict],
    ) -> Row {
        let mut read = simulation.map(read).unwrap_or_default();
        let printed =
            self.printed.iter().map(|path| read.remove(path).unwrap_or(Simple::None.into()));
        let time = simulation.map_or(Simple::None, |it| it.simulation_time().into());
        let values = [time.into()].into_iter().chain(varied).chain(printed).map(cell);
        let expectations = self.headings.iter().filter(|it| it.role == Role::Expectation);
        let outcomes = expectations.enumerate().map(|(index, _)| {
            match verdicts.get(index).map(|verdict| &verdict.outcome) {
                Some(Outcome::Passed) => "passed",
                Some(Outcome::Failed { .. }) => "failed",
                Some(Outcome::Skipped) => "skipped",
                Some(Outcome::NotReached) | None => "not reached",
            }
        });
        let unmet = verdicts.iter().find(|verdict| verdict.outcome.is_failure());
        Row {
            run,
            seed,
            status: if unmet.is_some() { Status::Failed } else { Status::Passed },
            cells: values.chain(outcomes.map(String::from)).collect(),
            message: unmet
                .map(|it| as_text(&format!("{}: {}", it.expectation, it.outcome)))
                .unwrap_or_default(),
        }
    }
}

fn cell(value: Value) -> String {
    let mut text = String::new();
    write_cell(&mut text, value).expect("a string takes any text");
    text
}

fn reader<'a>(simulation: &Simulation, paths: &[String]) -> Result<Recorder<'a>, Error> {
    Recorder::new(simulation, &Recording { paths: paths.into(), ..Recording::default() })
}

/// What can still be read: a run may have lost a model, or a whole package.
fn read(simulation: &Simulation) -> HashMap<String, Value> {
    struct Last<'a>(&'a mut Vec<Simple>);

    impl Sink for Last<'_> {
        fn write(&mut self, _: Duration, row: &[Simple]) -> io::Result<()> {
            row.clone_into(self.0);
            Ok(())
        }
    }

    let mut values = HashMap::new();
    for path in simulation.scenario().campaign.print.chunks(1) {
        let mut cells = Vec::new();
        let Ok(recorder) = reader(simulation, path) else { continue };
        let columns = recorder.columns().to_vec();
        recorder.to(Last(&mut cells)).sample(simulation, Duration::ZERO).ok();
        values
            .extend(columns.iter().zip(&cells).map(|(it, cell)| (it.name.clone(), it.value(cell))));
    }
    values
}
