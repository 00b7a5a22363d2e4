//! The elastic stresses in a thin disc whose thickness and temperature vary with the radius.
//!
//! With t = ln r, e = E u/r, N = h σr and θ = E α T, plane stress gives
//!
//! ```text
//! de/dt = (1 - ν²) N/h - (1 + ν) (e - θ)        dN/dt = h (e - θ - ρω²r²) - (1 - ν) N
//! ```
//!
//! and `σθ = e - θ + ν σr`. Runge and Kutta's method carries each load's solution from the bore to
//! the rim. A multiple of the unloaded solution then gives the rim its stress.

use cracklife_formula::{Expr, Range, watch};

use super::disc::Edge;

/// A disc has at least this many pieces. Each takes four steps, and gets a quartic through them.
const PIECES: usize = 8;
const STEPS: usize = 4;
/// A disc without a bore starts at this share of its second radius, where σr and σθ are still equal.
const CENTRE: f64 = 0.02;
/// From five even values to the quartic through them, in a coordinate from 0 to 4. Over 24.
const QUARTIC: [[f64; 5]; 5] = [
    [24.0, 0.0, 0.0, 0.0, 0.0],
    [-50.0, 96.0, -72.0, 32.0, -6.0],
    [35.0, -104.0, 114.0, -56.0, 11.0],
    [-10.0, 36.0, -48.0, 28.0, -6.0],
    [1.0, -4.0, 6.0, -4.0, 1.0],
];

/// A place along the radius. Thickness and temperature follow straight lines between two.
#[derive(Clone, Copy)]
pub struct Station {
    pub radius: Expr,
    pub thickness: Expr,
    /// Young's modulus times the thermal strain, in MPa.
    pub heat: Expr,
}

/// In MPa, but for `spin`, which is ρω² in MPa/m².
#[derive(Clone, Copy)]
pub struct Loads {
    pub spin: Expr,
    pub pressure: Expr,
    pub rim: Expr,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    Loads,
    Heat,
    Both,
}

/// e and N.
type State = [Expr; 2];

pub struct ThinDisc {
    pub stations: Vec<Station>,
    pub density: Expr,
    pub loads: Loads,
    poisson: Expr,
    /// The ends and the middles of all the steps.
    places: Vec<Station>,
    /// For each piece, ln r at its start and the length of its steps.
    pieces: Vec<[Expr; 2]>,
    /// At the ends of the steps: under the loads, and under the heat.
    states: [Vec<State>; 2],
}

impl Station {
    fn towards(self, next: Self, radius: Expr) -> Self {
        let share = (radius - self.radius) * (1.0 / (next.radius - self.radius));
        let between = |ours: Expr, theirs: Expr| ours + (theirs - ours) * share;
        Self {
            radius,
            thickness: between(self.thickness, next.thickness),
            heat: between(self.heat, next.heat),
        }
    }
}

impl ThinDisc {
    /// There are two stations or more. A `solid` disc's first is at its centre.
    pub fn new(
        stations: Vec<Station>,
        solid: bool,
        loads: Loads,
        density: Expr,
        poisson: Expr,
    ) -> Self {
        let (mut places, mut pieces) = (Vec::new(), Vec::new());
        for (i, pair) in stations.windows(2).enumerate() {
            let (centre, count) = (solid && i == 0, PIECES.div_ceil(stations.len() - 1));
            let count = if centre { count.max(PIECES / 2) } else { count };
            let mut radius = if centre { pair[1].radius * CENTRE } else { pair[0].radius };
            let (first, halves) = (radius.ln(), 2 * STEPS * count);
            let half = (pair[1].radius.ln() - first) * (1.0 / halves as f64);
            pieces.extend((0..count).map(|k| [first + half * (2 * STEPS * k) as f64, half * 2.0]));
            for _ in 0..halves {
                places.push(pair[0].towards(pair[1], radius));
                radius = radius * half.exp();
            }
        }
        places.extend(stations.last());
        let states = Default::default();
        let mut disc = Self { stations, density, loads, poisson, places, pieces, states };
        let (bore, zero) = (disc.places[0], Expr::from(0.0));
        let free = if solid { [1.0 - poisson, bore.thickness] } else { [1.0.into(), zero] };
        let free = disc.shoot(free, zero, 0.0);
        let with_rim = |states: Vec<State>, force: Expr| {
            let multiple = (force - states[states.len() - 1][1]) / free[free.len() - 1][1];
            states.iter().zip(&free).map(|(x, y)| [0, 1].map(|i| x[i] + multiple * y[i])).collect()
        };
        let loaded = disc.shoot([zero, -loads.pressure * bore.thickness], loads.spin, 0.0);
        let heated = disc.shoot([bore.heat, zero], zero, 1.0);
        disc.states = [with_rim(loaded, loads.rim * disc.rim().thickness), with_rim(heated, zero)];
        disc
    }

