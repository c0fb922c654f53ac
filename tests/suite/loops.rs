//! Loops that advance the clock, and games of many locations: right, and in little work.

use rptg::budget::{Budget, Limit, Meter};
use rptg::function::Function;
use rptg::number::Extended;
use rptg::solve::{Arena, solve};
use rptg::{RobustnessRequest, SolveRequest, Status};

use crate::random_games::{SETS, game_of};
use crate::shapes::{SHAPES, shape};
use crate::support::{
    assert_mentions, finite, for_seeds, game, loop_file, meter, model, model_within, number, one, table,
    values,
};

/// The first location's function, which must take at most so much `work`.
#[track_caller]
fn first_within(text: &str, work: u64) -> Function {
    let game = game(text);
    let solution = solve(one(&game), &game.delta, &mut Meter::new(Budget { work, ..Budget::default() }));
    assert_eq!(solution.stop, None, "{text}");
    solution.values[0].clone()
}

#[test]
fn a_year_of_laps_with_a_small_answer_takes_little_work() {
    let idle = first_within(&loop_file("idle-year"), 20_000);
    assert_eq!(table(&idle), "[0, 31535999]: 31536000 - x; (31535999, inf): 1");
    let earning =
        "delta 1/1000000\nmin A price -1 dwell [0, 1/1000]\ntarget T\nA -> A when x <= 3600\nA -> T";
    assert_eq!(*first_within(earning, 200_000).at_zero(), finite("-3600.000998"));
}

#[test]
fn a_staircase_takes_a_few_units_of_work_for_each_step() {
    let ticks = first_within(&loop_file("tick-day"), 8 * 43_200);
    assert_eq!(
        (ticks.at_zero(), ticks.at(&number("86395")), ticks.piece_count()),
        (&finite("43199"), finite("2"), 43_200)
    );
    let earnings = first_within(&loop_file("earning-loop"), 50_000);
    assert_eq!((earnings.at_zero(), earnings.piece_count()), (&finite("-2000"), 2001));
    let wrapped = loop_file("earning-loop").replace("x <= 4", "x < 1 wrap x").replace("1/1000", "1/100000");
    assert_eq!(*first_within(&wrapped, 1_000_000).at_zero(), finite("-50000"));
}

#[test]
fn laps_that_never_repeat_take_work_in_proportion() {
    // Each lap narrows the gap in which the exit can be hit by 2δ, so no step is like the one before.
    let work = |laps: u32| {
        let game = game(&format!(
            "delta 1/1000000\nmin A dwell [1, 1]\ntarget T\nA -> A cost 1\nA -> T when {laps} <= x <= {laps}.5"
        ));
        let mut meter = meter();
        let solution = solve(one(&game), &game.delta, &mut meter);
        assert_eq!(solution.values[0].at(&number("1/4")), finite(&(laps - 1).to_string()));
        meter.work()
    };
    let (short, long) = (work(1000), work(10_000));
    assert!(long < 12 * short, "{short}, and then {long}");
}

#[test]
fn a_cycle_that_resets_after_a_long_day_is_followed_to_its_end() {
    let day = "min A dwell [1, 2] price 1\nmax B urgent\ntarget T\nA -> A cost 1\nA -> T\nA -> B when x >= 3600\nB -> A reset x cost -5406";
    assert_eq!(*first_within(day, 2_000_000).at_zero(), Extended::MinusInfinity);
    // The environment ends the descent after some 10⁸ days, and that must not pass for `−∞`.
    let capped = format!("{day}\nB -> T cost -1000000000");
    assert_eq!(*first_within(&capped, 20_000_000).at_zero(), finite("-999994601"));
}

#[test]
fn so_is_one_that_wraps() {
    let text = "delta 1/4\nmin A dwell [1, 1]\ntarget T\nA -> A when x <= 300 cost -1\nA -> T\nA -> A when 297 <= x <= 300 wrap x cost 200";
    assert_eq!(*first_within(text, 1_000_000).at_zero(), Extended::MinusInfinity);
}

