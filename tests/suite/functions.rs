//! The operations on functions, against their pointwise definitions.

use fastrand::Rng;
use rptg::function::{Breakpoint, Candidate, Cut, Function, Interval, Line, Region, Window, sliding_best};
use rptg::number::{Extended, Extremum, Nudged, Rational, Scalar};

use crate::support::{finite, for_seeds, number};

fn random_value(rng: &mut Rng) -> Extended {
    match rng.u32(..12) {
        0 => Extended::Infinity,
        1 => Extended::MinusInfinity,
        _ => Extended::Finite(rng.i64(-3..=3).into()),
    }
}

/// Continuous at some breakpoints, one-sidedly so at others, and with jumps and infinities at the rest.
fn random_function(rng: &mut Rng) -> Function {
    let (mut x, mut breakpoints) = (Rational::ZERO, Vec::<Breakpoint>::new());
    for _ in 0..rng.u32(1..8) {
        let limit = breakpoints.last().map(|last| last.after.at(&x));
        let value = limit.clone().filter(|_| rng.u32(..3) > 0).unwrap_or_else(|| random_value(rng));
        let start = [value.clone(), value.clone(), limit.unwrap_or(value.clone()), random_value(rng)]
            [rng.usize(..4)]
        .clone();
        let slope = Rational::from(rng.i64(-2..=2));
        let after = Line::new(slope.clone(), start.plus(&x.times(&slope).negated()));
        breakpoints.push(Breakpoint { x: x.clone(), value, after });
        x = x.plus(&Rational::ratio(rng.i64(1..4), 2));
    }
    Function::from_breakpoints(breakpoints)
}

fn random_region(rng: &mut Rng) -> Region {
    let mut cut = || Cut { at: Rational::ratio(rng.i64(0..12), 2), is_after: rng.bool() };
    (0..3)
        .filter_map(|index| Interval::new(cut(), Some(cut()).filter(|end| index > 0 || end.is_after)))
        .collect()
}

/// A grid, and the breakpoints of `result` with points just beside them.
fn probes(result: &Function) -> Vec<Rational> {
    let near = result
        .breakpoints()
        .iter()
        .flat_map(|at| [-1, 0, 1].map(|side| at.x.plus(&Rational::ratio(side, 1000))));
    (0..48).map(|step| Rational::ratio(step, 4)).chain(near).filter(|x| !x.is_negative()).collect()
}

fn assert_pointwise(result: &Function, definition: impl Fn(&Rational) -> Extended) {
    assert_eq!(*result, Function::from_breakpoints(result.breakpoints().to_vec()), "a removable breakpoint");
    assert!(result.breakpoints().is_sorted_by(|left, right| left.x < right.x));
    for x in probes(result) {
        assert_eq!(result.at(&x), definition(&x), "at {x}");
    }
}

#[test]
fn the_envelope_is_the_pointwise_extremum() {
    for_seeds(3000, |rng| {
        let functions: Vec<_> = (0..rng.u32(1..6)).map(|_| random_function(rng)).collect();
        let each = |x: &Rational| functions.iter().map(|function| function.at(x)).collect::<Vec<_>>();
        let envelope = |extremum| Function::envelope_of(functions.clone(), extremum).unwrap();
        assert_pointwise(&envelope(Extremum::Min), |x| each(x).into_iter().min().unwrap());
        assert_pointwise(&envelope(Extremum::Max), |x| each(x).into_iter().max().unwrap());
    });
}

