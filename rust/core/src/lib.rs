//! Crack driving forces, growth rates and lives. Units are m, MPa, MN, hours and radians.

mod inverse;
pub mod lab;
pub mod laws;
pub mod life;
pub mod maps;
pub mod material;
pub mod mixed_mode;
pub mod parts;
pub mod questions;
pub mod risk;
pub mod rupture;

/// A question that cannot be answered as it was put, with the reason.
pub type Answer<T> = Result<T, String>;
