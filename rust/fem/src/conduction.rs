//! Transient heat flow through a wall that a fluid wets on one face, and the stress that it causes.
//!
//! The other face is insulated. The wall is cut into finite volumes, finest at the wetted face, and
//! time into steps of Alexander's L-stable rule (SIAM J. Numer. Anal. 14, 1977), sized by their error.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::{Error, Result};

const CELLS: usize = 180;
/// The cells widen steadily from the wetted face, and the last is about e to this power times the first.
const GRADING: f64 = 5.0;
/// The error allowed in one step, as a share of the whole range of temperature.
const TOLERANCE: f64 = 1e-6;
const MOST_STEPS: usize = 100_000;
/// Stands for an infinite Biot number.
const GREATEST_BIOT: f64 = 1e12;

/// Lengths are over the wall's thickness, and are measured from the wetted face.
#[derive(Debug, Clone, Copy)]
pub struct Wall {
    /// One over the wetted face's radius: positive for a bore, negative for an outer face, and 0
    /// for a plate.
    pub curvature: f64,
}

/// The fluid at one moment. It follows straight lines between moments, and two at one time are a step.
#[derive(Debug, Clone, Copy)]
pub struct Moment {
    /// Fourier's number: the time, times the diffusivity, over the thickness squared.
    pub time: f64,
    pub temperature: f64,
    /// Biot's number: the film coefficient times the thickness, over the conductivity.
    pub biot: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stress {
    /// In a plate that may bend.
    Free,
    /// In a plate that is kept flat, or along a long cylinder.
    Restrained,
    Hoop,
}

pub struct History {
    pub times: Vec<f64>,
    /// For each time, the temperature at each of [`Wall::positions`].
    pub temperatures: Vec<Vec<f64>>,
}

impl Wall {
    pub fn positions() -> Vec<f64> {
        (0..=CELLS)
            .map(|i| (GRADING * i as f64 / CELLS as f64).exp_m1() / GRADING.exp_m1())
            .collect()
    }

    /// The radius at a position, over that of the wetted face.
    fn radius(self, x: f64) -> f64 {
        1.0 + self.curvature * x
    }

    /// From a uniform `initial` temperature at the first moment, until the last.
    pub fn conduct(self, initial: f64, fluid: &[Moment]) -> Result<History> {
        let volumes = Volumes::new(self);
        let range = fluid.iter().map(|x| (x.temperature - initial).abs()).fold(1e-9, f64::max);
        let mut now = vec![initial; CELLS + 1];
        let mut history = History {
            times: Vec::from_iter(fluid.first().map(|x| x.time)),
            temperatures: vec![now.clone()],
        };
        let mut length = f64::INFINITY;
        for pair in fluid.windows(2).filter(|pair| pair[0].time < pair[1].time) {
            let span = pair[1].time - pair[0].time;
            let fluid_at = |elapsed: f64| {
                let between = |a: f64, b: f64| a + (b - a) * (elapsed / span);
                let [first, last] = [0, 1].map(|i| pair[i].biot.min(GREATEST_BIOT));
                [between(pair[0].temperature, pair[1].temperature), between(first, last)]
            };
            let mut elapsed = 0.0;
            while elapsed < span {
                let step = length.min(span - elapsed);
                let whole = volumes.step(&now, elapsed, step, fluid_at);
                let half = volumes.step(&now, elapsed, step / 2.0, fluid_at);
                let halves = volumes.step(&half, elapsed + step / 2.0, step / 2.0, fluid_at);
                let apart = whole.iter().zip(&halves).map(|(a, b)| (a - b).abs());
                // A straight line between two instants must also follow the temperature.
                let bent = (0..=CELLS)
                    .skip(1)
                    .map(|i| (half[i] - 0.5 * (now[i] + halves[i])).abs() / 200.0);
                let error =
                    apart.map(|x| x / 3.0).chain(bent).fold(0.0, f64::max) / (TOLERANCE * range);
                if !halves[0].is_finite() || history.times.len() > MOST_STEPS || step < 1e-300 {
                    return Err(Error::Invalid(format!(
                        "the transient needs over {MOST_STEPS} steps in time: shorten or smooth it"
                    )));
                }
                if error <= 1.0 {
                    elapsed = if step == span - elapsed { span } else { elapsed + step };
                    now = halves;
                    history.times.push(pair[0].time + elapsed);
                    history.temperatures.push(now.clone());
                }
                if error > 1.0 || step == length {
                    length = step * (0.9 / error.sqrt()).clamp(0.1, 2.0);
                }
            }
        }
        Ok(history)
    }

