//! The solver on polyhedra.

use fastrand::Rng;
use rptg::budget::{Budget, Meter};
use rptg::families::job_shop;
use rptg::function::Function;
use rptg::game::{Game, LocationId, Space};
use rptg::number::{Extended, Rational, Scalar};
use rptg::polyhedron::Union;
use rptg::solve::polyhedral::{Arena, Bounds, Iteration, Question, Side, solve};
use rptg::surface::Surface;
use rptg::{Options, SolveRequest, Status};
use serde_json::json;

use crate::grid::Tally;
use crate::plane::{LAST, TICKS, solve_on_plane};
use crate::random_clocks::Kind;
use crate::support::{
    Signs, any_random_game, cases, finite, for_seeds, game, meter, model, named, number, one,
};

pub fn bounds_within(game: &Game, question: Question<'_>, work: u64) -> Bounds {
    solve(Space::at(game, &game.delta), question, &mut Meter::new(Budget { work, ..Budget::default() }))
}

/// The optimal costs, unless they take long.
pub fn epigraphs(game: &Game) -> Option<Vec<Union>> {
    let bounds = bounds_within(game, Question::Everywhere, 1_000_000);
    bounds.stop.is_none().then(|| bounds.upper.to_vec())
}

/// The same as functions of the first clock, with every other clock at `others`.
fn functions(game: &Game, others: &Rational) -> Option<Vec<Function>> {
    let running: Vec<_> = (0..game.clocks.len()).map(|clock| clock == 0).collect();
    let origin: Vec<_> =
        running.iter().map(|runs| if *runs { Rational::ZERO } else { others.clone() }).collect();
    Some(epigraphs(game)?.iter().map(|epigraph| Surface::of(epigraph).along(&origin, &running)).collect())
}

pub fn random_clocks(rng: &mut Rng, game: &Game) -> Vec<Rational> {
    game.clocks.iter().map(|_| Rational::ratio(rng.i64(0..20), 8)).collect()
}

#[test]
fn every_case_has_exactly_its_values() {
    for case in cases("several") {
        let answer = rptg::solve(&model(&case.text), &SolveRequest::default()).unwrap();
        assert_eq!(answer.status, Status::Solved, "{}", case.name);
        let points = case.points.as_array().unwrap().iter();
        let points: Vec<Vec<_>> =
            points.map(|point| point.as_str().unwrap().split(' ').map(number).collect()).collect();
        for (location, expected) in case.values.as_object().unwrap() {
            let at = |point: &Vec<Rational>| match &answer.surfaces {
                Some(surfaces) => surfaces.at(location, point).unwrap().to_string(),
                None => answer.values.as_ref().unwrap().get(location).unwrap().at(&point[0]).to_string(),
            };
            assert_eq!(
                &points.iter().map(at).collect::<Vec<_>>().join(" "),
                expected,
                "{location} of {}",
                case.name
            );
        }
    }
}

#[test]
fn both_solvers_give_equal_functions_on_every_case_with_one_clock() {
    let mut compared = 0;
    for case in ["named", "random", "endless", "several"].into_iter().flat_map(cases) {
        let game = game(&case.text);
        if game.clocks.len() == 1 {
            assert_eq!(
                functions(&game, &Rational::ZERO),
                Some(crate::support::values(&game)),
                "{}",
                case.name
            );
            compared += 1;
        }
    }
    assert!(compared >= 68, "{compared}");
}

#[test]
fn and_on_random_games_with_and_without_interruptions() {
    for (signs, least) in [(Signs::NonNegative, 500), (Signs::Mixed, 490)] {
        let mut compared = 0;
        for_seeds(500, |rng| {
            let text = any_random_game(rng, signs);
            let game = game(&text);
            if let Some(functions) = functions(&game, &Rational::ZERO) {
                let fast = rptg::solve::solve(one(&game), &game.delta, &mut meter());
                assert_eq!((fast.stop, functions), (None, fast.values), "{text}");
                compared += 1;
            }
        });
        println!("{compared} of 500 solved");
        assert!(compared >= least, "{compared}");
    }
}

/// A grid cannot stand on a crossing of two planes or next to an open end, so a play may lose a few ticks at the
/// steepest price. Infinities must agree exactly, and so must most values.
#[test]
fn the_solver_agrees_with_brute_force_on_a_grid() {
    let mut tally = Tally::new(TICKS, 3 * 4);
    for_seeds(150, |rng| {
        let text = Kind { clocks: &["x", "y"], signs: Signs::NonNegative, is_bounded: true }.game(rng);
        let game = game(&text);
        let locations = epigraphs(&game).unwrap().into_iter().zip(solve_on_plane(&game)).enumerate();
        for (index, (exact, grid)) in locations.take(game.locations.len() - 2) {
            let quarters = || (0..=LAST).step_by(TICKS as usize / 4);
            for [x, y] in quarters().flat_map(|x| quarters().map(move |y| [x, y])) {
                let exact = Surface::of(&exact).at(&[x, y].map(|tick| Rational::ratio(tick, TICKS)));
                tally.compare(&exact, grid[x as usize][y as usize], || {
                    format!("L{index}, ticks {x}, {y} in\n{text}")
                });
            }
        }
    });
    tally.assert_mostly_equal(10_000);
}

