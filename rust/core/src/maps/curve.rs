//! The cheap curve in depth whose constants a map's network gives.
//!
//! The network then depends on the design alone, so a life runs it once and not at every node.

use serde::Deserialize;

use cracklife_formula::Expr;

/// Each output is a line in the coordinates t of depth, plus hinges `h √(1 + (s t + k)²)`.
///
/// Each t runs from -1 to 1. The constants are every hinge's s, every hinge's k, and then for each
/// output the line's level, its slopes and every hinge's h.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Curve {
    /// The positions of the coordinates among the map's inputs.
    pub inputs: Vec<usize>,
    /// For each hinge, which of those coordinates it bends in.
    pub hinges: Vec<usize>,
    /// Whether the curve, of one output, is kept from falling. Its constants are then its first
    /// value and, for each coordinate, one s, the first slope, and each hinge's k and next slope.
    pub rising: bool,
}

/// How closely [`positive`] follows `max(0, x)`: for a rising curve's slopes, and for the rest.
const SLOPE_ROUNDING: f64 = 0.05;
const ROUNDING: f64 = 1.0;

fn positive(x: Expr, rounding: f64) -> Expr {
    (x + (x.square() + rounding * rounding).sqrt()) * 0.5
}

fn hinge(s: Expr, t: Expr, k: Expr) -> Expr {
    ((s * t + k).square() + 1.0).sqrt()
}

impl Curve {
    /// How many constants the network must give.
    pub fn constants(&self, outputs: usize) -> usize {
        let (inputs, hinges) = (self.inputs.len(), self.hinges.len());
        if self.rising {
            1 + 2 * (inputs + hinges)
        } else {
            2 * hinges + outputs * (1 + inputs + hinges)
        }
    }

    pub fn at(&self, constants: &[Expr], t: &[Expr]) -> Vec<Expr> {
        if self.rising {
            return vec![self.rising_at(constants, t)];
        }
        let (s, rest) = constants.split_at(self.hinges.len());
        let (k, weights) = rest.split_at(s.len());
        let hinges = self.hinges.iter().enumerate().map(|(j, &i)| hinge(s[j], t[i], k[j]));
        let shapes: Vec<Expr> = t.iter().copied().chain(hinges).collect();
        let output =
            |own: &[Expr]| own[1..].iter().zip(&shapes).fold(own[0], |y, (&w, &x)| y + w * x);
        weights.chunks_exact(1 + shapes.len()).map(output).collect()
    }

    /// The hinges of a coordinate are equally sharp and in order, so the curve's slope is always a
    /// mean of the positive slopes between them. All that can be is summed before the depth enters.
    fn rising_at(&self, constants: &[Expr], t: &[Expr]) -> Expr {
        let mut constants = constants.iter().copied();
        let mut next = || constants.next().expect("the file's layers were checked");
        let (mut level, mut terms) = (next(), Vec::new());
        for (i, &t) in t.iter().enumerate() {
            let (s, first) = (positive(next(), ROUNDING) + 1.0, positive(next(), SLOPE_ROUNDING));
            let (mut slope, mut k) = (first, Expr::from(0.0));
            for j in 0..self.hinges.iter().filter(|&&own| own == i).count() {
                k = if j == 0 { next() } else { k - positive(next(), ROUNDING) };
                let before = std::mem::replace(&mut slope, positive(next(), SLOPE_ROUNDING));
                let h = (slope - before) * (0.5 / s);
                level = level - h * hinge(s, (-1.0).into(), k);
                terms.push((h, hinge(s, t, k)));
            }
            let mean = (first + slope) * 0.5;
            level = level + mean;
            terms.push((mean, t));
        }
        terms.into_iter().fold(level, |y, (weight, shape)| y + weight * shape)
    }
}
