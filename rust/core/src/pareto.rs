//! The Pareto front: the points that no other point dominates.
//!
//! A point dominates another if it is no worse in any objective, and better in one. Of points that
//! are equal in every objective, the first dominates the rest. That order is transitive, so the
//! front of the fronts of a grid's tiles is the front of the grid.
//!
//! The front of a sample dominates nearly every point, so only a few points are ever sorted.

use std::cmp::Ordering;

use cracklife_formula::threads::{Interrupted, Workers};

/// A k-d tree prunes less with each dimension, and nearly every point is then on the front.
pub const MOST_OBJECTIVES: usize = 6;

/// Each sample has this many times the points of the one before.
const GROWTH: usize = 24;
/// The most points in a leaf of the tree.
const LEAF: usize = 8;
/// Points between two looks for Ctrl-C.
const CHUNK: usize = 4096;

pub struct Objective<'a> {
    pub values: &'a [f64],
    pub maximise: bool,
}

/// The indices of the front among the `eligible` points that have no NaN. They are in the order of
/// the first objective, best first, and then of the next. An infinity is a value like any other.
///
/// # Panics
/// Unless there are 1 to [`MOST_OBJECTIVES`] objectives, each as long as `eligible`.
pub fn front(
    objectives: &[Objective],
    eligible: &[bool],
    workers: &mut Workers,
) -> Result<Vec<usize>, Interrupted> {
    assert!(objectives.iter().all(|objective| objective.values.len() == eligible.len()));
    match objectives.len() {
        1 => front_of::<1>(objectives, eligible, workers),
        2 => front_of::<2>(objectives, eligible, workers),
        3 => front_of::<3>(objectives, eligible, workers),
        4 => front_of::<4>(objectives, eligible, workers),
        5 => front_of::<5>(objectives, eligible, workers),
        6 => front_of::<6>(objectives, eligible, workers),
        count => panic!("a front cannot have {count} objectives"),
    }
}

fn front_of<const K: usize>(
    objectives: &[Objective],
    eligible: &[bool],
    workers: &mut Workers,
) -> Result<Vec<usize>, Interrupted> {
    let count = eligible.len();
    let columns: [_; K] = std::array::from_fn(|k| &objectives[k].values[..count]);
    let signs: [_; K] = std::array::from_fn(|k| if objectives[k].maximise { -1.0 } else { 1.0 });
    let point = |index: usize| {
        // Adding 0 turns -0 into 0, so that the two sort as equals.
        let costs = std::array::from_fn(|k| columns[k][index] * signs[k] + 0.0);
        eligible[index].then_some(Point::<K> { costs, index })
    };
    let mut front = Vec::new();
    for level in (0..=count.max(1).ilog(GROWTH)).rev() {
        let step = GROWTH.pow(level);
        let (tree, size) = (Tree::new(front), count / step);
        let found = workers.run(size.div_ceil(CHUNK), Vec::new, |kept, chunk| {
            let places = chunk * CHUNK..size.min((chunk + 1) * CHUNK);
            if step == 1 {
                tree.sieve(places.filter_map(point), kept);
            } else {
                tree.sieve(places.filter_map(|i| point(i * step + jitter(i, step))), kept);
            }
        })?;
        front = non_dominated([tree.points, found.concat()].concat(), workers)?;
    }
    front.sort_unstable_by(Point::order);
    Ok(front.iter().map(|point| point.index).collect())
}

