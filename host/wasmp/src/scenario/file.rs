//! Reading `scenario.toml`.

mod campaign;
mod script;

use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;
use wasmp_kernel::{did_you_mean, printable};

use self::campaign::CampaignTable;
use self::script::{ActionTable, ExpectTable, SeriesTable};
use super::quantities::{Paths, Seed, Size, Time};
use super::sheets::DialectName;
use super::values::from_toml;
use super::{FileFormat, FileKind, PackageEntry, Recording, Scenario, Storing};
use crate::breakpoint::Matching;
use crate::bridge::BridgeTable;
use crate::documents::Input;
use crate::scenario::{Folder, ImmediateEvents, OnFault, Trust};
use crate::script::Act;
use crate::{Error, Value};

macro_rules! tables {
    ($($item:item)*) => {$(
        #[derive(Default, Deserialize)]
        #[serde(deny_unknown_fields, rename_all = "kebab-case")]
        $item
    )*};
}
use tables;

tables! {
    #[serde(default)]
    struct File {
        #[serde(rename = "format")]
        _format: Option<FileFormat>,
        inputs: Vec<Spanned<String>>,
        search: Vec<String>,
        stand_ins: Option<bool>,
        until: Option<Time>,
        seed: Option<Seed>,
        immediate_events: Option<ImmediateEvents>,
        events_per_instant: Option<std::num::NonZeroU64>,
        model_breakpoints: Option<String>,
        restore: Option<String>,
        allow_changes: bool,
        report: Option<String>,
        args: toml::Table,
        define: toml::Table,
        dialect: Option<DialectName>,
        bridge: Vec<Spanned<BridgeTable>>,
        set: toml::Table,
        record: RecordTable,
        store: StoreTable,
        campaign: CampaignTable,
        package: Vec<Spanned<PackageTable>>,
        series: Vec<SeriesTable>,
        action: Vec<Spanned<ActionTable>>,
        expect: Vec<Spanned<ExpectTable>>,
        journal: Vec<Spanned<ActionTable>>,
    }

    #[serde(default)]
    struct RecordTable {
        paths: Paths,
        every: Option<Time>,
        on_change: bool,
        out: Option<String>,
    }

    struct StoreTable {
        file: Option<String>,
        every: Option<Time>,
    }

    struct PackageTable {
        file: String,
        sha256: Option<String>,
        #[serde(default)]
        trust: Trust,
        #[serde(default)]
        on_fault: OnFault,
        #[serde(default)]
        folders: Vec<FolderTable>,
        #[serde(default)]
        limits: LimitsTable,
    }

    struct FolderTable {
        path: String,
        mount: String,
        #[serde(default)]
        writable: bool,
    }

    struct LimitsTable {
        memory: Option<Size>,
        time: Option<Time>,
        call_depth: Option<u32>,
        pending_events: Option<u32>,
        objects: Option<usize>,
        log: Option<Size>,
        state: Option<Size>,
    }
}

/// How many scenarios may build on each other. More is taken for a circle.
const DEPTH: usize = 16;

/// The text of a scenario file.
pub(super) struct Source<'a> {
    pub path: &'a Path,
    pub text: &'a str,
}

impl Source<'_> {
    /// `FILE:LINE:COLUMN`.
    fn place(&self, offset: usize) -> String {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let line = before.split('\n').count();
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
        format!("{}:{line}:{column}", printable(&self.path.to_string_lossy()))
    }

    pub fn error(&self, offset: usize, problem: impl std::fmt::Display) -> Error {
        Error::Input(format!("{}: {problem}", self.place(offset)))
    }

    /// A scenario that was written on Windows works everywhere.
    fn locate(&self, name: &str) -> PathBuf {
        self.path.parent().unwrap_or(Path::new("")).join(name.replace('\\', "/"))
    }

    /// Reads each of some tables, which is told where it stands.
    fn each<Table, T>(
        &self,
        tables: Vec<Spanned<Table>>,
        read: impl Fn(Table, String) -> Result<T, &'static str>,
    ) -> Result<Vec<T>, Error> {
        let one = |table: Spanned<Table>| {
            let offset = table.span().start;
            read(table.into_inner(), self.place(offset))
                .map_err(|problem| self.error(offset, problem))
        };
        tables.into_iter().map(one).collect()
    }
}

