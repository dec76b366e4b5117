//! The files that documents pull in.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use wasmp_smdl::plan::{Placement, Planner};
use wasmp_smdl::{File, Kind, standard};
use wasmp_xml::Diagnostics;

use crate::Error;

/// Follows the links, includes and sub-assemblies of documents, as a run would.
#[derive(Default)]
pub struct Documents(Planner);

impl Documents {
    /// With these folders to search, and these template arguments.
    pub fn new(search: &[PathBuf], arguments: &[(String, String)]) -> Self {
        let mut planner = Planner::default();
        search.iter().for_each(|folder| planner.library.search(folder));
        planner.arguments.0.extend(arguments.iter().cloned());
        Self(planner)
    }

    /// The catalogues in the folders that are searched, from which stand-ins are made.
    pub fn catalogues(&self) -> Vec<PathBuf> {
        self.0.library.list(Kind::Catalogue)
    }

    /// A document and every file that it leads to, whether or not that can be read. Only a file
    /// that is not found is an error: other problems are for the run to report.
    pub fn reach(&mut self, document: &Path) -> Result<BTreeSet<PathBuf>, Error> {
        let (mut reached, mut problems) = (BTreeSet::new(), Diagnostics::default());
        let mut queue = Vec::new();
        if let Ok(file) = self.0.library.open(document) {
            queue = self.0.plan(&file, Placement::default(), &mut problems).files;
            queue.push(file);
        }
        note(&problems, &mut reached)?;
        let mut seen = BTreeSet::new();
        while let Some(file) = queue.pop() {
            if seen.insert(file.path().to_owned()) {
                queue.extend(self.links(&file, &mut reached)?);
            }
        }
        Ok(reached.into_iter().chain(seen).chain([document.into()]).collect())
    }

    fn links(
        &mut self,
        file: &File,
        reached: &mut BTreeSet<PathBuf>,
    ) -> Result<Vec<Arc<File>>, Error> {
        let mut found = Vec::new();
        for link in file.links.iter().filter(|_| file.document.kind() <= Kind::Package) {
            let (name, _) = link.parts();
            if !name.is_empty() && !standard::is_standard(name) {
                match self.0.library.follow(&link.at, name) {
                    Ok(file) => found.push(file),
                    Err(problems) => note(&problems, reached)?,
                }
            }
        }
        Ok(found)
    }
}

/// A file that was found but is not a document shows only as the place of a problem.
fn note(problems: &Diagnostics, reached: &mut BTreeSet<PathBuf>) -> Result<(), Error> {
    for problem in problems.iter() {
        if problem.message.starts_with("cannot find the file") {
            return Err(Error::new(format_args!("{}: {}", problem.at, problem.message)));
        }
        reached.extend(problem.at.path().map(Path::to_owned));
    }
    Ok(())
}
