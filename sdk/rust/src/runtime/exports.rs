//! The package's exports, which forward to its instances.

use std::marker::PhantomData;

use wasmp_types::packed;

use super::batch;
use super::bindings::exports::wasmp::smp::{
    dispatch, entry_points, event_sinks, factory, fields, lifecycle, operations, persist, routing,
};
use super::instances::{self, Call, enter, with_port};
use super::smp::simulator;
use super::smp::types::{Exception, Member, Uuid};
use crate::inheritance::Layer;
use crate::{Component, Lifecycle, Reader, Simple, Writer};

type Result<T = ()> = std::result::Result<T, Exception>;

/// What `package!` defines.
#[doc(hidden)]
pub trait Package {
    const NAME: &str;

    fn register() -> crate::Result;
}

/// Implements every export for the package `P`.
pub struct Runtime<P>(PhantomData<P>);

impl<P: Package> factory::Guest for Runtime<P> {
    fn initialise() -> Result<String> {
        std::panic::set_hook(Box::new(|panic| {
            let message = panic.payload_as_str().unwrap_or("no message");
            let place = panic.location().map(|place| format!(" ({place})")).unwrap_or_default();
            simulator::report_panic(&format!("{message}{place}"));
        }));
        P::register()?;
        Ok(P::NAME.into())
    }

    fn create(factory: Uuid, component: u32) -> Result {
        Ok(instances::create(factory.into(), component)?)
    }

    fn delete(component: u32) -> Result {
        instances::replace(component, None);
        Ok(())
    }

    fn finalise() -> Result {
        Ok(())
    }
}

/// Visits a model's bases, and then the model.
fn each(component: u32, visit: &mut dyn FnMut(&dyn Layer) -> crate::Result) -> Result {
    Ok(enter(component, |instance| instance.model().base_first(visit))?)
}

fn step(component: u32, step: fn(&dyn Lifecycle) -> crate::Result) -> Result {
    each(component, &mut |model| model.lifecycle().map_or(Ok(()), step))
}

impl<P> lifecycle::Guest for Runtime<P> {
    fn publish(component: u32) -> Result {
        step(component, |model| model.publish())
    }

    fn configure(component: u32) -> Result {
        step(component, |model| model.configure())
    }

    fn connect(component: u32) -> Result {
        enter(component, |instance| instance.schedule_cyclic(component))?;
        step(component, |model| model.connect())
    }

    fn disconnect(component: u32) -> Result {
        Ok(enter(component, |instance| {
            instance
                .model()
                .chain()
                .filter_map(Layer::lifecycle)
                .try_for_each(Lifecycle::disconnect)
        })?)
    }

    fn remove_links(component: u32, target: u32) -> Result {
        each(component, &mut |model| {
            model.linking().map_or(Ok(()), |model| model.remove_links(Component(target)))
        })
    }
}

impl<P> entry_points::Guest for Runtime<P> {
    fn execute(entry_point: Member) -> Result {
        Ok(instances::execute(entry_point)?)
    }
}

impl<P> fields::Guest for Runtime<P> {
    fn get(field: Member, first: u32, count: u32) -> Vec<Simple> {
        with_port(field, |port| (first..first + count).map(|leaf| port.leaf(leaf)).collect())
            .unwrap_or_default()
    }

    fn set(field: Member, first: u32, value: Vec<Simple>) {
        with_port(field, |port| {
            (first..).zip(value).for_each(|(leaf, value)| port.set_leaf(leaf, value))
        });
    }
}

impl<P> event_sinks::Guest for Runtime<P> {
    fn notify(sink: Member, source: Member, argument: Simple) -> Result {
        Ok(enter(sink.component, |instance| {
            crate::members::notify(instance, sink, source, &argument)
        })?)
    }
}

fn call(member: Member, call: Call, arguments: Vec<Simple>) -> Result<Vec<Simple>> {
    Ok(enter(member.component, |instance| instance.call(member.index, call, arguments))?)
}

impl<P> operations::Guest for Runtime<P> {
    fn invoke(operation: Member, arguments: Vec<Simple>) -> Result<Vec<Simple>> {
        call(operation, Call::Invoke, arguments)
    }

    fn get_property(property: Member) -> Result<Vec<Simple>> {
        call(property, Call::Get, Vec::new())
    }

    fn set_property(property: Member, value: Vec<Simple>) -> Result {
        call(property, Call::Set, value).map(drop)
    }
}

impl<P> persist::Guest for Runtime<P> {
    fn store_state(component: u32, breakpoint: String) -> Result<persist::Storage> {
        let mut writer = Writer { breakpoint, data: Vec::new(), files: Vec::new() };
        each(component, &mut |model| {
            model.persist().map_or(Ok(()), |model| model.store(&mut writer))
        })?;
        Ok(persist::Storage { data: writer.data, files: writer.files })
    }

    fn restore_state(component: u32, breakpoint: String, storage: persist::Storage) -> Result {
        let mut reader =
            Reader { breakpoint: &breakpoint, data: &storage.data, files: &storage.files };
        each(component, &mut |model| {
            model.persist().map_or(Ok(()), |model| model.restore(&mut reader))
        })?;
        Ok(reader.finish()?)
    }
}

impl<P> routing::Guest for Runtime<P> {
    fn set_route(member: Member, route: routing::Route) {
        with_port(member, |port| port.link().set(route));
    }
}

impl<P> dispatch::Guest for Runtime<P> {
    fn run() {
        batch::run();
    }

    fn run_one(time: i64, entry_point: u64) {
        batch::run_one(time, entry_point);
    }

    fn execute_all(time: i64, entry_points: Vec<u64>) -> std::result::Result<(), (u32, Exception)> {
        batch::execute_all(time, &entry_points)
            .map_err(|(index, exception)| (index, exception.into()))
    }

    fn cursor_address() -> u32 {
        batch::CURSOR.as_ptr().expose_provenance() as u32
    }

    fn pack(components: Vec<u32>) -> Vec<u8> {
        let (mut blocks, mut state) = (Vec::new(), Vec::new());
        for instance in components.iter().filter_map(|&component| instances::find(component)) {
            state.clear();
            instance.pack(&mut state);
            if blocks.is_empty() {
                blocks.reserve((state.len() + 4).saturating_mul(components.len()).min(1 << 20));
            }
            packed::write_block(&state, &mut blocks);
        }
        blocks
    }

    fn sample(fields: Vec<u32>) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(2 * fields.len());
        for &[component, index, first, count] in fields.as_chunks().0 {
            with_port(Member { component, index }, |port| {
                (first..first + count).for_each(|leaf| packed::write(&port.leaf(leaf), &mut bytes))
            });
        }
        bytes
    }

    fn unpack(components: Vec<u32>, state: Vec<u8>) {
        let mut blocks = &state[..];
        for component in components {
            if let (Some(mut block), Some(instance)) =
                (packed::read_block(&mut blocks), instances::find(component))
            {
                instance.unpack(&mut block);
            }
        }
    }
}
