//! The type registry (5.3.11.1).

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::{Inside, Literal, Part, Placed, Type, TypeDef, TypeKind, standard};
use crate::ExceptionKind::{
    DuplicateLiteral, DuplicateName, InvalidArrayItemType, InvalidPrimitiveType, InvalidType,
    LimitExceeded, TypeAlreadyRegistered, TypeNotRegistered,
};
use crate::{Kernel, Primitive, Result, Simple, Uuid, check_name, packed, printable};

// These bound the memory and the recursion that one value needs.
const MAX_ELEMENTS: u64 = 1 << 22;
const MAX_DEPTH: u32 = 32;
const MAX_PARTS: usize = 1 << 12;
/// Empty structures and arrays take no bytes, so a tiny breakpoint could otherwise hold millions.
const MAX_EMPTY: u64 = 1 << 10;

pub(crate) struct Registry(IndexMap<Uuid, Rc<Type>>);

impl Default for Registry {
    fn default() -> Self {
        let mut registry = Self(IndexMap::new());
        for def in standard::types() {
            registry.add(def).expect("the standard types are valid");
        }
        registry
    }
}

impl Registry {
    fn find(&self, uuid: Uuid) -> Option<&Rc<Type>> {
        self.0.get(&uuid).or_else(|| self.0.get(&standard::alias(uuid)?))
    }

    pub fn get(&self, uuid: Uuid) -> Result<Rc<Type>> {
        let missing = || TypeNotRegistered.with(format!("no type has the UUID {uuid}"));
        self.find(uuid).cloned().ok_or_else(missing)
    }

    pub fn add(&mut self, def: TypeDef) -> Result<Rc<Type>> {
        if let Some(earlier) = self.find(def.uuid) {
            let message = format!("the UUID {} already belongs to the type {earlier}", def.uuid);
            return Err(TypeAlreadyRegistered.with(message));
        }
        let ty = Rc::new(self.resolve(def)?);
        self.0.insert(ty.def.uuid, ty.clone());
        Ok(ty)
    }

    pub fn ensure(&mut self, def: TypeDef) -> Result<Rc<Type>> {
        let Some(earlier) = self.find(def.uuid) else { return self.add(def) };
        let ty = self.resolve(def)?;
        if earlier.holds_state_of(&ty) && ty.holds_state_of(earlier) {
            return Ok(earlier.clone());
        }
        let uuid = ty.def.uuid;
        let message = format!("{ty} and {earlier} have the UUID {uuid}, but different definitions");
        Err(TypeAlreadyRegistered.with(message))
    }

    /// The definitions of `types` and of all that they use, each after what it needs.
    pub fn definitions(&self, types: impl IntoIterator<Item = Uuid>) -> Vec<TypeDef> {
        let mut seen = FxHashSet::default();
        let mut definitions = Vec::new();
        let mut stack: Vec<_> = types.into_iter().map(|uuid| (uuid, false)).collect();
        while let Some((uuid, expanded)) = stack.pop() {
            let Some(ty) = self.find(uuid) else { continue };
            if expanded {
                definitions.push(ty.def.clone());
            } else if !matches!(ty.def.kind, TypeKind::Primitive(_)) && seen.insert(ty.def.uuid) {
                let base = if let TypeKind::Class { base, .. } = ty.def.kind { base } else { None };
                let inner = ty.items().map(|(item, _)| item).into_iter();
                let inner = inner.chain(ty.parts().map(|(_, ty)| ty)).map(|ty| ty.def.uuid);
                stack.push((uuid, true));
                stack.extend(inner.chain(base).map(|uuid| (uuid, false)));
            }
        }
        definitions
    }

    fn resolve(&self, def: TypeDef) -> Result<Type> {
        let name = printable(&def.name);
        let number = |primitive: Primitive, suits: bool| {
            let error = || InvalidPrimitiveType.with(format!("{name} cannot be a {primitive}"));
            suits.then_some(Inside::Simple(primitive)).ok_or_else(error)
        };
        let inside = match &def.kind {
            &TypeKind::Primitive(primitive) => number(primitive, primitive.uuid() == def.uuid)?,
            &TypeKind::Integer { primitive, .. } => number(primitive, primitive.is_integer())?,
            &TypeKind::Float { primitive, .. } => number(primitive, primitive.is_float())?,
            TypeKind::Enumeration(literals) => {
                check_literals(&name, literals)?;
                Inside::Simple(Primitive::Int32)
            }
            TypeKind::String { .. } => Inside::Simple(Primitive::String8),
            &TypeKind::Array { item, count } => match self.get(item)? {
                item if item.is_void() => {
                    return Err(InvalidArrayItemType.with(format!("{name} is an array of Void")));
                }
                item => Inside::Items(item, count),
            },
            TypeKind::Structure(parts) => self.place(&name, None, parts)?,
            TypeKind::Class { base, parts } => self.place(&name, *base, parts)?,
        };
        measure(def, inside)
    }

