//! An integral that is tabulated once, for points that differ only in its ends.
//!
//! The range is cut into equal panels, and a panel into as many equal cells as its integrand needs.
//! A cell holds the integral of the polynomial through its Gauss nodes. Sums run from a panel's own
//! edges and over whole panels, so a small integral is never the difference of two large ones.
//! Panels are built when a point first needs them, and do not depend on which point that is.

use std::sync::{Arc, LazyLock, OnceLock};

use super::integral::{integrate, leibniz};
use super::legendre::{gauss_node, legendre};
use crate::{BLOCK, Expr, Formula, Frame, Machine, Program, Quadrature, Routine, Worker};

const NODES: usize = 8;
const WIDEST_PANEL: f64 = 1.0;
/// A panel that needs more cells than this is left to the adaptive rule.
const MOST_CELLS: usize = 512;
/// The limit on a cell's highest Legendre coefficients, over its mean. The error is far less.
const TAIL: f64 = 1e-7;
/// Marks a sum over panels that has not been found yet. A true one is positive or NaN.
const UNKNOWN: f64 = -1.0;

/// Arguments: the ends and the captured values.
pub(super) struct Tabulated {
    body: Formula,
    rule: Quadrature,
    range: [f64; 2],
    integrand: OnceLock<Arc<Program>>,
    /// For the points that the table does not cover.
    adaptive: OnceLock<Arc<Program>>,
}

impl Tabulated {
    pub fn new(body: Formula, rule: Quadrature, range: [f64; 2]) -> Self {
        // Room for an end that rounding has put just outside.
        let range = [range[0] - 1e-9, range[1] + 1e-9];
        Self { body, rule, range, integrand: OnceLock::new(), adaptive: OnceLock::new() }
    }

