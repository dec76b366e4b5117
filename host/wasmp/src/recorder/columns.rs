//! What a recording reads, flattened to simple values.

use std::collections::HashSet;

use super::pattern;
use crate::simulation::property;
use crate::smp::{
    Element, ExceptionKind, Field, Kernel, Literal, Member, Object, Primitive, Result, Simple, Type,
};
use crate::{Error, Value};

/// One simple value in each row of a recording.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Column {
    /// Its path, as it was asked for.
    pub name: String,
    /// Its unit, which may be empty.
    pub unit: String,
    /// Its type.
    pub kind: Primitive,
    /// The names of its values, if it is an enumeration.
    pub literals: Vec<Literal>,
}

impl Column {
    /// One of its cells, as a literal if it is one.
    pub fn value(&self, cell: &Simple) -> Value {
        let literal = self.literals.iter().find(|literal| *cell == Simple::Int32(literal.value));
        literal.map_or_else(|| cell.clone().into(), |it| Value::Literal(it.name.clone(), it.value))
    }
}

#[derive(Default)]
pub(super) struct Columns {
    pub list: Vec<Column>,
    sources: Vec<Source>,
    /// The path of each field and property in `sources`.
    paths: Vec<String>,
}

enum Source {
    Fields(Vec<Element>),
    Property(Member, usize),
}

impl Columns {
    /// A value that several paths name has one column, where it comes first.
    pub fn new(kernel: &Kernel, patterns: &[String]) -> Result<Self, Error> {
        let (mut columns, mut seen) = (Self::default(), HashSet::new());
        for pattern in patterns {
            columns.add(kernel, pattern, &mut seen).map_err(|exception| {
                Error::refused(kernel, format!("cannot record {pattern}"), exception)
            })?;
        }
        Ok(columns)
    }

    fn add(&mut self, kernel: &Kernel, pattern: &str, seen: &mut HashSet<Field>) -> Result {
        let mut has_values = false;
        for (path, object) in pattern::expand(kernel, pattern)? {
            if let Some(property) = property(kernel, object) {
                if seen.insert(property.into()) {
                    let count = kernel.read_property(property)?.len();
                    self.name(&path, &kernel.declared(property)?.ty, "");
                    self.sources.push(Source::Property(property, count));
                    self.paths.push(kernel.path(property));
                }
                has_values = true;
            } else if let Object::Component(_) = object {
                for (name, field) in pattern::parts(kernel, object)? {
                    let path = format!("{}.{name}", path.trim_end_matches('/'));
                    self.add_field(kernel, &path, kernel.element(kernel.as_field(field)?)?, seen);
                    has_values = true;
                }
            } else {
                self.add_field(kernel, &path, kernel.element(kernel.as_field(object)?)?, seen);
                has_values = true;
            }
        }
        let nothing =
            if pattern::is_wild(pattern) { "no field matches" } else { "it has no fields" };
        has_values.then_some(()).ok_or_else(|| ExceptionKind::InvalidFieldName.with(nothing))
    }

    fn add_field(
        &mut self,
        kernel: &Kernel,
        path: &str,
        element: Element,
        seen: &mut HashSet<Field>,
    ) {
        let leaves = element.leaves();
        if leaves.iter().any(|leaf| seen.contains(&leaf.field)) {
            for child in element.children() {
                self.add_field(kernel, &pattern::join(path, &child.name()), child, seen);
            }
            return;
        }
        seen.extend(leaves.iter().map(|leaf| leaf.field));
        self.name(path, &element.ty, element.unit());
        self.paths.push(kernel.path(element.field));
        match self.sources.last_mut() {
            Some(Source::Fields(fields)) => fields.push(element),
            _ => self.sources.push(Source::Fields(vec![element])),
        }
    }

    /// The parts of a vector in metres are in metres, unless they have a unit of their own.
    fn name(&mut self, path: &str, ty: &Type, unit: &str) {
        let unit = if ty.unit().is_empty() { unit } else { ty.unit() };
        if let Some(kind) = ty.primitive() {
            let (name, unit, literals) = (path.into(), unit.into(), ty.literals().into());
            self.list.push(Column { name, unit, kind, literals });
        } else if let Some((item, count)) = ty.items() {
            (0..count).for_each(|index| self.name(&format!("{path}[{index}]"), item, unit));
        }
        for (part, ty) in ty.parts() {
            let unit = if part.spec.unit.is_empty() { unit } else { &part.spec.unit };
            self.name(&format!("{path}.{}", part.name), ty, unit);
        }
    }

    /// Finds the models again that a restore has made anew.
    pub fn refresh(&mut self, kernel: &Kernel) {
        let mut paths = self.paths.iter();
        for source in &mut self.sources {
            match source {
                Source::Fields(fields) => {
                    for (old, path) in fields.iter_mut().zip(&mut paths) {
                        let new = kernel.field(path).and_then(|field| kernel.element(field)).ok();
                        if let Some(new) = new.filter(|new| new.ty.def() == old.ty.def()) {
                            *old = new;
                        }
                    }
                }
                Source::Property(old, _) => {
                    *old = paths.next().and_then(|path| kernel.member(path).ok()).unwrap_or(*old);
                }
            }
        }
    }

    pub fn read(&self, kernel: &Kernel, row: &mut Vec<Simple>) {
        row.clear();
        for source in &self.sources {
            match *source {
                Source::Fields(ref fields) => kernel.sample(fields, row),
                Source::Property(property, count) => {
                    let leaves = kernel.read_property(property).ok().filter(|it| it.len() == count);
                    row.extend(leaves.unwrap_or_else(|| vec![Simple::None; count]));
                }
            }
        }
    }
}
