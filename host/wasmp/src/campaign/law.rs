//! A dispersion, bound to the type of the value that it varies.

use super::dispersion::{Dispersion, Form};
use super::draws::Draws;
use crate::Value;
use crate::simulation::structured;
use crate::smp::{Primitive, Simple, Type};

/// Bounds that are closer than this share of sigma would reject nearly every normal draw.
const NARROWEST: f64 = 0.01;

pub(super) enum Law {
    Uniform(Primitive, Range),
    Normal { kind: Primitive, mean: f64, sigma: f64, bounds: [f64; 2] },
    Choice(Vec<Value>),
    Grid(Vec<Value>),
    Steps(Primitive, Range, u32),
}

/// Two ends. Integers, and times in nanoseconds, are whole and stay exact.
#[derive(Clone, Copy)]
pub(super) enum Range {
    Real(f64, f64),
    Whole(i128, i128),
}

impl Law {
    pub fn new(dispersion: &Dispersion, ty: &Type) -> Result<Self, String> {
        Ok(match &dispersion.form {
            Form::Choice(words) => Self::Choice(listed(ty, words)?),
            Form::Grid(words) => Self::Grid(listed(ty, words)?),
            Form::Uniform([low, high]) if !ty.literals().is_empty() => {
                let (ends, mut all) = ([read(ty, low)?, read(ty, high)?], listed(ty, &[])?);
                let [low, high] = ends.map(|end| all.iter().position(|literal| *literal == end));
                let (low, high) =
                    low.zip(high).filter(|(low, high)| low <= high).ok_or(BACKWARD)?;
                Self::Choice(all.drain(low..=high).collect())
            }
            Form::Uniform(ends) => match Range::new(ty, ends)? {
                Range::Real(low, high) if low > high => return Err(BACKWARD.into()),
                Range::Whole(low, high) if low > high => return Err(BACKWARD.into()),
                range => Self::Uniform(numeric(ty)?, range),
            },
            Form::Steps { ends, count } => Self::Steps(numeric(ty)?, Range::new(ty, ends)?, *count),
            Form::Normal { mean, sigma, bounds } => {
                let kind = numeric(ty)?;
                let is_time = matches!(kind, Primitive::Duration | Primitive::DateTime);
                let mean = real(if is_time { kind } else { Primitive::Float64 }, mean)?;
                let sigma =
                    real(if is_time { Primitive::Duration } else { Primitive::Float64 }, sigma)?;
                let [low, high] = match bounds.as_ref().map(|it| Range::new(ty, it)).transpose()? {
                    Some(Range::Real(low, high)) => [low, high],
                    Some(Range::Whole(low, high)) => [low as f64, high as f64],
                    None => [f64::NEG_INFINITY, f64::INFINITY],
                };
                match () {
                    () if sigma < 0.0 => Err("sigma cannot be negative"),
                    () if !(low..=high).contains(&mean) => Err("the mean lies outside the bounds"),
                    () if high - low < NARROWEST * sigma => {
                        Err("the bounds are far closer than sigma; use uniform")
                    }
                    () => Ok(Self::Normal { kind, mean, sigma, bounds: [low, high] }),
                }?
            }
        })
    }

    /// How many points it has, if it is a grid.
    pub fn points(&self) -> Option<u64> {
        match self {
            Self::Grid(values) => Some(values.len() as u64),
            Self::Steps(.., count) => Some((*count).into()),
            _ => None,
        }
    }

