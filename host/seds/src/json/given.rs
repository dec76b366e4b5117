//! JSON in one shape, whether it was nested or keyed by path.

use std::collections::BTreeMap;

use serde_json::Value as Tree;
use wasmp_xml::{Diagnostic, Position};

use crate::path::{Segment, segments};
use crate::{Value, limits};

#[derive(Clone, Debug, Default)]
pub(super) struct Given<'a> {
    pub(super) scalar: Option<&'a Tree>,
    /// The raw value that the sheet implies, where the JSON has none.
    pub(super) implied: Option<Value>,
    pub(super) entries: BTreeMap<String, Given<'a>>,
    pub(super) elements: BTreeMap<String, Given<'a>>,
}

impl<'a> Given<'a> {
    pub(super) fn add(&mut self, json: &'a Tree, depth: usize) -> Result<(), Diagnostic> {
        match json {
            Tree::Null => {}
            Tree::Array(items) => {
                for (index, item) in items.iter().enumerate() {
                    self.elements.entry(index.to_string()).or_default().add(item, depth + 1)?;
                }
            }
            Tree::Object(object) => {
                for (path, part) in object {
                    let depth = depth + 1 + path.matches(['.', '[']).count();
                    let problem = |why: &str| Position::default().error(format!("`{path}` {why}"));
                    if depth > 2 * limits::NESTING {
                        return Err(problem("is nested deeper than any type can be"));
                    }
                    let given = self.at(path)?;
                    if given.scalar.is_some() {
                        return Err(problem("is given twice"));
                    }
                    given.add(part, depth)?;
                }
            }
            scalar => self.scalar = Some(scalar),
        }
        Ok(())
    }

    /// What is at the end of a path, which is made if it is not there.
    pub(super) fn at(&mut self, path: &str) -> Result<&mut Self, Diagnostic> {
        Ok(segments(path)?.into_iter().fold(self, |given, segment| match segment {
            Segment::Name(name) => given.entries.entry(name.into()).or_default(),
            Segment::Index(index) => given.elements.entry(index.into()).or_default(),
        }))
    }

    /// Whether the JSON says anything here.
    pub(super) fn is_stated(&self) -> bool {
        self.scalar.is_some()
            || self.entries.values().chain(self.elements.values()).any(Self::is_stated)
    }
}
