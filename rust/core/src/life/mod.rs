//! Life integrals. Each finds where growth stops, and then integrates in the logarithm of depth.

mod creep;
mod fatigue;
mod history;
mod ligament;
mod progress;
mod service;
mod span;
mod stop;
mod transient;
mod transient_effect;

pub use creep::CreepLife;
pub use fatigue::{FatigueLife, NIL};
pub use history::{BLOCK_FAMILY, CYCLE_FAMILY};
pub use service::ServiceLife;
pub use span::{Span, Start};
pub use stop::Stop;
pub use transient::{CreepInTime, TIME};

use crate::Answer;
use crate::outputs::Outputs;
use crate::parts::Design;

pub trait Life {
    /// The hours or cycles, the final length and the stop, and then any outputs of its own.
    fn answer(&self, design: &dyn Design) -> Answer<Outputs>;

    /// From `start` to the first end that depends on the crack's length alone, such as fracture.
    fn span(&self, design: &dyn Design, start: Start) -> Answer<Span>;

    /// Whether the ligament may fail by creep before that.
    fn ruptures(&self) -> bool {
        false
    }
}
