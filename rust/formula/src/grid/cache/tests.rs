use super::*;
use crate::grid::{Invalid, Output, evaluate};
use crate::threads::Workers;
use crate::{Quadrature, integral};

/// `scale × ∫ t^power dt`, from 0 to each of `ends`.
fn areas(formula: &Arc<Formula>, ends: &[f64], power: f64, scale: f64) -> Vec<f64> {
    let view = |values, stride| Strided { values, first: 0, strides: vec![stride] };
    let (power, scale, mut results) = ([power], [scale], vec![0.0; ends.len()]);
    let inputs = [view(ends, 1), view(&power, 0), view(&scale, 0)];
    let workers = &mut Workers { threads: 1, interrupted: &mut || false };
    let outputs = vec![Output::Numbers(&mut results)];
    evaluate(formula, &[ends.len()], &inputs, outputs, Invalid::Refuse, workers).unwrap();
    results
}

/// One test, since the cache is shared by all that run together.
#[test]
fn the_cache_is_bounded_is_never_waited_for_and_changes_no_result() {
    let formula = Arc::new(Formula::anonymous(3, |x| {
        vec![integral(0.0.into(), x[0], Quadrature::new(9, 1e-6), |t| t.powf(x[1])) * x[2]]
    }));
    let (ends, plans) = ([0.5, 2.0, 3.0], || PLANS.lock().unwrap().len());
    let first = areas(&formula, &ends, 2.0, 3.0);
    assert!(first.iter().zip(ends).all(|(area, end)| (area / end.powi(3) - 1.0).abs() < 1e-14));

    // The scale is read at each call, and the power is compiled in.
    let doubled: Vec<f64> = first.iter().map(|area| 2.0 * area).collect();
    assert_eq!((areas(&formula, &ends, 2.0, 6.0), plans()), (doubled, 1));
    assert!((areas(&formula, &ends, 3.0, 6.0)[1] - 24.0).abs() < 1e-12 && plans() == 2);
    // A lone point has nothing compiled in.
    for power in [2.0, 3.0, 4.0] {
        let area = areas(&formula, &[2.0], power, power + 1.0)[0];
        assert!((area / 2f64.powf(power + 1.0) - 1.0).abs() < 1e-14 && plans() == 3);
    }

    for step in 0..2 * CAPACITY {
        areas(&formula, &ends, 4.0 + step as f64 * 0.01, 3.0);
    }
    assert_eq!(plans(), CAPACITY);
    assert_eq!(areas(&formula, &ends, 2.0, 3.0), first, "after its plan was evicted");

    // As a child finds it, if another thread held it at the fork.
    let _held = PLANS.lock().unwrap();
    assert_eq!(areas(&formula, &ends, 2.0, 3.0), first);
}
