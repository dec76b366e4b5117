//! What the simulator keeps about one package.

use std::cell::{Cell, RefCell};

use wasmp_kernel::{Component, Kernel, LogKind, Member, Object, PackageId};

use super::grants::Grants;
use super::meter::{Meter, clip};

/// What is known of a package before any of it runs.
#[derive(Clone, Default)]
pub(crate) struct Code {
    /// Names it until it has said what it is called.
    pub label: String,
    pub sha256: String,
    pub has_fast_path: bool,
    pub imports_wasi: bool,
}

/// A package in one simulation: what it is allowed, and what it has been given and has used.
pub(crate) struct Tenant {
    pub code: Code,
    pub grants: Grants,
    pub id: Cell<PackageId>,
    pub name: RefCell<String>,
    pub cursor_address: Cell<Option<u32>>,
    pub mode: Cell<Mode>,
    /// By handle, whether the package has been given it.
    given: RefCell<Vec<bool>>,
    pub panic: RefCell<Option<String>>,
    pub meter: RefCell<Meter>,
}

/// What the innermost call into the package allows it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Any import but those of `batches`.
    Plain,
    /// No import: it only moves values.
    Values,
    /// In `run`, with this many events handed out. More than one must be cut before most imports.
    Batch(u32),
    /// In `run`, having been told that there is no more.
    Drained,
}

/// What a call runs, to name if it traps.
#[derive(Clone, Copy)]
pub(crate) enum Site<'a> {
    Package,
    Object(Object),
    List(&'a [Member]),
    Batch,
}

impl<T: Into<Object>> From<T> for Site<'_> {
    fn from(object: T) -> Self {
        Self::Object(object.into())
    }
}

/// Something for which the sandbox stops a package. It continues the sentence "the package …".
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Misconduct(pub String);

impl From<&str> for Misconduct {
    fn from(what: &str) -> Self {
        Self(what.into())
    }
}

impl Tenant {
    pub fn new(code: Code, grants: Grants) -> Self {
        Self {
            name: RefCell::new(code.label.clone()),
            code,
            grants,
            id: Cell::new(PackageId::STANDARD),
            cursor_address: Cell::default(),
            mode: Cell::new(Mode::Plain),
            given: RefCell::new(vec![true]),
            panic: RefCell::default(),
            meter: RefCell::default(),
        }
    }

    /// Lets the package use a handle from now on.
    #[inline]
    pub fn give(&self, Component(handle): Component) -> u32 {
        let mut given = self.given.borrow_mut();
        if given.len() <= handle as usize {
            given.resize(handle as usize + 1, false);
        }
        given[handle as usize] = true;
        handle
    }

    #[inline]
    pub fn was_given(&self, handle: u32) -> bool {
        self.given.borrow().get(handle as usize) == Some(&true)
    }

    /// Logs what the package says outside any of its models.
    pub fn log(&self, kernel: &Kernel, kind: LogKind, message: &str) {
        let message = format!("[{}] {}", self.name.borrow(), clip(message));
        self.meter.borrow().log(kernel, Component::SIMULATOR.into(), kind, &message);
    }
}
