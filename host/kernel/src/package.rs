//! The one trait through which the kernel reaches models.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::ExceptionKind::InvalidLibrary;
use crate::{Component, Exception, Kernel, Member, PackageId, Result, Simple, Slice, Uuid};

/// A library of models, and all their instances: a sandboxed component, or native code.
///
/// The kernel has checked every handle and value that it passes. Any method may call back into
/// the kernel, and so be entered again before it returns, except those that only move values:
/// [`get`](Self::get), [`set`](Self::set), [`route`](Self::route), [`pack`](Self::pack) and
/// [`unpack`](Self::unpack). Values are the leaves of their types.
#[expect(unused_variables, reason = "the defaults suit a package without such members")]
pub trait Package {
    /// The name by which people and breakpoints know it.
    fn name(&self) -> String;

    /// A digest of its code, which breakpoints note. It may be empty.
    fn digest(&self) -> String {
        String::new()
    }

    /// How many bytes of state its components may have in one breakpoint.
    fn state_limit(&self) -> usize {
        usize::MAX
    }

    /// Registers its types and factories. After a fault this is called again, to start afresh.
    fn initialise(&self, kernel: &Kernel, id: PackageId) -> Result;

    /// Lets go of everything, at Exit or Abort.
    fn finalise(&self, kernel: &Kernel) -> Result {
        Ok(())
    }

    /// Makes the instance that `component` will name.
    fn create(&self, kernel: &Kernel, factory: Uuid, component: Component) -> Result {
        Ok(())
    }

    /// Takes an instance one step through its life.
    fn step(&self, kernel: &Kernel, component: Component, step: Step) -> Result {
        Ok(())
    }

    /// Runs an entry point.
    fn execute(&self, kernel: &Kernel, entry_point: Member) -> Result {
        Err(unsupported("entry points"))
    }

    /// Reads a field or a failure.
    fn get(&self, kernel: &Kernel, slice: Slice) -> Result<Vec<Simple>> {
        Err(unsupported("fields"))
    }

    /// Writes a field or a failure, with no other effect.
    fn set(&self, kernel: &Kernel, slice: Slice, values: &[Simple]) -> Result {
        Err(unsupported("fields"))
    }

    /// Delivers an event to a sink.
    fn notify(&self, kernel: &Kernel, sink: Member, source: Member, argument: &Simple) -> Result {
        Err(unsupported("event sinks"))
    }

    /// Calls an operation with its in and in-out parameters, and gives the others and the in-outs.
    fn invoke(
        &self,
        kernel: &Kernel,
        operation: Member,
        arguments: Vec<Simple>,
    ) -> Result<Vec<Simple>> {
        Err(unsupported("operations"))
    }

    /// Calls a property's getter.
    fn get_property(&self, kernel: &Kernel, property: Member) -> Result<Vec<Simple>> {
        Err(unsupported("properties"))
    }

    /// Calls a property's setter.
    fn set_property(&self, kernel: &Kernel, property: Member, values: Vec<Simple>) -> Result {
        Err(unsupported("properties"))
    }

    /// Asks an instance of a linking factory to forget `target`.
    fn remove_links(&self, kernel: &Kernel, component: Component, target: Component) -> Result {
        Ok(())
    }

    /// Asks an instance of a persistent factory for its own state, for the breakpoint named.
    fn store(&self, kernel: &Kernel, component: Component, breakpoint: &str) -> Result<Storage> {
        Ok(Storage::default())
    }

    /// Gives back what [`store`](Self::store) gave, after the fields and services are restored.
    fn restore(
        &self,
        kernel: &Kernel,
        component: Component,
        breakpoint: &str,
        storage: &Storage,
    ) -> Result {
        Ok(())
    }

    /// Says where a member's links lead. A package that always tells the kernel can ignore this.
    fn route(&self, kernel: &Kernel, member: Member, route: Route) -> Result {
        Ok(())
    }

    /// Whether the methods that follow are implemented. They only make things faster.
    fn has_fast_path(&self) -> bool {
        false
    }

    /// Whether one of its entry points is known to run another, as a schedule's task is.
    fn triggers(&self, _entry_point: Member, _other: Member) -> bool {
        false
    }

    /// Whether a [batch](crate::Batch) may have rounds. The kernel's clocks stay at the first, so in
    /// a later one the package must cut the batch before anything reads them.
    fn takes_rounds(&self) -> bool {
        false
    }

    /// Runs what [`Kernel::next_batch`] gives, until that gives nothing.
    fn run(&self, kernel: &Kernel) -> Result {
        Err(unsupported("the fast path"))
    }

    /// Runs one scheduled event. An exception may be [raised](Kernel::raise) instead of returned.
    fn run_one(&self, kernel: &Kernel, entry_point: Member) -> Result {
        self.execute(kernel, entry_point)
    }

    /// Runs entry points in order, until one throws.
    fn execute_all(&self, kernel: &Kernel, entry_points: &[Member]) -> Result {
        Err(unsupported("the fast path"))
    }

    /// The [packed](crate::packed) leaves of many fields. Like `get`, it only moves values.
    fn sample(&self, kernel: &Kernel, slices: &[Slice]) -> Result<Vec<u8>> {
        Err(unsupported("the fast path"))
    }

    /// For each component, one [block](crate::packed::write_block) of its packed state fields.
    fn pack(&self, kernel: &Kernel, components: &[Component]) -> Result<Vec<u8>> {
        Err(unsupported("the fast path"))
    }

    /// The reverse of [`pack`](Self::pack).
    fn unpack(&self, kernel: &Kernel, components: &[Component], blocks: &[u8]) -> Result {
        Err(unsupported("the fast path"))
    }
}

fn unsupported(what: &str) -> Exception {
    InvalidLibrary.with(format!("the package does not implement {what}"))
}

/// A step in the life of a component (5.2.2.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// It may publish more members, and create children.
    Publish,
    /// It reads its fields, and may still publish and create.
    Configure,
    /// Every component is configured, and it may use the simulator.
    Connect,
    /// It lets go of the simulator.
    Disconnect,
    /// It ceases to exist.
    Delete,
}

/// Where the links of a field, an event source or a reference lead.
#[derive(Clone, Debug, PartialEq)]
pub enum Route {
    /// Nowhere: writes and events concern nobody, and a reference is empty. All members start so.
    Nowhere,
    /// Tell or ask the kernel, with [`Kernel::changed`], [`Kernel::emit`] or
    /// [`Kernel::collection`]. This is right for every route.
    Kernel,
    /// Each write is copied to these fields of the same package.
    Fields(Vec<FieldRoute>),
    /// Each event goes to these sinks of the same package, in order.
    Sinks(Vec<Member>),
    /// The reference holds these components, of any package.
    Components(Vec<Component>),
}

/// A field link inside a package.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FieldRoute {
    /// The first leaf to read from the routed field.
    pub first: u32,
    /// Where to write.
    pub target: Slice,
}

/// What a component stores for itself (5.2.8, 5.3.9).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Storage {
    /// What it gave the storage writer.
    #[serde(with = "serde_bytes")]
    pub data: Vec<u8>,
    /// Its extra files, by relative path. They lie inside the breakpoint.
    pub files: BTreeMap<String, Vec<u8>>,
}
