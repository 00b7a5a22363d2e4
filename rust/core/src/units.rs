//! The units that many formulas name, as pint spells them, and physical constants.

pub const K_UNIT: &str = "MPa*m^0.5";
pub const C_STAR_UNIT: &str = "MPa*m/hour";
/// 0 °C in kelvin.
pub const KELVIN: f64 = 273.15;
/// In kJ/(mol K).
pub const GAS_CONSTANT: f64 = 8.314_462_618_153_24e-3;
