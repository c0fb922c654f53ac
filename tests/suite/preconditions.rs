//! A broken precondition stops the work instead of giving a number. No input gets this far: `api` refuses it.

use rptg::function::{Breakpoint, Function, Interval, Line, Window};
use rptg::game::{EdgeId, OneClock};
use rptg::number::{Extremum, Rational, Symbolic, unwatched, with_horizon};
use rptg::solve::solve;
use rptg::strategy::{Rule, Strategy, Wait, verify};

use crate::support::{finite, game, meter, number, one};

#[test]
#[should_panic(expected = "one clock")]
fn two_clocks_do_not_pass_for_one() {
    let game = game("clocks x, y\nmin A\ntarget T\nA -> T when y = 1");
    assert!(game.one_clock().is_none());
    OneClock::derived(&game);
}

#[test]
#[should_panic(expected = "δ is negative")]
fn the_solver_takes_no_negative_delta() {
    solve(one(&game("min A\ntarget T\nA -> T")), &number("-1"), &mut meter());
}

#[test]
#[should_panic(expected = "not one for this game")]
fn the_checker_takes_no_overlapping_rules() {
    let rule = Rule::take(Interval::everything(), EdgeId(0), Wait::For(Rational::ZERO));
    let strategy = Strategy::memoryless(vec![vec![rule.clone(), rule], vec![]]);
    verify(one(&game("min A\ntarget T\nA -> T")), &strategy, &mut meter()).unwrap();
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "do not rise")]
fn breakpoints_must_rise() {
    let at = |x| Breakpoint { x: number(x), value: finite(x), after: Line::constant(finite(x)) };
    Function::from_breakpoints(vec![at("0"), at("2"), at("1")]);
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "window is empty")]
fn a_window_must_hold_a_delay() {
    let window = Window { from: number("2"), to: Some(number("1")) };
    Function::constant(finite("0")).window(&window, &Rational::ZERO, Extremum::Min);
}

#[test]
fn an_assertion_does_not_move_the_horizon() {
    let compare = || Symbolic { base: number("0"), rate: number("1") } < number("3").into();
    assert_eq!(with_horizon(compare), (true, Some(number("3"))));
    assert_eq!(with_horizon(|| unwatched(compare)), (true, None));
}
