//! Primitives that are sent (4.5).

use wasmp_kernel::{Component, ExceptionKind, LogKind, MemberKind, Result, Simple};
use wasmp_seds::Value;
use wasmp_seds::model::{Mode, Operand, Primitive, Side};

use super::incoming::{Outcome, PENDING};
use super::places::Frame;
use super::{Flow, Input, Message, Turn, Values};
use crate::layout::{Subject, Topic, Way};

impl Turn<'_> {
    /// `SendCommandPrimitive` and `SendParameterPrimitive`.
    pub(super) fn send(
        &self,
        primitive: &Primitive,
        subject: Subject,
        operands: &[Option<Operand>],
        frame: &mut Frame,
    ) -> Flow {
        let topic = self.blueprint.topic(primitive.port, subject);
        let topic = topic.ok_or_else(|| "the interface has no such primitive".to_owned())?;
        let (exchange, is_request) = (self.exchange(topic), !self.is_provided(topic));
        let mut given = Vec::new();
        for (slot, operand) in exchange.slots.iter().zip(operands) {
            let is_carried =
                if is_request { slot.mode.in_request() } else { slot.mode.in_indication() };
            let operand = operand.as_ref().filter(|_| is_carried && !primitive.failed);
            given.push(operand.map(|it| self.evaluate(it, frame)).transpose()?);
        }
        let sources = operands
            .iter()
            .map(|it| if let Some(Operand::Place(place)) = it { Some(place.ty) } else { None });
        let values = self.express(topic, &given, &sources.collect::<Vec<_>>())?;
        if !is_request {
            return self.indicate(topic, (!primitive.failed).then_some(values));
        }

        let Some(answer) = self.request(topic, primitive.transaction.as_deref(), values)? else {
            return Ok(());
        };
        // Demo-Sat-2 names in the request the variables that are to take the results.
        let outputs = exchange.slots.iter().zip(operands).enumerate().filter_map(
            |(index, pair)| match pair {
                (slot, Some(Operand::Place(place))) if exchange.carries(Way::Answer, slot) => {
                    (!slot.mode.in_request()
                        || primitive.transaction.is_none()
                            && matches!(subject, Subject::Command(_)))
                    .then_some((index, place))
                }
                _ => None,
            },
        );
        let outputs: Vec<_> = outputs.collect();
        if !outputs.is_empty() {
            let results = self.interpret(topic, &answer)?;
            for (place, value) in outputs
                .into_iter()
                .filter_map(|(index, place)| Some((place, results[index].as_ref()?)))
            {
                self.write(place, self.accept(place, value)?, frame)?;
            }
        }
        Ok(())
    }

    /// Sends a request, and gives its answer if that comes at once. The state machines get it too.
    /// With no provider linked, a request goes nowhere and is never answered.
    pub(super) fn request(
        &self,
        topic: Topic,
        transaction: Option<&str>,
        values: Values,
    ) -> Flow<Option<Values>> {
        let exchange = self.exchange(topic);
        if !exchange.goes(Way::Request) {
            return Err(format!("`{}` has no request", exchange.name).into());
        }
        self.tap(topic, &values);
        let Some(&provider) = self.peers(topic.port)?.first() else { return Ok(None) };
        let transaction = transaction.or(self.listeners(topic).next().map(|_| ""));
        let transaction = transaction.filter(|_| exchange.mode == Mode::Sync).map(String::from);
        let follow = |way, values| {
            let message = Message { topic, way, transaction: transaction.clone(), values };
            self.device.queue.borrow_mut().push_back(Input::Primitive(message));
        };
        match self.invoke(provider, topic, self.pack(topic, Way::Request, &values)) {
            Ok(_) if exchange.mode == Mode::Async => Ok(None),
            Ok(results) => {
                let answer = self.unpack(topic, Way::Answer, results);
                if transaction.is_some() {
                    follow(Way::Answer, answer.clone());
                }
                Ok(Some(answer))
            }
            Err(exception) if *exception.kind() == ExceptionKind::LimitExceeded => {
                self.kernel.raise(exception.clone());
                Err(exception.into())
            }
            Err(exception) => {
                match (*exception.kind() == ExceptionKind::named(PENDING), &transaction) {
                    (true, Some(name)) => {
                        let mut open = self.device.open.borrow_mut();
                        open.retain(|(other, earlier)| (*other, earlier) != (topic, name));
                        open.push((topic, name.clone()));
                        Ok(None)
                    }
                    (true, None) if exchange.carried(Way::Answer).next().is_none() => Ok(None),
                    (false, _) if self.hears_failure(topic) => {
                        follow(Way::Refusal, vec![None; values.len()]);
                        Ok(None)
                    }
                    _ => Err(format!(
                        "{} has thrown {exception}",
                        self.describe(topic, Way::Request)
                    )
                    .into()),
                }
            }
        }
    }

    fn invoke(
        &self,
        provider: Component,
        topic: Topic,
        arguments: Vec<Simple>,
    ) -> Result<Vec<Simple>> {
        let (kernel, exchange) = (self.kernel, self.exchange(topic));
        let member = kernel.member_named(provider, &exchange.name).ok_or_else(|| {
            ExceptionKind::InvalidOperationName.with(format!(
                "{} has no `{}`",
                kernel.path(provider),
                exchange.name
            ))
        })?;
        match exchange.subject {
            Subject::Command(_) => kernel.invoke_leaves(member, arguments),
            Subject::Get(_) => kernel.read_property(member),
            Subject::Set(_) => kernel.write_property(member, arguments.clone()).map(|()| arguments),
        }
    }

    fn hears_failure(&self, topic: Topic) -> bool {
        let mut triggers =
            self.listeners(topic).filter_map(|(_, it)| Subject::of_trigger(&it.trigger));
        triggers.any(|(primitive, _)| primitive.failed) || self.activity_map(topic).is_some()
    }

    /// Sends an indication, or with no values that of a failure. An answer goes to the caller who
    /// is waiting for it, or else to every user.
    pub(super) fn indicate(&self, topic: Topic, values: Option<Values>) -> Flow {
        let exchange = self.exchange(topic);
        let ways = if values.is_some() { &[Way::Answer, Way::Notice][..] } else { &[Way::Refusal] };
        if !ways.iter().any(|&way| exchange.goes(way)) {
            return Err(format!("`{}` has no such indication", exchange.name).into());
        }
        let values = values.unwrap_or_default();
        self.tap(topic, &values);
        for &way in ways.iter().filter(|&&way| exchange.goes(way)) {
            if way != Way::Notice
                && let Some(call) = &mut *self.device.call.borrow_mut()
                && call.topic == topic
                && !matches!(call.outcome, Outcome::Answered(_) | Outcome::Failed(_))
            {
                call.outcome = match way {
                    Way::Answer => Outcome::Answered(values.clone()),
                    _ => Outcome::Failed(format!(
                        "{} has failed",
                        self.describe(topic, Way::Request)
                    )),
                };
                continue;
            }
            let name = exchange.member_name(way);
            for operation in self
                .peers(topic.port)?
                .into_iter()
                .filter_map(|user| self.kernel.member_named(user, &name))
            {
                // Like an event's sink, a user has nobody to throw to.
                if let Err(exception) =
                    self.kernel.invoke_leaves(operation, self.pack(topic, way, &values))
                {
                    self.kernel.raise_from(
                        self.kernel.package_of(operation.component)?,
                        operation,
                        exception,
                    );
                }
            }
        }
        Ok(())
    }

    /// A port's provider, or its users.
    fn peers(&self, port: usize) -> Result<Vec<Component>> {
        let reference = self.holder(port).map(|it| it.member(self.blueprint.ports[port].reference));
        reference.map_or(Ok(Vec::new()), |reference| self.kernel.collection(reference))
    }

    /// Warns if the sheet waits for notices that its provider has no way to send.
    pub(super) fn check_link(&self, port: usize) -> Result {
        let mut topics = self.blueprint.listeners.keys().filter(|topic| topic.port == port);
        let declared = &self.component.ports[port];
        let listens = declared.side == Side::Required
            && (topics.any(|&topic| self.exchange(topic).goes(Way::Notice))
                || self.component.parameter_maps.iter().any(|map| {
                    map.port == port && declared.parameters[map.parameter].mode == Mode::Async
                }));
        let (Some(holder), Some(&provider), true) =
            (self.holder(port), self.peers(port)?.first(), listens)
        else {
            return Ok(());
        };
        let leads_back = self.kernel.members(provider)?.into_iter().any(|(member, it)| {
            matches!(it.def.kind, MemberKind::Reference(_))
                && self.kernel.collection(member).is_ok_and(|all| all.contains(&holder))
        });
        if !leads_back {
            let (name, provider) = (&declared.about.name, self.kernel.path(provider));
            let message = format!(
                "no indication of `{name}` can come from {provider}: give the link a BackReference"
            );
            self.kernel.log(holder, LogKind::WARNING, &message);
        }
        Ok(())
    }

    fn tap(&self, topic: Topic, values: &Values) {
        let taps = self.library.taps.borrow().clone();
        for tap in taps.iter().filter(|tap| {
            tap.port == topic.port && tap.device == self.kernel.path(self.device.model)
        }) {
            for (slot, value) in self.exchange(topic).slots.iter().zip(values) {
                if let (true, Some(Value::Binary(packet))) = (slot.is_data_unit, value) {
                    (tap.listener)(packet);
                }
            }
        }
    }
}
