//! Time steps by the third-order backward difference formula, each solved by Newton's method.

use std::collections::VecDeque;

use super::law::{Law, Linearised, Tensor, equivalent_strain, in_plane};
use crate::body::Stiffness;
use crate::geometry::Point;
use crate::{Error, Result, tensor::plus};

const ORDER: usize = 3;
/// Limits on the root mean square of the relative error in creep rate: for a step, and for Newton.
const STEP_TOLERANCE: f64 = 4e-3;
const NEWTON_TOLERANCE: f64 = 2e-4;
const MAX_ITERATIONS: usize = 50;
/// Steps are measured as a share of the time so far. The formula is stable up to 0.6.
const LONGEST_STEP: f64 = 0.5;
const SHORTEST_STEP: f64 = 1e-3;

/// The solution at one time.
#[derive(Clone)]
pub struct Snapshot {
    pub time: f64,
    pub displacement: Vec<Point>,
    pub stress: Vec<Tensor>,
    pub creep: Vec<Tensor>,
}

impl Snapshot {
    /// The weighted sum of snapshots.
    fn blend<'a>(history: impl IntoIterator<Item = &'a Self>, weights: &[f64]) -> Self {
        let mut terms = history.into_iter().zip(weights).peekable();
        let (first, _) = terms.peek().expect("there is a snapshot");
        let (nodes, zeros) = (first.displacement.len(), vec![[0.0; 4]; first.stress.len()]);
        let displacement = vec![Point::default(); nodes];
        let mut sum = Self { time: 0.0, displacement, stress: zeros.clone(), creep: zeros };
        for (snapshot, &weight) in terms {
            let add = |(sum, &term): (&mut Tensor, &Tensor)| *sum = plus(*sum, weight, term);
            sum.time += weight * snapshot.time;
            let displacements = sum.displacement.iter_mut().zip(&snapshot.displacement);
            displacements.for_each(|(u, &v)| *u += v * weight);
            sum.stress.iter_mut().zip(&snapshot.stress).for_each(add);
            sum.creep.iter_mut().zip(&snapshot.creep).for_each(add);
        }
        sum
    }
}

/// Lagrange's weights for the value at `time`.
fn interpolation(times: &[f64], time: f64) -> Vec<f64> {
    let weight = |own: &f64| {
        times.iter().filter(|t| *t != own).map(|other| (time - other) / (own - other)).product()
    };
    times.iter().map(weight).collect()
}

/// The weights for the derivative at the first of `times`.
fn differentiation(times: &[f64]) -> Vec<f64> {
    let (now, past) = (times[0], &times[1..]);
    let earlier = interpolation(past, now).into_iter().zip(past).map(|(w, t)| w / (t - now));
    [past.iter().map(|t| (now - t).recip()).sum()].into_iter().chain(earlier).collect()
}

pub struct Stepper<'a, 'b> {
    stiffness: &'a mut Stiffness<'b>,
    forces: &'a [Point],
    law: Law,
    /// Whether each quadrature point is near a tip. That region must converge separately.
    near_tip: Vec<bool>,
    /// The latest first.
    history: VecDeque<Snapshot>,
    step: f64,
    interrupted: &'a dyn Fn() -> bool,
    /// Factorisations so far.
    pub iterations: usize,
}

