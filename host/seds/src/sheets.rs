//! A set of sheets, and questions about its types.

mod values;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Index;

use wasmp_xml::{Diagnostic, Diagnostics, Position};

use crate::model::{Component, DataType, Device, Interface, Kind, Package};
#[cfg(feature = "json")]
pub(crate) use values::nearest;

/// All that a set of data sheets declares. A [`Loader`](crate::Loader) makes it, and only if it
/// found no error.
///
/// Index it with an id. An id, and so a [`Value`](crate::Value), belongs to the set that it came
/// from: with another set, it means something else or causes a panic.
#[derive(Clone, Debug, Default)]
pub struct Sheets {
    pub(crate) devices: Vec<Device>,
    pub(crate) packages: Vec<Package>,
    pub(crate) types: Vec<DataType>,
    pub(crate) interfaces: Vec<Interface>,
    pub(crate) components: Vec<Component>,
    /// Types by their qualified names. An alias of a container is only here.
    pub(crate) names: BTreeMap<String, TypeId>,
    pub(crate) warnings: Diagnostics,
    pub(crate) suggests_cfs: bool,
}

macro_rules! ids {
    ($($id:ident in $list:ident: $item:ident;)+) => {$(
        #[doc = concat!("A [`", stringify!($item), "`] in the [`Sheets`] that it came from.")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub(crate) u32);

        impl Index<$id> for Sheets {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$list[id.0 as usize]
            }
        }

        impl Sheets {
            #[doc = concat!("Every [`", stringify!($item), "`], with its id.")]
            pub fn $list(&self) -> impl ExactSizeIterator<Item = ($id, &$item)> {
                self.$list.iter().enumerate().map(|(index, item)| ($id(index as u32), item))
            }
        }
    )+};
}

ids! {
    PackageId in packages: Package;
    TypeId in types: DataType;
    InterfaceId in interfaces: Interface;
    ComponentId in components: Component;
}

impl Sheets {
    /// The devices that are described.
    pub fn devices(&self) -> &[Device] {
        &self.devices
    }

    /// The rules that are broken in ways that leave the meaning clear.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// Whether the design parameters are those of NASA's cFS, whose packets need
    /// [`Dialect::EdsLib`](crate::Dialect::EdsLib).
    pub fn suggests_cfs(&self) -> bool {
        self.suggests_cfs
    }

    /// The type called `package/Name`. Leading parts may be left out while only one type fits.
    pub fn find_type(&self, name: &str) -> Result<TypeId, Diagnostic> {
        let name = name.replace("::", "/");
        if let Some(&ty) = self.names.get(&name) {
            return Ok(ty);
        }
        let suffix = format!("/{name}");
        let fitting: Vec<_> = self.names.iter().filter(|(it, _)| it.ends_with(&suffix)).collect();
        let nowhere = Position::default();
        match fitting[..] {
            [(_, &ty)] => Ok(ty),
            [] => {
                let short = |it| if name.contains('/') { it } else { last_segment(it) };
                let names = self.names.keys().map(|it| short(it.as_str()));
                Err(nowhere.error(format!("there is no type `{name}`")).suggest(&name, names))
            }
            _ => {
                let names: Vec<&str> = fitting.iter().map(|(it, _)| it.as_str()).collect();
                let problem = nowhere.error(format!("more than one type is called `{name}`"));
                Err(problem.help(format!("write one of `{}`", names.join("`, `"))))
            }
        }
    }

    /// The qualified name of a type. An inline type goes by the name of what it is made from.
    pub fn type_name(&self, ty: TypeId) -> String {
        let DataType { about, package, base, kind, .. } = &self[ty];
        match (about.name.as_str(), kind, base) {
            ("", Kind::Array { element, length, .. }, _) => {
                let inner = self.type_name(*element);
                let (name, dimensions) = inner.split_at(inner.find('[').unwrap_or(inner.len()));
                format!("{name}[{length}]{dimensions}")
            }
            ("", _, Some(base)) => self.type_name(*base),
            ("", ..) => kind.noun().into(),
            (name, Kind::Generic, _) => name.into(),
            (name, ..) => format!("{}/{name}", self[*package].about.name),
        }
    }

    /// `ty`, its base, the base of that, and so on.
    pub fn lineage(&self, ty: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(ty), |&ty| self[ty].base)
    }

    /// Whether `ty` is `ancestor`, or narrows, renames or extends it.
    pub fn descends(&self, ty: TypeId, ancestor: TypeId) -> bool {
        self.lineage(ty).any(|other| other == ancestor)
    }

    /// The types that narrow, rename or extend `ancestor`, directly or not.
    pub fn descendants(&self, ancestor: TypeId) -> impl Iterator<Item = TypeId> {
        let all = self.types().map(|(ty, _)| ty);
        all.filter(move |&ty| ty != ancestor && self.descends(ty, ancestor))
    }

    /// The type of the elements of an array of any dimensions, else `ty` itself.
    pub fn innermost(&self, ty: TypeId) -> TypeId {
        if let Kind::Array { element, .. } = self[ty].kind { self.innermost(element) } else { ty }
    }

    /// `ty` and all that it is made from: bases, elements, entries, and what may stand for an
    /// abstract container.
    pub fn used_by(&self, ty: TypeId) -> BTreeSet<TypeId> {
        let (mut used, mut visited, mut waiting) = (BTreeSet::new(), BTreeSet::new(), vec![ty]);
        while let Some(ty) = waiting.pop() {
            if !visited.insert(ty) {
                continue;
            }
            used.extend(self.lineage(ty));
            match &self[ty].kind {
                Kind::Array { element, .. } => waiting.push(*element),
                Kind::Container(container) => {
                    waiting.extend(container.entries.iter().map(|entry| entry.field.ty));
                    if container.is_abstract {
                        waiting.extend(self.descendants(ty));
                    }
                }
                _ => {}
            }
        }
        used
    }

    /// The `unit` of a type, else that of its nearest base, else that of its elements.
    pub fn unit(&self, ty: TypeId) -> Option<&str> {
        let mut types = self.lineage(ty).chain(self.lineage(self.innermost(ty)));
        types.find_map(|ty| self[ty].about.semantic("unit"))
    }
}

fn last_segment(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or(name)
}
