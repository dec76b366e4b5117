//! The story of the day, from what the models logged and what their fields hold at the end.

use std::io::Write;

use wasmp::Simulation;
use wasmp::smp::{LogKind, LogRecord};

pub fn write(
    out: &mut impl Write,
    simulation: &Simulation,
    log: &[LogRecord],
) -> anyhow::Result<()> {
    let number = |path: &str| simulation.value(path)?.to::<f64>();
    let count = |path: &str| simulation.value(path)?.to::<u64>();

    writeln!(out, "A day of a small Earth observation satellite (hours:minutes from the start)\n")?;
    for LogRecord { time, path, kind, message, .. } in log {
        let mark = match *kind {
            LogKind::EVENT => ' ',
            LogKind::WARNING | LogKind::ERROR => '!',
            _ => continue,
        };
        let minutes = time.as_nanos() / 60_000_000_000;
        let model = path.rsplit('/').next().unwrap_or_default();
        writeln!(out, "  {:02}:{:02} {mark} {model:<9} {message}", minutes / 60, minutes % 60)?;
    }

    let orbit = format!(
        "{} eclipses, {} ground station passes",
        count("/Environment/Sun.eclipses")?,
        count("/Environment/Station.passes")?,
    );
    let energy = format!(
        "{:.0} Wh generated, {:.0} Wh used, {:.0} Wh shunted",
        number("/Satellite/Distribution.generated")?,
        number("/Satellite/Distribution.consumed")?,
        number("/Satellite/Battery.shunted")?,
    );
    let battery = format!(
        "{:.0}% at its lowest, {:.0}% at the end",
        number("/Satellite/Battery.lowest_charge")?,
        number("/Satellite/Battery.charge")?,
    );
    let images = format!(
        "{} taken, {} sent to the ground ({:.1} GB)",
        count("/Satellite/Camera.taken")?,
        count("/Satellite/Camera.delivered")?,
        count("/Satellite/Transmitter.sent")? as f64 / 1e9,
    );
    writeln!(out)?;
    for (label, total) in
        [("Orbit", orbit), ("Energy", energy), ("Battery", battery), ("Images", images)]
    {
        writeln!(out, "  {label:<7} {total}")?;
    }
    Ok(writeln!(out)?)
}
