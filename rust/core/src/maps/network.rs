//! A feed-forward network whose activation is √(1 + u²), with its derivatives.

use std::sync::Arc;

use super::format::{StoredLayer, WIDEST_LAYER};
use super::layer::{ACTIVATE, ACTIVATE_AND_SAVE, BACKWARD, IDENTITY, Layer, Row, STRIP};
use cracklife_formula::simd::{self, Kernel, Simd, Vector, WIDEST};
use cracklife_formula::{Expr, Frame, Routine, Worker, call};

/// Up to this many points are evaluated one by one, since a strip of them would be mostly empty.
const FEW: usize = 4;

struct Weights {
    layers: Vec<Layer>,
    transposed: Vec<Layer>,
}

impl Weights {
    fn inputs(&self) -> usize {
        self.layers[0].inputs
    }

    fn outputs(&self) -> usize {
        self.layers[self.layers.len() - 1].units
    }
}

pub(super) struct Network {
    weights: Arc<Weights>,
    /// The routine that takes the inputs and then a seed for each output, and gives the seeded sum's
    /// derivative by each input, by backpropagation. In that routine this field is `None`.
    adjoint: Option<Arc<Network>>,
}

impl Network {
    pub fn new(layers: &[StoredLayer]) -> Self {
        let layer = |StoredLayer { weights, biases }: &StoredLayer| {
            let at = |row: usize, unit: usize| {
                if row == 0 { biases[unit] } else { weights[unit][row - 1] }
            };
            Layer::new(weights[0].len(), biases.len(), at)
        };
        let layers: Vec<Layer> = layers.iter().map(layer).collect();
        let transposed = layers.iter().map(Layer::transposed).collect();
        let weights = Arc::new(Weights { layers, transposed });
        let adjoint = Self { weights: weights.clone(), adjoint: None };
        Self { weights, adjoint: Some(Arc::new(adjoint)) }
    }

    fn is_adjoint(&self) -> bool {
        self.adjoint.is_none()
    }
}

impl Routine for Network {
    fn outputs(&self) -> usize {
        if self.is_adjoint() { self.weights.inputs() } else { self.weights.outputs() }
    }

    fn cost(&self) -> f64 {
        let layer = |x: &Layer| x.units as f64 * (0.4 + 0.03 * x.inputs as f64);
        let passes = 1 + usize::from(self.is_adjoint());
        self.weights.layers.iter().map(layer).sum::<f64>() * passes as f64
    }

    fn worker(self: Arc<Self>, _: usize) -> Box<dyn Worker> {
        Box::new(Evaluator(self))
    }

    fn pull_back(
        self: Arc<Self>,
        args: &[Expr],
        _: &[Expr],
        seeds: &[Option<Expr>],
        wanted: &[bool],
    ) -> Vec<Option<Expr>> {
        let adjoint = self.adjoint.clone().expect("a map has no second derivatives");
        let seeds = seeds.iter().map(|seed| seed.unwrap_or(0.0.into()));
        let terms = call(adjoint, &Vec::from_iter(args.iter().copied().chain(seeds)));
        terms.into_iter().zip(wanted).map(|(term, wanted)| wanted.then_some(term)).collect()
    }
}

struct Evaluator(Arc<Network>);

thread_local! {
    /// Scratch space: two layers' values, and then the slopes of each layer's activations. All of
    /// a thread's networks share it, so that it stays in cache.
    static ROWS: std::cell::RefCell<Vec<Row>> = const { std::cell::RefCell::new(Vec::new()) };
}

impl Worker for Evaluator {
    fn run(&mut self, frame: &mut Frame) {
        let (weights, slopes) = (&*self.0.weights, self.0.is_adjoint());
        if frame.len <= FEW && !slopes {
            return simd::dispatch(SinglePoints { weights, frame });
        }
        ROWS.with_borrow_mut(|rows| {
            let count = (2 + weights.layers.len()) * WIDEST_LAYER;
            rows.resize(rows.len().max(count), Row([0.0; STRIP]));
            simd::dispatch(Block { weights, rows, frame, slopes });
        });
    }
}

struct Block<'a, 'b> {
    weights: &'a Weights,
    rows: &'a mut [Row],
    frame: &'a mut Frame<'b>,
    slopes: bool,
}

impl Kernel for Block<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        // The sums fill half of the registers: AVX-512 has 32, and x86's other levels 16.
        if S::WIDTH == WIDEST { self.strips::<S, 4>(simd) } else { self.strips::<S, 2>(simd) }
    }
}

impl Block<'_, '_> {
    #[inline(always)]
    fn strips<S: Simd, const K: usize>(self, simd: S) {
        let Self { weights, rows, frame, slopes } = self;
        let (layers, inputs, outputs) = (&weights.layers, weights.inputs(), weights.outputs());
        let ([from, to, stored @ ..], last) =
            (rows.as_chunks_mut::<WIDEST_LAYER>().0, layers.len() - 1)
        else {
            unreachable!("the worker made room")
        };
        let (mut from, mut to) = (from, to);
        for start in (0..frame.len).step_by(Vector::<S, K>::LANES) {
            for (i, row) in from[..inputs].iter_mut().enumerate() {
                frame.load::<S, K>(simd, i, start).store(&mut row.0, 0);
            }
            for (depth, (layer, stored)) in layers.iter().zip(&mut *stored).enumerate() {
                match (depth == last, slopes) {
                    (true, true) => break,
                    (true, _) => layer.strip::<S, K, IDENTITY>(simd, from, to, stored),
                    (_, true) => layer.strip::<S, K, ACTIVATE_AND_SAVE>(simd, from, to, stored),
                    _ => layer.strip::<S, K, ACTIVATE>(simd, from, to, stored),
                }
                std::mem::swap(&mut from, &mut to);
            }
            if slopes {
                for (unit, row) in from[..outputs].iter_mut().enumerate() {
                    frame.load::<S, K>(simd, inputs + unit, start).store(&mut row.0, 0);
                }
                for depth in (0..=last).rev() {
                    let layer = &weights.transposed[depth];
                    match depth {
                        0 => layer.strip::<S, K, IDENTITY>(simd, from, to, &mut stored[last]),
                        _ => layer.strip::<S, K, BACKWARD>(simd, from, to, &mut stored[depth - 1]),
                    }
                    std::mem::swap(&mut from, &mut to);
                }
            }
            for (i, row) in from[..if slopes { inputs } else { outputs }].iter().enumerate() {
                frame.store(Vector::<S, K>::load(simd, &row.0, 0), i, start);
            }
        }
    }
}

struct SinglePoints<'a, 'b> {
    weights: &'a Weights,
    frame: &'a mut Frame<'b>,
}

impl Kernel for SinglePoints<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let (Self { weights, frame }, mut scratch) = (self, [[0.0; WIDEST_LAYER]; 2]);
        let [mut from, mut to] = scratch.each_mut();
        for point in 0..frame.len {
            for (i, x) in from[..weights.inputs()].iter_mut().enumerate() {
                *x = frame.get(i, point);
            }
            for (depth, layer) in weights.layers.iter().enumerate() {
                layer.single_point(simd, from, to, depth + 1 < weights.layers.len());
                std::mem::swap(&mut from, &mut to);
            }
            for (i, &y) in from[..weights.outputs()].iter().enumerate() {
                frame.result(i)[point] = y;
            }
        }
    }
}
