use rptg::number::Extended;
use rptg::{
    Memory, Model, Options, SolveRequest, Stage, Status, StrategyAnswer, StrategyRequest, VerifyRequest,
};
use serde_json::json;

use crate::support::{
    Signs, any_random_game, assert_mentions, cases, file, finite, for_seeds, loop_file, model, model_within,
    named, number, random_game,
};

fn request(epsilon: &str) -> StrategyRequest {
    let mut request = StrategyRequest::default();
    (request.epsilon, request.beat) = (number(epsilon), number("-20"));
    request
}

/// The strategy, after its JSON has gone through `verify` and been compared with the values.
fn checked(model: &Model, request: &StrategyRequest) -> StrategyAnswer {
    let text = rptg::syntax::print(model.game());
    let answer = rptg::strategy(model, request).unwrap();
    assert_eq!(answer.status, Status::Solved, "{:?} in\n{text}", answer.reason);
    let guarantees =
        rptg::verify(model, &json!(answer).to_string(), &VerifyRequest::default()).unwrap().values.unwrap();
    let values = rptg::solve(model, &SolveRequest::default()).unwrap().values.unwrap();
    for ((name, value), (_, guarantee)) in values.iter().zip(guarantees.iter()) {
        assert!(guarantee.below(value).is_empty(), "{name} beats the optimum in\n{text}");
        let too_dear = value.clone().raised(&request.epsilon).below(guarantee);
        assert!(too_dear.intersection(&value.finite_region()).is_empty(), "{name} on {too_dear} in\n{text}");
        assert!(
            guarantee
                .above(Extended::Finite(request.beat.clone()))
                .without(&value.above(Extended::MinusInfinity))
                .is_empty()
        );
        assert!(!answer.optimal || guarantee == value);
    }
    answer
}

#[test]
fn every_case_has_a_strategy_that_passes_the_checker() {
    for case in ["named", "random", "endless"].into_iter().flat_map(cases) {
        for epsilon in ["1/10", "1/1000000"] {
            checked(&model(&case.text), &request(epsilon));
        }
    }
}

#[test]
fn without_negative_cycles_strategies_are_memoryless() {
    for_seeds(500, |rng| {
        let model = model(&any_random_game(rng, Signs::NonNegative));
        for epsilon in ["1/10", "1/1000000"] {
            assert_eq!(checked(&model, &request(epsilon)).memory, Memory::None);
        }
    });
}

#[test]
fn closed_guards_without_jumps_give_exactly_optimal_strategies() {
    for name in [
        "bouyer-2004",
        "doubling-4",
        "mesh-12",
        "paper-mixed-guards",
        "excess",
        "conservative",
        "window-over-valley",
    ] {
        assert!(checked(&model(&named(name)), &request("1/10")).optimal, "{name}");
    }
    for name in ["jump", "paper-open-guard"] {
        assert!(!checked(&model(&named(name)), &request("1/10")).optimal, "{name}");
    }
    // Two edges tie, and only the second attains the value.
    let tie = "min A price 2\ntarget T cost (0, 3) (1, 0)\nA -> T when x < 1\nA -> T when x = 1";
    assert!(checked(&model(tie), &request("1/10")).optimal);
}

#[test]
fn games_with_mixed_signs_nearly_all_have_strategies_too() {
    let mut options = Options::default();
    options.max_work = Some(2_000_000);
    let (mut counters, mut unresolved) = (0, 0);
    for_seeds(200, |rng| {
        let model = rptg::load(&any_random_game(rng, Signs::Mixed), &options).unwrap();
        match rptg::strategy(&model, &request("1/1000")).unwrap().status {
            Status::Solved => {
                counters += u32::from(checked(&model, &request("1/1000")).memory == Memory::Counter)
            }
            _ => unresolved += 1,
        }
    });
    assert!(counters > 10 && unresolved <= 2, "{counters} with a counter, {unresolved} unresolved");
}

#[test]
fn a_long_chain_of_free_moves_is_followed_to_the_best_exit() {
    let links =
        (1..=60).map(|i| format!("min L{i}\nL{i} -> L{0}\nL{0} -> L{i}\nL{i} -> T cost 1/1000\n", i - 1));
    let text = format!("min L0\ntarget T\nL0 -> T\n{}", links.collect::<String>());
    assert!(checked(&model(&text), &request("1/10")).optimal);
}

#[test]
fn an_endless_wait_is_made_long_enough_for_any_bound() {
    let mut request = request("100");
    request.beat = number("-1000000000000000000000000000000");
    checked(&model("min B price -1\ntarget T cost 100000000000000000000\nB -> T"), &request);
}

#[test]
fn where_no_finite_rules_will_do_the_answer_says_so() {
    // A must earn back whatever B's wait has cost, and the reset hides how much that was.
    let model = model("max B price 1\nmin A price -1\ntarget T\nB -> A reset x\nA -> T");
    let answer = rptg::strategy(&model, &request("1/10")).unwrap();
    assert_eq!((answer.status, &answer.initial[0].value), (Status::Unresolved, &Some(Extended::Infinity)));
    assert_mentions(&answer.reason.unwrap(), &["no finite table of rules can meet the goal at B:"]);
}

