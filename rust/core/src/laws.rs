//! Crack growth laws: da/dt against C*, and da/dN against ΔK.

use serde::Deserialize;

use crate::Answer;
use cracklife_formula::{Expr, Input, Range, watch};

pub const LOAD_RATIO: Input = Input::new("load_ratio", "", Range::FINITE.below(1.0));

const CREEP_COEFFICIENT: Input = Input::new("b", "m/hour/(MPa*m/hour)^q", Range::POSITIVE);
const CREEP_EXPONENT: Input = Input::new("q", "", Range::POSITIVE.up_to(5.0));
const PARIS_COEFFICIENT: Input = Input::new("C", "m/cycle/(MPa*m^0.5)^m", Range::POSITIVE);
const PARIS_EXPONENT: Input = Input::new("m", "", Range::POSITIVE.up_to(50.0));
const WALKER_EXPONENT: Input = Input::new("gamma", "", Range::between(0.0, 1.5));
const THRESHOLD: Input = Input::new("threshold", "MPa*m^0.5", Range::NOT_NEGATIVE);

/// Test machines hold a load ratio to about this.
const LOAD_RATIO_SLACK: f64 = 0.02;

/// Warn if `value`, which is only computed when needed, leaves the range of a law's data.
fn watch_measured(
    measured: Option<[f64; 2]>,
    name: &str,
    unit: &str,
    value: impl FnOnce() -> Expr,
) {
    if let Some([low, high]) = measured {
        let range = Range::between(low, high);
        let warning = format!("{name} leaves the range of the growth law's data, {range} {unit}");
        watch(value(), range, warning.trim_end());
    }
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CreepGrowthSpec {
    c_star_range: Option<[f64; 2]>,
}

/// da/dt = b C*^q, in the current trace.
pub struct CreepGrowth {
    pub b: Expr,
    pub q: Expr,
    c_star_range: Option<[f64; 2]>,
}

impl CreepGrowthSpec {
    pub fn read(&self) -> CreepGrowth {
        let (b, q) = (CREEP_COEFFICIENT.read(), CREEP_EXPONENT.read());
        CreepGrowth { b, q, c_star_range: self.c_star_range }
    }
}

impl CreepGrowth {
    pub fn watch(&self, c_star: impl FnOnce() -> Expr) {
        watch_measured(self.c_star_range, "C*", "MPa·m/h", c_star);
    }
}

#[derive(Clone, Deserialize)]
pub struct FatigueLawSpec {
    #[serde(flatten)]
    form: Form,
    delta_k_range: Option<[f64; 2]>,
    load_ratio_range: Option<[f64; 2]>,
}

#[derive(Clone, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
enum Form {
    Paris {},
    Walker {},
    Table { delta_k: Vec<f64>, rate: Vec<f64> },
}

/// A fatigue law at one load ratio, in the current trace.
pub struct FatigueLaw {
    pub threshold: Expr,
    pub rate: Rate,
    pub delta_k_range: Option<[f64; 2]>,
}

pub enum Rate {
    /// `coefficient × ΔK^m`.
    Power { coefficient: Expr, m: Expr },
    /// Straight lines between these (ln ΔK, ln da/dN).
    Table(Vec<[f64; 2]>),
}

impl FatigueLawSpec {
    pub fn read(&self, load_ratio: Expr) -> Answer<FatigueLaw> {
        let rate = match &self.form {
            Form::Paris {} => {
                Rate::Power { coefficient: PARIS_COEFFICIENT.read(), m: PARIS_EXPONENT.read() }
            }
            Form::Walker {} => {
                let (at_zero, m) = (PARIS_COEFFICIENT.read(), PARIS_EXPONENT.read());
                let shift = (1.0 - load_ratio.max(0.0)).powf(m * (WALKER_EXPONENT.read() - 1.0));
                Rate::Power { coefficient: at_zero * shift, m }
            }
            Form::Table { delta_k, rate } => {
                let knots: Vec<_> =
                    delta_k.iter().zip(rate).map(|(k, r)| [k.ln(), r.ln()]).collect();
                let sound = knots.iter().flatten().all(|x| x.is_finite())
                    && knots.windows(2).all(|pair| pair[0][0] < pair[1][0]);
                if !sound || knots.len() < 2 || delta_k.len() != rate.len() {
                    return Err(
                        "a tabulated law needs positive rates at two or more rising ΔK".into()
                    );
                }
                Rate::Table(knots)
            }
        };
        if let Some([low, high]) = self.load_ratio_range {
            let tested =
                if low == high { format!("at {low}") } else { format!("from {low} to {high}") };
            let warning =
                format!("the load ratio is not that of the growth law's data, taken {tested}");
            watch(
                load_ratio,
                Range::between(low - LOAD_RATIO_SLACK, high + LOAD_RATIO_SLACK),
                &warning,
            );
        }
        Ok(FatigueLaw { threshold: THRESHOLD.read(), rate, delta_k_range: self.delta_k_range })
    }
}

impl FatigueLaw {
    /// ln da/dN above the threshold. Past its ends, a table's end lines go on.
    pub fn ln_rate(&self, ln_delta_k: Expr) -> Expr {
        match &self.rate {
            Rate::Power { coefficient, m } => coefficient.ln() + *m * ln_delta_k,
            Rate::Table(knots) => {
                let slope =
                    |i: usize| (knots[i + 1][1] - knots[i][1]) / (knots[i + 1][0] - knots[i][0]);
                let first = (ln_delta_k - knots[0][0]) * slope(0) + knots[0][1];
                (1..knots.len() - 1).fold(first, |sum, i| {
                    sum + (ln_delta_k - knots[i][0]).max(0.0) * (slope(i) - slope(i - 1))
                })
            }
        }
    }

    pub fn watch(&self, delta_k: impl FnOnce() -> Expr) {
        watch_measured(self.delta_k_range, "ΔK", "MPa√m", delta_k);
    }
}
