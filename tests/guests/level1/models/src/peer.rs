//! The other end of links and calls. Both packages compile this file.

use wasmp_sdk::prelude::*;
use wasmp_sdk::{Member, Object};

use crate::{Bus, Device, FIRST_ID, Percent, Wheel, id};

/// Takes what it is sent, and answers.
#[derive(Model)]
#[smp(uuid = id(FIRST_ID + 1), implements(Bus))]
pub struct Peer {
    level: Input<f64>,
    through: InputOutput<f64>,
    wheels: Input<[Wheel; 2]>,
    share: Field<Percent>,
    /// The steps of its life so far.
    #[smp(transient)]
    steps: Field<String>,
    relayed: EventSource<i64>,
    jammed: Failure,
    caller: Reference<dyn Device>,
    children: Container,
}

#[methods]
impl Peer {
    /// The input as this model sees it.
    #[property]
    fn seen(&self) -> f64 {
        self.level.get()
    }

    #[property(view = "expert")]
    fn set_secret(&self, _secret: i32) {}

    #[entry_point]
    fn greet(&self) {
        logger::info("hello");
    }

    #[event_sink]
    fn hear(&self, value: i64) -> Result {
        if self.jammed.is_failed() {
            return Err(ExceptionKind::named("Jammed").with("cannot hear"));
        }
        let sender = Object::from(Member::sender().expect("an event has a source")).path()?;
        logger::info(format!("{} hears {value} from {sender}", Component::current().name()?));
        Ok(())
    }

    #[event_sink]
    fn relay(&self, value: i64) {
        self.relayed.emit(value + 1);
    }
}

impl Device for Peer {
    fn gain(&self) -> Result<Percent> {
        Ok(self.share.get())
    }

    fn set_gain(&self, gain: Percent) -> Result {
        self.share.set(gain);
        Ok(())
    }

    fn receive(&self, frame: &[u8]) -> Result<u32> {
        Ok(frame.len() as u32)
    }

    fn raise(&self, name: &str) -> Result {
        Err(ExceptionKind::named(name).with("as asked").described("A test"))
    }
}

impl Bus for Peer {
    fn transact(&self, mut frame: Vec<u8>) -> Result<u32> {
        frame.reverse();
        self.caller.get().expect("the caller is linked").receive(&frame)
    }

    fn bounce(&self, name: &str) -> Result {
        self.caller.get().expect("the caller is linked").raise(name)
    }

    fn mix(&self, by: [f64; 2], from: &Wheel, calls: &mut u32, to: &mut Wheel) -> Result<[f64; 2]> {
        *calls += 1;
        to.speed -= from.speed;
        Ok(by.map(|factor| factor * from.speed))
    }

    fn crash(&self) -> Result {
        self.transact(vec![1])?;
        panic!("the bus is on fire")
    }
}

impl Peer {
    fn note(&self, step: &str) -> Result {
        let state = Component::current().state()?;
        self.steps.update(|steps| format!("{steps}{step}:{state} "));
        Ok(())
    }
}

impl Lifecycle for Peer {
    fn publish(&self) -> Result {
        self.note("publish")
    }

    fn configure(&self) -> Result {
        self.note("configure")
    }

    fn connect(&self) -> Result {
        self.note("connect")
    }

    fn disconnect(&self) -> Result {
        logger::info(format!("{} disconnects", Component::current().name()?));
        Ok(())
    }
}
