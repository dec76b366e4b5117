//! `wasmp verify`.

use std::io::Write;

use wasmp::{Duration, Error};

use super::inputs::{Setup, time};
use super::{Exit, terminal};

#[derive(clap::Args)]
#[command(
    after_help = "It stores, restores into fresh sandboxes, runs both on, and compares them. \
    The exit status is 1 if they differ.\n\n\
    Example:\n  wasmp verify scenario.toml --until 3h --at 95min"
)]
pub struct Args {
    #[command(flatten)]
    setup: Setup,
    /// Store at this time [default: at a third and at two thirds of the run]
    #[arg(long, value_name = "TIME", value_parser = time)]
    at: Vec<Duration>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let scenario = args.setup.scenario()?;
    let until = scenario
        .until
        .ok_or_else(|| Error::Input("say how long to run, with --until TIME".into()))?;
    let thirds = [1, 2].map(|thirds| Duration::from_nanos(until.as_nanos() / 3 * thirds));
    let times = if args.at.is_empty() { &thirds[..] } else { &args.at };
    if let Some(late) = times.iter().find(|&&at| at >= until) {
        return Err(Error::Input(format!(
            "nothing would run after storing at {late}, as the run ends at {until}"
        ))
        .into());
    }
    let mut out = terminal::stdout();
    for &at in times {
        let Some(divergence) = wasmp::breakpoint::verify(&scenario, at, until)? else {
            writeln!(out, "restored at {at}: the same as the unbroken run up to {until}")?;
            continue;
        };
        writeln!(
            out,
            "restored at {at}: differs from the unbroken run at {} (unbroken -> restored)",
            divergence.time
        )?;
        divergence
            .differences
            .iter()
            .take(10)
            .try_for_each(|difference| writeln!(out, "  {difference}"))?;
        writeln!(
            out,
            "The first model named has state that is in neither a state field nor its Persist."
        )?;
        return Err(Exit(1).into());
    }
    Ok(())
}
