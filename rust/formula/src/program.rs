//! A formula as a list of instructions on a few columns, which stay in the first-level cache.

use std::sync::Arc;

use super::columns::GROUP;
use super::fusion::fused;
use super::graph::{Id, Op};
use super::primitive::Primitive;
use super::{BLOCK, Formula, Range, Routine};

/// Bytes, on the smallest of current CPUs.
const FIRST_LEVEL_CACHE: usize = 32 * 1024;

/// A column or a constant. Inputs come first, then constants, then working columns.
pub(super) type Slot = usize;

pub(super) enum Instruction {
    Primitive { primitive: Primitive, args: [Slot; 4], result: Slot },
    Polynomial { terms: Arc<[f64]>, x: Slot, result: Slot },
    Watch { x: Slot, limits: [f64; 2], bit: usize },
}

pub(super) struct Call {
    pub routine: Arc<dyn Routine>,
    pub args: Vec<Slot>,
    pub results: Vec<Slot>,
}

/// Arithmetic, and then a routine unless the program ends here.
pub(super) struct Passage {
    pub instructions: Vec<Instruction>,
    pub call: Option<Call>,
}

/// Compiled and immutable. Each thread runs it on a [`super::Machine`] of its own.
pub struct Program {
    pub(super) passages: Vec<Passage>,
    pub(super) inputs: usize,
    pub(super) constants: Vec<f64>,
    pub(super) slots: usize,
    pub(super) outputs: Vec<Slot>,
    cost: f64,
}

impl Program {
    /// `watches` holds each watched node, its range and its bit in the flags.
    pub(super) fn new(formula: &Formula, watches: &[(Id, Range, usize)]) -> Self {
        let kept = formula.outputs.iter().copied().chain(watches.iter().map(|watch| watch.0));
        let (nodes, inputs) = (fused(&formula.nodes, kept), formula.inputs.len());
        let live = || nodes.iter().enumerate().filter_map(|(id, node)| Some((id, node.as_ref()?)));
        let mut slot: Vec<Slot> = vec![0; nodes.len()];
        let mut last_use: Vec<Id> = (0..nodes.len()).collect();
        let mut constants: Vec<f64> = Vec::new();
        let mut picks: Vec<Vec<(usize, Id)>> = vec![Vec::new(); nodes.len()];
        for (id, node) in live() {
            node.args.iter().for_each(|&arg| last_use[arg] = id);
            match node.op {
                Op::Input(i) => slot[id] = i,
                Op::Constant(value) => {
                    slot[id] = inputs + constants.len();
                    constants.push(value);
                }
                Op::Pick(i) => picks[node.args[0]].push((i, id)),
                _ => {}
            }
        }
        formula.outputs.iter().for_each(|&output| last_use[output] = usize::MAX);

        let working = inputs + constants.len();
        let (mut slots, mut free, mut cost) = (working, Vec::new(), 0.0);
        let mut take = |free: &mut Vec<Slot>| {
            free.pop().unwrap_or_else(|| {
                slots += 1;
                slots - 1
            })
        };
        let (mut passages, mut instructions) = (Vec::new(), Vec::new());
        for (id, node) in live() {
            let args: Vec<Slot> = node.args.iter().map(|&arg| slot[arg]).collect();
            let release = |free: &mut Vec<Slot>| {
                for (&arg, &held) in node.args.iter().zip(&args) {
                    if last_use[arg] == id && held >= working && !free.contains(&held) {
                        free.push(held);
                    }
                }
            };
            match &node.op {
                // Arithmetic may overwrite its argument; a routine may not.
                Op::Primitive(primitive) => {
                    release(&mut free);
                    slot[id] = take(&mut free);
                    let (primitive, result) = (*primitive, slot[id]);
                    let args = std::array::from_fn(|i| args[i.min(args.len() - 1)]);
                    instructions.push(Instruction::Primitive { primitive, args, result });
                    cost += primitive.cost();
                }
                Op::Polynomial(terms) => {
                    release(&mut free);
                    slot[id] = take(&mut free);
                    let terms = terms.clone();
                    cost += 0.05 * terms.len() as f64;
                    instructions.push(Instruction::Polynomial {
                        terms,
                        x: args[0],
                        result: slot[id],
                    });
                }
                Op::Call(routine) => {
                    let results: Vec<Slot> =
                        (0..routine.outputs()).map(|_| take(&mut free)).collect();
                    release(&mut free);
                    for (i, &result) in results.iter().enumerate() {
                        match picks[id].iter().find(|pick| pick.0 == i) {
                            Some(&(_, pick)) => slot[pick] = result,
                            None => free.push(result),
                        }
                    }
                    cost += routine.cost();
                    let call = Some(Call { routine: routine.clone(), args, results });
                    passages
                        .push(Passage { instructions: std::mem::take(&mut instructions), call });
                }
                Op::Input(_) | Op::Constant(_) | Op::Pick(_) => {}
                Op::Variable(_) => unreachable!("a variable was used outside its integral or root"),
            }
            for &(_, range, bit) in watches.iter().filter(|watch| watch.0 == id) {
                instructions.push(Instruction::Watch { x: slot[id], limits: range.limits(), bit });
            }
        }
        passages.push(Passage { instructions, call: None });
        let outputs = formula.outputs.iter().map(|&output| slot[output]).collect();
        Self { passages, inputs, constants, slots, outputs, cost }
    }

    /// Roughly, nanoseconds a point.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// The most points whose columns stay in the first-level cache, within reason.
    pub fn block(&self) -> usize {
        let fits =
            FIRST_LEVEL_CACHE / size_of::<f64>() / (self.slots - self.constants.len()).max(1);
        let most = if self.passages.len() == 1 { 4 * BLOCK } else { BLOCK };
        (fits / GROUP * GROUP).clamp(BLOCK, most)
    }

    pub fn output_count(&self) -> usize {
        self.outputs.len()
    }
}
