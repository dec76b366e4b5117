//! Finding a Rust compiler that can build WebAssembly, and saying what to install if none can.

use std::env::{self, consts::EXE_SUFFIX};
use std::fmt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use cargo_metadata::semver::Version;
use wasmp_types::printable;

use crate::Diagnosis;
use crate::error::shown;

const OLDEST: &str = env!("CARGO_PKG_RUST_VERSION");
const BARE: &str = "wasm32-unknown-unknown";
const WASI_1: &str = "wasm32-wasip1";
const WASI_2: &str = "wasm32-wasip2";

/// The compilers on `PATH`, in its order.
pub(super) struct Survey {
    compilers: Vec<Compiler>,
    /// For a compiler that comes with no linker for WebAssembly.
    linker: Option<PathBuf>,
}

#[derive(Clone)]
struct Compiler {
    rustc: PathBuf,
    cargo: PathBuf,
    version: Version,
    host: String,
    sysroot: PathBuf,
}

/// One way to build.
pub(super) struct Toolchain {
    compiler: Compiler,
    target: &'static str,
    /// The linker, where the standard library is built from source.
    from_source: Option<PathBuf>,
}

impl Compiler {
    /// Asks in `folder`, where rustup may have been told to use another toolchain.
    fn ask(rustc: PathBuf, folder: &Path) -> Option<Self> {
        let ask = |arguments: &[&str]| {
            let mut command = Command::new(&rustc);
            let output = command.args(arguments).current_dir(folder).stdin(Stdio::null()).output();
            String::from_utf8(output.ok().filter(|it| it.status.success())?.stdout).ok()
        };
        let about = ask(&["-vV"])?;
        let fact = |key| about.lines().find_map(|line| line.strip_prefix(key));
        let beside = Some(rustc.with_file_name(format!("cargo{EXE_SUFFIX}")));
        Some(Self {
            cargo: beside.filter(|cargo| cargo.is_file()).or_else(|| which::which("cargo").ok())?,
            version: fact("release: ")?.parse().ok()?,
            host: fact("host: ")?.into(),
            sysroot: ask(&["--print", "sysroot"])?.trim_end().into(),
            rustc,
        })
    }

    fn is_recent(&self) -> bool {
        let oldest = OLDEST.split('.').filter_map(|number| number.parse().ok());
        [self.version.major, self.version.minor, self.version.patch].into_iter().ge(oldest)
    }

    fn part(&self, path: &str) -> Option<PathBuf> {
        Some(self.sysroot.join("lib").join(path)).filter(|path| path.exists())
    }

    fn has_target(&self, target: &str) -> bool {
        self.part(&format!("rustlib/{target}/lib")).is_some()
    }

    fn has_source(&self) -> bool {
        self.part("rustlib/src/rust/library").is_some()
    }

    fn linker(&self) -> Option<PathBuf> {
        self.part(&format!("rustlib/{}/bin/rust-lld{EXE_SUFFIX}", self.host))
    }

    /// Where Debian has the C library that WASI's standard library rests on.
    fn wasi_libc(&self) -> Option<PathBuf> {
        self.part("wasm32-wasi/libc.a")?.parent().map(Into::into)
    }
}

impl Survey {
    pub fn take(folder: &Path) -> Self {
        let rustc = env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
        let mut compilers: Vec<Compiler> = Vec::new();
        for found in which::which_all(rustc).into_iter().flatten() {
            let is_new = |new: &Compiler| compilers.iter().all(|old| old.sysroot != new.sysroot);
            compilers.extend(Compiler::ask(found, folder).filter(is_new));
        }
        // The newest, as an old one may not read what a new compiler writes.
        let versioned = (14..40).rev().map(|version| format!("wasm-ld-{version}"));
        let mut names = versioned.chain(["wasm-ld".into()]);
        let linker = (compilers.iter().find_map(Compiler::linker))
            .or_else(|| names.find_map(|name| which::which(name).ok()));
        Self { compilers, linker }
    }

    /// The best way to build, or else what to install.
    ///
    /// A package with no WASI is smaller and takes longer batches, so it has none unless it must.
    pub fn choose(&self, wasi: bool) -> Result<Toolchain, String> {
        let targets = &[BARE, WASI_2, WASI_1][usize::from(wasi)..];
        let installed = self.recent().find_map(|compiler| {
            let target = targets.iter().find(|target| compiler.has_target(target))?;
            Some(Toolchain { compiler: compiler.clone(), target, from_source: None })
        });
        let from_source = || {
            let can = |it: &&Compiler| it.has_source() && (!wasi || it.wasi_libc().is_some());
            Some(Toolchain {
                compiler: self.recent().find(can)?.clone(),
                target: if wasi { WASI_1 } else { BARE },
                from_source: Some(self.linker.clone()?),
            })
        };
        installed.or_else(from_source).ok_or_else(|| self.advice(wasi))
    }

