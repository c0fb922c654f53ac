//! Algorithm 1 step by step, and the worked figures of the paper's appendices.

use rptg::game::LocationId;
use rptg::solve::{Arena, Step, StepKind, steps};

use crate::support::{
    Signs, any_random_game, finite, for_seeds, game, meter, named, number, one, table, values,
};

fn steps_of_first(text: &str) -> Vec<Step> {
    let game = game(text);
    steps(&Arena::new(one(&game), &game.delta, &mut meter()).unwrap(), LocationId(0), &values(&game), 100)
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
        let game = game(&any_random_game(rng, Signs::NonNegative));
        let (arena, values) = (Arena::new(one(&game), &game.delta, &mut meter()).unwrap(), values(&game));
        for id in game.location_ids() {
            let steps = steps(&arena, id, &values, 2);
            let (last, earlier) = steps.split_last().unwrap();
            assert_eq!(last.made[0].1, values[id.0]);
            // The replacements themselves, cut short or not, must add up to what the result is made from.
            let earlier = earlier.iter().rfind(|step| step.kind != StepKind::Interruptions);
            assert_eq!(earlier.map(|step| &step.made[0].1), last.from.last());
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
    let [envelope, first, second, _] = &steps[steps.len() - 4..] else { panic!() };
    for (x, like) in [("1/4", envelope), ("3/4", second)] {
        assert_eq!(first.made[0].1.at(&number(x)), like.made[0].1.at(&number(x)), "at {x}");
    }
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

#[test]
fn each_step_shows_its_own_function() {
    let text = "delta 1/4\nmin A price 1\ntarget T cost (0, 4) (2, 0)\nA -> T when x <= 1\nA -> T when x = 2 cost 3 exact";
    let steps = steps_of_first(text);
    let show = |step: &Step| format!("{:?} {:?} {}", step.perturbed, step.kind, table(&step.made[0].1));
    let not_replacing = steps.iter().filter(|step| !matches!(step.kind, StepKind::Replace(..)));
    // Firing δ early adds 2δ to the target's cost and saves δ of waiting.
    let expected = [
        "Some(true) Superimpose [0, 2]: 4 - 2x; (2, inf): 0",
        "Some(true) Perturb [0, 1/4): inf; [1/4, 2]: 17/4 - 2x; (2, inf): 1/4",
        "Some(true) Restrict [0, 1/4): inf; [1/4, 1]: 17/4 - 2x; (1, inf): inf",
        "Some(true) Envelope [0, 1/4): inf; [1/4, 1]: 17/4 - 2x; (1, inf): inf",
        "Some(true) Delay(1/4) [0, 3/4]: 4 - 2x; (3/4, inf): inf",
        "Some(false) Superimpose [0, 2]: 7 - 2x; (2, inf): 3",
        "Some(false) Restrict [0, 2): inf; [2, 2]: 3; (2, inf): inf",
        "Some(false) Envelope [0, 2): inf; [2, 2]: 3; (2, inf): inf",
        "None Result [0, 3/4]: 13/4 - x; (3/4, 2]: 5 - x; (2, inf): inf",
    ];
    assert_eq!(not_replacing.map(show).collect::<Vec<_>>(), expected);
    assert_eq!(steps[2].from, [steps[1].made[0].1.clone()]);
    assert!(steps_of_first(&text.replace(" exact", "")).iter().all(|step| step.perturbed.is_none()));
}
