//! The probability of failure, by sampling.
//!
//! Every random input is a function of independent standard normal variables `u`, so a life is one
//! formula of `u`. Sampling evaluates it, and the search for a design point differentiates it.

mod inspection;
mod normals;
mod sampler;
mod tally;

use std::convert::Infallible;
use std::sync::Arc;

use once_cell::race::OnceBox;

pub use inspection::Inspections;
pub use normals::Normals;
pub use sampler::Run;
pub use tally::{Histogram, Tally};

use crate::outputs::{LENGTH, STOP};
use crate::request::Request;
use crate::{Answer, Error};
use cracklife_formula::piecewise::Piecewise;
use cracklife_formula::{Expr, Formula, Input, Program, Range};

/// An input as a function of its normal score.
pub enum Marginal {
    Fixed(f64),
    Normal {
        mean: f64,
        sd: f64,
    },
    LogNormal {
        median: f64,
        sigma: f64,
    },
    /// Past its ends, the table keeps its values there.
    Tabulated(Arc<Piecewise>),
}

/// A life whose inputs scatter.
pub struct RandomLife {
    /// From `u` to the life, the final length, the stop and the initial length.
    pub formula: Formula,
    program: Arc<Program>,
    /// From `u` to the random inputs.
    inputs: Formula,
    /// From `u` and a crack length to the time at which the crack is that long.
    growth: Formula,
    growth_program: OnceBox<Arc<Program>>,
    gradient: OnceBox<Arc<Program>>,
}

fn variable(i: usize) -> Expr {
    Input { name: format!("u{i}").into(), ..Input::new("", "", Range::FINITE) }.read()
}

fn traced(build: impl FnOnce() -> Vec<Expr>) -> Formula {
    let Ok(formula) = Formula::trace(|| Ok::<_, Infallible>(build()));
    formula
}

impl RandomLife {
    /// `marginals` has an entry for each input of `life`. `factor` has a row for each random one,
    /// whose product with `u` is that input's normal score.
    pub fn new(life: &Request, marginals: &[Marginal], factor: &[Vec<f64>]) -> Answer<Self> {
        let (Some(length), Some(stop)) = (life.output(&LENGTH), life.output(&STOP)) else {
            return Err(Error::Invalid("only a life has a probability of failure".into()));
        };
        let (a0, af, life) = (life.input("a0")?, life.input("af")?, &life.formula);
        let random: Vec<usize> =
            (0..marginals.len()).filter(|&i| !matches!(marginals[i], Marginal::Fixed(_))).collect();
        let size = random.len();
        let square = factor.len() == size && factor.iter().all(|row| row.len() == size);
        if marginals.len() != life.inputs().len() || !square {
            return Err(Error::Invalid("the distributions do not fit the life's inputs".into()));
        }
        let values = || {
            let u: Vec<Expr> = (0..size).map(variable).collect();
            let mut scores = factor.iter().map(|row| {
                row.iter().zip(&u).fold(Expr::from(0.0), |sum, (&weight, &u)| sum + u * weight)
            });
            let mut score = || scores.next().expect("a row for each random input");
            let value = |marginal: &Marginal| match marginal {
                Marginal::Fixed(value) => Expr::from(*value),
                Marginal::Normal { mean, sd } => score() * *sd + *mean,
                Marginal::LogNormal { median, sigma } => (score() * *sigma).exp() * *median,
                Marginal::Tabulated(table) => {
                    let [low, high] = table.ends();
                    table.at(score().max(low).min(high))[0]
                }
            };
            marginals.iter().map(value).collect::<Vec<_>>()
        };
        let formula = traced(|| {
            let values = values();
            let outputs = life.inline_checked(&values);
            vec![outputs[0], outputs[length], outputs[stop], values[a0]]
        });
        let inputs = traced(|| {
            let values = values();
            random.iter().map(|&i| values[i]).collect()
        });
        let growth = traced(|| {
            let mut values = values();
            values[af] = variable(size);
            vec![life.inline(&values)[0]]
        });
        let (growth_program, gradient) = (OnceBox::new(), OnceBox::new());
        Ok(Self { program: formula.compile(), formula, inputs, growth, growth_program, gradient })
    }

    /// The number of random inputs.
    pub fn size(&self) -> usize {
        self.formula.inputs().len()
    }

    /// From `u` to the life, the final length, the stop and the initial length.
    pub fn life(&self) -> Arc<Program> {
        self.program.clone()
    }

    /// From `u` to the random inputs.
    pub fn inputs(&self) -> Arc<Program> {
        self.inputs.compile()
    }

    /// From `u` to the life and its derivatives by `u`.
    pub fn gradient(&self) -> Arc<Program> {
        let compile =
            || self.formula.gradient(&(0..self.size()).collect::<Vec<_>>()).compile().into();
        self.gradient.get_or_init(compile).clone()
    }

    fn growth(&self) -> Arc<Program> {
        self.growth_program.get_or_init(|| self.growth.compile().into()).clone()
    }
}
