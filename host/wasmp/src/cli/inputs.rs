//! The arguments that say what to simulate.

use std::path::{Path, PathBuf};

use wasmp::breakpoint::Matching;
use wasmp::scenario::{DataSheets, Dialect};
use wasmp::{Duration, Error, Scenario};

/// Headings in the help.
pub const READING: &str = "Reading the inputs";
pub const BREAKPOINTS: &str = "Breakpoints";

#[derive(clap::Args)]
pub struct Inputs {
    /// Packages, bundles, SMP documents, data sheets and a scenario, in any order. FILE@/Parent
    /// gives a document its parent path [default: scenario.toml]
    #[arg(value_name = "INPUT")]
    pub files: Vec<PathBuf>,
    /// Give a template argument
    #[arg(long = "arg", value_name = "NAME=VALUE", value_parser = assignment, help_heading = READING)]
    arguments: Vec<(String, String)>,
    /// Look in this folder too for the files that documents name
    #[arg(short = 'I', value_name = "DIR", help_heading = READING)]
    search: Vec<PathBuf>,
    #[command(flatten)]
    sheets: SheetOptions,
}

/// How data sheets are read.
#[derive(clap::Args)]
pub struct SheetOptions {
    /// Give a design parameter of the data sheets
    #[arg(short = 'D', long = "define", value_name = "NAME=VALUE", value_parser = assignment)]
    #[arg(help_heading = READING)]
    defines: Vec<(String, String)>,
    /// Whose conventions the data sheets' packets follow: standard, or edslib for cFS
    #[arg(long, value_parser = |name: &str| name.parse::<Dialect>().map_err(|_| "write standard or edslib"))]
    #[arg(help_heading = READING)]
    dialect: Option<Dialect>,
}

impl SheetOptions {
    pub fn apply(&self, sheets: &mut DataSheets) {
        sheets.defines.extend(self.defines.iter().cloned());
        sheets.dialect = self.dialect.or(sheets.dialect);
    }
}

impl Inputs {
    pub fn scenario(&self) -> Result<Scenario, Error> {
        let mut scenario = match &self.files[..] {
            [] if !Path::new("scenario.toml").exists() => {
                return Err(Error::Input(
                    "there is no scenario.toml here; name the packages and documents to use".into(),
                ));
            }
            [] => Scenario::gather(["scenario.toml"])?,
            files => Scenario::gather(files)?,
        };
        self.sheets.apply(&mut scenario.sheets);
        let has_models = !scenario.packages.is_empty() || !scenario.sheets.files.is_empty();
        if !has_models && scenario.documents.is_empty() {
            return Err(Error::Input("the scenario names no inputs".into()));
        }
        scenario.arguments.extend(self.arguments.iter().cloned());
        scenario.search.extend(self.search.iter().cloned());
        scenario.open_bundles()
    }
}

/// The arguments that say how a simulation starts and ends.
#[derive(clap::Args)]
pub struct Setup {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Run all events at or before this simulation time, such as 250ms, 1.5s, 90min, 3h, 201d or PT1H30M
    #[arg(long, value_name = "TIME", value_parser = time)]
    until: Option<Duration>,
    /// Set a field, a failure or a property
    #[arg(long = "set", value_name = "PATH=VALUE", value_parser = assignment)]
    values: Vec<(String, String)>,
    /// Seed the models' random numbers
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Run a model that has a catalogue entry but no package as a passive one
    #[arg(long, help_heading = READING)]
    stand_ins: bool,
}

impl Setup {
    pub fn scenario(&self) -> Result<Scenario, Error> {
        let mut scenario = self.inputs.scenario()?;
        scenario.until = self.until.or(scenario.until);
        self.values.iter().for_each(|(path, text)| scenario.set(path, text.as_str()));
        if let Some(seed) = self.seed {
            scenario.set_seed(seed);
        }
        scenario.stand_ins |= self.stand_ins;
        Ok(scenario)
    }
}

/// The breakpoint that a simulation starts from.
#[derive(clap::Args)]
pub struct Restoring {
    /// Start from this breakpoint
    #[arg(long, value_name = "FILE", help_heading = BREAKPOINTS)]
    restore: Option<PathBuf>,
    /// Restore although models have gained or lost fields
    #[arg(long, requires = "restore", help_heading = BREAKPOINTS)]
    allow_changes: bool,
}

impl Restoring {
    pub fn apply(&self, scenario: &mut Scenario) {
        scenario.restore = self.restore.clone().or(scenario.restore.take());
        if self.allow_changes {
            scenario.matching = Matching::AllowChanges;
        }
    }
}

/// A multiple of real time, or none for as fast as possible.
#[derive(Clone, Copy)]
pub struct Pace(pub Option<f64>);

pub fn pace(text: &str) -> Result<Pace, &'static str> {
    match text.parse::<f64>() {
        Ok(factor) if factor > 0.0 && factor.is_finite() => Ok(Pace(Some(factor))),
        _ if text == "free" => Ok(Pace(None)),
        _ => Err("write a number above zero, or `free`"),
    }
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) =
        text.split_once('=').ok_or("write a name or a path, then `=` and the value")?;
    Ok((name.trim().into(), value.into()))
}

pub fn time(text: &str) -> Result<Duration, String> {
    match text.parse().map_err(|error: wasmp::smp::InvalidTime| error.to_string())? {
        time if time < Duration::ZERO => Err("this time cannot be negative".into()),
        time => Ok(time),
    }
}
