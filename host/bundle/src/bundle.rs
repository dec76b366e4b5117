//! A bundle that has been unpacked.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::{Error, MANIFEST, Manifest, entries, limits};

/// The files of a bundle, in a private folder that is removed when this is dropped.
#[derive(Debug)]
pub struct Bundle {
    file: PathBuf,
    manifest: Manifest,
    folder: PathBuf,
    files: Vec<PathBuf>,
    _temporary: TempDir,
}

impl Bundle {
    /// Unpacks an archive, within the [limits].
    pub fn unpack(file: &Path) -> Result<Self, Error> {
        let failed = |error| Error::in_file(file, format_args!("cannot unpack it: {error}"));
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
        let temporary = builder.prefix("wasmp-").tempdir().map_err(failed)?;
        // A message about a document then says which bundle it is in.
        let top = temporary.path().canonicalize().map_err(failed)?;
        let top = top.join(file.file_name().unwrap_or_default());

        let (mut files, mut manifests) = (Vec::new(), Manifests::default());
        entries::visit(file, &mut |name, contents| {
            let path = top.join(name);
            fs::create_dir_all(path.parent().unwrap_or(&top))?;
            io::copy(contents, &mut File::create_new(&path)?)?;
            manifests.notice(name, &mut File::open(&path)?)?;
            files.push(path);
            Ok(())
        })?;
        let (root, manifest) = manifests.outermost(file)?;
        let folder = top.join(root).components().collect();
        files.retain(|file| file.starts_with(&folder));
        files.sort();
        Ok(Self { file: file.into(), manifest, folder, files, _temporary: temporary })
    }

    /// Reads only the manifest of an archive.
    pub fn read_manifest(file: &Path) -> Result<Manifest, Error> {
        let mut manifests = Manifests::default();
        entries::visit(file, &mut |name, contents| manifests.notice(name, contents))?;
        Ok(manifests.outermost(file)?.1)
    }

    /// The archive.
    pub fn file(&self) -> &Path {
        &self.file
    }

    /// What it says about itself.
    pub fn manifest(&self) -> &Manifest {
        &self.manifest
    }

    /// Where its files are, as a canonical path.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Its files, in order of their paths.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Whether a file or a folder exists, and is in it.
    pub fn holds(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|real| real.starts_with(&self.folder))
    }
}

/// The manifests that are nearest the top, each with the folder that it speaks for. The standard
/// fixes no layout, and people archive a folder as often as its contents.
#[derive(Default)]
struct Manifests(Vec<(String, String, Vec<u8>)>);

impl Manifests {
    fn notice(&mut self, name: &str, contents: &mut dyn Read) -> io::Result<()> {
        let root = match name.split('/').collect::<Vec<_>>()[..] {
            [MANIFEST] | ["META-INF", MANIFEST] => "",
            [root, MANIFEST] | [root, "META-INF", MANIFEST] => root,
            _ => return Ok(()),
        };
        let mut bytes = Vec::new();
        contents.take(limits::MANIFEST_BYTES + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > limits::MANIFEST_BYTES {
            let most = limits::MANIFEST_BYTES >> 10;
            return Err(io::Error::other(format!("a manifest has at most {most} KiB")));
        }
        self.0.push((root.into(), name.into(), bytes));
        self.0.sort();
        self.0.truncate(2);
        Ok(())
    }

    fn outermost(self, file: &Path) -> Result<(String, Manifest), Error> {
        match &self.0[..] {
            [] => Err(Error::in_file(file, "this archive has no SMP.MF, so it is not a bundle")),
            [(root, one, _), (other_root, other, _)]
                if root.is_empty() == other_root.is_empty() =>
            {
                Err(Error::in_file(file, format_args!("it has two manifests, {one} and {other}")))
            }
            [(root, name, bytes), ..] => {
                Ok((root.clone(), Manifest::parse(&file.join(name), bytes)?))
            }
        }
    }
}
