//! What a CPU level must provide, and the levels that the SIMD library gives.

use fearless_simd::{Select, SimdBase, SimdFloat, SimdMask};

use super::{Vector, elementary};

/// One level's instructions. A value of the type proves that the CPU has them.
pub trait Simd: Copy {
    type Register: Copy;
    type Mask: Copy;
    const WIDTH: usize;

    fn splat(self, value: f64) -> Self::Register;
    fn load(self, values: &[f64]) -> Self::Register;
    fn store(self, x: Self::Register, values: &mut [f64]);
    fn add(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn sub(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn mul(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn div(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn mul_add(self, a: Self::Register, b: Self::Register, c: Self::Register) -> Self::Register;
    /// `b` if either is NaN.
    fn min(self, a: Self::Register, b: Self::Register) -> Self::Register;
    /// `b` if either is NaN.
    fn max(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn sqrt(self, x: Self::Register) -> Self::Register;
    fn abs(self, x: Self::Register) -> Self::Register;
    fn lt(self, a: Self::Register, b: Self::Register) -> Self::Mask;
    fn le(self, a: Self::Register, b: Self::Register) -> Self::Mask;
    fn equals(self, a: Self::Register, b: Self::Register) -> Self::Mask;
    fn is_nan(self, x: Self::Register) -> Self::Mask;
    fn mask_and(self, a: Self::Mask, b: Self::Mask) -> Self::Mask;
    fn mask_or(self, a: Self::Mask, b: Self::Mask) -> Self::Mask;
    fn select(self, mask: Self::Mask, yes: Self::Register, no: Self::Register) -> Self::Register;
    fn all(self, mask: Self::Mask) -> bool;
    fn any(self, mask: Self::Mask) -> bool;
    fn exp<const K: usize>(self, x: Vector<Self, K>) -> Vector<Self, K>;
    fn ln<const K: usize>(self, x: Vector<Self, K>) -> Vector<Self, K>;

    /// √(1 + x²) and its derivative, where x² does not overflow.
    #[inline(always)]
    fn hypot_one<const K: usize>(self, x: Vector<Self, K>) -> [Vector<Self, K>; 2] {
        let root = x.mul_add(x, x.like(1.0)).sqrt();
        [root, x / root]
    }
}

/// Integer arithmetic on the bits of each lane, from which [`elementary`] builds its functions.
pub trait Bits: Simd {
    fn add_bits(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn and(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn or(self, a: Self::Register, b: Self::Register) -> Self::Register;
    /// By the 52 bits of a mantissa.
    fn shift_left(self, x: Self::Register) -> Self::Register;
    fn shift_right(self, x: Self::Register) -> Self::Register;
}

/// A level of the SIMD library.
#[derive(Clone, Copy)]
pub(super) struct Library<S>(pub S);

macro_rules! methods {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty = $value:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),*) -> $result {
            $value
        }
    )*};
}

impl<S: fearless_simd::Simd> Simd for Library<S> {
    type Register = S::f64s;
    type Mask = S::mask64s;
    const WIDTH: usize = <S::f64s as SimdBase<S>>::LEN;

    methods! {
        fn store(x: S::f64s, values: &mut [f64]) -> () = x.store_slice(values);
        fn add(a: S::f64s, b: S::f64s) -> S::f64s = a + b;
        fn sub(a: S::f64s, b: S::f64s) -> S::f64s = a - b;
        fn mul(a: S::f64s, b: S::f64s) -> S::f64s = a * b;
        fn div(a: S::f64s, b: S::f64s) -> S::f64s = a / b;
        fn mul_add(a: S::f64s, b: S::f64s, c: S::f64s) -> S::f64s = a.mul_add(b, c);
        fn min(a: S::f64s, b: S::f64s) -> S::f64s = a.simd_lt(b).select(a, b);
        fn max(a: S::f64s, b: S::f64s) -> S::f64s = b.simd_lt(a).select(a, b);
        fn mask_and(a: S::mask64s, b: S::mask64s) -> S::mask64s = a & b;
        fn mask_or(a: S::mask64s, b: S::mask64s) -> S::mask64s = a | b;
        fn sqrt(x: S::f64s) -> S::f64s = x.sqrt();
        fn abs(x: S::f64s) -> S::f64s = x.abs();
        fn lt(a: S::f64s, b: S::f64s) -> S::mask64s = a.simd_lt(b);
        fn le(a: S::f64s, b: S::f64s) -> S::mask64s = a.simd_le(b);
        fn equals(a: S::f64s, b: S::f64s) -> S::mask64s = a.simd_eq(b);
        fn is_nan(x: S::f64s) -> S::mask64s = x.is_nan();
        fn select(mask: S::mask64s, yes: S::f64s, no: S::f64s) -> S::f64s = mask.select(yes, no);
        fn all(mask: S::mask64s) -> bool = mask.all_true();
        fn any(mask: S::mask64s) -> bool = mask.any_true();
    }

    #[inline(always)]
    fn splat(self, value: f64) -> S::f64s {
        S::f64s::splat(self.0, value)
    }

    #[inline(always)]
    fn load(self, values: &[f64]) -> S::f64s {
        S::f64s::from_slice(self.0, values)
    }

    #[inline(always)]
    fn exp<const K: usize>(self, x: Vector<Self, K>) -> Vector<Self, K> {
        elementary::exp(x)
    }

    #[inline(always)]
    fn ln<const K: usize>(self, x: Vector<Self, K>) -> Vector<Self, K> {
        elementary::ln(x)
    }
}

impl<S: fearless_simd::Simd> Bits for Library<S> {
    methods! {
        fn add_bits(a: S::f64s, b: S::f64s) -> S::f64s = S::f64s::from_bits(a.to_bits() + b.to_bits());
        fn and(a: S::f64s, b: S::f64s) -> S::f64s = S::f64s::from_bits(a.to_bits() & b.to_bits());
        fn or(a: S::f64s, b: S::f64s) -> S::f64s = S::f64s::from_bits(a.to_bits() | b.to_bits());
        fn shift_left(x: S::f64s) -> S::f64s = S::f64s::from_bits(x.to_bits() << 52);
        fn shift_right(x: S::f64s) -> S::f64s = S::f64s::from_bits(x.to_bits() >> 52);
    }
}
