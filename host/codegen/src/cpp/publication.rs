//! The generated source file of a model: it makes its ports, publishes, and answers requests.

use wasmp_kernel::check_name;
use wasmp_smdl::TypeId;
use wasmp_smdl::types::Field;
use wasmp_types::{Direction, Primitive, View};

use super::functions::{By, Form, Function};
use super::members::Holding;
use super::models::{Port, PortKind};
use super::names::{Names, is_local};
use super::text::quoted;
use super::types::{kind, view};
use super::unit::{Unit, description, labels};
use crate::design::{Datum, Role};

pub fn source(names: &Names<'_>, id: TypeId) -> String {
    let (mut unit, name, ports) = (Unit::beside(names, id), names.name(id), names.ports(id));
    unit.line(format!(
        "{name}::{name}(Smp::String8 name, Smp::String8 description, Smp::IComposite* parent)"
    ));
    unit.line("    : Base(name, description, parent) {");
    ports.iter().for_each(|port| unit.make(id, port));
    let failures = names.design.fields(id).filter(|it| names.holding(id, it) == Holding::Failure);
    failures.for_each(|field| unit.prepare_failure(id, field));
    unit.line("self = MakePrivate();\n}");

    unit.open(format!("{name}::~{name}() noexcept"));
    unit.line("self.reset();");
    for port in ports.iter().rev() {
        unit.line(format!("delete {};", names.variable(id, &port.named.name)));
    }
    unit.line("}");

    unit.open(format!("void {name}::Publish(Smp::IPublication* receiver)"));
    unit.line("Base::Publish(receiver);");
    names.design.fields(id).for_each(|field| unit.publish_field(id, field));
    for (field, output) in names.outputs(id) {
        let found = format!("receiver->GetField({})", quoted(&field.named.name));
        unit.line(format!("{output} = dynamic_cast<Smp::IDataflowField*>({found});"));
    }
    unit.publish_functions(id);
    unit.line("}");
    unit.finish_source()
}

/// A direction as the last argument of a call, where `In` is the default.
pub fn last_argument(direction: Direction) -> String {
    match direction {
        Direction::In => String::new(),
        _ => format!(", Smp::Publication::ParameterDirectionKind::PDK_{direction}"),
    }
}

impl Names<'_> {
    /// Whether a simulator can be given the address of a model's field of this type.
    pub fn has_address(&self, ty: TypeId) -> bool {
        self.is_mapped(ty) && !self.holds(ty, &|part| self.is_pointer_to_text(part))
    }
}

