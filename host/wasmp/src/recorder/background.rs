//! A sink on a thread of its own.

use std::io;
use std::sync::mpsc::{self, SyncSender, TrySendError};
use std::thread::{self, JoinHandle};

use super::Sink;
use crate::Duration;
use crate::smp::Simple;

/// About how much memory a chunk of rows takes before it must be handed over.
const CHUNK_BYTES: usize = 128 << 10;
const CHUNKS: usize = 128;

/// Keeps a slow sink from stretching time steps. Rows wait for it in a queue of about 16 MiB, and
/// only when that is full does the simulation wait, so that no row is lost.
pub struct Background {
    chunk: Chunk,
    worker: Option<(SyncSender<Message>, JoinHandle<io::Result<()>>)>,
}

#[derive(Default)]
struct Chunk {
    times: Vec<Duration>,
    cells: Vec<Simple>,
    bytes: usize,
}

enum Message {
    Rows(Chunk),
    /// Flush, and then answer.
    Flush(SyncSender<()>),
}

/// The memory that a cell takes.
pub(crate) fn weight(cell: &Simple) -> usize {
    size_of::<Simple>()
        + match cell {
            Simple::String8(text) => text.len(),
            Simple::Bytes(bytes) => bytes.len(),
            _ => 0,
        }
}

impl Background {
    /// Starts the thread.
    pub fn new(mut sink: impl Sink + Send + 'static) -> io::Result<Self> {
        let (sender, messages) = mpsc::sync_channel(CHUNKS);
        let work = move || {
            for message in messages {
                match message {
                    Message::Rows(Chunk { times, cells, .. }) => {
                        let width = cells.len() / times.len();
                        for (index, &time) in times.iter().enumerate() {
                            sink.write(time, &cells[index * width..][..width])?;
                        }
                        sink.idle()?;
                    }
                    Message::Flush(done) => {
                        sink.flush()?;
                        done.send(()).ok();
                    }
                }
            }
            sink.finish()
        };
        let thread = thread::Builder::new().name("recorder".into()).spawn(work)?;
        Ok(Self { chunk: Chunk::default(), worker: Some((sender, thread)) })
    }

    fn send(&mut self, message: Message) -> io::Result<()> {
        match &self.worker {
            Some((sender, _)) if sender.send(message).is_ok() => Ok(()),
            // The thread ends early only with an error.
            _ => self.join().and(Err(io::Error::other("its writer has stopped"))),
        }
    }

    fn hand_over(&mut self) -> io::Result<()> {
        let chunk = std::mem::take(&mut self.chunk);
        if chunk.times.is_empty() { Ok(()) } else { self.send(Message::Rows(chunk)) }
    }

    fn join(&mut self) -> io::Result<()> {
        let Some((sender, thread)) = self.worker.take() else { return Ok(()) };
        drop(sender);
        thread.join().unwrap_or_else(|_| Err(io::Error::other("its writer panicked")))
    }
}

impl Sink for Background {
    fn write(&mut self, time: Duration, row: &[Simple]) -> io::Result<()> {
        self.chunk.times.push(time);
        self.chunk.cells.extend_from_slice(row);
        self.chunk.bytes += size_of_val(&time) + row.iter().map(weight).sum::<usize>();
        if self.chunk.bytes >= CHUNK_BYTES { self.hand_over() } else { Ok(()) }
    }

    fn idle(&mut self) -> io::Result<()> {
        let Some((sender, _)) = self.worker.as_ref().filter(|_| !self.chunk.times.is_empty())
        else {
            return Ok(());
        };
        match sender.try_send(Message::Rows(std::mem::take(&mut self.chunk))) {
            Err(TrySendError::Full(Message::Rows(chunk))) => self.chunk = chunk,
            Err(_) => self.join()?,
            Ok(()) => {}
        }
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        let (done, answer) = mpsc::sync_channel(1);
        self.hand_over().and_then(|()| self.send(Message::Flush(done)))?;
        answer.recv().or_else(|_| self.join())
    }

    fn finish(&mut self) -> io::Result<()> {
        self.hand_over().and_then(|()| self.join())
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        self.finish().ok();
    }
}
