//! What a model writes to a breakpoint, and reads back (IStorageWriter, IStorageReader).

use crate::ExceptionKind::CannotRestore;
use crate::{Data, Result};

/// Takes a model's own state.
pub struct Writer {
    pub(crate) breakpoint: String,
    pub(crate) data: Vec<u8>,
    pub(crate) files: Vec<(String, Vec<u8>)>,
}

impl Writer {
    /// The name of the breakpoint's file. It is empty for a copy in memory.
    pub fn breakpoint(&self) -> &str {
        &self.breakpoint
    }

    /// Appends a value.
    pub fn write<T: Data>(&mut self, value: &T) {
        value.__pack(&mut self.data);
    }

    /// Appends any number of values, for [`Reader::read_all`].
    pub fn write_all<'a, T: Data>(
        &mut self,
        values: impl IntoIterator<Item = &'a T, IntoIter: ExactSizeIterator>,
    ) {
        let values = values.into_iter();
        self.write(&(values.len() as u32));
        values.for_each(|value| self.write(value));
    }

    /// Adds a file to this model's place in the breakpoint. The path is relative, with no `..`.
    pub fn write_file(&mut self, path: &str, contents: impl Into<Vec<u8>>) {
        self.files.push((path.into(), contents.into()));
    }
}

/// Gives a model's own state back, in the order in which it was written.
pub struct Reader<'a> {
    pub(crate) breakpoint: &'a str,
    pub(crate) data: &'a [u8],
    pub(crate) files: &'a [(String, Vec<u8>)],
}

impl<'a> Reader<'a> {
    /// The name of the breakpoint's file. It is empty for a copy in memory.
    pub fn breakpoint(&self) -> &'a str {
        self.breakpoint
    }

    /// The next value.
    pub fn read<T: Data>(&mut self) -> Result<T> {
        let mut value = T::zero();
        value
            .__unpack(&mut self.data)
            .ok_or_else(|| CannotRestore.with("the model reads more than it stored"))?;
        Ok(value)
    }

    /// What [`Writer::write_all`] wrote.
    pub fn read_all<T: Data, C: FromIterator<T>>(&mut self) -> Result<C> {
        (0..self.read::<u32>()?).map(|_| self.read()).collect()
    }

    /// What [`Writer::write_file`] wrote.
    pub fn read_file(&self, path: &str) -> Result<&'a [u8]> {
        let file = self.files.iter().find(|(name, _)| name == path);
        file.map(|(_, contents)| &contents[..])
            .ok_or_else(|| CannotRestore.with(format!("the model stored no file `{path}`")))
    }

    /// A model must read exactly what it wrote (5.2.8b).
    pub(crate) fn finish(self) -> Result {
        match self.data.len() {
            0 => Ok(()),
            left => Err(CannotRestore.with(format!("the model leaves {left} stored bytes unread"))),
        }
    }
}
