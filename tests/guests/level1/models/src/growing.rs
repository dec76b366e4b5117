//! Members that an instance publishes at run time.

use wasmp_sdk::ExceptionKind::*;
use wasmp_sdk::prelude::*;
use wasmp_sdk::{
    Direction, Options, Simple, View, parameter, publish, publish_entry_point, publish_event_sink,
    publish_operation, publish_property, publish_with,
};

use crate::{field, id, member, throws};

/// Has as many channels as it is configured with, and one more member of every other kind.
#[derive(Model)]
#[smp(uuid = id(0x25))]
pub struct Growing {
    #[smp(default = 2)]
    channels: Field<u32>,
}

impl Lifecycle for Growing {
    fn publish(&self) -> Result {
        let options = Options::default().unit("K").view(View::Debug).transient();
        publish_with::<Field<f32>>("scratch", "", &options)?;
        publish::<Failure>("broken", "")?;
        publish::<Container>("spares", "")?;
        publish::<Reference>("friends", "")?;
        throws(publish::<Failure>("channels", ""), DuplicateName);
        throws(publish::<Failure>("no name", ""), InvalidObjectName);

        let total = publish::<Field<i64>>("total", "")?;
        let (added, read, written) = (total.clone(), total.clone(), total.clone());
        let source = publish::<EventSource<i64>>("ticked", "")?;
        let sink = publish_event_sink("add", "", move |amount: i64| {
            added.update(|total| total + amount);
            Ok(())
        })?;
        source.handle().subscribe(sink)?;
        publish_entry_point("tick", "", move || source.try_emit(5))?;
        publish_property(
            "half",
            "",
            move || Ok(read.get() / 2),
            move |half: i64| {
                written.set(2 * half);
                Ok(())
            },
        )?;
        let parameters = vec![parameter::<i64>("value", Direction::InOut)?];
        publish_operation("swap", "", parameters, move |arguments| {
            let old = total.get();
            total.set(arguments[0].clone().try_into()?);
            Ok(vec![old.into()])
        })?;
        throws(publish_operation("swap", "", Vec::new(), Ok), DuplicateName);
        Ok(())
    }

    fn configure(&self) -> Result {
        (0..self.channels.get()).try_for_each(|channel| {
            publish::<Output<f64>>(&format!("channel{channel}"), "").map(|output| output.set(0.5))
        })
    }
}

#[methods]
impl Growing {
    #[entry_point]
    fn use_them(&self) -> Result {
        member("tick")?.execute()?;
        assert_eq!(member("swap")?.invoke(&[8i64.into()])?, [Simple::Int64(5)]);
        assert_eq!(member("half")?.property::<i64>()?, 4);
        member("half")?.set_property(6i64)?;
        assert_eq!(field("total")?.get::<i64>()?, 12);
        field("channel1")?.connect(field("/Peer.level")?)?;
        assert_eq!(field("/Peer.level")?.get::<f64>()?, 0.5);
        member("friends")?.add_reference(member("spares")?.create(id(0x201), "Spare", "")?)?;
        throws(publish::<Failure>("late", ""), InvalidComponentState);
        Ok(())
    }
}
