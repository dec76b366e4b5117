//! The values of `--print`.

use std::io::{self, Write};

use serde_json::json;
use wasmp::json::to_json;
use wasmp::recorder::Recorder;
use wasmp::scenario::Recording;
use wasmp::{Error, Simulation};
use wasmp_kernel::printable;

use crate::cli::terminal;

/// A path of one value stays as it was typed. A model or a pattern expands as in a recording.
pub fn expand(simulation: &Simulation, typed: &[String]) -> Result<Vec<String>, Error> {
    let mut paths = Vec::new();
    for path in typed {
        let is_model = simulation.component(path).is_ok();
        if is_model || path.contains(['*', '?']) {
            let mut recording = Recording::default();
            recording.paths.push(path.clone());
            let recorder = Recorder::new(simulation, &recording).map_err(|error| match error {
                Error::Input(text) => {
                    Error::Input(text.replacen("cannot record", "cannot print", 1))
                }
                error => error,
            })?;
            paths.extend(recorder.columns().iter().map(|column| column.name.clone()));
        } else {
            simulation.value(path).map_err(|exception| {
                Error::refused(simulation, format!("cannot print {path}"), exception)
            })?;
            paths.push(path.clone());
        }
    }
    Ok(paths)
}

/// Prints what can be read, which after a fault is all but that package's values.
pub fn print(simulation: &Simulation, paths: &[String]) -> io::Result<()> {
    for path in paths {
        let element = simulation.field(path).and_then(|field| simulation.element(field));
        let value = simulation.value(path).map_or("(unavailable)".into(), |value| {
            format!("{value} {}", element.as_ref().map_or("", |it| it.unit()))
        });
        writeln!(terminal::stdout(), "{} = {}", printable(path), printable(value.trim_end()))?;
    }
    Ok(())
}

/// Likewise, with `null` for what cannot be read.
pub fn print_json(simulation: &Simulation, paths: &[String]) -> io::Result<()> {
    let value = |path| simulation.value(path).ok().as_ref().map(to_json).into();
    let values: serde_json::Map<_, _> =
        paths.iter().map(|path| (path.clone(), value(path))).collect();
    let (time, events) = (simulation.simulation_time().as_nanos(), simulation.events_executed());
    let text = json!({ "time_ns": time, "events": events, "values": values }).to_string();
    // JSON leaves some control characters as they are, and a terminal would obey them.
    let escape =
        |c: char| if c.is_control() { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
    writeln!(terminal::stdout(), "{}", text.chars().map(escape).collect::<String>())
}
