//! The rings of elements that focus on a crack's tip.

use super::sizing::Sizing;
use super::{LinearMesh, Tip};
use crate::geometry::{CRACK_FACE, Edge, Label, Point};

/// The ratio of the innermost ring's radius to the outermost's, with seven sectors in a half turn.
const CORE: f64 = 0.03;

/// The rings' radii over the outermost's. Inner rings hold less energy, so they are spaced wider.
///
/// With a `focus` below 1, rings are added in equal ratios until the innermost is that small.
pub fn radii(sectors: usize, focus: f64) -> Vec<f64> {
    let coarseness = 7.0 / sectors as f64;
    let mut radii = vec![1.0_f64];
    let mut radius = 1.0_f64;
    let widest = if focus < 1.0 { coarseness.min(1.2) } else { 1.7 };
    while radii.len() <= crate::tip::CONTOURS || radius > focus.min(CORE * coarseness.powi(3)) {
        radius *= (-coarseness * radius.powf(-0.2)).max(-widest).exp();
        radii.push(radius);
    }
    radii
}

/// A ring's vertices, anticlockwise from straight ahead to the crack, or on round to the start.
pub fn ring(tip: &Tip, radius: f64, sizing: &Sizing, mirrored: bool) -> Vec<Point> {
    let sectors = sizing.sectors();
    let spoke = |k: usize| match k % (2 * sectors) {
        k if k == sectors => tip.direction * -1.0,
        k => tip.direction.rotated(k as f64 * sizing.sector_angle()),
    };
    let last = if mirrored { sectors } else { 2 * sectors };
    (0..=last).map(|k| tip.position + spoke(k) * radius).collect()
}

/// Staggered rings of points outside the rosette, as far as the tip sets the element size.
pub fn seed_points(tip: &Tip, sizing: &Sizing, extent: f64) -> Vec<Point> {
    let (angle, mut radius, mut points) = (sizing.sector_angle(), tip.radius, Vec::new());
    for level in 1.. {
        radius *= (0.87 * angle).exp();
        let before = points.len();
        let turn = |k: usize| (k as f64 + 0.5 * f64::from(level % 2)) * angle;
        let ring = (0..2 * sizing.sectors()).map(|k| tip.direction.rotated(turn(k)) * radius);
        let ring = ring.map(|spoke| tip.position + spoke);
        points.extend(ring.filter(|&p| sizing.at(p) > 0.8 * angle * radius));
        if points.len() == before || radius > 2.0 * extent {
            break;
        }
    }
    points
}

/// Fill the outermost ring with triangles. `ligament` labels a mirrored model's edge ahead.
pub fn fill(
    linear: &mut LinearMesh,
    tip: &Tip,
    radii: &[f64],
    sizing: &Sizing,
    ligament: Option<Label>,
) {
    let (centre, sectors) = (linear.vertex(tip.position), sizing.sectors());
    let mut rings: Vec<Vec<usize>> = Vec::new();
    for radius in radii {
        let points = ring(tip, radius * tip.radius, sizing, ligament.is_some());
        rings.push(points.into_iter().map(|p| linear.vertex(p)).collect());
    }
    rings.push(vec![centre; rings[0].len()]);
    for (outer, inner) in rings.iter().zip(&rings[1..]) {
        for k in 0..outer.len() - 1 {
            let [a, b, c, d] = [inner[k], outer[k], outer[k + 1], inner[k + 1]];
            // The diagonals mirror each other across the crack, so that mode I gives no K_II.
            match (a == d, k < sectors) {
                (true, _) => linear.triangles.push([a, b, c]),
                (false, true) => linear.triangles.extend([[a, b, c], [a, c, d]]),
                (false, false) => linear.triangles.extend([[a, b, d], [b, c, d]]),
            }
        }
        for (k, label) in [(sectors, Some(CRACK_FACE)), (0, ligament)] {
            if let Some(label) = label {
                let (from, to) = (linear.vertices[outer[k]], linear.vertices[inner[k]]);
                linear.label_side(Edge::line(from, to, label));
            }
        }
    }
}
