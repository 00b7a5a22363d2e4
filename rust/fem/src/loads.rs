//! Loads as nodal forces, and supports as held unknowns.

use crate::body::{Body, reference_derivatives, relative};
use crate::element::LINE_RULE;
use crate::geometry::{CRACK_FACE, Label, Point, point};
use crate::mesh::Mesh;
use crate::{Error, Result};

/// A uniform load on every edge with one label.
#[derive(Debug, Clone, Copy)]
pub struct EdgeLoad {
    pub label: Label,
    pub pressure: f64,
    pub traction: Point,
}

#[derive(Debug, Clone, Default)]
pub struct Loads {
    pub edges: Vec<EdgeLoad>,
    pub face_pressure: f64,
    /// ρω², for rotation about the origin.
    pub spin: f64,
}

/// Every edge with this label is held in x, in y, or in both.
#[derive(Debug, Clone, Copy)]
pub struct Support {
    pub label: Label,
    pub held: [bool; 2],
}

impl Loads {
    pub fn body_force(&self, position: Point) -> Point {
        position * self.spin
    }

    pub fn nodal_forces(&self, body: &Body) -> Vec<Point> {
        let (mesh, triangle) = (&body.mesh, &body.mesh.triangle);
        let mut forces = vec![Point::default(); mesh.nodes.len()];
        let mut spread = |nodes: &[usize], values: &[f64], force: Point| {
            nodes.iter().zip(values).for_each(|(&node, &value)| forces[node] += force * value);
        };
        if self.spin != 0.0 {
            for (nodes, sites) in mesh.elements().zip(body.sites.chunks_exact(body.points())) {
                for (site, shape) in sites.iter().zip(&triangle.shapes) {
                    spread(nodes, &shape.values, self.body_force(site.position) * site.weight);
                }
            }
        }
        let faces =
            EdgeLoad { label: CRACK_FACE, pressure: self.face_pressure, traction: point(0.0, 0.0) };
        let rules = [0, 1, 2].map(|i| LINE_RULE.map(|(t, w)| (triangle.shape_on_side(i, t), w)));
        for load in self.edges.iter().chain([&faces]) {
            for side in mesh.sides.iter().filter(|side| side.label == load.label) {
                let nodes = mesh.element(side.element);
                let offsets = relative(nodes, &mesh.nodes);
                for (shape, weight) in &rules[side.side] {
                    let [a, b] = reference_derivatives(shape, &offsets);
                    let tangent = [a, b - a, b * -1.0][side.side] * *weight;
                    let force = tangent.left() * load.pressure + load.traction * tangent.norm();
                    spread(nodes, &shape.values, force);
                }
            }
        }
        forces
    }
}

/// Which of each node's x and y are held.
///
/// If the supports allow a rigid motion on which no set of `forces` does work, one node is pinned
/// to stop it; that pin carries no load. If the forces do work on it, the part is not held.
pub fn held(mesh: &Mesh, supports: &[Support], forces: &[Vec<Point>]) -> Result<Vec<[bool; 2]>> {
    let mut held = vec![[false; 2]; mesh.nodes.len()];
    for support in supports {
        for side in mesh.sides.iter().filter(|side| side.label == support.label) {
            for node in mesh.side_nodes(side) {
                held[node] = [0, 1].map(|axis| held[node][axis] || support.held[axis]);
            }
        }
    }
    let farthest = |from: Point| {
        let reach = |node: &usize| mesh.nodes[*node].distance(from);
        let corners = mesh.elements().map(|nodes| nodes[0]);
        corners.max_by(|a, b| reach(a).total_cmp(&reach(b))).unwrap_or(0)
    };
    let anchor = farthest(mesh.tips.first().map_or(mesh.nodes[0], |tip| tip.position));
    let size = mesh.nodes[anchor].distance(mesh.nodes[farthest(mesh.nodes[anchor])]);
    let check = |motion: &dyn Fn(Point) -> Point, name: &'static str| {
        let balanced = forces.iter().all(|forces| {
            let work: f64 = forces.iter().zip(&mesh.nodes).map(|(f, &p)| f.dot(motion(p))).sum();
            work.abs() <= 2e-5 * forces.iter().map(|force| force.norm()).sum::<f64>()
        });
        if balanced { Ok(()) } else { Err(Error::NotHeld(name)) }
    };
    let slides = [(point(1.0, 0.0), "moving in x"), (point(0.0, 1.0), "moving in y")];
    for (axis, (slide, name)) in slides.into_iter().enumerate() {
        if !held.iter().any(|node| node[axis]) {
            check(&|_| slide, name)?;
            held[anchor][axis] = true;
        }
    }
    // The part can still turn if all x supports share one y, and all y supports one x.
    let common = |axis: usize, across: fn(&Point) -> f64| {
        let mut lines =
            mesh.nodes.iter().zip(&held).filter(|(_, h)| h[axis]).map(|(p, _)| across(p));
        lines.next().filter(|first| lines.all(|other| (other - first).abs() < 1e-9 * size))
    };
    if let (Some(y), Some(x)) = (common(0, |p| p.y), common(1, |p| p.x)) {
        let turn = |p: Point| (p - point(x, y)).left() * size.recip();
        check(&turn, "turning")?;
        let node = farthest(point(x, y));
        let motion = turn(mesh.nodes[node]);
        held[node][usize::from(motion.y.abs() > motion.x.abs())] = true;
    }
    Ok(held)
}
