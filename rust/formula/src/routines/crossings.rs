//! Every crossing of one function, found once, for searches that differ only in their ends.

use std::sync::Arc;

use crate::{Expr, Formula, Frame, Machine, Routine, Worker};

/// A function that needs more strides than this is left to be searched point by point.
const MOST_STRIDES: usize = 20_000;

/// Arguments: the two ends of a search. The result is that of [`super::root::first_crossing`].
#[derive(Clone)]
pub(super) struct Crossings {
    /// Whether the function starts at 0 or above.
    starts_above: bool,
    /// The places where that changes, in rising order.
    changes: Vec<f64>,
}

impl Crossings {
    /// `body` gives the function and a stride that holds on either side of zero.
    pub fn find(body: &Formula, [mut x, end]: [f64; 2]) -> Option<Self> {
        let mut machine = Machine::new(body.compile(), 1);
        let mut at = |x: f64| {
            machine.input(0, 1)[0] = x;
            machine.run(1);
            let value = machine.output(0, 1)[0];
            (!value.is_nan()).then(|| (value >= 0.0, machine.output(1, 1)[0]))
        };
        let (mut above, mut stride) = at(x)?;
        let mut found = Self { starts_above: above, changes: Vec::new() };
        for _ in 0..MOST_STRIDES {
            if x >= end {
                return Some(found);
            }
            let (mut before, was_above) = (x, above);
            x = end.min(x + stride);
            (above, stride) = at(x)?;
            if above != was_above {
                let mut after = x;
                for _ in 0..60 {
                    let middle = 0.5 * (before + after);
                    *(if at(middle)?.0 == above { &mut after } else { &mut before }) = middle;
                }
                found.changes.push(after);
            }
        }
        None
    }

    fn first(&self, low: f64, high: f64) -> f64 {
        let passed = self.changes.partition_point(|&change| change <= low);
        if self.starts_above == passed.is_multiple_of(2) || low.is_nan() {
            return low;
        }
        self.changes.get(passed).copied().filter(|&next| next <= high).unwrap_or(f64::INFINITY)
    }
}

impl Routine for Crossings {
    fn outputs(&self) -> usize {
        1
    }

    fn cost(&self) -> f64 {
        2.0
    }

    fn worker(self: Arc<Self>, capacity: usize) -> Box<dyn Worker> {
        Box::new(Lookup { crossings: self, ends: [vec![0.0; capacity], vec![0.0; capacity]] })
    }

    fn pull_back(
        self: Arc<Self>,
        args: &[Expr],
        results: &[Expr],
        seeds: &[Option<Expr>],
        _: &[bool],
    ) -> Vec<Option<Expr>> {
        vec![seeds[0].map(|seed| args[0].if_less(results[0], 0.0, seed)), None]
    }
}

struct Lookup {
    crossings: Arc<Crossings>,
    ends: [Vec<f64>; 2],
}

impl Worker for Lookup {
    fn run(&mut self, frame: &mut Frame) {
        let [lows, highs] = &mut self.ends;
        frame.copy_arg(0, lows);
        frame.copy_arg(1, highs);
        for ((result, &low), &high) in frame.result(0).iter_mut().zip(&*lows).zip(&*highs) {
            *result = self.crossings.first(low, high);
        }
    }
}
