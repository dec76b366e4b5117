//! Writing a bundle.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Write};
use std::path::Path;

use flate2::write::GzEncoder;
use zip::write::SimpleFileOptions;

use crate::names::Names;
use crate::{Error, MANIFEST, Manifest};

/// A kind of archive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `.zip`.
    #[default]
    Zip,
    /// `.tar`.
    Tar,
    /// `.tar.gz` or `.tgz`.
    TarGz,
}

impl Format {
    /// How many bytes [`marked`](Self::marked) needs.
    pub const MARK_BYTES: u64 = 262;

    /// The format of a file that starts like this.
    pub fn marked(start: &[u8]) -> Option<Self> {
        match start {
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some(Self::Zip),
            [0x1f, 0x8b, ..] => Some(Self::TarGz),
            // Text has no zero bytes, and so is never taken for an archive.
            _ => (start.get(257..262) == Some(b"ustar") && start.contains(&0)).then_some(Self::Tar),
        }
    }

    /// The format that a file's name promises.
    pub fn named(file: &Path) -> Option<Self> {
        let name = file.file_name()?.to_string_lossy().to_ascii_lowercase();
        [(".zip", Self::Zip), (".tar", Self::Tar), (".tar.gz", Self::TarGz), (".tgz", Self::TarGz)]
            .into_iter()
            .find_map(|(suffix, format)| name.ends_with(suffix).then_some(format))
    }
}

/// The contents of a new bundle. Its bytes depend on no date, owner or order of adding.
pub struct Archive {
    manifest: String,
    names: Names,
    files: BTreeMap<String, Vec<u8>>,
}

impl Archive {
    /// A bundle with only its manifest, which annex D wants in ASCII.
    pub fn new(manifest: &Manifest) -> Result<Self, Error> {
        let (manifest, mut names) = (manifest.to_string(), Names::default());
        if let Some(line) = manifest.lines().find(|line| !line.is_ascii()) {
            return Err(Error::new(format_args!("a manifest is ASCII, and `{line}` is not")));
        }
        names.admit(MANIFEST, false).map_err(Error::new)?;
        Ok(Self { manifest, names, files: BTreeMap::new() })
    }

    /// Adds a file, under a path that unpacking accepts.
    pub fn add(&mut self, path: &str, contents: Vec<u8>) -> Result<(), Error> {
        self.files.insert(self.names.admit(path, false).map_err(Error::new)?, contents);
        Ok(())
    }

    /// The archive, with the manifest first.
    pub fn to_bytes(&self, format: Format) -> Result<Vec<u8>, Error> {
        match format {
            Format::Zip => self.zip(),
            Format::Tar => self.tar(Vec::new()),
            Format::TarGz => {
                self.tar(GzEncoder::new(Vec::new(), Default::default())).and_then(GzEncoder::finish)
            }
        }
        .map_err(Error::new)
    }

    fn entries(&self) -> impl Iterator<Item = (&str, &[u8])> {
        let files = self.files.iter().map(|(name, contents)| (&**name, &**contents));
        [(MANIFEST, self.manifest.as_bytes())].into_iter().chain(files)
    }

    fn zip(&self) -> io::Result<Vec<u8>> {
        let options = SimpleFileOptions::default()
            .system(zip::System::Unix)
            .last_modified_time(zip::DateTime::DEFAULT);
        let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (name, contents) in self.entries() {
            writer.start_file(name, options)?;
            writer.write_all(contents)?;
        }
        Ok(writer.finish()?.into_inner())
    }

    fn tar<W: Write>(&self, out: W) -> io::Result<W> {
        let mut builder = tar::Builder::new(out);
        for (name, contents) in self.entries() {
            let mut header = tar::Header::new_gnu();
            header.set_size(contents.len() as u64);
            header.set_mode(0o644);
            builder.append_data(&mut header, name, contents)?;
        }
        builder.into_inner()
    }
}
