//! Ranges, literals and calibrators (3.8, 3.15).

use std::cmp::Ordering;
use std::ops::Bound;

use wasmp_xml::{Element, Position};

use super::{Node, Reader};
use crate::model::{Calibrator, Kind, Range, SplinePoint};
use crate::{TypeId, Value};

/// Table 3-2.
#[derive(Clone, Copy, PartialEq, strum::Display, strum::VariantArray)]
#[strum(serialize_all = "camelCase")]
enum RangeType {
    ExclusiveMinExclusiveMax,
    InclusiveMinInclusiveMax,
    InclusiveMinExclusiveMax,
    ExclusiveMinInclusiveMax,
    GreaterThan,
    AtLeast,
    LessThan,
    AtMost,
}

impl RangeType {
    /// For each end that it has, whether the end is included.
    fn ends(self) -> [Option<bool>; 2] {
        match self {
            Self::ExclusiveMinExclusiveMax => [Some(false), Some(false)],
            Self::InclusiveMinInclusiveMax => [Some(true), Some(true)],
            Self::InclusiveMinExclusiveMax => [Some(true), Some(false)],
            Self::ExclusiveMinInclusiveMax => [Some(false), Some(true)],
            Self::GreaterThan => [Some(false), None],
            Self::AtLeast => [Some(true), None],
            Self::LessThan => [None, Some(false)],
            Self::AtMost => [None, Some(true)],
        }
    }
}

