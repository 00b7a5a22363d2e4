//! From a model to its answers, on one mesh.

use crate::axisymmetric;
use crate::body::{Body, Stiffness};
use crate::collapse::collapse_stress;
use crate::creep::{Continuation, Steady};
use crate::elastic::{self, Elastic, Intensity};
use crate::fields::{Fields, at_nodes};
use crate::geometry::Point;
use crate::loads::{self, Loads, Support};
use crate::mesh::{Mesh, Refinement, Resolution, SECTORS};
use crate::outline::{Crack, Outline};
use crate::table::Table;
use crate::tensor::{Gradient, Isotropic, State, Voigt, scaled};
use crate::tip::{Contours, Domains, faces_overlap};
use crate::{Error, Result};

/// A plane part, or the section of a body of revolution, in any coherent units.
#[derive(Debug, Clone)]
pub struct Model {
    pub outline: Outline,
    pub crack: Option<Crack>,
    pub supports: Vec<Support>,
    pub loads: Loads,
    pub state: State,
    /// If there are none, the ligament ahead of each tip is refined.
    pub refinements: Vec<Refinement>,
    /// Without one, the thickness is 1.
    pub thickness: Option<Table>,
    /// Whether the outline turns about the y axis. Such a body is uncracked, and only elastic.
    pub axisymmetric: bool,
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
        let tables = [("thickness", &self.thickness), ("temperature", &self.loads.thermal)];
        let tables = || tables.iter().filter_map(|(name, table)| Some((*name, table.as_ref()?)));
        let bands: Vec<_> = tables().flat_map(|(_, table)| table.bands()).collect();
        let thickness = self.axisymmetric.then(|| self.radius_as_thickness()).transpose()?;
        let attempt = |factor: f64| {
            let resolution = Resolution { density: density * factor, ..resolution };
            let mesh = Mesh::new(&self.outline, self.crack, &self.refinements, &bands, resolution)?;
            let body = Body::new(mesh)?;
            let places = || body.sites.iter().map(|site| site.position);
            tables().try_for_each(|(name, table)| table.require_cover(name, places()))?;
            Ok(body.with_thickness(thickness.clone().or_else(|| self.thickness.clone())))
        };
        // A curved side can fold a thin triangle, which a finer mesh cures.
        match attempt(1.0) {
            Err(failure @ Error::MeshFailed(_)) => {
                [1.15, 1.5, 2.2].into_iter().find_map(|f| attempt(f).ok()).ok_or(failure)
            }
            result => result,
        }
    }

    /// A ring's volume is in proportion to its radius.
    fn radius_as_thickness(&self) -> Result<Table> {
        let edges = self.outline.edges();
        let samples = edges.iter().flat_map(|edge| (0..16).map(|i| edge.at(f64::from(i) / 16.0).x));
        if self.crack.is_some() || samples.fold(0.0, f64::min) < -1e-12 * self.outline.extent() {
            let why = "an axisymmetric model must be uncracked, and x, its radius, not below 0";
            return Err(Error::Invalid(why.into()));
        }
        let radii = vec![0.0, edges[0].from.x + 2.0 * self.outline.extent()];
        Table::new(false, [radii.clone(), vec![0.0]], radii)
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
    if model.axisymmetric {
        return revolved(model, request, body);
    }
    let cases = request.elastic.iter().map(|(loads, _)| loads).chain([&model.loads]);
    let mut forces: Vec<_> = cases.map(|loads| loads.nodal_forces(&body)).collect();
    let mut stiffness = Stiffness::new(&body, loads::held(&body, &model.supports, &mut forces)?);
    let domains: Vec<_> = body.mesh.tips.iter().map(|tip| Domains::new(&body, tip)).collect();

    let (mut elastic, mut factorised) = (Vec::new(), None);
    for ((loads, poisson), forces) in request.elastic.iter().zip(&forces) {
        let solid = Isotropic::new(model.state, *poisson);
        if factorised.replace(poisson) != Some(poisson) {
            elastic::factorise(&mut stiffness, &solid)?;
        }
        // A part that cannot grow thicker expands the more in its plane.
        let constraint = if model.state == State::PlaneStrain { *poisson } else { 0.0 };
        let expansion = loads.thermal.as_ref().map(|table| table.scaled(1.0 + constraint));
        let solution = Elastic::solve(&stiffness, solid, forces, expansion)?;
        let Elastic { displacement, gradients, stress, .. } = &solution;
        let with_heat = |mut fields: Fields| {
            if let Some(table) =
                loads.thermal.as_ref().filter(|_| model.state == State::PlaneStrain)
            {
                let nodes = fields.through.iter_mut().zip(&body.mesh.nodes);
                nodes.for_each(|(stress, &node)| *stress -= table.at(node));
            }
            fields
        };
        elastic.push(ElasticAnswer {
            tips: domains.iter().map(|tip| solution.intensity(tip, loads)).collect(),
            faces_overlap: faces_overlap(&body.mesh, displacement),
            peak: model.crack.is_none().then(|| solution.peak_stress(&body.mesh)),
            fields: request.fields.then(|| {
                with_heat(fields(&body, displacement, gradients, stress, [1.0, constraint]))
            }),
        });
    }

    let forces = &forces[request.elastic.len()];
    let answer = |steady: Steady| CreepAnswer {
        tips: domains.iter().map(|tip| steady.c_star(tip, &model.loads)).collect(),
        faces_overlap: faces_overlap(&body.mesh, &steady.velocity),
        stagnant: domains.iter().any(|tip| steady.viscous_share(&body, tip) > 2e-3),
        load_power: steady.load_power(forces),
        fields: request.fields.then(|| {
            let constraint = if model.state == State::PlaneStrain { 0.5 } else { 0.0 };
            let factors = [steady.rate_scale(), constraint];
            fields(&body, &steady.velocity, &steady.gradients, &steady.stress, factors)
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

fn revolved(model: &Model, request: &Request, body: Body) -> Result<Answers> {
    if request.limit_load || !request.exponents.is_empty() {
        let why =
            "an axisymmetric model is only elastic: it takes no material, and has no limit load";
        return Err(Error::Invalid(why.into()));
    }
    let solve =
        |(loads, poisson): &(Loads, f64)| axisymmetric::solve(model, &body, loads, *poisson);
    Ok(Answers {
        elements: body.mesh.elements().len(),
        unknowns: 2 * body.mesh.nodes.len(),
        iterations: 0,
        elastic: request.elastic.iter().map(solve).collect::<Result<_>>()?,
        creep: Vec::new(),
        collapse_stress: None,
        mesh: request.fields.then_some(body.mesh),
    })
}

fn if_converged<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.is_numerical() => Ok(None),
        other => other.map(Some),
    }
}

/// The fields at the nodes, with the motion and the strain multiplied `by` a scale. The stress
/// normal to the plane is `constraint` times the sum of those in it.
fn fields(
    body: &Body,
    motion: &[Point],
    slopes: &[Gradient],
    stress: &[Voigt],
    [by, constraint]: [f64; 2],
) -> Fields {
    let stress = at_nodes(body, stress);
    let strain: Vec<_> = slopes.iter().map(|gradient| scaled(gradient.strain(), by)).collect();
    Fields {
        motion: motion.iter().map(|&value| value * by).collect(),
        through: stress.iter().map(|[xx, yy, _]| constraint * (xx + yy)).collect(),
        stress,
        strain: at_nodes(body, &strain),
    }
}
