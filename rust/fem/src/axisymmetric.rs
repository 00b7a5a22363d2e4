//! The elastic stress in an uncracked body of revolution. x is the radius, and y runs along the axis.
//!
//! It is a body in plane strain whose thickness is x, with the terms of the hoop strain added.

use crate::analysis::{ElasticAnswer, Model};
use crate::body::{Body, Stiffness};
use crate::fields::{Fields, at_nodes};
use crate::frontal::ElementMatrix;
use crate::geometry::{Point, point};
use crate::loads::{self, Loads};
use crate::tensor::{Isotropic, State, Voigt, apply, greatest_principal, plus};
use crate::{Error, Result};

pub fn solve(model: &Model, body: &Body, loads: &Loads, poisson: f64) -> Result<ElasticAnswer> {
    let solid = Isotropic::new(State::PlaneStrain, poisson);
    let (moduli, lame) = (solid.stiffness(), solid.bulk - solid.shear);
    let thermal =
        |p: Point| loads.thermal.as_ref().map_or(0.0, |x| x.at(p) / (1.0 - 2.0 * poisson));
    let mut forces = loads.nodal_forces_about(body, |p| point(p.x, 0.0));
    let mut held = loads::supported(&body.mesh, &model.supports);
    if !held.iter().any(|node| node[1]) {
        let forces = std::slice::from_mut(&mut forces);
        loads::require_balance(body, forces, &|_| point(0.0, 1.0), "moving in y")?;
        held[0][1] = true;
    }
    for (node, place) in held.iter_mut().zip(&body.mesh.nodes) {
        node[0] |= place.x <= 1e-12 * model.outline.extent();
    }
    for (element, nodes) in body.mesh.elements().enumerate() {
        for (site, shape) in body.sites_of(element).iter().zip(&body.mesh.triangle.shapes) {
            let push = thermal(site.position) * site.weight;
            for ((&node, value), &slope) in nodes.iter().zip(&shape.values).zip(&shape.gradients) {
                forces[node] += (site.slope(slope) + point(value / site.position.x, 0.0)) * push;
            }
        }
    }
    let mut stiffness = Stiffness::new(body, held);
    stiffness.factorise_adding(&vec![moduli; body.sites.len()], &|element, matrix| {
        add_hoop_terms(body, element, [lame, moduli[0][0]], matrix);
    })?;
    let motion = stiffness.solve(forces);

    let strain: Vec<Voigt> = body.gradients(&motion).iter().map(|x| x.strain()).collect();
    let (mut stress, mut hoop) = (Vec::new(), Vec::new());
    for (element, nodes) in body.mesh.elements().enumerate() {
        for (site, shape) in body.sites_of(element).iter().zip(&body.mesh.triangle.shapes) {
            let outward: f64 = nodes.iter().zip(&shape.values).map(|(&i, x)| motion[i].x * x).sum();
            let (stretch, plane) = (outward / site.position.x, strain[stress.len()]);
            let heat = thermal(site.position);
            stress.push(plus(apply(&moduli, plane), lame * stretch - heat, [1.0, 1.0, 0.0]));
            hoop.push([lame * (plane[0] + plane[1]) + moduli[0][0] * stretch - heat]);
        }
    }
    let (stress, through) = (at_nodes(body, &stress), at_nodes(body, &hoop).into_flattened());
    let on_outline = body.mesh.sides.iter().flat_map(|side| body.mesh.side_nodes(side));
    let peak = on_outline
        .map(|i| (greatest_principal(stress[i]).max(through[i]), body.mesh.nodes[i]))
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .filter(|peak| peak.0.is_finite())
        .ok_or(Error::NotConverged)?;
    let fields = Fields { motion, stress, strain: at_nodes(body, &strain), through };
    Ok(ElasticAnswer {
        tips: Vec::new(),
        faces_overlap: false,
        peak: Some(peak),
        fields: Some(fields),
    })
}

/// `cross` ties the hoop stress to the strains in the plane, and `direct` to the hoop strain.
fn add_hoop_terms(
    body: &Body,
    element: usize,
    [cross, direct]: [f64; 2],
    matrix: &mut ElementMatrix,
) {
    for (site, shape) in body.sites_of(element).iter().zip(&body.mesh.triangle.shapes) {
        let slopes: Vec<Point> = shape.gradients.iter().map(|&x| site.slope(x)).collect();
        let stretches: Vec<f64> = shape.values.iter().map(|x| x / site.position.x).collect();
        for (a, (&slope_a, &hoop_a)) in slopes.iter().zip(&stretches).enumerate() {
            for (b, (&slope_b, &hoop_b)) in slopes.iter().zip(&stretches).enumerate().skip(a) {
                let radial =
                    cross * (slope_a.x * hoop_b + hoop_a * slope_b.x) + direct * hoop_a * hoop_b;
                let terms = [
                    (0, 0, radial),
                    (0, 1, cross * hoop_a * slope_b.y),
                    (1, 0, cross * slope_a.y * hoop_b),
                ];
                for (i, j, term) in terms {
                    matrix[2 * a + i].as_flattened_mut()[2 * b + j] += site.weight * term;
                }
            }
        }
    }
}
