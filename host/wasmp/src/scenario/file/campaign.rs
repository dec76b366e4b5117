//! The `[campaign]` table of a scenario file.

use std::path::PathBuf;

use indexmap::IndexMap;
use serde::Deserialize;

use super::super::quantities::{Parsed, Paths};
use super::tables;
use crate::campaign::{Dispersion, Plan};

tables! {
    #[serde(default)]
    pub(super) struct CampaignTable {
        runs: Option<std::num::NonZeroU64>,
        vary: IndexMap<String, Parsed<Dispersion>>,
        print: Paths,
        out: Option<String>,
        report: Option<String>,
    }
}

impl CampaignTable {
    pub fn plan(self, locate: impl Fn(&str) -> PathBuf) -> Plan {
        Plan {
            runs: self.runs.map(Into::into),
            vary: self.vary.into_iter().map(|(path, dispersion)| (path, dispersion.0)).collect(),
            print: self.print.0,
            out: self.out.as_deref().map(&locate),
            report: self.report.as_deref().map(&locate),
        }
    }
}
