//! The file that holds a map: JSON, checked in full as it is read. It holds numbers, never code.

use serde::Deserialize;

use super::curve::Curve;

/// The error is a phrase that completes "cannot read the map: ".
type Checked<T> = Result<T, String>;

const FORMAT: &str = "cracklife-map";
/// Version 2 added the curve.
const VERSION: u64 = 2;
const MOST_BYTES: usize = 4 << 20;
const MOST_LAYERS: usize = 8;
const MOST_BRANCHES: usize = 7;
const MOST_INPUTS: usize = 16;
/// The most units in a layer.
pub(super) const WIDEST_LAYER: usize = 64;
/// With no number above this, no sum in the network can overflow.
const LARGEST: f64 = 1e9;

/// A variable, its range, and the coordinate `(x + shift)^power` that the network sees.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Axis {
    pub name: String,
    pub low: f64,
    pub high: f64,
    /// 0 stands for the logarithm.
    pub power: f64,
    pub shift: f64,
}

impl Axis {
    /// The coordinate at each end of the range.
    pub(super) fn ends(&self) -> [f64; 2] {
        let shifted = [self.low + self.shift, self.high + self.shift];
        shifted.map(|x| if self.power == 0.0 { x.ln() } else { x.powf(self.power) })
    }

    pub(super) fn half_range(&self) -> f64 {
        let [low, high] = self.ends();
        (high - low) / 2.0
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StoredLayer {
    /// A row for each unit.
    pub weights: Vec<Vec<f64>>,
    pub biases: Vec<f64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Stored {
    format: String,
    version: u64,
    pub inputs: Vec<Axis>,
    pub outputs: Vec<String>,
    /// With a curve, the networks take only the other inputs, and give its constants.
    #[serde(default)]
    pub curve: Option<Curve>,
    /// Further networks on the same inputs. Each output is a smooth maximum over all the networks,
    /// which differs from the plain maximum only where two are within about `softness`.
    #[serde(default, rename = "rivals")]
    pub branches: Vec<Vec<StoredLayer>>,
    #[serde(default)]
    pub softness: f64,
    #[serde(default)]
    pub notes: serde_json::Map<String, serde_json::Value>,
    pub layers: Vec<StoredLayer>,
}

#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
}

fn check_header(format: &str, version: u64) -> Checked<()> {
    ensure(format == FORMAT, || format!("its format is {format:.40}, not {FORMAT}"))?;
    ensure((1..=VERSION).contains(&version), || {
        format!("it has version {version}, and this release of cracklife reads 1 to {VERSION}")
    })
}

fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Checked<()> {
    if holds { Ok(()) } else { Err(fault()) }
}

impl Stored {
    pub fn read(json: &str) -> Checked<Self> {
        ensure(json.len() <= MOST_BYTES, || format!("it is over {} MiB", MOST_BYTES >> 20))?;
        ensure(json.trim_start().starts_with('{'), || "it is not a JSON object".into())?;
        let stored: Self = serde_json::from_str(json).or_else(|error| {
            // Another version may have other fields, and its number explains more than they do.
            if let Ok(Header { format, version }) = serde_json::from_str(json) {
                check_header(&format, version)?;
            }
            Err(format!("{:.200}", error.to_string()))
        })?;
        check_header(&stored.format, stored.version)?;
        stored.check_inputs()?;
        stored.check_curve()?;
        let few = stored.branches.len() <= MOST_BRANCHES;
        ensure(few, || format!("it has over {MOST_BRANCHES} rivals"))?;
        let soft = (1.0 / LARGEST..=LARGEST).contains(&stored.softness);
        ensure(soft || stored.branches.is_empty(), || {
            "its softness must be from 1e-9 to 1e9".into()
        })?;
        for layers in stored.branches.iter().chain([&stored.layers]) {
            stored.check_layers(layers)?;
        }
        Ok(stored)
    }

    fn check_inputs(&self) -> Checked<()> {
        let count = self.inputs.len();
        ensure((1..=MOST_INPUTS).contains(&count), || {
            format!("it has {count} inputs, but must have from 1 to {MOST_INPUTS}")
        })?;
        for &Axis { ref name, low, high, power, shift } in &self.inputs {
            let rule = |holds, fault: &str| ensure(holds, || format!("input {name:.40} {fault}"));
            rule(low < high, "must have low < high")?;
            rule(power == 1.0 || low + shift > 0.0, "must have low + shift > 0, or power 1")?;
            let fits = |x: f64| power == 0.0 || (x + shift).powf(power).abs() <= LARGEST;
            let sized = [low, high, power, shift].iter().all(|x| x.abs() <= LARGEST);
            rule(sized && fits(low) && fits(high), "has a number or a coordinate above 1e9")?;
            let mut namesakes = self.inputs.iter().filter(|other| other.name == *name);
            rule(namesakes.all(|other| (other.low, other.high) == (low, high)), "has two ranges")?;
        }
        Ok(())
    }

    fn check_curve(&self) -> Checked<()> {
        let Some(Curve { inputs, hinges, rising }) = &self.curve else { return Ok(()) };
        let known = inputs.last().is_some_and(|&last| last < self.inputs.len());
        ensure(known && inputs.is_sorted_by(|a, b| a < b), || {
            "its curve must list the positions of one or more of its inputs, in order".into()
        })?;
        ensure(hinges.iter().all(|&i| i < inputs.len()), || {
            "each hinge of its curve must bend in one of the curve's inputs".into()
        })?;
        let axes = || inputs.iter().map(|&i| &self.inputs[i]);
        ensure(axes().all(|axis| axis.half_range() > 1.0 / LARGEST), || {
            "an input of its curve has a coordinate that falls, or barely moves".into()
        })?;
        let name = &self.inputs[inputs[0]].name;
        let namesakes = self.inputs.iter().filter(|axis| axis.name == *name).count();
        let alone = namesakes == inputs.len() && axes().all(|axis| axis.name == *name);
        ensure((alone && self.outputs.len() == 1) || !rising, || {
            "a rising curve has one output, and takes every coordinate of one variable and no other"
                .into()
        })
    }

    fn check_layers(&self, layers: &[StoredLayer]) -> Checked<()> {
        let count = layers.len();
        ensure((1..=MOST_LAYERS).contains(&count), || {
            format!("it has {count} layers, but must have from 1 to {MOST_LAYERS}")
        })?;
        let mut before = self.inputs.len() - self.curve.as_ref().map_or(0, |x| x.inputs.len());
        for (i, StoredLayer { weights, biases }) in layers.iter().enumerate() {
            let rule = |holds, fault: String| ensure(holds, || format!("layer {} {fault}", i + 1));
            let units = biases.len();
            rule(
                (1..=WIDEST_LAYER).contains(&units),
                format!("has {units} biases, but must have from 1 to {WIDEST_LAYER}"),
            )?;
            rule(
                weights.len() == units && weights.iter().all(|row| row.len() == before),
                format!("must have {units} rows of {before} weights"),
            )?;
            let sized = weights.iter().flatten().chain(biases).all(|x| x.abs() <= LARGEST);
            rule(sized, "has a number above 1e9".into())?;
            before = units;
        }
        let outputs = self.outputs.len();
        let wanted = self.curve.as_ref().map_or(outputs, |curve| curve.constants(outputs));
        ensure(before == wanted, || {
            format!(
                "it names {outputs} outputs, so its last layer needs {wanted} units, not {before}"
            )
        })
    }
}
