//! Configurations: field values for components that exist (`Configuration.xsd`).

use crate::binding::elements;
use crate::value::Value;
use crate::{Header, Xlink};

elements! {
    /// A configuration.
    Configuration {
        /// Its name and origin.
        header: Header = flat(),
        /// The configurations that apply first.
        includes: Vec<Include> = child("Include"),
        /// The components that it configures.
        components: Vec<ComponentValues> = child("Component"),
    }

    /// The field values of one component, and of those below it.
    ComponentValues {
        /// The component, relative to the enclosing one unless the path starts with `/`.
        path: String = attribute("Path"),
        /// The configurations that apply first.
        includes: Vec<Include> = child("Include"),
        /// The components below it.
        components: Vec<ComponentValues> = child("Component"),
        /// Its own values, which apply last.
        values: Vec<Value> = child("FieldValue"),
    }

    /// The use of another configuration.
    Include {
        /// What all paths in it start from.
        path: Option<String> = optional("Path"),
        /// The other configuration.
        configuration: Xlink = child("Configuration"),
    }
}
