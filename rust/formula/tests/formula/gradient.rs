use std::sync::Arc;

use cracklife_formula::piecewise::Piecewise;
use cracklife_formula::{Expr, Formula, Quadrature, first_crossing, follow, integral};

use crate::ode::in_time;
use crate::{assert_close, at, trace};

const RULE: Quadrature = Quadrature::new(12, 1e-6);

/// The value, and then its derivative by every input.
fn gradient<const N: usize>(formula: &Formula, point: [f64; N]) -> Vec<f64> {
    at(&formula.gradient(&(0..N).collect::<Vec<_>>()), point)
}

#[test]
fn every_operation_has_its_analytic_derivatives() {
    type Case = (fn(Expr, Expr) -> Expr, fn(f64, f64) -> [f64; 3]);
    let cases: [Case; 20] = [
        (|x, y| x + y, |x, y| [x + y, 1.0, 1.0]),
        (|x, y| x - y, |x, y| [x - y, 1.0, -1.0]),
        (|x, y| x * y, |x, y| [x * y, y, x]),
        (|x, y| x / y, |x, y| [x / y, 1.0 / y, -x / (y * y)]),
        (|x, y| x * y + x, |x, y| [x * y + x, y + 1.0, x]),
        (|x, _| -x.square(), |x, _| [-x * x, -2.0 * x, 0.0]),
        (|x, y| x.share_of(x + y), |x, y| [x * (x + y), y, -x].map(|v| v / (x + y).powi(2))),
        (|x, y| x.chain(y), |x, y| [x * y, y, x]),
        (|x, y| x.min(y), |x, y| if x < y { [x, 1.0, 0.0] } else { [y, 0.0, 1.0] }),
        (|x, y| x.max(y), |x, y| if x < y { [y, 0.0, 1.0] } else { [x, 1.0, 0.0] }),
        (
            |x, y| x.if_less(y, y, x * 3.0),
            |x, y| if x < y { [y, 0., 1.] } else { [3. * x, 3., 0.] },
        ),
        (|x, y| (x - y).abs(), |x, y| [(x - y).abs(), (x - y).signum(), (y - x).signum()]),
        (|x, _| x.sqrt(), |x, _| [x.sqrt(), 0.5 / x.sqrt(), 0.0]),
        (|x, _| x.exp(), |x, _| [x.exp(), x.exp(), 0.0]),
        (|x, _| x.ln(), |x, _| [x.ln(), 1.0 / x, 0.0]),
        (|x, y| x.powf(y), |x, y| [1.0, y / x, x.ln()].map(|v| v * x.powf(y))),
        (|x, y| x.sin() + y.cos(), |x, y| [x.sin() + y.cos(), x.cos(), -y.sin()]),
        (|x, _| x.atan(), |x, _| [x.atan(), 1.0 / (1.0 + x * x), 0.0]),
        (|x, _| x.polynomial(&[1.0, 2.0, 3.0]), |x, _| [1. + x * (2. + 3. * x), 2. + 6. * x, 0.]),
        (|x, y| 1.0 / (x * y) * y, |x, _| [1.0 / x, -1.0 / (x * x), 0.0]),
    ];
    for (build, exact) in cases {
        let formula = trace(|[x, y]| vec![build(x, y)]);
        for [x, y] in [[0.7, 1.9], [2.3, 0.4]] {
            assert_close(&gradient(&formula, [x, y]), &exact(x, y), 1e-14);
        }
    }
}

#[test]
fn a_branch_that_is_not_taken_leaks_no_nan() {
    let formula = trace(|[x]| vec![x.if_less(0.0, x * 2.0, x.sqrt())]);
    assert_eq!(gradient(&formula, [-1.0]), [-2.0, 2.0]);
}

#[test]
fn derivatives_come_in_the_order_asked_for() {
    let formula = trace(|[x, y, z]| vec![x * y * z]);
    assert_eq!(at(&formula.gradient(&[2, 0, 2]), [2.0, 3.0, 5.0]), [30.0, 6.0, 15.0, 6.0]);
}

