//! Standard normal numbers by counter: a sample depends on the key and on its own index alone.
//!
//! Philox4x64-10 (Salmon, Moraes, Dror and Shaw, SC11, 2011) gives one word for each pair of
//! variables. Its 40 high bits make the radius of a Box-Muller pair, which thus reaches 7.5, and
//! its 24 low bits the angle.

use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use super::{traced, variable};
use cracklife_formula::simd::{self, Kernel, Simd};
use cracklife_formula::{BLOCK, Machine, Program};

const MULTIPLIERS: [u64; 2] = [0xD2E7_470E_E14C_6C93, 0xCA5A_8263_9512_1157];
const KEY_STEPS: [u64; 2] = [0x9E37_79B9_7F4A_7C15, 0xBB67_AE85_84CA_A73B];
const ANGLE_BITS: u32 = 24;

#[inline(always)]
fn philox(mut words: [u64; 4], mut key: [u64; 2]) -> [u64; 4] {
    for _ in 0..10 {
        let first = u128::from(MULTIPLIERS[0]) * u128::from(words[0]);
        let second = u128::from(MULTIPLIERS[1]) * u128::from(words[2]);
        words = [
            (second >> 64) as u64 ^ words[1] ^ key[0],
            second as u64,
            (first >> 64) as u64 ^ words[3] ^ key[1],
            first as u64,
        ];
        key = [key[0].wrapping_add(KEY_STEPS[0]), key[1].wrapping_add(KEY_STEPS[1])];
    }
    words
}

/// The middle of interval `word` of the `2^bits` equal ones between 0 and 1.
#[inline(always)]
fn uniform(word: u64, bits: u32) -> f64 {
    f64::from_bits(1f64.to_bits() | (word << (52 - bits)) | (1 << (51 - bits))) - 1.0
}

/// Taylor's series in x² of cos x (`first` = 0) or of sin x / x (1): exact for |x| ≤ π/2.
fn taylor(first: u32) -> Vec<f64> {
    let next = |term: &mut f64, k: u32| {
        let power = f64::from(2 * k + first);
        Some(std::mem::replace(term, -*term / ((power + 1.0) * (power + 2.0))))
    };
    (0..11).scan(1.0, next).collect()
}

/// One thread's generator.
pub struct Normals {
    key: [u64; 2],
    box_muller: Machine,
}

impl Normals {
    pub fn new(key: [u64; 2]) -> Self {
        Self { key, box_muller: Machine::new(Self::box_muller(), BLOCK) }
    }

    fn box_muller() -> Arc<Program> {
        let formula = traced(|| {
            let radius = (variable(0).ln() * -2.0).sqrt();
            let half = (variable(1) * 2.0 - 1.0) * FRAC_PI_2;
            let square = half.square();
            let (cos, sin) = (square.polynomial(&taylor(0)), square.polynomial(&taylor(1)) * half);
            vec![radius * ((cos - sin) * (cos + sin)), radius * (sin * cos * 2.0)]
        });
        formula.compile()
    }

    /// Fill a column for each variable with the samples from `block × BLOCK` on.
    pub fn fill(&mut self, block: u64, columns: &mut [[f64; BLOCK]]) {
        for (pair, columns) in columns.chunks_mut(2).enumerate() {
            // Counters start at 1, as NumPy's do.
            let first = [block * (BLOCK as u64 / 4) + 1, pair as u64];
            simd::dispatch(Uniforms { first, key: self.key, box_muller: &mut self.box_muller });
            self.box_muller.run(BLOCK);
            for (i, column) in columns.iter_mut().enumerate() {
                column.copy_from_slice(self.box_muller.output(i, BLOCK));
            }
        }
    }
}

/// Gives Box and Muller's transform a block of radii and angles. As a kernel, it is compiled with
/// the CPU's newer multiplication and its widest vectors.
struct Uniforms<'a> {
    first: [u64; 2],
    key: [u64; 2],
    box_muller: &'a mut Machine,
}

impl Kernel for Uniforms<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        let (Self { first: [first, pair], key, box_muller }, mut words) = (self, [0; BLOCK]);
        for (counter, four) in (first..).zip(words.chunks_exact_mut(4)) {
            four.copy_from_slice(&philox([counter, pair, 0, 0], key));
        }
        for (radius, word) in box_muller.input(0, BLOCK).iter_mut().zip(&words) {
            *radius = uniform(word >> ANGLE_BITS, 64 - ANGLE_BITS);
        }
        for (angle, word) in box_muller.input(1, BLOCK).iter_mut().zip(&words) {
            *angle = uniform(word & ((1 << ANGLE_BITS) - 1), ANGLE_BITS);
        }
    }
}
