//! Reads one element, and reports whatever in it was not asked for.

use std::borrow::Cow;

use wasmp_xml::{Diagnostic, Diagnostics, Element, Position, XLINK, XSI};

use super::{Content, Occurs};
use crate::document::is_smp_namespace;
use crate::template::Arguments;
use crate::text::Text;
use crate::{Identity, Xlink};

/// What braces in a document's text mean.
#[derive(Clone, Copy)]
pub enum Template<'a> {
    /// Nothing: level 1 has no templates.
    None,
    /// Placeholders, which are kept.
    Open,
    /// Placeholders, which are replaced.
    Bound(&'a Arguments),
}

/// What is gathered while one document is read.
pub struct Reading<'a> {
    pub template: Template<'a>,
    /// The rule that asks for compliance with this document's schema.
    pub rule: &'static str,
    pub problems: Diagnostics,
    pub links: Vec<Xlink>,
    pub identities: Vec<Identity>,
}

impl Reading<'_> {
    pub fn read<T>(
        &mut self,
        element: &Element,
        read: impl FnOnce(&mut Cursor) -> Option<T>,
    ) -> Option<T> {
        let (attributes, children) = Default::default();
        let mut cursor = Cursor {
            element,
            reading: self,
            attributes,
            children,
            ordered: 0,
            text: false,
            known: true,
        };
        let content = read(&mut cursor);
        cursor.finish();
        content
    }
}

pub struct Cursor<'a, 'r> {
    pub element: &'a Element,
    pub reading: &'a mut Reading<'r>,
    attributes: Vec<&'static str>,
    children: Vec<&'static str>,
    /// How many of `children` have a fixed order.
    ordered: usize,
    text: bool,
    /// False if the element's kind is unknown, so that its parts cannot be judged.
    known: bool,
}

