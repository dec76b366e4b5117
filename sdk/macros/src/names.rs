//! The names that SMP allows, checked here so that a mistake does not wait until the package loads.

use std::collections::BTreeSet;

use quote::ToTokens;
use syn::{Error, Result};

/// The SMP names in one scope.
#[derive(Default)]
pub struct Names(BTreeSet<String>);

impl Names {
    /// Takes the name of what is at `place`.
    pub fn take(&mut self, name: &str, place: impl ToTokens) -> Result<()> {
        let word = name.split('[').next().unwrap_or(name);
        let is_word = word.starts_with(|c: char| c.is_ascii_alphabetic())
            && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let problem = if wasmp_types::is_cpp_keyword(name) {
            "is a keyword of C++, which SMP forbids as a name"
        } else if !is_word && !name.starts_with('[') {
            "is no SMP name, which is a letter, then letters, digits and underscores"
        } else if !self.0.insert(name.into()) {
            "is the SMP name of something else here"
        } else {
            return Ok(());
        };
        Err(Error::new_spanned(
            place,
            format!("`{name}` {problem}; give it another with `name = \"…\"`"),
        ))
    }
}
