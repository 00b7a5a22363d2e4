//! Steady Norton creep, by Newton's method and continuation in n.
//!
//! The law is linearised about a stress kept at each quadrature point, not about the strain rate,
//! which converges from much further away. After each step that stress is in equilibrium and the
//! velocity is compatible, so their mismatch under the law measures the error that is left.

use crate::body::{Body, Stiffness};
use crate::geometry::Point;
use crate::loads::Loads;
use crate::norton::{Flow, Norton};
use crate::tensor::{Gradient, State, Voigt, apply, dot, plus, scaled};
use crate::tip::{Contours, Domains};
use crate::{Error, Result};

/// Limits on the root mean square of the relative mismatch in strain rate: at a requested n, at one
/// that is only a step towards it, and at one that serves only for the limit load.
const TOLERANCE: f64 = 4e-3;
const LOOSE_TOLERANCE: f64 = 0.1;
const COLLAPSE_TOLERANCE: f64 = 0.05;
const MAX_ITERATIONS: usize = 40;
/// A short crack in a thin ring feels a trace of imbalance as several per cent of its C*. So the
/// forces must balance closely, until this many iterations show that rounding allows no better.
const STRICT_ITERATIONS: usize = 10;
/// The greatest ratio of one n to the last.
const GREATEST_RATIO: f64 = 2.3;
/// A point's stress is cut back if it implies more than this many times its strain rate.
const OVERSHOOT: f64 = 2.0;

/// The solution at one n. Velocities are for the scaled `law`.
pub struct Steady {
    pub law: Norton,
    pub velocity: Vec<Point>,
    pub gradients: Vec<Gradient>,
    pub stress: Vec<Voigt>,
    flows: Vec<Flow>,
}

impl Steady {
    /// The factor that turns this solution's rates into those of Norton's law with A = 1.
    pub fn rate_scale(&self) -> f64 {
        self.law.scale.powf(self.law.n - 1.0)
    }

    /// The stress, scaled down wherever the last step took it past what the strain rate allows.
    fn limited_stress(&self) -> Vec<Voigt> {
        let cut = |(&stress, flow): (&Voigt, &Flow)| {
            scaled(stress, (flow.squared.sqrt() / self.law.equivalent_stress(stress)).min(1.0))
        };
        self.stress.iter().zip(&self.flows).map(cut).collect()
    }

    /// C* divided by Norton's A.
    pub fn c_star(&self, domains: &Domains, loads: &Loads) -> Contours {
        let energy = |i: usize| {
            dot(self.stress[i], self.gradients[i].strain())
                - self.law.complementary_energy(self.stress[i], self.flows[i])
        };
        let contours = domains.j_integral(loads, &self.stress, &self.gradients, energy);
        contours.map(|value| value * self.rate_scale())
    }

    /// The share of the dissipation round a tip that is due to the law's small linear term.
    pub fn viscous_share(&self, body: &Body, domains: &Domains) -> f64 {
        let (mut linear, mut all) = (0.0, 0.0);
        for (site, flow) in domains.points().map(|i| (body.sites[i], self.flows[i])) {
            linear += site.weight * flow.squared * self.law.viscous;
            all += site.weight * flow.squared * self.law.fluidity(flow);
        }
        linear / all
    }

    /// The power of the loads divided by Norton's A, for the body as meshed.
    pub fn load_power(&self, forces: &[Point]) -> f64 {
        forces.iter().zip(&self.velocity).map(|(f, v)| f.dot(*v)).sum::<f64>() * self.rate_scale()
    }

    /// The yield stress at which this velocity field would be a mechanism of collapse.
    pub fn collapse_stress(&self, body: &Body) -> f64 {
        let (mut power, mut rate) = (0.0, 0.0);
        for (site, flow) in body.sites.iter().zip(&self.flows) {
            power += site.weight * flow.power * flow.squared;
            rate += site.weight * flow.power * flow.squared.sqrt();
        }
        power / rate
    }
}

