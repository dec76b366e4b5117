//! The types that a catalogue defines, and the members of structures and classes (`Types.xsd`).

use wasmp_types::{Access, Direction, Uuid};

use crate::binding::{Content, Cursor, Out, elements, kinds};
use crate::catalogue::{Component, EventType, Interface};
use crate::value::Value;
use crate::{Named, Xlink};

/// Who may use a type or a member. The schema's default is private.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    /// Everybody.
    Public,
    /// Its own and nested namespaces, or derived types.
    Protected,
    /// Its own namespace or type.
    Private,
}

kinds! {
    /// What a type is.
    TypeKind {
        /// A primitive type.
        Primitive(PrimitiveType) = "Types:PrimitiveType",
        /// An integer with a range.
        Integer(Integer) = "Types:Integer",
        /// A float with a range.
        Float(Float) = "Types:Float",
        /// Text of a bounded length.
        String(StringType) = "Types:String",
        /// An enumeration.
        Enumeration(Enumeration) = "Types:Enumeration",
        /// An array.
        Array(Array) = "Types:Array",
        /// A structure.
        Structure(Structure) = "Types:Structure",
        /// A class.
        Class(Class) = "Types:Class",
        /// An exception.
        Exception(Class) = "Types:Exception",
        /// A pointer to a value.
        ValueReference(ValueReference) = "Types:ValueReference",
        /// A type of the platform.
        Native(NativeType) = "Types:NativeType",
        /// The type of an annotation.
        Attribute(AttributeType) = "Types:AttributeType",
        /// The type of an event.
        Event(EventType) = "Catalogue:EventType",
        /// An interface.
        Interface(Interface) = "Catalogue:Interface",
        /// A model.
        Model(Component) = "Catalogue:Model",
        /// A service.
        Service(Component) = "Catalogue:Service",
    }
}

impl TypeKind {
    /// Whether one simple value holds it.
    pub fn is_simple(&self) -> bool {
        matches!(
            self,
            Self::Primitive(_)
                | Self::Integer(_)
                | Self::Float(_)
                | Self::String(_)
                | Self::Enumeration(_)
        )
    }

    /// Whether it is a value type, which a field can have.
    pub fn is_value(&self) -> bool {
        self.is_simple()
            || matches!(
                self,
                Self::Array(_) | Self::Structure(_) | Self::Class(_) | Self::Exception(_)
            )
    }

    /// Whether it is an interface, a model or a service.
    pub fn is_reference(&self) -> bool {
        matches!(self, Self::Interface(_) | Self::Model(_) | Self::Service(_))
    }

    /// The model or service, if it is one.
    pub fn component(&self) -> Option<&Component> {
        match self {
            Self::Model(component) | Self::Service(component) => Some(component),
            _ => None,
        }
    }

