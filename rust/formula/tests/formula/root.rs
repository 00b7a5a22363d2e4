use std::f64::consts::TAU;

use cracklife_formula::{Expr, Formula, first_crossing};

use crate::{assert_close, assert_independent, at, run, trace};

/// The first root of `body(x, p)`, as a formula of the two ends and p.
fn root_of(stride: f64, body: fn(Expr, Expr) -> Expr) -> Formula {
    trace(|[low, high, p]| vec![first_crossing(low, high, |x| [body(x, p), stride.into()])])
}

#[test]
fn a_rising_function_is_solved_to_the_tolerance() {
    let formula = root_of(f64::INFINITY, |x, p| (x * x * x / p).ln());
    let points: Vec<_> = (-20..20).map(|i| [1e-9, 1e9, 10f64.powi(i)]).collect();
    for (found, [.., p]) in run(&formula, &points).iter().zip(&points) {
        assert_close(found, &[p.cbrt()], 1e-13);
    }
}

#[test]
fn a_function_that_defeats_false_position_is_still_solved() {
    let steep = root_of(f64::INFINITY, |x, p| (x * 40.0).exp() - p);
    assert_close(&at(&steep, [0.0, 15.0, 2.0]), &[2f64.ln() / 40.0], 1e-12);
    let jump = root_of(f64::INFINITY, |x, p| x.if_less(p, -1.0, 1e6));
    assert_close(&at(&jump, [0.0, 1.0, 0.3]), &[0.3], 1e-14);
}

#[test]
fn the_first_of_several_roots_is_found() {
    let formula = root_of(1.0, |x, p| x.sin() - p);
    for (low, turns) in [(0.0, 0.0), (3.0, 1.0), (10.0, 2.0)] {
        assert_close(&at(&formula, [low, 39.0, 0.5]), &[0.5f64.asin() + turns * TAU], 1e-12);
    }
}

#[test]
fn no_root_gives_infinity() {
    let formula = root_of(1.0, |x, p| x.sin() - p);
    for point in [[0.0, 20.0, 1.01], [0.0, 0.52, 0.5], [0.1, 0.1, 0.5]] {
        assert_eq!(at(&formula, point), [f64::INFINITY]);
    }
}

#[test]
fn a_root_at_either_end_is_that_end() {
    for stride in [0.3, f64::INFINITY] {
        let formula = root_of(stride, |x, p| x - p);
        for (p, root) in [(0.0, 1.0), (1.0, 1.0), (2.0, 2.0), (2f64.next_up(), f64::INFINITY)] {
            assert_eq!(at(&formula, [1.0, 2.0, p]), [root]);
        }
    }
}

#[test]
fn strides_find_a_narrow_hump_that_one_step_would_miss() {
    // It is above 0 for 2e-4 round p. Its slope is at most 1, so it is safe to stride |value|.
    let hump = |x: Expr, p: Expr| 1e-4 - ((x - p) * 0.5).abs() * 2.0;
    let formula = trace(|[p]| {
        let body = |x| [hump(x, p), hump(x, p).abs() * 0.5 + 1e-4];
        vec![first_crossing(0.0.into(), 100.0.into(), body)]
    });
    for p in [0.01, 1.0, 37.7, 99.99] {
        assert_close(&at(&formula, [p]), &[p - 1e-4], 1e-11);
        assert_eq!(at(&root_of(f64::INFINITY, hump), [0.0, 100.0, p]), [f64::INFINITY]);
    }
}

#[test]
fn nan_on_the_way_or_a_search_that_stalls_gives_nan() {
    let holed = root_of(0.5, |x, p| (x - p).abs().if_less(0.4, f64::NAN, x - 3.0));
    assert!(at(&holed, [0.0, 9.0, 1.0])[0].is_nan());
    assert_eq!(at(&holed, [0.0, 9.0, 5.0]), [3.0]);
    assert!(at(&root_of(0.0, |x, p| x - p), [0.0, 9.0, 1.0])[0].is_nan());
}

#[test]
fn a_point_does_not_depend_on_its_block() {
    let points = [0.9, -1.0, 2.0, 0.1, 0.5, 0.0].map(|p| [0.0, 9.0, p]);
    assert_independent(&root_of(0.3, |x, p| x.sin() - p), &points);
}
