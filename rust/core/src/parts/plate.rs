//! A long plate with one edge crack, in uniform tension and free to bend. σ0 is that tension.

use serde::Deserialize;

use super::{Curve, Design, LOAD, Part, State, length};
use crate::Answer;
use crate::loading::WeightFunction;
use crate::maps::{EXPONENTS, built_in};
use crate::schema::Field;
use cracklife_formula::{Expr, Range, Rule, require};

const DEPTHS: Rule = Rule::new("a/W", "", Range::POSITIVE.up_to(0.8));

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct EdgeCrackedPlate {
    state: State,
}

struct PlateDesign {
    state: State,
    width: Expr,
    stress: Expr,
}

impl EdgeCrackedPlate {
    pub const FIELDS: [Field; 3] = [length("width"), length("thickness"), LOAD];
}

impl Part for EdgeCrackedPlate {
    fn design(&self) -> Box<dyn Design> {
        let [width, thickness, load] = Self::FIELDS.map(|field| field.read());
        let stress = load * (1.0 / (thickness * width));
        Box::new(PlateDesign { state: self.state, width, stress })
    }
}

/// `exp(power × output)`.
fn curve(map: &str, n: Option<Expr>, power: Expr) -> Curve<'static> {
    let map = built_in(&format!("plate-{map}"));
    Curve::fitted(DEPTHS, move |x| {
        (map.at(&n.map_or_else(|| vec![x], |n| vec![x, 1.0 - x, n]))[0] * power).exp()
    })
}

impl Design for PlateDesign {
    fn name(&self) -> &str {
        "an edge-cracked plate"
    }

    fn size(&self) -> Expr {
        self.width
    }

    fn nominal_stress(&self) -> Expr {
        self.stress
    }

    fn compliance_ratio(&self) -> f64 {
        self.state.compliance_ratio()
    }

    fn f_squared(&self) -> Answer<Curve<'_>> {
        Ok(curve("f", None, 2.0.into()))
    }

    fn fitted_h(&self, n: Expr) -> Answer<Curve<'_>> {
        require(n, EXPONENTS);
        Ok(curve(&format!("{}-h", self.state.name()), Some(n), n + 1.0))
    }

    fn reference_ratio(&self) -> Answer<Curve<'_>> {
        Ok(curve(&format!("{}-limit", self.state.name()), None, 1.0.into()))
    }

    /// The ligament carries the force and its moment as a beam would. The crack's tip holds back its
    /// flow, by a factor that is known from the plate's own limit load.
    fn reference_stress_with(&self, membrane: Expr, bending: Expr) -> Answer<Curve<'_>> {
        let (own, membrane) = (self.reference_ratio()?, membrane + self.stress);
        let least = if self.state == State::PlaneStress { 1.0 } else { 0.75f64.sqrt() };
        Ok(Curve::kinked(DEPTHS, move |x| {
            // The beam's reference stress, and bending's share of it.
            let beam = |membrane: Expr, bending: Expr| {
                let moment = x * membrane + bending * (1.0 / 3.0);
                let root = (moment.square() + ((1.0 - x) * membrane).square() + 1e-200).sqrt();
                [(moment.abs() + root) / (1.0 - x).square(), moment / root]
            };
            let ([stress, share], [unit, own_share]) =
                (beam(membrane, bending), beam(1.0.into(), 0.0.into()));
            // With less bending than the plate's own there is less constraint. More gets no credit.
            let credit = (share / own_share).max(0.0).min(1.0).square();
            stress * (((own.at)(x) / unit - least) * credit + least)
        }))
    }

    fn weight_function(&self) -> Answer<WeightFunction<'_>> {
        WeightFunction::new(built_in("plate-weight"), DEPTHS, 1.0, |x| vec![x, 1.0 - x])
    }
}
