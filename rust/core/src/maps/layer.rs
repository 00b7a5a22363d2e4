//! One layer's weighted sums, for a strip of points (a few registers of them) or for a single one.
//!
//! A strip is vectorised across its points, and a single point across the layer's units. Both add
//! up a unit's terms in the same order, so they give the same bits.

use cracklife_formula::simd::{Simd, Vector, WIDEST};

/// Units that a strip sums at once, so that each load of their inputs serves them all.
const GROUP: usize = 4;
/// The most points that go through the layers together: four of the widest registers.
pub(super) const STRIP: usize = 4 * WIDEST;

/// One unit's values along a strip.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Row(pub [f64; STRIP]);

/// What is done to each weighted sum before it is stored.
pub(super) type Epilogue = u8;
pub(super) const IDENTITY: Epilogue = 0;
pub(super) const ACTIVATE: Epilogue = 1;
/// Activate it, and store the activation's slope.
pub(super) const ACTIVATE_AND_SAVE: Epilogue = 2;
/// Multiply it by the stored slope.
pub(super) const BACKWARD: Epilogue = 3;

pub(super) struct Layer {
    pub inputs: usize,
    pub units: usize,
    /// The number of units, padded to a whole register.
    stride: usize,
    /// The biases and then each input's weights, in rows of `stride`.
    by_input: Vec<f64>,
    /// The same rows, cut into one run for each group of units.
    by_group: Vec<[f64; GROUP]>,
}

impl Layer {
    /// Row 0 of `at(row, unit)` is the bias, and the others are the inputs' weights.
    pub fn new(inputs: usize, units: usize, at: impl Fn(usize, usize) -> f64) -> Self {
        let at = |row, unit| if unit < units { at(row, unit) } else { 0.0 };
        let stride = units.next_multiple_of(WIDEST);
        let by_input = (0..(inputs + 1) * stride).map(|i| at(i / stride, i % stride)).collect();
        let group =
            |first: usize| (0..=inputs).map(move |row| std::array::from_fn(|j| at(row, first + j)));
        let by_group = (0..units).step_by(GROUP).flat_map(group).collect();
        Self { inputs, units, stride, by_input, by_group }
    }

    /// The layer for backpropagation: from derivatives by this one's sums to those by its inputs.
    pub fn transposed(&self) -> Self {
        let weight = |unit: usize, input: usize| self.by_input[(input + 1) * self.stride + unit];
        Self::new(self.units, self.inputs, |row, input| {
            row.checked_sub(1).map_or(0.0, |unit| weight(unit, input))
        })
    }

    /// `to` and `slopes` must have room for the widest layer, since whole groups are written.
    #[inline(always)]
    pub fn strip<S: Simd, const K: usize, const EPILOGUE: Epilogue>(
        &self,
        simd: S,
        from: &[Row],
        to: &mut [Row],
        slopes: &mut [Row],
    ) {
        if self.units == 1 {
            return group::<S, K, 1, EPILOGUE>(simd, &self.by_group, from, to, slopes);
        }
        for (i, rows) in self.by_group.chunks_exact(self.inputs + 1).enumerate() {
            let (to, slopes) = (&mut to[i * GROUP..], &mut slopes[i * GROUP..]);
            group::<S, K, GROUP, EPILOGUE>(simd, rows, from, to, slopes);
        }
    }

    #[inline(always)]
    pub fn single_point<S: Simd>(&self, simd: S, from: &[f64], to: &mut [f64], hidden: bool) {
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
fn group<S: Simd, const K: usize, const N: usize, const EPILOGUE: Epilogue>(
    simd: S,
    rows: &[[f64; GROUP]],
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
        let value = match EPILOGUE {
            IDENTITY => sums[j],
            BACKWARD => sums[j] * Vector::load(simd, &slopes[j].0, 0),
            _ => {
                let [value, slope] = sums[j].hypot_one();
                if EPILOGUE == ACTIVATE_AND_SAVE {
                    slope.store(&mut slopes[j].0, 0);
                }
                value
            }
        };
        value.store(&mut to[j].0, 0);
    }
}
