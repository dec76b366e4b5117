//! The data sheets among the inputs of a scenario.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use wasmp_devices::Devices;
use wasmp_seds::{Dialect, Loader, Sheets, files};
use wasmp_smdl::Kind;

use crate::Error;
use crate::documents::{Diagnostics, Input};

/// Data sheets, whose components are model types. They are read together.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct DataSheets {
    /// The sheets and the files of design parameters.
    pub files: Vec<PathBuf>,
    /// Design parameters, which count for more than those in the files. Of two, the later counts.
    pub defines: Vec<(String, String)>,
    /// Whose conventions packets follow, if that has been chosen.
    pub dialect: Option<Dialect>,
}

impl DataSheets {
    /// Reads and checks them.
    pub fn load(&self) -> Result<Sheets, Diagnostics> {
        let loader = self.files.iter().fold(Loader::new(), Loader::path);
        self.defines.iter().fold(loader, |it, (name, value)| it.define(name, value)).load()
    }

    /// Their models, if there are any sheets, and what `wasmp check` has to say of them.
    pub(crate) fn devices(&self) -> Result<(Option<Devices>, Diagnostics), Error> {
        if self.files.is_empty() {
            return match self.defines.first() {
                Some((name, _)) => Err(Error::Input(format!(
                    "`{}` is defined, but no input is a data sheet",
                    wasmp_kernel::printable(name)
                ))),
                None => Ok(Default::default()),
            };
        }
        let sheets = self.load().map_err(wasmp_level2::Error::from)?;
        let (dialect, mut problems) = (self.dialect.unwrap_or_default(), sheets.warnings().clone());
        problems.append(&sheets.check_data_units(dialect));
        if sheets.suggests_cfs() && self.dialect.is_none() {
            let advice =
                "the design parameters are those of cFS, whose packets need --dialect edslib";
            problems.push(wasmp_seds::Position::default().warning(advice));
        }
        Ok((Some(Devices::new(sheets, dialect)), problems))
    }

    /// Adds a sheet, or every sheet in and below a folder.
    pub(crate) fn add(&mut self, Input { file, parent, .. }: Input) -> Result<(), Error> {
        if !parent.is_empty() {
            return Err(Error::in_file(&file, "only a document has a parent path"));
        }
        if file.is_dir() {
            let found = files::in_folder(&file);
            self.files.extend(
                found.map_err(|it| Error::in_file(it.at.path().unwrap_or(&file), &it.message))?,
            );
        } else {
            self.files.push(file);
        }
        Ok(())
    }

    /// Puts these before its own, which count for more.
    pub(crate) fn build_on(&mut self, base: Self) {
        self.files.splice(..0, base.files);
        self.defines.splice(..0, base.defines);
        self.dialect = self.dialect.or(base.dialect);
    }

    /// The files, and all that they include. It reads only those for which `may_read` holds.
    pub(crate) fn reach(&self, may_read: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
        let (mut reached, mut waiting, mut seen) =
            (Vec::new(), self.files.clone(), BTreeSet::new());
        while let Some(file) = waiting.pop() {
            if file.is_file() && seen.insert(file.canonicalize().ok()) {
                waiting.extend(
                    may_read(&file).then(|| files::included_by(&file)).into_iter().flatten(),
                );
                reached.push(file);
            }
        }
        reached
    }
}

/// Whether a file is a data sheet, or a file of design parameters.
pub(super) fn is_data_sheet(file: &Path) -> bool {
    Kind::from_path(file).is_none() && files::is_sheet(file)
}

/// A dialect as a scenario file names it.
#[derive(Clone, Copy, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum DialectName {
    Standard,
    EdsLib,
}

impl From<DialectName> for Dialect {
    fn from(name: DialectName) -> Self {
        match name {
            DialectName::Standard => Self::Standard,
            DialectName::EdsLib => Self::EdsLib,
        }
    }
}
