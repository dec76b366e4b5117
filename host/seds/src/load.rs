//! From files or strings to resolved sheets.

mod draft;
pub mod files;
mod grammar;
mod include;
mod parameters;

use std::path::PathBuf;

use wasmp_xml::{Diagnostics, Element};

use crate::{Sheets, read};
pub(crate) use grammar::is_semantic;
use include::Files;
pub(crate) use parameters::BROKEN;
use parameters::Parameters;

/// The XML namespace of data sheets.
const NAMESPACE: &str = "http://www.ccsds.org/schema/sois/seds";

const ROOTS: [&str; 3] = ["DataSheet", "PackageFile", "DesignParameters"];

/// Whether this root element is that of a data sheet, a package file or design parameters.
fn is_sheet(root: &Element) -> bool {
    ROOTS.iter().any(|name| name.eq_ignore_ascii_case(&root.name.local))
}

/// Gathers sheets and design parameters, in any order, and then reads them together.
#[derive(Clone, Debug, Default)]
pub struct Loader {
    paths: Vec<PathBuf>,
    texts: Vec<(PathBuf, String)>,
    defines: Vec<(String, String)>,
}

impl Loader {
    /// A loader with nothing to read yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file, or every `.xml` sheet in and below a folder.
    #[must_use]
    pub fn path(mut self, path: impl Into<PathBuf>) -> Self {
        self.paths.push(path.into());
        self
    }

    /// Adds a sheet that is held in a string. Messages and XInclude know it as `name`.
    #[must_use]
    pub fn text(mut self, name: impl Into<PathBuf>, xml: impl Into<String>) -> Self {
        self.texts.push((name.into(), xml.into()));
        self
    }

    /// Gives `${name}` a value, whatever the files say.
    #[must_use]
    pub fn define(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.defines.push((name.into(), value.into()));
        self
    }

    /// Reads and checks it all. If there is an error, it gives every error and warning.
    pub fn load(self) -> Result<Sheets, Diagnostics> {
        let mut problems = Diagnostics::default();
        let mut files = Files::default();
        let mut named: Vec<PathBuf> = Vec::new();
        for (name, xml) in self.texts {
            files.hold(&name, xml);
            named.push(name);
        }
        for path in self.paths {
            if !path.is_dir() {
                named.push(path);
            } else if let Some(found) = problems.note(files::find(&path, &mut files)) {
                named.extend(found);
            }
        }

        let mut roots: Vec<Element> = Vec::new();
        for path in named {
            let Some(root) = problems.note(files.root(&path)) else {
                continue;
            };
            if !is_sheet(&root) {
                let problem = root.at.error(format!("`{}` is not a data sheet", root.name.local));
                problems.push(problem.rule("SEDS 3.3").suggest("", ROOTS));
            } else if !roots.iter().any(|other| other.at.path() == root.at.path()) {
                let mut root = Element::clone(&root);
                files.expand(&mut root, &mut problems);
                roots.push(root);
            }
        }
        problems.append(&files.warnings);
        // Without a file, all that it declares would be reported as missing too.
        let whole = problems.errors() == 0;

        let mut parameters = Parameters::new(&roots, self.defines, &mut problems);
        for root in &mut roots {
            draft::modernise(root);
            grammar::check(root, &mut problems);
            parameters.substitute(root, &mut problems);
        }
        let mut sheets = read::read(&roots, whole, &mut problems);
        parameters.report_unused(&mut problems);
        problems.sort();
        if problems.errors() > 0 {
            return Err(problems);
        }
        sheets.suggests_cfs = parameters.suggest_cfs();
        sheets.warnings = problems;
        Ok(sheets)
    }
}
