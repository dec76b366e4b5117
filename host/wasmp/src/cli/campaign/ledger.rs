//! The file of a campaign's results, which is also what it resumes from.
//!
//! Each row is appended as soon as it is known, so a kill loses only the runs under way. At the
//! end the file is replaced whole by one in run order.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};

use wasmp::Error;
use wasmp::campaign::{Results, Row};

use crate::cli::terminal;

pub struct Ledger {
    pub results: Results,
    target: Target,
}

enum Target {
    Stdout,
    /// A pipe or a device, which can only be written once.
    Stream(PathBuf),
    File(PathBuf, File),
}

impl Ledger {
    /// Adds what the file has to `results`, and refuses a file that has anything else.
    pub fn open(path: Option<&Path>, mut results: Results, force: bool) -> Result<Self, Error> {
        let path = match path {
            None => return Ok(Self { results, target: Target::Stdout }),
            Some(path) if path.exists() && !path.is_file() => {
                return Ok(Self { results, target: Target::Stream(path.into()) });
            }
            Some(path) => path,
        };
        let failed = |error| Error::in_file(path, error);
        if path.extension().is_some_and(|it| it.eq_ignore_ascii_case("parquet")) {
            return Err(Error::in_file(path, "the results of a campaign are CSV"));
        }
        let mut options = File::options();
        let mut file = options.read(true).write(true).create(true).open(path).map_err(failed)?;
        // Some cluster file systems have no locks, and that is no reason to stop.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(Error::in_file(path, "another campaign is writing this file"));
        }
        let mut bytes = Vec::new();
        if !force {
            file.read_to_end(&mut bytes).map_err(failed)?;
        }
        let refused = |error| Error::Input(format!("{error}; name another file, or add --force"));
        let kept = match Results::parse(path, &bytes).map_err(refused)? {
            Some(earlier) => {
                results.merge(earlier).map_err(|problem| refused(Error::in_file(path, problem)))?;
                bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end as u64 + 1)
            }
            None => 0,
        };
        file.set_len(kept).and_then(|()| file.seek(io::SeekFrom::End(0))).map_err(failed)?;
        if kept == 0 {
            results.write(&file).map_err(|error| unwritten(path, error))?;
        }
        Ok(Self { results, target: Target::File(path.into(), file) })
    }

    pub fn add(&mut self, row: Row) -> Result<(), Error> {
        self.results.add(row.clone()).map_err(|it| Error::Unexpected(it.to_string()))?;
        match &self.target {
            Target::File(path, file) => {
                self.results.append(&row, file).map_err(|error| unwritten(path, error))
            }
            _ => Ok(()),
        }
    }

    /// Writes all rows in run order.
    pub fn close(self) -> Result<Results, Error> {
        let results = self.results;
        match self.target {
            Target::Stdout => results
                .write(terminal::stdout())
                .map_err(|error| unwritten("standard output".as_ref(), error))?,
            Target::Stream(path) => File::create(&path)
                .and_then(|file| results.write(file))
                .map_err(|error| unwritten(&path, error))?,
            Target::File(path, file) => {
                drop(file);
                replace(&path, &results).map_err(|error| unwritten(&path, error))?;
            }
        }
        Ok(results)
    }
}

fn replace(path: &Path, results: &Results) -> io::Result<()> {
    let real = path.canonicalize()?;
    let draft = tempfile::NamedTempFile::with_prefix_in(".wasmp", real.with_file_name(""))?;
    results.write(draft.as_file())?;
    draft.as_file().set_permissions(fs::metadata(&real)?.permissions())?;
    draft.as_file().sync_all()?;
    Ok(draft.persist(real).map(drop)?)
}

fn unwritten(path: &Path, error: io::Error) -> Error {
    Error::Output(
        Error::in_file(path, format_args!("cannot write the results: {error}")).to_string(),
    )
}
