//! What a bundle may ask for: nothing that the user has not granted.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};

use wasmp_bundle::{Bundle, Documents, is_plain_name, unused_name};
use wasmp_kernel::printable;
use wasmp_smdl::Kind;

use super::{SCENARIO, binaries, folder_of, paths_in, read_table};
use crate::documents::Input;
use crate::scenario::{FileKind, PackageEntry, Settings};
use crate::{Error, Scenario};

/// The scenario of a bundle, or else all that it holds. Its documents may use those of `all`.
pub(super) fn contents(bundle: &Bundle, all: &[Bundle]) -> Result<Scenario, Error> {
    let has_scenario = bundle.files().contains(&bundle.folder().join(SCENARIO));
    let mut scenario = if has_scenario { read(bundle)? } else { Scenario::default() };
    let inputs = scenario.documents.iter().map(|document| &document.file);
    let folders = inputs.chain(all.iter().flat_map(documents)).map(|file| folder_of(file));
    let mut seen = BTreeSet::new();
    scenario.search.extend(folders.filter(|&it| seen.insert(it)).map(PathBuf::from));
    if !has_scenario {
        let mut reader = Documents::new(&scenario.search, &[]);
        let used = used_by_others(documents(bundle).map(|it| (it, reader.reach(it))));
        let is_input =
            |file: &&PathBuf| Kind::from_path(file) <= Some(Kind::Package) || !used.contains(*file);
        scenario.documents =
            documents(bundle).filter(is_input).map(|it| Input::new(it, "")).collect();
        let entry = |file| PackageEntry { file, ..PackageEntry::default() };
        scenario.packages = binaries(bundle).map(entry).collect();
        let is_sheet = |file: &&PathBuf| FileKind::of(file).ok() == Some(FileKind::Sheet);
        scenario.sheets.files = bundle.files().iter().filter(is_sheet).cloned().collect();
    }
    if let Some(stray) =
        scenario.sheets.reach(|it| bundle.holds(it)).iter().find(|it| !bundle.holds(it))
    {
        let problem =
            format!("a data sheet includes `{}`, which is not in the bundle", stray.display());
        return Err(Error::in_file(bundle.file(), printable(&problem)));
    }
    Ok(scenario)
}

/// Refuses a document of a bundle that would lead this scenario's run to a file outside them.
pub(super) fn confine(scenario: &Scenario, all: &[Bundle]) -> Result<(), Error> {
    let is_inside = |file: &PathBuf| all.iter().any(|bundle| bundle.holds(file));
    let inputs: Vec<_> =
        scenario.documents.iter().map(|it| &it.file).filter(|it| is_inside(it)).collect();
    let mut reader = Documents::new(&scenario.search, &scenario.arguments);
    let roots = inputs.iter().copied().chain(all.iter().flat_map(documents));
    let reached: Vec<_> = roots.map(|document| (document, reader.reach(document))).collect();
    let used = used_by_others(reached.iter().cloned());
    for (document, files) in reached {
        // A template that another document uses may name a missing file by default.
        if files.is_ok() || inputs.contains(&document) || !used.contains(document) {
            files?
                .iter()
                .find(|file| !is_inside(file))
                .map_or(Ok(()), |it| Err(outside(document, it)))?;
        }
    }
    Ok(())
}

fn used_by_others<'a>(
    reached: impl Iterator<Item = (&'a PathBuf, Result<BTreeSet<PathBuf>, wasmp_bundle::Error>)>,
) -> BTreeSet<PathBuf> {
    let mut used = BTreeSet::new();
    for (document, files) in reached {
        let files = files.into_iter().flatten().filter_map(|file| file.canonicalize().ok());
        used.extend(files.filter(|file| file != document));
    }
    used
}

fn documents(bundle: &Bundle) -> impl Iterator<Item = &PathBuf> {
    bundle.files().iter().filter(|file| Kind::from_path(file).is_some())
}

fn outside(file: &Path, named: &Path) -> Error {
    let named = named.strip_prefix(folder_of(file)).unwrap_or(named).to_string_lossy();
    Error::in_file(file, format_args!("`{}` is not in the bundle", printable(&named)))
}

