use std::process::Command;

use serde_json::{Value, json};

use crate::support::{assert_mentions, cases, named, run};

fn rptg(arguments: &str, input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rptg"));
    command.args(arguments.split(' ')).current_dir(env!("CARGO_MANIFEST_DIR"));
    run(command, input)
}

fn json_of(arguments: &str, input: &str, code: i32) -> Value {
    let (status, out, errors) = rptg(arguments, input);
    assert_eq!(status, code, "{errors}");
    serde_json::from_str(&out).unwrap()
}

#[test]
fn solve_prints_each_case_as_its_json() {
    for case in cases("named") {
        let answer = json_of("solve - --json", &case.text, 0);
        assert_eq!(
            (&answer["format"], &answer["status"], &answer["values"]),
            (&json!(1), &json!("solved"), &case.values)
        );
    }
}

#[test]
fn solve_prints_a_table_for_people() {
    let expected = "δ = 0, excess semantics\nOptCost(L, 0) = 2   within 3/2: no\n\n\
        location   x          optimal cost   from   to\n\
        L          [0, 1)     2 - 2x         2      0\n           [1, inf)   inf\n\
        A          [0, 1]     3 - 3x         3      0\n           (1, inf)   0              0\n";
    assert_eq!(
        rptg("solve - --bound 1.5", &named("paper-open-guard")),
        (0, expected.to_owned(), String::new())
    );
    assert_mentions(&rptg("solve -", &named("bouyer-2004")).1, &["OptCost(A, 0) = 43/3 ≈ 14.3333"]);
    assert_mentions(&rptg("solve -", &named("minus-infinity")).1, &["The cycle A → A"]);
}

#[test]
fn flags_override_the_file() {
    let answer = json_of(
        "solve - --json --delta 0.25 --semantics conservative --bound -1",
        &named("excess").replace("1/4", "1"),
        0,
    );
    let expected = cases("named").into_iter().find(|case| case.name == "conservative").unwrap();
    assert_eq!(
        (&answer["delta"], &answer["values"], &answer["initial"][0]["withinBound"]),
        (&json!("1/4"), &expected.values, &json!(false))
    );
}

#[test]
fn an_unresolved_game_has_bounds_and_a_reason_but_no_values() {
    let answer = json_of("solve - --json --max-work 100 --bound -100", &named("needs-memory"), 3);
    assert_eq!((&answer["status"], answer.get("values")), (&json!("unresolved"), None));
    assert_mentions(answer["reason"].as_str().unwrap(), &["budget of work (100)", "still changing: "]);
    let initial = &answer["initial"][0];
    assert_eq!(
        (initial.get("value"), initial.get("withinBound"), &initial["upperBound"]),
        (None, None, &answer["upperBounds"]["A"][0]["value"])
    );
    assert_mentions(
        &rptg("solve - --max-pieces 9", &named("doubling-4")).1,
        &["Unresolved: the budget of pieces (9)", "--max-pieces", "upper bound"],
    );
}

#[test]
fn diagnostics_show_the_line_of_source() {
    let (code, out, errors) = rptg("check -", "min Heat\ntarget Done\nHeet -> Done");
    assert_eq!((code, out.as_str()), (1, ""));
    assert_mentions(
        &errors,
        &[
            "error: unknown location `Heet`",
            "<stdin>:3:1",
            "3 | Heet -> Done",
            "^^^^",
            "did you mean `Heat`?",
        ],
    );
    let (code, _, warnings) = rptg("check -", &named("zero-guard"));
    assert!(code == 0 && warnings.contains("warning: this edge can never fire"));
    assert_mentions(
        &rptg("check -", &format!("min {} \u{1b}[2J", "é".repeat(500))).2,
        &["<stdin>:1:506", "\u{fffd}[2J"],
    );
}

#[test]
fn exit_codes_tell_refusal_from_wrong_usage() {
    for usage in [
        "solve",
        "frobnicate -",
        "solve - --delta -1",
        "strategy - --epsilon 0",
        "convert - --to pdf",
        "transform all -",
    ] {
        assert_eq!(rptg(usage, "").0, 2, "{usage}");
    }
    assert_eq!([rptg("solve missing.ptg", "").0, rptg("solve -", "").0], [1, 1]);
    let (code, _, errors) = rptg("transform dwell gallery/prevent-perturbation.ptg", "");
    assert_eq!(code, 1);
    assert_mentions(&errors, &["has 2 clocks"]);
}

