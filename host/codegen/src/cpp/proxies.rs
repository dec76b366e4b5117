//! A class for each interface, through which a component of another package is called.

use wasmp_smdl::TypeId;

use super::functions::{By, Function};
use super::members::Place;
use super::names::Names;
use super::publication::last_argument;
use super::text::quoted;
use super::unit::Unit;
use crate::design::Role;

pub fn header(names: &Names<'_>, id: TypeId) -> String {
    let (design, mut unit) = (names.design, Unit::beside(names, id));
    let (name, interface) = (names.proxy(id), unit.ty(id));
    unit.include("wasmp/Proxy.h");
    unit.body.comment(
        "///",
        &format!("Stands for a component of another package that implements `{interface}`."),
    );
    unit.line(format!(
        "class {name} final : public wasmp::Proxy, public virtual {interface} {{\npublic:"
    ));
    let mut written: Vec<Function<'_>> = Vec::new();
    for owner in design.all_interfaces(id).into_iter().chain([id]) {
        let published = design.own_calls(owner);
        for function in names.functions(owner) {
            if !written.iter().any(|it| it.is(&function.call) && it.is_const == function.is_const) {
                unit.forward(&function, published.iter().any(|call| function.is(call)));
                written.push(function);
            }
        }
    }
    unit.body.gap();
    for (index, hook) in names.hooks(id).filter(|hook| !hook.interface.is_empty()).enumerate() {
        if index == 0 {
            unit.line("// The simulator asks these of the component itself.");
        }
        unit.line(format!("void {} override {{}}", hook.signature(false)));
    }
    unit.line("};");
    unit.finish_header(name)
}

impl Unit<'_> {
    fn forward(&mut self, function: &Function<'_>, is_published: bool) {
        let name = quoted(&function.call.named.name);
        let signature =
            self.signature(function, "", if is_published { Place::Proxy } else { Place::Stub });
        self.open(format!("{signature} override"));
        if !is_published {
            let message = quoted("this function cannot be called in another package");
            return self.line(format!("throw wasmp::Exception<Smp::InvalidOperationName>(this, {message}, {{{{{name}}}}});\n}}"));
        }

        let mut values = Vec::new();
        for it in &function.arguments {
            let address = if it.passed.by == By::Pointer { "" } else { "&" };
            let way = last_argument(it.direction);
            values.push(format!("{{{}, {address}{}{way}}}", self.uuid(it.passed.ty), it.name));
        }
        let (values, mut result) = (values.join(", "), String::new());
        if let Some(passed) = function.result {
            // What a pointer or a reference leads to must outlive the call.
            let storage = if passed.by == By::Value { "" } else { "static " };
            let ty = self.ty(passed.ty);
            self.line(format!("{storage}{ty} result{{}};"));
            result = format!(", {{{}, &result}}", self.uuid(passed.ty));
        }
        self.line(match function.call.role {
            Role::Operation => format!("CallOperation({name}, {{{values}}}{result});"),
            Role::Getter => format!("ReadProperty({name}{result});"),
            Role::Setter => format!("WriteProperty({name}, {values});"),
        });
        if let Some(passed) = function.result {
            self.line(if passed.by == By::Pointer { "return &result;" } else { "return result;" });
        }
        self.line("}");
    }
}
