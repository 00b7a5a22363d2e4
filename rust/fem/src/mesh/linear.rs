//! A mesh of straight triangles, and its elevation to curved elements with two crack faces.

use super::{Mesh, Side, Tip};
use crate::element::{Barycentric, Triangle};
use crate::geometry::{CRACK_FACE, Edge, Point};
use crate::outline::{Crack, CrackKind};
use crate::{Error, Result};
use std::collections::{BTreeMap, HashMap};
use std::f64::consts::{PI, TAU};

#[derive(Default)]
pub struct LinearMesh {
    pub vertices: Vec<Point>,
    pub triangles: Vec<[usize; 3]>,
    index: HashMap<[u64; 2], usize>,
    /// The true shape and the label of each side on the outline or the crack, both ways round.
    sides: BTreeMap<[usize; 2], Edge>,
}

impl LinearMesh {
    /// The number of the vertex at exactly `p`, which is added if it is new.
    pub fn vertex(&mut self, p: Point) -> usize {
        // Adding zero turns -0 into 0.
        *self.index.entry([p.x + 0.0, p.y + 0.0].map(f64::to_bits)).or_insert_with(|| {
            self.vertices.push(p);
            self.vertices.len() - 1
        })
    }

    pub fn label_side(&mut self, edge: Edge) {
        let (from, to) = (self.vertex(edge.from), self.vertex(edge.to));
        self.sides.extend([([from, to], edge), ([to, from], edge.reversed())]);
    }

    /// The triangles, with those on the crack's right given their own copies of its vertices.
    fn opened(&mut self, crack: &Crack, tips: &[Tip], edges: &[Edge]) -> Vec<[usize; 3]> {
        let mut copies = BTreeMap::new();
        for (&[vertex, _], side) in &self.sides {
            if side.label == CRACK_FACE && tips.iter().all(|tip| tip.position != side.from) {
                copies.entry(vertex).or_insert_with(|| {
                    self.vertices.push(side.from);
                    self.vertices.len() - 1
                });
            }
        }
        let bearing = |towards: Point| crack.direction().angle_to(towards).rem_euclid(TAU);
        // At the mouth, the line between the two sides bisects the empty wedge outside the part.
        let leaving = edges.iter().find(|edge| edge.from == crack.from);
        let arriving = edges.iter().find(|edge| edge.to == crack.from);
        let wedge = leaving.zip(arriving).map_or(PI, |(leaving, arriving)| {
            (bearing(leaving.tangent(0.0)) + bearing(arriving.tangent(1.0) * -1.0)) / 2.0
        });
        let open = |corners: &[usize; 3]| {
            let [a, b, c] = corners.map(|vertex| self.vertices[vertex]);
            corners.map(|vertex| {
                let Some(&copy) = copies.get(&vertex) else { return vertex };
                let p = self.vertices[vertex];
                let divide = if p == crack.from { wedge } else { PI };
                if bearing((a - p) + (b - p) + (c - p)) > divide { copy } else { vertex }
            })
        };
        self.triangles.iter().map(open).collect()
    }

    pub fn elevate(
        mut self,
        triangle: Triangle,
        crack: Option<Crack>,
        tips: Vec<Tip>,
        edges: &[Edge],
    ) -> Result<Mesh> {
        let opened = match crack.filter(|crack| crack.kind != CrackKind::Mirrored) {
            Some(crack) => self.opened(&crack, &tips, edges),
            None => self.triangles.clone(),
        };
        let (mut nodes, mut connectivity, mut sides) = (self.vertices, Vec::new(), Vec::new());
        let between = triangle.order - 1;
        // The first node of each inner side whose second triangle has not been met yet.
        let mut unpaired = BTreeMap::new();
        for (element, (corners, uncut)) in opened.iter().zip(&self.triangles).enumerate() {
            let points = corners.map(|vertex| nodes[vertex]);
            let shapes = [0, 1, 2].map(|i| self.sides.get(&[uncut[i], uncut[(i + 1) % 3]]));
            let at_tip = tips.iter().any(|tip| tip.position == points[0]);
            let place = |node| position(triangle.node_position(node), points, shapes, at_tip);
            connectivity.extend(corners);
            for side in 0..3 {
                let (from, to) = (corners[side], corners[(side + 1) % 3]);
                if let Some(first) = unpaired.remove(&[to, from]) {
                    connectivity.extend((first..first + between).rev());
                    continue;
                }
                match shapes[side] {
                    Some(edge) => sides.push(Side { element, side, label: edge.label }),
                    None => drop(unpaired.insert([from, to], nodes.len())),
                }
                connectivity.extend(nodes.len()..nodes.len() + between);
                nodes.extend((0..between).map(|step| place(3 + side * between + step)));
            }
            for node in 3 + 3 * between..triangle.nodes() {
                connectivity.push(nodes.len());
                nodes.push(place(node));
            }
        }
        if let Some(&[vertex, _]) = unpaired.keys().next() {
            return Err(Error::MeshFailed(nodes[vertex]));
        }
        Ok(Mesh { triangle, nodes, connectivity, sides, crack, tips })
    }
}

/// Where a node lies, with curved sides blended in.
fn position(at: Barycentric, corners: [Point; 3], sides: [Option<&Edge>; 3], tip: bool) -> Point {
    let offset = (corners[1] - corners[0]) * at[1] + (corners[2] - corners[0]) * at[2];
    if tip {
        // The quarter-point map, which puts √r among the shape functions.
        return corners[0] + offset * (1.0 - at[0]);
    }
    let mut p = corners[0] + offset;
    for (side, edge) in sides.iter().enumerate() {
        let (start, end) = (at[side], at[(side + 1) % 3]);
        if let Some(edge) = edge.filter(|edge| edge.is_arc() && start * end > 0.0) {
            let t = (1.0 + end - start) / 2.0;
            p += (edge.at(t) - edge.from - edge.chord() * t) * (start * end / (t * (1.0 - t)));
        }
    }
    p
}
