//! A set of catalogues and packages, with the links between them resolved.

use std::collections::{HashMap, HashSet};
use std::ops::Index;
use std::path::PathBuf;
use std::sync::Arc;

use percent_encoding::percent_decode_str;
use wasmp_types::{Primitive, Uuid};
use wasmp_xml::{Diagnostic, Diagnostics};

use crate::catalogue::Namespace;
use crate::types::{Type, TypeKind};
use crate::value::Value;
use crate::{Document, File, Kind, Library, MetadataKind, Named, Xlink, standard};

/// A type in a set of catalogues.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeId(usize);

/// A type, with where it belongs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// Its qualified name, such as `demo::orbit::PowerRouter`.
    pub name: String,
    /// Its definition.
    pub ty: Type,
    /// Whether it is one of the built-in standard types.
    pub is_standard: bool,
}

/// What a link leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Linked {
    /// A whole document.
    Document(Kind),
    /// A type.
    Type(TypeId),
    /// The field of a type that has this index.
    Field(TypeId, usize),
    /// Any other named element.
    Other,
}

/// The standard types, and the catalogues and packages that were added or that those link to.
#[derive(Clone, Debug)]
pub struct Catalogues {
    files: Vec<Arc<File>>,
    paths: HashMap<PathBuf, usize>,
    /// For each file, the name and meaning of each `Id`.
    ids: Vec<HashMap<String, (String, Linked)>>,
    /// For each file, the files that its links name, or why one could not be read.
    uses: Vec<HashMap<String, Result<usize, Diagnostics>>>,
    types: Vec<Entry>,
    /// The standard types by their last names, which differ, and which older tools link to.
    standard: HashMap<String, TypeId>,
    components: HashMap<String, TypeId>,
}

impl Default for Catalogues {
    fn default() -> Self {
        let entry =
            |ty: Type| Entry { name: ty.named.id.replace('.', "::"), ty, is_standard: true };
        let types: Vec<_> = standard::types().into_iter().map(entry).collect();
        let standard = types
            .iter()
            .enumerate()
            .map(|(index, entry)| (entry.ty.named.name.clone(), TypeId(index)))
            .collect();
        let (files, paths, ids, uses, components) = Default::default();
        Self { files, paths, ids, uses, types, standard, components }
    }
}

impl Index<TypeId> for Catalogues {
    type Output = Entry;

    fn index(&self, id: TypeId) -> &Entry {
        &self.types[id.0]
    }
}

impl Catalogues {
    /// Adds a catalogue or a package, and every file that it leads to.
    pub fn add(&mut self, library: &mut Library, file: &Arc<File>) {
        let mut next = self.files.len();
        self.register(file);
        while let Some(file) = self.files.get(next).cloned() {
            for link in &file.links {
                let (name, _) = link.parts();
                if !name.is_empty()
                    && !standard::is_standard(name)
                    && !self.uses[next].contains_key(name)
                {
                    let used = library
                        .follow(&link.at.part("href"), name)
                        .map(|file| self.register(&file));
                    self.uses[next].insert(name.into(), used);
                }
            }
            next += 1;
        }
    }

    fn register(&mut self, file: &Arc<File>) -> usize {
        if let Some(&known) = self.paths.get(file.path()) {
            return known;
        }
        let others =
            file.identities.iter().map(|it| (it.id.clone(), (it.name.clone(), Linked::Other)));
        let mut ids: HashMap<_, _> = others.collect();
        if let Document::Catalogue(catalogue) = &file.document {
            self.register_types(&catalogue.namespaces, "", &mut ids);
        }
        let Named { id, name, .. } = &file.document.header().named;
        let root = ids.entry(id.clone()).or_insert((name.clone(), Linked::Other));
        if root.1 == Linked::Other {
            *root = (name.clone(), Linked::Document(file.document.kind()));
        }
        self.paths.insert(file.path().into(), self.files.len());
        self.files.push(file.clone());
        self.ids.push(ids);
        self.uses.push(HashMap::new());
        self.files.len() - 1
    }

    fn register_types(
        &mut self,
        namespaces: &[Namespace],
        outer: &str,
        ids: &mut HashMap<String, (String, Linked)>,
    ) {
        for namespace in namespaces {
            let prefix = format!("{outer}{}::", namespace.named.name);
            self.register_types(&namespace.namespaces, &prefix, ids);
            for ty in &namespace.types {
                let (id, name) = (TypeId(self.types.len()), format!("{prefix}{}", ty.named.name));
                let fields = ty
                    .kind
                    .fields()
                    .iter()
                    .enumerate()
                    .map(|(index, field)| (&field.named, Linked::Field(id, index)));
                let all = fields.chain([(&ty.named, Linked::Type(id))]);
                ids.extend(
                    all.map(|(named, linked)| (named.id.clone(), (named.name.clone(), linked))),
                );
                if ty.kind.component().is_some() {
                    self.components.entry(name.clone()).or_insert(id);
                    self.components.entry(ty.uuid.to_string()).or_insert(id);
                }
                self.types.push(Entry { name, ty: ty.clone(), is_standard: false });
            }
        }
    }

    /// The files, in the order in which they were found.
    pub fn files(&self) -> &[Arc<File>] {
        &self.files
    }

    /// All types, the standard ones first.
    pub fn types(&self) -> impl Iterator<Item = (TypeId, &Entry)> {
        self.types.iter().enumerate().map(|(index, entry)| (TypeId(index), entry))
    }