#[test]
fn through_a_spline() {
    let cubics = vec![[0.0, 0.0, 0.0, 1.0], [1.0, 3.0, -2.0, 0.5]];
    let spline = Arc::new(Piecewise::new(vec![0.0, 1.0, 4.0], vec![cubics]).unwrap());
    let formula = trace(|[x]| spline.at(x));
    assert_eq!([0.5, 3.0].map(|x| gradient(&formula, [x])), [[0.125, 0.75], [3.0, 1.0]]);
}

#[test]
fn through_an_integral_and_its_ends() {
    let formula = trace(|[a, b, p]| vec![integral(a, b, RULE, |x| 1.0 / (x + p))]);
    // The second point needs bisection.
    for [a, b, p] in [[1.0, 2.0, 3.0], [0.0, 2.0, 1e-3f64]] {
        let (low, high) = (1.0 / (a + p), 1.0 / (b + p));
        let exact = [(low / high).ln(), -low, high, high - low];
        assert_close(&gradient(&formula, [a, b, p]), &exact, 1e-9);
    }
}

#[test]
fn through_a_root_or_the_end_at_which_it_stays() {
    let formula = trace(|[low, high, p, q]| {
        vec![first_crossing(low, high, |x| [x.powf(q) - p, f64::INFINITY.into()]).min(high)]
    });
    let inside = [2.0, 0.0, 0.0, 1.0 / 12.0, -2.0 * 2f64.ln() / 3.0];
    assert_close(&gradient(&formula, [1.0, 5.0, 8.0, 3.0]), &inside, 1e-12);
    assert_eq!(gradient(&formula, [3.0, 5.0, 8.0, 3.0]), [3.0, 1.0, 0.0, 0.0, 0.0]);
    assert_eq!(gradient(&formula, [1.0, 1.5, 8.0, 3.0]), [1.5, 0.0, 1.0, 0.0, 0.0]);
}

#[test]
fn through_a_root_of_an_integral() {
    // The integral of e^(kx) from 0 reaches p at ln(1 + kp) / k.
    let formula = trace(|[k, p]| {
        let excess = |end| integral(0.0.into(), end, RULE, |x| (k * x).exp()) - p;
        vec![first_crossing(0.0.into(), 5.0.into(), |end| [excess(end), f64::INFINITY.into()])]
    });
    let root = 7f64.ln() / 2.0;
    let exact = [root, (3.0 / 7.0 - root) / 2.0, 1.0 / 7.0];
    assert_close(&gradient(&formula, [2.0, 3.0]), &exact, 1e-10);
}

#[test]
fn through_a_trajectory_its_start_and_its_limits() {
    // y' = ky, until the time or y reaches its limit.
    let ends = trace(|[y0, k, last, most]| {
        follow(&[0.0.into(), y0], &[last, most], |y| in_time(vec![1.0.into(), k * y[1]], 1e-7))
    });
    let (time, y) = (ends.select(&[0]), ends.select(&[1]));
    let (y0, k, t) = (2.0, 0.5, 3.0);
    let end = y0 * f64::exp(k * t);
    assert_close(&gradient(&y, [y0, k, t, 99.0]), &[end, end / y0, end * t, end * k, 0.0], 1e-7);
    let exact = [t, -1.0 / (k * y0), -t / k, 0.0, 1.0 / (k * end)];
    assert_close(&gradient(&time, [y0, k, 99.0, end]), &exact, 1e-7);
    assert_eq!(gradient(&y, [y0, k, t, 1.0]), [y0, 1.0, 0.0, 0.0, 0.0]);
}

#[test]
#[should_panic = "no second derivatives"]
fn a_second_derivative_through_an_integral_is_refused() {
    let formula = trace(|[p]| vec![integral(0.0.into(), 1.0.into(), RULE, |x| (p * x).exp())]);
    formula.gradient(&[0]).select(&[1]).gradient(&[0]);
}