/// Every value and one-sided limit of `price·(y − x) + f(y)` that can be extreme for `y` in the window.
fn window_candidates(function: &Function, window: &Window, price: &Rational, x: &Rational) -> Vec<Extended> {
    let (from, to) = (x.plus(&window.from).max(Rational::ZERO), window.to.as_ref().map(|to| x.plus(to)));
    let mut times: Vec<_> = function
        .breakpoints()
        .iter()
        .map(|at| at.x.clone())
        .chain([from.clone()])
        .chain(to.clone())
        .collect();
    times.retain(|y| *y >= from && to.as_ref().is_none_or(|to| y <= to));
    times.sort();
    times.dedup();
    let worth = |value: Extended, y: &Rational| value.plus(&price.times(&y.minus(x)));
    let line_after = |y: &Rational| &function.breakpoints()[function.index_at(y)].after;
    let mut candidates: Vec<_> = times.iter().map(|y| worth(function.at(y), y)).collect();
    for pair in times.windows(2) {
        candidates.extend(pair.iter().map(|y| worth(line_after(&pair[0]).at(y), y)));
    }
    if to.is_none() {
        let (last, tail) = (times.last().unwrap(), line_after(times.last().unwrap()));
        candidates.push(worth(tail.at(last), last));
        if tail.intercept.finite().is_some() && !tail.slope.plus(price).is_zero() {
            candidates.push(if tail.slope.plus(price).is_positive() {
                Extended::Infinity
            } else {
                Extended::MinusInfinity
            });
        }
    }
    candidates
}

#[test]
fn the_window_is_the_pointwise_extremum_over_its_delays() {
    for_seeds(6000, |rng| {
        let (function, price) = (random_function(rng), Rational::from(rng.i64(-2..=2)));
        let (from, width) = (Rational::ratio(rng.i64(0..4), 4), Rational::ratio(rng.i64(0..10), 4));
        let window = match rng.u32(..4) {
            0 => Window { from, to: None },
            1 => Window::around(&width),
            _ => Window { to: Some(from.plus(&width)), from },
        };
        let candidates = |x: &Rational| window_candidates(&function, &window, &price, x).into_iter();
        assert_pointwise(&function.window(&window, &price, Extremum::Min), |x| candidates(x).min().unwrap());
        assert_pointwise(&function.window(&window, &price, Extremum::Max), |x| candidates(x).max().unwrap());
    });
}

/// The infimum is approached at an end of the window, at a breakpoint, just beside one, or ever later.
#[test]
fn until_is_the_best_delay_against_the_worst_threat_on_the_way() {
    type Near = Nudged<Rational>;
    for_seeds(1500, |rng| {
        let (reward, threat, price) =
            (random_function(rng), random_function(rng), Rational::from(rng.i64(-2..=2)));
        let threat = threat.restricted(&random_region(rng), Extended::MinusInfinity);
        let (from, width) = (Rational::ratio(rng.i64(0..4), 4), Rational::ratio(rng.i64(0..10), 4));
        let window = Window { to: rng.bool().then(|| from.plus(&width)), from };
        let stops = reward.envelope(&threat, Extremum::Max);
        let [near_reward, near_threat] = [&reward, &threat].map(|it| it.embedded(|x| Near::fixed(x.clone())));
        assert_pointwise(&reward.until(&threat, &window, &price), |x| {
            let allowed =
                Interval::closed(Near::fixed(window.from.clone()), window.to.clone().map(Near::fixed))
                    .unwrap();
            let ends = [window.from.clone(), window.to.clone().unwrap_or(1_000_000.into())];
            let delays = stops.breakpoints().iter().map(|at| at.x.minus(x)).chain(ends);
            let beside =
                delays.flat_map(|base| [-1, 0, 1].map(|side| Near { base: base.clone(), rate: side.into() }));
            let x = Near::fixed(x.clone());
            let worths = beside.filter(|delay| allowed.contains(delay)).map(|delay| {
                let passed = near_threat.highest_within(&delay, &price).at(&x);
                near_reward
                    .at(&x.plus(&delay))
                    .plus(&delay.times(&price))
                    .max(passed)
                    .map(|it| it.base.clone())
            });
            Some(worths.min().unwrap())
                .filter(|worth| *worth > finite("-10000"))
                .unwrap_or(Extended::MinusInfinity)
        });
    });
}

