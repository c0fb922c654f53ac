//! What a network means: known answers, and each rule of its moves.

use rptg::{Format, RobustnessRequest, StrategyRequest};
use serde_json::json;

use crate::support::{assert_mentions, file, initial_value, model, options, outcome, table, warnings, worth};

/// The least time to `goal`.
fn time(network: &str, goal: &str) -> String {
    outcome(network, &options(json!({ "query": format!("control: A<> {goal}"), "cost": "time" })))
}

#[test]
fn each_case_has_its_value_and_so_has_each_of_its_exports() {
    let answers = file("tests/cases/networks/ANSWERS.tsv");
    assert_eq!(answers.lines().count(), 40);
    for row in answers.lines().skip(1) {
        let [name, query, delta, semantics, value] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let options = options(json!({ "query": query, "delta": delta, "semantics": semantics }));
        let network = rptg::load(&file(&format!("tests/cases/networks/{name}")), &options).unwrap();
        assert_eq!(initial_value(&network), value, "{row}");
        for format in [Format::Ptg, Format::Uppaal, Format::Xta] {
            assert_eq!(worth(&rptg::convert(&network, format).text), value, "{row} as {format:?}");
        }
    }
}

#[test]
fn the_gallery_has_the_published_values() {
    for (name, settings, value) in [
        ("job.ptg", json!({}), "128"),
        ("antennas.xta", json!({}), "109"),
        // As for `mobile-phone-excess`, which is written out by hand.
        ("antennas.xta", json!({ "delta": "1/10" }), "1111/10"),
        ("task-graph.xta", json!({}), "1320"),
        ("task-graph.xta", json!({ "cost": "time" }), "12"),
        ("job-shop.xta", json!({ "set": { "JOBS": 5 } }), "30"),
        ("job-shop.xta", json!({ "set": { "STEPS": 6 } }), "47"),
    ] {
        assert_eq!(outcome(&file(&format!("gallery/{name}")), &options(settings)), value, "{name}");
    }
}

#[test]
fn a_sender_waits_for_a_receiver_and_its_update_runs_first() {
    let network = "chan c; clock x; int n = 1;
        process S() { state A, B; init A; trans A -> B { sync c!; assign n = n + 1; }; }
        process R() { state A, B; init A; trans A -> B { guard x >= 3; sync c?; assign n = n * 5; }; }
        system R, S;";
    assert_eq!(
        [time(network, "S.B && n == 10"), time(network, "n == 6"), time(network, "S.B && R.A")],
        ["3", "inf", "inf"]
    );
    let alone = "chan c; process P() { state A, B; init A; trans A -> B { sync c!; }, A -> B { sync c?; }; } system P;";
    assert_eq!(time(alone, "P.B"), "inf");
}

#[test]
fn a_broadcast_takes_every_process_that_can_receive() {
    let network = "broadcast chan c; clock x; int n;
        process S() { state A, B; init A; trans A -> B { sync c!; }; }
        process R(const int[1, 3] i) { state A, B; init A; trans A -> B { guard x >= 2 * i - 2; sync c?; assign n = 10 * n + i; }; }
        system S, R;";
    let goals = ["S.B", "n == 12", "n == 123", "S.B && R(1).A", "R(3).B && R(2).A"];
    assert_eq!(goals.map(|goal| time(network, goal)), ["0", "2", "4", "inf", "inf"]);
}

#[test]
fn a_move_is_the_controllers_only_if_all_its_edges_are() {
    let network = "chan c; process S() { state A, B; init A; trans A -> B { sync c!; }; }
        process R() { state A, B; init A; trans A -> B { sync c?; }; } system S, R;";
    assert_eq!(
        [time(network, "S.B"), time(&network.replace("-> B { sync c?", "-u-> B { sync c?"), "S.B")],
        ["0", "inf"]
    );
}

