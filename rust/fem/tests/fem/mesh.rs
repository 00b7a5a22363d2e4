//! The mesher alone, against the geometry that it is given.

use std::collections::{HashMap, HashSet};
use std::f64::consts::{PI, TAU};

use cracklife_fem::Error;
use cracklife_fem::body::Body;
use cracklife_fem::geometry::{CRACK_FACE, Edge, Label, Point, point};
use cracklife_fem::mesh::{Mesh, Refinement, Resolution};
use cracklife_fem::outline::{Crack, CrackKind, Outline};

/// Each edge's label is its position in the loop.
fn polygon(corners: &[(f64, f64)]) -> Vec<Edge> {
    let corner = |i: usize| point(corners[i % corners.len()].0, corners[i % corners.len()].1);
    (0..corners.len()).map(|i| Edge::line(corner(i), corner(i + 1), i as Label)).collect()
}

fn rectangle() -> Vec<Edge> {
    polygon(&[(0.0, 0.0), (4.0, 0.0), (4.0, 3.0), (0.0, 3.0)])
}

fn resolution(order: usize, density: f64) -> Resolution {
    Resolution { order, density, focus: 1.0 }
}

struct Case {
    outline: Outline,
    mesh: Mesh,
    area: f64,
    holes: usize,
}

/// A re-entrant corner, a round hole, and each kind of crack, at each order.
fn cases() -> Vec<Case> {
    let ell = polygon(&[(0.0, 0.0), (3.0, 0.0), (3.0, 1.0), (1.0, 1.0), (1.0, 2.0), (0.0, 2.0)]);
    let half = Edge { from: point(2.5, 1.5), to: point(3.5, 1.5), sweep: PI, label: 9 };
    let hole = vec![half, Edge { from: half.to, to: half.from, ..half }];
    let split = polygon(&[(0.0, 0.0), (1.0, 0.0), (4.0, 0.0), (4.0, 3.0), (0.0, 3.0)]);
    let crack = |from, to, kind| Some(Crack { from, to, kind });
    let surface = crack(point(0.0, 1.0), point(1.2, 1.4), CrackKind::Surface);
    let embedded = crack(point(1.0, 1.0), point(2.5, 2.0), CrackKind::Embedded);
    let mirrored = crack(point(0.0, 0.0), point(1.0, 0.0), CrackKind::Mirrored);
    let mut cases = Vec::new();
    for (loops, crack, area, holes) in [
        (vec![ell], None, 4.0, 0),
        (vec![rectangle(), hole], surface, 12.0 - PI / 4.0, 1),
        (vec![rectangle()], embedded, 12.0, 1),
        (vec![split], mirrored, 12.0, 0),
    ] {
        for order in 2..=4 {
            let outline = Outline::new(loops.clone()).unwrap();
            let mesh = Mesh::new(&outline, crack, &[], &[], resolution(order, 1.0)).unwrap();
            cases.push(Case { outline, mesh, area, holes });
        }
    }
    cases
}

fn corners(mesh: &Mesh, element: &[usize]) -> [Point; 3] {
    [0, 1, 2].map(|corner| mesh.nodes[element[corner]])
}

#[test]
fn elements_are_anticlockwise_and_their_areas_add_up() {
    for Case { outline, mesh, area, .. } in cases() {
        for [a, b, c] in mesh.elements().map(|element| corners(&mesh, element)) {
            assert!((b - a).cross(c - a) > 0.0, "at {a}");
        }
        // A polynomial side only approximates an arc. Straight sides would be 4e-4 out, or more.
        let tolerance = if outline.edges().iter().any(Edge::is_arc) { 1e-6 } else { 1e-12 };
        let sum: f64 = Body::new(mesh).unwrap().sites.iter().map(|site| site.weight).sum();
        assert!((sum / area - 1.0).abs() < tolerance, "{sum} for {area}");
    }
}

#[test]
fn each_side_is_shared_node_for_node_or_lies_on_the_boundary() {
    for Case { mesh, holes, .. } in cases() {
        let mut sides: HashSet<Vec<usize>> = HashSet::new();
        for element in mesh.elements() {
            for side in 0..3 {
                assert!(sides.insert(mesh.triangle.side_nodes(side).map(|i| element[i]).collect()));
            }
        }
        let reversed = |side: &Vec<usize>| side.iter().rev().copied().collect::<Vec<_>>();
        let unshared = sides.iter().filter(|side| !sides.contains(&reversed(side)));
        let boundary: HashSet<Vec<_>> =
            mesh.sides.iter().map(|side| mesh.side_nodes(side).collect()).collect();
        assert_eq!(unshared.cloned().collect::<HashSet<_>>(), boundary);
        assert_eq!(mesh.connectivity.iter().collect::<HashSet<_>>().len(), mesh.nodes.len());
        // Euler's formula, in which an embedded crack is a hole.
        let vertices = sides.iter().map(|side| side[0]).collect::<HashSet<_>>().len();
        let edges = (sides.len() + boundary.len()) / 2;
        assert_eq!(vertices + mesh.elements().len() + holes, edges + 1);
    }
}

