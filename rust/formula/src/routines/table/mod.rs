//! An integral that is tabulated once, for points that differ only in its ends.

mod cells;

use std::sync::Arc;

use once_cell::race::OnceBox;

use super::integral::{integrate, leibniz};
use crate::{BLOCK, Expr, Formula, Frame, Machine, Program, Quadrature, Routine, Worker};
use cells::Table;

/// Arguments: the ends and the captured values.
pub(super) struct Tabulated {
    body: Formula,
    rule: Quadrature,
    range: [f64; 2],
    integrand: OnceBox<Arc<Program>>,
    /// For the points that the table does not cover.
    adaptive: OnceBox<Arc<Program>>,
}

impl Tabulated {
    pub fn new(body: Formula, rule: Quadrature, range: [f64; 2]) -> Self {
        // Room for an end that rounding has put just outside.
        let range = [range[0] - 1e-9, range[1] + 1e-9];
        Self { body, rule, range, integrand: OnceBox::new(), adaptive: OnceBox::new() }
    }

    fn adaptive(&self) -> Arc<Program> {
        let whole = |x: &[Expr]| integrate(self.body.clone(), x[0], x[1], &x[2..], self.rule);
        let compile = || Formula::anonymous(self.body.inputs().len() + 1, whole).compile().into();
        self.adaptive.get_or_init(compile).clone()
    }
}

impl Routine for Tabulated {
    fn outputs(&self) -> usize {
        1
    }

    fn cost(&self) -> f64 {
        8.0
    }

    fn worker(self: Arc<Self>, capacity: usize) -> Box<dyn Worker> {
        let integrand = self.integrand.get_or_init(|| self.body.compile().into()).clone();
        Box::new(TableWorker {
            table: Table::new(Machine::new(integrand, BLOCK), self.range, self.rule),
            captured: vec![f64::NAN; self.body.inputs().len() - 1],
            routine: self,
            adaptive: None,
            columns: std::array::from_fn(|_| vec![0.0; capacity]),
            changes: vec![false; capacity],
        })
    }

    fn pull_back(
        self: Arc<Self>,
        args: &[Expr],
        _: &[Expr],
        seeds: &[Option<Expr>],
        wanted: &[bool],
    ) -> Vec<Option<Expr>> {
        leibniz(&self.body, self.rule, args, seeds[0], wanted)
    }
}

struct TableWorker {
    routine: Arc<Tabulated>,
    table: Table,
    /// The values for which the table stands.
    captured: Vec<f64>,
    adaptive: Option<Machine>,
    columns: [Vec<f64>; 2],
    /// Whether each point's captured values differ from those of the point before.
    changes: Vec<bool>,
}

impl Worker for TableWorker {
    fn run(&mut self, frame: &mut Frame) {
        let Self { table, captured, columns: [lows, highs], changes, .. } = self;
        let len = frame.len;
        changes.fill(false);
        for i in (2..frame.arg_count()).filter(|&i| !frame.is_uniform(i)) {
            frame.copy_arg(i, lows);
            let steps = changes[1..len].iter_mut().zip(&lows[1..]).zip(&*lows);
            steps.for_each(|((change, new), old)| *change |= new.to_bits() != old.to_bits());
        }
        frame.copy_arg(0, lows);
        frame.copy_arg(1, highs);
        let mut first = 0;
        while first < len {
            let end =
                changes[first + 1..len].iter().position(|&x| x).map_or(len, |i| first + 1 + i);
            let own = (2..frame.arg_count()).map(|i| frame.get(i, first));
            if !own.clone().eq(captured.iter().copied()) {
                captured.iter_mut().zip(own).for_each(|(kept, value)| *kept = value);
                table.reset(captured);
            }
            table.integrate(
                &lows[first..end],
                &highs[first..end],
                &mut frame.result(0)[first..end],
            );
            first = end;
        }
        if frame.result(0).iter().fold(false, |any, x| any | x.is_nan()) {
            self.finish_adaptively(frame);
        }
    }
}

impl TableWorker {
    fn finish_adaptively(&mut self, frame: &mut Frame) {
        let points: Vec<usize> = (0..frame.len).filter(|&i| frame.result(0)[i].is_nan()).collect();
        let start = || Machine::new(self.routine.adaptive(), self.changes.len());
        let (machine, len) = (self.adaptive.get_or_insert_with(start), points.len());
        (0..frame.arg_count()).for_each(|i| frame.gather(i, points.iter().copied(), machine, i));
        machine.run(len);
        for (&value, &point) in machine.output(0, len).iter().zip(&points) {
            frame.result(0)[point] = value;
        }
    }
}
