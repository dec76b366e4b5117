//! First assemblies for a catalogue: each model once, inside another wherever a container takes it.

use std::collections::{BTreeMap, HashSet};

use wasmp_smdl::assembly::{Assembly, Contents, Item, Label, ModelInstance, SubModel};
use wasmp_smdl::catalogue::{Component, Container};
use wasmp_smdl::types::TypeKind;
use wasmp_smdl::{Catalogues, Document, Edition, Header, Named, TypeId};
use wasmp_xml::Diagnostic;

use super::Design;

impl Design {
    /// The file name and the XML of an assembly for each model that no other holds.
    pub fn assemblies(&self) -> Result<Vec<(String, String)>, Diagnostic> {
        let all = &self.all;
        let mut waiting: Vec<_> =
            self.implemented.iter().copied().filter(|&id| can_be_made(all, id)).collect();
        // Those that hold others come first, and of them those that nothing else holds.
        let holds =
            |outer, inner| outer != inner && containers(all, outer).any(|it| takes(all, it, inner));
        let models = waiting.clone();
        waiting.sort_by_cached_key(|&id| {
            (!models.iter().any(|&it| holds(id, it)), models.iter().any(|&it| holds(it, id)))
        });

        let (mut placer, mut assemblies) =
            (Placer { all, waiting, names: HashSet::new() }, Vec::new());
        while let Some(model) = placer.place(|_| true) {
            let name = model.label.name.clone();
            let header = Header::default().with_named(Named::new(&name, &name));
            let assembly = Document::Assembly(
                Assembly::default().with_header(header).with_model(model).into(),
            );
            assemblies.push((format!("{name}.smpasb"), assembly.to_xml(Edition::default())?));
        }
        Ok(assemblies)
    }
}

struct Placer<'a> {
    all: &'a Catalogues,
    waiting: Vec<TypeId>,
    /// In lower case, as they name files too.
    names: HashSet<String>,
}

impl Placer<'_> {
    /// An instance of the first waiting model that fits, with its containers filled.
    fn place(&mut self, fits: impl Fn(TypeId) -> bool) -> Option<ModelInstance> {
        let all = self.all;
        let id = self.waiting.remove(self.waiting.iter().position(|&id| fits(id))?);
        // The number also keeps a model called `Logger` apart from the standard's service.
        let mut names = (1..).map(|number| format!("{}{number}", all[id].ty.named.name));
        let name = names.find(|name| self.names.insert(name.to_lowercase()))?;
        let mut children = Vec::new();
        for container in containers(all, id) {
            let fits: &dyn Fn(TypeId) -> bool = &|child| takes(all, container, child);
            let room = usize::try_from(container.upper).unwrap_or(usize::MAX);
            children.extend(std::iter::from_fn(|| self.place(fits)).take(room).map(|model| {
                Item::Model(
                    SubModel::default().with_container(&container.named.name).with_model(model),
                )
            }));
        }
        Some(
            ModelInstance::default()
                .with_label(Label::default().with_name(name))
                .with_implementation(&all[id].name)
                .with_contents(Contents(children)),
        )
    }
}

/// A model's bases, and then itself.
fn ancestry(all: &Catalogues, id: TypeId) -> impl Iterator<Item = &Component> {
    all.lineage(id).into_iter().filter_map(|id| all[id].ty.kind.component())
}

fn containers(all: &Catalogues, id: TypeId) -> impl Iterator<Item = &Container> {
    ancestry(all, id).flat_map(|component| &component.containers)
}

fn takes(all: &Catalogues, container: &Container, child: TypeId) -> bool {
    all.type_of(&container.ty).is_ok_and(|wanted| {
        ["Smp::IComponent", "Smp::IModel"].contains(&&*all[wanted].name)
            || all.lineage(child).contains(&wanted)
    })
}

/// Whether a type is a model with nothing left abstract. A package adds its services by itself.
fn can_be_made(all: &Catalogues, id: TypeId) -> bool {
    let members = ancestry(all, id).flat_map(|Component { features, .. }| {
        let operations = features.operations.iter().map(|it| &it.named);
        operations.chain(features.properties.iter().map(|it| &it.named))
    });
    let latest: BTreeMap<_, _> = members.map(|it| (&it.name, all.flag(it, "Abstract"))).collect();
    matches!(all[id].ty.kind, TypeKind::Model(_))
        && !latest.into_values().any(|is_abstract| is_abstract)
}
