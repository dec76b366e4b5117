//! Valid catalogues, and which of their types one package implements.

mod assemblies;
mod calls;
mod documents;
mod facts;
mod names;
mod omissions;
mod values;

use std::ops::Index;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use wasmp_smdl::types::{Field, Type, TypeKind};
use wasmp_smdl::{Catalogues, Document, Entry, File, Kind, Library, MetadataKind, Named};
use wasmp_smdl::{TypeId, Xlink};
use wasmp_types::{Primitive, Simple, View};
use wasmp_xml::{Diagnostic, Diagnostics, Position, Severity};

pub(crate) use calls::{Call, Role};
pub(crate) use facts::Subject;
pub(crate) use values::Datum;

/// The attribute type that gives a field its unit, which SMP gives only to types.
pub(crate) const UNIT: &str = "wasmp::Unit";

/// What one package is to implement: valid catalogues, and a choice of their types.
pub struct Design {
    pub(crate) all: Catalogues,
    /// The package documents, or else the catalogues, that were asked for.
    pub(crate) roots: Vec<Arc<File>>,
    /// The types that the package implements, in the order of their catalogues.
    pub(crate) implemented: Vec<TypeId>,
}

impl Index<TypeId> for Design {
    type Output = Entry;

    fn index(&self, id: TypeId) -> &Entry {
        &self.all[id]
    }
}

impl Design {
    /// Reads catalogues and package documents, and those that they name, which may be in `search`.
    ///
    /// The package documents say what is implemented. With none, it is every type of `files`.
    pub fn read(files: &[PathBuf], search: &[PathBuf]) -> Result<Self, Diagnostics> {
        let (all, given) = load(files, search)?;
        Self::of(all, given)
    }

    /// Reads the documents in a folder. Those that others there depend on are not implemented.
    pub fn read_folder(folder: &Path, search: &[PathBuf]) -> Result<Self, Diagnostics> {
        let mut library = Library::default();
        library.search(folder);
        let files = [library.list(Kind::Package), library.list(Kind::Catalogue)].concat();
        if files.is_empty() {
            let problem = Position::file(folder).error("there is no catalogue in this folder");
            return Err(problem.help("put a .smpcat file there, or name one").into());
        }
        let (all, given) = load(&files, search)?;
        let names = |user: &File, used: &File| {
            let name = used.path().file_name().and_then(|name| name.to_str());
            user.links.iter().any(|link| link.parts().0.rsplit(['/', '\\']).next() == name)
        };
        let is_root = |file: &&Arc<File>| {
            let mut peers = given.iter().filter(|it| it.document.kind() == file.document.kind());
            !peers.any(|other| names(other, file) && !names(file, other))
        };
        let roots: Vec<_> = given.iter().filter(is_root).cloned().collect();
        Self::of(all, if roots.is_empty() { given } else { roots })
    }

    fn of(all: Catalogues, mut roots: Vec<Arc<File>>) -> Result<Self, Diagnostics> {
        if roots.iter().any(|file| file.document.kind() == Kind::Package) {
            roots.retain(|file| file.document.kind() == Kind::Package);
        }
        let is_implemented = |(id, entry): &(TypeId, &Entry)| {
            roots.iter().any(|file| match &file.document {
                Document::Package(package) => {
                    package.implementations.iter().any(|link| all.type_of(link).ok() == Some(*id))
                }
                _ => entry.ty.at.path() == Some(file.path()),
            })
        };
        let implemented = all.types().filter(is_implemented).map(|(id, _)| id).collect();
        if roots.is_empty() {
            return Err(Position::default().error("no catalogue is given").into());
        }
        let design = Self { all, roots, implemented };
        design.check_sizes()?;
        Ok(design)
    }

    /// The design of one catalogue whose links all resolve, and lead to no other file.
    ///
    /// It need not be valid otherwise: a package may well start a field outside its range.
    pub(crate) fn of_file(
        file: Arc<File>,
        is_implemented: impl Fn(&Type) -> bool,
    ) -> Result<Self, Diagnostics> {
        let mut all = Catalogues::default();
        all.add(&mut Library::default(), &file);
        let mut design = Self::of(all, vec![file])?;
        design.implemented.retain(|&id| is_implemented(&design.all[id].ty));
        Ok(design)
    }

    /// The package's name: that of its package document, or else of its first catalogue.
    pub fn name(&self) -> &str {
        &self.roots[0].document.header().named.name
    }

    pub(crate) fn nothing_to_generate(&self) -> Diagnostic {
        let at = &self.roots[0].document.header().at;
        let problem = at.error(format!("`{}` has nothing to generate", self.name()));
        problem.help("it needs a model, a service, an interface or a value type")
    }

    /// The type that a link leads to, which validation has made sure of.
    pub(crate) fn target(&self, link: &Xlink) -> TypeId {
        self.all.type_of(link).expect("the catalogues are valid")
    }

    pub(crate) fn kind(&self, id: TypeId) -> &TypeKind {
        &self[id].ty.kind
    }

    /// The model or class that a type derives from, unless that is the standard's.
    pub(crate) fn base(&self, id: TypeId) -> Option<TypeId> {
        let base = match self.kind(id) {
            TypeKind::Class(class) | TypeKind::Exception(class) => &class.base,
            kind => &kind.component()?.base,
        };
        base.as_ref().map(|link| self.target(link)).filter(|&base| !self[base].is_standard)
    }

