//! What a scan keeps of its columns: their extremes and their Pareto front.

use cracklife_core::pareto::{self, MOST_OBJECTIVES, Objective};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::call::detached;

/// The indices of the least and the greatest.
#[pyfunction]
fn extremes(
    py: Python<'_>,
    values: PyReadonlyArray1<f64>,
    eligible: PyReadonlyArray1<bool>,
) -> PyResult<Option<[usize; 2]>> {
    let (values, eligible) = (values.as_slice()?, eligible.as_slice()?);
    if values.len() != eligible.len() {
        return Err(PyValueError::new_err("the lengths differ"));
    }
    Ok(py.detach(|| cracklife_core::extremes::extremes(values, eligible)))
}

/// The front's indices. Each objective is its values, and whether to maximise them.
#[pyfunction]
fn pareto_front<'py>(
    py: Python<'py>,
    objectives: Vec<(PyReadonlyArray1<'py, f64>, bool)>,
    eligible: PyReadonlyArray1<'py, bool>,
) -> PyResult<Bound<'py, PyArray1<isize>>> {
    let eligible = eligible.as_slice()?;
    let objectives = objectives
        .iter()
        .map(|(values, maximise)| Ok(Objective { values: values.as_slice()?, maximise: *maximise }))
        .collect::<PyResult<Vec<_>>>()?;
    if !(1..=MOST_OBJECTIVES).contains(&objectives.len())
        || objectives.iter().any(|objective| objective.values.len() != eligible.len())
    {
        return Err(PyValueError::new_err("the objectives' count or lengths are wrong"));
    }
    // One thread, since a scan does not know how many its function may use.
    let front = detached(py, Some(1), |workers| pareto::front(&objectives, eligible, workers))?;
    let front = front.expect("the signal was raised above");
    Ok(PyArray1::from_iter(py, front.into_iter().map(usize::cast_signed)))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("MOST_OBJECTIVES", MOST_OBJECTIVES)?;
    module.add_function(wrap_pyfunction!(extremes, module)?)?;
    module.add_function(wrap_pyfunction!(pareto_front, module)?)
}
