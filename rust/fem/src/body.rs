//! A supported mesh: integration over it, and the solve of its stiffness equations.

use crate::element::{MAX_NODES, MAX_POINTS, Shape};
use crate::frontal::{ELEMENT_WIDTH, ElementMatrix, Solver};
use crate::geometry::{Point, point};
use crate::mesh::Mesh;
use crate::simd::{LANES, Lanes, add_scaled, widest};
use crate::table::Table;
use crate::tensor::{Gradient, Moduli, Voigt, scaled, traction};
use crate::{Error, Result};

/// The map from the reference triangle to an element, at one point.
#[derive(Debug, Clone, Copy)]
pub struct MappedPoint {
    pub position: Point,
    /// The area that a quadrature point stands for. In a body, it is multiplied by the thickness.
    pub weight: f64,
    /// The gradients of the two reference coordinates.
    inverse: [Point; 2],
}

/// The derivatives of a nodal field along the two reference coordinates.
#[inline(always)]
pub fn reference_derivatives(shape: &Shape, values: &[Point]) -> [Point; 2] {
    let mut sums = [Point::default(); 2];
    for (gradient, &value) in shape.gradients.iter().zip(values) {
        sums[0] += value * gradient.x;
        sums[1] += value * gradient.y;
    }
    sums
}

/// One element's values of a nodal field, minus the first, so that a large offset loses no digits.
#[inline(always)]
pub fn relative(nodes: &[usize], field: &[Point]) -> [Point; MAX_NODES] {
    let mut values = [Point::default(); MAX_NODES];
    for (value, &node) in values.iter_mut().zip(nodes) {
        *value = field[node] - field[nodes[0]];
    }
    values
}

impl MappedPoint {
    pub fn new(mesh: &Mesh, nodes: &[usize], shape: &Shape, weight: f64) -> Self {
        let offsets = relative(nodes, &mesh.nodes);
        let [a, b] = reference_derivatives(shape, &offsets);
        let terms = shape.values.iter().zip(offsets);
        let position = terms.fold(mesh.nodes[nodes[0]], |sum, (&value, p)| sum + p * value);
        let area = a.cross(b);
        let inverse = [b.left() * -area.recip(), a.left() * area.recip()];
        Self { position, weight: weight * area, inverse }
    }

    /// A gradient in the reference triangle, as one in x and y.
    pub fn slope(&self, reference: Point) -> Point {
        self.inverse[0] * reference.x + self.inverse[1] * reference.y
    }

    /// The gradient of the field that has these values at the element's nodes.
    #[inline(always)]
    pub fn gradient(&self, shape: &Shape, values: &[Point]) -> Gradient {
        let ([a, b], [u, v]) = (reference_derivatives(shape, values), self.inverse);
        Gradient { dx: a * u.x + b * v.x, dy: a * u.y + b * v.y }
    }
}

/// Fields over a body are listed by node, or by quadrature point in the order of `sites`.
pub struct Body {
    pub mesh: Mesh,
    pub sites: Vec<MappedPoint>,
    /// Without one, the thickness is 1.
    thickness: Option<Table>,
}

impl Body {
    pub fn new(mesh: Mesh) -> Result<Self> {
        let mut sites = Vec::new();
        for nodes in mesh.elements() {
            let points = mesh.triangle.shapes.iter().zip(&mesh.triangle.rule);
            sites.extend(points.map(|(shape, (_, w))| MappedPoint::new(&mesh, nodes, shape, *w)));
        }
        match sites.iter().find(|site| site.weight.is_nan() || site.weight <= 0.0) {
            Some(folded) => Err(Error::MeshFailed(folded.position)),
            None => Ok(Self { mesh, sites, thickness: None }),
        }
    }

    pub fn with_thickness(mut self, thickness: Option<Table>) -> Self {
        if let Some(table) = &thickness {
            self.sites.iter_mut().for_each(|site| site.weight *= table.at(site.position));
        }
        Self { thickness, ..self }
    }

    pub fn thickness(&self, position: Point) -> f64 {
        self.thickness.as_ref().map_or(1.0, |table| table.at(position))
    }

    /// The gradient of the thickness over the thickness, if that varies.
    pub fn taper(&self, position: Point) -> Option<Point> {
        let (thickness, slope) = self.thickness.as_ref()?.with_gradient(position);
        Some(slope * thickness.recip())
    }

    pub fn sites_of(&self, element: usize) -> &[MappedPoint] {
        &self.sites[element * self.points()..][..self.points()]
    }

    /// Quadrature points in each element.
    pub fn points(&self) -> usize {
        self.mesh.triangle.rule.len()
    }

    /// The gradient of a nodal field at every quadrature point.
    pub fn gradients(&self, field: &[Point]) -> Vec<Gradient> {
        let mut gradients = Vec::with_capacity(self.sites.len());
        for (nodes, sites) in self.mesh.elements().zip(self.sites.chunks_exact(self.points())) {
            let values = relative(nodes, field);
            let points = sites.iter().zip(&self.mesh.triangle.shapes);
            gradients.extend(points.map(|(site, shape)| site.gradient(shape, &values)));
        }
        gradients
    }

    /// The nodal forces that a stress at the quadrature points leaves unbalanced.
    pub fn residual(&self, forces: &[Point], stress: &[Voigt]) -> Vec<Point> {
        let mut residual = forces.to_vec();
        let points = self.sites.chunks_exact(self.points()).zip(stress.chunks_exact(self.points()));
        for (nodes, (sites, stress)) in self.mesh.elements().zip(points) {
            let mut sums = [Point::default(); MAX_NODES];
            for ((site, &stress), shape) in sites.iter().zip(stress).zip(&self.mesh.triangle.shapes)
            {
                let stress = scaled(stress, -site.weight);
                let (a, b) = (traction(stress, site.inverse[0]), traction(stress, site.inverse[1]));
                for (sum, gradient) in sums.iter_mut().zip(&shape.gradients) {
                    *sum += a * gradient.x + b * gradient.y;
                }
            }
            nodes.iter().zip(sums).for_each(|(&node, sum)| residual[node] += sum);
        }
        residual
    }
}

