//! Services that the environment itself adds, such as the one that runs a level 2 schedule.

use crate::ExceptionKind::DuplicateName;
use crate::{Component, Kernel, Member, Result, Uuid, check_name};

impl Kernel {
    /// Adds a service in any state, unlike AddService. Its package is not asked to create it.
    #[doc(hidden)]
    pub fn install_service(
        &self,
        factory: Uuid,
        name: &str,
        description: &str,
    ) -> Result<Component> {
        check_name(name)?;
        if self.child_named(Component::SIMULATOR, name).is_some() {
            return Err(DuplicateName.with(format!("/ already has a `{name}`")));
        }
        Ok(self.attach(self.class(factory)?, name, description, Some(Member::SERVICES)))
    }
}
