//! Finding clang and a C library for WebAssembly, and running it.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::{env, thread};

use wasmp_types::printable;

use crate::error::shown;
use crate::{Error, Result};

/// The oldest that compiles the C++ library.
const OLDEST: u32 = 20;
/// The older name is the one that Debian's packages use.
const TARGETS: [&str; 2] = ["wasm32-wasip1", "wasm32-wasi"];
const INSTALL: &str = "install wasi-sdk and set WASI_SDK_PATH to its folder, or on Debian run\n  \
    apt-get install --no-install-recommends clang-22 lld-22 wasi-libc libclang-rt-22-dev-wasm32";

pub(super) struct Compiler {
    pub program: PathBuf,
    /// The first line of `--version`.
    pub version: String,
    /// The compiler's own headers, then the C library's.
    pub headers: [PathBuf; 2],
    /// The folder of `libc.a`.
    pub libraries: PathBuf,
    pub builtins: PathBuf,
}

impl Compiler {
    /// wasi-sdk if there is one, else the newest clang on `PATH`.
    pub fn find() -> Result<Self> {
        let named = env::var_os("WASI_SDK_PATH").filter(|it| !it.is_empty()).map(PathBuf::from);
        let usual = Some(PathBuf::from("/opt/wasi-sdk")).filter(|folder| folder.is_dir());
        let found = if let Some(sdk) = named.or(usual) {
            let program = which::which(sdk.join("bin/clang"));
            (program.map_err(|_| format!("there is no bin/clang in {}", shown(&sdk))))
                .and_then(|program| Self::examine(program, &sdk.join("share/wasi-sysroot")))
        } else {
            let names = (OLDEST..OLDEST + 20).rev().map(|major| format!("clang-{major}"));
            let programs = names.chain(["clang".into()]).filter_map(|name| which::which(name).ok());
            (programs.map(|program| Self::examine(program, "/usr".as_ref())))
                .reduce(|first, next| first.or_else(|problem| next.map_err(|_| problem)))
                .unwrap_or_else(|| Err("clang is not installed".into()))
        };
        found.map_err(|problem| Error::Toolchain(format!("{problem}; {INSTALL}")))
    }

    fn examine(program: PathBuf, sysroot: &Path) -> std::result::Result<Self, String> {
        let ask = |target: &str, question: &str| {
            let output = Command::new(&program).args(["-target", target, question]).output();
            let answer = output.map(|output| output.stdout).unwrap_or_default();
            String::from_utf8_lossy(&answer).lines().next().unwrap_or_default().to_owned()
        };
        let lacks = |what: &str| format!("{} has no {what} for WebAssembly", shown(&program));
        let major =
            ask(TARGETS[0], "-dumpversion").split('.').next().and_then(|it| it.parse().ok());
        if major < Some(OLDEST) {
            return Err(format!("{} is not clang {OLDEST} or later", shown(&program)));
        }
        let has_libc = |target: &&str| sysroot.join("lib").join(target).join("libc.a").is_file();
        let target = TARGETS.into_iter().find(has_libc).ok_or_else(|| lacks("C library"))?;
        let builtins = (TARGETS.into_iter())
            .map(|target| PathBuf::from(ask(target, "-print-libgcc-file-name")))
            .find(|file| file.is_file())
            .ok_or_else(|| lacks("runtime library"))?;
        which::which(ask(TARGETS[0], "-print-prog-name=wasm-ld")).map_err(|_| lacks("linker"))?;
        let own_headers = Path::new(&ask(TARGETS[0], "-print-resource-dir")).join("include");
        Ok(Self {
            version: printable(&ask(TARGETS[0], "--version")).into(),
            headers: [own_headers, sysroot.join("include").join(target)],
            libraries: sysroot.join("lib").join(target),
            builtins,
            program,
        })
    }

    pub fn command(&self) -> Command {
        Command::new(&self.program)
    }
}

/// Runs the compiler and gives its output. What it says goes to standard error in one piece.
pub(super) fn run(command: &mut Command, failure: &str) -> Result<Vec<u8>> {
    if crate::terminal::wants_colour() {
        command.arg("-fcolor-diagnostics");
    }
    let output = command.output();
    let output =
        output.map_err(|error| Error::Toolchain(format!("clang cannot be run: {error}")))?;
    io::stderr().write_all(&output.stderr).ok();
    if output.status.success() { Ok(output.stdout) } else { Err(Error::Build(failure.into())) }
}

/// Does the work for each item on all processors, and starts no more after a failure.
pub(super) fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let waiting = Mutex::new(items.iter().enumerate());
    let queue = || waiting.lock().expect("nothing panics with the lock");
    let worker = || {
        std::iter::from_fn(|| queue().next())
            .map(|(index, item)| Ok((index, work(item)?)))
            .collect::<Result<Vec<_>>>()
            .inspect_err(|_| queue().by_ref().for_each(drop))
    };
    let mut done = Vec::new();
    thread::scope(|scope| {
        let processors = thread::available_parallelism().map_or(1, usize::from);
        let workers: Vec<_> = (0..processors).map(|_| scope.spawn(worker)).collect();
        workers.into_iter().try_for_each(|worker| {
            worker.join().expect("a worker only runs the compiler").map(|some| done.extend(some))
        })
    })?;
    done.sort_by_key(|(index, _)| *index);
    Ok(done.into_iter().map(|(_, result)| result).collect())
}

/// The text of a file that clang reads arguments from.
pub(super) fn argument_file(arguments: impl IntoIterator<Item = impl AsRef<Path>>) -> String {
    let quote = |word: &Path| word.to_string_lossy().replace('\\', "\\\\").replace('"', "\\\"");
    arguments.into_iter().map(|word| format!("\"{}\"\n", quote(word.as_ref()))).collect()
}
