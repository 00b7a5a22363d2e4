//! Norton's law with von Mises's flow rule, scaled so that its numbers stay near one.

use crate::tensor::{Isotropic, Moduli, State, Voigt, apply, dot, plus, scaled};

/// In plane strain the flow is made slightly compressible: Poisson's ratio is a half minus this.
/// Quartic triangles do not lock as it tends to zero (Scott and Vogelius, 1985).
pub(crate) const COMPRESSIBILITY: f64 = 1e-5;

/// The bulk modulus of the linear term. That term is compressible even in plane strain, since
/// unstressed material would otherwise be so stiff that the factorisation lost all its digits.
const VISCOUS_BULK: f64 = 1.0;

/// The strain rate is `(σe/scale)^(n-1) · compliance · σ`, plus a small linear term.
#[derive(Debug, Clone)]
pub struct Norton {
    pub n: f64,
    pub scale: f64,
    /// The size of the linear term, without which unstressed material would be infinitely stiff.
    pub viscous: f64,
    solid: Isotropic,
    compliance: Moduli,
    stiffness: Moduli,
}

/// The law at one stress.
#[derive(Debug, Clone, Copy)]
pub struct Flow {
    /// The square of the equivalent stress.
    pub squared: f64,
    /// `(σe/scale)^(n-1)`
    pub power: f64,
}

impl Norton {
    /// The law at n = 1 and unit scale.
    pub fn linear(state: State) -> Self {
        let poisson = match state {
            State::PlaneStress => 0.5,
            State::PlaneStrain => 0.5 - COMPRESSIBILITY,
        };
        let solid = Isotropic::new(state, poisson);
        let (compliance, stiffness) = (solid.compliance(), solid.stiffness());
        Self { n: 1.0, scale: 1.0, viscous: 1e-9, solid, compliance, stiffness }
    }

    pub fn with(&self, n: f64, scale: f64) -> Self {
        Self { n, scale, ..*self }
    }

    pub fn equivalent_stress(&self, stress: Voigt) -> f64 {
        dot(stress, apply(&self.compliance, stress)).max(0.0).sqrt()
    }

    pub fn equivalent_rate(&self, rate: Voigt) -> f64 {
        dot(rate, apply(&self.stiffness, rate)).max(0.0).sqrt()
    }

    pub fn flow(&self, stress: Voigt) -> Flow {
        let squared = dot(stress, apply(&self.compliance, stress)).max(1e-40 * self.scale.powi(2));
        Flow { squared, power: (squared / self.scale.powi(2)).powf((self.n - 1.0) / 2.0) }
    }

    /// The rate of shear over that of the linear solid.
    pub fn fluidity(&self, flow: Flow) -> f64 {
        flow.power + self.viscous
    }

    fn viscous_rate(&self, stress: Voigt) -> Voigt {
        let compliance = Isotropic { bulk: VISCOUS_BULK, ..self.solid }.compliance();
        scaled(apply(&compliance, stress), self.viscous)
    }

    pub fn rate(&self, stress: Voigt, flow: Flow) -> Voigt {
        plus(self.viscous_rate(stress), flow.power, apply(&self.compliance, stress))
    }

    /// The derivative of the stress by the strain rate.
    pub fn tangent(&self, stress: Voigt, flow: Flow) -> Moduli {
        let Isotropic { bulk, shear } = self.solid;
        let bulk = bulk / (flow.power + self.viscous * bulk / VISCOUS_BULK);
        let secant = Isotropic { bulk, shear: shear / self.fluidity(flow) }.stiffness();
        // The compliance gains a term along the flow, which Sherman and Morrison's formula inverts.
        let (normal, extra) = (apply(&self.compliance, stress), (self.n - 1.0) * flow.power);
        let along = apply(&secant, normal);
        let softening = -extra / (flow.squared + extra * dot(normal, along));
        let row = |i: usize| plus(secant[i], softening * along[i], along);
        [row(0), row(1), row(2)]
    }

    /// The potential whose derivative by the stress is the strain rate.
    pub fn complementary_energy(&self, stress: Voigt, flow: Flow) -> f64 {
        flow.squared * flow.power / (self.n + 1.0) + dot(stress, self.viscous_rate(stress)) / 2.0
    }

    /// An equivalent stress that gives between one and two times this equivalent rate.
    pub fn stress_for(&self, rate: f64) -> f64 {
        (self.scale * (rate / self.scale).powf(self.n.recip())).min(rate / self.viscous)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tangent_inverts_the_derivative_of_the_rate() {
        for state in [State::PlaneStress, State::PlaneStrain] {
            let law = Norton::linear(state).with(7.0, 1.2);
            let (stress, step) = ([1.3, -0.2, 0.4], [2e-5, 1e-5, -3e-5]);
            let rate = |stress| law.rate(stress, law.flow(stress));
            let change = plus(rate(plus(stress, 0.5, step)), -1.0, rate(plus(stress, -0.5, step)));
            let miss = plus(apply(&law.tangent(stress, law.flow(stress)), change), -1.0, step);
            assert!(dot(miss, miss).sqrt() < 1e-9, "{state:?}: {miss:?}");
        }
    }
}
