//! `exp` and `ln` from tables in registers, which AVX-512 does in two thirds of the steps.

use std::f64::consts::{LN_2, LOG2_E, SQRT_2};

use super::elementary::{LN_2_HIGH, LN_2_LOW, ROUNDER};
use super::vector::each;
use super::{Simd, Vector};

pub(crate) trait Tables: Simd {
    /// The entries that the lowest four bits of each lane name.
    fn look_up(self, table: &[f64; 16], places: Self::Register) -> Self::Register;
    /// `x × 2^⌊exponent⌋`.
    fn scale(self, x: Self::Register, exponent: Self::Register) -> Self::Register;
    /// `⌊log2 |x|⌋`.
    fn exponent(self, x: Self::Register) -> Self::Register;
    /// From ¾ to 1½, so that x near 1 keeps its digits. NaN if x is below 0.
    fn mantissa(self, x: Self::Register) -> Self::Register;
}

/// 2^(j/16).
const POWERS: [f64; 16] = [
    1.0,
    1.0442737824274138,
    1.0905077326652577,
    1.1387886347566916,
    1.189207115002721,
    1.241857812073484,
    1.2968395546510096,
    1.3542555469368927,
    SQRT_2,
    1.4768261459394993,
    1.5422108254079407,
    1.6104903319492543,
    1.681792830507429,
    1.7562521603732995,
    1.8340080864093424,
    1.9152065613971474,
];

/// Chebyshev fit of (e^r - 1) / r for |r| ≤ ln 2 / 32, with the first term exact.
const EXP: [f64; 6] = [
    1.0,
    0.5,
    0.16666666665296223,
    0.04166666666495362,
    0.008333449934107185,
    0.0013889034639665864,
];

/// 20/j for j from 15 to 30, at j mod 16.
const RECIPROCALS: [f64; 16] = [
    1.25,
    1.1764705882352942,
    1.1111111111111112,
    1.0526315789473684,
    1.0,
    0.9523809523809523,
    0.9090909090909091,
    0.8695652173913043,
    0.8333333333333334,
    0.8,
    0.7692307692307693,
    0.7407407407407407,
    0.7142857142857143,
    0.6896551724137931,
    0.6666666666666666,
    1.3333333333333333,
];

/// Minus the logarithm of each reciprocal as it is rounded.
const LOGARITHMS: [f64; 16] = [
    -0.22314355131420976,
    -0.16251892949777494,
    -0.10536051565782635,
    -0.05129329438755048,
    0.0,
    0.048790164169432056,
    0.0953101798043249,
    0.13976194237515874,
    0.1823215567939546,
    0.2231435513142097,
    0.262364264467491,
    0.30010459245033816,
    0.3364722366212129,
    0.37156355643248296,
    0.40546510810816444,
    -0.28768207245178085,
];

/// Chebyshev fit of ln(1 + r) / r for -1/40 ≤ r ≤ 1/30, with the first term exact.
const LN: [f64; 9] = [
    1.0,
    -0.49999999999999983,
    0.33333333333343523,
    -0.2500000000068445,
    0.19999999876130886,
    -0.16666661756802742,
    0.14286084943165425,
    -0.12512278048625716,
    0.10799667833168031,
];

#[inline(always)]
pub(crate) fn exp<S: Tables, const K: usize>(x: Vector<S, K>) -> Vector<S, K> {
    let (simd, x) = (x.1, x.clamp(-800.0, 800.0));
    let rounded = x.mul_add(x.like(LOG2_E), x.like(ROUNDER / 16.0));
    let sixteenths = rounded - x.like(ROUNDER / 16.0);
    let rest = sixteenths.mul_add(x.like(-LN_2_HIGH), x);
    let rest = sixteenths.mul_add(x.like(-LN_2_LOW), rest);
    let power = x.with(each!(k => simd.look_up(&POWERS, rounded.0[k])));
    let power = (power * rest).mul_add(rest.polynomial(&EXP), power);
    x.with(each!(k => simd.scale(power.0[k], sixteenths.0[k])))
}

#[inline(always)]
pub(crate) fn ln<S: Tables, const K: usize>(x: Vector<S, K>) -> Vector<S, K> {
    let simd = x.1;
    let mantissa = x.with(each!(k => simd.mantissa(x.0[k])));
    let exponent = each!(k => simd.sub(simd.exponent(x.0[k]), simd.exponent(mantissa.0[k])));
    let places = mantissa.mul_add(x.like(20.0), x.like(ROUNDER));
    let logarithm = x.with(each!(k => simd.look_up(&LOGARITHMS, places.0[k])));
    let whole = x.with(exponent).mul_add(x.like(LN_2), logarithm);
    let reciprocal = x.with(each!(k => simd.look_up(&RECIPROCALS, places.0[k])));
    let rest = mantissa.mul_add(reciprocal, x.like(-1.0));
    rest.mul_add(rest.polynomial(&LN), whole)
}
