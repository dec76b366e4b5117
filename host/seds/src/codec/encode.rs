//! From a value to a packet.

use std::ops::Range;

use super::Codec;
use super::PacketErrorKind::{self, Invalid, Length, Limit};
use super::bits::Writer;
use super::control::Control;
use super::error::{Fault, expected};
use super::integer::Integer;
use super::plan::{Node, Record, Shortcut, Slot, is_length};
use crate::model::Role;
use crate::{Value, limits};

struct Encoder<'a> {
    codec: &'a Codec,
    out: Writer<'a>,
    /// The bits that length and error control entries cover.
    scope: Range<usize>,
    /// Whether all that follows the present value has a fixed size, up to the end of the packet or
    /// of a container with a length entry.
    is_last: bool,
    controls: Vec<(Control<'a>, Range<usize>)>,
}

pub(super) fn packet(codec: &Codec, value: &Value, bytes: &mut Vec<u8>) -> Result<(), Fault> {
    let scope = 0..codec.size(&codec.root, value);
    if scope.end > limits::PACKET_BYTES * 8 {
        let message = format!("the packet is over the limit of {} MiB", limits::PACKET_BYTES >> 20);
        return Err(Fault::new(Limit, 0, message));
    }
    let out = Writer::new(bytes, scope.end);
    let mut encoder = Encoder { codec, out, scope, is_last: true, controls: Vec::new() };
    encoder.node(&codec.root, value)?;
    let Encoder { out, mut controls, .. } = encoder;
    let bytes = out.finish();
    // An outer container covers the finished bytes of those in it.
    controls.sort_by_key(|(_, covered)| covered.len());
    for (control, covered) in controls {
        let number = control.compute(bytes, covered, codec.dialect);
        control.write(bytes, number);
    }
    Ok(())
}

impl<'a> Encoder<'a> {
    #[cold]
    fn fault(&self, kind: PacketErrorKind, message: String) -> Fault {
        Fault::new(kind, self.out.offset(), message)
    }

    #[cold]
    fn expected(&self, what: &str, value: &Value) -> Fault {
        self.fault(Invalid, expected(what, value))
    }

    fn scalar(&mut self, wire: Result<u128, String>, bits: usize) -> Result<(), Fault> {
        wire.map(|wire| self.out.push(wire, bits)).map_err(|why| self.fault(Invalid, why))
    }

    fn node(&mut self, node: &'a Node, value: &Value) -> Result<(), Fault> {
        match (node, value) {
            (Node::Record(record), _) => self.record(record, value),
            (Node::Integer(integer), _) => self.scalar(integer.encode(value), integer.bits),
            (Node::Float(float), _) => self.scalar(float.encode(value), float.format.bits()),
            (Node::Boolean { integer, inverted }, Value::Boolean(boolean)) => {
                self.scalar(Ok(integer.to_wire((boolean != inverted).into())), integer.bits)
            }
            (Node::Boolean { .. }, _) => Err(self.expected("a Boolean", value)),
            (Node::Text(text), _) => {
                let bytes = text.encode(value).map_err(|why| self.fault(Invalid, why))?;
                self.out.push_bytes(bytes);
                (bytes.len()..text.size(bytes.len()))
                    .for_each(|_| self.out.push_bytes(&[text.end]));
                Ok(())
            }
            (&Node::Binary { bits, fixed }, _) => self.binary(bits, fixed || !self.is_last, value),
            (Node::Array { element, length }, Value::Array(items)) if items.len() == *length => {
                self.each(element, items)
            }
            (Node::Array { length, .. }, _) => {
                Err(self.expected(&format!("{length} elements"), value))
            }
            (&Node::Union { choice, bits }, _) => {
                let end = self.out.offset() + bits;
                self.choice(choice, value)?;
                self.out.push(0, end - self.out.offset());
                Ok(())
            }
            (&Node::Choice(choice), _) => self.choice(choice, value),
        }
    }

    fn choice(&mut self, choice: usize, value: &Value) -> Result<(), Fault> {
        let choice = &self.codec.choices[choice];
        let what = || format!("a concrete container that is or extends `{}`", choice.name);
        self.record(choice.find(value).ok_or_else(|| self.expected(&what(), value))?, value)
    }

    fn binary(&mut self, bits: usize, fixed: bool, value: &Value) -> Result<(), Fault> {
        let most = bits.div_ceil(8);
        let bytes = match value {
            Value::Binary(bytes) if bytes.len() == most || !fixed && bytes.len() < most => bytes,
            _ => {
                return Err(self.expected(
                    &format!("{}{most} bytes", if fixed { "" } else { "up to " }),
                    value,
                ));
            }
        };
        let (whole, rest) = bytes.split_at(bytes.len().min(bits / 8));
        if rest.iter().any(|last| last << (bits % 8) != 0) {
            return Err(self.fault(Invalid, format!("the data has ones after its {bits} bits")));
        }
        self.out.push_bytes(whole);
        rest.iter().for_each(|&last| self.out.push_high(u64::from(last) << 56, bits as u32 % 8));
        Ok(())
    }

