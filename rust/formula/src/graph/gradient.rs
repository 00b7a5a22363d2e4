//! Exact derivatives, by reverse-mode automatic differentiation.

use std::convert::Infallible;

use super::{Expr, Formula, Input, Op, call, with_trace};

impl Formula {
    /// A formula for the first output and then its derivative by each of the inputs `by`.
    pub fn gradient(&self, by: &[usize]) -> Self {
        let Ok(formula) = Self::trace(|| {
            let leaf = |input: &Input| Expr(with_trace(|trace| trace.leaf(input.clone())));
            let leaves: Vec<Expr> = self.inputs.iter().map(leaf).collect();
            let ids = with_trace(|trace| trace.adopt(self, &leaves));
            let values: Vec<Expr> = ids.into_iter().map(Expr).collect();
            let mut outputs = vec![values[self.outputs[0]]];
            outputs.extend(self.backward(&values, by).iter().map(|d| d.unwrap_or(0.0.into())));
            Ok::<_, Infallible>(outputs)
        });
        formula
    }

    /// The backward pass. `values` holds this formula's nodes, copied into the current trace.
    fn backward(&self, values: &[Expr], by: &[usize]) -> Vec<Option<Expr>> {
        let mut varies: Vec<bool> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let own = matches!(node.op, Op::Input(i) if by.contains(&i));
            varies.push(own || node.args.iter().any(|&arg| varies[arg]));
        }
        let mut seeds: Vec<Option<Expr>> = vec![None; self.nodes.len()];
        let mut result_seeds: Vec<Vec<(usize, Expr)>> = vec![Vec::new(); self.nodes.len()];
        let mut derivatives = vec![None; by.len()];
        seeds[self.outputs[0]] = Some(1.0.into());
        for (id, node) in self.nodes.iter().enumerate().rev() {
            if !varies[id] || (seeds[id].is_none() && result_seeds[id].is_empty()) {
                continue;
            }
            let args: Vec<Expr> = node.args.iter().map(|&arg| values[arg]).collect();
            let wanted: Vec<bool> = node.args.iter().map(|&arg| varies[arg]).collect();
            let terms: Vec<Option<Expr>> = match (&node.op, seeds[id]) {
                (Op::Primitive(primitive), Some(seed)) => (0..args.len())
                    .map(|i| wanted[i].then(|| primitive.partial(&args, values[id], i)).flatten())
                    .map(|partial| Some(seed.chain(partial?)))
                    .collect(),
                (Op::Polynomial(terms), Some(seed)) => {
                    let slope = terms.iter().enumerate().skip(1).map(|(k, term)| k as f64 * term);
                    vec![Some(seed.chain(args[0].polynomial(&slope.collect::<Vec<_>>())))]
                }
                (Op::Projection(i), Some(seed)) => {
                    result_seeds[node.args[0]].push((*i, seed));
                    continue;
                }
                (Op::Call(routine), _) => {
                    let mut seeds = vec![None; routine.outputs()];
                    result_seeds[id].iter().for_each(|&(i, seed)| seeds[i] = Some(seed));
                    routine.clone().pull_back(&args, &call(routine.clone(), &args), &seeds, &wanted)
                }
                (Op::Input(i), seed) => {
                    let asked = by.iter().zip(&mut derivatives).filter(|(input, _)| *input == i);
                    asked.for_each(|(_, derivative)| *derivative = seed);
                    continue;
                }
                _ => continue,
            };
            for (&arg, term) in node.args.iter().zip(terms) {
                if let Some(term) = term {
                    seeds[arg] = Some(seeds[arg].map_or(term, |sum| sum + term));
                }
            }
        }
        derivatives
    }
}
