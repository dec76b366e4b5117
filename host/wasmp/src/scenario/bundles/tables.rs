//! The scenario files of a new bundle.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use toml::Table;

use super::{SCENARIO, folder_of, paths_in, read_table};
use crate::breakpoint::Matching;
use crate::scenario::{OnFault, PackageEntry, Trust, to_toml};
use crate::{Error, Scenario};

/// The name in the bundle of each file that is read or written.
type Names = BTreeMap<PathBuf, String>;

impl Scenario {
    /// The scenario and those that it builds on, by their names in the bundle.
    pub(super) fn scenario_files(
        &self,
        names: &Names,
        search: Vec<String>,
        is_packed: impl Fn(&Path) -> bool,
    ) -> Result<Vec<(String, Table)>, Error> {
        let present = self.present_keys(names, search);
        let mut tables = Vec::new();
        for file in self.includes.iter().filter(|file| is_packed(file)) {
            let mut table = read_table(file)?;
            paths_in(&mut table, &mut |_, text| {
                *text = names
                    .get(&folder_of(file).join(text.replace('\\', "/")))
                    .unwrap_or(text)
                    .clone();
            });
            let is_unused =
                |key: &str| !tables.is_empty() && matches!(key, "record" | "store" | "report");
            table
                .retain(|key, _| !is_unused(key) && present.iter().all(|(other, _)| *other != key));
            tables.push(table);
        }
        tables.resize_with(tables.len().max(1), Table::new);
        tables[0].extend(present.into_iter().filter_map(|(key, value)| Some((key.into(), value?))));

        let name = |depth| {
            if depth == 0 { SCENARIO.into() } else { format!("scenario-base-{depth}.toml") }
        };
        for depth in 1..tables.len() {
            let inputs =
                tables[depth - 1].entry("inputs").or_insert(toml::Value::Array(Vec::new()));
            inputs.as_array_mut().into_iter().for_each(|inputs| inputs.push(name(depth).into()));
        }
        Ok((0..).map(name).zip(tables).collect())
    }

    /// The keys that inputs and options may have changed since the files were read.
    fn present_keys(
        &self,
        names: &Names,
        search: Vec<String>,
    ) -> [(&'static str, Option<toml::Value>); 12] {
        let inputs = self.documents.iter().filter_map(|document| {
            let at = if document.parent.is_empty() { "" } else { "@" };
            Some(format!("{}{at}{}", names.get(&document.file)?, document.parent))
        });
        let inputs = inputs.chain(self.sheets.files.iter().filter_map(|it| names.get(it).cloned()));
        let defines = self.sheets.defines.iter().map(|(name, it)| (name.clone(), (&**it).into()));
        let defines: Table = defines.collect();
        let packages =
            self.packages.iter().filter_map(|it| Some(package(it, names.get(&it.file)?)));
        let arguments = self.arguments.iter().map(|(name, text)| (name.clone(), (&**text).into()));
        let mut values = Table::new();
        self.values
            .iter()
            .for_each(|(path, value)| assign(&mut values, path.clone(), to_toml(value)));
        let seed = self.settings.seed;
        let written = i64::try_from(seed).map_or_else(|_| seed.to_string().into(), Into::into);
        [
            ("inputs", Some(inputs.collect::<Vec<_>>().into())),
            ("search", (!search.is_empty()).then(|| search.into())),
            ("stand-ins", self.stand_ins.then_some(true.into())),
            ("until", self.until.map(|time| time.to_string().into())),
            ("seed", (self.has_seed || seed != 0).then_some(written)),
            (
                "restore",
                self.restore.as_ref().and_then(|file| Some(names.get(file)?.as_str().into())),
            ),
            ("allow-changes", (self.matching == Matching::AllowChanges).then_some(true.into())),
            ("args", (!self.arguments.is_empty()).then(|| arguments.collect::<Table>().into())),
            ("dialect", self.sheets.dialect.map(|it| it.to_string().into())),
            ("define", (!defines.is_empty()).then(|| defines.into())),
            ("set", (!values.is_empty()).then(|| values.into())),
            ("package", Some(packages.collect::<Vec<_>>().into())),
        ]
    }
}

/// Sets a key last. A structure may give only some of its parts, and so adds to an earlier one.
fn assign(table: &mut Table, key: String, value: toml::Value) {
    let value = match (table.remove(&key), value) {
        (Some(toml::Value::Table(mut earlier)), toml::Value::Table(parts)) => {
            parts.into_iter().for_each(|(name, part)| assign(&mut earlier, name, part));
            earlier.into()
        }
        (_, value) => value,
    };
    table.insert(key, value);
}

/// A `[[package]]`, with what differs from the defaults.
fn package(entry: &PackageEntry, file: &str) -> Table {
    let limits = |PackageEntry { grants, policy, .. }: &PackageEntry| -> [(_, toml::Value); 7] {
        [
            ("memory", (grants.limits.memory as i64).into()),
            ("time", format!("{}ns", grants.limits.time.as_nanos()).into()),
            ("objects", (grants.limits.objects as i64).into()),
            ("log", (grants.limits.log as i64).into()),
            ("state", (grants.limits.state as i64).into()),
            ("call-depth", policy.call_depth.into()),
            ("pending-events", policy.pending_events.into()),
        ]
    };
    let usual = limits(&PackageEntry::default());
    let lowered = limits(entry).into_iter().filter(|limit| !usual.contains(limit));
    let lowered: Table = lowered.map(|(key, value)| (key.into(), value)).collect();
    let keys: [(_, Option<toml::Value>); 5] = [
        ("file", Some(file.into())),
        ("sha256", entry.sha256.as_deref().map(Into::into)),
        ("trust", (entry.grants.trust == Trust::Restricted).then(|| "restricted".into())),
        ("on-fault", (entry.policy.on_fault == OnFault::Isolate).then(|| "isolate".into())),
        ("limits", (!lowered.is_empty()).then(|| lowered.into())),
    ];
    keys.into_iter().filter_map(|(key, value)| Some((key.into(), value?))).collect()
}