/// Solves one loaded body at rising n. Each solve starts from an extrapolation of the last two.
pub struct Continuation<'a, 'b> {
    stiffness: &'a mut Stiffness<'b>,
    forces: &'a [Point],
    linear: Norton,
    /// Whether each quadrature point is near a tip. That region must converge separately.
    near_tip: Vec<bool>,
    history: Vec<(f64, Vec<Voigt>)>,
    /// The stress of the material that creeps fastest, at the last n.
    scale: f64,
    interrupted: &'a dyn Fn() -> bool,
    /// Factorisations so far.
    pub iterations: usize,
}

impl<'a, 'b> Continuation<'a, 'b> {
    pub fn new(
        stiffness: &'a mut Stiffness<'b>,
        forces: &'a [Point],
        state: State,
        interrupted: &'a dyn Fn() -> bool,
    ) -> Self {
        let Body { mesh, sites, .. } = stiffness.body;
        let near = |p: Point| mesh.tips.iter().any(|t| p.distance(t.position) < 3.0 * t.radius);
        let near_tip = sites.iter().map(|site| near(site.position)).collect();
        let (linear, history, scale) = (Norton::linear(state), Vec::new(), 1.0);
        Self { stiffness, forces, linear, near_tip, history, scale, interrupted, iterations: 0 }
    }

    /// Solve at `n`, which is no less than the last.
    pub fn advance(&mut self, n: f64) -> Result<Steady> {
        self.advance_within(n, TOLERANCE)
    }

    fn advance_within(&mut self, n: f64, tolerance: f64) -> Result<Steady> {
        let mut ratio = GREATEST_RATIO;
        loop {
            let next = self.history.last().map_or(1.0, |&(last, _)| {
                let steps = ((n / last).ln() / ratio.ln()).ceil();
                if steps > 1.0 { last * (n / last).powf(steps.recip()) } else { n }
            });
            match self.newton(next, if next == n { tolerance } else { LOOSE_TOLERANCE }) {
                Ok(steady) => {
                    // Two nearly equal n would give a slope that is all noise.
                    self.history.retain(|(earlier, _)| earlier * 1.02 < next);
                    self.history.drain(..self.history.len().saturating_sub(1));
                    self.history.push((next, steady.limited_stress()));
                    self.scale = steady.collapse_stress(self.stiffness.body);
                    if next == n {
                        return Ok(steady);
                    }
                }
                // The usual cause is rounding, where nearly rigid material swings on a hinge.
                Err(error) if error.is_numerical() && ratio > 1.15 && next > 1.0 => {
                    ratio = ratio.sqrt();
                    self.linear.viscous = (30.0 * self.linear.viscous).min(1e-5);
                }
                Err(error) => return Err(error),
            }
        }
    }

    fn predict(&self, n: f64) -> Vec<Voigt> {
        let size = |stress: Voigt| self.linear.equivalent_stress(stress).max(1e-150);
        match &self.history[..] {
            [] => vec![[0.0; 3]; self.near_tip.len()],
            // Neuber's rule: where the stress is high, it keeps its product with the strain rate.
            [(last, stress)] => {
                let (mean, exponent) = (self.scale, (last - n) / (n + 1.0));
                let relaxed = |&s: &Voigt| scaled(s, (size(s) / mean).max(1.0).powf(exponent));
                stress.iter().map(relaxed).collect()
            }
            // The logarithm of the stress is nearly linear in 1/n, at a tip and far from it.
            [.., (n0, earlier), (n1, later)] => {
                let inverse = |n: f64| (n + 0.5).recip();
                let t = ((inverse(n) - inverse(*n1)) / (inverse(*n1) - inverse(*n0))).min(2.0);
                let extend = |(&a, &b): (&Voigt, &Voigt)| {
                    let (from, to) = (size(a), size(b));
                    let direction = plus(scaled(b, (1.0 + t) / to), -t / from, a);
                    let growth =
                        if to < from { (to / from).powf(t) } else { 1.0 + t * (1.0 - from / to) };
                    scaled(direction, to * growth / size(direction))
                };
                earlier.iter().zip(later).map(extend).collect()
            }
        }
    }

