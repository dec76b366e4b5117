//! The models of the package {{Namespace}}.

use wasmp_sdk::prelude::*;

/// The energy below which a battery is low, in joules.
const RESERVE: f64 = 50e3;

/// A battery that reports when it runs low.
#[derive(Model)]
#[smp(uuid = "{{uuid}}")]
pub struct Battery {
    /// Stored energy.
    #[smp(unit = "J", default = 288e3)]
    energy: Field<f64>,
    /// Net power drawn from the battery.
    #[smp(unit = "W")]
    load: Input<f64>,
    /// Emitted with the energy left, as that falls below the reserve.
    low: EventSource<f64>,
}

#[methods]
impl Battery {
    /// Supplies the load for one second.
    #[entry_point(every = "1s")]
    fn discharge(&self) {
        let before = self.energy.get();
        let after = (before - self.load.get()).max(0.0);
        self.energy.set(after);
        if before >= RESERVE && after < RESERVE {
            logger::warning(format!("only {after} J are left"));
            self.low.emit(after);
        }
    }
}

package!({{Namespace}}: Battery);

#[cfg(test)]
mod tests {
    use wasmp_bench::Bench;

    use super::*;

    #[test]
    fn a_load_drains_the_battery_which_reports_once() {
        let bench = Bench::new(PACKAGE);
        let battery = bench.add::<Battery>("Battery");
        let reports = bench.record(&battery.low);
        battery.load.set(100.0);

        bench.run_for("10min");
        assert_eq!(battery.energy.get(), 228e3);
        bench.run_for("1h");
        assert_eq!(battery.energy.get(), 0.0);
        assert_eq!(reports.values(), [49.9e3]);
    }
}