    /// The types that it derives from or implements.
    pub fn bases(&self) -> Vec<&Xlink> {
        match self {
            Self::Class(class) | Self::Exception(class) => class.base.iter().collect(),
            Self::Interface(interface) => interface.bases.iter().collect(),
            Self::Model(component) | Self::Service(component) => {
                let realized =
                    component.realizations.iter().map(|realization| &realization.interface);
                component.base.iter().chain(&component.interfaces).chain(realized).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Its own fields.
    pub fn fields(&self) -> &[Field] {
        match self {
            Self::Structure(structure) => &structure.fields,
            Self::Class(class) | Self::Exception(class) => &class.structure.fields,
            Self::Model(component) | Self::Service(component) => &component.fields,
            _ => &[],
        }
    }

    /// Its own constants, properties and operations.
    pub fn features(&self) -> (&[Constant], &[Property], &[Operation]) {
        match self {
            Self::Structure(structure) => (&structure.constants, &[], &[]),
            Self::Class(class) | Self::Exception(class) => {
                (&class.structure.constants, &class.properties, &class.operations)
            }
            Self::Interface(Interface { features, .. })
            | Self::Model(Component { features, .. })
            | Self::Service(Component { features, .. }) => {
                (&features.constants, &features.properties, &features.operations)
            }
            _ => (&[], &[], &[]),
        }
    }
}

elements! {
    /// A type.
    Type {
        /// Its name.
        named: Named = flat(),
        /// Who may use it.
        visibility: Option<Visibility> = optional("Visibility"),
        /// What identifies it on every platform.
        uuid: Uuid = attribute("Uuid"),
        /// What it is.
        kind: TypeKind = flat(),
    }

    /// A primitive type, which its name and UUID identify.
    PrimitiveType {}

    /// An integer with a range.
    Integer {
        /// How it is stored, which by default is `Int32`.
        primitive: Option<Xlink> = child("PrimitiveType"),
        /// The least value.
        minimum: Option<i128> = optional("Minimum"),
        /// The greatest value.
        maximum: Option<i128> = optional("Maximum"),
        /// Its physical unit.
        unit: Option<String> = remark("Unit"),
    }

    /// A float with a range.
    Float {
        /// How it is stored, which by default is `Float64`.
        primitive: Option<Xlink> = child("PrimitiveType"),
        /// The lower bound.
        minimum: Option<f64> = optional("Minimum"),
        /// The upper bound.
        maximum: Option<f64> = optional("Maximum"),
        /// Whether the lower bound is a valid value.
        min_inclusive: bool = defaulted("MinInclusive", true),
        /// Whether the upper bound is a valid value.
        max_inclusive: bool = defaulted("MaxInclusive", true),
        /// Its physical unit.
        unit: Option<String> = remark("Unit"),
    }

    /// Text of a bounded length.
    StringType {
        /// The most bytes that it holds.
        length: i64 = attribute("Length"),
    }

    /// An enumeration.
    Enumeration {
        /// Its values.
        literals: Vec<Literal> = child("Literal"),
    }

    /// One value of an enumeration.
    Literal {
        /// Its name.
        named: Named = flat(),
        /// Its number.
        value: i32 = attribute("Value"),
    }

    /// An array.
    Array {
        /// The type of its items.
        item: Xlink = child("ItemType"),
        /// The number of items.
        size: i64 = attribute("Size"),
    }

    /// A structure.
    Structure {
        /// Its constants.
        constants: Vec<Constant> = child("Constant"),
        /// Its fields.
        fields: Vec<Field> = child("Field"),
    }

    /// A class or an exception.
    Class {
        /// Its constants and fields.
        structure: Structure = flat(),
        /// The class that it derives from.
        base: Option<Xlink> = child("Base"),
        /// Its properties.
        properties: Vec<Property> = child("Property"),
        /// Its operations.
        operations: Vec<Operation> = child("Operation"),
        /// Its associations.
        associations: Vec<Association> = child("Association"),
        /// Whether it cannot be instantiated.
        is_abstract: bool = defaulted("Abstract", false),
    }

    /// A pointer to a value.
    ValueReference {
        /// The type of the value.
        ty: Xlink = child("Type"),
    }

    /// A type that each platform defines.
    NativeType {
        /// Its form on each platform.
        platforms: Vec<Platform> = child("Platform"),
    }

    /// A native type's form on one platform.
    Platform {
        /// The platform, such as `cpp`.
        name: String = attribute("Name"),
        /// The type's name there.
        ty: String = attribute("Type"),
        /// Its namespace there.
        namespace: Option<String> = optional("Namespace"),
        /// The file that defines it.
        location: Option<String> = optional("Location"),
    }

    /// The type of an annotation.
    AttributeType {
        /// The type of its value.
        ty: Xlink = child("Type"),
        /// Its default, which a valid document gives.
        default: Option<Value> = child("Default"),
        /// The kinds of element that may have it.
        usage: Vec<String> = child("Usage"),
        /// Whether one element may have it several times.
        allow_multiple: bool = defaulted("AllowMultiple", false),
    }

    /// A constant.
    Constant {
        /// Its name.
        named: Named = flat(),
        /// Who may use it.
        visibility: Option<Visibility> = optional("Visibility"),
        /// Its type.
        ty: Xlink = child("Type"),
        /// Its value.
        value: Value = child("Value"),
    }

    /// A field.
    Field {
        /// Its name.
        named: Named = flat(),
        /// Who may use it.
        visibility: Option<Visibility> = optional("Visibility"),
        /// Its type.
        ty: Xlink = child("Type"),
        /// Its first value.
        default: Option<Value> = child("Default"),
        /// Whether a breakpoint holds it.
        state: bool = defaulted("State", true),
        /// Whether a link can end at it.
        input: bool = defaulted("Input", false),
        /// Whether a link can start at it.
        output: bool = defaulted("Output", false),
    }

    /// A property.
    Property {
        /// Its name.
        named: Named = flat(),
        /// Who may use it.
        visibility: Option<Visibility> = optional("Visibility"),
        /// Its type.
        ty: Xlink = child("Type"),
        /// The field that holds its value.
        attached_field: Option<Xlink> = child("AttachedField"),
        /// What the getter throws.
        get_raises: Vec<Xlink> = child("GetRaises"),
        /// What the setter throws.
        set_raises: Vec<Xlink> = child("SetRaises"),
        /// Whether it has a getter, a setter or both.
        access: Access = defaulted("Access", Access::ReadWrite),
        /// The group that tools show it in, in the 2020 edition.
        category: Option<String> = remark("Category"),
    }

    /// An operation.
    Operation {
        /// Its name.
        named: Named = flat(),
        /// Who may use it.
        visibility: Option<Visibility> = optional("Visibility"),
        /// Its parameters and its result.
        parameters: Vec<Parameter> = child("Parameter"),
        /// What it throws.
        raises: Vec<Xlink> = child("RaisedException"),
    }

    /// A parameter or the result of an operation.
    Parameter {
        /// Its name.
        named: Named = flat(),
        /// Its type.
        ty: Xlink = child("Type"),
        /// What a caller may leave out.
        default: Option<ParameterDefault> = child("Default"),
        /// Which way it travels.
        direction: Direction = defaulted("Direction", Direction::In),
    }

    /// A plain pointer to another object.
    Association {
        /// Its name.
        named: Named = flat(),
        /// Who may use it.
        visibility: Option<Visibility> = optional("Visibility"),
        /// The type of the object.
        ty: Xlink = child("Type"),
    }
}

/// The default of a parameter.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ParameterDefault {
    /// A typed value, as in the 2020 edition.
    Value(Value),
    /// A C++ expression, as in the 2025 edition.
    Expression(String),
}

impl Content for ParameterDefault {
    fn read(cursor: &mut Cursor) -> Option<Self> {
        match cursor.element.kind.as_ref().filter(|kind| &*kind.local != "string") {
            Some(_) => cursor.flat().map(Self::Value),
            None => cursor.text().map(Self::Expression),
        }
    }

    fn write(&self, out: &mut Out) {
        match self {
            Self::Value(value) => out.flat(value),
            Self::Expression(text) => out.text(text),
        }
    }
}
