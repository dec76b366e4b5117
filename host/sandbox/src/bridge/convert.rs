//! Between the WIT's values and the kernel's. Handles from a package go through `Caller` instead.

mod definitions;

use wasmp_kernel::{
    DateTime, Duration, Exception, ExceptionKind, Field, Member, Object, Simple, Uuid, When,
    printable,
};

use super::meter::clip;
use crate::wit::{scheduler, types};

/// From the WIT to the kernel.
pub(crate) trait Lift {
    type To;

    fn lift(self) -> Self::To;
}

/// From the kernel to the WIT.
pub(crate) trait Lower {
    type To;

    fn lower(self) -> Self::To;
}

macro_rules! containers {
    ($($trait:ident $method:ident,)*) => {$(
        impl $trait for () {
            type To = ();

            fn $method(self) {}
        }

        impl<T: $trait> $trait for Vec<T> {
            type To = Vec<T::To>;

            #[inline]
            fn $method(self) -> Self::To {
                self.into_iter().map(T::$method).collect()
            }
        }

        impl<T: $trait> $trait for Option<T> {
            type To = Option<T::To>;

            fn $method(self) -> Self::To {
                self.map(T::$method)
            }
        }

        impl<T: $trait, E: $trait> $trait for Result<T, E> {
            type To = Result<T::To, E::To>;

            #[inline]
            fn $method(self) -> Self::To {
                self.map(T::$method).map_err(E::$method)
            }
        }
    )*};
}

containers!(Lift lift, Lower lower,);

/// Implements one direction, from a pattern and an expression.
macro_rules! convert {
    ($trait:ident $method:ident: $from:ty => $to:ty, |$pattern:pat_param| $body:expr) => {
        impl $trait for $from {
            type To = $to;

            #[inline]
            fn $method(self) -> $to {
                let $pattern = self;
                $body
            }
        }
    };
}

/// Implements both directions, for enumerations whose cases have the same names and contents.
macro_rules! same_cases {
    ($wit:ty, $kernel:ty: $($case:ident $(($inner:ident))?),*) => {
        convert!(Lift lift: $wit => $kernel, |value| match value { $(Self::$case $(($inner))? => Self::To::$case $(($inner))?,)* });
        convert!(Lower lower: $kernel => $wit, |value| match value { $(Self::$case $(($inner))? => Self::To::$case $(($inner))?,)* });
    };
}

use {convert, same_cases};

same_cases!(types::Simple, Simple: None, Char8(x), Bool(x), Int8(x), Uint8(x), Int16(x), Uint16(x), Int32(x), Uint32(x),
    Int64(x), Uint64(x), Float32(x), Float64(x), Duration(x), DateTime(x), String8(x), Bytes(x));

convert!(Lift lift: types::Uuid => Uuid, |uuid| Uuid::from_u64_pair(uuid.high, uuid.low));
convert!(Lower lower: Uuid => types::Uuid, |uuid| types::Uuid { high: uuid.as_u64_pair().0, low: uuid.as_u64_pair().1 });

convert!(Lower lower: Member => types::Member, |member| types::Member { component: member.component.0, index: member.index });
convert!(Lower lower: Field => types::Field, |field| types::Field { member: field.member.lower(), element: field.element });
convert!(Lower lower: Object => types::Object, |object| match object {
    Object::Component(component) => types::Object::Component(component.0),
    Object::Member(member) => types::Object::Member(member.lower()),
    Object::Field(field) => types::Object::Field(field.lower()),
});

/// An entry point as a batch lists it.
#[inline]
pub(crate) fn packed(member: Member) -> u64 {
    u64::from(member.component.0) << 32 | u64::from(member.index)
}

// An exception may end up on a terminal.
convert!(Lift lift: types::Exception => Exception, |exception| {
    let safe = |text: &str| printable(clip(text)).into_owned();
    ExceptionKind::named(&safe(&exception.name))
        .with(safe(&exception.message))
        .described(safe(&exception.description))
        .sent_by(safe(&exception.sender))
});
convert!(Lower lower: Exception => types::Exception, |exception| types::Exception {
    name: exception.kind().to_string(),
    message: exception.message().into(),
    description: exception.description().into(),
    sender: exception.sender().into(),
});

convert!(Lift lift: scheduler::When => When, |when| match when {
    Self::After(delay) => When::After(Duration::from_nanos(delay)),
    Self::Mission(time) => When::Mission(Duration::from_nanos(time)),
    Self::Epoch(time) => When::Epoch(DateTime::from_nanos(time)),
    Self::Zulu(time) => When::Zulu(DateTime::from_nanos(time)),
    Self::ZuluAfter(delay) => When::ZuluAfter(Duration::from_nanos(delay)),
});
