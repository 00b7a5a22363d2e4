use std::convert::Infallible;

use serde_json::{Value, json};

use super::{Map, built_in_files};
use cracklife_formula::{BLOCK, Formula, Machine};

/// Widths that fill no register, with weights from a fixed sequence.
fn stored() -> Value {
    let weight = |i: usize| (i as f64 * 1.7).sin();
    let layer = |units: usize, inputs: usize| {
        let row = |unit| (0..inputs).map(|i| weight(unit * 31 + i * 7)).collect::<Vec<_>>();
        let biases: Vec<f64> = (0..units).map(weight).collect();
        json!({"weights": (0..units).map(row).collect::<Vec<_>>(), "biases": biases})
    };
    let axis = |name, power: f64| json!({"name": name, "low": 0.0, "high": 2.0, "power": power, "shift": 0.1});
    json!({
        "format": "cracklife-map",
        "version": 1,
        "inputs": [axis("x", 0.0), axis("y", 0.3), axis("x", 1.0)],
        "outputs": ["first", "second"],
        "layers": [layer(37, 3), layer(1, 37), layer(5, 1), layer(2, 5)],
    })
}

fn plain_sums(stored: &Value, [x, y]: [f64; 2]) -> Vec<f64> {
    let numbers = |row: &Value| serde_json::from_value::<Vec<f64>>(row.clone()).unwrap();
    let (mut sums, mut values) = (Vec::new(), vec![(x + 0.1).ln(), (y + 0.1).powf(0.3), x + 0.1]);
    for layer in stored["layers"].as_array().unwrap() {
        sums = numbers(&layer["biases"]);
        for (unit, sum) in sums.iter_mut().enumerate() {
            let weights = numbers(&layer["weights"][unit]);
            *sum += weights.iter().zip(&values).map(|(w, x)| w * x).sum::<f64>();
        }
        values = sums.iter().map(|sum| sum.hypot(1.0)).collect();
    }
    sums
}

fn formula(map: &Map) -> Formula {
    let read = || map.variables().iter().map(|axis| axis.rule().read()).collect::<Vec<_>>();
    let Ok(formula) = Formula::trace(|| Ok::<_, Infallible>(map.at(&read())));
    formula
}

fn run(formula: &Formula, points: &[[f64; 2]]) -> Vec<Vec<f64>> {
    let len = points.len();
    let mut machine = Machine::new(formula.compile(), if len == 1 { 1 } else { BLOCK });
    for i in 0..2 {
        machine.input(i, len).iter_mut().zip(points).for_each(|(x, point)| *x = point[i]);
    }
    machine.run(len);
    (0..formula.output_count()).map(|i| machine.output(i, len).to_vec()).collect()
}

#[test]
fn blocks_and_lone_points_give_the_same_bits_and_the_plain_sums() {
    let stored = stored();
    let formula = formula(&Map::from_json(&stored.to_string()).unwrap());
    let points: Vec<_> = (0..77).map(|i| [f64::from(i) / 40.0, f64::from(i % 9) / 5.0]).collect();
    let block = run(&formula, &points);
    for (i, &point) in points.iter().enumerate() {
        let (lone, expected) = (run(&formula, &[point]), plain_sums(&stored, point));
        for output in 0..2 {
            assert_eq!(lone[output][0], block[output][i]);
            assert!((lone[output][0] - expected[output]).abs() < 1e-12);
        }
    }
}

#[test]
fn slopes_match_differences() {
    let stored = stored();
    let formula = formula(&Map::from_json(&stored.to_string()).unwrap()).select(&[1]);
    let slopes = run(&formula.gradient(&[0, 1]), &[[0.7, 1.2]]);
    for (i, [dx, dy]) in [[1e-6, 0.0], [0.0, 1e-6]].into_iter().enumerate() {
        let at = |sign: f64| plain_sums(&stored, [0.7 + sign * dx, 1.2 + sign * dy])[1];
        assert!((slopes[i + 1][0] * 2e-6 / (at(1.0) - at(-1.0)) - 1.0).abs() < 1e-6);
    }
}

#[test]
fn branches_give_their_soft_maximum_and_its_slopes() {
    let (mut stored, points) = (stored(), [[0.7, 1.2]; 9]);
    let mut branch = stored.clone();
    branch["layers"][2]["biases"][0] = json!(0.5);
    (stored["softness"], stored["rivals"]) = (json!(0.3), json!([branch["layers"]]));
    let top = |point| {
        0.3 * [&stored, &branch]
            .map(|x| (plain_sums(x, point)[0] / 0.3).exp())
            .iter()
            .sum::<f64>()
            .ln()
    };
    let formula = formula(&Map::from_json(&stored.to_string()).unwrap());
    let (lone, block) = (run(&formula, &points[..1]), run(&formula.gradient(&[0]), &points));
    assert_eq!(lone[0][0], block[0][8]);
    assert!((lone[0][0] - top(points[0])).abs() < 1e-12);
    assert!((block[1][8] * 2e-5 / (top([0.70001, 1.2]) - top([0.69999, 1.2])) - 1.0).abs() < 1e-6);
}