impl<'a, 'b> Stepper<'a, 'b> {
    /// Go from the `elastic` solution at time 0 to the time `first`, in one backward Euler step.
    pub fn start(
        (stiffness, forces): (&'a mut Stiffness<'b>, &'a [Point]),
        law: Law,
        near_tip: Vec<bool>,
        (elastic, first): (Snapshot, f64),
        interrupted: &'a dyn Fn() -> bool,
    ) -> Result<Self> {
        let mut guess = Snapshot { time: first, ..elastic.clone() };
        guess.stress.iter_mut().for_each(|s| *s = s.map(|x| x * law.relaxed_share(*s, first)));
        let (history, step) = (VecDeque::from([elastic]), 0.3);
        let mut stepper =
            Self { stiffness, forces, law, near_tip, history, step, interrupted, iterations: 0 };
        let snapshot = stepper.solve(guess, 1)?;
        stepper.history.push_front(snapshot);
        Ok(stepper)
    }

    pub fn now(&self) -> &Snapshot {
        &self.history[0]
    }

    fn times(&self, count: usize) -> Vec<f64> {
        self.history.iter().take(count).map(|snapshot| snapshot.time).collect()
    }

    /// The solution at a time within the last step, or a guess just beyond it.
    pub fn at(&self, time: f64) -> Snapshot {
        // The fields are nearly powers of the time, so its logarithm is the better abscissa.
        let known = self.times(ORDER + 1).into_iter().filter(|&t| t > 0.0);
        let weights = interpolation(&known.map(f64::ln).collect::<Vec<_>>(), time.ln());
        Snapshot { time, ..Snapshot::blend(&self.history, &weights) }
    }

    /// The rates of every field, now.
    pub fn rates(&self) -> Snapshot {
        Snapshot::blend(&self.history, &differentiation(&self.times(ORDER + 1)))
    }

    /// Take one step, as long as the tolerance allows.
    pub fn advance(&mut self) -> Result<()> {
        // The rates are singular at time 0, so only the first step uses the solution there.
        let known = self.history.iter().filter(|snapshot| snapshot.time > 0.0).count();
        while self.step >= SHORTEST_STEP {
            let guess = self.at(self.now().time * (1.0 + self.step));
            let snapshot = match self.solve(guess, known.min(ORDER)) {
                Err(error) if error.is_numerical() => {
                    self.step *= 0.4;
                    continue;
                }
                solved => solved?,
            };
            let error = if known > ORDER { self.error(&snapshot) / STEP_TOLERANCE } else { 1.0 };
            let factor = error.powf(-1.0 / ORDER as f64).clamp(0.5, 1.1);
            // The error also comes from the steps before, which a shorter one cannot mend.
            self.step = (self.step * factor).clamp(0.04_f64.min(self.step), LONGEST_STEP);
            self.history.push_front(snapshot);
            self.history.truncate(ORDER + 1);
            return Ok(());
        }
        Err(Error::NotConverged)
    }

    /// Milne's estimate of the formula's relative error in the creep rate.
    fn error(&self, snapshot: &Snapshot) -> f64 {
        let times = self.times(ORDER + 1);
        let predicted = Snapshot::blend(&self.history, &interpolation(&times, snapshot.time));
        let (mut errors, mut powers) = ([0.0; 2], [0.0; 2]);
        for (i, site) in self.stiffness.body.sites.iter().enumerate() {
            let stress = self.law.equivalent_stress(snapshot.stress[i]);
            let miss = equivalent_strain(plus(snapshot.creep[i], -1.0, predicted.creep[i]));
            let zone = usize::from(self.near_tip[i]);
            errors[zone] += site.weight * stress * miss / (snapshot.time - times[ORDER]);
            powers[zone] += site.weight * stress * stress * self.law.fluidity(stress);
        }
        (errors[0] / powers[0]).max(errors[1] / powers[1])
    }

    /// Solve for the snapshot that `guess` is close to, by the formula of this order.
    fn solve(&mut self, mut guess: Snapshot, order: usize) -> Result<Snapshot> {
        let (body, law) = (self.stiffness.body, self.law);
        let weights = differentiation(&[&[guess.time], &self.times(order)[..]].concat());
        let past: Vec<f64> = weights[1..].iter().map(|weight| -weight / weights[0]).collect();
        let before = Snapshot::blend(&self.history, &past).creep;
        for iteration in 0..MAX_ITERATIONS {
            if (self.interrupted)() {
                return Err(Error::Interrupted);
            }
            let strains: Vec<_> =
                body.gradients(&guess.displacement).iter().map(|g| g.strain()).collect();
            let linearise = |i: usize| {
                let ([xx, yy, xy], stress) = (strains[i], guess.stress[i]);
                let creep = law.creep_strain(strains[i], stress);
                let whole = [xx, yy, xy, creep[3] + law.elastic_strain(stress)[3]];
                // The first guess's strain is too rough to clip its stress, hence `iteration > 0`.
                let strain = plus(whole, -1.0, before[i]);
                law.linearise(stress, strain, weights[0].recip(), iteration > 0)
            };
            let points: Vec<Linearised> = (0..strains.len()).map(linearise).collect();
            let (mut errors, mut powers) = ([0.0; 2], [0.0; 2]);
            for ((point, site), &near) in points.iter().zip(&body.sites).zip(&self.near_tip) {
                errors[usize::from(near)] += site.weight * point.error;
                powers[usize::from(near)] += site.weight * point.dissipation;
            }
            if !(errors[0] + errors[1]).is_finite() {
                break;
            }
            let within =
                |zone: usize| law.n * errors[zone] <= NEWTON_TOLERANCE.powi(2) * powers[zone];
            if iteration > 0 && within(0) && within(1) {
                let pairs = strains.iter().zip(&guess.stress);
                guess.creep = pairs.map(|(&strain, &s)| law.creep_strain(strain, s)).collect();
                return Ok(guess);
            }
            self.iterations += 1;
            self.stiffness.factorise(&points.iter().map(Linearised::moduli).collect::<Vec<_>>())?;
            let trials: Vec<_> = points.iter().map(|point| in_plane(point.trial)).collect();
            let step = self.stiffness.solve(body.residual(self.forces, &trials));
            let changes = points.iter().zip(body.gradients(&step));
            guess.stress = changes.map(|(point, g)| point.stress_after(g.strain())).collect();
            guess.displacement.iter_mut().zip(step).for_each(|(u, step)| *u += step);
        }
        Err(Error::NotConverged)
    }
}
