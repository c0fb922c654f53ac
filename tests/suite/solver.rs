use rptg::budget::{Budget, Meter};
use rptg::function::Function;
use rptg::game::{Game, Semantics};
use rptg::number::{Extended, Rational};
use rptg::solve::{Arena, solve};

use crate::grid::{LAST, TICKS, Tally, solve_on_grid};
use crate::support::{
    Signs, any_random_game, cases, finite, for_seeds, game, meter, named, number, one, random_game, values,
    with_interruptions,
};

#[test]
fn every_case_has_exactly_its_values() {
    for case in ["named", "random", "endless"].into_iter().flat_map(cases) {
        let game = game(&case.text);
        let ours = game
            .locations
            .iter()
            .zip(values(&game))
            .map(|(at, value)| (at.name.clone(), serde_json::json!(value)));
        assert_eq!(serde_json::Value::Object(ours.collect()), case.values, "{}", case.name);
    }
}

/// A grid cannot stand on a crossing of two lines or next to an open end, so each move may lose one tick
/// at the steepest slope, 16 + 5. Infinities must agree exactly, and so must most values.
#[test]
fn the_solver_agrees_with_brute_force_on_a_grid() {
    let mut tally = Tally::new(TICKS, 2 * 21);
    for_seeds(160, |rng| {
        let text = any_random_game(rng, Signs::NonNegative);
        let game = game(&text);
        for (index, (exact, grid)) in
            values(&game).iter().zip(solve_on_grid(&game)).enumerate().take(game.locations.len() - 2)
        {
            for tick in (0..=LAST).step_by(TICKS as usize / 8) {
                let exact = exact.at(&Rational::ratio(tick, TICKS));
                tally.compare(&exact, grid[tick as usize], || format!("L{index}, tick {tick} in\n{text}"));
            }
        }
    });
    tally.assert_mostly_equal(4000);
}

fn assert_nowhere_below(high: &[Function], low: &[Function], text: &str) {
    for (index, (high, low)) in high.iter().zip(low).enumerate() {
        assert!(high.below(low).is_empty(), "location {index} on {} in\n{text}", high.below(low));
    }
}

#[test]
fn the_value_never_falls_as_delta_grows() {
    for_seeds(300, |rng| {
        let text = any_random_game(rng, Signs::NonNegative);
        let at = ["0", "1/100", "1/7", "1/2", "3/2"]
            .map(|delta| values(&Game { delta: number(delta), ..game(&text) }));
        at.windows(2).for_each(|pair| assert_nowhere_below(&pair[1], &pair[0], &text));
    });
}

#[test]
fn conservative_is_never_below_excess() {
    for_seeds(500, |rng| {
        let text = any_random_game(rng, Signs::NonNegative);
        let under = |semantics| values(&Game { semantics, ..game(&text) });
        assert_nowhere_below(&under(Semantics::Conservative), &under(Semantics::Excess), &text);
    });
}

#[test]
fn work_does_not_grow_as_delta_shrinks() {
    let work = |delta| {
        let mut meter = meter();
        assert_eq!(solve(one(&game(&named("plant-12"))), &number(delta), &mut meter).stop, None);
        meter.work()
    };
    assert!(work("1/1000") > 100);
    assert_eq!(work("1/1000"), work("1/1000000000000"));
}

#[test]
fn numbers_beyond_machine_words_stay_exact() {
    let big = format!("1{}", "0".repeat(40));
    let game = game(&format!("delta 1/{big}\nmin A price {big}\ntarget T\nA -> T when x = {big}"));
    assert_eq!(*values(&game)[0].at_zero(), finite(&format!("1{}1", "0".repeat(79))));
}

/// One application of the operator to every location at once.
fn look_ahead(arena: &Arena, values: &[Function]) -> Vec<Function> {
    let each = arena.nodes.iter().zip(values).map(|(node, old)| match node.aim {
        Some(_) => arena
            .look_ahead(node, |_| true, values, &mut meter())
            .unwrap()
            .unwrap_or(Function::constant(Extended::Infinity)),
        None => old.clone(),
    });
    each.collect()
}

#[test]
fn games_with_negative_cycles_are_nearly_all_solved_and_rightly() {
    let (solved, endless) = solved_and_endless(|rng| random_game(rng, Signs::Mixed));
    assert!(solved >= 999 && endless >= 100, "{solved} solved, {endless} endless");
}

#[test]
fn so_are_those_with_interruptions() {
    let (solved, endless) = solved_and_endless(|rng| {
        let text = random_game(rng, Signs::Mixed);
        with_interruptions(rng, &text)
    });
    assert!(solved >= 999 && endless >= 20, "{solved} solved, {endless} endless");
}

fn solved_and_endless(random_game: impl Fn(&mut fastrand::Rng) -> String) -> (u32, u32) {
    let (mut solved, mut endless) = (0, 0);
    for_seeds(1000, |rng| {
        let text = random_game(rng);
        let game = game(&text);
        let solution =
            solve(one(&game), &game.delta, &mut Meter::new(Budget { work: 1_000_000, ..Budget::default() }));
        if solution.stop.is_some() {
            return;
        }
        solved += 1;
        let arena = Arena::new(one(&game), &game.delta, &mut meter()).unwrap();
        assert_eq!(look_ahead(&arena, &solution.values), solution.values, "no fixed point:\n{text}");
        let mut iterate = Arena::starting_values(one(&game));
        for _ in 0..60 {
            iterate = look_ahead(&arena, &iterate);
        }
        assert_nowhere_below(&iterate, &solution.values, &text);
        endless += u32::from(iterate != solution.values);
    });
    println!("{solved} of 1000 solved; on {endless} of them plain iteration has not ended after 60 steps");
    (solved, endless)
}

#[test]
fn a_descent_of_a_billion_takes_little_work() {
    let game = game(&named("needs-memory").replace("-15", "-1000000000"));
    let mut meter = meter();
    let solution = solve(one(&game), &game.delta, &mut meter);
    assert_eq!((solution.stop, solution.values[0].at_zero()), (None, &finite("-1000000000")));
    assert!(meter.work() < 100_000, "{}", meter.work());
}

#[test]
fn a_loop_that_gains_nothing_is_not_taken_for_a_descent() {
    // B and C fall for a long time, but A's free loop must not drag A below its exit.
    let text = "min A\nmin B\nmax C\ntarget T\nA -> A\nA -> C cost 5000\nB -> C\nB -> T\nB -> A cost 1\nC -> B cost -1\nC -> T cost -999";
    let at_zero: Vec<_> = values(&game(text)).iter().map(|value| value.at_zero().to_string()).collect();
    assert_eq!(at_zero, ["4001", "-999", "-999", "0"]);
}

#[test]
fn an_unresolved_run_names_the_locations_that_were_still_falling() {
    let changing = |text: &str, work| {
        let game = game(text);
        let stop = solve(one(&game), &game.delta, &mut Meter::new(Budget { work, ..Budget::default() }))
            .stop
            .unwrap();
        stop.changing.iter().map(|&id| game[id].name.clone()).collect::<Vec<_>>()
    };
    // A's function has a billion pieces, and B is settled after one lap.
    let text = "min A dwell [1, 1] price -1\nmin B\ntarget T\nA -> A when x <= 1000000000\nA -> T\nA -> B\nB -> T\nB -> A when x > 2000000000 cost 5";
    assert_eq!(changing(text, 20_000), ["A"]);
    assert_eq!(changing(text, 0), ["A", "B"]);
}
