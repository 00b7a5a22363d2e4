//! Elasticity plus Norton creep over one implicit step, with a Young's modulus of one.

use crate::norton::COMPRESSIBILITY;
use crate::tensor::{Moduli, State, Voigt, plus};

/// xx, yy, xy and zz. A strain's third entry is the engineering shear.
pub type Tensor = [f64; 4];

pub fn dot(a: Tensor, b: Tensor) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]
}

pub fn in_plane([xx, yy, xy, _]: Tensor) -> Voigt {
    [xx, yy, xy]
}

/// The strain of an isotropic solid with this Poisson's ratio.
fn compliance(poisson: f64, [xx, yy, xy, zz]: Tensor) -> Tensor {
    let (own, others) = (1.0 + poisson, poisson * (xx + yy + zz));
    [own * xx - others, own * yy - others, 2.0 * own * xy, own * zz - others]
}

/// Von Mises's equivalent of a strain.
pub fn equivalent_strain([xx, yy, xy, zz]: Tensor) -> f64 {
    let squares = (xx - yy).powi(2) + (yy - zz).powi(2) + (zz - xx).powi(2);
    (2.0 / 9.0 * squares + xy * xy / 3.0).sqrt()
}

/// The creep rate is `(σe/scale)^(n-1)` times the strain of an incompressible solid.
#[derive(Clone, Copy)]
pub struct Law {
    pub state: State,
    pub poisson: f64,
    pub n: f64,
    pub scale: f64,
}

/// The law linearised about one stress.
pub struct Linearised {
    /// The stress that the present strain would give.
    pub trial: Tensor,
    /// The stress for a unit of each strain in the plane.
    pub tangent: [Tensor; 3],
    /// The energy of the mismatch in strain, and that which the step's creep dissipates.
    pub error: f64,
    pub dissipation: f64,
}

impl Linearised {
    pub fn moduli(&self) -> Moduli {
        self.tangent.map(in_plane)
    }

    pub fn stress_after(&self, strain: Voigt) -> Tensor {
        (0..3).fold(self.trial, |stress, i| plus(stress, strain[i], self.tangent[i]))
    }
}

impl Law {
    pub fn elastic_strain(&self, stress: Tensor) -> Tensor {
        compliance(self.poisson, stress)
    }

    fn flow_poisson(&self) -> f64 {
        if self.state == State::PlaneStrain { 0.5 - COMPRESSIBILITY } else { 0.5 }
    }

    pub fn equivalent_stress(&self, stress: Tensor) -> f64 {
        dot(stress, compliance(self.flow_poisson(), stress)).max(1e-60).sqrt()
    }

    /// The equivalent creep rate over the equivalent stress.
    pub fn fluidity(&self, equivalent: f64) -> f64 {
        (equivalent / self.scale).powf(self.n - 1.0)
    }

    /// The creep strain: the total `strain`, which is given in the plane, minus the elastic one.
    pub fn creep_strain(&self, strain: Voigt, stress: Tensor) -> Tensor {
        let elastic = self.elastic_strain(stress);
        let [xx, yy, xy] = [0, 1, 2].map(|i| strain[i] - elastic[i]);
        [xx, yy, xy, if self.state == State::PlaneStrain { -elastic[3] } else { -xx - yy }]
    }

    /// Linearise `strain = elastic(σ) + weight × creep rate(σ)` about `stress`.
    ///
    /// If `clip`, a stress that would creep far more than `strain` allows is first scaled down,
    /// since Newton's method converges slowly on a power law when it starts too high.
    pub fn linearise(&self, stress: Tensor, strain: Tensor, weight: f64, clip: bool) -> Linearised {
        let (mut stress, mut equivalent) = (stress, self.equivalent_stress(stress));
        let mut flow = weight * self.fluidity(equivalent);
        let allowed = 2.0 * equivalent_strain(strain);
        let mut cut = 0.0;
        if clip && flow > 1e-3 && flow * equivalent > allowed && allowed > 0.0 {
            cut = 1.0 - (allowed / (flow * equivalent)).powf(self.n.recip());
            stress = plus(stress, -cut, stress);
            equivalent *= 1.0 - cut;
            flow = weight * self.fluidity(equivalent);
        }
        let normal = compliance(self.flow_poisson(), stress);
        let along = (self.n - 1.0) * flow / (equivalent * equivalent);
        let mut matrix: [Tensor; 4] = std::array::from_fn(|i| {
            let unit = std::array::from_fn(|j| f64::from(i == j));
            let row = plus(self.elastic_strain(unit), flow, compliance(self.flow_poisson(), unit));
            plus(row, along * normal[i], normal)
        });
        invert(&mut matrix, if self.state == State::PlaneStrain { 4 } else { 3 });
        let mismatch = plus(plus(strain, -1.0, self.elastic_strain(stress)), -flow, normal);
        let correction = matrix.map(|row| dot(row, mismatch));
        let dissipation = flow * equivalent * equivalent;
        Linearised {
            trial: plus(stress, 1.0, correction),
            tangent: [matrix[0], matrix[1], matrix[2]],
            error: dot(mismatch, correction) + cut * dissipation,
            dissipation,
        }
    }

    /// Neuber's rule: the share of an elastic stress that keeps its product with the strain.
    pub fn relaxed_share(&self, stress: Tensor, weight: f64) -> f64 {
        let flow = weight * self.fluidity(self.equivalent_stress(stress));
        (1.0 + flow).powf(-1.0 / (self.n + 1.0))
    }
}

/// Invert the leading `size` rows and columns of a positive definite matrix, and clear the rest.
fn invert(matrix: &mut [Tensor; 4], size: usize) {
    if size == 3 {
        matrix.iter_mut().for_each(|row| row[3] = 0.0);
        matrix[3] = [0.0; 4];
    }
    for k in 0..size {
        let scale = std::mem::replace(&mut matrix[k][k], 1.0).recip();
        matrix[k] = matrix[k].map(|x| x * scale);
        for i in (0..size).filter(|&i| i != k) {
            let factor = std::mem::take(&mut matrix[i][k]);
            matrix[i] = plus(matrix[i], -factor, matrix[k]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn newtons_method_finds_the_stress_of_a_uniaxial_step() {
        let law = Law { state: State::PlaneStress, poisson: 0.3, n: 5.0, scale: 1.0 };
        // At a stress of 2, a weight of 0.25 gives a creep strain of 8.
        let strain = [2.0 + 8.0, -0.6 - 4.0, 0.0, -4.6];
        let step = |stress, _| law.linearise(stress, strain, 0.25, true).trial;
        let miss = plus((0..8).fold([50.0, 0.0, 0.0, 0.0], step), -1.0, [2.0, 0.0, 0.0, 0.0]);
        assert!(dot(miss, miss) < 1e-20, "{miss:?}");
    }
}
