//! The first place where a function reaches zero from below, for every point of a block at once.

use std::sync::Arc;

use super::Specialised;
use super::crossings::Crossings;
use crate::graph::Op;
use crate::{Expr, Formula, Frame, Machine, Program, Routine, Worker, call};

/// On the function's value. If the function is the logarithm of a ratio, this is a relative error.
const TOLERANCE: f64 = 1e-13;
/// A point that needs more strides to find a bracket, or more steps to close it, gets NaN.
const MOST_STRIDES: usize = 100_000;
const MOST_STEPS: usize = 80 * BISECT_EVERY;
/// One step in this many halves the bracket, so that it closes even on a jump in the function.
const BISECT_EVERY: usize = 8;

/// The least `x` from `low` to `high` at which a function is at least 0, or infinity if there is
/// none. The result is NaN if the function is NaN at any place that the search tries.
///
/// `body` gives the function's value and a stride: a distance ahead within which it cannot reach 0
/// and fall back. That is infinite for a function that only rises.
pub fn first_crossing(low: Expr, high: Expr, body: impl FnOnce(Expr) -> [Expr; 2]) -> Expr {
    search(None, low, high, body)
}

/// As [`first_crossing`], for a stride that also keeps the function from falling to 0 and rising
/// again. Searches within `range` that differ only in their ends then share their work.
pub fn first_crossing_within(
    range: [f64; 2],
    low: Expr,
    high: Expr,
    body: impl FnOnce(Expr) -> [Expr; 2],
) -> Expr {
    search(Some(range), low, high, body)
}

fn search(
    range: Option<[f64; 2]>,
    low: Expr,
    high: Expr,
    body: impl FnOnce(Expr) -> [Expr; 2],
) -> Expr {
    let (body, captured) = Formula::of_variables(1, |x| body(x[0]).to_vec());
    let routine = Crossing { program: body.compile(), body, range };
    call(Arc::new(routine), &[&[low, high], &captured[..]].concat())[0]
}

struct Crossing {
    body: Formula,
    program: Arc<Program>,
    range: Option<[f64; 2]>,
}

impl Routine for Crossing {
    fn outputs(&self) -> usize {
        1
    }

    fn cost(&self) -> f64 {
        (self.program.cost + 2.0) * 12.0
    }

    fn worker(self: Arc<Self>, capacity: usize) -> Box<dyn Worker> {
        let machine = Machine::new(self.program.clone(), capacity);
        let (strides, searches) = (vec![0.0; capacity], Vec::with_capacity(capacity));
        Box::new(RootWorker { machine, strides, searches })
    }

    /// Constants are worth folding into a body that calls routines, since those may use them too.
    fn specialised(&self, constants: &[Option<f64>]) -> Option<Specialised> {
        let calls = self.body.nodes.iter().any(|node| matches!(node.op, Op::Call(_)));
        (calls && constants[2..].iter().any(Option::is_some)).then(|| {
            let body = self.body.bind(&[&[None], &constants[2..]].concat());
            let range = self.range.filter(|_| !constants[2..].contains(&None));
            if let Some(all) = range.and_then(|range| Crossings::find(&body, range)) {
                return Specialised { routine: Arc::new(all), args: vec![0, 1] };
            }
            let args = (0..constants.len()).filter(|&i| i < 2 || constants[i].is_none()).collect();
            Specialised {
                routine: Arc::new(Self { program: body.compile(), body, range: self.range }),
                args,
            }
        })
    }

    fn pull_back(
        self: Arc<Self>,
        args: &[Expr],
        results: &[Expr],
        seeds: &[Option<Expr>],
        wanted: &[bool],
    ) -> Vec<Option<Expr>> {
        let mut terms = vec![None; args.len()];
        let (Some(seed), root) = (seeds[0], results[0]) else { return terms };
        terms[0] = Some(args[0].if_less(root, 0.0, seed));
        // Between the ends the implicit function theorem applies: dx/dp = -(∂f/∂p) / (∂f/∂x).
        let inside = args[0].if_less(root, args[1].if_less(root, 0.0, seed), 0.0);
        let by: Vec<usize> = (0..args.len() - 1).filter(|&i| i == 0 || wanted[i + 1]).collect();
        let slopes = self.body.gradient(&by).inline(&[&[root.min(args[1])], &args[2..]].concat());
        let shift = inside.chain(-1.0 / slopes[1]);
        for (&i, &slope) in by.iter().zip(&slopes[1..]).skip(1) {
            terms[i + 1] = Some(shift.chain(slope));
        }
        terms
    }
}

