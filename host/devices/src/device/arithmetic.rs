//! `MathOperation` (table 3-8).

use wasmp_seds::Value;
use wasmp_seds::model::{Kind, Operator, Place, Term};

use super::places::Frame;
use super::{Flow, Turn};

impl Turn<'_> {
    /// A calculation is exact, and divides as C does, if its operands and its destination are
    /// integers and each operator has a meaning for those. Any other is done in binary64.
    pub(super) fn calculate(&self, terms: &[Term], to: &Place, frame: &Frame) -> Flow<Value> {
        self.spend(terms.len())?;
        let mut operands = Vec::new();
        let mut is_whole = !matches!(self.sheets[to.ty].kind, Kind::Float(..));
        for term in terms {
            match term {
                Term::Operand(operand) => operands.push(self.evaluate(operand, frame)?),
                Term::Operator(operator) => is_whole &= keeps_integers(*operator),
            }
        }
        let integer = |value: &Value| if let Value::Integer(n) = *value { Some(n) } else { None };
        let integers =
            operands.iter().map(integer).collect::<Option<Vec<_>>>().filter(|_| is_whole);
        Ok(match integers {
            Some(integers) => Value::Integer(fold(terms, integers, apply)?),
            None => {
                let floats = operands.iter().map(|it| it.as_float().unwrap_or(f64::NAN));
                Value::Float(fold(terms, floats, Operator::apply)?)
            }
        })
    }
}

fn fold<N>(
    terms: &[Term],
    operands: impl IntoIterator<Item = N>,
    apply: impl Fn(Operator, &mut Vec<N>) -> Option<()>,
) -> Result<N, String> {
    let (mut stack, mut operands) = (Vec::new(), operands.into_iter());
    for term in terms {
        match *term {
            Term::Operand(_) => stack.extend(operands.next()),
            Term::Operator(operator) => apply(operator, &mut stack)
                .ok_or_else(|| format!("`{operator}` divides by zero or overflows"))?,
        }
    }
    stack.pop().ok_or_else(|| "the calculation has no result".into())
}

fn keeps_integers(operator: Operator) -> bool {
    use Operator::{Abs, Add, Divide, Max, Min, Modulus, Multiply, Pow, Subtract, Swap};
    matches!(operator, Add | Subtract | Multiply | Divide | Modulus | Pow | Swap | Abs | Min | Max)
}

fn apply(operator: Operator, stack: &mut Vec<i128>) -> Option<()> {
    let y = stack.pop()?;
    let x = if operator.arity() == 2 { stack.pop()? } else { y };
    let result = match operator {
        Operator::Add => x.checked_add(y)?,
        Operator::Subtract => x.checked_sub(y)?,
        Operator::Multiply => x.checked_mul(y)?,
        Operator::Divide => x.checked_div(y)?,
        Operator::Modulus => x.checked_rem(y)?,
        Operator::Pow if y < 0 => 1_i128.checked_div(x)?.pow(2 - (y & 1) as u32),
        Operator::Pow => x.checked_pow(y.try_into().ok()?)?,
        Operator::Abs => x.checked_abs()?,
        Operator::Min => x.min(y),
        Operator::Max => x.max(y),
        Operator::Swap => {
            stack.push(y);
            x
        }
        _ => return None,
    };
    stack.push(result);
    Some(())
}
