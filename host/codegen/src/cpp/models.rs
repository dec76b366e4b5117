//! The class of a model or a service (6.1.7.3, 6.1.7.4).

use wasmp_smdl::types::{Field, TypeKind, Visibility};
use wasmp_smdl::{Named, TypeId, Xlink};

use super::functions::Form;
use super::names::Names;
use super::text::quoted;
use super::unit::Unit;

/// A function of one of the standard's interfaces, which a model's author defines.
pub struct Hook {
    pub interface: &'static str,
    pub name: &'static str,
    /// The type and the name of each.
    pub parameters: &'static [(&'static str, &'static str)],
}

const HOOKS: [Hook; 6] = [
    Hook {
        interface: "",
        name: "Configure",
        parameters: &[
            ("Smp::Services::ILogger*", "logger"),
            ("Smp::Services::ILinkRegistry*", "linkRegistry"),
        ],
    },
    Hook { interface: "", name: "Connect", parameters: &[("Smp::ISimulator*", "simulator")] },
    Hook { interface: "", name: "Disconnect", parameters: &[] },
    Hook {
        interface: "Smp::IPersist",
        name: "Store",
        parameters: &[("Smp::IStorageWriter*", "writer")],
    },
    Hook {
        interface: "Smp::IPersist",
        name: "Restore",
        parameters: &[("Smp::IStorageReader*", "reader")],
    },
    Hook {
        interface: "Smp::ILinkingComponent",
        name: "RemoveLinks",
        parameters: &[("const Smp::IComponent*", "target")],
    },
];

impl Hook {
    /// Its name and its parameters, whose names are comments unless they are used.
    pub fn signature(&self, is_used: bool) -> String {
        let parameter = |(ty, name): &(_, _)| {
            if is_used { format!("{ty} {name}") } else { format!("{ty} /*{name}*/") }
        };
        format!(
            "{}({})",
            self.name,
            self.parameters.iter().map(parameter).collect::<Vec<_>>().join(", ")
        )
    }
}

/// An entry point, an event sink or source, a container or a reference.
pub struct Port<'a> {
    pub named: &'a Named,
    pub kind: PortKind,
    /// The name of its function, if it is one that runs any.
    pub handler: String,
}

#[derive(Clone, Copy)]
pub enum PortKind {
    EntryPoint,
    /// With the type of the event's argument.
    Sink(Option<TypeId>),
    Source(Option<TypeId>),
    /// The kit's class, the type that it takes, and its bounds.
    Holder(&'static str, TypeId, i64, i64),
}

impl<'a> Names<'a> {
    pub fn hooks(&self, id: TypeId) -> impl Iterator<Item = &'static Hook> {
        HOOKS
            .iter()
            .filter(move |hook| hook.interface.is_empty() || self.promises(id, hook.interface))
    }

    pub fn ports(&self, id: TypeId) -> Vec<Port<'a>> {
        let design = self.design;
        let Some(model) = design.kind(id).component() else { return Vec::new() };
        let argument =
            |event: &Xlink| design.argument(design.target(event)).filter(|&it| self.is_mapped(it));
        let holder =
            |class, ty, lower, upper| PortKind::Holder(class, design.target(ty), lower, upper);
        (model.entry_points.iter().map(|it| (&it.named, PortKind::EntryPoint)))
            .chain(model.event_sinks.iter().map(|it| (&it.named, PortKind::Sink(argument(&it.ty)))))
            .chain(
                model
                    .event_sources
                    .iter()
                    .map(|it| (&it.named, PortKind::Source(argument(&it.ty)))),
            )
            .chain(
                model
                    .containers
                    .iter()
                    .map(|it| (&it.named, holder("Container", &it.ty, it.lower, it.upper))),
            )
            .chain(
                model
                    .references
                    .iter()
                    .map(|it| (&it.named, holder("Reference", &it.ty, it.lower, it.upper))),
            )
            .map(|(named, kind)| Port { named, kind, handler: self.handler(id, &named.name) })
            .collect()
    }

    /// A model's output fields, each with the name of the pointer through which it is pushed.
    pub fn outputs(&self, id: TypeId) -> Vec<(&'a Field, String)> {
        let fields = self
            .design
            .fields(id)
            .filter(|it| it.output && self.has_address(self.design.target(&it.ty)));
        fields.map(|field| (field, self.made_up(&format!("{}Output", field.named.name)))).collect()
    }

    /// Whether each component of this type can be cast to it. One of another package is a proxy,
    /// which has interfaces but is no model's class.
    fn is_castable(&self, id: TypeId) -> bool {
        let design = self.design;
        if design.kind(id).component().is_none() {
            return self.is_mapped(id);
        }
        let mut derived =
            design.all.types().filter(|&(it, _)| design.ancestry(it).any(|base| base == id));
        derived.all(|(it, _)| design.implemented.contains(&it))
    }

    /// Whether the kit's base for services would lack something that this one or its heirs need.
    fn is_fallible(&self, id: TypeId) -> bool {
        let design = self.design;
        design.all.types().filter(|&(it, _)| design.ancestry(it).any(|base| base == id)).any(
            |(it, entry)| {
                self.promises(it, "Smp::IFallibleModel")
                    || entry.ty.kind.fields().iter().any(|field| design.is_failure(field))
            },
        )
    }
}

