//! Handles to components.

use crate::definitions::MemberDef;
use crate::runtime::smp::{data_flow, objects, types};
use crate::runtime::{host, instances};
use crate::{AnyField, ComponentState, Interface, Member, Object, Remote, Result, Uuid, resolver};

/// A model, a service or the simulator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Component(pub(crate) u32);

impl Component {
    /// The root of the tree. Its containers are `Models` and `Services`.
    pub const SIMULATOR: Self = Self(0);

    /// The model whose code is running.
    #[inline]
    pub fn current() -> Self {
        Self(instances::current())
    }

    /// Its name.
    pub fn name(self) -> Result<String> {
        Object::from(self).name()
    }

    /// Its absolute path.
    pub fn path(self) -> Result<String> {
        Object::from(self).path()
    }

    /// Where it is in its life.
    pub fn state(self) -> Result<ComponentState> {
        Ok(host(|| objects::describe_component(self.0))?.state)
    }

    /// The UUID of the factory that made it.
    pub fn factory(self) -> Result<Uuid> {
        Ok(host(|| objects::describe_component(self.0))?.factory.into())
    }

    /// The container that holds it. The simulator is in none.
    pub fn container(self) -> Result<Option<Member>> {
        Ok(host(|| objects::describe_component(self.0))?.container.map(Member))
    }

    /// The component as an `I`, if it implements that.
    pub fn cast<I: Interface + ?Sized>(self) -> Option<Remote<I>> {
        I::UUID
            .is_none_or(|uuid| host(|| objects::implements(self.0, uuid.into())))
            .then(|| Remote::new(self))
    }

    /// Its members, in order of publication.
    pub fn members(self) -> Result<Vec<(Member, MemberDef)>> {
        let handles = (0..).map(|index| Member(types::Member { component: self.0, index }));
        Ok(handles.zip(host(|| objects::members(self.0))?).collect())
    }

    /// Its member of this name.
    pub fn member(self, name: &str) -> Result<Member> {
        Ok(Member(host(|| objects::get_member(self.0, name))?))
    }

    /// Its field or failure at a path such as `wheels[2].speed`.
    pub fn field(self, path: &str) -> Result<AnyField> {
        resolver::relative(self, path)?.field()
    }

    /// Whether any of its failures is set.
    pub fn is_failed(self) -> Result<bool> {
        Ok(host(|| data_flow::is_failed(self.0))?)
    }
}
