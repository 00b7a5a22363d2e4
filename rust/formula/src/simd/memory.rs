//! Moving short columns, where the C library's `memcpy` is slow to start.

use super::{Kernel, Simd, Vector, dispatch};

/// Copy between slices of one length, and say whether any value is NaN.
#[inline]
pub fn copy_finding_nan(from: &[f64], into: &mut [f64]) -> bool {
    dispatch(Copy { from, into })
}

struct Copy<'a> {
    from: &'a [f64],
    into: &'a mut [f64],
}

impl Kernel for Copy<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> bool {
        let (Self { from, into }, lanes) = (self, Vector::<S, 2>::LANES);
        let (whole, mut any) = (from.len() / lanes * lanes, false);
        for (from, into) in from.chunks_exact(lanes).zip(into.chunks_exact_mut(lanes)) {
            let group = Vector::<S, 2>::load(simd, from, 0);
            any |= group.is_nan().any();
            group.store(into, 0);
        }
        for (&value, into) in from[whole..].iter().zip(&mut into[whole..]) {
            any |= value.is_nan();
            *into = value;
        }
        any
    }
}

#[inline]
pub fn any_nan(values: &[f64]) -> bool {
    dispatch(AnyNan(values))
}

struct AnyNan<'a>(&'a [f64]);

impl Kernel for AnyNan<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> bool {
        let groups = self.0.chunks_exact(Vector::<S, 4>::LANES);
        let rest = groups.remainder().iter().any(|x| x.is_nan());
        let mut found = Vector::<S, 4>::splat(simd, 0.0).is_nan();
        for group in groups {
            found = found | Vector::<S, 4>::load(simd, group, 0).is_nan();
        }
        rest || found.any()
    }
}

/// Ask for the cache line at an address, which need not be valid.
#[inline(always)]
pub fn prefetch(address: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch is a hint. It reads nothing and cannot fault.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(std::ptr::without_provenance(address));
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
