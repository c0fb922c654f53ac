//! Which question an UPPAAL model is asked, and the files that used to be misread.

use rptg::{Format, Options, SolveRequest};
use serde_json::json;

use crate::support::{
    assert_mentions, errors, file, initial_value, model, options, outcome, warnings, worth,
};

fn case(name: &str) -> String {
    file(&format!("tests/cases/uppaal/{name}"))
}

#[test]
fn each_file_has_its_value() {
    for (name, value) in [
        ("until-query.xml", "4"),
        ("environment-may-wait.xml", "inf"),
        ("timelock.xml", "inf"),
        ("time-optimal.xml", "4"),
        ("exists-query.xml", "3"),
        ("unused-clock.xml", "2"),
        ("conditional.xml", "3"),
        ("false-guard.xml", "inf"),
    ] {
        assert_eq!(worth(&case(name)), value, "{name}");
    }
    assert_eq!(outcome(&case("plain.xta"), &options(json!({ "target": "G" }))), "2");
}

#[test]
fn or_is_refused_by_name_with_its_place() {
    for (name, cause) in [
        ("safety-query.xml", "safety is not supported"),
        ("maximise.xml", "`maxE` is not supported"),
        ("under-strategy.xml", "`under` is not supported"),
        ("two-rates.xml", "is given two rates"),
        ("initial-invariant.xml", "breaks its invariant"),
        ("constant-out-of-range.xml", "outside [0, 10]"),
    ] {
        assert!(errors(&case(name)).iter().any(|it| it.starts_with("line ") && it.contains(cause)), "{name}");
    }
}

#[test]
fn a_hybrid_clock_that_is_taken_for_the_cost_is_named() {
    assert_mentions(&warnings(&model(&case("hybrid-not-cost.xml"))), &["`temp` is taken to be the cost"]);
}

#[test]
fn the_explanation_shows_a_timelock() {
    let mut request = SolveRequest::default();
    request.explain = true;
    let answer = rptg::solve(&model(&case("timelock.xml")), &request).unwrap();
    assert_mentions(&answer.explanation.unwrap(), &["x = 20", "timelock"]);
}

#[test]
fn the_turn_based_reading_is_named_just_where_it_can_differ() {
    for name in ["environment-may-wait.xml", "timelock.xml"] {
        assert_mentions(&warnings(&model(&case(name))), &["the option `turnBased`"]);
        assert_eq!(outcome(&case(name), &options(json!({ "turnBased": true }))), "0");
    }
    let forced =
        "clock x; process P() { state A { x <= 2 }, G; init A; trans A -u-> G { guard x >= 1; }; } system P;
        // rptg: query control_t*: A<> P.G";
    assert_eq!((warnings(&model(forced)), worth(forced)), (String::new(), "2".into()));
}

/// A model that gets to `Bad` in 3, and to `Good` in 4 at a cost of 8 and with 20 of fuel. `Lucky` is up to the environment.
fn asking(queries: &[&str]) -> String {
    let comments: String = queries.iter().map(|query| format!("// rptg: query {query}\n")).collect();
    format!("clock x; hybrid clock fuel; process P() {{ state A {{ cost' == 2 && fuel' == 5 }}, Bad, Good, Lucky, S; urgent S; init S; trans
        S -> A {{ }}, A -> Bad {{ guard x >= 3; }}, A -> Good {{ guard x >= 4; }}, Bad -u-> Lucky {{ }}; }} system P;\n{comments}")
}

#[test]
fn each_kind_of_query_is_answered_and_says_how() {
    for (query, value, cost, remark) in [
        ("control: A<> P.Good", "8", "cost", ""),
        ("strategy s = control: A<> P.Good || P.Bad", "6", "cost", ""),
        ("control: A<> P.Lucky", "inf", "cost", ""),
        ("control: A[ x <= 3 U P.Good ]", "inf", "cost", ""),
        ("control_t*(9, 0): A<> P.Good", "4", "time", "limit on time is not used"),
        ("strategy s = minE(fuel) [<= 10] {} -> {x} : <> P.Good", "20", "fuel", "not the expected one"),
        ("minE(fuel + 2 * cost) [x <= 10] : <> P.Good", "36", "fuel + 2 * cost", ""),
        ("E<> P.Lucky", "6", "cost", "every edge is taken to be the controller's"),
    ] {
        let network = model(&asking(&[query]));
        let answer = rptg::solve(&network, &Default::default()).unwrap();
        assert_eq!(
            (initial_value(&network), answer.query, answer.cost),
            (value.into(), Some(query.into()), Some(cost.into()))
        );
        assert_mentions(&warnings(&network), &[remark]);
    }
}

