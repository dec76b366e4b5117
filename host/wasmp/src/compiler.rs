//! Turning package files into code, once.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::{env, fs};

pub use wasmp_sandbox::{Backend, Options};
use wasmp_sandbox::{Compiled, Sandbox, sha256};

use crate::Error;

/// Compiles packages, and remembers them for every simulation that it serves.
pub struct Compiler {
    sandbox: Sandbox,
    by_digest: Mutex<HashMap<String, Compiled>>,
}

impl Compiler {
    /// A compiler with these options.
    pub fn new(options: Options) -> Result<Self, Error> {
        let sandbox = Sandbox::new(options).map_err(|error| Error::Output(error.to_string()))?;
        Ok(Self { sandbox, by_digest: Mutex::default() })
    }

    /// The process's own compiler. It keeps code in the user's cache folder, or in the folder that
    /// `WASMP_CACHE` names, or nowhere if that is empty.
    pub fn shared() -> Result<&'static Self, Error> {
        static SHARED: OnceLock<Compiler> = OnceLock::new();
        if let Some(compiler) = SHARED.get() {
            return Ok(compiler);
        }
        let mut options = Options::default();
        options.cache = match env::var_os("WASMP_CACHE") {
            Some(folder) => (!folder.is_empty()).then(|| PathBuf::from(folder)),
            None => dirs::cache_dir().map(|folder| folder.join("wasmp")),
        };
        let compiler = Self::new(options)?;
        Ok(SHARED.get_or_init(|| compiler))
    }

    /// Compiles a file, if its SHA-256 is the one that is `pinned`.
    #[doc(hidden)]
    pub fn compile(&self, file: &Path, pinned: Option<&str>) -> Result<Compiled, Error> {
        let wasm = fs::read(file).map_err(|error| Error::in_file(file, error))?;
        let digest = sha256(&wasm);
        check_pin(file, &digest, pinned)?;
        let mut known = self.by_digest.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(compiled) = known.get(&digest) {
            return Ok(compiled.clone());
        }
        let label = file.file_stem().unwrap_or_default().to_string_lossy();
        let compiled =
            self.sandbox.compile(&label, &wasm).map_err(|error| Error::in_file(file, error))?;
        Ok(known.entry(digest).or_insert(compiled).clone())
    }
}

/// Refuses a file whose SHA-256, `digest`, is not the one that is `pinned`.
pub(crate) fn check_pin(file: &Path, digest: &str, pinned: Option<&str>) -> Result<(), Error> {
    let Some(pinned) = pinned.filter(|pinned| !pinned.eq_ignore_ascii_case(digest)) else {
        return Ok(());
    };
    Err(Error::in_file(
        file,
        format!("its SHA-256 is {digest}, but the scenario pins {}", pinned.escape_debug()),
    ))
}
