//! Reading a project's TOML files.

use std::fs;
use std::path::Path;

use serde::de::DeserializeOwned;
use wasmp_types::printable;

use crate::error::{InFile, shown};
use crate::{Error, Result};

/// Reads UTF-8, or what a byte-order mark names. An error has its line and column.
pub(crate) fn read<T: DeserializeOwned>(file: &Path) -> Result<T> {
    let bytes = fs::read(file).in_file(file)?;
    let (text, _, is_garbled) = encoding_rs::UTF_8.decode(&bytes);
    let at = |offset: usize, problem: &str| {
        let before = &text[..text.floor_char_boundary(offset)];
        let line = before.split('\n').count();
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        Error::Input(format!("{}:{line}:{column}: {}", shown(file), printable(problem)))
    };
    if let Some(offset) = text.find(|c| c == '\0' || is_garbled && c == '\u{fffd}') {
        return Err(at(offset, "this is not UTF-8; save the file as UTF-8"));
    }
    toml::from_str(&text)
        .map_err(|error| at(error.span().map_or(0, |span| span.start), error.message()))
}
