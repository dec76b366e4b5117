//! One Rust file under way: its imports, and what is said about each item.

use std::collections::{BTreeMap, BTreeSet};

use wasmp_smdl::types::TypeKind;
use wasmp_smdl::{Named, TypeId};
use wasmp_types::{Primitive, Simple, View};

use super::names::Names;
use crate::Design;
use crate::design::UNIT;
use crate::files::{FOLDER, NOTICE};
use crate::source::Source;

/// How wide rustfmt lets the arguments of an attribute be on one line.
const ATTRIBUTE_WIDTH: usize = 70;

pub struct Module<'a> {
    pub design: &'a Design,
    pub names: &'a Names<'a>,
    /// What comes before the imports.
    pub head: Source,
    pub body: Source,
    /// The namespace that `super` is, in the file of a model.
    parent: Option<&'a [String]>,
    namespace: &'a [String],
    /// The type that each short name stands for here.
    scope: BTreeMap<&'a str, TypeId>,
    /// The standard library's, the SDK's and the crate's, as lists of names by module.
    imports: [BTreeMap<String, BTreeSet<&'a str>>; 3],
    exports: BTreeSet<String>,
    needs_prelude: bool,
}

impl<'a> Module<'a> {
    pub fn authored(names: &'a Names<'a>) -> Self {
        let (head, body, scope, imports, exports) = Default::default();
        let (design, parent, namespace) = (names.design, None, &[][..]);
        Self {
            design,
            names,
            head,
            body,
            parent,
            namespace,
            scope,
            imports,
            exports,
            needs_prelude: false,
        }
    }

    /// A generated file in a namespace, where the types `own` need no import.
    pub fn generated(names: &'a Names<'a>, namespace: &'a [String], own: &[TypeId]) -> Self {
        let mut module = Self { namespace, ..Self::authored(names) };
        for &id in own {
            module.scope.extend([(&*names[id].name, id), (&*names[id].behaviour, id)]);
        }
        module.head.comment("//", NOTICE);
        module.head.gap();
        module
    }

    /// Makes this the file of one model, below that of its namespace.
    pub fn nested(self) -> Self {
        Self { parent: Some(self.namespace), ..self }
    }

    /// Makes a model's file a part of this module.
    pub fn export(&mut self, id: TypeId) {
        let item = &self.names[id];
        self.exports.insert(if super::functions::duties(self.names, id).is_empty() {
            format!("pub use {}::{};", item.file, item.name)
        } else {
            format!("pub use {}::{{{}, {}}};", item.file, item.name, item.behaviour)
        });
    }

