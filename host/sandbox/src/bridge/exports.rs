//! A package's exports, as the kernel's `Package`.

use wasmp_kernel::{
    Component, Kernel, Member, Package, PackageId, Result, Route, Simple, Slice, Step, Storage,
    Uuid, printable,
};

use super::Mode::{self, Plain, Values};
use super::convert::{Lift, Lower, packed};
use super::meter::{Meter, clip};
use super::{Misconduct, Site};
use crate::guest::{persist, routing};
use crate::{Instance, wit};

fn handles(components: &[Component]) -> Vec<u32> {
    components.iter().map(|component| component.0).collect()
}

/// Random streams and stored faults go by name, so no package may pass for another.
fn unique(kernel: &Kernel, id: PackageId, claimed: String) -> String {
    let packages = kernel.packages();
    let (mut name, mut count) = (claimed.clone(), 1);
    while packages.iter().any(|(other, taken)| *other != id && *taken == name) {
        count += 1;
        name = format!("{claimed} ({count})");
    }
    name
}

impl Package for Instance {
    fn name(&self) -> String {
        self.tenant.name.borrow().clone()
    }

    fn digest(&self) -> String {
        self.tenant.code.sha256.clone()
    }

    fn state_limit(&self) -> usize {
        self.tenant.grants.limits.state
    }

    fn initialise(&self, kernel: &Kernel, id: PackageId) -> Result {
        self.tenant.id.set(id);
        self.tenant.meter.replace(Meter::new(self.tenant.grants.limits));
        self.start(kernel)?;
        let name = self
            .call(kernel, Site::Package, Plain, |e, store| e.factory.call_initialise(store))?
            .map_err(Lift::lift)?;
        let name = if name.is_empty() { &self.tenant.code.label } else { clip(&name) };
        self.tenant.name.replace(unique(kernel, id, format!("{:.128}", printable(name))));
        if self.has_fast_path() {
            let address = self.call(kernel, Site::Package, Values, |e, store| {
                e.dispatch()?.call_cursor_address(store)
            })?;
            self.tenant.cursor_address.set(Some(address));
        }
        Ok(())
    }

    fn finalise(&self, kernel: &Kernel) -> Result {
        let outcome =
            self.call(kernel, Site::Package, Plain, |e, store| e.factory.call_finalise(store));
        self.flush_output(kernel);
        outcome?.lift()
    }

    fn create(&self, kernel: &Kernel, factory: Uuid, component: Component) -> Result {
        let handle = self.tenant.give(component);
        self.call(kernel, component, Plain, |e, store| {
            e.factory.call_create(store, factory.lower(), handle)
        })?
        .lift()
    }

    fn step(&self, kernel: &Kernel, component: Component, step: Step) -> Result {
        let outcome = self.call(kernel, component, Plain, |e, store| match step {
            Step::Publish => e.lifecycle.call_publish(store, component.0),
            Step::Configure => e.lifecycle.call_configure(store, component.0),
            Step::Connect => e.lifecycle.call_connect(store, component.0),
            Step::Disconnect => e.lifecycle.call_disconnect(store, component.0),
            Step::Delete => e.factory.call_delete(store, component.0),
        });
        outcome?.lift()
    }

    fn execute(&self, kernel: &Kernel, entry_point: Member) -> Result {
        self.call(kernel, entry_point, Plain, |e, store| {
            e.entry_points.call_execute(store, entry_point.lower())
        })?
        .lift()
    }

    fn get(&self, kernel: &Kernel, Slice { member, first, count }: Slice) -> Result<Vec<Simple>> {
        self.call(kernel, member, Values, |e, store| {
            e.fields.call_get(store, member.lower(), first, count)
        })
        .map(Lift::lift)
    }

    fn set(
        &self,
        kernel: &Kernel,
        Slice { member, first, .. }: Slice,
        values: &[Simple],
    ) -> Result {
        self.call(kernel, member, Values, |e, store| {
            e.fields.call_set(store, member.lower(), first, &values.to_vec().lower())
        })
    }

    fn notify(&self, kernel: &Kernel, sink: Member, source: Member, argument: &Simple) -> Result {
        self.tenant.give(source.component);
        let argument = argument.clone().lower();
        self.call(kernel, sink, Plain, |e, store| {
            e.event_sinks.call_notify(store, sink.lower(), source.lower(), &argument)
        })?
        .lift()
    }

    fn invoke(
        &self,
        kernel: &Kernel,
        operation: Member,
        arguments: Vec<Simple>,
    ) -> Result<Vec<Simple>> {
        self.call(kernel, operation, Plain, |e, store| {
            e.operations.call_invoke(store, operation.lower(), &arguments.lower())
        })?
        .lift()
    }

    fn get_property(&self, kernel: &Kernel, property: Member) -> Result<Vec<Simple>> {
        self.call(kernel, property, Plain, |e, store| {
            e.operations.call_get_property(store, property.lower())
        })?
        .lift()
    }

