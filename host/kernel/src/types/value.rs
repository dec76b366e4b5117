//! Values as people and programs see them, with their structure and their literals.

use std::fmt;

use super::{Inside, Type};
use crate::{Exception, ExceptionKind, Primitive, Simple, did_you_mean, printable};

/// A value of any type.
///
/// Writing is forgiving where no meaning is lost: numbers convert if they fit, text is read as
/// the type that is wanted, and parts that a structure leaves out keep their values.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// A primitive.
    Simple(Simple),
    /// A literal of an enumeration, with its number.
    Literal(String, i32),
    /// The items of an array.
    Array(Vec<Value>),
    /// The named parts of a structure.
    Structure(Vec<(String, Value)>),
}

impl Value {
    /// The Rust value of a primitive, or the number of a literal.
    pub fn to<T: TryFrom<Simple, Error = Exception>>(&self) -> crate::Result<T> {
        match self {
            Self::Simple(simple) => simple.clone().try_into(),
            Self::Literal(_, number) => Simple::Int32(*number).try_into(),
            _ => Err(ExceptionKind::InvalidAnyType.with(format!("{self} is not simple"))),
        }
    }
}

impl<T: Into<Simple>> From<T> for Value {
    fn from(value: T) -> Self {
        Self::Simple(value.into())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Simple(simple) => printable(&simple.to_string()).fmt(f),
            Self::Literal(name, _) => name.fmt(f),
            Self::Array(items) => {
                let items: Vec<_> = items.iter().map(Self::to_string).collect();
                write!(f, "[{}]", items.join(", "))
            }
            Self::Structure(parts) => {
                let parts: Vec<_> =
                    parts.iter().map(|(name, v)| format!("{}: {v}", printable(name))).collect();
                write!(f, "{{{}}}", parts.join(", "))
            }
        }
    }
}

impl Type {
    /// Builds a value from the next of `leaves`.
    #[doc(hidden)]
    pub fn value(&self, leaves: &mut impl Iterator<Item = Simple>) -> Value {
        match &self.inside {
            Inside::Simple(Primitive::None) => Value::Simple(Simple::None),
            Inside::Simple(_) => {
                let leaf = leaves.next().unwrap_or_default();
                match self.literals().iter().find(|literal| leaf == Simple::Int32(literal.value)) {
                    Some(literal) => Value::Literal(literal.name.clone(), literal.value),
                    None => Value::Simple(leaf),
                }
            }
            Inside::Items(item, count) => {
                Value::Array((0..*count).map(|_| item.value(leaves)).collect())
            }
            Inside::Parts(_) => Value::Structure(
                self.parts().map(|(part, ty)| (part.name.clone(), ty.value(leaves))).collect(),
            ),
        }
    }

    /// Writes `value` over `leaves`, which hold a whole value of this type, or says why it cannot.
    #[doc(hidden)]
    pub fn assign(&self, value: &Value, leaves: &mut [Simple]) -> Result<(), String> {
        match (&self.inside, value) {
            (Inside::Simple(Primitive::None), Value::Simple(Simple::None)) => {}
            (Inside::Simple(Primitive::None), _) => return Err("no value is expected".into()),
            (Inside::Simple(kind), Value::Simple(simple)) => {
                leaves[0] = self.convert(*kind, simple)?
            }
            (Inside::Simple(kind), Value::Literal(name, _)) => {
                leaves[0] = self.convert(*kind, &name.as_str().into())?
            }
            (Inside::Items(item, count), Value::Array(items)) => {
                if items.len() != *count as usize {
                    return Err(format!("{self} has {count} items, not {}", items.len()));
                }
                for (value, leaves) in
                    items.iter().zip(leaves.chunks_mut(item.leaves.max(1) as usize))
                {
                    item.assign(value, leaves)?;
                }
            }
            (Inside::Parts(parts), Value::Structure(values)) => {
                for (name, value) in values {
                    let Some(placed) = parts.iter().find(|placed| placed.part.name == *name) else {
                        let hint = did_you_mean(name, self.parts().map(|(part, _)| &part.name));
                        return Err(format!("{self} has no field `{}`{hint}", printable(name)));
                    };
                    let leaves = &mut leaves[placed.leaf as usize..][..placed.ty.leaves as usize];
                    placed
                        .ty
                        .assign(value, leaves)
                        .map_err(|reason| format!("{name}: {reason}"))?;
                }
            }
            _ => return Err(format!("`{value}` is not a {self}")),
        }
        Ok(())
    }

    fn convert(&self, kind: Primitive, given: &Simple) -> Result<Simple, String> {
        let value = match given {
            Simple::String8(text) if !self.literals().is_empty() => {
                let literal = self.literals().iter().find(|literal| literal.name == text.trim());
                let number = literal.map(|literal| literal.value).or(text.trim().parse().ok());
                number.map(Simple::Int32).ok_or_else(|| {
                    let names: Vec<_> = self.literals().iter().map(|l| l.name.as_str()).collect();
                    format!("{self} is one of {}, not `{}`", names.join(", "), printable(text))
                })?
            }
            Simple::String8(text) => {
                Simple::parse(kind, text).map_err(|e| e.message().to_owned())?
            }
            _ => given.convert(kind).ok_or_else(|| {
                format!(
                    "the {} `{}` is not a valid {self}",
                    given.kind(),
                    Value::from(given.clone())
                )
            })?,
        };
        self.check(std::slice::from_ref(&value))?;
        Ok(value)
    }
}
