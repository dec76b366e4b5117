//! Reading, writing and forcing fields and failures (5.2.9, 5.2.10).
//!
//! Packages own the values. Forcing is done here alone: a forced field reports its writes, and
//! the kernel keeps them aside and puts the forced value back.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::ExceptionKind::{InvalidArraySize, InvalidFieldValue};
use crate::{
    Component, Element, Exception, Field, Kernel, Member, MemberKind, Result, Simple, Slice, Value,
};

/// Leaves that were written from outside, by field and index.
#[derive(Default)]
pub(crate) struct Overrides {
    pub forced: BTreeMap<(Member, u32), Forced>,
    /// The configuration of fields that are not state, for components that a restore makes anew.
    pub configured: BTreeMap<(Member, u32), Simple>,
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Forced {
    pub shown: Simple,
    /// What the field would hold if it were not forced.
    pub actual: Simple,
}

impl Overrides {
    pub fn forget(&mut self, doomed: &FxHashSet<Component>) {
        self.forced.retain(|(member, _), _| !doomed.contains(&member.component));
        self.configured.retain(|(member, _), _| !doomed.contains(&member.component));
    }

    pub fn forces(&self, member: Member) -> bool {
        self.forced.range((member, 0)..=(member, u32::MAX)).next().is_some()
    }

    /// Keeps aside what is written to forced leaves, and gives what the field is to hold.
    #[inline]
    fn mask<'a>(&mut self, slice: Slice, values: &'a [Simple]) -> Cow<'a, [Simple]> {
        let mut values = Cow::Borrowed(values);
        if !self.forced.is_empty() {
            for (&(_, leaf), forced) in self.forced.range_mut(keys(slice)) {
                let value = &mut values.to_mut()[(leaf - slice.first) as usize];
                forced.actual = std::mem::replace(value, forced.shown.clone());
            }
        }
        values
    }
}

fn keys(Slice { member, first, count }: Slice) -> std::ops::Range<(Member, u32)> {
    (member, first)..(member, first + count)
}

impl Kernel {
    /// The value of a field or a failure.
    pub fn get(&self, field: Field) -> Result<Value> {
        let element = self.element(field)?;
        Ok(element.ty.value(&mut self.read_element(&element)?.into_iter()))
    }

    /// Sets a field or a failure, converting as [`Value`] describes. An automatic output pushes.
    pub fn set(&self, field: Field, value: impl Into<Value>) -> Result {
        let element = self.element(field)?;
        let leaves = self.assigned(&element, &value.into(), |forced| &forced.actual)?;
        self.write_element(&element, &leaves)
    }

    /// The leaves of a field or a failure.
    #[doc(hidden)]
    pub fn read(&self, field: Field) -> Result<Vec<Simple>> {
        self.read_element(&self.element(field)?)
    }

    /// Appends the leaves of many fields to `row`, with one call for each run in one package.
    /// Those that cannot be read, as their model is deleted or has faulted, are `Simple::None`.
    #[doc(hidden)]
    pub fn sample(&self, elements: &[Element], row: &mut Vec<Simple>) {
        let package = |element: &Element| self.package_of(element.field.member.component).ok();
        for run in elements.chunk_by(|a, b| package(a) == package(b)) {
            let start = row.len();
            if self.sample_packed(run, row).is_none() {
                row.truncate(start);
                for element in run {
                    let missing = |_| vec![Simple::None; element.slice.count as usize];
                    row.extend(self.read_element(element).unwrap_or_else(missing));
                }
            }
        }
    }

    fn sample_packed(&self, run: &[Element], row: &mut Vec<Simple>) -> Option<()> {
        let owner =
            self.owner(run.first()?.field.member.component).ok().filter(|owner| owner.fast)?;
        self.overrides.borrow().forced.is_empty().then_some(())?;
        let slices: Vec<_> = run.iter().map(|element| element.slice).collect();
        let bytes = self.enter(&owner, |package| package.sample(self, &slices)).ok()?;
        let mut input = &bytes[..];
        for kind in run.iter().flat_map(|element| element.ty.leaf_kinds()) {
            row.push(crate::packed::read(kind, &mut input)?);
        }
        Some(())
    }

