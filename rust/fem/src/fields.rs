//! Values at quadrature points, carried to the nodes for plotting.

use crate::body::Body;
use crate::element::{Barycentric, Triangle};
use crate::geometry::Point;
use crate::tensor::Voigt;

/// A solution at the nodes. In creep, `motion` is the velocity and `strain` its rate, for A = 1.
#[derive(Debug, Clone)]
pub struct Fields {
    pub motion: Vec<Point>,
    pub stress: Vec<Voigt>,
    pub strain: Vec<Voigt>,
    /// The stress normal to the plane, which in a body of revolution is the hoop stress.
    pub through: Vec<f64>,
}

/// For each node, the weights of the quadrature points in a least-squares polynomial one degree
/// under the element's.
fn recovery(triangle: &Triangle) -> Vec<Vec<f64>> {
    let points = triangle.rule.len();
    let nodes = (0..triangle.nodes()).map(|node| triangle.node_position(node));
    let places: Vec<Barycentric> = triangle.rule.iter().map(|(at, _)| *at).chain(nodes).collect();
    let inner = |a: &[f64], b: &[f64]| (0..points).map(|i| triangle.rule[i].1 * a[i] * b[i]).sum();
    let mut basis: Vec<Vec<f64>> = Vec::new();
    let order = triangle.order as i32;
    for (i, j) in (0..order).flat_map(|i| (0..order - i).map(move |j| (i, j))) {
        let mut term: Vec<_> = places.iter().map(|at| at[1].powi(i) * at[2].powi(j)).collect();
        for earlier in &basis {
            let overlap: f64 = inner(&term, earlier);
            term.iter_mut().zip(earlier).for_each(|(value, other)| *value -= overlap * other);
        }
        let norm = f64::sqrt(inner(&term, &term));
        basis.push(term.iter().map(|value| value / norm).collect());
    }
    let weight = |node: usize, i: usize| {
        triangle.rule[i].1 * basis.iter().map(|term| term[points + node] * term[i]).sum::<f64>()
    };
    (0..triangle.nodes()).map(|node| (0..points).map(|i| weight(node, i)).collect()).collect()
}

/// Fit each element's values, and average the elements that share a node.
pub fn at_nodes<const N: usize>(body: &Body, values: &[[f64; N]]) -> Vec<[f64; N]> {
    let recovery = recovery(&body.mesh.triangle);
    let mut sums = vec![([0.0; N], 0.0); body.mesh.nodes.len()];
    for (nodes, values) in body.mesh.elements().zip(values.chunks_exact(body.points())) {
        for (&node, weights) in nodes.iter().zip(&recovery) {
            let (sum, count) = &mut sums[node];
            for (&weight, &value) in weights.iter().zip(values) {
                *sum = crate::tensor::plus(*sum, weight, value);
            }
            *count += 1.0;
        }
    }
    sums.into_iter().map(|(sum, count)| sum.map(|value| value / count)).collect()
}
