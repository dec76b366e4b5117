//! Passes messages on to the simulator's log, and keeps the start of the last.

use wasmp_sdk::prelude::*;

use crate::demo::orbit::{LogMessage, SegmentLogger, SegmentLoggerBehaviour};

#[derive(Default)]
pub struct Private {}

impl SegmentLoggerBehaviour for SegmentLogger {
    fn log(&self, message: &str) -> Result {
        logger::event(message);
        self.last_message.set(LogMessage(message[..message.floor_char_boundary(64)].into()));
        self.log_event.try_emit(message.into())
    }
}
