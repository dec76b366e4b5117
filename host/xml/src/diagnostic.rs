//! Problems in files, and how they print.

use std::collections::HashSet;
use std::fmt;
use std::ops::Deref;
use std::path::PathBuf;

use crate::{Position, closest, limits};

/// Whether a problem stops the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// A rule is broken, but the meaning is clear.
    Warning,
    /// The file cannot be used.
    Error,
}

/// One problem. It prints on several lines, and nothing in it can control a terminal:
///
/// ```text
/// bus.smpasb:4:22: error: `/Bus` has no field `vols` [ECSS-E-ST-40-08_1640015]
///     4 | <FieldValue Field="vols" Value="28"/>
///       |             ^
///       = did you mean `volts`?
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Where it is.
    pub at: Position,
    /// How bad it is.
    pub severity: Severity,
    /// What is wrong. Later releases may word it differently.
    pub message: String,
    /// The rule that is broken.
    pub rule: Option<&'static str>,
    /// What to do.
    pub help: Option<String>,
}

impl Diagnostic {
    pub(crate) fn new(at: Position, message: String) -> Self {
        Self { at, severity: Severity::Error, message, rule: None, help: None }
    }

    /// Moves it to another place.
    #[must_use]
    pub fn at(self, at: Position) -> Self {
        Self { at, ..self }
    }

    /// Names the rule that is broken.
    #[must_use]
    pub fn rule(self, rule: &'static str) -> Self {
        Self { rule: Some(rule), ..self }
    }

    /// Says what to do.
    #[must_use]
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Makes this a warning.
    #[doc(hidden)]
    #[must_use]
    pub fn lenient(self) -> Self {
        Self { severity: Severity::Warning, ..self }
    }

    /// Offers the candidate that is closest to `wrong`, or all of them if they are few.
    #[doc(hidden)]
    #[must_use]
    pub fn suggest<S: AsRef<str>>(
        self,
        wrong: &str,
        candidates: impl IntoIterator<Item = S>,
    ) -> Self {
        let candidates: Vec<S> = candidates.into_iter().collect();
        let names = || candidates.iter().map(AsRef::as_ref);
        match closest(wrong, names()) {
            Some(name) => self.help(format!("did you mean `{name}`?")),
            None if (1..=8).contains(&candidates.len()) => {
                self.help(format!("the choices are `{}`", names().collect::<Vec<_>>().join("`, `")))
            }
            None => self,
        }
    }
}

/// `text` with escapes in place of what could move a terminal's cursor or reorder its text.
pub fn printable(text: &str) -> String {
    wasmp_types::printable(text).into_owned()
}

/// The first `length` characters of `text`, made printable, with a mark if there are more.
fn clipped(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.at.path().is_some() {
            write!(f, "{}: ", self.at)?;
        }
        let severity = if self.severity == Severity::Error { "error" } else { "warning" };
        write!(f, "{severity}: {}", clipped(&self.message, 2_000))?;
        if let Some(rule) = self.rule {
            write!(f, " [{rule}]")?;
        }
        if let Some((number, before, after)) =
            self.at.line().filter(|line| !line.1.is_empty() || !line.2.is_empty())
        {
            let before = match before.trim_start().char_indices().nth_back(80) {
                Some((start, _)) => format!("…{}", &before.trim_start()[start..]),
                None => before.trim_start().to_owned(),
            };
            let before = printable(&before.replace('\t', " "));
            let after = clipped(&after[..after.floor_char_boundary(500)].replace('\t', " "), 120);
            let gap = " ".repeat(before.chars().count());
            let margin = " ".repeat(number.to_string().len().max(5));
            write!(f, "\n{number:>5} | {before}{after}\n{margin} | {gap}^")?;
        }
        self.help.iter().try_for_each(|help| write!(f, "\n      = {}", clipped(help, 2_000)))
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Diagnostic {}

/// Problems in the order in which they were found, each once.
#[derive(Clone, Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    seen: HashSet<(Option<PathBuf>, Option<u32>, String)>,
    /// How many of each severity were kept or left out.
    warnings: usize,
    errors: usize,
}

impl Diagnostics {
    /// Adds a problem. Past a thousand of its severity, it is only counted.
    pub fn push(&mut self, problem: Diagnostic) {
        let count =
            if problem.severity == Severity::Error { &mut self.errors } else { &mut self.warnings };
        let key =
            || (problem.at.path().map(Into::into), problem.at.offset(), problem.message.clone());
        if *count >= limits::PROBLEMS {
            *count += 1;
        } else if self.seen.insert(key()) {
            *count += 1;
            self.list.push(problem);
        }
    }

    /// Adds an error, without the cost of describing it if it would only be counted.
    #[doc(hidden)]
    pub fn push_with(&mut self, describe: impl FnOnce() -> Diagnostic) {
        if self.errors >= limits::PROBLEMS { self.errors += 1 } else { self.push(describe()) }
    }

    /// Adds all of `other`.
    pub fn append(&mut self, other: &Self) {
        other.iter().for_each(|problem| self.push(problem.clone()));
        let kept = other.iter().filter(|problem| problem.severity == Severity::Error).count();
        self.errors += other.errors - kept;
        self.warnings += other.warnings - (other.len() - kept);
    }

    /// The value of `result`, or `None` after adding its problem.
    #[doc(hidden)]
    pub fn note<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|problem| self.push(problem)).ok()
    }

    /// The number of errors.
    pub fn errors(&self) -> usize {
        self.errors
    }

    /// The number of warnings.
    pub fn warnings(&self) -> usize {
        self.warnings
    }

    /// Makes every warning an error.
    pub fn make_strict(&mut self) {
        self.list.iter_mut().for_each(|problem| problem.severity = Severity::Error);
        self.errors += std::mem::take(&mut self.warnings);
    }

    /// Orders the problems by file and line.
    pub fn sort(&mut self) {
        self.list.sort_by(|a, b| (a.at.path(), a.at.offset()).cmp(&(b.at.path(), b.at.offset())));
    }
}

impl Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.list
    }
}

impl<'a> IntoIterator for &'a Diagnostics {
    type Item = &'a Diagnostic;
    type IntoIter = std::slice::Iter<'a, Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(problem: Diagnostic) -> Self {
        let mut problems = Self::default();
        problems.push(problem);
        problems
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, problem) in self.iter().enumerate() {
            write!(f, "{}{problem}", if index == 0 { "" } else { "\n" })?;
        }
        match self.errors + self.warnings - self.len() {
            0 => Ok(()),
            _ => write!(f, "\n… and more, past the limit of {}", limits::PROBLEMS),
        }
    }
}

impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Diagnostics {}
