//! An edge-cracked strip in tension, through the crate's own interface.

use cracklife_fem::geometry::{Edge, point};
use cracklife_fem::loads::{EdgeLoad, Loads};
use cracklife_fem::mesh::Resolution;
use cracklife_fem::outline::{Crack, CrackKind, Outline};
use cracklife_fem::tensor::State;
use cracklife_fem::{Error, Model, Request, analyse};

fn strip(order: usize) -> (Model, Request) {
    let corners = [point(0.0, -3.0), point(1.0, -3.0), point(1.0, 3.0), point(0.0, 3.0)];
    let edges = (0..4).map(|i| Edge::line(corners[i], corners[(i + 1) % 4], i as u32 % 2));
    let pull = EdgeLoad { label: 0, pressure: -1.0, traction: point(0.0, 0.0) };
    let loads = Loads { edges: vec![pull], ..Loads::default() };
    let request = Request {
        resolution: Resolution { order, density: 1.0, focus: 1.0 },
        elastic: vec![(loads.clone(), 0.3)],
        exponents: vec![1.0],
        limit_load: false,
        fields: false,
    };
    let model = Model {
        outline: Outline::new(vec![edges.collect()]).unwrap(),
        crack: Some(Crack { from: point(0.0, 0.0), to: point(0.5, 0.0), kind: CrackKind::Surface }),
        supports: Vec::new(),
        loads,
        state: State::PlaneStress,
        refinements: Vec::new(),
        thickness: None,
        axisymmetric: false,
    };
    (model, request)
}

#[test]
fn every_order_gives_tadas_k_and_its_square_as_linear_c_star() {
    let k = 2.827 * (std::f64::consts::PI * 0.5).sqrt();
    for order in 2..=4 {
        let (model, request) = strip(order);
        let answers = analyse(&model, &request, &|| false).unwrap();
        let ours = answers.elastic[0].tips[0].k1[0];
        assert!((ours / k - 1.0).abs() < 5e-3, "order {order}: {ours}");
        let c_star = answers.creep[0].as_ref().unwrap().tips[0][0];
        assert!((c_star / ours.powi(2) - 1.0).abs() < 2e-3, "order {order}: {c_star}");
    }
}

#[test]
fn the_caller_can_stop_a_solve() {
    let (model, request) = strip(2);
    assert_eq!(analyse(&model, &request, &|| true).err(), Some(Error::Interrupted));
}
