//! Creep crack growth: da/dt = b C*^q.

use cracklife_formula::{Expr, Input, Range};
use serde::Deserialize;

use super::watch_tested;
use crate::schema::{Family, Field};
use crate::units::C_STAR_UNIT;

const COEFFICIENT: Input = Input::new("b", "m/hour/(MPa*m/hour)^q", Range::POSITIVE);
const EXPONENT: Input = Input::new("q", "", Range::POSITIVE.up_to(5.0));

pub const CREEP_FAMILY: Family = Family {
    name: "creep_law",
    shared: &[Field::tested("c_star_range", C_STAR_UNIT)],
    kinds: &[("", &[Field::input(COEFFICIENT), Field::input(EXPONENT)])],
};

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CreepGrowthSpec {
    c_star_range: Option<[f64; 2]>,
}

/// The law in the current trace.
pub struct CreepGrowth {
    pub b: Expr,
    pub q: Expr,
    c_star_range: Option<[f64; 2]>,
}

impl CreepGrowthSpec {
    pub fn read(&self) -> CreepGrowth {
        CreepGrowth { b: COEFFICIENT.read(), q: EXPONENT.read(), c_star_range: self.c_star_range }
    }
}

impl CreepGrowth {
    pub fn watch(&self, c_star: impl FnOnce() -> Expr) {
        watch_tested(self.c_star_range, "C*", "growth law's", "MPa·m/h", c_star);
    }
}
