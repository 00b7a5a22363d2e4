use std::f64::consts::PI;

use cracklife_formula::{Expr, Formula, Quadrature, Violation, integral};

use crate::{assert_close, assert_independent, at, run, trace};

/// The integral of `body(x, p)`, as a formula of the two ends and p.
fn integral_of(rule: Quadrature, body: fn(Expr, Expr) -> Expr) -> Formula {
    trace(|[low, high, p]| vec![integral(low, high, rule, |x| body(x, p))])
}

/// The greatest relative error from 0 to 1, over the values of p.
fn worst_error(formula: &Formula, values: &[f64], exact: impl Fn(f64) -> f64) -> f64 {
    let points: Vec<_> = values.iter().map(|&p| [0.0, 1.0, p]).collect();
    let errors = run(formula, &points).into_iter().zip(values);
    errors.map(|(found, &p)| (found[0] / exact(p) - 1.0).abs()).max_by(f64::total_cmp).unwrap()
}

fn spaced(first: f64, last: f64, count: u32) -> Vec<f64> {
    (0..count).map(|i| first + (last - first) * f64::from(i) / f64::from(count - 1)).collect()
}

#[test]
fn n_nodes_are_exact_up_to_degree_2n_minus_1_and_no_further() {
    for nodes in [2, 6, 9, 12] {
        let power = integral_of(Quadrature::new(nodes, f64::INFINITY), |x, p| x.powf(p));
        let error = |degrees: &[f64]| worst_error(&power, degrees, |p| 1.0 / (p + 1.0));
        assert!(error(&spaced(0.0, (2 * nodes - 1) as f64, 2 * nodes as u32)) < 1e-14);
        assert!(error(&[2.0 * nodes as f64]) > 1e-13);
    }
}

#[test]
fn the_error_of_a_smooth_integrand_is_near_the_square_of_the_tail() {
    for (nodes, tail) in [(6, 4e-4), (9, 1.5e-4), (12, 5e-6)] {
        let formula = integral_of(Quadrature::new(nodes, tail), |x, p| (x * p).exp());
        let error = worst_error(&formula, &spaced(-60.0, 60.0, 200), |p| p.exp_m1() / p);
        assert!(error < tail * tail, "{nodes} nodes: {error:e}");
    }
}

#[test]
fn bisection_closes_in_on_a_singularity_just_outside() {
    let gaps: Vec<f64> = spaced(-12.0, 0.0, 49).iter().map(|&x| 10f64.powf(x)).collect();
    let rule = Quadrature::new(12, 5e-6);
    let error = worst_error(&integral_of(rule, |x, p| 1.0 / (x + p)), &gaps, |p| (1.0 / p).ln_1p());
    assert!(error < 10.0 * rule.tail.powi(2), "{error:e}");
}

#[test]
fn a_declared_pole_is_resolved_even_if_it_is_weak() {
    let poles: Vec<f64> = spaced(-6.0, 0.0, 25).iter().map(|&x| 1.0 + 10f64.powf(x)).collect();
    let error = |declared: bool| {
        let formula = trace(|[low, high, p]| {
            let pole = if declared { poles[10] } else { f64::INFINITY };
            let rule = Quadrature { pole, ..Quadrature::new(12, 2e-5) };
            vec![integral(low, high, rule, |x| 1.0 + 1e-7 / (p - x))]
        });
        worst_error(&formula, &poles[10..11], |p| 1.0 + 1e-7 * (p / (p - 1.0)).ln())
    };
    assert!(error(true) < 1e-8 && error(false) > 1e-7, "{:e}, {:e}", error(true), error(false));
}

#[test]
fn the_error_across_a_kink_is_near_the_tail_unless_no_node_sees_it() {
    // The outermost of 12 nodes is this share of a piece from its end. Missing a kink of |x - p| at
    // a distance d from the end costs d².
    const BLIND: f64 = 0.00922;
    for tail in [1e-4, 1e-7] {
        let formula = integral_of(Quadrature::new(12, tail), |x, p| (x - p).abs() + 1.0);
        for p in spaced(0.0213, 0.97, 101) {
            let distance = |width: f64| (p - (p / width).round() * width).abs();
            let blind = (0..30).map(|level| 0.5f64.powi(level)).find(|&w| distance(w) < BLIND * w);
            let unseen = blind.map_or(0.0, |width| distance(width).powi(2));
            let error = worst_error(&formula, &[p], |p| 1.0 + (p * p + (1.0 - p).powi(2)) / 2.0);
            assert!(error < 10.0 * tail + unseen, "{error:e} at {p}, for {tail:e}");
        }
    }
}

