//! The broadcasting driver. It evaluates any formula over a grid, never expands an input, and does
//! work that is constant along an axis once.

mod cache;
mod evaluator;
mod output;
mod sweep;
mod tiling;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use cache::Plan;
use evaluator::{Scratch, TileEvaluator};
pub use output::Output;
use output::SharedOutput;
use tiling::Tiling;

use crate::threads::Workers;
use crate::{Formula, Violation};

/// An input, broadcast to the grid: a stride, in elements, for each axis, 0 where it is constant.
#[derive(Clone)]
pub struct Strided<'a> {
    pub values: &'a [f64],
    /// The position in `values` of the grid's first point.
    pub first: usize,
    pub strides: Vec<isize>,
}

impl Strided<'_> {
    /// One bit for each axis along which it varies.
    fn axes(&self) -> u64 {
        self.strides.iter().enumerate().fold(0, |set, (i, &s)| set | u64::from(s != 0) << i)
    }

    fn position(&self, index: &[usize]) -> isize {
        let steps = index.iter().zip(&self.strides).map(|(&i, stride)| i as isize * stride);
        self.first as isize + steps.sum::<isize>()
    }
}

/// What becomes of a point that has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Invalid {
    Refuse,
    Nan,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Failure {
    /// The first point, in row-major order, that has no answer.
    Invalid {
        index: Vec<usize>,
        violation: Violation,
    },
    Interrupted,
}

/// Fill the row-major `outputs`, and return the warnings.
///
/// What is compiled is kept for later calls with the same `Arc`.
///
/// # Panics
/// If the counts of inputs or outputs are not the formula's, or their sizes not the grid's.
pub fn evaluate(
    formula: &Arc<Formula>,
    shape: &[usize],
    inputs: &[Strided],
    outputs: Vec<Output>,
    invalid: Invalid,
    workers: &mut Workers,
) -> Result<Vec<Arc<str>>, Failure> {
    let size: usize = shape.iter().product();
    assert_eq!((inputs.len(), outputs.len()), (formula.inputs().len(), formula.output_count()));
    if size == 0 {
        return Ok(Vec::new());
    }
    let (merged, views) = merge_axes(shape, inputs);
    let mut plan = Plan::take(formula, &views, &merged);
    let free = views.into_iter().zip(&plan.bound).filter(|(_, bound)| bound.is_none());
    let (free, stages): (Vec<_>, _) = (free.map(|(view, _)| view).collect(), &plan.stages);
    let tiling = Tiling::new(&merged, stages, workers.threads);
    let outputs: Vec<_> =
        outputs.into_iter().map(|output| SharedOutput::new(output, size)).collect();

    let first_invalid = AtomicUsize::new(usize::MAX);
    let idle = Mutex::new(&mut plan.scratch);
    let start = || {
        let used = idle.lock().expect("a pop cannot panic").pop();
        let scratch = used.unwrap_or_else(|| Scratch::new(stages));
        TileEvaluator::new(stages, scratch, &tiling, &free, &outputs, invalid)
    };
    let evaluators = workers.run(tiling.count(), start, |evaluator, number| {
        let tile = tiling.tile(number);
        if tile.first_point < first_invalid.load(Relaxed) {
            first_invalid.fetch_min(evaluator.fill(&tile), Relaxed);
        }
    });
    let mut flags = 0;
    // The caller's scratch is first, and is put back last, so that the next caller takes it.
    for TileEvaluator { mut scratch, .. } in
        evaluators.map_err(|_| Failure::Interrupted)?.into_iter().rev()
    {
        flags |= scratch.take_flags();
        plan.scratch.push(scratch);
    }
    plan.keep();
    match first_invalid.into_inner() {
        usize::MAX => Ok(formula.warnings(flags)),
        point => {
            let index = unravel(point, shape);
            let values: Vec<f64> =
                inputs.iter().map(|x| x.values[x.position(&index) as usize]).collect();
            Err(Failure::Invalid { violation: formula.explain(&values), index })
        }
    }
}

fn unravel(mut point: usize, shape: &[usize]) -> Vec<usize> {
    let mut index = vec![0; shape.len()];
    for (i, &extent) in index.iter_mut().zip(shape).rev() {
        (*i, point) = (point % extent, point / extent);
    }
    index
}

/// Drop axes of length 1, and join two neighbours if every input crosses both with one stride.
fn merge_axes<'a>(shape: &[usize], inputs: &[Strided<'a>]) -> (Vec<usize>, Vec<Strided<'a>>) {
    let mut merged: Vec<usize> = Vec::new();
    let mut views: Vec<_> = inputs.iter().map(|x| Strided { strides: Vec::new(), ..*x }).collect();
    for (axis, &extent) in shape.iter().enumerate().filter(|(_, extent)| **extent > 1) {
        let even = |(view, input): (&Strided, &Strided)| {
            view.strides.last() == Some(&(input.strides[axis] * extent as isize))
        };
        let joins = views.iter().zip(inputs).all(even);
        let outer = if joins { merged.pop() } else { None };
        merged.push(outer.unwrap_or(1) * extent);
        for (view, input) in views.iter_mut().zip(inputs) {
            view.strides.truncate(merged.len() - 1);
            view.strides.push(input.strides[axis]);
        }
    }
    (merged, views)
}
