//! What is kept of the samples.

use crate::life::Stop;

/// Counts of lives in bins a thousandth wide, which are the leading bits of the life itself.
///
/// It holds only the stretch of bins about the lives that it has seen.
#[derive(Default)]
pub struct Histogram {
    /// The bin of the first count.
    pub first: usize,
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
        self.add_to(Self::bin(life), 1);
    }

    #[inline]
    fn add_to(&mut self, bin: usize, more: u64) {
        match self.counts.get_mut(bin.wrapping_sub(self.first)) {
            Some(count) => *count += more,
            None => self.widen(bin, more),
        }
    }

    /// Take in a new bin, and as many again as there are, so that widening is rare.
    #[cold]
    fn widen(&mut self, bin: usize, count: u64) {
        let held = self.counts.len();
        if held == 0 {
            self.first = bin;
        }
        if bin < self.first {
            let first = bin.saturating_sub(held);
            self.counts.splice(..0, std::iter::repeat_n(0, self.first - first));
            self.first = first;
        } else {
            self.counts.resize((bin + 1 + held).min(Self::BINS) - self.first, 0);
        }
        self.counts[bin - self.first] = count;
    }

    fn merge(&mut self, other: &Self) {
        (other.first..).zip(&other.counts).for_each(|(bin, &count)| self.add_to(bin, count));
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
        self.stops.iter_mut().zip(other.stops).for_each(|(count, more)| *count += more);
        self.known.merge(&other.known);
        self.bounded.merge(&other.bounded);
        if let Some((index, u)) = &other.first_invalid {
            self.note_invalid(*index, u);
        }
        self.flags |= other.flags;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_histogram_widens_both_ways_and_loses_no_count() {
        let lives = [5e3, 5e3, 6e3, 10.0, 0.0, 4e3, f64::INFINITY, 1e-300, 1e30];
        let (mut plain, mut parts) = (vec![0; Histogram::BINS], <[Histogram; 2]>::default());
        for (i, life) in lives.into_iter().enumerate() {
            plain[Histogram::bin(life)] += 1;
            parts[i / 5].add(life);
        }
        let mut total = Histogram::default();
        parts.iter().for_each(|part| total.merge(part));
        assert_eq!((total.first, total.counts), (0, plain));
    }
}
