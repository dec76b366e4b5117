//! The last touch to the layout, from the user's own rustfmt and its settings.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::SourceFile;

/// Formats the Rust files. With no rustfmt they stay as they are, which differs in a few line breaks.
pub fn format(files: &mut [SourceFile]) {
    for file in files.iter_mut().filter(|file| file.path.extension().is_some_and(|it| it == "rs")) {
        if let Some(text) = formatted(&file.text) {
            file.text = text;
        }
    }
}

fn formatted(text: &str) -> Option<String> {
    let mut rustfmt = Command::new(std::env::var_os("RUSTFMT").unwrap_or("rustfmt".into()));
    rustfmt.args(["--edition", "2024"]);
    rustfmt.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = rustfmt.spawn().ok()?;
    // It reads all of its input before it writes, so neither side can wait for the other.
    let sent = child.stdin.take()?.write_all(text.as_bytes());
    let output = child.wait_with_output().ok()?;
    let is_whole = sent.is_ok() && output.status.success() && !output.stdout.is_empty();
    String::from_utf8(output.stdout).ok().filter(|_| is_whole)
}
