//! Bundles among the inputs of a scenario.

mod pack;
mod tables;
mod untrusted;

use std::mem::take;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use wasmp_bundle::{Bundle, load_order, resolve};
use wasmp_sandbox::sha256;
use wasmp_smdl::Kind;

use super::file::Source;
use super::{FileKind, PackageEntry, Scenario};
use crate::Error;
use crate::documents::Input;
use crate::scenario::{OnFault, Trust};

/// The scenario of a bundle, beside its manifest.
const SCENARIO: &str = "scenario.toml";

impl From<wasmp_bundle::Error> for Error {
    fn from(error: wasmp_bundle::Error) -> Self {
        Self::Input(error.to_string())
    }
}

impl Scenario {
    /// The bundles that it was made from, each after those that it requires.
    #[doc(hidden)]
    pub fn bundles(&self) -> impl Iterator<Item = &Bundle> {
        self.bundles.iter().map(|bundle| &**bundle)
    }

    /// Replaces the bundles among its packages with what they hold and require.
    ///
    /// Every bundle gives its packages and catalogues. Those that were named give their simulation
    /// too, unless there is a top-level assembly already. [`of`](Self::of) ends with this.
    pub fn open_bundles(mut self) -> Result<Self, Error> {
        let is_bundle = |it: &PackageEntry| FileKind::of(&it.file).ok() == Some(FileKind::Bundle);
        let (named, loose): (Vec<_>, _) = take(&mut self.packages).into_iter().partition(is_bundle);
        self.packages = loose;
        if named.is_empty() {
            return Ok(self);
        }
        named.iter().try_for_each(check_pin)?;
        let files: Vec<_> = named.iter().map(|entry| entry.file.clone()).collect();
        let bundles = resolve(&files, &self.search)?;
        let is_assembled = self.documents.iter().any(|it| is_assembly(it) && it.parent.is_empty());
        // A bundle must not shed its restriction by requiring another.
        let mut unnamed = PackageEntry::default();
        if named.iter().any(|entry| entry.grants.trust == Trust::Restricted) {
            unnamed.grants.trust = Trust::Restricted;
        }

        let (mut parts, mut available) = (Vec::new(), Vec::new());
        for bundle in &bundles {
            let entry = named.iter().find(|entry| entry.file == bundle.file());
            let mut required = bundles.iter().flat_map(|it| it.manifest().requirements());
            let is_needed = required.any(|it| it.name == bundle.manifest().name());
            let mut part = untrusted::contents(bundle, &bundles)?;
            if is_needed || is_assembled && part.documents.iter().any(is_assembly) {
                part = part.without_simulation();
            }
            let granted = entry.unwrap_or(&unnamed);
            part.packages.iter_mut().for_each(|package| package.grant(granted));
            let entry = |file| PackageEntry { file, sha256: None, ..granted.clone() };
            available.extend(binaries(bundle).map(entry));
            parts.push(part);
        }
        let mut scenario = self.join(parts)?;
        untrusted::confine(&scenario, &bundles)?;
        scenario.order_packages(&bundles, available)?;
        scenario.bundles.extend(bundles.into_iter().map(Arc::new));
        Ok(scenario)
    }

    /// Only what other simulations build on.
    fn without_simulation(self) -> Self {
        let Self { packages, mut documents, sheets, search, .. } = self;
        documents.retain(|it| Kind::from_path(&it.file).is_some_and(|kind| kind <= Kind::Package));
        Self { packages, documents, sheets, search, ..Self::default() }
    }

    /// Builds on the parts. If it has no scenario file, the one of them that has is the run's.
    fn join(self, mut parts: Vec<Self>) -> Result<Self, Error> {
        let leads =
            |part: &mut Self| !part.includes.is_empty() && part.documents.iter().any(is_assembly);
        let mut leaders: Vec<_> =
            parts.extract_if(.., |it| self.includes.is_empty() && leads(it)).collect();
        let mut joined = match leaders.pop() {
            Some(second) if !leaders.is_empty() => {
                let problem = "a run has only one scenario; write one that names both bundles";
                return Err(Error::in_file(&second.includes[0], problem));
            }
            Some(mut leader) => {
                untrusted::spare_files(&mut leader)?;
                leader.packages.extend(self.packages);
                leader.documents.extend(self.documents);
                leader.search.extend(self.search);
                let own = std::mem::replace(&mut leader.sheets, self.sheets);
                leader.sheets.build_on(own);
                leader.arguments.extend(self.arguments);
                leader.values.extend(self.values);
                Self { sources: self.sources, bundles: self.bundles, ..leader }
            }
            None => self,
        };
        parts.into_iter().rev().for_each(|part| joined.build_on(part.without_results()));
        Ok(joined)
    }

