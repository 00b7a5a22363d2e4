//! One layer's weighted sums, on a strip of points or on one.
//!
//! A strip runs a vector of points through one unit at a time, and a lone point runs through a
//! vector of units. Both add up a unit's terms in the same order, so they give the same bits.

use cracklife_formula::simd::{Simd, Vector, WIDEST};

/// Units that a strip sums at once, so that each load of their inputs serves them all.
const TOGETHER: usize = 4;
/// The most points that go through the layers together: four of the widest registers.
pub(super) const STRIP: usize = 4 * WIDEST;

/// One unit's values along a strip.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Row(pub [f64; STRIP]);

/// What becomes of each sum.
pub(super) type Then = u8;
pub(super) const KEEP: Then = 0;
pub(super) const ACTIVATE: Then = 1;
/// Activate it, and store the activation's slope.
pub(super) const RECORD: Then = 2;
/// Multiply it by the stored slope.
pub(super) const PULL: Then = 3;

pub(super) struct Layer {
    pub inputs: usize,
    pub units: usize,
    /// The units, and idle ones up to a whole register.
    stride: usize,
    /// The biases and then each input's weights, in rows of `stride`.
    by_input: Vec<f64>,
    /// The same rows, cut into one run for each group of units.
    by_group: Vec<[f64; TOGETHER]>,
}

impl Layer {
    /// Row 0 of `at(row, unit)` is the bias, and the others are the inputs' weights.
    pub fn new(inputs: usize, units: usize, at: impl Fn(usize, usize) -> f64) -> Self {
        let at = |row, unit| if unit < units { at(row, unit) } else { 0.0 };
        let stride = units.next_multiple_of(WIDEST);
        let by_input = (0..(inputs + 1) * stride).map(|i| at(i / stride, i % stride)).collect();
        let group =
            |first: usize| (0..=inputs).map(move |row| std::array::from_fn(|j| at(row, first + j)));
        let by_group = (0..units).step_by(TOGETHER).flat_map(group).collect();
        Self { inputs, units, stride, by_input, by_group }
    }

    /// The layer that takes derivatives by this one's sums to those by its inputs.
    pub fn transposed(&self) -> Self {
        let weight = |unit: usize, input: usize| self.by_input[(input + 1) * self.stride + unit];
        Self::new(self.units, self.inputs, |row, input| {
            row.checked_sub(1).map_or(0.0, |unit| weight(unit, input))
        })
    }

    /// `to` and `slopes` have the most rows that a layer may.
    #[inline(always)]
    pub fn strip<S: Simd, const K: usize, const THEN: Then>(
        &self,
        simd: S,
        from: &[Row],
        to: &mut [Row],
        slopes: &mut [Row],
    ) {
        if self.units == 1 {
            return group::<S, K, 1, THEN>(simd, &self.by_group, from, to, slopes);
        }
        for (i, rows) in self.by_group.chunks_exact(self.inputs + 1).enumerate() {
            let first = i * TOGETHER;
            group::<S, K, TOGETHER, THEN>(simd, rows, from, &mut to[first..], &mut slopes[first..]);
        }
    }

    #[inline(always)]
    pub fn lone<S: Simd>(&self, simd: S, from: &[f64], to: &mut [f64], hidden: bool) {
        let mut first = 0;
        while first < self.units {
            first += match (self.units - first).div_ceil(S::WIDTH) {
                1 => self.registers::<S, 1>(simd, first, from, to, hidden),
                2 => self.registers::<S, 2>(simd, first, from, to, hidden),
                3 => self.registers::<S, 3>(simd, first, from, to, hidden),
                _ => self.registers::<S, 4>(simd, first, from, to, hidden),
            };
        }
    }

    /// `K` registers of units from `first` on. Returns how many units that is.
    #[inline(always)]
    fn registers<S: Simd, const K: usize>(
        &self,
        simd: S,
        first: usize,
        from: &[f64],
        to: &mut [f64],
        hidden: bool,
    ) -> usize {
        let mut sum = Vector::<S, K>::load(simd, &self.by_input, first);
        for (i, &x) in from[..self.inputs].iter().enumerate() {
            let weights = Vector::load(simd, &self.by_input, (i + 1) * self.stride + first);
            sum = sum.like(x).mul_add(weights, sum);
        }
        (if hidden { sum.hypot_one()[0] } else { sum }).store(to, first);
        Vector::<S, K>::LANES
    }
}

/// The first `N` units of a group.
#[inline(always)]
fn group<S: Simd, const K: usize, const N: usize, const THEN: Then>(
    simd: S,
    rows: &[[f64; TOGETHER]],
    from: &[Row],
    to: &mut [Row],
    slopes: &mut [Row],
) {
    let mut sums = [Vector::<S, K>::splat(simd, 0.0); N];
    for j in 0..N {
        sums[j] = Vector::splat(simd, rows[0][j]);
    }
    for (weights, row) in rows[1..].iter().zip(from) {
        let x = Vector::<S, K>::load(simd, &row.0, 0);
        for j in 0..N {
            sums[j] = x.mul_add(x.like(weights[j]), sums[j]);
        }
    }
    let (to, slopes) = (&mut to[..N], &mut slopes[..N]);
    for j in 0..N {
        let value = match THEN {
            KEEP => sums[j],
            PULL => sums[j] * Vector::load(simd, &slopes[j].0, 0),
            _ => {
                let [value, slope] = sums[j].hypot_one();
                if THEN == RECORD {
                    slope.store(&mut slopes[j].0, 0);
                }
                value
            }
        };
        value.store(&mut to[j].0, 0);
    }
}
