//! Plane finite elements for cracked parts in elasticity and power-law creep, and axisymmetric ones
//! for uncracked rotors.
//!
//! A [`Model`] is an outline, a crack, supports and loads. [`analyse`] meshes and solves it.

pub mod analysis;
mod axisymmetric;
pub mod body;
mod collapse;
pub mod conduction;
pub mod creep;
pub mod elastic;
pub mod element;
mod error;
pub mod fields;
mod frontal;
pub mod geometry;
pub mod loads;
pub mod mesh;
pub mod norton;
pub mod outline;
mod simd;
pub mod table;
pub mod tensor;
pub mod tip;
pub mod transient;

pub use analysis::{Model, Request, analyse};
pub use error::{Error, Result};
