//! Tasks as they run: every path resolved, and neighbouring triggers joined.

use std::cell::RefCell;
use std::rc::Rc;

use wasmp_kernel::{ExceptionKind, Field, Kernel, Member, Result};

use crate::invocation::Invocation;

/// The most triggers of a called task that are copied into its caller.
const INLINED: usize = 64;

/// A resolved activity.
#[derive(Clone)]
pub enum Operation {
    Trigger(Vec<Member>),
    Transfer(Field, Field),
    Invoke(Invocation),
    /// By name, since a restore can renumber global events.
    Emit(String, bool),
    Execute(usize),
}

/// The routines of a schedule.
pub struct Tasks {
    /// Each routine's activities, as far as they are resolved.
    activities: RefCell<Vec<Vec<Option<Operation>>>>,
    joined: RefCell<Vec<Option<Rc<[Operation]>>>>,
}

impl Tasks {
    /// Unresolved routines with these numbers of activities.
    pub fn new(lengths: impl Iterator<Item = usize>) -> Self {
        let activities: Vec<_> = lengths.map(|length| vec![None; length]).collect();
        Self { joined: vec![None; activities.len()].into(), activities: activities.into() }
    }

    pub fn fill(&self, (routine, index): (usize, usize), operation: Option<Operation>) {
        self.activities.borrow_mut()[routine][index] = operation;
    }

    /// Follows by path the components that a restore has made anew, which have other handles.
    pub fn rebind(&self, kernel: &Kernel) {
        let rebind = |member: &mut Member| {
            if kernel.declared(*member).is_err() {
                *member = kernel.member(&kernel.path(*member)).unwrap_or(*member);
            }
        };
        for operation in self.activities.borrow_mut().iter_mut().flatten().flatten() {
            match operation {
                Operation::Trigger(entry_points) => entry_points.iter_mut().for_each(rebind),
                Operation::Transfer(from, to) => {
                    [&mut from.member, &mut to.member].into_iter().for_each(rebind)
                }
                Operation::Invoke(invocation) => rebind(&mut invocation.member),
                Operation::Emit(..) | Operation::Execute(_) => {}
            }
        }
        self.joined.borrow_mut().fill(None);
    }

    /// What a routine does, or `None` while any of it is unresolved.
    fn operations(&self, routine: usize) -> Option<Rc<[Operation]>> {
        if let Some(joined) = &self.joined.borrow()[routine] {
            return Some(joined.clone());
        }
        let mut joined = Vec::new();
        for activity in &self.activities.borrow()[routine] {
            let mut operation = activity.clone()?;
            if let Operation::Execute(called) = operation
                && let [only @ Operation::Trigger(triggers)] = &*self.operations(called)?
                && triggers.len() <= INLINED
            {
                operation = only.clone();
            }
            match (joined.last_mut(), operation) {
                (Some(Operation::Trigger(run)), Operation::Trigger(more)) => run.extend(more),
                (_, operation) => joined.push(operation),
            }
        }
        Some(self.joined.borrow_mut()[routine].insert(joined.into()).clone())
    }

    /// The entry point that is all that a routine runs. Scheduling that itself lets it be batched.
    pub fn only_trigger(&self, routine: usize) -> Option<Member> {
        match &*self.operations(routine)? {
            [Operation::Trigger(triggers)] if triggers.len() == 1 => Some(triggers[0]),
            _ => None,
        }
    }

    /// Whether a routine runs this entry point, itself or through those that it executes.
    pub fn triggers(&self, routine: usize, entry_point: Member) -> bool {
        self.operations(routine).iter().flat_map(|all| &**all).any(|operation| match operation {
            Operation::Trigger(entry_points) => entry_points.contains(&entry_point),
            Operation::Execute(called) => self.triggers(*called, entry_point),
            _ => false,
        })
    }

    /// Runs a routine's activities in order, until one throws.
    pub fn run(&self, kernel: &Kernel, routine: usize) -> Result {
        let unresolved = || {
            ExceptionKind::InvalidFile
                .with("the task names something that does not exist; reconnect to see what")
        };
        for operation in &*self.operations(routine).ok_or_else(unresolved)? {
            let outcome = match operation {
                Operation::Trigger(entry_points) => kernel.execute_all(entry_points),
                Operation::Transfer(output, input) => kernel.transfer(*output, *input),
                Operation::Invoke(invocation) => {
                    invocation.run(kernel).map_err(|error| match error.kind() {
                        ExceptionKind::InvalidReturnValue => error.kind().clone().with(format!(
                            "{}: {}",
                            invocation.at,
                            error.message()
                        )),
                        _ => error,
                    })
                }
                Operation::Emit(event, synchronous) => kernel
                    .global_event(event)
                    .and_then(|event| kernel.emit_global(event, *synchronous)),
                Operation::Execute(called) => self.run(kernel, *called),
            };
            // The kernel has dealt with a fault. If the run goes on, so does the rest of the task.
            outcome.or_else(|error| {
                if *error.kind() == ExceptionKind::Fault { Ok(()) } else { Err(error) }
            })?;
        }
        Ok(())
    }
}
