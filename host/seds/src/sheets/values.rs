//! The values of a type: the first, the valid ones, and how they are written.

use std::ops::Bound;

use crate::model::{Constraint, FloatFormat, Kind, Range, Role, Test};
use crate::{Sheets, TypeId, Value, expression};

impl Sheets {
    /// A value to start from: zero, false or empty where the range allows that, else the nearest
    /// valid value; the first label; and what fixed entries and constraints demand.
    pub fn initial(&self, ty: TypeId) -> Value {
        let data = &self[ty];
        let zero = match &data.kind {
            Kind::Boolean(_) => Value::Boolean(false),
            Kind::Integer(_) => Value::Integer(0),
            Kind::Enumerated(_, labels) => Value::Integer(labels.first().map_or(0, |it| it.value)),
            Kind::Float(..) => Value::Float(0.0),
            Kind::String { .. } => Value::String(String::new()),
            Kind::Binary { bits, .. } => Value::Binary(vec![0; bits.div_ceil(8)]),
            Kind::Array { element, length, .. } => {
                Value::Array(vec![self.initial(*element); *length])
            }
            Kind::Generic => Value::Absent,
            Kind::Container(container) => {
                let entries = container.entries.iter().map(|entry| match &entry.role {
                    Role::Fixed(value) => value.clone(),
                    Role::Padding => Value::Absent,
                    Role::List(_) => Value::Array(Vec::new()),
                    _ => self.initial(entry.field.ty),
                });
                let mut value = Value::Container(ty, entries.collect());
                for constraint in container.constraints.iter().filter(|it| !it.negate) {
                    if let Test::In(path, range) = &constraint.test
                        && let Some(entry) = value.at_mut(&path.steps)
                    {
                        *entry = nearest(range, std::mem::take(entry));
                    }
                }
                value
            }
        };
        match &data.range {
            Some(range) if data.float_format() == Some(FloatFormat::Single) => {
                nearest_single(range, zero)
            }
            Some(range) => nearest(range, zero),
            None => zero,
        }
    }

    /// Whether `value` is a valid value of `ty`: of its kind and size, in its range, and for a
    /// container of that type or a descendant, with valid entries that meet the constraints.
    pub fn admits(&self, ty: TypeId, value: &Value) -> bool {
        let data = &self[ty];
        let fits = match (&data.kind, value) {
            (Kind::Generic, _) => data.base.is_none_or(|base| self.admits(base, value)),
            (Kind::Boolean(_), Value::Boolean(_)) | (Kind::Float(..), Value::Float(_)) => true,
            (Kind::Integer(_), Value::Integer(integer)) => {
                data.bounds().is_some_and(|(min, max)| (min..=max).contains(integer))
            }
            (Kind::Enumerated(_, labels), Value::Integer(integer)) => {
                labels.iter().any(|label| label.value == *integer)
            }
            (Kind::String { length, .. }, Value::String(text)) => text.len() <= *length,
            (&Kind::Binary { bits, fixed }, Value::Binary(bytes)) => {
                bytes.len() == bits.div_ceil(8) || !fixed && bytes.len() < bits.div_ceil(8)
            }
            (Kind::Array { element, length, .. }, Value::Array(items)) => {
                items.len() == *length && items.iter().all(|item| self.admits(*element, item))
            }
            (Kind::Container(_), Value::Container(actual, values)) => {
                self.descends(*actual, ty) && self.admits_entries(*actual, values)
            }
            _ => false,
        };
        // An end such as 0.1 is still in the range once it has been stored or sent.
        let is_rounded_end = |range: &Range| {
            data.float_format().is_some_and(|format| range.rounded(format).contains(value))
        };
        fits && data.range.as_ref().is_none_or(|it| it.contains(value) || is_rounded_end(it))
    }

    fn admits_entries(&self, ty: TypeId, values: &[Value]) -> bool {
        let Some(container) = self[ty].container() else { return false };
        container.entries.len() == values.len()
            && container.constraints.iter().all(|constraint| constraint.holds(values))
            && container.entries.iter().zip(values).all(|(entry, value)| match &entry.role {
                _ if !entry.present_when.iter().all(|when| when.holds(values)) => true,
                Role::Plain => self.admits(entry.field.ty, value),
                Role::List(_) => value.parts().iter().all(|it| self.admits(entry.field.ty, it)),
                _ => true,
            })
    }

