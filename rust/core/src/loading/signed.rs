//! K as a sum of terms with signs, and the search along it.

use std::rc::Rc;

use cracklife_formula::{Expr, Rule, first_crossing_within, require};

use super::profile::LOOK_AHEAD;
use crate::life::NIL;
use crate::parts::Curve;

/// A search may miss a hump that tops its level by less than this share of the stresses.
const LEAST_GAP: f64 = 1e-8;
/// The shortest stride of a search that cannot count on a level tangent.
const LEAST_STRIDE: f64 = 2e-3;
/// No search starts below this logarithm of depth.
const SHALLOWEST: f64 = -60.0;

/// One load's part in K, which is `stress × f × √(πa)`.
#[derive(Clone)]
pub struct Term<'a> {
    /// In MPa.
    pub stress: Expr,
    /// Against depth.
    pub f: Rc<dyn Fn(Expr) -> Expr + 'a>,
    /// From a logarithm of depth to two bounds there: on the size of f, and on the curvature that
    /// kinks in the stress give it.
    pub bounds: Rc<dyn Fn(Expr) -> [Expr; 2] + 'a>,
    /// As in a rule of quadrature.
    pub widest: f64,
}

/// The F of a steady load, or that of a cycle's range, which may be negative.
#[derive(Clone)]
pub struct Signed<'a> {
    /// Each term, and its weights in F at the cycle's two ends. Those of a steady load are equal.
    terms: Vec<(Term<'a>, [Expr; 2])>,
    kind: Kind,
    depths: Rule,
    far_side: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Steady,
    /// A cycle whose first end always has the greater K.
    Cycle,
    /// A cycle whose ends may change places as the crack grows.
    Reversing,
}

impl<'a> Signed<'a> {
    /// A stress, and the F that goes with it. The primary terms come with a factor and a load
    /// ratio, and the secondary ones with their factor at each end.
    pub(super) fn new(
        (primary, [load, load_ratio]): (&[Term<'a>], [Expr; 2]),
        (secondary, factors): (&[Term<'a>], [Expr; 2]),
        kind: Kind,
        (depths, far_side): (Rule, f64),
    ) -> (Expr, Self) {
        let greatest = factors[0].abs().max(factors[1].abs());
        let sizes = primary.iter().map(|term| term.stress * load);
        let sizes = sizes.chain(secondary.iter().map(|term| term.stress.abs() * greatest));
        let total = sizes.fold(Expr::from(0.0), |sum, size| sum + size);
        let stress = total.max(1e-200);
        // The share of a lone load is constant, so one table of lives serves it at any size.
        let shares = primary.iter().map(|term| (term.stress * load).share_of(total));
        let weights = shares.map(|share| [share, share * load_ratio]);
        let others =
            secondary.iter().map(|term| factors.map(|factor| term.stress * factor / stress));
        let terms = primary.iter().chain(secondary).cloned().zip(weights.chain(others)).collect();
        (stress, Self { terms, kind, depths, far_side })
    }

    /// F at the cycle's two ends.
    fn ends(&self, depth: Expr) -> [Expr; 2] {
        self.terms.iter().fold([0.0.into(); 2], |sums, (term, weights)| {
            let f = (term.f)(depth);
            [0, 1].map(|i| sums[i] + weights[i] * f)
        })
    }

    /// As in ASTM E647, the part of a cycle below zero is left out of its range.
    pub fn f(&self, depth: Expr) -> Expr {
        let [first, last] = self.ends(depth);
        match self.kind {
            Kind::Steady => first,
            Kind::Cycle => first - last.max(0.0),
            Kind::Reversing => first.max(last) - first.min(last).max(0.0),
        }
    }

    /// F at a depth that is required to be in range.
    pub fn checked(&self, depth: Expr) -> Expr {
        require(depth, self.depths.clone());
        self.f(depth)
    }

    /// The steady F of a cycle's second end.
    pub fn at_minimum(mut self) -> Self {
        self.terms.iter_mut().for_each(|(_, weights)| weights[0] = weights[1]);
        Self { kind: Kind::Steady, ..self }
    }

    /// A cycle's least K over its greatest.
    pub fn load_ratio(&self, depth: Expr) -> Expr {
        let [first, last] = self.ends(depth);
        (first.min(last) / first.max(last).max(NIL)).min(1.0 - NIL)
    }

    /// F², for integrals and for searches. A closed crack has [`NIL`] for its F.
    pub fn curve(self) -> Curve<'a> {
        let own = self.clone();
        let mut curve = Curve::kinked(self.depths.clone(), move |x| own.f(x).max(NIL).square());
        let widths = self.terms.iter().map(|(term, _)| term.widest);
        curve.quadrature.widest = widths.fold(curve.quadrature.widest, f64::min);
        Curve { signed: Some(self), ..curve }
    }

    /// Where `F √depth` first rises to `level` between two logarithms of depth, or infinity.
    pub fn reaching(&self, level: Expr, from: Expr, to: Expr) -> Expr {
        self.search(level, [from, to], 1.0, |depth| self.f(depth))
    }

    /// Where `F √depth` first falls to `level` between two logarithms of depth, or infinity.
    pub fn falling(&self, level: Expr, from: Expr, to: Expr) -> Expr {
        if self.kind != Kind::Reversing {
            return self.search(level, [from, to], -1.0, |depth| self.f(depth));
        }
        // Where the ends change places the range only touches zero. A search sees that if it goes
        // on as though they had not.
        let [first, last] = self.ends(from.exp());
        let led_by = |leader: usize, to: Expr| {
            self.search(level, [from, to], -1.0, |depth| {
                let ends = self.ends(depth);
                ends[leader] - ends[1 - leader].max(0.0)
            })
        };
        let by_last = led_by(1, first.if_less(last, to, from));
        first.if_less(last, by_last, led_by(0, first.if_less(last, from, to)))
    }

    fn search(
        &self,
        level: Expr,
        [from, to]: [Expr; 2],
        direction: f64,
        f: impl Fn(Expr) -> Expr,
    ) -> Expr {
        let (level, deepest) = (level.min(1e100), self.depths.range.high.ln());
        let range = [self.depths.range.low.ln().max(SHALLOWEST), deepest + 1e-9];
        first_crossing_within(range, from, to, |position| {
            let (depth, root) = (position.exp(), position.exp().sqrt());
            let excess = f(depth) - level / root;
            let (gap, bound) = (excess.abs().max(LEAST_GAP), self.curvature(position));
            // A smooth curve is level where it turns, so it needs room to reach the level and turn.
            let mut stride = (gap * 2.0 / bound).sqrt();
            if direction > 0.0 && self.kind != Kind::Steady {
                // A range can peak in a corner, where the cycle's low end passes zero.
                stride = stride.min((gap * 2.0 / bound).max(LEAST_STRIDE));
            }
            let ligament = 1.0 - depth * (1.0 / self.far_side);
            [excess * (root / (level + root)) * direction, stride.min(ligament * LOOK_AHEAD)]
        })
    }

    /// A bound on the second derivative of `F √depth` by the logarithm of depth, over √depth.
    fn curvature(&self, position: Expr) -> Expr {
        let share = position.exp() * (1.0 / self.far_side);
        // K goes about as the ligament to the power -3/2.
        let smooth = (share * 4.0 + 2.0) / (1.0 - share).square();
        self.terms.iter().fold(LEAST_GAP.into(), |sum, (term, [first, last])| {
            let [size, kinks] = (term.bounds)(position);
            let weight = first.abs().max(last.abs()).max((*first - *last).abs());
            sum + weight * (size * smooth + kinks)
        })
    }
}
