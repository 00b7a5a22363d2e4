//! What a search must know of a curve that may fall as well as rise, so as to step over nothing.

use std::rc::Rc;
use std::sync::Arc;

use cracklife_formula::Expr;
use cracklife_formula::piecewise::Piecewise;

/// A search may miss a hump that tops its level by less than this share.
const LEAST_GAP: f64 = 1e-9;
/// The longest stride on a bound of curvature. The bound must hold this far ahead.
const LONGEST_STRIDE: f64 = 2.0;
/// How many times a map's K may cross one level. More are refused where they matter.
const MAP_CROSSINGS: usize = 5;
/// Keeps a search that has landed on a turning point from taking it for the next one.
const PAST: f64 = 1e-10;

/// The humps and dips of K, or of the reference stress, against the logarithm of depth.
#[derive(Clone)]
pub struct Humps<'a> {
    /// The most times that the curve crosses one level.
    pub crossings: usize,
    stride: Rc<dyn Fn(Expr, Expr) -> Expr + 'a>,
}

impl<'a> Humps<'a> {
    /// `stride` is as [`Self::stride`].
    pub fn new(crossings: usize, stride: impl Fn(Expr, Expr) -> Expr + 'a) -> Self {
        Self { crossings, stride: Rc::new(stride) }
    }

    /// How far a search may go from `position`, where the curve's logarithm is `gap` short of a
    /// level. Within that stride the curve cannot reach the level and turn back.
    pub fn stride(&self, position: Expr, gap: Expr) -> Expr {
        (self.stride)(position, gap.max(LEAST_GAP))
    }

    /// For a curve that only falls.
    pub fn falling() -> Self {
        Self::new(1, |_, _| f64::INFINITY.into())
    }

    /// From the positions where the curve turns, in rising order, if there are any.
    pub fn turning_at(turns: Vec<f64>) -> Option<Self> {
        let (first, last) = (*turns.first()?, *turns.last()?);
        let next = turns.iter().chain(&[f64::MAX]).map(|&turn| [turn, 0.0, 0.0, 0.0]).collect();
        let breaks = [&[first - 1.0], &turns[..], &[last + 1.0]].concat();
        let next = Arc::new(Piecewise::new(breaks, vec![next]).expect("the turns rise"));
        Some(Self::new(turns.len() + 1, move |position, _| next.at(position + PAST)[0] - position))
    }

    /// From a bound on the second derivative of the curve's logarithm, up to each position.
    ///
    /// The curve is level where it turns, so at a distance d from there it is within
    /// `bound × d² / 2` of that value.
    pub fn with_curvature(bound: impl Fn(Expr) -> Expr + 'a) -> Self {
        Self::new(MAP_CROSSINGS, move |position, gap| {
            let reach = |end: Expr| (gap * 2.0 / bound(end)).sqrt().min(LONGEST_STRIDE);
            reach(position + reach(position))
        })
    }

    /// For a built-in map, which levels off for short cracks: its curvature is below `per_depth`
    /// times the depth plus 1e-4. `tests/core/test_first_events.py` holds each map to its figure.
    pub fn of_map(per_depth: f64) -> Self {
        Self::with_curvature(move |position| (position.exp() + 1e-4) * per_depth)
    }
}
