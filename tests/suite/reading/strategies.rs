//! A strategy stays one for its network, however that is unfolded.

use rptg::VerifyAnswer;
use serde_json::{Value, json};

use super::load;
use crate::support::{assert_mentions, file};

const RELEASE: &str = "tests/released/407aa4e";

fn game(name: &str) -> String {
    file(&format!("{RELEASE}/games/{name}.xta"))
}

fn made(text: &str, settings: Value) -> String {
    serde_json::to_string(&rptg::strategy(&load(text, settings), &Default::default()).unwrap()).unwrap()
}

fn verified(text: &str, settings: Value, strategy: &str) -> VerifyAnswer {
    let mut request = rptg::VerifyRequest::default();
    request.allow_illegal = true;
    rptg::verify(&load(text, settings), strategy, &request).unwrap()
}

fn guarantee(text: &str, settings: Value, strategy: &str) -> String {
    verified(text, settings, strategy).initial[0].value.as_ref().unwrap().to_string()
}

#[test]
fn those_of_the_release_keep_their_guarantees_where_the_unfolding_has_changed() {
    for (name, strategy, settings, value) in [
        ("until", "until", json!({}), "31/10"),
        ("until", "until-late", json!({ "query": "2" }), "21/10"),
        ("until-clock", "until-clock", json!({}), "5"),
        ("until-clock", "until-either", json!({ "query": "2" }), "11/10"),
        ("listener", "listener", json!({}), "31/10"),
    ] {
        let saved = file(&format!("{RELEASE}/strategies/{strategy}.json"));
        assert_eq!(guarantee(&game(name), settings, &saved), value, "{strategy}");
    }
}

#[test]
fn one_that_broadcasts_can_be_checked_with_and_without_shifts() {
    let text = game("listener");
    let [ideal, shifted] = [json!({ "delta": 0 }), json!({ "delta": "1/10" })];
    assert_eq!(guarantee(&text, ideal.clone(), &made(&text, shifted.clone())), "3");
    assert_eq!(guarantee(&text, shifted, &made(&text, ideal)), "31/10");
}

#[test]
fn a_sender_with_no_guard_breaks_none_under_conservative_semantics() {
    let text = "broadcast chan c; clock x;
        process P() { state A, B; init A; trans A -> B { sync c!; }; }
        process Q() { state A { x <= 4 }, B; init A; trans A -> B { guard x >= 2; sync c?; }; }
        system P, Q; // rptg: query control_t*: A<> P.B";
    let saved = made(text, json!({ "delta": 1 }));
    assert_eq!(guarantee(text, json!({ "delta": 1, "semantics": "conservative" }), &saved), "2");
}

#[test]
fn one_whose_moves_cannot_all_be_found_is_not_said_to_lose() {
    // Which of its two edges this listener takes is a choice, for which a strategy for δ = 0 has no rule.
    let text = game("listener").replace(
        "A, B; init A; trans A -> B { guard x >= 5;",
        "A, B, C; init A; trans A -> C { guard x >= 2; sync bell?; }, A -> B { guard x >= 2;",
    );
    let answer = verified(&text, json!({}), &made(&text, json!({ "delta": 0 })));
    assert_mentions(&answer.summary[1], &["Only a part of the strategy fits", "Sender.B Listener.A"]);
}
