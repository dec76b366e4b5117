//! What an integrator chooses, for the whole simulation and for each package.

/// Choices for a whole simulation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The source of all randomness in models.
    pub seed: u64,
    /// Where immediate events go in the queue.
    pub immediate_events: ImmediateEvents,
    /// Whether packages get events in batches and keep their own links. Results are the same.
    pub fast_path: bool,
    /// How many events may run at one simulation time before that counts as an endless loop.
    /// One write may reach as many inputs, where each 64 values of an input count as one more.
    pub events_per_instant: u64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            seed: 0,
            immediate_events: ImmediateEvents::default(),
            fast_path: true,
            events_per_instant: 10_000_000,
        }
    }
}

/// The one point on which editions of SMP give different results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ImmediateEvents {
    /// Before every timed event, as in the 2025 revision.
    #[default]
    First,
    /// Like an event with no delay, as in the 2018 draft.
    InPostingOrder,
}

/// How the kernel treats one package.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Policy {
    /// What happens when the package traps.
    pub on_fault: OnFault,
    /// How many calls may be under way when the package is entered.
    pub call_depth: u32,
    /// How many events may wait for the package's entry points.
    pub pending_events: u32,
}

impl Default for Policy {
    fn default() -> Self {
        Self { on_fault: OnFault::default(), call_depth: 32, pending_events: 1_000_000 }
    }
}

/// What happens when a package traps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum OnFault {
    /// The simulator holds, and cannot run again until a breakpoint is restored.
    #[default]
    Hold,
    /// The run goes on without the package. An exception that would hold the run counts as a fault too.
    Isolate,
}
