//! K as a sum of terms with signs, and the search along it.

use std::rc::Rc;

use cracklife_formula::{Expr, Rule, first_crossing_within, require};

use super::profile::LOOK_AHEAD;
use crate::life::NIL;
use crate::parts::Curve;

/// The least square of a stride. A search may miss a hump that tops its level by less than this
/// share of the curvature's bound.
const LEAST_SQUARE: f64 = 1e-12;
/// The limit on the tail of a life's integral. A kink in a stress leaves K's slope whole, so this is
/// looser than for other kinks, and still keeps a life within 2e-5.
const TAIL: f64 = 4e-4;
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

    /// Each term's weight in the F of one end of the cycle.
    fn end(&self, end: usize) -> Vec<Expr> {
        self.terms.iter().map(|(_, weights)| weights[end]).collect()
    }

    /// Each term's weight in the F of one end less that of the other.
    fn lead(&self, end: usize) -> Vec<Expr> {
        let lead = |&[first, last]: &[Expr; 2]| match end {
            _ if first == last => 0.0.into(),
            0 => first - last,
            _ => last - first,
        };
        self.terms.iter().map(|(_, weights)| lead(weights)).collect()
    }

    /// The sums of which F is the least, while this end has the greater K. As in ASTM E647, the part
    /// of a cycle below zero is left out of its range.
    fn sums(&self, leader: usize) -> Vec<Vec<Expr>> {
        let range = (self.kind != Kind::Steady).then(|| self.lead(leader));
        [self.end(leader)].into_iter().chain(range).collect()
    }

    fn sum(&self, weights: &[Expr], depth: Expr) -> Expr {
        let terms = self.terms.iter().zip(weights);
        terms.fold(0.0.into(), |sum, ((term, _), &weight)| sum + weight * (term.f)(depth))
    }

    pub fn f(&self, depth: Expr) -> Expr {
        let led_by =
            |end: usize| least(self.sums(end).iter().map(|weights| self.sum(weights, depth)));
        if self.kind == Kind::Reversing { led_by(0).max(led_by(1)) } else { led_by(0) }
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
        let [first, last] = [0, 1].map(|end| self.sum(&self.end(end), depth));
        (first.min(last) / first.max(last).max(NIL)).min(1.0 - NIL)
    }

    /// F², for integrals and for searches. A closed crack has [`NIL`] for its F.
    pub fn curve(self) -> Curve<'a> {
        let own = self.clone();
        let mut curve = Curve::kinked(self.depths.clone(), move |x| own.f(x).max(NIL).square());
        curve.quadrature.tail = TAIL;
        let widths = self.terms.iter().map(|(term, _)| term.widest);
        curve.quadrature.widest = widths.fold(curve.quadrature.widest, f64::min);
        Curve { signed: Some(self), ..curve }
    }

    /// Where `F √depth` first rises to `level` between two logarithms of depth, or infinity.
    pub fn reaching(&self, level: Expr, from: Expr, to: Expr) -> Expr {
        let led_by = |end: usize| self.search(end, level, [from, to], 1.0);
        if self.kind == Kind::Reversing { led_by(0).min(led_by(1)) } else { led_by(0) }
    }

    /// Where `F √depth` first falls to `level` between two logarithms of depth, or infinity.
    pub fn falling(&self, level: Expr, from: Expr, to: Expr) -> Expr {
        let led_by = |end: usize, to: Expr| self.search(end, level, [from, to], -1.0);
        if self.kind != Kind::Reversing {
            return led_by(0, to);
        }
        // The ends cannot change places before the range has fallen to zero. The search that is not
        // wanted gets no room, and so ends at once.
        let lead = self.sum(&self.lead(0), from.exp());
        lead.if_less(
            0.0,
            led_by(1, lead.if_less(0.0, to, from)),
            led_by(0, lead.if_less(0.0, from, to)),
        )
    }

    fn search(&self, leader: usize, level: Expr, [from, to]: [Expr; 2], direction: f64) -> Expr {
        let (level, sums) = (level.min(1e100), self.sums(leader));
        let range =
            [self.depths.range.low.ln().max(SHALLOWEST), self.depths.range.high.ln() + 1e-9];
        first_crossing_within(range, from, to, |position| {
            let (depth, root) = (position.exp(), position.exp().sqrt());
            let excesses: Vec<Expr> =
                sums.iter().map(|x| self.sum(x, depth) - level / root).collect();
            // A smooth sum is level where it turns, so it needs room to reach the level and turn back.
            let square = |(weights, excess): (&Vec<Expr>, &Expr)| {
                (excess.abs() * 2.0 / self.curvature(weights, position)).max(LEAST_SQUARE)
            };
            let squares: Vec<Expr> = sums.iter().zip(&excesses).map(square).collect();
            let (excess, mut stride) =
                (least(excesses.iter().copied()), least(squares.iter().copied()).sqrt());
            if sums.len() > 1 {
                // The least of two can peak in a corner, so each sum below the level must creep up.
                let creeping = |(square, excess): (&Expr, &Expr)| {
                    excess.if_less(0.0, square.min(square.sqrt()), 0.0)
                };
                let below = squares
                    .iter()
                    .zip(&excesses)
                    .map(creeping)
                    .fold(LEAST_STRIDE.into(), Expr::max);
                stride = excess.if_less(0.0, below, stride);
            }
            let ligament = 1.0 - depth * (1.0 / self.far_side);
            [excess * (root / (level + root)) * direction, stride.min(ligament * LOOK_AHEAD)]
        })
    }

    /// A bound on the second derivative of a sum times √depth by the logarithm of depth, over √depth.
    fn curvature(&self, weights: &[Expr], position: Expr) -> Expr {
        let share = position.exp() * (1.0 / self.far_side);
        // K goes about as the ligament to the power -3/2.
        let smooth = (share * 4.0 + 2.0) / (1.0 - share).square();
        self.terms.iter().zip(weights).fold(1e-100.into(), |sum, ((term, _), weight)| {
            let [size, kinks] = (term.bounds)(position);
            sum + weight.abs() * (size * smooth + kinks)
        })
    }
}

fn least(values: impl Iterator<Item = Expr>) -> Expr {
    values.reduce(Expr::min).expect("F has a sum")
}
