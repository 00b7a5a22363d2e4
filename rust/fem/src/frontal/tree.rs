//! The order of elimination: neighbouring patches of elements merge, smallest border first.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

/// A dense matrix in which some nodes are fully summed, and so can be eliminated.
pub struct Front {
    /// In order of elimination.
    pub nodes: Vec<usize>,
    /// How many of the nodes are eliminated here.
    pub pivots: usize,
    pub source: Source,
}

/// What a front is assembled from, with the place in the front of each of the source's nodes.
pub enum Source {
    Element(usize, Vec<usize>),
    /// The update matrices of the top two fronts on the stack, the topmost first.
    Fronts([Vec<usize>; 2]),
}

#[derive(Default)]
struct Patch {
    /// Sorted nodes that elements outside still need, each with its count of elements inside.
    border: Vec<(usize, usize)>,
    eliminated: Vec<usize>,
    neighbours: Vec<usize>,
    children: Option<[usize; 2]>,
    merged: bool,
}

impl Patch {
    fn add(&mut self, node: usize, count: usize, valence: &[usize]) {
        if count == valence[node] {
            self.eliminated.push(node);
        } else {
            self.border.push((node, count));
        }
    }
}

/// Visit each node of two borders once, with its total count.
fn union(a: &Patch, b: &Patch, mut visit: impl FnMut(usize, usize)) {
    let (mut a, mut b) = (&a.border[..], &b.border[..]);
    while let (Some(&(i, in_a)), Some(&(j, in_b))) = (a.first(), b.first()) {
        match i.cmp(&j) {
            Ordering::Less => visit(i, in_a),
            Ordering::Greater => visit(j, in_b),
            Ordering::Equal => visit(i, in_a + in_b),
        }
        (a, b) = (&a[usize::from(i <= j)..], &b[usize::from(j <= i)..]);
    }
    a.iter().chain(b).for_each(|&(node, count)| visit(node, count));
}

fn single_elements(elements: &[&[usize]], valence: &[usize]) -> Vec<Patch> {
    let mut patches: Vec<Patch> = Vec::with_capacity(2 * elements.len());
    let mut first_user = vec![None; valence.len()];
    for (index, element) in elements.iter().enumerate() {
        let mut patch = Patch::default();
        for &node in *element {
            patch.add(node, 1, valence);
            let other = *first_user[node].get_or_insert(index);
            if other != index && valence[node] == 2 && !patch.neighbours.contains(&other) {
                patch.neighbours.push(other);
                patches[other].neighbours.push(index);
            }
        }
        patch.border.sort_unstable();
        patches.push(patch);
    }
    patches
}

fn merge_all(patches: &mut Vec<Patch>, valence: &[usize]) {
    let candidate = |patches: &[Patch], a: usize, b: usize| {
        let mut border = 0;
        union(&patches[a], &patches[b], |node, count| border += usize::from(count < valence[node]));
        Reverse((border, a, b))
    };
    let mut candidates = BinaryHeap::new();
    for (a, patch) in patches.iter().enumerate() {
        candidates
            .extend(patch.neighbours.iter().filter(|&&b| b < a).map(|&b| candidate(patches, a, b)));
    }
    while let Some(Reverse((_, a, b))) = candidates.pop() {
        if patches[a].merged || patches[b].merged {
            continue;
        }
        (patches[a].merged, patches[b].merged) = (true, true);
        let mut patch = Patch { children: Some([a, b]), ..Patch::default() };
        union(&patches[a], &patches[b], |node, count| patch.add(node, count, valence));
        let mut neighbours = [&patches[a].neighbours[..], &patches[b].neighbours].concat();
        neighbours.retain(|&other| !patches[other].merged);
        neighbours.sort_unstable();
        neighbours.dedup();
        let index = patches.len();
        patches.push(patch);
        for &other in &neighbours {
            patches[other].neighbours.push(index);
            candidates.push(candidate(patches, index, other));
        }
        patches[index].neighbours = neighbours;
    }
}

/// The fronts in postorder. The elements must be connected by nodes that only two of them share.
pub fn fronts(elements: &[&[usize]], nodes: usize) -> Vec<Front> {
    let mut valence = vec![0; nodes];
    elements.iter().copied().flatten().for_each(|&node| valence[node] += 1);
    let mut patches = single_elements(elements, &valence);
    merge_all(&mut patches, &valence);

    let (mut order, mut pending) = (Vec::new(), vec![patches.len() - 1]);
    while let Some(index) = pending.pop() {
        order.push(index);
        pending.extend(patches[index].children.into_iter().flatten());
    }
    order.reverse();
    let mut rank = vec![0; nodes];
    for (position, &node) in order.iter().flat_map(|&i| &patches[i].eliminated).enumerate() {
        rank[node] = position;
    }

    let (mut fronts, mut stack) = (Vec::<Front>::new(), Vec::new());
    let mut place = vec![0; nodes];
    for index in order {
        let Patch { eliminated, border, children, .. } = &patches[index];
        let mut nodes = eliminated.clone();
        nodes.extend(border.iter().map(|&(node, _)| node));
        nodes.sort_unstable_by_key(|&node| rank[node]);
        nodes.iter().enumerate().for_each(|(i, &node)| place[node] = i);
        let places = |nodes: &[usize]| nodes.iter().map(|&node| place[node]).collect();
        let source = match children {
            None => Source::Element(index, places(elements[index])),
            Some(_) => Source::Fronts([(); 2].map(|()| {
                let child: &Front = &fronts[stack.pop().unwrap_or(0)];
                places(&child.nodes[child.pivots..])
            })),
        };
        stack.push(fronts.len());
        fronts.push(Front { nodes, pivots: eliminated.len(), source });
    }
    fronts
}
