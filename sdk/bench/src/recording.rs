//! Listening to an event source.

use std::cell::RefCell;
use std::rc::Rc;

use wasmp_sdk::{Data, Duration, EventSource, Model, Result, publish_event_sink, time_keeper};

/// The events that a source has emitted since [`Bench::record`](crate::Bench::record).
pub struct Recording<T>(Rc<RefCell<Vec<(Duration, T)>>>);

impl<T: Clone> Recording<T> {
    /// Their arguments, in order.
    pub fn values(&self) -> Vec<T> {
        self.0.borrow().iter().map(|(_, value)| value.clone()).collect()
    }

    /// Their simulation times, in order.
    pub fn times(&self) -> Vec<Duration> {
        self.0.borrow().iter().map(|&(time, _)| time).collect()
    }
}

/// Owns the sink of a recording.
#[derive(Model)]
#[smp(uuid = "c2b7e9d4-58a1-4f03-96ce-7d1a4b3f8e60", name = "Bench::Listener")]
pub(crate) struct Listener {}

impl Listener {
    pub fn listen<T: Data>(&self, source: &EventSource<T>) -> Result<Recording<T>> {
        let events = Rc::<RefCell<Vec<_>>>::default();
        let recording = Recording(events.clone());
        source.handle().subscribe(publish_event_sink("hear", "", move |value| {
            events.borrow_mut().push((time_keeper::simulation_time(), value));
            Ok(())
        })?)?;
        Ok(recording)
    }
}
