//! Domain integrals round a crack's tip, and the check that its faces stay apart.
//!
//! A uniform pressure p on the faces needs no line integral: adding p to both normal stresses, and p
//! times the dilatation to the energy, leaves an equivalent problem with free faces.

use crate::body::Body;
use crate::elastic::Elastic;
use crate::element::LINE_RULE;
use crate::geometry::{CRACK_FACE, Point, point};
use crate::loads::Loads;
use crate::mesh::{Mesh, Tip};
use crate::tensor::{Gradient, Isotropic, Voigt, apply, dot, plus, traction};
use std::collections::BTreeMap;
use std::f64::consts::TAU;

pub const CONTOURS: usize = 3;

/// One value for each contour, the outermost and most accurate first.
pub type Contours = [f64; CONTOURS];

/// A quadrature point near the tip, with each contour's weight function q and its gradient.
struct Sample {
    index: usize,
    weights: [(f64, Point); CONTOURS],
}

/// The nested domains round one tip.
pub struct Domains<'a> {
    body: &'a Body,
    tip: &'a Tip,
    samples: Vec<Sample>,
    /// For each contour, the radius within which q is 1, and that beyond which it is 0.
    radii: [[f64; 2]; CONTOURS],
}

impl<'a> Domains<'a> {
    pub fn new(body: &'a Body, tip: &'a Tip) -> Self {
        let ring_within = |radius: f64, after: usize| {
            let index = tip.rings.iter().position(|&ring| ring <= radius * tip.radius);
            index.unwrap_or(usize::MAX).max(after).min(tip.rings.len() - 1)
        };
        let second = ring_within(0.6, 1);
        let outer = [0, second, ring_within(0.3, second + 1)];
        let inner = outer.map(|ring| ring_within(0.2 * tip.rings[ring] / tip.radius, ring + 1));
        let radii = std::array::from_fn(|i| [tip.rings[inner[i]], tip.rings[outer[i]]]);
        let mut samples = Vec::new();
        for (element, nodes) in body.mesh.elements().enumerate() {
            let [a, b, c] = [0, 1, 2].map(|corner| body.mesh.nodes[nodes[corner]] - tip.position);
            if [a, b, c].iter().any(|corner| corner.norm() > 1.001 * tip.radius) {
                continue;
            }
            // q is linear in each element, so the integral is the mesh's own energy release.
            let planes: [_; CONTOURS] = std::array::from_fn(|contour| {
                let [near, far]: [f64; 2] = radii[contour];
                let [qa, qb, qc] =
                    [a, b, c].map(|p| ((far - p.norm()) / (far - near)).clamp(0.0, 1.0));
                let slope = ((b - a) * (qc - qa) - (c - a) * (qb - qa)).left();
                (qa, slope * (b - a).cross(c - a).recip())
            });
            samples.extend((element * body.points()..(element + 1) * body.points()).map(|index| {
                let offset = body.sites[index].position - tip.position - a;
                Sample { index, weights: planes.map(|(q, slope)| (q + slope.dot(offset), slope)) }
            }));
        }
        Self { body, tip, samples, radii }
    }

    /// The quadrature points inside the outermost contour.
    pub fn points(&self) -> impl Iterator<Item = usize> {
        self.samples.iter().map(|sample| sample.index)
    }

    /// Integrate `flux · ∇q - source q`, over both halves of a mirrored part, for each unit of the
    /// front's length.
    pub fn integrate(&self, integrand: impl Fn(usize) -> (Point, f64)) -> Contours {
        let halves = if self.body.mesh.is_mirrored() { 2.0 } else { 1.0 };
        let mut sums = [0.0; CONTOURS];
        for Sample { index, weights } in &self.samples {
            let (flux, source) = integrand(*index);
            for (sum, (q, slope)) in sums.iter_mut().zip(weights) {
                *sum += halves * self.body.sites[*index].weight * (flux.dot(*slope) - source * q);
            }
        }
        sums.map(|sum| sum / self.body.thickness(self.tip.position))
    }

    /// The terms of J that are linear in a displacement gradient, for one stress and energy density.
    fn terms(&self, loads: &Loads, index: usize, field: (Voigt, &Gradient, f64)) -> (Point, f64) {
        let ((stress, gradient, energy), pressure) = (field, loads.face_pressure);
        let ahead = gradient.along(self.tip.direction);
        let energy = energy + pressure * gradient.divergence();
        let flux =
            traction(plus(stress, pressure, [1.0, 1.0, 0.0]), ahead) - self.tip.direction * energy;
        let position = self.body.sites[index].position;
        let tapering = |taper: Point| taper.dot(self.tip.direction * energy - ahead * pressure);
        (
            flux,
            loads.body_force(position).dot(ahead) + self.body.taper(position).map_or(0.0, tapering),
        )
    }

    /// Rice's J, which is C* when the gradients are of velocity. `energy` is its density at a point.
    pub fn j_integral(
        &self,
        loads: &Loads,
        stress: &[Voigt],
        gradients: &[Gradient],
        energy: impl Fn(usize) -> f64,
    ) -> Contours {
        self.integrate(|i| self.terms(loads, i, (stress[i], &gradients[i], energy(i))))
    }

