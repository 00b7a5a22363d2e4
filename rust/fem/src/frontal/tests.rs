use super::{ElementMatrix, Solver};
use crate::Error;
use crate::geometry::{Point, point};

/// Numbers from -1 to 1 with no pattern.
fn scattered(seed: usize) -> f64 {
    ((seed * seed) as f64 * 0.618).sin()
}

/// Six-node triangles on a grid of squares, and the number of nodes.
fn triangles(columns: usize, rows: usize) -> (Vec<Vec<usize>>, usize) {
    let lower = [(0, 0), (2, 0), (2, 2), (1, 0), (2, 1), (1, 1)];
    let upper = [(0, 0), (2, 2), (0, 2), (1, 1), (1, 2), (0, 1)];
    let mut elements = Vec::new();
    for (x, y) in (0..rows).flat_map(|y| (0..columns).map(move |x| (x, y))) {
        let node = |(i, j)| (2 * y + j) * (2 * columns + 1) + 2 * x + i;
        elements.extend([lower, upper].map(|nodes| nodes.map(node).to_vec()));
    }
    (elements, (2 * columns + 1) * (2 * rows + 1))
}

/// An entry of BᵀB + I/10, which is positive definite, with a different B for each `seed`.
fn definite(seed: usize, i: usize, j: usize) -> f64 {
    let b = |row: usize, column: usize| scattered(200 * seed + 12 * row + column);
    (0..12).map(|k| b(k, i) * b(k, j)).sum::<f64>() + 0.1 * f64::from(i == j)
}

fn solver(elements: &[Vec<usize>], held: &[[bool; 2]]) -> Solver {
    Solver::new(&elements.iter().map(Vec::as_slice).collect::<Vec<_>>(), held.to_vec())
}

fn fill(matrix: &mut ElementMatrix, size: usize, entry: impl Fn(usize, usize) -> f64) {
    for (i, row) in matrix[..size].iter_mut().enumerate() {
        (0..size).for_each(|j| row.as_flattened_mut()[j] = entry(i, j));
    }
}

/// Gauss-Jordan elimination on rows that end with their right-hand side.
fn dense_solve(mut rows: Vec<Vec<f64>>) -> Vec<f64> {
    for k in 0..rows.len() {
        let pivot: Vec<f64> = rows[k].iter().map(|x| x / rows[k][k]).collect();
        for row in &mut rows {
            let factor = row[k];
            row.iter_mut().zip(&pivot).for_each(|(x, p)| *x -= factor * p);
        }
        rows[k] = pivot;
    }
    rows.iter().map(|row| row[rows.len()]).collect()
}

#[test]
fn each_factorisation_matches_a_dense_solve() {
    for (columns, rows) in [(1, 1), (7, 1), (4, 3)] {
        let (elements, nodes) = triangles(columns, rows);
        let held: Vec<_> = (0..nodes).map(|node| [node % 7 == 0, node % 5 == 0]).collect();
        let mut solver = solver(&elements, &held);
        for round in 0..2 {
            let entry = |element: usize, i, j| definite(element + 50 * round, i, j);
            solver.factorise(&mut |e, matrix| fill(matrix, 12, |i, j| entry(e, i, j))).unwrap();
            let mut ours: Vec<Point> =
                (0..nodes).map(|i| point(scattered(2 * i), scattered(2 * i + 1))).collect();
            solver.solve(&mut ours);

            let mut dense = vec![vec![0.0; 2 * nodes + 1]; 2 * nodes];
            for (e, element) in elements.iter().enumerate() {
                let unknown = |i: usize| 2 * element[i / 2] + i % 2;
                for (i, j) in (0..12).flat_map(|i| (0..12).map(move |j| (i, j))) {
                    dense[unknown(i)][unknown(j)] += entry(e, i, j);
                }
            }
            for (i, row) in dense.iter_mut().enumerate() {
                row[2 * nodes] = scattered(i);
                if held[i / 2][i % 2] {
                    row.fill(0.0);
                    row[i] = 1.0;
                }
            }
            for (ours, theirs) in ours.iter().zip(dense_solve(dense).chunks(2)) {
                assert!(ours.distance(point(theirs[0], theirs[1])) < 1e-11, "{ours} {theirs:?}");
            }
        }
    }
}

/// Eight springs in a row, each acting in x and in y, with a unit force on the last node.
fn springs(first_held: [bool; 2], stiffness: impl Fn(usize) -> f64) -> Result<Vec<Point>, Error> {
    let elements: Vec<_> = (0..8).map(|i| vec![i, i + 1]).collect();
    let mut held = [[false; 2]; 9];
    held[0] = first_held;
    let mut solver = solver(&elements, &held);
    solver.factorise(&mut |e, matrix| {
        fill(matrix, 4, |i, j| stiffness(e) * [1.0, 0.0, -1.0, 0.0][i.abs_diff(j)]);
    })?;
    let mut vector = vec![Point::default(); 9];
    vector[8] = point(1.0, -1.0);
    solver.solve(&mut vector);
    Ok(vector)
}

#[test]
fn springs_in_series_add_their_compliances() {
    let displacements = springs([true; 2], |e| 1.0 / (e + 1) as f64).unwrap();
    for (node, displacement) in displacements.iter().enumerate() {
        let sum = (node * (node + 1) / 2) as f64;
        assert!(displacement.distance(point(sum, -sum)) < 1e-12, "node {node}: {displacement}");
    }
}

#[test]
fn a_singular_matrix_is_a_bad_pivot() {
    for held in [[false, true], [true, false]] {
        let error = springs(held, |_| 1.0).unwrap_err();
        assert!(matches!(error, Error::NonPositivePivot { .. }), "{error:?}");
        assert!(error.is_numerical() && error.to_string().contains("not positive definite"));
    }
}

#[test]
fn a_bad_pivot_names_its_node() {
    for last in [0.0, -1.0, f64::NAN] {
        let result = springs([true; 2], |e| if e == 7 { last } else { 1.0 });
        assert_eq!(result, Err(Error::NonPositivePivot { node: 8 }));
    }
}
