//! `wasmp generate`, for the interfaces of data sheets.

use std::path::{Path, PathBuf};

use wasmp::{Error, Scenario};
use wasmp_codegen::Binary;
use wasmp_devices::Description;

use super::{refused, shown};
use crate::cli::inputs::SheetOptions;
use crate::cli::terminal;

pub fn run(inputs: &[PathBuf], options: &SheetOptions, folder: &Path) -> anyhow::Result<()> {
    let mut scenario = Scenario::of(inputs)?;
    if !scenario.documents.is_empty() || !scenario.packages.is_empty() {
        return Err(Error::Input(
            "generate from data sheets and from catalogues separately".into(),
        )
        .into());
    }
    options.apply(&mut scenario.sheets);
    let sheets = scenario.sheets.load().map_err(refused)?;
    if sheets.interfaces().len() == 0 {
        return Err(
            Error::in_file(&inputs[0], "the sheets declare no interface to generate").into()
        );
    }
    let binary =
        Binary::observe(Description::of_interfaces("Sheets", &sheets)).map_err(|exception| {
            Error::in_file(&inputs[0], wasmp_kernel::printable(exception.message()))
        })?;
    let generated = binary.design().map_err(refused)?.generate_sheets();
    terminal::say(match generated.write(folder).map_err(refused)?.changed.first() {
        Some(file) => format!("Generated {}. Use it with `mod sheets;` in lib.rs.", shown(file)),
        None => format!("The generated code in {} is up to date.", shown(folder)),
    });
    Ok(())
}