#[test]
fn a_descent_that_leans_on_an_endless_wait_is_bottomless() {
    let text =
        "min A price -3\ntarget T\nA -> T when x >= 3600\nA -> A when x = 86400 reset x uncontrollable";
    assert_eq!(table(&first_within(text, 100_000)), "[0, inf): -inf");
    let capped = format!("{text}\nA -> T when x = 86400 cost -1{} uncontrollable", "0".repeat(30));
    assert_eq!(
        first_within(&capped, 5_000_000).at(&number("86400")),
        finite(&format!("-1{}", "0".repeat(30)))
    );
}

#[test]
fn an_answer_that_is_too_large_says_so_at_once_and_is_short() {
    let year = model_within(&loop_file("tick-day").replace("86400", "31536000"), 20_000);
    let answer = rptg::solve(&year, &SolveRequest::default()).unwrap();
    assert_eq!(answer.limit_met, Some(Limit::Pieces));
    assert_mentions(answer.reason.as_ref().unwrap(), &["about 15767999 pieces"]);
    let state = &answer.initial[0];
    assert_eq!((&state.value, &state.upper_bound), (&None, &Some(finite("15767999"))));
    assert!(state.lower_bound > Some(finite("1")) && serde_json::to_string(&answer).unwrap().len() < 20_000);
}

#[test]
fn the_bounds_of_an_unresolved_run_hold_the_value() {
    let (mut unresolved, mut above_zero) = (0, 0);
    for_seeds(300, |rng| {
        let game = game(&game_of(SETS[2], rng, false));
        let cut_short = solve(
            one(&game),
            &game.delta,
            &mut Meter::new(Budget { work: rng.u64(20..300), ..Budget::default() }),
        );
        let Some(lower) = cut_short.lower else { return assert_eq!(cut_short.stop, None) };
        for ((lower, value), upper) in lower.iter().zip(values(&game)).zip(&cut_short.values) {
            assert!(value.below(lower).is_empty() && upper.below(&value).is_empty());
        }
        (unresolved, above_zero) =
            (unresolved + 1, above_zero + u32::from(*lower[0].at_zero() > finite("0")));
    });
    assert!(unresolved > 30 && above_zero > 5, "{unresolved} unresolved, {above_zero} with a bound above 0");
}

#[test]
fn long_upper_bounds_are_shortened_unless_they_are_asked_for() {
    let model = model_within(&rptg::families::generate("doubling", 14).unwrap(), 100_000);
    let mut request = SolveRequest::default();
    let short = rptg::solve(&model, &request).unwrap().upper_bounds.unwrap();
    request.full_bounds = true;
    let full = rptg::solve(&model, &request).unwrap().upper_bounds.unwrap();
    assert!(full.iter().any(|(_, bound)| bound.piece_count() > 1000));
    for ((_, short), (_, full)) in short.iter().zip(full.iter()) {
        assert!(
            short.piece_count() <= 64 && short.below(full).is_empty() && short.at_zero() == full.at_zero()
        );
    }
}

/// Plain sweeps from `+∞`, until nothing changes or there have been `most`. It also returns how many there were.
fn plain_iteration(arena: &Arena, mut values: Vec<Function>, most: u32) -> (Vec<Function>, u32) {
    let mut changed = vec![true; values.len()];
    for sweep in 0..most {
        let earlier = std::mem::replace(&mut changed, vec![false; values.len()]);
        for (index, node) in arena.nodes.iter().enumerate() {
            if node.aim.is_some()
                && node.all_moves().any(|option| earlier[option.destination] || changed[option.destination])
            {
                let value = arena
                    .look_ahead(node, |_| true, &values, &mut meter())
                    .unwrap()
                    .unwrap_or(Function::constant(Extended::Infinity));
                changed[index] = value != values[index];
                values[index] = value;
            }
        }
        if !changed.contains(&true) {
            return (values, sweep);
        }
    }
    (values, most)
}

