//! `wasmp test`.

mod junit;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use walkdir::WalkDir;
use wasmp::script::Verdict;
use wasmp::smp::LogRecord;
use wasmp::{Error, Scenario, Simulation};

use super::run::{self, outputs};
use super::{Exit, describe, terminal};

#[derive(clap::Args)]
#[command(after_help = "The exit status is 1 if a scenario fails, and 2 if one is bad input.\n\n\
    Example:\n  wasmp test scenarios --junit results.xml")]
pub struct Args {
    /// Scenarios, and folders in which to find them
    #[arg(value_name = "SCENARIO", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

/// How one scenario went.
struct Trial {
    file: PathBuf,
    error: Option<Error>,
    verdicts: Vec<Verdict>,
    log: Vec<String>,
    took: Duration,
}

impl Trial {
    fn of(file: PathBuf) -> Self {
        let started = Instant::now();
        let mut trial =
            Self { file, error: None, verdicts: Vec::new(), log: Vec::new(), took: Duration::ZERO };
        trial.error = trial.run().err();
        Self { took: started.elapsed(), ..trial }
    }

    fn run(&mut self) -> Result<(), Error> {
        let scenario = Scenario::of([&self.file])?;
        if scenario.until.is_none() {
            return Err(Error::in_file(&self.file, "a test needs `until`, so that it ends"));
        }
        outputs::check(&scenario, [])?;
        let mut simulation = Simulation::load(&scenario)?;
        let log = simulation.keep_log(false);
        let outcome = run::connect(&mut simulation, &log).and_then(|()| {
            let mut flight = run::Flight::new(&simulation, &log, None)?;
            let outcome = flight.finish();
            self.verdicts = flight.run.verdicts();
            outcome.and_then(|_| simulation.end())
        });
        let line = |it: &LogRecord| {
            format!("{}s {} {}: {}", it.time.seconds(), it.kind_name, it.path, it.message)
        };
        self.log = log.since(0, usize::MAX).iter().map(line).collect();
        outcome
    }

    fn failures(&self) -> impl Iterator<Item = &Verdict> {
        self.verdicts.iter().filter(|verdict| verdict.outcome.is_failure())
    }

    fn has_passed(&self) -> bool {
        self.error.is_none() && self.failures().next().is_none()
    }
}

/// In a folder, a scenario is any TOML file with inputs, outside hidden and build folders.
fn find(path: &Path) -> Result<Vec<PathBuf>, Error> {
    let is_searched = |entry: &walkdir::DirEntry| {
        let is_built = entry.path().join("CACHEDIR.TAG").exists();
        entry.depth() == 0 || !is_built && !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let mut files = Vec::new();
    for entry in WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(is_searched) {
        let entry = entry.map_err(|error| Error::in_file(path, io::Error::from(error)))?;
        let file = entry.path();
        if file.is_file() && (entry.depth() == 0 || is_scenario(file)) {
            files.push(file.strip_prefix(".").unwrap_or(file).to_owned());
        }
    }
    if files.is_empty() {
        Err(Error::in_file(path, "there is no scenario here"))
    } else {
        Ok(files)
    }
}

/// A file that cannot be read counts, so that a broken scenario fails rather than goes missing.
fn is_scenario(file: &Path) -> bool {
    let is_foreign = || {
        let table: toml::Table = std::fs::read_to_string(file).ok()?.parse().ok()?;
        let has_packages = table.get("package").is_some_and(toml::Value::is_array);
        Some(
            !has_packages
                && !["inputs", "until", "expect"].iter().any(|key| table.contains_key(*key)),
        )
    };
    file.extension().is_some_and(|it| it.eq_ignore_ascii_case("toml")) && is_foreign() != Some(true)
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let files = args.paths.iter().map(|path| find(path)).collect::<Result<Vec<_>, _>>()?.concat();
    if let Some(junit) = &args.junit {
        let read = files.iter().flat_map(|file| Scenario::read(file)).flat_map(|it| it.files());
        outputs::Claims::over(read.chain(files.clone())).claim(junit)?;
    }
    let mut trials = Vec::new();
    for file in files {
        let trial = Trial::of(file);
        let name = terminal::shown(&trial.file);
        let mut text = format!("{} {name}", if trial.has_passed() { "ok    " } else { "FAILED" });
        let problems = trial.error.iter().map(describe).chain(trial.failures().map(run::complaint));
        problems
            .for_each(|problem| text.extend(problem.lines().flat_map(|line| ["\n       ", line])));
        writeln!(terminal::stdout(), "{text}")?;
        trials.push(trial);
    }
    if let Some(file) = &args.junit {
        std::fs::write(file, junit::document(&trials)?)
            .map_err(|error| Error::in_file(file, error))?;
    }
    let failed = trials.iter().filter(|trial| !trial.has_passed()).count();
    terminal::say(format_args!("{} passed, {failed} failed", trials.len() - failed));
    match failed {
        0 => Ok(()),
        _ if trials.iter().any(|it| it.error.as_ref().is_some_and(Error::is_bad_input)) => {
            Err(Exit(2).into())
        }
        _ => Err(Exit(1).into()),
    }
}