#[test]
fn several_clocks_are_answered_in_cells() {
    let game = "tests/cases/several/bouyer-2004-two-clocks.ptg";
    let words =
        |command: &str, input: &str| rptg(command, input).1.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_mentions(
        &words(&format!("solve {game} --bound 14"), ""),
        &["OptCost(A, 0, 0) = 43/3", "within 14: no", "A 43/3 - 5x x <= 4/3 9 - x 4/3 < x <= 2"],
    );
    assert!(!words(&format!("solve {game} --initial-only"), "").contains("where"));
    assert_mentions(
        &words(&format!("strategy {game} --epsilon 1/10"), ""),
        &["exactly optimal; 7 rules", "B sit still until the environment moves for y = 0 C"],
    );
    let file = rptg(&format!("strategy {game} --epsilon 1/10 --json"), "").1;
    assert_mentions(&words(&format!("verify {game} -"), &file), &["Guarantee(A, 0, 0) = 43/3"]);
    assert_mentions(
        &words(&format!("robustness {game} --up-to 1 --location C --clocks y=7,x=1/2"), ""),
        &["OptCost(C, 1/2, 7)", "10δ + 16"],
    );
}

#[test]
fn commands_feed_one_another() {
    let strategy = rptg("strategy gallery/bouyer-2004.ptg --epsilon 1/100 --json", "").1;
    assert_eq!(
        json_of("verify gallery/bouyer-2004.ptg - --json", &strategy, 0)["values"]["A"][0]["value"],
        "43/3"
    );
    assert_eq!(rptg("verify gallery/bouyer-2004.ptg - --delta 1/10", &strategy).0, 1);
    assert_mentions(
        &rptg("strategy gallery/bouyer-2004.ptg --epsilon 0.01", "").1,
        &["exactly optimal", "for x in [0, 4/3): wait until x = 4/3, then go to B"],
    );
    for stage in ["transform split", "convert --to uppaal"] {
        let text = rptg(&format!("{stage} gallery/bouyer-2004.ptg"), "").1;
        assert_eq!(json_of("solve - --json", &text, 0)["initial"][0]["value"], "43/3");
    }
    assert_eq!(
        rptg("check -", &rptg("reduce -", "a: inc c1 goto b\nb: halt").1),
        (0, String::new(), String::new())
    );
    assert!(rptg("link gallery/train.ptg", "").1.starts_with("#v1="));
    let curve = json_of("robustness gallery/limit-gap.ptg --up-to 1/2 --budget 5 --json", "", 0);
    assert_eq!(
        (&curve["limit"], &curve["curve"]),
        (&json!("10"), &json!([{"x": "0", "value": "1", "after": {"slope": "1", "intercept": "10"}}]))
    );
}

#[test]
fn a_network_takes_its_question_from_the_flags_and_its_queries_from_beside_it() {
    let (_, out, _) = rptg("solve gallery/task-graph.xta --cost time --query E<>done[3]", "");
    assert_mentions(&out, &["Query: E<>done[3]; the cost is time", "OptCost(Fast.Idle Slow.Idle [", "= 0\n"]);
    assert_eq!(
        json_of("solve gallery/job.ptg --set deadline=11 --json", "", 0)["initial"][0]["value"],
        "110"
    );
    assert_eq!(
        json_of("solve tests/cases/uppaal/timelock.xml --turn-based --json", "", 0)["initial"][0]["value"],
        "0"
    );
    assert_mentions(&rptg("solve tests/cases/uppaal/timelock.xml", "").2, &["`--turn-based`"]);
    assert_eq!(json_of("solve tests/files/oven.xta --query 2 --json", "", 0)["query"], "E<> Small.Hot");
    assert_eq!(rptg("solve tests/files/oven.xta --query 2 --target Hot", "").0, 2);
    assert_mentions(
        &rptg("strategy gallery/task-graph.xta --epsilon 1", "").1,
        &["take Fast: Idle → Busy (t = 1) at once"],
    );
}
