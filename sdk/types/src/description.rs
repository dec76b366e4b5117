//! How a package tells a tool what a simulator has no need to know.
//!
//! "Describing a package" in `docs/wit.md` defines this. Built packages hold these UUIDs, so they
//! never change.

use crate::{Uuid, uuid};

/// The type that a tool registers before it loads a package, to ask for a description.
pub const REQUEST: Uuid = uuid!("b7a1f0de-5c3e-4d19-8a64-2f9e00000000");

/// Marks an interface. Its members are its operations and properties, inherited ones too.
pub const INTERFACE: Uuid = uuid!("b7a1f0de-5c3e-4d19-8a64-2f9e00000001");

/// Marks a model that is in the package only as the base of others.
pub const BASE: Uuid = uuid!("b7a1f0de-5c3e-4d19-8a64-2f9e00000002");

/// Marks a model of another package, of which only the name is known.
pub const FOREIGN: Uuid = uuid!("b7a1f0de-5c3e-4d19-8a64-2f9e00000003");

/// Marks a model that an SDK has for its own purposes, and a container of such models.
pub const INTERNAL: Uuid = uuid!("b7a1f0de-5c3e-4d19-8a64-2f9e00000004");

/// `Smp::IService`, which the factory of a service always lists.
pub const SERVICE: Uuid = uuid!("d55d57d1-e618-11dc-ab64-bf8df6d7b83a");

/// The type whose name is the file name of a document, and whose description is its XML.
pub const fn document(index: u16) -> Uuid {
    Uuid::from_u128(REQUEST.as_u128() + 0x1_0000 + index as u128)
}

/// Whether a UUID is kept for this convention, with a meaning today or not.
pub const fn is_reserved(uuid: Uuid) -> bool {
    uuid.as_u128() >> 32 == REQUEST.as_u128() >> 32
}
