//! Numbers as sheets write them: decimal, hexadecimal, or arithmetic on those.

use crate::{Value, limits};

/// An `xs:boolean`, in any letter case.
pub(crate) fn boolean(text: &str) -> Option<bool> {
    match text.trim().to_ascii_lowercase().as_str() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

/// A literal whose type is not known.
pub(crate) fn untyped(text: &str) -> Value {
    evaluate(text).ok().or_else(|| boolean(text).map(Value::Boolean)).unwrap_or_else(|| text.into())
}

/// Evaluates `+ - * / // % ^` and brackets. Integers stay exact for as long as they can.
pub(crate) fn evaluate(text: &str) -> Result<Value, String> {
    let mut parser = Parser { rest: text, depth: 0 };
    let value = parser.binary(0).filter(|_| parser.rest.trim().is_empty());
    value.ok_or_else(|| format!("`{:.200}` is not a number", text.trim()))
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
}

/// Each operator, and how tightly it binds on its left and on its right.
const OPERATORS: [(&str, u8, u8); 7] =
    [("+", 1, 2), ("-", 1, 2), ("*", 3, 4), ("//", 3, 4), ("/", 3, 4), ("%", 3, 4), ("^", 7, 6)];
const SIGN: u8 = 5;

impl Parser<'_> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn binary(&mut self, least: u8) -> Option<Value> {
        self.depth += 1;
        let mut value = (self.depth <= limits::NESTING).then(|| self.operand())??;
        while let Some((operator, _, right)) =
            OPERATORS.into_iter().find(|&(token, left, _)| left >= least && self.eat(token))
        {
            value = apply(operator, &value, &self.binary(right)?)?;
        }
        self.depth -= 1;
        Some(value)
    }

    fn operand(&mut self) -> Option<Value> {
        if self.eat("(") {
            self.binary(0).filter(|_| self.eat(")"))
        } else if self.eat("-") {
            apply("*", &Value::Integer(-1), &self.binary(SIGN)?)
        } else if self.eat("+") {
            self.binary(SIGN)
        } else {
            self.number()
        }
    }

    fn number(&mut self) -> Option<Value> {
        let text = self.rest.trim_start();
        let hexadecimal = text.starts_with("0x") || text.starts_with("0X");
        let ends = |&(index, c): &(usize, char)| {
            let exponent = !hexadecimal && text[..index].ends_with(['e', 'E']);
            !(c.is_ascii_alphanumeric() || c == '.' || exponent && matches!(c, '+' | '-'))
        };
        let word;
        (word, self.rest) =
            text.split_at(text.char_indices().find(ends).map_or(text.len(), |it| it.0));
        if hexadecimal {
            return i128::from_str_radix(&word[2..], 16).ok().map(Value::Integer);
        }
        word.parse().map(Value::Integer).ok().or_else(|| word.parse().map(Value::Float).ok())
    }
}

fn apply(operator: &str, a: &Value, b: &Value) -> Option<Value> {
    if let (&Value::Integer(a), &Value::Integer(b)) = (a, b) {
        let exact = match operator {
            "+" => a.checked_add(b),
            "-" => a.checked_sub(b),
            "*" => a.checked_mul(b),
            "/" => a.checked_div(b).filter(|quotient| quotient * b == a),
            "//" => a.checked_div_euclid(b),
            "%" => a.checked_rem_euclid(b),
            _ => u32::try_from(b).ok().and_then(|b| a.checked_pow(b)),
        };
        if let Some(exact) = exact {
            return Some(Value::Integer(exact));
        }
    }
    let (a, b) = (a.as_float()?, b.as_float()?);
    Some(Value::Float(match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "^" => libm::pow(a, b),
        _ if b == 0.0 => return None,
        "/" => a / b,
        "//" => (a / b).floor(),
        _ => a - (a / b).floor() * b,
    }))
}
