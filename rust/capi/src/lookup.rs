//! A prepared part's answer against crack length, as short polynomials.
//!
//! A formula runs on vectors, and one point costs it as much as dozens. A host that steps a crack
//! asks for one at a time, so the curve is fitted once, in bins that the leading bits of the length
//! pick. A bin that misses the tolerance, holds the end of a range or warns is left to the formula.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use cracklife_formula::Machine;

const TERMS: usize = 8;
/// 64 bins for each doubling, from 2^-24 m (60 nm) to 4 m.
const SHIFT: u32 = 52 - 6;
const FIRST: u64 = (1023 - 24) << 6;
const BINS: u64 = 26 << 6;
const TOLERANCE: f64 = 1e-12;
/// Among these values, no term of a polynomial can overflow or underflow, which a host may trap.
const MODERATE: RangeInclusive<f64> = 1e-150..=1e150;

/// In powers of the place in the bin, from -1 to 1. NaN where the formula must answer.
#[repr(align(64))]
struct Polynomial([f64; TERMS]);

impl Polynomial {
    const NONE: Self = Self([f64::NAN; TERMS]);

    /// By Newton's divided differences.
    fn through(places: &[f64], values: &[f64]) -> Self {
        let mut terms: [f64; TERMS] = std::array::from_fn(|i| values[i]);
        for order in 1..TERMS {
            for i in (order..TERMS).rev() {
                terms[i] = (terms[i] - terms[i - 1]) / (places[i] - places[i - order]);
            }
        }
        for order in (0..TERMS - 1).rev() {
            for i in order..TERMS - 1 {
                terms[i] -= places[order] * terms[i + 1];
            }
        }
        Self(terms)
    }

    #[inline]
    fn at(&self, t: f64) -> f64 {
        let ([a, b, c, d, e, f, g, h], square) = (self.0, t * t);
        let (low, high) = (a + b * t + (c + d * t) * square, e + f * t + (g + h * t) * square);
        low + high * (square * square)
    }
}

/// The default has no bins.
#[derive(Default)]
pub struct LookUp(Vec<Polynomial>);

impl LookUp {
    /// `machine` has one input and one output, and takes a block.
    pub fn new(mut machine: Machine) -> Self {
        // Chebyshev's nodes, and then the ends and the points between, where the error peaks.
        let halves = (0..TERMS).map(|i| 2 * i + 1).chain((0..=TERMS).map(|i| 2 * i));
        let places: Vec<f64> = halves.map(|i| (PI * i as f64 / (2 * TERMS) as f64).cos()).collect();
        let fit = |bin: u64| {
            let [low, high] = [bin, bin + 1].map(|bin| f64::from_bits((FIRST + bin) << SHIFT));
            for (length, place) in machine.input(0, places.len()).iter_mut().zip(&places) {
                *length = 0.5 * (low + high) + 0.5 * (high - low) * place;
            }
            machine.run(places.len());
            let warned = std::mem::take(&mut machine.flags) != 0;
            let values = machine.output(0, places.len());
            let polynomial = Polynomial::through(&places, values);
            let close = |(&t, y): (&f64, &f64)| (polynomial.at(t) - y).abs() <= TOLERANCE * y.abs();
            let moderate = values.iter().all(|y| *y == 0.0 || MODERATE.contains(&y.abs()));
            if !warned && moderate && places.iter().zip(values).all(close) {
                polynomial
            } else {
                Polynomial::NONE
            }
        };
        Self((0..BINS).map(fit).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// NaN where the formula must answer.
    #[inline]
    pub fn at(&self, length: f64) -> f64 {
        let bits = length.to_bits();
        let Some(polynomial) = self.0.get((bits >> SHIFT).wrapping_sub(FIRST) as usize) else {
            return f64::NAN;
        };
        let within = (bits & ((1 << SHIFT) - 1)) << (52 - SHIFT);
        polynomial.at(f64::from_bits(2f64.to_bits() | within) - 3.0)
    }
}
