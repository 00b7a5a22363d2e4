//! A request's formula, evaluated on arrays or prepared for one number at a time.

use std::sync::{Arc, Mutex};

use cracklife_core::{material, questions};
use cracklife_formula::grid::{self, Failure, Invalid};
use cracklife_formula::simd;
use cracklife_formula::{Formula, Input, Machine};
use pyo3::prelude::*;

use crate::arrays::{Numbers, Results, refuse_overlap};
use crate::call::{InputError, detached, warn};

/// An input's name, unit, and lowest and highest value.
type Row = (String, String, f64, f64);

fn rows(inputs: &[Input]) -> Vec<Row> {
    let row = |x: &Input| (x.name.to_string(), x.unit.to_string(), x.range.low, x.range.high);
    inputs.iter().map(row).collect()
}

#[pyclass(frozen, module = "cracklife._native")]
pub struct Question {
    pub formula: Arc<Formula>,
    #[pyo3(get)]
    inputs: Vec<Row>,
}

#[pymethods]
impl Question {
    #[new]
    fn new(request: &str) -> PyResult<Self> {
        let formula = questions::formula(request).map_err(InputError::new_err)?;
        Ok(Self { inputs: rows(formula.inputs()), formula: Arc::new(formula) })
    }

    #[getter]
    fn output_count(&self) -> usize {
        self.formula.output_count()
    }

    /// Fill `results`, which are row-major and not empty, and give the formula's warnings.
    fn evaluate(
        &self,
        py: Python<'_>,
        shape: Vec<usize>,
        inputs: Vec<Numbers>,
        mut results: Vec<Results>,
        refuse: bool,
        threads: Option<usize>,
    ) -> PyResult<()> {
        refuse_overlap(inputs.iter().map(Numbers::span), results.iter().map(Results::span))?;
        let inputs = inputs.iter().map(|x| x.broadcast(&shape)).collect::<PyResult<Vec<_>>>()?;
        let outputs = results.iter_mut().map(Results::output).collect::<PyResult<Vec<_>>>()?;
        let invalid = if refuse { Invalid::Refuse } else { Invalid::Nan };
        let outcome = detached(py, threads, |workers| {
            grid::evaluate(&self.formula, &shape, &inputs, outputs, invalid, workers)
        })?;
        match outcome {
            Ok(warnings) => warn(py, &warnings),
            Err(Failure::Interrupted) => unreachable!("the signal was raised above"),
            Err(Failure::Invalid { index, violation }) => {
                let numbers: Vec<String> = index.iter().map(usize::to_string).collect();
                let place = match &numbers[..] {
                    [] => String::new(),
                    [only] => format!(" at index {only}"),
                    _ => format!(" at index ({})", numbers.join(", ")),
                };
                Err(InputError::new_err(violation.describe(&place)))
            }
        }
    }

    /// Fix every input but the one that is `None`.
    fn prepare(&self, values: Vec<Option<f64>>) -> Prepared {
        let formula = self.formula.bind(&values);
        Prepared { machine: Mutex::new(Machine::new(formula.compile(), 1)), formula }
    }
}

#[pyclass(frozen, module = "cracklife._native")]
struct Prepared {
    formula: Formula,
    machine: Mutex<Machine>,
}

#[pymethods]
impl Prepared {
    /// The first output. NaN sends the caller to `Question.evaluate`, which says why.
    fn at(&self, py: Python<'_>, value: f64) -> PyResult<f64> {
        let Ok(mut machine) = self.machine.try_lock() else { return Ok(f64::NAN) };
        machine.set(0, value);
        machine.run(1);
        let (result, flags) = (machine.output(0, 1)[0], std::mem::take(&mut machine.flags));
        drop(machine);
        if flags != 0 && !result.is_nan() {
            warn(py, &self.formula.warnings(flags))?;
        }
        Ok(result)
    }
}

#[pyfunction]
fn part_inputs(part: &str) -> PyResult<Vec<Row>> {
    Ok(rows(&questions::part_inputs(part).map_err(InputError::new_err)?))
}

/// The CPU level in use, and all that this CPU has.
#[pyfunction]
fn simd_levels() -> (&'static str, Vec<&'static str>) {
    (simd::Level::current().name(), simd::Level::available().iter().map(|l| l.name()).collect())
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("RENE_80", material::RENE_80.to_vec())?;
    module.add_class::<Question>()?;
    module.add_class::<Prepared>()?;
    module.add_function(wrap_pyfunction!(part_inputs, module)?)?;
    module.add_function(wrap_pyfunction!(simd_levels, module)?)
}
