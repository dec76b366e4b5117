//! Interface declarations and generic types (3.12, 3.13).

use wasmp_xml::Element;

use super::types::{inline, plain};
use super::{Node, Reader, Scope};
use crate::model::{
    Argument, ArgumentMode, Binding, Command, DataType, Field, Interface, Kind, Mode, Parameter,
    Range,
};
use crate::{InterfaceId, TypeId, limits};

const RULE: &str = "SEDS 3.12";

impl Reader<'_> {
    pub(super) fn interface(&mut self, element: &Element, scope: Scope) -> Option<InterfaceId> {
        let mut interface = Interface {
            about: self.about(element),
            package: scope.package,
            is_abstract: self.flag(element, "abstract"),
            level: self.choice(element, "level").unwrap_or_default(),
            bases: Vec::new(),
            generics: Vec::new(),
            alternates: Vec::new(),
            parameters: Vec::new(),
            commands: Vec::new(),
        };
        for generic in element.members("GenericTypeSet") {
            let (about, base) = (self.about(generic), self.named(generic, "baseType", scope));
            interface
                .generics
                .extend(self.add(DataType { base, ..plain(about, scope, Kind::Generic) }));
        }
        let mut is_whole = true;
        for item in element.members("BaseInterfaceSet") {
            let Some((id, base)) = self.instantiate(item, scope, &interface.generics) else {
                is_whole = false;
                continue;
            };
            interface.bases.push(id);
            merge(&mut interface.generics, base.generics);
            merge(&mut interface.alternates, base.alternates);
            merge(&mut interface.parameters, base.parameters);
            merge(&mut interface.commands, base.commands);
        }
        for item in element.members("ParameterSet") {
            interface.parameters.push(Parameter {
                field: self.field(item, scope, &interface.generics),
                mode: self.choice(item, "mode").unwrap_or_default(),
                read_only: self.flag(item, "readOnly"),
            });
        }
        for item in element.members("CommandSet") {
            interface.commands.push(self.command(item, scope, &interface.generics));
        }
        let generics: Vec<_> =
            interface.generics.iter().map(|&it| self.sheets[it].about.clone()).collect();
        self.unique("the generic type", RULE, &generics);
        self.unique("the parameter", RULE, interface.parameters.iter().map(|it| &it.field.about));
        self.unique("the command", RULE, interface.commands.iter().map(|it| &it.about));
        self.sheets.interfaces.push(interface);
        is_whole.then_some(InterfaceId(self.sheets.interfaces.len() as u32 - 1))
    }

    fn command(&mut self, element: &Element, scope: Scope, generics: &[TypeId]) -> Command {
        let argument = |item: &Element| {
            let field = self.field(item, scope, generics);
            Argument {
                mode: self.choice(item, "mode").unwrap_or_default(),
                default: self.value(item, "defaultValue", field.ty),
                data_unit: self.flag(item, "dataUnit"),
                field,
            }
        };
        let arguments: Vec<_> = element.all("Argument").map(argument).collect();
        self.unique("the argument", RULE, arguments.iter().map(|it| &it.field.about));
        let mode = self.choice(element, "mode").unwrap_or_default();
        let has = |modes: [ArgumentMode; 2]| arguments.iter().any(|it| modes.contains(&it.mode));
        if mode == Mode::Async
            && has([ArgumentMode::In, ArgumentMode::InOut])
            && has([ArgumentMode::Out, ArgumentMode::InOut])
        {
            self.error(
                &element.at,
                RULE,
                "an `async` command cannot take arguments both in and out",
            );
        }
        Command { about: self.about(element), mode, arguments }
    }

    /// The interface that `element` names, and a copy of it with the element's mappings applied.
    /// A mapping may lead to one of `generics`.
    pub(super) fn instantiate(
        &mut self,
        element: &Element,
        scope: Scope,
        generics: &[TypeId],
    ) -> Option<(InterfaceId, Interface)> {
        let id: InterfaceId = self.named(element, "type", scope)?;
        let Interface { parameters, commands, .. } = &self.sheets[id];
        let members =
            parameters.len() + commands.iter().map(|it| 1 + it.arguments.len()).sum::<usize>();
        self.inherit(&element.at, members)?;
        let mut interface = self.sheets[id].clone();
        let Some(maps) = element.child("GenericTypeMapSet") else { return Some((id, interface)) };

        let bindings = self.bindings(maps, &interface, scope, generics);
        let chosen =
            maps.members("AlternateSet").map(|it| self.bindings(it, &interface, scope, generics));
        let chosen: Vec<_> = chosen.collect();
        // Inherited alternates and new ones are independent choices.
        interface.alternates = match (&interface.alternates[..], &chosen[..]) {
            (all, []) | ([], all) => all.to_vec(),
            (old, new) => {
                self.within(&maps.at, old.len() * new.len(), limits::ALTERNATES, "alternates")?;
                old.iter().flat_map(|a| new.iter().map(move |b| [&a[..], b].concat())).collect()
            }
        };
        interface.generics.retain(|&generic| bindings.iter().all(|it| it.generic != generic));
        let arguments = interface.commands.iter_mut().flat_map(|it| &mut it.arguments);
        let parameters = interface.parameters.iter_mut().map(|it| &mut it.field);
        for Field { ty, .. } in parameters.chain(arguments.map(|it| &mut it.field)) {
            *ty = self.bind(*ty, &bindings, scope).unwrap_or(*ty);
        }
        Some((id, interface))
    }

    fn bindings(
        &mut self,
        set: &Element,
        interface: &Interface,
        scope: Scope,
        generics: &[TypeId],
    ) -> Vec<Binding> {
        let names: Vec<_> =
            interface.generics.iter().map(|&it| self.sheets[it].about.name.clone()).collect();
        let missing = format!("`{}` has no generic type", interface.about.name);
        let mut bindings: Vec<Binding> = Vec::new();
        for map in set.all("GenericTypeMap") {
            let Some(index) = self.pick(map, "name", &missing, names.iter().map(String::as_str))
            else {
                continue;
            };
            let generic = interface.generics[index];
            if bindings.iter().any(|other| other.generic == generic) {
                self.error(&map.at, "SEDS 3.13", format!("`{}` is mapped twice", names[index]));
            }
            let ty = self.mapped(map, generic, scope, generics);
            bindings.push(Binding { generic, ty: ty.unwrap_or_else(|| self.unknown(scope)) });
        }
        bindings
    }

    fn mapped(
        &mut self,
        map: &Element,
        generic: TypeId,
        scope: Scope,
        generics: &[TypeId],
    ) -> Option<TypeId> {
        let base = self.sheets[generic].base;
        let ty = match (map.attribute("type"), base) {
            (Some(_), _) => self.type_or_generic(map, scope, generics)?,
            (None, Some(base)) => base,
            (None, None) => return self.fail(&map.at, "SEDS 3.13", "this map needs a `type`"),
        };
        if let Some(base) = base.filter(|&base| !self.sheets.descends(ty, base)) {
            let (ty, base) = (self.sheets.type_name(ty), self.sheets.type_name(base));
            self.warn(
                &map.at.part("type"),
                "SEDS 4.3",
                format!("`{ty}` does not descend from `{base}`"),
            );
        }
        let ty = self.instance(ty, map, scope)?;
        let Some(fixed) = self.value(map, "fixedValue", ty) else { return Some(ty) };
        let range = Some(Range::OneOf(vec![fixed]));
        self.add(DataType { range, ..self.derive(ty, inline(&map.at), scope) })
    }

    /// What `ty` becomes, if it is a mapped generic type or an array of one.
    fn bind(&mut self, ty: TypeId, bindings: &[Binding], scope: Scope) -> Option<TypeId> {
        let Kind::Array { element, length, index } = self.sheets[ty].kind else {
            return bindings.iter().find(|it| it.generic == ty).map(|it| it.ty);
        };
        let kind = Kind::Array { element: self.bind(element, bindings, scope)?, length, index };
        self.add(plain(inline(&self.sheets[ty].about.at), scope, kind))
    }
}

/// What comes by two lines of inheritance counts once.
fn merge<T: PartialEq>(into: &mut Vec<T>, mut from: Vec<T>) {
    from.retain(|item| !into.contains(item));
    into.append(&mut from);
}
