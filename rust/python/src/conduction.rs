//! A thermal transient through a wall.

use cracklife_fem::conduction::{History, Moment, Stress, Wall};
use pyo3::prelude::*;

use crate::call::InputError;
use crate::fe::table;
use crate::fe_model::input_error;

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(wall_transient, module)?)
}

type Tables<'py> = [Bound<'py, PyAny>; 2];

/// The times, the positions, and the temperature and the stress at each, all as the crate scales them.
#[pyfunction]
fn wall_transient<'py>(
    py: Python<'py>,
    curvature: f64,
    initial: f64,
    fluid: Vec<[f64; 3]>,
    stress: &str,
) -> PyResult<(Vec<f64>, Vec<f64>, Tables<'py>)> {
    let kind = match stress {
        "free" => Stress::Free,
        "restrained" | "axial" => Stress::Restrained,
        "hoop" => Stress::Hoop,
        _ => return Err(InputError::new_err(format!("{stress:?} is no kind of thermal stress"))),
    };
    let fluid = Vec::from_iter(fluid.iter().map(|&[time, temperature, biot]| Moment {
        time,
        temperature,
        biot,
    }));
    let (wall, positions) = (Wall { curvature }, Wall::positions());
    let History { times, temperatures } =
        py.detach(|| wall.conduct(initial, &fluid)).map_err(input_error)?;
    let stresses = temperatures.iter().flat_map(|row| wall.stress(kind, row)).collect();
    let tables =
        [table(py, temperatures.concat(), positions.len())?, table(py, stresses, positions.len())?];
    Ok((times, positions, tables))
}
