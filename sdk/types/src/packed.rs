//! The packed form of simple values, in which state moves in bulk and lies in a breakpoint.
//!
//! Numbers are little-endian at their natural size, with no padding. A `Bool` is one byte. Strings
//! and byte buffers are a 32-bit length, then the bytes.

use crate::{Primitive, Simple};

/// Appends `value` to `out`.
#[inline(always)]
pub fn write(value: &Simple, out: &mut Vec<u8>) {
    match value {
        Simple::None => {}
        Simple::Char8(n) | Simple::Uint8(n) => out.push(*n),
        Simple::Bool(b) => out.push(u8::from(*b)),
        Simple::Int8(n) => out.extend_from_slice(&n.to_le_bytes()),
        Simple::Int16(n) => out.extend_from_slice(&n.to_le_bytes()),
        Simple::Uint16(n) => out.extend_from_slice(&n.to_le_bytes()),
        Simple::Int32(n) => out.extend_from_slice(&n.to_le_bytes()),
        Simple::Uint32(n) => out.extend_from_slice(&n.to_le_bytes()),
        Simple::Int64(n) | Simple::Duration(n) | Simple::DateTime(n) => {
            out.extend_from_slice(&n.to_le_bytes());
        }
        Simple::Uint64(n) => out.extend_from_slice(&n.to_le_bytes()),
        Simple::Float32(x) => out.extend_from_slice(&x.to_le_bytes()),
        Simple::Float64(x) => out.extend_from_slice(&x.to_le_bytes()),
        Simple::String8(text) => write_block(text.as_bytes(), out),
        Simple::Bytes(bytes) => write_block(bytes, out),
    }
}

/// Appends the length of `bytes`, then the bytes.
pub fn write_block(bytes: &[u8], out: &mut Vec<u8>) {
    let length = u32::try_from(bytes.len()).expect("a value fits in a 32-bit guest");
    out.extend_from_slice(&length.to_le_bytes());
    out.extend_from_slice(bytes);
}

/// Takes a value of `kind` from the front of `input`, or gives `None` if there is no valid one.
#[inline(always)]
pub fn read(kind: Primitive, input: &mut &[u8]) -> Option<Simple> {
    Some(match kind {
        Primitive::None => Simple::None,
        Primitive::Char8 => Simple::Char8(u8::from_le_bytes(take(input)?)),
        Primitive::Bool => Simple::Bool(take(input)? != [0]),
        Primitive::Int8 => Simple::Int8(i8::from_le_bytes(take(input)?)),
        Primitive::Uint8 => Simple::Uint8(u8::from_le_bytes(take(input)?)),
        Primitive::Int16 => Simple::Int16(i16::from_le_bytes(take(input)?)),
        Primitive::Uint16 => Simple::Uint16(u16::from_le_bytes(take(input)?)),
        Primitive::Int32 => Simple::Int32(i32::from_le_bytes(take(input)?)),
        Primitive::Uint32 => Simple::Uint32(u32::from_le_bytes(take(input)?)),
        Primitive::Int64 => Simple::Int64(i64::from_le_bytes(take(input)?)),
        Primitive::Uint64 => Simple::Uint64(u64::from_le_bytes(take(input)?)),
        Primitive::Float32 => Simple::Float32(f32::from_le_bytes(take(input)?)),
        Primitive::Float64 => Simple::Float64(f64::from_le_bytes(take(input)?)),
        Primitive::Duration => Simple::Duration(i64::from_le_bytes(take(input)?)),
        Primitive::DateTime => Simple::DateTime(i64::from_le_bytes(take(input)?)),
        Primitive::String8 => Simple::String8(str::from_utf8(read_block(input)?).ok()?.into()),
        Primitive::Bytes => Simple::Bytes(read_block(input)?.into()),
    })
}

/// Takes what [`write_block`] wrote from the front of `input`.
pub fn read_block<'a>(input: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = u32::from_le_bytes(take(input)?);
    input.split_off(..length as usize)
}

#[inline(always)]
fn take<const N: usize>(input: &mut &[u8]) -> Option<[u8; N]> {
    let (bytes, rest) = input.split_first_chunk()?;
    *input = rest;
    Some(*bytes)
}
