//! The mapping to Rust, which follows that to C++ (6.1) wherever Rust has the concept.
//!
//! A namespace is a module below `generated`, and a model has a file of its own there. What only a
//! person can write is a trait, which a file below `models` implements.

mod authored;
mod classes;
mod functions;
mod interfaces;
mod literals;
mod models;
mod module;
mod names;
mod rustfmt;
mod sheets;
mod types;

use wasmp_smdl::TypeId;
use wasmp_smdl::types::TypeKind;
use wasmp_xml::Diagnostics;

use crate::files::{FOLDER, NOTICE};
use crate::source::Source;
use crate::{Design, Generated, Origin};
use module::Module;
use names::{Names, Namespace};

pub fn generate(design: &Design) -> Result<Generated, Diagnostics> {
    let names = &Names::new(design);
    if !design.implemented.iter().any(|&id| names.has(id)) {
        return Err(design.nothing_to_generate().into());
    }

    let mut generated = Generated { warnings: design.omissions(), ..Generated::default() };
    namespace(names, &names.root, &mut generated);
    package(names, &mut generated)?;
    authored::files(names, &mut generated);
    rustfmt::format(&mut generated.files);
    Ok(generated)
}

/// The module of a namespace, and all below it.
fn namespace(names: &Names<'_>, this: &Namespace, generated: &mut Generated) {
    let design = names.design;
    let mut module = Module::generated(names, &this.path, &this.types);
    let (models, types): (Vec<TypeId>, _) =
        this.types.iter().partition(|&&id| names.design.is_model(id));

    let mut modules: Vec<_> = this.children.iter().map(|it| (it.name(), "pub ")).collect();
    modules.extend(models.iter().map(|&id| (&*names[id].file, "")));
    if this.path.is_empty() {
        module.head.comment("//!", "What the catalogues define. The behaviour is in `models`.");
        module.head.gap();
        module
            .head
            .line("#![allow(missing_docs, clippy::all, reason = \"the catalogues decide\")]");
        modules.push(("package", ""));
        module.body.line("pub use package::PACKAGE;");
    }
    module.head.comment("//!", &module::markdown(&this.description));
    module.head.gap();
    modules.sort();
    modules.iter().for_each(|(name, access)| module.head.line(format!("{access}mod {name};")));

    for &id in &models {
        module.export(id);
        let mut own = Module::generated(names, &this.path, &[id]).nested();
        own.model(id);
        let path = [&this.path[..], &[names[id].file.clone()]].concat();
        generated.add(Origin::Generated, file(FOLDER, &path), own.finish());
    }
    for id in types {
        module.body.gap();
        match design.kind(id) {
            TypeKind::Interface(_) => module.interface(id),
            TypeKind::Model(_) | TypeKind::Service(_) => module.foreign_model(id),
            _ => module.value_type(id),
        }
    }
    generated.add(Origin::Generated, file(FOLDER, &this.path), module.finish());
    this.children.iter().for_each(|child| namespace(names, child, generated));
}

/// The call of `package!`, and the documents that the package carries.
fn package(names: &Names<'_>, generated: &mut Generated) -> Result<(), Diagnostics> {
    let design = names.design;
    let mut source = Source::default();
    source.comment("//", NOTICE);
    source.gap();
    source.line("wasmp_sdk::package! {");
    let mut items = Vec::new();
    for &id in design.implemented.iter().filter(|&&id| names.has(id)) {
        let path = [&names[id].module[..], &[names[id].name.clone()]].concat().join("::");
        match design.kind(id) {
            TypeKind::Interface(_) => items.push(format!("\n    dyn super::{path}")),
            _ if design.is_data(id) || names.design.is_model(id) && !design.is_abstract(id) => {
                items.push(format!("\n    super::{path}"));
            }
            _ => {}
        }
    }
    source.line(format!("{}:{};\ndocuments:", names::identifier(design.name()), items.join(",")));
    for (name, xml) in design.documents()? {
        source.line(format!("    \"smdl/{name}\","));
        let xml = xml.replacen("?>", &format!("?>\n<!-- {NOTICE} -->"), 1);
        generated.add(Origin::Generated, format!("{FOLDER}/smdl/{name}"), xml);
    }
    source.line("}");
    generated.add(Origin::Generated, format!("{FOLDER}/package.rs"), source.into_text());
    Ok(())
}

/// The file of the module at `path` below the module `root`.
fn file(root: &str, path: &[String]) -> String {
    path.iter().fold(root.to_owned(), |file, name| format!("{file}/{name}")) + ".rs"
}