    pub fn rim(&self) -> Station {
        self.stations[self.stations.len() - 1]
    }

    /// Each step's length in ln r, with its start, its middle and its end.
    fn steps(&self) -> impl DoubleEndedIterator<Item = (Expr, &[Station])> {
        (0..STEPS * self.pieces.len())
            .map(|i| (self.pieces[i / STEPS][1], &self.places[2 * i..][..3]))
    }

    /// From `state` at the bore, with this factor on the heat.
    fn shoot(&self, mut state: State, spin: Expr, heating: f64) -> Vec<State> {
        let nu = self.poisson;
        let slope = |at: &Station, [e, force]: State| {
            let (elastic, h) = (e - at.heat * heating, at.thickness);
            [
                force * ((1.0 - nu.square()) / h) + elastic * (-1.0 - nu),
                (elastic - spin * at.radius.square()) * h + force * (nu - 1.0),
            ]
        };
        let mut states = vec![state];
        for (step, at) in self.steps() {
            let moved = |by: Expr, rate: State| [0, 1].map(|i| state[i] + by * rate[i]);
            let first = slope(&at[0], state);
            let second = slope(&at[1], moved(step * 0.5, first));
            let third = slope(&at[1], moved(step * 0.5, second));
            let fourth = slope(&at[2], moved(step, third));
            let sum = [0, 1].map(|i| (first[i] + fourth[i]) + (second[i] + third[i]) * 2.0);
            state = moved(step * (1.0 / 6.0), sum);
            states.push(state);
        }
        states
    }

    /// At the end of each step: the place, and e - θ and N there.
    fn nodes(&self, cause: Cause) -> impl Iterator<Item = (Station, State)> {
        let [loaded, heated] = &self.states;
        self.places.iter().step_by(2).zip(loaded.iter().zip(heated)).map(move |(&at, (&x, &y))| {
            let y = [y[0] - at.heat, y[1]];
            let state = match cause {
                Cause::Loads => x,
                Cause::Heat => y,
                Cause::Both => [x[0] + y[0], x[1] + y[1]],
            };
            (at, state)
        })
    }

    /// σr and σθ.
    fn stresses(&self, thickness: Expr, [elastic, force]: State) -> [Expr; 2] {
        let radial = force / thickness;
        [radial, elastic + self.poisson * radial]
    }

    /// The function of the radius that has these values at the ends of the steps.
    fn through(&self, values: Vec<Expr>) -> impl Fn(Expr) -> Expr + use<> {
        let term = |own: &[Expr], row: &[f64; 5]| {
            own.iter().zip(row).fold(Expr::from(0.0), |sum, (&y, weight)| sum + y * (weight / 24.0))
        };
        let quartic = |(i, &[start, step]): (usize, &[Expr; 2])| {
            let terms = [1, 2, 3, 4].map(|k| term(&values[STEPS * i..], &QUARTIC[k]));
            ([-start / step, 1.0 / step], terms)
        };
        let quartics: Vec<_> = self.pieces.iter().enumerate().map(quartic).collect();
        // Each piece adds its rise up to the radius, so nothing needs to be looked up.
        move |radius| {
            quartics.iter().fold(values[0], |sum, &([shift, scale], [a, b, c, d])| {
                let t = (radius.max(1e-300).ln() * scale + shift).max(0.0).min(STEPS as f64);
                sum + (((d * t + c) * t + b) * t + a) * t
            })
        }
    }

    /// The sum over the stretches between stations of `each`, which takes a stretch's start and
    /// its place that is nearest to `radius`.
    fn up_to(&self, radius: Expr, each: impl Fn(Station, Station) -> Expr) -> Expr {
        self.stations.windows(2).fold(0.0.into(), |sum, pair| {
            sum + each(
                pair[0],
                pair[0].towards(pair[1], radius.max(pair[0].radius).min(pair[1].radius)),
            )
        })
    }

    pub fn thickness(&self, radius: Expr) -> Expr {
        self.stations[0].thickness + self.up_to(radius, |from, to| to.thickness - from.thickness)
    }

