//! XML as people save it: encodings, namespaces, positions and limits.
//!
//! Entities are never expanded and nothing is fetched. Every problem is a [`Diagnostic`].
//!
//! ```
//! use wasmp_xml::{Element, Source};
//!
//! let source = Source::decode("bus.xml", b"<Bus>\n  <Line Volts='28'/>\n</Bus>".to_vec())?;
//! let bus = Element::parse(&source)?;
//! let line = &bus.children[0];
//! assert_eq!(line.attribute("Volts"), Some("28"));
//! assert_eq!(line.at.part("Volts").to_string(), "bus.xml:2:9");
//! # Ok::<(), wasmp_xml::Diagnostic>(())
//! ```

mod diagnostic;
mod encoding;
pub mod limits;
mod parse;
mod source;
mod tree;
mod write;

pub use diagnostic::{Diagnostic, Diagnostics, Severity, printable};
pub use source::{Position, Source};
pub use tree::{Attribute, Element, Name, XLINK, XSI};
pub use wasmp_types::suggestions::closest;
pub use write::Node;
