//! The members that structures, classes, interfaces and models have in common (6.1.3, 6.1.4).

use wasmp_smdl::TypeId;
use wasmp_smdl::types::{Association, Field, ParameterDefault, TypeKind, Visibility};
use wasmp_types::{Direction, Primitive};

use super::functions::{Argument, Body, By, Form, Function, Passed};
use super::names::{Names, is_local};
use super::text::is_plain_expression;
use super::unit::{Unit, labels};
use crate::design::Role;

/// What kind of variable a field is.
#[derive(Clone, Copy, PartialEq)]
pub enum Holding {
    Plain,
    Static,
    /// A `wasmp::Failure`.
    Failure,
    /// A `wasmp::TextField`.
    Text,
}

/// Where a signature stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Class,
    Proxy,
    /// In a definition that does not use its parameters yet.
    Stub,
}

pub fn associations(kind: &TypeKind) -> &[Association] {
    match kind {
        TypeKind::Class(class) | TypeKind::Exception(class) => &class.associations,
        kind => kind.component().map_or(&[], |component| &component.associations),
    }
}

impl Names<'_> {
    pub fn holding(&self, owner: TypeId, field: &Field) -> Holding {
        let (design, ty) = (self.design, self.design.target(&field.ty));
        let is_in_model = design.kind(owner).is_reference();
        if is_in_model && design.is_failure(field) {
            Holding::Failure
        } else if is_in_model && self.is_pointer_to_text(ty) {
            Holding::Text
        } else if design.all.flag(&field.named, "Static") {
            Holding::Static
        } else {
            Holding::Plain
        }
    }

    pub fn is_pointer_to_text(&self, id: TypeId) -> bool {
        matches!(self.design.kind(id), TypeKind::Primitive(_))
            && self.design.all.primitive(id) == Some(Primitive::String8)
    }

    /// A member variable, as a generated function with variables of its own says it.
    pub fn this(&self, owner: TypeId, name: &str) -> String {
        format!("{}{}", if is_local(name) { "this->" } else { "" }, self.variable(owner, name))
    }

    /// How many of a function's last arguments have a default that C++ can give them.
    pub fn defaults(&self, function: &Function<'_>) -> usize {
        let has_default = |it: &&Argument<'_>| match it.parameter.and_then(|it| it.default.as_ref())
        {
            Some(ParameterDefault::Expression(text)) => is_plain_expression(text.trim()),
            Some(ParameterDefault::Value(_)) => {
                let Passed { ty, by, is_const } = it.passed;
                self.design.is_data(ty) && (by == By::Value || by == By::Reference && is_const)
            }
            _ => false,
        };
        let is_operator = function.name.starts_with("operator")
            && !function.name.ends_with(|c: char| c.is_alphanumeric() || c == '_');
        function.arguments.iter().rev().take_while(has_default).count() * usize::from(!is_operator)
    }
}

