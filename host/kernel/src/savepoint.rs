//! The state of one field or component, kept so that a failed load can put it back.

use std::collections::BTreeMap;

use crate::{
    Component, ComponentState, Element, Field, Kernel, Member, Object, Result, Simple, Storage,
};

/// What [`Kernel::savepoint`] took.
pub struct Savepoint {
    fields: Vec<(Element, Vec<Simple>)>,
    /// What had been written to those fields from outside, where they are not state.
    configured: BTreeMap<(Member, u32), Simple>,
    storage: Option<(Component, Storage)>,
}

impl Kernel {
    /// Takes a field's value, or all of a component's, and what a connected one persists.
    #[doc(hidden)]
    pub fn savepoint(&self, object: Object) -> Result<Savepoint> {
        let (mut fields, mut storage) = (Vec::<Field>::new(), None);
        if let Object::Component(component) = object {
            let members = self.members(component)?.into_iter();
            fields.extend(members.filter(|(_, it)| it.has_value()).map(|(it, _)| Field::from(it)));
            let info = self.info(component)?;
            if info.factory.persistent && info.state == ComponentState::Connected {
                storage =
                    Some((component, self.call(component, |it| it.store(self, component, ""))?));
            }
        } else {
            fields.push(self.as_field(object)?);
        }
        let mut savepoint = Savepoint { fields: Vec::new(), configured: BTreeMap::new(), storage };
        for field in fields {
            let element = self.element(field)?;
            let leaves = self.read_element(&element)?;
            let configured = &self.overrides.borrow().configured;
            savepoint.configured.extend(
                keys(&element).filter_map(|key| Some((key, configured.get(&key)?.clone()))),
            );
            savepoint.fields.push((element, leaves));
        }
        Ok(savepoint)
    }

    /// Puts back what a savepoint holds. An output that has changed pushes its old value.
    #[doc(hidden)]
    pub fn revert(&self, savepoint: &Savepoint) -> Result {
        for (element, leaves) in &savepoint.fields {
            if self.read_element(element)? != *leaves {
                self.receive(element.slice, leaves)?;
            }
            let configured = &mut self.overrides.borrow_mut().configured;
            keys(element).for_each(|key| _ = configured.remove(&key));
        }
        self.overrides.borrow_mut().configured.extend(savepoint.configured.clone());
        let Some((component, storage)) = &savepoint.storage else { return Ok(()) };
        self.call(*component, |package| package.restore(self, *component, "", storage))
    }
}

fn keys(element: &Element) -> impl Iterator<Item = (Member, u32)> {
    element.slice.range().map(|leaf| (element.slice.member, leaf as u32))
}
