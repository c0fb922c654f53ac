//! Each check that stands between a guess and an answer, fed a false claim.

use rptg::budget::{Budget, Meter};
use rptg::function::{Breakpoint, Cut, Function, Interval, Line};
use rptg::game::{EdgeId, Space};
use rptg::number::{Extended, Rational, Symbolic, with_horizon};
use rptg::polyhedron::Union;
use rptg::solve::march::{Leap, Pattern, Repetition};
use rptg::solve::polyhedral::{self, Iteration, Side};
use rptg::solve::{Arena, certify, plunges, solve};
use rptg::strategy::{Checked, Goal, Rule, Strategy, Wait};
use rptg::surface::Surface;

use crate::support::{file, finite, game, meter, number, one, values};

#[test]
fn a_guessed_limit_that_is_too_low_is_not_jumped_to() {
    // The iterates seem to tend to 5/2, and 5/2 is a fixed point. But the descent ends a billionth earlier.
    let values = values(&game(&file("tests/files/false-limit.ptg")));
    assert_eq!(*values[0].at_zero(), finite("2500000001/1000000000"));
}

#[test]
fn a_guess_that_rests_on_a_false_one_falls_with_it() {
    // A is now guessed too. It is worth (5 + S) / 3, so 5/2 passes the test for as long as S is taken for 5/2.
    let values = values(&game(&file("tests/files/false-limit.ptg").replace("S -> A", "S -> A reset x")));
    assert_eq!(*values[1].at_zero(), finite("7500000001/3000000000"));
}

/// Whether the constants `claimed` are certified as the locations' values, given the upper bounds `start`.
fn is_certified(text: &str, start: &[&str], claimed: &[&str]) -> bool {
    let game = game(text);
    let arena = Arena::new(one(&game), &game.delta, &mut meter()).unwrap();
    let constant =
        |text: &&str| Function::constant(serde_json::from_value::<Extended>((*text).into()).unwrap());
    let [start, claimed] = [start, claimed].map(|values| values.iter().map(constant).collect::<Vec<_>>());
    certify(&arena, &start, &claimed, &mut meter()).unwrap()
}

const FREE_LOOP: &str = "min A\ntarget T\nA -> A\nA -> T cost 5";

#[test]
fn a_certificate_is_given_for_the_optimal_cost() {
    assert!(is_certified(FREE_LOOP, &["9", "0"], &["5", "0"]));
    assert!(is_certified(FREE_LOOP, &["5", "0"], &["5", "0"]));
}

#[test]
fn a_claim_above_the_optimal_cost_gets_no_certificate() {
    assert!(!is_certified(FREE_LOOP, &["9", "0"], &["6", "0"]));
    assert!(!is_certified(FREE_LOOP, &["9", "0"], &["9", "0"]));
}

/// The free loop makes every number up to 5 a fixed point.
#[test]
fn a_fixed_point_below_the_optimal_cost_gets_no_certificate() {
    for (start, claimed) in [("9", "3"), ("9", "4.999999999"), ("9", "-inf"), ("inf", "3"), ("inf", "-inf")] {
        assert!(!is_certified(FREE_LOOP, &[start, "0"], &[claimed, "0"]), "{claimed} from {start}");
    }
    // One false value spoils the whole claim.
    let beside = format!("min B\n{FREE_LOOP}\nB -> T cost 1");
    assert!(!is_certified(&beside, &["9", "9", "0"], &["1", "3", "0"]));
}

#[test]
fn a_finite_claim_gets_no_certificate_where_no_finite_bound_is_known() {
    // The environment loops for ever. Yet 0 is a fixed point, and one move brings 0 + η back down to it.
    assert!(!is_certified("max A\ntarget T\nA -> A cost -1\nA -> T", &["inf", "0"], &["0", "0"]));
}

fn eta(base: &str, rate: &str) -> Symbolic {
    Symbolic { base: number(base), rate: number(rate) }
}

