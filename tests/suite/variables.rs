//! Constants, expressions and variables in `.ptg`.

use rptg::Format;
use rptg::formats::link;
use serde_json::json;

use crate::support::{assert_mentions, errors, file, game, model, options, outcome, warnings, worth};

#[test]
fn an_expression_is_exact_and_stands_wherever_a_number_does() {
    for (expression, value) in [
        ("1 + 2 * 3 - 4", "3"),
        ("(1 + 2) * n / 2", "21/2"),
        ("n / 2 / 2", "7/4"),
        ("1/3 + 0.5", "5/6"),
        ("-n % 4", "-3"),
        ("min(n, 2, 3) + max(-1, -n)", "1"),
        ("n - -1", "8"),
    ] {
        assert_eq!(
            worth(&format!("const n = 7\nmin A\ntarget T\nA -> T cost {expression}")),
            value,
            "{expression}"
        );
    }
    let with_names = "const n = 4\ndelta n / 8\nclocks x, y\nmin A price n dwell [n / 4, 2 * n] invariant x <= n + 5\n\
        target T cost n * n\nA -> T when n - 3 < x <= n and x - y < n reset y := n cost -n";
    let plain = "delta 1/2\nclocks x, y\nmin A price 4 dwell [1, 8] invariant x <= 9\n\
        target T cost 16\nA -> T when 1 < x <= 4 and x - y < 4 reset y := 4 cost -4";
    assert_eq!(game(with_names), game(plain));
}

#[test]
fn no_word_is_reserved() {
    let text = "const set = 2\nvar or in [0, 1] = 0\nmin const\nmin var\ntarget not\nconst -> var set or := 1\nvar -> not when or = 1 cost set";
    assert_eq!(worth(text), "2");
    assert_eq!(game("min const\ntarget var\nconst -> var").edges.len(), 1);
}

#[test]
fn tests_are_joined_and_assignments_run_from_left_to_right() {
    let after = |guard: &str| {
        worth(&format!(
            "var a in [0, 9] = 1\nvar b in [-9, 9] = 0\nmin A\nmin B price a\ntarget T cost b\n\
            A -> B set a := a + 1, b := 3 * a\nB -> T when {guard} and x >= a"
        ))
    };
    let guards = ["b = 6", "b = 3", "(a = 1 or b > 5)", "not (a = 2 and b = 6)", "not a = 1", "1 < a < b"];
    assert_eq!(guards.map(after), ["6", "inf", "6", "inf", "6", "6"]);
}

#[test]
fn a_constant_is_overridden_with_those_that_follow_from_it() {
    let (job, set) = (file("gallery/job.ptg"), options(json!({ "set": { "deadline": 11 } })));
    assert_eq!(outcome(&job, &set), "110");
    let shared = link::unpack(&rptg::link(&rptg::load(&job, &set).unwrap())[4..]).unwrap();
    assert_eq!(shared, job.replace("deadline = 60", "deadline = 11"));
    assert_mentions(
        &outcome(&job, &options(json!({ "set": { "deadlin": 1 } }))),
        &["`deadlin`", "did you mean `deadline`"],
    );
}

#[test]
fn the_job_is_the_game_that_people_unroll_by_hand() {
    let mut unrolled = String::from("clocks x, t\ntarget Done\ntarget Late cost 600\n");
    for n in 0..3 {
        unrolled += &format!(
            "min Idle{n} price 1{}\nmin Work{n} price 3 invariant x <= 12\nIdle{n} -> Work{n} when t <= 48 reset x\n\
            Idle{n} -> Late exact\nWork{n} -> Done when x >= 5 uncontrollable\n",
            if n == 0 { " initial" } else { "" }
        );
        unrolled +=
            &if n < 2 { format!("Work{n} -> Idle{} cost 10 uncontrollable\n", n + 1) } else { String::new() };
    }
    let job = file("gallery/job.ptg");
    for delta in [0, 2, 5] {
        let at = options(json!({ "delta": delta }));
        assert_eq!(outcome(&job, &at), outcome(&unrolled, &at));
    }
    for format in [Format::Ptg, Format::Uppaal, Format::Xta] {
        assert_eq!(worth(&rptg::convert(&model(&job), format).text), "128", "{format:?}");
    }
}

#[test]
fn each_mistake_is_named_with_its_line() {
    for (line, message) in [
        ("const c = 1 / (k - 1)", "divides by 0"),
        ("const c = d", "`d`"),
        ("const k = 2", "declared twice"),
        ("var v in [2, 1] = 1", "outside [2, 1]"),
        ("var v in [0, 1] = 2", "outside"),
        ("var v in [0, 1/2] = 0", "whole"),
        ("A -> T set k := 1", "`k`"),
        ("A -> T set n := 1/2", "1/2"),
        ("A -> T when x * n < 1", "a clock cannot be part of a number"),
        ("A -> T cost x", "clock"),
        ("delta n", "variable"),
    ] {
        let found = errors(&format!("const k = 1\nvar n in [0, 1] = 0\nmin A\ntarget T\n{line}")).join("\n");
        assert_mentions(&found, &["line 5,", message]);
    }
}

#[test]
fn a_start_outside_the_invariant_is_only_a_warning() {
    let text = "min A invariant x >= 1\ntarget T\nA -> T";
    assert_mentions(&warnings(&model(text)), &["invariant does not hold at 0"]);
}
