//! Maps fitted to finite elements: small networks and curves, in one format for our parts and for users'.
//!
//! A map is a smooth function of a few variables. The part that owns it says what they are, what
//! its outputs mean, and which ranges to `require`.

mod built_in;
mod curvature;
mod curve;
mod format;
mod layer;
mod network;

use std::sync::Arc;

pub(crate) use built_in::built_in;
pub use built_in::built_in_files;
pub use format::Axis;

use crate::{Answer, Error};
use cracklife_formula::{Expr, Range, Rule, call};
use curve::Curve;
use format::Stored;
use network::Network;

/// The exponents for which maps of H are fitted.
pub const EXPONENTS: Rule =
    Rule::hinted("n", "", Range::between(1.0, 20.0), "the fitted maps cover no other exponents");

/// Cheap to clone. In a request it is the map's JSON, as one string.
#[derive(Clone, serde::Deserialize)]
#[serde(try_from = "String")]
pub struct Map {
    inputs: Arc<[Axis]>,
    outputs: Arc<[String]>,
    notes: Arc<serde_json::Map<String, serde_json::Value>>,
    networks: Arc<[Arc<Network>]>,
    softness: f64,
    curve: Option<Curve>,
}

impl TryFrom<String> for Map {
    type Error = Error;

    fn try_from(json: String) -> Answer<Self> {
        Self::from_json(&json)
    }
}

impl Axis {
    fn coordinate(&self, x: Expr) -> Expr {
        let shifted = x + self.shift;
        match self.power {
            0.0 => shifted.ln(),
            0.5 => shifted.sqrt(),
            1.0 => shifted,
            -1.0 => 1.0 / shifted,
            power => shifted.powf(power),
        }
    }

    /// The range in which the map was fitted.
    pub fn rule(&self) -> Rule {
        let range = Range::between(self.low, self.high);
        Rule { name: self.name.clone().into(), ..Rule::new("", "", range) }
    }
}

impl Map {
    pub fn from_json(json: &str) -> Answer<Self> {
        let Stored { inputs, outputs, notes, layers, branches, softness, curve, .. } =
            Stored::read(json)
                .map_err(|fault| Error::Unreadable(format!("cannot read the map: {fault}")))?;
        let networks =
            [&layers].into_iter().chain(&branches).map(|x| Arc::new(Network::new(x))).collect();
        Ok(Self {
            inputs: inputs.into(),
            outputs: outputs.into(),
            notes: notes.into(),
            networks,
            softness,
            curve,
        })
    }

    /// The variables, in the order in which [`Self::at`] takes them. Inputs of one name are
    /// coordinates of the same variable.
    pub fn variables(&self) -> Vec<&Axis> {
        let first = |i: usize| self.inputs[..i].iter().all(|x| x.name != self.inputs[i].name);
        (0..self.inputs.len()).filter(|&i| first(i)).map(|i| &self.inputs[i]).collect()
    }

    pub fn outputs(&self) -> &[String] {
        &self.outputs
    }

    /// Whatever the fitter recorded, such as the errors on unseen points.
    pub fn notes(&self) -> &serde_json::Map<String, serde_json::Value> {
        &self.notes
    }

    /// The outputs in the current trace. It checks no range, so it may be an integral's body.
    ///
    /// # Panics
    /// Unless there is one value for each of [`Self::variables`].
    pub fn at(&self, values: &[Expr]) -> Vec<Expr> {
        let variables = self.variables();
        assert_eq!(values.len(), variables.len(), "a map takes one value for each variable");
        let coordinate = |axis: &Axis| {
            let known = variables.iter().position(|variable| variable.name == axis.name);
            axis.coordinate(values[known.expect("every input has a variable")])
        };
        let (mut args, mut along) = (Vec::new(), Vec::new());
        for (i, axis) in self.inputs.iter().enumerate() {
            if self.curve.as_ref().is_some_and(|curve| curve.inputs.contains(&i)) {
                let scale = 1.0 / axis.half_range();
                along.push(coordinate(axis) * scale + (-1.0 - axis.ends()[0] * scale));
            } else {
                args.push(coordinate(axis));
            }
        }
        let branch = |network: &Arc<Network>| {
            let results = call(network.clone(), &args);
            self.curve.as_ref().map_or_else(|| results.clone(), |curve| curve.at(&results, &along))
        };
        let branches: Vec<Vec<Expr>> = self.networks.iter().map(branch).collect();
        let output =
            |i: usize| soft_maximum(branches.iter().map(move |branch| branch[i]), self.softness);
        (0..self.outputs.len()).map(output).collect()
    }
}

fn soft_maximum(branches: impl ExactSizeIterator<Item = Expr> + Clone, softness: f64) -> Expr {
    let top = branches.clone().reduce(Expr::max).expect("a map has a network");
    if branches.len() == 1 {
        return top;
    }
    // The floor keeps slow subnormal numbers away.
    let terms = branches.map(|branch| ((branch - top) * (1.0 / softness)).max(-100.0).exp());
    top + terms.fold(Expr::from(0.0), |sum, term| sum + term).ln() * softness
}

#[cfg(test)]
mod tests;
