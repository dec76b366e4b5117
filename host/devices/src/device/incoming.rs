//! Primitives that arrive (4.5).

use wasmp_kernel::{Exception, ExceptionKind, Result, Simple};
use wasmp_seds::Value;
use wasmp_seds::model::{Mode, Place, Transition, Trigger};

use super::machines::Candidate;
use super::{Flow, Halt, Input, Message, Turn, Values};
use crate::layout::{Subject, Topic, Way};

/// The exception that says that the answer to a request will follow as an indication.
pub const PENDING: &str = "Pending";

/// A synchronous request whose caller is waiting.
pub struct Call {
    pub topic: Topic,
    pub outcome: Outcome,
}

pub enum Outcome {
    /// It has not had its transition yet.
    Waiting,
    /// Its transition names no transaction, so returning is all the answer that it needs.
    Accepted,
    /// Its transition names one, which has not been answered.
    Promised,
    Answered(Values),
    Failed(String),
}

impl Call {
    pub fn fail(&mut self, reason: &str) {
        if matches!(self.outcome, Outcome::Waiting | Outcome::Promised) {
            self.outcome = Outcome::Failed(reason.into());
        }
    }
}

impl<'a> Turn<'a> {
    /// Takes a primitive from another model, and gives the results of its call.
    pub fn take(&self, topic: Topic, way: Way, arguments: Vec<Simple>) -> Result<Vec<Simple>> {
        let values = self.unpack(topic, way, arguments);
        let mut message = Message { topic, way, transaction: None, values };
        self.nested(|| {
            self.spend(message.values.len())?;
            match way {
                Way::Request if self.exchange(topic).mode == Mode::Sync => {
                    return self.serve(message);
                }
                Way::Answer | Way::Refusal if self.exchange(topic).mode == Mode::Sync => {
                    // A provider answers all its users, and this one may not have asked.
                    message.transaction = self.close_transaction(topic);
                    if message.transaction.is_none() {
                        return Ok(Vec::new());
                    }
                }
                _ => {}
            }
            self.react(Some(Input::Primitive(message))).map(|()| Vec::new())
        })
    }

    fn serve(&self, message: Message) -> Result<Vec<Simple>> {
        let (topic, mut results) = (message.topic, message.values.clone());
        let outcome = if let Some(served) = self.serve_from_variable(&message) {
            match served {
                Ok(values) => Outcome::Answered(values),
                Err(Halt::Departure(reason)) => {
                    self.depart(reason.clone()).map(|()| Outcome::Failed(reason))?
                }
                Err(Halt::Thrown(exception)) => return Err(exception),
            }
        } else if self.device.is_busy.get() {
            self.react(Some(Input::Primitive(message)))?;
            let is_named = |(_, it): (_, &Transition)| transaction(it).is_some();
            let owes = self.exchange(topic).carried(Way::Answer).next().is_some()
                || self.listeners(topic).any(is_named);
            if owes { Outcome::Promised } else { Outcome::Accepted }
        } else {
            self.react(None)?;
            self.device.call.replace(Some(Call { topic, outcome: Outcome::Waiting }));
            let reacted = self.react(Some(Input::Primitive(message)));
            let call = self.device.call.take();
            reacted.map(|()| call.map_or(Outcome::Accepted, |call| call.outcome))?
        };
        match outcome {
            Outcome::Failed(reason) => return Err(ExceptionKind::named("Failed").with(reason)),
            Outcome::Promised => return Err(self.pending(topic)),
            Outcome::Answered(values) => {
                results.iter_mut().zip(values).for_each(|(old, new)| *old = new.or(old.take()))
            }
            Outcome::Waiting | Outcome::Accepted => {}
        }
        Ok(self.pack(topic, Way::Answer, &results))
    }

    fn pending(&self, topic: Topic) -> Exception {
        let (request, answer) =
            (self.describe(topic, Way::Request), self.exchange(topic).member_name(Way::Answer));
        ExceptionKind::named(PENDING)
            .with(format!("{request} will be answered later, with `{answer}`"))
    }

    /// Of the transactions that a late answer could be for, the oldest that a current state awaits.
    fn close_transaction(&self, topic: Topic) -> Option<String> {
        let mut open = self.device.open.borrow_mut();
        let is_awaited = |name: &str| {
            self.listeners(topic).any(|(machine, it)| {
                it.from == self.state(machine) && transaction(it) == Some(name)
            })
        };
        let awaited = open.iter().position(|(it, name)| *it == topic && is_awaited(name));
        let index = awaited.or_else(|| open.iter().position(|(it, _)| *it == topic))?;
        Some(open.remove(index).1)
    }

