//! From raw values to engineering values, and back (3.15).

use std::fmt;
use std::ops::RangeInclusive;

/// A function from raw to calibrated values. Its results are the same on every platform.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Calibrator {
    /// The sum of terms, each a coefficient and an exponent.
    Polynomial(Vec<(f64, i32)>),
    /// A curve through points.
    #[non_exhaustive]
    Spline {
        /// At least two, by rising raw value.
        points: Vec<SplinePoint>,
        /// Whether the first and last pieces go on past the ends.
        extrapolate: bool,
    },
}

/// A point of a spline.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SplinePoint {
    /// The raw value.
    pub raw: f64,
    /// The calibrated value.
    pub calibrated: f64,
    /// The degree, 1 to 3, of the curve from here to the next point.
    pub order: usize,
}

impl Calibrator {
    /// The calibrated value, or `None` outside a spline that does not extrapolate.
    ///
    /// A piece of order *n* is the polynomial through *n* + 1 points, and covers all of them.
    pub fn apply(&self, raw: f64) -> Option<f64> {
        match self {
            Self::Polynomial(terms) => {
                let term = |&(coefficient, exponent): &(f64, i32)| {
                    coefficient * libm::pow(raw, exponent.into())
                };
                Some(terms.iter().map(term).sum())
            }
            Self::Spline { points, extrapolate } => {
                let covered = (points.first()?.raw..=points.last()?.raw).contains(&raw);
                let piece = pieces(points).find(|piece| raw <= piece[piece.len() - 1].raw);
                let piece = piece.or_else(|| pieces(points).last())?;
                (covered || *extrapolate).then(|| through(piece, raw))
            }
        }
    }

    /// Whether it is made of straight lines, and so can be [reversed](Self::reverse) (3.10).
    pub(crate) fn is_linear(&self) -> bool {
        match self {
            Self::Polynomial(terms) => line(terms).is_some(),
            Self::Spline { points, .. } => pieces(points).all(|piece| piece.len() == 2),
        }
    }

    /// Its slope and offset, if it is a polynomial of degree 1.
    pub(crate) fn line(&self) -> Option<(f64, f64)> {
        if let Self::Polynomial(terms) = self { line(terms) } else { None }
    }

    /// The raw values that give `calibrated`, if it [is linear](Self::is_linear).
    /// A spline that turns back has more than one.
    pub(crate) fn reverse(&self, calibrated: f64) -> Vec<f64> {
        match self {
            Self::Polynomial(terms) => {
                Vec::from_iter(line(terms).map(|(slope, offset)| (calibrated - offset) / slope))
            }
            Self::Spline { points, extrapolate } if self.is_linear() => {
                let solve = |(index, pair): (usize, &[SplinePoint])| {
                    let (a, b) = (pair[0], pair[1]);
                    let rise = b.calibrated - a.calibrated;
                    let raw = match calibrated - a.calibrated {
                        0.0 => a.raw,
                        height => a.raw + height * (b.raw - a.raw) / rise,
                    };
                    let from = raw >= a.raw || *extrapolate && index == 0;
                    let to = raw <= b.raw || *extrapolate && index + 2 == points.len();
                    (raw.is_finite() && from && to).then_some(raw)
                };
                points.windows(2).enumerate().filter_map(solve).collect()
            }
            Self::Spline { .. } => Vec::new(),
        }
    }

    /// A raw value that gives `calibrated`, and one in `raw` if there is a choice. A curve is
    /// searched by bisection, so it must be on either side of `calibrated` at the ends of `raw`.
    pub fn solve(&self, calibrated: f64, raw: RangeInclusive<f64>) -> Option<f64> {
        let (mut min, mut max) = raw.into_inner();
        if self.is_linear() {
            let all = self.reverse(calibrated);
            return all.iter().find(|raw| (min..=max).contains(*raw)).or(all.first()).copied();
        }
        if let Self::Spline { points, extrapolate: false } = self {
            (min, max) = (min.max(points.first()?.raw), max.min(points.last()?.raw));
        }
        let (low, high) = (self.apply(min)?, self.apply(max)?);
        (low.min(high)..=low.max(high)).contains(&calibrated).then_some(())?;
        loop {
            let middle = min.midpoint(max);
            if !(min < middle && middle < max) {
                return Some(middle);
            } else if (self.apply(middle)? < calibrated) == (low < high) {
                min = middle;
            } else {
                max = middle;
            }
        }
    }
}

/// The slope and offset of a polynomial of degree 1.
fn line(terms: &[(f64, i32)]) -> Option<(f64, f64)> {
    let sum = |degree| terms.iter().filter(|term| term.1 == degree).map(|term| term.0).sum::<f64>();
    let straight = terms.iter().all(|&(factor, degree)| factor == 0.0 || matches!(degree, 0 | 1));
    (straight && sum(1) != 0.0).then(|| (sum(1), sum(0)))
}

/// The points of each piece. One that is short of points takes them from before its start.
fn pieces(points: &[SplinePoint]) -> impl Iterator<Item = &[SplinePoint]> {
    let mut start = 0;
    std::iter::from_fn(move || {
        points.get(start + 1)?;
        let order = points[start].order;
        start = (start + order).min(points.len() - 1);
        Some(&points[start.saturating_sub(order)..=start])
    })
}

/// Newton's form of the polynomial through `points`.
fn through(points: &[SplinePoint], raw: f64) -> f64 {
    if let Some(point) = points.iter().find(|point| point.raw == raw) {
        return point.calibrated;
    }
    let mut slopes: Vec<f64> = points.iter().map(|point| point.calibrated).collect();
    for level in 1..points.len() {
        for i in (level..points.len()).rev() {
            slopes[i] = (slopes[i] - slopes[i - 1]) / (points[i].raw - points[i - level].raw);
        }
    }
    points.iter().zip(slopes).rev().fold(0.0, |sum, (point, slope)| sum * (raw - point.raw) + slope)
}

impl fmt::Display for Calibrator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Polynomial(terms) => {
                let term = |&(coefficient, exponent): &(f64, i32)| match exponent {
                    0 => format!("{coefficient}"),
                    1 => format!("{coefficient} x"),
                    _ => format!("{coefficient} x^{exponent}"),
                };
                f.write_str(&terms.iter().map(term).collect::<Vec<_>>().join(" + "))
            }
            Self::Spline { points, .. } => {
                let point = |point: &SplinePoint| format!("({}, {})", point.raw, point.calibrated);
                write!(f, "spline {}", points.iter().map(point).collect::<Vec<_>>().join(" "))
            }
        }
    }
}
