//! Exceptions that a model declares as types.

use std::fmt::Display;

use crate::{Exception, ExceptionKind};

/// A kind of exception: a struct that derives `Data` and is marked `#[smp(exception)]`.
///
/// Only the name, the description and the message leave the model. `Exception::from` makes a
/// message of the struct's fields.
pub trait Throwable {
    /// The name that its exceptions have.
    const NAME: &str;
    /// What they mean.
    const DESCRIPTION: &str;

    /// An exception of this kind.
    fn with(message: impl Display) -> Exception {
        ExceptionKind::named(Self::NAME).with(message).described(Self::DESCRIPTION)
    }

    /// Whether an exception is of exactly this kind.
    fn is(exception: &Exception) -> bool {
        *exception.kind() == ExceptionKind::named(Self::NAME)
    }
}
