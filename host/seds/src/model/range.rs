//! Sets of values (3.8).

use std::cmp::Ordering;
use std::fmt;
use std::ops::Bound;

use crate::Value;

/// A set of scalar values.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Range {
    /// A `MinMaxRange`, from its lower to its upper bound.
    Between(Bound<Value>, Bound<Value>),
    /// An `EnumeratedRange`, or a single value.
    OneOf(Vec<Value>),
}

impl Range {
    /// Whether `value` is in the set.
    pub fn contains(&self, value: &Value) -> bool {
        match self {
            Self::Between(min, max) => {
                inside(value, min, Ordering::Greater) && inside(value, max, Ordering::Less)
            }
            Self::OneOf(values) => {
                values.iter().any(|other| value.compare(other) == Some(Ordering::Equal))
            }
        }
    }

    /// The least and the greatest integer in the set. The first is the greater if there is none.
    pub fn integers(&self) -> (i128, i128) {
        match self {
            Self::Between(min, max) => {
                let whole = |bound: &Bound<Value>, inward: fn(f64) -> f64, step: i128| {
                    let value = end(bound)?;
                    Some(match (value.as_integer(), bound) {
                        (Some(integer), Bound::Excluded(_)) => integer.saturating_add(step),
                        (Some(integer), _) => integer,
                        (None, _) => inward(value.as_float()?) as i128,
                    })
                };
                let least = whole(min, f64::ceil, 1).unwrap_or(i128::MIN);
                (least, whole(max, f64::floor, -1).unwrap_or(i128::MAX))
            }
            Self::OneOf(values) => (values.iter().filter_map(Value::as_integer))
                .fold((i128::MAX, i128::MIN), |(min, max), next| (min.min(next), max.max(next))),
        }
    }

    /// The values that are in both sets.
    #[must_use]
    pub(crate) fn and(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::OneOf(values), range) | (range, Self::OneOf(values)) => {
                Self::OneOf(values.iter().filter(|value| range.contains(value)).cloned().collect())
            }
            (Self::Between(a_min, a_max), Self::Between(b_min, b_max)) => {
                let tighter = |a: &Bound<Value>, b: &Bound<Value>, side| {
                    if end(a).is_some_and(|a| inside(a, b, side)) {
                        a.clone()
                    } else if end(b).is_some() {
                        b.clone()
                    } else {
                        a.clone()
                    }
                };
                Self::Between(
                    tighter(a_min, b_min, Ordering::Greater),
                    tighter(a_max, b_max, Ordering::Less),
                )
            }
        }
    }

    /// Describes the set, with `show` for each value in it.
    pub(crate) fn describe(&self, show: impl Fn(&Value) -> String) -> String {
        use Bound::{Excluded, Included, Unbounded};
        let side = |bound: &Bound<Value>, closed: &str, open: &str| match bound {
            Included(value) => Some(format!("{closed} {}", show(value))),
            Excluded(value) => Some(format!("{open} {}", show(value))),
            Unbounded => None,
        };
        match self {
            Self::OneOf(values) => values.iter().map(&show).collect::<Vec<_>>().join(" or "),
            Self::Between(Included(min), Included(max)) => {
                format!("{} to {}", show(min), show(max))
            }
            Self::Between(Unbounded, Unbounded) => "any value".into(),
            Self::Between(min, max) => {
                let sides = [side(min, "at least", "above"), side(max, "at most", "below")];
                sides.into_iter().flatten().collect::<Vec<_>>().join(" and ")
            }
        }
    }
}

fn end(bound: &Bound<Value>) -> Option<&Value> {
    match bound {
        Bound::Included(value) | Bound::Excluded(value) => Some(value),
        Bound::Unbounded => None,
    }
}

/// Whether `value` lies on the given side of `bound`.
fn inside(value: &Value, bound: &Bound<Value>, side: Ordering) -> bool {
    match bound {
        Bound::Included(end) => value.compare(end).is_some_and(|order| order != side.reverse()),
        Bound::Excluded(end) => value.compare(end) == Some(side),
        Bound::Unbounded => true,
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(Value::to_string))
    }
}