#[test]
fn the_shortcuts_agree_with_plain_iteration() {
    const MOST: u32 = 700;
    for set in SETS {
        let (mut long, mut endless) = (0, 0);
        for_seeds(1000, |rng| {
            let text = game_of(set, rng, false);
            let game = game(&text);
            let (arena, values) = (Arena::new(one(&game), &game.delta, &mut meter()).unwrap(), values(&game));
            let most = if values.iter().any(Function::reaches_minus_infinity) { MOST / 10 } else { MOST };
            let (plain, sweeps) = plain_iteration(&arena, Arena::starting_values(one(&game)), most);
            if sweeps < most {
                assert_eq!(plain, values, "{text}");
                long += u32::from(sweeps > 50);
            } else {
                assert!(
                    plain.iter().zip(&values).all(|(plain, value)| plain.below(value).is_empty()),
                    "{text}"
                );
                assert_eq!(plain_iteration(&arena, values, 1).1, 0, "no fixed point:\n{text}");
                endless += 1;
            }
        });
        println!(
            "{set:?}: plain iteration took over 50 sweeps on {long} games, and did not end on {endless}"
        );
        assert!(long >= 10, "{set:?}: {long}");
    }
}

/// The benchmark counts these on the whole budget, which takes a minute.
#[test]
fn small_games_with_large_numbers_are_solved_or_too_large() {
    for set in SETS {
        let mut unresolved = 0;
        for_seeds(1000, |rng| {
            let game = game(&game_of(set, rng, true));
            let meter = &mut Meter::new(Budget { work: 3_000_000, pieces: 200_000 });
            let stop = solve(one(&game), &game.delta, meter).stop;
            unresolved += u32::from(stop.is_some_and(|stop| stop.limit == Limit::Work));
        });
        assert!(unresolved <= 5, "{set:?}: {unresolved}");
    }
}

fn curve(text: &str, up_to: &str) -> rptg::RobustnessAnswer {
    let mut request = RobustnessRequest::default();
    request.up_to = number(up_to);
    rptg::robustness(&model_within(text, 2_000_000), &request).unwrap()
}

#[test]
fn curves_of_loops_that_advance_the_clock_come_out() {
    let rows = |answer: &rptg::RobustnessAnswer| {
        assert_eq!(answer.status, Status::Solved, "{:?}", answer.reason);
        answer.stretches().iter().map(|row| format!("{}: {}", row.interval, row.line)).collect::<Vec<_>>()
    };
    assert_eq!(rows(&curve(&loop_file("robustness-idle"), "1")), ["[0, 1): 0", "[1, 1]: inf"]);
    assert_eq!(rows(&curve(&loop_file("idle-year"), "1/4")), ["[0, 1/4]: x + 31536000"]);
}

#[test]
fn a_curve_of_endless_steps_has_its_limit() {
    let answer = curve(&loop_file("earning-loop"), "1");
    assert_eq!((answer.status, &answer.limit), (Status::Unresolved, &Some(Extended::MinusInfinity)));
    assert_eq!(answer.partial_curve.as_ref().unwrap().at(&number("1/4")), finite("-8"));
    assert!(answer.is_known(&number("1/4")) && !answer.is_known(&number("1/1000000")));
}

#[test]
fn the_work_on_each_shape_grows_with_its_size() {
    for (name, _) in SHAPES {
        let work = |size| {
            let (game, mut solving, mut choosing) = (game(&shape(name, size).unwrap()), meter(), meter());
            let solution = solve(one(&game), &game.delta, &mut solving);
            let goal = rptg::strategy::Goal { epsilon: number("1/100"), beat: number("-100") };
            assert_eq!(solution.stop, None);
            rptg::strategy::synthesize(one(&game), &solution.values, &goal, &mut choosing).unwrap();
            [solving.work(), choosing.work()]
        };
        let (small, large) = (work(400), work(4000));
        assert!(
            small.iter().zip(large).all(|(small, large)| large <= 15 * small),
            "{name}: {small:?}, {large:?}"
        );
    }
    let worth = |name| crate::support::initial_value(&model(&shape(name, 100).unwrap()));
    assert_eq!(["line", "corridor", "ring"].map(worth), ["119", "119", "-inf"]);
}
