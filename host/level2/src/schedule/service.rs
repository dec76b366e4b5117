//! The component whose entry points are a schedule's tasks.
//!
//! Being an ordinary component, it has paths, so breakpoints hold its events as they do any others.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

use wasmp_kernel::ExceptionKind::{CannotRestore, InvalidEventTime};
use wasmp_kernel::{
    Component, Cycle, Duration, EventId, Factory, Kernel, Member, MemberDef, MemberKind, Package,
    PackageId, Result, Storage, TimeKind, Uuid, When, check_name, packed, uuid,
};
use wasmp_smdl::plan::Routine;

use super::Tasks;

/// The component's name.
pub const NAME: &str = "SmpSchedule";
pub const UUID: Uuid = uuid!("7761736d-7000-4000-8000-000000000100");

/// An event that a global event starts.
pub struct Triggered {
    pub routine: usize,
    /// The index of the routine's entry point.
    pub task: u32,
    pub kind: TimeKind,
    pub delay: Duration,
    pub cycle: Cycle,
}

/// What an entry point does.
enum Role {
    Task(usize),
    Start(Triggered),
    /// Cancels what the entry point with this index started.
    Stop(u32),
}

pub struct Service {
    tasks: Rc<Tasks>,
    factory: Factory,
    roles: Vec<Role>,
    names: HashSet<String>,
    by_routine: HashMap<usize, u32>,
    /// The last event that each start posted.
    posted: RefCell<BTreeMap<u32, EventId>>,
}

impl Service {
    pub fn new(tasks: Rc<Tasks>) -> Self {
        let factory = Factory { persistent: true, ..Factory::new(UUID, "Smp::Schedule") };
        let (roles, names, by_routine, posted) = Default::default();
        Self { tasks, factory, roles, names, by_routine, posted }
    }

    /// The index of the entry point that runs a routine.
    pub fn add_task(&mut self, number: usize, routine: &Routine) -> u32 {
        self.by_routine.get(&number).copied().unwrap_or_else(|| {
            let index = self.add(routine.name.clone(), &routine.description, Role::Task(number));
            self.by_routine.insert(number, index);
            index
        })
    }

    /// The indices of the entry points that start and stop an event.
    pub fn add_trigger(&mut self, name: &str, event: Triggered) -> [u32; 2] {
        let start =
            self.add(format!("start_{name}"), "Posts a triggered event", Role::Start(event));
        [start, self.add(format!("stop_{name}"), "Cancels a triggered event", Role::Stop(start))]
    }

    fn add(&mut self, mut name: String, description: &str, role: Role) -> u32 {
        let index = self.roles.len() as u32;
        // A task may be called `switch`, or `start_X`.
        if check_name(&name).is_err() || self.names.contains(&name) {
            name = format!("{name:.200}_{index}");
        }
        self.names.insert(name.clone());
        self.factory.members.push(MemberDef {
            description: description.into(),
            ..MemberDef::new(name, MemberKind::EntryPoint)
        });
        self.roles.push(role);
        index
    }

    fn pending(&self, kernel: &Kernel, start: u32) -> Option<EventId> {
        self.posted.borrow().get(&start).copied().filter(|&id| kernel.is_event_scheduled(id))
    }

    fn start(&self, kernel: &Kernel, start: Member, event: &Triggered) -> Result {
        let when = match event.kind {
            TimeKind::Simulation => Some(When::After(event.delay)),
            TimeKind::Mission => kernel.mission_time().checked_add(event.delay).map(When::Mission),
            TimeKind::Epoch => kernel.epoch_time().checked_add(event.delay).map(When::Epoch),
            TimeKind::Zulu => Some(When::ZuluAfter(event.delay)),
        };
        let when =
            when.ok_or_else(|| InvalidEventTime.with("the delay leads past the end of time"))?;
        let entry_point =
            self.tasks.only_trigger(event.routine).unwrap_or(start.component.member(event.task));
        let id = kernel.add_event(entry_point, when, event.cycle)?;
        self.posted.borrow_mut().insert(start.index, id);
        Ok(())
    }
}

impl Package for Service {
    fn name(&self) -> String {
        "schedule".into()
    }

    fn initialise(&self, kernel: &Kernel, id: PackageId) -> Result {
        kernel.register_factory(id, self.factory.clone())
    }

    fn execute(&self, kernel: &Kernel, entry_point: Member) -> Result {
        match &self.roles[entry_point.index as usize] {
            Role::Task(routine) => self.tasks.run(kernel, *routine),
            Role::Start(_) if self.pending(kernel, entry_point.index).is_some() => Ok(()),
            Role::Start(event) => self.start(kernel, entry_point, event),
            Role::Stop(start) => {
                let pending = self.pending(kernel, *start);
                self.posted.borrow_mut().remove(start);
                pending.map_or(Ok(()), |id| kernel.remove_event(id))
            }
        }
    }

    fn triggers(&self, entry_point: Member, other: Member) -> bool {
        let role = &self.roles[entry_point.index as usize];
        matches!(role, Role::Task(routine) if self.tasks.triggers(*routine, other))
    }

    /// Each pending event as the name of its start, so that other edits to the schedule do no harm.
    fn store(&self, kernel: &Kernel, _: Component, _: &str) -> Result<Storage> {
        let mut storage = Storage::default();
        for (&start, &id) in
            self.posted.borrow().iter().filter(|&(_, &id)| kernel.is_event_scheduled(id))
        {
            packed::write_block(
                self.factory.members[start as usize].name.as_bytes(),
                &mut storage.data,
            );
            storage.data.extend(id.0.to_le_bytes());
        }
        Ok(storage)
    }

    fn restore(&self, kernel: &Kernel, component: Component, _: &str, storage: &Storage) -> Result {
        let (mut data, mut posted) = (&storage.data[..], BTreeMap::new());
        while !data.is_empty() {
            let mut next = || {
                let name = str::from_utf8(packed::read_block(&mut data)?).ok()?;
                let id = EventId(i64::from_le_bytes(*data.split_off(..8)?.as_array()?));
                Some((kernel.member_named(component, name)?.index, id))
            };
            posted.extend([next().ok_or_else(|| {
                CannotRestore.with("the breakpoint has a triggered event that this schedule lacks")
            })?]);
        }
        self.posted.replace(posted);
        self.tasks.rebind(kernel);
        Ok(())
    }
}
