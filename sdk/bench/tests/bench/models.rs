//! The package under test.

use std::cell::RefCell;

use wasmp_sdk::prelude::*;

#[interface(uuid = "41f0b7a2-93c6-4e58-8d17-6b2a5c9e0d01")]
pub trait Gauge {
    fn read(&self) -> Result<f64>;
}

/// Integrates its input, and misbehaves on request.
#[derive(Model)]
#[smp(uuid = "41f0b7a2-93c6-4e58-8d17-6b2a5c9e0d02", implements(Gauge))]
pub struct Tank {
    pub inflow: Input<f64>,
    pub level: Output<f64>,
    pub filled: EventSource<f64>,
    pub leaks: Failure,
    pub bursts: Failure,
    #[smp(skip)]
    pub noise: RefCell<Vec<u64>>,
}

#[methods]
impl Tank {
    #[entry_point(every = "1s")]
    pub fn fill(&self) -> Result {
        assert!(!self.bursts.is_failed(), "the wall gave way");
        self.level.update(|level| level + self.inflow.get());
        self.noise.borrow_mut().push(simulator::random());
        self.filled.emit(self.read()?);
        Ok(())
    }

    #[event_sink]
    fn pour(&self, amount: f64) -> Result {
        self.level.set(self.read()? + amount);
        Ok(())
    }

    #[entry_point]
    fn drain(&self) {
        logger::warning("drained");
        self.level.set(0.0);
    }

    #[operation]
    pub fn drain_after(&self, delay: Duration) -> Result {
        scheduler::add(Self::DRAIN, When::After(delay), Cycle::ONCE).map(drop)
    }
}

impl Gauge for Tank {
    fn read(&self) -> Result<f64> {
        if self.leaks.is_failed() {
            return Err(ExceptionKind::named("Leak").with("the floor is wet"));
        }
        Ok(self.level.get())
    }
}

impl Persist for Tank {
    fn store(&self, writer: &mut Writer) -> Result {
        writer.write_all(self.noise.borrow().iter());
        Ok(())
    }

    fn restore(&self, reader: &mut Reader<'_>) -> Result {
        self.noise.replace(reader.read_all()?);
        Ok(())
    }
}

/// Makes its own tanks, and reads a gauge.
#[derive(Model)]
#[smp(uuid = "41f0b7a2-93c6-4e58-8d17-6b2a5c9e0d03")]
pub struct Plant {
    pub size: Field<u8>,
    pub reading: Field<f64>,
    #[smp(upper = 2)]
    pub tanks: Container<Tank>,
    pub gauge: Reference<dyn Gauge>,
}

#[methods]
impl Plant {
    #[entry_point(every = "1s")]
    fn poll(&self) -> Result {
        self.reading.set(self.gauge.get().map_or(Ok(0.0), |gauge| gauge.read())?);
        Ok(())
    }
}

impl Lifecycle for Plant {
    fn configure(&self) -> Result {
        (0..self.size.get()).try_for_each(|n| self.tanks.add::<Tank>(&format!("T{n}")).map(drop))
    }
}

/// A stand-in that is not in the package. Its `read` is at another index than a tank's.
#[derive(Model)]
#[smp(uuid = "41f0b7a2-93c6-4e58-8d17-6b2a5c9e0d04", implements(Gauge))]
pub struct StuckGauge {}

impl Gauge for StuckGauge {
    fn read(&self) -> Result<f64> {
        Ok(42.0)
    }
}

package!(Water: Tank, Plant);