    /// Sets a field or a failure from leaves of exactly the right kinds.
    #[doc(hidden)]
    pub fn write(&self, field: Field, leaves: &[Simple]) -> Result {
        self.write_element(&self.checked(field, leaves)?, leaves)
    }

    pub(crate) fn read_element(&self, element: &Element) -> Result<Vec<Simple>> {
        let slice = element.slice;
        let mut leaves = self.call(element.field, |package| package.get(self, slice))?;
        if leaves.len() != slice.count as usize {
            return Err(
                self.invalid_value(element.field, "its package gave a value of the wrong size")
            );
        }
        element
            .ty
            .check_kinds(0, &leaves)
            .map_err(|reason| self.invalid_value(element.field, reason))?;
        // A package need not report its writes, so it may hold something else.
        for (&(_, leaf), forced) in self.overrides.borrow().forced.range(keys(slice)) {
            leaves[(leaf - slice.first) as usize] = forced.shown.clone();
        }
        Ok(leaves)
    }

    /// The leaves after `value` is written. A forced part that it leaves out has what `kept` picks.
    fn assigned(
        &self,
        element: &Element,
        value: &Value,
        kept: fn(&Forced) -> &Simple,
    ) -> Result<Vec<Simple>> {
        let mut leaves = match element.ty.primitive() {
            Some(_) => vec![Simple::None],
            None => self.read_element(element)?,
        };
        for (&(_, leaf), forced) in self.overrides.borrow().forced.range(keys(element.slice)) {
            leaves[(leaf - element.slice.first) as usize] = kept(forced).clone();
        }
        element
            .ty
            .assign(value, &mut leaves)
            .map_err(|reason| self.invalid_value(element.field, reason))?;
        Ok(leaves)
    }

    fn checked(&self, field: Field, leaves: &[Simple]) -> Result<Element> {
        let element = self.element(field)?;
        element.ty.check(leaves).map_err(|reason| match element.ty.items() {
            Some(_) if leaves.len() != element.slice.count as usize => {
                InvalidArraySize.with(format!("{}: {reason}", self.path(field)))
            }
            _ => self.invalid_value(field, reason),
        })?;
        Ok(element)
    }

    #[cold]
    fn invalid_value(&self, field: Field, reason: impl std::fmt::Display) -> Exception {
        InvalidFieldValue.with(format!("{}: {reason}", self.path(field)))
    }

    fn write_element(&self, element: &Element, leaves: &[Simple]) -> Result {
        let Slice { member, first, .. } = element.slice;
        let shown = self.overrides.borrow_mut().mask(element.slice, leaves);
        self.call(element.field, |package| package.set(self, element.slice, &shown))?;
        if !element.state {
            let keyed = (first..).map(|leaf| (member, leaf)).zip(leaves.iter().cloned());
            self.overrides.borrow_mut().configured.extend(keyed);
        }
        self.propagate(element.slice, &shown)
    }

    /// Writes what a link carries.
    pub(crate) fn receive(&self, slice: Slice, leaves: &[Simple]) -> Result {
        self.relay(slice, leaves, &mut 0)
    }

    /// Like `receive`, as part of a write that has `reached` so many inputs already.
    #[inline]
    pub(crate) fn relay(&self, slice: Slice, leaves: &[Simple], reached: &mut u64) -> Result {
        let shown = self.overrides.borrow_mut().mask(slice, leaves);
        self.deliver(slice.member, |package| {
            package.set(self, slice, &shown)?;
            self.send(slice, &shown, false, reached)
        })
    }