impl<'a> Cursor<'a, '_> {
    pub fn at(&self) -> &'a Position {
        &self.element.at
    }

    pub fn report(&mut self, problem: Diagnostic) {
        let rule = problem.rule.unwrap_or(self.reading.rule);
        self.reading.problems.push(problem.rule(rule));
    }

    /// Parts that are read from this same element.
    pub fn flat<T: Content>(&mut self) -> Option<T> {
        T::read(self)
    }

    /// A required attribute. A bad one gives the default, so that links to the element still work.
    pub fn attribute<T: Text + Default>(&mut self, name: &'static str) -> Option<T> {
        Some(self.required(name, T::parse, T::open).unwrap_or_default())
    }

    /// A required attribute whose type depends on the rest of the element.
    pub fn required<T>(
        &mut self,
        name: &'static str,
        parse: impl FnOnce(&str) -> Result<T, String>,
        open: fn(&str) -> Option<T>,
    ) -> Option<T> {
        let Some(text) = self.raw(name) else {
            let element = &self.element.name.local;
            self.report(self.at().error(format!("`{element}` needs the attribute `{name}`")));
            return None;
        };
        self.convert(name, text, parse, open)
    }

    pub fn optional<T: Text>(&mut self, name: &'static str) -> Option<Option<T>> {
        Some(self.raw(name).and_then(|text| self.convert(name, text, T::parse, T::open)))
    }

    pub fn defaulted<T: Text>(&mut self, name: &'static str, default: T) -> Option<T> {
        self.optional(name).map(|value| value.unwrap_or(default))
    }

    /// An optional attribute of free text, in which braces mean nothing.
    pub fn remark(&mut self, name: &'static str) -> Option<Option<String>> {
        Some(self.raw(name).map(Into::into))
    }

    fn raw(&mut self, name: &'static str) -> Option<&'a str> {
        self.attributes.push(name);
        match name.strip_prefix("xlink:") {
            Some(name) => self.element.attribute_in(XLINK, name),
            None => self.element.attribute(name),
        }
    }

    pub fn text<T: Text>(&mut self) -> Option<T> {
        self.text = true;
        self.convert("", &self.element.text, T::parse, T::open)
    }

    /// The element's text, as it is.
    pub fn verbatim(&mut self) -> Option<String> {
        self.text = true;
        Some(self.element.text.clone())
    }

    fn convert<T>(
        &mut self,
        name: &'static str,
        text: &str,
        parse: impl FnOnce(&str) -> Result<T, String>,
        open: fn(&str) -> Option<T>,
    ) -> Option<T> {
        let text = match self.reading.template {
            _ if !text.contains(['{', '}']) => Ok(Cow::Borrowed(text)),
            Template::Open if let Some(open) = open(text) => return Some(open),
            Template::Bound(arguments) => arguments.substitute(text).map(Cow::Owned),
            _ => Ok(Cow::Borrowed(text)),
        };
        let value =
            text.and_then(|text| parse(&text).map_err(|why| Position::default().error(why)));
        let at =
            || if name.is_empty() { self.at().clone() } else { self.at().part(super::local(name)) };
        let value = value.map_err(|problem| problem.at(at()));
        value.map_err(|problem| self.report(problem)).ok()
    }

    pub fn child<C: Occurs>(&mut self, name: &'static str) -> Option<C> {
        self.children_with(&[name], C::Item::read)
    }

    /// A child that the 2025 edition renamed.
    pub fn renamed<C: Occurs>(&mut self, name: &'static str, in_2020: &'static str) -> Option<C> {
        self.children_with(&[name, in_2020], C::Item::read)
    }

    /// A child of free text, in which braces mean nothing.
    pub fn prose(&mut self, name: &'static str) -> Option<Option<String>> {
        self.children_with(&[name], |cursor| cursor.verbatim())
    }

    /// A child that holds a path, which is `.` if it is empty.
    pub fn path(&mut self, name: &'static str) -> Option<String> {
        self.child(name).map(|path: String| if path.is_empty() { ".".into() } else { path })
    }

    /// The children with any of these names, in the file's order.
    pub fn children_with<C: Occurs>(
        &mut self,
        names: &[&'static str],
        read: impl Fn(&mut Cursor) -> Option<C::Item>,
    ) -> Option<C> {
        self.children.extend(names);
        if names.len() == 1 && self.ordered + 1 == self.children.len() {
            self.ordered += 1;
        }
        let (element, name) = (self.element, names[0]);
        let found = || element.children.iter().filter(|child| names.contains(&&*child.name.local));
        let parent = &element.name.local;
        if C::REQUIRED && found().next().is_none() {
            self.report(element.at.error(format!("`{parent}` needs the element `{name}`")));
        }
        if !C::MANY
            && let Some(second) = found().nth(1)
        {
            self.report(second.at.error(format!("`{parent}` takes only one `{name}`")));
        }
        C::gather(found().filter_map(|child| self.reading.read(child, &read)))
    }

    /// The element's `xsi:type`, without its prefix.
    pub fn kind(&mut self) -> Option<&'a str> {
        let name = &self.element.name.local;
        let problem = match &self.element.kind {
            None => {
                self.at().error(format!("`{name}` needs an `xsi:type` that says which kind it is"))
            }
            Some(kind) if kind.namespace.is_empty() || is_smp_namespace(&kind.namespace) => {
                return Some(&kind.local);
            }
            Some(kind) => self
                .at()
                .part("type")
                .error(format!("`{}` is not a namespace of SMP", kind.namespace)),
        };
        self.known = false;
        self.report(problem);
        None
    }

    pub fn unknown_kind<T>(
        &mut self,
        kinds: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Option<T> {
        let (name, kind) = (&self.element.name.local, self.kind()?);
        self.known = false;
        let problem = self.at().part("type").error(format!("`{kind}` is not a kind of `{name}`"));
        self.report(problem.suggest(kind, kinds));
        None
    }

    fn finish(mut self) {
        if self.known {
            self.check_attributes();
            self.check_children();
        }
    }

    fn check_attributes(&mut self) {
        let (at, parent) = (self.at(), &self.element.name.local);
        for attribute in &self.element.attributes {
            let name = &*attribute.name.local;
            let linked =
                || self.attributes.iter().any(|known| known.strip_prefix("xlink:") == Some(name));
            let problem = match &*attribute.name.namespace {
                "" if self.attributes.contains(&name) => continue,
                XLINK if name == "type" || linked() => continue,
                XSI => continue,
                "" | XLINK => at
                    .part(name)
                    .error(format!("`{parent}` has no attribute `{name}`"))
                    .suggest(name, &self.attributes),
                other => {
                    at.part(name).warning(format!("the attribute `{name}` of `{other}` is ignored"))
                }
            };
            self.report(problem);
        }
    }

    fn check_children(&mut self) {
        let (element, mut reached) = (self.element, 0);
        let parent = &element.name.local;
        if !self.text && !element.text.trim().is_empty() {
            self.report(
                element.at.error(format!(
                    "`{parent}` takes no text, but holds `{}`",
                    element.text.trim()
                )),
            );
        }
        for child in &element.children {
            let name = &*child.name.local;
            let Some(rank) = self.children.iter().position(|known| *known == name) else {
                let problem = child.at.error(format!("`{parent}` has no element `{name}`"));
                self.report(problem.suggest(name, &self.children));
                continue;
            };
            let rank = rank.min(self.ordered);
            if rank < reached {
                let later = self.children[reached];
                self.report(child.at.warning(format!("the schema puts `{name}` before `{later}`")));
            }
            reached = reached.max(rank);
        }
    }
}