    /// The stress at each position, over E α / (1 - ν). The wall is long and wide, and its edges are free.
    pub fn stress(self, kind: Stress, temperature: &[f64]) -> Vec<f64> {
        let x = Self::positions();
        // From the wetted face to each position, the integral of the temperature times a straight line.
        let integrals = |weight: &dyn Fn(f64) -> f64| {
            let mut sums = vec![0.0];
            for (x, t) in x.windows(2).zip(temperature.windows(2)) {
                let [near, far] = [weight(x[0]), weight(x[1])];
                let cell = t[0] * (2.0 * near + far) + t[1] * (near + 2.0 * far);
                sums.push(sums[sums.len() - 1] + cell * (x[1] - x[0]) / 6.0);
            }
            sums
        };
        let heat = integrals(&|x| self.radius(x));
        let (mean, moment) = (heat[CELLS] / self.radius(0.5), integrals(&|x| x - 0.5)[CELLS]);
        let balance = |i: usize| match kind {
            Stress::Free => mean + 12.0 * moment * (x[i] - 0.5),
            Stress::Restrained => mean,
            Stress::Hoop => {
                let square = self.radius(x[i]).powi(2);
                (mean * (square + 1.0) / 2.0 + self.curvature * heat[i]) / square
            }
        };
        (0..=CELLS).map(|i| balance(i) - temperature[i]).collect()
    }
}

/// Each node's heat capacity, and each cell's conductance.
struct Volumes {
    capacities: Vec<f64>,
    conductances: Vec<f64>,
}

impl Volumes {
    fn new(wall: Wall) -> Self {
        let (mut capacities, mut conductances) = (vec![0.0; CELLS + 1], Vec::new());
        for (i, ends) in Wall::positions().windows(2).enumerate() {
            let width = ends[1] - ends[0];
            capacities[i] += wall.radius(ends[0] + 0.25 * width) * width / 2.0;
            capacities[i + 1] += wall.radius(ends[0] + 0.75 * width) * width / 2.0;
            conductances.push(wall.radius(ends[0] + 0.5 * width) / width);
        }
        Self { capacities, conductances }
    }

    /// `fluid` gives the temperature and Biot's number at a time.
    fn step(
        &self,
        from: &[f64],
        time: f64,
        length: f64,
        fluid: impl Fn(f64) -> [f64; 2],
    ) -> Vec<f64> {
        let share = 1.0 - FRAC_1_SQRT_2;
        let stage = self.implicit(from, share * length, fluid(time + share * length));
        let ahead: Vec<f64> =
            from.iter().zip(stage).map(|(a, b)| a + (b - a) * (1.0 / share - 1.0)).collect();
        self.implicit(&ahead, share * length, fluid(time + length))
    }

    /// One step of Euler's implicit rule. From the insulated face inwards, all that lies beyond a
    /// node acts on it as one conductance to one temperature. That is Thomas's algorithm without
    /// any subtraction, so the finest cells lose no digits.
    fn implicit(&self, from: &[f64], length: f64, [fluid, biot]: [f64; 2]) -> Vec<f64> {
        let mut beyond: Vec<[f64; 2]> =
            self.capacities.iter().zip(from).map(|(c, t)| [c / length, c / length * t]).collect();
        for (i, link) in self.conductances.iter().enumerate().rev() {
            let next = beyond[i + 1];
            beyond[i] = [0, 1].map(|k| beyond[i][k] + next[k] * link / (link + next[0]));
        }
        let mut before = fluid;
        let links = [biot].into_iter().chain(self.conductances.iter().copied());
        let node = |(link, [conductance, flow]): (f64, [f64; 2])| {
            before = (flow + link * before) / (conductance + link);
            before
        };
        links.zip(beyond).map(node).collect()
    }
}
