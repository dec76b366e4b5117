//! An SMP catalogue of what sheets declare.
//!
//! The package `a/b` is the namespace `a::b`. A data type is a value type, an interface is an
//! interface, and a component is a model. Each UUID follows from the qualified name.

mod names;
mod types;

use std::collections::BTreeMap;

use wasmp_smdl::catalogue::{Catalogue, Component, Features, Interface, Namespace, Reference};
use wasmp_smdl::types::{Field, Operation, Parameter, Property, Type, TypeKind, Visibility};
use wasmp_smdl::{Document, Edition, Header, Named, Xlink};
use wasmp_types::{Access, Direction, Uuid};
use wasmp_xml::Diagnostic;

use crate::model::{self, About, ArgumentMode, Port, Side};
use crate::{ComponentId, InterfaceId, PackageId, Sheets, TypeId};
use names::Names;
pub use names::uuid;

const PUBLIC: Option<Visibility> = Some(Visibility::Public);

struct Writer<'a> {
    sheets: &'a Sheets,
    names: Names,
    namespaces: Vec<Namespace>,
    types: BTreeMap<TypeId, Xlink>,
    interfaces: BTreeMap<InterfaceId, Xlink>,
}

/// The XML of a catalogue called `name`: of all that the sheets declare, or of one type and those
/// that it uses.
pub fn xml(sheets: &Sheets, name: &str, only: Option<TypeId>) -> Result<String, Diagnostic> {
    let mut writer = Writer {
        sheets,
        names: Names::new(sheets),
        namespaces: Vec::new(),
        types: BTreeMap::new(),
        interfaces: BTreeMap::new(),
    };
    only.into_iter().for_each(|ty| drop(writer.data_type(ty, "")));
    for (_, package) in sheets.packages().filter(|_| only.is_none()) {
        package.types.iter().for_each(|&ty| drop(writer.data_type(ty, "")));
        package.interfaces.iter().for_each(|&interface| drop(writer.interface(interface)));
        package.components.iter().for_each(|&component| writer.model(component));
    }
    if writer.namespaces.is_empty() {
        return Err(wasmp_xml::Position::default()
            .error("the sheets declare nothing to put in a catalogue"));
    }
    let named =
        Named { id: "_catalogue".into(), name: names::identifier(name), ..Named::default() };
    let header = Header { named, ..Header::default() };
    let catalogue = Catalogue { header, namespaces: writer.namespaces, ..Catalogue::default() };
    Document::Catalogue(catalogue.into()).to_xml(Edition::default())
}

