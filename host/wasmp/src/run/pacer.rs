//! Keeping simulation time in step with real time.

use std::collections::BTreeMap;
use std::time::Instant;

use crate::Duration;

pub(crate) type Wall = std::time::Duration;

/// The longest wait, which is how soon a paced run notices an interrupt or a Zulu event.
const NAP: Wall = Wall::from_millis(20);
/// A time step that begins later than this has overrun.
const OVERRUN: Wall = Wall::from_millis(10);
/// A run that is further behind than this at a hold or a change of speed does not make it up.
const FORGIVEN: Wall = Wall::from_millis(100);

/// Real time, as a paced run sees it.
pub trait Clock {
    /// The time since some fixed moment. It never goes back.
    fn now(&self) -> std::time::Duration;
    /// Waits for at least this long.
    fn sleep(&self, span: std::time::Duration);
}

impl Clock for Instant {
    fn now(&self) -> Wall {
        self.elapsed()
    }

    fn sleep(&self, span: Wall) {
        std::thread::sleep(span);
    }
}

/// How late time steps have begun.
#[derive(Clone, Debug, Default)]
pub struct Lateness {
    /// Steps by their lateness, which is rounded up to seven bits so that there are few keys.
    steps: BTreeMap<Wall, u64>,
    overruns: u64,
}

impl Lateness {
    /// How many time steps were paced.
    pub fn steps(&self) -> u64 {
        self.steps.values().sum()
    }

    /// How many of them began more than 10 ms late.
    pub fn overruns(&self) -> u64 {
        self.overruns
    }

    /// The lateness that this share of the steps kept within, to 2%: 0.5 for the median, 1 for the most.
    pub fn quantile(&self, share: f64) -> Wall {
        let mut left = (self.steps() as f64 * share).ceil() as u64;
        let found = self.steps.iter().find(|&(_, &count)| {
            left = left.saturating_sub(count);
            left == 0
        });
        found.map_or(Wall::ZERO, |(&lateness, _)| lateness)
    }

    fn count(&mut self, lateness: Wall) {
        let micros = lateness.as_micros() as u64;
        let grain = 1 << micros.checked_ilog2().unwrap_or(0).saturating_sub(6);
        *self.steps.entry(Wall::from_micros(micros.next_multiple_of(grain))).or_default() += 1;
        self.overruns += u64::from(lateness > OVERRUN);
    }
}

/// Every step is due at a time that follows from one anchor, so errors of sleeping do not add up.
pub(crate) struct Pacer<'a> {
    pub clock: Box<dyn Clock + 'a>,
    pub speed: Option<f64>,
    pub lateness: Lateness,
    /// A real time, and the simulation time that was due then. There is none during a hold.
    anchor: Option<(Wall, Duration)>,
    /// The nanoseconds of simulation time that were due but not done when the anchor was dropped.
    backlog: i64,
    warned: Option<Wall>,
}

impl Default for Pacer<'_> {
    fn default() -> Self {
        let (clock, lateness) = (Box::new(Instant::now()), Lateness::default());
        Self { clock, speed: None, lateness, anchor: None, backlog: 0, warned: None }
    }
}

fn wall(nanos: i64, speed: f64) -> Wall {
    Wall::from_nanos((nanos as f64 / speed).ceil() as u64)
}

impl Pacer<'_> {
    /// The simulation time that is due at `now`, and the speed.
    fn due(&self, now: Wall) -> Option<(i64, f64)> {
        let ((since, from), speed) = self.anchor.zip(self.speed)?;
        let passed = now.saturating_sub(since).as_nanos() as f64 * speed;
        Some((from.as_nanos().saturating_add(passed as i64), speed))
    }

    fn drop_anchor(&mut self, now: Wall, reached: Duration) {
        if let Some((due, speed)) = self.due(now) {
            let backlog = due.saturating_sub(reached.as_nanos()).max(0);
            self.backlog = if wall(backlog, speed) <= FORGIVEN { backlog } else { 0 };
        }
        self.anchor = None;
    }

    fn set_anchor(&mut self, now: Wall, reached: Duration) {
        let due = reached.as_nanos().saturating_add(std::mem::take(&mut self.backlog));
        self.anchor = Some((now, Duration::from_nanos(due)));
    }

    /// Real time does not count from here to the next [`wait`](Self::wait).
    pub fn pause(&mut self, reached: Duration) {
        self.drop_anchor(self.clock.now(), reached);
    }

    pub fn set_speed(&mut self, speed: Option<f64>, reached: Duration) {
        let (now, was_running) = (self.clock.now(), self.anchor.is_some());
        self.drop_anchor(now, reached);
        self.speed = speed;
        match speed {
            Some(_) if was_running => self.set_anchor(now, reached),
            Some(_) => {}
            None => self.backlog = 0,
        }
    }

    /// If `next` is not due yet: the simulation time that is, and how long to wait.
    pub fn wait(&mut self, reached: Duration, next: Duration) -> Option<(Duration, Wall)> {
        let now = self.clock.now();
        if self.anchor.is_none() {
            self.set_anchor(now, reached);
        }
        let (due, speed) =
            self.due(now).filter(|&(due, _)| due < next.as_nanos() && reached < next)?;
        Some((Duration::from_nanos(due).max(reached), wall(next.as_nanos() - due, speed).min(NAP)))
    }

    /// Notes that the step at `time` begins. It gives a warning of overruns at most once a second.
    pub fn begin(&mut self, time: Duration) -> Option<String> {
        let now = self.clock.now();
        let (due, speed) = self.due(now)?;
        let lateness = wall(due - time.as_nanos(), speed);
        self.lateness.count(lateness);
        let is_news = self.warned.is_none_or(|warned| now - warned >= Wall::from_secs(1));
        (lateness > OVERRUN && is_news).then(|| {
            self.warned = Some(now);
            let (millis, count) = (lateness.as_millis(), self.lateness.overruns);
            format!("overrun {count}: the step at {time} begins {millis} ms late")
        })
    }
}
