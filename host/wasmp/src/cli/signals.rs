//! Ending in good order when asked to.

use std::sync::atomic::{AtomicBool, Ordering};

/// Calls `stop` at Ctrl-C or SIGTERM. A second Ctrl-C ends the process at once.
pub fn on_stop(stop: impl Fn() + Clone + Send + 'static) -> anyhow::Result<()> {
    on_termination(stop.clone())?;
    let was_pressed = AtomicBool::new(false);
    Ok(ctrlc::set_handler(move || match was_pressed.swap(true, Ordering::Relaxed) {
        false => stop(),
        true => std::process::exit(130),
    })?)
}

/// `ctrlc` could do this, but only together with SIGHUP, which would undo `nohup`.
#[cfg(unix)]
pub fn on_termination(stop: impl Fn() + Send + 'static) -> anyhow::Result<()> {
    let mut signals = signal_hook::iterator::Signals::new([signal_hook::consts::SIGTERM])?;
    std::thread::spawn(move || signals.forever().for_each(|_| stop()));
    Ok(())
}

#[cfg(not(unix))]
pub fn on_termination(_: impl Fn() + Send + 'static) -> anyhow::Result<()> {
    Ok(())
}
