//! The statements of activities (3.15).

use wasmp_xml::Element;

use super::places::Frame;
use super::{Node, Reader};
use crate::Value;
use crate::model::{
    Action, Call, Comparison, Condition, Kind, Operand, Operator, Place, Statement, Term,
};
use crate::path::Reached;

const RULE: &str = "SEDS 3.15";

impl Reader<'_> {
    pub(super) fn body(&mut self, element: Option<&Element>, frame: Frame) -> Vec<Statement> {
        let statement = |item: &Element| {
            Some(Statement { action: self.action(item, frame)?, at: item.at.clone() })
        };
        element.into_iter().flat_map(|body| &body.children).filter_map(statement).collect()
    }

    fn action(&mut self, element: &Element, frame: Frame) -> Option<Action> {
        match element.tag() {
            "Assignment" => {
                let to = self.target(element, "outputVariableRef", frame)?;
                Some(Action::Assign { from: self.operand_in(element, Some(to.ty), frame)?, to })
            }
            "Calibration" => self.calibration(element, frame),
            "MathOperation" => {
                let (to, terms) = (
                    self.number_target(element, "outputVariableRef", frame),
                    self.terms(element, frame),
                );
                Some(Action::Calculate { to: to?, terms: terms? })
            }
            "Conditional" => {
                let condition = element.child("Condition").and_then(|it| self.condition(it, frame));
                let then = self.body(element.child("OnConditionTrue"), frame);
                let otherwise = self.body(element.child("OnConditionFalse"), frame);
                Some(Action::If { condition: condition?, then, otherwise })
            }
            "Iteration" => self.iteration(element, frame),
            "Call" => self.call(element, frame).map(Action::Call),
            "SendCommandPrimitive" => self.send_command(element, frame),
            _ => self.send_parameter(element, frame),
        }
    }

    fn number_target(&mut self, element: &Element, attribute: &str, frame: Frame) -> Option<Place> {
        let place = self.target(element, attribute, frame)?;
        self.check_number(&place, &element.at.part(attribute));
        Some(place)
    }

    fn calibration(&mut self, element: &Element, frame: Frame) -> Option<Action> {
        let to = self.number_target(element, "outputVariableRef", frame);
        let from = match element.attribute("inputVariableRef") {
            Some(_) => self.place(element, "inputVariableRef", frame).map(|place| {
                self.check_number(&place, &element.at.part("inputVariableRef"));
                Operand::Place(place)
            }),
            None => self.operand_in(element, None, frame),
        };
        if !element.children.iter().any(|child| child.tag().ends_with("Calibrator")) {
            return self.fail(&element.at, RULE, "`Calibration` needs a calibrator");
        }
        Some(Action::Calibrate { calibrator: self.calibrator(element)?, to: to?, from: from? })
    }

    /// The terms of a `MathOperation`, in postfix order.
    pub(super) fn terms(&mut self, element: &Element, frame: Frame) -> Option<Vec<Term>> {
        let term = |item: &Element| match item.tag() {
            "Operator" => self.choice(item, "operator").map(Term::Operator),
            _ => self.operand(item, None, frame).map(Term::Operand),
        };
        let items = element.children.iter().filter(|child| child.tag() != "LongDescription");
        let terms: Vec<_> = items.map(term).collect();
        let mut terms: Vec<_> = terms.into_iter().collect::<Option<_>>()?;
        if let Some(Term::Operator(_)) = terms.first()
            && let Some(postfix) = from_prefix(&terms)
        {
            self.warn(
                &element.at,
                RULE,
                "this calculation is in prefix order, where the standard has postfix",
            );
            terms = postfix;
        }
        let left = terms.iter().try_fold(0_usize, |depth, term| match term {
            Term::Operand(_) => Ok(depth + 1),
            Term::Operator(operator) => (depth.checked_sub(operator.arity()))
                .map(|rest| rest + 1 + usize::from(*operator == Operator::Swap))
                .ok_or_else(|| format!("`{operator}` has too few operands before it")),
        });
        match left {
            Ok(1) => Some(terms),
            Ok(left) => self.fail(
                &element.at,
                RULE,
                format!("this calculation leaves {left} values, not one"),
            ),
            Err(message) => self.fail(&element.at, RULE, message),
        }
    }

    fn iteration(&mut self, element: &Element, frame: Frame) -> Option<Action> {
        let body = self.body(element.child("Do"), frame);
        let [over, start, step, end] =
            ["OverArray", "StartAt", "Step", "EndAt"].map(|tag| element.child(tag));
        match (over, start, step, end) {
            (Some(over), None, None, None) => {
                let iterator = self.target(element, "iteratorVariableRef", frame);
                let (iterator, array) = iterator.zip(self.place(over, "variableRef", frame))?;
                match self.sheets.elements(Reached { ty: array.ty, is_list: array.is_list }) {
                    Ok((item, ..)) => self.check_match(item.ty, iterator.ty, &over.at),
                    Err(problem) => self.error(&over.at, RULE, problem?.message),
                }
                Some(Action::ForEach { iterator, array, body })
            }
            (None, Some(start), step, Some(end)) => {
                let iterator = self.number_target(element, "iteratorVariableRef", frame)?;
                let labelled = Some(iterator.ty).filter(|&ty| !self.sheets[ty].labels().is_empty());
                let [start, end] = [start, end].map(|it| self.operand_in(it, labelled, frame));
                let step = match step {
                    Some(step) => self.operand_in(step, None, frame)?,
                    None => Operand::Literal(Value::Integer(1)),
                };
                if matches!(&step, Operand::Literal(value) if value.as_integer() == Some(0)) {
                    self.error(&element.at.part("Step"), RULE, "a step of 0 never reaches the end");
                }
                Some(Action::For { iterator, start: start?, step, end: end?, body })
            }
            _ => self.fail(
                &element.at,
                RULE,
                "`Iteration` needs either `OverArray`, or `StartAt` and `EndAt`",
            ),
        }
    }

    pub(super) fn call(&mut self, element: &Element, frame: Frame) -> Option<Call> {
        let activities = &frame.component.activities;
        let names = activities.iter().map(|activity| activity.about.name.as_str());
        let activity = self.pick(element, "activity", "there is no activity", names)?;
        let fields: Vec<_> = activities[activity].arguments.iter().collect();
        let given = self.arguments(element, &activities[activity].about.name, &fields);
        let mut arguments = Vec::new();
        for (field, given) in fields.into_iter().zip(given) {
            if given.is_none() {
                self.warn(
                    &element.at,
                    RULE,
                    format!("the argument `{}` is given no value", field.about.name),
                );
            }
            arguments.push(given.and_then(|it| self.operand_in(it, Some(field.ty), frame)));
        }
        Some(Call { at: element.at.clone(), activity, arguments })
    }

    /// The expression in a `Guard`, or in the `Condition` of a `Conditional`.
    pub(super) fn condition(&mut self, element: &Element, frame: Frame) -> Option<Condition> {
        match &element.children[..] {
            [only] => self.test(only, frame),
            _ => self.fail(
                &element.at,
                RULE,
                format!("`{}` needs exactly one condition", element.tag()),
            ),
        }
    }

    fn test(&mut self, element: &Element, frame: Frame) -> Option<Condition> {
        if element.tag().ends_with("Conditions") {
            if element.children.len() < 2 {
                self.warn(
                    &element.at,
                    RULE,
                    format!("`{}` needs two conditions or more", element.tag()),
                );
            }
            let all = element.children.iter().filter_map(|child| self.test(child, frame)).collect();
            return Some(if element.tag() == "ANDedConditions" {
                Condition::All(all)
            } else {
                Condition::Any(all)
            });
        }
        let first = self.place(element.child("FirstOperand")?, "variableRef", frame)?;
        if let Some(name) = element.child("TypeOperand") {
            let ty = self.resolve(name.word()?, frame.scope, &|| name.at.clone())?;
            self.check_match(ty, first.ty, &name.at);
            return Some(Condition::Is(first, ty));
        }
        // A number may be compared with one that it could never be.
        let kind = &self.sheets[first.ty].kind;
        let ty = (!matches!(kind, Kind::Integer(_) | Kind::Float(..))).then_some(first.ty);
        let unordered =
            matches!(kind, Kind::Binary { .. } | Kind::Array { .. } | Kind::Container(_));
        let (noun, second) = (kind.noun(), self.operand_in(element, ty, frame));
        let word = element.child("ComparisonOperator")?;
        let comparison = self.keyword(word.word()?, word.tag(), || word.at.clone())?;
        if unordered && !matches!(comparison, Comparison::Equals | Comparison::NotEquals) {
            self.error(&word.at, RULE, format!("{noun} has no order"));
        }
        Some(Condition::Compare(first, comparison, second?))
    }
}

/// Demo-Sat-2 writes each operator before its operands.
fn from_prefix(terms: &[Term]) -> Option<Vec<Term>> {
    let (mut postfix, mut waiting) = (Vec::new(), Vec::new());
    for term in terms {
        if let Term::Operator(operator) = term {
            waiting.push((term, operator.arity()));
            continue;
        }
        postfix.push(term.clone());
        while let Some((operator, missing)) = waiting.pop() {
            if missing > 1 {
                waiting.push((operator, missing - 1));
                break;
            }
            postfix.push(operator.clone());
        }
    }
    waiting.is_empty().then_some(postfix)
}
