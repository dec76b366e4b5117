//! How typed documents map to XML. One declaration gives a type its reader, its writer and
//! its default.
//!
//! In [`elements!`], each field names a method that both [`Cursor`] and [`Out`] have.

mod cursor;
mod out;

pub use cursor::{Cursor, Reading, Template};
pub use out::Out;

use crate::text::Text;

/// Something that an element holds.
pub trait Content: Sized {
    /// `None` means that a problem has been reported.
    fn read(cursor: &mut Cursor) -> Option<Self>;
    fn write(&self, out: &mut Out);
}

/// How often a child may occur: `T` once, `Option<T>` at most once, `Vec<T>` freely.
pub trait Occurs: Sized {
    type Item: Content;
    const REQUIRED: bool = false;
    const MANY: bool = false;

    fn gather(items: impl Iterator<Item = Self::Item>) -> Option<Self>;
    fn items(&self) -> &[Self::Item];
}

impl<T: Content> Occurs for T {
    type Item = T;
    const REQUIRED: bool = true;

    fn gather(mut items: impl Iterator<Item = T>) -> Option<Self> {
        items.next()
    }

    fn items(&self) -> &[T] {
        std::slice::from_ref(self)
    }
}

impl<T: Content> Occurs for Option<T> {
    type Item = T;

    fn gather(mut items: impl Iterator<Item = T>) -> Option<Self> {
        Some(items.next())
    }

    fn items(&self) -> &[T] {
        self.as_slice()
    }
}

impl<T: Content> Occurs for Vec<T> {
    type Item = T;
    const MANY: bool = true;

    fn gather(items: impl Iterator<Item = T>) -> Option<Self> {
        let mut items: Self = items.collect();
        items.shrink_to_fit();
        Some(items)
    }

    fn items(&self) -> &[T] {
        self
    }
}

/// An element that holds only text.
impl<T: Text> Content for T {
    fn read(cursor: &mut Cursor) -> Option<Self> {
        cursor.text()
    }

    fn write(&self, out: &mut Out) {
        out.text(self);
    }
}

/// Declares structures that are read from an element and written to one, in the schema's order.
macro_rules! elements {
    ($($(#[$meta:meta])* $name:ident {
        $($(#[$doc:meta])* $field:ident: $type:ty = $how:ident($($argument:expr),*),)*
    })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub struct $name {
            /// Where it was read.
            pub at: wasmp_xml::Position,
            $($(#[$doc])* pub $field: $type,)*
        }

        /// As the schema has it, and otherwise empty.
        #[allow(clippy::derivable_impls)]
        impl Default for $name {
            fn default() -> Self {
                let at = wasmp_xml::Position::default();
                Self { at, $($field: $crate::binding::blank!($how $(, $argument)*),)* }
            }
        }

        $crate::binding::setters!($name { $($field: $type),* });

        impl $crate::binding::Content for $name {
            fn read(cursor: &mut $crate::binding::Cursor) -> Option<Self> {
                // Every part is read before any is missed, so that all problems are reported.
                $(let $field = cursor.$how($($argument),*);)*
                Some(Self { at: cursor.at().clone(), $($field: $field?,)* })
            }

            fn write(&self, _out: &mut $crate::binding::Out) {
                $(_out.$how($($argument,)* &self.$field);)*
            }
        }
    )*};
}

/// What a field holds if its element does not mention it.
macro_rules! blank {
    (defaulted, $name:expr, $default:expr) => {
        $default
    };
    ($how:ident $(, $argument:expr)*) => {
        Default::default()
    };
}

/// Gives a structure a `with_` method for each field, as other crates cannot write its literal.
macro_rules! setters {
    ($name:ident { $($field:ident: $type:ty),* }) => {pastey::paste! {
        impl $name {$(
            #[doc = concat!("Sets [`", stringify!($field), "`](Self::", stringify!($field), ").")]
            #[must_use]
            pub fn [<with_ $field>](mut self, $field: impl Into<$type>) -> Self {
                self.$field = $field.into();
                self
            }
        )*}
    }};
}

/// Declares enumerations whose variant `xsi:type` picks.
macro_rules! kinds {
    ($($(#[$meta:meta])* $name:ident {
        $($(#[$doc:meta])* $variant:ident($type:ty) = $kind:literal,)*
    })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$doc])* $variant($type),)*
        }

        /// The first kind.
        impl Default for $name {
            fn default() -> Self {
                let [first, ..]: [fn() -> Self; _] = [$(|| Self::$variant(Default::default())),*];
                first()
            }
        }

        impl $name {
            /// The schema's name for this kind, without a prefix.
            pub fn name(&self) -> &'static str {
                match self {
                    $(Self::$variant(_) => $crate::binding::local($kind),)*
                }
            }
        }

        impl $crate::binding::Content for $name {
            fn read(cursor: &mut $crate::binding::Cursor) -> Option<Self> {
                let kind = cursor.kind()?;
                $(if kind == $crate::binding::local($kind) {
                    return cursor.flat().map(Self::$variant);
                })*
                cursor.unknown_kind([$($crate::binding::local($kind)),*])
            }

            fn write(&self, out: &mut $crate::binding::Out) {
                match self {
                    $(Self::$variant(content) => out.kind($kind).flat(content),)*
                }
            }
        }
    )*};
}

pub(crate) use {blank, elements, kinds, setters};

/// A name without its prefix.
pub fn local(name: &str) -> &str {
    name.split_once(':').map_or(name, |(_, local)| local)
}
