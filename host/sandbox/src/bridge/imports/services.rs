//! `logger`, `time-keeper`, `scheduler`, `event-manager` and `link-registry`.

use wasmp_kernel::{Cycle, DateTime, Duration, EventId, GlobalEvent, LogKind};

use super::{Added, Interface};
use crate::Linker;
use crate::bridge::convert::Lift;
use crate::wit::scheduler::When;
use crate::wit::types::{Member, Object};

pub(super) fn add_to_linker(linker: &mut Linker) -> Added {
    logger(Interface::new(linker, "logger")?)?;
    time_keeper(Interface::new(linker, "time-keeper")?)?;
    scheduler(Interface::new(linker, "scheduler")?)?;
    event_manager(Interface::new(linker, "event-manager")?)?;
    link_registry(Interface::new(linker, "link-registry")?)
}

fn logger(mut i: Interface<'_>) -> Added {
    i.throwing("query-log-kind", |c, (name,): (String,)| {
        Ok(c.meter().name(&name, || c.kernel.log_kind(&name))?.0)
    })?;
    i.plain("log", |c, (sender, kind, message): (Object, u32, String)| {
        // Outside any model, or in one that has just been deleted, the package speaks as the simulator.
        let sender = c.known(sender)?;
        if c.owns(sender.component()) {
            c.meter().log(c.kernel, sender, LogKind(kind), &message);
        } else {
            c.tenant.log(c.kernel, LogKind(kind), &message);
        }
        Ok(())
    })
}

fn time_keeper(mut i: Interface<'_>) -> Added {
    const SET: &str = "set the clocks";
    i.pure("simulation-time", |c, ()| Ok((c.kernel.simulation_time().as_nanos(),)))?;
    i.pure("epoch-time", |c, ()| Ok((c.kernel.epoch_time().as_nanos(),)))?;
    i.pure("mission-time", |c, ()| Ok((c.kernel.mission_time().as_nanos(),)))?;
    i.pure("mission-start", |c, ()| Ok((c.kernel.mission_start().as_nanos(),)))?;
    i.pure("zulu-time", |c, ()| Ok((c.kernel.zulu_time().as_nanos(),)))?;
    i.throwing("set-epoch-time", |c, (time,)| {
        Ok(c.trusted(SET)?.set_epoch_time(DateTime::from_nanos(time))?)
    })?;
    i.throwing("set-mission-time", |c, (time,)| {
        Ok(c.trusted(SET)?.set_mission_time(Duration::from_nanos(time))?)
    })?;
    i.throwing("set-mission-start", |c, (time,)| {
        Ok(c.trusted(SET)?.set_mission_start(DateTime::from_nanos(time))?)
    })?;
    i.throwing("set-simulation-time", |c, (time,)| {
        Ok(c.trusted(SET)?.set_simulation_time(Duration::from_nanos(time))?)
    })
}

fn scheduler(mut i: Interface<'_>) -> Added {
    i.throwing("add-event", |c, (entry_point, when, cycle, repeat): (Member, When, i64, i64)| {
        let cycle = Cycle { time: Duration::from_nanos(cycle), repeat };
        Ok(c.kernel.add_event(c.reachable(entry_point)?, when.lift(), cycle)?.0)
    })?;
    i.throwing("add-immediate-event", |c, (entry_point,): (Member,)| {
        Ok(c.kernel.add_immediate_event(c.reachable(entry_point)?)?.0)
    })?;
    i.throwing("set-event-time", |c, (id, when): (i64, When)| {
        Ok(c.kernel.set_event_time(c.event(id)?, when.lift())?)
    })?;
    i.throwing("set-event-cycle-time", |c, (id, cycle)| {
        Ok(c.kernel.set_event_cycle_time(c.event(id)?, Duration::from_nanos(cycle))?)
    })?;
    i.throwing("set-event-repeat", |c, (id, repeat)| {
        Ok(c.kernel.set_event_repeat(c.event(id)?, repeat)?)
    })?;
    i.throwing("remove-event", |c, (id,)| Ok(c.kernel.remove_event(c.event(id)?)?))?;
    i.plain("is-event-scheduled", |c, (id,)| Ok((c.kernel.is_event_scheduled(EventId(id)),)))?;
    i.plain("current-event", |c, ()| Ok((c.kernel.current_event().map(|id| id.0),)))?;
    i.plain("next-event-time", |c, ()| Ok((c.kernel.next_event_time().map(Duration::as_nanos),)))
}

fn event_manager(mut i: Interface<'_>) -> Added {
    i.throwing("query-event-id", |c, (name,): (String,)| {
        Ok(c.meter().name(&name, || c.kernel.global_event(&name))?.0)
    })?;
    i.throwing("subscribe", |c, (event, entry_point): (i64, Member)| {
        let entry_point = c.reachable(entry_point)?;
        c.adding(|| c.kernel.subscribe(GlobalEvent(event), entry_point))
    })?;
    i.throwing("unsubscribe", |c, (event, entry_point): (i64, Member)| {
        c.removed(c.kernel.unsubscribe(GlobalEvent(event), c.reachable(entry_point)?))
    })?;
    i.throwing("emit", |c, (event, synchronous)| {
        Ok(c.kernel.emit_global(GlobalEvent(event), synchronous)?)
    })
}

fn link_registry(mut i: Interface<'_>) -> Added {
    i.throwing("add-link", |c, (source, target): (u32, u32)| {
        let (source, target) = (c.reachable(source)?, c.linked(target)?);
        c.adding(|| c.kernel.add_link(source, target))
    })?;
    i.throwing("remove-link", |c, (source, target): (u32, u32)| {
        Ok(c.kernel
            .remove_link(c.reachable(source)?, c.known(target)?)
            .then(|| c.meter().remove_one())
            .is_some())
    })?;
    i.throwing("link-count", |c, (source, target): (u32, u32)| {
        Ok(c.kernel.link_count(c.reachable(source)?, c.known(target)?))
    })?;
    i.throwing("link-sources", |c, (target,): (u32,)| {
        Ok(c.give_all(c.kernel.link_sources(c.reachable(target)?)))
    })?;
    i.throwing("can-remove", |c, (target,): (u32,)| {
        Ok(c.kernel.can_remove_links(c.reachable(target)?))
    })?;
    i.throwing("remove-links", |c, (target,): (u32,)| {
        Ok(c.trusted("remove the links of others")?.remove_links(c.known(target)?)?)
    })
}
