//! Paths into values, such as `Payload.Wheels[2].Speed` (4.3).

use wasmp_xml::{Diagnostic, Position};

use crate::model::{Container, Kind, Role};
use crate::{Sheets, TypeId, Value};

/// One step of a path as it is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Segment<'a> {
    Name(&'a str),
    /// What is between the brackets.
    Index(&'a str),
}

pub(crate) fn segments(text: &str) -> Result<Vec<Segment<'_>>, Diagnostic> {
    let malformed = || problem(format!("`{text}` is not a path such as `a.b[0]`"));
    let (mut segments, mut rest) = (Vec::new(), text);
    while !rest.is_empty() || segments.is_empty() {
        let end;
        if let Some(inside) = rest.strip_prefix('[') {
            let mut depth = 1;
            let closes = |c| {
                depth += i32::from(c == '[') - i32::from(c == ']');
                depth == 0
            };
            end = inside.find(closes).ok_or_else(malformed)? + 2;
            segments.push(Segment::Index(rest[1..end - 1].trim()));
        } else {
            rest = if segments.is_empty() {
                rest
            } else {
                rest.strip_prefix('.').ok_or_else(malformed)?
            };
            end = Some(rest.find(['.', '[']).unwrap_or(rest.len()))
                .filter(|&end| end > 0)
                .ok_or_else(malformed)?;
            segments.push(Segment::Name(&rest[..end]));
        }
        rest = &rest[end..];
    }
    Ok(segments)
}

fn problem(message: String) -> Diagnostic {
    Position::default().error(message)
}

/// What a path has reached: a value of a type, or a list of them.
#[derive(Clone, Copy)]
pub(crate) struct Reached {
    pub(crate) ty: TypeId,
    pub(crate) is_list: bool,
}

impl Sheets {
    /// The part of `value` that a path such as `Payload.Wheels[2].Speed` names.
    pub fn get<'a>(&self, value: &'a Value, path: &str) -> Result<&'a Value, Diagnostic> {
        let (steps, _) = self.find_part(value, path)?;
        value.at(&steps).ok_or_else(|| absent(path))
    }

    /// Replaces that part. A string may stand for any literal, such as an enumeration's label.
    pub fn set(
        &self,
        value: &mut Value,
        path: &str,
        new: impl Into<Value>,
    ) -> Result<(), Diagnostic> {
        let (steps, ty) = self.find_part(value, path)?;
        *value.at_mut(&steps).ok_or_else(|| absent(path))? = match new.into() {
            Value::String(text) => self.literal(ty, &text).map_err(problem)?,
            new => new,
        };
        Ok(())
    }

    /// Follows the actual type of each container on the way.
    fn find_part(&self, mut value: &Value, path: &str) -> Result<(Vec<usize>, TypeId), Diagnostic> {
        let &Value::Container(ty, _) = value else { return Err(absent(path)) };
        let (mut steps, mut reached) = (Vec::new(), Reached { ty, is_list: false });
        for segment in segments(path)? {
            if let Value::Container(actual, _) = value {
                reached.ty = *actual;
            }
            let index;
            (index, reached) =
                self.step(reached, segment).map_err(|why| why.unwrap_or_else(|| absent(path)))?;
            value = value.parts().get(index).ok_or_else(|| absent(path))?;
            steps.push(index);
        }
        Ok((steps, reached.ty))
    }

    /// The steps to an entry of a container that may not be complete yet, and the entry's type.
    pub(crate) fn walk(
        &self,
        container: &Container,
        path: &str,
    ) -> Result<(Vec<usize>, TypeId), Option<Diagnostic>> {
        let segments = segments(path)?;
        let (first, mut reached) = enter(container, segments[0])?;
        let mut steps = vec![first];
        for &segment in &segments[1..] {
            let index;
            (index, reached) = self.step(reached, segment)?;
            steps.push(index);
        }
        if reached.is_list {
            return Err(Some(problem(format!("`{path}` is a list, not one value"))));
        }
        Ok((steps, reached.ty))
    }

    /// Takes one step. There is nothing to say about a type that could not be read.
    pub(crate) fn step(
        &self,
        from: Reached,
        segment: Segment,
    ) -> Result<(usize, Reached), Option<Diagnostic>> {
        let data = &self[from.ty];
        match (segment, &data.kind) {
            (Segment::Index(text), _) => {
                let (element, length, index) = self.elements(from)?;
                let label = index.and_then(|index| self.literal(index, text).ok()?.as_integer());
                match label.or_else(|| text.parse().ok()).and_then(|it| usize::try_from(it).ok()) {
                    Some(position) if position < length => Ok((position, element)),
                    _ => Err(Some(problem(format!(
                        "`{text}` is not an index from 0 to {}",
                        length - 1
                    )))),
                }
            }
            (_, Kind::Container(container)) if !from.is_list => Ok(enter(container, segment)?),
            (_, Kind::Generic) if data.about.name.is_empty() => Err(None),
            (Segment::Name(name), kind) => {
                let noun = if from.is_list { "a list" } else { kind.noun() };
                Err(Some(problem(format!("{noun} has no entry `{name}`"))))
            }
        }
    }

    /// The elements of an array or a list, the most that there are, and the type that indexes them.
    pub(crate) fn elements(
        &self,
        of: Reached,
    ) -> Result<(Reached, usize, Option<TypeId>), Option<Diagnostic>> {
        let one = |ty| Reached { ty, is_list: false };
        match self[of.ty].kind {
            _ if of.is_list => Ok((one(of.ty), crate::limits::VALUES, None)),
            Kind::Array { element, length, index } => Ok((one(element), length, index)),
            Kind::Generic if self[of.ty].about.name.is_empty() => Err(None),
            ref kind => Err(Some(problem(format!("{} has no elements", kind.noun())))),
        }
    }
}

fn enter(container: &Container, segment: Segment) -> Result<(usize, Reached), Diagnostic> {
    let (Segment::Name(name) | Segment::Index(name)) = segment;
    let index = container.find(name).ok_or_else(|| {
        let names = container.entries.iter().map(|entry| &entry.field.about.name);
        problem(format!("there is no entry `{name}`"))
            .suggest(name, names.filter(|it| !it.is_empty()))
    })?;
    let entry = &container.entries[index];
    Ok((index, Reached { ty: entry.field.ty, is_list: matches!(entry.role, Role::List(_)) }))
}

fn absent(path: &str) -> Diagnostic {
    problem(format!("the value has nothing at `{path}`"))
}