    /// K_I and K_II, by the interaction integral with Williams's fields.
    pub fn stress_intensities(&self, loads: &Loads, field: &Elastic) -> [Contours; 2] {
        let Elastic { solid, expansion, stress, gradients, .. } = field;
        let (stiffness, direction) = (solid.stiffness(), self.tip.direction);
        let intensity = |sliding: bool| {
            let interaction = self.integrate(|i| {
                let position = self.body.sites[i].position;
                let unit = williams(solid, direction, position - self.tip.position, sliding);
                let mutual = dot(stress[i], unit.strain());
                let (flux, mut source) = self.terms(loads, i, (stress[i], &unit, mutual));
                let unit_stress = apply(&stiffness, unit.strain());
                let unit_flux = traction(unit_stress, gradients[i].along(direction));
                // Williams's field is in equilibrium only where the thickness is uniform.
                source -= self.body.taper(position).map_or(0.0, |taper| taper.dot(unit_flux));
                if let Some(table) = expansion {
                    let warming = table.with_gradient(position).1.dot(direction);
                    source -= (unit_stress[0] + unit_stress[1]) * warming;
                }
                (flux + unit_flux, source)
            });
            interaction.map(|value| value * solid.crack_modulus() / 2.0)
        };
        [
            plus(intensity(false), 1.0, self.radii.map(|radii| self.face_term(loads, radii))),
            if self.body.mesh.is_mirrored() { [0.0; CONTOURS] } else { intensity(true) },
        ]
    }

    /// The share of K_I that a profile of pressure p adds along the faces, `∫ p q √(2/(πr)) dr`.
    /// It is taken over √r, in which the integrand is a polynomial.
    fn face_term(&self, loads: &Loads, [near, far]: [f64; 2]) -> f64 {
        let (tip, mut sum) = (self.tip, 0.0);
        let length = self.body.mesh.crack.map_or(0.0, |crack| crack.length());
        let pieces = |inner: f64, outer: f64| loads.face_pieces(length - outer, length - inner);
        for (ends, [first, last]) in pieces(0.0, near).chain(pieces(near, far)) {
            let [high, low] = ends.map(|x| (length - x).sqrt());
            for (t, weight) in LINE_RULE {
                let root = low + t * (high - low);
                let (r, share) = (root * root, t * (root + low) / (high + low));
                let q = ((far - r) / (far - near)).min(1.0);
                let thickness = self.body.thickness(tip.position - tip.direction * r);
                sum += weight * (high - low) * (last + share * (first - last)) * q * thickness;
            }
        }
        sum * 4.0 / TAU.sqrt() / self.body.thickness(tip.position)
    }
}

/// The displacement gradient of the tip field with a unit K, in mode I or (`sliding`) mode II.
fn williams(solid: &Isotropic, ahead: Point, offset: Point, sliding: bool) -> Gradient {
    let (radial, kappa) = (offset.unit(), solid.kolosov());
    let (sin, cos) = (ahead.cross(radial), ahead.dot(radial));
    let (s, c) = (sin.atan2(cos) / 2.0).sin_cos();
    // The displacement is √r times `shape`, whose derivative by the angle is `turn`.
    let (shape, turn) = if sliding {
        let (along, across) = (kappa + 2.0 + cos, 2.0 - kappa - cos);
        (point(s * along, c * across), point(c * along / 2.0 - s * sin, c * sin - s * across / 2.0))
    } else {
        (point(c, s) * (kappa - cos), point(-s, c) * ((kappa - cos) / 2.0) + point(c, s) * sin)
    };
    let scale = 0.5 / (solid.shear * (TAU * offset.norm()).sqrt());
    let global = |local: Point| (ahead * local.x + ahead.left() * local.y) * scale;
    let (outward, round) = (global(shape * 0.5), global(turn));
    Gradient {
        dx: outward * radial.x - round * radial.y,
        dy: outward * radial.y + round * radial.x,
    }
}

/// Whether the crack's faces pass through each other, by more than the mesh's own error.
pub fn faces_overlap(mesh: &Mesh, displacement: &[Point]) -> bool {
    let Some(crack) = mesh.crack else { return false };
    let direction = crack.direction();
    // The jump across the crack at each corner node, whose two copies share a position.
    let mut jumps: BTreeMap<[u64; 2], Point> = BTreeMap::new();
    for side in mesh.sides.iter().filter(|side| side.label == CRACK_FACE) {
        let nodes = mesh.element(side.element);
        let ends = [nodes[side.side], nodes[(side.side + 1) % 3]];
        let sign = (mesh.nodes[ends[1]] - mesh.nodes[ends[0]]).dot(direction).signum();
        for node in ends {
            let p = mesh.nodes[node];
            *jumps.entry([p.x, p.y].map(f64::to_bits)).or_default() += displacement[node] * sign;
        }
    }
    let opening = |jump: &Point| direction.cross(*jump);
    let size = |jump: &Point| if mesh.is_mirrored() { opening(jump).abs() } else { jump.norm() };
    let largest = jumps.values().map(size).fold(0.0, f64::max);
    jumps.values().any(|jump| opening(jump) < -1e-3 * largest)
}
