//! Reading and writing variables and arguments (4.3).

use wasmp_seds::model::{Condition, DataType, Kind, Operand, Place, Role, Root, Step};
use wasmp_seds::{TypeId, Value};

use super::{Flow, Halt, Turn};
use crate::layout::is_single;

/// The arguments of the activity that is running.
pub type Frame = [Value];

impl Turn<'_> {
    pub(super) fn evaluate(&self, operand: &Operand, frame: &Frame) -> Flow<Value> {
        match operand {
            Operand::Literal(value) => Ok(self.spend_on(value).map(|()| value.clone())?),
            Operand::Place(place) => self.read(place, frame),
        }
    }

    pub(super) fn read(&self, place: &Place, frame: &Frame) -> Flow<Value> {
        let (path, values) = (self.path(place, frame)?, self.device.values.borrow());
        let root = match place.root {
            Root::Variable(index) => &values[index],
            Root::Argument(index) => &frame[index],
        };
        let value = root
            .at(&path)
            .filter(|it| **it != Value::Absent)
            .ok_or_else(|| missing(place))?
            .clone();
        drop(values);
        Ok(self.spend_on(&value).map(|()| value)?)
    }

    pub(super) fn write(&self, place: &Place, value: Value, frame: &mut Frame) -> Flow {
        let value = self.fit_place(place, value)?;
        let path = self.path(place, frame)?;
        match place.root {
            Root::Argument(index) => *self.reach(&mut frame[index], &path, place)? = value,
            Root::Variable(index) => {
                self.reach(&mut self.device.values.borrow_mut()[index], &path, place)?;
                self.write_field(index as u32, &path, value)?;
            }
        }
        Ok(())
    }

    /// Does `work` as if these variables had been written, and leaves no trace of that.
    pub(super) fn supposing<T>(
        &self,
        writes: &[(&Place, Value)],
        work: impl FnOnce() -> Flow<T>,
    ) -> Flow<T> {
        let mut saved = Vec::new();
        let mut suppose = |(place, value): &(&Place, Value)| -> Flow {
            let Root::Variable(index) = place.root else { return Ok(()) };
            let path = self.path(place, &[])?;
            let whole = &mut self.device.values.borrow_mut()[index];
            self.spend_on(whole)?;
            saved.push((index, whole.clone()));
            self.reach(whole, &path, place)?.clone_from(value);
            Ok(())
        };
        let outcome = writes.iter().try_for_each(&mut suppose).and_then(|()| work());
        saved
            .into_iter()
            .rev()
            .for_each(|(index, whole)| self.device.values.borrow_mut()[index] = whole);
        outcome
    }

    pub(super) fn holds(&self, condition: &Condition, frame: &Frame) -> Flow<bool> {
        let any = |conditions: &[Condition], wanted: bool| {
            let mut outcomes = conditions.iter().map(|it| self.holds(it, frame));
            outcomes
                .find(|it| !matches!(it, Ok(found) if *found != wanted))
                .transpose()
                .map(|it| it.is_some())
        };
        match condition {
            Condition::Compare(first, comparison, second) => {
                let value = match second {
                    // 0.1 must round as it did when it was stored.
                    Operand::Literal(value) => rounded(&self.sheets[first.ty], value.clone()),
                    Operand::Place(place) => self.read(place, frame)?,
                };
                Ok(comparison.holds(&self.read(first, frame)?, &value))
            }
            Condition::Is(place, ty) => Ok(self.sheets.admits(*ty, &self.read(place, frame)?)),
            Condition::All(conditions) => any(conditions, false).map(|fails| !fails),
            Condition::Any(conditions) => any(conditions, true),
            _ => Err("this condition is not supported".to_owned().into()),
        }
    }

    pub(super) fn fit_place(&self, place: &Place, value: Value) -> Flow<Value> {
        let fitted = match value {
            Value::Array(items) if place.is_list => self.fit_all(place.ty, items),
            value => self.fit(place.ty, value),
        };
        fitted.map_err(|why| Halt::from(why).after(format_args!("`{}`", place.text)))
    }

    /// A value as one of `ty`. A float loses its fraction on becoming an integer.
    pub(super) fn fit(&self, ty: TypeId, value: Value) -> Result<Value, String> {
        let data = &self.sheets[ty];
        let value = match (&data.kind, value) {
            (Kind::Integer(_) | Kind::Enumerated(..), Value::Float(float)) => {
                Value::Float(float.trunc()).as_integer().map_or(Value::Float(float), Value::Integer)
            }
            (Kind::Float(..), Value::Integer(integer)) => {
                rounded(data, Value::Float(integer as f64))
            }
            (&Kind::Array { element, length, .. }, Value::Array(items))
                if items.len() == length =>
            {
                return self.fit_all(element, items);
            }
            // Its entries are written one by one, so its constraints need hold only when it is sent.
            (Kind::Container(_), Value::Container(actual, entries))
                if self.sheets.descends(actual, ty) =>
            {
                return Ok(Value::Container(actual, entries));
            }
            (_, value) => rounded(data, value),
        };
        self.admit(ty, value)
    }

    pub(super) fn admit(&self, ty: TypeId, value: Value) -> Result<Value, String> {
        if self.sheets.admits(ty, &value) {
            return Ok(value);
        }
        let shown = match value {
            Value::Container(actual, _) => format!("this `{}`", self.sheets.type_name(actual)),
            Value::Array(items) => format!("this array of {}", items.len()),
            Value::Binary(bytes) => format!("data of {} bytes", bytes.len()),
            Value::String(text) => format!("text of {} bytes", text.len()),
            scalar => scalar.to_string(),
        };
        let range = self.sheets[ty].range.as_ref().map(|it| format!(" ({it})")).unwrap_or_default();
        Err(format!("{shown} is not a valid `{}`{range}", self.sheets.type_name(ty)))
    }

    fn fit_all(&self, ty: TypeId, items: Vec<Value>) -> Result<Value, String> {
        items.into_iter().map(|item| self.fit(ty, item)).collect::<Result<_, _>>().map(Value::Array)
    }

    fn path(&self, place: &Place, frame: &Frame) -> Flow<Vec<usize>> {
        let index = |step: &Step| match step {
            Step::Part(index) => Ok(*index),
            Step::Index(index) => {
                let index = self.read(index, frame)?.as_integer().and_then(|it| it.try_into().ok());
                index.ok_or_else(|| missing(place))
            }
        };
        place.steps.iter().map(index).collect()
    }

    /// Follows a path to write there. On the way, a list takes the length that its container gives
    /// it, and an absent entry appears.
    fn reach<'v>(
        &self,
        mut value: &'v mut Value,
        path: &[usize],
        place: &Place,
    ) -> Flow<&'v mut Value> {
        for (taken, &step) in (1..).zip(path) {
            if let Value::Container(ty, entries) = value
                && taken < path.len()
                && let Some(entry) =
                    self.sheets[*ty].container().and_then(|it| it.entries.get(step))
                && step < entries.len()
            {
                if let Role::List(count) = &entry.role {
                    let count = count.find(entries).and_then(Value::as_integer).unwrap_or_default();
                    let mut items = match std::mem::take(&mut entries[step]) {
                        Value::Array(items) => items,
                        _ => Vec::new(),
                    };
                    while (items.len() as i128) < count {
                        items.push(self.initial(entry.field.ty)?);
                    }
                    items.truncate(count.try_into().unwrap_or_default());
                    entries[step] = Value::Array(items);
                } else if entries[step] == Value::Absent {
                    entries[step] = self.initial(entry.field.ty)?;
                }
            }
            value = value.parts_mut().get_mut(step).ok_or_else(|| missing(place))?;
        }
        Ok(value)
    }

    pub(super) fn initial(&self, ty: TypeId) -> Flow<Value> {
        let value = self.sheets.initial(ty);
        Ok(self.spend_on(&value).map(|()| value)?)
    }
}

/// A float with the precision of its type, and the one NaN that is the same on every platform.
pub fn rounded(data: &DataType, value: Value) -> Value {
    match value {
        Value::Float(float) if float.is_nan() => Value::Float(f64::from_bits(0x7ff8 << 48)),
        Value::Float(float) if is_single(data) => Value::Float((float as f32).into()),
        value => value,
    }
}

fn missing(place: &Place) -> Halt {
    format!("there is nothing at `{}`", place.text).into()
}
