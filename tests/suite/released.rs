//! What each release has promised. `tests/released` holds it, and is only ever added to.

use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use crate::support::{file, run};

#[path = "../released/e3c3675/program.rs"]
mod e3c3675;

#[test]
fn a_program_written_against_the_first_release_still_runs() {
    e3c3675::main().unwrap();
}

/// Whether `answer` says all that `released` did. Objects may have gained fields.
fn extends(answer: &Value, released: &Value) -> bool {
    match (answer, released) {
        (Value::Object(answer), Value::Object(released)) => {
            released.iter().all(|(key, old)| answer.get(key).is_some_and(|new| extends(new, old)))
        }
        (Value::Array(answer), Value::Array(released)) => {
            answer.len() == released.len() && answer.iter().zip(released).all(|(new, old)| extends(new, old))
        }
        _ => answer == released,
    }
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
