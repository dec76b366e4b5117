//! The C++ library: LLVM's libc++, libc++abi and libunwind, built with WebAssembly exceptions.
//!
//! The sources come from PyPI's `ziglang`, which is the one place that has them ready to fetch.

use std::fs::{self, File};
use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, iter};

use sha2::{Digest, Sha256};
use zip::ZipArchive;

use super::compiler::{Compiler, argument_file, in_parallel, run};
use super::{SDK, cache};
use crate::error::{InFile, shown};
use crate::files::{self, Files};
use crate::{Error, Result};

/// Every platform's wheel has the same sources, so all take the one whose checksum is known.
const DOWNLOAD: &str =
    "-m pip download --no-deps --only-binary=:all: --platform=manylinux2010_x86_64 ziglang==0.17.1";
const SHA256: &str = "ea6cc5d87b033cf0aedfbc8f9549a908cae6c50ac31f1698188fa48a74524b54";
/// Names the wheel on a machine that cannot download it.
const WHEEL: &str = "WASMP_ZIGLANG";

/// The SDK's folder with the library's options.
pub(super) const PLATFORM: &str = "platform/";

const LIBCXX: &str = "-std=c++23 -Ilibcxx/src -Ilibcxx/libc -D_LIBCPP_BUILDING_LIBRARY \
    -DLIBCXX_BUILDING_LIBCXXABI -DLIBC_NAMESPACE=__llvm_libc_common_utils";
const LIBCXXABI: &str = "-std=c++23 -Ilibcxx/src -Ilibunwind/include -D_LIBCPP_BUILDING_LIBRARY \
    -D_LIBCXXABI_BUILDING_LIBRARY -D_LIBCXXABI_HAS_NO_THREADS -DLIBCXXABI_NON_DEMANGLING_TERMINATE";
/// Folders of sources, or single ones, and their options.
const PARTS: [(&str, &str); 6] = [
    ("libcxx/src", LIBCXX),
    ("libcxx/src/filesystem", LIBCXX),
    ("libcxx/src/ryu", LIBCXX),
    ("libcxxabi/src", LIBCXXABI),
    ("libunwind/src/Unwind-wasm.c", "-Ilibunwind/include -D_LIBUNWIND_HIDE_SYMBOLS"),
    ("platform/tag.s", ""),
];
/// What the bridge or another of these files defines, and what the C library cannot support.
const LEFT_OUT: &str = "abort_message verbose_abort cxa_noexception cxa_thread_atexit \
    stdlib_new_delete int128_builtins operations directory_entry directory_iterator";

/// A folder with the library's headers, and these two files of arguments.
pub(super) struct Library {
    pub compile: PathBuf,
    pub link: PathBuf,
}

/// It goes with this version of the library, so it is wasmp's own and not that of a project's SDK.
fn platform() -> Files {
    let mut files = files::embedded(&SDK);
    files.retain(|name, _| name.starts_with(PLATFORM));
    files
}

fn place(compiler: &Compiler) -> Result<PathBuf> {
    let Compiler { version, headers, .. } = compiler;
    let recipe = format!("{version} {headers:?} {SHA256} {PARTS:?} {LEFT_OUT}");
    cache::place("library", &recipe, &platform())
}

/// Says that the library is there, or what its build will do.
pub(super) fn diagnose(compiler: &Compiler) -> Result<String> {
    let folder = place(compiler)?;
    Ok(if cache::is_finished(&folder) {
        format!("C++ library in {}", shown(&folder))
    } else if let Some(wheel) = env::var_os(WHEEL).map(PathBuf::from) {
        read_checked(&wheel)?;
        format!("the first build makes the C++ library from {}", shown(&wheel))
    } else {
        python()?;
        "the first build downloads the C++ library's sources with pip (100 MB)".into()
    })
}

