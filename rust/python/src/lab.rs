//! Growth rates, the laboratory's formulas, and tables of text.

use cracklife_core::lab::calibration::{self, Gauge};
use cracklife_core::lab::rates::{Batch, Window};
use cracklife_core::lab::{clock, standards, table};
use cracklife_formula::simd::Level;
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1, PyReadonlyArrayDyn, PyReadwriteArrayDyn};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};

use crate::arrays::{refuse_overlap, span};
use crate::call::detached;

type Floats<'py> = PyReadonlyArray1<'py, f64>;

/// Fill `results` with the lengths and then the rates, and return whether every window had them.
#[pyfunction]
fn growth_rates(
    cycles: PyReadonlyArrayDyn<f64>,
    length: PyReadonlyArrayDyn<f64>,
    readings: usize,
    window: usize,
    mut results: PyReadwriteArrayDyn<f64>,
    threads: Option<usize>,
) -> PyResult<bool> {
    refuse_overlap([span(&cycles), span(&length)], [span(&results)])?;
    let py = cycles.py();
    let window = Window::new(window).ok_or_else(|| PyValueError::new_err("no such window"))?;
    let batch = Batch { cycles: cycles.as_slice()?, length: length.as_slice()?, readings };
    let results = results.as_slice_mut()?;
    let (fitted, rate) = results.split_at_mut(results.len() / 2);
    let complete = detached(py, threads, |workers| {
        batch.rates(window, Level::current(), workers, fitted, rate)
    })?;
    Ok(complete == Ok(true))
}

/// Apply `formula` along columns, each of one common length or of length 1.
fn each<const N: usize>(columns: &[&[f64]], formula: impl Fn([f64; N]) -> f64) -> Option<Vec<f64>> {
    let columns: [&[f64]; N] = columns.try_into().ok()?;
    let count = columns.iter().map(|column| column.len()).find(|&n| n != 1).unwrap_or(1);
    let point = |i: usize| columns.map(|column| column[i.min(column.len() - 1)]);
    Some((0..count).map(|i| formula(point(i))).collect())
}

#[pyfunction]
fn lab_formula<'py>(
    py: Python<'py>,
    name: &str,
    arguments: Vec<Floats<'py>>,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let columns = &arguments.iter().map(|a| a.as_slice()).collect::<Result<Vec<_>, _>>()?;
    let compact = |gauge| each(columns, |x| calibration::compact(gauge, x));
    let values = py.detach(|| match name {
        "front-face" => compact(Gauge::FrontFace),
        "v1" => compact(Gauge::V1),
        "load-line" => compact(Gauge::LoadLine),
        "back-face" => compact(Gauge::BackFace),
        "mt_compliance" => each(columns, calibration::middle),
        "johnson" => each(columns, calibration::johnson),
        "ct_least_ligament" => each(columns, standards::compact_least_ligament),
        "mt_least_ligament" => each(columns, standards::middle_least_ligament),
        "ct_ligament_stress" => each(columns, standards::compact_ligament_stress),
        "mt_ligament_stress" => each(columns, standards::middle_ligament_stress),
        "elastic_displacement_rate" => each(columns, standards::elastic_displacement_rate),
        "c_star" => each(columns, standards::c_star),
        "transition_time" => each(columns, standards::transition_time),
        _ => None,
    });
    Ok(values.ok_or_else(|| PyValueError::new_err("no such formula"))?.into_pyarray(py))
}

/// The value of one cell, or NaN.
#[pyfunction]
fn cell_number(cell: &str) -> f64 {
    table::number(cell, &mut String::new()).0
}

/// Whether a cell holds a duration, a clock time or a date.
#[pyfunction]
fn cell_is_time(cell: &str) -> bool {
    clock::time(cell).is_some()
}

/// Read `text` from the byte at which its first row of readings starts.
#[pyfunction]
fn read_table<'py>(
    py: Python<'py>,
    text: &[u8],
    start_and_first_row: (usize, u32),
    delimiter_and_width: (u8, usize),
    numbers: Vec<usize>,
    clocks: Vec<usize>,
    label: Option<usize>,
) -> PyResult<Bound<'py, PyDict>> {
    let ((start, first_row), (delimiter, width)) = (start_and_first_row, delimiter_and_width);
    let text = text.get(start..).unwrap_or_default();
    let text = std::str::from_utf8(text).map_err(|e| PyValueError::new_err(e.to_string()))?;
    let layout = table::Layout { delimiter, first_row, width, numbers, clocks, label };
    let table = detached(py, Some(1), |workers| table::read(text, &layout, workers.interrupted))?;
    let numbers = table.numbers.into_iter().map(|c| {
        let dates = c.dates.into_flattened().into_pyarray(py);
        (c.values.into_pyarray(py), c.marks.into_pyarray(py), c.examples, dates)
    });
    let result = PyDict::new(py);
    result.set_item("rows", table.rows.into_pyarray(py))?;
    result.set_item("numbers", numbers.collect::<Vec<_>>())?;
    result.set_item("codes", table.codes.into_pyarray(py))?;
    result.set_item("labels", table.labels)?;
    result.set_item("ragged", table.ragged)?;
    result.set_item("unclosed", table.unclosed)?;
    Ok(result)
}

#[derive(FromPyObject)]
enum Column<'py> {
    Numbers(Floats<'py>),
    Labels(PyReadonlyArray1<'py, u32>, Vec<String>),
}

#[pyfunction]
fn write_table<'py>(
    py: Python<'py>,
    columns: Vec<Column<'py>>,
    rows: usize,
) -> PyResult<Bound<'py, PyBytes>> {
    let cells = columns.iter().map(|column| match column {
        Column::Numbers(values) => values.as_slice().map(table::Cells::Numbers),
        Column::Labels(codes, labels) => codes.as_slice().map(|c| table::Cells::Labels(c, labels)),
    });
    let cells = cells.collect::<Result<Vec<_>, _>>()?;
    Ok(PyBytes::new(py, &py.detach(|| table::write(&cells, rows))))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(growth_rates, module)?)?;
    module.add_function(wrap_pyfunction!(lab_formula, module)?)?;
    module.add_function(wrap_pyfunction!(cell_number, module)?)?;
    module.add_function(wrap_pyfunction!(cell_is_time, module)?)?;
    module.add_function(wrap_pyfunction!(read_table, module)?)?;
    module.add_function(wrap_pyfunction!(write_table, module)?)
}
