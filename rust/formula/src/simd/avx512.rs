//! AVX-512, written out for two reasons: the SIMD library asks for extensions that Skylake and
//! Cascade Lake servers lack, and it has no table look-up, `scalef`, `getmant` or `rsqrt14`, which
//! take a third or more off `exp`, `ln` and `hypot_one`.

use std::arch::x86_64::*;

use super::tabled::{self, Tables};
use super::vector::each;
use super::{Kernel, Simd, Vector};

/// Exists only on a CPU that has AVX-512 F, DQ and VL.
#[derive(Clone, Copy)]
pub(super) struct Avx512(());

/// An intrinsic that touches no memory, in a method of [`Avx512`].
macro_rules! avx512 {
    ($intrinsic:expr) => {
        // SAFETY: `self` proves that the CPU has the instruction.
        unsafe { $intrinsic }
    };
}

macro_rules! methods {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty = $intrinsic:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),*) -> $result {
            avx512!($intrinsic)
        }
    )*};
}

impl Avx512 {
    #[inline]
    pub(super) fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl");
        present.then_some(Self(()))
    }

    #[inline]
    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[target_feature(enable = "avx512f,avx512dq,avx512vl")]
        fn enter<K: Kernel>(simd: Avx512, kernel: K) -> K::Output {
            kernel.run(simd)
        }
        avx512!(enter(self, kernel))
    }
}

impl Tables for Avx512 {
    #[inline(always)]
    fn look_up(self, table: &[f64; 16], places: __m512d) -> __m512d {
        let (low, high) = (self.load(&table[..8]), self.load(&table[8..]));
        avx512!(_mm512_permutex2var_pd(low, _mm512_castpd_si512(places), high))
    }

    methods! {
        fn scale(x: __m512d, exponent: __m512d) -> __m512d = _mm512_scalef_pd(x, exponent);
        fn exponent(x: __m512d) -> __m512d = _mm512_getexp_pd(x);
        fn mantissa(x: __m512d) -> __m512d =
            _mm512_getmant_pd::<_MM_MANT_NORM_P75_1P5, { _MM_MANT_SIGN_NAN | _MM_MANT_SIGN_ZERO }>(x);
    }
}

impl Simd for Avx512 {
    type Register = __m512d;
    type Mask = __mmask8;
    const WIDTH: usize = 8;

    methods! {
        fn splat(value: f64) -> __m512d = _mm512_set1_pd(value);
        fn add(a: __m512d, b: __m512d) -> __m512d = _mm512_add_pd(a, b);
        fn sub(a: __m512d, b: __m512d) -> __m512d = _mm512_sub_pd(a, b);
        fn mul(a: __m512d, b: __m512d) -> __m512d = _mm512_mul_pd(a, b);
        fn div(a: __m512d, b: __m512d) -> __m512d = _mm512_div_pd(a, b);
        fn mul_add(a: __m512d, b: __m512d, c: __m512d) -> __m512d = _mm512_fmadd_pd(a, b, c);
        fn min(a: __m512d, b: __m512d) -> __m512d = _mm512_min_pd(a, b);
        fn max(a: __m512d, b: __m512d) -> __m512d = _mm512_max_pd(a, b);
        fn mask_and(a: u8, b: u8) -> u8 = _kand_mask8(a, b);
        fn mask_or(a: u8, b: u8) -> u8 = _kor_mask8(a, b);
        fn sqrt(x: __m512d) -> __m512d = _mm512_sqrt_pd(x);
        fn abs(x: __m512d) -> __m512d = _mm512_abs_pd(x);
        fn lt(a: __m512d, b: __m512d) -> u8 = _mm512_cmp_pd_mask::<_CMP_LT_OQ>(a, b);
        fn le(a: __m512d, b: __m512d) -> u8 = _mm512_cmp_pd_mask::<_CMP_LE_OQ>(a, b);
        fn equals(a: __m512d, b: __m512d) -> u8 = _mm512_cmp_pd_mask::<_CMP_EQ_OQ>(a, b);
        fn is_nan(x: __m512d) -> u8 = _mm512_cmp_pd_mask::<_CMP_UNORD_Q>(x, x);
        fn select(mask: u8, yes: __m512d, no: __m512d) -> __m512d = _mm512_mask_blend_pd(mask, no, yes);
    }

    #[inline(always)]
    fn load(self, values: &[f64]) -> __m512d {
        let values = &values[..8];
        // SAFETY: `self` proves the instruction, and the slice holds the eight values.
        unsafe { _mm512_loadu_pd(values.as_ptr()) }
    }

    #[inline(always)]
    fn store(self, x: __m512d, values: &mut [f64]) {
        let values = &mut values[..8];
        // SAFETY: as in `load`.
        unsafe { _mm512_storeu_pd(values.as_mut_ptr(), x) }
    }

    #[inline(always)]
    fn all(self, mask: u8) -> bool {
        mask == u8::MAX
    }

    #[inline(always)]
    fn any(self, mask: u8) -> bool {
        mask != 0
    }

    #[inline(always)]
    fn exp<const K: usize>(self, x: Vector<Self, K>) -> Vector<Self, K> {
        tabled::exp(x)
    }

    #[inline(always)]
    fn ln<const K: usize>(self, x: Vector<Self, K>) -> Vector<Self, K> {
        tabled::ln(x)
    }

    #[inline(always)]
    fn hypot_one<const K: usize>(self, x: Vector<Self, K>) -> [Vector<Self, K>; 2] {
        let square = x.mul_add(x, x.like(1.0));
        let rough = x.with(each!(k => avx512!(_mm512_rsqrt14_pd(square.0[k]))));
        let (root, slope) = (square * rough, x * rough);
        // `miss` is under 2^-13, so three terms of (1 + miss)^-½ - 1 are exact to rounding.
        let miss = root.mul_add(rough, x.like(-1.0));
        let correction = miss * miss.polynomial(&[-0.5, 0.375, -0.3125]);
        [root.mul_add(correction, root), slope.mul_add(correction, slope)]
    }
}
