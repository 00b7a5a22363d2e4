//! Why a model has no answer.

use crate::geometry::Point;
use std::fmt;

#[derive(Debug, Clone, PartialEq)]
pub enum Error {
    Invalid(String),
    OutlineCrossesItself(Point),
    CrackLeavesPart(Point),
    MouthOffOutline(Point),
    /// The loads drive the named rigid motion, and no support resists it.
    NotHeld(&'static str),
    MeshTooLarge,
    MeshFailed(Point),
    /// The stiffness matrix is singular or indefinite, as the pivot of this node showed.
    NonPositivePivot {
        node: usize,
    },
    NotConverged,
    Interrupted,
}

impl Error {
    /// Whether the arithmetic failed on a sound model, so that a shorter step may succeed.
    pub fn is_numerical(&self) -> bool {
        matches!(self, Self::NonPositivePivot { .. } | Self::NotConverged)
    }
}

pub type Result<T> = std::result::Result<T, Error>;

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(why) => f.write_str(why),
            Self::OutlineCrossesItself(at) => {
                write!(f, "the outline crosses or touches itself near {at}")
            }
            Self::CrackLeavesPart(at) => write!(f, "the crack leaves the part near {at}"),
            Self::MouthOffOutline(at) => {
                write!(f, "the crack's mouth {at} does not lie on the outline")
            }
            Self::NotHeld(motion) => write!(
                f,
                "the part is not held: its loads do not balance, and no support stops it {motion}"
            ),
            Self::MeshTooLarge => write!(
                f,
                "the mesh would pass the limit of {} elements: lower the mesh density, or simplify \
                 the outline's smallest features",
                crate::mesh::MAX_ELEMENTS
            ),
            Self::MeshFailed(at) => write!(
                f,
                "no valid mesh was found near {at}: the outline has a cusp or a sliver there"
            ),
            Self::NonPositivePivot { .. } => {
                write!(f, "{}: the stiffness matrix is not positive definite", Self::NotConverged)
            }
            Self::NotConverged => f.write_str("the finite-element solve did not converge"),
            Self::Interrupted => f.write_str("the solve was interrupted"),
        }
    }
}

impl std::error::Error for Error {}
