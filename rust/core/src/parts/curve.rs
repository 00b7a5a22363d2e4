//! A dimensionless factor as a function of a crack's depth.

use super::Humps;
use crate::loading::Signed;
use cracklife_formula::{Expr, Quadrature, Range, Rule, integral, require};

/// A table of lives starts at this share of the deepest crack. Shorter ones are integrated.
const TABULATED_SHARE: f64 = 1e-9;

pub struct Curve<'a> {
    /// What the depth is called, and where the curve holds.
    pub depths: Rule,
    /// The rule that integrates a life along this curve, in the logarithm of depth.
    pub quadrature: Quadrature,
    /// Where the curve's slope jumps, in the logarithm of depth, if it does so at one known place.
    pub corner: Option<Expr>,
    /// The humps of the K or the reference stress that this factor gives; `None` if that only rises.
    pub humps: Option<Humps<'a>>,
    /// F with its sign, where this is the F² of stresses that may close the crack.
    pub signed: Option<Signed<'a>>,
    /// May be the body of an integral, so it must not `require` anything.
    pub at: Box<dyn Fn(Expr) -> Expr + 'a>,
}

impl<'a> Curve<'a> {
    /// A closed form whose driving force only rises, with lives to a relative error of 1e-8.
    pub fn closed_form(depths: Rule, nodes: usize, at: impl Fn(Expr) -> Expr + 'a) -> Self {
        // Where the crack can come close to the far side, that is a singularity.
        let pole =
            if depths.range.high > 0.5 && depths.range.high < 1.0 { 0.0 } else { f64::INFINITY };
        Self {
            depths,
            quadrature: Quadrature { pole, ..Quadrature::new(nodes, 2e-5) },
            corner: None,
            humps: None,
            signed: None,
            at: Box::new(at),
        }
    }

    /// A map's curve of H or of the reference stress, with lives to a relative error of 1e-5.
    pub fn fitted(depths: Rule, at: impl Fn(Expr) -> Expr + 'a) -> Self {
        // These turn sharply where one way of creeping takes over from another. One long rule is
        // still quicker than several short ones.
        let quadrature = Quadrature { long_tail: true, widest: 6.0, ..Quadrature::new(32, 4e-4) };
        Self { depths, quadrature, corner: None, humps: None, signed: None, at: Box::new(at) }
    }

    /// As [`Self::fitted`], for F², which has no sharp turns.
    pub fn elastic(depths: Rule, at: impl Fn(Expr) -> Expr + 'a) -> Self {
        let curve = Self::fitted(depths, at);
        Self { quadrature: Quadrature { nodes: 16, ..curve.quadrature }, ..curve }
    }

    /// As [`Self::fitted`], for the greatest of several curves, which has a kink where they cross.
    pub fn kinked(depths: Rule, at: impl Fn(Expr) -> Expr + 'a) -> Self {
        let curve = Self::fitted(depths, at);
        let quadrature = Quadrature { nodes: 16, tail: 4e-5, kinked: true, ..curve.quadrature };
        Self { quadrature, ..curve }
    }

    /// Whether the K or the reference stress that this factor gives can fall as the crack grows.
    pub fn can_fall(&self) -> bool {
        self.humps.is_some() || self.signed.is_some()
    }

    /// The value at a depth that is required to be in range.
    pub fn checked(&self, depth: Expr) -> Expr {
        require(depth, self.depths.clone());
        (self.at)(depth)
    }

    /// The depths over which a life's integral may be tabulated.
    pub fn tabulated_depths(&self) -> [f64; 2] {
        let Range { low, high, .. } = self.depths.range;
        [low.max(high * TABULATED_SHARE), high]
    }

    /// The integral of `body`, which follows this curve, between two logarithms of depth.
    pub fn integral(&self, start: Expr, end: Expr, body: impl Fn(Expr) -> Expr) -> Expr {
        let rule =
            Quadrature { table: Some(self.tabulated_depths().map(f64::ln)), ..self.quadrature };
        let piece = |from, to| integral(from, to, rule, &body);
        let Some(corner) = self.corner else { return piece(start, end) };
        let middle = corner.max(start).min(end);
        piece(start, middle) + piece(middle, end)
    }

    /// A function of two curves, where both hold. It is integrated, and never searched.
    pub fn join(self, other: Self, combine: impl Fn(Expr, Expr) -> Expr + 'a) -> Self {
        let (ours, theirs) = (self.quadrature, other.quadrature);
        Self {
            depths: self.depths.within(&other.depths),
            quadrature: if other.signed.is_none() && ours.tail <= theirs.tail {
                ours
            } else {
                theirs
            },
            corner: self.corner.or(other.corner),
            humps: None,
            signed: None,
            at: Box::new(move |depth| combine((self.at)(depth), (other.at)(depth))),
        }
    }
}
