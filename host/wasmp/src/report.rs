//! Reports: one HTML file that needs no network.
//!
//! The page is fixed, and all that comes from users or models is JSON in it. Its scripts, in the
//! crate's folder `report`, put that on the page as text.

mod campaign;
mod plots;
mod provenance;

use serde_json::{Value as Json, json};

use self::plots::Plots;
use crate::campaign::{Campaign, Results};
use crate::recorder::Recorder;
use crate::script::{Outcome, Verdict};
use crate::smp::LogKind;
use crate::{Error, Log, Run, Scenario, Stop};

/// Makes the report of a run or of a campaign.
pub struct Report {
    title: String,
    provenance: Json,
    plots: Plots,
}

impl Report {
    /// Notes what the scenario's files hold now.
    pub fn new(scenario: &Scenario) -> Self {
        let (title, provenance) = (provenance::title(scenario), provenance::of(scenario));
        Self { title, provenance, plots: Plots::default() }
    }

    /// Plots what this recorder reads, in bounded memory.
    #[must_use]
    pub fn plot<'a>(&mut self, recorder: Recorder<'a>) -> Recorder<'a> {
        self.plots = Plots::new(recorder.columns());
        recorder.to(self.plots.clone())
    }

    /// The page of a run that has ended so.
    pub fn of_run(&self, run: &Run, log: &Log, outcome: &Result<Stop, Error>) -> String {
        let simulation = run.simulation;
        let ending = json!({
            "time": simulation.simulation_time().as_secs_f64(),
            "events": simulation.events_executed(),
            "seed": simulation.seed().to_string(),
            "held": matches!(outcome, Ok(Stop::Held)),
        });
        self.run_page(ending, &run.verdicts(), log, outcome.as_ref().err())
    }

    /// The page of a simulation that failed before it could run.
    pub fn of_failure(&self, log: &Log, error: &Error) -> String {
        self.run_page(Json::Null, &[], log, Some(error))
    }

    /// The page of a campaign's results.
    pub fn of_campaign(&self, campaign: &Campaign, results: &Results) -> String {
        self.page(include_str!("../report/campaign.js"), campaign::summary(campaign, results))
    }

    fn run_page(
        &self,
        end: Json,
        verdicts: &[Verdict],
        log: &Log,
        error: Option<&Error>,
    ) -> String {
        let expectations = verdicts.iter().map(|Verdict { expectation, outcome }| {
            let status = match outcome {
                Outcome::Passed => "passed",
                Outcome::Skipped => "skipped",
                Outcome::Failed { .. } | Outcome::NotReached => "failed",
            };
            let unnamed = crate::script::Expectation { name: None, ..expectation.clone() };
            let (rule, detail) = (unnamed.to_string(), outcome.to_string());
            json!({ "name": expectation.name, "rule": rule, "status": status, "detail": detail })
        });
        let records = log.since(0, usize::MAX).into_iter().map(|it| {
            let is_alarm = matches!(it.kind, LogKind::WARNING | LogKind::ERROR);
            json!([it.time.as_secs_f64(), it.kind_name, it.path, it.message, is_alarm])
        });
        let error = error.map(|error| match error {
            Error::Failed { backtrace, .. } => {
                backtrace.iter().fold(error.to_string(), |text, it| format!("{text}\n  in {it}"))
            }
            _ => error.to_string(),
        });
        let body = json!({
            "end": end,
            "error": error,
            "expectations": expectations.collect::<Json>(),
            "recording": self.plots.to_json(),
            "log": records.collect::<Json>(),
            "forgotten": log.kept().start,
        });
        self.page(include_str!("../report/run.js"), body)
    }

    fn page(&self, script: &str, body: Json) -> String {
        let data = json!({ "title": self.title, "provenance": self.provenance, "body": body });
        format!(
            include_str!("../report/page.html"),
            style = include_str!("../report/page.css"),
            // Without `<`, no text can end the element or open a comment.
            data = data.to_string().replace('<', "\\u003c"),
            plotly = crate::plotly::script(),
            common = include_str!("../report/page.js"),
            script = script,
        )
    }
}
