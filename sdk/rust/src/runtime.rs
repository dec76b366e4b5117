//! The bridge between models and the WIT.

pub(crate) mod batch;
pub(crate) mod class;
mod convert;
pub(crate) mod exports;
pub(crate) mod instances;
#[cfg(not(target_family = "wasm"))]
#[allow(missing_docs, reason = "the WIT documents the imports")]
pub mod native;

pub(crate) use batch::host;
pub(crate) use bindings::exports::wasmp::smp::routing::Route;
#[cfg(target_family = "wasm")]
pub(crate) use bindings::wasmp::smp;
#[cfg(not(target_family = "wasm"))]
pub(crate) use native::smp;

#[allow(
    missing_docs,
    unsafe_code,
    clippy::all,
    clippy::undocumented_unsafe_blocks,
    reason = "generated"
)]
pub mod bindings {
    wit_bindgen::generate!({
        world: "fast-package",
        pub_export_macro: true,
        additional_derives: [PartialEq],
        with: {
            "wasmp:smp/types@1.0.0/simple": wasmp_types::Simple,
            "wasmp:smp/types@1.0.0/view": wasmp_types::View,
            "wasmp:smp/publication@1.0.0/access": wasmp_types::Access,
            "wasmp:smp/publication@1.0.0/direction": wasmp_types::Direction,
            "wasmp:smp/objects@1.0.0/component-state": wasmp_types::ComponentState,
            "wasmp:smp/simulator@1.0.0/simulator-state": wasmp_types::SimulatorState,
        },
    });
}