    fn adaptive(&self) -> Arc<Program> {
        let whole = |x: &[Expr]| integrate(self.body.clone(), x[0], x[1], &x[2..], self.rule);
        let compile = || Formula::anonymous(self.body.inputs().len() + 1, whole).compile();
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
        let integrand = self.integrand.get_or_init(|| self.body.compile()).clone();
        Box::new(TableWorker {
            table: Table::new(Machine::new(integrand, BLOCK), self.range, self.rule.widest),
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

/// What turns the values at a cell's nodes into its polynomial.
struct Interpolation {
    nodes: [f64; NODES],
    /// For each node, its part in the powers t, t², … of the integral from the cell's middle.
    powers: [[f64; NODES]; NODES],
    /// For each node, its part in the mean and in the two highest Legendre coefficients.
    checks: [[f64; 3]; NODES],
}

static INTERPOLATION: LazyLock<Interpolation> = LazyLock::new(|| {
    let rule: [(f64, f64); NODES] = std::array::from_fn(|i| gauss_node(NODES, i));
    let nodes = rule.map(|(x, _)| x);
    let powers = nodes.map(|own| {
        // Lagrange's polynomial, multiplied out.
        let mut terms = [0.0; NODES];
        terms[0] = 1.0;
        for other in nodes.into_iter().filter(|&other| other != own) {
            let lower = |k: usize| k.checked_sub(1).map_or(0.0, |k| terms[k]);
            terms = std::array::from_fn(|k| (lower(k) - other * terms[k]) / (own - other));
        }
        std::array::from_fn(|k| terms[k] / (k + 1) as f64)
    });
    let checks = rule.map(|(x, weight)| {
        let ([_, highest, next], order) = (legendre(NODES, x), NODES as f64);
        [0.5, highest * (order - 0.5), next * (order - 1.5)].map(|p| p * weight)
    });
    Interpolation { nodes, powers, checks }
});

#[derive(Clone, Copy, Default)]
struct Cell {
    powers: [f64; NODES],
    /// The integrals from the panel's start to the cell's middle, and from there to its end.
    before: f64,
    after: f64,
}

impl Cell {
    /// The integral from the middle to `t`, which is ±1 at the cell's ends.
    #[inline(always)]
    fn at(&self, t: f64) -> f64 {
        let (c, square) = (&self.powers, t * t);
        let pair = |i: usize| c[i] + c[i + 1] * t;
        ((pair(0) + pair(2) * square) + (pair(4) + pair(6) * square) * (square * square)) * t
    }
}

#[derive(Clone, Copy)]
struct Panel {
    first: usize,
    cells: f64,
    /// NaN if the cells could not follow the integrand.
    total: f64,
}

/// An end of an integral: its panel, and the integrals over that panel before and after it.
#[derive(Clone, Copy)]
struct End {
    panel: usize,
    before: f64,
    after: f64,
}

struct Table {
    integrand: Machine,
    start: f64,
    per_panel: f64,
    fewest_cells: usize,
    panels: Vec<Option<Panel>>,
    cells: Vec<Cell>,
    /// For each pair of panels, the integral over those between them.
    between: Vec<f64>,
}

impl Table {
    fn new(integrand: Machine, [start, end]: [f64; 2], widest: f64) -> Self {
        let count = ((end - start) / WIDEST_PANEL).ceil().max(1.0);
        let (per_panel, count) = (count / (end - start), count as usize);
        let fewest_cells = ((2.0 / (per_panel * widest)).ceil() as usize).max(4);
        let (panels, between) = (vec![None; count], vec![UNKNOWN; count * count]);
        Self { integrand, start, per_panel, fewest_cells, panels, cells: Vec::new(), between }
    }

    /// Start again, for other captured values.
    fn reset(&mut self, captured: &[f64]) {
        captured.iter().zip(1..).for_each(|(&value, i)| self.integrand.set(i, value));
        self.panels.fill(None);
        self.cells.clear();
        self.between.fill(UNKNOWN);
    }

    /// Append `count` cells for a panel, and return the greatest tail over its limit.
    fn fill(&mut self, panel: usize, count: usize) -> f64 {
        let Interpolation { nodes, powers, checks } = &*INTERPOLATION;
        let half = 0.5 / (self.per_panel * count as f64);
        let (start, mut worst) = (self.start + panel as f64 / self.per_panel, 0.0);
        for first in (0..count).step_by(BLOCK / NODES) {
            let len = (count - first).min(BLOCK / NODES) * NODES;
            for (cell, places) in (first..).zip(self.integrand.input(0, len).chunks_mut(NODES)) {
                let middle = start + half * (2 * cell + 1) as f64;
                places.iter_mut().zip(nodes).for_each(|(place, x)| *place = middle + half * x);
            }
            self.integrand.run(len);
            for values in self.integrand.output(0, len).chunks_exact(NODES) {
                let (mut cell, mut sums) = (Cell::default(), [0.0; 3]);
                for ((value, powers), checks) in values.iter().zip(powers).zip(checks) {
                    cell.powers
                        .iter_mut()
                        .zip(powers)
                        .for_each(|(sum, x)| *sum += value * half * x);
                    sums.iter_mut().zip(checks).for_each(|(sum, x)| *sum += value * x);
                }
                let excess = (sums[1].abs() + 0.1 * sums[2].abs()) / (TAIL * sums[0].abs());
                worst = if excess.is_nan() { f64::INFINITY } else { excess.max(worst) };
                self.cells.push(cell);
            }
        }
        worst
    }

    #[cold]
    fn build(&mut self, index: usize) -> Panel {
        let (first, mut count) = (self.cells.len(), self.fewest_cells as f64);
        while count <= MOST_CELLS as f64 {
            let excess = self.fill(index, count as usize);
            if excess <= 1.0 {
                break;
            }
            self.cells.truncate(first);
            // The tail falls as the sixth power of a cell's width, or faster.
            count = (count * (1.2 * excess.powf(1.0 / 6.0)).min(8.0)).ceil();
        }
        if self.cells.len() == first {
            self.cells.push(Cell { powers: [f64::NAN; NODES], ..Cell::default() });
        }
        let (cells, mut before, mut after) = (&mut self.cells[first..], 0.0, 0.0);
        for cell in cells.iter_mut() {
            cell.before = before - cell.at(-1.0);
            before = cell.before + cell.at(1.0);
        }
        for cell in cells.iter_mut().rev() {
            cell.after = after + cell.at(1.0);
            after = cell.after - cell.at(-1.0);
        }
        *self.panels[index].insert(Panel { first, cells: cells.len() as f64, total: before })
    }

    #[inline(always)]
    fn panel(&mut self, index: usize) -> Panel {
        self.panels[index].unwrap_or_else(|| self.build(index))
    }

    /// Outside the range, the integrals are NaN.
    #[inline(always)]
    fn end(&mut self, x: f64) -> End {
        let place = (x - self.start) * self.per_panel;
        if !(place >= 0.0 && place < self.panels.len() as u32 as f64) {
            return End { panel: 0, before: f64::NAN, after: f64::NAN };
        }
        let whole = place as u32;
        let Panel { first, cells, .. } = self.panel(whole as usize);
        let within = (place - f64::from(whole)) * cells;
        let passed = within as u32;
        let cell = &self.cells[first + passed as usize];
        let part = cell.at(2.0 * (within - f64::from(passed)) - 1.0);
        End { panel: whole as usize, before: cell.before + part, after: cell.after - part }
    }

    #[cold]
    fn sum_between(&mut self, low: usize, high: usize) -> f64 {
        let sum = (low + 1..high).fold(0.0, |sum, index| sum + self.panel(index).total);
        self.between[high * self.panels.len() + low] = sum;
        sum
    }

    /// NaN where the table does not serve.
    #[inline(always)]
    fn integral(&mut self, low: End, high: End) -> f64 {
        if low.panel >= high.panel {
            let early = high.before < low.after;
            let within = if early { high.before - low.before } else { low.after - high.after };
            // Rounding may leave a trace below zero.
            return if low.panel == high.panel { within.abs() } else { f64::NAN };
        }
        let known = self.between[high.panel * self.panels.len() + low.panel];
        let between =
            if known == UNKNOWN { self.sum_between(low.panel, high.panel) } else { known };
        (low.after + high.before + between).abs()
    }

    fn integrate(&mut self, lows: &[f64], highs: &[f64], results: &mut [f64]) {
        let mut last = (highs[0], self.end(highs[0]));
        for ((result, &low), &high) in results.iter_mut().zip(lows).zip(highs) {
            if high != last.0 {
                last = (high, self.end(high));
            }
            let first = self.end(low);
            *result = if low == high { 0.0 } else { self.integral(first, last.1) };
        }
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
        for i in (2..frame.arg_count()).filter(|&i| varies(frame, i)) {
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

/// Whether an argument has a value for each point, and not one for all.
fn varies(frame: &Frame, arg: usize) -> bool {
    !frame.columns.places[frame.args[arg]].uniform
}

impl TableWorker {
    fn finish_adaptively(&mut self, frame: &mut Frame) {
        let points: Vec<usize> = (0..frame.len).filter(|&i| frame.result(0)[i].is_nan()).collect();
        let start = || Machine::new(self.routine.adaptive(), self.changes.len());
        let (machine, len) = (self.adaptive.get_or_insert_with(start), points.len());
        for i in 0..frame.arg_count() {
            let column = machine.input(i, len).iter_mut().zip(&points);
            column.for_each(|(value, &point)| *value = frame.get(i, point));
        }
        machine.run(len);
        for (&value, &point) in machine.output(0, len).iter().zip(&points) {
            frame.result(0)[point] = value;
        }
    }
}