#[test]
fn a_strategy_query_that_is_not_supported_is_never_replaced_by_a_query_about_runs() {
    for (query, reason) in [
        ("control: A[] not P.Bad", "safety is not supported"),
        ("control: A[ not P.Bad W P.Good ]", "safety"),
        ("control: A[] A<> P.Good", "Büchi"),
        ("{ P.A } control: A<> P.Good", "partial observation"),
        ("E<> control: A<> P.Good", "cooperative control"),
        ("strategy s = maxE(cost)[<=10]: <> P.Good", "`maxE`"),
        ("strategy s = minE(cost)[<=10]: <> P.Good under safe", "`under`"),
        ("control: A<> P.God", "did you mean `Good`"),
    ] {
        for queries in [[query, "E<> P.Bad"], ["E<> P.Bad", query]] {
            assert_mentions(&errors(&asking(&queries)).join("\n"), &[query, reason, "the option `query`"]);
        }
    }
}

#[test]
fn the_first_strategy_query_that_can_be_answered_is_taken_and_named() {
    let text = asking(&["E<> P.Bad", "control: A[] not P.Bad", "control: A<> P.Good", "control: A<> P.Bad"]);
    assert_eq!(worth(&text), "8");
    assert_mentions(&warnings(&model(&text)), &["only number 3 is answered: `control: A<> P.Good`"]);
    let chosen = [
        json!({ "query": 4 }),
        json!({ "query": "E<> P.Lucky" }),
        json!({ "target": "Bad,P.Good" }),
        json!({ "cost": "fuel" }),
    ];
    assert_eq!(chosen.map(|it| outcome(&text, &options(it))), ["6", "6", "6", "20"]);
    for (choice, message) in [
        (json!({ "query": 2 }), "safety"),
        (json!({ "query": 5 }), "there is no query 5"),
        (json!({ "query": "A<> P.Good" }), "without `control:`"),
        (json!({ "query": 1, "target": "Bad" }), "cannot both"),
        (json!({ "target": "P.Goo" }), "did you mean `P.Good`"),
        (json!({ "cost": "fule" }), "did you mean `fuel`"),
    ] {
        assert_mentions(&outcome(&text, &options(choice)), &[message]);
    }
    assert_mentions(&outcome("target T", &options(json!({ "cost": "time" }))), &["only an UPPAAL model"]);
}

#[test]
fn an_answer_to_another_question_says_so() {
    let said =
        |queries: &[&str], options: &Options| warnings(&rptg::load(&asking(queries), options).unwrap());
    assert_mentions(&said(&["A<> P.Good"], &Options::default()), &["asks about runs"]);
    assert_mentions(
        &said(&["control: A[] not P.Bad"], &options(json!({ "target": "Good" }))),
        &["are not answered"],
    );
    assert_mentions(
        &said(&["control_t*: A<> P.Good"], &options(json!({ "cost": "fuel" }))),
        &["minimises `time`", "`fuel`"],
    );
}

#[test]
fn a_file_of_queries_is_read_and_a_link_holds_the_whole_question() {
    let queries = "/* The first. */\r\nE<> P.Bad\r\n\r\n// The second.\r\nE<> P.Good && \\\r\n x > 0\r\n";
    let chosen = options(
        json!({ "queries": queries, "query": 2, "cost": "fuel", "delta": "1/2", "semantics": "conservative" }),
    );
    let network = rptg::load(&asking(&[]), &chosen).unwrap();
    let shared = rptg::formats::link::unpack(&rptg::link(&network)[4..]).unwrap();
    let texts =
        [shared, rptg::convert(&network, Format::Uppaal).text, rptg::convert(&network, Format::Xta).text];
    assert_eq!(initial_value(&network), "25");
    assert_eq!(texts.map(|text| worth(&text)), ["25"; 3]);
}
