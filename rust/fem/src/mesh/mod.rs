//! Meshing: a rosette (concentric rings of elements) at each tip, and graded Delaunay triangles
//! in the rest of the part.

mod delaunay;
mod linear;
mod rosette;
mod sizing;

use crate::element::Triangle;
use crate::geometry::{CRACK_FACE, Edge, Label, Point};
use crate::outline::{Crack, CrackKind, Outline};
use crate::table::Band;
use crate::{Error, Result};
use delaunay::Region;
use linear::LinearMesh;
use sizing::Sizing;

pub const MAX_ELEMENTS: usize = 20_000;

/// How many quartic elements meet at a tip on each side of the crack, at a density of one.
pub const SECTORS: f64 = 7.0;

/// A circle within which elements are no larger than `size`, at a density of one.
#[derive(Debug, Clone, Copy)]
pub struct Refinement {
    pub centre: Point,
    pub radius: f64,
    pub size: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct Resolution {
    /// The degree of the elements, from 2 to 4.
    pub order: usize,
    /// Element sizes are inversely proportional to this.
    pub density: f64,
    /// A limit on the ratio of a tip's innermost ring to its outermost. Only transients go below 1.
    pub focus: f64,
}

#[derive(Debug, Clone)]
pub struct Tip {
    pub position: Point,
    /// The unit vector along which the crack would grow.
    pub direction: Point,
    /// The radius of the rosette, which holds no boundary but the crack.
    pub radius: f64,
    /// The radii of the rosette's rings, falling.
    pub rings: Vec<f64>,
}

/// An element's side on the outline or the crack. The material is on its left.
#[derive(Debug, Clone, Copy)]
pub struct Side {
    pub element: usize,
    pub side: usize,
    pub label: Label,
}

#[derive(Debug, Clone)]
pub struct Mesh {
    pub triangle: Triangle,
    pub nodes: Vec<Point>,
    pub connectivity: Vec<usize>,
    pub sides: Vec<Side>,
    pub crack: Option<Crack>,
    pub tips: Vec<Tip>,
}

impl Mesh {
    pub fn new(
        outline: &Outline,
        crack: Option<Crack>,
        refinements: &[Refinement],
        bands: &[Band],
        Resolution { order, density, focus }: Resolution,
    ) -> Result<Self> {
        if !(2..=4).contains(&order) || !(0.1..=100.0).contains(&density) {
            let why = format!("order {order} must be 2 to 4, and density {density} 0.1 to 100");
            return Err(Error::Invalid(why));
        }
        let (mut edges, crack) = match crack {
            Some(crack) => outline.place(crack).map(|(edges, crack)| (edges, Some(crack)))?,
            None => (outline.edges().to_vec(), None),
        };
        let mut tips = crack.map_or(Vec::new(), |crack| find_tips(&crack, &edges));
        let mut refinements = refinements.to_vec();
        if refinements.is_empty() {
            refinements.extend(tips.iter().map(|tip| ligament_refinement(tip, outline)));
        }
        // Lower orders get more elements, to give about as many unknowns.
        let fineness = density * 4.0 / order as f64;
        let sizing = Sizing::new(outline, &tips, &refinements, bands, fineness);

        // Coordinates have too few digits for rings much smaller than this.
        let finest = tips.iter().map(|tip| 1e-11 * outline.extent() / tip.radius);
        let radii = rosette::radii(sizing.sectors(), finest.fold(focus, f64::max));

        let mut linear = LinearMesh::default();
        let mut region = Region { border: Vec::new(), cuts: Vec::new() };
        let mirrored = crack.is_some_and(|crack| crack.kind == CrackKind::Mirrored);
        let (mut seeds, mut rear) = (Vec::new(), Vec::new());
        for tip in &tips {
            let ring = rosette::ring(tip, tip.radius, &sizing, mirrored);
            region.border.extend(ring.windows(2).map(|ends| Edge::line(ends[0], ends[1], 0)));
            rear.push(ring[sizing.sectors()]);
            // A mirrored outline runs through the tip: stop it at the rosette.
            let mut ligament = None;
            for edge in &mut edges {
                if edge.to == tip.position {
                    edge.to = ring[sizing.sectors()];
                } else if edge.from == tip.position {
                    (edge.from, ligament) = (ring[0], Some(edge.label));
                }
            }
            rosette::fill(&mut linear, tip, &radii, &sizing, ligament);
            seeds.extend(rosette::seed_points(tip, &sizing, outline.extent()));
        }
        let cut = crack.filter(|_| !mirrored);
        let cut = cut.map(|cut| Edge::line(*rear.get(1).unwrap_or(&cut.from), rear[0], CRACK_FACE));
        let mut budget = MAX_ELEMENTS as f64 / 4.0;
        for (edge, on_outline) in
            edges.iter().map(|e| (e, true)).chain(cut.iter().map(|e| (e, false)))
        {
            for ends in sizing.divide(edge, on_outline, &mut budget)?.windows(2) {
                let piece = edge.part(ends[0], ends[1]);
                linear.label_side(piece);
                let segments = if on_outline { &mut region.border } else { &mut region.cuts };
                segments.push(Edge { sweep: 0.0, ..piece });
            }
        }
        for corners in region.fill(&seeds, &sizing)? {
            let corners = corners.map(|p| linear.vertex(p));
            linear.triangles.push(corners);
        }
        if linear.triangles.len() > MAX_ELEMENTS {
            return Err(Error::MeshTooLarge);
        }
        for tip in &mut tips {
            tip.rings = radii.iter().map(|share| share * tip.radius).collect();
        }
        linear.elevate(Triangle::new(order), crack, tips, &edges)
    }

