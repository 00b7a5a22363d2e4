//! Creep damage of the ligament while the crack grows, by Robinson's rule: each hour uses up its
//! share of the rupture time at that hour's reference stress, and the ligament fails at 1.

use super::Span;
use crate::Answer;
use crate::parts::{Curve, Design};
use crate::rupture::{Rupture, RuptureSpec};
use cracklife_formula::Expr;

pub struct Ligament<'a> {
    pub ratio: Curve<'a>,
    law: Rupture,
    nominal_stress: Expr,
}

impl<'a> Ligament<'a> {
    /// The temperature, in °C, is only asked for if it matters.
    pub fn read(
        design: &'a dyn Design,
        law: &RuptureSpec,
        nominal_stress: Expr,
        temperature: impl FnOnce() -> Expr,
    ) -> Answer<Self> {
        Ok(Self {
            ratio: design.reference_ratio()?,
            law: law.read_at(temperature)?,
            nominal_stress,
        })
    }

    /// The logarithm of the damage an hour.
    pub fn ln_damage_rate(&self, depth: Expr) -> Expr {
        -self.law.ln_hours((self.ratio.at)(depth).ln() + self.nominal_stress.ln())
    }

    /// Check the law against the stresses that it met, unless `hot` is NaN in place of 1. The last
    /// hours, in which the stress soars, count for little, so only the first stress is held to the
    /// range of the data.
    pub fn check(&self, span: &Span, hot: Expr) {
        let stress = |position: Expr| (self.ratio.at)(position.exp()) * self.nominal_stress * hot;
        self.law.watch_stress(stress(span.start));
        self.law.require_falling(stress(span.start));
        self.law.require_falling(stress(span.end));
    }
}
