//! CSV as spreadsheets save it.

use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use wasmp_kernel::printable;

use crate::Error;

/// A table under its header, with cells trimmed and empty rows left out.
pub(super) struct Sheet {
    pub header: Row,
    /// The index of the column that was asked for.
    pub key: usize,
    pub rows: Vec<Row>,
    delimiter: u8,
    /// The decimal marks of the numbers that cannot be taken for thousands.
    marks: [bool; 2],
}

pub(super) struct Row {
    pub line: u64,
    pub cells: Vec<String>,
}

/// Splits a heading such as `Load [W]` or `time (s)` into its name and its unit.
pub(super) fn split_unit(heading: &str) -> (&str, Option<&str>) {
    let split = |open, close| heading.strip_suffix(close)?.rsplit_once(open);
    // The brackets of `speeds[2]` hold an index.
    let is_unit =
        |(name, inside): &(&str, &str)| name.ends_with(' ') || inside.parse::<u32>().is_err();
    let found = split('[', ']').or(split('(', ')')).filter(is_unit);
    found.map_or((heading, None), |(name, unit)| (name.trim_end(), Some(unit.trim())))
}

fn decode(bytes: &[u8]) -> String {
    let encoding = match (Encoding::for_bom(bytes), bytes) {
        (Some((marked, _)), _) => marked,
        (_, [1..=255, 0, ..]) => UTF_16LE,
        (_, [0, 1..=255, ..]) => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    encoding.decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n")
}

fn rows(text: &str, delimiter: u8) -> Vec<Row> {
    let mut reader = csv::ReaderBuilder::new();
    let reader =
        reader.delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let row = |record: csv::StringRecord| {
        // A record's position is that of the blank lines before it.
        let (line, byte) = record.position().map_or((0, 0), |at| (at.line(), at.byte() as usize));
        let blank = text[byte..].bytes().take_while(|&byte| byte == b'\n').count();
        Row {
            line: line + blank as u64,
            cells: record.iter().map(|cell| cell.trim().into()).collect(),
        }
    };
    let rows = reader.into_records().map_while(Result::ok).map(row);
    rows.filter(|row| row.cells.iter().any(|cell| !cell.is_empty())).collect()
}

/// Whether this reads as a whole number with `separator` between its thousands.
fn is_grouped(cell: &str, separator: char) -> bool {
    let mut groups = cell.trim_start_matches(['-', '+']).split(separator);
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len())
        && is_digits(first)
        && !first.starts_with('0')
        && cell.contains(separator)
        && groups.all(|group| group.len() == 3 && is_digits(group))
}

const MARKS: [char; 2] = [',', '.'];

fn has_decimal_mark(cell: &str, mark: char) -> bool {
    let is_number = |(whole, fraction): (&str, &str)| {
        format!("{}.{fraction}", whole.replace(MARKS, "")).parse::<f64>().is_ok()
    };
    cell.rsplit_once(mark).is_some_and(is_number) && !is_grouped(cell, mark)
}

impl Sheet {
    /// The header is the first row with a column named `key` and another. What is above is a title.
    pub fn read(file: &Path, key: &str) -> Result<Self, Error> {
        let text = decode(&std::fs::read(file).map_err(|error| Error::in_file(file, error))?);
        let is_key = |cell: &String| {
            [cell, split_unit(cell).0].iter().any(|it| it.eq_ignore_ascii_case(key))
        };
        let found = [b',', b';', b'\t', b'|'].into_iter().find_map(|delimiter| {
            let mut rows = rows(&text, delimiter).into_iter();
            let is_wide = |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).count() > 1;
            let header = rows.find(|row| is_wide(row) && row.cells.iter().any(is_key))?;
            let (key, rows) = (header.cells.iter().position(is_key)?, Vec::from_iter(rows));
            let cells = || rows.iter().flat_map(|row| &row.cells);
            let marks = MARKS.map(|mark| cells().any(|cell| has_decimal_mark(cell, mark)));
            Some(Self { header, key, rows, delimiter, marks })
        });
        found.ok_or_else(|| {
            let key = printable(key);
            Error::in_file(file, format!("no row has the heading `{key}` and another; `time = \"HEADING\"` names the column of times"))
        })
    }

    /// A number as Rust reads it, whichever way the spreadsheet marks decimals and thousands.
    pub fn number(&self, cell: &str) -> Result<String, String> {
        let cell =
            cell.replace(['\u{a0}', '\u{202f}', '\u{2019}', ' '], "").replace('\u{2212}', "-");
        let (decimal, thousands) = match (cell.rfind(','), cell.rfind('.')) {
            (Some(comma), Some(point)) if comma < point => ('.', ','),
            (Some(_), _) => (',', '.'),
            _ => ('.', ','),
        };
        let is_usual = match self.marks {
            [true, true] => false,
            [false, false] => (decimal == ',') == (self.delimiter == b';'),
            [has_commas, _] => (decimal == ',') == has_commas,
        };
        let (whole, fraction) = cell.rsplit_once(decimal).unwrap_or((&cell, ""));
        if !is_usual && is_grouped(&cell, decimal) {
            return Err(format!(
                "the `{decimal}` in `{cell}` may mark decimals or thousands; save the file with no thousands separators"
            ));
        }
        Ok(match is_grouped(whole, thousands) {
            true => format!("{}.{fraction}", whole.replace(thousands, "")),
            false => cell.replace(decimal, "."),
        })
    }
}
