//! The equations of Gowhari-Anaraki, Djavanroodi and Shadlou, Am. J. Applied Sci. 5(5), 2008.
//!
//! The factors in n multiply, as the paper's Table 5 shows. Equation 18 is as printed.

use super::Curve;
use super::tee::{Loading, Shape};
use crate::material::Norton;
use crate::{Answer, Error};
use cracklife_formula::{Expr, Quadrature, Range, Rule, caution};

const DEPTHS: Rule = Rule::hinted(
    "a/d",
    "",
    Range::between(0.008, 0.042),
    "the published equations were fitted to these cracks only",
);

const UNRELIABLE: &str = "the published Q* and C* differ from converged finite elements by orders \
    of magnitude, on either side: use them to reproduce the paper, never to assess a part";
const MISPRINTED: &str = "; equation 18, used here, is also misprinted, and 14 times too low \
    against the paper's own table";

/// The logarithm of equation 10 or 11.
pub fn ln_kt(loading: Loading, Shape { h, w, r }: Shape) -> Expr {
    match loading {
        Loading::Projection => {
            let top = 0.14 + 0.91 * h.powf(2.11) + 0.26 * w.powf(1.44) + -0.57 * r.powf(0.92);
            top.ln() + -1.68 * h.ln() + -0.25 * w.ln() + -0.49 * r.ln()
        }
        Loading::Remote => {
            let top = 0.842 + 1.06 * w.powf(1.517) + 0.941 * r.powf(1.083);
            (top / (1.083 * w.powf(0.383) + 1.164 * r.powf(0.758))).ln()
        }
    }
}

fn curve(at: impl Fn(Expr) -> Expr + 'static) -> Curve<'static> {
    // For nearly a pure power of depth, the error is far below its estimate, so the limit is loose.
    let quadrature = Quadrature::new(6, 4e-4);
    Curve { quadrature, ..Curve::closed_form(DEPTHS, quadrature.nodes, at) }
}

/// Equations 18 to 21 for Q*, divided by `per_h`.
pub fn h(loading: Loading, shape: Shape, material: &Norton, per_h: Expr) -> Answer<Curve<'static>> {
    let why = "method \"published\" takes only rene80(650), rene80(930) or rene80(1150): \
               the paper's equations have those three materials' constants built in";
    let n = material.rene80_exponent.ok_or_else(|| Error::Invalid(why.into()))?;
    let kt = ln_kt(loading, shape).exp();
    let in_n = |e1: f64, d1: f64, e2: f64, d2: f64| (n.powf(e1) - d1) / (n.powf(e2) + d2) / per_h;
    let quotient = |scale: Expr, [c0, c1, p1, p2]: [f64; 4], [c2, p3, c3, p4]: [f64; 4]| {
        let (above, below) = (kt.powf(p2) * (scale * c1), kt.powf(p4) * c3);
        curve(move |x| (scale * c0 + above * x.powf(p1)) / (below + c2 * x.powf(p3)))
    };
    let power = |scale: Expr, c: f64, p1: f64, p2: f64| {
        let factor = kt.powf(p2) * (scale * c);
        curve(move |x| factor * x.powf(p1))
    };
    let case = (loading, n < 2.54);
    caution(
        &[UNRELIABLE, if case == (Loading::Projection, true) { MISPRINTED } else { "" }].concat(),
    );
    Ok(match case {
        (Loading::Projection, true) => quotient(
            in_n(-3.894, 2.587e-2, 2.027, -2.011),
            [1.749, 0.720, 0.898, 2.343],
            [11.979, 0.898, 1.638, 1.057],
        ),
        (Loading::Projection, false) => quotient(
            in_n(1.096, 2.766, 2.295, 0.797),
            [15.717e-3, 3.606e-7, -0.547, 4.163],
            [-1.331e-2, 1.277, 2.366, -2.682],
        ),
        (Loading::Remote, true) => {
            power(in_n(-3.486, 3.757e-2, 2.352, -2.191), 4.783e-5, -0.530, 10.814)
        }
        (Loading::Remote, false) => power(in_n(1.15, 2.906, 3.363, 3.77), 2.108e-12, -0.427, 23.29),
    })
}
