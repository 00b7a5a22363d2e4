//! Runs a program on a block of points.

use std::sync::Arc;

use super::arithmetic::execute;
use super::columns::{Columns, Frame};
use super::jit::Compiler;
use super::program::Slot;
use super::{Expr, Program};
use crate::simd::Level;

/// The usual number of points in a block.
pub const BLOCK: usize = 256;

/// An operation on whole columns that is more than arithmetic: a map, an integral, a root.
///
/// A point's results must not depend on the other points of its block, to the last bit.
pub trait Routine: Send + Sync {
    fn outputs(&self) -> usize;

    /// Roughly, nanoseconds a point.
    fn cost(&self) -> f64;

    /// One thread's scratch space, for blocks of up to `capacity` points.
    fn worker(self: Arc<Self>, capacity: usize) -> Box<dyn Worker>;

    /// A routine that gives these results and then more. Where a gradient calls that, it serves both.
    fn fuller(&self) -> Option<Arc<dyn Routine>> {
        None
    }

    /// For each `wanted` argument, the sum over the results of `seed × ∂result/∂argument`, in the
    /// current trace. `None` stands for zero.
    fn pull_back(
        self: Arc<Self>,
        args: &[Expr],
        results: &[Expr],
        seeds: &[Option<Expr>],
        wanted: &[bool],
    ) -> Vec<Option<Expr>>;
}

pub trait Worker: Send {
    fn run(&mut self, frame: &mut Frame);
}

/// One thread's columns for a program: set the inputs, [`run`](Self::run), read the outputs.
pub struct Machine {
    program: Arc<Program>,
    columns: Columns,
    workers: Vec<Box<dyn Worker>>,
    /// A uniform output, repeated for each point.
    spread: Vec<f64>,
    /// One bit for each watch that has left its range. See [`super::Formula::warnings`].
    pub flags: u64,
    compiler: Compiler,
}

impl Machine {
    /// `capacity` is the most points in a run: 1 for scalar calls, and usually [`BLOCK`].
    pub fn new(program: Arc<Program>, capacity: usize) -> Self {
        let columns = Columns::new(program.slots, program.inputs, &program.constants, capacity);
        let calls = program.passages.iter().filter_map(|passage| passage.call.as_ref());
        let workers = calls.map(|call| call.routine.clone().worker(capacity)).collect();
        Self {
            program,
            columns,
            workers,
            spread: Vec::new(),
            flags: 0,
            compiler: Compiler::default(),
        }
    }

    /// The first `len` points of input `i`, to be filled. A run leaves inputs as they are.
    #[inline]
    pub fn input(&mut self, i: usize, len: usize) -> &mut [f64] {
        self.columns.places[i].uniform = false;
        self.columns.column(i, len)
    }

    /// Give input `i` one value at every point.
    #[inline]
    pub fn set(&mut self, i: usize, value: f64) {
        self.columns.places[i].uniform = true;
        self.columns.column(i, 1)[0] = value;
    }

    /// Bring a block of memory from `address` on into the cache during the next run.
    #[inline]
    pub(crate) fn fetch_ahead(&mut self, address: usize) {
        self.columns.upcoming.push(address);
    }

    /// Evaluate `len` points, from 1 to the capacity.
    pub fn run(&mut self, len: usize) {
        let (Self { program, columns, workers, flags, compiler, .. }, level) =
            (self, Level::current());
        compiler.prepare(program, columns, level, len);
        columns.pad(0..program.inputs, len);
        for (i, passage) in program.passages.iter().enumerate() {
            let done = compiler.execute(i, columns, len);
            *flags |= done.unwrap_or_else(|| execute(level, &passage.instructions, columns, len));
            if let Some(call) = &passage.call {
                workers[i].run(&mut Frame {
                    columns,
                    args: &call.args,
                    results: &call.results,
                    len,
                });
                columns.pad(call.results.iter().copied(), len);
            }
        }
    }

    /// Evaluate `count` rows of inputs, and fill as many outputs as the rows of `results` hold.
    ///
    /// The capacity must be [`BLOCK`], or at least `count`.
    pub fn run_rows(&mut self, count: usize, rows: &[f64], results: &mut [f64]) {
        let (inputs, outputs) = (self.program.inputs, results.len() / count.max(1));
        for first in (0..count).step_by(BLOCK) {
            let len = (count - first).min(BLOCK);
            for i in 0..inputs {
                let column = rows[first * inputs + i..].iter().step_by(inputs);
                self.input(i, len).iter_mut().zip(column).for_each(|(slot, x)| *slot = *x);
            }
            self.run(len);
            for i in 0..outputs {
                let column = results[first * outputs + i..].iter_mut().step_by(outputs);
                self.output(i, len).iter().zip(column).for_each(|(y, slot)| *slot = *y);
            }
        }
    }

    /// Output `i` of the last run, which had `len` points.
    #[inline]
    pub fn output(&mut self, i: usize, len: usize) -> &[f64] {
        let slot = self.program.outputs[i];
        if !self.columns.places[slot].uniform || len == 1 {
            return self.columns.column(slot, len);
        }
        self.spread.clear();
        self.spread.resize(len, self.columns.column(slot, 1)[0]);
        &self.spread
    }
}

pub(super) fn routine_at(routine: &Arc<dyn Routine>, values: &[f64]) -> Vec<f64> {
    let slots: Vec<Slot> = (0..values.len() + routine.outputs()).collect();
    let (args, results) = slots.split_at(values.len());
    let columns = &mut Columns::new(slots.len(), 0, values, 1);
    routine.clone().worker(1).run(&mut Frame { columns, args, results, len: 1 });
    results.iter().map(|&slot| columns.column(slot, 1)[0]).collect()
}
