//! Typed values, as defaults, field values and arguments hold them (`Types.xsd`).

use wasmp_types::{Primitive, Simple};
use wasmp_xml::Position;

use crate::Templated;
use crate::binding::{Content, Cursor, Out, setters};
use crate::text::{parse_simple, print_simple};

/// A value, perhaps for a field.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Value {
    /// Where it was read.
    pub at: Position,
    /// The name or local path of the field that it is for.
    pub field: Option<String>,
    /// The value itself.
    pub kind: ValueKind,
}

/// The shapes of a value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ValueKind {
    /// One value.
    Simple {
        /// Its type.
        scalar: Scalar,
        /// The value, which for an enumeration is an `Int32`.
        value: Templated<Simple>,
        /// The name of an enumeration's literal.
        literal: Option<String>,
    },
    /// The items of an array.
    Array {
        /// The type of all items, if the value is a simple array.
        scalar: Option<Scalar>,
        /// The index of the first item, if the value is part of a simple array.
        start: Option<u64>,
        /// The items.
        items: Vec<Value>,
    },
    /// The fields of a structure, by name or in order.
    Structure(Vec<Value>),
}

/// The type of a simple value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    /// A primitive type.
    Primitive(Primitive),
    /// Any enumeration.
    Enumeration,
}

impl Scalar {
    fn all() -> impl Iterator<Item = Self> {
        let standard =
            Primitive::all().filter(|kind| !matches!(kind, Primitive::None | Primitive::Bytes));
        standard.map(Self::Primitive).chain([Self::Enumeration])
    }

    /// The name that `Value` or `ArrayValue` follows in an `xsi:type`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Primitive(kind) => kind.type_name(),
            Self::Enumeration => "Enumeration",
        }
    }

    /// The kind of the value that is held.
    pub fn primitive(self) -> Primitive {
        match self {
            Self::Primitive(kind) => kind,
            Self::Enumeration => Primitive::Int32,
        }
    }
}

/// A structure that sets none of its fields.
impl Default for Value {
    fn default() -> Self {
        ValueKind::Structure(Vec::new()).into()
    }
}

impl From<ValueKind> for Value {
    fn from(kind: ValueKind) -> Self {
        Self { at: Position::default(), field: None, kind }
    }
}

impl From<Simple> for Value {
    fn from(value: Simple) -> Self {
        let scalar = Scalar::Primitive(value.kind());
        ValueKind::Simple { scalar, value: Templated::Known(value), literal: None }.into()
    }
}

setters!(Value { field: Option<String> });

impl Value {
    /// The literal of an enumeration that has this name and number.
    pub fn literal(name: impl Into<String>, number: i32) -> Self {
        let (value, literal) = (Templated::Known(number.into()), Some(name.into()));
        ValueKind::Simple { scalar: Scalar::Enumeration, value, literal }.into()
    }

    /// The value, if it is simple and waits for no argument.
    pub fn simple(&self) -> Option<&Simple> {
        match &self.kind {
            ValueKind::Simple { value, .. } => value.known(),
            _ => None,
        }
    }

    /// The `xsi:type` without its prefix, such as `Int32Value`.
    pub fn type_name(&self) -> String {
        match &self.kind {
            ValueKind::Simple { scalar, .. } => format!("{}Value", scalar.name()),
            ValueKind::Array { scalar, .. } => {
                format!("{}ArrayValue", scalar.map_or("", Scalar::name))
            }
            ValueKind::Structure(_) => "StructureValue".into(),
        }
    }

    fn read_simple(cursor: &mut Cursor, scalar: Scalar) -> Option<Self> {
        let field = cursor.optional("Field")?;
        let literal =
            if scalar == Scalar::Enumeration { cursor.optional("Literal")? } else { None };
        let parse = |text: &str| parse_simple(scalar.primitive(), text).map(Templated::Known);
        let value = cursor.required("Value", parse, |text| Some(Templated::Open(text.into())))?;
        Some(Self {
            at: cursor.at().clone(),
            field,
            kind: ValueKind::Simple { scalar, value, literal },
        })
    }

    fn read_items(cursor: &mut Cursor, scalar: Scalar) -> Option<ValueKind> {
        let start = cursor.child("StartIndex")?;
        let items = cursor.children_with(&["ItemValue"], |item| {
            let name = format!("{}Value", scalar.name());
            match &item.element.kind {
                Some(kind) if *kind.local != name => item.unknown_kind([name]),
                _ => Self::read_simple(item, scalar),
            }
        })?;
        Some(ValueKind::Array { scalar: Some(scalar), start, items })
    }

    fn write_parts(&self, out: &mut Out) {
        out.optional("Field", &self.field);
        match &self.kind {
            ValueKind::Simple { value, literal, .. } => {
                match value {
                    Templated::Known(value) => out.attribute("Value", &print_simple(value)),
                    Templated::Open(text) => out.attribute("Value", text),
                }
                out.optional("Literal", literal);
            }
            ValueKind::Array { scalar: Some(_), start, items } => {
                out.child("StartIndex", start);
                items
                    .iter()
                    .for_each(|item| out.child_with("ItemValue", |out| item.write_parts(out)));
            }
            ValueKind::Array { items, .. } => out.child("ItemValue", items),
            ValueKind::Structure(fields) => out.child("FieldValue", fields),
        }
    }
}

impl Content for Value {
    fn read(cursor: &mut Cursor) -> Option<Self> {
        let name = cursor.kind()?;
        let scalar = |suffix| {
            name.strip_suffix(suffix).and_then(|name| Scalar::all().find(|s| s.name() == name))
        };
        let kind = match name {
            "StructureValue" => ValueKind::Structure(cursor.child("FieldValue")?),
            "ArrayValue" => {
                ValueKind::Array { scalar: None, start: None, items: cursor.child("ItemValue")? }
            }
            _ if let Some(scalar) = scalar("Value") => return Self::read_simple(cursor, scalar),
            _ if let Some(scalar) = scalar("ArrayValue") => Self::read_items(cursor, scalar)?,
            _ => {
                let simple = Scalar::all()
                    .flat_map(|s| ["Value", "ArrayValue"].map(|end| format!("{}{end}", s.name())));
                return cursor
                    .unknown_kind(simple.chain(["StructureValue".into(), "ArrayValue".into()]));
            }
        };
        Some(Self { at: cursor.at().clone(), field: cursor.optional("Field")?, kind })
    }

    fn write(&self, out: &mut Out) {
        self.write_parts(out.kind(&format!("Types:{}", self.type_name())));
    }
}
