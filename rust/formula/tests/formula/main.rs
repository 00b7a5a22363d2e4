//! Each piece of the engine alone. They share one binary, since each binary takes time to link.

mod gradient;
mod grid;
mod integral;
mod jit;
mod ode;
mod root;
mod table;

use cracklife_formula::{BLOCK, Expr, Formula, Input, Machine, Range};

/// A formula of `N` finite inputs, which are named by their positions.
fn trace<const N: usize>(build: impl FnOnce([Expr; N]) -> Vec<Expr>) -> Formula {
    let input =
        |i: usize| Input { name: i.to_string().into(), ..Input::new("", "", Range::FINITE) };
    Formula::trace(|| Ok::<_, ()>(build(std::array::from_fn(|i| input(i).read())))).unwrap()
}

/// The outputs at each point.
fn run<const N: usize>(formula: &Formula, points: &[[f64; N]]) -> Vec<Vec<f64>> {
    let mut results = vec![0.0; points.len() * formula.output_count()];
    let mut machine = Machine::new(formula.compile(), points.len().min(BLOCK));
    machine.run_rows(points.len(), points.as_flattened(), &mut results);
    results.chunks(formula.output_count()).map(<[f64]>::to_vec).collect()
}

fn at<const N: usize>(formula: &Formula, point: [f64; N]) -> Vec<f64> {
    run(formula, &[point]).remove(0)
}

/// Every NaN counts as the same.
fn bits(values: &[f64]) -> Vec<Option<u64>> {
    values.iter().map(|x| (!x.is_nan()).then(|| x.to_bits())).collect()
}

/// Within a relative `tolerance`, so an expected 0 must be met exactly.
#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    let close = |(x, y): (&f64, &f64)| (x - y).abs() <= tolerance * y.abs();
    let all = found.len() == expected.len() && found.iter().zip(expected).all(close);
    assert!(all, "{found:?} is not within {tolerance:e} of {expected:?}");
}

/// A point's bits are the same in a block, alone, and with its inputs folded into constants.
#[track_caller]
fn assert_independent<const N: usize>(formula: &Formula, points: &[[f64; N]]) {
    for (point, together) in points.iter().zip(run(formula, points)) {
        assert_eq!(bits(&together), bits(&at(formula, *point)), "alone, at {point:?}");
        let folded = at(&formula.bind(&point.map(Some)), []);
        assert_eq!(bits(&together), bits(&folded), "folded, at {point:?}");
    }
}
