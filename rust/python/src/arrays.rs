//! NumPy arrays as the grid driver's inputs and outputs, without copies.

use std::ops::Range;

use cracklife_core::life::Stop;
use cracklife_formula::grid::{Output, Strided};
use numpy::{Element, PyArrayDyn, PyReadonlyArrayDyn, PyReadwriteArrayDyn, prelude::*};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub enum Numbers<'py> {
    Array(PyReadonlyArrayDyn<'py, f64>),
    Scalar(f64),
}

pub enum Results<'py> {
    Numbers(PyReadwriteArrayDyn<'py, f64>),
    Stops(PyReadwriteArrayDyn<'py, i8>),
}

// These are not derived: a derived one tries each variant in turn, and words an error for each that
// fails, which takes longer than a small job.
impl<'py> FromPyObject<'_, 'py> for Numbers<'py> {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        match value.cast::<PyArrayDyn<f64>>() {
            Ok(array) => Ok(Self::Array(array.try_readonly()?)),
            Err(_) => value.extract().map(Self::Scalar),
        }
    }
}

impl<'py> FromPyObject<'_, 'py> for Results<'py> {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        match value.cast::<PyArrayDyn<f64>>() {
            Ok(array) => Ok(Self::Numbers(array.try_readwrite()?)),
            Err(_) => Ok(Self::Stops(value.cast::<PyArrayDyn<i8>>()?.try_readwrite()?)),
        }
    }
}

/// The addresses from an array's first byte to its last, whatever its strides.
pub fn span<T: Element>(array: &Bound<'_, PyArrayDyn<T>>) -> Range<usize> {
    let (mut low, mut high) = (array.data().addr(), array.data().addr() + size_of::<T>());
    for (&extent, &bytes) in array.shape().iter().zip(array.strides()) {
        let reach = bytes.saturating_mul(extent as isize - 1);
        (low, high) = (low.saturating_add_signed(reach.min(0)), high + reach.max(0) as usize);
    }
    if array.is_empty() { 0..0 } else { low..high }
}

/// Refuse an output whose [`span`] meets an input's or another output's, before any is a slice.
///
/// The `numpy` crate's own check misses arrays that reach one memory through different owners.
pub fn refuse_overlap(
    inputs: impl IntoIterator<Item = Range<usize>>,
    outputs: impl IntoIterator<Item = Range<usize>>,
) -> PyResult<()> {
    let mut taken: Vec<_> = inputs.into_iter().collect();
    for output in outputs {
        if taken.iter().any(|other| other.start < output.end && output.start < other.end) {
            return Err(PyValueError::new_err("an output overlaps an input or another output"));
        }
        taken.push(output);
    }
    Ok(())
}

impl Numbers<'_> {
    pub fn span(&self) -> Range<usize> {
        if let Self::Array(array) = self { span(array) } else { 0..0 }
    }

    /// These numbers broadcast to `shape`, which has at least one point.
    pub fn broadcast(&self, shape: &[usize]) -> PyResult<Strided<'_>> {
        let mut strides = vec![0; shape.len()];
        let array = match self {
            Self::Array(array) => array,
            Self::Scalar(value) => {
                return Ok(Strided { values: std::slice::from_ref(value), first: 0, strides });
            }
        };
        let unfit = || PyValueError::new_err("an array is unaligned, or does not fit the grid");
        let added = shape.len().checked_sub(array.ndim()).ok_or_else(unfit)?;
        let item = size_of::<f64>();
        for (axis, (&extent, &bytes)) in array.shape().iter().zip(array.strides()).enumerate() {
            if extent == 1 {
                continue;
            }
            if extent == 0 || extent != shape[added + axis] || bytes % item as isize != 0 {
                return Err(unfit());
            }
            strides[added + axis] = bytes / item as isize;
        }
        let data = Some(array.data()).filter(|data| data.is_aligned()).ok_or_else(unfit)?;
        let span = span(array);
        // SAFETY: the span runs from the array's lowest element to its highest, so it lies in one
        // allocation, which `self` keeps alive. `refuse_overlap` keeps every output out of it.
        let values =
            unsafe { std::slice::from_raw_parts(data.with_addr(span.start), span.len() / item) };
        Ok(Strided { values, first: (data.addr() - span.start) / item, strides })
    }
}

impl Results<'_> {
    pub fn span(&self) -> Range<usize> {
        match self {
            Self::Numbers(array) => span(array),
            Self::Stops(array) => span(array),
        }
    }

    pub fn output(&mut self) -> PyResult<Output<'_>> {
        Ok(match self {
            Self::Numbers(array) => Output::Numbers(array.as_slice_mut()?),
            Self::Stops(array) => Output::Codes(array.as_slice_mut()?, Stop::Invalid as i8),
        })
    }
}
