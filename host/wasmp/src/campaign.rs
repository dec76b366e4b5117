//! Many runs of one scenario, each with values and a seed of its own.
//!
//! ```
//! use wasmp::Scenario;
//! use wasmp::campaign::Campaign;
//!
//! # std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/smallsat"))?;
//! let mut scenario = Scenario::read("scenario.toml".as_ref())?;
//! scenario.until = Some("10min".parse()?);
//! scenario.campaign.vary = vec![("/Satellite/Array.efficiency".into(), "grid(0.2, 0.3)".parse()?)];
//!
//! let campaign = Campaign::new(&scenario)?;
//! let (mut results, jobs) = (campaign.results(), std::thread::available_parallelism()?);
//! campaign.execute(0..2, jobs, &false.into(), |row| results.add(row))?;
//! assert_eq!(results.cell(1, "/Satellite/Array.efficiency"), Some("0.3"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod dispersion;
mod draws;
mod identity;
mod law;
mod layout;
mod pool;
mod results;

use std::path::PathBuf;

pub use dispersion::Dispersion;
pub(crate) use layout::{Heading, Role};
pub use results::{Results, Row, Status};

use self::draws::Draws;
use self::identity::Files;
use self::law::Law;
use self::layout::Layout;
use crate::script::Verdict;
use crate::simulation::type_and_unit;
use crate::{Error, Run, Scenario, Simulation, Value};

/// What a campaign varies and keeps: the `[campaign]` of a scenario.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Plan {
    /// How many runs there are. Otherwise there is one for each point of the grids.
    pub runs: Option<u64>,
    /// Fields, failures and properties, and how each is spread.
    pub vary: Vec<(String, Dispersion)>,
    /// What to read at the end of each run, named as for a recording.
    pub print: Vec<String>,
    /// The file for the results, in CSV.
    pub out: Option<PathBuf>,
    /// The file for a report of the campaign, in HTML.
    pub report: Option<PathBuf>,
}

/// The runs of a scenario's [`Plan`], which count from zero.
///
/// A run follows from the scenario and its own number alone, so it gives the same [`Row`] on any
/// thread or machine, and in any order.
pub struct Campaign {
    /// The scenario, with nothing left that writes a file.
    base: Scenario,
    runs: u64,
    laws: Vec<Law>,
    layout: Layout,
    files: Files,
    fingerprint: String,
}

impl Campaign {
    /// Compiles the packages and checks every path and value, on a simulation that does not run.
    pub fn new(scenario: &Scenario) -> Result<Self, Error> {
        if let Some((_, file)) = scenario.journal_start() {
            return Err(Error::in_file(
                file,
                "the journal starts from this, which would undo what is varied; give it with --restore",
            ));
        }
        let expectations = scenario.expectations.clone();
        let base = Scenario { expectations, ..scenario.clone().without_results() };
        let plan = &base.campaign;

        let _silence = pool::silence();
        let mut probe = Simulation::load(&base)?;
        // The models may fail with the scenario's own values, and yet work with the dispersed ones.
        match probe.connect().and_then(|()| Run::new(&probe).map(drop)) {
            Err(error) if error.is_bad_input() => return Err(error),
            _ => {}
        }
        let (mut laws, mut varied) = (Vec::new(), Vec::new());
        for (index, (path, dispersion)) in plan.vary.iter().enumerate() {
            let what = format!("cannot vary {path}");
            let wrong = |problem| {
                Error::Input(wasmp_kernel::printable(&format!("{what}: {problem}")).into())
            };
            if plan.vary[..index].iter().any(|(earlier, _)| earlier == path) {
                return Err(wrong("it is varied twice".into()));
            }
            let (ty, unit) =
                type_and_unit(&probe, path).map_err(|it| Error::refused(&probe, &what, it))?;
            laws.push(Law::new(dispersion, &ty).map_err(wrong)?);
            varied.push(Heading::of_value(
                path,
                &unit,
                ty.primitive(),
                ty.literals(),
                Role::Varied,
            ));
        }
        let runs = match (plan.runs, points(&laws)) {
            (Some(0), _) => Err("a campaign has at least one run"),
            (Some(runs), _) => Ok(runs),
            (None, Some(u64::MAX)) => Err("the grids have too many points"),
            (None, points) => points.ok_or("say how many runs there are, with --runs N"),
        };
        let runs = runs.map_err(|problem| Error::Input(problem.into()))?;
        let (layout, files) = (Layout::new(&probe, varied)?, Files::of(&base)?);
        Ok(Self { fingerprint: files.fingerprint(&base), base, runs, laws, layout, files })
    }

    /// How many runs it has.
    pub fn runs(&self) -> u64 {
        self.runs
    }

    /// How many combinations its grids have, if it has any.
    pub fn grid_points(&self) -> Option<u64> {
        points(&self.laws)
    }

    /// Results with no row yet.
    pub fn results(&self) -> Results {
        let header = self.layout.headings.iter().map(|heading| heading.name.clone()).collect();
        Results::new(header, self.fingerprint.clone(), self.runs)
    }

    /// The scenario of one run. It writes no file.
    pub fn scenario(&self, run: u64) -> Scenario {
        let mut scenario = self.base.clone();
        scenario.set_seed(self.seed(run));
        for ((path, _), value) in self.base.campaign.vary.iter().zip(self.values(run)) {
            scenario.set(path, value);
        }
        scenario
    }

    /// Reads the row of a run that has ended so, and lets its models exit. There is no simulation
    /// if it could not be built.
    #[doc(hidden)]
    pub fn conclude(
        &self,
        run: u64,
        simulation: Option<&Simulation>,
        verdicts: &[Verdict],
        error: Option<Error>,
    ) -> Row {
        let mut row = self.layout.row(run, self.seed(run), self.values(run), simulation, verdicts);

        if let Some(error) = error.or_else(|| simulation?.end().err()) {
            row.fail(&identity::placeless(&error, &self.base));
        }
        row
    }

    pub(crate) fn base(&self) -> &Scenario {
        &self.base
    }

    pub(crate) fn headings(&self) -> &[Heading] {
        &self.layout.headings
    }

    fn seed(&self, run: u64) -> u64 {
        Draws::new(self.base.settings.seed, run, "seed").seed()
    }

    /// The last grid moves fastest, and they all start again after their last point.
    fn values(&self, run: u64) -> Vec<Value> {
        let mut point = run;
        let laws = self.laws.iter().zip(&self.base.campaign.vary).rev();
        let mut values: Vec<_> = laws
            .map(|(law, (path, _))| {
                let value = law.draw(Draws::new(self.base.settings.seed, run, path), point);
                point /= law.points().unwrap_or(1);
                value
            })
            .collect();
        values.reverse();
        values
    }
}

fn points(laws: &[Law]) -> Option<u64> {
    laws.iter().filter_map(Law::points).reduce(u64::saturating_mul)
}
