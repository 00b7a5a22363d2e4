//! `exp` and `ln` without branches, good to a few units in the last place.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use super::{Vector, instructions::Bits, vector::each};

/// Chebyshev fit of e^r for |r| ≤ ln 2 / 2, with the first two terms exact.
const EXP: [f64; 12] = [
    1.0,
    1.0,
    0.5000000000000001,
    0.16666666666666669,
    0.04166666666662413,
    0.008333333333330062,
    0.0013888888917213717,
    0.00019841269863053618,
    2.4801521295954376e-05,
    2.7557268459997064e-06,
    2.7620088445409746e-07,
    2.510038549551032e-08,
];

/// Chebyshev fit of ln((1 + s) / (1 - s)) / s in s², for |s| ≤ (√2 - 1) / (√2 + 1).
const LN: [f64; 8] = [
    2.0,
    0.666666666666667,
    0.39999999999899444,
    0.2857142862600327,
    0.22222211130259878,
    0.18182889455674947,
    0.15331710618210773,
    0.14616585424888623,
];

/// ln 2 in two parts. The first has few enough bits to multiply exactly without FMA.
pub(super) const LN_2_HIGH: f64 = f64::from_bits(LN_2.to_bits() & !0xffff_ffff);
pub(super) const LN_2_LOW: f64 = (LN_2 - LN_2_HIGH) + 2.3190468138462996e-17;

/// Adding this leaves a number's nearest integer in the low bits.
pub(super) const ROUNDER: f64 = 1.5 * TWO_52;
const TWO_52: f64 = (1u64 << 52) as f64;
const MANTISSA: u64 = (1 << 52) - 1;

#[inline(always)]
pub(crate) fn exp<S: Bits, const K: usize>(x: Vector<S, K>) -> Vector<S, K> {
    // With the exponent's bias added, the low bits shift into a power of 2.
    let (simd, x, rounder) = (x.1, x.clamp(-800.0, 800.0), x.like(ROUNDER + 1023.0));
    let whole = x.mul_add(x.like(LOG2_E), rounder) - rounder;
    let rest = whole.mul_add(x.like(-LN_2_HIGH), x);
    let mut power = whole.mul_add(x.like(-LN_2_LOW), rest).polynomial(&EXP);
    // The power of 2 is applied in two halves, so that overflow and underflow come out right.
    let half = whole.mul_add(x.like(0.5), rounder);
    for rounded in [half, (x.like(2.0 * (ROUNDER + 1023.0)) - half) + whole] {
        power = power * x.with(each!(k => simd.shift_left(rounded.0[k])));
    }
    power
}

#[inline(always)]
pub(crate) fn ln<S: Bits, const K: usize>(x: Vector<S, K>) -> Vector<S, K> {
    let (simd, floor) = (x.1, FRAC_1_SQRT_2.to_bits());
    let subnormal = x.lt(x.like(f64::MIN_POSITIVE));
    let normal = subnormal.select(x * x.like(TWO_52), x);
    // Split into 2^exponent times a mantissa between √½ and √2.
    let shift = simd.splat(f64::from_bits(1f64.to_bits() - floor));
    let bits = each!(k => simd.add_bits(normal.0[k], shift));
    let biased = x.with(each!(k => simd.or(simd.shift_right(bits[k]), simd.splat(TWO_52))));
    let low = each!(k => simd.and(bits[k], simd.splat(f64::from_bits(MANTISSA))));
    let mantissa = x.with(each!(k => simd.add_bits(low[k], simd.splat(FRAC_1_SQRT_2))));
    // For x = 0 the bias is infinite, which makes the result -∞.
    let small_bias = x.equals(x.like(0.0)).select(x.like(f64::INFINITY), x.like(TWO_52 + 1075.0));
    let exponent = biased - subnormal.select(small_bias, x.like(TWO_52 + 1023.0));
    let s = (mantissa - x.like(1.0)) / (mantissa + x.like(1.0));
    let result = s.mul_add((s * s).polynomial(&LN), exponent * x.like(LN_2));
    let result = x.like(0.0).le(x).select(result, x.like(f64::NAN));
    x.equals(x.like(f64::INFINITY)).select(x, result)
}

#[cfg(test)]
mod tests {
    use crate::simd::{Kernel, Level, Simd, Vector, WIDEST, dispatch_at};

    struct Functions(f64);

    impl Kernel for Functions {
        type Output = [f64; 3];
        #[inline(always)]
        fn run<S: Simd>(self, simd: S) -> [f64; 3] {
            let (x, mut lanes) = (Vector::<S, 1>::splat(simd, self.0), [0.0; 3 * WIDEST]);
            x.exp().store(&mut lanes, 0);
            x.ln().store(&mut lanes, WIDEST);
            x.hypot_one()[0].store(&mut lanes, 2 * WIDEST);
            [lanes[0], lanes[WIDEST], lanes[2 * WIDEST]]
        }
    }

    #[test]
    fn every_level_matches_the_standard_library() {
        let special =
            [0.0, -0.0, -1.0, 1.0, 5e-324, 709.5, -740.0, f64::NAN, f64::INFINITY, f64::MAX];
        let sweep = (0..20_000).flat_map(|i| {
            let x = f64::from(i - 10_000) * 0.0709;
            [x, x.exp(), 1.0 + x * 1e-4]
        });
        for x in sweep.chain(special).chain([f64::NEG_INFINITY]) {
            for level in Level::available() {
                let wanted = [x.exp(), x.ln(), x.hypot(1.0)];
                let defined = if x.abs() > 1e150 { 2 } else { 3 };
                for (got, want) in
                    dispatch_at(level, Functions(x)).into_iter().zip(wanted).take(defined)
                {
                    // A subnormal result has few digits.
                    let same = got == want
                        || (got - want).abs() < 2e-323
                        || (got.is_nan() && want.is_nan());
                    assert!(same || (got / want - 1.0).abs() < 7e-16, "{level:?} at {x}: {got}");
                }
            }
        }
    }
}