    fn build_on(&mut self, base: Self) {
        self.packages.splice(..0, base.packages);
        self.documents.splice(..0, base.documents);
        self.sheets.build_on(base.sheets);
        self.search.splice(..0, base.search);
        self.arguments.splice(..0, base.arguments);
        self.values.splice(..0, base.values);
        self.series.splice(..0, base.series);
        self.actions.splice(..0, base.actions);
        self.journal.splice(..0, base.journal);
        self.includes.extend(base.includes);
        self.stand_ins |= base.stand_ins;
        self.until = self.until.or(base.until);
        self.restore = self.restore.take().or(base.restore);
        choose(
            &mut self.settings.immediate_events,
            base.settings.immediate_events,
            Default::default(),
        );
        if base.has_seed && !self.has_seed {
            self.set_seed(base.settings.seed);
        }
    }

    fn order_packages(
        &mut self,
        bundles: &[Bundle],
        available: Vec<PackageEntry>,
    ) -> Result<(), Error> {
        let files = |entries: &[PackageEntry]| -> Vec<PathBuf> {
            entries.iter().map(|entry| entry.file.clone()).collect()
        };
        let loose = self.documents.iter().map(|document| &document.file);
        let all = bundles.iter().flat_map(Bundle::files).chain(loose);
        let documents: Vec<_> =
            all.filter(|file| Kind::from_path(file) == Some(Kind::Package)).cloned().collect();
        let order =
            load_order(&files(&self.packages), &files(&available), &documents, &self.search)?;
        let known = [take(&mut self.packages), available].concat();
        let entry = |file: PathBuf| known.iter().find(|entry| entry.file == file).cloned();
        self.packages = order.into_iter().filter_map(entry).collect();
        Ok(())
    }
}

impl PackageEntry {
    /// Applies what the user has granted a bundle to a package in it.
    fn grant(&mut self, granted: &Self) {
        let (default, Self { grants, policy, .. }) = (Self::default(), self);
        let (limits, given, usual) =
            (&mut grants.limits, granted.grants.limits, default.grants.limits);
        choose(&mut limits.memory, given.memory, usual.memory);
        choose(&mut limits.time, given.time, usual.time);
        choose(&mut limits.objects, given.objects, usual.objects);
        choose(&mut limits.log, given.log, usual.log);
        choose(&mut limits.state, given.state, usual.state);
        choose(&mut policy.call_depth, granted.policy.call_depth, default.policy.call_depth);
        choose(
            &mut policy.pending_events,
            granted.policy.pending_events,
            default.policy.pending_events,
        );
        choose(&mut policy.on_fault, granted.policy.on_fault, OnFault::Hold);
        choose(&mut grants.trust, granted.grants.trust, Trust::Full);
        grants.folders.clone_from(&granted.grants.folders);
    }
}

/// Takes `other`, if somebody has chosen it over the default.
fn choose<T: PartialEq>(own: &mut T, other: T, default: T) {
    if other != default {
        *own = other;
    }
}

fn check_pin(entry: &PackageEntry) -> Result<(), Error> {
    let Some(pinned) = &entry.sha256 else { return Ok(()) };
    let bytes = std::fs::read(&entry.file).map_err(|error| Error::in_file(&entry.file, error))?;
    crate::compiler::check_pin(&entry.file, &sha256(&bytes), Some(pinned))
}

fn is_assembly(document: &Input) -> bool {
    Kind::from_path(&document.file) == Some(Kind::Assembly)
}

fn binaries(bundle: &Bundle) -> impl Iterator<Item = PathBuf> {
    bundle.files().iter().filter(|file| FileKind::of(file).ok() == Some(FileKind::Package)).cloned()
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

/// Calls `visit` with the key and the text of every string that could be the path of a file.
fn paths_in(table: &mut toml::Table, visit: &mut impl FnMut(&str, &mut String)) {
    fn walk(key: &str, value: &mut toml::Value, visit: &mut impl FnMut(&str, &mut String)) {
        match value {
            toml::Value::String(text) => visit(key, text),
            toml::Value::Array(items) => items.iter_mut().for_each(|item| walk(key, item, visit)),
            toml::Value::Table(table) => paths_in(table, visit),
            _ => {}
        }
    }
    let holds_values =
        |key: &str| matches!(key, "args" | "define" | "set" | "force" | "with" | "columns");
    let entries = table.iter_mut().filter(|(key, _)| !holds_values(key));
    entries.for_each(|(key, value)| walk(key, value, visit));
}

fn read_table(file: &Path) -> Result<toml::Table, Error> {
    let bytes = std::fs::read(file).map_err(|error| Error::in_file(file, error))?;
    let text = encoding_rs::UTF_8.decode(&bytes).0;
    text.parse().map_err(|error: toml::de::Error| {
        let offset = error.span().map_or(0, |span| span.start);
        Source { path: file, text: &text }.error(offset, wasmp_kernel::printable(error.message()))
    })
}