impl Unit<'_> {
    fn make(&mut self, id: TypeId, port: &Port<'_>) {
        let (names, named) = (self.names, port.named);
        let (member, class) = (names.this(id, &named.name), self.port_class(port.kind));
        let handler = &port.handler;
        // To C++ these two are an Int64.
        let time = |argument: Option<TypeId>| match argument.map(|it| self.primitive(it)) {
            Some(it @ (Primitive::Duration | Primitive::DateTime)) => format!(", {}", kind(it)),
            _ => String::new(),
        };
        let (rest, ty) = match port.kind {
            PortKind::EntryPoint => (format!(", [this] {{ {handler}(); }}"), None),
            PortKind::Sink(ty) => {
                (format!(", [this](auto... event) {{ {handler}(event...); }}{}", time(ty)), ty)
            }
            PortKind::Source(ty) => (time(ty), ty),
            PortKind::Holder(_, ty, lower, upper) => {
                (format!(", {lower}, {upper}"), Some(ty).filter(|&it| !names.is_provided(it)))
            }
        };
        self.line(format!("{member} = new {class}({}, this{rest});", labels(named)));
        if let Some(uuid) = ty.map(|ty| self.uuid(ty)) {
            self.line(format!("{member}->declaredType = {uuid};"));
        }
        if self.design.view(named) != View::All {
            self.line(format!("{member}->declaredView = {};", view(self.design.view(named))));
        }
    }

    fn prepare_failure(&mut self, id: TypeId, field: &Field) {
        let (member, shown) =
            (self.names.this(id, &field.named.name), self.design.view(&field.named));
        if shown != View::All {
            self.line(format!("{member}.declaredView = {};", view(shown)));
        }
        if self.design.initial(field) == Datum::Simple(true.into()) {
            self.line(format!("{member}.Fail();"));
        }
    }

    fn publish_field(&mut self, id: TypeId, field: &Field) {
        let (member, flags) = (self.names.this(id, &field.named.name), self.flags(field));
        let ty = self.design.target(&field.ty);
        match self.names.holding(id, field) {
            Holding::Text => self.line(format!("{member}.Publish(receiver{flags});")),
            Holding::Plain | Holding::Static if self.names.has_address(ty) => {
                let uuid = self.uuid(ty);
                self.line(format!(
                    "receiver->PublishField({}, &{member}, {uuid}{flags});",
                    labels(&field.named)
                ));
            }
            _ => {}
        }
    }

    fn publish_functions(&mut self, id: TypeId) {
        let (design, functions) = (self.design, self.names.functions(id));
        let all = design.all_calls(id);
        let (mut properties, mut has_variable) = (Vec::new(), false);
        let mut calls = design.calls(id);
        // Of two handlers for one name the later counts, as does an operation in a request.
        calls.sort_by_key(|call| call.role == Role::Operation);
        for call in calls {
            let Some(function) =
                functions.iter().rfind(|it| it.is(&call) && it.form != Form::Constructor)
            else {
                continue;
            };
            let (named, shown) = (call.named, view(design.view(call.named)));
            if call.role == Role::Operation {
                self.body.gap();
                let is_bare = call.types().next().is_none();
                let start = match is_bare {
                    true => "",
                    false if std::mem::replace(&mut has_variable, true) => "operation = ",
                    false => "auto* operation = ",
                };
                self.line(format!(
                    "{start}receiver->PublishOperation({}, {shown});",
                    labels(named)
                ));
                self.publish_parameters(function);
            } else if let Some(ty) =
                call.types().next().filter(|_| !properties.contains(&&named.name))
            {
                properties.push(&named.name);
                let has = |role, word| {
                    if all.iter().any(|(_, it)| it.role == role && it.named.name == named.name) {
                        word
                    } else {
                        ""
                    }
                };
                let access = [has(Role::Getter, "Read"), has(Role::Setter, "Write")].concat();
                let only = if access == "ReadWrite" { "" } else { "Only" };
                let uuid = self.uuid(ty);
                self.body.gap();
                self.line(format!("receiver->PublishProperty({}, {uuid}, Smp::AccessKind::AK_{access}{only}, {shown});", labels(named)));
            }
            self.answer(id, function);
        }
    }

    fn publish_parameters(&mut self, function: &Function<'_>) {
        for it in function.arguments.iter().filter_map(|it| it.parameter).chain(function.returned) {
            // A result is often called `return`, and needs no name.
            let name = quoted(check_name(&it.named.name).map_or("", |()| &it.named.name));
            let uuid = self.uuid(self.design.target(&it.ty));
            let way = last_argument(it.direction);
            self.line(format!(
                "operation->PublishParameter({name}, {}, {uuid}{way});",
                description(&it.named)
            ));
        }
    }

    /// The handler that turns a request into a call.
    fn answer(&mut self, id: TypeId, function: &Function<'_>) {
        let published = &function.call.named.name;
        let request = quoted(&match function.call.role {
            Role::Getter => format!("get_{published}"),
            Role::Setter => format!("set_{published}"),
            Role::Operation => published.clone(),
        });
        let is_hidden = is_local(&function.name)
            || function.arguments.iter().any(|it| it.name == function.name);
        let (capture, scope) = match function.form {
            Form::Static => ("", format!("{}::", self.names.name(id))),
            _ => ("this", if is_hidden { "this->" } else { "" }.into()),
        };
        let callee = scope + &function.name;
        if function.call.types().next().is_none() {
            return self.line(format!(
                "OnRequest({request}, [{capture}](Smp::IRequest&) {{ {callee}(); }});"
            ));
        }

        self.include("wasmp/Proxy.h");
        self.line(format!("OnRequest({request}, [{capture}](Smp::IRequest& request) {{"));
        self.line("wasmp::Arguments arguments(request);");
        let (mut passed, mut outputs) = (Vec::new(), Vec::new());
        for it in &function.arguments {
            let (ty, uuid, name) = (self.ty(it.passed.ty), self.uuid(it.passed.ty), &it.name);
            let value = format!(
                "{}, {{{uuid}, &{name}}}",
                quoted(it.parameter.map_or(published, |it| &it.named.name))
            );
            // An output that the function leaves alone must still be a value of its type.
            let first = self.design.value(it.passed.ty, None);
            let first = if it.direction == Direction::Out {
                self.initialiser(it.passed.ty, &first)
            } else {
                "{}".into()
            };
            self.line(format!("{ty} {name}{first};"));
            if it.direction != Direction::Out {
                self.line(format!("arguments.Get({value});"));
            }
            outputs.extend((it.direction != Direction::In).then_some(value));
            passed.push(format!("{}{name}", if it.passed.by == By::Pointer { "&" } else { "" }));
        }
        let call = format!("{callee}({});", passed.join(", "));
        match function.result {
            None => self.line(call),
            Some(result) => {
                let (ty, address) = match result.by {
                    By::Value => ("auto", "&"),
                    By::Pointer => ("auto*", ""),
                    By::Reference => ("auto&", "&"),
                };
                self.line(format!("const {ty} result = {call}"));
                outputs.push(format!(
                    "wasmp::Arguments::result, {{{}, {address}result}}",
                    self.uuid(result.ty)
                ));
            }
        }
        outputs.iter().for_each(|value| self.line(format!("arguments.Set({value});")));
        self.line("});");
    }
}