/// Reads the scenario of a bundle, and sends its outputs to the current folder.
fn read(bundle: &Bundle) -> Result<Scenario, Error> {
    let file = &bundle.folder().join(SCENARIO);
    refuse_stray_inputs(file)?;
    let mut scenario = Scenario::read_unopened(file)?;
    refuse_grants(&scenario).map_err(|problem| Error::in_file(file, problem))?;
    for named in scenario.files() {
        if !bundle.holds(&named) {
            return Err(outside(file, &named));
        }
        if FileKind::of(&named).ok() == Some(FileKind::Bundle) {
            return Err(Error::in_file(&named, "a bundle cannot hold another; use Require-Bundle"));
        }
    }
    for output in scenario.outputs_mut() {
        let name = output.strip_prefix(bundle.folder()).unwrap_or(output).to_string_lossy();
        if !is_plain_name(&name) {
            let name = printable(&name);
            let problem =
                format!("a bundle writes only to plain file names, and `{name}` is not one");
            return Err(Error::in_file(file, problem));
        }
        *output = name.into_owned().into();
    }
    Ok(scenario)
}

/// Renames the outputs of a bundle's scenario, where they would replace files.
pub(super) fn spare_files(scenario: &mut Scenario) -> Result<(), Error> {
    for output in scenario.outputs_mut() {
        let (here, name) = (Path::new("."), output.to_string_lossy());
        let free = unused_name(here, &name).map_err(|error| Error::in_file(here, error))?;
        if free != name {
            let message = format!("{name} exists, so a run of the bundle writes to {free}");
            tracing::warn!(target: "smp", time = 0, kind = %"Warning", path = %"/", "{}", printable(&message));
        }
        *output = free.into();
    }
    Ok(())
}

/// Reading a scenario opens its inputs and the scenarios among them, so their names come first.
fn refuse_stray_inputs(scenario: &Path) -> Result<(), Error> {
    let (mut queue, mut seen) = (vec![scenario.to_owned()], BTreeSet::new());
    while let Some(file) = queue.pop() {
        let mut names = Vec::new();
        paths_in(&mut read_table(&file)?, &mut |key, text| {
            if matches!(key, "inputs" | "search" | "file") {
                names.push(PathBuf::from(text.replace('\\', "/")));
            }
        });
        for name in names {
            if !name.components().all(|it| matches!(it, Component::Normal(_) | Component::CurDir)) {
                return Err(outside(&file, &name));
            }
            let named = folder_of(&file).join(name);
            if FileKind::of(&named).ok() == Some(FileKind::Scenario) && seen.insert(named.clone()) {
                queue.push(named);
            }
        }
    }
    Ok(())
}

/// Says what a scenario gives its models that only the user may give them.
pub(super) fn refuse_grants(scenario: &Scenario) -> Result<(), String> {
    let PackageEntry { grants: usual, policy: usual_policy, .. } = PackageEntry::default();
    let most_events = Settings::default().events_per_instant;
    let mut asked = vec![
        ("grant `model-breakpoints`", scenario.model_breakpoints.is_some()),
        ("open a `bridge`", !scenario.bridges.is_empty()),
        ("raise `events-per-instant`", scenario.settings.events_per_instant > most_events),
    ];
    for PackageEntry { grants, policy, .. } in &scenario.packages {
        asked.extend([
            ("grant `folders`", !grants.folders.is_empty()),
            ("raise `memory`", grants.limits.memory > usual.limits.memory),
            ("raise `time`", grants.limits.time > usual.limits.time),
            ("raise `objects`", grants.limits.objects > usual.limits.objects),
            ("raise `log`", grants.limits.log > usual.limits.log),
            ("raise `state`", grants.limits.state > usual.limits.state),
            ("raise `call-depth`", policy.call_depth > usual_policy.call_depth),
            ("raise `pending-events`", policy.pending_events > usual_policy.pending_events),
        ]);
    }
    asked.into_iter().find(|&(_, is_asked)| is_asked).map_or(Ok(()), |(what, _)| {
        Err(format!("a bundle cannot {what}; only a scenario of whoever runs it can"))
    })
}