    fn set_property(&self, kernel: &Kernel, property: Member, values: Vec<Simple>) -> Result {
        self.call(kernel, property, Plain, |e, store| {
            e.operations.call_set_property(store, property.lower(), &values.lower())
        })?
        .lift()
    }

    fn remove_links(&self, kernel: &Kernel, component: Component, target: Component) -> Result {
        let target = self.tenant.give(target);
        self.call(kernel, component, Plain, |e, store| {
            e.lifecycle.call_remove_links(store, component.0, target)
        })?
        .lift()
    }

    fn store(&self, kernel: &Kernel, component: Component, breakpoint: &str) -> Result<Storage> {
        let stored = self.call(kernel, component, Plain, |e, store| {
            e.persist.call_store_state(store, component.0, breakpoint)
        })?;
        let persist::Storage { data, files } = stored.map_err(Lift::lift)?;
        Ok(Storage { data, files: files.into_iter().collect() })
    }

    fn restore(
        &self,
        kernel: &Kernel,
        component: Component,
        breakpoint: &str,
        storage: &Storage,
    ) -> Result {
        let storage = persist::Storage {
            data: storage.data.clone(),
            files: storage.files.clone().into_iter().collect(),
        };
        self.call(kernel, component, Plain, |e, store| {
            e.persist.call_restore_state(store, component.0, breakpoint, &storage)
        })?
        .lift()
    }

    fn route(&self, kernel: &Kernel, member: Member, route: Route) -> Result {
        let field = |wasmp_kernel::FieldRoute { first, target }| routing::FieldRoute {
            first,
            target: target.member.lower(),
            target_first: target.first,
            count: target.count,
        };
        let route = match route {
            Route::Nowhere => routing::Route::Nowhere,
            Route::Kernel => routing::Route::Simulator,
            Route::Fields(routes) => {
                routing::Route::Fields(routes.into_iter().map(field).collect())
            }
            Route::Sinks(sinks) => routing::Route::Sinks(sinks.lower()),
            Route::Components(components) => routing::Route::Components(
                components.into_iter().map(|c| self.tenant.give(c)).collect(),
            ),
        };
        self.call(kernel, member, Values, |e, store| {
            e.routing
                .as_ref()
                .map_or(Ok(()), |routing| routing.call_set_route(store, member.lower(), &route))
        })
    }

    fn has_fast_path(&self) -> bool {
        self.tenant.code.has_fast_path
    }

    /// A package cannot cut its batch before a call of WASI, which may read the clocks.
    fn takes_rounds(&self) -> bool {
        !self.tenant.code.imports_wasi
    }

    fn run(&self, kernel: &Kernel) -> Result {
        self.call(kernel, Site::Batch, Mode::Batch(0), |e, store| {
            e.dispatch()?.call_run(store)?;
            match self.tenant.mode.get() {
                Mode::Drained => Ok(()),
                _ => Err(Misconduct::from("returned from `run` with events still to do"))?,
            }
        })
    }

    fn run_one(&self, kernel: &Kernel, entry_point: Member) -> Result {
        let time = kernel.simulation_time().as_nanos();
        self.call(kernel, entry_point, Plain, |e, store| {
            e.dispatch()?.call_run_one(store, time, packed(entry_point))
        })
    }

    fn execute_all(&self, kernel: &Kernel, entry_points: &[Member]) -> Result {
        let (time, list) = (
            kernel.simulation_time().as_nanos(),
            entry_points.iter().copied().map(packed).collect::<Vec<_>>(),
        );
        let outcome = self.call(kernel, Site::List(entry_points), Plain, |e, store| {
            e.dispatch()?.call_execute_all(store, time, &list)
        })?;
        outcome.map_err(|(index, exception): (u32, wit::types::Exception)| {
            exception.lift().sent_by(
                entry_points
                    .get(index as usize)
                    .map(|&member| kernel.path(member))
                    .unwrap_or_default(),
            )
        })
    }

    fn sample(&self, kernel: &Kernel, slices: &[Slice]) -> Result<Vec<u8>> {
        let numbers =
            |&Slice { member, first, count }| [member.component.0, member.index, first, count];
        let fields: Vec<_> = slices.iter().flat_map(numbers).collect();
        self.call(kernel, Site::Package, Values, |e, store| {
            e.dispatch()?.call_sample(store, &fields)
        })
    }

    fn pack(&self, kernel: &Kernel, components: &[Component]) -> Result<Vec<u8>> {
        self.call(kernel, Site::Package, Values, |e, store| {
            e.dispatch()?.call_pack(store, &handles(components))
        })
    }

    fn unpack(&self, kernel: &Kernel, components: &[Component], blocks: &[u8]) -> Result {
        self.call(kernel, Site::Package, Values, |e, store| {
            e.dispatch()?.call_unpack(store, &handles(components), blocks)
        })
    }
}
