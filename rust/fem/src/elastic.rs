//! Linear elasticity, with a Young's modulus of one.

use crate::body::{MappedPoint, Stiffness, relative};
use crate::geometry::{CRACK_FACE, Point};
use crate::loads::Loads;
use crate::mesh::Mesh;
use crate::table::Table;
use crate::tensor::{Gradient, Isotropic, Voigt, apply, dot, greatest_principal, plus};
use crate::tip::{Contours, Domains};
use crate::{Error, Result};

const MAX_CORRECTIONS: usize = 10;
/// The limit on the energy of the error that rounding leaves, relative to the solution's energy.
const ENERGY_TOLERANCE: f64 = 1e-12;

pub struct Elastic {
    pub solid: Isotropic,
    /// The strain along x and y that leaves the material without stress in its plane.
    pub expansion: Option<Table>,
    pub displacement: Vec<Point>,
    pub gradients: Vec<Gradient>,
    pub stress: Vec<Voigt>,
}

/// The driving forces at one tip.
#[derive(Debug, Clone, Copy)]
pub struct Intensity {
    pub k1: Contours,
    pub k2: Contours,
    /// J times Young's modulus.
    pub j: Contours,
}

/// Prepare `stiffness` for any number of calls of [`Elastic::solve`].
pub fn factorise(stiffness: &mut Stiffness, solid: &Isotropic) -> Result<()> {
    stiffness.factorise(&vec![solid.stiffness(); stiffness.body.sites.len()])
}

fn stress_of(
    solid: &Isotropic,
    expansion: Option<&Table>,
    at: Point,
    gradient: &Gradient,
) -> Voigt {
    let free = expansion.map_or(0.0, |table| table.at(at));
    apply(&solid.stiffness(), plus(gradient.strain(), -free, [1.0, 1.0, 0.0]))
}

impl Elastic {
    pub fn solve(
        stiffness: &Stiffness,
        solid: Isotropic,
        forces: &[Point],
        expansion: Option<Table>,
    ) -> Result<Self> {
        let body = stiffness.body;
        let stresses = |gradients: &[Gradient]| -> Vec<Voigt> {
            let sites = body.sites.iter().zip(gradients);
            sites.map(|(site, x)| stress_of(&solid, expansion.as_ref(), site.position, x)).collect()
        };
        let driving =
            body.residual(forces, &stresses(&vec![Gradient::default(); body.sites.len()]));
        let work = |f: &[Point], u: &[Point]| f.iter().zip(u).map(|(f, u)| f.dot(*u)).sum::<f64>();
        let mut displacement = stiffness.solve(driving.clone());
        // Iterative refinement, since a slender part makes the matrix ill-conditioned.
        for _ in 0..MAX_CORRECTIONS {
            let gradients = body.gradients(&displacement);
            let stress = stresses(&gradients);
            let residual = body.residual(forces, &stress);
            let correction = stiffness.solve(residual.clone());
            if work(&residual, &correction) <= ENERGY_TOLERANCE * work(&driving, &displacement) {
                return Ok(Self { solid, expansion, displacement, gradients, stress });
            }
            displacement.iter_mut().zip(correction).for_each(|(u, step)| *u += step);
        }
        Err(Error::NotConverged)
    }

    pub fn intensity(&self, domains: &Domains, loads: &Loads) -> Intensity {
        let Self { solid, gradients, stress, .. } = self;
        let [k1, k2] = domains.stress_intensities(loads, self);
        if self.expansion.is_some() || !loads.face_profile.is_empty() {
            // Rice's integral has no terms for these loads.
            let j = std::array::from_fn(|i| k1[i].hypot(k2[i]).powi(2) / solid.crack_modulus());
            return Intensity { k1, k2, j };
        }
        let energy = |i: usize| dot(stress[i], gradients[i].strain()) / 2.0;
        Intensity { k1, k2, j: domains.j_integral(loads, stress, gradients, energy) }
    }

    /// The greatest principal stress on the outline, and where it is.
    pub fn peak_stress(&self, mesh: &Mesh) -> (f64, Point) {
        const STEPS: u32 = 24;
        let along = |side| (0..=STEPS).map(move |step| (side, f64::from(step) / f64::from(STEPS)));
        let shapes: [Vec<_>; 3] = [0, 1, 2].map(|side| {
            along(side).map(|(side, t)| mesh.triangle.shape_on_side(side, t)).collect()
        });
        let (expansion, mut peak) = (self.expansion.as_ref(), (f64::MIN, Point::default()));
        for side in mesh.sides.iter().filter(|side| side.label != CRACK_FACE) {
            let nodes = mesh.element(side.element);
            let values = relative(nodes, &self.displacement);
            for shape in &shapes[side.side] {
                let site = MappedPoint::new(mesh, nodes, shape, 1.0);
                let gradient = site.gradient(shape, &values);
                let stress =
                    greatest_principal(stress_of(&self.solid, expansion, site.position, &gradient));
                if stress > peak.0 {
                    peak = (stress, site.position);
                }
            }
        }
        peak
    }
}
