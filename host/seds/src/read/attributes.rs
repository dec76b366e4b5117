//! The values of attributes, and what every named element has.

use std::fmt::Display;

use strum::VariantArray;
use wasmp_xml::{Element, Position};

use super::Reader;
use crate::load::{BROKEN, is_semantic};
use crate::model::About;
use crate::{Value, expression};

/// Ways into an element that the grammar has been through.
pub(super) trait Node {
    fn tag(&self) -> &str;
    /// An attribute without its outer spaces, unless a design parameter in it has no value.
    fn get(&self, name: &str) -> Option<&str>;
    /// Its text, likewise.
    fn word(&self) -> Option<&str>;
    fn all(&self, tag: &str) -> impl Iterator<Item = &Element>;
    fn child(&self, tag: &str) -> Option<&Element> {
        self.all(tag).next()
    }
    /// The children of its children called `set`.
    fn members(&self, set: &str) -> impl Iterator<Item = &Element> {
        self.all(set).flat_map(|set| &set.children)
    }
}

impl Node for Element {
    fn tag(&self) -> &str {
        &self.name.local
    }

    fn get(&self, name: &str) -> Option<&str> {
        self.attribute(name).filter(|&value| value != BROKEN).map(str::trim)
    }

    fn word(&self) -> Option<&str> {
        (self.text != BROKEN).then(|| self.text.trim())
    }

    fn all(&self, tag: &str) -> impl Iterator<Item = &Element> {
        self.children.iter().filter(move |child| child.tag() == tag)
    }
}

impl Reader<'_> {
    pub(super) fn about(&mut self, element: &Element) -> About {
        let attribute = if element.tag() == "Enumeration" { "label" } else { "name" };
        let name = element.get(attribute);
        let is_name = |name: &str| {
            name.starts_with(|c: char| c.is_ascii_alphabetic())
                && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        };
        match name {
            Some("") => {
                self.error(&element.at.part(attribute), "SEDS 3.3", "a name cannot be empty")
            }
            Some(name) if element.tag() == "Package" && name.split('/').all(is_name) => {}
            Some(name) if !is_name(name) => {
                let message =
                    format!("the name `{name}` is not a letter and then letters, digits or `_`");
                self.warn(&element.at.part(attribute), "SEDS 3.3", message);
            }
            _ => {}
        }
        let semantics = element.attributes.iter().filter(|it| is_semantic(&it.name.local));
        About {
            at: element.at.clone(),
            name: name.unwrap_or_default().into(),
            summary: element.get("shortDescription").unwrap_or_default().into(),
            description: element.child("LongDescription").map(prose).unwrap_or_default(),
            semantics: semantics
                .map(|it| (it.name.local.to_string(), it.value.to_string()))
                .collect(),
        }
    }

    pub(super) fn flag(&mut self, element: &Element, name: &str) -> bool {
        let Some(text) = element.get(name) else { return false };
        expression::boolean(text).unwrap_or_else(|| {
            let problem = element.at.part(name).error(format!("`{text}` is not a Boolean"));
            self.problems.push(problem.suggest(text, ["true", "false"]));
            false
        })
    }

    pub(super) fn number(&mut self, element: &Element, name: &str) -> Option<Value> {
        let number = expression::evaluate(element.get(name)?);
        self.problems.note(number.map_err(|why| element.at.part(name).error(why)))
    }

    pub(super) fn float(&mut self, element: &Element, name: &str) -> Option<f64> {
        let float = self.number(element, name)?.as_float().filter(|float| float.is_finite());
        self.problems.note(
            float.ok_or_else(|| element.at.part(name).error(format!("`{name}` must be finite"))),
        )
    }

    /// An integer from `min` to `max`.
    pub(super) fn integer<T: TryFrom<i128>>(
        &mut self,
        element: &Element,
        name: &str,
        (min, max): (i128, i128),
    ) -> Option<T> {
        let number = self.number(element, name)?;
        let expected = match number.as_integer() {
            None => "a whole number".into(),
            Some(integer) if integer < min => format!("at least {min}"),
            Some(integer) if integer > max => format!("at most {max}"),
            Some(integer) => return T::try_from(integer).ok(),
        };
        self.problems.push(
            element.at.part(name).error(format!("`{name}` must be {expected}, not {number}")),
        );
        None
    }

    /// One of the words that an attribute may be.
    pub(super) fn choice<T: Copy + Display + VariantArray>(
        &mut self,
        element: &Element,
        name: &str,
    ) -> Option<T> {
        self.keyword(element.get(name)?, name, || element.at.part(name))
    }

    /// The draft writes some words with capitals, and EdsLib takes any letter case.
    pub(super) fn keyword<T: Copy + Display + VariantArray>(
        &mut self,
        text: &str,
        what: &str,
        at: impl FnOnce() -> Position,
    ) -> Option<T> {
        let word = T::VARIANTS.iter().find(|word| word.to_string().eq_ignore_ascii_case(text));
        if word.is_none() {
            let problem = at().error(format!("`{text}` is not a supported `{what}`"));
            self.problems.push(problem.suggest(text, T::VARIANTS.iter().map(T::to_string)));
        }
        word.copied()
    }
}

/// The text of a description, without the indentation of the XML or any markup.
fn prose(element: &Element) -> String {
    let own = element.text.trim().lines().map(|line| line.trim().to_owned());
    own.chain(element.children.iter().map(prose)).collect::<Vec<_>>().join("\n")
}
