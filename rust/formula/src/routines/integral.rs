//! Adaptive Gauss-Legendre integration of a positive function.
//!
//! The first rule, over the whole interval, is traced as plain arithmetic, so a grid can share its
//! work. The error is estimated from the *tail*: the two highest coefficients of the Legendre
//! series through the nodes. Only the points whose tail is too large go on to bisection.

use std::collections::VecDeque;
use std::sync::Arc;

use once_cell::race::OnceBox;

use super::Specialised;
use super::legendre::{gauss_node, legendre, lobatto_node};
use super::table::Tabulated;
use crate::{Expr, Formula, Frame, Machine, Program, Routine, Worker, call};

/// The limit on the estimated relative error that a pole causes. The error is a few times less.
const POLE_TOLERANCE: f64 = 1e-8;
/// A point that needs more pieces than this gets NaN.
const MOST_PIECES: u32 = 8192;

#[derive(Clone, Copy, Debug)]
pub struct Quadrature {
    /// Nodes of the first rule: the fewest with which most points pass.
    pub nodes: usize,
    /// The limit on the tail, relative to the integral. For an analytic function the relative
    /// error is near the square of this; across a kink, it is near this itself.
    pub tail: f64,
    /// Whether the tail is the sum of the four highest coefficients. Where a function turns
    /// sharply, they swing slowly through zero, and two can be small together.
    pub long_tail: bool,
    /// Whether the function may have kinks. Gauss's rule cannot see one between a piece's end and
    /// its outermost node, so Lobatto's is used then.
    pub kinked: bool,
    /// The position of a known singularity past the upper end, or infinity. A weak one barely shows
    /// in the tail even when it is close, so the limit is tightened as it comes nearer.
    pub pole: f64,
    /// The widest span in which no narrow hump of the function can hide between the nodes.
    pub widest: f64,
    /// Where a table of the integral may stand in for it, when many points differ in their ends
    /// alone. Such a table is good to 1e-8, so its results differ by this rule's own error.
    pub table: Option<[f64; 2]>,
}

impl Quadrature {
    /// For a function with no singularity nearby, and no narrow hump.
    pub const fn new(nodes: usize, tail: f64) -> Self {
        Self {
            nodes,
            tail,
            long_tail: false,
            kinked: false,
            pole: f64::INFINITY,
            widest: f64::INFINITY,
            table: None,
        }
    }
}

/// The integral of `body` from `low` to `high`, where `low <= high`.
///
/// The result is continuous in its inputs: as a piece's tail nears the limit, its value is blended
/// smoothly into the sum of its two halves. It is NaN if the bisection does not converge.
pub fn integral(low: Expr, high: Expr, rule: Quadrature, body: impl FnOnce(Expr) -> Expr) -> Expr {
    let (body, captured) = Formula::of_variables(1, |x| vec![body(x[0])]);
    integrate(body, low, high, &captured, rule)[0]
}

/// Integrate every output of `body`, as finely as the first needs.
pub(super) fn integrate(
    body: Formula,
    low: Expr,
    high: Expr,
    captured: &[Expr],
    rule: Quadrature,
) -> Vec<Expr> {
    let mut args = vec![low, high];
    args.extend(captured);
    args.extend(gauss(&body, low, high, captured, rule));
    call(Arc::new(Bisection { body, rule, piece: OnceBox::new() }), &args)
}

