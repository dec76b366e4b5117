//! Colour and progress bars are only for a terminal, which `script` provides.

use std::process::Command;

use crate::support::{Folder, Outcome, as_installed, counters, skipped};

/// Long enough to be drawn, because it is paced.
const PACED: &str = "wasmp run tutorial.wasm counters.smpasb --until 3s --speed 5";
const CAMPAIGN: &str = "wasmp campaign tutorial.wasm counters.smpasb --until 3s --runs 2";

/// What a line of shell shows on a terminal.
fn shown(folder: &Folder, line: &str) -> Option<String> {
    let script =
        which::which("script").ok().or_else(|| skipped("it needs script, of util-linux"))?;
    let mut command = Command::new(script);
    as_installed(&mut command).args(["--quiet", "--command", line, "typescript"]);
    command.current_dir(folder.path("")).env("SHELL", "/bin/sh").env("TERM", "xterm");
    for name in ["NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"] {
        command.env_remove(name);
    }
    Some(Outcome::of(&mut command).ok())
}

/// Whether it has a sequence that sets a colour or a style, rather than moves the cursor.
fn is_styled(text: &str) -> bool {
    let mut sequences = text.split("\x1b[").skip(1);
    sequences
        .any(|it| it.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';').starts_with('m'))
}

#[test]
fn help_and_usage_errors_have_colour_on_a_terminal_unless_no_color_is_set() {
    let folder = Folder::new();
    for line in ["wasmp run --help", "wasmp run --untill"] {
        let Some(coloured) = shown(&folder, line) else { return };
        assert!(is_styled(&coloured), "{coloured}");
        for plain in [format!("NO_COLOR=1 {line}"), format!("{line} 2>&1 | cat")] {
            let plain = shown(&folder, &plain).unwrap();
            assert!(plain.contains("--until") && !plain.contains('\x1b'), "{plain:?}");
        }
    }
}

#[test]
fn a_progress_bar_has_no_colour_and_is_drawn_only_on_a_terminal() {
    let folder = counters();
    for (line, result) in [(format!("{PACED} --json"), "time_ns"), (CAMPAIGN.into(), "2 passed")] {
        let Some(drawn) = shown(&folder, &format!("NO_COLOR=1 {line}")) else { return };
        assert!(
            drawn.contains(" left") && drawn.contains(result) && !is_styled(&drawn),
            "{drawn:?}"
        );
        for plain in [format!("TERM=dumb {line}"), format!("{line} 2>&1 | cat")] {
            let plain = shown(&folder, &plain).unwrap();
            assert!(plain.contains(result) && !plain.contains(" left"), "{plain:?}");
            assert!(!plain.contains('\x1b'), "{plain:?}");
        }
    }
}