#[test]
fn an_unused_clock_and_the_order_of_the_clocks_change_nothing() {
    let mut compared = 0;
    for_seeds(150, |rng| {
        let signs = if rng.bool() { Signs::Mixed } else { Signs::NonNegative };
        let text = Kind { clocks: &["x", "y"], signs, is_bounded: false }.game(rng);
        let renamed = text.replace(" y", " later").replace("clocks x, later", "clocks later, unused, x");
        let (plain, renamed) = (game(&text), game(&renamed));
        let Some((before, after)) = epigraphs(&plain).zip(epigraphs(&renamed)) else { return };
        for (before, after) in before.iter().zip(&after).cycle().take(100) {
            let clocks = random_clocks(rng, &renamed);
            assert_eq!(
                Surface::of(before).at(&[clocks[2].clone(), clocks[0].clone()]),
                Surface::of(after).at(&clocks),
                "{text}"
            );
        }
        compared += 1;
    });
    assert!(compared >= 140, "{compared}");
}

#[test]
fn pruning_and_small_budgets_give_true_bounds() {
    let (mut stopped, mut exact) = (0, 0);
    for_seeds(300, |rng| {
        let signs = if rng.u32(..4) == 0 { Signs::Mixed } else { Signs::NonNegative };
        let text = Kind::any(rng, signs).game(rng);
        let game = game(&text);
        let Some(epigraphs) = epigraphs(&game) else { return };
        let (starts, clocks) = ([game.first_initial()], random_clocks(rng, &game));
        let value = Surface::of(&epigraphs[0]).at(&clocks);
        for question in [Question::Everywhere, Question::At(&starts, &clocks)] {
            for work in [0, 100, 300, 1000, 3000, 1_000_000] {
                let bounds = bounds_within(&game, question, work);
                let (lower, upper) = bounds.at(starts[0], &clocks);
                assert!(
                    lower.iter().all(|lower| *lower <= value) && value <= upper,
                    "{lower:?} {value} {upper} in\n{text}"
                );
                assert!(bounds.stop.is_some() || lower.as_ref() == Some(&upper), "{text}");
                stopped += u32::from(bounds.stop.is_some() && upper < Extended::Infinity);
                exact += u32::from(bounds.stop.is_none());
            }
        }
    });
    assert!(stopped > 10 && exact > 1000, "{stopped} stopped, {exact} exact");
}

#[test]
fn sweeps_from_below_never_pass_the_optimal_cost() {
    let mut apart = 0;
    for_seeds(200, |rng| {
        let text = Kind::any(rng, Signs::NonNegative).game(rng);
        let (game, meter) = (game(&text), &mut meter());
        let (arena, Some(exact)) = (Arena::new(Space::at(&game, &game.delta)), epigraphs(&game)) else {
            return;
        };
        let mut lower =
            Iteration::new(&arena, Side::Lower, arena.starting_budgets(&finite("0"), meter).unwrap());
        for _ in 0..3 {
            lower.sweep_all(1, meter).unwrap();
            for (lower, exact) in lower.budgets.iter().zip(&exact) {
                assert!(lower.includes(exact, meter).unwrap(), "{text}");
                apart += u32::from(!exact.includes(lower, meter).unwrap());
            }
        }
    });
    assert!(apart > 200, "{apart}");
}

#[test]
fn scaling_every_constant_takes_no_more_work() {
    let work = |game: &Game| {
        let mut meter = meter();
        let bounds = solve(Space::at(game, &game.delta), Question::Everywhere, &mut meter);
        (meter.work(), bounds.at(game.first_initial(), &game.zeros()).0.unwrap())
    };
    let (mut game, factor) = (game(&named("mobile-phone-excess")), &Rational::from(1000));
    let (before, value) = work(&game);
    let guards = game.locations.iter_mut().map(|location| &mut location.invariant);
    for constraint in
        guards.chain(game.edges.iter_mut().map(|edge| &mut edge.guard)).flat_map(|guard| &mut guard.0)
    {
        constraint.bound = constraint.bound.times(factor);
    }
    game.edges.iter_mut().for_each(|edge| edge.cost = edge.cost.times(factor));
    game.delta = game.delta.times(factor);
    let (after, scaled) = work(&game);
    assert_eq!((value, scaled), (finite("1111/10"), finite("111100")));
    assert!(after <= before + before / 20, "{before} and {after}");
}

fn initial_only(text: &str) -> serde_json::Value {
    let mut request = SolveRequest::default();
    request.initial_only = true;
    json!(rptg::solve(&model(text), &request).unwrap())
}

