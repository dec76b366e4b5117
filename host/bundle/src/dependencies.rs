//! The order in which packages load, from the `Dependency` elements of their documents.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use wasmp_smdl::{Document, File, Library, standard};
use wasmp_xml::Diagnostics;

use crate::Error;

/// `wanted`, and those of the `available` binaries that they depend on, each after its dependencies.
///
/// A package document describes the binary that has its name or its file's, whatever the letter
/// case, `-` or `_`. One with no binary has only types. Dependencies are looked for in `search`.
pub fn load_order(
    wanted: &[PathBuf],
    available: &[PathBuf],
    documents: &[PathBuf],
    search: &[PathBuf],
) -> Result<Vec<PathBuf>, Error> {
    let binaries = wanted.iter().chain(available).collect();
    let mut walk = Walk { binaries, ..Walk::default() };
    search.iter().for_each(|folder| walk.library.search(folder));
    let documents = documents.iter().map(|path| walk.library.open(path).map_err(first));
    let documents = documents.collect::<Result<Vec<_>, _>>()?;
    for binary in wanted {
        for document in documents.iter().filter(|document| describes(document, binary)) {
            walk.visit(document)?;
        }
        walk.load(binary);
    }
    Ok(walk.order)
}

fn describes(document: &File, binary: &Path) -> bool {
    let plain = |name: &str| name.to_lowercase().replace(['-', '_'], "");
    let stem = |path: &Path| plain(&path.file_stem().unwrap_or_default().to_string_lossy());
    [stem(document.path()), plain(&document.document.header().named.name)].contains(&stem(binary))
}

fn first(problems: Diagnostics) -> Error {
    Error::new(format_args!("{}: {}", problems[0].at, problems[0].message))
}

#[derive(Default)]
struct Walk<'a> {
    library: Library,
    binaries: Vec<&'a PathBuf>,
    open: Vec<Arc<File>>,
    done: Vec<Arc<File>>,
    order: Vec<PathBuf>,
}

impl Walk<'_> {
    fn visit(&mut self, file: &Arc<File>) -> Result<(), Error> {
        let is_this = |other: &Arc<File>| Arc::ptr_eq(other, file);
        let Document::Package(package) = &file.document else { return Ok(()) };
        if self.done.iter().any(is_this) {
            return Ok(());
        }
        if let Some(start) = self.open.iter().position(is_this) {
            let cycle = self.open[start..].iter().chain([file]);
            let names: Vec<_> = cycle.map(|it| &*it.document.header().named.name).collect();
            let problem = format!("packages depend on each other: {}", names.join(" -> "));
            return Err(Error::in_file(file.path(), problem));
        }
        if self.open.len() >= wasmp_smdl::limits::NESTING {
            return Err(Error::in_file(file.path(), "the chain of dependencies is too long"));
        }
        self.open.push(file.clone());
        for link in &package.dependencies {
            let (name, _) = link.parts();
            if !name.is_empty() && !standard::is_standard(name) {
                let dependency = self.library.follow(&link.at, name).map_err(first)?;
                self.visit(&dependency)?;
            }
        }
        self.done.extend(self.open.pop());
        if let Some(binary) = self.binaries.iter().find(|binary| describes(file, binary)) {
            self.load(binary);
        }
        Ok(())
    }

    fn load(&mut self, binary: &PathBuf) {
        if !self.order.contains(binary) {
            self.order.push(binary.clone());
        }
    }
}