/// An offset below `step`, so that a sample does not fall in step with the rows of a grid.
fn jitter(place: usize, step: usize) -> usize {
    let scrambled = (place as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((u128::from(scrambled) * step as u128) >> 64) as usize
}

fn non_dominated<const K: usize>(
    mut points: Vec<Point<K>>,
    workers: &mut Workers,
) -> Result<Vec<Point<K>>, Interrupted> {
    // The tree cannot tell equal points apart, so a search would visit them all.
    points.sort_unstable_by(Point::order);
    points.dedup_by(|later, first| later.costs == first.costs);
    let tree = Tree::new(points);
    let chunks: Vec<_> = tree.points.chunks(CHUNK).collect();
    let found = workers.run(chunks.len(), Vec::new, |kept, chunk| {
        tree.sieve(chunks[chunk].iter().copied(), kept);
    })?;
    Ok(found.concat())
}

/// A cost is an objective, with the sign that makes less better.
#[derive(Clone, Copy)]
struct Point<const K: usize> {
    costs: [f64; K],
    index: usize,
}

/// False if either holds a NaN. It has no branches, since it runs for every point.
fn nowhere_above<const K: usize>(ours: &[f64; K], theirs: &[f64; K]) -> bool {
    (0..K).fold(true, |all, k| all & (ours[k] <= theirs[k]))
}

impl<const K: usize> Point<K> {
    fn dominates(&self, other: &Self) -> bool {
        nowhere_above(&self.costs, &other.costs)
            && (self.index < other.index) | !nowhere_above(&other.costs, &self.costs)
    }

    fn order(&self, other: &Self) -> Ordering {
        let mut costs = (0..K).map(|k| self.costs[k].total_cmp(&other.costs[k]));
        costs.find(|order| order.is_ne()).unwrap_or_else(|| self.index.cmp(&other.index))
    }
}

/// A k-d tree. Node 1 holds all the points, and nodes 2i and 2i + 1 the halves of node i.
struct Tree<const K: usize> {
    points: Vec<Point<K>>,
    /// For each node, the least of each cost among its points.
    least: Vec<[f64; K]>,
}

impl<const K: usize> Tree<K> {
    fn new(mut points: Vec<Point<K>>) -> Self {
        let mut least = vec![[0.0; K]; 2 * points.len().div_ceil(LEAF).next_power_of_two()];
        Self::split(&mut points, 1, &mut least);
        Self { points, least }
    }

    fn split(points: &mut [Point<K>], node: usize, least: &mut [[f64; K]]) {
        let lesser = |a: [f64; K], b: [f64; K]| std::array::from_fn(|k| a[k].min(b[k]));
        if points.len() <= LEAF {
            least[node] = points.iter().map(|point| point.costs).fold([f64::INFINITY; K], lesser);
            return;
        }
        let (k, half) = (node.ilog2() as usize % K, points.len() / 2);
        points.select_nth_unstable_by(half, |a, b| a.costs[k].total_cmp(&b.costs[k]));
        let (low, high) = points.split_at_mut(half);
        Self::split(low, 2 * node, least);
        Self::split(high, 2 * node + 1, least);
        least[node] = lesser(least[2 * node], least[2 * node + 1]);
    }

    /// The place of a point that dominates `point`, among the node's places from `start` to `end`.
    fn search(&self, point: &Point<K>, node: usize, start: usize, end: usize) -> Option<usize> {
        if !nowhere_above(&self.least[node], &point.costs) {
            return None;
        }
        if end - start <= LEAF {
            return (start..end).find(|&place| self.points[place].dominates(point));
        }
        let middle = start + (end - start) / 2;
        self.search(point, 2 * node, start, middle)
            .or_else(|| self.search(point, 2 * node + 1, middle, end))
    }

    /// Add to `kept` those of `points` that have no NaN, and that no point of the tree dominates.
    fn sieve(&self, points: impl Iterator<Item = Point<K>>, kept: &mut Vec<Point<K>>) {
        // Neighbours in a grid are alike, so what dominated the last point is tried first. Rows are
        // alike too, so next comes the point that took over when that one last failed.
        let mut successors = [0; 256];
        let mut last = 0;
        let dominates = |place: usize, point: &Point<K>| {
            self.points.get(place).is_some_and(|ours| ours.dominates(point))
        };
        for point in points {
            if dominates(last, &point) || point.costs.iter().any(|cost| cost.is_nan()) {
                continue;
            }
            let successor = &mut successors[last % 256];
            if dominates(*successor, &point) {
                last = *successor;
            } else if let Some(place) = self.search(&point, 1, 0, self.points.len()) {
                (*successor, last) = (place, place);
            } else {
                kept.push(point);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Few distinct values, so that there are many ties.
    fn column(seed: usize, count: usize) -> Vec<f64> {
        let values = [f64::NAN, f64::INFINITY, -f64::INFINITY, -0.0, 0.0];
        let draw = |i: usize| jitter((i + seed * count).pow(2), 60);
        (0..count).map(|i| values.get(draw(i)).copied().unwrap_or(draw(i) as f64 - 30.0)).collect()
    }

    #[test]
    fn the_front_is_what_a_comparison_of_every_pair_leaves() {
        for (size, count) in (1..=MOST_OBJECTIVES).flat_map(|k| [0, 1, 30, 700].map(|n| (k, n))) {
            let columns: Vec<_> = (0..size).map(|k| column(k, count)).collect();
            let objective = |k: usize| Objective { values: &columns[k], maximise: k % 2 == 1 };
            let objectives: Vec<_> = (0..size).map(objective).collect();
            let eligible: Vec<_> = (0..count).map(|i| i % 7 != 3).collect();
            let no_worse = |i: usize, j: usize| {
                objectives.iter().all(|Objective { values, maximise }| {
                    if *maximise { values[i] >= values[j] } else { values[i] <= values[j] }
                })
            };
            let known: Vec<_> = (0..count).filter(|&i| eligible[i] && no_worse(i, i)).collect();
            let beaten = |j| known.iter().any(|&i| no_worse(i, j) && (i < j || !no_worse(j, i)));
            let expected: Vec<_> = known.iter().copied().filter(|&j| !beaten(j)).collect();

            let mut workers = Workers { threads: 2, interrupted: &mut || false };
            let mut found = front(&objectives, &eligible, &mut workers).unwrap();
            found.sort_unstable();
            assert_eq!(found, expected, "{size} objectives, {count} points");
        }
    }
}
