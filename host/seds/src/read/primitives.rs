//! Primitives that are sent and received (4.5).

use std::collections::BTreeMap;

use wasmp_xml::Element;

use super::places::Frame;
use super::{Node, Reader};
use crate::model::{
    Action, Argument, Command, Field, Kind, Mode, Operand, Operation, Parameter, Place, Port,
    Primitive, Side, Trigger,
};

const RULE: &str = "SEDS 4.5";

impl Reader<'_> {
    pub(super) fn send_command(&mut self, element: &Element, frame: Frame) -> Option<Action> {
        let (primitive, port, command) = self.command_primitive(element, frame)?;
        let is_request = port.side == Side::Required;
        let mut arguments = Vec::new();
        for (argument, given) in self.command_arguments(element, port, command, is_request) {
            let Field { about, ty, .. } = &argument.field;
            let carried = carries(is_request, argument);
            if carried && given.is_none() && argument.default.is_none() && !primitive.failed {
                self.error(
                    &element.at,
                    RULE,
                    format!("the argument `{}` needs a value", about.name),
                );
            }
            arguments.push(match given {
                // 4.7: what is encoded need not have the type of the data unit.
                Some(given) if self.is_encoded(argument) && given.child("Value").is_none() => given
                    .child("VariableRef")
                    .and_then(|it| self.place(it, "variableRef", frame))
                    .map(Operand::Place),
                Some(given) => self.operand_in(given, Some(*ty), frame),
                None => argument.default.clone().filter(|_| carried).map(Operand::Literal),
            });
        }
        Some(Action::SendCommand { primitive, arguments })
    }

    pub(super) fn on_command(&mut self, element: &Element, frame: Frame) -> Option<Trigger> {
        let (primitive, port, command) = self.command_primitive(element, frame)?;
        let given = self.command_arguments(element, port, command, port.side == Side::Provided);
        let store = |(argument, given): (&Argument, Option<&Element>)| {
            let place = self.sink(given?, frame)?;
            if !self.is_encoded(argument) {
                self.check_match(argument.field.ty, place.ty, &given?.at);
            }
            Some(place)
        };
        Some(Trigger::Command { primitive, arguments: given.into_iter().map(store).collect() })
    }

    pub(super) fn send_parameter(&mut self, element: &Element, frame: Frame) -> Option<Action> {
        let given = element.child("ArgumentValue");
        let (primitive, operation, parameter) =
            self.parameter_primitive(element, given, Side::Required, frame)?;
        let value = given.and_then(|given| self.operand_in(given, Some(parameter.field.ty), frame));
        Some(Action::SendParameter { primitive, operation, value })
    }

    pub(super) fn on_parameter(&mut self, element: &Element, frame: Frame) -> Option<Trigger> {
        let given =
            element.child("ArgumentValue").or(element.child("VariableRef").map(|_| element));
        let (primitive, operation, parameter) =
            self.parameter_primitive(element, given, Side::Provided, frame)?;
        let value = given.and_then(|given| self.sink(given, frame));
        value.iter().for_each(|place| self.check_match(parameter.field.ty, place.ty, &element.at));
        Some(Trigger::Parameter { primitive, operation, value })
    }

    fn is_encoded(&self, argument: &Argument) -> bool {
        argument.data_unit && matches!(self.sheets[argument.field.ty].kind, Kind::Binary { .. })
    }

    /// Where a received value goes: the schema has an attribute for it, and the draft a child.
    fn sink(&mut self, element: &Element, frame: Frame) -> Option<Place> {
        match (element.attribute("outputVariableRef"), element.child("VariableRef")) {
            (Some(_), None) => self.target(element, "outputVariableRef", frame),
            (None, Some(variable)) => self.target(variable, "variableRef", frame),
            _ => {
                self.fail(&element.at, "SEDS 3.16", "this needs one variable to store the value in")
            }
        }
    }

    fn port_of<'c>(&mut self, element: &Element, frame: Frame<'c>) -> Option<(usize, &'c Port)> {
        element.get("interface").filter(|name| !frame.broken.contains(name))?;
        let names = frame.component.ports.iter().map(|port| port.about.name.as_str());
        let index = self.pick(element, "interface", "the component has no interface", names)?;
        Some((index, &frame.component.ports[index]))
    }

    /// The indices of the port and the parameter that an element names.
    pub(super) fn parameter(&mut self, element: &Element, frame: Frame) -> Option<(usize, usize)> {
        let (index, port) = self.port_of(element, frame)?;
        let names = port.parameters.iter().map(|parameter| parameter.field.about.name.as_str());
        let member = self.pick(
            element,
            "parameter",
            &format!("`{}` has no parameter", port.about.name),
            names,
        )?;
        self.check_mapped(&port.parameters[member].field, port, element);
        Some((index, member))
    }

    fn check_mapped(&mut self, field: &Field, port: &Port, element: &Element) {
        let ty = self.sheets.innermost(field.ty);
        let alternate = port.alternates.iter().flatten().any(|binding| binding.generic == ty);
        if self.sheets[ty].kind == Kind::Generic && Some(ty) != self.unknown && !alternate {
            let (name, port) = (&self.sheets[ty].about.name, &port.about.name);
            self.error(
                &element.at,
                "SEDS 4.3",
                format!("`{port}` does not map the generic type `{name}`"),
            );
        }
    }

    fn command_primitive<'c>(
        &mut self,
        element: &Element,
        frame: Frame<'c>,
    ) -> Option<(Primitive, &'c Port, &'c Command)> {
        let (index, port) = self.port_of(element, frame)?;
        let names = port.commands.iter().map(|command| command.about.name.as_str());
        let member =
            self.pick(element, "command", &format!("`{}` has no command", port.about.name), names)?;
        let command = &port.commands[member];
        Some((self.primitive(element, index, member, command.mode), port, command))
    }

    /// `requester` is the side on which this element is a request.
    fn parameter_primitive<'c>(
        &mut self,
        element: &Element,
        value: Option<&Element>,
        requester: Side,
        frame: Frame<'c>,
    ) -> Option<(Primitive, Operation, &'c Parameter)> {
        let ((index, member), operation) =
            self.parameter(element, frame).zip(self.choice(element, "operation"))?;
        let port = &frame.component.ports[index];
        let (parameter, is_request) = (&port.parameters[member], port.side == requester);
        let primitive = self.primitive(element, index, member, parameter.mode);
        let is_get = operation == Operation::Get;
        let faults = [
            (
                parameter.mode == Mode::Async && (is_request || !is_get),
                "an `async` parameter has only the indication of a `get`",
            ),
            (parameter.read_only && !is_get, "the parameter is read-only"),
            (is_request && is_get && value.is_some(), "the request of a `get` carries no value"),
            (
                is_request != is_get && value.is_none() && !primitive.failed,
                "this primitive carries the parameter's value, which is missing",
            ),
        ];
        if let Some((_, message)) = faults.into_iter().find(|fault| fault.0) {
            self.error(&element.at, RULE, message);
        }
        Some((primitive, operation, parameter))
    }

    fn primitive(
        &mut self,
        element: &Element,
        port: usize,
        member: usize,
        mode: Mode,
    ) -> Primitive {
        let transaction = element.get("transaction").map(String::from);
        match (mode, &transaction) {
            (Mode::Sync, None) => {
                self.warn(&element.at, RULE, "a `sync` primitive needs a `transaction`")
            }
            (Mode::Async, Some(_)) => {
                self.warn(
                    &element.at.part("transaction"),
                    RULE,
                    "an `async` primitive has no `transaction`",
                );
            }
            _ => {}
        }
        Primitive { port, member, transaction, failed: self.flag(element, "failed") }
    }

    fn command_arguments<'c, 'e>(
        &mut self,
        element: &'e Element,
        port: &Port,
        command: &'c Command,
        is_request: bool,
    ) -> Vec<(&'c Argument, Option<&'e Element>)> {
        let fields: Vec<_> = command.arguments.iter().map(|argument| &argument.field).collect();
        let all: Vec<_> = command
            .arguments
            .iter()
            .zip(self.arguments(element, &command.about.name, &fields))
            .collect();
        for (argument, given) in
            all.iter().filter_map(|&(argument, given)| Some((argument, given?)))
        {
            self.check_mapped(&argument.field, port, given);
            if !carries(is_request, argument) {
                let primitive = if is_request { "a request" } else { "an indication" };
                let message = format!(
                    "`{}` is `{}`, so {primitive} does not carry it",
                    argument.field.about.name, argument.mode
                );
                self.warn(&given.at, RULE, message);
            }
        }
        all
    }

    /// For each of the `fields` of `owner`, the `ArgumentValue` that names it.
    pub(super) fn arguments<'e>(
        &mut self,
        element: &'e Element,
        owner: &str,
        fields: &[&Field],
    ) -> Vec<Option<&'e Element>> {
        let mut given = vec![None; fields.len()];
        let items: Vec<_> = element.all("ArgumentValue").collect();
        let in_place = |index: usize| items[index].get("name") == Some(&fields[index].about.name);
        let is_known = |name: &str| fields.iter().any(|field| field.about.name == name);
        // Demo-Sat-2's tools go by position, so one of a full list may have any name.
        if items.len() == fields.len()
            && let [odd] =
                (0..items.len()).filter(|&index| !in_place(index)).collect::<Vec<_>>()[..]
            && let Some(name) = items[odd].get("name").filter(|name| !is_known(name))
        {
            let meant = &fields[odd].about.name;
            let message =
                format!("`{owner}` has no argument `{name}`, so this is taken as `{meant}`");
            self.warn(&items[odd].at.part("name"), "SEDS 4.3", message);
            return items.into_iter().map(Some).collect();
        }
        for item in items {
            if item.attribute("name").is_none() {
                self.error(&item.at, "SEDS 3.15", "`ArgumentValue` needs the attribute `name`");
            }
            let names = fields.iter().map(|field| field.about.name.as_str());
            if let Some(index) =
                self.pick(item, "name", &format!("`{owner}` has no argument"), names)
                && given[index].replace(item).is_some()
            {
                self.error(
                    &item.at,
                    "SEDS 3.15",
                    format!("`{}` is given twice", fields[index].about.name),
                );
            }
        }
        given
    }

    /// Each transaction is both sent and received.
    pub(super) fn check_transactions(&mut self, implementation: &Element) {
        let mut halves = BTreeMap::<_, [Option<&Element>; 2]>::new();
        let mut waiting = vec![implementation];
        while let Some(element) = waiting.pop() {
            waiting.extend(&element.children);
            if let Some(name) = element.get("transaction") {
                let member = element.get("command").or(element.get("parameter"));
                let half = usize::from(element.tag().starts_with("Send"));
                halves.entry((name, element.get("interface"), member)).or_default()[half] =
                    Some(element);
            }
        }
        for ((name, ..), halves) in halves {
            if let [Some(only), None] | [None, Some(only)] = halves {
                let never = if halves[0].is_none() { "received" } else { "sent" };
                let message =
                    format!("the other primitive of the transaction `{name}` is never {never}");
                self.warn(&only.at.part("transaction"), RULE, message);
            }
        }
    }
}

fn carries(is_request: bool, argument: &Argument) -> bool {
    if is_request { argument.mode.in_request() } else { argument.mode.in_indication() }
}
