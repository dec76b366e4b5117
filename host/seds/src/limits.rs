//! Bounds on what sheets expand to, far above real use. A later version may raise them.

/// How deeply types, interfaces, includes, design parameters and expressions nest, each.
pub const NESTING: usize = 64;
/// The elements that XInclude copies, in all.
pub(crate) const INCLUDED_ELEMENTS: usize = 2_000_000;
/// How much design parameters add to one attribute or text.
pub(crate) const SUBSTITUTION_BYTES: usize = 4096;
/// The entries, parameters and commands that are inherited, in all.
pub(crate) const INHERITED: usize = 1_000_000;
/// The simple values in one value of a type.
pub const VALUES: usize = 1 << 22;
/// The size of one packet.
pub const PACKET_BYTES: usize = 16 << 20;
/// The width of an integer or a Boolean on the wire.
pub const INTEGER_BITS: usize = 128;
/// The combinations of generic type mappings on one interface.
pub(crate) const ALTERNATES: usize = 10_000;
/// How deeply abstract containers nest in one packet.
pub const CHOICES: usize = 16;
