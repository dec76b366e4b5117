//! Projects in C++, and the toolchain for those that CMake builds.
//!
//! clang and a C library come from the machine. The C++ library is built once, since none that
//! comes with them has exceptions, and so is the SDK's bridge. Both are kept in the user's cache.

mod bindings;
mod bridge;
mod cache;
mod compiler;
mod library;
mod manifest;

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};
use serde_json::json;

use self::bridge::Bridge;
use self::compiler::{Compiler, in_parallel, run};
use self::manifest::Manifest;
use crate::error::{InFile, shown};
use crate::files::{self, Files};
use crate::language::{Built, Support};
use crate::name::Name;
use crate::{Diagnosis, Result, component, sdk};

static SDK: Dir = include_dir!("$CARGO_MANIFEST_DIR/sdk/cpp");

const OBJECTS: &str = "build/objects";

pub(crate) struct Cpp;

impl Support for Cpp {
    fn manifest(&self) -> &'static str {
        manifest::FILE
    }

    fn scaffold(&self, name: &Name) -> Files {
        name.fill(&[
            (self.manifest(), include_str!("../templates/cpp/manifest.toml")),
            (".gitignore", "/build\n/.cache\n"),
        ])
    }

    fn starter(&self, name: &Name) -> Files {
        name.fill(&[("src/{{Namespace}}.cpp", include_str!("../templates/cpp/package.cpp.in"))])
    }

    fn generator(&self) -> Option<wasmp_codegen::Language> {
        Some(wasmp_codegen::Language::Cpp)
    }

    fn sdk(&self) -> Files {
        let mut files = files::embedded(&SDK);
        files.retain(|name, _| !name.starts_with(library::PLATFORM));
        bindings::add(&mut files).expect("the SDK's own WIT is valid");
        // An object is no file to commit, and each build of the SDK can make it again.
        files.remove(bindings::OBJECT);
        files
    }

    fn uses_sdk_copy(&self, folder: &Path) -> Result<bool> {
        Ok(Manifest::read(folder)?.sdk == Path::new(sdk::FOLDER))
    }

    fn build(&self, folder: &Path) -> Result<Built> {
        let manifest = Manifest::read(folder)?;
        let sources = manifest.sources(folder)?;
        let headers = manifest.smp_headers.as_ref().map(|headers| folder.join(headers));
        let sdk = cache::read_tree(&folder.join(&manifest.sdk))?;
        let bridge = Bridge::prepare(Compiler::find()?, sdk, headers.as_deref())?;

        let objects = folder.join(OBJECTS);
        fs::create_dir_all(&objects).in_file(&objects)?;
        let _turn = cache::lock(&objects)?;
        let mut linked = compile(&bridge, &manifest, folder, &sources, &objects)?;
        linked.push(bridge.name_object(&manifest.package(), &objects)?);

        // The linker mistakes a `%` in the path of its output, so it gets none of the project's.
        let wasm = bridge::link(
            &bridge.folder,
            folder,
            &linked,
            &Path::new(OBJECTS).join("package.wasm"),
        )?;

        let stale = fs::read_dir(&objects).in_file(&objects)?.flatten().map(|entry| entry.path());
        let linked = BTreeSet::from_iter(linked);
        for file in stale.filter(|it| it.extension() == Some("o".as_ref()) && !linked.contains(it))
        {
            fs::remove_file(&file).in_file(&file)?;
        }
        Ok(Built { name: manifest.name, wasm })
    }

    fn diagnose(&self) -> Diagnosis {
        let compiler = match Compiler::find() {
            Ok(compiler) => compiler,
            Err(missing) => return Diagnosis { found: vec![], missing: Some(missing.to_string()) },
        };
        let mut found = vec![
            format!("{} ({})", compiler.version, shown(&compiler.program)),
            format!("C library in {}", shown(&compiler.libraries)),
        ];
        let library = library::diagnose(&compiler);
        found.extend(library.as_ref().ok().cloned());
        Diagnosis { found, missing: library.err().map(|missing| missing.to_string()) }
    }
}

/// Compiles the sources whose preprocessed text has changed, and gives the objects of all.
fn compile(
    bridge: &Bridge,
    manifest: &Manifest,
    folder: &Path,
    sources: &[PathBuf],
    objects: &Path,
) -> Result<Vec<PathBuf>> {
    let command = |source: &Path| {
        let mut command = bridge.compiler.command();
        command.arg(bridge.compile_arguments()).args(manifest.flags(source)).arg(source);
        command.current_dir(folder);
        command
    };
    let words = |source: &Path| {
        let command = command(source);
        let words = [command.get_program()].into_iter().chain(command.get_args());
        words.map(|word| word.to_string_lossy().into_owned()).collect::<Vec<_>>()
    };

    // Editors and linters look for this.
    let database = folder.join("build/compile_commands.json");
    let entry = |source: &PathBuf| {
        let (directory, file) = (folder.to_string_lossy(), source.to_string_lossy());
        json!({ "directory": directory, "file": file, "arguments": words(source) })
    };
    let entries = serde_json::Value::from_iter(sources.iter().map(entry));
    fs::write(&database, format!("{entries:#}\n")).in_file(&database)?;

    in_parallel(sources, |source| {
        let failure = format!("{} does not compile", shown(source));
        let text = run(command(source).args(["-E", "-w"]), &failure)?;
        let key = cache::digest([words(source).join("\0").as_bytes(), &text]);
        let object = objects.join(format!("{key}.o"));
        if !object.exists() {
            crate::terminal::say(format_args!("Compiling {}", shown(source)));
            run(command(source).arg("-c").arg("-o").arg(&object), &failure)?;
        }
        Ok(object)
    })
}

/// Prepares the SDK for CMake, and gives the toolchain file.
///
/// `command` is the `wasmp` that CMake is to call. `smp_headers` is a folder with the user's own
/// `Smp` folder in it, to be used in place of the SDK's.
pub fn cmake_toolchain(command: &Path, smp_headers: Option<&Path>) -> Result<PathBuf> {
    Bridge::prepare(Compiler::find()?, Cpp.sdk(), smp_headers)?.cmake_toolchain(command)
}

/// Links objects and libraries with the SDK into the package `output`.
///
/// `sdk` is the folder of the file that [`cmake_toolchain`] gives. `arguments` go to clang.
pub fn link(sdk: &Path, arguments: &[OsString], output: &Path) -> Result {
    let module = bridge::link(sdk, ".".as_ref(), arguments, output)?;
    fs::write(output, component::encode(module)?).in_file(output)
}
