//! The example's files, which are built into the command.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use wasmp::Error;

/// The crate's `smallsat` is a symbolic link to the example, which `cargo package` follows.
macro_rules! embed {
    ($($name:literal $(from $folder:literal)?,)*) => {
        &[$(($name, include_bytes!(concat!("../../../smallsat/", $($folder,)? $name)))),*]
    };
}

const FILES: &[(&str, &[u8])] = embed![
    "scenario.toml",
        "wheel.xml",
    "environment.smpasb",
    "satellite.smpasb",
    "mission.smplnk",
    "mission.smpcfg",
    "mission.smpsed",
    "packages/environment.wasm",
    "packages/platform.wasm",
    "packages/payload.wasm",
    "tutorial.wasm" from "packages/",
];

/// Writes the files that `folder` lacks. If it has one with other contents, nothing is written.
pub fn export(folder: &Path) -> Result<(), Error> {
    let mut missing = Vec::new();
    for &(name, contents) in FILES {
        let path = folder.join(name);
        match fs::read(&path) {
            Ok(present) if present == contents => {}
            Ok(_) => {
                let problem = "this differs from the example's file; move it, or export elsewhere";
                return Err(Error::in_file(&path, problem));
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => missing.push((path, contents)),
            Err(error) => return Err(Error::in_file(&path, error)),
        }
    }
    missing.iter().try_for_each(|(path, contents)| {
        create(path, contents).map_err(|error| Error::in_file(path, error))
    })
}

fn create(path: &Path, contents: &[u8]) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    // Half a file would pass for the user's own at the next attempt.
    File::create_new(path)?.write_all(contents).inspect_err(|_| drop(fs::remove_file(path)))
}
