//! Assemblies: a tree of model instances, with their links and values (`Assembly.xsd`).

use crate::binding::{Content, Cursor, Out, elements, kinds};
use crate::link_base::Link;
use crate::value::Value;
use crate::{Header, Metadata, Templated};

elements! {
    /// An assembly.
    Assembly {
        /// Its name and origin.
        header: Header = flat(),
        /// What overrides the instances' own values.
        configurations: Vec<ComponentConfiguration> = child("ComponentConfiguration"),
        /// Its template parameters, with their defaults.
        parameters: Vec<Argument> = child("Parameter"),
        /// The root of the tree.
        model: ModelInstance = child("Model"),
    }

    /// The name and description of an element that has no `Id`.
    Label {
        /// Its name.
        name: String = attribute("Name"),
        /// Free text.
        description: Option<String> = prose("Description"),
        /// Attributes, comments and documentation.
        metadata: Vec<Metadata> = child("Metadata"),
    }

    /// An instance of a model.
    ModelInstance {
        /// Its name.
        label: Label = flat(),
        /// The model's qualified name or UUID.
        implementation: String = attribute("Implementation"),
        /// What it holds.
        contents: Contents = flat(),
    }

    /// A model instance below another.
    SubModel {
        /// The parent's container.
        container: String = attribute("Container"),
        /// The instance.
        model: ModelInstance = flat(),
    }

    /// An instance of another assembly.
    AssemblyInstance {
        /// The name that its root gets.
        label: Label = flat(),
        /// The parent's container.
        container: String = attribute("Container"),
        /// The assembly's file.
        assembly: String = child("Assembly"),
        /// Values for the assembly's parameters.
        arguments: Vec<Argument> = child("Argument"),
        /// What overrides the assembly and the configuration file.
        configurations: Vec<ComponentConfiguration> = child("ModelConfiguration"),
        /// A configuration file that overrides the assembly.
        configuration: Option<String> = child("Configuration"),
        /// A link base file that adds to the assembly.
        link_base: Option<String> = child("LinkBase"),
    }

    /// Values, calls and subscriptions for one component.
    ComponentConfiguration {
        /// The component, relative to the assembly's root.
        path: String = attribute("InstancePath"),
        /// Its field values.
        values: Vec<Value> = child("FieldValue"),
        /// Its property values and operation calls.
        invocations: Vec<Invocation> = child("Invocation"),
        /// Its subscriptions.
        handlers: Vec<GlobalEventHandler> = child("GlobalEventHandler"),
    }

    /// A call of a property's setter.
    PropertyValue {
        /// The property.
        property: String = attribute("Property"),
        /// The new value.
        value: Value = child("Value"),
    }

    /// A call of an operation.
    OperationCall {
        /// The operation.
        operation: String = attribute("Operation"),
        /// The arguments, and the expected result.
        parameters: Vec<ParameterValue> = child("Parameter"),
    }

    /// An argument of a call, or its expected result.
    ParameterValue {
        /// The parameter's name.
        parameter: String = attribute("Parameter"),
        /// The value.
        value: Value = child("Value"),
    }

    /// The subscription of an entry point to a global event.
    GlobalEventHandler {
        /// The entry point.
        entry_point: String = attribute("EntryPointName"),
        /// The event.
        event: String = attribute("GlobalEventName"),
    }

    /// A template parameter with its default, or an argument for one.
    Argument {
        /// Its name.
        label: Label = flat(),
        /// Its type and value.
        kind: ArgumentKind = flat(),
    }

    /// The value of an integer argument.
    Int32Argument {
        /// The value, which a parameter may lack.
        value: Option<Templated<i32>> = optional("Value"),
    }

    /// The value of a string argument.
    StringArgument {
        /// The value, which a parameter may lack.
        value: Option<String> = optional("Value"),
    }
}

kinds! {
    /// A call that configures a component.
    Invocation {
        /// Sets a property.
        Property(PropertyValue) = "Assembly:PropertyValue",
        /// Calls an operation.
        Operation(OperationCall) = "Assembly:OperationCall",
    }

    /// The types of template argument.
    ArgumentKind {
        /// An integer.
        Int32(Int32Argument) = "Assembly:Int32Argument",
        /// A string.
        String(StringArgument) = "Assembly:StringArgument",
    }
}

/// What a model instance holds, in the file's order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Contents(pub Vec<Item>);

macro_rules! items {
    ($($(#[$doc:meta])* $name:ident($type:ty),)*) => {
        /// One thing in a model instance. Each variant has its element's name.
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum Item {
            $($(#[$doc])* $name($type),)*
        }

        impl Content for Item {
            fn read(cursor: &mut Cursor) -> Option<Self> {
                match &*cursor.element.name.local {
                    $(stringify!($name) => cursor.flat().map(Self::$name),)*
                    _ => None,
                }
            }

            fn write(&self, out: &mut Out) {
                match self {
                    $(Self::$name(item) => out.child(stringify!($name), item),)*
                }
            }
        }

        impl Content for Contents {
            fn read(cursor: &mut Cursor) -> Option<Self> {
                cursor.children_with(&[$(stringify!($name)),*], Item::read).map(Self)
            }

            fn write(&self, out: &mut Out) {
                self.0.iter().for_each(|item| item.write(out));
            }
        }
    };
}

items! {
    /// A child that is another assembly.
    Assembly(AssemblyInstance),
    /// A child that is a model.
    Model(SubModel),
    /// A link within the instance.
    Link(Link),
    /// The value of one of its fields.
    FieldValue(Value),
    /// A call of one of its setters or operations.
    Invocation(Invocation),
    /// A subscription of one of its entry points.
    GlobalEventHandler(GlobalEventHandler),
}