#[test]
fn faults_are_named() {
    for (place, value, fault) in [
        ("/version", json!(3), "version 3"),
        ("/format", json!("other"), "format is other"),
        ("/inputs/0/shift", json!(0.0), "low + shift > 0"),
        ("/inputs/2/high", json!(3.0), "two ranges"),
        ("/inputs/1/low", json!(2.0), "low < high"),
        ("/layers/1/weights/0", json!([1.0]), "layer 2 must have 1 rows of 37"),
        ("/layers/0/biases/3", json!(1e300), "above 1e9"),
        ("/layers", json!([]), "0 layers"),
        ("/outputs", json!(["first"]), "names 1 outputs"),
    ] {
        let mut stored = stored();
        *stored.pointer_mut(place).unwrap() = value;
        let error = Map::from_json(&stored.to_string()).err().unwrap();
        assert!(error.to_string().contains(fault), "{error}");
    }
}

/// The sample map, with a curve in x whose constants come from a network of y.
fn with_curve(rising: bool) -> Value {
    let mut stored = stored();
    let units = if rising { 11 } else { 12 };
    let weights: Vec<[f64; 1]> = (0..units).map(|i| [3.0 * f64::from(i * i).sin()]).collect();
    let biases: Vec<f64> = (0..units).map(|i| f64::from(5 * i).cos()).collect();
    stored["layers"] = json!([{"weights": weights, "biases": biases}]);
    stored["curve"] = json!({"inputs": [0, 2], "hinges": [0, 1, 1], "rising": rising});
    (stored["version"], stored["outputs"]) = (json!(2), json!(["only"]));
    stored
}

#[test]
fn a_curve_is_its_line_and_its_hinges() {
    let (stored, [x, y]) = (with_curve(false), [0.7f64, 1.2f64]);
    let layer = &stored["layers"][0];
    let number = |x: &Value| x.as_f64().unwrap();
    let c = |i: usize| {
        number(&layer["weights"][i][0]) * (y + 0.1).powf(0.3) + number(&layer["biases"][i])
    };
    let t = [2.0 * ((x + 0.1) / 0.1).ln() / 21f64.ln() - 1.0, x - 1.0];
    let hinge = |j: usize, t: f64| c(9 + j) * (c(j) * t + c(3 + j)).hypot(1.0);
    let expected =
        c(6) + c(7) * t[0] + c(8) * t[1] + hinge(0, t[0]) + hinge(1, t[1]) + hinge(2, t[1]);
    let found = run(&formula(&Map::from_json(&stored.to_string()).unwrap()), &[[x, y]]);
    assert!((found[0][0] - expected).abs() < 1e-12);
}

#[test]
fn a_rising_curve_rises_whatever_its_constants() {
    let rises = |rising: bool| {
        let formula = formula(&Map::from_json(&with_curve(rising).to_string()).unwrap());
        (0..=40).all(|y| {
            let points: Vec<_> =
                (0..=200).map(|x| [f64::from(x) / 100.0, f64::from(y) / 20.0]).collect();
            run(&formula, &points)[0].is_sorted_by(|a, b| a < b)
        })
    };
    assert!(rises(true) && !rises(false));
}

#[test]
fn a_curves_faults_are_named() {
    for (place, value, fault) in [
        ("/curve/inputs", json!([]), "one or more of its inputs"),
        ("/curve/inputs", json!([2, 3]), "one or more of its inputs"),
        ("/curve/hinges", json!([0, 1, 2]), "each hinge"),
        ("/curve/hinges", json!([0, 1]), "needs 9 units, not 11"),
        ("/curve/inputs", json!([0, 1]), "a rising curve"),
        ("/inputs/0/power", json!(-1.0), "a coordinate that falls"),
    ] {
        let mut stored = with_curve(true);
        *stored.pointer_mut(place).unwrap() = value;
        let error = Map::from_json(&stored.to_string()).err().unwrap();
        assert!(error.to_string().contains(fault), "{error}");
    }
}

#[test]
fn every_built_in_map_reads() {
    for (name, json) in built_in_files() {
        assert!(Map::from_json(json).is_ok(), "{name}");
    }
}
