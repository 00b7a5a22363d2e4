use std::collections::HashMap;

use cracklife_formula::{Input, Range};
use serde_json::Value;

use super::*;
use crate::outputs::LENGTH;
use crate::schema::{FAMILIES, Field, Form};

fn disc_life() -> Value {
    json!({
        "question": "creep_life", "method": "fitted", "toughness": true, "law": {},
        "part": {"kind": "disc", "edge": "inner", "cracks": 1, "face_pressure": true},
        "material": {"kind": "norton"}, "rupture": {"kind": "power"},
    })
}

fn parsed(changes: Value) -> Answer<Request> {
    let mut request = disc_life();
    request.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    Request::parse(&request.to_string())
}

fn outputs(request: &Request) -> Vec<(&str, &str)> {
    request.outputs.iter().map(|output| (&*output.name, &*output.unit)).collect()
}

#[test]
fn two_declarations_of_one_name_are_refused_even_if_they_look_alike() {
    const OURS: Input = Input::new("n", "", Range::POSITIVE);
    const THEIRS: Input = Input::new("n", "", Range::POSITIVE);
    let sum = |a: Input, b: Input| Request::trace(|| Ok(vec![(LENGTH, a.read() + b.read())]));
    assert_eq!(sum(OURS, OURS).unwrap().formula.inputs().len(), 1);
    assert_eq!(sum(OURS, THEIRS).err(), Some(Error::RepeatedInput("n".into())));
}

#[test]
fn no_two_families_that_meet_in_a_request_declare_one_name() {
    let mut declared = HashMap::new();
    // The inputs of blocks and cycles are numbered, so they meet no others.
    for family in FAMILIES.iter().filter(|family| !["block", "cycle"].contains(&family.name)) {
        for Field { rule, .. } in
            family.fields().filter(|field| matches!(field.form, Form::Input(_)))
        {
            let (owner, first) = *declared.entry(&rule.name).or_insert((family.name, rule));
            assert!(
                owner == family.name || first == rule,
                "qualify {}'s {}",
                family.name,
                rule.name
            );
        }
    }
}

#[test]
fn outputs_have_names_and_units() {
    let life = parsed(json!({})).unwrap();
    assert_eq!(outputs(&life), [("hours", "hour"), ("length", "m"), ("stop", "")]);
    let gradient = parsed(json!({"gradient": ["omega", "n"]})).unwrap();
    assert_eq!(
        outputs(&gradient),
        [("hours", "hour"), ("d(hours)/d(omega)", "hour/(rad/s)"), ("d(hours)/d(n)", "hour")]
    );
}

#[test]
fn only_the_loads_of_the_part_are_primary() {
    let life = parsed(json!({})).unwrap();
    let role = |name| life.roles[life.input(name).unwrap()];
    assert_eq!(role("omega"), Role::Primary { power: 0.5 });
    assert_eq!(role("pressure"), Role::Primary { power: 1.0 });
    // This one is in MPa too.
    assert_eq!(role("rupture_stress"), Role::Neither);
    assert_eq!(life.roles.iter().filter(|role| **role != Role::Neither).count(), 3);
}

#[test]
fn errors_tell_what_is_lacking_from_what_is_wrong() {
    let error = |changes| parsed(changes).err().unwrap();
    assert!(matches!(error(json!({"part": {"kind": "pipe"}})), Error::Lacks(_)));
    assert!(matches!(error(json!({"transient": true})), Error::Lacks(_)));
    assert!(matches!(error(json!({"transeint": true})), Error::Unreadable(_)));
    assert!(matches!(error(json!({"gradient": ["x"]})), Error::UnknownInput { .. }));
    let material = json!({"kind": "rene80", "celsius": 20});
    assert!(matches!(error(json!({"material": material})), Error::Invalid(_)));
}
