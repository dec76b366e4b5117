//! Strings as bytes (3.7).

use super::error::expected;
use crate::Value;
use crate::model::{Charset, Range};

#[derive(Clone, Debug)]
pub(super) struct Text {
    /// The most bytes, not counting a terminator.
    pub(super) length: usize,
    pub(super) charset: Charset,
    /// The byte that ends the text.
    pub(super) end: u8,
    /// Whether that byte fills the rest of `length`, rather than following once.
    pub(super) padded: bool,
    pub(super) range: Option<Range>,
}

impl Text {
    /// The bytes that a text of `length` takes.
    pub(super) fn size(&self, length: usize) -> usize {
        if self.padded { self.length } else { length + 1 }
    }

    pub(super) fn encode<'a>(&self, value: &'a Value) -> Result<&'a [u8], String> {
        let Value::String(text) = value else {
            return Err(expected("a string", value));
        };
        if text.len() > self.length {
            return Err(format!(
                "the string has {} bytes, and at most {} fit",
                text.len(),
                self.length
            ));
        } else if text.as_bytes().contains(&self.end) {
            return Err(format!("the string holds the byte {}, which would end it", self.end));
        }
        self.check(text).map(|()| text.as_bytes())
    }

    pub(super) fn decode(&self, bytes: Vec<u8>) -> Result<String, String> {
        let text = String::from_utf8(bytes).map_err(|error| {
            let index = error.utf8_error().valid_up_to();
            format!(
                "byte {index} of the string, {:#04x}, is not {}",
                error.as_bytes()[index],
                self.charset
            )
        })?;
        self.check(&text).map(|()| text)
    }

    fn check(&self, text: &str) -> Result<(), String> {
        let foreign = text.chars().find(|c| match self.charset {
            Charset::Ascii => !c.is_ascii(),
            Charset::Visible => !c.is_ascii_graphic(),
            Charset::Utf8 => false,
        });
        match (foreign, &self.range) {
            (Some(c), _) => Err(format!("{c:?} is not {}", self.charset)),
            (_, Some(range)) if !range.contains(&text.into()) => {
                Err(format!("{text:?} is out of range: it must be {range}"))
            }
            _ => Ok(()),
        }
    }
}
