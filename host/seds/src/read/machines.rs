//! State machines (3.16, 4.6).

use wasmp_xml::Element;

use super::places::Frame;
use super::{Node, Reader};
use crate::model::{Place, State, StateKind, StateMachine, Transition, Trigger};

const RULE: &str = "SEDS 3.16";

impl Reader<'_> {
    pub(super) fn machine(&mut self, element: &Element, frame: Frame) -> Option<StateMachine> {
        let about = self.about(element);
        let states: Vec<_> =
            element.children.iter().filter_map(|it| self.state(it, frame)).collect();
        let transitions: Vec<_> = element
            .all("Transition")
            .filter_map(|it| self.transition(it, &states, frame))
            .collect();
        self.unique("the state", RULE, states.iter().map(|state| &state.about));
        let mut names: std::collections::BTreeSet<_> =
            states.iter().map(|it| &it.about.name).collect();
        for (index, transition) in transitions.iter().enumerate() {
            let at = &transition.about.at;
            if !names.insert(&transition.about.name) {
                self.warn(
                    at,
                    RULE,
                    format!(
                        "the name `{}` is used twice in this state machine",
                        transition.about.name
                    ),
                );
            }
            if let Some(first) =
                transitions[..index].iter().find(|first| always_together(first, transition))
            {
                let problem = at.error(format!(
                    "`{}` triggers whenever this transition does",
                    first.about.name
                ));
                self.problems.push(problem.rule("SEDS 4.6").help("give one of them a `Guard`"));
            }
        }
        let start = self.start(element, &states)?;
        Some(StateMachine { about, states, start, transitions })
    }

    fn state(&mut self, element: &Element, frame: Frame) -> Option<State> {
        let kind = match element.tag() {
            "EntryState" => StateKind::Entry,
            "State" => StateKind::Ordinary,
            "ExitState" => StateKind::Exit,
            _ => return None,
        };
        let [on_entry, on_exit] =
            ["OnEntry", "OnExit"].map(|tag| self.call(element.child(tag)?, frame));
        Some(State { about: self.about(element), kind, on_entry, on_exit })
    }

    fn state_named(
        &mut self,
        element: &Element,
        attribute: &str,
        states: &[State],
    ) -> Option<usize> {
        self.pick(
            element,
            attribute,
            "there is no state",
            states.iter().map(|it| it.about.name.as_str()),
        )
    }

    fn start(&mut self, element: &Element, states: &[State]) -> Option<usize> {
        let mut entries = (0..states.len()).filter(|&index| states[index].kind == StateKind::Entry);
        match (entries.next(), entries.next(), element.attribute("defaultEntryState")) {
            (_, Some(second), _) => self.fail(
                &states[second].about.at,
                "SEDS 4.6",
                "there can be only one `EntryState`",
            ),
            (Some(_), _, Some(_)) => {
                let at = element.at.part("defaultEntryState");
                self.fail(&at, "SEDS 4.6", "there is an `EntryState`, so there can be no default")
            }
            (Some(entry), ..) => Some(entry),
            (None, _, Some(_)) => self.state_named(element, "defaultEntryState", states),
            (None, ..) if states.is_empty() => {
                self.fail(&element.at, RULE, "a state machine needs a state")
            }
            (None, ..) => {
                self.warn(
                    &element.at,
                    "SEDS 4.6",
                    "there is no `EntryState`, so the first state is the start",
                );
                Some(0)
            }
        }
    }

    fn transition(
        &mut self,
        element: &Element,
        states: &[State],
        frame: Frame,
    ) -> Option<Transition> {
        let about = self.about(element);
        let [from, to] =
            ["fromState", "toState"].map(|name| self.state_named(element, name, states));
        if from.is_some_and(|from| states[from].kind == StateKind::Exit) {
            self.error(
                &element.at.part("fromState"),
                RULE,
                "a transition cannot start from an exit state",
            );
        }
        if to.is_some_and(|to| states[to].kind == StateKind::Entry) {
            self.error(
                &element.at.part("toState"),
                RULE,
                "a transition cannot end at an entry state",
            );
        }
        let mut triggers = element.children.iter().filter(|child| child.tag().starts_with("On"));
        let trigger = match (triggers.next(), triggers.next()) {
            (Some(trigger), None) => self.trigger(trigger, frame),
            _ => self.fail(
                &element.at,
                RULE,
                "a transition needs one `OnCommandPrimitive`, `OnParameterPrimitive` or `OnTimer`",
            ),
        };
        let guard = element.child("Guard").map(|guard| self.condition(guard, frame).ok_or(()));
        let action = element.child("Do").and_then(|call| self.call(call, frame));
        Some(Transition {
            about,
            from: from?,
            to: to?,
            trigger: trigger?,
            guard: guard.transpose().ok()?,
            action,
        })
    }

    fn trigger(&mut self, element: &Element, frame: Frame) -> Option<Trigger> {
        match element.tag() {
            "OnCommandPrimitive" => self.on_command(element, frame),
            "OnParameterPrimitive" => self.on_parameter(element, frame),
            _ => {
                let nanoseconds =
                    self.integer(element, "nanosecondsAfterEntry", (0, u64::MAX.into()));
                Some(Trigger::Timer { nanoseconds: nanoseconds.unwrap_or(0) })
            }
        }
    }
}

/// Whether nothing can tell two transitions apart. The types that receive a primitive can.
fn always_together(a: &Transition, b: &Transition) -> bool {
    let same_types = |a: &[Option<Place>], b: &[Option<Place>]| {
        a.iter().zip(b).all(|(a, b)| a.as_ref().map(|it| it.ty) == b.as_ref().map(|it| it.ty))
    };
    a.from == b.from
        && a.guard.is_none()
        && b.guard.is_none()
        && match (&a.trigger, &b.trigger) {
            (
                Trigger::Command { primitive: p, arguments: a },
                Trigger::Command { primitive: q, arguments: b },
            ) => p == q && same_types(a, b),
            (a, b) => a == b,
        }
}
