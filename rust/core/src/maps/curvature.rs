//! How sharply a map bends, measured over the whole of its range.

use std::convert::Infallible;

use super::Map;
use cracklife_formula::{BLOCK, Expr, Formula, Input, Machine, Range};

/// How many combinations of the other variables are sampled.
const DESIGNS: usize = 512;
/// A safety factor, since the greatest curvature may lie between the samples.
const MARGIN: f64 = 4.0;

impl Map {
    /// A bound on the first output's second derivative by the logarithm of the last variable, whose
    /// range must start above 0.
    pub fn curvature_bound(&self) -> f64 {
        let variables = self.variables();
        let (last, others) = variables.split_last().expect("a map has a variable");
        let Ok(formula) = Formula::trace(|| {
            let input = |i: usize| Input {
                name: i.to_string().into(),
                ..Input::new("", "", Range::FINITE)
            };
            let values: Vec<Expr> = (0..variables.len()).map(|i| input(i).read()).collect();
            Ok::<_, Infallible>(self.at(&values))
        });
        let mut machine = Machine::new(formula.compile(), BLOCK);
        let step = (last.high / last.low).ln() / (BLOCK - 1) as f64;
        for (x, i) in machine.input(others.len(), BLOCK).iter_mut().zip(0..) {
            *x = last.low * (step * f64::from(i)).exp();
        }
        let mut greatest: f64 = 0.0;
        for design in 0..if others.is_empty() { 1 } else { DESIGNS } {
            for (i, axis) in others.iter().enumerate() {
                // Weyl's sequence, stretched so that many designs lie on the range's faces.
                let even =
                    (design as f64 * 2f64.powf((i + 1) as f64 / (others.len() + 1) as f64)).fract();
                let share = (1.4 * even - 0.2).clamp(0.0, 1.0);
                machine.set(i, axis.low + (axis.high - axis.low) * share);
            }
            machine.run(BLOCK);
            let differences = machine.output(0, BLOCK).windows(3).map(|y| y[0] - 2.0 * y[1] + y[2]);
            greatest = differences.fold(greatest, |most, difference| difference.abs().max(most));
        }
        MARGIN * greatest / (step * step)
    }
}
