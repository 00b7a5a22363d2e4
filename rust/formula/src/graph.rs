//! The graph behind a formula, and the rewriting of one graph into another.

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::checks::{Check, Input, Watch};
use super::machine::{self, Routine};
use super::primitive::Primitive;
use super::{Expr, arithmetic};

pub(super) type Id = usize;

#[derive(Clone)]
pub(super) enum Op {
    /// The formula's input of this position.
    Input(usize),
    /// The variable of an integral or a root, while its body is traced.
    Variable(Id),
    Constant(f64),
    Primitive(Primitive),
    Polynomial(Arc<[f64]>),
    /// A routine's results are read by the `Pick`s that take it as their argument.
    Call(Arc<dyn Routine>),
    Pick(usize),
}

#[derive(Clone)]
pub(super) struct Node {
    pub op: Op,
    pub args: Vec<Id>,
}

impl Node {
    fn key(&self) -> (u8, u64, &[Id]) {
        let (kind, detail) = match &self.op {
            Op::Input(i) => (0, *i as u64),
            Op::Variable(i) => (1, *i as u64),
            Op::Constant(value) => (2, value.to_bits()),
            Op::Primitive(primitive) => (3, *primitive as u64),
            Op::Polynomial(terms) => (4, Arc::as_ptr(terms).addr() as u64),
            Op::Call(routine) => (5, Arc::as_ptr(routine).addr() as u64),
            Op::Pick(i) => (6, *i as u64),
        };
        (kind, detail, &self.args)
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Node {}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

/// A function of named inputs, with the ranges in which it holds.
#[derive(Clone, Default)]
pub struct Formula {
    /// Arguments come before the nodes that use them.
    pub(super) nodes: Vec<Node>,
    pub(super) inputs: Vec<Input>,
    pub(super) outputs: Vec<Id>,
    pub(super) checks: Vec<Check>,
    pub(super) watches: Vec<Watch>,
}

/// A formula under construction. Equal nodes are shared, and constant ones are evaluated.
#[derive(Default)]
pub(super) struct Trace {
    pub formula: Formula,
    known: HashMap<Node, Id>,
    /// The results of calls whose arguments are all constant.
    called: HashMap<Id, Vec<f64>>,
    polynomials: Vec<Arc<[f64]>>,
}

thread_local! {
    static TRACES: RefCell<Vec<Trace>> = const { RefCell::new(Vec::new()) };
}

pub(super) fn with_trace<T>(action: impl FnOnce(&mut Trace) -> T) -> T {
    TRACES.with_borrow_mut(|traces| action(traces.last_mut().expect("inside Formula::trace")))
}

impl Trace {
    pub fn constant(&mut self, value: f64) -> Id {
        self.add(Op::Constant(value), Vec::new())
    }

    /// One copy of each polynomial's coefficients, since nodes are compared by that address.
    pub fn shared(&mut self, coefficients: &[f64]) -> Arc<[f64]> {
        if let Some(known) = self.polynomials.iter().find(|known| ***known == *coefficients) {
            return known.clone();
        }
        self.polynomials.push(coefficients.into());
        self.polynomials[self.polynomials.len() - 1].clone()
    }

    pub fn add(&mut self, op: Op, args: Vec<Id>) -> Id {
        let node = Node { op, args };
        if let Some(id) = self.simplified(&node) {
            return id;
        }
        let nodes = &mut self.formula.nodes;
        *self.known.entry(node).or_insert_with_key(|node| {
            nodes.push(node.clone());
            nodes.len() - 1
        })
    }

    /// No rule changes a valid point's bits, so an input gives one answer as a scalar or an array.
    fn simplified(&mut self, node: &Node) -> Option<Id> {
        use Primitive::*;
        let args = node.args.as_slice();
        let primitive = match &node.op {
            Op::Primitive(primitive) => *primitive,
            Op::Polynomial(terms) => {
                let value = arithmetic::polynomial_at(terms, self.formula.constant(args[0])?);
                return Some(self.constant(value));
            }
            Op::Pick(i) => {
                let value = self.results(args[0])?[*i];
                return Some(self.constant(value));
            }
            _ => return None,
        };
        if let Some(values) = self.formula.constants(args) {
            return Some(self.constant(arithmetic::primitive_at(primitive, &values)));
        }
        let is = |i: usize, value: f64| self.formula.constant(args[i]) == Some(value);
        match primitive {
            Add if is(0, 0.0) => Some(args[1]),
            Add | Sub if is(1, 0.0) => Some(args[0]),
            Mul | Div | Share | Chain if is(0, 0.0) => Some(args[0]),
            Mul | Chain if is(1, 0.0) || is(0, 1.0) => Some(args[1]),
            Mul | Div | Chain if is(1, 1.0) => Some(args[0]),
            Share if args[0] == args[1] => Some(self.constant(1.0)),
            MulAdd if is(0, 0.0) || is(1, 0.0) => Some(args[2]),
            MulAdd if is(2, 0.0) => Some(self.add(Op::Primitive(Mul), args[..2].to_vec())),
            Min if is(1, f64::INFINITY) => Some(args[0]),
            IfLess if args[2] == args[3] || is(0, f64::INFINITY) => Some(args[3]),
            IfLess => {
                let (a, b) = (self.formula.constant(args[0])?, self.formula.constant(args[1])?);
                Some(if a < b { args[2] } else { args[3] })
            }
            _ => None,
        }
    }

    fn results(&mut self, call: Id) -> Option<&[f64]> {
        let Node { op: Op::Call(routine), args } = &self.formula.nodes[call] else { return None };
        let values = self.formula.constants(args)?;
        Some(self.called.entry(call).or_insert_with(|| machine::routine_at(routine, &values)))
    }

    /// Copy the nodes of `formula` here, with `inputs` for its inputs, and return their new ids.
    pub fn copy(&mut self, formula: &Formula, inputs: &[Id]) -> Vec<Id> {
        let mut ids: Vec<Id> = Vec::with_capacity(formula.nodes.len());
        for node in &formula.nodes {
            ids.push(match node.op {
                Op::Input(i) => inputs[i],
                _ => self.add(node.op.clone(), node.args.iter().map(|&arg| ids[arg]).collect()),
            });
        }
        ids
    }

    /// As [`Self::copy`], and take over the checks and watches too.
    pub fn adopt(&mut self, formula: &Formula, inputs: &[Id]) -> Vec<Id> {
        let ids = self.copy(formula, inputs);
        self.formula.checks.extend(formula.checks.iter().map(|check| check.renumbered(&ids)));
        self.formula.watches.extend(formula.watches.iter().map(|watch| watch.renumbered(&ids)));
        ids
    }

    /// An input with no check of its range.
    pub fn leaf(&mut self, input: Input) -> Id {
        self.formula.inputs.push(input);
        self.add(Op::Input(self.formula.inputs.len() - 1), Vec::new())
    }

    pub fn finish(mut self, outputs: Vec<Id>) -> Formula {
        self.formula.outputs = outputs;
        self.formula.pruned()
    }
}

impl Formula {
    /// Record what `build` computes. An [`Expr`] means nothing outside the trace that made it.
    pub fn trace<E>(build: impl FnOnce() -> Result<Vec<Expr>, E>) -> Result<Self, E> {
        TRACES.with_borrow_mut(|traces| traces.push(Trace::default()));
        let outputs = build();
        let trace = TRACES.with_borrow_mut(Vec::pop).expect("pushed above");
        Ok(trace.finish(outputs?.iter().map(|output| output.0).collect()))
    }

    /// Split `body` into a formula of a variable and of captured values, and those values.
    ///
    /// What `body` computes without the variable stays in the current trace, and is done once.
    pub fn of_variable(body: impl FnOnce(Expr) -> Vec<Expr>) -> (Self, Vec<Expr>) {
        Self::of_variables(1, |variables| body(variables[0]))
    }

    /// As [`Self::of_variable`], with `count` variables, which are the formula's first inputs.
    pub fn of_variables(
        count: usize,
        body: impl FnOnce(&[Expr]) -> Vec<Expr>,
    ) -> (Self, Vec<Expr>) {
        let fresh = |_| with_trace(|t| t.add(Op::Variable(t.formula.nodes.len()), Vec::new()));
        let variables: Vec<Id> = (0..count).map(fresh).collect();
        let values: Vec<Expr> = variables.iter().map(|&id| Expr(id)).collect();
        let outputs: Vec<Id> = body(&values).iter().map(|output| output.0).collect();
        with_trace(|outer| {
            let nodes = &outer.formula.nodes;
            let mut varies = vec![false; nodes.len()];
            variables.iter().for_each(|&id| varies[id] = true);
            for id in variables[0]..nodes.len() {
                varies[id] |= nodes[id].args.iter().any(|&arg| varies[arg]);
            }
            let (body, leaves) = outer.formula.cut(&outputs, &variables, |id| varies[id]);
            (body, leaves[count..].iter().map(|&id| Expr(id)).collect())
        })
    }

    /// The nodes that are `inside` and lead to `outputs`, as a formula of `leaves` and of the
    /// nodes outside that they read. Returns it with the ids of all those inputs.
    pub(super) fn cut(
        &self,
        outputs: &[Id],
        leaves: &[Id],
        inside: impl Fn(Id) -> bool,
    ) -> (Self, Vec<Id>) {
        let used = self.reachable(outputs.iter().copied(), &inside);
        let (mut part, mut leaves) = (Self::default(), leaves.to_vec());
        let mut ids = vec![0; self.nodes.len()];
        for (id, node) in self.nodes.iter().enumerate().filter(|(id, _)| used[*id]) {
            let known = leaves.iter().position(|&leaf| leaf == id);
            ids[id] = part.nodes.len();
            part.nodes.push(if known.is_none() && (inside(id) || self.constant(id).is_some()) {
                Node { op: node.op.clone(), args: node.args.iter().map(|&arg| ids[arg]).collect() }
            } else {
                leaves.extend(known.is_none().then_some(id));
                Node { op: Op::Input(known.unwrap_or(leaves.len() - 1)), args: Vec::new() }
            });
        }
        part.inputs = vec![Input::ANONYMOUS; leaves.len()];
        part.outputs = outputs.iter().map(|&id| ids[id]).collect();
        (part, leaves)
    }

    /// Use this formula, without its checks, inside the current trace.
    pub fn inline(&self, inputs: &[Expr]) -> Vec<Expr> {
        let inputs: Vec<Id> = inputs.iter().map(|input| input.0).collect();
        let ids = with_trace(|trace| trace.copy(self, &inputs));
        self.outputs.iter().map(|&output| Expr(ids[output])).collect()
    }

    /// As [`Self::inline`], and take over its checks and warnings too.
    pub fn inline_checked(&self, inputs: &[Expr]) -> Vec<Expr> {
        let inputs: Vec<Id> = inputs.iter().map(|input| input.0).collect();
        let ids = with_trace(|trace| trace.adopt(self, &inputs));
        self.outputs.iter().map(|&output| Expr(ids[output])).collect()
    }

    /// Fix the inputs that have a value, and do all the work that depends on those alone.
    pub fn bind(&self, values: &[Option<f64>]) -> Self {
        let mut trace = Trace::default();
        let inputs: Vec<Id> = (self.inputs.iter().zip(values))
            .map(|(input, value)| match value {
                Some(value) => trace.constant(*value),
                None => trace.leaf(input.clone()),
            })
            .collect();
        let ids = trace.adopt(self, &inputs);
        trace.finish(self.outputs.iter().map(|&output| ids[output]).collect())
    }

    /// The same formula with only these outputs.
    pub fn select(&self, outputs: &[usize]) -> Self {
        Self { outputs: outputs.iter().map(|&i| self.outputs[i]).collect(), ..self.clone() }
            .pruned()
    }

    pub fn inputs(&self) -> &[Input] {
        &self.inputs
    }

    pub fn output_count(&self) -> usize {
        self.outputs.len()
    }

    pub(super) fn constant(&self, id: Id) -> Option<f64> {
        if let Op::Constant(value) = self.nodes[id].op { Some(value) } else { None }
    }

    fn constants(&self, ids: &[Id]) -> Option<Vec<f64>> {
        ids.iter().all(|&id| self.constant(id).is_some()).then_some(())?;
        ids.iter().map(|&id| self.constant(id)).collect()
    }

    fn reachable(&self, roots: impl Iterator<Item = Id>, enter: impl Fn(Id) -> bool) -> Vec<bool> {
        let mut used = vec![false; self.nodes.len()];
        roots.for_each(|root| used[root] = true);
        for id in (0..used.len()).rev() {
            if used[id] && enter(id) {
                self.nodes[id].args.iter().for_each(|&arg| used[arg] = true);
            }
        }
        used
    }

    pub(super) fn pruned(mut self) -> Self {
        let checked = self.checks.iter().map(|check| check.value);
        let watched = self.watches.iter().map(|watch| watch.value);
        let used =
            self.reachable(self.outputs.iter().copied().chain(checked).chain(watched), |_| true);
        let mut ids = vec![0; used.len()];
        for (id, mut node) in std::mem::take(&mut self.nodes).into_iter().enumerate() {
            if used[id] {
                node.args.iter_mut().for_each(|arg| *arg = ids[*arg]);
                ids[id] = self.nodes.len();
                self.nodes.push(node);
            }
        }
        self.outputs.iter_mut().for_each(|output| *output = ids[*output]);
        self.checks.iter_mut().for_each(|check| check.value = ids[check.value]);
        self.watches.iter_mut().for_each(|watch| watch.value = ids[watch.value]);
        self
    }
}
