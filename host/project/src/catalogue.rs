//! The files of a project that starts from a catalogue.

use std::path::{Path, PathBuf};

use wasmp_codegen::Design;
use wasmp_xml::Diagnostics;

use crate::files::{Files, slashed};
use crate::name::Name;

/// Documents, code, assemblies and a scenario; and what the documents say that the code does not.
pub(crate) fn files(
    name: &Name,
    language: wasmp_codegen::Language,
    document: &Path,
    search: &[PathBuf],
) -> Result<(Files, Diagnostics), Diagnostics> {
    let design = Design::read(&[document.into()], search)?;
    let generated = design.generate(language)?;
    let sources = generated.files.into_iter().map(|it| (slashed(&it.path), it.text)).collect();
    let assemblies = design.assemblies()?;
    let inputs: String =
        assemblies.iter().map(|(file, _)| format!("    \"assemblies/{file}\",\n")).collect();
    let scenario =
        format!("inputs = [\n    \"build/{{{{name}}}}.wasm\",\n{inputs}]\nuntil = \"1min\"\n");

    let mut files = name.fill(&[("scenario.toml", &scenario)]);
    // No package document is made up, so a type that is added to a catalogue is implemented unasked.
    for (folder, texts) in
        [("src", sources), ("smdl", design.copies()?), ("assemblies", assemblies)]
    {
        files.extend(
            texts.into_iter().map(|(file, text)| (format!("{folder}/{file}"), text.into())),
        );
    }
    Ok((files, generated.warnings))
}
