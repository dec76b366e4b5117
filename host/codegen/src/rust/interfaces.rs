//! Interfaces (6.1.7.2), and their implementation by models.

use wasmp_smdl::TypeId;

use super::functions::{Function, Place};
use super::module::Module;

impl<'a> Module<'a> {
    pub fn interface(&mut self, id: TypeId) {
        self.describe(&self.design[id].ty.named);
        let mark = self.prelude("interface");
        self.attribute(mark, &self.identity(id));
        let bases: Vec<_> =
            self.design.interfaces(id).into_iter().map(|it| self.path(it)).collect();
        let bases =
            if bases.is_empty() { String::new() } else { format!(": {}", bases.join(" + ")) };
        self.body.line(format!("pub trait {}{bases} {{", self.names[id].name));
        for function in self.interface_functions(id) {
            self.introduce(&function);
            self.mark(&function, function.mark == "property");
            self.signature(&function, Place::Published, "", ";");
        }
        self.body.line("}");
        self.constants(id, &mut self.names.members(id));
    }

    /// Implements an interface with the functions of a model and its bases.
    pub fn implementation(&mut self, model: TypeId, interface: TypeId) {
        let (defined, mut members) = (self.design.all_calls(model), self.names.members(model));
        let name = self.path(interface);
        self.body.gap();
        self.body.line(format!("impl {name} for {} {{", self.names[model].name));
        for function in self.interface_functions(interface) {
            let is_wanted = |call| function.call.as_ref().is_some_and(|it| it.matches(call));
            let Some((owner, call)) = defined.iter().find(|(_, call)| is_wanted(call)) else {
                continue;
            };
            let owner = if *owner == model { "Self".into() } else { self.path(*owner) };
            self.body.gap();
            self.signature(&function, Place::Plain, "", " {");
            let arguments = function.arguments(Some("self"));
            self.body.line(format!("{owner}::{}({arguments})\n}}", members.call(call)));
        }
        self.body.line("}");
    }

    /// What an interface adds to its bases.
    fn interface_functions(&self, id: TypeId) -> Vec<Function<'a>> {
        let (design, mut members) = (self.design, self.names.members(id));
        let bases = design.all_interfaces(id).into_iter();
        let inherited: Vec<_> = bases.flat_map(|base| design.own_calls(base)).collect();
        let calls = design.own_calls(id).into_iter();
        let calls = calls.filter(|call| !inherited.iter().any(|it| it.matches(call)));
        calls.map(|call| Function::of(call.clone(), members.call(&call))).collect()
    }
}