    /// The area of the section between the bore and a radius.
    pub fn area(&self, radius: Expr) -> Expr {
        self.up_to(radius, |from, to| (to.thickness + from.thickness) * (to.radius - from.radius))
            * 0.5
    }

    pub fn mass(&self) -> Expr {
        let moment = self.up_to(self.rim().radius, |a, b| {
            let ends = a.thickness * (a.radius * 2.0 + b.radius)
                + b.thickness * (a.radius + b.radius * 2.0);
            ends * (b.radius - a.radius)
        });
        moment * (std::f64::consts::PI / 3.0) * self.density
    }

    /// σr and σθ at a radius, under the loads and the heat together.
    pub fn at(&self, radius: Expr) -> [Expr; 2] {
        let part =
            |i: usize| self.through(self.nodes(Cause::Both).map(|(_, x)| x[i]).collect())(radius);
        self.stresses(self.thickness(radius), [part(0), part(1)])
    }

    /// The greatest σr and σθ, or with `size` the greatest size of each.
    pub fn greatest(&self, cause: Cause, size: bool) -> [Expr; 2] {
        let all = self.nodes(cause).map(|(at, state)| self.stresses(at.thickness, state));
        let all = all.map(|pair| if size { pair.map(Expr::abs) } else { pair });
        all.reduce(|most, next| [0, 1].map(|i| most[i].max(next[i]))).expect("a disc has steps")
    }

    /// Against the radius, σθ plus `pressure`, times the root of the thickness and `factor`.
    pub fn weighted_hoop(
        &self,
        cause: Cause,
        pressure: Expr,
        factor: Expr,
    ) -> impl Fn(Expr) -> Expr + use<> {
        let value = |(at, state): (Station, State)| {
            (self.stresses(at.thickness, state)[1] + pressure) * at.thickness.sqrt() * factor
        };
        self.through(self.nodes(cause).map(value).collect())
    }

    /// How far each other station is from an edge, and how much thinner than it.
    pub fn seen_from(&self, edge: Edge) -> (Station, impl Iterator<Item = [Expr; 2]>) {
        let (own, others) = match edge {
            Edge::Inner => (self.stations[0], &self.stations[1..]),
            Edge::Outer => (self.rim(), &self.stations[..self.stations.len() - 1]),
        };
        (
            own,
            others
                .iter()
                .map(move |x| [(x.radius - own.radius).abs(), own.thickness - x.thickness]),
        )
    }

    /// Warn if an edge is so thick that axisymmetric elements may find 5 % more stress there.
    pub fn watch_thickness(&self, edge: Edge) {
        let (own, others) = self.seen_from(edge);
        let mut excess =
            others.fold(0.0.into(), |most: Expr, [distance, less]| most.max(less / distance));
        let name = if edge == Edge::Inner { "hub" } else { "rim" };
        if edge == Edge::Inner {
            let radius = Expr::from(0.0).if_less(own.radius, own.radius, self.rim().radius * 0.25);
            excess = excess.max(own.thickness / radius * 0.5);
        }
        let warning = format!(
            "the rotor's {name} is so thick, or thins so quickly, that the theory of thin discs may \
             put its stress 5 % too low or more: check it with cracklife.fe.solve_section"
        );
        watch(excess, Range::between(0.0, 1.0), &warning);
    }

    /// The yield stresses at which the disc would burst, by Tresca's rule. The first three are the
    /// rotation's, the pressure's and the rim load's parts of that for a burst across the hoop.
    /// With the fourth, an outer ring tears away from a thin web.
    pub fn bursting(&self) -> [Expr; 4] {
        let (Loads { spin, pressure, rim }, edge) = (self.loads, self.rim());
        let pull = rim * (edge.radius * edge.thickness);
        let [mut per_radius, mut area, mut moment, mut tearing] = [Expr::from(0.0); 4];
        for (step, at) in self.steps().rev() {
            let simpson = |f: fn(&Station) -> Expr| {
                (f(&at[0]) + f(&at[2]) + f(&at[1]) * 4.0) * (step * (1.0 / 6.0))
            };
            per_radius = per_radius + simpson(|x| x.thickness);
            area = area + simpson(|x| x.thickness * x.radius);
            moment = moment + simpson(|x| x.thickness * x.radius * x.radius.square());
            tearing = tearing.max((spin * moment + pull) / (at[0].thickness * at[0].radius + area));
        }
        let per_area = 1.0 / self.area(edge.radius);
        let pressed = pressure * self.stations[0].thickness / per_radius;
        [spin * moment * per_area, pressed, pull * per_area, tearing.max(rim)]
    }
}
