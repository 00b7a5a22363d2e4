//! A user's own part, from maps that were fitted to finite elements of its outline.
//!
//! The maps' variables are the shape's parameters, then the crack's length, and for H then n.

use std::cell::LazyCell;

use serde::Deserialize;

use super::tabulated::Tabulated;
use super::{Curve, Design, Humps, Part, State};
use crate::loading::WeightFunction;
use crate::maps::{Axis, Map};
use crate::schema::Field;
use crate::{Answer, Error};
use cracklife_formula::{Expr, Rule, require};

#[derive(Clone, Deserialize)]
#[serde(try_from = "Stored")]
pub struct Mapped(Box<Stored>);

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    state: State,
    /// One for each parameter of the shape.
    units: Vec<String>,
    /// ln F.
    f: Map,
    /// (ln H) / (n + 1).
    h: Map,
    /// ln (σref / σ0).
    limit: Map,
    /// ln kt. An outline with a sharp corner has none.
    kt: Option<Concentration>,
    /// The weight function. An embedded crack has none, nor has a file from an earlier release.
    weight: Option<Map>,
}

#[derive(Clone, Deserialize)]
#[serde(untagged)]
enum Concentration {
    Fixed(f64),
    ByShape(Map),
}

impl TryFrom<Stored> for Mapped {
    type Error = &'static str;

    fn try_from(stored: Stored) -> Result<Self, Self::Error> {
        let (count, common) = (stored.units.len(), stored.h.variables());
        let same = |a: &Axis, b: &Axis| (&a.name, a.low, a.high) == (&b.name, b.low, b.high);
        let shares = |map: &Map, wanted: usize| {
            let variables = map.variables();
            let agree = variables.iter().zip(&common).all(|(a, b)| same(a, b));
            agree && variables.len() == wanted
        };
        let weighs = stored.weight.as_ref().is_none_or(|map| shares(map, count + 1));
        let takes = |map: &Map, wanted: usize| shares(map, wanted) && map.outputs().len() == 1;
        let kt_fits =
            !matches!(&stored.kt, Some(Concentration::ByShape(map)) if !takes(map, count));
        let sound = takes(&stored.h, count + 2)
            && takes(&stored.f, count + 1)
            && takes(&stored.limit, count + 1)
            && kt_fits
            && weighs
            && common[count].low > 0.0;
        if sound {
            Ok(Self(stored.into()))
        } else {
            Err("the part's maps do not share their variables")
        }
    }
}

struct MappedDesign<'a> {
    maps: &'a Stored,
    stress: Expr,
    scale: Expr,
    shape: Vec<Expr>,
}

fn swept(axis: &Axis, name: String, unit: &str) -> Rule {
    let hint = "the part's maps were fitted no further".into();
    Rule { name: name.into(), unit: unit.to_owned().into(), hint, ..axis.rule() }
}

impl Mapped {
    /// The parameters of its shape come on top of these.
    pub const FIELDS: [Field; 2] = Tabulated::FIELDS;
}

impl Part for Mapped {
    fn design(&self) -> Box<dyn Design + '_> {
        let [stress, scale] = Self::FIELDS.map(|field| field.read());
        // The prefix keeps a parameter apart from a law's input of the same name.
        let shape = (self.0.h.variables().into_iter().zip(&self.0.units))
            .map(|(axis, unit)| swept(axis, format!("shape.{}", axis.name), unit).read())
            .collect();
        Box::new(MappedDesign { maps: &self.0, stress, scale, shape })
    }
}

impl MappedDesign<'_> {
    /// `exp(power × output)`.
    fn curve<'a>(&'a self, map: &'a Map, n: Option<Expr>, power: Expr) -> Curve<'a> {
        let depths = swept(map.variables()[self.shape.len()], "a / scale".into(), "m");
        let at = move |depth| {
            (map.at(&[&self.shape[..], &[depth], n.as_slice()].concat())[0] * power).exp()
        };
        // A user's curve may have humps. Their bound is slow to find, so that waits for a search.
        let bound = LazyCell::new(|| map.curvature_bound());
        let humps = n.is_none().then(|| Humps::with_curvature(move |_| (*bound).into()));
        Curve { humps, ..Curve::fitted(depths, at) }
    }
}

impl Design for MappedDesign<'_> {
    fn name(&self) -> &str {
        "this mapped part"
    }

    fn size(&self) -> Expr {
        self.scale
    }

    fn nominal_stress(&self) -> Expr {
        self.stress
    }

    fn compliance_ratio(&self) -> f64 {
        self.maps.state.compliance_ratio()
    }

    fn f_squared(&self) -> Answer<Curve<'_>> {
        Ok(self.curve(&self.maps.f, None, 2.0.into()))
    }

    fn fitted_h(&self, n: Expr) -> Answer<Curve<'_>> {
        require(n, swept(self.maps.h.variables()[self.shape.len() + 1], "n".into(), ""));
        Ok(self.curve(&self.maps.h, Some(n), n + 1.0))
    }

    fn reference_ratio(&self) -> Answer<Curve<'_>> {
        Ok(self.curve(&self.maps.limit, None, 1.0.into()))
    }

    fn weight_function(&self) -> Answer<WeightFunction<'_>> {
        let why = "this mapped part has no weight function, and so takes no profile of stress: its \
                   crack is embedded, or its maps come from an earlier release and must be fitted again";
        let map = self.maps.weight.as_ref().ok_or_else(|| Error::Lacks(why.into()))?;
        let depths = swept(map.variables()[self.shape.len()], "a / scale".into(), "m");
        // Nothing is known of the ligament, so searches take it to end just past the longest crack.
        let far_side = 1.2 * depths.range.high;
        WeightFunction::new(map, depths, far_side, |depth| [&self.shape[..], &[depth]].concat())
    }

    fn fitted_kt(&self) -> Answer<Expr> {
        match &self.maps.kt {
            Some(Concentration::Fixed(ln_kt)) => Ok(ln_kt.exp().into()),
            Some(Concentration::ByShape(map)) => Ok(map.at(&self.shape)[0].exp()),
            None => Err(Error::Lacks(
                "this mapped part has no kt: its peak stress did not converge".into(),
            )),
        }
    }
}
