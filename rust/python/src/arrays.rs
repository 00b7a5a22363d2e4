//! NumPy arrays as the grid driver's inputs and outputs, without copies.

use cracklife_core::life::Stop;
use cracklife_formula::grid::{Output, Strided};
use numpy::{PyArrayMethods, PyReadonlyArrayDyn, PyReadwriteArrayDyn, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

#[derive(FromPyObject)]
pub enum Numbers<'py> {
    Array(PyReadonlyArrayDyn<'py, f64>),
    Scalar(f64),
}

#[derive(FromPyObject)]
pub enum Results<'py> {
    Numbers(PyReadwriteArrayDyn<'py, f64>),
    Stops(PyReadwriteArrayDyn<'py, i8>),
}

impl Numbers<'_> {
    /// These numbers broadcast to `shape`, which is not empty of points.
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
        let (item, mut lowest, mut highest) = (size_of::<f64>() as isize, 0, 0);
        for (axis, (&extent, &bytes)) in array.shape().iter().zip(array.strides()).enumerate() {
            if extent == 1 {
                continue;
            }
            if extent == 0 || extent != shape[added + axis] || bytes % item != 0 {
                return Err(unfit());
            }
            strides[added + axis] = bytes / item;
            let reach = bytes / item * (extent as isize - 1);
            (lowest, highest) = (lowest + reach.min(0), highest + reach.max(0));
        }
        if !array.data().is_aligned() {
            return Err(unfit());
        }
        // SAFETY: the span runs from the array's lowest element to its highest, so it lies in one
        // allocation, which `self` keeps alive. Python passes no output that overlaps it.
        let values = unsafe {
            std::slice::from_raw_parts(array.data().offset(lowest), (highest - lowest + 1) as usize)
        };
        Ok(Strided { values, first: -lowest as usize, strides })
    }
}

impl Results<'_> {
    pub fn output(&mut self) -> PyResult<Output<'_>> {
        Ok(match self {
            Self::Numbers(array) => Output::Numbers(array.as_slice_mut()?),
            Self::Stops(array) => Output::Codes(array.as_slice_mut()?, Stop::Invalid as i8),
        })
    }
}
