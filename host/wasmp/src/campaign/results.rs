//! A campaign's rows, as CSV that says which campaign they are of.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use wasmp_kernel::printable;

use crate::Error;
use crate::recorder::as_text;

/// The headings before and after those that a campaign chooses.
pub(super) const FIRST: [&str; 4] = ["run", "seed", "status", "time"];
pub(super) const LAST: [&str; 2] = ["message", "campaign"];

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It ran to its end, and every expectation held.
    Passed,
    /// It ran to its end, and an expectation did not hold.
    Failed,
    /// A model threw or trapped, or a value could not be set.
    Error,
}

impl Status {
    pub(crate) const ALL: [Self; 3] = [Self::Passed, Self::Failed, Self::Error];

    pub(crate) fn name(self) -> &'static str {
        ["passed", "failed", "error"][self as usize]
    }
}

/// The result of one run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// Its number.
    pub run: u64,
    /// The seed of its models.
    pub seed: u64,
    /// How it ended.
    pub status: Status,
    /// Why it did not pass.
    pub message: String,
    /// From `time` up to `message`.
    pub(crate) cells: Vec<String>,
}

impl Row {
    pub(super) fn fail(&mut self, message: &str) {
        (self.status, self.message) = (Status::Error, as_text(message));
    }

    /// The cell under the heading at this index, which is not before `time`.
    pub(crate) fn cell(&self, heading: usize) -> &str {
        &self.cells[heading + 1 - FIRST.len()]
    }
}

/// Rows of one campaign, in run order. Some may be missing.
#[derive(Clone, Debug)]
pub struct Results {
    header: Vec<String>,
    fingerprint: String,
    runs: u64,
    rows: BTreeMap<u64, Row>,
}

impl Results {
    pub(super) fn new(header: Vec<String>, fingerprint: String, runs: u64) -> Self {
        Self { header, fingerprint, runs, rows: BTreeMap::new() }
    }

    /// Reads what [`write`](Self::write) wrote to `file`, if that has a row. It leaves out a last
    /// line that has no end, as a campaign that was killed may have written half of it.
    pub fn parse(file: &Path, bytes: &[u8]) -> Result<Option<Self>, Error> {
        let wrong = |line: u64, problem: &str| {
            Error::Input(format!("{}:{line}:1: {problem}", printable(&file.to_string_lossy())))
        };
        let whole = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        let mut reader = csv::Reader::from_reader(&bytes[..whole]);
        let header: Vec<_> = reader.headers().into_iter().flatten().map(String::from).collect();
        let has = |names: &[&str], at: usize| {
            header.get(at..at + names.len()).is_some_and(|it| it == names)
        };
        let is_ours = has(&FIRST, 0) && has(&LAST, header.len() - LAST.len());
        if !is_ours && !bytes.is_empty() {
            return Err(wrong(1, "these are not the results of a campaign, as wasmp wrote them"));
        }
        let mut results: Option<Self> = None;
        for (record, line) in reader.records().zip(2..) {
            let record = record.ok();
            let (row, fingerprint, runs) = record
                .as_ref()
                .and_then(parse_row)
                .ok_or_else(|| wrong(line, "this row is damaged"))?;
            let results =
                results.get_or_insert_with(|| Self::new(header.clone(), fingerprint.into(), runs));
            if results.fingerprint != fingerprint {
                return Err(wrong(line, "this row is of another campaign than the first"));
            }
            results.runs = results.runs.max(runs);
            results.add(row).map_err(|problem| wrong(line, &problem.to_string()))?;
        }
        Ok(results)
    }

    /// Adds a row. A run that is there already must have had the same result.
    pub fn add(&mut self, row: Row) -> Result<(), Error> {
        let (run, runs) = (row.run, self.runs);
        if run >= runs {
            return Err(Error::Input(format!(
                "there is a run {run} here, but the campaign has only {runs} runs"
            )));
        }
        let is_same = *self.rows.entry(run).or_insert_with(|| row.clone()) == row;
        is_same
            .then_some(())
            .ok_or_else(|| Error::Input(format!("run {run} has two different results")))
    }

    /// Adds the rows of other results, which must be of the same campaign.
    pub fn merge(&mut self, other: Self) -> Result<(), Error> {
        if self.fingerprint != other.fingerprint || self.header != other.header {
            return Err(Error::Input(
                "these results are of another campaign: its files, values, seed, \
                        dispersions, columns or version of wasmp differ"
                    .into(),
            ));
        }
        other.rows.into_values().try_for_each(|row| self.add(row))
    }

    /// Whether the columns are the same.
    #[doc(hidden)]
    pub fn has_columns_of(&self, other: &Self) -> bool {
        self.header == other.header
    }

    /// How many runs the campaign has.
    pub fn runs(&self) -> u64 {
        self.runs
    }

    /// The rows that are there, in run order.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &Row> + Clone {
        self.rows.values()
    }

    /// The headings of the columns, as in the CSV.
    pub fn headings(&self) -> &[String] {
        &self.header
    }

    /// A run's end time, or what was varied, printed or expected in it, as it stands in the CSV.
    pub fn cell(&self, run: u64, heading: &str) -> Option<&str> {
        let index = self.header.iter().position(|it| it == heading)?;
        self.rows.get(&run)?.cells.get((index + 1).checked_sub(FIRST.len())?).map(String::as_str)
    }

    /// The stretches of `runs` that have no row.
    pub fn missing(&self, runs: Range<u64>) -> Vec<Range<u64>> {
        let present = || self.rows.range(runs.clone()).map(|(&run, _)| run);
        let starts = [runs.start].into_iter().chain(present().map(|run| run + 1));
        let gaps = starts.zip(present().chain([runs.end])).map(|(start, end)| start..end);
        gaps.filter(|gap| !gap.is_empty()).collect()
    }

    /// Writes the header and the rows.
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        let mut out = csv::Writer::from_writer(out);
        out.write_record(&self.header)?;
        self.rows().try_for_each(|row| out.write_record(self.record(row)))?;
        out.flush()
    }

    /// Writes one more line.
    pub fn append(&self, row: &Row, out: impl Write) -> io::Result<()> {
        let mut out = csv::Writer::from_writer(out);
        out.write_record(self.record(row))?;
        out.flush()
    }

    pub(crate) fn identity(&self) -> String {
        format!("{}/{}", self.fingerprint, self.runs)
    }

    fn record(&self, row: &Row) -> Vec<String> {
        let first = [row.run.to_string(), row.seed.to_string(), row.status.name().into()];
        [&first[..], &row.cells, &[row.message.clone(), self.identity()]].concat()
    }
}

/// A row, with the fingerprint and the number of runs of its campaign.
fn parse_row(record: &csv::StringRecord) -> Option<(Row, &str, u64)> {
    let cells: Vec<_> = record.iter().collect();
    let [run, seed, status, cells @ .., message, identity] = &cells[..] else { return None };
    let (fingerprint, runs) = identity.split_once('/')?;
    let row = Row {
        run: run.parse().ok()?,
        seed: seed.parse().ok()?,
        status: Status::ALL.into_iter().find(|it| it.name() == *status)?,
        message: (*message).into(),
        cells: cells.iter().map(|&cell| cell.into()).collect(),
    };
    Some((row, fingerprint, runs.parse().ok()?))
}
