//! The types that fields, parameters and events can have.

use wasmp_types::packed;

use crate::definitions::{ArrayType, TypeKind};
use crate::{
    DateTime, Duration, EventId, ExceptionKind, GlobalEvent, LogKind, Primitive, Result, Simple,
    Uuid, type_registry, uuid,
};

/// An SMP value type: a primitive, an array, or a struct or an enum that derives `Data`.
///
/// A value flattens, depth first, to a fixed number of simple *leaves*.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an SMP value type",
    note = "use a number, bool, String, Vec<u8>, Duration, DateTime or array, or put `#[derive(Clone, Data)]` on your type"
)]
pub trait Data: Clone + 'static {
    /// How many leaves a value has.
    const LEAVES: u32;

    /// Makes the type known to the simulator, and gives its UUID.
    fn register() -> Result<Uuid>;

    /// The value that a field starts with unless it has a default.
    fn zero() -> Self;

    /// One leaf.
    fn leaf(&self, index: u32) -> Simple;

    /// Replaces one leaf. A value of the wrong kind is ignored.
    fn set_leaf(&mut self, index: u32, value: Simple);

    /// The value of a simple type from its one leaf, or `None` if that is of another kind.
    #[inline]
    fn from_leaf(leaf: &Simple) -> Option<Self> {
        take(&mut std::iter::once(leaf.clone())).ok()
    }

    /// Appends the packed form.
    #[doc(hidden)]
    #[inline]
    fn __pack(&self, out: &mut Vec<u8>) {
        (0..Self::LEAVES).for_each(|index| packed::write(&self.leaf(index), out));
    }

    /// Takes the packed form from the front of `input`, or gives `None` if it is cut short.
    #[doc(hidden)]
    #[inline]
    fn __unpack(&mut self, input: &mut &[u8]) -> Option<()> {
        for index in 0..Self::LEAVES {
            self.set_leaf(index, packed::read(self.leaf(index).kind(), input)?);
        }
        Some(())
    }
}

/// Appends a value's leaves.
#[inline]
pub fn put<T: Data>(value: &T, leaves: &mut Vec<Simple>) {
    leaves.extend((0..T::LEAVES).map(|index| value.leaf(index)));
}

/// Builds a value from the next of `leaves`.
#[inline]
pub fn take<T: Data>(leaves: &mut impl Iterator<Item = Simple>) -> Result<T> {
    let mut value = T::zero();
    for index in 0..T::LEAVES {
        match leaves.next() {
            Some(leaf) if leaf.kind() == value.leaf(index).kind() => value.set_leaf(index, leaf),
            _ => return Err(mismatch(std::any::type_name::<T>())),
        }
    }
    Ok(value)
}

/// The argument of an event.
#[inline]
pub fn argument<T: Data>(leaf: &Simple) -> Result<T> {
    T::from_leaf(leaf).ok_or_else(|| mismatch(std::any::type_name::<T>()))
}

/// Builds a value from all of `leaves`.
pub(crate) fn from_leaves<T: Data>(leaves: Vec<Simple>) -> Result<T> {
    if leaves.len() == T::LEAVES as usize {
        take(&mut leaves.into_iter())
    } else {
        Err(mismatch(std::any::type_name::<T>()))
    }
}

pub(crate) fn to_leaves<T: Data>(value: &T) -> Vec<Simple> {
    (0..T::LEAVES).map(|index| value.leaf(index)).collect()
}

#[cold]
fn mismatch(wanted: &str) -> crate::Exception {
    ExceptionKind::InvalidAnyType.with(format!("the value is not a {wanted}"))
}

/// One 8-bit character.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Char8(pub u8);

