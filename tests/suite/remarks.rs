//! What an answer says beside its values.

use rptg::SolveRequest;
use rptg::strategy::{Goal, is_only_approached, synthesize};

use crate::support::{
    Signs, any_random_game, assert_mentions, for_seeds, game, loop_file, meter, model, named, number, one,
    values,
};

fn why(text: &str) -> String {
    let mut request = SolveRequest::default();
    request.explain = true;
    rptg::solve(&model(text), &request).unwrap().explanation.unwrap()
}

#[test]
fn a_cycle_is_blamed_only_if_it_can_repeat_for_ever() {
    let twice = loop_file("wrong-explanation");
    for text in [twice.clone(), twice.replace("-5", "-5000"), format!("clocks x, y\n{twice}")] {
        assert!(!why(&text).contains("A → A"), "{text}");
    }
    assert_mentions(&why(&twice), &["The cycle B → B costs -1 a lap"]);
    assert_mentions(&why(&twice.replace("-5", "-5000")), &["The cycle B → B"]);
    // This loop has no guard, but the way out closes.
    let trap = twice.replace("A -> A when x <= 2", "A -> A").replace("A -> B", "A -> B when x <= 5");
    assert!(!why(&trap).contains("A → A"), "{}", why(&trap));
    assert_mentions(&why(&loop_file("strategy-small-gain")), &["The cycle A → A costs -1/10000 a lap"]);
}

#[test]
fn a_lost_game_is_explained_without_a_strategy() {
    assert_mentions(&why(&loop_file("explain-hangs")), &["In A with x = 0 the controller has no legal move"]);
}

fn attained(text: &str, bound: &str) -> (Option<bool>, Option<bool>) {
    let mut request = SolveRequest::default();
    request.bound = Some(number(bound));
    let state = rptg::solve(&model(text), &request).unwrap().initial.remove(0);
    (state.within_bound, state.attained)
}

#[test]
fn a_bound_that_is_met_only_in_the_limit_is_told_apart() {
    let (open, [yes, no]) = (loop_file("bound-not-attained"), [Some(true), Some(false)]);
    assert_eq!(["1", "2", "3"].map(|bound| attained(&open, bound)), [(no, None), (yes, no), (yes, None)]);
    assert_eq!(attained(&open.replace("x > 2", "x >= 2"), "2"), (yes, yes));
    assert_eq!(attained(&format!("{open}A -> G cost 2"), "2"), (yes, yes));
    assert_eq!(attained(&named("needs-memory"), "-15"), (yes, yes));
    // The open end is two moves away. Where the environment pays to get there, it does not matter.
    let behind = format!("delta 1/10\nmin S initial\nmax E urgent\nS -> E reset x\nE -> A\n{open}");
    assert_eq!(attained(&behind, "21/10"), (yes, no));
    assert_eq!(attained(&format!("{behind}E -> G cost 3"), "3"), (yes, yes));
    let two_clocks = format!("clocks x, y\n{open}");
    assert_eq!(
        [attained(&two_clocks, "2"), attained(&two_clocks.replace("x > 2", "x >= 2"), "2")],
        [(yes, None), (yes, yes)]
    );
}

#[test]
fn no_cost_that_a_checked_strategy_attains_is_said_to_be_only_approached() {
    let (mut approached, mut attained, mut neither) = (0, 0, 0);
    for_seeds(1500, |rng| {
        let game = game(&any_random_game(rng, Signs::NonNegative));
        let (values, goal) = (values(&game), Goal { epsilon: number("1/100"), beat: number("0") });
        let guarantees = synthesize(one(&game), &values, &goal, &mut meter()).unwrap().guarantees;
        for id in game
            .location_ids()
            .filter(|&id| !game[id].is_target() && values[id.0].at_zero().finite().is_some())
        {
            let is_approached =
                is_only_approached(one(&game), &values, (id, &number("0")), &mut meter()).unwrap();
            let is_attained = guarantees[id.0].at_zero() == values[id.0].at_zero();
            assert!(!(is_approached && is_attained));
            *(if is_approached {
                &mut approached
            } else if is_attained {
                &mut attained
            } else {
                &mut neither
            }) += 1;
        }
    });
    println!("{approached} approached, {attained} attained, {neither} not told");
    assert!(approached > 50 && attained > 500 && neither < approached);
}
