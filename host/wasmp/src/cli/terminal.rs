//! Results on standard output. On standard error, log lines and a bar that they do not tear.

use std::fmt::{self, Display};
use std::io::{self, Write};
use std::path::Path;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};

use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};
use tracing::field::{Field, Visit};
use tracing::{Event, Level, Subscriber};
use tracing_subscriber::filter::Targets;
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};
use tracing_subscriber::util::SubscriberInitExt;
use wasmp::Duration;
use wasmp::documents::Diagnostics;
use wasmp::run::Interrupter;
use wasmp_kernel::printable;

static IS_UNREAD: AtomicBool = AtomicBool::new(false);

/// Standard output. Once its reader has gone it drops what it is given, so that a command still
/// writes its files and ends with its true status.
pub struct Stdout {
    /// A run that is to hold then, as it is only for that reader.
    pub holds: Option<Interrupter>,
}

pub fn stdout() -> Stdout {
    Stdout { holds: None }
}

impl Stdout {
    /// Whether its reader is known to have gone.
    pub fn is_unread() -> bool {
        IS_UNREAD.load(Ordering::Relaxed)
    }

    fn forgive<T>(&self, outcome: io::Result<T>, otherwise: T) -> io::Result<T> {
        match outcome {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                IS_UNREAD.store(true, Ordering::Relaxed);
                self.holds.iter().for_each(Interrupter::interrupt);
                Ok(otherwise)
            }
            outcome => outcome,
        }
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.forgive(io::stdout().write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.forgive(io::stdout().flush(), ())
    }
}

/// A path with nothing in it that a terminal would obey.
pub fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy()).into()
}

/// It draws only on a terminal.
static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// Writes a line to standard error. If that is closed, there is nobody to tell.
pub fn say(line: impl Display) {
    BARS.suspend(|| writeln!(io::stderr().lock(), "{}", line.to_string().trim_end()).ok());
}

/// Shows these, if there are any.
pub fn tell(problems: &Diagnostics) {
    if problems.errors() + problems.warnings() > 0 {
        say(problems);
    }
}

/// A bar for a run to `end`, which goes away when the function that this gives is dropped.
pub fn progress(end: Option<Duration>) -> impl FnMut(Duration) {
    let template = if end.is_some() {
        "{wide_bar} {msg} simulated, {eta} left"
    } else {
        "{spinner} {msg} simulated"
    };
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    let length = end.map_or(u64::MAX, |end| end.as_nanos() as u64);
    let bar =
        BARS.add(ProgressBar::new(length).with_style(style).with_finish(ProgressFinish::AndClear));
    move |time| {
        if !bar.is_hidden() {
            let seconds = time.as_nanos() / 1_000_000_000;
            bar.set_message(format!(
                "{}:{:02}:{:02}",
                seconds / 3600,
                seconds / 60 % 60,
                seconds % 60
            ));
            bar.set_position(time.as_nanos() as u64);
        }
    }
}

/// A bar for so many runs. The function that this gives counts one, which has passed or not.
pub fn tally(runs: u64) -> impl FnMut(bool) {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} runs{msg}, {eta} left");
    let bar = ProgressBar::new(runs).with_style(style.expect("the template is valid"));
    let (bar, mut unmet) = (BARS.add(bar.with_finish(ProgressFinish::AndClear)), 0u64);
    bar.tick();
    move |has_passed| {
        if !has_passed {
            unmet += 1;
            bar.set_message(format!(", {unmet} not passed"));
        }
        bar.inc(1);
    }
}

/// Prints the simulation's log from this level up.
pub fn show_logs(level: Level) {
    tracing_subscriber::registry()
        .with(Lines.with_filter(Targets::new().with_target("smp", level)))
        .init();
}

struct Lines;

#[derive(Default)]
struct Line {
    time: String,
    path: String,
    kind: String,
    message: String,
}

impl Visit for Line {
    fn record_debug(&mut self, field: &Field, value: &dyn fmt::Debug) {
        let slot = match field.name() {
            "time" => &mut self.time,
            "path" => &mut self.path,
            "kind" => &mut self.kind,
            _ => &mut self.message,
        };
        *slot = format!("{value:?}");
    }
}

impl<S: Subscriber> Layer<S> for Lines {
    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        let mut line = Line::default();
        event.record(&mut line);
        let Line { time, path, kind, message } = line;
        say(format_args!("{time:>10}s {kind:<11} {path}: {message}"));
    }
}
