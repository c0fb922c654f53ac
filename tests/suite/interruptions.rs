//! The rules for `uncontrollable` edges, one by one, on one clock.

use rptg::game::{Action, EdgeId};
use rptg::play::{Play, Proposal, Reply};
use rptg::{Format, SolveRequest, Stage, StrategyRequest, VerifyRequest};
use serde_json::json;

use crate::support::{assert_mentions, finite, game, model, number, table, values};

const ENDS: &str = "\ntarget Goal\ntarget Bad cost 100";
const FORCED: &str = "min A price 1 invariant x <= 5\nA -> Goal when x >= 2 uncontrollable\nA -> Goal when x <= 1 cost 3\ntarget Goal";

#[track_caller]
fn assert_value(text: &str, expected: &str) {
    assert_eq!(table(&values(&game(&format!("{text}{ENDS}")))[0]), expected, "{text}");
}

#[test]
fn time_runs_out_at_the_earlier_of_the_deadline_and_the_dwell_time() {
    let edge = "\nA -> Goal when x >= 4 uncontrollable";
    assert_value(
        &format!("min A price 1 dwell [2, 3] invariant x <= 5{edge}"),
        "[0, 1): inf; [1, 2]: 3; (2, 5]: 5 - x; (5, inf): inf",
    );
    assert_value(&format!("min A price 1 urgent{edge}"), "[0, 4): inf; [4, inf): 0");
    assert_value(&format!("min A price 1 invariant x = 4{edge}"), "[0, 4]: 4 - x; (4, inf): inf");
    assert_value(&format!("min A price 1 invariant x < 5{edge}"), "[0, inf): inf");
}

#[test]
fn an_edge_that_delta_rules_out_still_lifts_the_deadline() {
    let text = "delta 1\nmin A dwell [0, 1/2]\nA -> Goal uncontrollable\nA -> Goal when x <= 1";
    assert_value(text, "[0, 1/2]: inf; (1/2, inf): 0");
}

#[test]
fn the_word_changes_nothing_out_of_a_max_location() {
    let text = format!("max A price 1 dwell [1, 2]\nA -> Goal\nA -> Bad when x < 1 uncontrollable{ENDS}");
    assert_eq!(values(&game(&text)), values(&game(&text.replace(" uncontrollable", ""))));
}

#[test]
fn a_strategy_can_sit_still_and_the_checker_knows_where_it_may_not() {
    let model = model(FORCED);
    let mut file = json!(rptg::strategy(&model, &StrategyRequest::default()).unwrap());
    assert_eq!(
        file["sitStill"],
        json!({"A": [{"from": "1", "fromClosed": false, "to": "5", "toClosed": true}]})
    );
    let verdict = rptg::verify(&model, &file.to_string(), &VerifyRequest::default()).unwrap();
    assert_eq!(table(verdict.values.unwrap().get("A").unwrap()), "[0, 1]: 3; (1, 5]: 5 - x; (5, inf): inf");

    file["sitStill"]["A"][0]["to"] = json!("6");
    let refusal = rptg::verify(&model, &file.to_string(), &VerifyRequest::default()).unwrap_err();
    assert_mentions(
        &refusal.to_string(),
        &["illegal for x in (5, 6]", "it sits still, but time does not run out"],
    );
    file["rules"]["A"][0]["edge"] = json!(0);
    let mut lenient = VerifyRequest::default();
    lenient.allow_illegal = true;
    let verdict = rptg::verify(&model, &file.to_string(), &lenient).unwrap();
    assert_mentions(&verdict.illegal_moves[0].message, &["which is the environment's"]);
    assert_eq!(
        (verdict.illegal_rules.len(), &verdict.initial[0].value),
        (1, &Some(rptg::Extended::Infinity))
    );
}

#[test]
fn a_play_can_be_interrupted_up_to_the_end_of_the_shift() {
    let game = game(&format!("delta 1/2\n{}", FORCED.replace("x <= 1", "x <= 3")));
    let interrupt = |delay| Reply::Interrupt(Proposal { edge: EdgeId(0), delay: number(delay) });
    let (mut play, proposal) = (Play::from_start(&game), Action::Take(EdgeId(1), number("2")));
    assert_mentions(&play.resolve(proposal.clone(), interrupt("3")).unwrap_err(), &["must be in [2, 5/2]"]);
    assert_mentions(&play.check(&Action::Take(EdgeId(0), number("2"))).unwrap_err(), &["other player's"]);
    assert_mentions(&play.resolve(Action::SitStill, Reply::Shift(number("0"))).unwrap_err(), &["must move"]);
    play.resolve(proposal, interrupt("5/2")).unwrap();
    assert_eq!(play.outcome(), Some(finite("5/2")));
}

#[test]
fn an_edge_that_alone_lifts_the_deadline_gets_a_warning() {
    let warnings = |text: &str| json!(rptg::check(&model(text)).diagnostics).to_string();
    let lifted = FORCED.replace("x <= 1", "x >= 1");
    assert_mentions(&warnings(&lifted), &["still enabled at x = 5", "add `x < 5`"]);
    assert_mentions(&warnings(&format!("clocks x, y\n{lifted}")), &["still enabled at x = 5"]);
    for quiet in [FORCED.to_owned(), FORCED.replace("x <= 1", "x = 5"), lifted.replace("x >= 2", "x < 2")] {
        assert_eq!(warnings(&quiet), "[]", "{quiet}");
    }
}

#[test]
fn an_environment_that_need_not_move_is_explained() {
    let mut request = SolveRequest::default();
    request.explain = true;
    let answer = rptg::solve(&model("min A\ntarget Goal\nA -> Goal uncontrollable"), &request).unwrap();
    assert_mentions(&answer.explanation.unwrap(), &["nothing makes the environment take an edge"]);
}

#[test]
fn exports_keep_the_owner_and_transformations_say_that_they_cannot() {
    let model = model(FORCED);
    let marks = [
        (Format::Ptg, "uncontrollable"),
        (Format::Uppaal, "controllable=\"false\""),
        (Format::Dot, "dotted"),
        (Format::Tikz, "dotted"),
    ];
    for (format, mark) in marks {
        assert_eq!(rptg::convert(&model, format).text.matches(mark).count(), 1, "{format:?}");
    }
    assert_mentions(
        &rptg::transform(&model, Stage::Dwell).unwrap_err().to_string(),
        &["line 2", "interrupts the controller"],
    );
    let set = crate::support::model("min A\ntarget T\nA -> T reset x := 1");
    assert_mentions(&rptg::transform(&set, Stage::Dwell).unwrap_err().to_string(), &["more than 0"]);
}
