//! From a packet to a value.

mod choice;
mod scope;

use std::cell::Cell;

use super::Codec;
use super::PacketErrorKind::{self, Invalid, Length, Limit, Short};
use super::bits;
use super::control::Control;
use super::error::Fault;
use super::plan::{Choice, Node, Record, Shortcut, Slot};
use super::text::Text;
use crate::model::Role;
use crate::{Value, limits};
use scope::Scope;

#[derive(Clone)]
struct Decoder<'a> {
    codec: &'a Codec,
    bytes: &'a [u8],
    offset: usize,
    scope: Scope<'a>,
    /// The size of all that follows the present value up to [`Scope::end`], if that is fixed.
    after: Option<usize>,
    /// How many choices are being made, one inside the other.
    depth: usize,
    /// How many more list elements and choices the packet may ask for.
    budget: &'a Cell<usize>,
}

/// Gives the number of bytes that the packet takes, which must be all of them if it is `exact`.
pub(super) fn packet(
    codec: &Codec,
    bytes: &[u8],
    exact: bool,
    value: &mut Value,
) -> Result<usize, Fault> {
    let budget = &Cell::new(limits::VALUES);
    let (given, bytes) = (bytes.len(), &bytes[..bytes.len().min(limits::PACKET_BYTES)]);
    let scope = Scope::default();
    let mut decoder = Decoder { codec, bytes, offset: 0, scope, after: Some(0), depth: 0, budget };
    let finish = |decoder: &mut Decoder| {
        decoder.close()?;
        match given - decoder.offset.div_ceil(8) {
            over @ 1.. if exact => {
                let plural = if over == 1 { "" } else { "s" };
                Err(decoder.fault(
                    Length,
                    format!("the packet should end here, but has {over} more byte{plural}"),
                ))
            }
            _ => Ok(()),
        }
    };
    match codec.root {
        Node::Choice(choice) => decoder.choose(&codec.choices[choice], false, value, finish)?,
        ref root => decoder.node(root, value).and_then(|()| finish(&mut decoder))?,
    }
    Ok(decoder.offset.div_ceil(8))
}

impl<'a> Decoder<'a> {
    #[cold]
    fn fault(&self, kind: PacketErrorKind, message: String) -> Fault {
        Fault::new(kind, self.offset, message)
    }

    fn spend(&self, amount: usize) -> Result<(), Fault> {
        let left = self.budget.get().checked_sub(amount);
        let over = || {
            self.fault(Limit, format!("over the limit of {} values in a packet", limits::VALUES))
        };
        left.map(|left| self.budget.set(left)).ok_or_else(over)
    }

    /// Passes over `bits`, and gives where they start.
    #[inline]
    fn take(&mut self, bits: usize) -> Result<usize, Fault> {
        let left = self.bytes.len() * 8 - self.offset;
        if bits > left {
            return Err(self.fault(
                Short,
                format!("the packet is too short: this takes {bits} bits, and {left} are left"),
            ));
        }
        self.offset += bits;
        Ok(self.offset - bits)
    }

    fn scalar<T>(
        &mut self,
        bits: usize,
        decode: impl FnOnce(u128) -> Result<T, String>,
    ) -> Result<T, Fault> {
        let start = self.take(bits)?;
        decode(bits::read(self.bytes, start, bits)).map_err(|why| Fault::new(Invalid, start, why))
    }

    /// The bytes from `start`, the last of which may be a part of one.
    fn bytes(&self, start: usize, bits: usize) -> Vec<u8> {
        if (start | bits).is_multiple_of(8) {
            return self.bytes[start / 8..][..bits / 8].into();
        }
        let byte =
            |at: usize, size: usize| (bits::read(self.bytes, start + at, size) << (8 - size)) as u8;
        (0..bits).step_by(8).map(|at| byte(at, (bits - at).min(8))).collect()
    }

    fn node(&mut self, node: &'a Node, value: &mut Value) -> Result<(), Fault> {
        *value = match node {
            Node::Record(record) => return self.record(record, value),
            &Node::Union { choice, bits } => {
                return self.union(&self.codec.choices[choice], bits, value);
            }
            Node::Array { element, length } => return self.each(element, *length, value),
            Node::Choice(choice) => {
                return self.choose(&self.codec.choices[*choice], false, value, |_| Ok(()));
            }
            Node::Integer(integer)
                if let Some(plain) =
                    integer.word.and_then(|it| it.decode(self.bytes, self.offset)) =>
            {
                self.offset += integer.bits;
                plain.into()
            }
            Node::Integer(integer) => {
                Value::Integer(self.scalar(integer.bits, |it| integer.decode(it))?)
            }
            Node::Float(float) => {
                Value::Float(self.scalar(float.format.bits(), |it| float.decode(it))?)
            }
            Node::Boolean { integer, inverted } => {
                Value::Boolean(self.scalar(integer.bits, |wire| Ok((wire != 0) != *inverted))?)
            }
            Node::Text(text) => Value::String(self.text(text)?),
            &Node::Binary { bits, fixed } => {
                let bits =
                    self.room().filter(|_| !fixed).map_or(bits, |room| bits.min(room / 8 * 8));
                let start = self.take(bits)?;
                Value::Binary(self.bytes(start, bits))
            }
        };
        Ok(())
    }

    /// Prefers a container that leaves only zeros over, since that loses nothing.
    fn union(&mut self, choice: &'a Choice, bits: usize, value: &mut Value) -> Result<(), Fault> {
        let end = self.clone().take(bits)? + bits;
        let rest_is_zero = |decoder: &mut Decoder| match decoder
            .bytes(decoder.offset, end - decoder.offset)
            .iter()
            .all(|&byte| byte == 0)
        {
            true => Ok(()),
            false => Err(decoder.fault(Length, String::new())),
        };
        self.choose(choice, true, value, rest_is_zero)
            .or_else(|_| self.choose(choice, true, value, |_| Ok(())))?;
        self.offset = end;
        Ok(())
    }

