//! The standard's mapping to C++ (6.1 and 6.2), on the model kit of the C++ SDK.
//!
//! Each type has a header below `generated`, and a model has a source file beside it. The functions
//! that only a person can write are declared there too, and defined in a file below `models`.

mod authored;
mod classes;
mod functions;
mod members;
mod models;
mod names;
mod omissions;
mod package;
mod proxies;
mod publication;
mod signatures;
mod text;
mod types;
mod unit;
mod values;

use wasmp_smdl::TypeId;
use wasmp_smdl::types::TypeKind;
use wasmp_xml::Diagnostics;

use crate::{Design, Generated, Origin};
use names::Names;
use unit::Unit;

pub fn generate(design: &Design) -> Result<Generated, Diagnostics> {
    let names = &Names::new(design);
    names.check_code()?;
    if !design.implemented.iter().any(|&id| names.is_mapped(id) || names.is_provided(id)) {
        return Err(design.nothing_to_generate().into());
    }

    let mut generated = Generated { warnings: names.omissions(), ..Generated::default() };
    for id in names.generated() {
        generated.add(Origin::Generated, names.header(id), header(names, id));
        if design.is_model(id) {
            generated.add(Origin::Generated, names.source(id), publication::source(names, id));
        } else if let TypeKind::Interface(_) = design.kind(id) {
            generated.add(Origin::Generated, names.proxy_header(id), proxies::header(names, id));
        }
        if names.has_behaviour(id) {
            generated.add(Origin::Authored, names.behaviour(id), authored::source(names, id));
        }
    }
    package::files(names, &mut generated)?;
    Ok(generated)
}

fn header(names: &Names<'_>, id: TypeId) -> String {
    let mut unit = Unit::header(names, id);
    unit.identity(id);
    match names.design.kind(id) {
        TypeKind::Structure(_) => unit.structure(id),
        TypeKind::Class(class) | TypeKind::Exception(class) => unit.class(id, class),
        TypeKind::Interface(_) => unit.interface(id),
        TypeKind::Model(_) | TypeKind::Service(_) => unit.model(id),
        _ => unit.basic_type(id),
    }
    unit.finish_header(names.name(id))
}
