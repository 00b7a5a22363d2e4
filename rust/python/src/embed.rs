//! The C library's calls, which are linked in here too, and its statuses, for Numba.

use std::collections::HashMap;

use pyo3::prelude::*;

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let calls = [
        ("prepare", cracklife::cracklife_prepare as *const ()),
        ("evaluate", cracklife::cracklife_evaluate as *const ()),
        ("evaluate_batch", cracklife::cracklife_evaluate_batch as *const ()),
        ("message", cracklife::cracklife_message as *const ()),
    ];
    let addresses = calls.map(|(name, call)| (name, call.expose_provenance()));
    module.add("C_CALLS", HashMap::from(addresses))?;
    let statuses = [
        ("OK", cracklife::CRACKLIFE_OK),
        ("WARNING", cracklife::CRACKLIFE_WARNING),
        ("BAD_ARGUMENT", cracklife::CRACKLIFE_BAD_ARGUMENT),
        ("OUT_OF_RANGE", cracklife::CRACKLIFE_OUT_OF_RANGE),
        ("NUMERICAL", cracklife::CRACKLIFE_NUMERICAL),
    ];
    module.add("C_STATUSES", HashMap::from(statuses))
}
