//! Why a request has no formula. A point out of range is a `Violation` of one that has.

use std::fmt;

pub type Answer<T> = Result<T, Error>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// The JSON of a request or of a map is not what its format says.
    Unreadable(String),
    /// A table or an option is unsound, or two options contradict each other.
    Invalid(String),
    /// The request is sound, but its part or its material lacks what the question needs.
    Lacks(String),
    UnknownInput {
        name: String,
        inputs: Vec<String>,
    },
    /// Two different inputs have this name, so a host could not give each its own value.
    RepeatedInput(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Unreadable(why) | Self::Invalid(why) | Self::Lacks(why) => f.write_str(why),
            Self::UnknownInput { name, inputs } => {
                write!(f, "{name:?} is not an input; the inputs are {}", inputs.join(", "))
            }
            Self::RepeatedInput(name) => write!(f, "two different inputs are named {name:?}"),
        }
    }
}

impl std::error::Error for Error {}

/// `None` for something that is lacking and not `needed`. Any other error stands.
pub(crate) fn optional<T>(answer: Answer<T>, needed: bool) -> Answer<Option<T>> {
    match answer {
        Err(Error::Lacks(_)) if !needed => Ok(None),
        answer => answer.map(Some),
    }
}
