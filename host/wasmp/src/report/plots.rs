//! A recording, thinned to what a plot can show.
//!
//! Consecutive rows share a bucket, which keeps their lowest and highest value and their first
//! gap. When the buckets are used up, neighbours are joined. So no spike is ever lost.

use std::cell::RefCell;
use std::io;
use std::rc::Rc;

use indexmap::IndexSet;
use serde_json::{Value as Json, json};

use crate::recorder::{Column, Sink};
use crate::smp::{Primitive, Simple};
use crate::{Duration, Value};

const MOST_COLUMNS: usize = 400;
/// The buckets of one column, and of all together.
const BUCKETS: usize = 2048;
const ALL_BUCKETS: usize = 200_000;
/// How many different texts of a column are told apart, and how many characters of each.
const LABELS: usize = 32;
const LABEL_LENGTH: usize = 48;

#[derive(Clone, Default)]
pub(super) struct Plots(Rc<RefCell<Kept>>);

#[derive(Default)]
struct Kept {
    curves: Vec<Curve>,
    left_out: usize,
    rows: u64,
}

struct Curve {
    column: Column,
    /// The texts that the values stand for, if they are no numbers.
    labels: IndexSet<String>,
    line: Line,
}

/// A time, and a value that is not finite in a gap.
type Point = (Duration, f64);

struct Line {
    buckets: Vec<Bucket>,
    capacity: usize,
    /// How many rows a full bucket has, and how many more the last one takes.
    stride: u64,
    room: u64,
    ends: Option<[Point; 2]>,
}

#[derive(Clone, Copy)]
struct Bucket {
    low: Option<Point>,
    high: Option<Point>,
    gap: Option<Point>,
}

impl Bucket {
    fn of(point: Point) -> Self {
        let value = Some(point).filter(|it| it.1.is_finite());
        Self { low: value, high: value, gap: value.is_none().then_some(point) }
    }

    fn join(self, later: Self) -> Self {
        let best = |a: Option<Point>, b: Option<Point>, sign: f64| {
            b.filter(|b| a.is_none_or(|a| sign * b.1 > sign * a.1)).or(a)
        };
        let (low, high) = (best(self.low, later.low, -1.0), best(self.high, later.high, 1.0));
        Self { low, high, gap: self.gap.or(later.gap) }
    }

    fn points(self) -> impl Iterator<Item = Point> {
        [self.low, self.high, self.gap].into_iter().flatten()
    }
}

impl Line {
    fn new(capacity: usize) -> Self {
        Self { buckets: Vec::new(), capacity, stride: 1, room: 0, ends: None }
    }

    fn add(&mut self, point: Point) {
        // A restore has gone back, so what was recorded of the later times no longer holds.
        if self.ends.is_some_and(|[_, last]| point.0 < last.0) {
            self.buckets.retain(|bucket| bucket.points().all(|it| it.0 < point.0));
            (self.room, self.ends) = (0, self.ends.filter(|[first, _]| first.0 < point.0));
        }
        self.ends = Some([self.ends.map_or(point, |[first, _]| first), point]);
        match self.buckets.last_mut().filter(|_| self.room > 0) {
            Some(last) => *last = last.join(Bucket::of(point)),
            None => {
                if self.buckets.len() == self.capacity {
                    let pairs = self.buckets.chunks(2).map(|it| it[0].join(it[it.len() - 1]));
                    (self.buckets, self.stride) = (pairs.collect(), self.stride * 2);
                }
                self.buckets.push(Bucket::of(point));
                self.room = self.stride;
            }
        }
        self.room -= 1;
    }

    fn points(&self) -> Vec<Point> {
        let inner = self.buckets.iter().flat_map(|bucket| bucket.points());
        let mut points: Vec<_> = inner.chain(self.ends.into_iter().flatten()).collect();
        points.sort_by_key(|point| point.0);
        points.dedup_by_key(|point| (point.0, point.1.to_bits()));
        points
    }
}

impl Curve {
    fn new(column: &Column, capacity: usize) -> Self {
        let labels = match column.kind {
            Primitive::Bool => ["false", "true"].into_iter().map(String::from).collect(),
            _ => column.literals.iter().take(LABELS).map(|it| it.name.clone()).collect(),
        };
        Self { column: column.clone(), labels, line: Line::new(capacity) }
    }

