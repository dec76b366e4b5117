//! Structures, classes and exceptions (6.1.6), and interfaces (6.1.7.2).

use wasmp_smdl::TypeId;
use wasmp_smdl::types::{Class, TypeKind, Visibility};
use wasmp_types::Simple;

use super::functions::{Form, Function};
use super::names::Names;
use super::text::quoted;
use super::types::REGISTRY;
use super::unit::{Unit, description};
use crate::source::is_in;

/// The standard's interfaces that the kit implements, or that a model's author is asked to.
const IMPLEMENTED: &str = "IAggregate IComponent IComposite IDynamicInvocation IEntryPointPublisher \
    IEventConsumer IEventProvider IFallibleModel ILinkingComponent IModel IObject IPersist IService";

impl Names<'_> {
    /// Whether a class can derive from one of the standard's interfaces.
    pub fn can_inherit(&self, id: TypeId) -> bool {
        is_in(IMPLEMENTED, &self.design[id].ty.named.name)
    }

    /// Whether a type is or implements one of the standard's interfaces, such as `Smp::IPersist`.
    pub fn promises(&self, id: TypeId, interface: &str) -> bool {
        self.design.all.lineage(id).iter().any(|&it| self.design[it].name == interface)
    }

    /// The attribute `BaseClass`.
    pub fn base_class(&self, id: TypeId) -> Option<&str> {
        match self.design.all.attribute(&self.design[id].ty.named, "BaseClass")?.simple()? {
            Simple::String8(name) if !name.trim().is_empty() => Some(name.trim()),
            _ => None,
        }
    }

    /// The arguments of an exception's protected constructor.
    pub fn exception_arguments(&self, id: TypeId, last: Option<&str>) -> String {
        let named = &self.design[id].ty.named;
        let unsent = format!("nullptr, {}", quoted(&named.name));
        format!("{}, {}, {}", quoted(&named.name), description(named), last.unwrap_or(&unsent))
    }
}

