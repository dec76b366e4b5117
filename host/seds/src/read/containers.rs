//! Containers, their entries and their constraints (3.10).

use std::ops::Bound;
use std::sync::Arc;

use wasmp_xml::Element;

use super::types::{PACKET_BITS, inline, plain};
use super::{Node, Reader, Scope};
use crate::model::{
    About, ByteOrder, Constraint, Container, DataType, Entry, EntryPath, ErrorControl, Field,
    IntegerEncoding, IntegerFormat, Kind, Range, Role, Test,
};
use crate::{Sheets, TypeId, Value};

const RULE: &str = "SEDS 3.10";

impl Reader<'_> {
    pub(super) fn container(
        &mut self,
        element: &Element,
        about: About,
        scope: Scope,
    ) -> Option<TypeId> {
        let base: Option<TypeId> = self.named(element, "baseType", scope);
        let inherited = base.and_then(|base| match &self.sheets[base].kind {
            Kind::Container(container) => Some(container.clone()),
            other => {
                let message = format!("a container cannot extend {}", other.noun());
                self.fail(&element.at.part("baseType"), RULE, message)
            }
        });
        // Without its base, every path into the base would be reported too.
        let is_whole = inherited.is_some() || element.attribute("baseType").is_none();
        let mut container = inherited.unwrap_or_default();
        self.inherit(&element.at, container.entries.len() + container.constraints.len())?;
        container.is_abstract = self.flag(element, "abstract");
        let from_base = container.entries.len();

        let body = container.order.iter().take_while(|&&it| !container.entries[it].trailer).count();
        let base_trailer = container.order.split_off(body);
        for (list, trailer) in [("EntryList", false), ("TrailerEntryList", true)] {
            for item in element.members(list) {
                let entry = self.entry(item, trailer, is_whole.then_some(&container), scope);
                container.order.push(container.entries.len());
                container.entries.push(Arc::new(entry));
            }
        }
        container.order.extend(base_trailer);
        self.unique("the entry", RULE, container.entries.iter().map(|entry| &entry.field.about));
        if let Some(trailer) = element.child("TrailerEntryList").filter(|_| !container.is_abstract)
        {
            self.warn(&trailer.at, RULE, "only an abstract container should have a trailer");
        }
        if !is_whole {
            return None;
        }
        for constraint in self.constraints(element.child("ConstraintSet"), &container, scope) {
            if constraint.paths().iter().any(|path| path.steps[0] >= from_base) {
                self.warn(
                    &constraint.at,
                    RULE,
                    "a constraint should be on an entry of a base container",
                );
            }
            container.constraints.push(Arc::new(constraint));
        }
        self.add(DataType { base, ..plain(about, scope, Kind::Container(container)) })
    }

    /// Reads an entry, which may depend on those that are in the order of `before`.
    fn entry(
        &mut self,
        element: &Element,
        trailer: bool,
        before: Option<&Container>,
        scope: Scope,
    ) -> Entry {
        let control: Option<ErrorControl> = self.choice(element, "errorControlType");
        let field = match (element.tag(), element.attribute("type")) {
            ("PaddingEntry", _) => {
                let bits = self.integer(element, "sizeInBits", (1, PACKET_BITS)).unwrap_or(1);
                let ty =
                    self.add(plain(inline(&element.at), scope, Kind::Binary { bits, fixed: true }));
                let mut field = self.field_of(ty, element, scope);
                field.about.name.clear();
                field
            }
            ("ErrorControlEntry", None) => {
                let (format, order) = (IntegerFormat::Unsigned, ByteOrder::BigEndian);
                let encoding = control.map(|it| IntegerEncoding { format, bits: it.bits(), order });
                let ty = self.add(plain(inline(&element.at), scope, Kind::Integer(encoding)));
                self.field_of(ty, element, scope)
            }
            _ => self.field(element, scope, &[]),
        };
        let role = match element.tag() {
            "PaddingEntry" => Some(Role::Padding),
            "FixedValueEntry" => self.value(element, "fixedValue", field.ty).map(Role::Fixed),
            "ListEntry" => before.and_then(|before| {
                let count = self.entry_path(element, "listLengthField", before)?;
                self.need_integer(count.ty, element, "the length of a list")?;
                Some(Role::List(count))
            }),
            "LengthEntry" => self.length(&field, element),
            "ErrorControlEntry" => control.and_then(|it| self.error_control(it, &field, element)),
            _ => None,
        };
        let present_when =
            before.map(|it| self.constraints(element.child("PresentWhen"), it, scope));
        let present_when = present_when.unwrap_or_default();
        let mut paths: Vec<_> = present_when.iter().flat_map(Constraint::paths).collect();
        if let Some(Role::List(count)) = &role {
            paths.push(count);
        }
        if let Some(late) =
            paths.iter().find(|it| before.is_some_and(|c| !c.order.contains(&it.steps[0])))
        {
            self.error(
                &element.at,
                RULE,
                format!("this entry depends on `{}`, which comes after it", late.text),
            );
        }
        Entry { field, role: role.unwrap_or(Role::Plain), trailer, present_when }
    }

    fn need_integer(&mut self, ty: TypeId, element: &Element, what: &str) -> Option<()> {
        match &self.sheets[ty].kind {
            Kind::Integer(_) | Kind::Generic => Some(()),
            other => self.fail(
                &element.at,
                RULE,
                format!("{what} must be an integer, not {}", other.noun()),
            ),
        }
    }

    fn length(&mut self, field: &Field, element: &Element) -> Option<Role> {
        self.need_integer(field.ty, element, "a length")?;
        if field.calibrator.as_ref().is_some_and(|calibrator| !calibrator.is_linear()) {
            return self.fail(
                &element.at,
                RULE,
                "the calibrator of a length must be linear, so that it can be reversed",
            );
        }
        Some(Role::Length)
    }

    fn error_control(
        &mut self,
        control: ErrorControl,
        field: &Field,
        element: &Element,
    ) -> Option<Role> {
        self.need_integer(field.ty, element, "an error control entry")?;
        if let Kind::Integer(Some(encoding)) = self.sheets[field.ty].kind
            && encoding.bits < control.bits()
        {
            let message = format!(
                "`{control}` has {} bits, of which only the low {} are kept",
                control.bits(),
                encoding.bits
            );
            self.warn(&element.at, RULE, message);
        }
        Some(Role::ErrorControl(control))
    }

    fn constraints(
        &mut self,
        set: Option<&Element>,
        container: &Container,
        scope: Scope,
    ) -> Vec<Constraint> {
        let items = set.into_iter().flat_map(|set| &set.children);
        items.filter_map(|item| self.constraint(item, container, scope)).collect()
    }

    fn constraint(
        &mut self,
        element: &Element,
        container: &Container,
        scope: Scope,
    ) -> Option<Constraint> {
        let test = if element.tag() == "ORedConstraints" {
            if element.children.is_empty() {
                return self.fail(&element.at, RULE, "`ORedConstraints` needs a constraint");
            }
            let options = self.constraints(Some(element), container, scope);
            Test::Any(Some(options).filter(|options| !options.is_empty())?)
        } else {
            let path = self.entry_path(element, "entry", container)?;
            let range = match element.tag() {
                "ValueConstraint" => Range::OneOf(vec![self.value(element, "value", path.ty)?]),
                "RangeConstraint" => self.range(element, path.ty)?,
                _ => {
                    let ty: TypeId = self.named(element, "type", scope)?;
                    self.check_match(ty, path.ty, &element.at.part("type"));
                    if self.sheets[ty].container().is_some() {
                        let negate = self.flag(element, "negate");
                        let test = Test::Is(path, vec![ty]);
                        return Some(Constraint { at: element.at.clone(), test, negate });
                    }
                    self.range_within(ty, path.ty, element)
                }
            };
            Test::In(path, range)
        };
        Some(Constraint { at: element.at.clone(), test, negate: self.flag(element, "negate") })
    }

    /// The values of `ty`, which should all be values of `entry`.
    fn range_within(&mut self, ty: TypeId, entry: TypeId, element: &Element) -> Range {
        let data = &self.sheets[ty];
        let all = match (data.labels(), data.bounds()) {
            ([], Some((min, max))) => {
                Range::Between(Bound::Included(min.into()), Bound::Included(max.into()))
            }
            ([], None) => Range::Between(Bound::Unbounded, Bound::Unbounded),
            (labels, _) => Range::OneOf(labels.iter().map(|it| Value::Integer(it.value)).collect()),
        };
        let range = data.range.as_ref().map_or(all.clone(), |range| all.and(range));
        if let Some((inner, outer)) = data.bounds().zip(self.sheets[entry].bounds())
            && (inner.0 < outer.0 || inner.1 > outer.1)
        {
            self.warn(
                &element.at.part("type"),
                RULE,
                "this type has values that the entry cannot have",
            );
        }
        range
    }

    fn entry_path(
        &mut self,
        element: &Element,
        attribute: &str,
        container: &Container,
    ) -> Option<EntryPath> {
        let text = element.get(attribute)?;
        match self.sheets.walk(container, text) {
            Ok((steps, ty)) => Some(EntryPath { text: text.into(), steps, ty }),
            Err(None) => None,
            Err(Some(mut problem)) => {
                problem.at = element.at.part(attribute);
                self.problems.push(problem.rule(RULE));
                None
            }
        }
    }

    /// Adds its descendants to each container that a `TypeConstraint` names, now that all are known.
    pub(super) fn widen_type_constraints(&mut self) {
        for index in 0..self.sheets.types.len() {
            let Some(mut container) = self.sheets.types[index].container().cloned() else {
                continue;
            };
            for constraint in container.constraints.iter_mut().filter(|it| names_container(it)) {
                widen(Arc::make_mut(constraint), &self.sheets);
            }
            for entry in container
                .entries
                .iter_mut()
                .filter(|it| it.present_when.iter().any(names_container))
            {
                Arc::make_mut(entry).present_when.iter_mut().for_each(|it| widen(it, &self.sheets));
            }
            self.sheets.types[index].kind = Kind::Container(container);
        }
    }
}

fn names_container(constraint: &Constraint) -> bool {
    match &constraint.test {
        Test::In(..) => false,
        Test::Is(..) => true,
        Test::Any(options) => options.iter().any(names_container),
    }
}

fn widen(constraint: &mut Constraint, sheets: &Sheets) {
    match &mut constraint.test {
        Test::In(..) => {}
        Test::Is(_, types) => types.extend(sheets.descendants(types[0]).collect::<Vec<_>>()),
        Test::Any(options) => options.iter_mut().for_each(|option| widen(option, sheets)),
    }
}