#[test]
fn committed_and_urgent_locations_and_urgent_channels_stop_time() {
    let network = "clock x; process P() { state A, B; KIND A; init A; trans A -> B { }; }
        process Q() { state A, B, C; init A; trans A -> B { }, A -> C { guard x >= 1; }; } system P, Q;";
    let values =
        |kind| ["P.A && Q.B", "P.A && Q.C", "Q.C"].map(|goal| time(&network.replace("KIND", kind), goal));
    assert_eq!([values("urgent"), values("commit")], [["0", "inf", "1"], ["inf", "inf", "1"]]);
    let channel = "KIND chan c; clock x; bool on = true;
        process P() { state A, B, Late; init A; trans A -> B { guard on; sync c!; }, A -> Late { guard x >= 1; }; }
        process Q() { state A; init A; trans A -> A { sync c?; }; } system P, Q;";
    let urgent = channel.replace("KIND", "urgent");
    assert_eq!(
        [channel.replace("KIND", ""), urgent.replace("true", "false"), urgent].map(|it| time(&it, "P.Late")),
        ["1", "1", "inf"]
    );
}

#[test]
fn other_processes_do_not_lift_the_environments_duty_to_move() {
    let network =
        "clock x; process P() { state Busy { x <= 5 }, Done; init Busy; trans Busy -u-> Done { }OWN; }
        process Q() { state A; init A; trans A -> A { }; } system P, Q;";
    assert_eq!(time(&network.replace("OWN", ""), "P.Done"), "5");
    assert_eq!(time(&network.replace("OWN", ", Busy -> Busy { }"), "P.Done"), "inf");
}

#[test]
fn rates_add_up_and_follow_variables() {
    let network = "clock x; int n = 2; process P(const int[1, 2] i) { state A { cost' == i * n }, B; init A;
        trans A -> B { guard x >= i; assign cost += n, n = 5; }; } system P;";
    // Until 1 the price is 2 + 4, and then 10; the edges cost 2 and 5.
    assert_eq!(
        outcome(network, &options(json!({ "query": "control: A<> P(1).B && P(2).B && n == 5" }))),
        "19"
    );
}

#[test]
fn the_play_ends_at_the_first_instant_at_which_the_goal_holds() {
    let network = "clock x; process P() { state A { cost' == -1 }, B; init A; trans A -> B { guard x >= 9; }; } system P;";
    let cost = |query: &str| outcome(network, &options(json!({ "query": query })));
    assert_eq!(cost("control: A<> x >= 3"), "-3");
    assert_eq!(cost("control: A<> P.B || x == 4"), "-4");
    assert_eq!(cost("control: A[ x != 5 U P.B ]"), "inf");
    assert_eq!(cost("control: A[ x <= 10 U P.B ]"), "-10");
}

#[test]
fn the_environment_picks_a_branch_that_can_be_entered() {
    let branching = |states: &str, edges: &str, settings| {
        let network = format!(
            "clock x; process P() {{ state {states}; branchpoint b; init A; trans {edges}; }} system P;
            // rptg: query control: A<> P.G"
        );
        outcome(&network, &options(settings))
    };
    let weighted = "A -> b { }, b -> G { assign cost += 1; probability 99; }, b -> G { assign cost += 7; probability 1; }";
    assert_eq!(branching("A, G", weighted, json!({})), "7");
    let barred = "A -u-> G { guard x >= 2; }, A -> b { }, b -> B { }, b -> C { }";
    assert_eq!(
        branching("A { x <= 2 && cost' == 1 }, B { x <= 1 }, C { x <= 1 }, G", barred, json!({})),
        "2"
    );
    let (shifted, twice) = (json!({ "delta": "1/2" }), "A -> b { guard x >= 2; }, b -> G { }, b -> G { }");
    assert_eq!(branching("A { cost' == 1 }, G { x <= 2 }", twice, shifted.clone()), "5/2");
    let detour = "A -> b { guard x >= 2; }, b -> G { }, b -> B { }, B -> G { } // rptg: exact\n";
    assert_eq!(branching("A { cost' == 1 }, B { x <= 2 }, G { x <= 2 }", detour, shifted.clone()), "inf");
    assert_mentions(
        &branching("A { cost' == 1 }, B { x <= 3 }, G", detour, shifted),
        &["all its branches at once"],
    );
}

