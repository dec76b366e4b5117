//! Breakpoint files. All access goes through a cap-std directory, and writing is atomic.

use std::io::{self, Read};
use std::path::Path;
use std::rc::Rc;

use cap_std::ambient_authority;
use cap_std::fs::Dir;
use cap_tempfile::TempFile;

use super::{Breakpoint, Matching};
use crate::ExceptionKind::{CannotRestore, CannotStore, LimitExceeded, NotPermitted};
use crate::{Exception, ExceptionKind, Kernel, Result, SimulatorState, printable};

/// How many breakpoints models may ask for in one time step.
const MAX_REQUESTS: usize = 16;

fn about(path: &Path, kind: ExceptionKind, reason: impl std::fmt::Display) -> Exception {
    kind.with(format!("{}: {reason}", printable(&path.to_string_lossy())))
}

fn split(path: &Path) -> io::Result<(&Path, &Path)> {
    let name =
        path.file_name().ok_or_else(|| io::Error::other("this is not the name of a file"))?;
    Ok((
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new(".")),
        name.as_ref(),
    ))
}

/// A mistyped name must not cost a model or a document.
fn check_replaceable(folder: &Dir, name: &Path) -> io::Result<()> {
    let Ok(metadata) = folder.metadata(name) else { return Ok(()) };
    let mut start = Vec::new();
    if metadata.is_file() {
        folder.open(name)?.take(64).read_to_end(&mut start)?;
        if start.is_empty() || Breakpoint::is_marked(&start) {
            return Ok(());
        }
    }
    Err(io::Error::other("this exists and is not a breakpoint, so it is not replaced"))
}

impl Breakpoint {
    /// Reads a breakpoint file.
    pub fn read(path: &Path) -> Result<Self> {
        Self::decode(path, std::fs::read(path))
    }

    fn decode(path: &Path, bytes: io::Result<Vec<u8>>) -> Result<Self> {
        let bytes = bytes.map_err(|error| about(path, CannotRestore, error))?;
        Self::from_bytes(&bytes)
            .map_err(|exception| about(path, CannotRestore, exception.message()))
    }

    /// Writes a breakpoint file. Whatever happens, the file is the old one or the new one, whole.
    /// It replaces only a breakpoint or an empty file.
    pub fn write(&self, path: &Path) -> Result {
        self.write_with(path, |folder| Dir::open_ambient_dir(folder, ambient_authority()))
    }

    /// Throws if [`write`](Self::write) would refuse to replace this file, or has no folder for it.
    pub fn check_destination(path: &Path) -> Result {
        let check = |(folder, name)| {
            check_replaceable(&Dir::open_ambient_dir(folder, ambient_authority())?, name)
        };
        split(path).and_then(check).map_err(|error| about(path, CannotStore, error))
    }

    /// Like [`write`](Self::write), at a path that cannot leave `folder`.
    #[doc(hidden)]
    pub fn write_in(&self, folder: &Dir, path: &Path) -> Result {
        self.write_with(path, |inner| folder.open_dir(inner))
    }

    fn write_with(&self, path: &Path, open: impl FnOnce(&Path) -> io::Result<Dir>) -> Result {
        let write = || {
            let (folder, name) = split(path)?;
            let folder = open(folder)?;
            check_replaceable(&folder, name)?;
            let mut file = TempFile::new(&folder)?;
            self.write_to(&mut file)?;
            file.as_file().sync_all()?;
            file.replace(name)?;
            // The new name lasts only once the folder is synced. Windows cannot do that.
            if cfg!(unix) { folder.open(".")?.sync_all() } else { Ok(()) }
        };
        write().map_err(|error| about(path, CannotStore, error))
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

impl Kernel {
    /// Stores a breakpoint in a file (ISimulator's Store).
    pub fn store(&self, path: &Path) -> Result {
        self.storing(&file_name(path), |breakpoint| breakpoint.write(path))
    }

    /// Restores a breakpoint from a file (ISimulator's Restore). If it throws, nothing has changed.
    pub fn restore(&self, path: &Path, matching: Matching) -> Result {
        self.restoring(|| {
            self.restore_or_undo(&Breakpoint::read(path)?, &file_name(path), matching)
        })
    }

    /// Lets models store and restore breakpoints in this folder, and nowhere else.
    #[doc(hidden)]
    pub fn set_breakpoint_folder(&self, folder: &Path) -> io::Result<()> {
        self.persistence
            .folder
            .replace(Some(Rc::new(Dir::open_ambient_dir(folder, ambient_authority())?)));
        Ok(())
    }

    fn breakpoint_folder(&self) -> Result<Rc<Dir>> {
        let folder = self.persistence.folder.borrow().clone();
        folder.ok_or_else(|| {
            NotPermitted.with("this run has no folder for the breakpoints of models")
        })
    }

    /// For a model: stores a breakpoint in the [folder](Self::set_breakpoint_folder).
    ///
    /// In Executing, the simulator holds at the end of this time step, stores, and runs on.
    #[doc(hidden)]
    pub fn store_named(&self, name: &str) -> Result {
        let (folder, path) = (self.breakpoint_folder()?, Path::new(name));
        if self.state() != SimulatorState::Executing {
            return self.storing(&file_name(path), |breakpoint| breakpoint.write_in(&folder, path));
        }
        split(path)
            .and_then(|(inner, _)| folder.open_dir(inner))
            .map_err(|error| about(path, CannotStore, error))?;
        // Those already served count too, as storing emits events that could ask again.
        let (now, (time, count)) = (self.simulation_time(), self.control.requests.get());
        let count = if time == now { count } else { 0 };
        if count >= MAX_REQUESTS {
            return Err(LimitExceeded
                .with(format!("at most {MAX_REQUESTS} breakpoints are stored in one time step")));
        }
        self.control.requests.set((now, count + 1));
        self.control.stores.borrow_mut().push(name.into());
        Ok(())
    }

    /// For a model: restores a breakpoint from the [folder](Self::set_breakpoint_folder).
    #[doc(hidden)]
    pub fn restore_named(&self, name: &str) -> Result {
        let (folder, path) = (self.breakpoint_folder()?, Path::new(name));
        self.restoring(|| {
            self.restore_or_undo(
                &Breakpoint::decode(path, folder.read(path))?,
                &file_name(path),
                Matching::Exact,
            )
        })
    }
}
