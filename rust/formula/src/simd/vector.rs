//! `K` registers of `f64` that move in step, which hides the latency of each instruction.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Sub};

use super::{Simd, WIDEST};

#[derive(Clone, Copy)]
pub struct Vector<S: Simd, const K: usize>(pub(crate) [S::Register; K], pub(crate) S);

#[derive(Clone, Copy)]
pub struct Mask<S: Simd, const K: usize>([S::Mask; K], S);

/// Build an array of `K` registers with a loop: a closure would not be compiled for the CPU level.
macro_rules! each {
    ($k:ident => $value:expr) => {{
        let $k = 0;
        let mut registers = [$value; K];
        let mut $k = 1;
        while $k < K {
            registers[$k] = $value;
            $k += 1;
        }
        registers
    }};
}
pub(super) use each;

macro_rules! comparisons {
    ($($name:ident),*) => {$(
        #[inline(always)]
        pub fn $name(self, other: Self) -> Mask<S, K> {
            Mask(each!(k => self.1.$name(self.0[k], other.0[k])), self.1)
        }
    )*};
}

impl<S: Simd, const K: usize> Vector<S, K> {
    pub const LANES: usize = K * S::WIDTH;

    #[inline(always)]
    pub fn splat(simd: S, value: f64) -> Self {
        Self([simd.splat(value); K], simd)
    }

    /// `value` in every lane of a vector like this one.
    #[inline(always)]
    pub fn like(self, value: f64) -> Self {
        Self::splat(self.1, value)
    }

    #[inline(always)]
    pub(super) fn with(self, registers: [S::Register; K]) -> Self {
        Self(registers, self.1)
    }

    /// The lanes from `values[at]` on.
    #[inline(always)]
    pub fn load(simd: S, values: &[f64], at: usize) -> Self {
        let values = &values[at..at + Self::LANES];
        Self(each!(k => simd.load(&values[k * S::WIDTH..][..S::WIDTH])), simd)
    }

    #[inline(always)]
    pub fn store(self, values: &mut [f64], at: usize) {
        let values = &mut values[at..at + Self::LANES];
        for k in 0..K {
            self.1.store(self.0[k], &mut values[k * S::WIDTH..][..S::WIDTH]);
        }
    }

    /// `self * factor + term`, rounded once where the CPU can.
    #[inline(always)]
    pub fn mul_add(self, factor: Self, term: Self) -> Self {
        self.with(each!(k => self.1.mul_add(self.0[k], factor.0[k], term.0[k])))
    }

    /// The polynomial with these coefficients, the constant first.
    #[inline(always)]
    pub fn polynomial(self, coefficients: &[f64]) -> Self {
        let Some((&last, rest)) = coefficients.split_last() else { return self.like(0.0) };
        let mut sum = self.like(last);
        for &coefficient in rest.iter().rev() {
            sum = sum.mul_add(self, self.like(coefficient));
        }
        sum
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        self.with(each!(k => self.1.sqrt(self.0[k])))
    }

    /// NaN stays NaN.
    #[inline(always)]
    pub fn clamp(self, low: f64, high: f64) -> Self {
        let raised = each!(k => self.1.max(self.1.splat(low), self.0[k]));
        self.with(each!(k => self.1.min(self.1.splat(high), raised[k])))
    }

    /// √(1 + x²) and its derivative, where x² does not overflow.
    #[inline(always)]
    pub fn hypot_one(self) -> [Self; 2] {
        self.1.hypot_one(self)
    }

    #[inline(always)]
    pub fn exp(self) -> Self {
        self.1.exp(self)
    }

    #[inline(always)]
    pub fn ln(self) -> Self {
        self.1.ln(self)
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        self.with(each!(k => self.1.abs(self.0[k])))
    }

    comparisons!(lt, le, equals);

    #[inline(always)]
    pub fn is_nan(self) -> Mask<S, K> {
        Mask(each!(k => self.1.is_nan(self.0[k])), self.1)
    }

    /// A scalar function of each lane, for what has no vector form.
    #[inline(always)]
    pub fn map(self, function: fn(f64) -> f64) -> Self {
        let mut result = self;
        for register in &mut result.0 {
            let lanes = &mut [0.0; WIDEST][..S::WIDTH];
            self.1.store(*register, lanes);
            apply(lanes, function);
            *register = self.1.load(lanes);
        }
        result
    }
}

#[inline(never)]
fn apply(values: &mut [f64], function: fn(f64) -> f64) {
    for value in values {
        *value = function(*value);
    }
}

impl<S: Simd, const K: usize> Mask<S, K> {
    #[inline(always)]
    pub fn select(self, yes: Vector<S, K>, no: Vector<S, K>) -> Vector<S, K> {
        yes.with(each!(k => self.1.select(self.0[k], yes.0[k], no.0[k])))
    }

    #[inline(always)]
    pub fn all(self) -> bool {
        let mut all = self.0[0];
        for k in 1..K {
            all = self.1.mask_and(all, self.0[k]);
        }
        self.1.all(all)
    }

    #[inline(always)]
    pub fn any(self) -> bool {
        let mut any = self.0[0];
        for k in 1..K {
            any = self.1.mask_or(any, self.0[k]);
        }
        self.1.any(any)
    }
}

macro_rules! operators {
    ($type:ident: $($name:ident $method:ident by $operation:path),*) => {$(
        impl<S: Simd, const K: usize> $name for $type<S, K> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(each!(k => $operation(self.1, self.0[k], other.0[k])), self.1)
            }
        }
    )*};
}
operators!(Vector: Add add by S::add, Sub sub by S::sub, Mul mul by S::mul, Div div by S::div);
operators!(Mask: BitAnd bitand by S::mask_and, BitOr bitor by S::mask_or);
