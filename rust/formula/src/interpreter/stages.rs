//! Compiles a formula: whole, or in stages, split by the axes that each of its values depends on.

use std::sync::Arc;

use crate::graph::{Id, Node, Op, primitive::Primitive};
use crate::{Formula, Program};

/// Where a stage finds one of its inputs.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    Input(usize),
    Stage { stage: usize, output: usize },
}

/// The work that varies along exactly one set of axes.
pub struct Stage {
    /// One bit for each axis.
    pub axes: u64,
    pub sources: Vec<Source>,
    pub program: Arc<Program>,
}

impl Formula {
    fn push(&mut self, op: Op, args: Vec<Id>) -> Id {
        self.nodes.push(Node { op, args });
        self.nodes.len() - 1
    }

    /// The axes of every node, from those of the inputs.
    fn axes(&self, inputs: &[u64]) -> Vec<u64> {
        let mut axes: Vec<u64> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            axes.push(match node.op {
                Op::Input(i) => inputs[i],
                _ => node.args.iter().fold(0, |all, &arg| all | axes[arg]),
            });
        }
        axes
    }

    /// For each input, whether it is a scalar that steers a routine which runs at every point: as
    /// an argument, or by choosing whether its result is used. `inputs` holds their axes.
    pub(crate) fn steering_scalars(&self, inputs: &[u64]) -> Vec<bool> {
        let (axes, count) = (self.axes(inputs), self.nodes.len());
        let (mut steers, mut after_call) = (vec![false; count], vec![false; count]);
        for (id, Node { op, args }) in self.nodes.iter().enumerate() {
            steers[id] = matches!(op, Op::Call(_)) && axes[id] != 0;
            after_call[id] = steers[id] || args.iter().any(|&arg| after_call[arg]);
            let chooses = matches!(op, Op::Primitive(Primitive::IfLess)) && after_call[id];
            if chooses && axes[args[0]] | axes[args[1]] == 0 {
                (steers[args[0]], steers[args[1]]) = (true, true);
            }
        }
        let mut steering = vec![false; inputs.len()];
        for (id, node) in self.nodes.iter().enumerate().rev() {
            if steers[id] {
                node.args.iter().for_each(|&arg| steers[arg] = true);
                if let Op::Input(i) = node.op {
                    steering[i] = inputs[i] == 0;
                }
            }
        }
        steering
    }

    /// Tabulate each integral whose integrand stays the same along its last axis, if that axis is
    /// among the `long` ones. `inputs` holds the inputs' axes.
    pub(crate) fn tabulated_along(mut self, inputs: &[u64], long: u64) -> Self {
        let axes = self.axes(inputs);
        for (node, own) in self.nodes.iter_mut().zip(&axes) {
            let (Op::Call(routine), Some(last)) = (&node.op, own.checked_ilog2()) else { continue };
            let Some(call) = routine.tabulated().map(|table| node.calling(table)) else { continue };
            let captured = call.args[2..].iter().fold(0, |all, &arg| all | axes[arg]);
            if (long & !captured) >> last & 1 == 1 {
                *node = call;
            }
        }
        self.pruned()
    }

    /// Turn the checks into arithmetic that makes every output NaN at a point out of range.
    ///
    /// Checks that vary along the same axes are grouped, so that the other axes do not repeat them.
    fn guard(&mut self, inputs: &[u64]) {
        let axes = self.axes(inputs);
        let mut checks = std::mem::take(&mut self.checks);
        checks.retain(|c| !self.constant(c.value).is_some_and(|x| c.rule.range.contains(x)));
        checks.sort_by_key(|check| (axes[check.value].count_ones(), axes[check.value]));
        let lone = if let [output] = self.outputs[..] { Some(axes[output]) } else { None };
        let mut valid = None;
        for group in checks.chunk_by(|a, b| axes[a.value] == axes[b.value]) {
            let direct = lone == Some(axes[group[0].value]);
            let mut chain =
                if direct { self.outputs[0] } else { self.push(Op::Constant(1.0), Vec::new()) };
            for check in group {
                let limits = check.rule.range.limits();
                let [low, high] = limits.map(|limit| self.push(Op::Constant(limit), Vec::new()));
                chain =
                    self.push(Op::Primitive(Primitive::Guard), vec![chain, check.value, low, high]);
            }
            if direct {
                self.outputs[0] = chain;
            } else if let Some(others) = valid.replace(chain) {
                valid = Some(self.push(Op::Primitive(Primitive::Mul), vec![others, chain]));
            }
        }
        if let Some(valid) = valid {
            for i in 0..self.outputs.len() {
                let args = vec![self.outputs[i], valid];
                self.outputs[i] = self.push(Op::Primitive(Primitive::Mul), args);
            }
        }
    }

    /// A program for points whose inputs all vary. A point out of range gives NaN.
    pub fn compile(&self) -> Arc<Program> {
        let mut formula = self.clone();
        formula.guard(&vec![1; self.inputs.len()]);
        let watches = formula.flagged_watches().into_iter();
        let watches: Vec<_> = watches.map(|(bit, w)| (w.value, w.range, bit)).collect();
        Arc::new(Program::new(&formula, &watches))
    }

    /// The stages in the order of evaluation. The last spans `all` axes and gives the outputs.
    pub(crate) fn stages(mut self, inputs: &[u64], all: u64) -> Vec<Stage> {
        self.guard(inputs);
        let axes = self.axes(inputs);
        let computed = |id: Id| !matches!(self.nodes[id].op, Op::Input(_) | Op::Constant(_));
        let watched = self.watches.iter().map(|watch| axes[watch.value]);
        let mut sets: Vec<u64> =
            (0..axes.len()).filter(|&id| computed(id)).map(|id| axes[id]).collect();
        sets.extend(watched.chain([all]));
        sets.sort_by_key(|set| (set.count_ones(), *set));
        sets.dedup();

        // Backwards, since a stage's outputs are what the later ones turn out to read.
        let mut exports: Vec<Vec<Id>> = vec![Vec::new(); sets.len()];
        exports[sets.len() - 1].clone_from(&self.outputs);
        let mut stages = Vec::with_capacity(sets.len());
        for (index, &set) in sets.iter().enumerate().rev() {
            let watches = self.flagged_watches().into_iter().filter(|(_, w)| axes[w.value] == set);
            let mut roots = std::mem::take(&mut exports[index]);
            let outputs = roots.len();
            roots.extend(watches.clone().map(|(_, watch)| watch.value));
            let (mut part, leaves) =
                self.subgraph(&roots, &[], |id| computed(id) && axes[id] == set);
            let watched = part.outputs.split_off(outputs);
            let watches: Vec<_> =
                watches.zip(watched).map(|((bit, w), id)| (id, w.range, bit)).collect();
            let mut source = |id: Id| {
                if let Op::Input(i) = self.nodes[id].op {
                    return Source::Input(i);
                }
                let stage = sets.iter().position(|&set| set == axes[id]).expect("a computed node");
                let known = exports[stage].iter().position(|&export| export == id);
                exports[stage].extend(known.is_none().then_some(id));
                Source::Stage { stage, output: known.unwrap_or(exports[stage].len() - 1) }
            };
            let sources = leaves.into_iter().map(&mut source).collect();
            let program = Arc::new(Program::new(&part, &watches));
            stages.push(Stage { axes: set, sources, program });
        }
        stages.reverse();
        stages
    }
}
