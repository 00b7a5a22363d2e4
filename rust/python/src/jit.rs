//! Lets a test see whether the formula engine's JIT is at work.

#[pyo3::pyfunction]
pub fn machine_code_has_run() -> bool {
    cracklife_formula::machine_code_has_run()
}
