//! Bounds on what a bundle unpacks to.

/// The archive, and all that it expands to, each.
pub const BYTES: u64 = 1 << 30;
/// How many times its own size an archive may expand to.
pub const RATIO: u64 = 200;
/// What any archive may expand to, whatever its ratio.
pub const FREE_BYTES: u64 = 16 << 20;
/// Files and folders, also those folders that have no entry of their own.
pub const ENTRIES: usize = 10_000;
/// The bytes of a path.
pub const PATH_BYTES: usize = 512;
/// The bytes of `SMP.MF`.
pub const MANIFEST_BYTES: u64 = 64 << 10;
/// The bundles of one run.
pub const BUNDLES: usize = 64;
