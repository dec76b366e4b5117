//! What a package may do, and how much of it.

use std::path::PathBuf;
use std::time::Duration;

/// What one package is allowed. By default it gets nothing from the operating system.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Grants {
    /// How far it may reach in the simulation.
    pub trust: Trust,
    /// The folders that it sees through WASI.
    pub folders: Vec<Folder>,
    /// How much it may use.
    pub limits: Limits,
}

/// How far a package may reach in the simulation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Trust {
    /// As far as SMP lets any model.
    #[default]
    Full,
    /// Only to its own models, and along their links.
    Restricted,
}

/// A folder that a package may open, and cannot leave.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Folder {
    /// Where it is.
    pub path: PathBuf,
    /// The path by which the package knows it.
    pub mount: String,
    /// Whether the package may change it.
    pub writable: bool,
}

impl Folder {
    /// A folder that the package may only read.
    pub fn new(path: impl Into<PathBuf>, mount: impl Into<String>) -> Self {
        Self { path: path.into(), mount: mount.into(), writable: false }
    }
}

/// How much one package may use. The kernel's `Policy` has its call depth and pending events.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes of memory. Growing past this is a fault.
    pub memory: usize,
    /// Real time without returning. Running past this is a fault.
    pub time: Duration,
    /// Types, members, components, links, subscriptions and names that it adds to the simulator.
    /// Every 256 bytes of their text count as one more.
    pub objects: usize,
    /// Bytes of log text in each simulated hour. The rest is dropped.
    pub log: usize,
    /// Bytes in a breakpoint, and in any one value that it passes to the simulator.
    pub state: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            memory: 1 << 30,
            time: Duration::from_secs(10),
            objects: 1_000_000,
            log: 16 << 20,
            state: 256 << 20,
        }
    }
}