#[test]
fn the_states_that_can_have_rules_get_them() {
    // C is worth 5, but only by way of E.
    let text = loop_file("strategy-blames-budget")
        + "min C\nC -> D\nC -> T cost 9\nmax D urgent\nD -> E\nD -> T cost 5";
    let model = model_within(&text, 100_000);
    let answer = rptg::strategy(&model, &request("1/100")).unwrap();
    assert_eq!((answer.status, answer.optimal), (Status::Unresolved, false));
    assert_mentions(answer.reason.as_ref().unwrap(), &["at E, C, D:", "can wait in E as long"]);
    let guarantees =
        rptg::verify(&model, &json!(answer).to_string(), &VerifyRequest::default()).unwrap().values.unwrap();
    assert_eq!(
        ["A", "C", "E"].map(|name| guarantees.get(name).unwrap().at_zero().to_string()),
        ["-22", "9", "inf"]
    );
    // A target that costs `−∞` pays for any wait.
    checked(
        &crate::support::model("max E price 4\nmin A\ntarget U cost -inf\nE -> A\nA -> U"),
        &request("1/10"),
    );
}

#[test]
fn long_plays_have_few_rules() {
    for (name, count, cost) in [("strategy-escapes-budget", 3, "86400"), ("idle-year", 3, "31536000")] {
        let answer = checked(&model_within(&loop_file(name), 200_000), &request("1/100"));
        assert_eq!((answer.rules.unwrap()["A"].len(), answer.optimal), (count, true), "{name}");
        assert_eq!(answer.initial[0].value, Some(Extended::Finite(number(cost))));
    }
    for day in ["20", "3600"] {
        let answer = checked(&model(&loop_file("tick-day").replace("86400", day)), &request("1/100"));
        assert_eq!((answer.rules.unwrap()["A"].len(), answer.optimal), (2, true), "{day}");
    }
}

#[test]
fn a_guess_that_goes_round_in_circles_is_mended() {
    // From B, the free loop ties with the way through C, which is no nearer to the target than B is.
    let text = loop_file("idle-year")
        + "min B urgent\nmin C urgent\nB -> B\nB -> C\nC -> A\nB -> T when x >= 31536000";
    let answer = checked(&model_within(&text, 1_000_000), &request("1/100"));
    assert!(answer.rules.unwrap().values().flatten().count() < 20);
}

#[test]
fn guesses_that_fail_leave_enough_work_for_the_long_way() {
    let text = "delta 1/4\nmin A price 4 dwell [2/3, 5/3]\nmax B price -3 dwell [1, 2]\nmin C price 2 dwell [2/3, 5/3]
        min D price -2 dwell [2, 7/3]\ntarget U cost (244, 364) (830/3, -136) (848/3, -184) (298, -108)
        A -> B when x < 300 exact\nB -> C\nC -> D when x <= 300\nD -> A when x <= 300
        C -> D reset x cost -1 uncontrollable\nD -> U exact";
    assert_eq!(rptg::strategy(&model(text), &request("1/10")).unwrap().status, Status::Solved);
}

#[test]
fn a_long_counter_has_two_phases() {
    let lengths = |text: &str| {
        let phases = checked(&model_within(text, 5_000_000), &request("1/100")).phases.unwrap();
        assert!(phases.iter().all(|phase| phase.rules["A"].len() <= 2));
        phases.into_iter().map(|phase| phase.moves).collect::<Vec<_>>()
    };
    assert_eq!(lengths(&loop_file("strategy-small-gain")), [Some(number("200001")), None]);
    assert_eq!(lengths(&loop_file("earning-loop")).len(), 2);
    assert_eq!(lengths(&named("needs-memory").replace("-15", "-1000000000")).len(), 2);
}

#[test]
fn the_published_strategy_is_found() {
    let answer = json!(checked(&model(&named("bouyer-2004")), &request("1/100")));
    let expected = json!([
        {"from": "0", "fromClosed": true, "to": "4/3", "toClosed": false, "edge": 0, "until": "4/3"},
        {"from": "4/3", "fromClosed": true, "to": "2", "toClosed": true, "edge": 0, "for": "0"}
    ]);
    assert_eq!(answer["rules"]["A"], expected);
    assert_eq!(
        (&answer["memory"], &answer["optimal"], &answer["N"]),
        (&json!("none"), &json!(true), &json!(4))
    );
}

#[test]
fn a_counter_loops_and_then_stops() {
    let answer = checked(&model(&named("needs-memory")), &request("1/10"));
    let edges: Vec<_> = answer.phases.unwrap().iter().map(|phase| phase.rules["A"][0].edge).collect();
    assert_eq!((edges, answer.optimal), (vec![0, 1], true));
}