type Row = [Lanes; ELEMENT_WIDTH];

/// A body's stiffness equations, which can be factorised again and again with new moduli.
pub struct Stiffness<'a> {
    pub body: &'a Body,
    solver: Solver,
    /// At each quadrature point, the two reference derivatives, repeated for each node's x and y.
    slopes: Vec<[Row; 2]>,
}

impl<'a> Stiffness<'a> {
    /// `held` says which of each node's x and y cannot move.
    pub fn new(body: &'a Body, held: Vec<[bool; 2]>) -> Self {
        let spread = |shape: &Shape| {
            let mut rows = [Row::default(); 2];
            for (node, gradient) in shape.gradients.iter().enumerate() {
                rows[0].as_flattened_mut()[2 * node..][..2].fill(gradient.x);
                rows[1].as_flattened_mut()[2 * node..][..2].fill(gradient.y);
            }
            rows
        };
        let slopes = body.mesh.triangle.shapes.iter().map(spread).collect();
        let solver = Solver::new(&body.mesh.elements().collect::<Vec<_>>(), held);
        Self { body, solver, slopes }
    }

    /// Assemble and factorise, with the given moduli at each quadrature point.
    pub fn factorise(&mut self, moduli: &[Moduli]) -> Result<()> {
        self.factorise_adding(moduli, &|_, _| {})
    }

    /// As [`Self::factorise`], and let `more` add to each element's matrix.
    pub(crate) fn factorise_adding(
        &mut self,
        moduli: &[Moduli],
        more: &dyn Fn(usize, &mut ElementMatrix),
    ) -> Result<()> {
        let (body, slopes, points) = (self.body, &self.slopes, self.body.points());
        let mut fluxes = [[[Lanes::default(); 4]; MAX_POINTS]; ELEMENT_WIDTH];
        self.solver.factorise(&mut |element, matrix| {
            let range = element * points..(element + 1) * points;
            let (sites, moduli) = (&body.sites[range.clone()], &moduli[range]);
            widest(
                #[inline(always)]
                || {
                    unit_fluxes(sites, moduli, slopes, &mut fluxes);
                    integrate(&body.mesh.triangle.shapes, &fluxes, matrix);
                },
            );
            more(element, matrix);
        })
    }

    /// The displacements under the given nodal forces.
    pub fn solve(&self, mut forces: Vec<Point>) -> Vec<Point> {
        self.solver.solve(&mut forces);
        forces
    }
}

/// For a unit value of each unknown, at each quadrature point: the x and y traction across
/// the first reference coordinate, then across the second.
type Fluxes = [[[Lanes; 4]; MAX_POINTS]; ELEMENT_WIDTH];

#[inline(always)]
fn unit_fluxes(sites: &[MappedPoint], moduli: &[Moduli], slopes: &[[Row; 2]], fluxes: &mut Fluxes) {
    for (index, ((site, moduli), [first, second])) in
        sites.iter().zip(moduli).zip(slopes).enumerate()
    {
        let [u, v] = site.inverse;
        // The stress of a unit x and a unit y displacement whose gradient is `g`.
        let stresses = |g: Point| {
            let g = g * site.weight;
            let (x, y, shear) = (moduli[0], moduli[1], moduli[2]);
            let mix = |a: Voigt, p: f64, q: f64| {
                [a[0] * p + shear[0] * q, a[1] * p + shear[1] * q, a[2] * p + shear[2] * q]
            };
            (mix(x, g.x, g.y), mix(y, g.y, g.x))
        };
        let across = |(x, y): (Voigt, Voigt)| {
            let (xu, yu, xv, yv) = (traction(x, u), traction(y, u), traction(x, v), traction(y, v));
            [point(xu.x, yu.x), point(xu.y, yu.y), point(xv.x, yv.x), point(xv.y, yv.y)]
        };
        let (of_first, of_second) = (across(stresses(u)), across(stresses(v)));
        for flux in 0..4 {
            let (p, q) = (of_first[flux], of_second[flux]);
            let p = [p.x, p.y, p.x, p.y, p.x, p.y, p.x, p.y];
            let q = [q.x, q.y, q.x, q.y, q.x, q.y, q.x, q.y];
            for group in 0..ELEMENT_WIDTH {
                let mut lanes = [0.0; LANES];
                for lane in 0..LANES {
                    lanes[lane] = first[group][lane] * p[lane] + second[group][lane] * q[lane];
                }
                fluxes[group][index][flux] = lanes;
            }
        }
    }
}

#[inline(always)]
fn integrate(shapes: &[Shape], fluxes: &Fluxes, matrix: &mut ElementMatrix) {
    let nodes = shapes[0].gradients.len();
    for node in 0..nodes {
        for group in 2 * node / LANES..(2 * nodes).div_ceil(LANES) {
            let (mut x, mut y) = ([0.0; LANES], [0.0; LANES]);
            for (shape, flux) in shapes.iter().zip(&fluxes[group]) {
                let gradient = shape.gradients[node];
                x = add_scaled(add_scaled(x, gradient.x, &flux[0]), gradient.y, &flux[2]);
                y = add_scaled(add_scaled(y, gradient.x, &flux[1]), gradient.y, &flux[3]);
            }
            (matrix[2 * node][group], matrix[2 * node + 1][group]) = (x, y);
        }
    }
}
