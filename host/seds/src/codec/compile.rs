//! From a type to its layout.

use std::collections::BTreeMap;
use std::sync::Arc;

use wasmp_xml::Diagnostic;

use super::bits::Order;
use super::float::Float;
use super::integer::Integer;
use super::plan::{Check, Choice, Node, Record, Shortcut, Slot};
use super::text::Text;
use super::{Codec, Dialect};
use crate::model::{
    ByteOrder, Calibrator, Charset, Container, DataType, IntegerEncoding, IntegerFormat, Kind,
    Range, Role,
};
use crate::{Sheets, TypeId, Value, limits};

pub(crate) struct Compiler<'a> {
    sheets: &'a Sheets,
    dialect: Dialect,
    nodes: BTreeMap<TypeId, Node>,
    /// The type of each [`Node::Choice`].
    choices: Vec<TypeId>,
    /// What [`part`](Self::part) has given for each type, or nothing while it works on it.
    parts: BTreeMap<TypeId, Option<Node>>,
    depth: usize,
}

impl<'a> Compiler<'a> {
    pub(crate) fn new(sheets: &'a Sheets, dialect: Dialect) -> Self {
        Self {
            sheets,
            dialect,
            nodes: BTreeMap::new(),
            choices: Vec::new(),
            parts: BTreeMap::new(),
            depth: 0,
        }
    }

    /// The size of every value of `ty`, if they have one size and can be encoded.
    pub(crate) fn bits(&mut self, ty: TypeId) -> Option<usize> {
        self.node(ty).ok()?.bits()
    }

    /// As [`bits`](Self::bits), for an entry of that type.
    #[cfg(feature = "docs")]
    pub(crate) fn entry_bits(&mut self, ty: TypeId) -> Option<usize> {
        self.part(ty).ok()?.bits()
    }

    pub(super) fn codec(mut self, ty: TypeId) -> Result<Codec, Diagnostic> {
        let mut root = self.node(ty)?;
        if matches!(root, Node::Record(_)) && self.sheets.descendants(ty).next().is_some() {
            self.choices.push(ty);
            root = Node::Choice(self.choices.len() - 1);
        }
        let mut choices = Vec::new();
        while let Some(&ty) = self.choices.get(choices.len()) {
            choices.push(self.choice(ty)?);
        }
        Ok(Codec { root, choices, dialect: self.dialect })
    }

    fn choice(&mut self, ty: TypeId) -> Result<Choice, Diagnostic> {
        let sheets = self.sheets;
        let own = if let Node::Record(own) = self.node(ty)? { Some(own) } else { None };
        let mut choice = Choice { name: sheets.type_name(ty), own, candidates: Vec::new() };
        for candidate in sheets.descendants(ty).filter(|&it| !is_abstract(&sheets[it])) {
            match self.node(candidate) {
                Ok(Node::Record(record)) => {
                    choice.candidates.push((record, sheets.lineage(candidate).collect()))
                }
                // A concrete container is of use, whatever extends it.
                Err(problem) if choice.own.is_none() || self.depth > 0 => return Err(problem),
                _ => {}
            }
        }
        if choice.own.is_none() && choice.candidates.is_empty() {
            let message =
                format!("`{}` is abstract, and no concrete container extends it", choice.name);
            return Err(sheets[ty].about.at.error(message).rule("SEDS 4.7"));
        }
        Ok(choice)
    }

    /// The layout of an entry or an element. EdsLib gives a container that others extend the room
    /// of the largest of them, as a C union does.
    fn part(&mut self, ty: TypeId) -> Result<Node, Diagnostic> {
        let (sheets, own) = (self.sheets, self.node(ty)?);
        match self.parts.get(&ty) {
            _ if self.dialect != Dialect::EdsLib || sheets[ty].container().is_none() => {
                return Ok(own);
            }
            Some(Some(known)) => return Ok(known.clone()),
            None if self.depth < limits::CHOICES => self.parts.insert(ty, None),
            _ => {
                let message = format!(
                    "`{}` has no size, since what extends it nests without end",
                    sheets.type_name(ty)
                );
                return Err(sheets[ty].about.at.error(message));
            }
        };
        self.depth += 1;
        let choice = self.choice(ty);
        self.depth -= 1;
        self.parts.remove(&ty);
        let Choice { own: record, candidates, .. } = choice?;
        let mut records = record.iter().chain(candidates.iter().map(|(record, _)| record));
        let node = match records.try_fold(0, |most, record| Some(record.bits?.max(most))) {
            Some(bits) if !candidates.is_empty() => {
                self.choices.push(ty);
                Node::Union { choice: self.choices.len() - 1, bits }
            }
            _ => own,
        };
        self.parts.insert(ty, Some(node.clone()));
        Ok(node)
    }