/// One rule: the size of the tail, and then the integral of each output.
fn gauss(body: &Formula, low: Expr, high: Expr, captured: &[Expr], rule: Quadrature) -> Vec<Expr> {
    let (nodes, half) = (rule.nodes, (high - low) * 0.5);
    let middle = low + half;
    let mut sums = vec![Expr::from(0.0); body.output_count()];
    let mut tails = vec![Expr::from(0.0); if rule.long_tail { 4 } else { 2 }];
    for i in 0..nodes {
        let (x, weight) = if rule.kinked { lobatto_node(nodes, i) } else { gauss_node(nodes, i) };
        let values = body.inline(&[&[half * x + middle], captured].concat());
        for (sum, &value) in sums.iter_mut().zip(&values) {
            *sum = *sum + value * weight;
        }
        for (tail, degree) in tails.iter_mut().zip((0..nodes).rev()) {
            *tail = *tail + values[0] * (weight * legendre(degree, x)[0] * (2 * degree + 1) as f64);
        }
    }
    let mut tail = if rule.long_tail {
        tails.iter().fold(0.0.into(), |sum: Expr, tail| sum + tail.abs())
    } else {
        // The lower coefficient only guards against a higher one that happens to vanish.
        tails[0].abs().max(tails[1].abs() * 0.25)
    };
    if rule.pole.is_finite() {
        // The pole's error is the tail times ρ^-nodes, for the Bernstein ellipse ρ through it.
        let distance = rule.pole - middle;
        let shrink = half / (distance + (distance.square() - half.square()).sqrt());
        let twelfth = (shrink.square() * shrink).square().square();
        let decay = if nodes >= 12 { twelfth } else { shrink.powf(nodes as f64) };
        tail = tail * (decay * (rule.tail / POLE_TOLERANCE)).max(1.0);
    }
    if rule.widest.is_finite() {
        let excess = (half * (2.0 / rule.widest)).square().square();
        tail = tail.max(sums[0].abs() * excess * rule.tail);
    }
    [tail].iter().chain(&sums).map(|&sum| half.chain(sum)).collect()
}

/// Arguments: the ends, the captured values, and the results of [`gauss`] over the whole span.
struct Bisection {
    body: Formula,
    rule: Quadrature,
    /// [`gauss`] as a program of the ends and the captured values.
    piece: OnceBox<Arc<Program>>,
}

impl Bisection {
    /// The position of the first rule's tail among the arguments.
    fn tail(&self) -> usize {
        self.body.inputs().len() + 1
    }

    fn piece(&self) -> Arc<Program> {
        let most = if self.rule.long_tail { 24 } else { 12 };
        let rule = Quadrature { nodes: self.rule.nodes.clamp(9, most), ..self.rule };
        let piece = |args: &[Expr]| gauss(&self.body, args[0], args[1], &args[2..], rule);
        self.piece.get_or_init(|| Formula::anonymous(self.tail(), piece).compile().into()).clone()
    }

    /// The weight of a piece's two halves in its blended value. It is a smoothstep, from 0 where
    /// the tail is half its limit to 1 at the limit.
    fn blend_weight(&self, tail: f64, scale: f64) -> f64 {
        let excess = 2.0 * tail / (self.rule.tail * scale) - 1.0;
        if excess > 0.0 { excess.min(1.0).powi(2) * (3.0 - 2.0 * excess.min(1.0)) } else { 0.0 }
    }
}

impl Routine for Bisection {
    fn outputs(&self) -> usize {
        self.body.output_count()
    }

    fn cost(&self) -> f64 {
        5.0
    }

    fn worker(self: Arc<Self>, capacity: usize) -> Box<dyn Worker> {
        let capacity = capacity.max(2);
        let (tails, pieces) = (vec![0.0; capacity], vec![0; capacity]);
        let (wholes, queue) = (tails.clone(), VecDeque::new());
        Box::new(BisectionWorker { routine: self, machine: None, tails, wholes, pieces, queue })
    }

    fn specialised(&self, constants: &[Option<f64>]) -> Option<Specialised> {
        let (ends, captured) = constants[..self.tail()].split_at(2);
        (ends.contains(&None) && !captured.contains(&None)).then(|| self.tabulated())?
    }

    fn tabulated(&self) -> Option<Specialised> {
        let range = self.rule.table.filter(|_| self.outputs() == 1)?;
        let routine = Arc::new(Tabulated::new(self.body.clone(), self.rule, range));
        Some(Specialised { routine, args: (0..self.tail()).collect() })
    }

    fn pull_back(
        self: Arc<Self>,
        args: &[Expr],
        _: &[Expr],
        seeds: &[Option<Expr>],
        wanted: &[bool],
    ) -> Vec<Option<Expr>> {
        assert!(seeds[1..].iter().all(Option::is_none), "an integral has no second derivatives");
        leibniz(&self.body, self.rule, args, seeds[0], wanted)
    }
}

