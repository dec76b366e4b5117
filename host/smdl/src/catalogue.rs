//! Catalogues, with their interfaces and components, and packages (`Catalogue.xsd`, `Package.xsd`).

use crate::binding::elements;
use crate::types::{Association, Constant, Field, Operation, Property, Type};
use crate::{Header, Named, Xlink};

elements! {
    /// A catalogue: the design of models and of the types that they use.
    Catalogue {
        /// Its name and origin.
        header: Header = flat(),
        /// Its outermost namespaces.
        namespaces: Vec<Namespace> = child("Namespace"),
    }

    /// A package: the types that one library implements.
    Package {
        /// Its name and origin.
        header: Header = flat(),
        /// The types.
        implementations: Vec<Xlink> = child("Implementation"),
        /// The packages that it needs.
        dependencies: Vec<Xlink> = child("Dependency"),
    }

    /// A namespace.
    Namespace {
        /// Its name.
        named: Named = flat(),
        /// The namespaces in it.
        namespaces: Vec<Namespace> = child("Namespace"),
        /// The types in it.
        types: Vec<Type> = child("Type"),
    }

    /// What interfaces and components both have.
    Features {
        /// The constants.
        constants: Vec<Constant> = child("Constant"),
        /// The properties.
        properties: Vec<Property> = child("Property"),
        /// The operations.
        operations: Vec<Operation> = child("Operation"),
    }

    /// An interface.
    Interface {
        /// Its constants, properties and operations.
        features: Features = flat(),
        /// The interfaces that it extends.
        bases: Vec<Xlink> = child("Base"),
    }

    /// A model or a service.
    Component {
        /// Its constants, properties and operations.
        features: Features = flat(),
        /// Named implementations of interfaces, in the 2025 edition.
        realizations: Vec<Realization> = child("Realization"),
        /// The component that it derives from.
        base: Option<Xlink> = child("Base"),
        /// The interfaces that it implements.
        interfaces: Vec<Xlink> = child("Interface"),
        /// Its entry points.
        entry_points: Vec<EntryPoint> = child("EntryPoint"),
        /// Its event sinks.
        event_sinks: Vec<EventSink> = child("EventSink"),
        /// Its event sources.
        event_sources: Vec<EventSource> = child("EventSource"),
        /// Its fields.
        fields: Vec<Field> = child("Field"),
        /// Its associations.
        associations: Vec<Association> = child("Association"),
        /// Its containers.
        containers: Vec<Container> = child("Container"),
        /// Its references.
        references: Vec<Reference> = child("Reference"),
    }

    /// A named implementation of an interface.
    Realization {
        /// Its name.
        named: Named = flat(),
        /// The interface.
        interface: Xlink = child("Interface"),
    }

    /// An entry point.
    EntryPoint {
        /// Its name.
        named: Named = flat(),
        /// The fields that it reads.
        inputs: Vec<Xlink> = child("Input"),
        /// The fields that it writes.
        outputs: Vec<Xlink> = child("Output"),
    }

    /// The type of an event.
    EventType {
        /// The type of its argument, if it has one.
        argument: Option<Xlink> = child("EventArgs"),
    }

    /// An event sink.
    EventSink {
        /// Its name.
        named: Named = flat(),
        /// Its event type.
        ty: Xlink = child("Type"),
    }

    /// An event source.
    EventSource {
        /// Its name.
        named: Named = flat(),
        /// Its event type.
        ty: Xlink = child("Type"),
        /// Whether it may have more than one sink.
        multicast: bool = defaulted("Multicast", true),
    }

    /// A container of child components.
    Container {
        /// Its name.
        named: Named = flat(),
        /// What each child is, or implements.
        ty: Xlink = child("Type"),
        /// What a tool may offer as a child.
        default_component: Option<Xlink> = child("DefaultComponent"),
        /// The fewest children.
        lower: i64 = defaulted("Lower", 1),
        /// The most children, or -1 for any number.
        upper: i64 = defaulted("Upper", 1),
    }

    /// A reference to other components.
    Reference {
        /// Its name.
        named: Named = flat(),
        /// What each of them implements.
        ty: Xlink = renamed("Type", "Interface"),
        /// The fewest of them.
        lower: i64 = defaulted("Lower", 1),
        /// The most of them, or -1 for any number.
        upper: i64 = defaulted("Upper", 1),
    }
}