    fn node(&mut self, ty: TypeId) -> Result<Node, Diagnostic> {
        if let Some(node) = self.nodes.get(&ty) {
            return Ok(node.clone());
        }
        let (data, edslib) = (&self.sheets[ty], self.dialect == Dialect::EdsLib);
        // EdsLib takes no notice of an entry's `ValidRange`.
        let ranged =
            self.sheets.lineage(ty).find(|&it| !edslib || !self.sheets[it].about.name.is_empty());
        let range = self.sheets[ranged.unwrap_or(ty)].range.clone();
        let unencoded = || {
            let problem =
                data.about.at.error(format!("`{}` has no encoding", self.sheets.type_name(ty)));
            let inferred =
                !edslib && Compiler::new(self.sheets, Dialect::EdsLib).bits(ty).is_some();
            let problem = problem.rule("SEDS 4.7");
            if inferred {
                problem.help("give it one, or let the dialect `edslib` infer it")
            } else {
                problem
            }
        };
        let node = match &data.kind {
            Kind::Boolean(None) if !edslib => return Err(unencoded()),
            Kind::Boolean(encoding) => {
                let (bits, order) =
                    encoding.map_or((1, ByteOrder::BigEndian), |it| (it.bits, it.order));
                let inverted = encoding.is_some_and(|encoding| encoding.inverted);
                let encoding = IntegerEncoding { format: IntegerFormat::Unsigned, bits, order };
                Node::Boolean { integer: self.integer(encoding, data, None), inverted }
            }
            Kind::Integer(encoding) | Kind::Enumerated(encoding, _) => {
                let inferred = || data.bounds().and_then(narrowest).filter(|_| edslib);
                Node::Integer(self.integer(
                    encoding.or_else(inferred).ok_or_else(unencoded)?,
                    data,
                    range,
                ))
            }
            Kind::Float(encoding, _) => {
                let format = data.float_format().filter(|_| edslib || encoding.is_some());
                let format = format.ok_or_else(unencoded)?;
                let order = encoding.map(|it| it.order).unwrap_or_default();
                Node::Float(Arc::new(Float::new(format, Order::new(order, self.dialect), range)))
            }
            &Kind::String { length, fixed, encoding } => Node::Text(Arc::new(Text {
                length,
                charset: if edslib { Charset::Utf8 } else { encoding.charset },
                end: encoding.terminator.filter(|_| !edslib).unwrap_or(0),
                padded: edslib || fixed || encoding.terminator.is_none(),
                range,
            })),
            &Kind::Binary { bits, fixed } => {
                Node::Binary { bits, fixed: fixed || edslib || !bits.is_multiple_of(8) }
            }
            &Kind::Array { element, length, .. } => {
                Node::Array { element: Arc::new(self.part(element)?), length }
            }
            Kind::Container(container) if container.is_abstract => {
                self.choices.push(ty);
                Node::Choice(self.choices.len() - 1)
            }
            Kind::Container(container) => Node::Record(Arc::new(self.record(ty, container)?)),
            Kind::Generic => return Err(unencoded()),
        };
        if node.bits().is_some_and(|bits| bits > limits::PACKET_BYTES * 8) {
            let limit = limits::PACKET_BYTES >> 20;
            return Err(data
                .about
                .at
                .error(format!("a packet of this type is over the limit of {limit} MiB")));
        }
        self.nodes.insert(ty, node.clone());
        Ok(node)
    }

