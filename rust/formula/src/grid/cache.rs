//! Keeps the plans of the latest calls, with their columns and machine code, for the whole process.
//!
//! A call takes its plan out and puts it back, so the lock is held only for a moment. Nobody waits
//! for it: a call that finds it held, by another thread or by one that a fork left behind, makes
//! its own plan.

use std::sync::{Arc, Mutex};

use super::Strided;
use super::evaluator::Scratch;
use crate::Formula;
use crate::interpreter::stages::Stage;

/// The most scratch spaces in the cache. A plan has one for each thread that has worked on it.
const CAPACITY: usize = 64;
/// The most that one plan keeps, so that a call on many cores leaves room for others.
const MOST_SCRATCH: usize = 8;
/// The fewest points in a row that repay the building of an integral's table.
const SHORTEST_TABLE: usize = 64;

/// The latest used is last.
static PLANS: Mutex<Vec<Plan>> = Mutex::new(Vec::new());

/// All that decides which of a call's scalars are bound.
#[derive(Clone, Copy, PartialEq)]
enum Layout {
    /// With a bit for each axis along which it varies.
    Array(u64),
    /// The bits of 0, 1 or an infinity, which can remove whole branches of a formula.
    Special(u64),
    Scalar,
}

impl Layout {
    fn of(input: &Strided) -> Self {
        match (input.axes(), input.values[input.first]) {
            (0, x) if x == 0.0 || x == 1.0 || x.is_infinite() => Self::Special(x.to_bits()),
            (0, _) => Self::Scalar,
            (axes, _) => Self::Array(axes),
        }
    }
}

/// A formula that is bound and compiled for one layout of its inputs.
///
/// It depends on the call alone, never on earlier ones, so the cache cannot change a result.
pub(super) struct Plan {
    formula: Arc<Formula>,
    layouts: Vec<Layout>,
    /// A bit for each axis that is long enough for a table.
    long: u64,
    /// The bits of each input that is compiled in. The others are the stages' inputs, in order.
    pub bound: Vec<Option<u64>>,
    pub stages: Vec<Stage>,
    pub scratch: Vec<Scratch>,
}

impl Plan {
    /// The plan for these inputs, out of the cache if it is there.
    pub fn take(formula: &Arc<Formula>, inputs: &[Strided], shape: &[usize]) -> Self {
        let all = (1 << shape.len()) - 1;
        // With one axis, an integrand is either constant or differs at every point.
        let tabulates = |extent: usize| u64::from(extent >= SHORTEST_TABLE && shape.len() > 1);
        let long = shape.iter().rfold(0, |set, &extent| set << 1 | tabulates(extent));
        let layouts: Vec<Layout> = inputs.iter().map(Layout::of).collect();
        let bits = |input: &Strided| input.values[input.first].to_bits();
        let mut chosen = None;
        if let Ok(mut plans) = PLANS.try_lock() {
            let alike = |plan: &Self| {
                let last = &plan.stages[plan.stages.len() - 1];
                Arc::ptr_eq(&plan.formula, formula)
                    && plan.layouts == layouts
                    && (last.axes, plan.long) == (all, long)
            };
            let same = |plan: &Self| {
                plan.bound.iter().zip(inputs).all(|(bound, x)| bound.is_none_or(|b| b == bits(x)))
            };
            if let Some(at) = plans.iter().rposition(|plan| alike(plan) && same(plan)) {
                return plans.remove(at);
            }
            let similar = plans.iter().find(|plan| alike(plan));
            chosen = similar.map(|plan| plan.bound.iter().map(Option::is_some).collect());
        }
        let chosen: Vec<bool> = chosen.unwrap_or_else(|| worth_binding(formula, inputs, &layouts));
        let bound: Vec<_> = inputs.iter().zip(chosen).map(|(x, is)| is.then(|| bits(x))).collect();
        let values: Vec<_> = bound.iter().map(|bits| bits.map(f64::from_bits)).collect();
        let axes = free_axes(inputs, &values);
        let stages = formula.bind(&values).tabulated_along(&axes, long).stages(&axes, all);
        Self { formula: formula.clone(), layouts, long, bound, stages, scratch: Vec::new() }
    }

    /// Put it in the cache, in the place of those that have been idle for longest.
    pub fn keep(mut self) {
        self.scratch.drain(..self.scratch.len().saturating_sub(MOST_SCRATCH));
        let Ok(mut plans) = PLANS.try_lock() else { return };
        plans.push(self);
        let mut held = 0;
        let overflows = |plan: &Self| {
            held += plan.scratch.len().max(1);
            held > CAPACITY
        };
        let count = plans.iter().rposition(overflows).map_or(0, |last| last + 1);
        // Freeing them is slow, so it is left until the lock is released.
        let _evicted: Vec<_> = plans.drain(..count).collect();
        drop(plans);
    }
}

/// The axes of the inputs that have no value.
fn free_axes(inputs: &[Strided], values: &[Option<f64>]) -> Vec<u64> {
    inputs.iter().zip(values).filter(|(_, value)| value.is_none()).map(|(x, _)| x.axes()).collect()
}

/// For each input, whether it is a scalar whose value can save work at every point.
///
/// Any other scalar is read once a call, so a loop that changes it needs no new plan.
fn worth_binding(formula: &Formula, inputs: &[Strided], layouts: &[Layout]) -> Vec<bool> {
    let special = |layout: &Layout| match *layout {
        Layout::Special(bits) => Some(f64::from_bits(bits)),
        _ => None,
    };
    let values: Vec<_> = layouts.iter().map(special).collect();
    let mut chosen: Vec<bool> = values.iter().map(Option::is_some).collect();
    if layouts.contains(&Layout::Scalar) && inputs.iter().any(|input| input.axes() != 0) {
        let steering = formula.bind(&values).steering_scalars(&free_axes(inputs, &values));
        chosen.iter_mut().filter(|is| !**is).zip(steering).for_each(|(is, steers)| *is = steers);
    }
    chosen
}

#[cfg(test)]
mod tests;
