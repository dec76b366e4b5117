//! The interfaces of data sheets, as one module that any package can take in.

use wasmp_smdl::types::TypeKind;

use super::module::Module;
use super::names::{Names, Namespace};
use super::rustfmt;
use crate::files::{FOLDER, NOTICE};
use crate::source::Source;
use crate::{Design, Generated, Origin};

/// The module's name, at the top of its crate.
const MODULE: &str = "sheets";

impl Design {
    /// The Rust module `sheets`, which has only the interfaces and the value types. It makes no
    /// package, so it suits a crate of models that are written by hand or generated alike.
    pub fn generate_sheets(&self) -> Generated {
        let (names, mut source) = (&Names::new(self), Source::default());
        source.comment("//", NOTICE);
        source.gap();
        source.comment("//!", "The interfaces of data sheets, and their types.");
        source.gap();
        source.line(
            "#![allow(missing_docs, dead_code, clippy::all, reason = \"the sheets decide\")]",
        );
        names.root.children.iter().for_each(|child| namespace(names, child, &mut source));

        let text = source
            .into_text()
            .replace(&format!("crate::{FOLDER}::"), &format!("crate::{MODULE}::"));
        let mut generated = Generated::default();
        generated.add(Origin::Generated, format!("{MODULE}.rs"), text);
        rustfmt::format(&mut generated.files);
        generated
    }
}

fn namespace(names: &Names<'_>, this: &Namespace, source: &mut Source) {
    if this.types.is_empty() && this.children.is_empty() {
        return;
    }
    let mut module = Module::generated(names, &this.path, &this.types);
    module.head = Source::default();
    for &id in &this.types {
        module.body.gap();
        match names.design.kind(id) {
            TypeKind::Interface(_) => module.interface(id),
            _ => module.value_type(id),
        }
    }
    this.children.iter().for_each(|child| namespace(names, child, &mut module.body));
    source.gap();
    source.line(format!("pub mod {} {{\n{}}}", this.name(), module.finish()));
}