impl Unit<'_> {
    pub fn model(&mut self, id: TypeId) {
        let (design, names, name) = (self.design, self.names, self.names.name(id));
        if !design.is_model(id) {
            self.describe(&design[id].ty.named);
            return self.line(format!("/// Another package implements it.\nclass {name};"));
        }
        self.include("wasmp/Kit.h");
        self.include("memory");
        let (base, interface) = match (design.base(id), design.kind(id)) {
            (Some(base), _) => (self.ty(base), ""),
            (None, TypeKind::Model(_)) => ("wasmp::Model".into(), ""),
            (None, _) if names.is_fallible(id) && !names.promises(id, "Smp::IService") => {
                ("wasmp::Model".into(), ", public virtual Smp::IService")
            }
            (None, _) if names.is_fallible(id) => ("wasmp::Model".into(), ""),
            (None, _) => ("wasmp::Service".into(), ""),
        };
        self.head(id, Some(format!("{base}{interface}")));

        let functions = names.functions(id);
        // Defaults would make the catalogue's own constructors ambiguous.
        let defaults = match functions.iter().any(|it| it.form == Form::Constructor) {
            true => Default::default(),
            false => [quoted(&name), quoted(""), "nullptr".into()].map(|it| format!(" = {it}")),
        };
        let [first, second, third] = defaults;
        self.line(format!("explicit {name}(Smp::String8 name{first}, Smp::String8 description{second}, Smp::IComposite* parent{third});"));
        self.line(format!("{name}(const {name}&) = delete;\n~{name}() noexcept override;"));
        self.body.gap();
        self.line("void Publish(Smp::IPublication* receiver) override;");
        names
            .hooks(id)
            .for_each(|hook| self.line(format!("void {} override;", hook.signature(true))));

        self.members(id, &functions, Visibility::Public);
        self.body.gap();
        let ports = names.ports(id);
        for port in &ports {
            let class = self.port_class(port.kind);
            self.describe(port.named);
            self.line(format!("{class}* {};", names.variable(id, &port.named.name)));
        }
        self.members(id, &functions, Visibility::Protected);
        self.body.gap();
        for (field, output) in names.outputs(id) {
            self.section(Visibility::Protected);
            self.line(format!("/// Its `Push` sends `{}` along its links.", field.named.name));
            self.line(format!("Smp::IDataflowField* {output} = nullptr;"));
        }

        self.section(Visibility::Private);
        self.line(format!("using Base = {base};"));
        self.body.gap();
        for port in &ports {
            if let Some(handler) = self.handler(port, true) {
                self.line(format!("void {handler};"));
            }
        }
        self.members(id, &functions, Visibility::Private);
        self.body.gap();
        self.body.comment(
            "///",
            &format!("What each instance keeps unpublished. {} defines it.", names.behaviour(id)),
        );
        self.line("struct Private;\nstd::shared_ptr<Private> MakePrivate();\nstd::shared_ptr<Private> self;\n};");
    }

    /// The kit's class for a port.
    pub fn port_class(&mut self, kind: PortKind) -> String {
        match kind {
            PortKind::EntryPoint => "wasmp::EntryPoint".into(),
            PortKind::Sink(argument) => format!("wasmp::EventSink<{}>", self.argument(argument)),
            PortKind::Source(argument) => {
                format!("wasmp::EventSource<{}>", self.argument(argument))
            }
            PortKind::Holder(class, ty, ..) if self.names.is_castable(ty) => {
                format!("wasmp::{class}<{}>", self.mention(ty))
            }
            PortKind::Holder(class, ..) => format!("wasmp::{class}<>"),
        }
    }

    /// The type that an event's argument travels as, or nothing.
    pub fn argument(&mut self, argument: Option<TypeId>) -> String {
        match argument {
            Some(id) if matches!(self.design.kind(id), TypeKind::String(_)) => {
                "Smp::String8".into()
            }
            _ => argument.map(|id| self.ty(id)).unwrap_or_default(),
        }
    }

    /// The name and the parameters of the function behind an entry point or an event sink.
    pub fn handler(&mut self, port: &Port<'_>, is_used: bool) -> Option<String> {
        let name = |name: &str| if is_used { name.into() } else { format!("/*{name}*/") };
        let parameters = match port.kind {
            PortKind::EntryPoint => String::new(),
            PortKind::Sink(None) => format!("Smp::IObject* {}", name("sender")),
            PortKind::Sink(argument) => format!(
                "Smp::IObject* {}, {} {}",
                name("sender"),
                self.argument(argument),
                name("value")
            ),
            _ => return None,
        };
        Some(format!("{}({parameters})", port.handler))
    }
}
