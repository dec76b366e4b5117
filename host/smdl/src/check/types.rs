//! Rules for types (5.4.1.2.1 to 5.4.1.2.5).

use std::collections::HashMap;

use wasmp_types::{Primitive, Simple};

use super::documents::back_edges;
use super::{Checker, Wanted, rule};
use crate::types::{Enumeration, Float, Integer, Type, TypeKind, Visibility};
use crate::{Entry, Kind, TypeId, Xlink};

impl Checker<'_> {
    pub(super) fn types(&mut self) {
        let all = self.all;
        let own = || all.types().filter(|(_, entry)| !entry.is_standard);
        self.unique(own().map(|(_, entry)| (&entry.name, &entry.ty.at)), "Name", rule!("3a"));
        let identified = own()
            .map(|(_, entry)| (entry.ty.uuid, &entry.ty.at))
            .filter(|(uuid, _)| !uuid.is_nil());
        self.unique(identified, "Uuid", rule!("3f"));
        let standard =
            all.types().filter(|(_, entry)| entry.is_standard && !entry.ty.uuid.is_nil());
        let standard: HashMap<_, _> =
            standard.map(|(_, entry)| (entry.ty.uuid, &entry.name)).collect();
        for (id, Entry { name, ty, .. }) in own() {
            let in_standard = name.starts_with("Smp::") || name.starts_with("Attributes::");
            if !in_standard && let Some(other) = standard.get(&ty.uuid) {
                self.report(
                    rule!("3f"),
                    ty.at
                        .part("Uuid")
                        .error(format!("`{name}` has the UUID of the standard type `{other}`")),
                );
            } else if !in_standard && matches!(ty.kind, TypeKind::Primitive(_)) {
                let problem = ty.at.warning(format!(
                    "`{name}` is a primitive type outside the standard catalogue"
                ));
                self.report(rule!("1a"), problem.help("other tools know only the standard's"));
            }
            self.metadata(&ty.named);
            self.definition(id, ty);
            self.members(id, ty);
        }
        let parts = |id: TypeId| {
            let kind = &all[id].ty.kind;
            let item = if let TypeKind::Array(array) = kind { Some(&array.item) } else { None };
            let links = kind
                .bases()
                .into_iter()
                .chain(item)
                .chain(kind.fields().iter().map(|field| &field.ty));
            links.filter_map(|link| Some((all.type_of(link).ok()?, &link.at))).collect()
        };
        for (at, id) in back_edges(own().map(|(id, _)| id), parts) {
            self.report(
                rule!("1b"),
                at.part("href")
                    .error(format!("`{}` contains or derives from itself", all[id].name)),
            );
        }
    }

    /// As [`expect`](Self::expect), for a link from the type `user`, which must be able to see it.
    pub(super) fn uses(
        &mut self,
        user: TypeId,
        link: &Xlink,
        wanted: Wanted,
        rule: &'static str,
    ) -> Option<TypeId> {
        let id = self.expect(link, wanted, rule)?;
        let namespace = |id: TypeId| self.all[id].name.trim_end_matches(|c| c != ':');
        let Entry { name, ty: Type { visibility, .. }, .. } = &self.all[id];
        let visible = match visibility {
            Some(Visibility::Public) => true,
            Some(Visibility::Protected) => namespace(user).starts_with(namespace(id)),
            _ => namespace(user) == namespace(id),
        };
        if !visible {
            let problem = link
                .at
                .part("href")
                .warning(format!("`{name}` is not visible to `{}`", self.all[user].name));
            self.report(rule!("1c"), problem.help("give it Visibility=\"public\""));
        }
        Some(id)
    }

    fn definition(&mut self, id: TypeId, Type { at, kind, .. }: &Type) {
        let schema = Kind::Catalogue.rule();
        let mut link = |link: &Xlink, wanted, rule| _ = self.uses(id, link, wanted, rule);
        match kind {
            TypeKind::Integer(integer) => self.integer(id, integer),
            TypeKind::Float(float) => self.float(id, float),
            TypeKind::Enumeration(enumeration) => self.enumeration(enumeration),
            TypeKind::String(string) if string.length < 0 => {
                self.report(
                    rule!("2e"),
                    at.part("Length").error("the length of a string cannot be negative"),
                );
            }
            TypeKind::Array(array) => {
                link(&array.item, Wanted::VALUE, schema);
                if array.size <= 0 {
                    self.report(
                        rule!("2a"),
                        at.part("Size").error("the size of an array must be positive"),
                    );
                }
            }
            TypeKind::Attribute(attribute) => {
                link(&attribute.ty, Wanted::VALUE, rule!("2i"));
                match &attribute.default {
                    Some(value) => self.value_of(value, &attribute.ty, rule!("2k")),
                    None => {
                        self.report(rule!("2k"), at.warning("the attribute type has no default"))
                    }
                }
            }
            TypeKind::ValueReference(reference) => link(&reference.ty, Wanted::VALUE, schema),
            TypeKind::Event(event) => {
                event.argument.iter().for_each(|ty| link(ty, Wanted::SIMPLE, rule!("12b")))
            }
            TypeKind::Class(class) => {
                let wanted = Wanted::new("a class", |kind| matches!(kind, TypeKind::Class(_)));
                class.base.iter().for_each(|base| link(base, wanted, schema));
            }
            TypeKind::Exception(class) => {
                class.base.iter().for_each(|base| link(base, Wanted::EXCEPTION, schema))
            }
            TypeKind::Interface(interface) => {
                interface.bases.iter().for_each(|base| link(base, Wanted::INTERFACE, schema))
            }
            TypeKind::Model(component) | TypeKind::Service(component) => {
                component.base.iter().for_each(|base| link(base, Wanted::COMPONENT, schema));
                let interfaces = kind.bases().into_iter().skip(component.base.iter().count());
                interfaces.for_each(|interface| link(interface, Wanted::INTERFACE, schema));
            }
            _ => {}
        }
    }

    /// How a number is stored, if its link leads to a primitive type of the right family.
    fn storage(
        &mut self,
        id: TypeId,
        link: &Option<Xlink>,
        fits: fn(Primitive) -> bool,
        rule: &'static str,
    ) -> Option<Primitive> {
        let primitive = self.all.primitive(id).filter(|&primitive| fits(primitive));
        if let (None, Some(link)) = (primitive, link)
            && let Ok((name, _)) = self.all.resolve(link)
        {
            let allowed =
                Primitive::all().filter(|&primitive| fits(primitive)).map(Primitive::type_name);
            let problem = link
                .at
                .part("href")
                .error(format!("`{}` cannot be stored as `{name}`", self.all[id].name));
            self.report(rule, problem.suggest("", allowed));
        }
        primitive
    }

    fn integer(&mut self, id: TypeId, Integer { at, primitive, minimum, maximum, .. }: &Integer) {
        let stored = self.storage(id, primitive, Primitive::is_integer, rule!("2g"));
        if let (Some(minimum), Some(maximum)) = (minimum, maximum)
            && minimum > maximum
        {
            self.report(
                rule!("2h"),
                at.part("Minimum")
                    .error(format!("the minimum {minimum} is above the maximum {maximum}")),
            );
        }
        for (part, bound) in [("Minimum", minimum), ("Maximum", maximum)] {
            if let (Some(kind), &Some(bound)) = (stored, bound)
                && Simple::from_integer(kind, bound).is_none()
            {
                self.report(
                    rule!("2h"),
                    at.part(part).warning(format!("{kind} cannot hold {bound}")),
                );
            }
        }
    }

    fn float(&mut self, id: TypeId, float: &Float) {
        self.storage(id, &float.primitive, Primitive::is_float, rule!("2b"));
        let (Some(minimum), Some(maximum)) = (float.minimum, float.maximum) else { return };
        let (holds, rule) = match float.min_inclusive && float.max_inclusive {
            true => (minimum <= maximum, rule!("2d")),
            false => (minimum < maximum, rule!("2c")),
        };
        if !holds {
            self.report(
                rule,
                float.at.part("Minimum").error(format!(
                    "no value lies between the minimum {minimum} and the maximum {maximum}"
                )),
            );
        }
    }

    fn enumeration(&mut self, Enumeration { at, literals }: &Enumeration) {
        if literals.is_empty() {
            self.report(Kind::Catalogue.rule(), at.error("an enumeration needs a `Literal`"));
        }
        self.unique(
            literals.iter().map(|literal| (&literal.named.name, &literal.at)),
            "Name",
            rule!("5a"),
        );
        self.unique(
            literals.iter().map(|literal| (literal.value, &literal.at)),
            "Value",
            rule!("5b"),
        );
        literals.iter().for_each(|literal| self.metadata(&literal.named));
    }
}
