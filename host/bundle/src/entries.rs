//! Reading the files of an archive that may be hostile.

use std::cell::Cell;
use std::error::Error;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;
use tar::EntryType;
use zip::ZipArchive;

use crate::names::{Names, too_many};
use crate::{Format, limits};

type Outcome = Result<(), Box<dyn Error>>;
type Visitor<'a> = &'a mut dyn FnMut(&str, &mut dyn Read) -> io::Result<()>;

/// Shows `visitor` each file, under a path that is safe to create. Sizes are counted as they are
/// read, since headers may lie.
pub(crate) fn visit(path: &Path, visitor: Visitor) -> Result<(), crate::Error> {
    let mut read = || -> Outcome {
        let mut file = BufReader::new(File::open(path)?);
        let (size, mut start) = (file.get_ref().metadata()?.len(), Vec::new());
        if size > limits::BYTES {
            return Err(format!("a bundle has at most {} MiB", limits::BYTES >> 20).into());
        }
        (&mut file).take(Format::MARK_BYTES).read_to_end(&mut start)?;
        file.rewind()?;
        let budget = &Cell::new((size * limits::RATIO).clamp(limits::FREE_BYTES, limits::BYTES));
        match Format::marked(&start).ok_or("this is neither a zip nor a tar archive")? {
            Format::Zip => zip(file, budget, visitor),
            Format::Tar => tar(Metered(file, budget), visitor),
            Format::TarGz => tar(Metered(MultiGzDecoder::new(file), budget), visitor),
        }
    };
    read().map_err(|problem| crate::Error::in_file(path, problem))
}

fn zip(file: BufReader<File>, budget: &Cell<u64>, visitor: Visitor) -> Outcome {
    let (mut archive, mut names) = (ZipArchive::new(file)?, Names::default());
    if archive.has_duplicate_names() {
        return Err("a file is there twice".into());
    }
    if archive.len() > limits::ENTRIES {
        return Err(too_many().into());
    }
    for index in 0..archive.len() {
        let entry = archive.by_index(index)?;
        let written = entry.name()?.into_owned();
        let is_folder = written.ends_with(['/', '\\']);
        let name = names.admit(&written, is_folder)?;
        // The kinds in a Unix mode: none given, a folder and a regular file.
        if !matches!(entry.unix_mode().unwrap_or(0) >> 12 & 0o17, 0 | 0o4 | 0o10) {
            return Err(special(&name));
        }
        if !is_folder {
            show(&name, &mut Metered(entry, budget), visitor)?;
        }
    }
    Ok(())
}

fn tar(stream: impl Read, visitor: Visitor) -> Outcome {
    let (mut archive, mut names) = (tar::Archive::new(stream), Names::default());
    for (entry, count) in archive.entries()?.zip(1..) {
        let mut entry = entry?;
        if count > limits::ENTRIES {
            return Err(too_many().into());
        }
        let kind = entry.header().entry_type();
        if kind == EntryType::XGlobalHeader {
            continue;
        }
        let name = names.admit(str::from_utf8(&entry.path_bytes())?, kind.is_dir())?;
        match kind {
            EntryType::Regular => show(&name, &mut entry, visitor)?,
            EntryType::Directory => {}
            _ => return Err(special(&name)),
        }
    }
    // gzip has its checksum at the very end.
    io::copy(&mut archive.into_inner(), &mut io::sink())?;
    Ok(())
}

fn show(name: &str, contents: &mut dyn Read, visitor: Visitor) -> Outcome {
    // macOS adds these for a file's attributes.
    if name.split('/').any(|part| part == "__MACOSX" || part.starts_with("._")) {
        return Ok(());
    }
    visitor(name, contents).map_err(|error| format!("`{name}`: {error}").into())
}

fn special(name: &str) -> Box<dyn Error> {
    format!("`{name}` is a link or a special file; a bundle has only plain files").into()
}

/// A reader that fails once it has given all that is left of a budget.
struct Metered<'a, R>(R, &'a Cell<u64>);

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        let left = self.1.get().checked_sub(count as u64).ok_or_else(|| {
            let (ratio, most) = (limits::RATIO, limits::BYTES >> 20);
            io::Error::other(format!(
                "the bundle expands to over {ratio} times its size, or {most} MiB"
            ))
        })?;
        self.1.set(left);
        Ok(count)
    }
}
