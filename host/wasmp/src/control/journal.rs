//! What operators have done, as a scenario that does it again.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Instant;

use serde_json::{Value as Json, json};
use toml::Table;
use wasmp_sandbox::sha256;

use crate::breakpoint::Matching;
use crate::run::{Entry, Wall};
use crate::scenario::{FileFormat, to_toml};
use crate::script::{Act, Action, Trigger};
use crate::smp::{Component, LogKind};
use crate::{Duration, Error, Scenario, Simulation, Value};

/// A time, and how many events had run.
type Position = (Duration, u64);

pub(super) struct Journal {
    /// What makes the simulation: its inputs, and what the command line added to them.
    head: Table,
    /// The paths in it start from here.
    folder: PathBuf,
    file: Option<PathBuf>,
    start: Position,
    entries: Vec<Entry>,
    is_saved: bool,
    last_saved: Instant,
}

impl Journal {
    pub fn new(simulation: &Simulation, folder: &Path, file: Option<&Path>) -> Result<Self, Error> {
        let folder = file.and_then(Path::parent).unwrap_or(folder);
        let mut journal = Self {
            head: Table::new(),
            folder: std::path::absolute(folder.join("."))
                .map_err(|error| Error::in_file(folder, error))?,
            file: file.map(Into::into),
            start: (simulation.simulation_time(), simulation.events_executed()),
            entries: Vec::new(),
            is_saved: true,
            last_saved: Instant::now(),
        };
        journal.head = journal.head(simulation.scenario())?;
        Ok(journal)
    }

    fn head(&self, scenario: &Scenario) -> Result<Table, Error> {
        let base = Scenario::gather(&scenario.sources)?;
        let is_own = |path: &&PathBuf| !scenario.bundles().any(|bundle| bundle.holds(path));
        let paths =
            |paths: &[PathBuf]| paths.iter().map(|path| self.relative(path)).collect::<Vec<_>>();
        let search: Vec<_> = scenario
            .search
            .iter()
            .filter(is_own)
            .filter(|it| !base.search.contains(it))
            .cloned()
            .collect();
        let arguments = scenario.arguments.iter().filter(|it| !base.arguments.contains(it));
        let arguments: Table =
            arguments.map(|(name, value)| (name.clone(), value.as_str().into())).collect();
        let defines = scenario.sheets.defines.iter().filter(|it| !base.sheets.defines.contains(it));
        let defines: Table = defines.map(|(name, it)| (name.clone(), it.as_str().into())).collect();
        let values = table(scenario.values.iter().filter(|it| !base.values.contains(it)));
        let restore =
            scenario.restore.as_ref().filter(is_own).filter(|_| scenario.restore != base.restore);
        let keys: [(_, Option<toml::Value>); _] = [
            ("format", Some(FileFormat::LATEST.into())),
            ("inputs", Some(paths(&scenario.sources).into())),
            ("search", (!search.is_empty()).then(|| paths(&search).into())),
            ("stand-ins", scenario.stand_ins.then_some(true.into())),
            ("seed", scenario.has_seed.then(|| to_toml(&scenario.settings.seed.into()))),
            ("restore", restore.map(|file| self.relative(file).into())),
            ("allow-changes", (scenario.matching == Matching::AllowChanges).then_some(true.into())),
            ("args", (!arguments.is_empty()).then(|| arguments.into())),
            ("dialect", scenario.sheets.dialect.map(|it| it.to_string().into())),
            ("define", (!defines.is_empty()).then(|| defines.into())),
            ("set", (!values.is_empty()).then(|| values.into())),
        ];
        Ok(keys.into_iter().filter_map(|(key, value)| Some((key.into(), value?))).collect())
    }

