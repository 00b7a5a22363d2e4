use cracklife_formula::{Expr, Formula, Quadrature, first_crossing, integral};

use crate::{assert_close, at, bits, run, trace};

/// Three nodes and no limit on the tail: only a table can be accurate.
const ROUGH: Quadrature =
    Quadrature { table: Some([-6.0, 2.0]), ..Quadrature::new(3, f64::INFINITY) };
const FINE: Quadrature = Quadrature { table: ROUGH.table, ..Quadrature::new(12, 1e-7) };

/// The integral of `body(x, p)` for one p, as a formula of its ends.
fn fixed(rule: Quadrature, p: f64, body: fn(Expr, Expr) -> Expr) -> Formula {
    let whole = trace(|[low, high, p]| vec![integral(low, high, rule, |x| body(x, p))]);
    whole.bind(&[None, None, Some(p)])
}

/// Spans of every length and place, among them the panels' edges and the range's ends.
fn spans() -> Vec<[f64; 2]> {
    let places = || (0..=56).map(|i| -6.0 + f64::from(i) / 7.0);
    let ends = |low: f64| places().chain([low + 1e-6]).map(move |high| [low, high]);
    places().flat_map(ends).filter(|&[low, high]| low <= high && high <= 2.0).collect()
}

#[test]
fn a_steep_integrand_loses_nothing_at_its_small_end() {
    // Over the range it changes by 1e139.
    for p in [-40.0, -1.0, 0.3, 40.0] {
        let (formula, spans) = (fixed(ROUGH, p, |x, p| (x * p).exp()), spans());
        let exact = |&[low, high]: &[f64; 2]| (p * low).exp() * (p * (high - low)).exp_m1() / p;
        assert_close(
            &run(&formula, &spans).concat(),
            &Vec::from_iter(spans.iter().map(exact)),
            1e-8,
        );
    }
}

#[test]
fn a_narrow_peak_is_followed() {
    let (formula, spans) = (fixed(ROUGH, 0.03, |x, p| p / (x.square() + p.square())), spans());
    let exact = |&[low, high]: &[f64; 2]| ((high - low) * 0.03).atan2(0.0009 + low * high);
    assert_close(&run(&formula, &spans).concat(), &Vec::from_iter(spans.iter().map(exact)), 1e-8);
}

#[test]
fn a_point_does_not_depend_on_the_others() {
    let (formula, spans) = (fixed(ROUGH, 0.1, |x, p| p / (x.square() + p.square())), spans());
    for (span, together) in spans.iter().zip(run(&formula, &spans)).step_by(37) {
        assert_eq!(bits(&together), bits(&at(&formula, *span)));
    }
}

#[test]
fn the_adaptive_rule_takes_kinks_singularities_and_what_lies_outside() {
    let kinked = fixed(Quadrature { kinked: true, ..FINE }, 0.3, |x, p| (x - p).abs() + 1.0);
    assert_close(&at(&kinked, [-1.0, 1.0]), &[3.09], 1e-6);
    assert_close(&at(&kinked, [-9.0, -1.0]), &[50.4], 1e-12);
    let singular = fixed(FINE, 0.5, |x, p| 1.0 / (x - p).sqrt());
    assert_close(&at(&singular, [0.54, 1.5]), &[1.6], 1e-10);
    assert!(at(&singular, [0.0, 1.5])[0].is_nan());
}

#[test]
fn a_root_and_a_gradient_go_through_the_table() {
    let area = |low, high, p: Expr| integral(low, high, ROUGH, |x| (x * p).exp());
    let root = trace(|[p, wanted]| {
        let body = |x| [area((-5.0).into(), x, p) - wanted, f64::INFINITY.into()];
        vec![first_crossing((-5.0).into(), 2.0.into(), body)]
    });
    let exact = (3.0 * 4.0 + (-15f64).exp()).ln() / 3.0;
    assert_close(&at(&root.bind(&[Some(3.0), None]), [4.0]), &[exact], 1e-9);
    let slopes = at(&fixed(ROUGH, 3.0, |x, p| (x * p).exp()).gradient(&[0, 1]), [-1.0, 1.0]);
    assert_close(&slopes, &[2.0 * 3f64.sinh() / 3.0, -(-3f64).exp(), 3f64.exp()], 1e-9);
}

#[test]
fn a_kink_beside_a_cells_edge_is_seen() {
    let rule = Quadrature { kinked: true, ..FINE };
    for p in [1e-4, 1e-3, 4e-3, 0.253] {
        let formula = fixed(rule, p, |x, p| (p - x).max(0.0) * 5.0 + 1.0);
        assert_close(&at(&formula, [0.0, 0.5]), &[0.5 + 2.5 * p * p], 1e-6);
    }
}
