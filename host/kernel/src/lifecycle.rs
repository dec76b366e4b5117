//! Taking components through their states (5.2.2.1, 5.3.8d to f).

use std::cell::RefCell;
use std::rc::Rc;

use crate::ComponentState::{self, Configured, Connected, Created, Disconnected, Publishing};
use crate::ExceptionKind::{InvalidComponentState, InvalidSimulatorState, LimitExceeded};
use crate::{Component, Kernel, Result, SimulatorState, Step};

/// How often the tree is walked again for components that appeared behind the walk.
const MAX_WALKS: usize = 256;

/// A moment at which level 2 tries again to resolve what its documents name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// This component has published, and is about to be configured.
    BeforeConfigure(Component),
    /// Every component is configured.
    AfterConfigure,
    /// Components are about to be connected, so nothing more will appear.
    BeforeConnect,
}

type Hook = Rc<dyn Fn(&Kernel, Stage) -> Result>;

#[derive(Default)]
pub(crate) struct Lifecycle {
    hooks: RefCell<Vec<Hook>>,
}

impl Kernel {
    /// Calls `hook` at each [`Stage`]. An exception from it ends the transition.
    #[doc(hidden)]
    pub fn on_stage(&self, hook: impl Fn(&Kernel, Stage) -> Result + 'static) {
        self.lifecycle.hooks.borrow_mut().push(Rc::new(hook));
    }

    fn reach(&self, stage: Stage) -> Result {
        let hooks = self.lifecycle.hooks.borrow().clone();
        hooks.iter().try_for_each(|hook| hook(self, stage))
    }

    /// Has `root` and all below it publish, in any state: for documents loaded in Standby.
    #[doc(hidden)]
    pub fn publish_below(&self, root: Component) -> Result {
        self.bring_up(root, Publishing)
    }

    /// No component is connected before all are configured (5.2.2.1e).
    pub(crate) fn prepare_to_connect(&self, root: Component) -> Result {
        self.bring_up(root, Configured)?;
        self.reach(Stage::BeforeConnect)
    }

    /// Brings a subtree to `goal`, with the components that it creates on the way.
    pub(crate) fn bring_up(&self, root: Component, goal: ComponentState) -> Result {
        for _ in 0..MAX_WALKS {
            let known = self.tree.borrow().nodes.len();
            let mut stack = vec![root];
            while let Some(component) = stack.pop() {
                self.bring_to(component, goal)?;
                stack.extend(self.children(component).into_iter().rev());
            }
            if goal == Configured {
                self.reach(Stage::AfterConfigure)?;
            }
            if self.tree.borrow().nodes.len() == known {
                return Ok(());
            }
        }
        Err(LimitExceeded.with(format!(
            "new components still appear after {MAX_WALKS} rounds; does each create another?"
        )))
    }

    /// Brings one component to `goal`, unless it is deleted on the way.
    pub(crate) fn bring_to(&self, component: Component, goal: ComponentState) -> Result {
        while let Some(state) = self.component_state(component).filter(|&state| state < goal) {
            if state == Publishing && !self.is_replaying() {
                self.reach(Stage::BeforeConfigure(component))?;
            }
            let step = match self.component_state(component) {
                Some(Created) => Step::Publish,
                Some(Publishing) => Step::Configure,
                Some(Configured) if goal > Configured => Step::Connect,
                Some(Connected) if goal > Connected => Step::Disconnect,
                _ => break,
            };
            self.take_step(component, step)?;
            if self.state() == SimulatorState::Aborting {
                return Err(InvalidSimulatorState.with("the simulation has been aborted"));
            }
        }
        Ok(())
    }

    /// Takes one component through one step of its life, from the state that the step needs.
    #[doc(hidden)]
    pub fn take_step(&self, component: Component, step: Step) -> Result {
        let state = self.tree.borrow().node(component)?.state;
        let (during, after) = match (state, step) {
            (Created, Step::Publish) => (Publishing, Publishing),
            (Publishing, Step::Configure) => (Publishing, Configured),
            (Configured, Step::Connect) => (Connected, Connected),
            (Connected, Step::Disconnect) => (Disconnected, Disconnected),
            _ => {
                let message = format!("{} is {state}, so it cannot {step:?}", self.path(component));
                return Err(InvalidComponentState.with(message));
            }
        };
        let enter = |state| {
            if let Ok(node) = self.tree.borrow_mut().node_mut(component) {
                node.state = state;
                if state == Connected {
                    node.connected_at = self.simulation_time();
                }
            }
        };
        enter(during);
        self.deliver(component, |package| package.step(self, component, step))?;
        if after != during {
            enter(after);
        }
        Ok(())
    }

    /// Disconnects what is connected in a subtree, children first.
    pub(crate) fn disconnect_below(&self, root: Component) -> Result {
        let connected = self
            .subtree(root)
            .into_iter()
            .rev()
            .filter(|&c| self.component_state(c) == Some(Connected));
        connected
            .map(|component| self.take_step(component, Step::Disconnect))
            .fold(Ok(()), Result::and)
    }

    pub(crate) fn component_state(&self, component: Component) -> Option<ComponentState> {
        self.tree.borrow().node(component).ok().map(|node| node.state)
    }
}
