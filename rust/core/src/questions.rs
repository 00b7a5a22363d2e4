//! The questions about a part, each as arithmetic on its design.

use std::f64::consts::PI;

use cracklife_formula::{Input, Range};
use serde::Deserialize;

use crate::inverse::Inverse;
use crate::laws::LOAD_RATIO;
use crate::life::{CreepInTime, CreepLife, FatigueLife, Life, NIL, ServiceLife, TIME};
use crate::material::MaterialSpec;
use crate::mixed_mode::kink_angle;
use crate::outputs::*;
use crate::parts::{Design, Method};
use crate::{Answer, Error};

const CRACK_LENGTH: Input = Input::new("a", "m", Range::POSITIVE);

#[derive(Deserialize)]
#[serde(tag = "question", rename_all = "snake_case", deny_unknown_fields)]
pub enum Question {
    NominalStress {},
    StressConcentration {
        method: Method,
    },
    StressIntensity {
        method: Method,
    },
    DeltaK {},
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

impl Question {
    pub fn life(&self) -> Option<&dyn Life> {
        match self {
            Self::CreepLife(life) => Some(life),
            Self::ServiceLife(life) => Some(life),
            Self::FatigueLife(life) => Some(life),
            _ => None,
        }
    }

    pub fn answer(&self, design: &dyn Design) -> Answer<Outputs> {
        let crack = || {
            let a = CRACK_LENGTH.read();
            (a, a * (1.0 / design.size()))
        };
        let no_method = |what: Output, methods: &str| {
            Err(Error::Invalid(format!("{} takes method {methods}", what.name)))
        };
        let output = match self {
            Self::NominalStress {} => (NOMINAL_STRESS, design.nominal_stress()),
            Self::StressConcentration { method } => match method {
                Method::Fitted => (STRESS_CONCENTRATION, design.fitted_kt()?),
                Method::Published => (STRESS_CONCENTRATION, design.published_kt()?),
                Method::ReferenceStress => {
                    return no_method(STRESS_CONCENTRATION, r#""fitted", "fe" or "published""#);
                }
            },
            Self::StressIntensity { method: Method::Fitted } => {
                (STRESS_INTENSITY, design.stress_intensity(crack().0)?)
            }
            Self::StressIntensity { .. } => {
                return no_method(STRESS_INTENSITY, r#""fitted" or "fe""#);
            }
            Self::DeltaK {} => {
                let (a, depth) = crack();
                let (range, f_squared) = design.cyclic(LOAD_RATIO.read())?;
                design.watch_depth(depth);
                let mut f_squared = f_squared.checked(depth);
                if design.loads_can_cancel() {
                    f_squared = f_squared.if_less(NIL * NIL, 0.0, f_squared);
                }
                (DELTA_K, (f_squared * (a * PI)).sqrt() * range)
            }
            Self::MixedMode {} => {
                let a = crack().0;
                let (k2, k1) = (design.sliding_intensity(a)?, design.stress_intensity(a)?);
                return Ok(vec![(K1, k1), (K2, k2), (KINK_ANGLE, kink_angle(k1, k2))]);
            }
            Self::ReferenceStress { method: Method::Fitted } => {
                let ratio = design.reference_ratio()?.checked(crack().1);
                (REFERENCE_STRESS, ratio * design.nominal_stress())
            }
            Self::ReferenceStress { .. } => {
                return no_method(REFERENCE_STRESS, r#""fitted" or "fe""#);
            }
            Self::CStar { material, method } => {
                let ((a, depth), material) = (crack(), material.read()?);
                let h = design.h(*method, &material)?.checked(depth);
                material.watch_stress(design, depth);
                let [by_shape, by_load] = design.stress_factors();
                (C_STAR, h * a * by_shape.powf(material.n + 1.0) * material.dissipation(by_load))
            }
            Self::QStar { material, method } => {
                let (factor, depth, material) =
                    (design.q_star_factor()?, crack().1, material.read()?);
                let h = design.h(*method, &material)?.checked(depth);
                (Q_STAR, h * material.q_star_per_h(factor))
            }
            Self::QStarPerCStar { material } => {
                let (factor, a, material) = (design.q_star_factor()?, crack().0, material.read()?);
                let per_h = material.q_star_per_h(factor);
                (Q_STAR_PER_C_STAR, per_h / (a * material.dissipation(design.nominal_stress())))
            }
            Self::TransitionTime(creep) => {
                (TRANSITION_TIME, creep.transition_time(design, crack().1)?)
            }
            Self::COfT(creep) => (C_OF_T, creep.c_of_t(design, crack().1, TIME.read())?),
            Self::CreepLife(life) => return life.answer(design),
            Self::ServiceLife(life) => return life.answer(design),
            Self::FatigueLife(life) => return life.answer(design),
            Self::Inverse(inverse) => return inverse.answer(design),
        };
        Ok(vec![output])
    }
}