#[test]
fn a_narrow_hump_is_found_if_its_width_is_declared() {
    let error = |widest: f64| {
        let rule = Quadrature { widest, ..Quadrature::new(12, 5e-6) };
        let formula = integral_of(rule, |x, p| 1.0 + (-((x - p) * 500.0).square()).exp());
        worst_error(&formula, &spaced(0.1, 0.9, 17), |_| 1.0 + PI.sqrt() / 500.0)
    };
    assert!(error(0.02) < 1e-8, "{:e}", error(0.02));
    assert!(error(f64::INFINITY) > 1e-3);
}

#[test]
fn the_result_does_not_jump_where_bisection_sets_in() {
    // This rule is so coarse that a switch from it to its halves would show as a step.
    let formula = integral_of(Quadrature::new(3, 0.2), |x, p| (x * p).exp());
    let points: Vec<_> = spaced(0.1, 4.0, 400).into_iter().map(|p| [0.0, 1.0, p]).collect();
    let error = |(found, [.., p]): (Vec<f64>, &[f64; 3])| (found[0] * p / p.exp_m1() - 1.0).abs();
    let errors: Vec<f64> = run(&formula, &points).into_iter().zip(&points).map(error).collect();
    let peak = errors.iter().copied().fold(0.0, f64::max);
    assert!(errors[399] < 1e-6 * peak, "the last point is bisected");
    assert!(errors.windows(2).all(|pair| (pair[1] - pair[0]).abs() < 0.2 * peak));
}

#[test]
fn an_empty_interval_gives_zero_whatever_the_integrand() {
    let formula = integral_of(Quadrature::new(9, 1e-4), |x, p| 1.0 / (x - p).sqrt());
    for p in [0.0, 2.0, 3.0] {
        assert_eq!(at(&formula, [2.0, 2.0, p]), [0.0]);
    }
}

#[test]
fn an_integral_that_does_not_converge_gives_nan_and_spares_its_neighbours() {
    let formula = integral_of(Quadrature::new(9, 1e-4), |x, p| (x * p).sin() + 1.5);
    let found = run(&formula, &[[0.0, 1.0, 1e7], [0.0, 1.0, 40.0]]);
    assert!(found[0][0].is_nan());
    assert_close(&found[1], &[1.5 + (1.0 - 40f64.cos()) / 40.0], 1e-8);
    assert_eq!(formula.explain(&[0.0, 1.0, 1e7]), Violation::Numerical);
}

#[test]
fn a_divergent_or_undefined_integral_gives_no_finite_number() {
    let formula = integral_of(Quadrature::new(9, 1e-4), |x, p| x.powf(p));
    for point in [[0.0, 1.0, -1.0], [0.0, 1.0, -2.0], [-1.0, 1.0, 0.5]] {
        let found = run(&formula, &[point; 2])[0][0];
        assert!(!found.is_finite(), "{point:?}: {found}");
    }
}

#[test]
fn a_point_does_not_depend_on_its_block() {
    let formula = integral_of(Quadrature::new(9, 1e-4), |x, p| 1.0 / (x + p));
    assert_independent(&formula, &[1e-6, 5.0, 0.3, -0.5, 1e-2].map(|p| [0.0, 1.0, p]));
}

#[test]
fn lobattos_rule_sees_a_kink_however_near_it_is_to_an_end() {
    let rule = Quadrature { kinked: true, ..Quadrature::new(12, 1e-7) };
    let formula = integral_of(rule, |x, p| (p - x).max(0.0) * 50.0 + 1.0);
    let places: Vec<f64> = spaced(-6.0, 0.0, 4000).iter().map(|&x| 10f64.powf(x)).collect();
    let error = worst_error(&formula, &places, |p| 1.0 + 25.0 * p * p);
    assert!(error < 10.0 * rule.tail, "{error:e}");
}
