//! The tables of a scenario file that say what happens during the run.

use std::path::PathBuf;

use serde::Deserialize;

use super::super::quantities::{Parsed, Paths, Time};
use super::{assignments, tables};
use crate::run::Entry;
use crate::script::{Act, Action, Condition, Expectation, Moment, Series, Trigger};

tables! {
    #[serde(default)]
    pub(super) struct ActionTable {
        at: Option<Time>,
        when: Option<Parsed<Condition>>,
        events: Option<u64>,
        restore: Option<String>,
        set: toml::Table,
        force: toml::Table,
        unforce: Paths,
        fail: Paths,
        unfail: Paths,
        call: Option<String>,
        with: toml::Table,
        throws: bool,
        store: Option<String>,
        hold: bool,
    }

    #[serde(default)]
    pub(super) struct ExpectTable {
        that: Option<Parsed<Condition>>,
        name: Option<String>,
        at: Option<Time>,
        always: bool,
    }

    pub(super) struct SeriesTable {
        file: String,
        time: Option<String>,
        #[serde(default)]
        columns: indexmap::IndexMap<String, String>,
    }
}

type Locate<'a> = &'a dyn Fn(&str) -> PathBuf;

impl ActionTable {
    pub fn action(self, origin: String, locate: Locate) -> Result<Action, &'static str> {
        let trigger = match (self.at, self.when) {
            _ if self.events.is_some() || self.restore.is_some() => {
                return Err("only an entry of a journal has `events` or `restore`");
            }
            (Some(time), None) => Trigger::At(time.0),
            (None, Some(condition)) => Trigger::When(condition.0),
            _ => return Err("an action needs either `at`, a time, or `when`, a condition"),
        };
        if self.call.is_none() && !self.with.is_empty() {
            return Err("`with` gives the arguments of a `call`, and there is none");
        }
        let mut acts = Vec::new();
        acts.extend(assignments(self.set).map(|(path, value)| Act::Set(path, value)));
        acts.extend(assignments(self.force).map(|(path, value)| Act::Force(path, value)));
        acts.extend(self.unforce.0.into_iter().map(Act::Unforce));
        acts.extend(self.fail.0.into_iter().map(Act::Fail));
        acts.extend(self.unfail.0.into_iter().map(Act::Unfail));
        acts.extend(self.call.map(|path| Act::Call(path, assignments(self.with).collect())));
        acts.extend(self.store.map(|name| Act::Store(locate(&name))));
        acts.extend(self.hold.then_some(Act::Hold));
        if acts.is_empty() {
            return Err(
                "this does nothing; give it set, force, unforce, fail, unfail, call, store or hold",
            );
        }
        Ok(Action { trigger, acts, throws: self.throws, origin })
    }

    pub fn entry(mut self, origin: String, locate: Locate) -> Result<Entry, &'static str> {
        let (time, events) = self
            .at
            .zip(self.events.take())
            .ok_or("an entry of a journal needs `at` and `events`")?;
        let restore = self.restore.take().as_deref().map(locate);
        let action = self.action(origin, locate)?;
        match &action.acts[..] {
            [Act::Store(_)] | [_, _, ..] => {
                Err("an entry of a journal does one thing, and does not store")
            }
            _ => Ok(Entry { time: time.0, events, action, restore }),
        }
    }
}

impl ExpectTable {
    pub fn expectation(self, origin: String) -> Result<Expectation, &'static str> {
        let moment = match (self.at, self.always) {
            (None, false) => Moment::End,
            (None, true) => Moment::Always,
            (Some(time), false) => Moment::At(time.0),
            (Some(_), true) => {
                return Err("an expectation holds `at` a time or `always`, not both");
            }
        };
        let condition = self.that.ok_or("an expectation needs `that`, its condition")?.0;
        Ok(Expectation { condition, moment, name: self.name, origin })
    }
}

impl SeriesTable {
    pub fn series(self, locate: Locate) -> Series {
        let series = Series::new(locate(&self.file));
        Series {
            time: self.time.unwrap_or(series.time),
            columns: Vec::from_iter(self.columns),
            ..series
        }
    }
}
