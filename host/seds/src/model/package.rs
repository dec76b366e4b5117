//! Devices, metadata and packages (3.3 to 3.5).

use super::About;
use crate::{ComponentId, InterfaceId, TypeId, Value};

/// The device that a `DataSheet` describes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Device {
    /// Its name and description.
    pub about: About,
    /// Its metadata.
    pub metadata: Vec<Metadata>,
}

/// A constant, or a category of them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Metadata {
    /// Its name and description.
    pub about: About,
    /// The constant, a date being a string. A category's is absent.
    pub value: Value,
    /// What a category holds.
    pub members: Vec<Metadata>,
}

/// A `Package`, which the draft calls a `Namespace`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Package {
    /// Its name, such as `a/b`, and its description.
    pub about: About,
    /// The metadata of its `PackageFile`.
    pub metadata: Vec<Metadata>,
    /// Its named types in order, with those that are private to its components.
    pub types: Vec<TypeId>,
    /// Its interfaces in order, with those that are private to its components.
    pub interfaces: Vec<InterfaceId>,
    /// Its components.
    pub components: Vec<ComponentId>,
}
