//! The file of `--trace`.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::rc::Rc;

use wasmp::Error;
use wasmp::smp::Kernel;

/// The open file, or the first error in writing it.
pub struct Trace(Rc<RefCell<io::Result<BufWriter<File>>>>);

impl Trace {
    pub fn start(kernel: &Kernel, file: &Path) -> Result<Self, Error> {
        let file = File::create(file).map_err(|error| Error::in_file(file, error))?;
        let shared = Rc::new(RefCell::new(Ok(BufWriter::new(file))));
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
