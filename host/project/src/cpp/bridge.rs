//! The SDK, compiled: the bridge from the standard's interfaces to the WIT.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::compiler::{Compiler, argument_file, in_parallel, run};
use super::{bindings, cache, library};
use crate::Result;
use crate::error::InFile;
use crate::files::{self, Files};

const STANDARD: &str = "include/Smp/";
const OPTIONS: [&str; 3] = ["-O2", "-DNDEBUG", "-Ibindings"];
/// The file with the path of the compiler.
const CLANG: &str = "clang";
/// The two objects of `src/finalise.cpp`, and their options.
const FINALISE: [(&str, &str); 2] =
    [("finalise.o", "-UWASMP_PLAIN_FINALISE"), ("finalise-plain.o", "-DWASMP_PLAIN_FINALISE")];
/// A mismatch of signatures is only a warning to the linker, and would trap in the run. The stack
/// comes first in memory, so that an overflow traps too.
const LINK: &str = "--target=wasm32-wasip1 -mexec-model=reactor -nostdlib --no-wasm-opt \
    -Wl,-z,stack-size=1048576,--stack-first,--strip-debug,--fatal-warnings\n";

/// A folder in the cache with the SDK's files and objects, and the arguments that use them.
pub(super) struct Bridge {
    pub compiler: Compiler,
    pub folder: PathBuf,
}

impl Bridge {
    /// Builds it, unless the cache has it. `smp_headers` holds an `Smp` to replace the SDK's.
    pub fn prepare(compiler: Compiler, mut sdk: Files, smp_headers: Option<&Path>) -> Result<Self> {
        if let Some(folder) = smp_headers {
            let own = cache::read_tree(&folder.join("Smp"))?;
            sdk.retain(|name, _| !name.starts_with(STANDARD));
            sdk.extend(own.into_iter().map(|(name, text)| (format!("{STANDARD}{name}"), text)));
        }
        // With this, a project's copy and the SDK's own folder come to the same place in the cache.
        let unused = ["README.md", "SHA256SUMS", library::PLATFORM];
        sdk.retain(|name, _| !unused.iter().any(|start| name.starts_with(start)));
        bindings::add(&mut sdk)?;
        let library = library::prepare(&compiler)?;
        let recipe = format!("{:?} {:?} {OPTIONS:?} {LINK}", library.link, compiler.program);
        let bridge = Self { compiler, folder: cache::place("bridge", &recipe, &sdk)? };
        cache::fill(&bridge.folder, || bridge.build(sdk, &library))?;
        Ok(bridge)
    }

    fn build(&self, mut files: Files, library: &library::Library) -> Result {
        crate::terminal::say("Building the C++ SDK, once");
        let Self { compiler, folder } = self;
        let sources = |prefix: &str| {
            let is_source = |name: &&String| name.starts_with(prefix) && name.ends_with(".cpp");
            files.keys().filter(is_source).cloned().collect::<Vec<_>>()
        };
        // As one file it compiles several times faster, and calls within it are inlined.
        let whole: String =
            sources("src/bridge/").iter().map(|name| format!("#include \"{name}\"\n")).collect();
        let optional = sources("src/Smp/");
        let mut options = argument_file([at(&library.compile)]);
        options += &argument_file(["-isystem".as_ref(), &*folder.join("include")]);
        files.insert("bridge.cpp".into(), whole.into());
        files.insert(CLANG.into(), compiler.program.to_string_lossy().as_bytes().into());
        files.insert("compile.cfg".into(), options.into());
        files::create(folder, &files)?;

        let needed = ["bridge.cpp".to_owned(), "bindings/wit.c".to_owned()];
        let objects = in_parallel(&[&needed[..], &optional].concat(), |source| {
            let object = folder.join(source).with_extension("o");
            let mut command = compiler.command();
            command.arg(self.compile_arguments()).args(OPTIONS).args(["-c", source, "-o"]);
            command.arg(&object).args(source.ends_with(".cpp").then_some("-std=c++23"));
            let failure = "the SDK does not compile; Smp headers must be those of the 2020 edition";
            run(command.current_dir(folder), failure).map(|_| object)
        })?;

        for (object, option) in FINALISE {
            let mut command = compiler.command();
            command.arg(self.compile_arguments()).arg(option);
            command.args(["-c", "src/finalise.cpp", "-o", object]);
            run(command.current_dir(folder), "the SDK does not compile")?;
        }

        let (needed, optional) = objects.split_at(needed.len());
        let mut inputs = needed.to_vec();
        inputs.extend([folder.join(bindings::OBJECT), "-Wl,--start-lib".into()]);
        inputs.extend_from_slice(optional);
        inputs.extend(["-Wl,--end-lib".into(), at(&library.link).into()]);
        // The default `printf` reports a `long double` on standard error, which would need WASI.
        let c = ["crt1-reactor.o", "libc-printscan-long-double.a", "libc.a"];
        inputs.extend(c.map(|it| compiler.libraries.join(it)).into_iter().filter(|it| it.exists()));
        inputs.extend([compiler.builtins.clone(), "-L".into(), compiler.libraries.clone()]);
        fs::write(folder.join("link.rsp"), LINK.to_owned() + &argument_file(inputs)).in_file(folder)
    }