impl Writer<'_> {
    /// Names a new type in a package.
    fn declare(&mut self, package: PackageId, name: &str, about: &About) -> Named {
        self.names.member(&names::namespace(&self.sheets[package]).join("."), name, about)
    }

    fn add(&mut self, package: PackageId, named: Named, kind: TypeKind) -> Xlink {
        let link = Xlink {
            href: format!("#{}", named.id),
            title: Some(named.name.clone()),
            ..Xlink::default()
        };
        let uuid: Uuid = uuid(&named.id.replace('.', "::"));
        let mut ty = Some(Type { at: Default::default(), named, visibility: PUBLIC, uuid, kind });
        let (path, mut level) = (names::namespace(&self.sheets[package]), &mut self.namespaces);
        for (depth, name) in path.iter().enumerate() {
            let index = level.iter().position(|it| it.named.name == *name).unwrap_or_else(|| {
                let named =
                    Named { id: path[..=depth].join("."), name: name.clone(), ..Named::default() };
                level.push(Namespace { named, ..Namespace::default() });
                level.len() - 1
            });
            if depth + 1 == path.len() {
                level[index].named.description = names::description(&self.sheets[package].about);
                level[index].types.extend(ty.take());
            }
            level = &mut level[index].namespaces;
        }
        link
    }

    fn interface(&mut self, id: InterfaceId) -> Xlink {
        if let Some(link) = self.interfaces.get(&id) {
            return link.clone();
        }
        let model::Interface { about, package, bases, parameters, commands, .. } = &self.sheets[id];
        let named = self.declare(*package, &about.name, about);
        // A base whose generic types are mapped here has other members, so it is not an SMP base.
        let kept: Vec<_> = bases
            .iter()
            .filter(|&&base| {
                self.sheets[base].parameters.iter().all(|it| parameters.contains(it))
                    && self.sheets[base].commands.iter().all(|it| commands.contains(it))
            })
            .copied()
            .collect();
        let sheets = self.sheets;
        let parameters = parameters
            .iter()
            .filter(|it| !kept.iter().any(|&base| sheets[base].parameters.contains(it)));
        let commands = commands
            .iter()
            .filter(|it| !kept.iter().any(|&base| sheets[base].commands.contains(it)));
        let features = self.features(&named, parameters, commands);
        let bases = kept.iter().map(|&base| self.interface(base)).collect();
        let link = self.add(
            *package,
            named,
            TypeKind::Interface(Interface { features, bases, ..Interface::default() }),
        );
        self.interfaces.insert(id, link.clone());
        link
    }

    /// The declared interface, or one of the port's own if that maps generic types.
    fn port(&mut self, port: &Port, component: &model::Component) -> Xlink {
        let declared = &self.sheets[port.interface];
        if declared.parameters == port.parameters && declared.commands == port.commands {
            return self.interface(port.interface);
        }
        let named = self.declare(
            component.package,
            &format!("{}_{}", component.about.name, port.about.name),
            &port.about,
        );
        let features = self.features(&named, &port.parameters, &port.commands);
        self.add(
            component.package,
            named,
            TypeKind::Interface(Interface { features, ..Interface::default() }),
        )
    }

    fn features<'m>(
        &mut self,
        owner: &Named,
        parameters: impl IntoIterator<Item = &'m model::Parameter>,
        commands: impl IntoIterator<Item = &'m model::Command>,
    ) -> Features {
        let mut features = Features::default();
        for model::Parameter { field, read_only, .. } in parameters {
            let (named, ty) = self.member(owner, field);
            features.properties.push(Property {
                at: Default::default(),
                named,
                visibility: PUBLIC,
                ty,
                attached_field: None,
                get_raises: Vec::new(),
                set_raises: Vec::new(),
                access: if *read_only { Access::ReadOnly } else { Access::ReadWrite },
                category: None,
            });
        }
        for model::Command { about, arguments, .. } in commands {
            let named = self.names.member(&owner.id, &about.name, about);
            let parameter = |argument: &model::Argument| {
                let direction = match argument.mode {
                    ArgumentMode::In => Direction::In,
                    ArgumentMode::InOut => Direction::InOut,
                    ArgumentMode::Out | ArgumentMode::Notify => Direction::Out,
                };
                let (named, ty) = self.member(&named, &argument.field);
                Parameter { at: Default::default(), named, ty, default: None, direction }
            };
            let parameters = arguments.iter().map(parameter).collect();
            let (at, raises) = Default::default();
            features.operations.push(Operation {
                at,
                named,
                visibility: PUBLIC,
                parameters,
                raises,
            });
        }
        features
    }

    /// The name and the type of a field, a property or a parameter.
    fn member(&mut self, owner: &Named, field: &model::Field) -> (Named, Xlink) {
        let ty = self.data_type(field.ty, &format!("{}_{}", owner.name, field.about.name));
        (self.names.member(&owner.id, &field.about.name, &field.about), ty)
    }

    fn model(&mut self, id: ComponentId) {
        let component = &self.sheets[id];
        let named = self.declare(component.package, &component.about.name, &component.about);
        let mut model = Component::default();
        for variable in &component.variables {
            let (named, ty) = self.member(&named, &variable.field);
            let default =
                variable.initial.as_ref().and_then(|it| self.default(variable.field.ty, it));
            let state = !variable.read_only;
            model.fields.push(Field {
                named,
                visibility: PUBLIC,
                ty,
                default,
                state,
                ..Field::default()
            });
        }
        for port in &component.ports {
            let ty = self.port(port, component);
            if port.side == Side::Required {
                let named = self.names.member(&named.id, &port.about.name, &port.about);
                model.references.push(Reference {
                    at: Default::default(),
                    named,
                    ty,
                    lower: 1,
                    upper: 1,
                });
            } else if !model.interfaces.contains(&ty) {
                model.interfaces.push(ty);
            }
        }
        self.add(component.package, named, TypeKind::Model(model));
    }
}
