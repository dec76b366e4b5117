//! Names, descriptions and semantics (3.3).

use wasmp_xml::Position;

/// What every named element has.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct About {
    /// Where it is declared.
    pub at: Position,
    /// Its name, without that of its package. Padding and inline types have none.
    pub name: String,
    /// Its `shortDescription`.
    pub summary: String,
    /// Its `LongDescription`, with the indentation removed.
    pub description: String,
    /// Its attributes from a dictionary of terms, such as `unit`. The draft's `SemanticTerm`s are
    /// here as `term`, each with its whole URI.
    pub semantics: Vec<(String, String)>,
}

impl About {
    /// The value of a semantic attribute, such as `unit`.
    pub fn semantic(&self, name: &str) -> Option<&str> {
        self.semantics.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }
}
