//! The files that a run writes.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use wasmp::{Error, Interrupter, Kernel, Scenario};

/// Refuses, before the run, an output that cannot be made or that would replace something needed.
pub fn check<const N: usize>(scenario: &Scenario, more: [Option<&Path>; N]) -> Result<(), Error> {
    let mut outputs = scenario.clone();
    outputs.campaign = Default::default();
    let once = [outputs.record.out.take(), outputs.report.take()];
    // A breakpoint is replaced whole, so it may be stored twice, or be the one to start from.
    let restore = outputs.restore.take();
    let mut claims = Claims::over(outputs.files().into_iter().chain(["scenario.toml".into()]));
    let breakpoints: BTreeSet<_> = outputs.outputs_mut().into_iter().collect();
    breakpoints.into_iter().try_for_each(|file| claims.claim(file))?;
    claims.0.extend(Claims::over(restore).0);
    once.iter().map(Option::as_deref).chain(more).flatten().try_for_each(|file| claims.claim(file))
}

/// The real paths of the files that are spoken for.
pub struct Claims(Vec<PathBuf>);

impl Claims {
    pub fn over(inputs: impl IntoIterator<Item = PathBuf>) -> Self {
        Self(inputs.into_iter().filter_map(|file| file.canonicalize().ok()).collect())
    }

    pub fn claim(&mut self, file: &Path) -> Result<(), Error> {
        let folder =
            file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let folder = folder
            .canonicalize()
            .map_err(|error| Error::in_file(file, format!("its folder cannot be used: {error}")))?;
        let real = file
            .canonicalize()
            .unwrap_or_else(|_| folder.join(file.file_name().unwrap_or_default()));
        if real.is_dir() {
            return Err(Error::in_file(file, "this is a folder; name a file"));
        }
        if self.0.contains(&real) {
            return Err(Error::in_file(file, "the run uses this file already; name another"));
        }
        self.0.extend((real.is_file() || !real.exists()).then_some(real));
        Ok(())
    }
}

fn create(file: &Path) -> Result<File, Error> {
    File::create(file).map_err(|error| Error::in_file(file, error))
}

/// Standard output, which holds the run quietly when its reader has had enough.
pub struct Pipe(pub Interrupter);

impl Pipe {
    fn forgive<T>(&self, outcome: io::Result<T>, otherwise: T) -> io::Result<T> {
        match outcome {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.0.interrupt(),
            outcome => return outcome,
        }
        Ok(otherwise)
    }
}

impl Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.forgive(io::stdout().write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.forgive(io::stdout().flush(), ())
    }
}

/// The file of `--trace`, or the first error in writing it.
pub struct Trace(Rc<RefCell<io::Result<BufWriter<File>>>>);

impl Trace {
    pub fn start(kernel: &Kernel, file: &Path) -> Result<Self, Error> {
        let shared = Rc::new(RefCell::new(Ok(BufWriter::new(create(file)?))));
        let trace = Self(shared.clone());
        kernel.on_event(move |event| {
            let out = &mut *shared.borrow_mut();
            if let Ok(Err(error)) = out
                .as_mut()
                .map(|out| writeln!(out, "{} {} {}", event.time.as_nanos(), event.id.0, event.path))
            {
                *out = Err(error);
            }
        });
        Ok(trace)
    }

    pub fn finish(self) -> Result<(), Error> {
        let failed = |error: &io::Error| Error::Output(format!("cannot write the trace: {error}"));
        self.0
            .borrow_mut()
            .as_mut()
            .map_err(|error| failed(error))?
            .flush()
            .map_err(|error| failed(&error))
    }
}
