//! Loaded packages and their factories (5.3.8z, 5.3.12).

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use indexmap::IndexMap;

use crate::ExceptionKind::{
    CannotStore, DuplicateName, DuplicateUuid, InvalidComponentState, InvalidObjectName, NotFound,
};
use crate::member::Shape;
use crate::text::MAX_NAME;
use crate::{
    Component, ComponentState, Factory, Fault, Kernel, Member, MemberDef, MemberKind, Package,
    PackageId, Policy, Result, Uuid, did_you_mean, printable,
};

#[derive(Default)]
pub(crate) struct Packages {
    /// By id. A package that was unloaded leaves a gap.
    loaded: Vec<Option<Rc<Loaded>>>,
    factories: IndexMap<Uuid, Rc<Class>>,
}

pub(crate) struct Loaded {
    pub id: PackageId,
    pub package: Box<dyn Package>,
    pub policy: Policy,
    /// Whether it has the fast path, and the settings allow that.
    pub fast: bool,
    pub fault: RefCell<Option<Fault>>,
    /// The bytes that it has given for the breakpoint under way.
    pub stored: Cell<usize>,
}

impl Loaded {
    #[inline]
    pub fn has_faulted(&self) -> bool {
        self.fault.borrow().is_some()
    }

    /// Counts state on its way to a breakpoint.
    pub fn count_stored(&self, bytes: usize) -> Result {
        self.stored.update(|stored| stored.saturating_add(bytes));
        match self.package.state_limit() {
            limit if self.stored.get() > limit => Err(CannotStore.with(format!(
                "the state of the package {} exceeds its limit of {limit} bytes",
                self.package.name()
            ))),
            _ => Ok(()),
        }
    }
}

/// A registered factory.
pub(crate) struct Class {
    pub factory: Rc<Factory>,
    pub shape: Rc<Shape>,
    pub owner: Rc<Loaded>,
}

impl Kernel {
    /// Loads a package, which registers its types and factories. If it fails, no factory stays.
    #[doc(hidden)]
    pub fn load(&self, package: impl Package + 'static, policy: Policy) -> Result<PackageId> {
        let id = PackageId(self.packages.borrow().loaded.len() as u32);
        let fast = self.settings.fast_path && package.has_fast_path();
        let loaded = Rc::new(Loaded {
            id,
            package: Box::new(package),
            policy,
            fast,
            fault: None.into(),
            stored: 0.into(),
        });
        self.packages.borrow_mut().loaded.push(Some(loaded.clone()));
        self.enter(&loaded, |package| package.initialise(self, id))
            .inspect_err(|_| self.unload(id))?;
        Ok(id)
    }

    /// Forgets a package of which no instance is left.
    #[doc(hidden)]
    pub fn unload(&self, id: PackageId) {
        let mut packages = self.packages.borrow_mut();
        packages.loaded[id.0 as usize] = None;
        packages.factories.retain(|_, class| class.owner.id != id);
    }

    /// The loaded packages and their names. The first holds the standard services.
    pub fn packages(&self) -> Vec<(PackageId, String)> {
        self.all_loaded().iter().map(|loaded| (loaded.id, loaded.package.name())).collect()
    }

    pub(crate) fn all_loaded(&self) -> Vec<Rc<Loaded>> {
        self.packages.borrow().loaded.iter().flatten().cloned().collect()
    }

    #[inline]
    pub(crate) fn loaded(&self, id: PackageId) -> Result<Rc<Loaded>> {
        let loaded = self.packages.borrow().loaded.get(id.0 as usize).cloned().flatten();
        loaded.ok_or_else(|| NotFound.with("the package is not loaded"))
    }

    /// Registers a factory of `package`. The types of its members must be registered already.
    #[doc(hidden)]
    pub fn register_factory(&self, package: PackageId, factory: Factory) -> Result {
        let name = printable(&factory.name);
        if name.is_empty() || name.len() > MAX_NAME || name != factory.name {
            return Err(InvalidObjectName.with(format!("`{name:.80}` cannot name a factory")));
        }
        if let Ok(earlier) = self.class(factory.uuid) {
            let (uuid, other, owner) =
                (factory.uuid, &earlier.factory.name, earlier.owner.package.name());
            let message =
                format!("{name} has the UUID {uuid}, as has {other} of the package {owner}");
            return self.unless_replaying(DuplicateUuid.with(message));
        }
        let mut shape = Shape::default();
        for member in &factory.members {
            shape.publish(member.clone(), &self.types.borrow()).map_err(|e| e.sent_by(&*name))?;
        }
        let class = Class {
            factory: Rc::new(factory),
            shape: Rc::new(shape),
            owner: self.loaded(package)?,
        };
        self.packages.borrow_mut().factories.insert(class.factory.uuid, Rc::new(class));
        Ok(())
    }

    pub(crate) fn class(&self, uuid: Uuid) -> Result<Rc<Class>> {
        let class = self.packages.borrow().factories.get(&uuid).cloned();
        class.ok_or_else(|| {
            NotFound.with(format!("no loaded package has a model with the UUID {uuid}"))
        })
    }

    /// The factories of the packages that were loaded, in order of registration.
    pub fn factories(&self) -> Vec<(PackageId, Rc<Factory>)> {
        let packages = self.packages.borrow();
        let loaded =
            packages.factories.values().filter(|class| class.owner.id != PackageId::STANDARD);
        loaded.map(|class| (class.owner.id, class.factory.clone())).collect()
    }

    /// The factory with this qualified name, or with this UUID in text.
    pub fn factory(&self, name: &str) -> Result<Rc<Factory>> {
        if let Ok(uuid) = name.parse() {
            return Ok(self.class(uuid)?.factory.clone());
        }
        let factories = self.factories();
        let wanted = name.trim_start_matches("::");
        let mut found = factories.iter().filter(|(_, factory)| factory.name == wanted);
        match (found.next(), found.next()) {
            (Some((_, factory)), None) => Ok(factory.clone()),
            (Some((_, a)), Some((_, b))) => Err(DuplicateName.with(format!(
                "two models are called {wanted}; name one by UUID: {} or {}",
                a.uuid, b.uuid
            ))),
            _ => {
                let hint = did_you_mean(wanted, factories.iter().map(|(_, factory)| &factory.name));
                Err(NotFound
                    .with(format!("no loaded package has a model `{}`{hint}", printable(name))))
            }
        }
    }

    /// The members that every instance of a factory has.
    pub fn factory_members(&self, uuid: Uuid) -> Result<Vec<Rc<crate::Declared>>> {
        Ok(self.class(uuid)?.shape.0.values().cloned().collect())
    }

    /// Gives one component a member beyond its factory's, up to the end of its Configure.
    #[doc(hidden)]
    pub fn publish_member(&self, component: Component, def: MemberDef) -> Result<Member> {
        let mut tree = self.tree.borrow_mut();
        let node = tree.node_mut(component)?;
        if let Some(index) = node.shape.0.get_index_of(&def.name).filter(|_| self.is_replaying()) {
            return Ok(component.member(index as u32));
        }
        if node.state > ComponentState::Publishing {
            let message = format!(
                "`{}` is published too late: the component is {}",
                printable(&def.name),
                node.state
            );
            return Err(InvalidComponentState.with(message));
        }
        if node.children.contains_key(&*def.name) && !matches!(def.kind, MemberKind::Container(_)) {
            return Err(DuplicateName.with(format!("`{}` is the name of a child", def.name)));
        }
        Ok(component.member(Rc::make_mut(&mut node.shape).publish(def, &self.types.borrow())?))
    }
}