    fn recent(&self) -> impl Iterator<Item = &Compiler> {
        self.compilers.iter().filter(|compiler| compiler.is_recent())
    }

    fn advice(&self, wasi: bool) -> String {
        let target = if wasi { WASI_2 } else { BARE };
        let is_recent = self.recent().next().is_some();
        let lacks_linker = self.linker.is_none() && self.recent().any(Compiler::has_source);
        if lacks_linker && !wasi {
            return "there is no linker for WebAssembly\nOn Debian, run:\n    sudo apt-get install lld-22".into();
        }
        let problem = match self.compilers.first() {
            None => "there is no Rust compiler with cargo on PATH".into(),
            Some(_) if is_recent => format!("no Rust compiler has the target {target}"),
            Some(old) => {
                format!("Rust {} is older than {OLDEST}, which the SDK needs", old.version)
            }
        };
        let first = match which::which("rustup") {
            Err(_) => "Install rustup from https://rustup.rs, and run:\n",
            Ok(_) if self.compilers.first().is_some_and(Compiler::is_recent) => "Run:\n",
            Ok(_) => "Run:\n    rustup update stable && rustup default stable\n",
        };
        let libc = if wasi { " wasi-libc" } else { "" };
        let linker = if self.linker.is_none() { " lld-22" } else { "" };
        format!(
            "{problem}\n{first}    rustup target add {target}\n\
             Or on Debian, where rustup cannot download:\n    \
             sudo apt-get install rustc-web cargo-web rust-web-src{libc}{linker}"
        )
    }

    pub fn diagnose(&self) -> Diagnosis {
        let describe = |compiler: &Compiler| {
            let mut parts: Vec<_> =
                [BARE, WASI_2, WASI_1].into_iter().filter(|it| compiler.has_target(it)).collect();
            parts.extend(compiler.has_source().then_some("the standard library's source"));
            match parts.join(", ") {
                _ if !compiler.is_recent() => format!("{compiler} is older than {OLDEST}"),
                parts if parts.is_empty() => format!("{compiler} has no WebAssembly target"),
                parts => format!("{compiler} has {parts}"),
            }
        };
        let mut found: Vec<_> = self.compilers.iter().map(describe).collect();
        let plain = self.choose(false);
        if let Ok(toolchain) = &plain {
            found.push(format!("packages are built {toolchain}"));
            found.push(match self.choose(true) {
                Ok(toolchain) => format!("those that need WASI are built {toolchain}"),
                Err(_) => format!("those that need WASI need `rustup target add {WASI_2}`"),
            });
        }
        Diagnosis { found, missing: plain.err() }
    }
}

impl Toolchain {
    /// Cargo, set to build the package in its current folder and to list what it made as JSON.
    pub fn command(&self) -> Command {
        let Self { compiler, target, from_source } = self;
        let mut cargo = Command::new(&compiler.cargo);
        cargo.env("RUSTC", &compiler.rustc);
        cargo.args(["rustc", "--release", "--lib", "--crate-type=cdylib", "--target", target]);
        cargo.arg("--message-format=json-render-diagnostics");

        // Panic messages name source files, and must not show a customer the author's folders.
        let mut flags = vec!["-Ctarget-feature=+simd128".to_owned()];
        let home = env::var_os("CARGO_HOME").map(PathBuf::from);
        let home = home.or_else(|| Some(env::home_dir()?.join(".cargo")));
        let hidden = home.iter().map(|home| (home, "cargo")).chain([(&compiler.sysroot, "rust")]);
        flags.extend(
            hidden.map(|(from, to)| format!("--remap-path-prefix={}={to}", from.display())),
        );
        // Unlike RUSTFLAGS, this adds to what the author has configured.
        cargo.arg(format!("--config=target.{target}.rustflags={}", toml::Value::from(flags)));

        if let Some(linker) = from_source {
            let linker = toml::Value::from(&*linker.to_string_lossy());
            cargo.arg(format!("--config=target.{target}.linker={linker}"));
            cargo.env("RUSTC_BOOTSTRAP", "1").arg("-Zbuild-std=std,panic_abort");
            if let Some(libc) = compiler.wasi_libc().filter(|_| *target == WASI_1) {
                cargo.args(["--", "-Clink-self-contained=no", "-L"]).arg(libc);
            }
        }
        cargo
    }
}

impl fmt::Display for Compiler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Rust {} ({})", printable(&self.version.to_string()), shown(&self.rustc))
    }
}

impl fmt::Display for Toolchain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let how = if self.from_source.is_some() { ", from the library's source" } else { "" };
        write!(f, "for {} by Rust {}{how}", self.target, self.compiler.version)
    }
}