    /// A type, then its base, and so on.
    pub(crate) fn ancestry(&self, id: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(id), |&id| self.base(id))
    }

    /// The interfaces that a type itself names, but not the standard's.
    pub(crate) fn interfaces(&self, id: TypeId) -> Vec<TypeId> {
        let mut interfaces = Vec::new();
        for base in self.kind(id).bases().into_iter().map(|link| self.target(link)) {
            if self.is_interface(base) && !interfaces.contains(&base) {
                interfaces.push(base);
            }
        }
        interfaces
    }

    /// Those interfaces, and all that they extend, each after its bases.
    pub(crate) fn all_interfaces(&self, id: TypeId) -> Vec<TypeId> {
        let mut interfaces = Vec::new();
        for base in self.interfaces(id).into_iter().flat_map(|base| self.all.lineage(base)) {
            if self.is_interface(base) && !interfaces.contains(&base) {
                interfaces.push(base);
            }
        }
        interfaces
    }

    fn is_interface(&self, id: TypeId) -> bool {
        matches!(self.kind(id), TypeKind::Interface(_)) && !self[id].is_standard
    }

    /// Whether a type's code is in the package: it is implemented, or the base of one that is.
    pub(crate) fn is_built(&self, id: TypeId) -> bool {
        self.implemented.iter().any(|&own| self.ancestry(own).any(|base| base == id))
    }

    /// Whether a type is a model or a service whose code is in the package.
    pub(crate) fn is_model(&self, id: TypeId) -> bool {
        self.kind(id).component().is_some() && self.is_built(id)
    }

    /// Whether values of a type can be published, and so cross into and out of a package.
    pub(crate) fn is_data(&self, id: TypeId) -> bool {
        match self.kind(id) {
            TypeKind::Primitive(_) => {
                self.all.primitive(id).is_some_and(|it| it != Primitive::None)
            }
            TypeKind::Array(array) => self.is_data(self.target(&array.item)),
            kind => kind.is_value(),
        }
    }

    /// A type's own fields that can be published.
    pub(crate) fn fields(&self, id: TypeId) -> impl Iterator<Item = &Field> {
        self.kind(id).fields().iter().filter(|field| self.is_data(self.target(&field.ty)))
    }

    /// Whether a model's field is published as a failure, which is a Bool that takes no links.
    pub(crate) fn is_failure(&self, field: &Field) -> bool {
        self.all.flag(&field.named, "Failure")
            && self.all.primitive(self.target(&field.ty)) == Some(Primitive::Bool)
            && field.state
            && !(field.input || field.output)
    }

    /// The type of an event's argument.
    pub(crate) fn argument(&self, event: TypeId) -> Option<TypeId> {
        let TypeKind::Event(event) = self.kind(event) else { return None };
        event.argument.as_ref().map(|link| self.target(link)).filter(|&id| self.is_data(id))
    }

    pub(crate) fn view(&self, element: &Named) -> View {
        let number = self.all.attribute(element, "View").and_then(|it| it.simple()?.as_integer());
        number.and_then(|number| View::from_repr(number.try_into().ok()?)).unwrap_or_default()
    }

    /// The attributes of an element that have a simple value, by the qualified name of their type.
    pub(crate) fn attributes<'a>(
        &'a self,
        element: &'a Named,
    ) -> impl Iterator<Item = (&'a str, &'a Simple)> {
        element.metadata.iter().filter_map(|metadata| {
            let MetadataKind::Attribute(attribute) = &metadata.kind else { return None };
            let ty = self.all.type_of(&attribute.ty).ok()?;
            Some((&*self[ty].name, attribute.value.as_ref()?.simple()?))
        })
    }

    /// The unit of a field whose type has none.
    pub(crate) fn unit<'a>(&'a self, field: &'a Field) -> &'a str {
        match self.attributes(&field.named).find(|(name, _)| *name == UNIT) {
            Some((_, Simple::String8(unit))) => unit,
            _ => "",
        }
    }
}

/// Reads and validates documents, and gives those that were named too.
fn load(
    files: &[PathBuf],
    search: &[PathBuf],
) -> Result<(Catalogues, Vec<Arc<File>>), Diagnostics> {
    let (mut library, mut all, mut given) = (Library::default(), Catalogues::default(), Vec::new());
    files.iter().filter_map(|file| file.parent()).for_each(|folder| library.search(folder));
    search.iter().for_each(|folder| library.search(folder));
    for path in files {
        let file = library.open(path)?;
        let kind = file.document.kind();
        if !matches!(kind, Kind::Catalogue | Kind::Package) {
            let message = format!("this is {kind}, and not a catalogue or a package");
            return Err(Position::file(path).error(message).into());
        }
        all.add(&mut library, &file);
        given.push(file);
    }
    validate(&all).map(|()| (all, given))
}

/// The errors in some catalogues. Their warnings are for `wasmp check` to show.
fn validate(all: &Catalogues) -> Result<(), Diagnostics> {
    let (problems, mut errors) = (all.check(), Diagnostics::default());
    let is_error = |problem: &&Diagnostic| problem.severity == Severity::Error;
    problems.iter().filter(is_error).for_each(|error| errors.push(error.clone()));
    errors.sort();
    match (problems.errors(), errors.errors()) {
        (0, _) => Ok(()),
        (_, 0) => Err(problems),
        _ => Err(errors),
    }
}
