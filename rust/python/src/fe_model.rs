//! The records of `cracklife._elements.job`, read into the finite-element crate's own types.

use crate::call::InputError;
use cracklife_fem::geometry::{Edge, Label, point};
use cracklife_fem::loads::{EdgeLoad, Loads, Support};
use cracklife_fem::mesh::{Refinement, Resolution};
use cracklife_fem::outline::{Crack, CrackKind, Outline};
use cracklife_fem::table::Table;
use cracklife_fem::tensor::State;
use cracklife_fem::{Error, Model, Request, Result};
use pyo3::prelude::*;

type Pair = (f64, f64);

#[derive(FromPyObject)]
struct TableRecord {
    radial: bool,
    axes: [Vec<f64>; 2],
    values: Vec<f64>,
}

#[derive(FromPyObject)]
pub struct LoadsRecord {
    edges: Vec<(Label, f64, Pair)>,
    face_pressure: f64,
    spin: f64,
    face_profile: Vec<[f64; 2]>,
    thermal: Option<TableRecord>,
}

#[derive(FromPyObject)]
pub struct ModelRecord {
    loops: Vec<Vec<(Pair, f64, Label)>>,
    crack: Option<(Pair, Pair, String)>,
    supports: Vec<(Label, bool, bool)>,
    loads: LoadsRecord,
    plane_strain: bool,
    refinements: Vec<(Pair, f64, f64)>,
    thickness: Option<TableRecord>,
    axisymmetric: bool,
}

#[derive(FromPyObject)]
pub struct JobRecord {
    pub model: ModelRecord,
    order: usize,
    density: f64,
    elastic: Vec<(LoadsRecord, f64)>,
    exponents: Vec<f64>,
    limit_load: bool,
    fields: bool,
}

pub fn input_error(error: Error) -> PyErr {
    InputError::new_err(error.to_string())
}

fn table(record: &Option<TableRecord>) -> Result<Option<Table>> {
    record.as_ref().map(|x| Table::new(x.radial, x.axes.clone(), x.values.clone())).transpose()
}

impl LoadsRecord {
    fn read(&self) -> Result<Loads> {
        let edge = |&(label, pressure, (x, y))| EdgeLoad { label, pressure, traction: point(x, y) };
        let edges = self.edges.iter().map(edge).collect();
        let (face_profile, thermal) = (self.face_profile.clone(), table(&self.thermal)?);
        Ok(Loads {
            edges,
            face_pressure: self.face_pressure,
            spin: self.spin,
            face_profile,
            thermal,
        })
    }
}

impl ModelRecord {
    pub fn read(&self) -> Result<Model> {
        let at = |(x, y): Pair| point(x, y);
        let edges = |corners: &Vec<(Pair, f64, Label)>| {
            let ends = corners.iter().zip(corners.iter().cycle().skip(1));
            ends.map(|(&(p, sweep, label), q)| Edge { from: at(p), to: at(q.0), sweep, label })
                .collect()
        };
        let crack = self.crack.as_ref().map(|(from, to, kind)| {
            let kind = match kind.as_str() {
                "surface" => CrackKind::Surface,
                "embedded" => CrackKind::Embedded,
                "mirrored" => CrackKind::Mirrored,
                _ => return Err(Error::Invalid(format!("{kind:?} is no kind of crack"))),
            };
            Ok(Crack { from: at(*from), to: at(*to), kind })
        });
        let support = |&(label, x, y)| Support { label, held: [x, y] };
        let refinement = |&(centre, radius, size)| Refinement { centre: at(centre), radius, size };
        Ok(Model {
            outline: Outline::new(self.loops.iter().map(edges).collect())?,
            crack: crack.transpose()?,
            supports: self.supports.iter().map(support).collect(),
            loads: self.loads.read()?,
            state: if self.plane_strain { State::PlaneStrain } else { State::PlaneStress },
            refinements: self.refinements.iter().map(refinement).collect(),
            thickness: table(&self.thickness)?,
            axisymmetric: self.axisymmetric,
        })
    }
}

impl JobRecord {
    pub fn request(&self) -> Result<Request> {
        let elastic = self.elastic.iter().map(|(loads, poisson)| Ok((loads.read()?, *poisson)));
        Ok(Request {
            resolution: Resolution { order: self.order, density: self.density, focus: 1.0 },
            elastic: elastic.collect::<Result<_>>()?,
            exponents: self.exponents.clone(),
            limit_load: self.limit_load,
            fields: self.fields,
        })
    }
}