impl Scenario {
    /// Reads a scenario file. The paths in it start from its folder.
    pub fn read(path: &Path) -> Result<Self, Error> {
        Self::read_unopened(path)?.open_bundles()
    }

    /// Leaves the bundles that it names among the packages.
    pub(super) fn read_unopened(path: &Path) -> Result<Self, Error> {
        Self::read_at_depth(path, 0)
    }

    fn read_at_depth(path: &Path, depth: usize) -> Result<Self, Error> {
        let bytes = std::fs::read(path).map_err(|error| Error::in_file(path, error))?;
        let (text, _, is_garbled) = encoding_rs::UTF_8.decode(&bytes);
        let source = Source { path, text: &text };
        if let Some(offset) =
            text.find(['\u{fffd}', '\0']).filter(|_| is_garbled || text.contains('\0'))
        {
            return Err(source.error(offset, "this is not UTF-8; save the file as UTF-8"));
        }
        let mut file: File = toml::from_str(&text).map_err(|error| {
            let error = FileFormat::check(&text).err().unwrap_or(error);
            source.error(error.span().map_or(0, |span| span.start), explain(error.message()))
        })?;
        let is_scenario = |name: &Spanned<String>| {
            FileKind::of(&source.locate(name.get_ref()))
                .is_ok_and(|kind| kind == FileKind::Scenario)
        };
        let mut scenario =
            match file.inputs.iter().position(is_scenario).map(|at| file.inputs.remove(at)) {
                None => Self::default(),
                Some(base) if depth == DEPTH => {
                    return Err(source
                        .error(base.span().start, "scenarios build on each other in a circle"));
                }
                Some(base) => Self::read_at_depth(&source.locate(base.get_ref()), depth + 1)?
                    .without_results(),
            };
        scenario.sources = vec![path.into()];
        scenario.includes.insert(0, path.into());
        file.add_to(&mut scenario, &source)?;
        Ok(scenario)
    }

    /// What another scenario takes over from this one: what happens, but not what is kept or checked.
    pub(crate) fn without_results(mut self) -> Self {
        self.actions
            .iter_mut()
            .for_each(|action| action.acts.retain(|act| !matches!(act, Act::Store(_))));
        let (record, store, expectations) = Default::default();
        Self { record, store, expectations, report: None, bridges: Vec::new(), ..self }
    }
}