impl Reader<'_> {
    /// Narrows a type that has just been added.
    pub(super) fn narrow(&mut self, ty: TypeId, element: &Element) {
        if let Some(word) = element.child("PrecisionRange") {
            let precision =
                word.word().and_then(|it| self.keyword(it, word.tag(), || word.at.clone()));
            if let Kind::Float(_, slot) = &mut self.sheets.types[ty.0 as usize].kind {
                *slot = precision;
            }
        }
        let Some(range) = self.range(element, ty) else { return };
        let narrowed = self.sheets[ty].range.as_ref().map(|wider| range.and(wider));
        let ends = match &range {
            Range::Between(min, max) => [min, max]
                .into_iter()
                .filter_map(|end| if let Bound::Included(end) = end { Some(end) } else { None })
                .collect(),
            Range::OneOf(values) => Vec::from_iter(values),
        };
        if narrowed.as_ref().is_some_and(|narrowed| !ends.iter().all(|end| narrowed.contains(end)))
        {
            self.warn(&element.at, "SEDS 3.8", "this range goes beyond that of its base type");
        }
        self.sheets.types[ty.0 as usize].range = narrowed.or(Some(range));
    }

    /// The range among the children of `element`, as values of `ty`. A precision is none.
    pub(super) fn range(&mut self, element: &Element, ty: TypeId) -> Option<Range> {
        let mut ranges = element.children.iter().filter(|child| child.tag().ends_with("Range"));
        let (Some(range), None) = (ranges.next(), ranges.next()) else {
            return self.fail(
                &element.at,
                "SEDS 3.8",
                format!("`{}` needs exactly one range", element.tag()),
            );
        };
        match (range.tag(), &self.sheets[ty].kind) {
            ("PrecisionRange", Kind::Float(..)) | (_, Kind::Generic) => None,
            ("MinMaxRange", Kind::Integer(_) | Kind::Float(..) | Kind::Enumerated(..)) => {
                self.min_max(range)
            }
            ("EnumeratedRange", Kind::Enumerated(..) | Kind::String { .. }) => {
                let label = |label: &Element| self.literal(ty, label.word()?, &label.at);
                let labels: Vec<_> = range.children.iter().map(label).collect();
                Some(Range::OneOf(labels.into_iter().collect::<Option<_>>()?))
            }
            (tag, kind) => {
                self.fail(&range.at, "SEDS 3.8", format!("`{tag}` does not suit {}", kind.noun()))
            }
        }
    }

    pub(super) fn min_max(&mut self, element: &Element) -> Option<Range> {
        let kind = match element.attribute("rangeType") {
            Some(_) => Some(self.choice::<RangeType>(element, "rangeType")?),
            None => {
                self.warn(
                    &element.at,
                    "SEDS 3.8",
                    "`rangeType` is missing, so the ends are included",
                );
                None
            }
        };
        let [min, max] = [0, 1].map(|side| {
            let name = ["min", "max"][side];
            let given = element.attribute(name).is_some();
            let (kind, end) = kind.map_or((String::new(), given.then_some(true)), |kind| {
                (kind.to_string(), kind.ends()[side])
            });
            match (end, given) {
                (Some(true), true) => return self.number(element, name).map(Bound::Included),
                (Some(false), true) => return self.number(element, name).map(Bound::Excluded),
                (Some(_), false) => {
                    self.warn(&element.at, "SEDS 3.8", format!("`{kind}` needs `{name}`"))
                }
                (None, true) => {
                    let message = format!("`{kind}` has no `{name}`, so it is ignored");
                    self.warn(&element.at.part(name), "SEDS 3.8", message);
                }
                (None, false) => {}
            }
            Some(Bound::Unbounded)
        });
        let (min, max) = (min?, max?);
        if let (
            Bound::Included(low) | Bound::Excluded(low),
            Bound::Included(high) | Bound::Excluded(high),
        ) = (&min, &max)
            && low.compare(high).is_none_or(Ordering::is_gt)
        {
            return self.fail(
                &element.at,
                "SEDS 3.8",
                format!("`min`, {low}, is above `max`, {high}"),
            );
        }
        Some(Range::Between(min, max))
    }

    /// 4.7: an encoding caters for the whole of the range. An entry's own encoding is often
    /// narrower than its type on purpose, so this only warns.
    pub(super) fn check_capacity(&mut self, ty: TypeId, element: &Element) {
        let data = &self.sheets[ty];
        let (encoding, (min, max)) = match (&data.kind, &data.range) {
            (Kind::Integer(Some(encoding)), Some(range)) => (*encoding, range.integers()),
            (Kind::Enumerated(Some(encoding), _), _) => {
                (*encoding, data.bounds().unwrap_or_default())
            }
            _ => return,
        };
        let (least, greatest) = encoding.bounds();
        let mut ends = [min, max].into_iter().filter(|end| ![i128::MIN, i128::MAX].contains(end));
        if let Some(end) = ends.find(|end| !(least..=greatest).contains(end)) {
            let message = format!(
                "{} bits of `{}` cannot hold {end}, which is a valid value",
                encoding.bits, encoding.format
            );
            self.warn(&element.at.part("IntegerDataEncoding"), "SEDS 4.7", message);
        }
    }

    /// A literal in an attribute, which should be valid for `ty`.
    pub(super) fn value(
        &mut self,
        element: &Element,
        attribute: &str,
        ty: TypeId,
    ) -> Option<Value> {
        element.get(attribute)?;
        let at = element.at.part(attribute);
        let value = self.literal(ty, element.attribute(attribute)?, &at)?;
        if !self.sheets.admits(ty, &value) {
            let (value, name) = (self.sheets.show(ty, &value), self.sheets.type_name(ty));
            self.error(&at, "SEDS 4.3", format!("{value} is not a valid value of `{name}`"));
        }
        Some(value)
    }

    pub(super) fn literal(&mut self, ty: TypeId, text: &str, at: &Position) -> Option<Value> {
        let labels = self.sheets[ty].labels().iter().map(|label| &label.about.name);
        let literal = self.sheets.literal(ty, text);
        self.problems
            .note(literal.map_err(|why| at.error(why).rule("SEDS 4.3").suggest(text, labels)))
    }

    pub(super) fn calibrator(&mut self, owner: &Element) -> Option<Calibrator> {
        match (owner.child("PolynomialCalibrator"), owner.child("SplineCalibrator")) {
            (Some(_), Some(spline)) => {
                self.fail(&spline.at, "SEDS 3.15", "there can be only one calibrator")
            }
            (Some(polynomial), None) => {
                let term = |term: &Element| {
                    let exponent = self.integer(term, "exponent", (0, i32::MAX.into()));
                    self.float(term, "coefficient").zip(exponent)
                };
                let terms: Vec<_> = polynomial.children.iter().map(term).collect();
                Some(Calibrator::Polynomial(terms.into_iter().collect::<Option<_>>()?))
            }
            (None, spline) => self.spline(spline?),
        }
    }

    fn spline(&mut self, element: &Element) -> Option<Calibrator> {
        let point = |point: &Element| {
            let order = self.integer(point, "order", (1, 3)).unwrap_or(1);
            let (raw, calibrated) =
                self.float(point, "raw").zip(self.float(point, "calibrated"))?;
            Some(SplinePoint { raw, calibrated, order })
        };
        let points: Vec<_> = element.children.iter().map(point).collect();
        let mut points: Vec<_> = points.into_iter().collect::<Option<_>>()?;
        points.sort_by(|a, b| a.raw.total_cmp(&b.raw));
        let order = points.iter().map(|point| point.order).max()?;
        if points.len() <= order {
            let message = format!("a spline of order {order} needs {} points", order + 1);
            return self.fail(&element.at, "SEDS 3.15", message);
        } else if let Some(pair) = points.windows(2).find(|pair| pair[0].raw == pair[1].raw) {
            let message = format!("two points have the raw value {}", pair[0].raw);
            return self.fail(&element.at, "SEDS 3.15", message);
        }
        Some(Calibrator::Spline { points, extrapolate: self.flag(element, "extrapolate") })
    }
}
