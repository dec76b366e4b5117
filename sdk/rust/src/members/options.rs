//! What `#[smp(…)]` says of a member.

use crate::definitions::FieldSpec;
use crate::{Data, Result, View};

/// The options of `#[smp(…)]`, for [`publish_with`](crate::publish_with).
///
/// ```
/// # use wasmp_sdk::{Options, View};
/// let options = Options::default().unit("K").view(View::Debug).transient();
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(super) view: View,
    unit: String,
    pub(super) transient: bool,
    scheduled: bool,
    pub(super) lower: u32,
    pub(super) upper: Option<u32>,
}

impl Options {
    /// Says who is shown the member.
    pub fn view(self, view: View) -> Self {
        Self { view, ..self }
    }

    /// Gives a field a unit, if its type has none.
    pub fn unit(self, unit: impl Into<String>) -> Self {
        Self { unit: unit.into(), ..self }
    }

    /// Leaves a field out of breakpoints.
    pub fn transient(self) -> Self {
        Self { transient: true, ..self }
    }

    /// Has an output sent only when it is pushed.
    pub fn scheduled(self) -> Self {
        Self { scheduled: true, ..self }
    }

    /// Sets the fewest components that a container or a reference holds.
    pub fn lower(self, lower: u32) -> Self {
        Self { lower, ..self }
    }

    /// Sets the most.
    pub fn upper(self, upper: u32) -> Self {
        Self { upper: Some(upper), ..self }
    }

    /// A field of type `T` that takes no links.
    #[doc(hidden)]
    pub fn spec<T: Data>(&self) -> Result<FieldSpec> {
        Ok(FieldSpec {
            type_: T::register()?.into(),
            unit: self.unit.clone(),
            state: !self.transient,
            input: false,
            output: false,
            automatic: !self.scheduled,
        })
    }
}
