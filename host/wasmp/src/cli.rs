//! The subcommands, and how their outcomes become messages and exit statuses.

mod build;
mod bundle;
mod campaign;
mod check;
mod completions;
mod cpp;
mod demo;
mod diff;
mod doctor;
mod export;
mod generate;
mod inputs;
mod inspect;
mod new;
mod run;
mod seds;
mod serve;
mod signals;
mod terminal;
mod test;
mod verify;

use std::fmt::Display;
use std::io;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Simulate spacecraft with ECSS SMP models that run as sandboxed WebAssembly components.
#[derive(Parser)]
#[command(
    name = "wasmp",
    version,
    after_help = "Exit status: 0 success, 1 the simulation or an expectation failed, \
    2 bad input or usage, 130 interrupted.\n\nExample:\n  wasmp demo"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Log only warnings and errors
    #[arg(short, long, global = true, display_order = 900)]
    quiet: bool,
    /// Log debug messages too
    #[arg(short, long, global = true, display_order = 901, conflicts_with = "quiet")]
    verbose: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Run the example spacecraft for a day
    Demo(demo::Args),
    /// Run a simulation
    Run(Box<run::Args>),
    /// Operate a simulation from a console in the browser, or through the control API
    Serve(serve::Args),
    /// Run scenarios and judge their expectations
    Test(test::Args),
    /// Run a scenario many times, with dispersed values
    Campaign(Box<campaign::Args>),
    /// Validate SMP documents, and check them against catalogues or packages, with no run
    Check(check::Args),
    /// Describe a package, a bundle, a breakpoint, an assembly or the models of data sheets
    Inspect(inspect::Args),
    /// Compare two breakpoints
    Diff(diff::Args),
    /// Find state that a model forgets to save in a breakpoint
    Verify(verify::Args),
    /// Make a project with a working model, a test and a scenario
    New(new::Args),
    /// Build a project's package
    Build(build::Args),
    /// Build C++ packages with CMake or another build system
    #[command(subcommand, after_help = "Example:\n  wasmp cpp toolchain")]
    Cpp(cpp::Args),
    /// Generate the code of models from catalogues, or of interfaces from data sheets
    Generate(generate::Args),
    /// Write the catalogue and package documents of a built package
    Export(export::Args),
    /// Pack a scenario and all that it reads as an SMP bundle
    Bundle(Box<bundle::Args>),
    /// Check CCSDS electronic data sheets, and encode, decode and document their packets
    Seds(seds::Args),
    /// Say which toolchains can build models, and what to install
    Doctor(doctor::Args),
    /// Write the script that completes this command in a shell
    Completions(completions::Args),
}

/// Ends the command with this status, when all has been said.
#[derive(Debug, thiserror::Error)]
#[error("exit status {0}")]
struct Exit(u8);

/// Shows what is wrong with some documents or sheets, which is bad input.
fn refused(problems: impl Display) -> anyhow::Error {
    terminal::say(problems);
    Exit(2).into()
}

pub fn main() -> ExitCode {
    let cli = Cli::parse();
    terminal::show_logs(match (cli.quiet, cli.verbose) {
        (true, _) => tracing::Level::WARN,
        (_, true) => tracing::Level::DEBUG,
        _ => tracing::Level::INFO,
    });
    let outcome = match cli.command {
        Command::Demo(args) => demo::run(args),
        Command::Run(args) => run::run(*args),
        Command::Serve(args) => serve::run(args),
        Command::Test(args) => test::run(args),
        Command::Campaign(args) => campaign::run(*args),
        Command::Check(args) => check::run(args),
        Command::Inspect(args) => inspect::run(args),
        Command::Diff(args) => diff::run(args),
        Command::Verify(args) => verify::run(args),
        Command::New(args) => new::run(args),
        Command::Build(args) => build::run(args),
        Command::Cpp(args) => cpp::run(args),
        Command::Generate(args) => generate::run(args),
        Command::Export(args) => export::run(args),
        Command::Bundle(args) => bundle::run(*args),
        Command::Seds(args) => seds::run(args),
        Command::Doctor(args) => doctor::run(args),
        Command::Completions(args) => completions::run(args),
    };
    outcome.map_or_else(|error| report(&error), |()| 0).into()
}

fn report(error: &anyhow::Error) -> u8 {
    if let Some(Exit(status)) = error.downcast_ref() {
        return *status;
    }
    // A filter, such as `seds decode`, ends when whoever reads it has had enough.
    if error
        .downcast_ref::<io::Error>()
        .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
    {
        return 0;
    }
    let ours = error.downcast_ref::<wasmp::Error>();
    terminal::say(ours.map_or_else(|| format!("error: {error:#}"), describe));
    if ours.is_some_and(wasmp::Error::is_bad_input) { 2 } else { 1 }
}

fn describe(error: &wasmp::Error) -> String {
    match error {
        wasmp::Error::Documents(problems) => problems.to_string(),
        wasmp::Error::Failed { backtrace, .. } => backtrace
            .iter()
            .fold(format!("error: {error}"), |text, frame| format!("{text}\n  in {frame}")),
        _ => format!("error: {error}"),
    }
}
