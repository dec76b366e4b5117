//! SMP documents: catalogues, packages, configurations, assemblies, link bases and schedules.
//!
//! A [`File`] reads one, and [`Document::to_xml`] writes one.
//!
//! ```
//! use wasmp_smdl::{Document, File, Source};
//!
//! let xml = r#"<A:Assembly xmlns:A="http://www.ecss.nl/smp/2025/Smdl/Assembly" Id="bus" Name="bus">
//!   <Model Name="Bus" Implementation="power::Bus"/>
//! </A:Assembly>"#;
//! let file = File::parse(Source::decode("bus.smpasb", xml.into())?)?.without_errors()?;
//! let Document::Assembly(assembly) = &file.document else { panic!("the root says `Assembly`") };
//! assert_eq!(assembly.model.implementation, "power::Bus");
//! assert!(file.document.to_xml(file.edition)?.contains(r#"<Model Name="Bus""#));
//! # Ok::<(), wasmp_smdl::Diagnostics>(())
//! ```
//!
//! A new edition of SMP may add to any element. So one is built from its default, which is the
//! schema's, with a `with_` method for each field.
//!
//! ```
//! use wasmp_smdl::configuration::{ComponentValues, Configuration};
//! use wasmp_smdl::value::Value;
//! use wasmp_smdl::{Document, Edition, Header, Named, Simple};
//!
//! let volts = Value::from(Simple::from(28.0)).with_field("volts".to_owned());
//! let configuration = Configuration::default()
//!     .with_header(Header::default().with_named(Named::new("nominal", "nominal")))
//!     .with_components([ComponentValues::default().with_path("/Bus").with_values([volts])]);
//! let xml = Document::Configuration(configuration.into()).to_xml(Edition::Ecss2025)?;
//! assert!(xml.contains(r#"<FieldValue xsi:type="Types:Float64Value" Field="volts""#));
//! # Ok::<(), wasmp_smdl::Diagnostic>(())
//! ```
//!
//! [`Catalogues`] follows the links between catalogues, through a [`Library`], and checks them.
//!
//! What this documentation shows stays compatible in later releases. Hidden items serve the other
//! crates of wasmp, and may change.

pub mod assembly;
mod binding;
pub mod catalogue;
mod catalogues;
mod check;
pub mod configuration;
mod document;
mod elements;
mod file;
mod library;
#[doc(hidden)]
pub mod limits;
pub mod link_base;
mod outline;
#[doc(hidden)]
pub mod plan;
#[doc(hidden)]
pub mod rules;
pub mod schedule;
pub mod standard;
mod template;
mod text;
pub mod types;
pub mod value;

pub use catalogues::{Catalogues, Entry, Linked, TypeId};
pub use document::{Document, Edition, Kind};
use elements::Identity;
pub use elements::{
    Attribute, Comment, Documentation, Header, Metadata, MetadataKind, Named, Resource, Xlink,
    is_name,
};
pub use file::File;
pub use library::Library;
pub use outline::Outline;
pub use template::{Arguments, Templated};
pub use wasmp_types::{Access, DateTime, Direction, Duration, Primitive, Simple, TimeKind, Uuid};
pub use wasmp_xml::{Diagnostic, Diagnostics, Position, Severity, Source};
