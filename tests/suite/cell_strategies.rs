//! Strategies for several clocks, and their checker.

use rptg::budget::{Budget, Meter};
use rptg::game::{Action, ClockId, EdgeId, Game, Space};
use rptg::number::{Extended, Rational};
use rptg::play::Play;
use rptg::polyhedron::{Affine, HalfSpace};
use rptg::solve::polyhedral::Question;
use rptg::strategy::cells::{CellRule, CellTable, CheckedCells, check, synthesize_cells};
use rptg::strategy::{Advisor, Goal, Strategy, Wait, explanation, play_out, verify};
use rptg::surface::Surface;
use rptg::{Stage, Status, StrategyRequest, VerifyRequest};
use serde_json::{Value, json};

use crate::plays::{hold_the_plan_to_its_guarantee, hold_the_value_against_any_controller};
use crate::random_clocks::Kind;
use crate::several_clocks::epigraphs;
use crate::support::{
    Signs, any_random_game, assert_mentions, cases, finite, for_seeds, game, meter, model, model_within,
    named, number, one, values,
};

fn goal() -> Goal {
    Goal { epsilon: number("1/100"), beat: number("-10") }
}

const BUDGET: Budget = Budget { work: 2_000_000, pieces: 1_000_000 };

#[test]
fn nearly_all_random_games_are_solved_with_a_strategy_that_passes_the_checker() {
    let (mut solved, mut passed, mut optimal, mut winnable) = (0, 0, 0, 0);
    for_seeds(500, |rng| {
        let game = game(&Kind::any(rng, Signs::NonNegative).game(rng));
        let Some(values) = epigraphs(&game) else { return };
        solved += 1;
        if let Ok(checked) =
            synthesize_cells(&game, (Question::Everywhere, &values), &goal(), &mut Meter::new(BUDGET))
        {
            (passed, optimal) = (passed + 1, optimal + u32::from(checked.is_optimal));
            winnable += u32::from(checked.table.0.iter().flatten().count() > 0);
        }
    });
    println!(
        "{solved} of 500 solved, and {passed} passed: {optimal} are exactly optimal, and {winnable} have rules"
    );
    assert!(passed >= 495 && winnable >= 350, "{passed} passed, {winnable} have rules");
}

#[test]
fn random_environments_never_beat_a_guarantee_and_random_controllers_never_the_value() {
    let (mut finished, mut answers) = (0, 0);
    for_seeds(250, |rng| {
        let signs = if rng.u32(..3) == 0 { Signs::Mixed } else { Signs::NonNegative };
        let game = game(&Kind::any(rng, signs).game(rng));
        let Some(values) = epigraphs(&game) else { return };
        let advisor = Advisor::for_several_clocks(
            &game,
            (Question::Everywhere, &values.into()),
            Some(&goal()),
            Budget { work: 300_000, ..BUDGET },
        );
        finished += hold_the_plan_to_its_guarantee(rng, &game, &advisor);
        if signs == Signs::NonNegative {
            answers += hold_the_value_against_any_controller(rng, &game, &advisor);
        }
    });
    assert!(finished > 1000 && answers > 1500, "{finished} plays, {answers} answers");
}

/// The rules of a memoryless strategy for one clock, over cells.
fn over_cells(space: &Space<'_>, strategy: &Strategy) -> CellTable {
    let clock = space.clock(ClockId(0));
    let past = |cut: &rptg::function::Cut| {
        HalfSpace::new(&clock.clone().minus(&space.constant(&cut.at)), cut.is_after)
    };
    let rule = |rule: &rptg::strategy::Rule| {
        let faces =
            rule.interval.end.iter().map(|end| past(end).complement()).chain([past(&rule.interval.start)]);
        let action = rule.action.map(|wait| match wait {
            Wait::Until(time) => clock.negated().raised(time),
            Wait::For(delay) => space.constant(delay),
        });
        CellRule { cell: space.everything.cut(faces, &mut meter()).unwrap().unwrap(), action }
    };
    CellTable(strategy.table.iter().map(|rules| rules.iter().map(rule).collect()).collect())
}

