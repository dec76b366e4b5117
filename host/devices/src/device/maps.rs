//! Parameter maps and activity maps (3.14).

use wasmp_seds::Value;
use wasmp_seds::model::{ActivityMap, MappedParameter, Mode, Place, Root};

use super::incoming::Outcome;
use super::{Flow, Input, Message, Turn, Values};
use crate::layout::{Subject, Topic, Way};

/// The transaction of an activity map's request. No sheet can name it.
const MAPPED: &str = "\0map";

impl<'a> Turn<'a> {
    /// Answers a request for a parameter that a variable stands for, even while the device is busy.
    /// A state machine may listen to the request as well.
    pub(super) fn serve_from_variable(&self, message: &Message) -> Option<Flow<Values>> {
        let (topic, variable) = (message.topic, self.variable_of(message.topic)?);
        Some(self.interpret(topic, &message.values).and_then(|values| {
            if let [Some(value)] = &values[..] {
                self.write(variable, self.accept(variable, value)?, &mut [])?;
            }
            if self.listeners(topic).next().is_some() {
                self.react(Some(Input::Primitive(message.clone())))?;
            }
            self.express(topic, &[Some(self.read(variable, &[])?)], &[Some(variable.ty)])
        }))
    }

    /// Gives a primitive to the map of its parameter, and says whether there is one.
    pub(super) fn map(&self, message: &Message, values: &Values) -> Flow<bool> {
        let value = values.first().and_then(Option::as_ref);
        if let Some(variable) = self.variable_of(message.topic) {
            if let (Some(value), false) = (value, message.way == Way::Request) {
                self.write(variable, self.accept(variable, value)?, &mut [])?;
            }
            return Ok(true);
        }
        let Some(map) = self.activity_map(message.topic) else { return Ok(false) };
        match message.way {
            Way::Request => self.map_down(map, message, value)?,
            _ if self.exchange(message.topic).mode == Mode::Sync
                && message.transaction.as_deref() != Some(MAPPED) =>
            {
                return Ok(false);
            }
            Way::Refusal => self.indicate(self.counterpart(message.topic, &map.provided)?, None)?,
            _ => self.map_up(map, message.topic, value)?,
        }
        Ok(true)
    }

    /// Passes a request on to the required parameter.
    fn map_down(&self, map: &ActivityMap, message: &Message, provided: Option<&Value>) -> Flow {
        let (body, missing) =
            if provided.is_some() { (&map.set, "SetActivity") } else { (&map.get, "GetActivity") };
        let body = body.as_ref().ok_or_else(|| format!("its map has no `{missing}`"))?;
        let topic = self.counterpart(message.topic, &map.required)?;
        let mut required = None;
        if let Some(provided) = provided {
            let mut frame = [provided.clone(), self.initial(map.required.local.ty)?];
            self.run(body, &mut frame)?;
            required = Some(std::mem::take(&mut frame[1]));
        }
        self.request(topic, Some(MAPPED), self.express(topic, &[required], &[None])?)?;
        self.acknowledge(message, Outcome::Promised);
        Ok(())
    }

    /// Passes an indication on to the provided parameter.
    fn map_up(&self, map: &ActivityMap, from: Topic, required: Option<&Value>) -> Flow {
        let mut frame =
            [self.initial(map.provided.local.ty)?, required.cloned().unwrap_or_default()];
        map.get.iter().try_for_each(|body| self.run(body, &mut frame))?;
        let topic = self.counterpart(from, &map.provided)?;
        self.indicate(
            topic,
            Some(self.express(topic, &[Some(std::mem::take(&mut frame[0]))], &[None])?),
        )
    }

    /// The same operation, on the other end of a map.
    fn counterpart(&self, topic: Topic, end: &MappedParameter) -> Flow<Topic> {
        let subject = match self.exchange(topic).subject {
            Subject::Set(_) => Subject::Set(end.parameter),
            _ => Subject::Get(end.parameter),
        };
        Ok(self
            .blueprint
            .topic(end.port, subject)
            .ok_or_else(|| "the mapped parameter is read-only".to_owned())?)
    }

    fn parameter(&self, topic: Topic) -> Option<(usize, usize)> {
        match self.exchange(topic).subject {
            Subject::Get(parameter) | Subject::Set(parameter) => Some((topic.port, parameter)),
            Subject::Command(_) => None,
        }
    }

    /// A constant stands only for a parameter that is provided, and only when that is read.
    fn variable_of(&self, topic: Topic) -> Option<&'a Place> {
        let parameter = self.parameter(topic)?;
        let map = self
            .component
            .parameter_maps
            .iter()
            .find(|map| (map.port, map.parameter) == parameter)?;
        let is_constant = matches!(map.variable.root, Root::Variable(it) if self.component.variables[it].read_only);
        let is_read =
            self.is_provided(topic) && matches!(self.exchange(topic).subject, Subject::Get(_));
        (is_read || !is_constant).then_some(&map.variable)
    }

    pub(super) fn activity_map(&self, topic: Topic) -> Option<&'a ActivityMap> {
        let parameter = self.parameter(topic)?;
        let mut maps = self.component.activity_maps.iter();
        maps.find(|map| {
            [&map.provided, &map.required].iter().any(|end| (end.port, end.parameter) == parameter)
        })
    }
}
