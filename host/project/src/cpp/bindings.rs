//! C bindings for the WIT, with names such as `wit_scheduler_add_event`.
//!
//! A project's copy of the SDK has them, since those of a later wit-bindgen may not fit its bridge.

use std::fmt::Display;

use wasmp_types::printable;
use wit_bindgen_core::wit_parser::{Resolve, SourceMap};

use crate::files::Files;
use crate::{Error, Result};

/// Tells the encoder of components which world a module is of.
pub(super) const OBJECT: &str = "bindings/wit_component_type.o";

/// Adds the files of `bindings` that an SDK lacks, from those of its `wit`.
pub(super) fn add(sdk: &mut Files) -> Result {
    let mut sources = SourceMap::default();
    for (name, text) in sdk.iter().filter(|(name, _)| name.ends_with(".wit")) {
        sources.push_str(name, String::from_utf8_lossy(text));
    }
    let mut resolve = Resolve::default();
    let parsed = sources.parse().map_err(|(_, error)| invalid(error))?;
    let id = resolve.push_group(parsed).map_err(invalid)?;
    let world = resolve.select_world(&[id], Some("fast-package")).map_err(invalid)?;
    let package = &resolve.packages[id];
    let short = |name: &String| {
        (package.name.interface_id(name), format!("wit_{}", name.replace('-', "_")))
    };
    let options = wit_bindgen_c::Opts {
        rename_world: Some("wit".into()),
        rename: package.interfaces.keys().map(short).collect(),
        ..Default::default()
    };
    let mut files = wit_bindgen_core::Files::default();
    options.build().generate(&mut resolve, world, &mut files).map_err(invalid)?;
    for (name, contents) in files.iter() {
        sdk.entry(format!("bindings/{name}")).or_insert_with(|| contents.into());
    }
    Ok(())
}

fn invalid(error: impl Display) -> Error {
    Error::Input(format!("the SDK's `wit` is not valid: {}", printable(&format!("{error:#}"))))
}
