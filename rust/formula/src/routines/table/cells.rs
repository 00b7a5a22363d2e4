//! The table itself.
//!
//! The range is cut into equal panels, and a panel into as many equal cells as its integrand needs.
//! A cell holds the integral of the polynomial through its nodes. Sums run from a panel's own
//! edges and over whole panels, so a small integral is never the difference of two large ones.
//! Panels are built when a point first needs them, and do not depend on which point that is.

use crate::routines::legendre::{gauss_node, legendre, lobatto_node};
use crate::simd::{self, Kernel, Simd};
use crate::{BLOCK, Machine, Quadrature};

const NODES: usize = 8;
const WIDEST_PANEL: f64 = 1.0;
const MOST_PANELS: usize = 32;
/// Fewer points than this are quicker one by one.
const SHORTEST_RUN: usize = 16;
/// A panel that needs more cells than this is left to the adaptive rule.
const MOST_CELLS: usize = 512;
/// The limit on a cell's highest Legendre coefficients, over its mean. The error is far less.
const TAIL: f64 = 1e-7;
/// Marks a sum over panels that has not been found yet. A true one is positive or NaN.
const UNKNOWN: f64 = -1.0;

/// What turns the values at a cell's nodes into its polynomial.
struct Interpolation {
    nodes: [f64; NODES],
    /// For each node, its part in the powers t, t², … of the integral from the cell's middle.
    powers: [[f64; NODES]; NODES],
    /// For each node, its part in the mean and in the two highest Legendre coefficients.
    checks: [[f64; 3]; NODES],
}

/// Only nodes at a cell's very ends can show a kink beside them.
fn interpolation(kinked: bool) -> Interpolation {
    let node = if kinked { lobatto_node } else { gauss_node };
    let rule: [(f64, f64); NODES] = std::array::from_fn(|i| node(NODES, i));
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
}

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

pub(super) struct Table {
    integrand: Machine,
    interpolation: Interpolation,
    start: f64,
    per_panel: f64,
    fewest_cells: usize,
    panels: Vec<Option<Panel>>,
    cells: Vec<Cell>,
    /// For each pair of panels, the integral over those between them.
    between: Vec<f64>,
}

impl Table {
    pub fn new(integrand: Machine, [start, end]: [f64; 2], rule: Quadrature) -> Self {
        let count = ((end - start) / WIDEST_PANEL).ceil().clamp(1.0, MOST_PANELS as f64);
        let (per_panel, count) = (count / (end - start), count as usize);
        let fewest_cells = ((2.0 / (per_panel * rule.widest)).ceil() as usize).max(4);
        let (panels, between) = (vec![None; count], vec![UNKNOWN; count * count]);
        Self {
            integrand,
            interpolation: interpolation(rule.kinked),
            start,
            per_panel,
            fewest_cells,
            panels,
            cells: Vec::new(),
            between,
        }
    }

    /// Start again, for other captured values.
    pub fn reset(&mut self, captured: &[f64]) {
        captured.iter().zip(1..).for_each(|(&value, i)| self.integrand.set(i, value));
        self.panels.fill(None);
        self.cells.clear();
        self.between.fill(UNKNOWN);
    }

    /// Append `count` cells for a panel, and return the greatest tail over its limit.
    fn fill(&mut self, panel: usize, count: usize) -> f64 {
        let Interpolation { nodes, powers, checks } = &self.interpolation;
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

    #[inline(always)]
    fn between(&mut self, low: usize, high: usize) -> f64 {
        let known = self.between[high * self.panels.len() + low];
        if known == UNKNOWN { self.sum_between(low, high) } else { known }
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
        let between = self.between(low.panel, high.panel);
        (low.after + (between + high.before)).abs()
    }

    /// NaN where the table does not serve.
    pub fn integrate(&mut self, lows: &[f64], highs: &[f64], results: &mut [f64]) {
        let mut last = (highs[0], self.end(highs[0]));
        if lows.len() >= SHORTEST_RUN
            && simd::dispatch(ToOneEnd { table: self, lows, highs, results })
        {
            return;
        }
        for ((result, &low), &high) in results.iter_mut().zip(lows).zip(highs) {
            if high != last.0 {
                last = (high, self.end(high));
            }
            let first = self.end(low);
            *result = if low == high { 0.0 } else { self.integral(first, last.1) };
        }
    }
}

/// [`Table::integrate`] without its branches, for points that share their upper end and start in
/// earlier panels. It gives the same bits, or returns false.
struct ToOneEnd<'a> {
    table: &'a mut Table,
    lows: &'a [f64],
    highs: &'a [f64],
    results: &'a mut [f64],
}

impl Kernel for ToOneEnd<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> bool {
        let Self { table, lows, highs, results } = self;
        let (high, start, per_panel) = (table.end(highs[0]), table.start, table.per_panel);
        let (mut usable, mut lowest, limit) = (true, high.panel as i32, high.panel as f64);
        for ((place, &low), &end) in results.iter_mut().zip(lows).zip(highs) {
            *place = (low - start) * per_panel;
            usable &= (*place >= 0.0) & (*place < limit) & (end == highs[0]);
            lowest = lowest.min(floor(*place).1);
        }
        if !usable {
            return false;
        }
        // For each panel: its first cell, its count of cells, and the integral from its end on.
        let mut panels = [(0, 0.0, 0.0); MOST_PANELS];
        for (index, slot) in panels.iter_mut().enumerate().take(high.panel).skip(lowest as usize) {
            let Panel { first, cells, .. } = table.panel(index);
            *slot = (first, cells, table.between(index, high.panel) + high.before);
        }
        for result in results {
            let (whole, index) = floor(*result);
            let (first, cells, rest) = panels[index as usize % MOST_PANELS];
            let within = (*result - whole) * cells;
            let (passed, index) = floor(within);
            let cell = &table.cells[first + index as usize];
            *result = (cell.after - cell.at(2.0 * (within - passed) - 1.0) + rest).abs();
        }
        true
    }
}

/// Of a small number that is not negative. The sum leaves the integer in its low bits, which is
/// quicker than a cast that must saturate.
#[inline(always)]
fn floor(x: f64) -> (f64, i32) {
    let whole = x.floor();
    (whole, (whole + (1u64 << 52) as f64).to_bits() as i32)
}