#[test]
fn cutting_and_comparing_match_their_definitions() {
    for_seeds(2000, |rng| {
        let (left, right, region, other) =
            (random_function(rng), random_function(rng), random_region(rng), random_region(rng));
        assert_pointwise(&left.patched(&region, &right), |x| {
            if region.contains(x) { right.at(x) } else { left.at(x) }
        });
        assert_pointwise(&left.excess_over(&right), |x| left.at(x).excess_over(&right.at(x)));
        assert_pointwise(&left.repeated(&Rational::ONE, 3), |x| {
            if *x >= Rational::ONE && *x < 4.into() {
                left.at(&x.minus(&x.floor()))
            } else {
                Extended::Infinity
            }
        });
        let (below, rest) = (left.below(&right), region.without(&other));
        for x in probes(&left.envelope(&right, Extremum::Min)) {
            assert_eq!(below.contains(&x), left.at(&x) < right.at(&x), "at {x}");
            assert_eq!(left.finite_region().contains(&x), left.at(&x).finite().is_some(), "at {x}");
            assert_eq!(rest.contains(&x), region.contains(&x) && !other.contains(&x), "at {x}");
            let rows: Vec<_> =
                left.stretches().filter(|row| row.interval.contains(&x)).map(|row| row.line.at(&x)).collect();
            assert_eq!(rows, [left.at(&x)]);
        }
    });
}

/// The proofs of the shortcuts rest on this.
#[test]
fn the_extremum_on_a_region_counts_limits_and_unbounded_ends() {
    let everywhere = Window { from: Rational::ZERO, to: None };
    for_seeds(2000, |rng| {
        let (function, region) = (random_function(rng), random_region(rng));
        for extremum in [Extremum::Min, Extremum::Max] {
            let part = function.restricted(&region, extremum.worst());
            let all = window_candidates(&part, &everywhere, &Rational::ZERO, &Rational::ZERO).into_iter();
            let expected = if extremum == Extremum::Min { all.min() } else { all.max() };
            assert_eq!(Some(function.extremum_on(&region, extremum)), expected);
        }
    });
}

#[test]
fn the_sliding_best_is_the_earliest_best_in_reach() {
    for_seeds(1000, |rng| {
        let (mut from, mut to) = (0, 1);
        let mut candidate = |index: usize| {
            from += rng.i64(0..3);
            to = to.max(from) + rng.i64(0..3);
            let reach = Interval::closed(from.into(), (index < 4).then(|| to.into())).unwrap();
            Candidate { reach, worth: random_value(rng) }
        };
        let candidates: Vec<_> = (0..6).map(&mut candidate).collect();
        let winners = sliding_best(&candidates, Extremum::Min);
        assert!(winners.windows(2).all(|pair| pair[0].1 != pair[1].1));
        for x in (0..50).map(|halves| Rational::ratio(halves, 2)) {
            let in_reach = (0..6).filter(|&index| candidates[index].reach.contains(&x));
            let found = winners.iter().find(|(stretch, _)| stretch.contains(&x)).map(|(_, index)| *index);
            assert_eq!(found, in_reach.min_by_key(|&index| &candidates[index].worth), "at {x}");
        }
    });
}

#[test]
fn lines_and_intervals_are_written_without_ambiguity() {
    let line = |slope, intercept| Line::new(number(slope), finite(intercept)).to_string();
    assert_eq!([line("1/2", "3"), line("-3/2", "0"), line("2", "-1")], ["(1/2)x + 3", "-(3/2)x", "2x - 1"]);
    let json = |start, end| serde_json::to_string(&Interval::new(start, end).unwrap()).unwrap();
    assert_eq!(
        json(Cut::after(number("1/2")), Some(Cut::after(number("2")))),
        r#"{"from":"1/2","fromClosed":false,"to":"2","toClosed":true}"#
    );
    assert_eq!(
        json(Cut::before(number("1")), None),
        r#"{"from":"1","fromClosed":true,"to":"inf","toClosed":false}"#
    );
}