#[test]
fn a_start_outside_an_invariant_is_refused_at_that_invariant() {
    for invariant in ["n > 0", "x >= 1"] {
        let network = format!(
            "int n; clock x; process P() {{ state A; init A; }}\nprocess Q() {{ state B {{ {invariant} }}; init B; }} system P, Q;"
        );
        assert_mentions(&time(&network, "false"), &["line 2,", "breaks its invariant"]);
    }
}

#[test]
fn an_edge_can_be_exact() {
    let network = "// rptg: delta 2\nclock x; process P() { state A, B; init A; trans A -> B { guard x >= 3600; }; MARK\n} system P;";
    assert_eq!(
        ["", "// rptg: exact"].map(|mark| time(&network.replace("MARK", mark), "P.B")),
        ["3602", "3600"]
    );
}

#[test]
fn a_warning_is_given_once_for_all_the_states_that_have_it() {
    let text = file("gallery/job-shop.xta").replace("x >= need()", "x == need()")
        + "// rptg: delta 1/10\n// rptg: semantics conservative\n";
    assert_eq!(warnings(&model(&text)).matches("can never fire at δ = 1/10").count(), 1);
}

#[test]
fn the_curve_of_a_network_holds_the_plays_that_only_a_larger_delta_allows() {
    let mut request = RobustnessRequest::default();
    request.up_to = 8.into();
    let answer = rptg::robustness(&model(&file("gallery/job.ptg")), &request).unwrap();
    assert_mentions(&table(&answer.curve.unwrap()), &["[0, 24/5]: 6x + 128; (24/5, "]);
    // At δ = 0 no play gets to the edge that costs 100.
    let text = "var n in [0, 1] = 0\nmin A\nmax B urgent\ntarget T\nA -> B when x = 5 set n := 1\nB -> T\nB -> T when x >= 6 cost 100";
    let answer = rptg::robustness(&model(text), &request).unwrap();
    assert_mentions(&table(&answer.curve.unwrap()), &["[0, 1): 0; [1, 5]: 100; (5, inf): inf"]);
    // Nor does one get to this state with this clock.
    (request.location, request.clock) = (Some("B [n=1]".into()), 7.into());
    assert_eq!(rptg::robustness(&model(text), &request).unwrap().unperturbed.unwrap().to_string(), "100");
}

#[test]
fn a_strategy_is_checked_and_still_read_at_another_delta() {
    for (name, value, shifted) in [("job.ptg", "128", "inf"), ("task-graph.xta", "1320", "inf")] {
        let text = file(&format!("gallery/{name}"));
        let at = |delta: &str| rptg::load(&text, &options(json!({ "delta": delta }))).unwrap();
        let guarantee = |made: &str, checked: &str| {
            let strategy =
                serde_json::to_string(&rptg::strategy(&at(made), &StrategyRequest::default()).unwrap())
                    .unwrap();
            let lenient = serde_json::from_value(json!({ "allowIllegal": true })).unwrap();
            let answer = rptg::verify(&at(checked), &strategy, &lenient).unwrap();
            assert!(answer.values.is_none() && answer.surfaces.is_none());
            answer.initial[0].value.clone().unwrap().to_string()
        };
        assert_eq!([guarantee("0", "0"), guarantee("0", "1/4")], [value, shifted], "{name}");
        assert_eq!(guarantee("1/4", "1/4"), initial_value(&at("1/4")), "{name}");
    }
}

#[test]
fn a_network_is_answered_only_where_its_game_is_right() {
    let network = model(&file("gallery/job.ptg"));
    let answer = rptg::solve(&network, &Default::default()).unwrap();
    assert!(answer.values.is_none() && answer.surfaces.is_none());
    assert_eq!(answer.initial[0].location, "Idle [faults=0]");
    assert!(rptg::convert(&network, Format::Ptg).text.starts_with("# Unfolded from a network"));
    assert_mentions(
        &rptg::convert(&network, Format::Ptg).diagnostics[0].message,
        &["can reach with δ up to 0"],
    );
}
