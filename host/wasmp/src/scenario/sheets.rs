//! The data sheets among the inputs of a scenario.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use walkdir::WalkDir;
use wasmp_seds::{Dialect, Loader, Sheets, is_sheet};
use wasmp_smdl::Kind;
use wasmp_xml::{Element, Source};

use crate::{Devices, Diagnostics, Error, Input};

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
                    crate::printable(name)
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
        let found = if file.is_dir() { sheets_in(&file)? } else { vec![file] };
        self.files.extend(found);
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
                waiting.extend(may_read(&file).then(|| includes(&file)).into_iter().flatten());
                reached.push(file);
            }
        }
        reached
    }
}

/// Whether a file is a data sheet, or a file of design parameters.
pub(super) fn is_data_sheet(file: &Path) -> bool {
    Kind::from_path(file).is_none() && root(file).is_some_and(|root| is_sheet(&root))
}

fn root(file: &Path) -> Option<Element> {
    Element::parse(&Source::read(file).ok()?).ok()
}

/// XML that cannot be read counts, so that a broken sheet is reported rather than missed.
fn sheets_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let is_shown = |it: &walkdir::DirEntry| {
        it.depth() == 0 || !it.file_name().as_encoded_bytes().starts_with(b".")
    };
    let mut found = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_shown) {
        let file = entry.map_err(|error| Error::in_file(folder, error))?.into_path();
        let is_xml = file.extension().is_some_and(|it| it.eq_ignore_ascii_case("xml"));
        if is_xml && file.is_file() && root(&file).is_none_or(|root| is_sheet(&root)) {
            found.push(file);
        }
    }
    if found.is_empty() {
        return Err(Error::in_file(folder, "this is a folder, and it holds no data sheet"));
    }
    Ok(found)
}

/// The files that a file's XIncludes name.
fn includes(file: &Path) -> Vec<PathBuf> {
    let root = root(file);
    let (mut found, mut waiting) = (Vec::new(), Vec::from_iter(&root));
    while let Some(element) = waiting.pop() {
        waiting.extend(&element.children);
        if let Some(href) = element.attribute("href").filter(|_| *element.name.local == *"include")
        {
            let href = percent_decode_str(href).decode_utf8_lossy().replace('\\', "/");
            let schemes = ["file://localhost", "file://", "file:"];
            let path = schemes.iter().find_map(|it| href.strip_prefix(it)).unwrap_or(&href);
            found.push(file.with_file_name("").join(path));
        }
    }
    found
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
