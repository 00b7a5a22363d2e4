//! From a model to its answers, on one mesh.

use crate::body::{Body, Stiffness};
use crate::collapse::collapse_stress;
use crate::creep::{Continuation, Steady};
use crate::elastic::{self, Elastic, Intensity};
use crate::fields::{Fields, at_nodes};
use crate::geometry::Point;
use crate::loads::{self, Loads, Support};
use crate::mesh::{Mesh, Refinement, Resolution, SECTORS};
use crate::outline::{Crack, Outline};
use crate::tensor::{Gradient, Isotropic, State, Voigt, scaled};
use crate::tip::{Contours, Domains, faces_overlap};
use crate::{Error, Result};

/// A plane part of unit thickness, in any coherent units.
#[derive(Debug, Clone)]
pub struct Model {
    pub outline: Outline,
    pub crack: Option<Crack>,
    pub supports: Vec<Support>,
    pub loads: Loads,
    pub state: State,
    /// If there are none, the ligament ahead of each tip is refined.
    pub refinements: Vec<Refinement>,
}

#[derive(Debug, Clone)]
pub struct Request {
    pub resolution: Resolution,
    /// Elastic cases, as loads and Poisson's ratio. Consecutive equal ratios share a factorisation.
    pub elastic: Vec<(Loads, f64)>,
    /// Norton exponents, rising, at which to solve under the model's own loads.
    pub exponents: Vec<f64>,
    pub limit_load: bool,
    pub fields: bool,
}

#[derive(Debug, Clone)]
pub struct ElasticAnswer {
    pub tips: Vec<Intensity>,
    pub faces_overlap: bool,
    /// Without a crack: the greatest principal stress on the outline, and where it is.
    pub peak: Option<(f64, Point)>,
    pub fields: Option<Fields>,
}

#[derive(Debug, Clone)]
pub struct CreepAnswer {
    /// C* at each tip, divided by Norton's A.
    pub tips: Vec<Contours>,
    pub faces_overlap: bool,
    /// A tip creeps so slowly that the law's small linear term spoils its C*.
    pub stagnant: bool,
    /// The power of the loads divided by Norton's A, for the part as modelled.
    pub load_power: f64,
    pub fields: Option<Fields>,
}

#[derive(Debug, Clone)]
pub struct Answers {
    pub elements: usize,
    pub unknowns: usize,
    pub iterations: usize,
    pub elastic: Vec<ElasticAnswer>,
    /// `None` where the solve did not converge.
    pub creep: Vec<Option<CreepAnswer>>,
    /// The yield stress at which the loads are the limit load, if asked for and found.
    pub collapse_stress: Option<f64>,
    /// Kept only with fields.
    pub mesh: Option<Mesh>,
}

impl Model {
    pub fn body(&self, resolution: Resolution) -> Result<Body> {
        if self.state == State::PlaneStrain && resolution.order < 4 {
            return Err(Error::Invalid("plane strain needs order 4: lower orders lock".into()));
        }
        let density = match self.state {
            State::PlaneStress => resolution.density,
            // Slip lines leave the tip at 45°, so sectors are finer and have an edge along them.
            State::PlaneStrain => (3.0 * resolution.density).round().max(1.0) * 4.0 / SECTORS,
        };
        let attempt = |factor: f64| {
            let resolution = Resolution { density: density * factor, ..resolution };
            Body::new(Mesh::new(&self.outline, self.crack, &self.refinements, resolution)?)
        };
        // A curved side can fold a thin triangle, which a finer mesh cures.
        match attempt(1.0) {
            Err(failure @ Error::MeshFailed(_)) => {
                [1.15, 1.5, 2.2].into_iter().find_map(|f| attempt(f).ok()).ok_or(failure)
            }
            result => result,
        }
    }
}

/// Mesh and solve. `interrupted` is polled before each factorisation.
pub fn analyse(
    model: &Model,
    request: &Request,
    interrupted: &dyn Fn() -> bool,
) -> Result<Answers> {
    let exponents = &request.exponents;
    if !exponents.is_sorted() || !exponents.iter().all(|n| (1.0..=100.0).contains(n)) {
        return Err(Error::Invalid(format!("the exponents {exponents:?} must rise from 1 to 100")));
    }
    let body = model.body(request.resolution)?;
    let cases = request.elastic.iter().map(|(loads, _)| loads).chain([&model.loads]);
    let forces: Vec<_> = cases.map(|loads| loads.nodal_forces(&body)).collect();
    let mut stiffness = Stiffness::new(&body, loads::held(&body.mesh, &model.supports, &forces)?);
    let domains: Vec<_> = body.mesh.tips.iter().map(|tip| Domains::new(&body, tip)).collect();

    let (mut elastic, mut factorised) = (Vec::new(), None);
    for ((loads, poisson), forces) in request.elastic.iter().zip(&forces) {
        let solid = Isotropic::new(model.state, *poisson);
        if factorised.replace(poisson) != Some(poisson) {
            elastic::factorise(&mut stiffness, &solid)?;
        }
        let solution = Elastic::solve(&stiffness, solid, forces)?;
        let Elastic { displacement, gradients, stress, .. } = &solution;
        elastic.push(ElasticAnswer {
            tips: domains.iter().map(|tip| solution.intensity(tip, loads)).collect(),
            faces_overlap: faces_overlap(&body.mesh, displacement),
            peak: model.crack.is_none().then(|| solution.peak_stress(&body.mesh)),
            fields: request.fields.then(|| fields(&body, displacement, gradients, stress, 1.0)),
        });
    }

    let forces = &forces[request.elastic.len()];
    let answer = |steady: Steady| CreepAnswer {
        tips: domains.iter().map(|tip| steady.c_star(tip, &model.loads)).collect(),
        faces_overlap: faces_overlap(&body.mesh, &steady.velocity),
        stagnant: domains.iter().any(|tip| steady.viscous_share(&body, tip) > 2e-3),
        load_power: steady.load_power(forces),
        fields: request.fields.then(|| {
            fields(&body, &steady.velocity, &steady.gradients, &steady.stress, steady.rate_scale())
        }),
    };
    let mut continuation = Continuation::new(&mut stiffness, forces, model.state, interrupted);
    let mut creep = Vec::new();
    for &n in exponents {
        creep.push(if_converged(continuation.advance(n))?.map(answer));
    }
    let collapse = request
        .limit_load
        .then(|| if_converged(collapse_stress(model, &body.mesh, &mut continuation)));
    Ok(Answers {
        elements: body.mesh.elements().len(),
        unknowns: 2 * body.mesh.nodes.len(),
        iterations: continuation.iterations,
        elastic,
        creep,
        collapse_stress: collapse.transpose()?.flatten(),
        mesh: request.fields.then(|| body.mesh.clone()),
    })
}

fn if_converged<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.is_numerical() => Ok(None),
        other => other.map(Some),
    }
}

/// The fields at the nodes, with the motion and the strain multiplied `by` a scale.
fn fields(body: &Body, motion: &[Point], slopes: &[Gradient], stress: &[Voigt], by: f64) -> Fields {
    let strain: Vec<_> = slopes.iter().map(|gradient| scaled(gradient.strain(), by)).collect();
    Fields {
        motion: motion.iter().map(|&value| value * by).collect(),
        stress: at_nodes(body, stress),
        strain: at_nodes(body, &strain),
    }
}