    pub fn elements(&self) -> std::slice::ChunksExact<'_, usize> {
        self.connectivity.chunks_exact(self.triangle.nodes())
    }

    pub fn element(&self, index: usize) -> &[usize] {
        &self.connectivity[index * self.triangle.nodes()..][..self.triangle.nodes()]
    }

    pub fn side_nodes(&self, side: &Side) -> impl Iterator<Item = usize> {
        let nodes = self.element(side.element);
        self.triangle.side_nodes(side.side).map(|local| nodes[local])
    }

    /// Whether this is one half of a part that is symmetric about its crack.
    pub fn is_mirrored(&self) -> bool {
        self.crack.is_some_and(|crack| crack.kind == CrackKind::Mirrored)
    }
}

fn find_tips(crack: &Crack, edges: &[Edge]) -> Vec<Tip> {
    let mut ends = vec![(crack.to, crack.direction())];
    if crack.kind == CrackKind::Embedded {
        ends.push((crack.from, crack.direction() * -1.0));
    }
    let own_length = crack.length() / ends.len() as f64;
    let tip = |&(position, direction): &(Point, Point)| {
        let others = edges.iter().filter(|edge| edge.from != position && edge.to != position);
        let clearance = others.map(|edge| edge.distance(position)).fold(own_length, f64::min);
        Tip { position, direction, radius: 0.55 * clearance, rings: Vec::new() }
    };
    ends.iter().map(tip).collect()
}

/// At high n the strain gathers in bands that cross the ligament, so all of it needs elements.
fn ligament_refinement(tip: &Tip, outline: &Outline) -> Refinement {
    let reach = |angle: f64| {
        let direction = tip.direction.rotated(angle);
        let hits = outline.edges().iter().flat_map(|edge| edge.hits(tip.position, direction));
        hits.filter(|&s| s > tip.radius).fold(outline.extent(), f64::min)
    };
    let width = [-0.5, 0.0, 0.5].map(reach).into_iter().fold(f64::MAX, f64::min);
    let centre = tip.position + tip.direction * (0.6 * width);
    Refinement { centre, radius: 0.7 * width, size: 0.3 * width }
}
