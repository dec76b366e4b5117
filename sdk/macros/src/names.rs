//! The names that SMP allows, checked here so that a mistake does not wait until the package loads.

use std::collections::BTreeSet;

use quote::ToTokens;
use syn::{Error, Result};

/// The keywords of C++, which no SMP object may have as its name.
const KEYWORDS: &str = "alignas alignof and and_eq asm auto bitand bitor bool break case catch \
    char char16_t char32_t class compl const const_cast constexpr continue decltype default \
    delete do double dynamic_cast else enum explicit export extern false float for friend goto if \
    inline int long mutable namespace new noexcept not not_eq nullptr operator or or_eq private \
    protected public register reinterpret_cast return short signed sizeof static static_assert \
    static_cast struct switch template this thread_local throw true try typedef typeid typename \
    union unsigned using virtual void volatile wchar_t while xor xor_eq";

/// The SMP names in one scope.
#[derive(Default)]
pub struct Names(BTreeSet<String>);

impl Names {
    /// Takes the name of what is at `place`.
    pub fn take(&mut self, name: &str, place: impl ToTokens) -> Result<()> {
        let word = name.split('[').next().unwrap_or(name);
        let is_word = word.starts_with(|c: char| c.is_ascii_alphabetic())
            && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let problem = if KEYWORDS.split(' ').any(|keyword| keyword == name) {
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
