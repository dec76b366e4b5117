//! Template arguments (level 2, 5.2.1).

use std::collections::BTreeMap;

use wasmp_xml::{Diagnostic, Position};

use crate::{limits, rules};

/// A value that may be written with placeholders, such as `{count}`.
#[derive(Clone, Debug, PartialEq)]
pub enum Templated<T> {
    /// The value. An instantiated document holds only these.
    Known(T),
    /// Text that waits for the document's arguments.
    Open(String),
}

impl<T> Templated<T> {
    /// The value, unless it waits for arguments.
    pub fn known(&self) -> Option<&T> {
        match self {
            Self::Known(value) => Some(value),
            Self::Open(_) => None,
        }
    }
}

impl<T> From<T> for Templated<T> {
    fn from(value: T) -> Self {
        Self::Known(value)
    }
}

impl<T: Default> Default for Templated<T> {
    fn default() -> Self {
        Self::Known(T::default())
    }
}

/// The text that replaces each placeholder, by name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Arguments(pub BTreeMap<String, String>);

impl Arguments {
    /// Replaces each `{name}`, and turns `{{` and `}}` into single braces.
    ///
    /// A problem has no position; the caller knows it.
    pub(crate) fn substitute(&self, text: &str) -> Result<String, Diagnostic> {
        let error = |message: String| Position::default().error(message);
        let (mut out, mut rest) = (String::new(), text);
        while let Some(start) = rest.find(['{', '}']) {
            let (brace, after) = rest[start..].split_at(1);
            out.push_str(&rest[..start]);
            rest = if let Some(after) = after.strip_prefix(brace) {
                out.push_str(brace);
                after
            } else if let ("{", Some((name, after))) = (brace, after.split_once('}'))
                && name.chars().all(|c| c.is_alphanumeric() || c == '_')
            {
                out.push_str(self.0.get(name).ok_or_else(|| {
                    let problem = error(format!("there is no template parameter `{name}`"));
                    problem.rule(rules::PLACEHOLDER).suggest(name, self.0.keys())
                })?);
                after
            } else {
                let problem = error(format!("a single `{brace}` in `{text}` is not a placeholder"));
                return Err(problem
                    .rule(rules::ESCAPE)
                    .help(format!("write `{brace}{brace}` for a brace")));
            };
            if out.len() + rest.len() > text.len() + limits::SUBSTITUTION_BYTES {
                let limit = limits::SUBSTITUTION_BYTES;
                return Err(error(format!(
                    "arguments make this text grow by over the limit of {limit} bytes"
                )));
            }
        }
        Ok(out + rest)
    }
}
