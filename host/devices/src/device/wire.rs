//! Arguments as they travel: leaves, encoded data units (4.7) and alternate types (4.3).

use std::ops::Bound;
use std::rc::Rc;

use wasmp_kernel::Simple;
use wasmp_seds::model::{Binding, Kind, Place, Range};
use wasmp_seds::{Codec, TypeId, Value};

use super::{Flow, Halt, Turn, Values, storage};
use crate::layout::{Slot, Subject, Topic, Way};

impl Turn<'_> {
    /// The arguments in the leaves of a call.
    pub(super) fn unpack(&self, topic: Topic, way: Way, leaves: Vec<Simple>) -> Values {
        let (exchange, mut leaves) = (self.exchange(topic), leaves.into_iter());
        let value = |slot: &Slot| {
            exchange.carries(way, slot).then(|| slot.shape.build(self.sheets, &mut leaves))
        };
        exchange.slots.iter().map(value).collect()
    }

    /// The leaves for a call. An argument with no value is zero.
    pub(super) fn pack(&self, topic: Topic, way: Way, values: &Values) -> Vec<Simple> {
        let exchange = self.exchange(topic);
        let carried =
            exchange.slots.iter().zip(values).filter(|(slot, _)| exchange.carries(way, slot));
        carried
            .flat_map(|(slot, value)| slot.shape.flatten(value.as_ref().unwrap_or(&Value::Absent)))
            .collect()
    }

    /// Arguments that have arrived, as values of the port's types.
    pub(super) fn interpret(&self, topic: Topic, values: &[Option<Value>]) -> Flow<Values> {
        self.convert(topic, values, |slot, _, ty, value| match value {
            Value::Binary(bytes) if slot.is_encoded && !self.is_raw(ty) => {
                self.decode(ty, slot.is_data_unit, bytes)
            }
            Value::Binary(_) if slot.is_data_unit => Ok(value.clone()),
            _ => Ok(self.admit(ty, self.fit(ty, value.clone())?)?),
        })
    }

    /// Arguments as they are sent. `sources` has the type of each that comes from a variable.
    pub(super) fn express(
        &self,
        topic: Topic,
        values: &[Option<Value>],
        sources: &[Option<TypeId>],
    ) -> Flow<Values> {
        self.convert(topic, values, |slot, index, ty, value| {
            let own = if self.is_raw(ty) { sources[index].unwrap_or(ty) } else { ty };
            let value = self.fit(own, value.clone())?;
            match slot.is_encoded && !self.is_raw(own) {
                true => self.encode(own, slot.is_data_unit, &value).map(Value::Binary),
                false => Ok(value),
            }
        })
    }

    /// An argument as a value for `place`. Raw data is decoded as the type that the place has.
    pub(super) fn accept(&self, place: &Place, value: &Value) -> Flow<Value> {
        self.spend_on(value)?;
        let value = match value {
            Value::Binary(bytes) if !self.is_raw(place.ty) => self.decode(place.ty, true, bytes)?,
            value => value.clone(),
        };
        self.fit_place(place, value)
    }

    /// Converts each argument, with the most restrictive of the port's alternates that suits them all.
    fn convert(
        &self,
        topic: Topic,
        values: &[Option<Value>],
        convert: impl Fn(&Slot, usize, TypeId, &Value) -> Flow<Value>,
    ) -> Flow<Values> {
        let mut reasons = Vec::new();
        for types in self.readings(topic, values)? {
            let slots = self.exchange(topic).slots.iter().zip(types).zip(values).enumerate();
            let converted = slots.map(|(index, ((slot, ty), value))| {
                let Some(value) = value else { return Ok(None) };
                self.spend_on(value)?;
                convert(slot, index, ty, value)
                    .map(Some)
                    .map_err(|halt| halt.after(format_args!("`{}`", slot.name)))
            });
            match converted.collect() {
                Err(Halt::Departure(reason)) => reasons.push(reason),
                outcome => return outcome,
            }
        }
        let several =
            if reasons.len() > 1 { "no alternate fits, not even the widest: " } else { "" };
        Err(format!("{several}{}", reasons.pop().unwrap_or_default()).into())
    }

    /// The types that the arguments may have, the most restrictive first.
    fn readings(&self, topic: Topic, values: &[Option<Value>]) -> Flow<Vec<Vec<TypeId>>> {
        let port = &self.component.ports[topic.port];
        let declared: Vec<_> = match self.exchange(topic).subject {
            Subject::Command(index) => {
                port.commands[index].arguments.iter().map(|it| it.field.ty).collect()
            }
            Subject::Get(index) | Subject::Set(index) => vec![port.parameters[index].field.ty],
        };
        self.spend(port.alternates.len())?;
        let bound =
            |set: &[Binding], ty: TypeId| set.iter().find(|it| it.generic == ty).map(|it| it.ty);
        let given =
            declared.iter().zip(values).filter(|(_, value)| value.is_some()).map(|(&ty, _)| ty);
        let open: Vec<_> = given
            .filter(|&ty| port.alternates.iter().any(|set| bound(set, ty).is_some()))
            .collect();
        let mut sets: Vec<_> = (port.alternates.iter())
            .filter_map(|set| {
                Some((open.iter().map(|&ty| bound(set, ty)).collect::<Option<Vec<_>>>()?, set))
            })
            .map(|(types, set)| (self.breadth(&types), set))
            .collect();
        if open.is_empty() || sets.is_empty() {
            return Ok(vec![declared]);
        }
        sets.sort_by(|(a, _), (b, _)| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
        Ok(sets
            .iter()
            .map(|(_, set)| declared.iter().map(|&ty| bound(set, ty).unwrap_or(ty)).collect())
            .collect())
    }

    /// How many values some types allow together, and how far they descend from their bases.
    fn breadth(&self, types: &[TypeId]) -> (f64, usize) {
        let width = |&ty: &TypeId| match (&self.sheets[ty].range, self.sheets[ty].bounds()) {
            (Some(Range::OneOf(values)), _) => values.len() as f64,
            (_, Some((min, max))) => max as f64 - min as f64 + 1.0,
            (
                Some(Range::Between(
                    Bound::Included(min) | Bound::Excluded(min),
                    Bound::Included(max) | Bound::Excluded(max),
                )),
                _,
            ) => max.as_float().zip(min.as_float()).map_or(1.0, |(max, min)| max - min),
            _ if matches!(self.sheets[ty].kind, Kind::Float(..)) => f64::MAX,
            _ => 1.0,
        };
        (
            types.iter().map(width).product(),
            types.iter().map(|&ty| self.sheets.lineage(ty).count()).sum(),
        )
    }

    /// Whether values of the type are bytes as they are.
    fn is_raw(&self, ty: TypeId) -> bool {
        matches!(self.sheets[ty].kind, Kind::Binary { .. } | Kind::Generic)
    }

    /// Only a data unit must have an encoding. Without one, a value travels as breakpoints hold it.
    fn encode(&self, ty: TypeId, is_data_unit: bool, value: &Value) -> Flow<Vec<u8>> {
        Ok(match &*self.codec(ty) {
            Ok(codec) => {
                codec.encode(value).map_err(|error| format!("cannot encode it: {error}"))?
            }
            Err(_) if !is_data_unit => storage::to_bytes(&self.library.names, value),
            Err(why) => return Err(why.clone().into()),
        })
    }

    fn decode(&self, ty: TypeId, is_data_unit: bool, bytes: &[u8]) -> Flow<Value> {
        let failed = |why: &dyn std::fmt::Display| {
            format!("cannot decode a `{}`: {why}", self.sheets.type_name(ty))
        };
        let value = match &*self.codec(ty) {
            Ok(codec) => codec.decode(bytes).map_err(|error| failed(&error))?,
            Err(why) if !is_data_unit => self
                .admit(ty, storage::from_bytes(self.library, bytes).ok_or_else(|| failed(why))?)?,
            Err(why) => return Err(failed(why).into()),
        };
        Ok(self.spend_on(&value).map(|()| value)?)
    }

    fn codec(&self, ty: TypeId) -> Rc<Result<Codec, String>> {
        let compile = || {
            Codec::new(self.sheets, ty, self.library.dialect)
                .map_err(|problem| problem.message)
                .into()
        };
        self.library.codecs.borrow_mut().entry(ty).or_insert_with(compile).clone()
    }
}