    fn height(&mut self, cell: &Simple) -> f64 {
        let number = cell.as_float().or(cell.as_integer().map(|n| n as f64));
        match (cell, number.filter(|_| self.column.literals.is_empty())) {
            (_, Some(number)) => number,
            (Simple::None, _) => f64::NAN,
            (&Simple::Duration(nanos) | &Simple::DateTime(nanos), _) => nanos as f64 / 1e9,
            _ => self.label(&self.column.value(cell)) as f64,
        }
    }

    fn label(&mut self, value: &Value) -> usize {
        let mut text = value.to_string();
        if self.column.literals.is_empty() {
            text.truncate(text.floor_char_boundary(LABEL_LENGTH));
        }
        let has_room = self.labels.len() < LABELS || self.labels.contains(&text);
        self.labels.insert_full(if has_room { text } else { "(other)".into() }).0
    }

    fn to_json(&self) -> Json {
        let Column { name, unit, kind, .. } = &self.column;
        let unit = match kind {
            Primitive::Duration => "s",
            Primitive::DateTime => "s from J2000",
            _ => unit,
        };
        let points = self.line.points().into_iter();
        let (times, values): (Vec<_>, Vec<_>) = points.map(|it| (it.0.as_secs_f64(), it.1)).unzip();
        json!({
            "name": name, "unit": unit, "labels": self.labels, "stepped": !kind.is_float(),
            "times": times, "values": values,
        })
    }
}

impl Plots {
    pub fn new(columns: &[Column]) -> Self {
        let (shown, left_out) = columns.split_at(columns.len().min(MOST_COLUMNS));
        let capacity = (ALL_BUCKETS / shown.len().max(1)).min(BUCKETS);
        let curves = shown.iter().map(|column| Curve::new(column, capacity)).collect();
        Self(Rc::new(RefCell::new(Kept { curves, left_out: left_out.len(), rows: 0 })))
    }

    pub fn to_json(&self) -> Json {
        let Kept { curves, left_out, rows } = &*self.0.borrow();
        let stride = curves.first().map_or(1, |curve| curve.line.stride);
        let curves: Json = curves.iter().map(Curve::to_json).collect();
        json!({ "curves": curves, "rows": rows, "stride": stride, "leftOut": left_out })
    }
}

impl Sink for Plots {
    fn write(&mut self, time: Duration, row: &[Simple]) -> io::Result<()> {
        let kept = &mut *self.0.borrow_mut();
        kept.rows += 1;
        for (curve, cell) in kept.curves.iter_mut().zip(row) {
            let height = curve.height(cell);
            curve.line.add((time, height));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn thinned(points: impl Iterator<Item = (i64, f64)>) -> Vec<(i64, f64)> {
        let mut line = Line::new(64);
        points.for_each(|(time, value)| line.add((Duration::from_nanos(time), value)));
        line.points().into_iter().map(|(time, value)| (time.as_nanos(), value)).collect()
    }

    #[test]
    fn a_long_line_keeps_its_ends_its_spikes_and_its_gaps() {
        let odd = [(1_234, 9.0), (77_777, -9.0), (50_001, f64::INFINITY)];
        let wave = |time: i64| (time, (time as f64).sin());
        let point = |time| odd.into_iter().find(|it| it.0 == time).unwrap_or(wave(time));
        let points = thinned((0..100_000).map(point));
        assert!((64..=2 * 64 + 3).contains(&points.len()), "{}", points.len());
        assert!(points.is_sorted_by_key(|point| point.0));
        for wanted in odd.into_iter().chain([wave(0), wave(99_999)]) {
            assert!(points.contains(&wanted), "{wanted:?}");
        }
    }

    #[test]
    fn going_back_in_time_replaces_what_came_after() {
        let points = thinned([(0, 0.0), (1, 1.0), (2, 2.0), (3, 3.0), (2, 7.0)].into_iter());
        assert_eq!(points, [(0, 0.0), (1, 1.0), (2, 7.0)]);
    }
}