/// A strategy for another δ and semantics is often illegal in part, and seldom optimal.
#[test]
fn both_checkers_agree_on_one_clock() {
    let (mut compared, mut illegal) = (0, 0);
    for_seeds(400, |rng| {
        let signs = if rng.bool() { Signs::Mixed } else { Signs::NonNegative };
        let text = any_random_game(rng, signs);
        let (game, other) = (
            game(&text),
            Game {
                delta: Rational::ratio(rng.i64(0..3), 4),
                ..game(&text.replace("conservative", "excess"))
            },
        );
        let made = rptg::strategy::synthesize(
            one(&other),
            &values(&other),
            &goal(),
            &mut Meter::new(Budget { work: 100_000, ..BUDGET }),
        );
        let Ok(strategy) = made.map(|checked| Strategy::memoryless(checked.strategy.table)) else { return };
        let space = Space::at(&game, &game.delta);
        let Ok(Some(found)) = check(&space, &over_cells(&space, &strategy), 64, &mut Meter::new(BUDGET))
        else {
            return;
        };
        let verdict = verify(one(&game), &strategy, &mut meter()).unwrap();
        let functions =
            found.guarantees.iter().map(|epigraph| Surface::of(epigraph).along(&[Rational::ZERO], &[true]));
        assert_eq!(functions.collect::<Vec<_>>(), verdict.guarantees, "{text}");
        let broken: Vec<_> = verdict.violations.iter().map(|it| (it.location, it.rule)).collect();
        assert_eq!(
            found.breaches.iter().map(|it| (it.location, it.rule)).collect::<Vec<_>>(),
            broken,
            "{text}"
        );
        (compared, illegal) = (compared + 1, illegal + u32::from(!broken.is_empty()));
    });
    assert!(compared > 350 && illegal > 50, "{compared} compared, {illegal} illegal");
}

fn strategy(text: &str) -> Value {
    json!(rptg::strategy(&model(text), &StrategyRequest::default()).unwrap())
}

#[test]
fn every_case_gets_a_strategy_whose_file_reads_back_with_the_same_guarantee() {
    for case in cases("several").into_iter().filter(|case| !game(&case.text).has_negative_number()) {
        let file = strategy(&case.text);
        assert_eq!(file["status"], "solved", "{}", case.name);
        let verdict = rptg::verify(&model(&case.text), &file.to_string(), &VerifyRequest::default()).unwrap();
        assert_eq!(json!(verdict.initial), file["initial"], "{}", case.name);
    }
}

const HEAT: &str = "clocks x, y\nmin Heat price 5\ntarget Done\nHeat -> Done when x >= 2 and y <= 3";

#[test]
fn delays_are_affine_in_the_clocks() {
    let answer = rptg::strategy(&model(HEAT), &StrategyRequest::default()).unwrap();
    let (game, rules) = (game(HEAT), &answer.checked_cells.as_ref().unwrap().table.0[0]);
    let words: Vec<_> = rules.iter().map(|rule| rule.in_words(&game, &[])).collect();
    assert_eq!(
        words,
        [
            "for x < 2, x - y >= -1: wait until x = 2, then go to Done",
            "for x >= 2, y <= 3: go to Done at once"
        ]
    );
    assert_eq!(json!(answer)["cellRules"]["Heat"][0]["for"], json!({"terms": {"x": "-1"}, "constant": "2"}));
    assert!(answer.optimal);
}

#[test]
fn free_loops_open_ends_and_endless_waits_are_all_handled() {
    let looping = strategy("clocks x, y\nmin A price 1\ntarget T\nA -> A reset y\nA -> T when x > 1");
    assert_eq!((&looping["status"], &looping["optimal"]), (&json!("solved"), &json!(false)));
    let earning = rptg::strategy(
        &model("clocks x, y\nmin A price -1\ntarget T\nA -> T cost 500"),
        &StrategyRequest::default(),
    )
    .unwrap();
    assert!(
        earning.beat.is_some()
            && earning.initial[0].value < Some(finite("-100"))
            && earning.status == Status::Solved
    );
    let counting = strategy("clocks x, y\nmin A urgent\ntarget T\nA -> A cost -1\nA -> T");
    assert_mentions(counting["reason"].as_str().unwrap(), &["no memoryless strategy was found"]);
    assert_eq!((&counting["status"], counting.get("cellRules")), (&json!("unresolved"), None));
    let still = strategy("clocks x, y\nmin A invariant y <= 5\ntarget T\nA -> T when x >= 1 uncontrollable");
    assert_eq!(still["cellRules"]["A"][0]["sitStill"], true);
}

