//! The base: it draws what a derived model demands, and counts its ticks in private.

use std::cell::Cell;

use wasmp_sdk::prelude::*;

use crate::lab::heat::{Mode, Unit, UnitBehaviour};

#[derive(Default)]
pub struct Private {
    ticks: Cell<u32>,
}

impl Unit {
    pub(crate) fn note(&self, word: &str) {
        self.history.update(|history| format!("{history}{word} "));
    }
}

impl UnitBehaviour for Unit {
    fn tick(&self) -> Result {
        self.private.ticks.update(|ticks| ticks + 1);
        self.note(&self.private.ticks.get().to_string());
        if self.mode()? == Mode::ModeOn && !self.broken.is_failed() {
            let power = self.demand()?;
            self.energy.update(|energy| energy + i64::from(power.0));
            self.drawn.emit(power);
        }
        Ok(())
    }
}

impl Lifecycle for Unit {
    fn connect(&self) -> Result {
        self.note("unit");
        let second = Duration::from_secs(1);
        scheduler::add(Self::TICK, When::After(second), Cycle::every(second)).map(drop)
    }

    fn disconnect(&self) -> Result {
        logger::info("unit leaves");
        Ok(())
    }
}

impl Persist for Unit {
    fn store(&self, writer: &mut Writer) -> Result {
        writer.write(&self.private.ticks.get());
        Ok(())
    }

    fn restore(&self, reader: &mut Reader<'_>) -> Result {
        self.private.ticks.set(reader.read()?);
        Ok(())
    }
}
