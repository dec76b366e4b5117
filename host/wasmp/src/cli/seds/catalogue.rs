//! `wasmp seds catalogue`.

use wasmp_codegen::Binary;
use wasmp_devices::Description;
use wasmp_seds::{Diagnostics, Position, Sheets, TypeId};

/// The XML of a catalogue called `name`. It comes from observing the devices, as an exported one
/// comes from a package, so the two cannot disagree.
pub(super) fn xml(name: &str, sheets: Sheets, only: Option<TypeId>) -> Result<String, Diagnostics> {
    let description = match only {
        Some(ty) => Description::of_type(name, &sheets, ty),
        None => Description::of_all(name, sheets),
    };
    let nowhere = Position::default();
    if description.is_empty() {
        return Err(nowhere.error("there is nothing to put in a catalogue").into());
    }
    let binary = Binary::observe(description).map_err(|it| nowhere.error(it.message()))?;
    Ok(binary.design()?.copies()?.pop().map(|(_, xml)| xml).unwrap_or_default())
}
