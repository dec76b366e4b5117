//! Fields and failures.

use std::cell::RefCell;

use super::{Link, Options, Port, Slot};
use crate::data::to_leaves;
use crate::definitions::{FieldSpec, MemberKind};
use crate::runtime::instances;
use crate::runtime::{Route, batch, smp};
use crate::{AnyField, Data, Member, Result, Simple};

/// A published value, which is part of a breakpoint unless it is marked `#[smp(transient)]`.
pub struct Field<T, const INPUT: bool = false, const OUTPUT: bool = false> {
    value: RefCell<T>,
    link: Link,
}

/// A field that links can write.
pub type Input<T> = Field<T, true, false>;

/// A field that sends each write along its links, unless it is marked `#[smp(scheduled)]`.
pub type Output<T> = Field<T, false, true>;

/// A field that is both, and so passes on what it receives.
pub type InputOutput<T> = Field<T, true, true>;

impl<T: Data, const INPUT: bool, const OUTPUT: bool> Field<T, INPUT, OUTPUT> {
    /// The value.
    #[inline]
    pub fn get(&self) -> T {
        self.value.borrow().clone()
    }

    /// Looks at the value with no copy. `look` must not call the simulator or set a field.
    #[inline]
    pub fn with<R>(&self, look: impl FnOnce(&T) -> R) -> R {
        look(&self.value.borrow())
    }

    /// Sets the value. A field that is forced goes on showing the forced one.
    #[inline]
    pub fn set(&self, value: T) {
        *self.value.borrow_mut() = value;
        if let Some(route) = self.link.route() {
            self.send(&route);
        }
    }

    /// Sets the value from the one that it has.
    #[inline]
    pub fn update(&self, change: impl FnOnce(T) -> T) {
        self.set(change(self.get()));
    }

    /// The field as others see it: to link, force or push it.
    pub fn handle(&self) -> AnyField {
        Member(self.link.member).into()
    }

    fn send(&self, route: &Route) {
        let Route::Fields(routes) = route else {
            let leaves = self.with(to_leaves);
            if let Err(exception) =
                batch::on_time(|| smp::data_flow::changed(self.link.member, 0, &leaves))
            {
                batch::raise(self.link.member, exception.into());
            }
            return;
        };
        for route in routes {
            for i in 0..route.count {
                instances::receive(
                    route.target,
                    route.target_first + i,
                    &self.leaf(route.first + i),
                );
            }
        }
    }
}

impl<T: Data, const INPUT: bool, const OUTPUT: bool> Port for Field<T, INPUT, OUTPUT> {
    fn link(&self) -> &Link {
        &self.link
    }

    #[inline]
    fn leaf(&self, index: u32) -> Simple {
        self.value.borrow().leaf(index)
    }

    fn set_leaf(&self, index: u32, value: Simple) {
        self.value.borrow_mut().set_leaf(index, value);
    }

    #[inline(always)]
    fn receive(&self, value: &Simple) -> bool {
        INPUT
            && T::LEAVES == 1
            && T::from_leaf(value).map(|value| self.value.replace(value)).is_some()
    }

    #[inline]
    fn pack(&self, out: &mut Vec<u8>) {
        self.value.borrow().__pack(out);
    }

    #[inline]
    fn unpack(&self, input: &mut &[u8]) {
        self.value.borrow_mut().__unpack(input);
    }
}

impl<T: Data, const INPUT: bool, const OUTPUT: bool> Slot for Field<T, INPUT, OUTPUT> {
    type Default = T;

    fn kind(options: &Options) -> Result<MemberKind> {
        Ok(MemberKind::Field(FieldSpec { input: INPUT, output: OUTPUT, ..options.spec::<T>()? }))
    }

    #[inline]
    fn new(component: u32, index: u32, default: Option<T>) -> Self {
        Self { value: default.unwrap_or_else(T::zero).into(), link: Link::new(component, index) }
    }
}

/// A fault that an operator or a scenario can inject. It is part of a breakpoint.
pub struct Failure(Field<bool>);

impl Failure {
    /// Whether the fault is present.
    #[inline]
    pub fn is_failed(&self) -> bool {
        self.0.get()
    }

    /// Sets or clears the fault.
    pub fn set(&self, failed: bool) {
        self.0.set(failed);
    }

    /// Sets the fault.
    pub fn fail(&self) {
        self.0.set(true);
    }

    /// Clears the fault.
    pub fn unfail(&self) {
        self.0.set(false);
    }

    /// The failure as others see it.
    pub fn handle(&self) -> AnyField {
        self.0.handle()
    }
}

impl Port for Failure {
    fn link(&self) -> &Link {
        self.0.link()
    }

    fn leaf(&self, index: u32) -> Simple {
        self.0.leaf(index)
    }

    fn set_leaf(&self, index: u32, value: Simple) {
        self.0.set_leaf(index, value);
    }

    fn pack(&self, out: &mut Vec<u8>) {
        self.0.pack(out);
    }

    fn unpack(&self, input: &mut &[u8]) {
        self.0.unpack(input);
    }
}

impl Slot for Failure {
    type Default = bool;

    fn kind(options: &Options) -> Result<MemberKind> {
        if options.transient {
            return Err(crate::ExceptionKind::InvalidType.with("a failure cannot be transient"));
        }
        Ok(MemberKind::Failure)
    }

    fn new(component: u32, index: u32, default: Option<bool>) -> Self {
        Self(Field::new(component, index, default))
    }
}