    fn relative(&self, path: &Path) -> String {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
        path.strip_prefix(&self.folder).unwrap_or(&path).to_string_lossy().into()
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn add(&mut self, (time, events): Position, act: Act, throws: bool) {
        let action = Action { throws, ..Action::new(Trigger::At(time), [act]) };
        self.entries.push(Entry { time, events, action, restore: None });
        self.is_saved = false;
    }

    /// What was undone by a rewind is not done again.
    pub fn go_back_to(&mut self, entries: Vec<Entry>) {
        (self.entries, self.is_saved) = (entries, false);
    }

    /// Where the journal finds a breakpoint: in a copy beside it, as the original may be stored over.
    pub fn keep(&self, original: PathBuf, bytes: &[u8]) -> Result<PathBuf, Error> {
        let Some(file) = &self.file else { return Ok(original) };
        let copy = file.with_extension(format!("{}.wbp", &sha256(bytes)[..12]));
        std::fs::write(&copy, bytes).map_err(|error| Error::in_file(&copy, error))?;
        Ok(copy)
    }

    /// Nothing before a restore from a file counts.
    pub fn start_from(&mut self, breakpoint: PathBuf, now: Position) {
        self.entries.clear();
        self.add(now, Act::Hold, false);
        self.entries[0].restore = Some(breakpoint);
    }

    /// The last time up to which the simulation was as these entries make it.
    pub fn parting_from(&self, other: &[Entry]) -> Duration {
        let changes = |entries: &[Entry]| -> Vec<_> {
            let changing =
                entries.iter().filter(|it| it.action.acts != [Act::Hold] || it.restore.is_some());
            changing
                .map(|it| (it.time, it.events, it.action.acts.clone(), it.restore.clone()))
                .collect()
        };
        let (ours, theirs) = (changes(&self.entries), changes(other));
        let common = ours.iter().zip(&theirs).take_while(|(a, b)| a == b).count();
        [ours, theirs]
            .iter()
            .filter_map(|it| Some(it.get(common)?.0))
            .min()
            .unwrap_or(Duration::MAX)
    }

    /// It ends, with a hold, at its last entry.
    fn text(&self) -> String {
        let last = self.entries.last();
        let (time, events) = last.map_or(self.start, |entry| (entry.time, entry.events));
        let mut head = self.head.clone();
        head.insert("until".into(), time.to_string().into());
        let mut text =
            format!("# What was done in the console. `wasmp run` does it again.\n\n{head}");
        let hold = Entry {
            time,
            events,
            action: Action::new(Trigger::At(time), [Act::Hold]),
            restore: None,
        };
        let is_held = last.is_some_and(|entry| entry.action.acts == [Act::Hold]);
        for entry in self.entries.iter().chain((!is_held).then_some(&hold)) {
            text += "\n[[journal]]\n";
            text.extend(self.keys(entry).iter().map(|(key, value)| format!("{key} = {value}\n")));
        }
        text
    }

    fn keys(
        &self,
        Entry { time, events, action, restore }: &Entry,
    ) -> Vec<(&'static str, toml::Value)> {
        let mut keys =
            vec![("at", time.to_string().into()), ("events", to_toml(&(*events).into()))];
        let one = |path: &String, value: &Value| table([&(path.clone(), value.clone())]).into();
        for act in &action.acts {
            keys.push(match act {
                Act::Set(path, value) => ("set", one(path, value)),
                Act::Force(path, value) => ("force", one(path, value)),
                Act::Unforce(path) => ("unforce", path.as_str().into()),
                Act::Fail(path) => ("fail", path.as_str().into()),
                Act::Unfail(path) => ("unfail", path.as_str().into()),
                Act::Call(path, _) => ("call", path.as_str().into()),
                Act::Store(_) | Act::Hold => ("hold", true.into()),
            });
            if let Act::Call(_, arguments) = act
                && !arguments.is_empty()
            {
                keys.push(("with", table(arguments).into()));
            }
        }
        keys.extend(action.throws.then_some(("throws", true.into())));
        keys.extend(restore.as_ref().map(|file| ("restore", self.relative(file).into())));
        keys
    }

    pub fn describe(&self) -> Json {
        json!({ "file": self.file.as_ref().map(|file| file.to_string_lossy()), "text": self.text() })
    }

    /// Replaces the file whole.
    pub fn save(&mut self) -> Result<(), Error> {
        let Some(file) = self.file.as_ref().filter(|_| !self.is_saved) else { return Ok(()) };
        let written = tempfile::NamedTempFile::new_in(&self.folder).and_then(|mut new| {
            new.write_all(self.text().as_bytes())?;
            Ok(new.persist(file)?)
        });
        self.last_saved = Instant::now();
        written.map_err(|error| Error::Output(format!("cannot write the journal: {error}")))?;
        self.is_saved = true;
        Ok(())
    }

    /// The simulation goes on although the journal cannot be written.
    pub fn save_now_and_then(&mut self, simulation: &Simulation) {
        if !self.is_saved
            && self.last_saved.elapsed() > Wall::from_secs(1)
            && let Err(error) = self.save()
        {
            simulation.log(Component::SIMULATOR, LogKind::WARNING, &error.to_string());
        }
    }
}

fn table<'a>(values: impl IntoIterator<Item = &'a (String, Value)>) -> Table {
    values.into_iter().map(|(name, value)| (name.clone(), to_toml(value))).collect()
}
