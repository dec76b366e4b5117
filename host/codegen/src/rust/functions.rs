//! The Rust function for an operation, an accessor, an entry point or an event sink.

use wasmp_smdl::types::TypeKind;
use wasmp_smdl::{Named, TypeId};
use wasmp_types::{Direction, Primitive};

use super::module::Module;
use super::names::{Names, Pool};
use crate::design::{Call, Role};
use crate::source::WIDTH;

pub struct Function<'a> {
    pub named: &'a Named,
    pub name: String,
    /// The SDK's attribute for it.
    pub mark: &'static str,
    /// `&self`, `&mut self`, or nothing.
    pub receiver: Option<&'static str>,
    pub parameters: Vec<Parameter<'a>>,
    pub result: Option<TypeId>,
    pub call: Option<Call<'a>>,
}

pub struct Parameter<'a> {
    pub name: String,
    smp_name: Option<&'a str>,
    direction: Direction,
    ty: TypeId,
}

/// Where a signature stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// Under one of the SDK's macros, which read its parameters' options.
    Published,
    Plain,
    /// Above a body that uses no parameter yet.
    Stub,
}

impl<'a> Function<'a> {
    pub fn of(call: Call<'a>, name: String) -> Self {
        let mut pool = Pool::default();
        let parameters = call.parameters.iter().map(|&(declared, direction, ty)| {
            let smp_name = declared.map(|it| &*it.named.name);
            Parameter { name: pool.snake(smp_name.unwrap_or("value")), smp_name, direction, ty }
        });
        Self {
            named: call.named,
            name,
            mark: if call.role == Role::Operation { "operation" } else { "property" },
            receiver: Some("&self"),
            parameters: parameters.collect(),
            result: call.result,
            call: Some(call),
        }
    }

    fn reaction(named: &'a Named, name: String, mark: &'static str, ty: Option<TypeId>) -> Self {
        let value =
            |ty| Parameter { name: "value".into(), smp_name: None, direction: Direction::In, ty };
        let parameters = ty.map(value).into_iter().collect();
        Self { named, name, mark, receiver: Some("&self"), parameters, result: None, call: None }
    }

    /// Whether a person has to write it.
    pub fn is_authored(&self) -> bool {
        self.call.as_ref().is_none_or(|call| call.field.is_none() && !call.is_abstract)
    }

    /// The arguments that pass its parameters on, after `first`.
    pub fn arguments(&self, first: Option<&str>) -> String {
        let names = self.parameters.iter().map(|parameter| &*parameter.name);
        first.into_iter().chain(names).collect::<Vec<_>>().join(", ")
    }
}

/// The functions that a model or a class defines.
pub fn functions<'a>(names: &Names<'a>, id: TypeId) -> Vec<Function<'a>> {
    let (design, mut members) = (names.design, names.members(id));
    let Some(component) = design.kind(id).component() else {
        return super::classes::functions(names, id);
    };
    let mut functions = Vec::new();
    for it in &component.entry_points {
        functions.push(Function::reaction(
            &it.named,
            members.function(&it.named),
            "entry_point",
            None,
        ));
    }
    for it in &component.event_sinks {
        let (name, argument) =
            (members.function(&it.named), design.argument(design.target(&it.ty)));
        functions.push(Function::reaction(&it.named, name, "event_sink", argument));
    }
    for mut call in design.calls(id) {
        call.field = call.field.filter(|&(owner, _)| design.ancestry(id).any(|it| it == owner));
        let name = members.call(&call);
        functions.push(Function::of(call, name));
    }
    functions
}

/// Those that its author writes.
pub fn duties<'a>(names: &Names<'a>, id: TypeId) -> Vec<Function<'a>> {
    let is_class = matches!(names.design.kind(id), TypeKind::Class(_) | TypeKind::Exception(_));
    let functions =
        if is_class || names.design.is_model(id) { functions(names, id) } else { Vec::new() };
    functions.into_iter().filter(Function::is_authored).collect()
}

impl Module<'_> {
    /// A function's signature, between `start` and `end`.
    pub fn signature(&mut self, function: &Function<'_>, place: Place, start: &str, end: &str) {
        let mut parameters: Vec<_> = function.receiver.map(String::from).into_iter().collect();
        for Parameter { name, smp_name, direction, ty } in &function.parameters {
            let is_primitive = matches!(self.design.kind(*ty), TypeKind::Primitive(_));
            let ty = match (direction, self.design.all.primitive(*ty).filter(|_| is_primitive)) {
                (Direction::In, Some(Primitive::String8)) => "&str".into(),
                (Direction::In, Some(Primitive::Bytes)) => "&[u8]".into(),
                (Direction::In, _) => self.ty(*ty),
                _ => format!("&mut {}", self.ty(*ty)),
            };
            let renamed = smp_name.filter(|it| it != name).map(|name| format!("name = {name:?}"));
            let out = (*direction == Direction::Out).then(|| "out".into());
            let options: Vec<_> = renamed.into_iter().chain(out).collect();
            parameters.push(match place {
                Place::Published if !options.is_empty() => {
                    format!("#[smp({})] {name}: {ty}", options.join(", "))
                }
                Place::Stub => format!("_{name}: {ty}"),
                _ => format!("{name}: {ty}"),
            });
        }
        let value = function.result.map(|ty| format!("<{}>", self.ty(ty))).unwrap_or_default();
        let close = format!(") -> {}{value}{end}", self.prelude("Result"));
        self.body.list(&format!("{start}fn {}(", function.name), &parameters, &close, WIDTH);
    }

    /// A function's description, and what else the catalogue says of it.
    pub fn introduce(&mut self, function: &Function<'_>) {
        self.body.gap();
        self.describe(function.named);
        let raises = function.call.iter().flat_map(|call| call.raises);
        let raises: Vec<_> =
            raises.map(|link| &*self.design[self.design.target(link)].name).collect();
        if !raises.is_empty() {
            self.body.comment("//", &format!("Throws: {}", raises.join(", ")));
        }
    }

    /// The attribute that publishes a function.
    pub fn mark(&mut self, function: &Function<'_>, is_needed: bool) {
        let is_setter = function.call.as_ref().is_some_and(|call| call.role == Role::Setter);
        let implied = function.name.strip_prefix("set_").filter(|_| is_setter);
        let options = self.options(function.named, implied.unwrap_or(&function.name));
        if is_needed || !options.is_empty() {
            self.attribute(function.mark, &options);
        }
    }

    /// The trait with the functions that a type's author writes.
    pub fn behaviour_trait(&mut self, id: TypeId) {
        let (item, duties) = (&self.names[id], duties(self.names, id));
        if duties.is_empty() {
            return;
        }
        let file = super::authored::file(item);
        self.body.gap();
        self.body
            .comment("///", &format!("What [`{}`] does, which is written in `{file}`.", item.name));
        let bound = if duties.iter().any(|it| it.receiver.is_none()) { ": Sized" } else { "" };
        self.body.line(format!("pub trait {}{bound} {{", item.behaviour));
        for function in &duties {
            self.introduce(function);
            self.signature(function, Place::Plain, "", ";");
        }
        self.body.line("}");
    }

    /// The expression that calls what the author wrote.
    pub fn delegate(&mut self, id: TypeId, function: &Function<'_>) -> String {
        let arguments = function.arguments(function.receiver.map(|_| "self"));
        let path = match self.behaviour(id) {
            behaviour if function.receiver.is_some() => behaviour,
            behaviour => format!("<Self as {behaviour}>"),
        };
        format!("{path}::{}({arguments})", function.name)
    }
}
