//! Activities, triggers and guards as pseudocode.

use crate::model::{
    Action, ActivityMap, Call, Comparison, Component, Condition, Operand, Operator, Primitive,
    Statement, Term, Trigger,
};
use crate::{Sheets, TypeId};

pub(super) struct Words<'a> {
    pub(super) sheets: &'a Sheets,
    pub(super) component: &'a Component,
}

impl Words<'_> {
    pub(super) fn parameter(&self, port: usize, parameter: usize) -> String {
        let port = &self.component.ports[port];
        format!("{}.{}", port.about.name, port.parameters[parameter].field.about.name)
    }

    pub(super) fn activity_map(&self, map: &ActivityMap) -> String {
        let names = [&map.provided, &map.required].map(|end| {
            format!("{} is {}\n", end.local.about.name, self.parameter(end.port, end.parameter))
        });
        let bodies = [("get", &map.get), ("set", &map.set)].into_iter();
        names
            .into_iter()
            .chain(bodies.filter_map(|(head, body)| Some(self.block(head, body.as_ref()?))))
            .collect()
    }

    pub(super) fn body(&self, body: &[Statement]) -> String {
        body.iter().map(|statement| self.action(&statement.action)).collect()
    }

    fn block(&self, head: &str, body: &[Statement]) -> String {
        self.body(body).lines().fold(format!("{head}:\n"), |text, line| text + "    " + line + "\n")
    }

    fn action(&self, action: &Action) -> String {
        let line = match action {
            Action::Assign { to, from } => {
                format!("{} = {}", to.text, self.operand(from, Some(to.ty)))
            }
            Action::Calibrate { to, from, calibrator } => {
                format!("{} = {calibrator}, at x = {}", to.text, self.operand(from, None))
            }
            Action::Calculate { to, terms } => format!("{} = {}", to.text, self.formula(terms)),
            Action::If { condition, then, otherwise } => {
                let rest = match &otherwise[..] {
                    [] => String::new(),
                    [Statement { action: next @ Action::If { .. }, .. }] => {
                        format!("else {}", self.action(next))
                    }
                    _ => self.block("else", otherwise),
                };
                return self.block(&format!("if {}", self.condition(condition)), then) + &rest;
            }
            Action::ForEach { iterator, array, body } => {
                return self.block(&format!("for {} in {}", iterator.text, array.text), body);
            }
            Action::For { iterator, start, step, end, body } => {
                let [start, step, end] = [start, step, end].map(|it| self.operand(it, None));
                return self.block(
                    &format!("for {} from {start} to {end} by {step}", iterator.text),
                    body,
                );
            }
            Action::Call(call) => self.call(call),
            Action::SendCommand { primitive, arguments } => {
                format!(
                    "send {}",
                    self.command(primitive, |index, ty| Some(
                        self.operand(arguments[index].as_ref()?, Some(ty))
                    ))
                )
            }
            Action::SendParameter { primitive, operation, value } => {
                let value = value
                    .as_ref()
                    .map_or(String::new(), |it| format!(" = {}", self.operand(it, None)));
                format!(
                    "send {operation} {}{value}",
                    self.parameter(primitive.port, primitive.member)
                )
            }
        };
        line + "\n"
    }

    fn operand(&self, operand: &Operand, ty: Option<TypeId>) -> String {
        match (operand, ty) {
            (Operand::Place(place), _) => place.text.clone(),
            (Operand::Literal(value), Some(ty)) => self.sheets.show(ty, value),
            (Operand::Literal(value), None) => value.to_string(),
        }
    }

    fn formula(&self, terms: &[Term]) -> String {
        // Each text, and whether it needs brackets inside another.
        let mut stack: Vec<(String, bool)> = Vec::new();
        for term in terms {
            let operator = match term {
                Term::Operand(operand) => {
                    stack.push((self.operand(operand, None), false));
                    continue;
                }
                Term::Operator(operator) => *operator,
            };
            let operands = stack.split_off(stack.len() - operator.arity()).into_iter();
            let sign = match operator {
                Operator::Add => " + ",
                Operator::Subtract => " - ",
                Operator::Multiply => " * ",
                Operator::Divide => " / ",
                Operator::Swap => {
                    stack.extend(operands.rev());
                    continue;
                }
                _ => {
                    let operands: Vec<_> = operands.map(|(text, _)| text).collect();
                    stack.push((format!("{operator}({})", operands.join(", ")), false));
                    continue;
                }
            };
            let operands: Vec<_> = operands
                .map(|(text, loose)| if loose { format!("({text})") } else { text })
                .collect();
            stack.push((operands.join(sign), true));
        }
        stack.pop().unwrap_or_default().0
    }

    pub(super) fn call(&self, call: &Call) -> String {
        let activity = &self.component.activities[call.activity];
        let given = activity.arguments.iter().zip(&call.arguments);
        let given = given.map(|(field, it)| {
            it.as_ref().map_or("_".into(), |it| self.operand(it, Some(field.ty)))
        });
        format!("{}({})", activity.about.name, given.collect::<Vec<_>>().join(", "))
    }

    fn command(
        &self,
        primitive: &Primitive,
        value: impl Fn(usize, TypeId) -> Option<String>,
    ) -> String {
        let port = &self.component.ports[primitive.port];
        let command = &port.commands[primitive.member];
        let given = command.arguments.iter().enumerate().filter_map(|(index, argument)| {
            Some(format!("{}: {}", argument.field.about.name, value(index, argument.field.ty)?))
        });
        let failed = if primitive.failed { " failed" } else { "" };
        format!(
            "{}.{}({}){failed}",
            port.about.name,
            command.about.name,
            given.collect::<Vec<_>>().join(", ")
        )
    }

    pub(super) fn trigger(&self, trigger: &Trigger) -> String {
        match trigger {
            Trigger::Command { primitive, arguments } => {
                self.command(primitive, |index, _| Some(arguments[index].as_ref()?.text.clone()))
            }
            Trigger::Parameter { primitive, operation, value } => {
                let value = value.as_ref().map_or(String::new(), |it| format!(" into {}", it.text));
                format!("{operation} {}{value}", self.parameter(primitive.port, primitive.member))
            }
            Trigger::Timer { nanoseconds } => {
                format!("after {:?}", std::time::Duration::from_nanos(*nanoseconds))
            }
        }
    }

    pub(super) fn condition(&self, condition: &Condition) -> String {
        let joined = |all: &[Condition], word| {
            format!("({})", all.iter().map(|it| self.condition(it)).collect::<Vec<_>>().join(word))
        };
        match condition {
            Condition::Compare(first, comparison, second) => {
                let sign = match comparison {
                    Comparison::Equals => "==",
                    Comparison::NotEquals => "!=",
                    Comparison::LessThan => "<",
                    Comparison::LessThanEquals => "<=",
                    Comparison::GreaterThan => ">",
                    Comparison::GreaterThanEquals => ">=",
                };
                format!("{} {sign} {}", first.text, self.operand(second, Some(first.ty)))
            }
            Condition::Is(place, ty) => {
                format!("{} is a {}", place.text, self.sheets.type_name(*ty))
            }
            Condition::All(all) => joined(all, " and "),
            Condition::Any(all) => joined(all, " or "),
        }
    }
}
