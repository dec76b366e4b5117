//! The control API: requests to a live simulation, and their answers, as JSON.
//!
//! Requests are served between two time steps, on the simulation's own thread. So an answer shows
//! one consistent state, and looking changes nothing.

mod describe;
mod driver;
mod journal;
mod marks;
mod refusal;
mod request;
mod tables;
mod values;

use std::path::Path;
use std::sync::mpsc::{Receiver, RecvTimeoutError};

use serde_json::{Value as Json, json};
use tokio::sync::oneshot;

use self::driver::Driver;
use self::journal::Journal;
use self::marks::Marks;
pub(crate) use self::refusal::Refusal;
pub(crate) use self::request::Request;
use self::tables::Tables;
use crate::script::Act;
use crate::{Error, Log, Run, Simulation, Stop};

pub(crate) type Answer = Result<Json, Refusal>;

/// What a session is sent.
pub(crate) enum Mail {
    Request(Request, oneshot::Sender<Answer>),
    End,
}

/// How many requests are served before the simulation has another turn.
const BURST: usize = 16;

/// A run in the hands of its operators.
pub(crate) struct Session<'r, 'a> {
    run: &'r mut Run<'a>,
    simulation: &'a Simulation,
    log: Log,
    driver: Driver,
    journal: Journal,
    marks: Marks,
    tables: Tables,
}

impl<'r, 'a> Session<'r, 'a> {
    /// Breakpoint files lie in `folder`. If the scenario has a journal, this goes on from its end.
    pub fn new(
        run: &'r mut Run<'a>,
        log: Log,
        folder: &Path,
        journal: Option<&Path>,
    ) -> Result<Self, Error> {
        let (simulation, speed) = (run.simulation, run.pacer.speed);
        run.set_speed(None);
        run.replay().and_then(|_| run.hold())?;
        run.set_speed(speed);
        Ok(Self {
            journal: Journal::new(simulation, folder, journal)?,
            marks: Marks::new(folder)?,
            tables: Tables::default(),
            driver: Driver::default(),
            run,
            simulation,
            log,
        })
    }

    /// Runs and answers until it is told to end.
    pub fn serve(mut self, inbox: &Receiver<Mail>) -> Result<Stop, Error> {
        'serving: loop {
            let mut patience = self.work();
            // A device logs why it refuses a telecommand, and the journal has that it threw.
            self.run.bridges.telecommands().into_iter().for_each(|act| drop(self.perform(act)));
            self.journal.save_now_and_then(self.simulation);
            for served in 1..=BURST {
                match inbox.recv_timeout(std::mem::take(&mut patience)) {
                    Ok(Mail::Request(request, reply)) => self.handle(request, reply),
                    Ok(Mail::End) | Err(RecvTimeoutError::Disconnected) => break 'serving,
                    Err(RecvTimeoutError::Timeout) => break,
                }
                if served == BURST {
                    self.simulation.interrupter().nudge();
                }
            }
        }
        self.hold();
        let saved = self.journal.save();
        self.run.conclude(saved.map(|()| Stop::Held))
    }

    fn handle(&mut self, request: Request, reply: oneshot::Sender<Answer>) {
        let waits = matches!(request, Request::Wait {} | Request::Step { .. });
        match self.answer(request) {
            Ok(_) if waits && self.driver.is_running() => self.driver.notify(reply),
            // Whoever asked may have gone.
            answer => drop(reply.send(answer)),
        }
    }

    fn answer(&mut self, request: Request) -> Answer {
        let simulation = self.simulation;
        match request {
            Request::Status {} | Request::Wait {} => {}
            Request::Run { until, r#for } => self.start(until, r#for)?,
            Request::Step { by } => self.step(by)?,
            Request::Hold {} => self.hold(),
            Request::Speed { factor: Some(factor) } if factor <= 0.0 => {
                return Err(Refusal::invalid("a speed is above zero, or null to run freely"));
            }
            Request::Speed { factor } => self.run.set_speed(factor),
            Request::HoldOn { when, before } => self.driver.hold_on(simulation, when, before)?,
            Request::Store { name, file } => return self.store(name, file),
            Request::Restore { name, file } => self.restore(name, file)?,
            Request::Forget { name } => self.marks.forget(&name)?,

            Request::Tree {} => return describe::tree(simulation),
            Request::Describe { path } => return describe::object(simulation, &path),
            Request::Links { path, limit } => {
                return describe::links(simulation, path.as_deref(), limit);
            }
            Request::Queue { limit } => return Ok(describe::queue(simulation, limit)),
            Request::Failures {} => return describe::failures(simulation),
            Request::Log { since, limit } => return Ok(describe::log(&self.log, since, limit)),
            Request::Expectations {} => return Ok(describe::verdicts(&self.run.verdicts())),
            Request::Journal {} => return Ok(self.journal.describe()),
            Request::Forced {} => return values::forced(simulation),
            Request::Read { paths } => return Ok(values::read(self.run, &paths)),
            Request::Update { paths } => {
                let mut update = values::read(self.run, &paths);
                update["status"] = self.status();
                return Ok(update);
            }

            Request::Set { path, value } => {
                let value = values::for_path(simulation, &path, value)?;
                return self.change(Act::Set(path, value));
            }
            Request::Force { path, value } => {
                let value = match value {
                    Json::Null => simulation.value(&path)?,
                    value => values::for_path(simulation, &path, value)?,
                };
                return self.change(Act::Force(path, value));
            }
            Request::Unforce { path } => return self.change(Act::Unforce(path)),
            Request::Fail { path } => return self.change(Act::Fail(path)),
            Request::Unfail { path } => return self.change(Act::Unfail(path)),
            Request::Call { path, arguments } => {
                let arguments = values::for_call(simulation, &path, arguments)?;
                let call = self.perform(Act::Call(path, arguments))?;
                return Ok(values::results(call.as_ref()));
            }

            Request::Record(wanted) => return self.tables.start(self.run, wanted),
            Request::Rows { id, since } => return self.tables.rows(id, since),
            Request::Discard { id } => return self.tables.discard(self.run, id),
        }
        Ok(self.status())
    }

    fn change(&mut self, act: Act) -> Answer {
        self.perform(act).map(|_| json!({}))
    }

    /// Changes the simulation where the run is, and journals that. It gives the call of an operation.
    fn perform(&mut self, act: Act) -> Result<Option<crate::smp::Request>, Refusal> {
        act.check(self.simulation)?;
        self.run.catch_up()?;
        let position = (self.run.reached, self.simulation.events_executed());
        let outcome = act.change(self.simulation);
        self.journal.add(position, act, outcome.is_err());
        Ok(outcome.map_err(|it| self.run.failed(it))?)
    }

    fn status(&self) -> Json {
        let mut status = describe::status(self.run);
        let more = [
            ("running", self.driver.is_running().into()),
            ("stopped", self.driver.describe_stop()),
            ("hold_on", self.driver.describe_holds()),
            ("breakpoints", self.marks.describe()),
            ("restores", self.marks.restores.into()),
            ("logged", self.log.kept().end.into()),
        ];
        more.into_iter().for_each(|(key, value)| status[key] = value);
        status
    }
}