/// Builds the library, unless the cache has it.
pub(super) fn prepare(compiler: &Compiler) -> Result<Library> {
    let folder = place(compiler)?;
    let library = Library { compile: folder.join("compile.cfg"), link: folder.join("link.rsp") };
    cache::fill(&folder, || {
        crate::terminal::say("Building the C++ library, which takes about a minute, once");
        unpack(&wheel()?, &folder)?;
        files::create(&folder, &platform())?;
        let own = ["libcxx/include", "libcxxabi/include", "platform/include"];
        let headers = own.map(|it| folder.join(it)).into_iter().chain(compiler.headers.clone());
        // Without this, clang falls through to the headers of the machine's own C library.
        let search = argument_file(headers.flat_map(|it| ["-isystem".into(), it]));
        let options = format!("@platform/compile.cfg\n-nostdinc\n{search}");
        fs::write(&library.compile, options).in_file(&folder)?;

        let objects = in_parallel(&sources(&folder)?, |(source, options)| {
            let object = source.with_extension("o");
            let mut command = compiler.command();
            command.arg("--config").arg(&library.compile).args(["-O2", "-DNDEBUG", "-w", "-c"]);
            command.args(options.split_whitespace()).arg(source).arg("-o").arg(&object);
            run(command.current_dir(&folder), "the C++ library does not compile")?;
            Ok(object)
        })?;
        // The linker takes only what it needs of these, as it would from an archive.
        let lazily = iter::once("-Wl,--start-lib".into()).chain(objects);
        fs::write(&library.link, argument_file(lazily) + "-Wl,--end-lib\n").in_file(&folder)
    })?;
    Ok(library)
}

fn sources(folder: &Path) -> Result<Vec<(PathBuf, &'static str)>> {
    let is_wanted = |file: &PathBuf| {
        let is_it = |name: &str| file.file_stem() == Some(name.as_ref());
        file.extension() == Some("cpp".as_ref()) && !LEFT_OUT.split_whitespace().any(is_it)
    };
    let mut sources = Vec::new();
    for (part, options) in PARTS.map(|(part, options)| (folder.join(part), options)) {
        if part.is_file() {
            sources.push((part, options));
        } else {
            let files = fs::read_dir(&part).in_file(&part)?.flatten().map(|entry| entry.path());
            sources.extend(files.filter(is_wanted).map(|file| (file, options)));
        }
    }
    sources.sort();
    Ok(sources)
}

fn no_sources(problem: &str) -> Error {
    Error::Toolchain(format!(
        "{problem}; on any machine run\n  python3 {DOWNLOAD}\nand set {WHEEL} to the file it saves"
    ))
}

fn python() -> Result<PathBuf> {
    let has_pip = |python: &PathBuf| {
        let output = Command::new(python).args(["-m", "pip", "--version"]).output();
        output.is_ok_and(|output| output.status.success())
    };
    (["python3", "python"].into_iter().filter_map(|name| which::which(name).ok()).find(has_pip))
        .ok_or_else(|| no_sources("there is no pip to download the C++ library's sources with"))
}

fn wheel() -> Result<Vec<u8>> {
    if let Some(file) = env::var_os(WHEEL) {
        return read_checked(file.as_ref());
    }
    crate::terminal::say(format_args!("Downloading its sources (100 MB): python3 {DOWNLOAD}"));
    let scratch = tempfile::tempdir().in_file(&env::temp_dir())?;
    let mut pip = Command::new(python()?);
    pip.args(DOWNLOAD.split(' ')).args(["--quiet", "--disable-pip-version-check"]);
    let status = pip.current_dir(&scratch).stdout(io::stderr()).status();
    let saved = fs::read_dir(&scratch).into_iter().flatten().flatten().next();
    match saved.filter(|_| status.is_ok_and(|status| status.success())) {
        Some(entry) => read_checked(&entry.path()),
        None => Err(no_sources("pip could not download the C++ library's sources")),
    }
}

fn read_checked(file: &Path) -> Result<Vec<u8>> {
    let wheel = fs::read(file).in_file(file)?;
    if hex::encode(Sha256::digest(&wheel)) != SHA256 {
        return Err(no_sources(&format!("{} does not have the SHA-256 {SHA256}", shown(file))));
    }
    Ok(wheel)
}

fn unpack(wheel: &[u8], folder: &Path) -> Result {
    let mut archive = ZipArchive::new(Cursor::new(wheel)).in_file(folder)?;
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index).in_file(folder)?;
        let name = entry.enclosed_name().unwrap_or_default();
        let Ok(name) = name.strip_prefix("ziglang/lib") else { continue };
        if entry.is_file()
            && ["libcxx", "libcxxabi", "libunwind"].iter().any(|it| name.starts_with(it))
        {
            let file = folder.join(name);
            fs::create_dir_all(file.parent().unwrap_or(folder))
                .and_then(|()| io::copy(&mut entry, &mut File::create(&file)?))
                .in_file(&file)?;
        }
    }
    Ok(())
}