#[test]
fn job_shops_have_their_known_makespans() {
    for (jobs, operations, makespan) in [(3, 6, "47"), (5, 3, "30")] {
        let answer = initial_only(&job_shop(jobs, operations));
        assert_eq!(answer["initial"][0]["value"], makespan);
        assert!(answer.get("surfaces").is_none() && answer.get("values").is_none());
    }
}

#[test]
fn one_increment_costs_two_and_twice_delta() {
    for (delta, value) in [("1/1000", "1001/500"), ("1/100", "101/50")] {
        let mut options = Options::default();
        options.delta = Some(number(delta));
        let text = rptg::reduce("a: inc c1 goto b\nb: halt", &options).unwrap().text;
        assert_eq!(initial_only(&text)["initial"][0]["value"], value);
        assert_eq!(
            rptg::solve(&model(&text), &SolveRequest::default()).unwrap().initial[0].value,
            Some(finite(value))
        );
    }
}

#[test]
fn surfaces_are_written_as_pieces() {
    let text = "clocks x, y\nmin C price 10 urgent\nmin D price -1\ntarget T\nC -> T when x - y <= 2 and y > 1 cost 4\nD -> T when x - y = 1";
    let answer = json!(rptg::solve(&model(text), &SolveRequest::default()).unwrap());
    assert_eq!((&answer["clocks"], answer.get("values")), (&json!(["x", "y"]), None));
    let difference = |op, bound| json!({"terms": {"x": "1", "y": "-1"}, "op": op, "bound": bound});
    assert_eq!(
        answer["surfaces"],
        json!({
            "C": [{"where": [{"terms": {"y": "1"}, "op": ">", "bound": "1"}, difference("<=", "2")], "value": {"terms": {}, "constant": "4"}}],
            "D": [{"where": [difference("=", "1")], "value": "-inf"}],
            "T": [{"where": [], "value": {"terms": {}, "constant": "0"}}],
        })
    );
}

/// The cost has a step for each unit of x up to a billion, and is 3 from the start.
pub const STAIRCASE: &str = "clocks x, y\nmin S urgent\nmin A price 1\ntarget T\nS -> A cost 1\nS -> T cost 3\nA -> A when y = 1 reset y cost 1\nA -> T when x >= 1000000000 and y = 0";

#[test]
fn an_unresolved_answer_has_bounds_and_no_surfaces() {
    let (mut options, mut request) = (Options::default(), SolveRequest::default());
    (options.max_work, request.bound) = (Some(20_000), Some(number("2")));
    let answer = |text: &str, request: &SolveRequest| {
        json!(rptg::solve(&rptg::load(text, &options).unwrap(), request).unwrap())
    };
    let met = answer(STAIRCASE, &request);
    assert_eq!((&met["status"], met.get("surfaces")), (&json!("unresolved"), None));
    assert!(met["upperSurfaces"]["A"].as_array().unwrap().len() > 3);
    assert_eq!(
        met["initial"],
        json!([{"location": "S", "value": "3", "upperBound": "3", "lowerBound": "3", "withinBound": false}])
    );

    let far = &answer(&STAIRCASE.replace("cost 3", "cost 5000"), &request)["initial"][0];
    assert_eq!(
        (far.get("value"), &far["upperBound"], &far["withinBound"]),
        (None, &json!("5000"), &json!(false))
    );
    request.initial_only = true;
    assert_eq!(answer(STAIRCASE, &request)["status"], "solved");
}

/// The initial value stands still for twenty sweeps before the long way round turns out cheaper.
#[test]
fn an_initial_value_that_has_stopped_changing_is_not_taken_for_the_answer() {
    let text = STAIRCASE.replace("1000000000", "20").replace("cost 3", "cost 50");
    assert_eq!(initial_only(&text)["initial"][0]["value"], "41");
}

/// Work is counted in steps, so this compares counts, and not times.
#[test]
fn big_numbers_count_for_more_work() {
    let work = |digits: usize| {
        let edges = (1..20)
            .map(|step| format!("A -> T when x <= {} and y <= {step}{}1\n", 20 - step, "0".repeat(digits)));
        let (game, mut meter) = (
            game(&format!(
                "clocks x, y\nmin A urgent\ntarget T invariant y - x >= -99\n{}",
                edges.collect::<String>()
            )),
            meter(),
        );
        assert_eq!(solve(Space::at(&game, &game.delta), Question::Everywhere, &mut meter).stop, None);
        meter.work()
    };
    assert!(work(20) > 10 * work(1));
    assert!(work(400) > 3 * work(20));
}

#[test]
fn zones_round_outwards_where_a_number_does_not_fit_them() {
    let tiny = format!("1/{}", "7".repeat(400));
    let game = game(&format!(
        "clocks x, y\nmin A urgent\ntarget T\nA -> T when 0 < x <= {tiny} and y - x < 1 cost 3"
    ));
    let (starts, clocks) = ([LocationId(0)], [number(&tiny), Rational::ONE]);
    let bounds = solve(Space::at(&game, &game.delta), Question::At(&starts, &clocks), &mut meter());
    assert_eq!(bounds.at(starts[0], &clocks).1.to_string(), "3");
}
