//! Models that note each call in a diary.

use std::cell::RefCell;
use std::rc::Rc;

use wasmp_kernel::passive::Passive;
use wasmp_kernel::*;

const NODE: Uuid = Uuid::from_u128(1);
const PEER: Uuid = Uuid::from_u128(10);

pub struct Probe {
    passive: Passive,
    diary: Rc<RefCell<Vec<String>>>,
    /// What `scale` has multiplied up, which only IPersist saves.
    product: Rc<RefCell<i64>>,
}

fn port(name: &str, ty: Uuid, input: bool) -> MemberDef {
    MemberDef::new(
        name,
        MemberKind::Field(FieldSpec { input, output: !input, ..FieldSpec::state(ty) }),
    )
}

fn operation(name: &str, parameters: &[(&str, Direction)]) -> MemberDef {
    let ty = Primitive::Int64.uuid();
    let parameter = |&(name, direction): &(&str, _)| Parameter {
        name: name.into(),
        description: String::new(),
        ty,
        direction,
    };
    MemberDef::new(name, MemberKind::Operation(parameters.iter().map(parameter).collect()))
}

impl Probe {
    pub fn new(diary: Rc<RefCell<Vec<String>>>, product: Rc<RefCell<i64>>) -> Self {
        use MemberKind::{Container, EntryPoint, EventSink, EventSource, Property, Reference};
        let (int, float) = (Primitive::Int64.uuid(), Primitive::Float64.uuid());
        let [array, pose, mode, percent] = [20, 21, 22, 23].map(Uuid::from_u128);
        let part = |name: &str| Part {
            name: name.into(),
            description: String::new(),
            view: View::All,
            spec: FieldSpec::state(float),
        };
        let literal = |(value, name): (i32, &str)| Literal {
            name: name.into(),
            description: String::new(),
            value,
        };
        let types = [
            (array, "Lines", TypeKind::Array { item: float, count: 3 }),
            (pose, "Pose", TypeKind::Structure(vec![part("x"), part("y")])),
            (mode, "Mode", TypeKind::Enumeration([(0, "Off"), (1, "On")].map(literal).into())),
            (
                percent,
                "Percent",
                TypeKind::Integer {
                    primitive: Primitive::Uint8,
                    minimum: Some(1),
                    maximum: Some(100),
                    unit: String::new(),
                },
            ),
        ];
        let peers = Bounds { interface: Some(PEER), ..Bounds::default() };
        let members = vec![
            MemberDef::field("count", int),
            MemberDef::field("mode", mode),
            MemberDef::field("charge", percent),
            MemberDef::field("blob", Primitive::Bytes.uuid()),
            port("input", float, true),
            port("output", float, false),
            port("lines", array, true),
            port("pose", pose, false),
            MemberDef::new("a", EntryPoint),
            MemberDef::new("b", EntryPoint),
            MemberDef::new("fired", EventSource(int)),
            MemberDef::new("switched", EventSource(mode)),
            MemberDef::new("hear", EventSink(int)),
            MemberDef::new("small", EventSink(Primitive::Int32.uuid())),
            MemberDef::new("size", Property(int, Access::ReadWrite)),
            MemberDef::new("serial", Property(int, Access::ReadOnly)),
            operation("scale", &[("factor", Direction::In), ("result", Direction::Return)]),
            operation(
                "pair",
                &[
                    ("first", Direction::In),
                    ("second", Direction::InOut),
                    ("third", Direction::Out),
                ],
            ),
            operation("grow", &[]),
            MemberDef::new("children", Container(Bounds::default())),
            MemberDef::new("spare", Container(Bounds { upper: Some(1), ..peers })),
            MemberDef::new("peers", Reference(peers)),
        ];
        let node = Factory {
            members,
            interfaces: vec![PEER],
            persistent: true,
            ..Factory::new(NODE, "t::Node")
        };
        let late = Factory { uuid: Uuid::from_u128(2), name: "t::Late".into(), ..node.clone() };
        let plain = Factory::new(Uuid::from_u128(3), "t::Plain")
            .with(MemberDef::new("peers", Reference(peers)));
        let types = types.map(|(uuid, name, kind)| TypeDef {
            uuid,
            name: name.into(),
            description: String::new(),
            kind,
        });
        Self {
            passive: Passive::new("probe", [node, late, plain]).with_types(types),
            diary,
            product,
        }
    }

