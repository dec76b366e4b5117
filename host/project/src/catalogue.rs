//! The files of a project that starts from a catalogue.

mod assemblies;

use std::path::{Path, PathBuf};

use wasmp_codegen::Design;
use wasmp_smdl::{Kind, Library};
use wasmp_xml::Diagnostics;

use crate::files::{Files, slashed};
use crate::name::Name;

/// Where the documents go, for `wasmp generate` to find.
const DOCUMENTS: &str = "smdl";

/// Documents, code, assemblies and a scenario; and what the documents say that the code does not.
pub(crate) fn files(
    name: &Name,
    language: wasmp_codegen::Language,
    document: &Path,
    search: &[PathBuf],
) -> Result<(Files, Diagnostics), Diagnostics> {
    let design = Design::read(&[document.into()], search)?;
    let generated = design.generate(language)?;
    let sources =
        generated.files.into_iter().map(|it| (format!("src/{}", slashed(&it.path)), it.text));

    let mut library = Library::default();
    for folder in document.parent().into_iter().chain(search.iter().map(PathBuf::as_path)) {
        library.search(folder);
    }
    let root = library.open(document)?;
    // With no package document, a type that is added to the catalogue is implemented unasked.
    let made_up = usize::from(root.document.kind() == Kind::Catalogue);
    let documents = design.documents()?.into_iter().skip(made_up);
    let documents = documents.map(|(file, xml)| (format!("{DOCUMENTS}/{file}"), xml));

    let assemblies = assemblies::of(&mut library, &root)?;
    let inputs: String = assemblies.iter().map(|(file, _)| format!("    \"{file}\",\n")).collect();
    let scenario =
        format!("inputs = [\n    \"build/{{{{name}}}}.wasm\",\n{inputs}]\nuntil = \"1min\"\n");

    let mut files = name.fill(&[("scenario.toml", &scenario)]);
    files
        .extend(sources.chain(documents).chain(assemblies).map(|(path, text)| (path, text.into())));
    Ok((files, generated.warnings))
}
