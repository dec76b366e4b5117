//! What a build says. It goes on when nobody reads that any more.

use std::env;
use std::fmt::Display;
use std::io::{self, BufRead, BufReader, IsTerminal, Read, Write};

/// Writes a line to standard error.
pub(crate) fn say(line: impl Display) {
    writeln!(io::stderr(), "{line}").ok();
}

/// Passes on all that a tool says.
pub(crate) fn relay(said: impl Read) {
    let lines = BufReader::new(said).split(b'\n').map_while(Result::ok);
    lines.for_each(|line| say(String::from_utf8_lossy(&line)));
}

pub(crate) fn wants_colour() -> bool {
    io::stderr().is_terminal() && env::var_os("NO_COLOR").is_none_or(|it| it.is_empty())
}
