//! What is kept of the samples.

use crate::life::Stop;

/// Counts of lives in bins a thousandth wide, which are the leading bits of the life itself.
pub struct Histogram {
    pub counts: Vec<u64>,
}

impl Histogram {
    const SHIFT: u32 = 52 - 10;
    /// The first bin holds every life below 2^-40, and the last every life from 2^80 on.
    const LOWEST: u64 = ((1023 - 40) << 10) - 1;
    pub const BINS: usize = (120 << 10) + 2;

    /// The least life in a bin.
    pub fn edge(bin: usize) -> f64 {
        if bin == 0 { 0.0 } else { f64::from_bits((bin as u64 + Self::LOWEST) << Self::SHIFT) }
    }

    #[inline]
    pub(super) fn bin(life: f64) -> usize {
        let bin = (life.abs().to_bits() >> Self::SHIFT).saturating_sub(Self::LOWEST);
        (bin as usize).min(Self::BINS - 1)
    }

    #[inline]
    pub(super) fn add(&mut self, life: f64) {
        self.counts[Self::bin(life)] += 1;
    }
}

impl Default for Histogram {
    fn default() -> Self {
        Self { counts: vec![0; Self::BINS] }
    }
}

/// The counts are whole numbers, so their order of addition does not matter; that of `sums` does.
#[derive(Default)]
pub struct Tally {
    /// A row for each time, over the samples whose life ends after the time before and by this one:
    /// the weights and their squares where the failure is certain, the same where the sample left
    /// the model, and then weight × `u` over both.
    pub sums: Vec<f64>,
    /// The number of samples that end in each way.
    pub stops: [u64; Stop::ALL.len()],
    /// Lives that are known.
    pub known: Histogram,
    /// Lives that are lower bounds. A sample with no answer counts as 0.
    pub bounded: Histogram,
    /// The index and the `u` of the first sample that has no answer.
    pub first_invalid: Option<(u64, Vec<f64>)>,
    /// See [`cracklife_formula::Formula::warnings`].
    pub flags: u64,
}

impl Tally {
    /// The columns of `sums` before those of `u`.
    pub const WEIGHTS: usize = 4;

    pub(super) fn note_invalid(&mut self, index: u64, u: &[f64]) {
        if self.first_invalid.as_ref().is_none_or(|first| index < first.0) {
            self.first_invalid = Some((index, u.to_vec()));
        }
    }

    /// Add all but the sums.
    pub(super) fn merge_counts(&mut self, other: &Self) {
        let pairs = [
            (&mut self.stops[..], &other.stops[..]),
            (&mut self.known.counts, &other.known.counts),
            (&mut self.bounded.counts, &other.bounded.counts),
        ];
        for (ours, theirs) in pairs {
            ours.iter_mut().zip(theirs).for_each(|(count, more)| *count += more);
        }
        if let Some((index, u)) = &other.first_invalid {
            self.note_invalid(*index, u);
        }
        self.flags |= other.flags;
    }
}
