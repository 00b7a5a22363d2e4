//! The map format's one reader, and the built-in maps.

use cracklife_core::maps::{self, Map};
use pyo3::prelude::*;

use crate::call::input_error;

#[pyfunction]
fn check_map(json: &str) -> PyResult<()> {
    Map::from_json(json).map(drop).map_err(input_error)
}

/// Each name, and the JSON that was compiled in.
#[pyfunction]
fn built_in_maps() -> Vec<(&'static str, &'static str)> {
    maps::built_in_files().to_vec()
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(check_map, module)?)?;
    module.add_function(wrap_pyfunction!(built_in_maps, module)?)
}
