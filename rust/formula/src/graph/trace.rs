//! A formula under construction. Equal nodes are shared, and constant ones are evaluated at once.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use super::{Expr, Formula, Id, Node, Op, primitive::Primitive};
use crate::{Input, interpreter::arithmetic, routines};

#[derive(Default)]
pub(crate) struct Trace {
    pub formula: Formula,
    known: HashMap<Node, Id>,
    /// The results of calls whose arguments are all constant.
    called: HashMap<Id, Vec<f64>>,
    polynomials: Vec<Arc<[f64]>>,
}

thread_local! {
    /// The traces that are open on this thread, the innermost last.
    pub(super) static TRACES: RefCell<Vec<Trace>> = const { RefCell::new(Vec::new()) };
}

pub(crate) fn with_trace<T>(action: impl FnOnce(&mut Trace) -> T) -> T {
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
        let node = self.specialised(Node { op, args });
        if let Some(id) = self.simplified(&node) {
            return id;
        }
        let nodes = &mut self.formula.nodes;
        *self.known.entry(node).or_insert_with_key(|node| {
            nodes.push(node.clone());
            nodes.len() - 1
        })
    }

    /// A call whose routine can make use of its constant arguments becomes the quicker call.
    fn specialised(&self, node: Node) -> Node {
        let Op::Call(routine) = &node.op else { return node };
        let constants: Vec<_> = node.args.iter().map(|&arg| self.formula.constant(arg)).collect();
        let quicker = constants.contains(&None).then(|| routine.specialised(&constants)).flatten();
        quicker.map_or_else(|| node.clone(), |quicker| node.calling(quicker))
    }

    /// Constant folding and algebraic identities. None of them changes the bits of a valid point's
    /// result, so an input gives the same answer whether it is fixed or varies.
    fn simplified(&mut self, node: &Node) -> Option<Id> {
        use Primitive::*;
        let args = node.args.as_slice();
        let primitive = match &node.op {
            Op::Primitive(primitive) => *primitive,
            Op::Polynomial(terms) => {
                let value = arithmetic::polynomial_at(terms, self.formula.constant(args[0])?);
                return Some(self.constant(value));
            }
            Op::Projection(i) => {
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
        Some(self.called.entry(call).or_insert_with(|| routines::routine_at(routine, &values)))
    }

    /// Copy the nodes of `formula` here, with `inputs` for its inputs, and return their new ids.
    pub fn copy(&mut self, formula: &Formula, inputs: &[Expr]) -> Vec<Id> {
        let mut ids: Vec<Id> = Vec::with_capacity(formula.nodes.len());
        for node in &formula.nodes {
            ids.push(match node.op {
                Op::Input(i) => inputs[i].0,
                _ => self.add(node.op.clone(), node.args.iter().map(|&arg| ids[arg]).collect()),
            });
        }
        ids
    }

    /// As [`Self::copy`], and copy the checks and watches too.
    pub fn adopt(&mut self, formula: &Formula, inputs: &[Expr]) -> Vec<Id> {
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
