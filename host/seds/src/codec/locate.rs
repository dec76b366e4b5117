//! Where the parts of a value lie in its packet.

use super::Codec;
use super::plan::{Node, Record, Slot};
use crate::model::{Entry, Role};
use crate::{Sheets, Value, limits};

/// A simple value, or padding, in a packet.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Located<'a> {
    /// Its path, such as `Payload.Wheels[2].Speed`. That of padding ends in `(padding)`.
    pub path: String,
    /// Where it starts, in bits from the start of the packet.
    pub offset: usize,
    /// Its size.
    pub bits: usize,
    /// The entry that it is, or that it is an element of.
    pub entry: Option<&'a Entry>,
    /// Its value.
    pub value: Value,
}

impl Located<'_> {
    /// Says so if the value is outside its entry's safe or nominal range, or outside a `ValidRange`
    /// that the dialect does not enforce.
    pub fn excursion(&self, sheets: &Sheets) -> Option<String> {
        let field = &self.entry.filter(|_| self.value != Value::Absent)?.field;
        let (ty, raw) = (sheets.innermost(field.ty), &self.value);
        let calibrated = field.calibrator.as_ref().zip(raw.as_float());
        let calibrated =
            calibrated.map(|(it, raw)| Value::Float(it.apply(raw).unwrap_or(f64::NAN)));
        let value = calibrated.as_ref().unwrap_or(raw);
        let ranges = [
            ("valid", &sheets[ty].range, raw),
            ("safe", &field.safe, value),
            ("nominal", &field.nominal, value),
        ];
        ranges.into_iter().find_map(|(name, range, value)| {
            let range = range.as_ref().filter(|range| !range.contains(value))?;
            let (value, range) = (sheets.show(ty, value), range.describe(|it| sheets.show(ty, it)));
            Some(format!("{value} is outside its {name} range, {range}"))
        })
    }
}

impl Codec {
    /// The simple values in `value` and the padding between them, in the order of the packet.
    pub fn locate(&self, value: &Value) -> Vec<Located<'_>> {
        let mut found = Vec::new();
        self.locate_in(&self.root, value, String::new(), None, &mut found);
        found
    }

    fn locate_in<'a>(
        &'a self,
        node: &'a Node,
        value: &Value,
        path: String,
        entry: Option<&'a Entry>,
        found: &mut Vec<Located<'a>>,
    ) {
        if let Some(record) = self.record_of(node, value) {
            let entries = record.settle(value.parts());
            for (slot, value) in present(record, &entries) {
                let path = if path.is_empty() {
                    slot.name().into()
                } else {
                    format!("{path}.{}", slot.name())
                };
                match slot.entry.role {
                    Role::List(_) => {
                        self.locate_each(&slot.node, value, &path, Some(&slot.entry), found)
                    }
                    _ => self.locate_in(&slot.node, value, path, Some(&slot.entry), found),
                }
            }
            let spare = node.bits().zip(record.bits).map_or(0, |(room, used)| room - used);
            if spare > 0 {
                let offset = found.last().map_or(0, |last| last.offset + last.bits);
                found.push(Located {
                    path: format!("{path}.(padding)"),
                    offset,
                    bits: spare,
                    entry,
                    value: Value::Absent,
                });
            }
        } else if let Node::Array { element, .. } = node {
            self.locate_each(element, value, &path, entry, found);
        } else {
            let offset = found.last().map_or(0, |last| last.offset + last.bits);
            found.push(Located {
                path,
                offset,
                bits: self.size(node, value),
                entry,
                value: value.clone(),
            });
        }
    }

    fn locate_each<'a>(
        &'a self,
        element: &'a Node,
        value: &Value,
        path: &str,
        entry: Option<&'a Entry>,
        found: &mut Vec<Located<'a>>,
    ) {
        for (index, item) in value.parts().iter().enumerate() {
            self.locate_in(element, item, format!("{path}[{index}]"), entry, found);
        }
    }

    fn record_of<'a>(&'a self, node: &'a Node, value: &Value) -> Option<&'a Record> {
        match node {
            Node::Record(record) => Some(record),
            Node::Choice(choice) | Node::Union { choice, .. } => self.choices[*choice].find(value),
            _ => None,
        }
    }

    /// The bits that a value takes. Parts that are not of their type take none.
    #[inline]
    pub(super) fn size(&self, node: &Node, value: &Value) -> usize {
        node.bits().unwrap_or_else(|| match (node, value) {
            (Node::Text(text), Value::String(string)) => text.size(string.len()) * 8,
            (Node::Binary { .. }, Value::Binary(bytes)) => bytes.len() * 8,
            (Node::Array { element, .. }, _) => self.size_of_all(element, value.parts()),
            _ => self.record_of(node, value).map_or(0, |it| self.size_of_record(it, value.parts())),
        })
    }

    pub(super) fn size_of_record(&self, record: &Record, entries: &[Value]) -> usize {
        record.bits.unwrap_or_else(|| {
            total(
                present(record, &record.settle(entries))
                    .map(|(slot, it)| self.size_of_slot(slot, it)),
            )
        })
    }

    fn size_of_slot(&self, slot: &Slot, value: &Value) -> usize {
        match slot.entry.role {
            Role::List(_) => self.size_of_all(&slot.node, value.parts()),
            Role::Fixed(ref fixed) => self.size(&slot.node, fixed),
            _ => self.size(&slot.node, value),
        }
    }

    fn size_of_all(&self, element: &Node, items: &[Value]) -> usize {
        total(items.iter().map(|item| self.size(element, item)))
    }

    /// How far into a container the end of a path is.
    pub(super) fn offset_in(&self, record: &Record, entries: &[Value], steps: &[usize]) -> usize {
        let Some((&first, rest)) = steps.split_first() else { return 0 };
        let mut offset = 0;
        for (slot, value) in present(record, entries) {
            if slot.index != first {
                offset += self.size_of_slot(slot, value);
            } else if let Role::List(_) = slot.entry.role {
                return offset + self.offset_among(&slot.node, value, rest);
            } else {
                return offset + self.offset_below(&slot.node, value, rest);
            }
        }
        0
    }

    fn offset_below(&self, node: &Node, value: &Value, steps: &[usize]) -> usize {
        match (node, self.record_of(node, value)) {
            (Node::Array { element, .. }, _) => self.offset_among(element, value, steps),
            (_, record) => record.map_or(0, |record| self.offset_in(record, value.parts(), steps)),
        }
    }

    fn offset_among(&self, element: &Node, array: &Value, steps: &[usize]) -> usize {
        match steps
            .split_first()
            .and_then(|(&index, rest)| Some((array.parts().split_at_checked(index)?, rest)))
        {
            Some(((before, [item, ..]), rest)) => {
                self.size_of_all(element, before) + self.offset_below(element, item, rest)
            }
            _ => 0,
        }
    }
}

fn present<'a, 'b>(
    record: &'a Record,
    entries: &'b [Value],
) -> impl Iterator<Item = (&'a Slot, &'b Value)> {
    let slots = record.slots.iter().filter(|slot| slot.is_present(entries));
    slots.filter_map(|slot| Some((slot, entries.get(slot.index)?)))
}

/// A sum that stops just past the largest packet, and so cannot overflow.
fn total(sizes: impl Iterator<Item = usize>) -> usize {
    sizes.fold(0, |sum, size| sum.saturating_add(size).min(limits::PACKET_BYTES * 8 + 1))
}
