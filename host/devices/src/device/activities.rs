//! The statements of activities (3.15).

use std::cmp::Ordering;

use wasmp_seds::Value;
use wasmp_seds::model::{Action, Call, Operand, Place, Statement};

use super::places::Frame;
use super::{Flow, Halt, Turn, place_of};
use crate::layout::Subject;

impl Turn<'_> {
    /// Runs an activity. Its arguments are copies.
    pub(super) fn call(&self, call: &Call, frame: &Frame) -> Flow {
        let activity = &self.component.activities[call.activity];
        let arguments =
            activity.arguments.iter().zip(&call.arguments).map(|(field, given)| match given {
                Some(operand) => Ok(self.fit(field.ty, self.evaluate(operand, frame)?)?),
                None => self.initial(field.ty),
            });
        let arguments = arguments.collect::<Flow<Vec<_>>>();
        self.run(&activity.body, &mut arguments.map_err(|halt| halt.after(place_of(&call.at)))?)
    }

    pub(super) fn run(&self, body: &[Statement], frame: &mut Frame) -> Flow {
        self.nested(|| {
            self.spend(1)?;
            body.iter().try_for_each(|statement| self.perform(statement, frame))
        })
    }

    /// A departure names the innermost statement that it comes from.
    fn perform(&self, Statement { at, action, .. }: &Statement, frame: &mut Frame) -> Flow {
        let here = |halt: Halt| halt.after(place_of(at));
        self.spend(1)?;
        match action {
            Action::Call(call) => self.call(call, frame),
            Action::If { condition, then, otherwise, .. } => self.run(
                if self.holds(condition, frame).map_err(here)? { then } else { otherwise },
                frame,
            ),
            Action::ForEach { iterator, array, body, .. } => {
                let mut array = self.read(array, frame).map_err(here)?;
                let items = array.parts_mut().iter_mut().map(std::mem::take);
                self.iterate(iterator, items, body, frame, here)
            }
            Action::For { iterator, start, step, end, body, .. } => {
                let numbers = self.numbers([start, step, end], frame).map_err(here)?;
                self.iterate(iterator, numbers, body, frame, here)
            }
            Action::Assign { to, from, .. } => self
                .evaluate(from, frame)
                .and_then(|value| self.write(to, value, frame))
                .map_err(here),
            Action::Calculate { to, terms, .. } => self
                .calculate(terms, to, frame)
                .and_then(|value| self.write(to, value, frame))
                .map_err(here),
            Action::Calibrate { to, from, calibrator, .. } => {
                let calibrated = self.evaluate(from, frame).and_then(|raw| {
                    let calibrated = raw.as_float().and_then(|raw| calibrator.apply(raw));
                    calibrated.ok_or_else(|| format!("{raw} is outside the calibration").into())
                });
                calibrated.and_then(|value| self.write(to, value.into(), frame)).map_err(here)
            }
            Action::SendCommand { primitive, arguments, .. } => self
                .send(primitive, Subject::Command(primitive.member), arguments, frame)
                .map_err(here),
            Action::SendParameter { primitive, operation, value, .. } => {
                let subject = Subject::of_parameter(*operation, primitive.member);
                self.send(primitive, subject, std::slice::from_ref(value), frame).map_err(here)
            }
            _ => Err(here("this statement is not supported".to_owned().into())),
        }
    }

    /// The values are fixed at the start, whatever the body does to the iterator.
    fn iterate(
        &self,
        iterator: &Place,
        mut values: impl Iterator<Item = Value>,
        body: &[Statement],
        frame: &mut Frame,
        here: impl Fn(Halt) -> Halt,
    ) -> Flow {
        values.try_for_each(|value| {
            self.write(iterator, value, frame).map_err(&here)?;
            self.run(body, frame)
        })
    }

    /// The numbers from a start, by a step, up or down to an end that is included.
    fn numbers(
        &self,
        operands: [&Operand; 3],
        frame: &Frame,
    ) -> Flow<impl Iterator<Item = Value> + use<>> {
        let [start, step, end] = operands.map(|operand| self.evaluate(operand, frame));
        let (start, step, end) = (start?, step?, end?);
        let beyond = step.compare(&Value::Integer(0)).filter(|&it| it != Ordering::Equal);
        let beyond = beyond.ok_or_else(|| format!("a step of {step} never reaches the end"))?;
        let nth = move |n: i128| match (&start, &step) {
            (Value::Integer(start), Value::Integer(step)) => {
                Some(start.checked_add(step.checked_mul(n)?)?.into())
            }
            _ => Some(Value::Float(start.as_float()? + step.as_float()? * n as f64)),
        };
        Ok((0..)
            .map_while(nth)
            .take_while(move |it| it.compare(&end).is_some_and(|order| order != beyond)))
    }
}
