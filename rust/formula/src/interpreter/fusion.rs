//! Joins pairs of operations into one loop, which saves a trip through memory and changes no bits.

use crate::graph::primitive::Primitive::{self, *};
use crate::graph::{Id, Node, Op};

/// Each row is (outer operation, which of its arguments is fused, inner operation, fused result).
/// The fused operation takes the inner one's arguments, and then the outer one's other argument.
const PAIRS: [(Primitive, usize, Primitive, Primitive); 7] = [
    (Exp, 0, Mul, ExpOfProduct),
    (Exp, 0, MulAdd, ExpOfMulAdd),
    (Ln, 0, Div, LnOfQuotient),
    (Mul, 0, Mul, ProductOfThree),
    (Mul, 1, Mul, ProductOfThree),
    (Div, 0, MulAdd, MulAddOver),
    (Div, 1, Mul, OverProduct),
];

/// The nodes in the same places, with `None` for each that another has absorbed.
pub(crate) fn fused(nodes: &[Node], kept: impl Iterator<Item = Id>) -> Vec<Option<Node>> {
    let mut uses = vec![0; nodes.len()];
    kept.chain(nodes.iter().flat_map(|node| node.args.iter().copied()))
        .for_each(|id| uses[id] += 1);
    let is = |node: &Node, primitive| matches!(node.op, Op::Primitive(own) if own == primitive);
    let mut fused: Vec<Option<Node>> = Vec::with_capacity(nodes.len());
    for node in nodes {
        let joined = PAIRS.iter().find_map(|&(outer, position, inner, both)| {
            let id = is(node, outer).then(|| node.args[position]).filter(|&id| uses[id] == 1)?;
            let mut args = fused[id].take_if(|arg| is(arg, inner))?.args;
            args.extend(node.args.get(1 - position));
            Some(Node { op: Op::Primitive(both), args })
        });
        fused.push(joined.or_else(|| Some(node.clone())));
    }
    fused
}
