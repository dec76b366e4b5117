//! What makes a campaign the same one, wherever its files lie.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use wasmp_sandbox::sha256;

use crate::{Error, Scenario};

/// How many hexadecimal digits a fingerprint has.
const DIGITS: usize = 12;

/// The files that every run reads, each with its SHA-256 and its stamp.
pub(super) struct Files(BTreeMap<PathBuf, (String, Stamp)>);

type Stamp = Option<(u64, Option<SystemTime>)>;

fn stamp(file: &Path) -> Stamp {
    fs::metadata(file).ok().map(|it| (it.len(), it.modified().ok()))
}

impl Files {
    pub fn of(scenario: &Scenario) -> Result<Self, Error> {
        // A scenario file counts by what it says, and a bundle by what it holds.
        let is_used = |file: &PathBuf| {
            !scenario.includes.contains(file) && scenario.bundles().all(|it| it.file() != file)
        };
        let reached = scenario.documents_reached().unwrap_or_default();
        let files = scenario.files().into_iter().filter(is_used).chain(reached).map(|file| {
            let stamp = stamp(&file);
            let bytes = fs::read(&file).map_err(|error| Error::in_file(&file, error))?;
            Ok((file, (sha256(&bytes), stamp)))
        });
        files.collect::<Result<_, _>>().map(Self)
    }

    /// Runs read the files anew, so a rebuild midway would mix two campaigns.
    pub fn check_unchanged(&self) -> Result<(), Error> {
        let changed = self.0.iter().find(|(file, (_, then))| stamp(file) != *then);
        changed.map_or(Ok(()), |(file, _)| {
            Err(Error::in_file(file, "this changed while the campaign ran"))
        })
    }

    /// A digest of all that a row depends on. The number of runs is not among that.
    pub fn fingerprint(&self, scenario: &Scenario) -> String {
        fn all<T>(items: impl Iterator<Item = T>) -> Vec<T> {
            items.collect()
        }
        let digest = |file: &PathBuf| self.0.get(file).map(|(digest, _)| digest);
        let mut contents = all(self.0.values().map(|(digest, _)| digest));
        contents.sort();
        contents.dedup();
        let Scenario { campaign: plan, .. } = scenario;
        let parts: [&dyn std::fmt::Debug; _] = [
            &env!("CARGO_PKG_VERSION"),
            &contents,
            &all(scenario.packages.iter().map(|it| {
                let folders = all(it.grants.folders.iter().map(|it| (&it.mount, it.writable)));
                (digest(&it.file), it.policy, it.grants.trust, it.grants.limits, folders)
            })),
            &all(scenario.documents.iter().map(|it| (digest(&it.file), &it.parent))),
            &(&scenario.arguments, &scenario.values, scenario.stand_ins),
            &(&scenario.sheets.defines, scenario.sheets.dialect),
            &(&scenario.settings, scenario.until),
            &(scenario.restore.as_ref().map(digest), scenario.matching),
            &all(scenario.series.iter().map(|it| (digest(&it.file), &it.time, &it.columns))),
            &all(scenario.actions.iter().map(|it| (&it.trigger, &it.acts, it.throws))),
            &all(scenario.journal.iter().map(|it| (it.time, it.events, &it.action.acts))),
            &all(scenario.expectations.iter().map(|it| (&it.condition, it.moment, &it.name))),
            &(all(plan.vary.iter().map(|(path, it)| (path, &it.form))), &plan.print),
        ];
        sha256(format!("{parts:?}").as_bytes())[..DIGITS].into()
    }
}

/// An error's message, with nothing that depends on where the files lie or how they were packed.
pub(super) fn placeless(error: &Error, scenario: &Scenario) -> String {
    let mut text = error.to_string();
    let journal = scenario.journal.iter().map(|entry| &entry.action);
    for (action, number) in scenario.actions.iter().chain(journal).zip(1..) {
        text = text.replace(&format!("{}: ", action.origin), &format!("action {number}: "));
    }
    for file in scenario.files() {
        let name = file.file_name().unwrap_or_default();
        text = text.replace(&*file.to_string_lossy(), &name.to_string_lossy());
    }
    text
}
