//! Conditions such as `/Sat/Battery.charge < 40 and /Sat/Computer.mode != Safe`.

use std::fmt;
use std::str::FromStr;

use wasmp_kernel::printable;

/// Comparisons of fields, failures and properties, joined by `and`, which binds tighter, and `or`.
///
/// A comparison is a path, one of `== != < <= > >=`, and a value or another path. `==` and `!=` may
/// end in a tolerance, as in `+- 0.5`. A path alone means that it is true.
#[derive(Clone, Debug)]
pub struct Condition {
    text: String,
    pub(super) any: Vec<Vec<Comparison<String, Word>>>,
}

#[derive(Clone, Debug)]
pub(super) struct Comparison<Left, Right> {
    pub left: Left,
    /// The orders that satisfy it: less, equal, greater.
    pub accepts: [bool; 3],
    pub right: Right,
    pub tolerance: Option<Right>,
}

#[derive(Clone, Debug)]
pub(super) struct Word {
    pub text: String,
    pub is_quoted: bool,
}

const OPERATORS: [(&str, [bool; 3]); 6] = [
    ("==", [false, true, false]),
    ("!=", [true, false, true]),
    ("<", [true, false, false]),
    ("<=", [true, true, false]),
    (">", [false, false, true]),
    (">=", [false, true, true]),
];

impl Word {
    fn plain(text: &str) -> Self {
        Self { text: text.into(), is_quoted: false }
    }

    fn is(&self, text: &str) -> bool {
        !self.is_quoted && self.text == text
    }
}

fn words(mut text: &str) -> Result<Vec<Word>, String> {
    let is_operator = |c| matches!(c, '=' | '!' | '<' | '>' | '±');
    let mut words = Vec::new();
    loop {
        text = text.trim_start();
        let (word, rest) = match text.chars().next() {
            None => return Ok(words),
            Some(quote @ ('"' | '\'')) => {
                let (inside, rest) = text[1..].split_once(quote).ok_or("a quote is not closed")?;
                (Word { text: inside.into(), is_quoted: true }, rest)
            }
            Some(first) => {
                let ends = |c: char| c.is_whitespace() || is_operator(c) != is_operator(first);
                let (word, rest) = text.split_at(text.find(ends).unwrap_or(text.len()));
                (Word::plain(word), rest)
            }
        };
        words.push(word);
        text = rest;
    }
}

fn comparison(words: &[Word]) -> Result<Comparison<String, Word>, String> {
    let (left, operator, right, tolerance) = match words {
        [left] => (left, &Word::plain("=="), &Word::plain("true"), None),
        [left, operator, right] => (left, operator, right, None),
        [left, operator, right, sign, tolerance] if sign.is("+-") || sign.is("±") => {
            (left, operator, right, Some(tolerance.clone()))
        }
        _ => return Err("write a condition like `/Sat/Battery.charge < 40`".into()),
    };
    let Some(&(_, accepts)) = OPERATORS.iter().find(|(name, _)| operator.is(name)) else {
        return Err(format!("`{}` is not one of == != < <= > >=", printable(&operator.text)));
    };
    if tolerance.is_some() && accepts[0] != accepts[2] {
        return Err("only == and != take a tolerance".into());
    }
    Ok(Comparison { left: left.text.clone(), accepts, right: right.clone(), tolerance })
}

impl FromStr for Condition {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let all = |words: &[Word]| words.split(|word| word.is("and")).map(comparison).collect();
        let any = words(text)?.split(|word| word.is("or")).map(all).collect::<Result<_, _>>()?;
        Ok(Self { text: printable(text.trim()).into(), any })
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(f)
    }
}