#[test]
fn boundary_sides_keep_their_labels_and_cover_their_edges() {
    for Case { outline, mesh, .. } in cases() {
        let mut edges = outline.edges().to_vec();
        if let Some(crack) = mesh.crack {
            let face = Edge::line(crack.from, crack.to, CRACK_FACE);
            if mesh.is_mirrored() {
                edges[0] = face;
            } else {
                edges.extend([face, face.reversed()]);
            }
        }
        let mut uncovered: HashMap<Label, f64> = HashMap::new();
        edges.iter().for_each(|edge| *uncovered.entry(edge.label).or_default() += edge.length());
        for side in &mesh.sides {
            let nodes: Vec<Point> = mesh.side_nodes(side).map(|node| mesh.nodes[node]).collect();
            let holds = |edge: &&Edge| nodes.iter().all(|&p| edge.distance(p) < 1e-12);
            let edge = edges.iter().filter(holds).find(|edge| edge.label == side.label).unwrap();
            let share = edge.nearest(nodes[nodes.len() - 1]) - edge.nearest(nodes[0]);
            *uncovered.get_mut(&side.label).unwrap() -= share.abs() * edge.length();
        }
        assert!(uncovered.values().all(|length| length.abs() < 1e-12), "{uncovered:?}");
    }
}

#[test]
fn sizes_follow_a_refinement_and_the_density() {
    let outline = Outline::new(vec![rectangle()]).unwrap();
    let zone = Refinement { centre: point(1.0, 1.0), radius: 0.5, size: 0.1 };
    for density in [1.0, 2.0] {
        let mesh = Mesh::new(&outline, None, &[zone], &[], resolution(4, density)).unwrap();
        for [a, b, c] in mesh.elements().map(|element| corners(&mesh, element)) {
            // Outside the zone, the size rises by 0.8 of the distance.
            let outside = ((a + b + c) * (1.0 / 3.0)).distance(zone.centre) - zone.radius;
            let wanted = (zone.size + 0.8 * outside.max(0.0)) / density;
            let size = (a.distance(b) + b.distance(c) + c.distance(a)) / 3.0;
            assert!((0.3..1.5).contains(&(size / wanted)), "{size} for {wanted} at {a}");
            let angles = [(a, b, c), (b, c, a), (c, a, b)].map(|(p, q, r)| (q - p).angle_to(r - p));
            assert!(angles.iter().all(|angle| angle.to_degrees() > 15.0), "{angles:?} at {a}");
        }
    }
}

#[test]
fn a_tip_has_equal_sectors_quarter_points_and_rings() {
    for Case { mesh, .. } in cases() {
        let order = mesh.triangle.order;
        let (turn, halves) = if mesh.is_mirrored() { (PI, 1) } else { (TAU, 2) };
        let sectors = halves * [14, 9, 7][order - 2];
        let kind = mesh.crack.map(|crack| crack.kind);
        assert_eq!(mesh.tips.len(), kind.map_or(0, |k| 1 + usize::from(k == CrackKind::Embedded)));
        for tip in &mesh.tips {
            let radius = |node: usize| mesh.nodes[node].distance(tip.position);
            let core = tip.rings[tip.rings.len() - 1];
            let fan: Vec<_> = mesh.elements().filter(|nodes| radius(nodes[0]) == 0.0).collect();
            assert_eq!(fan.len(), sectors);
            for element in fan {
                let [a, b, c] = corners(&mesh, element);
                assert!(((b - a).angle_to(c - a) - turn / sectors as f64).abs() < 1e-9);
                // The radius goes as the square of the reference coordinate, so u can go as √r.
                for (step, node) in mesh.triangle.side_nodes(0).enumerate() {
                    let share = (step as f64 / order as f64).powi(2);
                    assert!((radius(element[node]) / core - share).abs() < 1e-9);
                }
            }
            assert!(tip.rings[0] == tip.radius && tip.rings.is_sorted_by(|a, b| a > b));
            // Each ring has one vertex more than sectors: a whole one has a vertex on each face.
            let vertices: HashSet<_> = mesh.elements().flat_map(|nodes| &nodes[..3]).collect();
            for ring in &tip.rings {
                let on_ring = vertices.iter().filter(|&&&v| (radius(v) / ring - 1.0).abs() < 1e-9);
                assert_eq!(on_ring.count(), sectors + 1);
            }
        }
    }
}

#[test]
fn a_mesh_that_would_be_too_large_is_refused() {
    let outline = Outline::new(vec![rectangle()]).unwrap();
    let zone = Refinement { centre: point(0.0, 0.0), radius: 5.0, size: 1e-4 };
    let mesh = Mesh::new(&outline, None, &[zone], &[], resolution(4, 1.0));
    assert_eq!(mesh.err(), Some(Error::MeshTooLarge));
}
