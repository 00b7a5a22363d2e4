//! A multifrontal LDLᵀ solver that takes element matrices directly.
//!
//! A model has a few thousand unknowns, factorised dozens of times. At that size the cost is in
//! moving numbers, so no global matrix is ever formed and the working fronts stay in cache.

mod tree;

use crate::element::MAX_NODES;
use crate::geometry::{Point, point};
use crate::simd::{LANES, Lanes, add_scaled, widest};
use crate::{Error, Result};
use tree::{Front, Source};

/// Groups of lanes in one row of an element's matrix.
pub const ELEMENT_WIDTH: usize = (2 * MAX_NODES).div_ceil(LANES);

/// Rows and columns run x, y for each node. Only the 2×2 blocks on or over the diagonal are read.
pub type ElementMatrix = [[Lanes; ELEMENT_WIDTH]; 2 * MAX_NODES];

pub struct Solver {
    fronts: Vec<Front>,
    held: Vec<[bool; 2]>,
    /// The eliminated rows of each front in turn, zero up to and on the diagonal.
    rows: Vec<Lanes>,
    /// One for each of those rows. A held unknown has zero, which removes it from the system.
    inverse_pivots: Vec<f64>,
    spare: Vec<Vec<Lanes>>,
}

impl Front {
    fn width(&self) -> usize {
        (2 * self.nodes.len()).div_ceil(LANES)
    }

    fn gather(&self, global: &[Point], local: &mut Vec<Lanes>) {
        local.clear();
        local.resize(self.width(), [0.0; LANES]);
        for (pair, &node) in local.as_flattened_mut().as_chunks_mut().0.iter_mut().zip(&self.nodes)
        {
            *pair = [global[node].x, global[node].y];
        }
    }

    fn scatter(&self, local: &[Lanes], count: usize, global: &mut [Point]) {
        for (&[x, y], &node) in local.as_flattened().as_chunks().0.iter().zip(&self.nodes[..count])
        {
            global[node] = point(x, y);
        }
    }
}

impl Solver {
    pub fn new(elements: &[&[usize]], held: Vec<[bool; 2]>) -> Self {
        let fronts = tree::fronts(elements, held.len());
        Self { fronts, held, rows: Vec::new(), inverse_pivots: Vec::new(), spare: Vec::new() }
    }

    /// Factorise the sum of the matrices that `element` writes. A pivot that is not positive is an
    /// error; rounding can hide a singular matrix from that test.
    pub fn factorise(&mut self, element: &mut dyn FnMut(usize, &mut ElementMatrix)) -> Result<()> {
        self.rows.clear();
        self.inverse_pivots.clear();
        let mut local = [[[0.0; LANES]; ELEMENT_WIDTH]; 2 * MAX_NODES];
        let mut stack: Vec<(&Front, Vec<Lanes>)> = Vec::new();
        let mut multipliers = Vec::new();
        for front in &self.fronts {
            let width = front.width();
            let mut matrix = self.spare.pop().unwrap_or_default();
            matrix.clear();
            matrix.resize(2 * front.nodes.len() * width, [0.0; LANES]);
            match &front.source {
                Source::Element(index, places) => {
                    element(*index, &mut local);
                    place_element(&local, places, matrix.as_flattened_mut(), width * LANES);
                }
                Source::Fronts(both) => {
                    for places in both {
                        let (child, update) = stack.pop().expect("children come before parents");
                        extend_add(child, &update, places, &mut matrix, width);
                        self.spare.push(update);
                    }
                }
            }
            let first = self.inverse_pivots.len();
            let held = front.nodes[..front.pivots].iter().flat_map(|&node| self.held[node]);
            self.inverse_pivots.extend(held.map(|held| f64::from(!held)));
            let inverse = &mut self.inverse_pivots[first..];
            widest(
                #[inline(always)]
                || eliminate(&mut matrix, width, inverse, &mut multipliers),
            )
            .map_err(|row| Error::NonPositivePivot { node: front.nodes[row / 2] })?;
            for (i, row) in matrix.chunks_exact_mut(width).take(2 * front.pivots).enumerate() {
                row[i / LANES][..=i % LANES].fill(0.0);
                self.rows.extend_from_slice(&row[i / LANES..]);
            }
            stack.push((front, matrix));
        }
        self.spare.extend(stack.into_iter().map(|(_, matrix)| matrix));
        Ok(())
    }

    /// Turn nodal forces into displacements.
    pub fn solve(&self, vector: &mut [Point]) {
        widest(
            #[inline(always)]
            || self.substitute(vector),
        );
    }

