//! A quantity that varies over a part, such as its thickness or its temperature.

use crate::geometry::{Point, point};
use crate::{Error, Result};

/// One element should see a table depart from a straight line by about this share of its range.
const BEND: f64 = 0.06;

/// Values on a grid, with straight lines between them. Along an axis of one knot they are constant.
#[derive(Debug, Clone)]
pub struct Table {
    /// Whether the first coordinate is the distance from the origin. If not, it is x.
    radial: bool,
    /// The knots of the first coordinate, and those of y.
    axes: [Vec<f64>; 2],
    /// A row for each knot of the first coordinate.
    values: Vec<f64>,
}

/// A stretch of one coordinate, in which the elements should be no larger than the stretch.
#[derive(Debug, Clone, Copy)]
pub struct Band {
    radial: bool,
    axis: usize,
    ends: [f64; 2],
}

fn coordinates(radial: bool, p: Point) -> [f64; 2] {
    [if radial { p.norm() } else { p.x }, p.y]
}

/// The knots on either side of `x`, the share of the way between them, and that share's slope.
fn locate(knots: &[f64], x: f64) -> ([usize; 2], f64, f64) {
    if knots.len() == 1 {
        return ([0, 0], 0.0, 0.0);
    }
    let i = knots.partition_point(|&knot| knot <= x).clamp(1, knots.len() - 1);
    let per_length = (knots[i] - knots[i - 1]).recip();
    ([i - 1, i], ((x - knots[i - 1]) * per_length).clamp(0.0, 1.0), per_length)
}

impl Table {
    pub fn new(radial: bool, axes: [Vec<f64>; 2], values: Vec<f64>) -> Result<Self> {
        let sound = axes.iter().all(|knots| knots.windows(2).all(|pair| pair[0] < pair[1]))
            && !values.is_empty()
            && values.len() == axes[0].len() * axes[1].len()
            && values.iter().all(|value| value.is_finite());
        if !sound {
            let why = "a table needs rising coordinates, and a finite value at each";
            return Err(Error::Invalid(why.into()));
        }
        Ok(Self { radial, axes, values })
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self { values: self.values.iter().map(|value| value * factor).collect(), ..self.clone() }
    }

    /// Refuse a table that stops short of any of these places. `name` says what it holds.
    pub fn require_cover(&self, name: &str, mut places: impl Iterator<Item = Point>) -> Result<()> {
        let outside = |(knots, x): (&Vec<f64>, f64)| {
            let (first, last) = (knots[0], knots[knots.len() - 1]);
            let slack = 1e-4 * (last - first);
            knots.len() > 1 && !(first - slack..=last + slack).contains(&x)
        };
        match places.find(|&p| self.axes.iter().zip(coordinates(self.radial, p)).any(outside)) {
            Some(p) => Err(Error::Invalid(format!("the table of {name} does not reach {p}"))),
            None => Ok(()),
        }
    }

    pub fn at(&self, p: Point) -> f64 {
        self.with_gradient(p).0
    }

    pub fn with_gradient(&self, p: Point) -> (f64, Point) {
        let place = coordinates(self.radial, p);
        let [(rows, s, ds), (columns, t, dt)] = [0, 1].map(|i| locate(&self.axes[i], place[i]));
        let [[a, b], [c, d]] = rows.map(|row| columns.map(|column| self.value(0, row, column)));
        let (near, far) = (a + t * (b - a), c + t * (d - c));
        let along = if self.radial { p * place[0].max(1e-300).recip() } else { point(1.0, 0.0) };
        let across = ((1.0 - s) * (b - a) + s * (d - c)) * dt;
        (near + s * (far - near), along * ((far - near) * ds) + point(0.0, across))
    }

    /// At a knot of `axis`, and one of the other axis.
    fn value(&self, axis: usize, own: usize, other: usize) -> f64 {
        let (row, column) = if axis == 0 { (own, other) } else { (other, own) };
        self.values[row * self.axes[1].len() + column]
    }

    /// The stretches of each coordinate over which the values are nearly straight.
    pub fn bands(&self) -> Vec<Band> {
        let ends = |pick: fn(f64, f64) -> f64| self.values.iter().copied().reduce(pick);
        let allowed = BEND * ends(f64::max).zip(ends(f64::min)).map_or(0.0, |(a, b)| a - b);
        let mut bands = Vec::new();
        for (axis, knots) in self.axes.iter().enumerate().filter(|(_, knots)| knots.len() > 1) {
            let mut left = vec![(0, knots.len() - 1)];
            while let Some((first, last)) = left.pop() {
                let departure = |i: usize| {
                    let share = (knots[i] - knots[first]) / (knots[last] - knots[first]);
                    let lines = (0..self.axes[1 - axis].len())
                        .map(|other| [first, i, last].map(|own| self.value(axis, own, other)));
                    lines.map(|[a, b, c]| (a + share * (c - a) - b).abs()).fold(0.0, f64::max)
                };
                let inner = (first + 1..last).map(|i| (departure(i), i));
                match inner.max_by(|a, b| a.0.total_cmp(&b.0)) {
                    Some((most, i)) if most > allowed => left.extend([(first, i), (i, last)]),
                    _ => bands.push(Band {
                        radial: self.radial,
                        axis,
                        ends: [knots[first], knots[last]],
                    }),
                }
            }
        }
        bands
    }
}

impl Band {
    pub fn width(&self) -> f64 {
        self.ends[1] - self.ends[0]
    }

    pub fn distance(&self, p: Point) -> f64 {
        let x = coordinates(self.radial, p)[self.axis];
        (self.ends[0] - x).max(x - self.ends[1]).max(0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_grid_holds_a_bilinear_function_and_its_gradient() {
        let (xs, ys) = (vec![0.0, 1.0, 3.0], vec![-1.0, 2.0]);
        let values = xs.iter().flat_map(|x| ys.iter().map(move |y| 1.0 + x * (2.0 + y))).collect();
        let (value, slope) =
            Table::new(false, [xs, ys], values).unwrap().with_gradient(point(2.0, 0.5));
        assert!((value - 6.0).abs() < 1e-14 && slope.distance(point(2.5, 2.0)) < 1e-14);
    }

    #[test]
    fn bands_end_at_a_kink() {
        let radii = vec![0.0, 0.1, 0.5, 1.0];
        let table = Table::new(true, [radii, vec![0.0]], vec![1.0, 0.0, 0.01, 0.0]).unwrap();
        let ends: Vec<_> = table.bands().iter().map(|band| band.ends).collect();
        assert_eq!(ends, [[0.1, 1.0], [0.0, 0.1]]);
        assert!(table.require_cover("heat", [point(0.8, 0.8)].into_iter()).is_err());
    }
}