#[test]
fn a_certificate_holds_only_until_two_breakpoints_meet() {
    let step = |x: Symbolic, height: &str| {
        let value = Extended::Finite(eta(height, "0"));
        Breakpoint { x, after: Line::constant(value.clone()), value }
    };
    let steps = vec![step(eta("0", "0"), "0"), step(eta("1", "1"), "1"), step(eta("3", "0"), "2")];
    let values = [Function::constant(Extended::Infinity), Function::from_breakpoints(steps)];
    let arena = Arena::new(one(&game("min A\ntarget T")), &eta("0", "1"), &mut meter()).unwrap();
    assert_eq!(
        with_horizon(|| certify(&arena, &values, &values, &mut meter())),
        (Ok(true), Some(number("2")))
    );
}

#[test]
fn a_symbolic_wrap_holds_only_until_it_reaches_another_band() {
    for (time, horizon) in [("5.75", "1/4"), ("5.125", "1/8")] {
        let game = game(&format!("min A\ntarget T\nA -> T when x = {time} wrap x"));
        let (_, found) = with_horizon(|| Arena::new(one(&game), &eta("0", "1"), &mut meter()).unwrap());
        assert_eq!(found, Some(number(horizon)));
    }
}

/// How far a leap gets from 900, where the first location is known to be worth `known`, if it claims that the value
/// goes on leftwards as a line at this `rate`.
fn leap(text: &str, known: &str, rate: &str) -> Rational {
    let (game, known) = (game(text), game(&format!("target K cost {known}")));
    let arena = Arena::new(one(&game), &game.delta, &mut meter()).unwrap();
    let mut values = Arena::starting_values(one(&game));
    values[0] = Arena::starting_values(one(&known)).remove(0);
    let repetition = Repetition { rate: number(rate), periods: 32, is_straight: true };
    let pattern = Pattern { period: number("1"), nodes: vec![Some(repetition), None] };
    Leap { arena: &arena, values: &values, front: &Cut::before(number("900")), pattern, sweeps: 8 }
        .prove(&mut meter())
        .unwrap()
}

#[test]
fn a_leap_ends_where_its_pattern_does() {
    let (idle, known) = (
        "min A price 1 dwell [1, 2]\ntarget T\nA -> T when x >= 1000\nA -> T cost 5000",
        "(899, 9999) (900, 100) (999, 1)",
    );
    assert!(leap(&format!("{idle}\nA -> A"), known, "1") >= number("900"));
    // Below 498 the loop cannot be taken.
    let guarded = leap(&format!("{idle}\nA -> A when x >= 500"), known, "1");
    assert!(number("400") <= guarded && guarded <= number("402"), "{guarded}");
    assert_eq!(leap(&format!("{idle}\nA -> A"), known, "1/2"), number("0"));
    assert_eq!(leap(&format!("{idle}\nA -> A cost 1/1000000"), known, "1"), number("0"));
}

#[test]
fn a_pattern_that_is_only_a_fixed_point_is_not_leapt_along() {
    let text = "min A urgent\ntarget T\nA -> A\nA -> T when x >= 900 cost 5\nA -> T cost 6";
    assert_eq!(leap(text, "(899, 9999) (900, 5)", "0"), number("0"));
}

/// Whether the cost of the first location is claimed to tend to `−∞`, after a short run.
fn is_said_to_plunge(text: &str) -> bool {
    let game = game(text);
    let upper =
        solve(one(&game), &eta("0", "1"), &mut Meter::new(Budget { work: 5000, ..Budget::default() })).values;
    plunges(one(&game), &upper, (game.first_initial(), &number("0")), &mut meter()).unwrap()
}

#[test]
fn only_a_loop_of_ever_more_laps_makes_a_cost_plunge() {
    let earning = "min A\nmax B urgent\ntarget T\nA -> T\nA -> B when x <= 4 cost -1\nB -> A";
    assert!(is_said_to_plunge(earning));
    let slow = earning.replace("min A", "min A dwell [1/1000, inf]");
    let dawdling = earning.replace("urgent", "dwell [0, 1/1000]");
    let capped = format!("{earning}\nB -> T cost -1000000");
    let narrow = earning.replace("x <= 4", "x = 4");
    let by_time = earning
        .replace("min A", "min A price -1")
        .replace("cost -1", "")
        .replace("A -> T", "A -> T when x <= 9");
    // At each δ the loop earns only so much, and E can cost more than that.
    let outbid = format!("max E price 1 initial\nE -> A reset x\n{earning}");
    for text in [slow, dawdling, capped, narrow, by_time, outbid] {
        assert!(!is_said_to_plunge(&text), "{text}");
    }
}

