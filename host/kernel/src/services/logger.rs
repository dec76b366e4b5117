//! The logger (5.3.2).

use std::cell::RefCell;
use std::rc::Rc;

use indexmap::IndexSet;

use crate::text::MAX_NAME;
use crate::{Duration, ExceptionKind, Kernel, LogKind, Object, Result, printable};

/// One message. Its text has no control characters.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LogRecord {
    /// The simulation time.
    pub time: Duration,
    /// The sender's path.
    pub path: String,
    /// The kind of message.
    pub kind: LogKind,
    /// The kind's name.
    pub kind_name: String,
    /// What the sender said.
    pub message: String,
}

impl LogRecord {
    /// Emits a `tracing` event with the fields `time`, `path` and `kind`.
    #[doc(hidden)]
    pub fn trace(self) {
        macro_rules! at {
            ($level:ident) => {
                tracing::$level!(target: "smp", time = %self.time.seconds(), path = %self.path, kind = %self.kind_name, "{}", self.message)
            };
        }
        match self.kind {
            LogKind::ERROR => at!(error),
            LogKind::WARNING => at!(warn),
            LogKind::DEBUG => at!(debug),
            _ => at!(info),
        }
    }
}

pub(crate) struct Logger {
    pub kinds: RefCell<IndexSet<String>>,
    sink: RefCell<Rc<dyn Fn(LogRecord)>>,
}

impl Default for Logger {
    fn default() -> Self {
        Self {
            kinds: super::names(LogKind::PREDEFINED).into(),
            sink: RefCell::new(Rc::new(LogRecord::trace)),
        }
    }
}

impl Kernel {
    /// Sends messages to `sink`, instead of to [`LogRecord::trace`].
    pub fn on_log(&self, sink: impl Fn(LogRecord) + 'static) {
        self.logger.sink.replace(Rc::new(sink));
    }

    /// The kind with this name, which is added if it is new.
    pub fn log_kind(&self, name: &str) -> Result<LogKind> {
        if name.len() > MAX_NAME {
            return Err(ExceptionKind::LimitExceeded
                .with(format!("a log kind has at most {MAX_NAME} characters")));
        }
        Ok(LogKind(self.logger.kinds.borrow_mut().insert_full(name.into()).0 as u32))
    }

    /// The names of the log kinds, in order of their ids.
    pub fn log_kinds(&self) -> Vec<String> {
        self.logger.kinds.borrow().iter().cloned().collect()
    }

    /// Logs a message.
    pub fn log(&self, sender: impl Into<Object>, kind: LogKind, message: &str) {
        let path = self.path(sender);
        let kind_name = match self.logger.kinds.borrow().get_index(kind.0 as usize) {
            Some(name) => printable(name).into(),
            None => format!(
                "{} {} undefined log message kind",
                kind.0,
                path.rsplit(['/', '.']).next().unwrap_or_default()
            ),
        };
        let sink = self.logger.sink.borrow().clone();
        sink(LogRecord {
            time: self.simulation_time(),
            path,
            kind,
            kind_name,
            message: printable(message).into(),
        });
    }
}
