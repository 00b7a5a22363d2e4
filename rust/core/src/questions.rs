//! Part × material × question, as one formula. Every host asks through [`formula`].

use std::f64::consts::PI;

use serde::Deserialize;
use serde_json::json;

use crate::Answer;
use crate::inverse::Inverse;
use crate::laws::LOAD_RATIO;
use crate::life::{CreepInTime, CreepLife, FatigueLife, Life, NIL, ServiceLife, TIME};
use crate::material::MaterialSpec;
use crate::mixed_mode::{Standalone, kink_angle};
use crate::parts::{self, Design, Method, PartSpec};
use cracklife_formula::{Expr, Formula, Input, Range};

const CRACK_LENGTH: Input = Input::new("a", "m", Range::POSITIVE);

/// All of a request but its numbers, which are the formula's named inputs. A key that is not known
/// is refused at every depth, since a mistyped option would otherwise be dropped in silence.
#[derive(Deserialize)]
struct Request {
    part: PartSpec,
    #[serde(flatten)]
    question: Question,
    /// If present, the outputs are the first one and its derivatives by these inputs.
    gradient: Option<Vec<String>>,
}

#[derive(Deserialize)]
#[serde(tag = "question", rename_all = "snake_case", deny_unknown_fields)]
enum Question {
    NominalStress {},
    StressConcentration {
        method: Method,
    },
    StressIntensity {
        method: Method,
    },
    DeltaK {},
    /// K_I, K_II and the kink angle.
    MixedMode {},
    ReferenceStress {
        #[serde(default)]
        method: Method,
    },
    CStar {
        material: MaterialSpec,
        method: Method,
    },
    QStar {
        material: MaterialSpec,
        method: Method,
    },
    /// For hosts that have C* from elsewhere.
    QStarPerCStar {
        material: MaterialSpec,
    },
    TransitionTime(CreepInTime),
    #[serde(rename = "c_of_t")]
    COfT(CreepInTime),
    CreepLife(CreepLife),
    ServiceLife(ServiceLife),
    FatigueLife(FatigueLife),
    Inverse(Inverse),
}

/// Enough of a request to tell whether it needs a part.
#[derive(Deserialize)]
struct Named {
    question: String,
}

/// The formula for a request in JSON, such as
/// `{"part": {"kind": "middle-tension", "state": "plane-stress"}, "question": "delta_k"}`.
pub fn formula(request: &str) -> Answer<Formula> {
    let Named { question } = parse(request)?;
    if Standalone::deserialize(json!({ "question": question })).is_ok() {
        let standalone: Standalone = parse(request)?;
        return Formula::trace(|| Ok(standalone.answer()));
    }
    let Request { part, question, gradient } = parse(request)?;
    let formula = Formula::trace(|| question.answer(&*parts::design(part.part())))?;
    let Some(names) = gradient else { return Ok(formula) };
    let inputs: Vec<&str> = formula.inputs().iter().map(|input| &*input.name).collect();
    let position = |name: &String| {
        let unknown = || format!("{name:?} is not an input; the inputs are {}", inputs.join(", "));
        inputs.iter().position(|input| input == name).ok_or_else(unknown)
    };
    Ok(formula.gradient(&names.iter().map(position).collect::<Answer<Vec<_>>>()?))
}

/// The life that a request in JSON asks for, and its unit.
pub(crate) fn life(request: &str) -> Answer<(Box<dyn Life>, &'static str)> {
    match parse::<Request>(request)?.question {
        Question::CreepLife(life) => Ok((Box::new(life), "hour")),
        Question::ServiceLife(life) => Ok((Box::new(life), "hour")),
        Question::FatigueLife(life) => Ok((Box::new(life), "cycle")),
        _ => Err("only a creep life or a fatigue life has an inverse".into()),
    }
}

/// The numeric fields of a part described in JSON.
pub fn part_inputs(part: &str) -> Answer<Vec<Input>> {
    Ok(parse::<PartSpec>(part)?.part().inputs())
}

fn parse<'a, T: Deserialize<'a>>(json: &'a str) -> Answer<T> {
    serde_json::from_str(json).map_err(|error| format!("cannot read the request: {error}"))
}

impl Question {
    fn answer(&self, design: &dyn Design) -> Answer<Vec<Expr>> {
        let crack = || {
            let a = CRACK_LENGTH.read();
            (a, a * (1.0 / design.size()))
        };
        let no_method = |what: &str, methods: &str| Err(format!("{what} takes method {methods}"));
        let value = match self {
            Self::NominalStress {} => design.nominal_stress(),
            Self::StressConcentration { method } => match method {
                Method::Fitted => design.fitted_kt()?,
                Method::Published => design.published_kt()?,
                Method::ReferenceStress => {
                    return no_method("stress_concentration", r#""fitted", "fe" or "published""#);
                }
            },
            Self::StressIntensity { method: Method::Fitted } => {
                design.stress_intensity(crack().0)?
            }
            Self::StressIntensity { .. } => {
                return no_method("stress_intensity", r#""fitted" or "fe""#);
            }
            Self::DeltaK {} => {
                let (a, depth) = crack();
                let (range, f_squared) = design.cyclic(LOAD_RATIO.read())?;
                design.watch_depth(depth);
                let mut f_squared = f_squared.checked(depth);
                if design.loads_can_cancel() {
                    f_squared = f_squared.if_less(NIL * NIL, 0.0, f_squared);
                }
                (f_squared * (a * PI)).sqrt() * range
            }
            Self::MixedMode {} => {
                let a = crack().0;
                let (k2, k1) = (design.sliding_intensity(a)?, design.stress_intensity(a)?);
                return Ok(vec![k1, k2, kink_angle(k1, k2)]);
            }
            Self::ReferenceStress { method: Method::Fitted } => {
                design.reference_ratio()?.checked(crack().1) * design.nominal_stress()
            }
            Self::ReferenceStress { .. } => {
                return no_method("reference_stress", r#""fitted" or "fe""#);
            }
            Self::CStar { material, method } => {
                let ((a, depth), material) = (crack(), material.read()?);
                let h = design.h(*method, &material)?.checked(depth);
                material.watch_stress(design, depth);
                h * a * material.dissipation(design.nominal_stress())
            }
            Self::QStar { material, method } => {
                let (factor, depth, material) =
                    (design.q_star_factor()?, crack().1, material.read()?);
                design.h(*method, &material)?.checked(depth) * material.q_star_per_h(factor)
            }
            Self::QStarPerCStar { material } => {
                let (factor, a, material) = (design.q_star_factor()?, crack().0, material.read()?);
                material.q_star_per_h(factor) / (a * material.dissipation(design.nominal_stress()))
            }
            Self::TransitionTime(creep) => creep.transition_time(design, crack().1)?,
            Self::COfT(creep) => creep.c_of_t(design, crack().1, TIME.read())?,
            Self::CreepLife(life) => return life.answer(design),
            Self::ServiceLife(life) => return life.answer(design),
            Self::FatigueLife(life) => return life.answer(design),
            Self::Inverse(inverse) => return inverse.answer(design),
        };
        Ok(vec![value])
    }
}
