//! Formulas, written once and run on vectors.
//!
//! Parts, laws and questions are plain arithmetic on [`Expr`]. [`Formula::trace`] records that
//! arithmetic as a graph, with the inputs' ranges. From the one graph come the vector
//! [`Program`], the split into stages that [`crate::grid`] evaluates over only the axes that each
//! depends on, the exact gradient, and the message for a point out of range.

mod arithmetic;
mod checks;
mod columns;
mod crossing;
mod expr;
mod fusion;
mod gradient;
mod graph;
pub mod grid;
mod integral;
#[cfg_attr(not(target_arch = "x86_64"), path = "jit/absent.rs")]
mod jit;
mod machine;
pub mod piecewise;
mod primitive;
mod program;
pub mod simd;
mod stages;
mod stepper;
pub mod threads;
mod trajectory;

pub use checks::{Input, Range, Rule, Violation, caution, require, watch};
pub use columns::Frame;
pub use crossing::first_crossing;
pub use expr::{Expr, call};
pub use graph::Formula;
pub use integral::{Quadrature, integral};
pub use machine::{BLOCK, Machine, Routine, Worker};
pub use program::Program;
pub(crate) use stages::{Source, Stage};
pub use trajectory::{Motion, follow};