/// Leibniz's rule: the integrand at each end, and the integral of its derivatives. The arguments
/// start with the ends and the captured values.
pub(super) fn leibniz(
    body: &Formula,
    rule: Quadrature,
    args: &[Expr],
    seed: Option<Expr>,
    wanted: &[bool],
) -> Vec<Option<Expr>> {
    let mut terms = vec![None; args.len()];
    let Some(seed) = seed else { return terms };
    let captured = &args[2..=body.inputs().len()];
    for (end, sign) in [(0, -1.0), (1, 1.0)].into_iter().filter(|(end, _)| wanted[*end]) {
        let value = body.inline(&[&[args[end]], captured].concat())[0];
        terms[end] = Some(seed.chain(value * sign));
    }
    let by: Vec<usize> = (1..=captured.len()).filter(|&i| wanted[i + 1]).collect();
    if !by.is_empty() {
        let slopes = integrate(body.gradient(&by), args[0], args[1], captured, rule);
        for (&i, &slope) in by.iter().zip(&slopes[1..]) {
            terms[i + 1] = Some(seed.chain(slope));
        }
    }
    terms
}

#[derive(Clone, Copy)]
struct Piece {
    point: usize,
    ends: [f64; 2],
    weight: f64,
}

struct BisectionWorker {
    routine: Arc<Bisection>,
    machine: Option<Machine>,
    tails: Vec<f64>,
    /// The first rule's integral at each point.
    wholes: Vec<f64>,
    pieces: Vec<u32>,
    /// First in, first out, so that the order of a point's sum does not depend on other points.
    queue: VecDeque<Piece>,
}

impl Piece {
    fn halves(self, share: f64) -> [Self; 2] {
        let ([low, high], weight) = (self.ends, self.weight * share);
        let middle = 0.5 * (low + high);
        [[low, middle], [middle, high]].map(|ends| Self { ends, weight, ..self })
    }
}

impl Worker for BisectionWorker {
    fn run(&mut self, frame: &mut Frame) {
        let Self { routine, tails, wholes, pieces, queue, .. } = self;
        let (tail, outputs) = (routine.tail(), routine.outputs());
        for i in (0..outputs).rev() {
            frame.copy_arg(tail + 1 + i, wholes);
            let len = frame.len;
            frame.result(i).copy_from_slice(&wholes[..len]);
        }
        frame.copy_arg(tail, tails);
        let limit = 0.5 * routine.rule.tail;
        let too_coarse = |point: &usize| tails[*point] > limit * wholes[*point].abs();
        // A fold without an early exit vectorises, and most blocks end here.
        let pairs = tails[..frame.len].iter().zip(&wholes[..frame.len]);
        if !pairs.fold(false, |any, (tail, whole)| any | (*tail > limit * whole.abs())) {
            return;
        }
        for point in (0..frame.len).filter(too_coarse) {
            let share = routine.blend_weight(tails[point], wholes[point].abs());
            (0..outputs).for_each(|i| frame.result(i)[point] *= 1.0 - share);
            let ends = [frame.get(0, point), frame.get(1, point)];
            queue.extend(Piece { point, ends, weight: 1.0 }.halves(share));
            pieces[point] = 0;
        }
        while !queue.is_empty() {
            let machine =
                self.machine.get_or_insert_with(|| Machine::new(routine.piece(), tails.len()));
            let len = queue.len().min(tails.len());
            let taken = &queue.make_contiguous()[..len];
            for i in 0..2 {
                machine
                    .input(i, len)
                    .iter_mut()
                    .zip(taken)
                    .for_each(|(x, piece)| *x = piece.ends[i]);
            }
            (2..tail).for_each(|i| frame.gather(i, taken.iter().map(|x| x.point), machine, i));
            machine.run(len);
            tails[..len].copy_from_slice(machine.output(0, len));
            for (lane, &value) in machine.output(1, len).iter().enumerate() {
                // A piece's error is about tail² / value, and is judged against the whole integral.
                let whole = wholes[queue[lane].point].abs().max(value.abs());
                tails[lane] = routine.blend_weight(tails[lane], value.abs().sqrt() * whole.sqrt());
            }
            for i in 0..outputs {
                let (result, values) = (frame.result(i), machine.output(i + 1, len));
                for ((piece, value), share) in queue.iter().zip(values).zip(&*tails) {
                    result[piece.point] += piece.weight * (1.0 - share) * value;
                }
            }
            for &share in &tails[..len] {
                let Some(piece) = queue.pop_front().filter(|_| share > 0.0) else { continue };
                pieces[piece.point] += 2;
                if pieces[piece.point] <= MOST_PIECES {
                    queue.extend(piece.halves(share));
                } else {
                    (0..outputs).for_each(|i| frame.result(i)[piece.point] = f64::NAN);
                }
            }
        }
    }
}
