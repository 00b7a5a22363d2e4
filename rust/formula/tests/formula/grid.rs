use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use cracklife_formula::grid::{Failure, Invalid, Output, Strided, evaluate};
use cracklife_formula::threads::Workers;
use cracklife_formula::{Expr, Formula, Frame, Range, Routine, Rule, Violation, Worker};
use cracklife_formula::{call, require, watch};

use crate::{assert_close, bits, trace};

type Outcome = Result<(Vec<f64>, Vec<Arc<str>>), Failure>;

fn fill(formula: &Formula, shape: &[usize], inputs: &[Strided], how: (Invalid, usize)) -> Outcome {
    let mut values = vec![-1.0; shape.iter().product()];
    let workers = &mut Workers { threads: how.1, interrupted: &mut || false };
    let outputs = vec![Output::Numbers(&mut values)];
    let warnings = evaluate(&Arc::new(formula.clone()), shape, inputs, outputs, how.0, workers)?;
    Ok((values, warnings))
}

fn view<'a>(values: &'a [f64], first: usize, strides: &[isize]) -> Strided<'a> {
    Strided { values, first, strides: strides.to_vec() }
}

/// Numbers from 1 to 2 with no pattern.
fn numbers(count: u32) -> Vec<f64> {
    (0..count).map(|i| 1.0 + (f64::from(i) * 0.754_877_666).fract()).collect()
}

#[test]
fn every_layout_is_broadcast_like_a_plain_loop() {
    let formula = trace(|[x, y, z]| vec![(x.sqrt() + y.ln()) / z]);
    let values = numbers(20_000);
    // Short, middling and long rows each have their own path.
    for [a, b, c] in [[5, 7, 3], [2, 3, 20], [3, 2, 300], [4, 1, 6], [1, 1, 1], [2, 0, 3]] {
        let (row, plane) = (c as isize, (b * c) as isize);
        let layouts = [
            [plane, row, 1],
            [-plane, -row, -1],
            [1, a as isize, (a * b) as isize],
            [0, 0, 2],
            [0, 1, 0],
            [row, 0, 1],
            [0, 0, 0],
        ];
        for choice in 0..layouts.len() * 3 {
            let strides = [choice, choice + 1 + choice / 7, choice + 4].map(|i| layouts[i % 7]);
            let inputs = [0, 1, 2].map(|i| view(&values, 9000 + i, &strides[i]));
            let expected = (0..a * b * c).map(|point| {
                let index = [point / (b * c), point / c % b, point % c];
                let [x, y, z] = inputs.each_ref().map(|input| {
                    let steps = index.iter().zip(&input.strides).map(|(&i, s)| i as isize * s);
                    values[input.first.wrapping_add_signed(steps.sum())]
                });
                (x.sqrt() + y.ln()) / z
            });
            let (found, _) = fill(&formula, &[a, b, c], &inputs, (Invalid::Refuse, 1)).unwrap();
            assert_close(&found, &expected.collect::<Vec<_>>(), 1e-15);
        }
    }
}

/// Gives back its argument and counts the points. It claims to be slow, so that tiles are small.
#[derive(Default)]
struct Counter(AtomicUsize);
struct Counting(Arc<Counter>);

impl Routine for Counter {
    fn outputs(&self) -> usize {
        1
    }

    fn cost(&self) -> f64 {
        1000.0
    }

    fn worker(self: Arc<Self>, _: usize) -> Box<dyn Worker> {
        Box::new(Counting(self))
    }

    fn pull_back(
        self: Arc<Self>,
        _: &[Expr],
        _: &[Expr],
        seeds: &[Option<Expr>],
        _: &[bool],
    ) -> Vec<Option<Expr>> {
        seeds.to_vec()
    }
}

impl Worker for Counting {
    fn run(&mut self, frame: &mut Frame) {
        self.0.0.fetch_add(frame.len, Relaxed);
        (0..frame.len).for_each(|point| frame.result(0)[point] = frame.get(0, point));
    }
}

fn slow(x: Expr) -> Expr {
    call(Arc::new(Counter::default()), &[x])[0]
}

#[test]
fn work_that_is_constant_along_an_axis_is_done_once() {
    let counters = [(); 3].map(|()| Arc::new(Counter::default()));
    let formula = trace(|inputs: [Expr; 3]| {
        let [x, y, z] = [0, 1, 2].map(|i| call(counters[i].clone(), &[inputs[i]])[0]);
        vec![x * y + z]
    });
    let values = numbers(50);
    let inputs = [[1, 0], [0, 1], [0, 0]].map(|strides| view(&values, 0, &strides));
    fill(&formula, &[30, 50], &inputs, (Invalid::Refuse, 1)).unwrap();
    assert_eq!(counters.map(|counter| counter.0.load(Relaxed)), [30, 50, 1]);
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    let formula = trace(|[x, y]| vec![slow(x.ln() + y.sqrt()).exp()]);
    let values = numbers(200);
    let inputs = [view(&values, 0, &[1, 0]), view(&values, 199, &[0, -1])];
    let grid = |threads| fill(&formula, &[61, 199], &inputs, (Invalid::Refuse, threads)).unwrap().0;
    let exact = |i: usize| values[i / 199] * values[199 - i % 199].sqrt().exp();
    let alone = grid(1);
    assert_close(&alone, &(0..61 * 199).map(exact).collect::<Vec<_>>(), 2e-15);
    for threads in [2, 3, 8] {
        assert_eq!(bits(&grid(threads)), bits(&alone), "{threads} threads");
    }
}

#[test]
fn the_first_invalid_point_is_named_or_all_become_nan() {
    let rule = Rule::new("x", "", Range::POSITIVE);
    let formula = trace(|[x]| {
        require(x, rule.clone());
        watch(x, Range::between(-9.0, 2.0), "high");
        watch(x, Range::between(-9.0, 9.0), "very high");
        vec![slow(x)]
    });
    let mut values = numbers(6000);
    (values[3099], values[3100], values[5999], values[17]) = (-1.0, -2.0, 0.0, 3.0);
    // The array is read by columns, so the order in memory is not the grid's.
    let inputs = [view(&values, 0, &[1, 100])];
    for threads in [1, 4] {
        let violation = Violation::OutOfRange { rule: Arc::new(rule.clone()), value: -2.0 };
        let refused = fill(&formula, &[100, 60], &inputs, (Invalid::Refuse, threads));
        assert_eq!(refused, Err(Failure::Invalid { index: vec![0, 31], violation }));
        let (found, warnings) =
            fill(&formula, &[100, 60], &inputs, (Invalid::Nan, threads)).unwrap();
        let nans: Vec<usize> = (0..6000).filter(|&i| found[i].is_nan()).collect();
        assert_eq!((nans, warnings), (vec![31, 99 * 60 + 30, 5999], vec!["high".into()]));
    }
}

#[test]
fn codes_are_small_integers_with_their_own_nan() {
    let (values, mut codes) = ([0.0, 5.0, -3.0, f64::INFINITY], [9; 4]);
    let workers = &mut Workers { threads: 1, interrupted: &mut || false };
    let (inputs, outputs) = ([view(&values, 0, &[1])], vec![Output::Codes(&mut codes, -1)]);
    evaluate(&trace(|[x]| vec![x]).into(), &[4], &inputs, outputs, Invalid::Nan, workers).unwrap();
    assert_eq!(codes, [0, 5, -3, -1]);
}
