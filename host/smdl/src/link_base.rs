//! Link bases, and the links that assemblies hold too (`LinkBase.xsd`).

use crate::Header;
use crate::binding::{elements, kinds};

elements! {
    /// A link base: links between components that exist.
    LinkBase {
        /// Its name and origin.
        header: Header = flat(),
        /// The links, by component.
        components: Vec<ComponentLinks> = child("Component"),
    }

    /// Links whose paths start from one component.
    ComponentLinks {
        /// The component, relative to the enclosing one unless the path starts with `/`.
        path: String = attribute("Path"),
        /// The links.
        links: Vec<Link> = child("Link"),
        /// The components below it.
        components: Vec<ComponentLinks> = child("Component"),
    }

    /// A link.
    Link {
        /// The output field, the event source, or the component that has the reference.
        owner: String = path("OwnerPath"),
        /// The input field, the event sink, or the component that implements the interface.
        client: String = path("ClientPath"),
        /// What is linked.
        kind: LinkKind = flat(),
    }

    /// A link that needs only its two paths.
    PlainLink {}

    /// The references that an interface link fills.
    InterfaceLink {
        /// The owner's reference, which gets the client.
        reference: String = child("Reference"),
        /// The client's reference, which gets the owner.
        back_reference: Option<String> = child("BackReference"),
    }
}

kinds! {
    /// The kinds of link.
    LinkKind {
        /// From an output to an input.
        Field(PlainLink) = "LinkBase:FieldLink",
        /// From a source to a sink.
        Event(PlainLink) = "LinkBase:EventLink",
        /// From a reference to a component.
        Interface(InterfaceLink) = "LinkBase:InterfaceLink",
    }
}