impl File {
    fn add_to(self, scenario: &mut Scenario, source: &Source) -> Result<(), Error> {
        let locate = |name: &str| source.locate(name);
        for table in self.package {
            let offset = table.span().start;
            let entry = table.into_inner().entry(locate);
            let real = entry
                .file
                .canonicalize()
                .map_err(|error| source.error(offset, Error::in_file(&entry.file, error)))?;
            match scenario
                .packages
                .iter_mut()
                .find(|it| it.file.canonicalize().is_ok_and(|it| it == real))
            {
                Some(inherited) => *inherited = entry,
                None => scenario.packages.push(entry),
            }
        }
        for input in self.inputs {
            let added = scenario.add(Input::parse(locate(input.get_ref())));
            added.map_err(|error| source.error(input.span().start, error))?;
        }
        scenario.search.extend(self.search.iter().map(|name| locate(name)));
        scenario.stand_ins = self.stand_ins.unwrap_or(scenario.stand_ins);
        scenario.until = self.until.map(|time| time.0).or(scenario.until);
        scenario.restore = self.restore.as_deref().map(locate).or(scenario.restore.take());
        scenario.model_breakpoints =
            self.model_breakpoints.as_deref().map(locate).or(scenario.model_breakpoints.take());
        if self.allow_changes {
            scenario.matching = Matching::AllowChanges;
        }
        if let Some(seed) = self.seed {
            scenario.set_seed(seed.0);
        }
        let settings = &mut scenario.settings;
        settings.immediate_events = self.immediate_events.unwrap_or(settings.immediate_events);
        settings.events_per_instant =
            self.events_per_instant.map_or(settings.events_per_instant, Into::into);
        scenario
            .arguments
            .extend(assignments(self.args).map(|(name, value)| (name, value.to_string())));
        let defines = assignments(self.define).map(|(name, value)| (name, value.to_string()));
        scenario.sheets.defines.extend(defines);
        scenario.sheets.dialect = self.dialect.map(Into::into).or(scenario.sheets.dialect);
        scenario.bridges = source.each(self.bridge, BridgeTable::bridge)?;
        assignments(self.set).for_each(|(path, value)| scenario.set(path, value));

        scenario.series.extend(self.series.into_iter().map(|table| table.series(&locate)));
        scenario
            .actions
            .extend(source.each(self.action, |table, origin| table.action(origin, &locate))?);
        scenario
            .journal
            .extend(source.each(self.journal, |table, origin| table.entry(origin, &locate))?);
        scenario.expectations.extend(source.each(self.expect, ExpectTable::expectation)?);

        let RecordTable { paths, every, on_change, out } = self.record;
        let (every, out) = (every.map(|time| time.0), out.as_deref().map(locate));
        scenario.record = Recording { paths: paths.0, every, on_change, out };
        let (file, every) =
            (self.store.file.as_deref().map(locate), self.store.every.map(|time| time.0));
        scenario.store = Storing { file, every };
        scenario.report = self.report.as_deref().map(locate);
        scenario.campaign = self.campaign.plan(locate);
        Ok(())
    }
}

fn assignments(table: toml::Table) -> impl Iterator<Item = (String, Value)> {
    table.into_iter().map(|(name, value)| (name, from_toml(value)))
}

impl PackageTable {
    fn entry(self, locate: impl Fn(&str) -> PathBuf) -> PackageEntry {
        let mut entry = PackageEntry {
            file: locate(&self.file),
            sha256: self.sha256,
            ..PackageEntry::default()
        };
        let (given, limits, policy) = (self.limits, &mut entry.grants.limits, &mut entry.policy);
        for (size, limit) in [
            (given.memory, &mut limits.memory),
            (given.log, &mut limits.log),
            (given.state, &mut limits.state),
        ] {
            *limit = size.map_or(*limit, |size| size.0);
        }
        limits.objects = given.objects.unwrap_or(limits.objects);
        limits.time = given
            .time
            .map_or(limits.time, |time| std::time::Duration::from_nanos(time.0.as_nanos() as u64));
        policy.on_fault = self.on_fault;
        policy.call_depth = given.call_depth.unwrap_or(policy.call_depth);
        policy.pending_events = given.pending_events.unwrap_or(policy.pending_events);
        entry.grants.trust = self.trust;
        let folder = |FolderTable { path, mount, writable }| {
            let mut folder = Folder::new(locate(&path), mount);
            folder.writable = writable;
            folder
        };
        entry.grants.folders = self.folders.into_iter().map(folder).collect();
        entry
    }
}

/// Adds a suggestion to serde's message for an unknown key or word, which quotes it and then the known ones.
pub(crate) fn explain(message: &str) -> String {
    let mut quoted = message.split('`').skip(1).step_by(2);
    let hint = quoted
        .next()
        .filter(|_| message.starts_with("unknown "))
        .map(|wrong| did_you_mean(wrong, quoted));
    let message = message
        .trim()
        .replace("unknown field", "unknown key")
        .replace("missing field", "missing key");
    match hint.filter(|hint| !hint.is_empty()) {
        Some(hint) => {
            format!("{}{hint}", printable(message.split(", expected").next().unwrap_or_default()))
        }
        None => printable(&message).into(),
    }
}