    pub fn compile_arguments(&self) -> OsString {
        OsString::from_iter(["--config=".as_ref(), self.folder.join("compile.cfg").as_os_str()])
    }

    /// Compiles the package's name into an object in `objects`.
    pub fn name_object(&self, package: &str, objects: &Path) -> Result<PathBuf> {
        let escaped: String = package.bytes().map(|byte| format!("\\{byte:03o}")).collect();
        let object = objects.join("name.o");
        let mut command = self.compiler.command();
        command.arg(self.compile_arguments()).arg(format!("-DWASMP_PACKAGE=\"{escaped}\""));
        command.arg("-c").arg(self.folder.join("src/name.cpp")).arg("-o").arg(&object);
        run(&mut command, "the package's name does not compile").map(|_| object)
    }

    /// Writes the file that tells the SDK's toolchain file where things are.
    pub fn cmake_toolchain(&self, command: &Path) -> Result<PathBuf> {
        let set = |name: &str, path: &Path| format!("set({name} [==[{}]==])\n", path.display());
        let text = set("WASMP_COMMAND", command)
            + &set("WASMP_CLANG", &self.compiler.program)
            + "include(\"${CMAKE_CURRENT_LIST_DIR}/cmake/wasmp.cmake\")\n";
        let file =
            self.folder.join(format!("toolchain-{}.cmake", cache::digest([text.as_bytes()])));
        let _turn = cache::lock(&self.folder)?;
        if !file.exists() {
            fs::write(&file, text).in_file(&file)?;
        }
        Ok(file)
    }
}

/// Links a module with the SDK in a folder that [`Bridge::prepare`] has filled, and gives it.
pub(super) fn link(
    sdk: &Path,
    from: &Path,
    inputs: &[impl AsRef<OsStr>],
    output: &Path,
) -> Result<Vec<u8>> {
    let clang = sdk.join(CLANG);
    let clang = fs::read_to_string(&clang).in_file(&clang)?;
    let command = |(finalise, _)| {
        let mut command = Command::new(&clang);
        // The SDK comes last, so that a model kit's own `AnySimple` and `Uuid` win.
        command.args(inputs).arg(sdk.join(finalise)).arg(at(&sdk.join("link.rsp")));
        command.arg("-o").arg(output).current_dir(from);
        command
    };
    let [mut usual, plain] = FINALISE.map(command);
    let trial = usual.output().map(|it| (it.status.success(), it.stderr));
    let (is_linked, said) = trial.unwrap_or_default();
    if !is_linked {
        let is_plain = String::from_utf8_lossy(&said).contains("signature mismatch: Finalise");
        run(&mut if is_plain { plain } else { usual }, "the package could not be linked")?;
    }
    fs::read(from.join(output)).in_file(output)
}

/// The argument that stands for those in a file.
fn at(file: &Path) -> OsString {
    OsString::from_iter(["@".as_ref(), file.as_os_str()])
}