    fn newton(&mut self, n: f64, tolerance: f64) -> Result<Steady> {
        let body = self.stiffness.body;
        let mut stress = self.predict(n);
        let law = self.linear.with(n, self.scale);
        let mut velocity = vec![Point::default(); body.mesh.nodes.len()];
        let mut rates = vec![[0.0; 3]; stress.len()];
        let (mut flows, mut tangents, mut trials) = (Vec::new(), Vec::new(), Vec::new());
        for iteration in 0..MAX_ITERATIONS {
            if (self.interrupted)() {
                return Err(Error::Interrupted);
            }
            flows.clear();
            tangents.clear();
            trials.clear();
            // Away from the tips, and near them.
            let (mut error, mut power) = ([0.0; 2], [0.0; 2]);
            for (i, (site, &rate)) in body.sites.iter().zip(&rates).enumerate() {
                let (zone, mut about) = (usize::from(self.near_tip[i]), stress[i]);
                let (mut flow, allowed) = (law.flow(about), OVERSHOOT * law.equivalent_rate(rate));
                let dissipation = site.weight * dot(about, rate).abs();
                let excess = flow.power * flow.squared.sqrt() > allowed;
                if iteration > 0 && excess && flow.power > law.viscous {
                    let share = (law.stress_for(allowed) / flow.squared.sqrt()).min(1.0);
                    about = scaled(about, share);
                    flow = law.flow(about);
                    error[zone] += dissipation * (1.0 - share);
                }
                let tangent = law.tangent(about, flow);
                let mismatch = plus(rate, -1.0, law.rate(about, flow));
                let correction = apply(&tangent, mismatch);
                error[zone] += site.weight * dot(mismatch, correction);
                power[zone] += dissipation;
                flows.push(flow);
                tangents.push(tangent);
                trials.push(plus(about, 1.0, correction));
            }
            if !(error[0] + error[1]).is_finite() {
                break;
            }
            let within = |zone: usize| n * error[zone] <= tolerance.powi(2) * power[zone];
            // Rounding in the factorisation leaves forces unbalanced, which further steps remove.
            let balanced = || {
                let residual = body.residual(self.forces, &stress);
                let work: f64 = residual.iter().zip(&velocity).map(|(f, v)| f.dot(*v)).sum();
                let share = if iteration < STRICT_ITERATIONS { 0.005 } else { 0.1 };
                n * work.abs() <= share * tolerance * (power[0] + power[1])
            };
            if iteration > 0 && within(0) && within(1) && balanced() {
                let gradients = body.gradients(&velocity);
                return Ok(Steady { law, velocity, gradients, stress, flows });
            }
            self.iterations += 1;
            self.stiffness.factorise(&tangents)?;
            let step = self.stiffness.solve(body.residual(self.forces, &trials));
            for (i, gradient) in body.gradients(&step).iter().enumerate() {
                rates[i] = plus(rates[i], 1.0, gradient.strain());
                stress[i] = plus(trials[i], 1.0, apply(&tangents[i], gradient.strain()));
            }
            velocity.iter_mut().zip(step).for_each(|(v, step)| *v += step);
        }
        Err(Error::NotConverged)
    }

    /// The last exponent that was solved, or 1.
    pub fn exponent(&self) -> f64 {
        self.history.last().map_or(1.0, |(n, _)| *n)
    }

    /// Solve at `n`, and return [`Steady::collapse_stress`]. That is stationary at the solution,
    /// so a loose solve gives it closely.
    pub fn collapse_stress(&mut self, n: f64) -> Result<f64> {
        Ok(self.advance_within(n, COLLAPSE_TOLERANCE)?.collapse_stress(self.stiffness.body))
    }
}
