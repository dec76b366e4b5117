//! From a core module to a component.

use wasi_preview1_component_adapter_provider::{
    WASI_SNAPSHOT_PREVIEW1_ADAPTER_NAME, WASI_SNAPSHOT_PREVIEW1_REACTOR_ADAPTER,
};
use wasmp_types::printable;
use wit_component::ComponentEncoder;

use crate::{Error, Result};

/// Wraps a core module, and leaves a component as it is. WASI 0.1 imports become those of 0.2.
pub(crate) fn encode(wasm: Vec<u8>) -> Result<Vec<u8>> {
    if !wasm.starts_with(b"\0asm\x01\0\0\0") {
        return Ok(wasm);
    }
    let encode = || {
        ComponentEncoder::default()
            .validate(true)
            .module(&wasm)?
            .adapter(WASI_SNAPSHOT_PREVIEW1_ADAPTER_NAME, WASI_SNAPSHOT_PREVIEW1_REACTOR_ADAPTER)?
            .encode()
    };
    encode().map_err(|error| {
        let reason = format!("{error:#}");
        Error::Build(format!("the module cannot be made a component: {}", printable(&reason)))
    })
}
