//! Answers whose first line could leave a false belief.

#[path = "courses.rs"]
mod courses;

use std::process::Command;

use serde_json::{Value, json};

use crate::support::{assert_mentions, file, loop_file, named, run};

const FAULTS: &str = "tests/faults/misleading";

/// What the command line prints.
struct Printed {
    exit: i32,
    /// The lines that follow those which say what was asked.
    answer: String,
    whole: String,
    warnings: String,
}

impl Printed {
    fn first_line(&self) -> &str {
        self.answer.lines().next().unwrap()
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.whole).unwrap()
    }
}

fn rptg(arguments: &str, input: &str) -> Printed {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rptg"));
    command.args(arguments.split(' ')).current_dir(env!("CARGO_MANIFEST_DIR"));
    let (exit, whole, warnings) = run(command, input);
    let lines = whole.lines().skip(1).skip_while(|line| line.starts_with("Query: "));
    Printed { exit, answer: lines.collect::<Vec<_>>().join("\n"), whole, warnings }
}

fn strategy(flags: &str, text: &str) -> Printed {
    rptg(format!("strategy - --epsilon 1/100 {flags}").trim_end(), text)
}

fn fault(name: &str) -> String {
    file(&format!("{FAULTS}/{name}.xta"))
}

/// `verify` of the strategy that `made` asks for, on the same file with the flags `checked`.
fn verified(path: &str, made: &str, checked: &str) -> Printed {
    let saved = rptg(format!("strategy {path} --epsilon 1/100 --json {made}").trim_end(), "").whole;
    rptg(format!("verify {path} - {checked}").trim_end(), &saved)
}

const NO_PLAY: &str = "No play from the start reaches the goal, whoever chooses its moves.";

#[test]
fn a_goal_that_the_unfolding_rules_out_is_worth_inf_at_once() {
    let text = fault("unreachable-yet-unresolved");
    let solved = rptg("solve - --max-work 5000000", &text);
    assert_eq!(solved.exit, 0, "{}", solved.whole);
    assert!(solved.first_line().ends_with(") = inf"), "{}", solved.answer);
    assert_mentions(&solved.answer, &[NO_PLAY]);

    let lost = strategy("", &text);
    assert_eq!((lost.exit, lost.first_line().starts_with("No strategy wins")), (0, true), "{}", lost.whole);
    let curve = rptg("robustness - --up-to 1 --json", &text);
    assert_eq!((curve.exit, &curve.json()["reachable"]["kind"]), (0, &json!("never")));
}

#[test]
fn a_dead_end_is_not_blamed_where_no_play_reaches_the_goal() {
    let text = fault("wrong-blame");
    let plain = "min A\nmin B\nmin C\ntarget D\nA -> B when x >= 5\nB -> C when x >= 8\nB -> D when x < 5";
    for text in [text.clone(), plain.to_owned(), format!("clocks x, y\n{plain}")] {
        for delta in ["0", "1/2"] {
            let answer = rptg(&format!("solve - --delta {delta}"), &text).answer;
            assert_eq!(answer.lines().nth(1), Some(NO_PLAY), "{answer}");
        }
    }
    // An early shift now opens the way to D, though the controller cannot count on one.
    let answer = rptg("solve - --delta 1/2", &format!("{plain} exact")).answer;
    assert!(!answer.contains(NO_PLAY), "{answer}");
    assert_mentions(&answer, &["Every choice of the controller loses, and this is only one of them."]);
    assert_mentions(
        &rptg("solve - --delta 1/2 --semantics conservative", &format!("{plain} exact")).answer,
        &[NO_PLAY],
    );
}

#[test]
fn among_several_initial_states_the_hopeless_one_is_named() {
    let text = "min A initial\nmin B initial\ntarget T\nB -> T";
    for text in [text.to_owned(), format!("var n in [0, 1]\n{text} set n := 1")] {
        assert_mentions(&rptg("solve -", &text).answer, &["No play from A"]);
    }
}

#[test]
fn more_work_is_advised_for_endless_steps_only_if_it_can_settle_the_question() {
    let text = "min A\ntarget T\nA -> A when x <= 1 cost -1\nA -> T when x <= 2";
    let advises = |flags| rptg(&format!("robustness - --up-to 1/2 {flags}"), text).answer.contains("Raising");
    assert!(advises("--budget -1000 --max-work 200000"));
    assert!(!advises("--budget -3 --max-work 200000"));
}

