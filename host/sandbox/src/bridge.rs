//! Between the WIT and the kernel, with no word of how a package's code is run.
//!
//! The sandbox and the native test bench both compile this module, the bench through a link, so a
//! model under test meets the very checks and conversions that it meets when it is shipped. It is
//! no crate of its own because each has its own generated bindings, alike in all but identity.
//!
//! | The crate provides | For |
//! |---|---|
//! | `wit`, `guest` | The bindings of the imports and of the exports |
//! | `Linker`, `linker` | Defining an import by name |
//! | `Instance` | A [`Tenant`], and the methods `start`, `call` and `flush_output` |

mod caller;
mod convert;
mod exports;
pub(crate) mod grants;
pub(crate) mod imports;
pub(crate) mod meter;
mod tenant;

pub(crate) use caller::Caller;
pub(crate) use tenant::{Code, Misconduct, Mode, Site, Tenant};