    /// The model or service with this qualified name or UUID.
    pub fn component(&self, implementation: &str) -> Option<TypeId> {
        let uuid = Uuid::try_parse(implementation).map(|uuid| uuid.to_string());
        self.components
            .get(uuid.as_deref().unwrap_or(implementation.trim_start_matches("::")))
            .copied()
    }

    /// The files that the file with this index links to, by index, or why they could not be read.
    pub(crate) fn uses(&self, file: usize) -> &HashMap<String, Result<usize, Diagnostics>> {
        &self.uses[file]
    }

    /// The name of what a link leads to, and what that is.
    pub fn resolve(&self, link: &Xlink) -> Result<(&str, Linked), Diagnostic> {
        let broken = |message: String| {
            link.at.part("href").error(message).rule("ECSS-E-ST-40-07 5.4.1.2.1e")
        };
        let (document, id) = link.parts();
        if standard::is_standard(document) {
            let Some(id) = id.filter(|_| !document.ends_with(".smppkg")) else {
                let kind = Kind::from_path(document.as_ref()).unwrap_or(Kind::Catalogue);
                return Ok(("ecss_smp_smp", Linked::Document(kind)));
            };
            let name = id.rsplit('.').next().unwrap_or(id);
            let found =
                self.standard.get_key_value(name).map(|(name, &ty)| (&**name, Linked::Type(ty)));
            return found.ok_or_else(|| {
                let ids = self
                    .types
                    .iter()
                    .filter(|entry| entry.is_standard)
                    .map(|entry| &entry.ty.named.id);
                broken(format!("the standard catalogue has no type `{id}`")).suggest(id, ids)
            });
        }
        let from = link.at.path().and_then(|path| self.paths.get(path));
        let from =
            *from.ok_or_else(|| broken("this link is in no catalogue that was added".into()))?;
        let file = match self.uses[from].get(document) {
            None if link.href.is_empty() => return Err(broken("the link is empty".into())),
            None => from,
            Some(Ok(file)) => *file,
            Some(Err(problems)) => return Err(problems[0].clone()),
        };
        let (ids, whole) = (&self.ids[file], &self.files[file].document);
        let Some(id) = id else {
            return Ok((&whole.header().named.name, Linked::Document(whole.kind())));
        };
        let found = ids.get(id).or_else(|| ids.get(&*percent_decode_str(id).decode_utf8_lossy()));
        found.map(|(name, linked)| (&**name, *linked)).ok_or_else(|| {
            let place =
                if document.is_empty() { "this file".into() } else { format!("`{document}`") };
            let ids = self.files[file].identities.iter().map(|identity| &identity.id);
            broken(format!("{place} has no element with the Id `{id}`")).suggest(id, ids)
        })
    }

    /// The type that a link leads to.
    pub fn type_of(&self, link: &Xlink) -> Result<TypeId, Diagnostic> {
        match self.resolve(link)? {
            (_, Linked::Type(id)) => Ok(id),
            (name, _) => Err(link.at.part("href").error(format!("`{name}` is not a type"))),
        }
    }

    /// A type and all that it derives from or implements, each once, bases before what derives from
    /// them.
    pub fn lineage(&self, id: TypeId) -> Vec<TypeId> {
        let (mut lineage, mut seen, mut stack) = (Vec::new(), HashSet::new(), vec![(id, false)]);
        while let Some((id, bases_done)) = stack.pop() {
            if bases_done {
                lineage.push(id);
            } else if seen.insert(id) {
                stack.push((id, true));
                let bases = self[id].ty.kind.bases().into_iter().rev();
                stack.extend(bases.filter_map(|base| Some((self.type_of(base).ok()?, false))));
            }
        }
        lineage
    }

    /// How a simple type is stored.
    pub fn primitive(&self, id: TypeId) -> Option<Primitive> {
        let of = |id: TypeId| {
            let Type { kind, uuid, named, .. } = &self[id].ty;
            let kind = matches!(kind, TypeKind::Primitive(_)).then(|| Primitive::from_uuid(*uuid));
            kind?.or_else(|| named.name.parse().ok())
        };
        let stored = |link: &Option<Xlink>, default| {
            link.as_ref().map_or(Some(default), |link| of(self.type_of(link).ok()?))
        };
        match &self[id].ty.kind {
            TypeKind::Integer(integer) => stored(&integer.primitive, Primitive::Int32),
            TypeKind::Float(float) => stored(&float.primitive, Primitive::Float64),
            TypeKind::String(_) => Some(Primitive::String8),
            TypeKind::Enumeration(_) => Some(Primitive::Int32),
            _ => of(id),
        }
    }

    /// The value of the standard attribute called `name`, such as `View`, on an element.
    pub fn attribute<'a>(&self, element: &'a Named, name: &str) -> Option<&'a Value> {
        element.metadata.iter().find_map(|metadata| match &metadata.kind {
            MetadataKind::Attribute(attribute) => {
                let qualified = &self[self.type_of(&attribute.ty).ok()?].name;
                let standard = qualified.trim_start_matches("Smp::").strip_prefix("Attributes::");
                attribute.value.as_ref().filter(|_| standard == Some(name))
            }
            _ => None,
        })
    }

    /// Whether an element has the standard Boolean attribute called `name`, set to true.
    pub fn flag(&self, element: &Named, name: &str) -> bool {
        self.attribute(element, name).and_then(Value::simple) == Some(&true.into())
    }
}
