//! The limit load, as the yield stress at which a part would collapse under its loads.
//!
//! As n grows, steady creep tends to plastic collapse, and each solution's velocities give a lower
//! bound on that stress. But creep weighs a mechanism by its area, so one that crushes only a skin
//! or a corner under pressure shows late or never. Those have closed forms, which are added here.

use std::collections::HashMap;

use crate::body::{reference_derivatives, relative};
use crate::creep::Continuation;
use crate::geometry::{CRACK_FACE, Point};
use crate::mesh::{Mesh, Side};
use crate::norton::Norton;
use crate::tensor::State;
use crate::{Error, Model, Result};

/// The exponents double from this one on, up to this many times.
const FIRST_EXPONENT: f64 = 50.0;
const MOST_DOUBLINGS: usize = 3;
/// A bound that rises by more than this share in one doubling is passing to another mechanism, and
/// cannot be extrapolated.
const SETTLED: f64 = 0.015;
/// The sine of the turn at a corner that counts as square: within about a degree.
const SQUARE: f64 = 0.9998;

pub fn collapse_stress(model: &Model, mesh: &Mesh, creep: &mut Continuation) -> Result<f64> {
    let (local, mut n) = (local_stress(model, mesh), creep.exponent().max(FIRST_EXPONENT));
    let mut before = creep.collapse_stress(n)?;
    for _ in 0..MOST_DOUBLINGS {
        n *= 2.0;
        let bound = creep.collapse_stress(n)?;
        if bound <= local {
            return Ok(local);
        }
        if bound - before <= SETTLED * bound {
            // The bound is stationary at the true mechanism, so its error falls as 1/n².
            return Ok(bound + (bound - before).max(0.0) / 3.0);
        }
        before = bound;
    }
    Err(Error::NotConverged)
}

/// A place on the outline that no support holds.
#[derive(Clone, Copy)]
struct Surface {
    tangent: Point,
    normal_stress: f64,
    shear_stress: f64,
}

/// At the fraction `t` of the way along a side.
fn surface(model: &Model, mesh: &Mesh, side: &Side, t: f64) -> Surface {
    let offsets = relative(mesh.element(side.element), &mesh.nodes);
    let [a, b] = reference_derivatives(&mesh.triangle.shape_on_side(side.side, t), &offsets);
    let tangent = [a, b - a, b * -1.0][side.side].unit();
    let inward = tangent.left();
    let faces = if side.label == CRACK_FACE { model.loads.face_pressure } else { 0.0 };
    let loads = model.loads.edges.iter().filter(|load| load.label == side.label);
    let force = loads.fold(inward * faces, |sum, x| sum + inward * x.pressure + x.traction);
    Surface { tangent, normal_stress: -force.dot(inward), shear_stress: force.dot(tangent) }
}

/// The least yield stress with which the outline itself can carry the loads on it.
fn local_stress(model: &Model, mesh: &Mesh) -> f64 {
    let law = Norton::linear(model.state);
    // Along an edge, the stress is free to take the value that yields least.
    let along = if model.state == State::PlaneStress { 0.5 } else { 1.0 };
    let free = |side: &&Side| model.supports.iter().all(|support| support.label != side.label);
    let end = |side: &Side, i: usize| mesh.element(side.element)[(side.side + i) % 3];
    let starting: HashMap<usize, &Side> =
        mesh.sides.iter().filter(free).map(|side| (end(side, 0), side)).collect();
    let mut least: f64 = 0.0;
    for side in mesh.sides.iter().filter(free) {
        let Surface { normal_stress, shear_stress, .. } = surface(model, mesh, side, 0.5);
        least =
            least.max(law.equivalent_stress([normal_stress, along * normal_stress, shear_stress]));
        // At a square corner, the loads on its two edges fix the whole stress.
        let Some(next) = starting.get(&end(side, 1)) else { continue };
        let (first, second) = (surface(model, mesh, side, 1.0), surface(model, mesh, next, 0.0));
        if first.tangent.cross(second.tangent) > SQUARE {
            least =
                least.max(law.equivalent_stress([first.normal_stress, second.normal_stress, 0.0]));
        }
    }
    least
}
