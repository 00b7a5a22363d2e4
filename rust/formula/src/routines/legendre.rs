//! Legendre's polynomials, and the rules of quadrature that stand on them.

use std::f64::consts::PI;

/// The Legendre polynomials of degrees `n`, `n - 1` and `n - 2`.
pub fn legendre(n: usize, x: f64) -> [f64; 3] {
    (1..=n).fold([1.0, 0.0, 0.0], |[p, q, _], k| {
        let k = k as f64;
        [((2.0 * k - 1.0) * x * p - (k - 1.0) * q) / k, p, q]
    })
}

/// Node `i` of `n` on [-1, 1], and its weight.
pub fn gauss_node(n: usize, i: usize) -> (f64, f64) {
    let order = n as f64;
    let mut x = -(PI * (i as f64 + 0.75) / (order + 0.5)).cos();
    let mut slope = 1.0;
    for _ in 0..6 {
        let [p, q, _] = legendre(n, x);
        slope = order * (q - x * p) / (1.0 - x * x);
        x -= p / slope;
    }
    (x, 2.0 / ((1.0 - x * x) * slope * slope))
}

/// As [`gauss_node`] for Lobatto's rule, whose first and last nodes are the ends.
pub fn lobatto_node(n: usize, i: usize) -> (f64, f64) {
    let order = n as f64;
    let mut x = -(PI * i as f64 / (order - 1.0)).cos();
    for _ in 0..8 {
        let [p, q, _] = legendre(n - 1, x);
        x -= (x * p - q) / (order * p);
    }
    (x, 2.0 / (order * (order - 1.0) * legendre(n - 1, x)[0].powi(2)))
}