    fn note(&self, kernel: &Kernel, object: impl Into<Object>, what: impl std::fmt::Display) {
        self.diary.borrow_mut().push(format!("{}{what}", kernel.path(object)));
    }
}

/// What `t::Late` adds in its Configure, and any node when `grow` is called.
fn grow(kernel: &Kernel, component: Component) -> Result {
    let members = [
        port("extra", Primitive::Float64.uuid(), false),
        MemberDef::new("c", MemberKind::EntryPoint),
        MemberDef::new("depth", MemberKind::Property(Primitive::Int64.uuid(), Access::WriteOnly)),
    ];
    members
        .into_iter()
        .try_for_each(|member| kernel.publish_member(component, member).map(drop))?;
    kernel.create(NODE, "Made", "", kernel.member_named(component, "children").unwrap()).map(drop)
}

impl Package for Probe {
    fn name(&self) -> String {
        self.passive.name()
    }

    fn initialise(&self, kernel: &Kernel, id: PackageId) -> Result {
        self.passive.initialise(kernel, id)
    }

    fn step(&self, kernel: &Kernel, component: Component, step: Step) -> Result {
        self.note(kernel, component, format!(" {step:?}"));
        let is_late = kernel.info(component)?.factory.name == "t::Late";
        match step {
            Step::Publish if is_late => {
                let bay = MemberDef::new("bay", MemberKind::Container(Bounds::default()));
                kernel.publish_member(component, bay).map(drop)
            }
            Step::Configure if is_late => grow(kernel, component),
            _ => Ok(()),
        }
    }

    fn execute(&self, kernel: &Kernel, entry_point: Member) -> Result {
        self.note(kernel, entry_point, format!(" at {}", kernel.simulation_time()));
        Ok(())
    }

    fn get(&self, kernel: &Kernel, slice: Slice) -> Result<Vec<Simple>> {
        self.passive.get(kernel, slice)
    }

    fn set(&self, kernel: &Kernel, slice: Slice, values: &[Simple]) -> Result {
        self.note(kernel, slice.member, format!(" = {}", values[0]));
        self.passive.set(kernel, slice, values)
    }

    fn notify(&self, kernel: &Kernel, sink: Member, _: Member, argument: &Simple) -> Result {
        self.note(kernel, sink, format!("({argument})"));
        Ok(())
    }

    fn invoke(
        &self,
        kernel: &Kernel,
        operation: Member,
        arguments: Vec<Simple>,
    ) -> Result<Vec<Simple>> {
        self.note(
            kernel,
            operation,
            format!("({})", arguments.iter().map(Simple::to_string).collect::<Vec<_>>().join(", ")),
        );
        match (&*kernel.declared(operation)?.def.name, &arguments[..]) {
            ("grow", _) => grow(kernel, operation.component).map(|()| Vec::new()),
            ("scale", [Simple::Int64(0)]) => {
                Err(ExceptionKind::named("Zero").with("cannot scale by zero"))
            }
            ("scale", [Simple::Int64(factor)]) => {
                *self.product.borrow_mut() *= factor;
                Ok(vec![Simple::Int64(*self.product.borrow())])
            }
            _ => self.passive.invoke(kernel, operation, arguments),
        }
    }

    /// `size` is attached to `count`.
    fn set_property(&self, kernel: &Kernel, property: Member, values: Vec<Simple>) -> Result {
        self.note(kernel, property, format!(" := {}", values[0]));
        self.passive.set(
            kernel,
            Slice { member: property.component.member(0), first: 0, count: 1 },
            &values,
        )
    }

    fn store(&self, _: &Kernel, _: Component, _: &str) -> Result<Storage> {
        Ok(Storage { data: self.product.borrow().to_le_bytes().into(), ..Storage::default() })
    }

    fn restore(&self, _: &Kernel, _: Component, _: &str, storage: &Storage) -> Result {
        self.product.replace(i64::from_le_bytes(storage.data[..].try_into().unwrap()));
        Ok(())
    }
}
