//! What each release has promised. `tests/released` holds it, and is only ever added to.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

use rptg::number::Scalar;
use rptg::{Condition, Extended, Formula, Rational};
use serde_json::{Value, json};

use crate::support::{file, run};

#[path = "../released/e3c3675/program.rs"]
mod first;
#[path = "../released/407aa4e/program.rs"]
mod second;

#[test]
fn a_program_written_against_the_first_release_still_runs() {
    first::main().unwrap();
}

#[test]
fn a_program_written_against_the_second_release_still_runs() {
    second::main().unwrap();
}

/// Whether `answer` says all that `released` did. Objects may have gained fields.
fn extends(answer: &Value, released: &Value) -> bool {
    match (answer, released) {
        (Value::Object(answer), Value::Object(released)) => released.iter().all(|(key, old)| {
            let agrees = if key == "surfaces" { same_surfaces } else { extends };
            answer.get(key).is_some_and(|new| agrees(new, old))
        }),
        (Value::Array(answer), Value::Array(released)) => {
            answer.len() == released.len() && answer.iter().zip(released).all(|(new, old)| extends(new, old))
        }
        _ => answer == released,
    }
}

/// The least value among the `pieces` that hold at `point`.
fn surface_at(pieces: &Value, point: &BTreeMap<&str, Rational>) -> Extended {
    let sum = |terms: &BTreeMap<String, Rational>| {
        terms.iter().fold(Rational::ZERO, |sum, (clock, factor)| sum.plus(&factor.times(&point[&**clock])))
    };
    let holds = |Condition { terms, op, bound, .. }: &Condition| {
        let sign = ["<", "=", ">"][(sum(terms).cmp(bound) as isize + 1) as usize];
        op.contains(sign)
    };
    let mut least = Extended::Infinity;
    for piece in pieces.as_array().unwrap() {
        let conditions: Vec<Condition> = serde_json::from_value(piece["where"].clone()).unwrap();
        if !conditions.iter().all(holds) {
            continue;
        }
        if piece["value"] == "-inf" {
            return Extended::MinusInfinity;
        }
        let Formula { terms, constant, .. } = serde_json::from_value(piece["value"].clone()).unwrap();
        least = least.min(Extended::Finite(sum(&terms).plus(&constant)));
    }
    least
}

/// Each clock that `pieces` name, and each bound of their conditions.
fn clocks_and_bounds(pieces: &Value) -> (Vec<&str>, Vec<Rational>) {
    let mut clocks = Vec::new();
    let mut bounds = Vec::new();
    for piece in pieces.as_array().unwrap() {
        let conditions = piece["where"].as_array().unwrap();
        for form in conditions.iter().chain([&piece["value"]]) {
            clocks.extend(form["terms"].as_object().into_iter().flatten().map(|(clock, _)| clock.as_str()));
        }
        bounds.extend(conditions.iter().map(|it| it["bound"].as_str().unwrap().parse::<Rational>().unwrap()));
    }
    (clocks, bounds)
}

/// One function can be cut into pieces in many ways. So these are compared on and beside the bounds of either's pieces.
fn same_surface(answer: &Value, released: &Value) -> bool {
    let both = json!([answer.as_array().unwrap().as_slice(), released.as_array().unwrap()].concat());
    let (mut clocks, bounds) = clocks_and_bounds(&both);
    clocks.sort_unstable();
    clocks.dedup();
    let offsets = [-1, 0, 1].map(|steps| Rational::ratio(steps, 97));
    let marks = bounds.iter().map(Rational::abs).chain([Rational::ZERO]);
    let mut values: Vec<_> =
        marks.flat_map(|mark| offsets.each_ref().map(|it| mark.plus(it).abs())).collect();
    values.sort();
    values.dedup();

    let mut points = vec![BTreeMap::new()];
    for clock in clocks {
        let mut longer = Vec::new();
        for point in &points {
            for value in &values {
                let mut point = point.clone();
                point.insert(clock, value.clone());
                longer.push(point);
            }
        }
        points = longer;
    }
    points.iter().all(|point| surface_at(answer, point) == surface_at(released, point))
}

fn same_surfaces(answer: &Value, released: &Value) -> bool {
    let mut locations = released.as_object().unwrap().iter();
    locations.all(|(name, old)| answer.get(name).is_some_and(|new| same_surface(new, old)))
}

#[test]
fn a_surface_may_be_cut_differently_but_must_keep_its_values() {
    let piece = |op: &str, bound: &str, constant: &str| {
        let condition = json!({"terms": {"x": "1", "y": "-1"}, "op": op, "bound": bound});
        json!({"where": [condition], "value": {"terms": {"y": "2"}, "constant": constant}})
    };
    let answer = |pieces: Value| json!({"surfaces": {"A": pieces}});
    let released = answer(json!([piece("<=", "2", "1")]));
    assert!(extends(&answer(json!([piece("<", "2", "1"), piece("=", "2", "1")])), &released));
    assert!(extends(&answer(json!([piece("<=", "1", "7"), piece("<=", "2", "1")])), &released));
    for changed in [piece("<", "2", "1"), piece("<=", "3", "1"), piece("<=", "2", "0")] {
        assert!(!extends(&answer(json!([changed])), &released), "{changed}");
    }
    assert!(!extends(&json!({"surfaces": {}}), &released));
}

#[test]
fn an_answer_may_only_gain_fields() {
    let released = json!({"initial": [{"value": "1"}]});
    assert!(extends(&json!({"initial": [{"value": "1", "new": 0}], "new": 0}), &released));
    for changed in [json!([{"value": "2"}]), json!([{}]), json!([]), json!([{"value": "1"}, {}])] {
        assert!(!extends(&json!({"initial": changed}), &released), "{changed}");
    }
}

#[test]
fn released_commands_give_their_answers_on_released_files() {
    let releases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released");
    for release in
        releases.read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir())
    {
        let cases: Vec<Value> =
            serde_json::from_str(&file(release.join("commands.json").to_str().unwrap())).unwrap();
        assert!(!cases.is_empty());
        for case in cases {
            let line = case["command"].as_str().unwrap();
            let mut command = Command::new(env!("CARGO_BIN_EXE_rptg"));
            command.current_dir(&release).args(line.split(' '));
            let (exit, output, errors) = run(command, "");
            assert_eq!(exit, case["exit"], "{line}: {errors}");
            if let Some(released) = case.get("answer") {
                assert!(extends(&serde_json::from_str(&output).unwrap(), released), "{line}: {output}");
            }
        }
    }
}
