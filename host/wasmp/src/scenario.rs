//! Everything that one run needs.

mod bundles;
mod file;
mod format;
mod quantities;
mod sheets;
mod values;

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use wasmp_bundle::{Bundle, Format};
pub use wasmp_kernel::{ImmediateEvents, OnFault, Policy, Settings};
pub use wasmp_sandbox::{Folder, Grants, Limits, Trust};
pub use wasmp_seds::Dialect;

pub(crate) use self::file::explain;
pub(crate) use self::format::FileFormat;
pub use self::sheets::DataSheets;
pub(crate) use self::values::to_toml;
use crate::breakpoint::{Breakpoint, Matching};
pub use crate::bridge::Bridge;
use crate::campaign::Plan;
use crate::documents::Input;
use crate::run::Entry;
use crate::script::{Act, Action, Expectation, Series};
use crate::{Duration, Error, Value};

/// What to simulate, and what to keep of it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Scenario {
    /// The model packages.
    pub packages: Vec<PackageEntry>,
    /// The SMP documents, in any order.
    pub documents: Vec<Input>,
    /// The data sheets.
    pub sheets: DataSheets,
    /// The devices whose packets may be carried over UDP.
    pub bridges: Vec<Bridge>,
    /// More folders in which to look for the files that documents name.
    pub search: Vec<PathBuf>,
    /// Template arguments, by name.
    pub arguments: Vec<(String, String)>,
    /// Whether a model with a catalogue entry and no package runs as a passive one.
    pub stand_ins: bool,
    /// Fields and properties to set after the documents, and again after a restore.
    pub values: Vec<(String, Value)>,
    /// The seed, and other choices for the kernel.
    pub settings: Settings,
    /// A breakpoint to start from.
    pub restore: Option<PathBuf>,
    /// How closely the models must match that breakpoint.
    pub matching: Matching,
    /// The folder in which models may store and restore breakpoints, if any.
    pub model_breakpoints: Option<PathBuf>,
    /// When to stop. Otherwise the run ends when no event is left.
    pub until: Option<Duration>,
    /// What to record.
    pub record: Recording,
    /// What breakpoints to store.
    pub store: Storing,
    /// Values to set over time.
    pub series: Vec<Series>,
    /// What to do during the run.
    pub actions: Vec<Action>,
    /// What should hold.
    pub expectations: Vec<Expectation>,
    /// The file for a report of the run, in HTML.
    pub report: Option<PathBuf>,
    /// What a campaign of it varies and keeps.
    pub campaign: Plan,
    /// Whether the seed was chosen, and so counts for more than a breakpoint's.
    pub(crate) has_seed: bool,
    /// What an operator did.
    pub(crate) journal: Vec<Entry>,
    /// The inputs as they were named, which make this simulation again.
    pub(crate) sources: Vec<PathBuf>,
    /// The scenario files that were read for it.
    pub(crate) includes: Vec<PathBuf>,
    /// The bundles that its files lie in, which stay unpacked while any clone lives.
    pub(crate) bundles: Vec<Arc<Bundle>>,
}

/// A package, and how it is treated.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PackageEntry {
    /// The component.
    pub file: PathBuf,
    /// The SHA-256 that the file must have, in hexadecimal.
    pub sha256: Option<String>,
    /// What it may do.
    pub grants: Grants,
    /// How the kernel treats it.
    pub policy: Policy,
}

impl PackageEntry {
    /// A package with no grants, and the usual limits.
    pub fn new(file: impl Into<PathBuf>) -> Self {
        Self { file: file.into(), ..Self::default() }
    }
}

/// What to record.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Recording {
    /// Fields and properties, with wildcards. A model stands for all its visible fields.
    pub paths: Vec<String>,
    /// The time between rows. Otherwise there is one for each time at which events ran.
    pub every: Option<Duration>,
    /// Whether to leave out a row that is the same as the one before it.
    pub on_change: bool,
    /// The file: Parquet if its name ends in `.parquet`, and otherwise CSV.
    pub out: Option<PathBuf>,
}

/// What breakpoints to store.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Storing {
    /// The file for a breakpoint at the end.
    pub file: Option<PathBuf>,
    /// The time between breakpoints on the way. Each replaces the last, unless the name of the
    /// file has `{time}` in it.
    pub every: Option<Duration>,
}

/// What a file holds, by its first bytes or else its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// A WebAssembly component.
    Package,
    /// An SMP bundle.
    Bundle,
    /// A breakpoint.
    Breakpoint,
    /// A scenario.
    Scenario,
    /// A data sheet, or a folder of them.
    Sheet,
    /// Anything else is taken for an SMP document.
    Document,
}

