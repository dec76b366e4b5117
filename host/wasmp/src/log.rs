//! Keeping what is logged.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use crate::Simulation;
use crate::smp::LogRecord;

/// About how much memory the messages may take before the oldest are forgotten.
const MOST_BYTES: usize = 8 << 20;

/// The latest messages of a simulation. Each has a number, which counts from zero.
#[derive(Clone, Default)]
pub struct Log(Rc<RefCell<Kept>>);

#[derive(Default)]
struct Kept {
    records: VecDeque<LogRecord>,
    forgotten: u64,
    bytes: usize,
}

fn weight(record: &LogRecord) -> usize {
    size_of::<LogRecord>() + record.path.len() + record.kind_name.len() + record.message.len()
}

impl Simulation {
    /// Keeps the messages from now on. With `echo` they also go on to `tracing`.
    pub fn keep_log(&self, echo: bool) -> Log {
        let log = Log::default();
        let shared = log.clone();
        self.on_log(move |record| {
            if echo {
                record.clone().trace();
            }
            let kept = &mut *shared.0.borrow_mut();
            kept.bytes += weight(&record);
            kept.records.push_back(record);
            while kept.bytes > MOST_BYTES
                && let Some(oldest) = kept.records.pop_front()
            {
                kept.bytes -= weight(&oldest);
                kept.forgotten += 1;
            }
        });
        log
    }
}

impl Log {
    /// The numbers of the messages that are still kept.
    pub fn kept(&self) -> std::ops::Range<u64> {
        let kept = self.0.borrow();
        kept.forgotten..kept.forgotten + kept.records.len() as u64
    }

    /// At most `limit` of the kept messages, from this number on.
    pub fn since(&self, number: u64, limit: usize) -> Vec<LogRecord> {
        let kept = self.0.borrow();
        kept.records
            .iter()
            .skip(number.saturating_sub(kept.forgotten) as usize)
            .take(limit)
            .cloned()
            .collect()
    }
}
