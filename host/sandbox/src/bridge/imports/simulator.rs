//! `simulator` and `batches`.

use wasmp_kernel::{Cycle, Duration, EventId, Hold, When};

use super::{Added, Interface};
use crate::bridge::caller::Refusal;
use crate::bridge::convert::{Lift, Lower, packed};

use crate::Linker;
use crate::bridge::meter::clip;
use crate::bridge::{Misconduct, Mode};
use crate::wit::batches::Batch;
use crate::wit::types::{Exception, Member};

pub(super) fn add_to_linker(linker: &mut Linker) -> Added {
    simulator(Interface::new(linker, "simulator")?)?;
    batches(Interface::new(linker, "batches")?)
}

fn simulator(mut i: Interface<'_>) -> Added {
    const CONTROL: &str = "control the simulator";
    i.plain("state", |c, ()| Ok((c.kernel.state().lower(),)))?;
    i.throwing("add-init-entry-point", |c, (entry_point,): (Member,)| {
        let entry_point = c.reachable(entry_point)?;
        c.adding(|| c.kernel.add_init_entry_point(entry_point))
    })?;
    i.throwing("initialise", |c, ()| Ok(c.trusted(CONTROL)?.initialise()?))?;
    i.throwing("run", |c, ()| Ok(c.trusted(CONTROL)?.start()?))?;
    i.throwing("hold", |c, (immediate,)| {
        Ok(c.trusted(CONTROL)?.hold(if immediate {
            Hold::Immediate
        } else {
            Hold::AfterTimeStep
        })?)
    })?;
    i.throwing("store", |c, (name,): (String,)| {
        Ok(c.trusted(CONTROL)?.store_named(clip(&name))?)
    })?;
    i.throwing("restore", |c, (name,): (String,)| {
        Ok(c.trusted(CONTROL)?.restore_named(clip(&name))?)
    })?;
    i.throwing("reconnect", |c, (root,): (u32,)| {
        Ok(c.trusted(CONTROL)?.reconnect(c.known(root)?)?)
    })?;
    i.throwing("exit", |c, ()| Ok(c.trusted(CONTROL)?.exit()?))?;
    i.throwing("abort", |c, ()| Ok(c.trusted(CONTROL)?.abort()?))?;
    i.plain("raise", |c, (sender, exception): (Member, Exception)| {
        c.kernel.raise_from(c.tenant.id.get(), c.known(sender)?, exception.lift());
        Ok(())
    })?;
    i.pure("report-panic", |c, (message,): (String,)| {
        c.tenant.panic.replace(Some(clip(&message).into()));
        Ok(())
    })?;
    i.pure("random", |c, ()| Ok((c.kernel.random(c.tenant.id.get()).unwrap_or_default(),)))
}

fn batches(mut i: Interface<'_>) -> Added {
    let in_run = |mode| match mode {
        Mode::Batch(count) => Ok(count),
        _ => Err(Misconduct::from("asked about a batch when it had none")),
    };
    i.pure("next", move |c, ()| {
        in_run(c.tenant.mode.get())?;
        c.meter().note_progress();
        let batch = c.kernel.next_batch(c.tenant.id.get());
        c.tenant.mode.set(batch.map_or(Mode::Drained, |batch| Mode::Batch(batch.count)));
        let head = batch.map_or(0, |batch| {
            if batch.count == 1 { packed(batch.first) } else { batch.count.into() }
        });
        Ok((Batch { time: c.kernel.simulation_time().as_nanos(), head },))
    })?;
    i.pure("entry-points", move |c, ()| {
        in_run(c.tenant.mode.get())?;
        Ok((c.kernel.batch_entry_points(packed),))
    })?;
    i.pure("period", |c, ()| Ok((c.kernel.batch_period().as_nanos(),)))?;
    i.plain("post", |c, (entry_point, delay): (u64, i64)| {
        let entry_point =
            Member { component: (entry_point >> 32) as u32, index: entry_point as u32 };
        let post = |entry_point| {
            Ok(c.kernel.add_event(
                entry_point,
                When::After(Duration::from_nanos(delay)),
                Cycle::ONCE,
            )?)
        };
        match c.reachable(entry_point).and_then(post) {
            Ok(id) => Ok((id.0,)),
            Err(Refusal::Throw(_)) => Ok((EventId::NONE.0,)),
            Err(stop) => Err(stop),
        }
    })?;
    i.pure("cut", move |c, (index,): (u32,)| {
        let count = in_run(c.tenant.mode.get())?;
        let false_claim =
            || Misconduct(format!("claimed to be at event {index} of a batch of {count}"));
        c.kernel.cut_batch(index).ok_or_else(false_claim)?;
        c.tenant.mode.set(Mode::Batch(1));
        Ok(())
    })
}