impl FileKind {
    /// Looks at a file.
    pub fn of(file: &Path) -> Result<Self, Error> {
        if file.is_dir() {
            return Ok(Self::Sheet);
        }
        let mut start = Vec::new();
        std::fs::File::open(file)
            .and_then(|file| file.take(Format::MARK_BYTES).read_to_end(&mut start))
            .map_err(|error| Error::in_file(file, error))?;
        let has = |suffix| {
            file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(suffix))
        };
        Ok(match () {
            () if Breakpoint::is_marked(&start) => Self::Breakpoint,
            () if start.starts_with(b"\0asm") || has("wasm") => Self::Package,
            () if Format::marked(&start).or(Format::named(file)).is_some() => Self::Bundle,
            () if has("toml") => Self::Scenario,
            () if sheets::is_data_sheet(file) => Self::Sheet,
            () => Self::Document,
        })
    }
}

impl Scenario {
    /// A scenario of packages, bundles, documents and at most one scenario file, in any order.
    /// `FILE@/Parent` gives a document its parent path.
    pub fn of(inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self, Error> {
        Self::gather(inputs)?.open_bundles()
    }

    /// Like [`of`](Self::of), but leaves bundles among the packages, so that folders to search and
    /// arguments can be added before [`open_bundles`](Self::open_bundles).
    pub fn gather(inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self, Error> {
        let sources: Vec<_> = inputs.into_iter().map(|input| input.as_ref().to_owned()).collect();
        let (mut scenario, mut others) = (None, Vec::new());
        for input in sources.iter().map(Input::parse) {
            match FileKind::of(&input.file)? {
                FileKind::Scenario if scenario.is_some() => {
                    return Err(Error::in_file(&input.file, "a run has only one scenario"));
                }
                FileKind::Scenario => scenario = Some(Self::read_unopened(&input.file)?),
                _ => others.push(input),
            }
        }
        let mut scenario = scenario.unwrap_or_default();
        others.into_iter().try_for_each(|input| scenario.add(input))?;
        Ok(Self { sources, ..scenario })
    }

    /// Sets a field, a failure or a property at the start, in place of any value that it had here.
    pub fn set(&mut self, path: impl Into<String>, value: impl Into<Value>) {
        let (path, value) = (path.into(), value.into());
        // A structure may give only some of its parts.
        self.values.retain(|(earlier, _)| *earlier != path || !matches!(value, Value::Simple(_)));
        self.values.push((path, value));
    }

    /// Chooses the seed. If the run starts from a breakpoint with another, it branches from there.
    pub fn set_seed(&mut self, seed: u64) {
        (self.settings.seed, self.has_seed) = (seed, true);
    }

    /// Every file that it names and reads. Documents may name more.
    pub fn files(&self) -> Vec<PathBuf> {
        let packages = self.packages.iter().map(|package| &package.file);
        let documents = self.documents.iter().map(|document| &document.file);
        let series = self.series.iter().map(|series| &series.file);
        self.includes
            .iter()
            .chain(packages)
            .chain(documents)
            .chain(&self.sheets.files)
            .chain(series)
            .chain(&self.restore)
            .chain(self.journal.iter().flat_map(|entry| &entry.restore))
            .cloned()
            .chain(self.bundles().map(|bundle| bundle.file().into()))
            .collect()
    }

    /// Every file that a run or a campaign of it writes.
    #[doc(hidden)]
    pub fn outputs_mut(&mut self) -> Vec<&mut PathBuf> {
        let acts = self.actions.iter_mut().flat_map(|action| &mut action.acts);
        let stored =
            acts.filter_map(|act| if let Act::Store(file) = act { Some(file) } else { None });
        [&mut self.store.file, &mut self.record.out, &mut self.report]
            .into_iter()
            .chain([&mut self.campaign.out, &mut self.campaign.report])
            .flatten()
            .chain(stored)
            .collect()
    }

    /// Adds a package, a bundle, a document or sheets. A package that is there keeps its grants.
    pub fn add(&mut self, input: Input) -> Result<(), Error> {
        match FileKind::of(&input.file)? {
            FileKind::Document => self.documents.push(input),
            FileKind::Sheet => self.sheets.add(input)?,
            FileKind::Package | FileKind::Bundle if !input.parent.is_empty() => {
                return Err(Error::in_file(&input.file, "only a document has a parent path"));
            }
            FileKind::Package | FileKind::Bundle => {
                let real = input.file.canonicalize().ok();
                if !self.packages.iter().any(|known| known.file.canonicalize().ok() == real) {
                    self.packages.push(PackageEntry::new(input.file));
                }
            }
            FileKind::Breakpoint => {
                return Err(Error::in_file(
                    &input.file,
                    "this is a breakpoint; start from it with --restore",
                ));
            }
            FileKind::Scenario => {
                return Err(Error::in_file(&input.file, "a scenario builds on only one other"));
            }
        }
        Ok(())
    }
}
