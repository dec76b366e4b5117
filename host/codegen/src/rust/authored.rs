//! The first form of the files that a person then owns, and the list of their modules.

use wasmp_smdl::TypeId;

use super::functions::{Place, duties};
use super::module::Module;
use super::names::{Item, Names, Namespace};
use crate::files::{FOLDER, NOTICE};
use crate::source::Source;
use crate::{Generated, Origin};

pub fn files(names: &Names<'_>, generated: &mut Generated) {
    let mut list = Source::default();
    list.comment("//", NOTICE);
    list.gap();
    list.comment("//!", "The behaviour of each model, in files that are written only once.");
    list.gap();
    modules(names, &names.root, &mut list, generated);
    generated.add(Origin::Generated, "models.rs", list.into_text());

    let mut root = Source::default();
    root.comment("//!", &format!("The package `{}`.", names.design.name()));
    root.gap();
    root.line(format!("mod {FOLDER};\nmod models;"));
    root.gap();
    root.line(format!("pub use {FOLDER}::*;"));
    generated.add(Origin::Authored, "lib.rs", root.into_text());
}

/// Where a type's behaviour is written.
pub fn file(item: &Item) -> String {
    super::file("models", &[&item.module[..], std::slice::from_ref(&item.file)].concat())
}

fn has_file(names: &Names<'_>, id: TypeId) -> bool {
    names.design.is_model(id) || !duties(names, id).is_empty()
}

fn has_files(names: &Names<'_>, namespace: &Namespace) -> bool {
    namespace.types.iter().any(|&id| has_file(names, id))
        || namespace.children.iter().any(|child| has_files(names, child))
}

fn modules(names: &Names<'_>, this: &Namespace, list: &mut Source, generated: &mut Generated) {
    let mut own: Vec<_> = this.types.iter().copied().filter(|&id| has_file(names, id)).collect();
    own.sort_by_key(|&id| &names[id].file);
    for id in own {
        list.line(format!("pub mod {};", names[id].file));
        generated.add(Origin::Authored, file(&names[id]), Module::authored(names).stub(id));
    }
    for child in this.children.iter().filter(|child| has_files(names, child)) {
        list.gap();
        list.line(format!("pub mod {} {{", child.name()));
        modules(names, child, list, generated);
        list.line("}");
    }
}

impl Module<'_> {
    fn stub(mut self, id: TypeId) -> String {
        let (design, name) = (self.design, self.path(id));
        self.head.comment("//!", &format!("The behaviour of [`{name}`]. This file is yours."));
        if self.design.is_model(id) {
            self.body.comment("///", "What each instance keeps in `self.private`, unpublished.");
            self.body.line("#[derive(Default)]\npub struct Private {}");
        }
        let duties = duties(self.names, id);
        if !duties.is_empty() {
            let behaviour = self.behaviour(id);
            self.body.gap();
            self.body.line(format!("impl {behaviour} for {name} {{"));
            for function in &duties {
                self.body.gap();
                self.signature(function, Place::Stub, "", " {");
                self.body.line(match function.result {
                    Some(_) => format!(
                        "Err(ExceptionKind::named(\"NotImplemented\").with({:?}))\n}}",
                        function.named.name
                    ),
                    None => "Ok(())\n}".into(),
                });
            }
            self.body.line("}");
        }
        if !self.design.is_model(id) {
            return self.finish();
        }

        let lifecycle = self.prelude("Lifecycle");
        self.hooks(lifecycle, &name, &["connect(&self)"]);
        let promises =
            |interface: &str| design.all.lineage(id).iter().any(|&it| design[it].name == interface);
        if promises("Smp::IPersist") {
            let hooks =
                ["store(&self, _writer: &mut Writer)", "restore(&self, _reader: &mut Reader<'_>)"];
            self.hooks("Persist", &name, &hooks);
        }
        if promises("Smp::ILinkingComponent") {
            let linking = self.import("wasmp_sdk", "Linking");
            self.hooks(linking, &name, &["remove_links(&self, _target: Component)"]);
        }
        self.finish()
    }

    /// One of the SDK's traits, with functions that do nothing yet.
    fn hooks(&mut self, name: &str, model: &str, signatures: &[&str]) {
        self.body.gap();
        self.body.line(format!("impl {name} for {model} {{"));
        for signature in signatures {
            self.body.gap();
            self.body.line(format!("fn {signature} -> Result {{\nOk(())\n}}"));
        }
        self.body.line("}");
    }
}