    #[inline(always)]
    fn substitute(&self, vector: &mut [Point]) {
        let (mut local, mut row, mut pivot) = (Vec::new(), 0, 0);
        for front in &self.fronts {
            front.gather(vector, &mut local);
            for i in 0..2 * front.pivots {
                let factor = -local[i / LANES][i % LANES] * self.inverse_pivots[pivot];
                for (x, entries) in local[i / LANES..].iter_mut().zip(&self.rows[row..]) {
                    *x = add_scaled(*x, factor, entries);
                }
                (row, pivot) = (row + local.len() - i / LANES, pivot + 1);
            }
            front.scatter(&local, front.nodes.len(), vector);
        }
        for front in self.fronts.iter().rev() {
            front.gather(vector, &mut local);
            for i in (0..2 * front.pivots).rev() {
                (row, pivot) = (row - (local.len() - i / LANES), pivot - 1);
                let mut sum = [0.0; LANES];
                for (x, entries) in local[i / LANES..].iter().zip(&self.rows[row..]) {
                    (0..LANES).for_each(|lane| sum[lane] += x[lane] * entries[lane]);
                }
                let x = &mut local[i / LANES][i % LANES];
                *x = (*x - sum.iter().sum::<f64>()) * self.inverse_pivots[pivot];
            }
            front.scatter(&local, front.pivots, vector);
        }
    }
}

fn place_element(local: &ElementMatrix, places: &[usize], matrix: &mut [f64], stride: usize) {
    for (a, &i) in places.iter().enumerate() {
        let (top, bottom) = (local[2 * a].as_flattened(), local[2 * a + 1].as_flattened());
        for (b, &j) in places.iter().enumerate().skip(a) {
            let (upper, lower) = (top[2 * b + 1], bottom[2 * b]);
            let (upper, lower) = if i <= j { (upper, lower) } else { (lower, upper) };
            let corner = 2 * (i.min(j) * stride + i.max(j));
            matrix[corner..][..2].copy_from_slice(&[top[2 * b], upper]);
            matrix[corner + stride..][..2].copy_from_slice(&[lower, bottom[2 * b + 1]]);
        }
    }
}

/// The two rows of one node, as an x and a y entry for each node.
fn node_rows(rows: &mut [Lanes], width: usize) -> (&mut [[f64; 2]], &mut [[f64; 2]]) {
    rows[..2 * width].as_flattened_mut().as_chunks_mut().0.split_at_mut(width * LANES / 2)
}

/// Add a child's update matrix, the rows that it has not eliminated, into its parent's matrix.
fn extend_add(child: &Front, update: &[Lanes], places: &[usize], into: &mut [Lanes], width: usize) {
    let child_width = child.width();
    for (a, rows) in update.chunks_exact(2 * child_width).skip(child.pivots).enumerate() {
        let (from_x, from_y) = rows.as_flattened().as_chunks().0.split_at(child_width * LANES / 2);
        let (to_x, to_y) = node_rows(&mut into[2 * places[a] * width..], width);
        let sources = from_x[child.pivots + a..].iter().zip(&from_y[child.pivots + a..]);
        for (&j, (&[xx, xy], &[yx, yy])) in places[a..].iter().zip(sources) {
            to_x[j] = [to_x[j][0] + xx, to_x[j][1] + xy];
            to_y[j] = [to_y[j][0] + yx, to_y[j][1] + yy];
        }
    }
}

/// Eliminate the leading rows, two at a time. `inverse` comes as 1 for a free unknown and 0 for a
/// held one, and takes the inverse pivots. The error is the row of a pivot that is not positive.
#[inline(always)]
fn eliminate(
    matrix: &mut [Lanes],
    width: usize,
    inverse: &mut [f64],
    multipliers: &mut Vec<[f64; 2]>,
) -> std::result::Result<(), usize> {
    multipliers.resize(inverse.len(), [0.0; 2]);
    for i in (0..matrix.len() / width).step_by(2) {
        let (group, lane, done) = (i / LANES, i % LANES, i.min(inverse.len()));
        let (above, rows) = matrix.split_at_mut(i * width);
        let (top, bottom) = rows[..2 * width].split_at_mut(width);
        for j in 0..done {
            let entries = &above[j * width + group];
            multipliers[j] = [-entries[lane] * inverse[j], -entries[lane + 1] * inverse[j]];
        }
        for column in group..width {
            let (mut x, mut y) = (top[column], bottom[column]);
            for (j, &[for_x, for_y]) in multipliers[..done].iter().enumerate() {
                let entries = &above[j * width + column];
                (x, y) = (add_scaled(x, for_x, entries), add_scaled(y, for_y, entries));
            }
            (top[column], bottom[column]) = (x, y);
        }
        if i < inverse.len() {
            invert(&mut inverse[i], top[group][lane]).ok_or(i)?;
            let factor = -top[group][lane + 1] * inverse[i];
            for column in group..width {
                bottom[column] = add_scaled(bottom[column], factor, &top[column]);
            }
            invert(&mut inverse[i + 1], bottom[group][lane + 1]).ok_or(i + 1)?;
        }
    }
    Ok(())
}

#[inline(always)]
fn invert(inverse: &mut f64, pivot: f64) -> Option<()> {
    if *inverse != 0.0 {
        *inverse = (pivot > 0.0).then(|| pivot.recip())?;
    }
    Some(())
}

#[cfg(test)]
mod tests;