    fn integer(
        &self,
        encoding: IntegerEncoding,
        data: &DataType,
        range: Option<Range>,
    ) -> Arc<Integer> {
        let IntegerEncoding { format, bits, order } = encoding;
        let (mut min, mut max) = encoding.bounds();
        if self.dialect == Dialect::EdsLib && format == IntegerFormat::PackedBcd {
            min = 0;
        }
        let labels =
            if let Kind::Enumerated(_, labels) = &data.kind { labels.clone() } else { [].into() };
        let labelled =
            Range::OneOf(labels.iter().map(|label| Value::Integer(label.value)).collect());
        let range = match range {
            Some(range) if !labels.is_empty() => Some(labelled.and(&range)),
            range => range.or((!labels.is_empty()).then_some(labelled)),
        };
        if let Some((least, greatest)) = range.as_ref().map(Range::integers) {
            (min, max) = (min.max(least), max.min(greatest));
        }
        let mut only = None;
        if let Some(Range::OneOf(values)) = range {
            let valid =
                values.iter().filter_map(Value::as_integer).filter(|it| (min..=max).contains(it));
            let valid = Box::from_iter(std::collections::BTreeSet::from_iter(valid));
            only = (valid.len() as u128 <= max.abs_diff(min)).then_some(valid);
        }
        let order = Order::new(order, self.dialect);
        let integer = Integer { bits, format, order, bounds: (min, max), only, labels, word: None };
        Arc::new(Integer { word: integer.as_word(), ..integer })
    }

    fn record(&mut self, ty: TypeId, container: &Container) -> Result<Record, Diagnostic> {
        let mut slots = Vec::new();
        for &index in &container.order {
            let entry = container.entries[index].clone();
            let node = self.part(entry.field.ty)?;
            let shortcut = match &node {
                _ if entry.role != Role::Plain || !entry.present_when.is_empty() => Shortcut::None,
                Node::Integer(integer) => integer.word.map_or(Shortcut::None, Shortcut::Word),
                Node::Record(record) if record.bits.is_some() => Shortcut::Record(record.clone()),
                _ => Shortcut::None,
            };
            let line = entry.field.calibrator.as_ref().map_or(Some((1.0, 0.0)), Calibrator::line);
            slots.push(Slot {
                line,
                index,
                shortcut,
                entry,
                node,
                after: None,
                constraints: Vec::new(),
            });
        }
        let mut bits = Some(0);
        for slot in slots.iter_mut().rev() {
            slot.after = bits;
            bits = bits.zip(slot.bits()).map(|(after, own)| usize::saturating_add(after, own));
        }
        for constraint in &container.constraints {
            let paths = constraint.paths();
            let last =
                slots.iter().rposition(|slot| paths.iter().any(|it| it.steps[0] == slot.index));
            let (node, demand) =
                (self.node(paths[0].ty)?, self.sheets.describe(constraint, "must be"));
            let check = Check { constraint: constraint.clone(), demand, node };
            slots[last.unwrap_or(0)].constraints.push(check);
        }
        let roles = || container.entries.iter().map(|entry| &entry.role);
        Ok(Record {
            ty,
            name: self.sheets.type_name(ty),
            slots,
            bits,
            is_scope: self.dialect == Dialect::Standard
                && roles().any(|role| matches!(role, Role::Length | Role::ErrorControl(_))),
            has_length: self.dialect == Dialect::Standard
                && roles().any(|role| *role == Role::Length),
            is_conditional: container.entries.iter().any(|entry| !entry.present_when.is_empty()),
            demands: container.constraints.len()
                + roles().filter(|it| matches!(it, Role::Fixed(_))).count(),
        })
    }
}

fn is_abstract(data: &DataType) -> bool {
    data.container().is_none_or(|container| container.is_abstract)
}

/// The encoding that EdsLib gives an integer that has none.
fn narrowest((min, max): (i128, i128)) -> Option<IntegerEncoding> {
    let format = if min < 0 { IntegerFormat::TwosComplement } else { IntegerFormat::Unsigned };
    let mut all =
        (1..=64).map(|bits| IntegerEncoding { format, bits, order: ByteOrder::BigEndian });
    all.find(|encoding| encoding.bounds().0 <= min && max <= encoding.bounds().1)
}