#[test]
fn strategies_carry_back_from_every_stage() {
    let mut carried = [0; 4];
    for_seeds(150, |rng| {
        let model = model(&random_game(rng, Signs::NonNegative));
        for (count, stage) in
            carried.iter_mut().zip([Stage::Dwell, Stage::Bands, Stage::ResetFree, Stage::Split])
        {
            if rptg::transform(&model, stage).is_ok() {
                let mut request = request("1/100");
                request.via = Some(stage);
                checked(&model, &request);
                *count += 1;
            }
        }
    });
    assert!(carried.iter().all(|count| *count >= 60), "{carried:?}");
}

#[test]
fn a_strategy_for_no_perturbation_is_judged_at_another_delta() {
    let text = file("gallery/train.ptg");
    let mut ideal = Options::default();
    ideal.delta = Some(number("0"));
    let designed =
        json!(rptg::strategy(&rptg::load(&text, &ideal).unwrap(), &request("1/10")).unwrap()).to_string();
    let refusal = rptg::verify(&model(&text), &designed, &VerifyRequest::default()).unwrap_err().to_string();
    assert_mentions(&refusal, &["the rule of `Home` for x in [0, 2] is illegal for x in (19/10, 2]"]);
    let mut lenient = VerifyRequest::default();
    lenient.allow_illegal = true;
    let verdict = rptg::verify(&model(&text), &designed, &lenient).unwrap();
    assert_eq!((verdict.initial[0].value.clone(), verdict.illegal_moves.len()), (Some(finite("101/10")), 1));
}

#[test]
fn a_file_that_is_no_strategy_is_refused_with_the_reason() {
    let rule = |from: &str, to: &str, edge: u32| json!({"from": from, "fromClosed": true, "to": to, "toClosed": true, "edge": edge, "for": "0"});
    let refusal = |file: serde_json::Value| {
        rptg::verify(&model(&named("bouyer-2004")), &file.to_string(), &VerifyRequest::default())
            .unwrap_err()
            .to_string()
    };
    assert_mentions(&refusal(json!({"rules": {"A": [rule("0", "1", 0), rule("1", "2", 0)]}})), &["overlap"]);
    assert_mentions(
        &refusal(json!({"rules": {"A": [rule("0", "1", 9)], "a": []}})),
        &["no edge 9", "did you mean `A`?"],
    );
    assert_mentions(
        &refusal(json!({"rules": {"B": [rule("2", "1", 1)]}})),
        &["not the controller's", "interval is empty"],
    );
    assert_mentions(&refusal(json!({"format": 2, "rules": {}})), &["format 2"]);
    assert_mentions(
        &refusal(json!({"rules": {"A": [{"from": 0.5}]}})),
        &["exact number in quotes", "line 1"],
    );
}

#[test]
fn a_saved_strategy_is_refused_once_its_edges_have_moved() {
    let game =
        |edges: [&str; 3]| model(&format!("min A price 1\ntarget T\ntarget U cost 9\n{}", edges.join("\n")));
    let [early, late, other] = ["A -> T when x >= 1", "A -> T when x >= 1 cost 5", "A -> U"];
    let mut saved = json!(rptg::strategy(&game([early, late, other]), &request("1/10")).unwrap());
    assert_eq!(
        saved["gameEdges"],
        json!([{"edge": 0, "source": "A", "destination": "T", "clauses": "when x >= 1"}])
    );
    let outcome = |saved: &serde_json::Value, edges| {
        let mut lenient = VerifyRequest::default();
        lenient.allow_illegal = true;
        match rptg::verify(&game(edges), &saved.to_string(), &lenient) {
            Ok(verdict) => verdict.initial[0].value.as_ref().unwrap().to_string(),
            Err(refusal) => refusal.to_string(),
        }
    };
    let was = "when edge 0 was `A -> T when x >= 1`";
    assert_mentions(&outcome(&saved, [other, late, early]), &[was, "edge 0 is `A -> U`", "now edge 2"]);
    assert_mentions(&outcome(&saved, [late, early, other]), &[was, "x >= 1 cost 5`", "now edge 1"]);
    assert_mentions(&outcome(&saved, [other, late, late]), &[was, "take `gameEdges` out"]);
    // Edges that no rule names may move or be copies, and an edge may be edited where it stands.
    assert_eq!(outcome(&saved, [early, other, late]), "1");
    assert_eq!(outcome(&saved, [early, early, other]), "1");
    assert_eq!(outcome(&saved, ["A -> T when x >= 1 cost 2", late, other]), "3");
    saved.as_object_mut().unwrap().remove("gameEdges");
    assert_eq!(outcome(&saved, [other, late, early]), "10");
}

#[test]
fn the_edges_of_every_phase_are_recorded() {
    let answer = checked(&model(&named("needs-memory")), &request("1/10"));
    assert_eq!(answer.game_edges.unwrap().iter().map(|written| written.edge).collect::<Vec<_>>(), [0, 1]);
}
