//! Recording values as rows, a row at a time, so that memory does not grow.
//!
//! ```
//! use wasmp::recorder::Recorder;
//! use wasmp::{Run, Scenario, Simulation};
//!
//! # std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/smallsat"))?;
//! let mut scenario = Scenario::read("scenario.toml".as_ref())?;
//! scenario.until = Some("10min".parse()?);
//! scenario.record.every = Some("5min".parse()?);
//!
//! let (simulation, mut csv) = (Simulation::new(&scenario)?, Vec::new());
//! let recorder = Recorder::new(&simulation, &scenario.record)?.to_csv(&mut csv)?;
//! Run::new(&simulation)?.with_recorder(recorder).finish()?;
//! assert_eq!(String::from_utf8(csv)?.lines().count(), 1 + 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod background;
mod columns;
mod csv;
mod parquet;
mod pattern;

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

pub use background::Background;
pub(crate) use background::weight;
pub use columns::Column;
use columns::Columns;
pub(crate) use csv::{as_text, write_cell};

use crate::scenario::Recording;
use crate::smp::{Kernel, Simple};
use crate::{Duration, Error};

/// Where a recording's rows go.
pub trait Sink {
    /// Takes a value for each column. It is `Simple::None` while its model is deleted or faulted.
    fn write(&mut self, time: Duration, row: &[Simple]) -> io::Result<()>;

    /// The run has time to spare, so this is a good moment to pass rows on. It must not wait.
    fn idle(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// Writes out the rows so far, as far as the format allows.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// There are no more rows.
    fn finish(&mut self) -> io::Result<()> {
        self.flush()
    }
}

/// Reads some values when a [`Run`](crate::Run) says so, and gives them to its sinks.
pub struct Recorder<'a> {
    columns: Columns,
    every: Option<Duration>,
    on_change: bool,
    /// When the next row is due, whether or not anything happens by then.
    next: Option<Duration>,
    row: Vec<Simple>,
    /// With `on_change`, the row that was written last.
    last: Vec<Simple>,
    sinks: Vec<Box<dyn Sink + 'a>>,
}

impl<'a> Recorder<'a> {
    /// Looks up the recording's paths. It has no sink yet, and leaves `recording.out` alone.
    pub fn new(kernel: &Kernel, recording: &Recording) -> Result<Self, Error> {
        if recording.every.is_some_and(|every| every <= Duration::ZERO) {
            return Err(Error::Input("an interval must be longer than zero".into()));
        }
        Ok(Self {
            columns: Columns::new(kernel, &recording.paths)?,
            every: recording.every,
            on_change: recording.on_change,
            next: None,
            row: Vec::new(),
            last: Vec::new(),
            sinks: Vec::new(),
        })
    }

    /// What each row holds, after its time.
    pub fn columns(&self) -> &[Column] {
        &self.columns.list
    }

    /// Adds a sink.
    #[must_use]
    pub fn to(mut self, sink: impl Sink + 'a) -> Self {
        self.sinks.push(Box::new(sink));
        self
    }

    /// Adds a sink that writes CSV.
    pub fn to_csv(self, out: impl Write + 'a) -> Result<Self, Error> {
        let sink = csv::Csv::new(self.columns(), out).map_err(failed)?;
        Ok(self.to(sink))
    }

    /// Adds a sink that writes a file in the [`Background`]: Parquet if its name ends in
    /// `.parquet`, and otherwise CSV.
    pub fn to_file(self, path: &Path) -> Result<Self, Error> {
        let file = File::create(path).map_err(|error| Error::in_file(path, error))?;
        let is_parquet = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("parquet"));
        let sink = match is_parquet {
            true => parquet::Parquet::new(self.columns(), file).and_then(Background::new),
            false => csv::Csv::new(self.columns(), file).and_then(Background::new),
        };
        Ok(self.to(sink.map_err(failed)?))
    }

    /// Writes the current values as the row for `time`, unless only changes count and there is none.
    pub fn sample(&mut self, kernel: &Kernel, time: Duration) -> Result<(), Error> {
        self.columns.read(kernel, &mut self.row);
        if self.on_change {
            if self.row.len() == self.last.len() && self.row.iter().zip(&self.last).all(is_same) {
                return Ok(());
            }
            self.last.clone_from(&self.row);
        }
        self.sinks.iter_mut().try_for_each(|sink| sink.write(time, &self.row)).map_err(failed)
    }

    /// Completes the recording.
    pub fn finish(&mut self) -> Result<(), Error> {
        self.each_sink(|sink| sink.finish())
    }

    /// Every sink has its turn, although one fails.
    pub(crate) fn each_sink(
        &mut self,
        work: fn(&mut dyn Sink) -> io::Result<()>,
    ) -> Result<(), Error> {
        self.sinks
            .iter_mut()
            .map(|sink| work(&mut **sink))
            .fold(Ok(()), Result::and)
            .map_err(failed)
    }

    /// Goes on from `time`, which has had its row unless it `is_open`. So the recording of a
    /// restored run joins the one before it.
    pub(crate) fn start(&mut self, kernel: &Kernel, time: Duration, is_open: bool) {
        let is_on_grid = self.every.is_none_or(|every| time.as_nanos() % every.as_nanos() == 0);
        self.next =
            if is_open && is_on_grid { Some(time) } else { next_multiple(time, self.every) };
        self.columns.refresh(kernel);
        self.last.clear();
        // Between two rows, what the last one held is not known.
        if self.on_change && is_on_grid && !is_open {
            self.columns.read(kernel, &mut self.last);
        }
    }

    pub(crate) fn next_time(&self) -> Option<Duration> {
        self.next
    }

    pub(crate) fn is_stepwise(&self) -> bool {
        self.every.is_none()
    }

    /// The time step at `time` is over.
    pub(crate) fn close(
        &mut self,
        kernel: &Kernel,
        time: Duration,
        has_changed: bool,
    ) -> Result<(), Error> {
        if self.next.is_some_and(|next| next <= time) || has_changed && self.is_stepwise() {
            self.next = next_multiple(time, self.every);
            self.sample(kernel, time)?;
        }
        Ok(())
    }
}

/// The first multiple of `period` after `time`, so that a restored run keeps the same grid.
pub(crate) fn next_multiple(time: Duration, period: Option<Duration>) -> Option<Duration> {
    period?.checked_mul(time.as_nanos().checked_div(period?.as_nanos())? + 1)
}

/// NaN stays NaN, and zero may change its sign.
fn is_same((a, b): (&Simple, &Simple)) -> bool {
    a.as_float().zip(b.as_float()).map_or(a == b, |(a, b)| a.to_bits() == b.to_bits())
}

fn failed(error: io::Error) -> Error {
    Error::Output(format!("cannot write the recording: {error}"))
}
