//! Models and services (6.1.7.3 and 6.1.7.4).

use wasmp_smdl::catalogue::Component;
use wasmp_smdl::types::{Field, TypeKind, Visibility};
use wasmp_smdl::{Named, TypeId, Xlink};
use wasmp_types::Primitive;

use super::functions::{Function, Place, functions};
use super::module::Module;
use super::names::Members;

impl Module<'_> {
    pub fn model(&mut self, id: TypeId) {
        let design = self.design;
        let Some(component) = design.kind(id).component() else { return };
        let (item, mut members) = (&self.names[id], self.names.members(id));

        let mut options = self.identity(id);
        options.extend(matches!(design.kind(id), TypeKind::Service(_)).then(|| "service".into()));
        let interfaces: Vec<_> =
            design.interfaces(id).into_iter().map(|it| self.path(it)).collect();
        if !interfaces.is_empty() {
            options.push(format!("implements({})", interfaces.join(", ")));
        }
        self.describe(&design[id].ty.named);
        let derive = self.prelude("#[derive(Model)]");
        self.body.line(derive);
        self.attribute("smp", &options);
        self.body.line(format!("pub struct {} {{", item.name));
        self.base(id);
        let mut initials = Vec::new();
        for field in design.fields(id) {
            let name = members.field(&field.named);
            let options = self.field_options(field, &name, &mut initials);
            let (access, ty) = (access(field.visibility), self.field_type(field));
            self.member(&field.named, &options, &format!("{access} {name}: {ty}"));
        }
        self.ports(component, &mut members);
        self.associations(component, &mut members);
        self.body.comment("///", "What the author keeps in each instance.");
        self.body.line("#[smp(skip)]");
        let module = [&item.module[..], std::slice::from_ref(&item.file)].concat().join("::");
        let private = self.import(&format!("crate::models::{module}"), "Private");
        self.body.line(format!("pub private: {private},\n}}"));

        self.initials(id, initials);
        self.constants(id, &mut members);
        self.methods(id, &mut members);
        design.all_interfaces(id).into_iter().for_each(|it| self.implementation(id, it));
        self.behaviour_trait(id);
    }

    /// A model of another package, of which containers and references need only the identity.
    pub fn foreign_model(&mut self, id: TypeId) {
        let (entry, name) = (&self.design[id], &self.names[id].name);
        let (interface, uuid) =
            (self.import("wasmp_sdk", "Interface"), self.import("wasmp_sdk", "Uuid"));
        self.describe(&entry.ty.named);
        self.body.comment("//", "Another package implements it.");
        self.body.line(format!("pub enum {name} {{}}"));
        self.body.gap();
        self.body.line(format!("impl {interface} for {name} {{"));
        self.body.line(format!(
            "const UUID: Option<{uuid}> = Some(wasmp_sdk::uuid!(\"{}\"));",
            entry.ty.uuid
        ));
        self.body.line(format!("const NAME: &str = {:?};\n}}", entry.name));
        self.constants(id, &mut self.names.members(id));
    }

    fn member(&mut self, named: &Named, options: &[String], declaration: &str) {
        self.describe(named);
        self.attribute("smp", options);
        self.body.line(format!("{declaration},"));
    }

    fn field_type(&mut self, field: &Field) -> String {
        let kind = match (field.input, field.output) {
            _ if self.design.is_failure(field) => return "Failure".into(),
            (false, false) => "Field",
            (true, false) => "Input",
            (false, true) => "Output",
            (true, true) => "InputOutput",
        };
        format!("{kind}<{}>", self.ty(self.design.target(&field.ty)))
    }

    /// Event sources, containers and references.
    fn ports(&mut self, component: &Component, members: &mut Members) {
        let mut port = |kind: &str, named: &Named, link: &Xlink, bounds: Option<(i64, i64)>| {
            let (name, target) = (members.field(named), self.design.target(link));
            let mut options = self.options(named, &name);
            if let Some((lower, upper)) = bounds {
                options
                    .extend((lower > 0).then(|| format!("lower = {}", lower.min(u32::MAX.into()))));
                options.extend(u32::try_from(upper).ok().map(|upper| format!("upper = {upper}")));
            }
            let ty = if self.names.has(target) {
                format!("<{}>", self.ty(target))
            } else {
                String::new()
            };
            self.member(named, &options, &format!("pub {name}: {kind}{ty}"));
        };
        component.event_sources.iter().for_each(|it| port("EventSource", &it.named, &it.ty, None));
        for it in &component.containers {
            port("Container", &it.named, &it.ty, Some((it.lower, it.upper)));
        }
        for it in &component.references {
            port("Reference", &it.named, &it.ty, Some((it.lower, it.upper)));
        }
    }

    /// An association is a pointer that starts as null, and that the simulator does not see.
    fn associations(&mut self, component: &Component, members: &mut Members) {
        for association in &component.associations {
            let target = self.design.target(&association.ty);
            let ty = match self.design.kind(target) {
                kind if kind.is_reference() => format!("Remote<{}>", self.ty(target)),
                _ if self.names.has(target) || self.design.is_data(target) => self.ty(target),
                _ => continue,
            };
            let (name, cell) =
                (members.field(&association.named), self.import("std::cell", "RefCell"));
            let declaration = format!("pub {name}: {cell}<Option<{ty}>>");
            self.member(&association.named, &["skip".into()], &declaration);
        }
    }

    fn methods(&mut self, id: TypeId, members: &mut Members) {
        let functions = functions(self.names, id);
        if functions.is_empty() {
            return;
        }
        self.body.gap();
        self.body.line(format!("#[methods]\nimpl {} {{", self.names[id].name));
        for function in &functions {
            self.introduce(function);
            self.mark(function, true);
            let is_abstract = function.call.as_ref().is_some_and(|call| call.is_abstract);
            let overriders = self.overriders(id, function);
            if is_abstract && overriders.is_empty() && !function.parameters.is_empty() {
                self.body.line("#[allow(unused_variables)]");
            }
            self.signature(function, Place::Published, "pub ", " {");
            for derived in overriders {
                let (derived, name) = (self.path(derived), &function.name);
                self.body.line(format!("if let Some(this) = wasmp_sdk::running::<{derived}>() {{"));
                self.body.line(format!("return this.{name}({});\n}}", function.arguments(None)));
            }
            let body = match function.call.as_ref().and_then(|call| call.field) {
                _ if is_abstract => {
                    let message = format!("`{}` is abstract", function.named.name);
                    format!("Err(ExceptionKind::named(\"NotImplemented\").with({message:?}))")
                }
                Some((_, field)) => self.accessor(field, &members.field(&field.named), function),
                None => self.delegate(id, function),
            };
            self.body.line(format!("{body}\n}}"));
        }
        self.body.line("}");
    }

    /// The models in this package that override a function, to which a call of it must go.
    fn overriders(&self, id: TypeId, function: &Function<'_>) -> Vec<TypeId> {
        let design = self.design;
        let Some(call) = &function.call else { return Vec::new() };
        let all = design.all.types().map(|(id, _)| id);
        let derived = all.filter(|&it| design.ancestry(it).skip(1).any(|base| base == id));
        derived
            .filter(|&it| design.is_built(it) && design.calls(it).iter().any(|it| it.matches(call)))
            .collect()
    }

    fn accessor(&self, field: &Field, name: &str, function: &Function<'_>) -> String {
        match function.result {
            Some(_) if self.design.is_failure(field) => format!("Ok(self.{name}.is_failed())"),
            Some(_) => format!("Ok(self.{name}.get())"),
            None => format!("self.{name}.set({});\nOk(())", self.owned_value(field)),
        }
    }

    /// A setter's parameter, as a value of its field.
    pub fn owned_value(&self, field: &Field) -> &'static str {
        let ty = self.design.target(&field.ty);
        let is_lent =
            matches!(self.design.all.primitive(ty), Some(Primitive::String8 | Primitive::Bytes));
        if is_lent && !self.names.has(ty) { "value.into()" } else { "value" }
    }
}

/// The author's code is in another module, so nothing can be less visible than the crate.
fn access(visibility: Option<Visibility>) -> &'static str {
    if visibility == Some(Visibility::Public) { "pub" } else { "pub(crate)" }
}