    fn place(&self, name: &str, base: Option<Uuid>, parts: &[Part]) -> Result<Inside> {
        let mut placed = match base.map(|base| self.get(base)).transpose()? {
            Some(base) if matches!(base.def.kind, TypeKind::Class { .. }) => base.placed().to_vec(),
            Some(base) => return Err(InvalidType.with(format!("{name}'s base {base} is no class"))),
            None => Vec::new(),
        };
        if placed.len() + parts.len() > MAX_PARTS {
            return Err(LimitExceeded.with(format!("{name} has more than {MAX_PARTS} fields")));
        }
        let mut names: FxHashSet<_> =
            placed.iter().map(|placed| placed.part.name.clone()).collect();
        for part in parts {
            check_name(&part.name)?;
            if !names.insert(part.name.clone()) {
                return Err(DuplicateName.with(format!("{name} has two fields `{}`", part.name)));
            }
            let ty = self.get(part.spec.ty)?;
            if ty.is_void() {
                return Err(InvalidType.with(format!("{name}.{} cannot be Void", part.name)));
            }
            // `measure` refuses any type that is large enough to saturate.
            let (leaf, element) = placed.last().map_or((0, 1), |last| {
                (
                    last.leaf.saturating_add(last.ty.leaves),
                    last.element.saturating_add(last.ty.elements),
                )
            });
            placed.push(Placed { part: Rc::new(part.clone()), ty, leaf, element });
        }
        Ok(Inside::Parts(placed))
    }
}

fn check_literals(name: &str, literals: &[Literal]) -> Result {
    let (mut names, mut values) = (FxHashSet::default(), FxHashSet::default());
    if literals.is_empty() {
        return Err(InvalidType.with(format!("the enumeration {name} has no literals")));
    }
    for Literal { name: literal, value, .. } in literals {
        check_name(literal)?;
        if !names.insert(literal) {
            return Err(DuplicateName.with(format!("{name} has two literals `{literal}`")));
        }
        if !values.insert(value) {
            return Err(DuplicateLiteral.with(format!("{name} has two literals of value {value}")));
        }
    }
    Ok(())
}

fn measure(def: TypeDef, inside: Inside) -> Result<Type> {
    let inner: Vec<(&Type, u32)> = match &inside {
        Inside::Simple(_) => Vec::new(),
        Inside::Items(item, count) => vec![(item, *count)],
        Inside::Parts(parts) => parts.iter().map(|placed| (&*placed.ty, 1)).collect(),
    };
    let total = |size: fn(&Type) -> u32| -> u64 {
        inner.iter().map(|&(ty, count)| u64::from(size(ty)) * u64::from(count)).sum()
    };
    let elements = 1 + total(|ty| ty.elements);
    let depth = 1 + inner.iter().map(|(ty, _)| ty.depth).max().unwrap_or(0);
    if elements > MAX_ELEMENTS || depth > MAX_DEPTH {
        let name = printable(&def.name);
        return Err(LimitExceeded
            .with(format!("{name} has more than {MAX_ELEMENTS} elements or {MAX_DEPTH} levels")));
    }
    let (leaves, plain_size) = match inside {
        Inside::Simple(Primitive::None) => (0, Some(0)),
        Inside::Simple(Primitive::String8 | Primitive::Bytes) => (1, None),
        Inside::Simple(_) if matches!(def.kind, TypeKind::Enumeration(_)) => (1, None),
        Inside::Simple(primitive) => {
            let mut bytes = Vec::new();
            packed::write(&Simple::zero(primitive), &mut bytes);
            (1, Some(bytes.len()))
        }
        _ => {
            let size = inner.iter().map(|&(ty, count)| Some(ty.plain_size? * count as usize)).sum();
            (total(|ty| ty.leaves) as u32, size)
        }
    };
    if elements > u64::from(leaves * depth) + MAX_EMPTY {
        let name = printable(&def.name);
        return Err(LimitExceeded.with(format!("{name} has more than {MAX_EMPTY} empty elements")));
    }
    let any_part = |test: fn(&Part) -> bool| matches!(&inside, Inside::Parts(parts) if parts.iter().any(|placed| test(&placed.part)));
    Ok(Type {
        has_transient_parts: any_part(|part| !part.spec.state)
            || inner.iter().any(|(ty, _)| ty.has_transient_parts),
        has_output_parts: any_part(|part| part.spec.output)
            || inner.iter().any(|(ty, _)| ty.has_output_parts),
        elements: elements as u32,
        def,
        inside,
        leaves,
        depth,
        plain_size,
    })
}

impl Kernel {
    /// Registers a type whose UUID is new.
    #[doc(hidden)]
    pub fn add_type(&self, def: TypeDef) -> Result<Rc<Type>> {
        if self.is_replaying() {
            return self.ensure_type(def);
        }
        self.types.borrow_mut().add(def)
    }

    /// Registers a type, or accepts the same definition from another package.
    #[doc(hidden)]
    pub fn ensure_type(&self, def: TypeDef) -> Result<Rc<Type>> {
        self.types.borrow_mut().ensure(def)
    }

    /// The registered type with this UUID.
    pub fn get_type(&self, uuid: Uuid) -> Result<Rc<Type>> {
        self.types.borrow().get(uuid)
    }

    /// Every type, in order of registration.
    pub fn types(&self) -> Vec<Rc<Type>> {
        self.types.borrow().0.values().cloned().collect()
    }
}
