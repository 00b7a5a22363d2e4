//! A part known only by a table of F and H against crack length, as splines in logarithms.

use std::sync::Arc;

use serde::{Deserialize, Deserializer};

use super::{Curve, Design, Humps, Part, State, stress};
use crate::schema::Field;
use crate::{Answer, Error};
use cracklife_formula::piecewise::Piecewise;
use cracklife_formula::{Expr, Input, Quadrature, Range, Rule, require};

/// A spline's third derivative jumps, so a life's error lies between its estimate and the square
/// of that, which is what a smooth curve would give.
const QUADRATURE: Quadrature = Quadrature::new(12, 5e-6);
/// The length of one piece of that rule, over the widest gap between its nodes.
const GAPS: f64 = 8.0;

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tabulated {
    state: State,
    /// The first and the last crack length, in m.
    lengths: [f64; 2],
    /// Each is a function of ln a.
    ln_f: Option<Splines>,
    ln_reference_ratio: Option<Splines>,
    /// One for each of the table's n.
    ln_h: Option<Splines>,
    /// The least and the greatest n.
    exponents: Option<[f64; 2]>,
    /// If there are several n, the weight of each as a function of n.
    weights: Option<Splines>,
}

#[derive(Clone)]
struct Splines(Arc<Piecewise>);

impl<'de> Deserialize<'de> for Splines {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        Ok(Self(Arc::new(Piecewise::deserialize(source)?)))
    }
}

struct TabulatedDesign<'a> {
    table: &'a Tabulated,
    stress: Expr,
    scale: Expr,
    /// One rule serves every column, as a life may follow several at once.
    quadrature: Quadrature,
}

impl Tabulated {
    pub const FIELDS: [Field; 2] =
        [stress("stress"), Field::input(Input::new("scale", "", Range::POSITIVE))];
}

impl Part for Tabulated {
    fn design(&self) -> Box<dyn Design + '_> {
        let columns = [&self.ln_f, &self.ln_reference_ratio, &self.ln_h].into_iter().flatten();
        let spacing = columns.map(|column| column.0.resolution()).fold(f64::INFINITY, f64::min);
        let quadrature = Quadrature { widest: GAPS * spacing, ..QUADRATURE };
        let [stress, scale] = Self::FIELDS.map(|field| field.read());
        Box::new(TabulatedDesign { table: self, stress, scale, quadrature })
    }
}

impl<'a> TabulatedDesign<'a> {
    fn column(&self, splines: &'a Option<Splines>, what: &str) -> Answer<&'a Arc<Piecewise>> {
        let missing = || Error::Lacks(format!("this tabulated part has no {what}"));
        Ok(&splines.as_ref().ok_or_else(missing)?.0)
    }

    /// The curve whose logarithm is `ln_value`, a function of ln a.
    fn curve(&self, ln_value: impl Fn(Expr) -> Expr + 'a) -> Curve<'a> {
        let [first, last] = self.table.lengths;
        let hint = "the part's table covers no more";
        Curve {
            depths: Rule::hinted("a / scale", "m", Range::between(first, last), hint),
            quadrature: self.quadrature,
            corner: None,
            humps: None,
            signed: None,
            at: Box::new(move |depth| ln_value(depth.ln()).exp()),
        }
    }
}

/// Whether the spline plus `slope × x` ends lower than it starts.
fn falls(spline: &Piecewise, slope: f64) -> bool {
    let [first, last] = spline.ends().map(|x| spline.value(x) + slope * x);
    last < first
}

impl Design for TabulatedDesign<'_> {
    fn name(&self) -> &str {
        "a tabulated part"
    }

    fn size(&self) -> Expr {
        self.scale
    }

    fn nominal_stress(&self) -> Expr {
        self.stress
    }

    fn compliance_ratio(&self) -> f64 {
        self.table.state.compliance_ratio()
    }

    fn f_squared(&self) -> Answer<Curve<'_>> {
        let ln_f = self.column(&self.table.ln_f, "F, and so no stress intensity factor")?;
        // ln K is ln F and half of ln a.
        let humps = Humps::turning_at(ln_f.turning_points(0.5));
        let humps = humps.or_else(|| falls(ln_f, 0.5).then(Humps::falling));
        Ok(Curve { humps, ..self.curve(|u| ln_f.at(u)[0] * 2.0) })
    }

    fn reference_ratio(&self) -> Answer<Curve<'_>> {
        let ln_ratio =
            self.column(&self.table.ln_reference_ratio, "reference_ratio, and so no limit load")?;
        let rises = ln_ratio.turning_points(0.0).is_empty() && !falls(ln_ratio, 0.0);
        let humps =
            (!rises).then(|| Humps::with_curvature(|_| ln_ratio.greatest_curvature().into()));
        Ok(Curve { humps, ..self.curve(|u| ln_ratio.at(u)[0]) })
    }

    fn fitted_h(&self, n: Expr) -> Answer<Curve<'_>> {
        let ln_h = self.column(&self.table.ln_h, "H, and so no fitted C*")?;
        let weights = self.table.weights.as_ref();
        let counts_agree = weights.map_or(1, |splines| splines.0.count()) == ln_h.count();
        let exponents = self.table.exponents.filter(|_| counts_agree);
        let unsound = || Error::Invalid("a table needs one n for each column of H".into());
        let [low, high] = exponents.ok_or_else(unsound)?;
        let hint = "the part's table has H for no other";
        require(n, Rule::hinted("n", "", Range::between(low, high), hint));
        // One column says nothing of how H changes with n. Its weight is 1, with no finite slope,
        // so that a gradient by n cannot pass for a number.
        #[allow(clippy::eq_op)]
        let lone_weight = || (n - n).sqrt() + 1.0;
        let weights = weights.map_or_else(|| vec![lone_weight()], |splines| splines.0.at(n));
        Ok(self.curve(move |u| {
            let terms = ln_h.at(u).into_iter().zip(&weights);
            terms.fold(0.0.into(), |sum: Expr, (value, &weight)| sum + value * weight)
        }))
    }
}
