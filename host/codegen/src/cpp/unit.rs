//! One C++ file, which finds out what it must include as it is written.

use std::collections::{BTreeMap, BTreeSet};

use wasmp_smdl::types::{TypeKind, Visibility};
use wasmp_smdl::{Named, TypeId};
use wasmp_types::Uuid;

use super::names::Names;
use super::text::{quoted, wrapped};
use crate::Design;
use crate::files::NOTICE;
use crate::source::Source;

const LABELS: [&str; 3] = ["public:", "protected:", "private:"];

pub struct Unit<'a> {
    pub names: &'a Names<'a>,
    pub design: &'a Design,
    pub body: Source,
    /// Directives that follow the includes.
    pub directives: Vec<String>,
    /// The section of the class that is being written.
    pub access: Option<Visibility>,
    namespace: String,
    /// The type whose header this is.
    declares: Option<TypeId>,
    includes: BTreeSet<String>,
    /// Classes that it needs only the names of (6.1.2d).
    mentions: BTreeSet<TypeId>,
}

impl<'a> Unit<'a> {
    /// A file in the global namespace.
    pub fn global(names: &'a Names<'a>) -> Self {
        let (body, directives, access, namespace, declares, includes, mentions) =
            Default::default();
        Self {
            names,
            design: names.design,
            body,
            directives,
            access,
            namespace,
            declares,
            includes,
            mentions,
        }
    }

    /// A file in a type's namespace, which includes that type's header.
    pub fn beside(names: &'a Names<'a>, id: TypeId) -> Self {
        let mut unit = Self { namespace: names.namespace(id), ..Self::global(names) };
        unit.include(&names.header(id));
        unit
    }

    pub fn header(names: &'a Names<'a>, id: TypeId) -> Self {
        Self { namespace: names.namespace(id), declares: Some(id), ..Self::global(names) }
    }

    pub fn within(self, namespace: &str) -> Self {
        Self { namespace: namespace.into(), ..self }
    }

    pub fn include(&mut self, header: &str) {
        self.includes.insert(header.into());
    }

    /// The name of a type that must be complete.
    pub fn ty(&mut self, id: TypeId) -> String {
        if self.declares != Some(id) {
            self.include(&self.names.header(id));
        }
        self.names.beside(id, &self.names.name(id), &self.namespace)
    }

    /// The name of a type for a pointer or a signature. Where headers could form a cycle, it is
    /// only declared.
    pub fn mention(&mut self, id: TypeId) -> String {
        let kind = self.design.kind(id);
        let is_compound = kind.is_value() && !kind.is_simple();
        let could_cycle = self.declares.is_some_and(|own| {
            kind.is_reference() || is_compound && !self.design.kind(own).is_reference()
        });
        if !could_cycle || self.names.is_provided(id) || self.declares == Some(id) {
            return self.ty(id);
        }
        self.mentions.insert(id);
        self.names.beside(id, &self.names.name(id), &self.namespace)
    }

    /// The constant that holds a type's UUID.
    pub fn uuid(&mut self, id: TypeId) -> String {
        let name = format!("Uuid_{}", self.names.name(id));
        if self.names.is_provided(id) {
            self.include("Smp/PrimitiveTypes.h");
            return format!("Smp::Uuids::{name}");
        }
        self.ty(id);
        self.names.beside(id, &name, &self.namespace)
    }

    /// Defines that constant.
    pub fn identity(&mut self, id: TypeId) {
        self.include("Smp/PrimitiveTypes.h");
        let (name, uuid) = (self.names.name(id), self.design[id].ty.uuid);
        self.line(format!("inline constexpr Smp::Uuid Uuid_{name}{};", uuid_value(uuid)));
        self.body.gap();
    }

    /// Adds lines of code, and breaks those that are too long.
    pub fn line(&mut self, lines: impl AsRef<str>) {
        for line in lines.as_ref().lines() {
            self.body.line(wrapped(line, self.body.room()));
        }
    }

