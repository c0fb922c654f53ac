//! Unfolding leaves out no play, and reports a fault only if a play runs into it.

use rptg::{Format, Options, RobustnessRequest, SolveRequest};
use serde_json::json;

use crate::random_networks::random_network;
use crate::support::{
    assert_mentions, errors, for_seeds, model, number, options, outcome, pick, warnings, worth,
};

fn solved(text: &str, options: &Options) -> Option<String> {
    let mut request = SolveRequest::default();
    request.initial_only = true;
    let model = rptg::load(text, options).unwrap_or_else(|refusal| panic!("{refusal} in\n{text}"));
    rptg::solve(&model, &request).unwrap().initial[0].value.as_ref().map(ToString::to_string)
}

#[test]
fn a_network_has_the_value_of_its_game_unfolded_for_a_larger_delta() {
    let mut finite = 0;
    for_seeds(200, |rng| {
        let (text, semantics) = (random_network(rng), pick(rng, &["excess", "conservative"]));
        let at = |delta: &str| options(json!({ "delta": delta, "semantics": semantics, "maxWork": 300_000 }));
        // So large a shift lets a play reach nearly everything, which leaves little to be pruned.
        let unfolded = rptg::convert(&rptg::load(&text, &at("50")).unwrap(), Format::Ptg).text;
        let delta = pick(rng, &["0", "1/4"]);
        if let Some((own, flat)) = solved(&text, &at(delta)).zip(solved(&unfolded, &at(delta))) {
            assert_eq!(own, flat, "δ = {delta}, {semantics}\n{text}");
            finite += u32::from(own != "inf");
        }
    });
    assert!(finite >= 40, "{finite}");
}

#[test]
fn the_curve_of_a_network_agrees_with_its_values() {
    let mut compared = 0;
    for_seeds(40, |rng| {
        let text = random_network(rng);
        let at = |delta: &str| options(json!({ "delta": delta, "maxWork": 300_000 }));
        let answer =
            rptg::robustness(&rptg::load(&text, &at("0")).unwrap(), &RobustnessRequest::default()).unwrap();
        for delta in ["0", "1/3", "1"] {
            if let Some((curve, value)) = answer.curve.as_ref().zip(solved(&text, &at(delta))) {
                assert_eq!(curve.at(&number(delta)).to_string(), value, "δ = {delta}\n{text}");
                compared += u32::from(value != "inf");
            }
        }
    });
    assert!(compared >= 15, "{compared}");
}

const COUNTER: &str = "var laps in [0, MOST] = 0\nclocks x, t\nmin A price 1 invariant t <= 10\ntarget T\n\
    A -> A when x >= 3 reset x set laps := laps + 1\nA -> T when laps = 3";

#[test]
fn a_counter_that_only_time_bounds_is_no_error() {
    assert_eq!(worth(&COUNTER.replace("MOST", "3")), "9");
    let refusal = &errors(&COUNTER.replace("MOST", "2"))[0];
    assert_mentions(refusal, &["line 5,", "`laps` would be 3", "a play gets here by A → A; A → A; A → A"]);
    // Each lap can now be 1 shorter, and the last can be proposed at t = 9.
    assert_mentions(
        &outcome(&COUNTER.replace("MOST", "3"), &options(json!({ "delta": 1 }))),
        &["at δ = 1", "would be 4"],
    );
}

fn faulty(declarations: &str, labels: &str, query: &str) -> String {
    let text = format!(
        "clock x; {declarations}\nprocess P() {{ state A {{ x <= 5 && cost' == 1 }}, G; init A;\n\
        trans A -> G {{ guard x >= 4; }}, A -> A {{ {labels} }}; }} system P;"
    );
    outcome(&text, &options(json!({ "query": format!("control: {query}") })))
}

#[test]
fn each_fault_is_an_error_just_if_a_play_gets_there() {
    for (declarations, update, message) in [
        ("int[0, 3] n;", "n = 4", "`n` would be 4, which is outside [0, 3]"),
        ("int a[2]; int i = 2;", "a[i] = 1", "the index 2 is outside [0, 1]"),
        ("int n;", "n = 1 / n", "divides by 0"),
        ("int n; void spin() { while (n == 0) { } }", "spin()", "`spin` does not end"),
        ("int n = 1; int f() { if (n == 0) return 1; }", "n = f()", "ends without a result"),
        ("int n = 32767;", "n = n * n * n", "overflows"),
        ("int n = -1;", "x = n", "would be negative"),
    ] {
        let reached = faulty(declarations, &format!("guard x >= 5; assign {update};"), "A<> P.G");
        assert_mentions(&reached, &[message, "line ", "a play gets here by A → A"]);
        assert_eq!(faulty(declarations, &format!("guard x > 5; assign {update};"), "A<> P.G"), "4");
    }
}

#[test]
fn no_play_waits_on_past_its_end() {
    let labels = "guard x >= 2; assign n = 2;";
    assert_eq!(
        ["A<> x == 1", "A[ x != 1 U P.G ]"].map(|query| faulty("int[0, 1] n;", labels, query)),
        ["1", "inf"]
    );
    assert_mentions(&faulty("int[0, 1] n;", labels, "A<> x == 3"), &["would be 2"]);
}

#[test]
fn a_disjunction_is_read_from_left_to_right() {
    assert_eq!(
        faulty("int a[1]; int i = 1;", "guard i == 0 || (x > 1 || i == 1) || a[i] == 0;", "A<> P.G"),
        "4"
    );
}

fn fischer(processes: u32, wait: &str) -> String {
    format!("int id; process P(const int[1, {processes}] me) {{ clock x; state A, Ask {{ x <= 2 }}, Wait, In; init A; trans
        A -> Ask {{ guard id == 0; assign x = 0; }}, Ask -> Wait {{ assign x = 0, id = me; }},
        Wait -> Ask {{ guard id == 0; assign x = 0; }}, Wait -> In {{ guard x {wait} 2 && id == me; }}, In -> A {{ assign id = 0; }}; }}
        system P; // rptg: query E<> P(1).In && P(2).In\n// rptg: cost time")
}

#[test]
fn zones_show_that_six_fischer_processes_exclude_one_another() {
    let six = model(&fischer(6, ">"));
    assert_mentions(&warnings(&six), &["no play reaches the goal"]);
    assert!(six.game().locations.len() < 3000, "{}", six.game().locations.len());
    assert_eq!([worth(&fischer(6, ">")), worth(&fischer(2, ">="))], ["inf", "4"]);
}