    /// Reads a literal of a scalar type (table 3-1), without regard to the type's range.
    /// A number may be hexadecimal or arithmetic. The error says what was expected.
    pub(crate) fn literal(&self, ty: TypeId, text: &str) -> Result<Value, String> {
        let (kind, word) = (&self[ty].kind, text.trim());
        let number = || expression::evaluate(word).ok();
        let value = match kind {
            Kind::Boolean(_) => expression::boolean(word).map(Value::Boolean),
            Kind::Integer(_) => number().and_then(|it| it.as_integer()).map(Value::Integer),
            Kind::Float(..) => number().and_then(|it| it.as_float()).map(Value::Float),
            Kind::Enumerated(_, labels) => {
                let label = labels.iter().find(|label| label.about.name == word).or_else(|| {
                    let number = number()?.as_integer()?;
                    labels.iter().find(|label| label.value == number)
                });
                let unknown = || format!("`{word}` is not a label of `{}`", self.type_name(ty));
                Some(Value::Integer(label.ok_or_else(unknown)?.value))
            }
            Kind::String { .. } => Some(text.into()),
            Kind::Binary { .. } => {
                hex::decode(word.strip_prefix("0x").unwrap_or(word)).ok().map(Value::Binary)
            }
            Kind::Generic => match self[ty].base {
                Some(base) => return self.literal(base, text),
                None => Some(expression::untyped(text)),
            },
            Kind::Array { .. } | Kind::Container(_) => {
                return Err(format!("{} cannot be written as a literal", kind.noun()));
            }
        };
        value.ok_or_else(|| match kind {
            Kind::Binary { .. } => format!("`{word}` is not pairs of hexadecimal digits"),
            _ => format!("`{word}` is not {}", kind.noun()),
        })
    }

    /// A scalar as a person would write it: an enumeration by its label.
    pub fn show(&self, ty: TypeId, value: &Value) -> String {
        let label = self[ty].labels().iter().find(|it| *value == Value::Integer(it.value));
        label.map_or_else(|| value.to_string(), |label| label.about.name.clone())
    }

    /// A constraint in words, such as "`Code` is 1 or 2", with `verb` in place of "is".
    pub(crate) fn describe(&self, constraint: &Constraint, verb: &str) -> String {
        let not = if constraint.negate { "other than " } else { "" };
        match &constraint.test {
            Test::In(path, range) => {
                format!(
                    "`{}` {verb} {not}{}",
                    path.text,
                    range.describe(|it| self.show(path.ty, it))
                )
            }
            Test::Is(path, types) => {
                format!("`{}` {verb} {not}a `{}`", path.text, self.type_name(types[0]))
            }
            Test::Any(options) => {
                options.iter().map(|it| self.describe(it, verb)).collect::<Vec<_>>().join(", or ")
            }
        }
    }
}

/// As [`nearest`], in binary32, where the double beside an excluded end would round back to it.
fn nearest_single(range: &Range, value: Value) -> Value {
    let (double, rounded) = (nearest(range, value), range.rounded(FloatFormat::Single));
    let near = double.as_float().unwrap_or_default() as f32;
    let singles = [near, near.next_up(), near.next_down()].map(Value::from);
    singles.into_iter().find(|it| rounded.contains(it)).unwrap_or(double)
}

/// `value` if it is in `range`, else a value of the same kind that is.
pub(crate) fn nearest(range: &Range, value: Value) -> Value {
    match (range, value) {
        (_, value) if range.contains(&value) => value,
        (Range::OneOf(values), value) => values.first().cloned().unwrap_or(value),
        (_, Value::Integer(integer)) => {
            let (min, max) = range.integers();
            Value::Integer(integer.max(min).min(max))
        }
        (Range::Between(min, max), Value::Float(float)) => {
            let inside = |bound: &Bound<Value>, inward: fn(f64) -> f64| match bound {
                Bound::Included(end) => end.as_float(),
                Bound::Excluded(end) => end.as_float().map(inward),
                Bound::Unbounded => None,
            };
            let above = inside(min, f64::next_up).map_or(float, |min| float.max(min));
            Value::Float(inside(max, f64::next_down).map_or(above, |max| above.min(max)))
        }
        (_, value) => value,
    }
}
