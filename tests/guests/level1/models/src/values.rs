//! Fields of every type, and the type registry.

use wasmp_sdk::ExceptionKind::*;
use wasmp_sdk::View;
use wasmp_sdk::definitions::{ArrayType, Literal, TypeKind};
use wasmp_sdk::prelude::*;
use wasmp_sdk::{LogKind, Primitive, Simple, type_registry};

use crate::types::{Body, Craft, Label, Primitives, Volts};
use crate::{Mode, Percent, Wheel, field, id, member, throws};

/// Has a field of every type.
#[derive(Model)]
#[smp(uuid = "9d1c7a40-5be2-4f63-8a17-c3e000000020")]
pub struct Values {
    #[smp(default = Primitives::extremes())]
    primitives: Field<Primitives>,
    #[smp(default = Percent(50), view = "expert")]
    charge: Field<Percent>,
    #[smp(name = "busVoltage", view = "none")]
    voltage: Field<Volts>,
    label: Field<Label>,
    craft: Field<Craft>,
    #[smp(default = [[1, 2], [3, 4]], unit = "mm")]
    grid: Field<[[i16; 2]; 2]>,
    #[smp(default = "90min", transient, view = "debug")]
    orbit: Field<Duration>,
    event: Field<EventId>,
    kind: Field<LogKind>,
}

#[methods]
impl Values {
    #[operation]
    fn echo(&self, value: Primitives) -> Primitives {
        value
    }

    #[entry_point]
    fn pass_primitives(&self) -> Result {
        let leaves = self.primitives.handle().read()?;
        assert!(leaves.iter().map(Simple::kind).eq(Primitive::all().skip(1)));
        assert_eq!(member("echo")?.invoke(&leaves)?, leaves);
        self.primitives.set(Data::zero());
        self.primitives.handle().write(&leaves)?;
        assert_eq!(self.primitives.get(), Primitives::extremes());
        Ok(())
    }

    #[entry_point]
    fn write_items_and_parts(&self) -> Result {
        self.craft.handle().part("wheels")?.item(1)?.set(Wheel::at(3.0))?;
        field("craft.wheels[0].mode")?.set(Mode::Turning)?;
        assert_eq!(self.craft.with(|craft| craft.wheels), [Wheel::at(0.0), Wheel::at(3.0)]);
        field("grid[1][0]")?.set(9i16)?;
        assert_eq!(self.grid.get(), [[1, 2], [9, 4]]);

        throws(field("grid[2]"), InvalidArrayIndex);
        throws(field("grid[0]")?.set([1i16]), InvalidArraySize);
        throws(field("charge")?.get::<f64>(), InvalidAnyType);
        throws(field("charge")?.set(1.0), InvalidFieldValue);
        throws(field("charge")?.set(Percent(101)), InvalidFieldValue);
        throws(field("busVoltage")?.set(Volts(50.0)), InvalidFieldValue);
        throws(field("craft.mass")?.set(0.0), InvalidFieldValue);
        throws(field("craft.wheels[0].mode")?.set(0), InvalidFieldValue);
        throws(field("label")?.set(Label("fives".into())), InvalidFieldValue);
        throws(field("echo")?.info(), InvalidFieldName);
        field("busVoltage")?.set(Volts(0.0))?;
        field("craft.mass")?.set(1e3)?;
        field("label")?.set(Label("four".into()))
    }

    #[entry_point]
    fn describe_fields(&self) -> Result {
        let view = |path| field(path)?.info().map(|info| (info.view, info.state));
        assert_eq!(view("busVoltage")?, (View::None, true));
        assert_eq!(view("orbit")?, (View::Debug, false));
        assert_eq!(view("charge")?, (View::Expert, true));
        assert_eq!(view("craft.axis[2]")?, (View::All, true));
        assert_eq!(view("craft.scratch")?, (View::Debug, false));
        assert_eq!(field("charge")?.info()?.type_, id(2).into());
        Ok(())
    }

    #[entry_point]
    fn use_the_registry(&self) -> Result {
        let percent = type_registry::get(id(2))?;
        assert_eq!((&*percent.name, &*percent.description), ("Percent", "A share of a whole."));
        let TypeKind::Integer(integer) = percent.kind else { panic!("not an integer") };
        assert_eq!((integer.minimum, integer.maximum, &*integer.unit), (Some(0), Some(100), "%"));
        let TypeKind::Class(class) = type_registry::get(id(10))?.kind else { panic!("no class") };
        assert_eq!((class.base, class.parts.len()), (Some(Body::register()?.into()), 3));
        assert_eq!(type_registry::get(id(4))?.name, "Mass");
        assert_eq!(type_registry::get(EventId::register()?)?.name, "EventId");

        let add = |kind| type_registry::add(id(0x50), "New", "", kind);
        let array = |item: u128| TypeKind::Array(ArrayType { item: id(item).into(), count: 2 });
        let literal = |name: &str| Literal { name: name.into(), description: "".into(), value: 1 };
        throws(type_registry::get(id(0x50)), TypeNotRegistered);
        throws(add(array(0x51)), TypeNotRegistered);
        throws(add(TypeKind::Enumeration(vec![literal("A"), literal("B")])), DuplicateLiteral);
        add(array(2))?;
        throws(add(array(2)), TypeAlreadyRegistered);
        throws(type_registry::ensure(id(0x50), "New", "", array(3)), TypeAlreadyRegistered);
        assert!(type_registry::get(id(0x50))?.kind == array(2));
        Ok(())
    }
}
