//! Handles to the objects of a simulation.
//!
//! They are plain numbers, so that they cross into a sandbox, and the kernel checks each one that
//! it is given. A component's number is never reused.

/// A loaded package.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PackageId(pub(crate) u32);

impl PackageId {
    /// The package of the simulator and its standard services.
    pub const STANDARD: Self = Self(0);
}

/// A model, a service or the simulator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Component(#[doc(hidden)] pub u32);

impl Component {
    /// The root of the tree.
    pub const SIMULATOR: Self = Self(0);

    /// The member that this component published at `index`.
    #[doc(hidden)]
    pub const fn member(self, index: u32) -> Member {
        Member { component: self, index }
    }
}

/// Something that a component has published: a field, an entry point, a container and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Member {
    /// Its owner.
    pub component: Component,
    /// Its place in the order of publication.
    #[doc(hidden)]
    pub index: u32,
}

impl Member {
    /// The simulator's container of services.
    pub const SERVICES: Self = Component::SIMULATOR.member(0);
    /// The simulator's container of models.
    pub const MODELS: Self = Component::SIMULATOR.member(1);
}

/// A field or a failure, or an item or a part of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Field {
    /// The published field.
    pub member: Member,
    /// The place in a depth-first walk of its type. Zero is the whole field.
    #[doc(hidden)]
    pub element: u32,
}

impl From<Member> for Field {
    fn from(member: Member) -> Self {
        Self { member, element: 0 }
    }
}

/// A run of a field's leaves: the simple values that it flattens to, depth first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slice {
    /// The published field.
    pub member: Member,
    /// The first leaf.
    pub first: u32,
    /// The number of leaves.
    pub count: u32,
}

impl Slice {
    /// The leaves, as indices into the whole field.
    pub fn range(self) -> std::ops::Range<usize> {
        self.first as usize..self.first as usize + self.count as usize
    }
}

/// Anything that has a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Object {
    /// A model, a service or the simulator.
    Component(Component),
    /// A member other than a field.
    Member(Member),
    /// A field, or an item or a part of one.
    Field(Field),
}

impl Object {
    /// The component that this is, or belongs to.
    pub fn component(self) -> Component {
        match self {
            Self::Component(component) => component,
            Self::Member(member) | Self::Field(Field { member, .. }) => member.component,
        }
    }
}

impl From<Component> for Object {
    fn from(component: Component) -> Self {
        Self::Component(component)
    }
}

impl From<Member> for Object {
    fn from(member: Member) -> Self {
        Self::Member(member)
    }
}

impl From<Field> for Object {
    fn from(field: Field) -> Self {
        Self::Field(field)
    }
}