    /// The transitions that the primitives of a topic trigger, each with its machine.
    pub(super) fn listeners(
        &self,
        topic: Topic,
    ) -> impl Iterator<Item = (usize, &'a Transition)> + use<'a> {
        let (all, machines) = (self.blueprint.listeners.get(&topic), &self.component.machines);
        all.into_iter()
            .flatten()
            .map(|&(machine, index)| (machine, &machines[machine].transitions[index]))
    }

    /// Offers a primitive to the maps and then to the state machines.
    pub(super) fn receive(&self, message: &Message) -> Flow {
        let Message { topic, way, .. } = *message;
        let words = || self.describe(topic, way);
        let values = self.interpret(topic, &message.values).map_err(|halt| halt.after(words()))?;
        let is_mapped = self.map(message, &values).map_err(|halt| halt.after(words()))?;

        let (mut candidates, mut misfit) = (Vec::new(), None);
        for (machine, transition) in self.listeners(topic) {
            if transition.from == self.state(machine) && awaits(transition, message) {
                match self.bind(transition, message, &values) {
                    Ok(writes) => candidates.push(Candidate { machine, transition, writes }),
                    Err(Halt::Departure(reason)) => misfit = misfit.or(Some(reason)),
                    Err(thrown) => return Err(thrown),
                }
            }
        }
        let is_guarded = !candidates.is_empty();
        match self.choose(candidates, words)? {
            Some(candidate) => {
                let is_named = transaction(candidate.transition).is_some();
                self.fire(candidate)?;
                self.acknowledge(
                    message,
                    if is_named { Outcome::Promised } else { Outcome::Accepted },
                );
                Ok(())
            }
            None if is_mapped || self.may_ignore(message) => Ok(()),
            None => {
                let why = if is_guarded { Some("no guard holds".into()) } else { misfit };
                let why = why.map(|why| format!(": {why}")).unwrap_or_default();
                Err(format!("{} is not expected {}{why}", words(), self.describe_states()).into())
            }
        }
    }

    /// A component with no behaviour stands in for one, and an answer need not be listened to.
    fn may_ignore(&self, message: &Message) -> bool {
        let is_awaited = message.transaction.as_ref().is_some_and(|name| !name.is_empty())
            && self.listeners(message.topic).next().is_some();
        self.component.machines.is_empty() || message.way == Way::Answer && !is_awaited
    }

    /// Notes that the request of the waiting call has been dealt with, unless it is answered already.
    pub(super) fn acknowledge(&self, message: &Message, outcome: Outcome) {
        if let Some(call) = &mut *self.device.call.borrow_mut()
            && (call.topic, message.way) == (message.topic, Way::Request)
            && matches!(call.outcome, Outcome::Waiting)
        {
            call.outcome = outcome;
        }
    }

    /// What a transition would store. An argument that its variable cannot hold does not trigger it.
    fn bind(
        &self,
        transition: &'a Transition,
        message: &Message,
        values: &Values,
    ) -> Flow<Vec<(&'a Place, Value)>> {
        let places = match &transition.trigger {
            Trigger::Command { arguments, .. } => &arguments[..],
            Trigger::Parameter { value, .. } => std::slice::from_ref(value),
            _ => &[],
        };
        let pairs = places
            .iter()
            .zip(values)
            .filter_map(|(place, value)| place.as_ref().zip(value.as_ref()));
        let writes = pairs
            .map(|(place, value)| Ok((place, self.accept(place, value)?)))
            .collect::<Flow<Vec<_>>>()?;
        // A synchronous command may have two indications: its answer, and one with its `notify` arguments.
        if writes.is_empty()
            && places.iter().any(Option::is_some)
            && matches!(message.way, Way::Notice | Way::Answer)
        {
            return Err("it lacks the arguments".to_owned().into());
        }
        Ok(writes)
    }
}

fn transaction(transition: &Transition) -> Option<&str> {
    Subject::of_trigger(&transition.trigger)?.0.transaction.as_deref()
}

fn awaits(transition: &Transition, message: &Message) -> bool {
    let names = transaction(transition).zip(message.transaction.as_deref());
    let wants_failure = Subject::of_trigger(&transition.trigger).is_some_and(|(it, _)| it.failed);
    wants_failure == (message.way == Way::Refusal) && names.is_none_or(|(own, given)| own == given)
}