impl Unit<'_> {
    /// Has what follows stand in a section of the class.
    pub fn section(&mut self, visibility: Visibility) {
        if self.access.replace(visibility) != Some(visibility) {
            self.body.gap();
            self.line(format!("{visibility:?}:").to_lowercase());
        }
    }

    /// A type's constants, functions, fields and associations of one visibility.
    pub fn members(&mut self, id: TypeId, functions: &[Function<'_>], level: Visibility) {
        let (design, names, kind) = (self.design, self.names, self.design.kind(id));
        let is_open = matches!(kind, TypeKind::Structure(_));
        let is_here = |visibility: Option<Visibility>, ty| {
            let visibility = if is_open {
                Visibility::Public
            } else {
                visibility.unwrap_or(Visibility::Private)
            };
            visibility == level && names.is_mapped(design.target(ty))
        };
        self.body.gap();
        for constant in kind.features().0.iter().filter(|it| is_here(it.visibility, &it.ty)) {
            let (ty, name) =
                (design.target(&constant.ty), names.variable(id, &constant.named.name));
            let value = self.initialiser(ty, &design.value(ty, Some(&constant.value)));
            let ty = self.ty(ty);
            self.section(level);
            self.describe(&constant.named);
            self.line(format!("static constexpr {ty} {name}{value};"));
        }
        self.body.gap();
        for function in functions.iter().filter(|it| it.visibility == level) {
            self.section(level);
            self.declare(function);
        }
        self.body.gap();
        for field in kind.fields().iter().filter(|it| is_here(it.visibility, &it.ty)) {
            self.section(level);
            self.describe(&field.named);
            self.field(id, field, level);
        }
        for it in associations(kind).iter().filter(|it| is_here(it.visibility, &it.ty)) {
            let passed = names.passed(&it.named, design.target(&it.ty), Direction::Return);
            if passed.by == By::Value {
                self.ty(passed.ty);
            }
            let storage =
                match (design.all.flag(&it.named, "Static"), design.all.flag(&it.named, "Mutable"))
                {
                    (true, _) => "static inline ",
                    (_, true) if !passed.is_const || passed.by == By::Pointer => "mutable ",
                    _ => "",
                };
            let (ty, name) = (self.passed(passed), names.variable(id, &it.named.name));
            self.section(level);
            self.describe(&it.named);
            self.line(format!("{}{storage}{ty} {name}{{}};", unused(level)));
        }
    }

    fn field(&mut self, id: TypeId, field: &Field, level: Visibility) {
        let (design, name) = (self.design, self.names.variable(id, &field.named.name));
        let ty = design.target(&field.ty);
        let mutable = if design.all.flag(&field.named, "Mutable") { "mutable " } else { "" };
        let made = format!("{}, this", labels(&field.named));
        let declaration = match self.names.holding(id, field) {
            Holding::Failure => format!("{mutable}wasmp::Failure {name}{{{made}}}"),
            Holding::Text => {
                self.include("wasmp/TextField.h");
                let first = field
                    .default
                    .as_ref()
                    .map(|_| format!(", {}", self.value(ty, &design.initial(field))));
                format!("{mutable}wasmp::TextField {name}{{{made}{}}}", first.unwrap_or_default())
            }
            holding => {
                let storage = if holding == Holding::Static { "static inline " } else { mutable };
                let is_data = design.is_data(ty);
                let is_published =
                    is_data && design.kind(id).is_reference() && self.names.has_address(ty);
                let attribute = if is_published { "" } else { unused(level) };
                let value = if is_data {
                    self.initialiser(ty, &design.initial(field))
                } else {
                    "{}".into()
                };
                let ty = if design.kind(ty).is_reference() {
                    self.mention(ty) + "*"
                } else {
                    self.ty(ty)
                };
                format!("{attribute}{storage}{ty} {name}{value}")
            }
        };
        self.line(declaration + ";");
    }

    fn declare(&mut self, function: &Function<'_>) {
        self.describe(function.call.named);
        for parameter in
            function.arguments.iter().filter_map(|it| it.parameter).chain(function.returned)
        {
            if let Some(text) =
                parameter.named.description.as_deref().filter(|it| !it.trim().is_empty())
            {
                let tag = match parameter.direction {
                    Direction::Return => "@return".into(),
                    _ => format!("@param {}", parameter.named.name),
                };
                self.body.comment("///", &format!("{tag} {text}"));
            }
        }
        for link in function.call.raises {
            self.body
                .comment("///", &format!("@throws {}", self.design[self.design.target(link)].name));
        }
        let before = match function.form {
            Form::Static => "static ",
            Form::Virtual => "virtual ",
            Form::Friend => "friend ",
            _ => "",
        };
        let after = if function.form == Form::Override { " override" } else { "" };
        let head = format!("{before}{}{after}", self.signature(function, "", Place::Class));
        match function.body {
            Body::Authored => self.line(format!("{head};")),
            Body::Pure => self.line(format!("{head} = 0;")),
            Body::Attached(owner, field) => {
                self.short(&head, &self.access_to(function, owner, field))
            }
            Body::Inherited => {
                let arguments: Vec<_> = function.arguments.iter().map(|it| &*it.name).collect();
                self.short(
                    &head,
                    &format!("return Base::{}({});", function.name, arguments.join(", ")),
                );
            }
        }
    }

    /// The statement of a getter or a setter that has a field (table 6-2).
    fn access_to(&self, accessor: &Function<'_>, owner: TypeId, field: &Field) -> String {
        let (holding, name) =
            (self.names.holding(owner, field), self.names.variable(owner, &field.named.name));
        let is_setter = accessor.call.role == Role::Setter;
        let scope = match holding {
            _ if !is_setter || name != "value" => String::new(),
            Holding::Static => format!("{}::", self.names.name(owner)),
            _ => "this->".into(),
        };
        let by = accessor.result.unwrap_or_else(|| accessor.arguments[0].passed).by;
        match (is_setter, holding, by) {
            (false, Holding::Failure, _) => format!("return {name}.IsFailed();"),
            (false, Holding::Text, _) => format!("return {name}.text.c_str();"),
            (false, _, By::Pointer) => format!("return &{name};"),
            (false, ..) => format!("return {name};"),
            (true, Holding::Failure, _) => {
                format!("value ? {scope}{name}.Fail() : {scope}{name}.Unfail();")
            }
            (true, Holding::Text, _) => format!("{scope}{name}.text = value;"),
            (true, _, By::Pointer) => format!("{scope}{name} = *value;"),
            (true, ..) => format!("{scope}{name} = value;"),
        }
    }

    /// A function of one statement, on one line if that fits.
    pub fn short(&mut self, head: &str, statement: &str) {
        let line = format!("{head} {{ {statement} }}");
        self.line(if line.len() <= self.body.room() {
            line
        } else {
            format!("{head} {{\n{statement}\n}}")
        });
    }

    /// A function's result, name and parameters. `scope` comes before the name.
    pub fn signature(&mut self, function: &Function<'_>, scope: &str, place: Place) -> String {
        let required = function.arguments.len() - self.names.defaults(function);
        let mut arguments = Vec::new();
        for (index, it) in function.arguments.iter().enumerate() {
            let (ty, name) = (self.passed(it.passed), &it.name);
            let default =
                it.parameter.and_then(|it| it.default.as_ref()).filter(|_| index >= required);
            arguments.push(match (place, default) {
                (Place::Stub, _) => format!("{ty} /*{name}*/"),
                (Place::Class, Some(ParameterDefault::Expression(text))) => {
                    self.ty(it.passed.ty);
                    format!("{ty} {name} = {}", text.trim())
                }
                (Place::Class, Some(ParameterDefault::Value(value))) => {
                    self.ty(it.passed.ty);
                    format!(
                        "{ty} {name} = {}",
                        self.value(it.passed.ty, &self.design.value(it.passed.ty, Some(value)))
                    )
                }
                _ => format!("{ty} {name}"),
            });
        }
        let result = match function.result {
            _ if function.form == Form::Constructor => String::new(),
            // A compiler warns that `const` means nothing on a copy.
            Some(it) => {
                self.passed(Passed { is_const: it.is_const && it.by != By::Value, ..it }) + " "
            }
            None => "void ".into(),
        };
        let constant = if function.is_const { " const" } else { "" };
        format!("{result}{scope}{}({}){constant}", function.name, arguments.join(", "))
    }

    fn passed(&mut self, Passed { ty, by, is_const }: Passed) -> String {
        let mark = match by {
            By::Value => "",
            By::Pointer => "*",
            By::Reference => "&",
        };
        format!("{}{}{mark}", if is_const { "const " } else { "" }, self.mention(ty))
    }
}

/// The attribute of a variable that no generated code uses.
fn unused(level: Visibility) -> &'static str {
    if level == Visibility::Private { "[[maybe_unused]] " } else { "" }
}