#[test]
fn a_strategy_that_loses_says_so_first() {
    let flags = "--set DOWN=100 --delta 1/2";
    let lost = strategy(flags, &fault("crossing"));
    assert_eq!(lost.exit, 0);
    assert!(lost.first_line().starts_with("No strategy wins from the initial state"), "{}", lost.answer);
    assert_mentions(
        &lost.answer,
        &["only for other states", "No table is shown", "--json gives all the rules"],
    );
    let answer = strategy(&format!("{flags} --json"), &fault("crossing")).json();
    assert_eq!([&answer["wins"], &answer["optimal"]], [false, true]);
    assert_eq!(answer["summary"][0], lost.first_line());
    assert_eq!(strategy("--delta 1/2 --json", &fault("crossing")).json()["wins"], true);
}

#[test]
fn a_strategy_names_the_initial_states_from_which_it_loses() {
    let text = "min Near initial\nmin Far initial\ntarget T\nNear -> T";
    for text in [text.to_owned(), format!("clocks x, y\n{text}")] {
        assert!(strategy("", &text).first_line().starts_with("No strategy wins from Far:"));
        assert_eq!(strategy("--json", &text).json()["wins"], false);
        let nowhere = strategy("", &text.replace("Near -> T", ""));
        assert!(nowhere.first_line().starts_with("No strategy wins from any initial state:"));
        assert!(!nowhere.answer.contains("checker"), "{}", nowhere.answer);
    }
    // Here the optimal cost is -inf, so it is only the rules that lose.
    let partial = strategy("", &loop_file("strategy-blames-budget").replace("max E", "max E initial"));
    assert_eq!((partial.exit, partial.first_line().starts_with("Unresolved: no finite table")), (3, true));
    assert_mentions(&partial.answer, &["These rules do not win from the initial state"]);
    assert!(!partial.answer.contains("No strategy wins") && !partial.answer.contains("Raising"));
}

#[test]
fn a_goal_with_no_cost_is_not_said_to_be_reached_optimally() {
    let text = fault("wrong-blame").replace("Walk.D", "Walk.C");
    let found = strategy("", &text);
    assert_mentions(found.first_line(), &["forces the goal, but minimises no cost"]);
    for printed in [found, rptg("solve -", &text), rptg("robustness - --up-to 1", &text)] {
        assert_mentions(&printed.whole, &["Query: E<> Walk.C; there is no cost"]);
    }
    assert_mentions(strategy("--cost time", &text).first_line(), &["exactly optimal"]);
}

#[test]
fn a_table_has_only_the_rules_that_a_play_comes_to_and_says_so() {
    let answer = strategy("--delta 1/2", &fault("crossing")).answer;
    assert_mentions(
        &answer,
        &["17 rules", "of its 17 rules. Its plays from the initial state never come to the rest."],
    );
    let near = answer.lines().find(|line| line.starts_with("Train.Near Gate.Closed [passed=0]")).unwrap();
    assert_mentions(near, &["sit still"]);
    assert!(!answer.contains("Train.x < 8\n") && !answer.contains("Gate.Raising [passed=0]"), "{answer}");
    let rows = answer.lines().skip_while(|line| !line.starts_with("location")).count() - 1;
    assert_mentions(&answer, &[&format!("The table has {rows} of its 17 rules")]);
}

#[test]
fn a_table_says_if_the_plays_were_too_many_to_follow() {
    let text = "var done in [0, 1]\nmin A\ntarget T\nA -> A reset x cost -1/10000\nA -> T set done := 1";
    let answer = strategy("--max-work 1000000", text).answer;
    assert_mentions(&answer, &["first 1000001 moves", "Its plays were too many to follow"]);
}

#[test]
fn the_table_of_a_game_has_every_rule() {
    let text = rptg::families::generate("doubling", 14).unwrap();
    let rules = strategy("--json", &text).json()["rules"].take();
    let count: usize = rules.as_object().unwrap().values().map(|rules| rules.as_array().unwrap().len()).sum();
    assert!(count > 10_000, "{count}");
    assert_eq!(strategy("", &text).answer.lines().filter(|line| line.contains("for x ")).count(), count);
}

