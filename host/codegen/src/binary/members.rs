//! Factories and their members, as a catalogue's models, services and interfaces.

use wasmp_kernel::{Bounds, Declared, FieldSpec, MemberDef, MemberKind};
use wasmp_smdl::Xlink;
use wasmp_smdl::catalogue::{
    Component, Container, EntryPoint, EventSink, EventSource, EventType, Interface, Reference,
};
use wasmp_smdl::types::{Operation, Parameter, Property, TypeKind, Visibility};
use wasmp_types::description::{BASE, FOREIGN, INTERFACE, SERVICE};
use wasmp_types::{Simple, Uuid};
use wasmp_xml::Position;

use super::Class;
use super::catalogue::{Builder, member, standard_link};
use super::types::{annotate, simple, value, viewed};

/// An event has no UUID in a package, so that of its argument is mixed with this.
const EVENT: u128 = 0x9e37_79b9_7f4a_4c15_b39c_c060_5ced_c834;

impl Builder<'_> {
    pub(super) fn class(&mut self, class: &Class) {
        let (binary, factory) = (self.binary, &class.factory);
        let Some(link) = self.link(factory.uuid) else { return };
        let listed = factory.interfaces.iter().copied();
        let listed: Vec<_> = listed
            .filter(|it| ![factory.uuid, INTERFACE, BASE, FOREIGN, SERVICE].contains(it))
            .collect();
        let known: Vec<_> = listed.iter().filter_map(|&uuid| binary.class(uuid)).collect();
        let is_inherited =
            |uuid: &Uuid| known.iter().any(|it| it.factory.interfaces.contains(uuid));

        let mut component = Component::default();
        let mut bases = Vec::new();
        for uuid in listed.into_iter().filter(|uuid| !is_inherited(uuid)) {
            let base = binary.class(uuid);
            let is_model = base.is_some_and(|base| !base.is(INTERFACE));
            if is_model && !class.is(INTERFACE) && component.base.is_none() {
                component.base = self.link(uuid);
            } else {
                component.interfaces.push(self.reference_type(Some(uuid)));
            }
            bases.extend(base.filter(|_| is_model || class.is(INTERFACE)));
        }
        for (declared, initial) in &class.members {
            // Only an operation or a property can be declared again.
            let is_same = |def: &MemberDef| match def.kind {
                MemberKind::Operation(_) | MemberKind::Property(..) => *def == declared.def,
                _ => def.name == declared.def.name,
            };
            if !bases.iter().flat_map(|base| &base.members).any(|(it, _)| is_same(&it.def)) {
                self.member(&link.href[1..], declared, initial.as_deref(), &mut component);
            }
        }
        let kind = if class.is(INTERFACE) {
            let Component { at, features, interfaces: bases, .. } = component;
            TypeKind::Interface(Interface { at, features, bases })
        } else if class.is(SERVICE) {
            TypeKind::Service(component)
        } else {
            TypeKind::Model(component)
        };
        self.define(&link, factory.uuid, &factory.description, kind);
    }

    fn member(
        &mut self,
        id: &str,
        declared: &Declared,
        initial: Option<&[Simple]>,
        into: &mut Component,
    ) {
        let MemberDef { name, description, view, kind } = &declared.def;
        let (at, visibility) = (Position::default(), Some(Visibility::Public));
        let plain = member(id, name, description);
        let mut named = viewed(plain.clone(), *view);
        // A catalogue has no way to write a value of `Bytes`.
        let is_writable =
            |leaves: &&[Simple]| !leaves.iter().any(|it| matches!(it, Simple::Bytes(_)));
        let default = initial.filter(|&leaves| leaves != declared.ty.zero()).filter(is_writable);
        let default = default.map(|leaves| value(&declared.ty, &mut leaves.iter().cloned()));
        let limits = |it: &Bounds| (it.lower.into(), it.upper.map_or(-1, Into::into));
        match kind {
            MemberKind::Field(spec) => {
                into.fields.push(wasmp_smdl::types::Field { default, ..self.field(named, spec) });
            }
            MemberKind::Failure => {
                annotate(
                    &mut named,
                    standard_link("Smp.Attributes.Failure"),
                    simple(true.into(), None),
                );
                let field = self.field(named, &FieldSpec::state(declared.ty.def().uuid));
                into.fields.push(wasmp_smdl::types::Field { default, ..field });
            }
            MemberKind::EntryPoint => {
                into.entry_points.push(EntryPoint {
                    at,
                    named,
                    inputs: Vec::new(),
                    outputs: Vec::new(),
                });
            }
            MemberKind::EventSource(_) => {
                let ty = self.event_type(declared);
                into.event_sources.push(EventSource { at, named: plain, ty, multicast: true });
            }
            MemberKind::EventSink(_) => {
                into.event_sinks.push(EventSink {
                    at,
                    named: plain,
                    ty: self.event_type(declared),
                });
            }
            MemberKind::Operation(parameters) => {
                let parameters = parameters.iter().map(|it| {
                    let name = if it.name.is_empty() { "return" } else { &it.name };
                    let (named, ty) =
                        (member(&named.id, name, &it.description), self.value_type(it.ty));
                    Parameter { at: at.clone(), named, ty, default: None, direction: it.direction }
                });
                let (parameters, raises) = (parameters.collect(), Vec::new());
                into.features.operations.push(Operation {
                    at,
                    named,
                    visibility,
                    parameters,
                    raises,
                });
            }
            &MemberKind::Property(ty, access) => {
                let (attached_field, get_raises, set_raises, category) = Default::default();
                let ty = self.value_type(ty);
                let property = Property {
                    at,
                    named,
                    visibility,
                    ty,
                    attached_field,
                    get_raises,
                    set_raises,
                    access,
                    category,
                };
                into.features.properties.push(property);
            }
            MemberKind::Container(bounds) => {
                let (ty, (lower, upper)) = (self.reference_type(bounds.interface), limits(bounds));
                into.containers.push(Container {
                    at,
                    named: plain,
                    ty,
                    default_component: None,
                    lower,
                    upper,
                });
            }
            MemberKind::Reference(bounds) => {
                let (ty, (lower, upper)) = (self.reference_type(bounds.interface), limits(bounds));
                into.references.push(Reference { at, named: plain, ty, lower, upper });
            }
        }
    }

    fn event_type(&mut self, declared: &Declared) -> Xlink {
        let uuid = declared.ty.def().uuid;
        let argument = (!declared.ty.is_void()).then(|| self.value_type(uuid));
        let name = argument.as_ref().and_then(|link| link.title.as_deref()).unwrap_or("Void");
        let (name, uuid) = (format!("{name}Event"), Uuid::from_u128(uuid.as_u128() ^ EVENT));
        self.made_up(
            uuid,
            &name,
            "",
            TypeKind::Event(EventType { at: Position::default(), argument }),
        )
    }

    fn reference_type(&mut self, uuid: Option<Uuid>) -> Xlink {
        let Some(uuid) = uuid else { return standard_link("Smp.IComponent") };
        let name = format!("Interface_{:08x}", uuid.as_fields().0);
        let description = "The package gives only the UUID of this interface or model.";
        self.made_up(uuid, &name, description, TypeKind::Interface(Interface::default()))
    }
}
