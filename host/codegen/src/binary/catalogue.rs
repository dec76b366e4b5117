//! A catalogue made from nothing but what a package publishes.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use wasmp_smdl::catalogue::{Catalogue, Namespace};
use wasmp_smdl::types::{Type, TypeKind, Visibility};
use wasmp_smdl::{Document, Edition, File, Header, Named, Xlink, standard};
use wasmp_types::Uuid;
use wasmp_xml::{Diagnostics, Source};

use super::Binary;
use crate::Design;

pub struct Builder<'a> {
    pub binary: &'a Binary,
    namespaces: Vec<Namespace>,
    /// The link to each type that has a place, which may be in the standard catalogue.
    links: HashMap<Uuid, Xlink>,
    ids: HashSet<String>,
}

impl Binary {
    /// The design that the package shows. An `Id` is a qualified name with dots.
    pub fn design(&self) -> Result<Design, Diagnostics> {
        let link = |ty: Type| (ty.uuid, standard_link(&ty.named.id));
        let links =
            standard::types().into_iter().filter(|ty| !ty.uuid.is_nil()).map(link).collect();
        let ids = self.namespace_ids();
        let mut builder = Builder { binary: self, namespaces: Vec::new(), links, ids };
        // These choose their names first, so that a made-up one gives way.
        for class in &self.classes {
            builder.place(class.factory.uuid, &class.factory.name);
        }
        self.types.iter().for_each(|&uuid| _ = builder.value_type(uuid));
        self.classes.iter().for_each(|class| builder.class(class));

        let name = self.name.split("::").map(smp_name).collect::<Vec<_>>().join("_");
        let header = Header::default().with_named(Named::new(format!("_{name}"), &name));
        let catalogue =
            Catalogue::default().with_header(header).with_namespaces(builder.namespaces);
        let xml = Document::Catalogue(catalogue.into()).to_xml(Edition::default())?;
        let file = File::parse(Source::decode(format!("{name}.smpcat"), xml.into())?)?;
        let is_offered = |ty: &Type| match self.class(ty.uuid) {
            Some(class) => class.is_offered(),
            None => ty.kind.is_value() && !matches!(ty.kind, TypeKind::Primitive(_)),
        };
        Design::of_file(Arc::new(file.without_errors()?), is_offered)
    }

    /// The Id that a type would like. One with no namespace goes in the package's.
    fn id(&self, name: &str) -> String {
        let name = name.trim_start_matches("::");
        let qualified =
            if name.contains("::") { name.into() } else { format!("{}::{name}", self.name) };
        qualified.split("::").map(smp_name).collect::<Vec<_>>().join(".")
    }

    /// No type can have one of these Ids.
    fn namespace_ids(&self) -> HashSet<String> {
        let types = self.types.iter().filter_map(|&uuid| self.kernel.get_type(uuid).ok());
        let classes = self.classes.iter().map(|class| self.id(&class.factory.name));
        let outer =
            |id: String| Vec::from_iter(id.match_indices('.').map(|(dot, _)| id[..dot].into()));
        types.map(|ty| self.id(&ty.def().name)).chain(classes).flat_map(outer).collect()
    }
}

impl Builder<'_> {
    pub fn link(&self, uuid: Uuid) -> Option<Xlink> {
        self.links.get(&uuid).cloned()
    }

    /// Gives a type a name that no other has.
    pub fn place(&mut self, uuid: Uuid, name: &str) -> Xlink {
        let wanted = self.binary.id(name);
        let mut ids = std::iter::once(wanted.clone()).chain((2..).map(|n| format!("{wanted}_{n}")));
        let id = ids.find(|id| self.ids.insert(id.clone())).unwrap_or_default();
        let link = Xlink::new(format!("#{id}")).with_title(last_name(&id));
        self.links.insert(uuid, link.clone());
        link
    }

    /// Defines the type that `link` leads to.
    pub fn define(&mut self, link: &Xlink, uuid: Uuid, description: &str, kind: TypeKind) {
        let id = &link.href[1..];
        let (outer, name) = id.rsplit_once('.').unwrap_or_default();
        let named = member(outer, name, description);
        let ty = Type::default()
            .with_named(named)
            .with_visibility(Visibility::Public)
            .with_uuid(uuid)
            .with_kind(kind);
        namespace(&mut self.namespaces, outer, 0).types.push(ty);
    }

    /// A type that the package has no name or UUID for, which is defined when it is first needed.
    pub fn made_up(&mut self, uuid: Uuid, name: &str, description: &str, kind: TypeKind) -> Xlink {
        self.link(uuid).unwrap_or_else(|| {
            let link = self.place(uuid, name);
            self.define(&link, uuid, description, kind);
            link
        })
    }
}

/// The namespace with the Id `id`, of which `namespaces` are below the first `start` bytes.
fn namespace<'a>(namespaces: &'a mut Vec<Namespace>, id: &str, start: usize) -> &'a mut Namespace {
    let end = id[start..].find('.').map_or(id.len(), |dot| start + dot);
    let index = namespaces.iter().position(|it| it.named.id == id[..end]).unwrap_or_else(|| {
        let named = Named::new(&id[..end], &id[start..end]);
        namespaces.push(Namespace::default().with_named(named));
        namespaces.len() - 1
    });
    let found = &mut namespaces[index];
    if end == id.len() { found } else { namespace(&mut found.namespaces, id, end + 1) }
}

/// An element inside the one whose Id is `owner`.
pub fn member(owner: &str, name: &str, description: &str) -> Named {
    // XML cannot hold most control characters, even as references.
    let is_banned = |c: char| c < ' ' && !"\n\t".contains(c) || "\u{fffe}\u{ffff}".contains(c);
    let description = Some(description.replace(is_banned, " ")).filter(|text| !text.is_empty());
    let name = smp_name(name);
    Named::new(format!("{owner}.{name}"), name).with_description(description)
}

pub fn standard_link(id: &str) -> Xlink {
    let href = format!("{}#{id}", standard::ADDRESS);
    Xlink::new(href).with_title(last_name(id))
}

fn last_name(id: &str) -> String {
    id.rsplit('.').next().unwrap_or(id).into()
}

/// The nearest name that a catalogue allows: `Float64[3]` becomes `Float64_3`.
fn smp_name(name: &str) -> String {
    let name = name.replace(']', "").replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    if wasmp_smdl::is_name(&name) { name } else { format!("Unnamed{name}") }
}
