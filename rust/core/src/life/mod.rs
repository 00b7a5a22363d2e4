//! Life integrals. Each finds where growth stops, and then integrates in the logarithm of depth.

mod creep;
mod fatigue;
mod history;
mod ligament;
mod progress;
mod service;
mod span;
mod transient;
mod transient_effect;

pub use creep::CreepLife;
pub use fatigue::{FatigueLife, NIL};
pub use service::ServiceLife;
pub use span::{Span, Start};
pub use transient::{CreepInTime, TIME};

use crate::Answer;
use crate::parts::Design;
use cracklife_formula::Expr;

pub trait Life {
    /// The hours or cycles, the final length and the stop, and then any outputs of its own.
    fn answer(&self, design: &dyn Design) -> Answer<Vec<Expr>>;

    /// From `start` to the first end that depends on the crack's length alone, such as fracture.
    fn span(&self, design: &dyn Design, start: Start) -> Answer<Span>;

    /// Whether the ligament may fail by creep before that.
    fn ruptures(&self) -> bool {
        false
    }
}

/// Why a life ends. Hosts see these numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i8)]
pub enum Stop {
    FinalLength = 0,
    Fracture = 1,
    Rupture = 2,
    NoGrowth = 3,
    ModelLimit = 4,
    Invalid = 5,
}

impl From<Stop> for Expr {
    fn from(stop: Stop) -> Self {
        f64::from(stop as i8).into()
    }
}
