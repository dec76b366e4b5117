//! The items and parts of a field, which are objects in their own right (5.2.10.2, 5.2.10.3).
//!
//! They are computed from the type, so a large array costs the kernel nothing.

use std::rc::Rc;

use super::{Inside, Part, Placed, Type};
use crate::{Declared, Field, FieldSpec, Member, MemberKind, Slice, View};

/// A field, or an item or a part of one, with the attributes that it has or inherits.
#[derive(Clone, Debug)]
pub struct Element {
    /// Its handle.
    pub field: Field,
    /// The array or structure that it lies in.
    pub parent: Option<Field>,
    /// Its leaves.
    #[doc(hidden)]
    pub slice: Slice,
    /// Its type.
    pub ty: Rc<Type>,
    /// Who is shown it.
    pub view: View,
    /// Whether it is part of a breakpoint.
    pub state: bool,
    /// Whether a link may write it.
    pub input: bool,
    /// Whether a link may read it.
    pub output: bool,
    /// Whether writes travel along its links at once.
    pub automatic: bool,
    declared: Rc<Declared>,
    /// The innermost part on the way here.
    part: Option<Rc<Part>>,
    /// Its index, if it is an item.
    item: Option<u32>,
}

impl Element {
    /// The element of `declared` that `field` names, if there is one.
    pub(crate) fn locate(field: Field, declared: Rc<Declared>) -> Option<Self> {
        if !declared.has_value() || field.element >= declared.ty.elements {
            return None;
        }
        let mut element = Self::whole(field.member, declared);
        while let offset @ 1.. = field.element - element.field.element {
            element = match &element.ty.inside {
                Inside::Simple(_) => None,
                Inside::Items(item, _) => element.item((offset - 1) / item.elements),
                Inside::Parts(parts) => {
                    let index = parts.partition_point(|placed| placed.element <= offset) - 1;
                    Some(element.placed(&parts[index]))
                }
            }?;
        }
        Some(element)
    }

    fn whole(member: Member, declared: Rc<Declared>) -> Self {
        let is = |flag: fn(&FieldSpec) -> bool| matches!(&declared.def.kind, MemberKind::Field(spec) if flag(spec));
        Self {
            field: member.into(),
            parent: None,
            slice: Slice { member, first: 0, count: declared.ty.leaves },
            ty: declared.ty.clone(),
            view: declared.def.view,
            state: declared.is_state(),
            input: is(|spec| spec.input),
            output: is(|spec| spec.output),
            automatic: is(|spec| spec.automatic),
            part: None,
            item: None,
            declared,
        }
    }

    fn inner(&self, ty: &Rc<Type>, element: u32, leaf: u32) -> Self {
        Self {
            field: Field { element: self.field.element + element, ..self.field },
            parent: Some(self.field),
            slice: Slice { first: self.slice.first + leaf, count: ty.leaves, ..self.slice },
            ty: ty.clone(),
            ..self.clone()
        }
    }

    fn placed(&self, Placed { part, ty, leaf, element }: &Placed) -> Self {
        Self {
            view: self.view.min(part.view),
            state: self.state && part.spec.state,
            input: self.input || part.spec.input,
            output: self.output || part.spec.output,
            part: Some(part.clone()),
            item: None,
            ..self.inner(ty, *element, *leaf)
        }
    }

    /// An item of an array.
    pub fn item(&self, index: u32) -> Option<Self> {
        let (item, _) = self.ty.items().filter(|&(_, count)| index < count)?;
        let inner = self.inner(item, 1 + index * item.elements, index * item.leaves);
        Some(Self { item: Some(index), ..inner })
    }

    /// A part of a structure.
    pub fn part(&self, name: &str) -> Option<Self> {
        let placed = self.ty.placed().iter().find(|placed| placed.part.name == name)?;
        Some(self.placed(placed))
    }

    /// Its items or parts.
    pub fn children(&self) -> impl Iterator<Item = Self> {
        let items = (0..).map_while(|index| self.item(index));
        items.chain(self.ty.placed().iter().map(|placed| self.placed(placed)))
    }

    /// The simple elements inside it, or itself if it is one, in the order of its leaves.
    pub fn leaves(&self) -> Vec<Self> {
        match self.ty.primitive() {
            Some(_) => vec![self.clone()],
            None => self.children().flat_map(|child| child.leaves()).collect(),
        }
    }

    /// Its name, which for an item is like `[2]`.
    pub fn name(&self) -> String {
        match (self.item, &self.part) {
            (Some(index), _) => format!("[{index}]"),
            (None, Some(part)) => part.name.clone(),
            (None, None) => self.declared.def.name.clone(),
        }
    }

    /// What it holds.
    pub fn description(&self) -> &str {
        self.part.as_ref().map_or(&self.declared.def.description, |part| &part.description)
    }

    /// Its type's unit, or else the one given with its field. It may be empty.
    pub fn unit(&self) -> &str {
        match (self.ty.unit(), &self.part) {
            ("", Some(part)) => &part.spec.unit,
            ("", None) => self.declared.unit(),
            (unit, _) => unit,
        }
    }

    /// Its path from its component, such as `wheels[2].speed`.
    pub fn path(&self) -> String {
        match self.parent.and_then(|parent| Self::locate(parent, self.declared.clone())) {
            Some(parent) if self.item.is_some() => parent.path() + &self.name(),
            Some(parent) => parent.path() + "." + &self.name(),
            None => self.name(),
        }
    }
}
