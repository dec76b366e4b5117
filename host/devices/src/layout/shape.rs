//! How a sheet's value shows as the leaves of an SMP type.

use std::ops::Range;
use std::rc::Rc;

use wasmp_kernel::{Primitive, Simple, Uuid};
use wasmp_seds::{Sheets, TypeId, Value};

/// The SMP type of a sheet's type.
///
/// It has a fixed number of leaves, so it may show only part of a value: not its lists, nor what a
/// descendant adds to a container. Writing leaves changes only what is shown.
pub struct Shape {
    pub uuid: Uuid,
    pub leaves: usize,
    /// The memory that a value starts with, in simple values.
    pub weight: usize,
    /// Whether some values of the type are more than it can show.
    pub is_partial: bool,
    pub form: Form,
}

pub enum Form {
    /// A leaf, and what it shows for an absent value.
    Simple(Simple),
    Items(TypeId, Rc<Shape>, usize),
    /// The entries that are shown, each with its index in the container.
    Parts(TypeId, Vec<(usize, Rc<Shape>)>),
}

impl Shape {
    pub fn primitive(primitive: Primitive) -> Rc<Self> {
        Rc::new(Self::simple(primitive.uuid(), Simple::zero(primitive)))
    }

    pub fn simple(uuid: Uuid, zero: Simple) -> Self {
        Self { uuid, leaves: 1, weight: 1, is_partial: false, form: Form::Simple(zero) }
    }

    /// Every leaf of a value.
    pub fn flatten(&self, value: &Value) -> Vec<Simple> {
        let mut leaves = Vec::with_capacity(self.leaves);
        self.read(value, 0..self.leaves, &mut leaves);
        leaves
    }

    /// The value that has the next of `leaves`, and is otherwise as its type starts.
    pub fn build(&self, sheets: &Sheets, leaves: &mut impl Iterator<Item = Simple>) -> Value {
        let mut value = Value::Absent;
        self.write(sheets, &mut value, 0..self.leaves, leaves);
        value
    }

    pub fn read(&self, value: &Value, range: Range<usize>, leaves: &mut Vec<Simple>) {
        match &self.form {
            Form::Simple(zero) => leaves.push(leaf(zero, value)),
            _ => self.each_part(range, |index, part, range| {
                part.read(value.parts().get(index).unwrap_or(&Value::Absent), range, leaves);
            }),
        }
    }

    pub fn write(
        &self,
        sheets: &Sheets,
        value: &mut Value,
        range: Range<usize>,
        leaves: &mut impl Iterator<Item = Simple>,
    ) {
        match self.form {
            Form::Simple(ref zero) => match leaves.next() {
                // An integer that is too wide for its leaf survives being written back.
                Some(new)
                    if value.as_integer().is_some()
                        && self.is_partial
                        && new == leaf(zero, value) => {}
                new => *value = new.map_or(Value::Absent, scalar),
            },
            Form::Items(ty, ..) | Form::Parts(ty, _) => {
                if *value == Value::Absent {
                    *value = sheets.initial(ty);
                }
                self.each_part(range, |index, part, range| {
                    let nowhere = &mut Value::Absent;
                    part.write(
                        sheets,
                        value.parts_mut().get_mut(index).unwrap_or(nowhere),
                        range,
                        leaves,
                    );
                });
            }
        }
    }

    /// The leaves that show the part of a value at `path`. They may be none.
    pub fn locate(&self, path: &[usize]) -> Range<usize> {
        let Some((&step, rest)) = path.split_first() else { return 0..self.leaves };
        let (start, part) = match &self.form {
            Form::Simple(_) => return 0..0,
            Form::Items(_, item, _) => (step * item.leaves, item),
            Form::Parts(_, parts) => match parts.iter().position(|(index, _)| *index == step) {
                Some(at) => (parts[..at].iter().map(|(_, it)| it.leaves).sum(), &parts[at].1),
                None => return 0..0,
            },
        };
        let inner = part.locate(rest);
        start + inner.start..start + inner.end
    }

    /// Visits each part that has leaves in `range`, with its index and those of its own leaves.
    fn each_part(&self, range: Range<usize>, mut visit: impl FnMut(usize, &Self, Range<usize>)) {
        let mut offer = |index, part: &Self, start: usize| {
            let own =
                range.start.saturating_sub(start)..range.end.saturating_sub(start).min(part.leaves);
            if !own.is_empty() {
                visit(index, part, own);
            }
        };
        match &self.form {
            Form::Simple(_) => {}
            Form::Items(_, item, length) => {
                let size = item.leaves.max(1);
                (range.start / size..range.end.div_ceil(size).min(*length))
                    .for_each(|index| offer(index, item, index * size));
            }
            Form::Parts(_, parts) => {
                let mut start = 0;
                for (index, part) in parts {
                    offer(*index, part, start);
                    start += part.leaves;
                }
            }
        }
    }
}

/// A value as a leaf of the same kind as `zero`. An integer that is too wide saturates.
fn leaf(zero: &Simple, value: &Value) -> Simple {
    match (zero, value) {
        (Simple::Bool(_), &Value::Boolean(boolean)) => Simple::Bool(boolean),
        (Simple::Float32(_), &Value::Float(float)) => Simple::Float32(float as f32),
        (Simple::Float64(_), &Value::Float(float)) => Simple::Float64(float),
        (Simple::String8(_), Value::String(text)) => Simple::String8(text.clone()),
        (Simple::Bytes(_), Value::Binary(bytes)) => Simple::Bytes(bytes.clone()),
        (Simple::Duration(_), &Value::Integer(n)) => Simple::Duration(n as i64),
        (Simple::Int64(_), &Value::Integer(n)) => {
            Simple::Int64(n.clamp(i64::MIN.into(), i64::MAX.into()) as i64)
        }
        (Simple::Uint64(_), &Value::Integer(n)) => {
            Simple::Uint64(n.clamp(0, u64::MAX.into()) as u64)
        }
        (_, &Value::Integer(n)) => {
            Simple::from_integer(zero.kind(), n).unwrap_or_else(|| zero.clone())
        }
        _ => zero.clone(),
    }
}

fn scalar(leaf: Simple) -> Value {
    match leaf {
        Simple::Bool(boolean) => Value::Boolean(boolean),
        Simple::String8(text) => Value::String(text),
        Simple::Bytes(bytes) => Value::Binary(bytes),
        Simple::Duration(nanoseconds) => nanoseconds.into(),
        number => (number.as_integer().map(Value::Integer))
            .or(number.as_float().map(Value::Float))
            .unwrap_or_default(),
    }
}
