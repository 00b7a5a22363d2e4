//! The chance that a growing crack escapes every inspection.

use super::RandomLife;
use cracklife_formula::Machine;
use cracklife_formula::piecewise::Piecewise;

/// Crack lengths on a growth curve, in equal ratios.
const POINTS: usize = 32;

/// Each inspection misses a crack independently of the others.
pub struct Inspections {
    /// Rising.
    pub times: Vec<f64>,
    /// The chance that one inspection misses a crack, against its length. It is constant past its ends.
    pub miss: Piecewise,
}

impl RandomLife {
    /// The chance that every inspection misses the crack, for each row of `u` and of `lives`, which
    /// [`Self::life`] gave. A sample with no answer is never found.
    pub fn escapes(&self, inspections: &Inspections, u: &[f64], lives: &[[f64; 4]]) -> Vec<f64> {
        let mut inspector = Inspector::new(inspections, self);
        let rows = u.chunks_exact(self.size()).zip(lives);
        rows.map(|(u, &[life, end, _, a0])| inspector.escape(u, life, a0, end)).collect()
    }
}

/// One thread's scratch space.
pub(super) struct Inspector<'a> {
    inspections: &'a Inspections,
    growth: Machine,
}

impl<'a> Inspector<'a> {
    pub fn new(inspections: &'a Inspections, life: &RandomLife) -> Self {
        Self { inspections, growth: Machine::new(life.growth(), POINTS) }
    }

    /// For the sample `u`, whose crack grows from `a0` to `end` in the time `life`.
    pub fn escape(&mut self, u: &[f64], life: f64, a0: f64, end: f64) -> f64 {
        let Inspections { times, miss } = self.inspections;
        let times = &times[..times.partition_point(|&time| time < life)];
        if times.is_empty() {
            return 1.0;
        }
        // Just past a0, so that the first time is that at which growth begins.
        let start = a0 * (1.0 + 1e-9);
        let (mut step, mut times, mut escape) = ((end / start).ln().max(0.0), times, 1.0);
        let [shortest, longest] = miss.ends();
        // A creep transient can pass within the first step, so times in that get a curve of their own.
        for last_pass in [false, true] {
            step /= (POINTS - 1) as f64;
            let curve = self.curve(u, start, step);
            if curve.iter().any(|time| time.is_nan()) {
                return 1.0;
            }
            let early = if last_pass { 0 } else { times.partition_point(|&time| time < curve[1]) };
            for &time in &times[early..] {
                let length = start * (step * position(curve, time)).exp();
                escape *= miss.value(length.clamp(shortest, longest));
            }
            times = &times[..early];
            if times.is_empty() {
                break;
            }
        }
        escape
    }

    /// The times at which the crack reaches `start × e^(i step)`.
    fn curve(&mut self, u: &[f64], start: f64, step: f64) -> &[f64] {
        let (ratio, mut length) = (step.exp(), start);
        for slot in self.growth.input(u.len(), POINTS) {
            (*slot, length) = (length, length * ratio);
        }
        u.iter().enumerate().for_each(|(i, &value)| self.growth.set(i, value));
        self.growth.run(POINTS);
        self.growth.output(0, POINTS)
    }
}

/// The fractional index at which the rising `curve` reaches `time`, on the cubic through the four
/// nearest points.
fn position(curve: &[f64], time: f64) -> f64 {
    let after = curve.partition_point(|&point| point <= time);
    if after == 0 || after == curve.len() {
        return after.saturating_sub(1) as f64;
    }
    let first = after.saturating_sub(2).min(curve.len() - 4);
    let [p, q, r, s] = [0, 1, 2, 3].map(|i| curve[first + i]);
    let (d1, d2, d3) = (q - p, (r - 2.0 * q + p) / 2.0, (s - 3.0 * (r - q) - p) / 6.0);
    let (low, rise) = ((after - 1 - first) as f64, curve[after] - curve[after - 1]);
    let mut x = low + (time - curve[after - 1]) / rise;
    for _ in 0..4 {
        let reached = p + x * (d1 + (x - 1.0) * (d2 + (x - 2.0) * d3));
        x = (x + (time - reached) / rise).clamp(low, low + 1.0);
    }
    first as f64 + x
}

#[cfg(test)]
mod tests {
    #[test]
    fn inverts_a_curve_that_flattens() {
        let time = |x: f64| 1.0 - (-0.1 * x).exp();
        let curve: Vec<f64> = (0..32).map(|i| time(f64::from(i))).collect();
        for x in [0.0, 0.3, 1.0, 7.77, 30.9] {
            assert!((super::position(&curve, time(x)) - x).abs() < 1e-4, "{x}");
        }
        assert_eq!([super::position(&curve, -1.0), super::position(&curve, 2.0)], [0.0, 31.0]);
    }
}
