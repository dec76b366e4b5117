//! Conditions bound to a simulation.

use std::cmp::Ordering;
use std::rc::Rc;

use wasmp_kernel::printable;

use super::condition::{Comparison, Condition, Word};
use crate::Simulation;
use crate::simulation::type_and_unit;
use crate::smp::ExceptionKind::InvalidAnyType;
use crate::smp::{Element, Primitive, Result, Simple, Type};

/// A condition whose paths and values have been checked against a simulation.
#[derive(Clone)]
pub(crate) struct Test(Rc<[Vec<Comparison<Probe, Operand>>]>);

enum Operand {
    Constant(Simple),
    Probe(Probe),
}

struct Probe {
    path: String,
    ty: Rc<Type>,
    kind: Primitive,
    field: Option<Element>,
}

impl Probe {
    fn new(path: &str, simulation: &Simulation) -> Result<Self> {
        let (ty, _) = type_and_unit(simulation, path)?;
        let field = simulation.field(path).and_then(|field| simulation.element(field)).ok();
        let compound = || InvalidAnyType.with(format!("{path} is a {ty}; compare one part of it"));
        Ok(Self { path: path.into(), kind: ty.primitive().ok_or_else(compound)?, ty, field })
    }

    /// `Simple::None` if its model is gone.
    fn read(&self, simulation: &Simulation) -> Simple {
        let mut leaves = Vec::new();
        simulation.sample(self.field.as_slice(), &mut leaves);
        // A restore may have made the model anew, under the same path.
        leaves.pop().filter(|leaf| *leaf != Simple::None).unwrap_or_else(|| {
            match simulation.value(&self.path) {
                Ok(crate::Value::Simple(leaf)) => leaf,
                Ok(crate::Value::Literal(_, number)) => number.into(),
                _ => Simple::None,
            }
        })
    }

    /// The other side of a comparison with this. A number need not lie in this one's range.
    fn operand(&self, word: &Word, simulation: &Simulation) -> Result<Operand> {
        let unfit = |reason| InvalidAnyType.with(format!("{}: {reason}", self.path));
        if !word.is_quoted && word.text.starts_with('/') {
            let other = Self::new(&word.text, simulation)?;
            order(&Simple::zero(self.kind), &Simple::zero(other.kind)).ok_or_else(|| {
                unfit(format!("a {} cannot be compared with a {}", self.ty, other.ty))
            })?;
            return Ok(Operand::Probe(other));
        }
        if !self.ty.literals().is_empty() {
            let mut leaves = self.ty.zero();
            self.ty.assign(&word.text.as_str().into(), &mut leaves).map_err(unfit)?;
            return Ok(Operand::Constant(leaves.remove(0)));
        }
        let parsed = Simple::parse(self.kind, &word.text).or_else(|exception| {
            let wide = Simple::parse(Primitive::Float64, &word.text).ok();
            wide.filter(|_| number(&Simple::zero(self.kind)).is_some()).ok_or(exception)
        });
        parsed.map(Operand::Constant).map_err(|exception| unfit(exception.message().into()))
    }
}

impl Operand {
    fn read(&self, simulation: &Simulation) -> Simple {
        match self {
            Self::Constant(constant) => constant.clone(),
            Self::Probe(probe) => probe.read(simulation),
        }
    }
}

fn number(value: &Simple) -> Option<f64> {
    value.as_float().or(value.as_integer().map(|n| n as f64))
}

fn order(a: &Simple, b: &Simple) -> Option<Ordering> {
    use Simple::{Bool, Bytes, Char8, DateTime, Duration, String8};
    match (a, b) {
        (Duration(a), Duration(b)) | (DateTime(a), DateTime(b)) => Some(a.cmp(b)),
        (Bool(a), Bool(b)) => Some(a.cmp(b)),
        (Char8(a), Char8(b)) => Some(a.cmp(b)),
        (String8(a), String8(b)) => Some(a.cmp(b)),
        (Bytes(a), Bytes(b)) => Some(a.cmp(b)),
        _ => match a.as_integer().zip(b.as_integer()) {
            Some((a, b)) => Some(a.cmp(&b)),
            None => number(a)?.partial_cmp(&number(b)?),
        },
    }
}

fn is_near(a: &Simple, b: &Simple, tolerance: &Simple) -> Option<bool> {
    match (a, b, tolerance) {
        (Simple::Duration(a), Simple::Duration(b), Simple::Duration(tolerance)) => {
            Some(i128::from(a.abs_diff(*b)) <= i128::from(*tolerance))
        }
        _ => Some((number(a)? - number(b)?).abs() <= number(tolerance)?),
    }
}

impl Comparison<Probe, Operand> {
    fn new(written: &Comparison<String, Word>, simulation: &Simulation) -> Result<Self> {
        let left = Probe::new(&written.left, simulation)?;
        let zero = Simple::zero(left.kind);
        if written.tolerance.is_some() && is_near(&zero, &zero, &zero).is_none() {
            return Err(InvalidAnyType.with(format!("a {} has no tolerance", left.ty)));
        }
        let operand = |word| left.operand(word, simulation);
        let (right, tolerance) =
            (operand(&written.right)?, written.tolerance.as_ref().map(operand));
        Ok(Self { tolerance: tolerance.transpose()?, left, accepts: written.accepts, right })
    }

    /// No comparison holds for NaN, or for a value that cannot be read.
    fn holds(&self, simulation: &Simulation) -> bool {
        let (left, right) = (self.left.read(simulation), self.right.read(simulation));
        let near =
            self.tolerance.as_ref().and_then(|it| is_near(&left, &right, &it.read(simulation)));
        let order = if near == Some(true) { Some(Ordering::Equal) } else { order(&left, &right) };
        order.is_some_and(|order| self.accepts[(order as isize + 1) as usize])
    }
}

impl Test {
    pub fn new(condition: &Condition, simulation: &Simulation) -> Result<Self> {
        let bind = |all: &Vec<_>| all.iter().map(|it| Comparison::new(it, simulation)).collect();
        condition.any.iter().map(bind).collect::<Result<_>>().map(Self)
    }

    pub fn holds(&self, simulation: &Simulation) -> bool {
        self.0.iter().any(|all| all.iter().all(|comparison| comparison.holds(simulation)))
    }

    /// The values that it looks at, as `PATH = VALUE, …`.
    pub fn observe(&self, simulation: &Simulation) -> String {
        let mut seen = Vec::new();
        for Comparison { left, right, .. } in self.0.iter().flatten() {
            let right = if let Operand::Probe(probe) = right { Some(probe) } else { None };
            for Probe { path, .. } in [left].into_iter().chain(right) {
                let value =
                    simulation.value(path).map_or("(unavailable)".into(), |it| it.to_string());
                let text = format!("{} = {value}", printable(path));
                seen.extend(Some(text).filter(|text| !seen.contains(text)));
            }
        }
        seen.join(", ")
    }
}

/// Notices when a condition becomes true.
#[derive(Clone)]
pub(crate) struct Edge {
    test: Test,
    held: bool,
}

impl Edge {
    pub fn new(test: Test, held: bool) -> Self {
        Self { test, held }
    }

    pub fn rises(&mut self, simulation: &Simulation) -> bool {
        let before = std::mem::replace(&mut self.held, self.test.holds(simulation));
        self.held && !before
    }
}