#[test]
fn a_file_that_is_no_strategy_for_the_game_is_refused() {
    let refusal = |text: &str, file: Value| {
        rptg::verify(&model(text), &file.to_string(), &VerifyRequest::default()).unwrap_err().to_string()
    };
    let bound = |clock: &str, op: &str, bound: &str| json!({"terms": {clock: "1"}, "op": op, "bound": bound});
    let rule = |conditions: Value| json!({"where": conditions, "edge": 0, "for": {"constant": "0"}});
    let faults = [
        (json!([rule(json!([bound("x", ">=", "2")]))]), "the guard of Heat -> Done does not hold"),
        (
            json!([rule(json!([bound("x", "<=", "1")])), rule(json!([bound("x", ">=", "1")]))]),
            "rules 0 and 1 of `Heat` overlap, as at x = 1",
        ),
        (json!([rule(json!([bound("x", "<", "0")]))]), "its conditions hold nowhere"),
        (json!([rule(json!([bound("z", "<", "1")]))]), "no clock `z`"),
        (json!([rule(json!([bound("x", "!=", "1")]))]), "`op` must be"),
        (json!([{"where": [], "edge": 0}]), "it needs `edge` and `for`"),
        (json!([{"where": [], "sitStill": true}]), "it sits still, but"),
        (json!([{"where": [], "edge": 7, "for": {}}]), "there is no edge 7"),
    ];
    for (rules, message) in faults {
        assert_mentions(&refusal(HEAT, json!({"cellRules": {"Heat": rules}})), &[message]);
    }
    assert_mentions(&refusal(HEAT, json!({"rules": {}})), &["needs `cellRules`"]);
    assert_mentions(&refusal("min Heat", json!({"cellRules": {}})), &["the game has one"]);
    assert_mentions(
        &refusal(&HEAT.replace("Heat -> Done", "Heat -> Heat\nHeat -> Done"), strategy(HEAT)),
        &["is now edge 1"],
    );
    let starved =
        rptg::verify(&model_within(HEAT, 1), &strategy(HEAT).to_string(), &VerifyRequest::default()).unwrap();
    assert!(starved.status == Status::Unresolved && starved.surfaces.is_none());
    let mut via = StrategyRequest::default();
    via.via = Some(Stage::Dwell);
    assert_mentions(&rptg::strategy(&model(HEAT), &via).unwrap_err().to_string(), &["2 clocks"]);
}

#[test]
fn a_strategy_for_no_perturbation_loses_where_it_is_illegal() {
    let mut lenient = VerifyRequest::default();
    lenient.allow_illegal = true;
    let verdict =
        rptg::verify(&model(&format!("delta 1/2\n{HEAT}")), &strategy(HEAT).to_string(), &lenient).unwrap();
    let at = |x: &str| verdict.surfaces.as_ref().unwrap().at("Heat", &[number(x), number("0")]).unwrap();
    assert_eq!(["0", "3/2", "8/5"].map(at), [finite("25/2"), finite("5"), Extended::Infinity]);
    assert_eq!(verdict.illegal_rules.len(), 2);
}

/// Whether the table that takes `edge` at once, wherever x is at most `until`, may be shown.
fn is_shown(text: &str, edge: usize, until: Option<i64>) -> bool {
    let game = game(&format!("clocks x, y\n{text}"));
    let (space, mut table) = (Space::at(&game, &game.delta), vec![Vec::new(); game.locations.len()]);
    let bound =
        until.map(|until| HalfSpace::at_most(&space.clock(ClockId(0)), &space.constant(&until.into())));
    let cell = space.everything.cut(bound, &mut meter()).unwrap().unwrap();
    table[0].push(CellRule { cell, action: Action::Take(EdgeId(edge), Affine::constant(4, Rational::ZERO)) });
    CheckedCells::new(&game, (CellTable(table), 64), &epigraphs(&game).unwrap(), &goal(), &mut meter())
        .unwrap()
        .is_some()
}

#[test]
fn a_table_that_is_illegal_dear_partial_or_endless_is_not_shown() {
    assert_eq!(
        [Some(1), None].map(|until| is_shown("min A\ntarget T\nA -> T when x <= 1", 0, until)),
        [true, false]
    );
    let dear = "min A\ntarget T\nA -> T\nA -> T cost 0.004\nA -> T cost 0.01\nA -> A";
    assert_eq!([0, 1, 2, 3].map(|edge| is_shown(dear, edge, None)), [true, true, false, false]);
    assert!(!is_shown(dear, 0, Some(3600)));
    let bottomless = "min A\ntarget T\ntarget U cost -inf\nA -> U\nA -> T cost -11\nA -> T cost -10";
    assert_eq!([0, 1, 2].map(|edge| is_shown(bottomless, edge, None)), [true, true, false]);
}

#[test]
fn a_value_is_explained_by_a_play() {
    let game = game(&named("mobile-phone"));
    let (advisor, mut play) = (
        Advisor::for_several_clocks(
            &game,
            (Question::Everywhere, &epigraphs(&game).unwrap().into()),
            Some(&goal()),
            BUDGET,
        ),
        Play::from_start(&game),
    );
    play_out(&mut play, &advisor, &mut meter());
    assert_mentions(&explanation(&play, &advisor), &["109"]);
    assert!(play.turns.iter().any(|turn| turn.interrupted.is_some()));
}
