//! The properties and operations of classes and exceptions (6.1.6.3), which are not published.

use wasmp_smdl::TypeId;

use super::functions::{Function, Place};
use super::module::Module;
use super::names::Names;
use crate::design::{Call, Role};

/// The functions of a class. One that another package implements has only its fields here.
pub fn functions<'a>(names: &Names<'a>, id: TypeId) -> Vec<Function<'a>> {
    let (design, mut members) = (names.design, names.members(id));
    let published = design.own_calls(id);
    let mut functions = Vec::new();
    for call in design.declared_calls(id) {
        if !design.is_built(id) || call.is_abstract || !call.types().all(|ty| design.is_data(ty)) {
            continue;
        }
        let flag = |name| design.all.flag(call.named, name);
        let name = match flag("Constructor") {
            true => members.another("new"),
            _ if published.iter().any(|it| std::ptr::eq(it.named, call.named)) => {
                members.call(&call)
            }
            _ => members.another(&call.named.name),
        };
        let field = call.field.filter(|&(owner, _)| design.ancestry(id).any(|it| it == owner));
        let receiver = match call.role {
            _ if field.is_none() && (flag("Static") || flag("Constructor")) => None,
            Role::Getter => Some("&self"),
            Role::Operation if flag("Const") => Some("&self"),
            _ => Some("&mut self"),
        };
        let result = if flag("Constructor") { Some(id) } else { call.result };
        functions.push(Function { receiver, ..Function::of(Call { field, result, ..call }, name) });
    }
    functions
}

impl Module<'_> {
    pub fn class_functions(&mut self, id: TypeId) {
        let (functions, mut members) = (functions(self.names, id), self.names.members(id));
        if functions.is_empty() {
            return;
        }
        self.body.gap();
        self.body.line(format!("impl {} {{", self.names[id].name));
        for function in &functions {
            self.introduce(function);
            self.signature(function, Place::Plain, "pub ", " {");
            let body = match function.call.as_ref().and_then(|call| call.field) {
                Some((owner, field)) => {
                    let levels = self.design.ancestry(id).take_while(|&it| it != owner).count();
                    let place =
                        format!("self.{}{}", "base.".repeat(levels), members.field(&field.named));
                    match function.result {
                        Some(ty) if self.is_copy(ty) => format!("Ok({place})"),
                        Some(_) => format!("Ok({place}.clone())"),
                        None => format!("{place} = {};\nOk(())", self.owned_value(field)),
                    }
                }
                None => self.delegate(id, function),
            };
            self.body.line(format!("{body}\n}}"));
        }
        self.body.line("}");
        self.behaviour_trait(id);
    }
}
