//! Graded constrained Delaunay triangles between given segments.

use super::MAX_ELEMENTS;
use super::sizing::Sizing;
use crate::geometry::{Edge, Point, point};
use crate::{Error, Result};
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation as _};
use std::collections::HashSet;

type Triangulation = ConstrainedDelaunayTriangulation<Point2<f64>>;

/// Straight segments that the triangles must follow.
pub struct Region {
    /// Closed loops round the region.
    pub border: Vec<Edge>,
    /// Segments with the region on both sides.
    pub cuts: Vec<Edge>,
}

impl Region {
    fn contains(&self, p: Point) -> bool {
        let crosses = |edge: &&Edge| {
            (edge.from.y > p.y) != (edge.to.y > p.y)
                && (edge.chord().cross(p - edge.from) > 0.0) == (edge.to.y > edge.from.y)
        };
        self.border.iter().filter(crosses).count() % 2 == 1
    }

    fn segments(&self) -> impl Iterator<Item = &Edge> {
        self.border.iter().chain(&self.cuts)
    }

    /// Whether a vertex at `p` would be inside, and make no flat triangle with a segment.
    fn has_room(&self, p: Point) -> bool {
        let encroaches = |edge: &Edge| {
            let (chord, offset) = (edge.chord(), p - edge.at(0.5));
            offset.dot(offset) < chord.dot(chord) && edge.distance(p) < 0.42 * chord.norm()
        };
        self.contains(p) && !self.segments().any(encroaches)
    }

    fn triangulate(&self, inner: &[Point]) -> Result<(Triangulation, usize)> {
        let mut mesh = Triangulation::new();
        for edge in self.segments() {
            let (from, to) = (insert(&mut mesh, edge.from)?, insert(&mut mesh, edge.to)?);
            if from == to || !mesh.can_add_constraint(from, to) {
                return Err(Error::MeshFailed(edge.from));
            }
            mesh.add_constraint(from, to);
        }
        let on_segments = mesh.num_vertices();
        inner.iter().try_for_each(|&p| insert(&mut mesh, p).map(drop))?;
        Ok((mesh, on_segments))
    }

    fn triangles(&self, mesh: &Triangulation) -> Vec<[usize; 3]> {
        let inside = mesh.inner_faces().filter(|face| self.contains(from_spade(face.center())));
        // Rounding bends a straight edge, and leaves triangles of no area along the hull.
        let solid = inside.filter(|face| {
            let [a, b, c] = face.positions().map(from_spade);
            (b - a).cross(c - a) > 1e-9 * a.distance(b).max(a.distance(c)).powi(2)
        });
        solid.map(|face| face.vertices().map(|vertex| vertex.fix().index())).collect()
    }

    /// Fill the region with anticlockwise triangles, keeping those of `seeds` that fit.
    pub fn fill(&self, seeds: &[Point], sizing: &Sizing) -> Result<Vec<[Point; 3]>> {
        let mut kept: Vec<Point> = Vec::new();
        for &p in seeds.iter().filter(|&&p| self.has_room(p)) {
            let spacing = 0.5 * sizing.at(p);
            if kept.iter().all(|other| other.distance(p) > spacing) {
                kept.push(p);
            }
        }
        let (mut mesh, on_segments) = self.triangulate(&kept)?;
        self.refine(&mut mesh, sizing)?;
        let mut vertices = positions(&mesh);
        smooth(&mut vertices, &self.triangles(&mesh), on_segments + kept.len());
        let (mesh, _) = self.triangulate(&vertices[on_segments..])?;
        let vertices = positions(&mesh);
        Ok(self.triangles(&mesh).iter().map(|corners| corners.map(|i| vertices[i])).collect())
    }

    /// Insert the circumcentres of triangles that are too large or too thin, finest places first.
    fn refine(&self, mesh: &mut Triangulation, sizing: &Sizing) -> Result<()> {
        let mut checked = HashSet::new();
        loop {
            let mut wanted = Vec::new();
            for face in mesh.inner_faces() {
                let corners = face.vertices().map(|vertex| vertex.fix());
                let middle = from_spade(face.center());
                if !checked.insert(corners) || !self.contains(middle) {
                    continue;
                }
                let [a, b, c] = face.positions().map(from_spade);
                let (centre, size) = (from_spade(face.circumcenter()), sizing.at(middle));
                let shortest = a.distance(b).min(b.distance(c)).min(c.distance(a));
                if centre.distance(a) > (0.75 * size).min(1.5 * shortest) {
                    let fallback = (centre.distance(a) > size).then_some(middle);
                    let site = [centre].into_iter().chain(fallback).find(|&p| self.has_room(p));
                    wanted.extend(site.map(|site| (size, site, face.fix(), corners)));
                }
            }
            if wanted.is_empty() {
                return Ok(());
            }
            wanted.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (_, site, face, corners) in wanted {
                if mesh.face(face).vertices().map(|vertex| vertex.fix()) == corners {
                    insert(mesh, site)?;
                }
            }
            if 2 * mesh.num_vertices() > MAX_ELEMENTS + self.border.len() {
                return Err(Error::MeshTooLarge);
            }
        }
    }
}

fn from_spade(p: Point2<f64>) -> Point {
    point(p.x, p.y)
}

fn positions(mesh: &Triangulation) -> Vec<Point> {
    mesh.vertices().map(|vertex| from_spade(vertex.position())).collect()
}

fn insert(mesh: &mut Triangulation, p: Point) -> Result<FixedVertexHandle> {
    mesh.insert(Point2::new(p.x, p.y)).map_err(|_| Error::MeshFailed(p))
}

/// Move each vertex from `first` on to the middle of its neighbours, unless that folds a triangle.
fn smooth(vertices: &mut [Point], triangles: &[[usize; 3]], first: usize) {
    let mut facing = vec![Vec::new(); vertices.len()];
    for &[a, b, c] in triangles {
        for (vertex, side) in [(a, [b, c]), (b, [c, a]), (c, [a, b])] {
            facing[vertex].push(side);
        }
    }
    for _ in 0..3 {
        for (vertex, sides) in facing.iter().enumerate().skip(first) {
            let sum = sides.iter().fold(Point::default(), |sum, side| sum + vertices[side[0]]);
            let p = sum * (sides.len() as f64).recip();
            let upright = |&[a, b]: &[usize; 2]| (vertices[a] - p).cross(vertices[b] - p) > 0.0;
            if !sides.is_empty() && sides.iter().all(upright) {
                vertices[vertex] = p;
            }
        }
    }
}