impl Unit<'_> {
    pub fn structure(&mut self, id: TypeId) {
        self.describe(&self.design[id].ty.named);
        self.line(format!("struct {} {{", self.names.name(id)));
        self.access = Some(Visibility::Public);
        self.members(id, &[], Visibility::Public);
        self.body.gap();
        self.line(format!("static void _Register({REGISTRY});\n}};"));
        self.define_registration(id);
    }

    pub fn class(&mut self, id: TypeId, class: &Class) {
        let (design, name) = (self.design, self.names.name(id));
        let is_exception = matches!(design.kind(id), TypeKind::Exception(_));
        let base = match design.base(id) {
            None if is_exception => {
                self.include("wasmp/Exception.h");
                let standard = class.base.as_ref().map(|link| design.target(link));
                let standard = standard
                    .filter(|&it| self.names.is_in_sdk(it) && design[it].name != "Smp::Exception");
                Some(format!(
                    "wasmp::Exception<{}>",
                    standard.map(|it| self.ty(it)).unwrap_or_default()
                ))
            }
            base => base.map(|base| self.ty(base)),
        };
        let functions = self.names.functions(id);
        self.head(id, base.clone());

        let is_default = |it: &Function<'_>| {
            it.form == Form::Constructor && self.names.defaults(it) == it.arguments.len()
        };
        let needs_default = !functions.iter().any(is_default);
        if is_exception {
            let own =
                |last| format!("\n    : {name}({}) {{}}", self.names.exception_arguments(id, last));
            let (unsent, sent) = (own(None), own(Some("sender, std::move(message)")));
            if needs_default {
                self.line(format!("{name}(){unsent}"));
            }
            self.line(format!("{name}(const Smp::IObject* sender, std::string message){sent}"));
        } else {
            if needs_default {
                self.line(format!("{name}() = default;"));
            }
            if self.names.is_given_values(id) {
                self.constructor_of_values(id, base.as_deref());
            }
        }
        self.copying(id, &functions);
        self.line(format!(
            "virtual ~{name}() noexcept = {};",
            if class.is_abstract { "0" } else { "default" }
        ));
        self.body.gap();
        self.line(format!("static void _Register({REGISTRY});"));
        self.members(id, &functions, Visibility::Public);
        if let Some(base) = base.filter(|_| is_exception) {
            self.section(Visibility::Protected);
            self.line(format!("{name}(std::string name, std::string description, const Smp::IObject* sender, std::string message)"));
            self.line(format!("    : {base}(std::move(name), std::move(description), sender, std::move(message)) {{}}"));
        }
        self.members(id, &functions, Visibility::Protected);
        self.members(id, &functions, Visibility::Private);
        self.line("};");
        if class.is_abstract {
            self.body.gap();
            self.line(format!("inline {name}::~{name}() noexcept = default;"));
        }
        self.define_registration(id);
    }

    /// A class is no aggregate, so a default needs this to set its fields.
    fn constructor_of_values(&mut self, id: TypeId, base: Option<&str>) {
        self.include("utility");
        let (mut parameters, mut inherited, mut body) =
            (String::new(), String::new(), String::new());
        for (owner, field) in self.names.layout(id) {
            let (ty, name) =
                (self.design.target(&field.ty), self.names.variable(owner, &field.named.name));
            let pointer = if self.design.kind(ty).is_reference() { "*" } else { "" };
            parameters += &format!(", {}{pointer} {name}", self.mention(ty));
            if owner == id {
                body += &format!("this->{name} = {name};\n");
            } else {
                inherited += &format!(", {name}");
            }
        }
        let base = base
            .map(|base| format!("\n    : {base}(std::in_place{inherited})"))
            .unwrap_or_default();
        self.line(format!(
            "{}(std::in_place_t{parameters}){base} {{\n{body}}}",
            self.names.name(id)
        ));
    }

    /// Where a catalogue has one of the two ways to copy, C++ wants the other declared too.
    fn copying(&mut self, id: TypeId, functions: &[Function<'_>]) {
        let name = self.names.name(id);
        let has = |wanted: &str| {
            functions
                .iter()
                .any(|it| it.name == wanted && it.call.parameters.iter().map(|it| it.2).eq([id]))
        };
        match (has(&name), has("operator=")) {
            (true, false) => self.line(format!("{name}& operator=(const {name}&) = default;")),
            (false, true) => self.line(format!("{name}(const {name}&) = default;")),
            _ => {}
        }
    }

    fn define_registration(&mut self, id: TypeId) {
        let is_class =
            |id| matches!(self.design.kind(id), TypeKind::Class(_) | TypeKind::Exception(_));
        let needs_leave =
            self.names.holds(id, &is_class) && self.names.layout(id).iter().any(|it| it.0 == id);
        self.body.gap();
        if needs_leave {
            self.line("// The standard wants offsets in a class with a virtual destructor, which compilers can give.");
            self.line("#pragma GCC diagnostic push\n#pragma GCC diagnostic ignored \"-Winvalid-offsetof\"");
        }
        self.line(format!("inline void {}::_Register({REGISTRY}) {{", self.names.name(id)));
        self.registration(id);
        if needs_leave {
            self.line("#pragma GCC diagnostic pop");
        }
    }

    pub fn interface(&mut self, id: TypeId) {
        self.head(id, None);
        self.line(format!("virtual ~{}() noexcept = default;", self.names.name(id)));
        let functions = self.names.functions(id);
        for level in [Visibility::Public, Visibility::Protected, Visibility::Private] {
            self.members(id, &functions, level);
        }
        self.line("};");
    }

    /// Opens a class and its public section. Its interfaces follow `base`.
    pub fn head(&mut self, id: TypeId, base: Option<String>) {
        let (design, names) = (self.design, self.names);
        let mut bases: Vec<_> = base.iter().map(|base| format!("public {base}")).collect();
        let mut interfaces = design.interfaces(id);
        let standard = design
            .all
            .lineage(id)
            .into_iter()
            .filter(|&it| design[it].is_standard && names.can_inherit(it));
        for next in standard.rev() {
            if !design
                .base(id)
                .iter()
                .chain(&interfaces)
                .any(|&it| design.all.lineage(it).contains(&next))
            {
                interfaces.push(next);
            }
        }
        bases.extend(interfaces.into_iter().map(|it| format!("public virtual {}", self.ty(it))));
        if let Some(name) = names.base_class(id) {
            let file =
                name.split('<').next().unwrap_or(name).trim_start_matches(':').replace("::", "/");
            self.directives.push(format!("#include \"{}.h\"", file.trim()));
            bases.push(format!("public {name}"));
        }
        self.describe(&design[id].ty.named);
        let colon = if bases.is_empty() { "" } else { " : " };
        self.line(format!("class {}{colon}{} {{", names.name(id), bases.join(", ")));
        self.section(Visibility::Public);
    }
}