#[test]
fn verify_says_first_that_the_strategy_was_made_for_another_question() {
    let crossing = format!("{FAULTS}/crossing.xta");
    let unasked = verified(&crossing, "--delta 1/2", "");
    assert_eq!(unasked.first_line(), "The strategy was made for δ = 1/2, but is checked here for δ = 0.");
    assert_mentions(&unasked.warnings, &["warning: the strategy was made for δ = 1/2"]);
    let answer = verified(&crossing, "--delta 1/2", "--json").json();
    assert_eq!((&answer["delta"], &answer["madeFor"]), (&json!("0"), &json!({"delta": "1/2"})));

    let asked = verified(&crossing, "--delta 1/2", "--delta 1/4");
    assert_mentions(asked.first_line(), &["made for δ = 1/2"]);
    assert!(!asked.warnings.contains("made for"), "{}", asked.warnings);
    let same = verified(&crossing, "--delta 1/2", "--delta 1/2");
    assert!(same.first_line().starts_with("Guarantee(") && !same.warnings.contains("made for"));

    let other = verified(&crossing, "--semantics conservative --cost time", "");
    assert_mentions(
        other.first_line(),
        &["conservative semantics and the cost `time`", "excess semantics and the cost `cost`"],
    );
    let refused = verified("gallery/train.ptg", "--delta 0", "");
    assert_eq!(refused.exit, 1);
    assert_mentions(&refused.warnings, &["it was made for δ = 0, but is checked here for δ = 1/10"]);
}

