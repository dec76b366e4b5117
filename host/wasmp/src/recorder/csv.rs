//! Rows as CSV.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use wasmp_kernel::printable;

use super::{Column, Sink};
use crate::smp::Simple;
use crate::{Duration, Value};

/// The first column is `time`. It and every duration are in exact seconds.
pub(super) struct Csv<W: Write> {
    columns: Vec<Column>,
    out: csv::Writer<W>,
    cell: String,
}

impl<W: Write> Csv<W> {
    /// Writes the header.
    pub fn new(columns: &[Column], out: W) -> io::Result<Self> {
        let mut out = csv::Writer::from_writer(out);
        let heading = |Column { name, unit, .. }: &Column| match unit.is_empty() {
            true => as_text(name),
            false => as_text(&format!("{name} [{unit}]")),
        };
        out.write_record(["time".to_owned()].into_iter().chain(columns.iter().map(heading)))?;
        Ok(Self { columns: columns.into(), out, cell: String::new() })
    }
}

impl<W: Write> Sink for Csv<W> {
    fn write(&mut self, time: Duration, row: &[Simple]) -> io::Result<()> {
        self.out.write_field(time.seconds().to_string())?;
        for (column, leaf) in self.columns.iter().zip(row) {
            self.cell.clear();
            write_cell(&mut self.cell, column.value(leaf)).map_err(io::Error::other)?;
            self.out.write_field(&self.cell)?;
        }
        Ok(self.out.write_record(None::<&[u8]>)?)
    }

    fn idle(&mut self) -> io::Result<()> {
        self.flush()
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// A duration is in exact seconds.
pub(crate) fn write_cell(cell: &mut String, value: Value) -> fmt::Result {
    match value {
        Value::Simple(Simple::Duration(nanos)) => {
            write!(cell, "{}", Duration::from_nanos(nanos).seconds())
        }
        Value::Simple(text @ (Simple::String8(_) | Simple::Char8(_))) => {
            cell.write_str(&as_text(&text.to_string()))
        }
        Value::Simple(leaf) => write!(cell, "{leaf}"),
        other => cell.write_str(&as_text(&other.to_string())),
    }
}

/// Keeps a terminal from obeying text, and a spreadsheet from taking it for a formula.
pub(crate) fn as_text(text: &str) -> String {
    let text = printable(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text.into()
    }
}
