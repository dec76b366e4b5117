//! A file's text, and places in it.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use quick_xml::Reader;
use quick_xml::events::Event;

use crate::{Diagnostic, encoding, limits, printable};

/// The decoded text of a file.
pub struct Source {
    path: PathBuf,
    text: String,
    /// Where each line starts. Only a file with a problem needs this.
    lines: OnceLock<Vec<u32>>,
}

impl Source {
    /// Reads and decodes a file.
    pub fn read(path: &Path) -> Result<Arc<Self>, Diagnostic> {
        let read = || -> io::Result<Vec<u8>> {
            let mut bytes = Vec::new();
            File::open(path)?.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
            Ok(bytes)
        };
        let failed = |error| Position::file(path).error(format!("cannot read the file: {error}"));
        Self::decode(path, read().map_err(failed)?)
    }

    /// Decodes `bytes` by their byte-order mark, else by their XML declaration, else as UTF-8.
    pub fn decode(path: impl Into<PathBuf>, bytes: Vec<u8>) -> Result<Arc<Self>, Diagnostic> {
        let path = path.into();
        if bytes.len() > limits::FILE_BYTES {
            let limit = limits::FILE_BYTES >> 20;
            return Err(
                Position::file(path).error(format!("the file is over the limit of {limit} MiB"))
            );
        }
        match encoding::decode(bytes) {
            Ok(text) => Ok(Self::new(path, text)),
            Err(failure) => {
                let at = Self::new(path, failure.text).at(failure.offset);
                Err(at.error(failure.message).help(failure.help))
            }
        }
    }

    fn new(path: PathBuf, text: String) -> Arc<Self> {
        Arc::new(Self { path, text, lines: OnceLock::new() })
    }

    /// The file's path, as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The text, without a byte-order mark.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The place `offset` bytes into the text.
    pub fn at(self: &Arc<Self>, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset) as u32;
        Position { source: Some(self.clone()), offset: Some(offset) }
    }

    fn lines(&self) -> &[u32] {
        self.lines.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends = |&i: &usize| {
                bytes[i] == b'\n' || bytes[i] == b'\r' && bytes.get(i + 1) != Some(&b'\n')
            };
            [0].into_iter().chain((0..bytes.len()).filter(ends).map(|i| i as u32 + 1)).collect()
        })
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").field("path", &self.path).finish_non_exhaustive()
    }
}

/// A place in a file, a whole file, or by default nowhere. It prints as `FILE:LINE:COLUMN`.
///
/// All positions are equal, so that things which hold one compare by their content.
#[derive(Clone, Default)]
pub struct Position {
    source: Option<Arc<Source>>,
    offset: Option<u32>,
}

impl Position {
    /// A whole file, which need not exist.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self { source: Some(Source::new(path.into(), String::new())), offset: None }
    }

    /// The file's path.
    pub fn path(&self) -> Option<&Path> {
        self.source.as_deref().map(Source::path)
    }

    /// The number of bytes of text before this place.
    #[doc(hidden)]
    pub fn offset(&self) -> Option<u32> {
        self.offset
    }

    /// The line and the column, both counted from 1, the column in characters.
    pub fn line_and_column(&self) -> Option<(usize, usize)> {
        self.line().map(|(number, before, _)| (number, before.chars().count() + 1))
    }

    /// The number of this line, and its text before and from this place.
    pub(crate) fn line(&self) -> Option<(usize, &str, &str)> {
        let (source, offset) = (self.source.as_ref()?, self.offset?);
        let lines = source.lines();
        let number = lines.partition_point(|&start| start <= offset);
        let end = lines.get(number).map_or(source.text.len(), |&next| next as usize);
        let before = &source.text[lines[number - 1] as usize..offset as usize];
        Some((number, before, source.text[offset as usize..end].trim_end_matches(['\r', '\n'])))
    }

    /// The attribute or child called `name` of the element that starts here, else this place.
    ///
    /// The text is scanned again, so that a document need not keep a position for each value.
    #[doc(hidden)]
    #[must_use]
    pub fn part(&self, name: &str) -> Self {
        self.find(name).unwrap_or_else(|| self.clone())
    }

    fn find(&self, name: &str) -> Option<Self> {
        let (source, start) = (self.source.as_ref()?, self.offset? as usize);
        let mut reader = Reader::from_str(&source.text[start..]);
        let mut depth = 0;
        loop {
            let offset = start + reader.buffer_position() as usize;
            let event = reader.read_event().ok()?;
            match &event {
                Event::Start(tag) | Event::Empty(tag) if depth == 0 => {
                    let mut keys = tag.attributes().map_while(Result::ok).map(|found| found.key);
                    if let Some(key) = keys.find(|key| key.local_name().as_ref() == name) {
                        return Some(
                            source.at(offset + 1 + key.0.as_ptr().addr() - tag.as_ptr().addr()),
                        );
                    }
                }
                Event::Start(tag) | Event::Empty(tag)
                    if depth == 1 && tag.local_name().as_ref() == name =>
                {
                    return Some(source.at(offset));
                }
                _ => {}
            }
            match event {
                Event::Start(_) => depth += 1,
                Event::End(_) => depth -= 1,
                Event::Eof => return None,
                _ => {}
            }
            if depth == 0 {
                return None;
            }
        }
    }

    /// An error at this place.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.clone(), message.into())
    }

    /// A warning at this place.
    pub fn warning(&self, message: impl Into<String>) -> Diagnostic {
        self.error(message).lenient()
    }
}

impl PartialEq for Position {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(path) = self.path() else { return Ok(()) };
        write!(f, "{}", printable(&path.to_string_lossy()))?;
        self.line_and_column().map_or(Ok(()), |(line, column)| write!(f, ":{line}:{column}"))
    }
}

impl fmt::Debug for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
