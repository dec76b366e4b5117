//! Dispersions as they are written, such as `uniform(140, 180)`.

use std::fmt;
use std::str::FromStr;

use wasmp_kernel::{did_you_mean, printable};

/// How a value is spread over the runs of a campaign. Its arguments are read as the type of that value.
///
/// It is written as `uniform(LOW, HIGH)`, `normal(MEAN, SIGMA)`, `normal(MEAN, SIGMA, LOW, HIGH)`,
/// `choice(A, B, ...)`, `grid(A, B, ...)` or `grid(FIRST..LAST, COUNT)`.
#[derive(Clone, Debug)]
pub struct Dispersion {
    text: String,
    pub(super) form: Form,
}

#[derive(Clone, Debug)]
pub(super) enum Form {
    Uniform([String; 2]),
    Normal { mean: String, sigma: String, bounds: Option<[String; 2]> },
    Choice(Vec<String>),
    Grid(Vec<String>),
    Steps { ends: [String; 2], count: u32 },
}

const NAMES: [&str; 4] = ["uniform", "normal", "choice", "grid"];

impl FromStr for Dispersion {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, list) = text.trim().strip_suffix(')').and_then(|it| it.split_once('(')).ok_or(
            "write uniform(LOW,HIGH), normal(MEAN,SIGMA), choice(A,B,...) or grid(A,B,...)",
        )?;
        let words = split(list)?;
        let all = || words.iter().map(|word| unquote(word)).collect();
        let pair = |first: &str, second: &str| [unquote(first.trim()), unquote(second.trim())];
        let form = match (name.trim(), &words[..]) {
            ("uniform", [low, high]) => Form::Uniform(pair(low, high)),
            ("uniform", _) => return Err("write uniform(LOW,HIGH)".into()),
            ("normal", [mean, sigma, bounds @ ..]) if matches!(bounds.len(), 0 | 2) => {
                let [mean, sigma] = pair(mean, sigma);
                let bounds = bounds.first_chunk().map(|[low, high]| pair(low, high));
                Form::Normal { mean, sigma, bounds }
            }
            ("normal", _) => {
                return Err("write normal(MEAN,SIGMA) or normal(MEAN,SIGMA,LOW,HIGH)".into());
            }
            ("choice", _) => Form::Choice(all()),
            ("grid", [range, rest @ ..])
                if !range.starts_with(['"', '\'']) && range.contains("..") =>
            {
                let count = rest.first().and_then(|it| it.parse().ok());
                let count = count.filter(|&count| count >= 2 && rest.len() == 1);
                let ((first, last), count) = range
                    .split_once("..")
                    .zip(count)
                    .ok_or("write grid(FIRST..LAST,COUNT), with a count of at least 2")?;
                Form::Steps { ends: pair(first, last), count }
            }
            ("grid", _) => Form::Grid(all()),
            (other, _) => {
                let hint = Some(did_you_mean(other, NAMES)).filter(|hint| !hint.is_empty());
                let hint = hint.unwrap_or_else(|| format!("; use {}", NAMES.join(", ")));
                return Err(format!("`{}` is not a dispersion{hint}", printable(other)));
            }
        };
        Ok(Self { text: text.trim().into(), form })
    }
}

/// As it was written.
impl fmt::Display for Dispersion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(f)
    }
}

/// Divides a list at the commas that are outside quotes and brackets.
fn split(list: &str) -> Result<Vec<&str>, &'static str> {
    let (mut depth, mut quote) = (0, None);
    let is_divider = |c: char| {
        match (quote, c) {
            (Some(open), _) => quote = (open != c).then_some(open),
            (None, '"' | '\'') => quote = Some(c),
            (None, '[' | '{' | '(') => depth += 1,
            (None, ']' | '}' | ')') => depth -= 1,
            (None, _) => return c == ',' && depth == 0,
        }
        false
    };
    let words: Vec<_> = list.split(is_divider).map(str::trim).collect();
    match &words[..] {
        _ if depth != 0 || quote.is_some() => Err("a quote or a bracket is not closed"),
        [""] => Ok(Vec::new()),
        _ if words.contains(&"") => Err("a value is missing beside a comma"),
        _ => Ok(words),
    }
}

fn unquote(word: &str) -> String {
    let inside = |quote| word.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(word).into()
}
