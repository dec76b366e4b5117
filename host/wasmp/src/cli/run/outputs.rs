//! Refusing, before a run, an output that cannot be made or that would replace something needed.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use wasmp::breakpoint::Breakpoint;
use wasmp::scenario::FileKind;
use wasmp::{Error, Scenario};

/// How HTML and JUnit XML begin, which are the only markup among the outputs.
const OWN_MARKUP: [&str; 3] = ["<!doctype html", "<html", "<testsuite"];

/// Checks the outputs of a run of a scenario, and some more.
pub fn check<const N: usize>(scenario: &Scenario, more: [Option<&Path>; N]) -> Result<(), Error> {
    // A breakpoint is replaced whole, so it may be stored twice, or be the one to start from.
    let mut inputs = scenario.clone();
    let restore = inputs.restore.take();
    let mut claims = Claims::over(inputs.files());
    for file in breakpoints(scenario) {
        claims.take(&file)?;
        Breakpoint::check_destination(&file).map_err(|it| Error::Input(it.message().into()))?;
    }
    claims.0.extend(Claims::over(restore).0);
    let own = [scenario.record.out.as_deref(), scenario.report.as_deref()];
    own.into_iter().chain(more).flatten().try_for_each(|file| claims.claim(file))
}

/// The files in which a run of a scenario stores.
pub fn breakpoints(scenario: &Scenario) -> BTreeSet<PathBuf> {
    let mut rest = scenario.clone();
    (rest.campaign, rest.record.out, rest.report) = Default::default();
    rest.outputs_mut().into_iter().map(|file| file.clone()).collect()
}

/// The real paths of the files that are spoken for.
pub struct Claims(Vec<PathBuf>);

impl Claims {
    pub fn over(inputs: impl IntoIterator<Item = PathBuf>) -> Self {
        Self(inputs.into_iter().filter_map(|file| file.canonicalize().ok()).collect())
    }

    /// Takes a file for results. Documents lead to files that no scenario lists, so it cannot be
    /// any file of the kinds that a run reads.
    pub fn claim(&mut self, file: &Path) -> Result<(), Error> {
        self.take(file)?;
        let has_contents = file.metadata().is_ok_and(|it| it.is_file() && it.len() > 0);
        if has_contents && (is_foreign_markup(file) || FileKind::of(file)? != FileKind::Document) {
            return Err(Error::in_file(
                file,
                "this is no earlier result, and is kept; name another",
            ));
        }
        Ok(())
    }

    fn take(&mut self, file: &Path) -> Result<(), Error> {
        let folder = folder_of(file)
            .canonicalize()
            .map_err(|error| Error::in_file(file, format!("its folder cannot be used: {error}")))?;
        let real = file
            .canonicalize()
            .unwrap_or_else(|_| folder.join(file.file_name().unwrap_or_default()));
        if real.is_dir() {
            return Err(Error::in_file(file, "this is a folder; name a file"));
        }
        // Pipes and devices may be shared. A hard link is the same file by another path.
        let is_linked = |other: &PathBuf| {
            real.is_file()
                && other.is_file()
                && same_file::is_same_file(&real, other).unwrap_or(false)
        };
        if self.0.iter().any(|other| *other == real || is_linked(other)) {
            return Err(Error::in_file(file, "the run uses this file already; name another"));
        }
        self.0.extend((real.is_file() || !real.exists()).then_some(real));
        Ok(())
    }
}

/// The folder that a file is in, or will be.
pub fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn is_foreign_markup(file: &Path) -> bool {
    let mut start = Vec::new();
    File::open(file).and_then(|file| file.take(256).read_to_end(&mut start)).ok();
    let start = encoding_rs::UTF_8.decode(&start).0.to_lowercase();
    start.trim_start().starts_with('<') && !OWN_MARKUP.iter().any(|own| start.contains(own))
}