/// Whether the strategy that takes `edge` at once, wherever the clock is at most `until`, may be shown.
fn is_shown(text: &str, edge: usize, until: Option<&str>) -> bool {
    let game = game(text);
    let mut table = vec![Vec::new(); game.locations.len()];
    let interval = Interval::closed(number("0"), until.map(number)).unwrap();
    table[0].push(Rule::take(interval, EdgeId(edge), Wait::For(number("0"))));
    let goal = Goal { epsilon: number("1/10"), beat: number("-100") };
    Checked::new(one(&game), Strategy::memoryless(table), &values(&game), &goal, &mut meter())
        .unwrap()
        .is_some()
}

#[test]
fn a_strategy_with_an_illegal_rule_is_not_shown_though_it_meets_the_goal() {
    // Past 1 the value is infinite, so the illegal part of the rule costs nothing.
    let text = "min A\ntarget T\nA -> T when x <= 1";
    assert!(is_shown(text, 0, Some("1")));
    assert!(!is_shown(text, 0, None));
}

#[test]
fn a_legal_strategy_that_misses_the_goal_is_not_shown() {
    let dear = "min A\ntarget T\nA -> T\nA -> T cost 0.099\nA -> T cost 0.1";
    assert_eq!([0, 1, 2].map(|edge| is_shown(dear, edge, None)), [true, true, false]);
    assert!(!is_shown(dear, 0, Some("3600")));
    let bottomless = "min A\ntarget T\ntarget U cost -inf\nA -> U\nA -> T cost -100.001\nA -> T cost -100";
    assert_eq!([0, 1, 2].map(|edge| is_shown(bottomless, edge, None)), [true, true, false]);
}

/// What the first location is worth at 0, once `prove` has been let loose on the upper bounds `start`.
fn proved(
    text: &str,
    start: &[&str],
    prove: impl Fn(&mut polyhedral::Test<'_, '_>, &dyn Fn(&str) -> Union),
) -> String {
    let game = game(&format!("clocks x, y\n{text}"));
    let arena = polyhedral::Arena::new(Space::at(&game, &game.delta));
    let flat = |cost: &str| {
        arena
            .space
            .at_least(&Function::constant(finite(cost)), &arena.space.everything, &mut meter())
            .unwrap()
    };
    let iteration = &mut Iteration::new(&arena, Side::Upper, start.iter().map(|cost| flat(cost)).collect());
    prove(&mut polyhedral::Test { iteration, component: &[0], sweeps: 8 }, &flat);
    Surface::of(&iteration.budgets[0]).at(&game.zeros()).to_string()
}

#[test]
fn with_several_clocks_a_guess_below_the_optimal_cost_is_refused() {
    let guessing = |guess: &str| {
        proved(&FREE_LOOP.replace("A -> A", "A -> A reset x, y"), &["9", "0"], |test, _| {
            test.prove_limits(vec![((0, vec![0.into(), 0.into()]), number(guess))], &mut meter()).unwrap();
        })
    };
    assert_eq!(["5", "4.999999999", "3"].map(guessing), ["5", "9", "9"]);
}

#[test]
fn with_several_clocks_a_fall_that_ends_is_not_taken_for_minus_infinity() {
    let after_a_fall = |text: &str| {
        proved(text, &["9", "0"], |test, flat| {
            _ = test.prove_minus_infinity(&[flat("20")], &mut meter()).unwrap()
        })
    };
    assert_eq!(after_a_fall("min A\ntarget T\nA -> A cost -1\nA -> T cost 9"), "-inf");
    assert_eq!(after_a_fall("min A\ntarget T\nA -> A\nA -> T cost -1000"), "9");
    let deadline = "min A dwell [1, 1]\ntarget T\nA -> A when x <= 1000 cost -1\nA -> T cost 9";
    assert_eq!(after_a_fall(deadline), "9");
}
