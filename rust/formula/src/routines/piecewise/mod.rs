//! Piecewise cubics of one variable, which share their breaks.

mod approximation;
mod features;

use std::sync::Arc;

use serde::Deserialize;

pub use approximation::splined;

use crate::{Expr, Frame, Routine, Worker, call};

/// Breaks may crowd, so a guide has many cells for each while it still fits in the cache.
const FINEST_GUIDE: usize = 4096;

#[derive(Clone, Deserialize)]
#[serde(try_from = "Stored")]
pub struct Piecewise {
    breaks: Vec<f64>,
    /// For each function and piece, a cubic in the distance from the piece's break, constant first.
    functions: Vec<Vec<[f64; 4]>>,
    /// Speeds the search: for each of many equal cells, the number of inner breaks before it.
    guide: Vec<u32>,
    cells_per_unit: f64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    breaks: Vec<f64>,
    functions: Vec<Vec<[f64; 4]>>,
}

impl TryFrom<Stored> for Piecewise {
    type Error = &'static str;

    fn try_from(stored: Stored) -> Result<Self, &'static str> {
        Self::new(stored.breaks, stored.functions)
    }
}

impl Piecewise {
    pub fn new(breaks: Vec<f64>, functions: Vec<Vec<[f64; 4]>>) -> Result<Self, &'static str> {
        let sound = breaks.len() >= 2
            && breaks.windows(2).all(|pair| pair[0] < pair[1])
            && !functions.is_empty()
            && functions.iter().all(|pieces| pieces.len() + 1 == breaks.len());
        if !sound {
            return Err("a spline needs rising breaks and a cubic between each two");
        }
        let pieces = breaks.len() - 1;
        let cells = (2 * pieces).max(FINEST_GUIDE.min(64 * pieces));
        let cells_per_unit = cells as f64 / (breaks[pieces] - breaks[0]);
        let mut curves = Self { breaks, functions, guide: vec![0; cells + 2], cells_per_unit };
        for i in 1..pieces {
            let cell = curves.cell(curves.breaks[i]);
            curves.guide[cell + 1] += 1;
        }
        for cell in 1..curves.guide.len() {
            curves.guide[cell] += curves.guide[cell - 1];
        }
        Ok(curves)
    }

    /// The first and the last break.
    #[inline]
    pub fn ends(&self) -> [f64; 2] {
        [self.breaks[0], self.breaks[self.breaks.len() - 1]]
    }

    #[inline]
    fn cell(&self, x: f64) -> usize {
        (((x - self.breaks[0]) * self.cells_per_unit) as u32 as usize).min(self.guide.len() - 2)
    }

    /// The piece that holds `x`, and the distance from that piece's break.
    #[inline(always)]
    fn locate(&self, x: f64) -> (usize, f64) {
        let cell = self.cell(x);
        let (first, last) = (self.guide[cell] as usize, self.guide[cell + 1] as usize);
        // Most cells hold one break or none, and a branch between those two would be mispredicted.
        let passed = match last - first {
            count @ ..=1 => count & usize::from(self.breaks[first + 1] <= x),
            _ => self.breaks[first + 1..=last].partition_point(|&at| at <= x),
        };
        (first + passed, x - self.breaks[first + passed])
    }

    /// The first function at one point, outside any trace.
    #[inline]
    pub fn value(&self, x: f64) -> f64 {
        let (piece, t) = self.locate(x);
        cubic(self.functions[0][piece], t)
    }

    pub fn breaks(&self) -> &[f64] {
        &self.breaks
    }

    /// The sum of the functions.
    pub fn sum(&self) -> Self {
        let term = |piece: usize, k: usize| self.functions.iter().map(|x| x[piece][k]).sum();
        let pieces = (0..self.breaks.len() - 1).map(|piece| [0, 1, 2, 3].map(|k| term(piece, k)));
        Self { functions: vec![pieces.collect()], ..self.clone() }
    }

    pub fn count(&self) -> usize {
        self.functions.len()
    }

    /// Each function at `x`. The end pieces go on past their breaks.
    pub fn at(self: &Arc<Self>, x: Expr) -> Vec<Expr> {
        call(self.clone(), &[x])
    }

    pub fn derivative(&self) -> Self {
        let slope = |&[_, b, c, d]: &[f64; 4]| [b, 2.0 * c, 3.0 * d, 0.0];
        let functions = self.functions.iter().map(|pieces| pieces.iter().map(slope).collect());
        Self { functions: functions.collect(), ..self.clone() }
    }
}

#[inline]
fn cubic([a, b, c, d]: [f64; 4], t: f64) -> f64 {
    ((d * t + c) * t + b) * t + a
}

impl Routine for Piecewise {
    fn outputs(&self) -> usize {
        self.count()
    }

    fn cost(&self) -> f64 {
        5.0 + self.count() as f64
    }

    fn worker(self: Arc<Self>, capacity: usize) -> Box<dyn Worker> {
        Box::new(Lookup { curves: self, offsets: vec![0.0; capacity], pieces: vec![0; capacity] })
    }

    fn pull_back(
        self: Arc<Self>,
        args: &[Expr],
        _: &[Expr],
        seeds: &[Option<Expr>],
        _: &[bool],
    ) -> Vec<Option<Expr>> {
        let slopes = Arc::new(self.derivative()).at(args[0]);
        let terms =
            seeds.iter().zip(slopes).filter_map(|(seed, slope)| Some((*seed)?.chain(slope)));
        vec![terms.reduce(|sum, term| sum + term)]
    }
}

struct Lookup {
    curves: Arc<Piecewise>,
    /// Each point's piece, and its distance from that piece's break.
    pieces: Vec<usize>,
    offsets: Vec<f64>,
}

impl Worker for Lookup {
    fn run(&mut self, frame: &mut Frame) {
        let Self { curves, pieces, offsets } = self;
        frame.copy_arg(0, offsets);
        for (piece, x) in pieces[..frame.len].iter_mut().zip(offsets.iter_mut()) {
            (*piece, *x) = curves.locate(*x);
        }
        for (i, cubics) in curves.functions.iter().enumerate() {
            for ((result, &piece), &t) in frame.result(i).iter_mut().zip(&*pieces).zip(&*offsets) {
                *result = cubic(cubics[piece], t);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Piecewise;

    #[test]
    fn finds_the_piece_among_crowded_breaks() {
        let breaks: Vec<f64> = (0..50).map(|i| f64::from(i).powi(4)).collect();
        let steps = (0..49).map(|i| [f64::from(i), 0.0, 0.0, 0.0]).collect();
        let steps = Piecewise::new(breaks.clone(), vec![steps]).unwrap();
        for (i, pair) in breaks.windows(2).enumerate() {
            for x in [pair[0], 0.5 * (pair[0] + pair[1]), pair[1].next_down()] {
                assert_eq!(steps.value(x), i as f64);
            }
        }
        assert_eq!([steps.value(-1.0), steps.value(1e99)], [0.0, 48.0]);
        assert!(steps.value(f64::NAN).is_nan());
    }
}