    /// The bits that are left for a value, as a length entry or else the end of the packet has it.
    fn room(&self) -> Option<usize> {
        let end = self.scope.end.unwrap_or(self.bytes.len() * 8);
        Some(end.saturating_sub(self.offset).saturating_sub(self.after?))
    }

    fn text(&mut self, text: &Text) -> Result<String, Fault> {
        let start = self.offset;
        let byte = |index: usize| bits::read(self.bytes, start + index * 8, 8) as u8;
        let available = (self.bytes.len() * 8 - start) / 8;
        let end = (0..available.min(text.size(text.length))).find(|&index| byte(index) == text.end);
        if end.is_none() && !text.padded && available > text.length {
            return Err(self
                .fault(Invalid, format!("the string does not end within {} bytes", text.length)));
        }
        let length = end.unwrap_or(text.length.min(available));
        self.take(text.size(length) * 8)?;
        text.decode(self.bytes(start, length * 8)).map_err(|why| Fault::new(Invalid, start, why))
    }

    fn each(&mut self, element: &'a Node, length: usize, value: &mut Value) -> Result<(), Fault> {
        let word = if let Node::Integer(integer) = element { integer.word } else { None };
        let mut items =
            if let Value::Array(items) = std::mem::take(value) { items } else { Vec::new() };
        items.truncate(length);
        // The items grow one by one, so that a wrong count cannot claim memory.
        let done = (0..length).try_for_each(|index| {
            if index == items.len() {
                items.push(Value::Absent);
            }
            if let Some((integer, bits)) =
                word.and_then(|it| Some((it.decode(self.bytes, self.offset)?, it.bits)))
            {
                self.offset += bits as usize;
                store(&mut items[index], integer);
                return Ok(());
            }
            self.after = None;
            let start = self.offset;
            self.node(element, &mut items[index]).map_err(|it| it.within(&format!("[{index}]")))?;
            if self.offset == start { self.spend(count(&items[index])) } else { Ok(()) }
        });
        *value = Value::Array(items);
        done
    }

    fn record(&mut self, record: &'a Record, value: &mut Value) -> Result<(), Fault> {
        if !matches!(value, Value::Container(ty, all) if *ty == record.ty && all.len() == record.slots.len())
        {
            *value =
                Value::Container(record.ty, record.slots.iter().map(|_| Value::Absent).collect());
        }
        if !record.is_scope {
            return self.entries(record, value.parts_mut());
        }
        // Without a length of its own, a container ends where the one around it says.
        let end = self.scope.end.filter(|_| !record.has_length);
        let scope = Scope { start: self.offset, end, ..Scope::default() };
        let outer = std::mem::replace(&mut self.scope, scope);
        if record.has_length {
            self.after = Some(0);
        }
        self.entries(record, value.parts_mut())?;
        self.close()?;
        self.scope = outer;
        Ok(())
    }

    fn entries(&mut self, record: &'a Record, entries: &mut [Value]) -> Result<(), Fault> {
        let (start, after) = (self.offset, self.after);
        for slot in &record.slots {
            if let Shortcut::Word(word) = &slot.shortcut
                && let Some(integer) = word.decode(self.bytes, self.offset)
            {
                self.offset += word.bits as usize;
                store(&mut entries[slot.index], integer);
            } else {
                let done = match &slot.shortcut {
                    Shortcut::Record(inner) => self.record(inner, &mut entries[slot.index]),
                    _ => self.slot(slot, entries, after),
                };
                done.map_err(|fault| fault.within(slot.name()))?;
            }
            record.check(slot, entries, start, self.codec)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn slot(
        &mut self,
        slot: &'a Slot,
        entries: &mut [Value],
        after: Option<usize>,
    ) -> Result<(), Fault> {
        if !slot.is_present(entries) {
            entries[slot.index] = Value::Absent;
            return Ok(());
        }
        let start = self.offset;
        self.after = after.zip(slot.after).map(|(outer, inner)| outer.saturating_add(inner));
        match (&slot.entry.role, &slot.node) {
            (Role::Padding, &Node::Binary { bits, .. }) => drop(self.take(bits)?),
            (Role::List(count), node) => {
                let declared = count.find(entries).unwrap_or(&Value::Absent);
                let length = declared.as_integer().and_then(|it| usize::try_from(it).ok());
                let length = length.ok_or_else(|| {
                    self.fault(Invalid, format!("it cannot have {declared} elements"))
                })?;
                self.each(node, length, &mut entries[slot.index])?;
            }
            (&Role::ErrorControl(algorithm), Node::Integer(integer)) => {
                let control = Control { algorithm, integer, offset: self.take(integer.bits)? };
                entries[slot.index] = Value::Integer(control.read(self.bytes) as i128);
                self.scope.controls.push(control);
            }
            (role, node) => {
                let value = &mut entries[slot.index];
                self.node(node, value)?;
                match role {
                    Role::Fixed(fixed) if !node.is_same(value, fixed) => {
                        return Err(node.not_fixed(value, fixed, start));
                    }
                    Role::Length => self.declare(slot, value, start)?,
                    _ => {}
                }
            }
        }
        Ok(())
    }
}

/// Spares the usual case the call that drops the old value.
#[inline]
fn store(value: &mut Value, integer: i64) {
    match value {
        Value::Integer(old) => *old = integer.into(),
        _ => *value = integer.into(),
    }
}

/// The values in a value, which cost memory even where they take no bits.
fn count(value: &Value) -> usize {
    1 + value.parts().iter().map(count).sum::<usize>()
}
