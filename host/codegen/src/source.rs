//! Text of a language with braces, which indents itself.

use wasmp_types::printable;

/// The width of a line.
pub const WIDTH: usize = 100;

/// Whether a list with spaces between its words has this one.
pub fn is_in(list: &str, name: &str) -> bool {
    list.split(' ').any(|word| word == name)
}

#[derive(Default)]
pub struct Source {
    text: String,
    depth: usize,
    wants_gap: bool,
}

impl Source {
    /// Adds lines. One that ends with a bracket opens a block, and one that starts with it closes one.
    pub fn line(&mut self, lines: impl AsRef<str>) {
        for line in lines.as_ref().lines() {
            let closes = line.starts_with(['}', ')']);
            self.depth -= usize::from(closes);
            if closes && self.text.ends_with("{\n") {
                self.text.pop();
                self.text.extend([line, "\n"]);
                self.wants_gap = false;
            } else {
                self.wants_gap &= !closes;
                self.push(line);
            }
            self.depth += usize::from(line.ends_with(['{', '(']));
        }
    }

    /// Adds `open`, the items with commas, and `close`: on one line if they fit in `room`.
    pub fn list(&mut self, open: &str, items: &[String], close: &str, room: usize) {
        let joined = items.join(", ");
        if joined.len() <= room && open.len() + joined.len() + close.len() <= self.room() {
            self.line(format!("{open}{joined}{close}"));
        } else {
            let comma = if open.starts_with('#') { "" } else { "," };
            self.line(format!("{open}\n{}{comma}\n{close}", items.join(",\n")));
        }
    }

    /// Adds a user's text behind a comment's mark, with long lines broken.
    pub fn comment(&mut self, mark: &str, text: &str) {
        for paragraph in text.trim().lines() {
            let mut line = mark.to_owned();
            for word in paragraph.split_whitespace().map(printable) {
                if line != mark && line.chars().count() + 1 + word.chars().count() > self.room() {
                    self.push(&std::mem::replace(&mut line, mark.into()));
                }
                line.extend([" ", &word]);
            }
            self.push(&line);
        }
    }

    /// Leaves an empty line, unless a block starts or ends here.
    pub fn gap(&mut self) {
        self.wants_gap = !self.text.is_empty() && !self.text.ends_with("{\n");
    }

    pub fn into_text(self) -> String {
        self.text
    }

    /// The width that is left at this depth.
    pub fn room(&self) -> usize {
        WIDTH.saturating_sub(4 * self.depth)
    }

    fn push(&mut self, line: &str) {
        if std::mem::take(&mut self.wants_gap) {
            self.text.push('\n');
        }
        self.text.extend([&"    ".repeat(self.depth), line, "\n"]);
    }
}