    /// For a package: it has written these leaves of its own field, from `first` on.
    #[doc(hidden)]
    pub fn changed(&self, member: Member, first: u32, leaves: &[Simple]) -> Result {
        self.expect(member, "a field", |kind| {
            matches!(kind, MemberKind::Field(_) | MemberKind::Failure).then_some(())
        })?;
        let kinds = self.tree.borrow().declared(member)?.ty.check_kinds(first, leaves);
        kinds.map_err(|reason| self.invalid_value(member.into(), reason))?;
        let slice = Slice { member, first, count: leaves.len() as u32 };
        let shown = self.overrides.borrow_mut().mask(slice, leaves);
        if let Cow::Owned(shown) = &shown {
            self.call(member, |package| package.set(self, slice, shown))?;
        }
        self.propagate(slice, &shown)?;
        // A package in a batch learns here that the run must hold.
        self.calls.raised()
    }

    /// Makes a field show `value` to its model, its links and its readers, whatever is written.
    pub fn force(&self, field: Field, value: impl Into<Value>) -> Result {
        let element = self.element(field)?;
        let leaves = self.assigned(&element, &value.into(), |forced| &forced.shown)?;
        self.force_element(&element, &leaves)
    }

    /// Forces a field to leaves of exactly the right kinds.
    #[doc(hidden)]
    pub fn force_leaves(&self, field: Field, leaves: &[Simple]) -> Result {
        self.force_element(&self.checked(field, leaves)?, leaves)
    }

    /// Forces a field to the value that it has.
    pub fn freeze(&self, field: Field) -> Result {
        let element = self.element(field)?;
        self.force_element(&element, &self.read_element(&element)?)
    }

    fn force_element(&self, element: &Element, leaves: &[Simple]) -> Result {
        let slice = element.slice;
        let current = self.read_element(element)?;
        for ((leaf, shown), actual) in (slice.first..).zip(leaves).zip(current) {
            let mut overrides = self.overrides.borrow_mut();
            let forced = overrides.forced.entry((slice.member, leaf));
            forced.or_insert(Forced { shown: Simple::None, actual }).shown = shown.clone();
        }
        self.show(slice, leaves)
    }

    /// Lets a field show what was last written to it. It does nothing to one that is not forced.
    pub fn unforce(&self, field: Field) -> Result {
        if !self.is_forced(field)? {
            return Ok(());
        }
        let element = self.element(field)?;
        let mut leaves = self.read_element(&element)?;
        for (leaf, value) in (element.slice.first..).zip(&mut leaves) {
            if let Some(forced) = self.overrides.borrow_mut().forced.remove(&(field.member, leaf)) {
                *value = forced.actual;
            }
        }
        self.show(element.slice, &leaves)
    }

    fn show(&self, slice: Slice, leaves: &[Simple]) -> Result {
        self.reroute_around(slice.member)?;
        self.call(slice.member, |package| package.set(self, slice, leaves))?;
        self.propagate(slice, leaves)
    }

    /// Whether any of the field is forced or frozen.
    pub fn is_forced(&self, field: Field) -> Result<bool> {
        let slice = self.element(field)?.slice;
        Ok(self.overrides.borrow().forced.range(keys(slice)).next().is_some())
    }

    /// What is forced or frozen. An array or a structure stands for its contents if all of them are.
    pub fn forced_fields(&self) -> Result<Vec<Field>> {
        let mut members = Vec::from_iter(self.overrides.borrow().forced.keys().map(|key| key.0));
        members.dedup();
        let wholes = members.into_iter().map(|member| self.element(member.into()));
        let (mut open, mut found) = (wholes.collect::<Result<Vec<_>>>()?, Vec::new());
        while let Some(element) = open.pop() {
            match self.overrides.borrow().forced.range(keys(element.slice)).count() {
                0 => {}
                count if count == element.slice.count as usize => found.push(element.field),
                _ => open.extend(element.children()),
            }
        }
        found.reverse();
        Ok(found)
    }

    /// Whether any failure of the component is set (5.2.9.2d).
    pub fn is_failed(&self, component: Component) -> Result<bool> {
        for (member, declared) in self.members(component)? {
            if declared.def.kind == MemberKind::Failure
                && self.read(member.into())? == [Simple::Bool(true)]
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