    /// Imports the SDK's prelude, for a name of it.
    pub fn prelude<'n>(&mut self, name: &'n str) -> &'n str {
        self.needs_prelude = true;
        name
    }

    /// Imports a name that no generated type can have.
    pub fn import(&mut self, module: &str, name: &'static str) -> &'static str {
        let group = ["std", "wasmp_sdk"].iter().position(|it| module.starts_with(it)).unwrap_or(2);
        self.imports[group].entry(module.into()).or_default().insert(name);
        name
    }

    /// The name of a generated type.
    pub fn path(&mut self, id: TypeId) -> String {
        self.reach(id, &self.names[id].name)
    }

    /// The name of the trait that a type's author implements.
    pub fn behaviour(&mut self, id: TypeId) -> String {
        self.reach(id, &self.names[id].behaviour)
    }

    fn reach(&mut self, id: TypeId, name: &'a str) -> String {
        let module = &self.names[id].module;
        let from = match self.parent {
            Some(parent) if parent == module => "super".into(),
            _ => format!("crate::{FOLDER}::{}", module.join("::")),
        };
        match self.scope.get(name) {
            Some(&known) if known == id => {}
            Some(_) => return format!("{from}::{name}"),
            None => {
                self.scope.insert(name, id);
                self.imports[2].entry(from).or_default().insert(name);
            }
        }
        name.into()
    }

    /// The Rust type for a type of a catalogue.
    pub fn ty(&mut self, id: TypeId) -> String {
        match self.design.kind(id) {
            TypeKind::Interface(_) if self.names.has(id) => format!("dyn {}", self.path(id)),
            _ if self.names.has(id) => self.path(id),
            TypeKind::Interface(_) => self.import("wasmp_sdk", "AnyModel").into(),
            TypeKind::Integer(_) if self.design[id].name.ends_with("EventId") => {
                self.prelude("EventId").into()
            }
            TypeKind::Integer(_) => self.import("wasmp_sdk", "LogKind").into(),
            _ => self.primitive(self.design.all.primitive(id).unwrap_or(Primitive::None)).into(),
        }
    }

    pub fn primitive(&mut self, primitive: Primitive) -> &'static str {
        match primitive {
            Primitive::None => "()",
            Primitive::Char8 => self.import("wasmp_sdk", "Char8"),
            Primitive::Bool => "bool",
            Primitive::Int8 => "i8",
            Primitive::Uint8 => "u8",
            Primitive::Int16 => "i16",
            Primitive::Uint16 => "u16",
            Primitive::Int32 => "i32",
            Primitive::Uint32 => "u32",
            Primitive::Int64 => "i64",
            Primitive::Uint64 => "u64",
            Primitive::Float32 => "f32",
            Primitive::Float64 => "f64",
            Primitive::Duration => self.prelude("Duration"),
            Primitive::DateTime => self.prelude("DateTime"),
            Primitive::String8 => "String",
            Primitive::Bytes => "Vec<u8>",
        }
    }

    /// An element's description as a doc comment, and the attributes that no code shows.
    pub fn describe(&mut self, named: &Named) {
        self.body.comment("///", &markdown(named.description.as_deref().unwrap_or_default()));
        let listed = self.design.attributes(named).filter_map(|(name, value)| {
            let short = name.rsplit("::").next().unwrap_or(name);
            match value {
                _ if name == UNIT || name.ends_with("Attributes::View") => None,
                Simple::Bool(true) => Some(short.into()),
                value => Some(format!("{short} = {value}")),
            }
        });
        let listed: Vec<_> = listed.collect();
        if !listed.is_empty() {
            self.body.comment("//", &format!("Attributes: {}", listed.join(", ")));
        }
    }

    /// The options that give a member its SMP name and its view, if it needs them.
    pub fn options(&self, named: &Named, rust_name: &str) -> Vec<String> {
        let name = (named.name != rust_name).then(|| format!("name = {:?}", named.name));
        let view = Some(self.design.view(named)).filter(|&view| view != View::All);
        let view = view.map(|view| format!("view = {:?}", format!("{view:?}").to_lowercase()));
        name.into_iter().chain(view).collect()
    }

    /// The options that give a type its UUID and its qualified name.
    pub fn identity(&self, id: TypeId) -> Vec<String> {
        let entry = &self.design[id];
        vec![format!("uuid = \"{}\"", entry.ty.uuid), format!("name = {:?}", entry.name)]
    }

    /// An attribute. `#[smp]` is left out if it has no options.
    pub fn attribute(&mut self, name: &str, options: &[String]) {
        match options {
            [] if name == "smp" => {}
            [] => self.body.line(format!("#[{name}]")),
            [only] => self.body.line(format!("#[{name}({only})]")),
            _ => self.body.list(&format!("#[{name}("), options, ")]", ATTRIBUTE_WIDTH),
        }
    }

    pub fn finish(mut self) -> String {
        for (index, group) in self.imports.iter().enumerate() {
            self.head.gap();
            if index == 1 && self.needs_prelude {
                self.head.line("use wasmp_sdk::prelude::*;");
            }
            let (near, far): (Vec<_>, Vec<_>) = group.iter().partition(|(it, _)| *it == "super");
            for (module, names) in near.into_iter().chain(far) {
                let names = Vec::from_iter(names.iter().copied());
                self.head.line(match names[..] {
                    [name] => format!("use {module}::{name};"),
                    _ => format!("use {module}::{{{}}};", names.join(", ")),
                });
            }
        }
        self.head.gap();
        self.exports.iter().for_each(|export| self.head.line(export));
        let parts = [self.head.into_text(), self.body.into_text()];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n")
    }
}

/// A description in which no fence starts a block that rustdoc would run as a test.
pub fn markdown(text: &str) -> String {
    text.replace("```", "`").replace("~~~", "~")
}
