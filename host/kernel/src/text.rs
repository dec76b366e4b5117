//! Names, and suggestions for those that are misspelt.

use crate::ExceptionKind::InvalidObjectName;
use crate::{Result, printable};

/// The longest name of an object, a global event or a log kind, in bytes.
pub(crate) const MAX_NAME: usize = 256;

/// Checks the name of an object (5.2.1a): an identifier that may end in indices, or one index.
pub fn check_name(name: &str) -> Result {
    let (word, indices) = name.split_at(name.find('[').unwrap_or(name.len()));
    let is_index = |index: &str| {
        let digits = index.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        digits
            .is_some_and(|digits| !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()))
    };
    let is_identifier = word.starts_with(|c: char| c.is_ascii_alphabetic())
        && word.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_');
    let reason = if name.len() > MAX_NAME {
        return Err(InvalidObjectName.with(format!("a name has at most {MAX_NAME} characters")));
    } else if crate::is_cpp_keyword(name) {
        "it is a C++ keyword"
    } else if is_index(name) || is_identifier && indices.split_inclusive(']').all(is_index) {
        return Ok(());
    } else {
        "start with a letter, then use letters, digits and underscores"
    };
    Err(InvalidObjectName.with(format!("`{}` is not a valid name: {reason}", printable(name))))
}

/// The end of a message that suggests the candidate nearest to `wanted`, or nothing if none is near.
pub fn did_you_mean<S: AsRef<str>>(
    wanted: &str,
    candidates: impl IntoIterator<Item = S>,
) -> String {
    let candidates = Vec::from_iter(candidates);
    wasmp_types::suggestions::closest(wanted, candidates.iter().map(AsRef::as_ref))
        .map(|nearest| format!("; did you mean `{}`?", printable(nearest)))
        .unwrap_or_default()
}