    /// Starts a definition, after an empty line.
    pub fn open(&mut self, head: impl AsRef<str>) {
        self.body.gap();
        self.line(format!("{} {{", head.as_ref()));
    }

    /// An element's description, and those of its attributes that C++ has no word for.
    pub fn describe(&mut self, named: &Named) {
        self.body.comment("///", named.description.as_deref().unwrap_or_default());
        for (name, value) in
            self.design.attributes(named).filter(|(name, _)| !name.starts_with("Smp::"))
        {
            self.body.comment("///", &format!("{name}: {value}"));
        }
    }

    /// The text of a generated header, with a guard that is made of `name` and a UUID (6.1.2c).
    pub fn finish_header(self, name: String) -> String {
        let uuid = self.declares.map(|id| self.design[id].ty.uuid.simple().to_string());
        let scope = self.namespace.replace("::", "_");
        let guard = match uuid {
            Some(uuid) => format!("{name}_{uuid}_H").to_uppercase(),
            None => format!("{scope}_{name}_H"),
        };
        let head = format!("// {NOTICE}\n#ifndef {guard}\n#define {guard}\n");
        self.finish(&head) + "\n#endif\n"
    }

    pub fn finish_source(self) -> String {
        self.finish(&format!("// {NOTICE}\n"))
    }

    pub fn finish(self, head: &str) -> String {
        let mut groups = [const { String::new() }; 3];
        for header in &self.includes {
            match header.split_once('/') {
                Some(("Smp" | "wasmp", _)) => groups[1] += &format!("#include <{header}>\n"),
                Some(_) => groups[0] += &format!("#include \"{header}\"\n"),
                None => groups[2] += &format!("#include <{header}>\n"),
            }
        }
        let mut declared = BTreeMap::<_, String>::new();
        for &id in
            self.mentions.iter().filter(|&&id| !self.includes.contains(&self.names.header(id)))
        {
            let is_struct =
                matches!(self.design.kind(id), TypeKind::Structure(_) | TypeKind::Array(_));
            *declared.entry(self.names.namespace(id)).or_default() += &format!(
                "{} {};\n",
                if is_struct { "struct" } else { "class" },
                self.names.name(id)
            );
        }
        let own = declared.remove(&self.namespace).map(|it| it + "\n").unwrap_or_default();
        let mut body = own + &self.body.into_text().lines().map(finished).collect::<String>();
        for label in LABELS {
            body = body.replace(&format!("\n{label}\n\n"), &format!("\n{label}\n"));
        }

        let mut parts = vec![head.to_owned()];
        parts.extend(groups);
        parts.push(self.directives.iter().map(|line| format!("{line}\n")).collect());
        parts.extend(declared.iter().map(|(namespace, classes)| within(namespace, classes, "")));
        parts.push(within(&self.namespace, &body, "\n"));
        parts.retain(|part| !part.is_empty());
        parts.join("\n")
    }
}

fn within(namespace: &str, text: &str, gap: &str) -> String {
    match namespace {
        "" => text.into(),
        _ => format!("namespace {namespace} {{\n{gap}{text}{gap}}} // namespace {namespace}\n"),
    }
}

fn finished(line: &str) -> String {
    match line.trim_start() {
        label if LABELS.contains(&label) => format!("{label}\n"),
        // Either of these at its end would make the next line part of a comment.
        it if it.starts_with("//") && (it.ends_with('\\') || it.ends_with("??/")) => {
            format!("{line} //\n")
        }
        _ => format!("{line}\n"),
    }
}

/// What initialises an `Smp::Uuid`.
pub fn uuid_value(uuid: Uuid) -> String {
    format!("{{0x{}}}", uuid.to_string().replace('-', ", 0x"))
}

/// The name and the description of an element, as two arguments.
pub fn labels(named: &Named) -> String {
    format!("{}, {}", quoted(&named.name), description(named))
}

pub fn description(named: &Named) -> String {
    quoted(named.description.as_deref().unwrap_or_default())
}
