//! What a built package shows of itself when it is loaded.

mod catalogue;
mod comparison;
mod members;
mod types;

use std::rc::Rc;

use wasmp_kernel::{
    Declared, Factory, Kernel, Member, MemberKind, Package, Policy, TypeDef, TypeKind,
};
use wasmp_smdl::{File, Kind, standard};
use wasmp_types::description::{
    BASE, FOREIGN, INTERFACE, INTERNAL, REQUEST, document, is_reserved,
};
use wasmp_types::{Exception, Simple, Uuid, printable};
use wasmp_xml::{Diagnostics, Position, Source};

use crate::{Design, files};

/// The models and types of a built package, in any language.
pub struct Binary {
    kernel: Kernel,
    name: String,
    /// Its models, and the interfaces and models that it only mentions.
    classes: Vec<Class>,
    /// The types that it has registered.
    types: Vec<Uuid>,
    /// The file name and the XML of each document that it carries.
    documents: Vec<(String, String)>,
}

struct Class {
    factory: Rc<Factory>,
    /// Each member, with the value that a field starts with.
    members: Vec<(Rc<Declared>, Option<Vec<Simple>>)>,
}

impl Class {
    /// What a factory declares, and what an instance adds to that if there can be one.
    fn observe(kernel: &Kernel, factory: Rc<Factory>, number: usize) -> Result<Self, Exception> {
        let members = kernel.factory_members(factory.uuid)?.into_iter().map(|it| (it, None));
        let class = Self { factory, members: members.collect() };
        if class.is(INTERFACE) || class.is(FOREIGN) {
            return Ok(class);
        }
        let name = format!("Instance{number}");
        let instance = kernel.create(class.factory.uuid, &name, "", Member::MODELS)?;
        // A model may refuse to go on with no assembly around it, and still have members.
        kernel.publish_below(instance).ok();
        kernel.check_faults()?;

        let mut members = Vec::new();
        for (member, declared) in kernel.members(instance)? {
            if !matches!(&declared.def.kind, MemberKind::Container(of) if of.interface == Some(INTERNAL))
            {
                let value = declared.has_value().then(|| kernel.read(member.into())).transpose()?;
                members.push((declared, value));
            }
        }
        Ok(Self { members, ..class })
    }

    fn is(&self, mark: Uuid) -> bool {
        self.factory.interfaces.contains(&mark)
    }

    /// Whether the package offers instances of it.
    fn is_offered(&self) -> bool {
        ![INTERFACE, BASE, FOREIGN].into_iter().any(|mark| self.is(mark))
    }
}

impl Binary {
    /// Loads a package into a simulator of its own, and lets one instance of each model publish.
    pub fn observe(package: impl Package + 'static) -> Result<Self, Exception> {
        let kernel = Kernel::default();
        let (name, description) = Default::default();
        let kind = TypeKind::String { length: 0 };
        kernel.add_type(TypeDef { uuid: REQUEST, name, description, kind })?;
        let standard = kernel.types().len();
        kernel.load(package, Policy::default())?;

        let mut classes = Vec::new();
        for (_, factory) in kernel.factories() {
            if !factory.implements(INTERNAL) {
                classes.push(Class::observe(&kernel, factory, classes.len())?);
            }
        }
        let carried = (0..=u16::MAX).map_while(|index| kernel.get_type(document(index)).ok());
        let own = kernel.types().into_iter().skip(standard).map(|ty| ty.def().uuid);
        Ok(Self {
            name: kernel.packages().pop().map(|(_, name)| name).unwrap_or_default(),
            types: own.filter(|&uuid| !is_reserved(uuid)).collect(),
            documents: carried
                .map(|it| (it.def().name.clone(), it.def().description.clone()))
                .collect(),
            classes,
            kernel,
        })
    }

    /// The design that the package was generated from, if it carries one. It may have strayed from it.
    pub fn claim(&self) -> Result<Option<Design>, Diagnostics> {
        if self.documents.is_empty() {
            return Ok(None);
        }
        let folder = tempfile::tempdir().map_err(|error| {
            Position::default().error(format!("cannot make a temporary folder: {error}"))
        })?;
        for (name, xml) in &self.documents {
            self.check_document(name, xml)?;
            files::write(&folder.path().join(name), xml)?;
        }
        Design::read_folder(folder.path(), &[]).map(Some)
    }

    /// A package may be anybody's, so its documents must name no file but each other.
    fn check_document(&self, name: &str, xml: &str) -> Result<(), Diagnostics> {
        let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c));
        if !is_plain || Kind::from_path(name.as_ref()).is_none() {
            let message = format!("`{}` cannot be the name of a document", printable(name));
            return Err(Position::default().error(message).into());
        }
        let file = File::parse(Source::decode(name, xml.into())?)?;
        let is_carried = |linked: &str| self.documents.iter().any(|(name, _)| name == linked);
        let leaves = |linked: &str| {
            !linked.is_empty() && !standard::is_standard(linked) && !is_carried(linked)
        };
        match file.links.iter().find(|link| leaves(link.parts().0)) {
            Some(link) => Err(link.at.error("the package does not carry this document").into()),
            None => Ok(()),
        }
    }

    fn class(&self, uuid: Uuid) -> Option<&Class> {
        self.classes.iter().find(|class| class.factory.uuid == uuid)
    }
}