/// One point's search. It steps ahead until it has bracketed a root, and then closes the bracket by
/// Anderson and Björck's variant of false position.
#[derive(Clone, Copy)]
struct Search {
    point: usize,
    /// Where the function is wanted next.
    x: f64,
    /// The latest (x, value), and the other end of the bracket once there is one.
    latest: (f64, f64),
    other: Option<(f64, f64)>,
    /// The step at which the bracket was found.
    bracketed: usize,
}

impl Search {
    /// Take the function's value at `x`, and return the root or move `x` on. `ahead` gives the next
    /// place to try while there is no bracket.
    #[inline]
    fn advance(&mut self, value: f64, step: usize, ahead: impl Fn() -> Option<f64>) -> Option<f64> {
        let (x, previous) = (self.x, std::mem::replace(&mut self.latest, (self.x, value)));
        let (far, far_value) = match self.other {
            _ if value.is_nan() || step >= MOST_STRIDES || step >= self.bracketed + MOST_STEPS => {
                return Some(f64::NAN);
            }
            None if value < 0.0 => {
                let Some(next) = ahead() else { return Some(f64::INFINITY) };
                (self.x, self.bracketed) = (next, step + 1);
                return None;
            }
            None if step == 0 => return Some(x),
            Some((far, far_value)) if (value < 0.0) == (previous.1 < 0.0) => {
                let shrink = 1.0 - value / previous.1;
                (far, far_value * if shrink > 0.0 { shrink.max(1e-3) } else { 0.5 })
            }
            _ => previous,
        };
        if value.abs() <= TOLERANCE || (far - x).abs() <= 4.0 * f64::EPSILON * x.abs() {
            return Some(x);
        }
        self.other = Some((far, far_value));
        let fraction = value / (value - far_value);
        let usable = fraction > 0.0 && fraction < 1.0 && !(step + 1).is_multiple_of(BISECT_EVERY);
        self.x = x + (far - x) * if usable { fraction } else { 0.5 };
        None
    }
}

struct RootWorker {
    machine: Machine,
    strides: Vec<f64>,
    searches: Vec<Search>,
}

impl Worker for RootWorker {
    fn run(&mut self, frame: &mut Frame) {
        let Self { machine, strides, searches } = self;
        let start = |point| Search {
            point,
            x: frame.get(0, point),
            latest: (0.0, 0.0),
            other: None,
            bracketed: 0,
        };
        searches.extend((0..frame.len).map(start));
        let mut loaded = 0;
        for step in 0.. {
            let len = searches.len();
            if len == 0 {
                break;
            }
            machine.input(0, len).iter_mut().zip(&*searches).for_each(|(x, search)| *x = search.x);
            // The captured values are copied again only when finished points have been removed.
            for i in (2..frame.arg_count()).filter(|_| len != loaded) {
                if step == 0 {
                    frame.copy_arg(i, machine.input(i - 1, len));
                } else {
                    frame.gather(i, searches.iter().map(|search| search.point), machine, i - 1);
                }
            }
            loaded = len;
            machine.run(len);
            strides[..len].copy_from_slice(machine.output(1, len));
            let mut found = machine.output(0, len).iter().zip(&*strides);
            searches.retain_mut(|search| {
                let (point, x) = (search.point, search.x);
                let (&value, stride) = found.next().expect("a lane for each search");
                let ahead = || {
                    let high = frame.get(1, point);
                    (x < high).then_some(high.min(x + stride))
                };
                let root = search.advance(value, step, ahead);
                root.map(|root| frame.result(0)[point] = root).is_none()
            });
        }
    }
}
