//! The operators of table 3-8.

use strum::{Display, VariantArray};

/// An operator on x, or on x and y, of which y is on top of the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, VariantArray)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Operator {
    /// x + y.
    Add,
    /// x - y.
    Subtract,
    /// x × y.
    Multiply,
    /// x / y.
    Divide,
    /// The remainder of x / y, with the sign of x.
    Modulus,
    /// x to the power y.
    Pow,
    /// The logarithm to base e.
    Ln,
    /// The logarithm to base 10.
    Log,
    /// e to the power x.
    Exp,
    /// 1 / x.
    Inverse,
    /// The tangent.
    Tan,
    /// The cosine.
    Cos,
    /// The sine.
    Sin,
    /// The inverse tangent.
    Atan,
    /// The angle whose tangent is x / y.
    Atan2,
    /// The inverse cosine.
    Acos,
    /// The inverse sine.
    Asin,
    /// The hyperbolic tangent.
    Tanh,
    /// The hyperbolic cosine.
    Cosh,
    /// The hyperbolic sine.
    Sinh,
    /// The inverse hyperbolic tangent.
    Atanh,
    /// The inverse hyperbolic cosine.
    Acosh,
    /// The inverse hyperbolic sine.
    Asinh,
    /// Exchanges x and y, and so has two results.
    Swap,
    /// The absolute value.
    Abs,
    /// Rounds up.
    Ceil,
    /// Rounds down.
    Floor,
    /// Rounds to the nearest integer, and a tie up.
    Round,
    /// The lesser of x and y.
    Min,
    /// The greater of x and y.
    Max,
    /// The square root.
    Sqrt,
}

impl Operator {
    /// The number of its operands.
    pub fn arity(self) -> usize {
        use Operator::{Add, Atan2, Divide, Max, Min, Modulus, Multiply, Pow, Subtract, Swap};
        match self {
            Add | Subtract | Multiply | Divide | Modulus | Pow | Atan2 | Swap | Min | Max => 2,
            _ => 1,
        }
    }

    /// Applies it to the top of a stack of floats, with the same result on every platform.
    /// It gives `None` if there are too few.
    pub fn apply(self, stack: &mut Vec<f64>) -> Option<()> {
        let y = stack.pop()?;
        let x = if self.arity() == 2 { stack.pop()? } else { y };
        let result = match self {
            Self::Add => x + y,
            Self::Subtract => x - y,
            Self::Multiply => x * y,
            Self::Divide => x / y,
            Self::Modulus => libm::fmod(x, y),
            Self::Pow => libm::pow(x, y),
            Self::Ln => libm::log(x),
            Self::Log => libm::log10(x),
            Self::Exp => libm::exp(x),
            Self::Inverse => 1.0 / x,
            Self::Tan => libm::tan(x),
            Self::Cos => libm::cos(x),
            Self::Sin => libm::sin(x),
            Self::Atan => libm::atan(x),
            Self::Atan2 => libm::atan2(x, y),
            Self::Acos => libm::acos(x),
            Self::Asin => libm::asin(x),
            Self::Tanh => libm::tanh(x),
            Self::Cosh => libm::cosh(x),
            Self::Sinh => libm::sinh(x),
            Self::Atanh => libm::atanh(x),
            Self::Acosh => libm::acosh(x),
            Self::Asinh => libm::asinh(x),
            Self::Swap => {
                stack.push(y);
                x
            }
            Self::Abs => x.abs(),
            Self::Ceil => x.ceil(),
            Self::Floor => x.floor(),
            Self::Round => {
                if x - x.floor() < 0.5 {
                    x.floor()
                } else {
                    x.ceil()
                }
            }
            Self::Min => libm::fmin(x, y),
            Self::Max => libm::fmax(x, y),
            Self::Sqrt => libm::sqrt(x),
        };
        stack.push(result);
        Some(())
    }
}