    fn each(&mut self, element: &'a Node, items: &[Value]) -> Result<(), Fault> {
        let word = if let Node::Integer(integer) = element { integer.word } else { None };
        self.is_last = false;
        for (index, item) in items.iter().enumerate() {
            match word.and_then(|word| Some((word.encode(item)?, word.bits))) {
                Some((high, bits)) => self.out.push_high(high, bits),
                None => self.node(element, item).map_err(|it| it.within(&format!("[{index}]")))?,
            }
        }
        Ok(())
    }

    fn record(&mut self, record: &'a Record, value: &Value) -> Result<(), Fault> {
        let entries = match value {
            Value::Container(ty, all) if *ty == record.ty && all.len() == record.slots.len() => all,
            _ => return Err(self.expected(&format!("a `{}`", record.name), value)),
        };
        if !record.is_scope && !record.is_conditional {
            return self.entries(record, entries);
        }
        let (outer, start) = (self.scope.clone(), self.out.offset());
        if record.is_scope {
            self.scope = start..start + self.codec.size_of_record(record, entries);
        }
        self.is_last |= record.has_length;
        self.entries(record, &record.settle(entries))?;
        self.scope = outer;
        Ok(())
    }

    fn entries(&mut self, record: &'a Record, entries: &[Value]) -> Result<(), Fault> {
        let (start, is_last) = (self.out.offset(), self.is_last);
        for slot in &record.slots {
            let value = &entries[slot.index];
            if let Shortcut::Word(word) = &slot.shortcut
                && let Some(high) = word.encode(value)
            {
                self.out.push_high(high, word.bits);
            } else {
                let done = match &slot.shortcut {
                    Shortcut::Record(inner) => self.record(inner, value),
                    _ => self.slot(slot, entries, is_last),
                };
                done.map_err(|fault| fault.within(slot.name()))?;
            }
            record.check(slot, entries, start, self.codec)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn slot(&mut self, slot: &'a Slot, entries: &[Value], is_last: bool) -> Result<(), Fault> {
        if !slot.is_present(entries) {
            return Ok(());
        }
        self.is_last = is_last && slot.after.is_some();
        match (&slot.entry.role, &slot.node, &entries[slot.index]) {
            (Role::Length, Node::Integer(integer), _) => {
                return self.length(integer, slot);
            }
            (&Role::ErrorControl(algorithm), Node::Integer(integer), _) => {
                let control = Control { algorithm, integer, offset: self.out.offset() };
                self.controls.push((control, self.scope.clone()));
                self.out.push(0, integer.bits);
            }
            (Role::Padding, &Node::Binary { bits, .. }, _) => self.out.push(0, bits),
            (Role::Fixed(fixed), node, value)
                if node.is_same(value, fixed) || *value == Value::Absent =>
            {
                self.node(node, fixed)?
            }
            (Role::Fixed(fixed), node, value) => {
                return Err(node.not_fixed(value, fixed, self.out.offset()));
            }
            (Role::List(count), node, Value::Array(items)) => {
                let declared = count.find(entries).unwrap_or(&Value::Absent);
                if declared.as_integer() != Some(items.len() as i128) {
                    let message = format!(
                        "it has {} elements, but `{}` is {declared}",
                        items.len(),
                        count.text
                    );
                    return Err(self.fault(Length, message));
                }
                self.each(node, items)?;
            }
            (Role::List(_), _, value) => return Err(self.expected("a list", value)),
            (_, node, value) => self.node(node, value)?,
        }
        Ok(())
    }

    fn length(&mut self, integer: &Integer, slot: &Slot) -> Result<(), Fault> {
        let bytes = self.scope.len().div_ceil(8);
        let wire = |raw: f64| {
            let raw = (raw + 0.5_f64.copysign(raw)) as i64;
            slot.length_of(raw).filter(|&length| is_length(length, bytes))?;
            match integer.word.and_then(|word| Some(word.encode(&raw.into())? >> (64 - word.bits)))
            {
                Some(wire) => Some(wire.into()),
                None => integer.encode(&raw.into()).ok(),
            }
        };
        let wire = match (slot.line, &slot.entry.field.calibrator) {
            (Some((slope, offset)), _) => wire((bytes as f64 - offset) / slope),
            (None, curve) => curve.iter().flat_map(|it| it.reverse(bytes as f64)).find_map(wire),
        };
        let wire = wire.ok_or_else(|| {
            self.fault(Length, format!("none of its values stands for {bytes} bytes"))
        })?;
        self.out.push(wire, integer.bits);
        Ok(())
    }
}
