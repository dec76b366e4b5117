//! A catalogue's text as C++ that means no more than that text, and the layout of long lines.

use wasmp_types::printable;

/// A string literal.
pub fn quoted(text: &str) -> String {
    let mut literal = String::from('"');
    for c in text.chars().map(String::from) {
        match &*c {
            // Two question marks may start a trigraph.
            "?" if literal.ends_with('?') => literal.push_str("\\?"),
            "'" => literal.push('\''),
            _ if !c.is_ascii() && printable(&c) == c => literal.push_str(&c),
            _ => literal.extend(c.bytes().map(escaped)),
        }
    }
    literal + "\""
}

/// A byte inside a literal. An octal escape, unlike a hexadecimal one, ends after three digits.
pub fn escaped(byte: u8) -> String {
    match byte {
        b'"' | b'\'' | b'\\' | b'\n' | b'\t' | b'\r' | b' '..=b'~' => {
            byte.escape_ascii().to_string()
        }
        _ => format!("\\{byte:03o}"),
    }
}

/// Whether a catalogue's name for a C++ type can be nothing else.
pub fn is_type(text: &str) -> bool {
    text.chars().all(|c| c.is_ascii_alphanumeric() || "_:<>,*& ".contains(c))
}

/// Whether the name of a header can be nothing else.
pub fn is_location(text: &str) -> bool {
    text.chars().all(|c| c.is_ascii_alphanumeric() || "_./+- ".contains(c))
}

/// Whether an expression is one literal, name or sum of those, and so calls nothing.
pub fn is_plain_expression(text: &str) -> bool {
    let inside = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    if let Some(inner) = inside('"').or(inside('\'')) {
        return !inner.contains(|c: char| c.is_control() || "\"'\\".contains(c));
    }
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_:.+-*/ ".contains(c);
    text == "{}"
        || !text.is_empty()
            && text.chars().all(is_plain)
            && !text.contains("//")
            && !text.contains("/*")
}

/// Breaks a line of code after its commas, and if need be inside its string literals.
pub fn wrapped(line: &str, room: usize) -> String {
    let width = |text: &str| text.chars().count();
    if width(line) <= room {
        return line.into();
    }
    let opening =
        line.find(['(', '{', '"']).filter(|&at| at < room / 2 && !line[at..].starts_with('"'));
    let indent = " ".repeat(opening.map_or(8, |at| at + 1));
    let mut lines = vec![String::new()];
    for piece in pieces(line, room.saturating_sub(indent.len())) {
        let is_long_text = piece.starts_with('"') && indent.len() + width(piece) > room;
        let end = if is_long_text { piece.rfind('"').unwrap_or(0) } else { 0 };
        let mut words: Vec<_> = piece[..end].split_inclusive(' ').collect();
        let last = words.pop().map_or(0, str::len);
        words.push(&piece[end - last..]);
        for (index, word) in words.into_iter().enumerate() {
            let current = lines.len() - 1;
            let fits =
                width(&lines[current]) + width(word.trim_end()) + 2 * usize::from(is_long_text)
                    <= room;
            if index > 0 && !fits {
                lines[current].push('"');
                lines.push(format!("{indent}\"{word}"));
            } else if fits || lines[current].is_empty() {
                lines[current].push_str(word);
            } else {
                lines.push(format!("{indent}{word}"));
            }
        }
    }
    lines.iter().map(|line| line.trim_end()).collect::<Vec<_>>().join("\n")
}

/// The parts of some code between its outermost commas, and so on inside those that are too wide.
fn pieces(code: &str, room: usize) -> Vec<&str> {
    let commas = commas(code.trim_end());
    let outermost = commas.iter().map(|&(_, depth)| depth).min();
    if outermost.is_none() || code.chars().count() <= room {
        return vec![code];
    }
    let ends = commas.iter().filter(|it| Some(it.1) == outermost).map(|it| it.0);
    let mut start = 0;
    let parts = ends.chain([code.len()]).map(|end| &code[std::mem::replace(&mut start, end)..end]);
    parts.flat_map(|part| pieces(part, room)).collect()
}

/// Where each comma and space outside a literal ends, and how many brackets are open there.
fn commas(code: &str) -> Vec<(usize, i32)> {
    let (mut commas, mut depth, mut quote, mut previous) = (Vec::new(), 0, None, ' ');
    for (at, c) in code.char_indices() {
        match (quote, c) {
            (Some(_), _) if previous == '\\' => {
                previous = ' ';
                continue;
            }
            (Some(open), _) if c == open => quote = None,
            // An apostrophe after a digit only groups digits.
            (None, '"' | '\'') if !previous.is_ascii_digit() => quote = Some(c),
            (None, '(' | '{') => depth += 1,
            (None, ')' | '}') => depth -= 1,
            (None, ' ') if previous == ',' => commas.push((at + 1, depth)),
            _ => {}
        }
        previous = c;
    }
    commas
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_literal_escapes_what_would_end_it_or_hide_in_it() {
        assert_eq!(
            quoted("\"a\" \\ é's\n??/\u{1}7\u{202e}"),
            r#""\"a\" \\ é's\n?\?/\0017\342\200\256""#
        );
    }

    #[test]
    fn a_line_breaks_after_commas_but_not_after_those_in_literals() {
        let line = r#"f(1'000, ',', "a\\", "b, \", c");"#;
        assert_eq!(wrapped(line, 16), "f(1'000, ',',\n  \"a\\\\\",\n  \"b, \\\", c\");");
    }

    #[test]
    fn a_long_literal_becomes_adjacent_ones() {
        assert_eq!(
            wrapped(r#"f(x, "one two three", y);"#, 16),
            "f(x, \"one two \"\n  \"three\", y);"
        );
    }

    #[test]
    fn an_expression_that_could_be_more_than_a_value_is_not_plain() {
        assert!(
            ["-1.5e3", "demo::Mode::Off", "\"a; b\"", "'x'", "2 * 3"]
                .into_iter()
                .all(is_plain_expression)
        );
        assert!(
            !["f()", "1); int x(", "\"a\" \"", "1 // b", "1, 2", ""]
                .into_iter()
                .any(is_plain_expression)
        );
    }
}
