//! A model that does at random what could show up the fast path. Both packages compile this file.

use wasmp_sdk::prelude::*;

use crate::{FIRST_ID, id};

/// Folds all that it sees into one number.
#[derive(Model)]
#[smp(uuid = id(FIRST_ID + 2))]
pub struct Actor {
    /// The higher, the more steps leave the simulator alone, and so the longer the batches.
    calm: Field<u64>,
    digest: Field<u64>,
    input: Input<u64>,
    through: InputOutput<u64>,
    output: Output<u64>,
    emitted: EventSource<u64>,
    other: Reference,
}

fn below(limit: u64) -> u64 {
    simulator::random() % limit
}

fn delay() -> Duration {
    Duration::from_millis(below(4) as i32)
}

#[methods]
impl Actor {
    fn see(&self, value: u64) {
        self.digest.update(|digest| (digest ^ value).wrapping_mul(0x100_0000_01b3).rotate_left(9));
    }

    #[entry_point]
    fn watch(&self) {
        self.see(self.input.get());
        self.see(self.through.get());
        self.see(time_keeper::simulation_time().as_nanos() as u64);
        self.see(time_keeper::epoch_time().as_nanos() as u64);
    }

    #[entry_point(every = "1ms")]
    fn step(&self) -> Result {
        self.watch();
        self.output.set(self.digest.get());
        if below(3) == 0 {
            self.emitted.emit(below(3));
        }
        self.act()
    }

    /// Passes the event on `hops` more times.
    #[event_sink]
    fn hear(&self, hops: u64) -> Result {
        self.watch();
        if hops > 0 {
            self.emitted.emit(hops - 1);
        }
        self.act()
    }

    fn act(&self) -> Result {
        match below(30 + self.calm.get()) {
            0 => Err(ExceptionKind::named("Tantrum").with(self.digest.get())),
            choice @ 1..16 => {
                let outcome = self.meddle(choice);
                logger::info(format!("{outcome:?} at {:?}", scheduler::current_event()));
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn meddle(&self, choice: u64) -> Result<&'static str> {
        let other = || self.other.get().expect("an actor knows another");
        let running = || scheduler::current_event().unwrap_or_default();
        let some_event = || EventId(running().0 + below(4) as i64);
        let some_field = || other().field(["input", "through", "output"][below(3) as usize]);
        let twice = Cycle { time: Duration::from_millis(1), repeat: 1 };
        let time_change = GlobalEvent::POST_SIM_TIME_CHANGE;
        match choice {
            1 => scheduler::add(Self::STEP, When::After(delay()), twice).map(|_| "added"),
            2 => scheduler::add_immediate(other().member("watch")?).map(|_| "hurried"),
            3 => scheduler::set_time(some_event(), When::After(delay())).map(|()| "moved"),
            4 => {
                let event = some_event();
                scheduler::remove(event)?;
                scheduler::add(Self::STEP, When::After(delay()), Cycle::every(twice.time))
                    .map(|_| "removed")
            }
            5 => simulator::hold([Hold::Immediate, Hold::AfterTimeStep][below(2) as usize])
                .map(|()| "held"),
            6 => some_field()?.force(below(9)).map(|()| "forced"),
            7 | 8 => some_field()?.unforce().map(|()| "unforced"),
            9 => self.output.handle().connect(some_field()?).map(|()| "linked"),
            10 => self.output.handle().disconnect(some_field()?).map(|()| "unlinked"),
            11 => self
                .emitted
                .handle()
                .unsubscribe(other().member("hear")?)
                .or_else(|_| self.emitted.handle().subscribe(other().member("hear")?))
                .map(|()| "resubscribed"),
            12 => event_manager::unsubscribe(time_change, Self::WATCH)
                .or_else(|_| event_manager::subscribe(time_change, Self::WATCH))
                .map(|()| "watched"),
            13 => time_keeper::set_epoch_time(DateTime::from_nanos(below(1000) as i64))
                .map(|()| "dated"),
            14 => other().field("digest")?.get().map(|digest| self.see(digest)).map(|()| "read"),
            _ => {
                self.see(scheduler::next_event_time().unwrap_or_default().as_nanos() as u64);
                Ok("peeked")
            }
        }
    }
}
