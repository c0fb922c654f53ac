//! Algorithm 1 step by step, and the worked figures of the paper's appendices.

use rptg::game::LocationId;
use rptg::solve::{Arena, Step, StepKind, steps};

use crate::support::{Signs, finite, for_seeds, game, meter, named, number, random_game, table, values};

fn steps_of_first(text: &str) -> Vec<Step> {
    let game = game(text);
    steps(&Arena::new(&game, &game.delta, &mut meter()).unwrap(), LocationId(0), &values(&game), 100)
}

fn replacements(steps: &[Step]) -> Vec<String> {
    let described = steps.iter().filter_map(|step| match &step.kind {
        StepKind::Replace(interval, slope) => Some(format!("{interval} slope {slope}")),
        _ => None,
    });
    described.collect()
}

fn result(steps: &[Step]) -> String {
    table(&steps.last().unwrap().made[0].1)
}

#[test]
fn the_last_step_is_the_solvers_answer() {
    for_seeds(300, |rng| {
        let game = game(&random_game(rng, Signs::NonNegative));
        let (arena, values) = (Arena::new(&game, &game.delta, &mut meter()).unwrap(), values(&game));
        for id in game.location_ids() {
            let steps = steps(&arena, id, &values, 2);
            let (last, earlier) = steps.split_last().unwrap();
            assert_eq!(last.made[0].1, values[id.0]);
            // The replacements themselves, cut short or not, must add up to what the result is made from.
            assert_eq!(earlier.last().map(|step| &step.made[0].1), last.from.last());
        }
    });
}

#[test]
fn figure_cost_functions() {
    let values = values(&game(&named("paper-cost-function")));
    assert_eq!(table(&values[1]), "[0, 1/2]: 1/2 - x; (1/2, 1]: 0; (1, inf): inf");
    assert_eq!(values[0], values[1]);
}

#[test]
fn figure_open_guard() {
    let steps = steps_of_first(&named("paper-open-guard"));
    assert_eq!(
        (replacements(&steps), result(&steps)),
        (vec!["[0, 1) slope -2".to_owned()], "[0, 1): 2 - 2x; [1, inf): inf".to_owned())
    );
}

#[test]
fn figure_different_guards() {
    let steps = steps_of_first(&named("paper-mixed-guards"));
    assert_eq!(steps[0].made.len(), 3);
    assert_eq!(replacements(&steps), ["(13/24, 1) slope -2", "[0, 1/2) slope -2"]);
    assert_eq!(
        result(&steps),
        "[0, 1/2]: 3/2 - 2x; (1/2, 13/24]: 10x - 9/2; (13/24, 1]: 2 - 2x; (1, inf): inf"
    );
}

#[test]
fn figure_resets_between_copies() {
    let text = "min L\ntarget F cost 1\ntarget M cost (0, 1.2) (1.2, 0)\nL -> F when x = 1 reset x\nL -> M when x = 1 reset x";
    assert_eq!(*values(&game(text))[0].at_zero(), finite("1"));
}

#[test]
fn figure_fractional_reset() {
    let text = "max A price 1\ntarget B cost 1\ntarget Z cost (0, 1.2) (1, 0)\nA -> B when x < 1\nA -> Z when 1 <= x <= 1.2 wrap x";
    let value = &values(&game(text))[0];
    assert_eq!(*value.at_zero(), finite("2.2"));
    // Waiting on to 1 + δ would bring only 2.16.
    assert_eq!(value.at(&number("1.2")).plus(&number("1.2")), finite("2.16"));
}

#[test]
fn the_environments_three_kinds_of_location() {
    let at = |dwell| {
        steps_of_first(&format!("max A price 1 {dwell}\ntarget T cost (0, 0) (1, 2) (2, -2)\nA -> T"))
    };
    let urgent = at("urgent");
    assert_eq!(
        (replacements(&urgent).len(), result(&urgent).as_str()),
        (0, "[0, 1]: 2x; (1, 2]: 6 - 4x; (2, inf): -2")
    );
    assert!(result(&at("dwell [0, 1/5]")).starts_with("[0, 4/5]: 2x + 3/5; (4/5, 1]: 3 - x; (1, "));
    let late = at("dwell [1/5, 2/5]");
    assert!(late.iter().any(|step| step.kind == StepKind::Delay(number("1/5"))));
    assert!(result(&late).starts_with("[0, 3/5]: 2x + 6/5; (3/5, 4/5]: 3 - x; (4/5, "));
}
