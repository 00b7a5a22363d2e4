//! Butcher's order conditions: for each rooted tree t, Σ bᵢ Φᵢ(t) = 1 / γ(t).

use super::{ERROR, TABLEAU};

const STAGES: usize = 7;

/// A tree's elementary weights Φ at each stage, and its density γ.
type Tree = ([f64; STAGES], f64);

/// The trees with `order` nodes, some more than once. Each is a smaller tree with one more subtree
/// joined to its root.
fn trees(order: usize) -> Vec<Tree> {
    let mut all = if order == 1 { vec![([1.0; STAGES], 1.0)] } else { Vec::new() };
    for size in 1..order {
        for (trunk, trunk_density) in trees(order - size) {
            for (branch, branch_density) in trees(size) {
                let row = |i: usize| if i == 0 { &[] } else { TABLEAU[i - 1] };
                let weights = std::array::from_fn(|i| trunk[i] * dot(row(i), &branch));
                let growth = order as f64 / (order - size) as f64;
                all.push((weights, trunk_density * branch_density * growth));
            }
        }
    }
    all
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The highest order up to which every condition holds.
fn order(b: &[f64]) -> usize {
    let holds = |(weights, density): &Tree| (dot(b, weights) - 1.0 / density).abs() < 1e-14;
    (1..8).take_while(|&order| trees(order).iter().all(holds)).count()
}

#[test]
fn the_pair_has_orders_5_and_4() {
    let fifth = [TABLEAU[5], &[0.0]].concat();
    let fourth: Vec<f64> = fifth.iter().zip(ERROR).map(|(b, error)| b - error).collect();
    assert_eq!([order(&fifth), order(&fourth)], [5, 4]);
}
