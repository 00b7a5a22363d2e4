//! The caller's result arrays, written by several threads at once.

use std::marker::PhantomData;
use std::slice::from_raw_parts_mut;

use super::sweep::CACHED;
use crate::simd::{self, Kernel, Simd};

pub enum Output<'a> {
    Numbers(&'a mut [f64]),
    /// Small whole numbers, with the code that stands for NaN.
    Codes(&'a mut [i8], i8),
}

enum Target {
    Numbers(*mut f64),
    Codes(*mut i8, i8),
}

/// Tiles interleave in memory, so the array cannot be split into one slice for each.
pub(super) struct SharedOutput<'a> {
    target: Target,
    len: usize,
    borrowed: PhantomData<Output<'a>>,
}

// SAFETY: the only access is by `write` and `numbers`, whose callers keep to ranges of their own.
unsafe impl Sync for SharedOutput<'_> {}

impl<'a> SharedOutput<'a> {
    pub fn new(output: Output<'a>, size: usize) -> Self {
        let (len, target) = match output {
            Output::Numbers(values) => (values.len(), Target::Numbers(values.as_mut_ptr())),
            Output::Codes(codes, nan) => (codes.len(), Target::Codes(codes.as_mut_ptr(), nan)),
        };
        assert_eq!(len, size, "an output has the size of the grid");
        Self { target, len, borrowed: PhantomData }
    }

    /// Where a large array of numbers keeps this point, so that it can be fetched in good time.
    pub fn address(&self, at: usize) -> Option<usize> {
        match self.target {
            Target::Numbers(array) if self.len > CACHED => Some(array.wrapping_add(at).addr()),
            _ => None,
        }
    }

    /// These points of an array of numbers, to be written in place. Codes give an empty slice.
    ///
    /// # Safety
    /// Nothing else may touch these points while the slice is in use.
    #[inline]
    #[expect(clippy::mut_from_ref, reason = "threads share the array, each with its own points")]
    pub unsafe fn numbers(&self, at: usize, len: usize) -> &mut [f64] {
        let Target::Numbers(array) = self.target else { return &mut [] };
        assert!(at + len <= self.len);
        // SAFETY: the range lies in an array that is borrowed for 'a, and is the caller's alone.
        unsafe { from_raw_parts_mut(array.add(at), len) }
    }

    /// Returns whether any value is NaN.
    ///
    /// # Safety
    /// No other thread may be writing these points.
    #[inline]
    pub unsafe fn write(&self, at: usize, values: &[f64]) -> bool {
        assert!(at + values.len() <= self.len);
        // SAFETY: the range lies in an array that is borrowed for 'a, and is this thread's alone.
        unsafe {
            match self.target {
                Target::Numbers(array) => {
                    simd::copy_finding_nan(values, from_raw_parts_mut(array.add(at), values.len()))
                }
                Target::Codes(array, nan) => {
                    let codes = from_raw_parts_mut(array.add(at), values.len());
                    simd::dispatch(Encode { values, codes, nan })
                }
            }
        }
    }
}

struct Encode<'a> {
    values: &'a [f64],
    codes: &'a mut [i8],
    nan: i8,
}

impl Kernel for Encode<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> bool {
        let mut any = false;
        for (code, &value) in self.codes.iter_mut().zip(self.values) {
            any |= value.is_nan();
            // Adding 1.5 × 2^52 leaves the integer in the low bits, and vectorises.
            let value = if value.is_nan() { self.nan.into() } else { value };
            *code = (value + 1.5 * (1u64 << 52) as f64).to_bits() as i8;
        }
        any
    }
}
