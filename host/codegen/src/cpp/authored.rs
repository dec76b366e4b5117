//! The first form of the files that a person then owns.

use wasmp_smdl::TypeId;
use wasmp_smdl::types::TypeKind;

use super::functions::{Body, Form, Function};
use super::members::{Place, associations};
use super::models::PortKind;
use super::names::Names;
use super::text::quoted;
use super::unit::Unit;

pub fn source(names: &Names<'_>, id: TypeId) -> String {
    let (design, mut unit) = (names.design, Unit::beside(names, id));
    if design.is_model(id) {
        unit.model_stubs(id);
    }
    for function in names.functions(id).iter().filter(|it| matches!(it.body, Body::Authored)) {
        unit.stub(id, function);
    }
    // The header may only have declared what the author will want to use.
    let associated = associations(design.kind(id)).iter().map(|it| design.target(&it.ty));
    associated.filter(|&it| names.is_mapped(it)).for_each(|it| _ = unit.ty(it));
    unit.finish(&format!("// The behaviour of {}. This file is yours.\n", design[id].name))
}

impl Unit<'_> {
    fn model_stubs(&mut self, id: TypeId) {
        let (names, name) = (self.names, self.names.name(id));
        self.line(format!(
            "/// What each instance keeps in `self`, unpublished.\nstruct {name}::Private {{}};"
        ));
        self.body.gap();
        self.short(
            &format!("std::shared_ptr<{name}::Private> {name}::MakePrivate()"),
            "return std::make_shared<Private>();",
        );
        for hook in names.hooks(id) {
            let is_inherited = hook.interface.is_empty()
                || self.design.base(id).is_some_and(|base| names.promises(base, hook.interface));
            self.open(format!("void {name}::{}", hook.signature(is_inherited)));
            if is_inherited {
                let arguments: Vec<_> = hook.parameters.iter().map(|&(_, name)| name).collect();
                self.line(format!("Base::{}({});", hook.name, arguments.join(", ")));
            }
            self.line("}");
        }
        for port in names.ports(id) {
            if let Some(handler) = self.handler(&port, false) {
                self.body.gap();
                self.line(format!("void {name}::{handler} {{}}"));
            } else if let PortKind::Holder(..) = port.kind {
                self.port_class(port.kind);
            }
        }
    }

    fn stub(&mut self, id: TypeId, function: &Function<'_>) {
        let (names, name) = (self.names, self.names.name(id));
        let scope = if function.form == Form::Friend { String::new() } else { format!("{name}::") };
        let signature = self.signature(function, &scope, Place::Stub);
        self.open(match (function.form, self.design.kind(id)) {
            (Form::Constructor, TypeKind::Exception(_)) => {
                format!("{signature}\n    : {name}({})", names.exception_arguments(id, None))
            }
            (Form::Constructor, _) if names.design.is_model(id) => {
                format!("{signature} : {name}({}, \"\", nullptr)", quoted(&name))
            }
            _ => signature,
        });
        if function.result.is_some() && function.form != Form::Constructor {
            self.include("wasmp/Exception.h");
            let sender = if names.design.is_model(id) && function.form != Form::Static {
                "this"
            } else {
                "nullptr"
            };
            let what = quoted(&function.call.named.name);
            self.line(format!(
                "throw wasmp::Exception<>(\"NotImplemented\", \"\", {sender}, {what});"
            ));
        }
        self.line("}");
    }
}
