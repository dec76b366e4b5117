//! Saying why a package stopped.

use wasmtime::component::ResourceTableError;
use wasmtime::{Trap, WasmBacktrace, WasmCoreDump};
use wasmtime_wasi::I32Exit;

use crate::bridge::Misconduct;
use crate::bridge::meter::clip;
use crate::stack::Context;
use crate::wasi::RESOURCES;

/// Continues the sentence "the package …".
pub(crate) fn cause(error: &wasmtime::Error, panic: Option<String>) -> String {
    if let Some(misconduct) = error.downcast_ref::<Misconduct>() {
        return misconduct.to_string();
    }
    if let Some(I32Exit(status)) = error.downcast_ref() {
        return format!("exited with status {status}");
    }
    if let Some(ResourceTableError::Full) = error.downcast_ref() {
        return format!("has its limit of {RESOURCES} streams, files and other resources open");
    }
    match (error.downcast_ref::<Trap>(), panic) {
        (Some(Trap::StackOverflow), _) => "overflowed its stack".into(),
        (_, Some(message)) => format!("panicked: {message}"),
        (Some(Trap::MemoryOutOfBounds), _) => {
            "went outside its memory, or overflowed the stack that it keeps there".into()
        }
        (Some(trap), _) => {
            format!("trapped: {}", trap.to_string().trim_start_matches("wasm trap: "))
        }
        (None, _) => match error.root_cause().to_string() {
            reason if reason.contains("fuel") => {
                "passed the simulator more data at once than its limit of state".into()
            }
            reason => format!("was stopped: {}", clip(&reason)),
        },
    }
}

/// The functions that were under way, without the machinery of a Rust panic.
pub(crate) fn backtrace(error: &wasmtime::Error) -> Vec<String> {
    let frames =
        error.downcast_ref::<WasmBacktrace>().map(WasmBacktrace::frames).unwrap_or_default();
    let name = |frame: &wasmtime::FrameInfo| match frame.func_name() {
        Some(name) => format!("{:#}", rustc_demangle::demangle(clip(name))),
        None => format!("function {}", frame.func_index()),
    };
    let mut names: Vec<_> = frames.iter().map(name).collect();
    let panic = names.iter().rposition(|name| {
        name.starts_with("core::panicking::") || name.starts_with("std::panicking::")
    });
    names.drain(..panic.map_or(0, |last| last + 1));
    names.dedup();
    names
}

/// The u32 that a trapped package left at `address`.
pub(crate) fn read_cursor(
    error: &wasmtime::Error,
    store: &Context<'_>,
    address: u32,
) -> Option<u32> {
    let mut bytes = [0; 4];
    error
        .downcast_ref::<WasmCoreDump>()?
        .memories()
        .first()?
        .read(store, address as usize, &mut bytes)
        .ok()?;
    Some(u32::from_le_bytes(bytes))
}