    /// A grid gives its `point`, and the others use `draws`.
    pub fn draw(&self, mut draws: Draws, point: u64) -> Value {
        let index = point % self.points().unwrap_or(1);
        match *self {
            Self::Choice(ref values) => values[draws.below(values.len() as u128) as usize].clone(),
            Self::Grid(ref values) => values[index as usize].clone(),
            Self::Uniform(kind, Range::Real(low, high)) => {
                from_real(kind, low + (high - low) * draws.fraction())
            }
            Self::Uniform(kind, Range::Whole(low, high)) => {
                from_whole(kind, low + i128::from(draws.below((high - low + 1) as u128)))
            }
            Self::Steps(kind, Range::Real(first, last), count) => {
                let step = (last - first) * index as f64 / f64::from(count - 1);
                from_real(kind, if index + 1 == u64::from(count) { last } else { first + step })
            }
            Self::Steps(kind, Range::Whole(first, last), count) => {
                from_whole(kind, first + (last - first) * i128::from(index) / i128::from(count - 1))
            }
            Self::Normal { kind, mean, sigma, bounds: [low, high] } => loop {
                let x = mean + sigma * draws.normal();
                let x = if kind.is_float() { x } else { x.round() };
                if (low..=high).contains(&x) {
                    break if kind.is_float() {
                        from_real(kind, x)
                    } else {
                        from_whole(kind, x as i128)
                    };
                }
            },
        }
    }
}

const BACKWARD: &str = "the low end comes first";

impl Range {
    fn new(ty: &Type, ends: &[String; 2]) -> Result<Self, String> {
        let kind = numeric(ty)?;
        let end = |text| match read(ty, text)? {
            Value::Simple(simple) => Ok::<_, String>(whole(&simple)),
            _ => Ok(None),
        };
        if let Some((first, last)) = end(&ends[0])?.zip(end(&ends[1])?) {
            return Ok(Self::Whole(first, last));
        }
        let (first, last) = (real(kind, &ends[0])?, real(kind, &ends[1])?);
        (last - first).is_finite().then_some(Self::Real(first, last)).ok_or("it is too wide".into())
    }
}

fn numeric(ty: &Type) -> Result<Primitive, String> {
    let is_numeric = |kind: &Primitive| {
        kind.is_float() || whole(&Simple::zero(*kind)).is_some() && ty.literals().is_empty()
    };
    ty.primitive().filter(is_numeric).ok_or(format!("a {ty} is no number; use choice or grid"))
}

/// With no words, these are all the values of an enumeration or a Bool.
fn listed(ty: &Type, words: &[String]) -> Result<Vec<Value>, String> {
    match (words, ty.literals()) {
        ([], []) if ty.primitive() == Some(Primitive::Bool) => Ok(vec![false.into(), true.into()]),
        ([], []) => Err("list the values".into()),
        ([], all) => Ok(all.iter().map(|it| Value::Literal(it.name.clone(), it.value)).collect()),
        _ => words.iter().map(|word| read(ty, word)).collect(),
    }
}

fn read(ty: &Type, text: &str) -> Result<Value, String> {
    let (value, mut leaves) = (structured(ty, text.into()), ty.zero());
    ty.assign(&value, &mut leaves)?;
    // A structure may give only some of its parts.
    Ok(if ty.primitive().is_some() { ty.value(&mut leaves.into_iter()) } else { value })
}

fn real(kind: Primitive, text: &str) -> Result<f64, String> {
    let simple = Simple::parse(kind, text).map_err(|it| it.message().to_owned())?;
    let real = simple.as_float().or(whole(&simple).map(|n| n as f64));
    real.filter(|x| x.is_finite()).ok_or(format!("`{text}` is not finite"))
}

fn whole(simple: &Simple) -> Option<i128> {
    match *simple {
        Simple::Duration(nanos) | Simple::DateTime(nanos) => Some(nanos.into()),
        _ => simple.as_integer(),
    }
}

/// Here and below, what the kind cannot hold is kept as it is, and fails its own run.
fn from_real(kind: Primitive, x: f64) -> Value {
    Simple::Float64(x).convert(kind).unwrap_or(x.into()).into()
}

fn from_whole(kind: Primitive, n: i128) -> Value {
    let simple = match (kind, i64::try_from(n)) {
        (Primitive::Duration, Ok(nanos)) => Simple::Duration(nanos),
        (Primitive::DateTime, Ok(nanos)) => Simple::DateTime(nanos),
        (_, wide) => Simple::from_integer(kind, n)
            .unwrap_or(wide.map_or(Simple::Float64(n as f64), Simple::Int64)),
    };
    simple.into()
}
