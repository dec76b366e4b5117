//! How a package tells a tool what a simulator has no need to know.
//!
//! The tool registers a type with the UUID [`REQUEST`], and then loads the package. A package that
//! finds that type also registers a factory for each interface and model that it only mentions,
//! with [`INTERFACE`], [`BASE`] or [`FOREIGN`] among its interfaces. And it registers a type for each
//! [`document`] that it was generated from.

use crate::{Uuid, uuid};

/// The type by which a tool asks.
pub const REQUEST: Uuid = uuid!("b7a1f0de-5c3e-4d19-8a64-2f9e00000000");

/// Marks an interface. Its members are its operations and properties, inherited ones too.
pub const INTERFACE: Uuid = uuid!("b7a1f0de-5c3e-4d19-8a64-2f9e00000001");

/// Marks a model that is in the package only as the base of others.
pub const BASE: Uuid = uuid!("b7a1f0de-5c3e-4d19-8a64-2f9e00000002");

/// Marks a model of another package, of which only the name is known.
pub const FOREIGN: Uuid = uuid!("b7a1f0de-5c3e-4d19-8a64-2f9e00000003");

/// `Smp::IService`, which the factory of a service always lists.
pub const SERVICE: Uuid = uuid!("d55d57d1-e618-11dc-ab64-bf8df6d7b83a");

/// The type whose name is the file name of a document, and whose description is its XML.
pub const fn document(index: u16) -> Uuid {
    Uuid::from_u128(REQUEST.as_u128() + 0x1_0000 + index as u128)
}
