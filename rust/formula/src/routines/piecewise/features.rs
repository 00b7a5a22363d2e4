//! Where a spline turns, how sharply it bends, and how narrow its humps are.

use super::Piecewise;

/// Humps lower than this are ignored. If the function is a logarithm, that is 0.2 %.
const NEGLIGIBLE: f64 = 2e-3;
/// The fewest and the most samples along a spline that [`Piecewise::resolution`] tries.
const FEWEST_SAMPLES: f64 = 16.0;
const MOST_SAMPLES: f64 = 16384.0;

impl Piecewise {
    /// The places, in rising order, where the first function plus `slope × x` turns.
    pub fn turning_points(&self, slope: f64) -> Vec<f64> {
        let (mut turns, mut was_rising) = (Vec::new(), None);
        for (ends, &[_, b, c, d]) in self.breaks.windows(2).zip(&self.functions[0]) {
            // The derivative is b + 2ct + 3dt². This form of its roots holds as d vanishes.
            let (b, width) = (b + slope, ends[1] - ends[0]);
            let far = -(c + (c * c - 3.0 * d * b).sqrt().copysign(c));
            let mut cuts = vec![0.0, far / (3.0 * d), b / far, width];
            cuts.retain(|t| (0.0..=width).contains(t));
            cuts.sort_by(f64::total_cmp);
            for pair in cuts.windows(2) {
                let t = 0.5 * (pair[0] + pair[1]);
                let rising = (3.0 * d * t + 2.0 * c) * t + b >= 0.0;
                if was_rising.replace(rising) == Some(!rising) {
                    turns.push(ends[0] + pair[0]);
                }
            }
        }
        turns.dedup();
        turns
    }

    /// The greatest size of the first function's second derivative.
    pub fn greatest_curvature(&self) -> f64 {
        let pieces = self.breaks.windows(2).zip(&self.functions[0]);
        let at_ends = pieces
            .flat_map(|(ends, &[_, _, c, d])| [2.0 * c, 2.0 * c + 6.0 * d * (ends[1] - ends[0])]);
        at_ends.fold(0.0, |greatest, curvature| curvature.abs().max(greatest))
    }

    /// A spacing of samples between which no function hides a hump or a dip. It is infinite if a
    /// few samples show them all.
    pub fn resolution(&self) -> f64 {
        let [first, last] = self.ends();
        let hides = |spacing: f64| {
            (0..self.count()).any(|i| self.breaks.iter().any(|&x| self.hides(i, x, spacing)))
        };
        let coarsest = (last - first) / FEWEST_SAMPLES;
        let mut spacing = coarsest;
        while spacing > (last - first) / MOST_SAMPLES && hides(spacing) {
            spacing *= 0.5;
        }
        if spacing < coarsest { spacing } else { f64::INFINITY }
    }

    /// Whether the quintic through six samples round `x` misses the function there by much more
    /// than its own estimate of its error, which is its difference from the cubic through four.
    fn hides(&self, function: usize, x: f64, spacing: f64) -> bool {
        let [first, last] = self.ends();
        let at = |x: f64| {
            let (piece, t) = self.locate(x);
            super::cubic(self.functions[function][piece], t)
        };
        let offsets = (0..6).flat_map(|k| [-0.5 - f64::from(k), 0.5 + f64::from(k)]);
        let inside = |offset: &f64| (first..=last).contains(&(x + offset * spacing));
        let offsets: Vec<f64> = offsets.filter(inside).take(6).collect();
        // Neville's scheme leaves in `values[0]` the polynomial through the nearest samples.
        let mut values: Vec<f64> = offsets.iter().map(|offset| at(x + offset * spacing)).collect();
        let mut cubic = 0.0;
        for degree in 1..offsets.len() {
            for i in 0..offsets.len() - degree {
                let (near, far) = (offsets[i], offsets[i + degree]);
                values[i] = (far * values[i] - near * values[i + 1]) / (far - near);
            }
            if degree == 3 {
                cubic = values[0];
            }
        }
        (at(x) - values[0]).abs() > NEGLIGIBLE + 4.0 * (values[0] - cubic).abs()
    }
}

#[cfg(test)]
mod tests {
    use super::Piecewise;

    /// Straight lines between 2001 values of `f` from 0 to 1.
    fn lines(f: impl Fn(f64) -> f64) -> Piecewise {
        let breaks: Vec<f64> = (0..=2000).map(|i| f64::from(i) / 2000.0).collect();
        let line = |x: &[f64]| [f(x[0]), (f(x[1]) - f(x[0])) / (x[1] - x[0]), 0.0, 0.0];
        let pieces = breaks.windows(2).map(line).collect();
        Piecewise::new(breaks, vec![pieces]).unwrap()
    }

    #[test]
    fn a_cubic_turns_at_the_roots_of_its_derivative() {
        // With the slope added, the derivative is 3 (t - 1) (t - 3).
        let cubic = Piecewise::new(vec![10.0, 14.0], vec![vec![[0.0, 8.0, -6.0, 1.0]]]).unwrap();
        assert_eq!(cubic.turning_points(1.0), [11.0, 13.0]);
        assert!(cubic.turning_points(5.0).is_empty());
        assert_eq!(cubic.greatest_curvature(), 12.0);
    }

    #[test]
    fn a_corner_is_a_turning_point() {
        assert_eq!(lines(|x| (x - 0.25).abs()).turning_points(0.0), [0.25]);
    }

    #[test]
    fn only_a_narrow_hump_needs_close_samples() {
        assert_eq!(lines(|x| -(1.2 - x).ln()).resolution(), f64::INFINITY);
        let spacing = lines(|x| 0.1 * (-((x - 0.4) / 0.003).powi(2)).exp()).resolution();
        assert!((0.001..0.012).contains(&spacing), "{spacing}");
    }
}
