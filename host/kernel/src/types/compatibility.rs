//! Which types may be linked, and which values a type admits.

use std::iter::zip;

use rustc_hash::FxHashSet;

use super::{Inside, Placed, Type, TypeKind};
use crate::{Simple, printable};

impl Type {
    /// Whether a value can travel between the two types with no loss (Table 5-3).
    pub fn is_equivalent(&self, other: &Type) -> bool {
        let leaves = |a: &Type, b: &Type| match (&a.def.kind, &b.def.kind) {
            (TypeKind::Enumeration(_), _) | (_, TypeKind::Enumeration(_)) => {
                a.def.uuid == b.def.uuid
            }
            (TypeKind::String { .. }, _) | (_, TypeKind::String { .. }) => a.def.kind == b.def.kind,
            _ => true,
        };
        self.matches(other, &leaves, &|_, _| true)
    }

    /// Whether every stored value of `stored` means the same as a value of this type.
    pub(crate) fn holds_state_of(&self, stored: &Type) -> bool {
        let leaves = |a: &Type, b: &Type| {
            let known: FxHashSet<_> = a.literals().iter().map(|l| (&l.name, l.value)).collect();
            a.unit() == b.unit()
                && a.literals().is_empty() == b.literals().is_empty()
                && b.literals().iter().all(|l| known.contains(&(&l.name, l.value)))
        };
        self.matches(stored, &leaves, &|a, b| {
            let (a, b) = (&a.part, &b.part);
            a.name == b.name && a.spec.unit == b.spec.unit && a.spec.state == b.spec.state
        })
    }

    fn matches(
        &self,
        other: &Type,
        leaves: &impl Fn(&Type, &Type) -> bool,
        parts: &impl Fn(&Placed, &Placed) -> bool,
    ) -> bool {
        match (&self.inside, &other.inside) {
            _ if std::ptr::eq(self, other) => true,
            (Inside::Simple(a), Inside::Simple(b)) => a == b && leaves(self, other),
            (Inside::Items(a, n), Inside::Items(b, m)) => {
                n == m && (*n == 0 || a.matches(b, leaves, parts))
            }
            (Inside::Parts(a), Inside::Parts(b)) => {
                a.len() == b.len()
                    && zip(a, b).all(|(a, b)| parts(a, b) && a.ty.matches(&b.ty, leaves, parts))
            }
            _ => false,
        }
    }

    /// Checks that `values` can be the leaves from `first` on: the right kinds, and known literals.
    #[inline]
    pub(crate) fn check_kinds(&self, first: u32, values: &[Simple]) -> Result<(), String> {
        if first as usize + values.len() > self.leaves as usize {
            return Err(format!("{self} has only {} simple values", self.leaves));
        }
        for (index, value) in (first..).zip(values) {
            let ty = self.leaf(index).0;
            if ty.primitive() != Some(value.kind()) {
                return Err(format!("expected {ty}, found {}", value.kind()));
            }
            if let (TypeKind::Enumeration(literals), &Simple::Int32(n)) = (&ty.def.kind, value)
                && !literals.iter().any(|literal| literal.value == n)
            {
                return Err(format!("{ty} has no literal of value {n}"));
            }
        }
        Ok(())
    }

    /// Checks that `values` are a whole value of this type, within its ranges and lengths.
    #[doc(hidden)]
    pub fn check(&self, values: &[Simple]) -> Result<(), String> {
        if values.len() != self.leaves as usize {
            return Err(format!("{self} has {} simple values, not {}", self.leaves, values.len()));
        }
        self.check_kinds(0, values)?;
        (0..).zip(values).try_for_each(|(index, value)| self.leaf(index).0.check_range(value))
    }

    fn check_range(&self, value: &Simple) -> Result<(), String> {
        let broken = match (&self.def.kind, value) {
            (&TypeKind::Integer { minimum, maximum, .. }, _) => {
                let n = value.as_integer().unwrap_or_default();
                let low =
                    minimum.filter(|&min| n < min.into()).map(|min| format!("at least {min}"));
                low.or(maximum.filter(|&max| n > max.into()).map(|max| format!("at most {max}")))
            }
            (&TypeKind::Float { minimum, maximum, min_inclusive, max_inclusive, .. }, _) => {
                let x = value.as_float().unwrap_or_default();
                // A bound such as 0.1 must round as the value did.
                let round = |bound: f64| match value {
                    Simple::Float32(_) => f64::from(bound as f32),
                    _ => bound,
                };
                let above = |min: f64| x > round(min) || min_inclusive && x == round(min);
                let below = |max: f64| x < round(max) || max_inclusive && x == round(max);
                match (minimum.filter(|&min| !above(min)), maximum.filter(|&max| !below(max))) {
                    (Some(min), _) if min_inclusive => Some(format!("at least {min}")),
                    (Some(min), _) => Some(format!("above {min}")),
                    (_, Some(max)) if max_inclusive => Some(format!("at most {max}")),
                    (_, Some(max)) => Some(format!("below {max}")),
                    _ => None,
                }
            }
            (&TypeKind::String { length }, Simple::String8(text)) => {
                (text.len() > length as usize).then(|| format!("at most {length} bytes long"))
            }
            _ => None,
        };
        match broken {
            Some(rule) => {
                Err(format!("a {self} is {rule}, unlike `{}`", printable(&value.to_string())))
            }
            None => Ok(()),
        }
    }
}
