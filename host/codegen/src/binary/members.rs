//! Factories and their members, as a catalogue's models, services and interfaces.

use wasmp_kernel::{Bounds, Declared, FieldSpec, MemberDef, MemberKind};
use wasmp_smdl::Xlink;
use wasmp_smdl::catalogue::{
    Component, Container, EntryPoint, EventSink, EventSource, EventType, Interface, Reference,
};
use wasmp_smdl::types::{Operation, Parameter, Property, TypeKind, Visibility};
use wasmp_types::description::{INTERFACE, SERVICE, is_reserved};
use wasmp_types::{Simple, Uuid};

use super::Class;
use super::catalogue::{Builder, member, standard_link};
use super::types::{annotate, value, viewed};

/// An event has no UUID in a package, so that of its argument is mixed with this.
const EVENT: u128 = 0x9e37_79b9_7f4a_4c15_b39c_c060_5ced_c834;

impl Builder<'_> {
    pub(super) fn class(&mut self, class: &Class) {
        let (binary, factory) = (self.binary, &class.factory);
        let Some(link) = self.link(factory.uuid) else { return };
        let listed = factory.interfaces.iter().copied();
        let listed: Vec<_> =
            listed.filter(|&it| it != factory.uuid && it != SERVICE && !is_reserved(it)).collect();
        let known: Vec<_> = listed.iter().filter_map(|&uuid| binary.class(uuid)).collect();
        let is_inherited =
            |uuid: &Uuid| known.iter().any(|it| it.factory.interfaces.contains(uuid));

        let mut component = Component::default();
        let mut bases = Vec::new();
        for uuid in listed.into_iter().filter(|uuid| !is_inherited(uuid)) {
            let base = binary.class(uuid);
            let is_model = base.is_some_and(|base| !base.is(INTERFACE));
            if !is_model || class.is(INTERFACE) {
                component.interfaces.push(self.reference_type(Some(uuid)));
            } else if component.base.is_none() {
                component.base = self.link(uuid);
            } else {
                // A catalogue allows one base, so the members of another count as the model's own.
                continue;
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
            let interface = Interface::default().with_features(component.features);
            TypeKind::Interface(interface.with_bases(component.interfaces))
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

        let plain = member(id, name, description);
        let mut named = viewed(plain.clone(), *view);
        // A catalogue has no way to write a value of `Bytes`.
        let is_writable =
            |leaves: &&[Simple]| !leaves.iter().any(|it| matches!(it, Simple::Bytes(_)));
        let default = initial.filter(|&leaves| leaves != declared.ty.zero()).filter(is_writable);
        let default = default.map(|leaves| value(&declared.ty, &mut leaves.iter().cloned()));
        let limits = |it: &Bounds| (it.lower, it.upper.map_or(-1, i64::from));
        match kind {
            MemberKind::Field(spec) => {
                into.fields.push(self.field(named, spec).with_default(default));
            }
            MemberKind::Failure => {
                annotate(
                    &mut named,
                    standard_link("Smp.Attributes.Failure"),
                    Simple::Bool(true).into(),
                );
                let field = self.field(named, &FieldSpec::state(declared.ty.def().uuid));
                into.fields.push(field.with_default(default));
            }
            MemberKind::EntryPoint => {
                into.entry_points.push(EntryPoint::default().with_named(named));
            }
            MemberKind::EventSource(_) => {
                let ty = self.event_type(declared);
                into.event_sources.push(EventSource::default().with_named(plain).with_ty(ty));
            }
            MemberKind::EventSink(_) => {
                let ty = self.event_type(declared);
                into.event_sinks.push(EventSink::default().with_named(plain).with_ty(ty));
            }
            MemberKind::Operation(parameters) => {
                let parameters = parameters.iter().map(|it| {
                    let name = if it.name.is_empty() { "return" } else { &it.name };
                    let (named, ty) =
                        (member(&named.id, name, &it.description), self.value_type(it.ty));
                    Parameter::default().with_named(named).with_ty(ty).with_direction(it.direction)
                });
                let operation = Operation::default().with_parameters(Vec::from_iter(parameters));
                into.features
                    .operations
                    .push(operation.with_named(named).with_visibility(Visibility::Public));
            }
            &MemberKind::Property(ty, access) => {
                let property = Property::default()
                    .with_named(named)
                    .with_visibility(Visibility::Public)
                    .with_ty(self.value_type(ty))
                    .with_access(access);
                into.features.properties.push(property);
            }
            MemberKind::Container(bounds) => {
                let (ty, (lower, upper)) = (self.reference_type(bounds.interface), limits(bounds));
                let container = Container::default().with_named(plain).with_ty(ty);
                into.containers.push(container.with_lower(lower).with_upper(upper));
            }
            MemberKind::Reference(bounds) => {
                let (ty, (lower, upper)) = (self.reference_type(bounds.interface), limits(bounds));
                let reference = Reference::default().with_named(plain).with_ty(ty);
                into.references.push(reference.with_lower(lower).with_upper(upper));
            }
        }
    }

    fn event_type(&mut self, declared: &Declared) -> Xlink {
        let uuid = declared.ty.def().uuid;
        let argument = (!declared.ty.is_void()).then(|| self.value_type(uuid));
        let name = argument.as_ref().and_then(|link| link.title.as_deref()).unwrap_or("Void");
        let (name, uuid) = (format!("{name}Event"), Uuid::from_u128(uuid.as_u128() ^ EVENT));
        self.made_up(uuid, &name, "", TypeKind::Event(EventType::default().with_argument(argument)))
    }

    fn reference_type(&mut self, uuid: Option<Uuid>) -> Xlink {
        let Some(uuid) = uuid else { return standard_link("Smp.IComponent") };
        let name = format!("Interface_{:08x}", uuid.as_fields().0);
        let description = "The package gives only the UUID of this interface or model.";
        self.made_up(uuid, &name, description, TypeKind::Interface(Interface::default()))
    }
}
