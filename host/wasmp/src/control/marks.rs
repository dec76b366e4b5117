//! Breakpoints: in memory, to rewind to, and as files in the run's folder.

use std::path::{Path, PathBuf};

use cap_std::ambient_authority;
use cap_std::fs::Dir;
use indexmap::IndexMap;
use serde_json::{Value as Json, json};
use wasmp_kernel::did_you_mean;

use super::{Answer, Refusal, Session};
use crate::Error;
use crate::breakpoint::{Breakpoint, Matching};
use crate::run::Entry;
use crate::script::Script;
use crate::smp::ExceptionKind::{CannotRestore, LimitExceeded, NotFound};

const MOST_MARKS: usize = 1_000;

pub(super) struct Marks {
    path: PathBuf,
    folder: Dir,
    by_name: IndexMap<String, Mark>,
    named: u64,
    pub restores: u64,
}

/// All that a rewind brings back.
struct Mark {
    breakpoint: Breakpoint,
    script: Script,
    journal: Vec<Entry>,
}

impl Marks {
    pub fn new(path: &Path) -> Result<Self, Error> {
        let folder = Dir::open_ambient_dir(path, ambient_authority())
            .map_err(|error| Error::in_file(path, error))?;
        Ok(Self { path: path.into(), folder, by_name: IndexMap::new(), named: 0, restores: 0 })
    }

    fn get(&self, name: &str) -> Result<&Mark, Refusal> {
        let hint = || did_you_mean(name, self.by_name.keys());
        self.by_name.get(name).ok_or_else(|| {
            NotFound.with(format!("no breakpoint is named `{name}`{}", hint())).into()
        })
    }

    pub fn forget(&mut self, name: &str) -> Result<(), Refusal> {
        self.get(name)?;
        self.by_name.shift_remove(name);
        Ok(())
    }

    fn unused_name(&mut self) -> String {
        self.named += 1;
        Some(self.named.to_string())
            .filter(|name| !self.by_name.contains_key(name))
            .unwrap_or_else(|| self.unused_name())
    }

    pub fn describe(&self) -> Json {
        self.by_name.iter().map(|(name, mark)| describe("name", name, &mark.breakpoint)).collect()
    }
}

fn describe(key: &str, name: &str, breakpoint: &Breakpoint) -> Json {
    let time = breakpoint.simulation_time();
    json!({ key: name, "time_ns": time.as_nanos(), "time": time.to_string(), "events": breakpoint.events_executed() })
}

impl Session<'_, '_> {
    pub(super) fn store(&mut self, name: Option<String>, file: Option<String>) -> Answer {
        if name.is_some() && file.is_some() {
            return Err(Refusal::invalid("give `name` or `file`, not both"));
        }
        if file.is_none() && self.marks.by_name.len() >= MOST_MARKS {
            return Err(LimitExceeded
                .with(format!("{MOST_MARKS} breakpoints are in memory; forget one"))
                .into());
        }
        self.run.catch_up()?;
        if self.driver.is_running() {
            self.enter_standby(false)?;
        }
        let breakpoint = self.simulation.snapshot()?;
        if let Some(file) = file {
            breakpoint.write_in(&self.marks.folder, file.as_ref())?;
            return Ok(describe("file", &file, &breakpoint));
        }
        let name = name.unwrap_or_else(|| self.marks.unused_name());
        let (answer, script) = (describe("name", &name, &breakpoint), self.run.script.clone());
        self.marks
            .by_name
            .insert(name, Mark { breakpoint, script, journal: self.journal.entries().into() });
        Ok(answer)
    }

    pub(super) fn restore(
        &mut self,
        name: Option<String>,
        file: Option<String>,
    ) -> Result<(), Refusal> {
        let simulation = self.simulation;
        let parting = match (name, file) {
            (Some(name), None) => {
                self.marks.get(&name)?;
                self.hold();
                let Mark { breakpoint, script, journal } = self.marks.get(&name)?;
                self.run.restore(breakpoint, Matching::Exact, Some(script.clone()))?;
                let parting = self.journal.parting_from(journal);
                self.journal.go_back_to(journal.clone());
                parting
            }
            (None, Some(file)) => {
                let bytes = self
                    .marks
                    .folder
                    .read(&file)
                    .map_err(|error| CannotRestore.with(format!("{file}: {error}")))?;
                let breakpoint = Breakpoint::from_bytes(&bytes)?;
                let kept = self.journal.keep(self.marks.path.join(file), &bytes)?;
                self.hold();
                self.run.restore(&breakpoint, simulation.scenario().matching, None)?;
                self.journal.start_from(kept, (self.run.reached, simulation.events_executed()));
                self.run.reached
            }
            _ => return Err(Refusal::invalid("give either `name` or `file`")),
        };
        self.marks.restores += 1;
        self.driver.refresh(simulation);
        self.tables.rewind(simulation, parting);
        Ok(())
    }
}
