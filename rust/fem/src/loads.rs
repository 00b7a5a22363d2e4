//! Loads as nodal forces, and supports as held unknowns.

use crate::body::{Body, MappedPoint, reference_derivatives, relative};
use crate::element::LINE_RULE;
use crate::geometry::{CRACK_FACE, Label, Point, point};
use crate::mesh::{Mesh, Side};
use crate::table::Table;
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
    /// More pressure on a crack's faces, at rising distances from its mouth, with straight lines
    /// between them. Like `thermal`, it acts in elasticity alone.
    pub face_profile: Vec<[f64; 2]>,
    /// Young's modulus times the thermal strain.
    pub thermal: Option<Table>,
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

    /// Those of the edges, the faces and the rotation.
    pub fn nodal_forces(&self, body: &Body) -> Vec<Point> {
        self.nodal_forces_about(body, |position| position)
    }

    /// `arm` gives the way from the axis of rotation to a position.
    pub fn nodal_forces_about(&self, body: &Body, arm: fn(Point) -> Point) -> Vec<Point> {
        let (mesh, triangle) = (&body.mesh, &body.mesh.triangle);
        let mut forces = vec![Point::default(); mesh.nodes.len()];
        let mut spread = |nodes: &[usize], values: &[f64], force: Point| {
            nodes.iter().zip(values).for_each(|(&node, &value)| forces[node] += force * value);
        };
        if self.spin != 0.0 {
            for (nodes, sites) in mesh.elements().zip(body.sites.chunks_exact(body.points())) {
                for (site, shape) in sites.iter().zip(&triangle.shapes) {
                    spread(nodes, &shape.values, self.body_force(arm(site.position)) * site.weight);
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
                    let position = MappedPoint::new(mesh, nodes, shape, 1.0).position;
                    spread(nodes, &shape.values, force * body.thickness(position));
                }
            }
        }
        let faces = mesh.sides.iter().filter(|side| side.label == CRACK_FACE);
        for side in faces.filter(|_| !self.face_profile.is_empty()) {
            self.press_face(body, side, &mut spread);
        }
        forces
    }

    /// Apply the profile to one straight side of the crack.
    fn press_face(
        &self,
        body: &Body,
        side: &Side,
        spread: &mut impl FnMut(&[usize], &[f64], Point),
    ) {
        let Some(crack) = body.mesh.crack else { return };
        let nodes = body.mesh.element(side.element);
        let [start, end] = [0, 1].map(|i| body.mesh.nodes[nodes[(side.side + i) % 3]]);
        let [from, to] = [start, end].map(|p| (p - crack.from).dot(crack.direction()));
        let inward = (end - start).unit().left();
        for ([near, far], [first, last]) in self.face_pieces(from.min(to), from.max(to)) {
            for (share, weight) in LINE_RULE {
                let t = (near + share * (far - near) - from) / (to - from);
                let area = weight * (far - near) * body.thickness(start + (end - start) * t);
                let shape = body.mesh.triangle.shape_on_side(side.side, t);
                spread(nodes, &shape.values, inward * (area * (first + share * (last - first))));
            }
        }
    }

    /// The profile's straight pieces between two distances: their ends, and the pressures there.
    pub fn face_pieces(&self, low: f64, high: f64) -> impl Iterator<Item = ([f64; 2], [f64; 2])> {
        self.face_profile.windows(2).filter_map(move |pair| {
            let ([x0, p0], [x1, p1]) = (pair[0], pair[1]);
            let ends = [x0.max(low), x1.min(high)];
            (ends[0] < ends[1]).then(|| (ends, ends.map(|x| p0 + (p1 - p0) * (x - x0) / (x1 - x0))))
        })
    }
}

/// Which of each node's x and y the supports hold.
pub fn supported(mesh: &Mesh, supports: &[Support]) -> Vec<[bool; 2]> {
    let mut held = vec![[false; 2]; mesh.nodes.len()];
    for support in supports {
        for side in mesh.sides.iter().filter(|side| side.label == support.label) {
            for node in mesh.side_nodes(side) {
                held[node] = [0, 1].map(|axis| held[node][axis] || support.held[axis]);
            }
        }
    }
    held
}

/// Refuse a rigid motion, of this name, on which any set of `forces` does work.
pub fn require_balance(
    body: &Body,
    forces: &mut [Vec<Point>],
    motion: &dyn Fn(Point) -> Point,
    name: &'static str,
) -> Result<()> {
    // An element may straddle a kink in the thickness, and its loads are then less exact.
    let tapered = body.taper(Point::default()).is_some();
    let moves: Vec<Point> = body.mesh.nodes.iter().map(|&p| motion(p)).collect();
    for forces in forces {
        let work: f64 = forces.iter().zip(&moves).map(|(f, m)| f.dot(*m)).sum();
        let size: f64 = forces.iter().map(|force| force.norm()).sum();
        let balanced = work.abs() <= size * if tapered { 1e-3 } else { 2e-5 };
        if !balanced {
            return Err(Error::NotHeld(name));
        }
        // What is left over is spread among the loads, so that no pin has to carry it.
        let inertia: f64 = forces.iter().zip(&moves).map(|(f, m)| f.norm() * m.dot(*m)).sum();
        if tapered && inertia > 0.0 {
            forces
                .iter_mut()
                .zip(&moves)
                .for_each(|(f, &m)| *f += m * (f.norm() * -work / inertia));
        }
    }
    Ok(())
}

/// Which of each node's x and y are held.
///
/// If the supports allow a rigid motion on which no set of `forces` does work, one node is pinned
/// to stop it; that pin carries no load. If the forces do work on it, the part is not held.
pub fn held(
    body: &Body,
    supports: &[Support],
    forces: &mut [Vec<Point>],
) -> Result<Vec<[bool; 2]>> {
    let mesh = &body.mesh;
    let mut held = supported(mesh, supports);
    let farthest = |from: Point| {
        let reach = |node: &usize| mesh.nodes[*node].distance(from);
        let corners = mesh.elements().map(|nodes| nodes[0]);
        corners.max_by(|a, b| reach(a).total_cmp(&reach(b))).unwrap_or(0)
    };
    let anchor = farthest(mesh.tips.first().map_or(mesh.nodes[0], |tip| tip.position));
    let size = mesh.nodes[anchor].distance(mesh.nodes[farthest(mesh.nodes[anchor])]);
    let mut check =
        |motion: &dyn Fn(Point) -> Point, name| require_balance(body, forces, motion, name);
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
