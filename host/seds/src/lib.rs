//! CCSDS electronic data sheets (SEDS): read, check, encode and decode.
//!
//! A [`Loader`] gives [`Sheets`], whose [`model`] has every name resolved. A [`Codec`] turns a
//! [`Value`] into a packet and back. None of this needs files, so it also works inside a model.
//!
//! ```
//! use wasmp_seds::{Codec, Dialect, Loader, Value};
//!
//! let xml = r#"<PackageFile><Package name="Wheel"><DataTypeSet>
//!   <IntegerDataType name="Rpm">
//!     <IntegerDataEncoding encoding="twosComplement" sizeInBits="12"/>
//!   </IntegerDataType>
//!   <ContainerDataType name="SetSpeed"><EntryList>
//!     <PaddingEntry sizeInBits="4"/>
//!     <Entry name="Speed" type="Rpm"/>
//!   </EntryList></ContainerDataType>
//! </DataTypeSet></Package></PackageFile>"#;
//! let sheets = Loader::new().text("wheel.xml", xml).load()?;
//! let ty = sheets.find_type("Wheel/SetSpeed")?;
//! let codec = Codec::new(&sheets, ty, Dialect::Standard)?;
//!
//! let mut command = sheets.initial(ty);
//! sheets.set(&mut command, "Speed", -2)?;
//! assert_eq!(codec.encode(&command)?, [0x0f, 0xfe]);
//! assert_eq!(sheets.get(&codec.decode(&[0x01, 0x2c])?, "Speed")?, &Value::Integer(300));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The features `json` and `docs`, which are on by default, add the modules of those names.

mod codec;
#[cfg(feature = "docs")]
pub mod docs;
mod expression;
#[cfg(feature = "json")]
pub mod json;
pub mod limits;
mod load;
pub mod model;
mod path;
mod read;
mod sheets;
mod value;

pub use codec::{Codec, Dialect, Located, PacketError, PacketErrorKind};
pub use load::{Loader, files};
pub use sheets::{ComponentId, InterfaceId, PackageId, Sheets, TypeId};
pub use value::Value;
pub use wasmp_xml::{Diagnostic, Diagnostics, Position, Severity};
