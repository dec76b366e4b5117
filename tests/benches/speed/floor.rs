//! Bare wasmtime crossings, under the sandbox's own settings.

use wasmp::compiler::Backend;
use wasmp_sandbox::Sandbox;
use wasmtime::component::{
    Component, ComponentNamedList, Instance, Lift, Linker, Lower, TypedFunc,
};
use wasmtime::{Config, Engine, Store, StoreContextMut};

use crate::{Workload, guest, per_unit};

const CALLS: i64 = 100_000;

/// The instance that the imports lead to, and its two functions.
struct Peer(
    Store<Option<Box<Peer>>>,
    TypedFunc<(i64,), (i64,)>,
    TypedFunc<(Vec<i64>,), (Vec<i64>,)>,
);

pub struct Floor(Store<Option<Box<Peer>>>, Instance);

impl Floor {
    fn compile(change: fn(&mut Config) -> &mut Config) -> Component {
        let engine = Engine::new(change(&mut Sandbox::config(Backend::Native).unwrap())).unwrap();
        Component::from_file(&engine, guest("floor")).unwrap()
    }

    fn new(component: &Component, peer: Option<Box<Peer>>) -> Self {
        type Context<'a> = StoreContextMut<'a, Option<Box<Peer>>>;
        let mut linker = Linker::new(component.engine());
        let scalar = |mut caller: Context<'_>, n| {
            caller.data_mut().as_mut().map(|peer| peer.1.call(&mut peer.0, n)).unwrap()
        };
        let list = |mut caller: Context<'_>, n| {
            caller.data_mut().as_mut().map(|peer| peer.2.call(&mut peer.0, n)).unwrap()
        };
        linker.root().func_wrap("peer", scalar).unwrap();
        linker.root().func_wrap("list-peer", list).unwrap();
        let mut store = Store::new(component.engine(), peer);
        store.set_epoch_deadline(1);
        let instance = linker.instantiate(&mut store, component).unwrap();
        Self(store, instance)
    }

    fn function<P: ComponentNamedList + Lower, R: ComponentNamedList + Lift>(
        &mut self,
        name: &str,
    ) -> TypedFunc<P, R> {
        self.1.get_typed_func(&mut self.0, name).unwrap()
    }

    fn peer(component: &Component) -> Peer {
        let mut floor = Self::new(component, None);
        let (scalar, list) = (floor.function("successor"), floor.function("list-successor"));
        Peer(floor.0, scalar, list)
    }

    fn in_turn(stores: usize) -> Workload {
        let component = Self::compile(|config| config);
        let mut peers: Vec<_> = (0..stores).map(|_| Self::peer(&component)).collect();
        Box::new(move || {
            per_unit(|| {
                let round = |n, _| {
                    peers.iter_mut().fold(n, |n, peer| peer.1.call(&mut peer.0, (n,)).unwrap().0)
                };
                assert_eq!((0..CALLS / stores as i64).fold(0, round), CALLS);
                CALLS as u64
            })
        })
    }

    /// The host calls the guest.
    pub fn call() -> Workload {
        Self::in_turn(1)
    }

    pub fn alternating() -> Workload {
        Self::in_turn(8)
    }

    /// A calls the host, which calls B.
    pub fn across(lists: bool) -> Workload {
        let component = Self::compile(|config| config);
        let mut floor = Self::new(&component, Some(Box::new(Self::peer(&component))));
        let drive = floor.function::<(i64, bool), (i64,)>("drive");
        Box::new(move || {
            per_unit(|| {
                assert_eq!(drive.call(&mut floor.0, (CALLS, lists)).unwrap().0, CALLS);
                CALLS as u64
            })
        })
    }

    pub fn gravitate(steps: i64, energy: f64, change: fn(&mut Config) -> &mut Config) -> Workload {
        let mut floor = Self::new(&Self::compile(change), None);
        let gravitate = floor.function::<(i64,), (f64,)>("gravitate");
        Box::new(move || {
            per_unit(|| {
                assert_eq!(gravitate.call(&mut floor.0, (steps,)).unwrap().0, energy);
                steps as u64
            })
        })
    }
}