macro_rules! simple {
    ($($type:ty, $uuid:expr, $zero:expr, $variant:ident, |$this:pat_param| $leaf:expr, |$inner:ident| $value:expr;)*) => {$(
        impl Data for $type {
            const LEAVES: u32 = 1;

            fn register() -> Result<Uuid> {
                Ok($uuid)
            }

            #[inline]
            fn zero() -> Self {
                $zero
            }

            #[inline]
            fn leaf(&self, _: u32) -> Simple {
                let $this = self;
                Simple::$variant($leaf)
            }

            #[inline]
            fn from_leaf(leaf: &Simple) -> Option<Self> {
                let Simple::$variant($inner) = leaf else { return None };
                let $inner = $inner.to_owned();
                Some($value)
            }

            #[inline]
            fn set_leaf(&mut self, _: u32, value: Simple) {
                if let Simple::$variant($inner) = value {
                    *self = $value;
                }
            }
        }
    )*};
    ($($type:ty: $variant:ident,)*) => {
        simple!($($type, Primitive::$variant.uuid(), Self::default(), $variant, |this| this.to_owned(), |value| value;)*);
    };
}

simple! {
    bool: Bool,
    i8: Int8,
    u8: Uint8,
    i16: Int16,
    u16: Uint16,
    i32: Int32,
    u32: Uint32,
    i64: Int64,
    u64: Uint64,
    f32: Float32,
    f64: Float64,
    String: String8,
    Vec<u8>: Bytes,
}

simple! {
    Char8, Primitive::Char8.uuid(), Self(0), Char8, |c| c.0, |c| Self(c);
    Duration, Primitive::Duration.uuid(), Self::ZERO, Duration, |time| time.as_nanos(), |n| Self::from_nanos(n);
    DateTime, Primitive::DateTime.uuid(), Self::ZERO, DateTime, |time| time.as_nanos(), |n| Self::from_nanos(n);
    EventId, EVENT_ID, Self::NONE, Int64, |id| id.0, |id| Self(id);
    GlobalEvent, EVENT_ID, Self(0), Int64, |id| id.0, |id| Self(id);
    LogKind, uuid!("d543404f-e618-11dc-ab64-bf8df6d7b83a"), Self::INFORMATION, Uint32, |id| id.0, |id| Self(id);
}

const EVENT_ID: Uuid = uuid!("d54589a4-e618-11dc-ab64-bf8df6d7b83a");

/// No value: the argument of an event that has none.
impl Data for () {
    const LEAVES: u32 = 0;

    fn register() -> Result<Uuid> {
        Ok(Primitive::None.uuid())
    }

    fn zero() {}

    fn leaf(&self, _: u32) -> Simple {
        Simple::None
    }

    fn set_leaf(&mut self, _: u32, _: Simple) {}
}

impl<T: Data, const N: usize> Data for [T; N] {
    const LEAVES: u32 = T::LEAVES * N as u32;

    /// The UUID follows from the item type and the length, so every package gets the same one.
    fn register() -> Result<Uuid> {
        const FNV_PRIME: u128 = 0x0100_0000_0000_0000_0000_013b;
        let item = T::register()?;
        let bytes = item.into_bytes().into_iter().chain((N as u32).to_be_bytes());
        let uuid = Uuid::from_u128(
            bytes.fold(FNV_PRIME, |hash, byte| (hash ^ u128::from(byte)).wrapping_mul(FNV_PRIME)),
        );
        let name = format!("{}[{N}]", type_registry::get(item)?.name);
        type_registry::ensure(
            uuid,
            &name,
            "",
            TypeKind::Array(ArrayType { item: item.into(), count: N as u32 }),
        )
    }

    fn zero() -> Self {
        std::array::from_fn(|_| T::zero())
    }

    #[inline]
    fn leaf(&self, index: u32) -> Simple {
        self[(index / T::LEAVES) as usize].leaf(index % T::LEAVES)
    }

    #[inline]
    fn set_leaf(&mut self, index: u32, value: Simple) {
        self[(index / T::LEAVES) as usize].set_leaf(index % T::LEAVES, value);
    }
}
