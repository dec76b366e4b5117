//! What it takes to make a result again.

use std::collections::HashSet;
use std::path::Path;

use serde_json::{Value as Json, json};
use wasmp_kernel::printable;
use wasmp_sandbox::sha256;

use crate::Scenario;

fn name(file: &Path) -> String {
    printable(&file.file_name().unwrap_or_default().to_string_lossy()).into()
}

/// The name of the scenario, of its folder if that says more, or of the first input.
pub(super) fn title(scenario: &Scenario) -> String {
    let own = scenario.includes.first().filter(|file| scenario.sources.contains(file));
    match own.or(scenario.sources.first()) {
        Some(file) if file.ends_with("scenario.toml") => {
            name(&file.canonicalize().unwrap_or_default().with_file_name(""))
        }
        Some(file) => name(&file.with_extension("")),
        None => "Simulation".into(),
    }
}

/// Files appear by name alone, as a report is passed on.
pub(super) fn of(scenario: &Scenario) -> Json {
    let reached = scenario.documents_reached().unwrap_or_default();
    let mut seen = HashSet::new();
    let files = scenario.files().into_iter().chain(reached);
    let files = files.filter(|file| seen.insert(file.canonicalize().ok())).map(|file| {
        let digest = std::fs::read(&file).map(|bytes| sha256(&bytes)).unwrap_or_default();
        json!([name(&file), digest])
    });

    let mut facts = vec![
        ("Version".to_owned(), format!("wasmp {}", env!("CARGO_PKG_VERSION"))),
        ("Platform".into(), format!("{} on {}", std::env::consts::OS, std::env::consts::ARCH)),
    ];
    facts.extend(scenario.bundles().map(|it| ("Bundle".into(), it.manifest().to_label())));
    facts.extend(scenario.restore.iter().map(|file| ("Restored from".into(), name(file))));
    facts.extend(scenario.until.map(|until| ("Until".into(), until.to_string())));
    facts.extend(
        scenario.arguments.iter().map(|(name, text)| (format!("{{{name}}}"), text.clone())),
    );
    facts.extend(scenario.sheets.defines.iter().cloned());
    facts.extend(scenario.values.iter().map(|(path, value)| (path.clone(), value.to_string())));
    json!({ "seed": scenario.settings.seed.to_string(), "facts": facts, "files": files.collect::<Json>() })
}