#[test]
fn a_slip_in_what_a_strategy_was_made_for_does_not_refuse_it() {
    let answer = rptg("verify gallery/train.ptg - --json", r#"{"rules": {}, "delta": [], "semantics": 7}"#);
    assert_eq!((answer.exit, answer.json().get("madeFor")), (0, None));
}

#[test]
fn verify_says_first_that_a_strategy_loses_or_has_illegal_rules() {
    let lost = rptg("verify gallery/train.ptg -", r#"{"rules": {}}"#);
    assert_eq!((lost.exit, lost.first_line().starts_with("The strategy does not win")), (0, true));
    assert_eq!(rptg("verify gallery/train.ptg - --json", r#"{"rules": {}}"#).json()["wins"], false);

    let ideal = verified("gallery/dinner.ptg", "--delta 0", "--allow-illegal");
    assert_mentions(ideal.answer.lines().nth(1).unwrap(), &["The strategy has 6 illegal rules"]);
    assert_mentions(&ideal.answer, &["the rule of `Rice` that applies for rice < 17/2 is illegal"]);
    assert!(!ideal.answer.contains("rule 0"));
}

#[test]
fn a_refusal_says_if_it_does_not_list_every_illegal_rule() {
    let rule = |from: i32| json!({"from": from.to_string(), "fromClosed": true, "to": (from + 1).to_string(), "toClosed": false, "edge": 0, "for": "-1"});
    let rules = json!({"rules": {"Home": (0..600).map(rule).collect::<Vec<_>>()}});
    let refused = rptg("verify gallery/train.ptg -", &rules.to_string());
    assert_mentions(&refused.warnings, &["only 500 of the 600 illegal rules are listed"]);
}

#[test]
fn verify_names_several_clocks() {
    assert_eq!(verified("gallery/dinner.ptg", "", "--json").json()["clocks"], json!(["rice", "fish"]));
    assert_eq!(verified("gallery/train.ptg", "", "--json").json().get("clocks"), None);
}

#[test]
fn a_strategy_that_can_break_a_guard_says_so() {
    let broken = "a shift can make this strategy take Rest -> Run at x = 9, where its guard does not hold";
    let found = strategy("--delta 1", &fault("compressor"));
    assert_mentions(found.first_line(), &["but a shift can make it break a guard"]);
    assert_mentions(&found.warnings, &[broken, "<stdin>:2:", "--semantics conservative"]);
    let checked = verified(&format!("{FAULTS}/compressor.xta"), "--delta 1", "--delta 1");
    assert_mentions(checked.first_line(), &["break a guard"]);
    assert_mentions(&checked.warnings, &[broken]);

    let careful = strategy("--delta 1 --semantics conservative", &fault("compressor"));
    assert!(!careful.whole.contains("break") && careful.warnings.is_empty());
    assert_mentions(&careful.answer, &["= 12"]);
    let saved = strategy("--delta 1 --semantics conservative --json", &fault("compressor")).whole;
    let answer = rptg(&format!("verify {FAULTS}/compressor.xta - --delta 1 --json"), &saved).json();
    assert_eq!(answer["breaksGuards"], false);
}

#[test]
fn only_what_a_play_really_breaks_is_reported() {
    let warnings = |states: &str, edges: &str| {
        let text = format!(
            "process P() {{ clock x; state {states}, Done; init A; trans {edges}; }} system P;
            // rptg: query control_t*: A<> P.Done"
        );
        let answer = strategy("--delta 1 --json", &text).json();
        let messages = answer["diagnostics"].as_array().unwrap().iter().map(|it| it["message"].to_string());
        let messages: String = messages.filter(|message| message.contains("this strategy")).collect();
        assert_eq!(answer["breaksGuards"], !messages.is_empty(), "{text}");
        messages
    };
    // The rule for late clock values would break the guard, but no play comes to those.
    assert_eq!(warnings("A", "A -> Done { guard x <= 5; }"), "");
    // The window of the shift, from 0 to 2, lies across two alternatives of one guard.
    assert_eq!(warnings("A", "A -> Done { guard x <= 1 || x > 1; }"), "");
    assert_mentions(&warnings("A", "A -> Done { guard x <= 1; }"), &["at x = 2, where its guard"]);
    assert_mentions(
        &warnings("A { x <= 1 }", "A -> Done { }"),
        &["the invariant of the state that it leaves"],
    );
    let entering = warnings("A, B { x <= 1 }", "A -> Done { guard x >= 50; }, A -> B { }, B -> Done { }");
    assert!(!entering.contains("A -> B"), "{entering}");
}

#[test]
fn a_large_network_gets_rules_for_its_own_plays_within_the_pages_budget() {
    let (path, budget) = ("tests/files/airland1.xta", "--max-work 5000000 --max-pieces 1500000");
    let found = rptg(&format!("strategy {path} --epsilon 1/100 {budget} --json"), "");
    let answer = found.json();
    assert_eq!((found.exit, &answer["initial"][0]["value"]), (0, &json!("700")));
    assert_eq!([&answer["ownPlaysOnly"], &answer["optimal"]], [true, true]);
    assert_mentions(
        answer["summary"][1].as_str().unwrap(),
        &["only for the states that its own plays come to"],
    );
    assert_eq!(rptg(&format!("verify {path} - --json"), &found.whole).json()["initial"][0]["value"], "700");
}

#[test]
fn an_unresolved_answer_says_what_is_exact_and_what_is_a_bound() {
    let bounds = rptg(&format!("solve {FAULTS}/upper-bound.ptg --max-work 20000 --full-bounds"), "");
    assert!(bounds.first_line().starts_with("Unresolved: "), "{}", bounds.answer);
    assert_mentions(&bounds.answer, &["Where no row holds, the upper bound is inf."]);

    let within =
        |bound| rptg(&format!("solve {FAULTS}/upper-bound.ptg --max-work 20000 --bound {bound}"), "");
    let most = rptg(&format!("solve {FAULTS}/upper-bound.ptg --max-work 20000 --json"), "").json();
    let most: i64 = most["initial"][0]["upperBound"].as_str().unwrap().parse().unwrap();
    assert_mentions(&within(most).answer, &["yes, but perhaps only in the limit"]);
    assert_mentions(&within(most + 1).answer, &[": yes\n"]);
    assert_mentions(&within(most - 1).answer, &[": unresolved\n"]);

    let hard = named("doubling-4").replace(" initial", "");
    let text = format!("{hard}\nmin Easy initial\ntarget Home cost 7\nEasy -> Home");
    let whole = rptg("solve - --max-work 100", &text);
    assert_eq!(whole.exit, 3);
    assert!(whole.first_line().starts_with("Unresolved, though exact at the start: "), "{}", whole.answer);
    let start = rptg("solve - --max-work 100 --initial-only --json", &text);
    assert_eq!((start.exit, &start.json()["initial"]), (0, &json!([{"location": "Easy", "value": "7"}])));
}

#[test]
fn only_the_part_of_the_budget_that_ran_out_is_to_be_raised() {
    let train = file("gallery/train.ptg");
    for (flag, limit) in [("--max-work", "work"), ("--max-pieces", "pieces")] {
        for command in ["strategy - --epsilon 1", "robustness - --up-to 1"] {
            assert!(
                rptg(&format!("{command} {flag} 0"), &train)
                    .first_line()
                    .ends_with(&format!("Raising {flag} may help."))
            );
            assert_eq!(rptg(&format!("{command} {flag} 0 --json"), &train).json()["limitMet"], limit);
        }
    }
}
