//! Value types (5.3.11).
//!
//! A value of any type flattens, depth first, to a fixed number of simple *leaves*. That is the
//! form in which values are linked, stored and passed into a sandbox.

mod compatibility;
mod element;
mod registry;
mod standard;
mod value;

use std::fmt;
use std::rc::Rc;

pub use element::Element;
pub(crate) use registry::Registry;
use serde::{Deserialize, Serialize};
pub use value::Value;

use crate::{FieldSpec, Primitive, Simple, Uuid, View, printable};

/// A type, as it is registered.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TypeDef {
    /// Its identity.
    pub uuid: Uuid,
    /// Its name, which need not be unique.
    pub name: String,
    /// What it stands for.
    pub description: String,
    /// Its definition.
    pub kind: TypeKind,
}

/// The definition of a type. Other types are named by UUID, and must be registered first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[expect(missing_docs, reason = "the fields are the standard's arguments")]
pub enum TypeKind {
    /// One of the predefined primitives.
    Primitive(Primitive),
    /// An integer with a range, both ends included.
    Integer { primitive: Primitive, minimum: Option<i64>, maximum: Option<i64>, unit: String },
    /// A float with a range.
    Float {
        primitive: Primitive,
        minimum: Option<f64>,
        maximum: Option<f64>,
        min_inclusive: bool,
        max_inclusive: bool,
        unit: String,
    },
    /// Named `Int32` values.
    Enumeration(Vec<Literal>),
    /// UTF-8 text of at most `length` bytes.
    String { length: u32 },
    /// A fixed number of items.
    Array { item: Uuid, count: u32 },
    /// Named parts.
    Structure(Vec<Part>),
    /// Named parts, after those of a base class.
    Class { base: Option<Uuid>, parts: Vec<Part> },
}

/// A named value of an enumeration.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Literal {
    /// Unique in its enumeration.
    pub name: String,
    /// What it means.
    pub description: String,
    /// Unique in its enumeration.
    pub value: i32,
}

/// A field of a structure or a class.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part {
    /// Unique in its structure.
    pub name: String,
    /// What it holds.
    pub description: String,
    /// Who is shown it.
    pub view: View,
    /// Its type and attributes.
    pub spec: FieldSpec,
}

/// A registered type.
#[derive(Debug)]
pub struct Type {
    def: TypeDef,
    inside: Inside,
    leaves: u32,
    elements: u32,
    depth: u32,
    /// The packed size, if every pattern of that many bytes is a valid value.
    pub(crate) plain_size: Option<usize>,
    /// Whether some part, at any depth, is left out of breakpoints.
    pub(crate) has_transient_parts: bool,
    /// Whether some part, at any depth, is an output.
    pub(crate) has_output_parts: bool,
}

#[derive(Debug)]
enum Inside {
    Simple(Primitive),
    Items(Rc<Type>, u32),
    Parts(Vec<Placed>),
}

/// A part, with where it starts in its structure.
#[derive(Clone, Debug)]
struct Placed {
    part: Rc<Part>,
    ty: Rc<Type>,
    leaf: u32,
    element: u32,
}

impl Type {
    /// As it was registered.
    pub fn def(&self) -> &TypeDef {
        &self.def
    }

    /// The kind of its values, or `None` for an array, a structure or a class.
    #[inline]
    pub fn primitive(&self) -> Option<Primitive> {
        match self.inside {
            Inside::Simple(primitive) => Some(primitive),
            _ => None,
        }
    }

    /// Whether this is the type of no value.
    pub fn is_void(&self) -> bool {
        self.primitive() == Some(Primitive::None)
    }

    /// An array's item type and length.
    pub fn items(&self) -> Option<(&Rc<Type>, u32)> {
        match &self.inside {
            Inside::Items(item, count) => Some((item, *count)),
            _ => None,
        }
    }

    /// The parts of a structure or a class, inherited ones first.
    pub fn parts(&self) -> impl Iterator<Item = (&Part, &Rc<Type>)> {
        self.placed().iter().map(|placed| (&*placed.part, &placed.ty))
    }

    fn placed(&self) -> &[Placed] {
        match &self.inside {
            Inside::Parts(parts) => parts,
            _ => &[],
        }
    }

    /// An enumeration's literals.
    pub fn literals(&self) -> &[Literal] {
        match &self.def.kind {
            TypeKind::Enumeration(literals) => literals,
            _ => &[],
        }
    }

    /// The unit of an integer or a float. It may be empty.
    pub fn unit(&self) -> &str {
        match &self.def.kind {
            TypeKind::Integer { unit, .. } | TypeKind::Float { unit, .. } => unit,
            _ => "",
        }
    }

    /// How many simple values it flattens to.
    #[doc(hidden)]
    pub fn leaves(&self) -> u32 {
        self.leaves
    }

    /// The simple type of one leaf, and whether breakpoints hold it.
    #[inline]
    pub(crate) fn leaf(&self, mut index: u32) -> (&Type, bool) {
        let (mut ty, mut state) = (self, true);
        loop {
            match &ty.inside {
                Inside::Simple(_) => return (ty, state),
                Inside::Items(item, _) => (ty, index) = (item, index % item.leaves),
                Inside::Parts(parts) => {
                    let placed = &parts[parts.partition_point(|placed| placed.leaf <= index) - 1];
                    (ty, index) = (&placed.ty, index - placed.leaf);
                    state &= placed.part.spec.state;
                }
            }
        }
    }

    /// The kind of each leaf.
    #[doc(hidden)]
    pub fn leaf_kinds(&self) -> impl Iterator<Item = Primitive> {
        (0..self.leaves).filter_map(|index| self.leaf(index).0.primitive())
    }

    /// The leaves of the value in which all is zero, and enumerations are at their first literal.
    #[doc(hidden)]
    pub fn zero(&self) -> Vec<Simple> {
        let zero = |ty: &Type| match ty.literals().first() {
            Some(literal) => Some(Simple::Int32(literal.value)),
            None => ty.primitive().map(Simple::zero),
        };
        (0..self.leaves).filter_map(|index| zero(self.leaf(index).0)).collect()
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        printable(&self.def.name).fmt(f)
    }
}
