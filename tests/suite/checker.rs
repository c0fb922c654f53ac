//! The strategy checker, against values worked out on paper.

use rptg::budget::{Budget, Limit, Meter};
use rptg::function::{Cut, Interval};
use rptg::game::{EdgeId, Game};
use rptg::strategy::{Phase, Rule, Strategy, Table, Verdict, Wait, verify};

use crate::support::{assert_mentions, finite, game, meter, named, number, one};

/// A rule from text such as `[0, 1) until 2` or `(1, inf) for 1/2`.
fn rule(edge: usize, text: &str) -> Rule {
    let [from, to, kind, amount] = text.split(' ').collect::<Vec<_>>()[..] else { panic!("{text}") };
    let start = Cut { at: number(&from[1..from.len() - 1]), is_after: from.starts_with('(') };
    let end = (to != "inf)").then(|| Cut { at: number(&to[..to.len() - 1]), is_after: to.ends_with(']') });
    let wait = if kind == "until" { Wait::Until } else { Wait::For }(number(amount));
    Rule::take(Interval { start, end }, EdgeId(edge), wait)
}

/// The table with `rules` at the first location, and none elsewhere.
fn table(game: &Game, rules: &[(usize, &str)]) -> Table {
    let mut table = vec![Vec::new(); game.locations.len()];
    table[0] = rules.iter().map(|&(edge, text)| rule(edge, text)).collect();
    table
}

fn check(text: &str, rules: &[(usize, &str)]) -> Verdict {
    let game = game(text);
    verify(one(&game), &Strategy::memoryless(table(&game, rules)), &mut meter()).unwrap()
}

/// Compares the first location's guarantee with pairs of a clock value and a cost.
#[track_caller]
fn assert_costs(verdict: &Verdict, expected: &[(&str, &str)]) {
    for (x, cost) in expected {
        assert_eq!(verdict.guarantees[0].at(&number(x)).to_string(), *cost, "at x = {x}");
    }
}

#[track_caller]
fn assert_violation(verdict: &Verdict, states: &str, reason: &str) {
    let found: Vec<_> = verdict.violations.iter().map(|it| (it.states.to_string(), &*it.reason)).collect();
    assert_eq!(found, [(states.to_owned(), reason)]);
}

const OVEN: &str = "delta 1/10\nmin A price 5\ntarget T\nA -> T when x = 2\nA -> T when x = 2 cost 3";

#[test]
fn a_right_strategy_pays_for_the_perturbation() {
    let verdict = check(OVEN, &[(0, "[0, 19/10] until 2")]);
    assert_costs(&verdict, &[("0", "21/2"), ("1", "11/2"), ("19/10", "1"), ("39/20", "inf")]);
    assert_eq!(verdict.guarantees[1].at(&number("7")), finite("0"));
    assert_eq!(verdict.violations, []);
}

#[test]
fn a_worse_edge_is_legal_and_costs_more() {
    let verdict = check(OVEN, &[(0, "[0, 1) until 2"), (1, "[1, 19/10] until 2")]);
    assert_costs(&verdict, &[("0", "21/2"), ("1", "17/2")]);
    assert_eq!(verdict.violations, []);
}

#[test]
fn a_gap_costs_infinity_wherever_the_environment_can_reach_it() {
    let rules = [(0, "[0, 1) for 0"), (0, "(1, inf) for 0")];
    let verdict = check("min A\nmax B dwell [0, 1/2]\ntarget T\nA -> T exact\nB -> A", &rules);
    assert_costs(&verdict, &[("99/100", "0"), ("1", "inf"), ("101/100", "0")]);
    let costs = ["49/100", "1/2", "1", "101/100"].map(|x| verdict.guarantees[1].at(&number(x)).to_string());
    assert_eq!(costs, ["0", "inf", "inf", "0"]);
    assert_eq!(verdict.violations, []);
}

#[test]
fn an_illegal_delay_spoils_only_its_own_states() {
    let verdict = check(OVEN, &[(0, "[0, 2] until 2")]);
    assert_costs(&verdict, &[("19/10", "1"), ("2", "inf")]);
    let reason = "at x = 39/20 it proposes a delay of 1/20, but a perturbed move needs at least δ = 1/10";
    assert_violation(&verdict, "(19/10, 2]", reason);
}

#[test]
fn each_kind_of_violation_has_its_own_words() {
    let text = "min A dwell [0, 2] invariant x != 1\nmin B invariant x < 3\nA -> B when x <= 4\nB -> A";
    let cases = [
        (1, "[0, 1] for 0", "[0, 1]", "at x = 0 it takes the edge B -> A, which does not leave A"),
        (
            0,
            "[2, 3] until 2",
            "(2, 3]",
            "at x = 5/2 it proposes a delay of -1/2, but a delay cannot be negative",
        ),
        (
            0,
            "[0, 1] until 5/2",
            "[0, 1/2)",
            "at x = 0 it proposes a delay of 5/2, but the dwell interval of A is [0, 2]",
        ),
    ];
    for (edge, rule, states, reason) in cases {
        assert_violation(&check(text, &[(edge, rule)]), states, reason);
    }
    for (rule, states, objection) in [
        ("[4, 5] for 1", "[4, 5]", "the guard of A -> B does not hold at x = 5"),
        ("[0, 1] for 1", "{0}", "the invariant of A does not hold at x = 1"),
        ("[1, 2] for 1", "{2}", "the invariant of B does not hold on entry, at x = 3"),
    ] {
        let reason = format!("at x = {} it proposes a delay of 1, but {objection}", &states[1..2]);
        assert_violation(&check(text, &[(0, rule)]), states, &reason);
    }
    let verdict = check("max A\ntarget T\nA -> T", &[(0, "[0, 1] for 0")]);
    assert_violation(
        &verdict,
        "[0, 1]",
        "at x = 0 it proposes a move, but the controller does not move at A",
    );
    assert_costs(&verdict, &[("0", "0")]);
}

#[test]
fn a_violation_blames_only_what_is_broken() {
    let blame = |head: &str, edge: &str, rule| {
        check(&format!("delta 1/2\nsemantics conservative\n{head}\nA -> T {edge}"), &[(0, rule)])
            .violations
            .remove(0)
            .reason
    };
    let (plain, guard) = ("min A\ntarget T", "the guard of A -> T");
    assert_mentions(&blame(plain, "when x > 9", "[0, 0] for 1/2"), &[guard]);
    assert_mentions(&blame(plain, "when x > 9 exact", "[0, 0] for 0"), &[guard]);
    assert_mentions(&blame("min A dwell [1, 1]\ntarget T", "when x > 9", "[0, 0] for 1"), &[guard]);
    for (head, broken) in
        [("min A invariant x <= 1\ntarget T", "A"), ("min A\ntarget T invariant x <= 1", "T")]
    {
        assert_mentions(
            &blame(head, "when x < 9", "[0, 0] for 1"),
            &[&format!("the invariant of {broken} must hold")],
        );
    }
}

#[test]
fn endless_play_costs_infinity() {
    assert_costs(&check("min A\ntarget T\nA -> A\nA -> T", &[(0, "[0, inf) for 0")]), &[("0", "inf")]);
    for cost in [-1, 0, 1] {
        let verdict = check(&format!("max A\ntarget T\nA -> A when x <= 1 cost {cost}\nA -> T"), &[]);
        assert_costs(&verdict, &[("0", "inf"), ("1", "inf"), ("3/2", "0")]);
    }
}

#[test]
fn a_loop_that_takes_time_ends() {
    let verdict = check("max A dwell [1/4, 1]\ntarget T\nA -> A when x <= 1 cost 1\nA -> T", &[]);
    assert_costs(&verdict, &[("0", "4"), ("1/8", "3"), ("3/4", "1"), ("7/8", "0")]);
}

#[test]
fn a_stuck_environment_differs_from_one_that_must_lose_everything() {
    let verdict = check("max A price 1\ntarget T cost -inf\nA -> T when x < 1", &[]);
    assert_costs(&verdict, &[("0", "-inf"), ("1", "inf")]);
    assert_costs(&check("max A price 1\ntarget T\nA -> T", &[]), &[("0", "inf")]);
    assert_costs(&check("max A price 1\ntarget T\nA -> T when x < 1", &[]), &[("1/4", "3/4")]);
}

#[test]
fn a_counter_makes_the_environment_give_in() {
    let game = game(&named("needs-memory"));
    let counting = |moves| Strategy {
        opening: vec![Phase { moves, table: table(&game, &[(0, "[0, 1] for 0")]) }],
        table: table(&game, &[(1, "[0, 1] for 0")]),
    };
    // Each visit to B earns 2, unless the environment pays 15 to end the play.
    for (moves, cost) in
        [(0, "0"), (1, "-2"), (2, "-2"), (3, "-4"), (14, "-14"), (15, "-15"), (u64::MAX, "-15")]
    {
        assert_costs(
            &verify(one(&game), &counting(moves), &mut meter()).unwrap(),
            &[("0", cost), ("2", "inf")],
        );
    }
    assert_costs(&check(&named("needs-memory"), &[(0, "[0, 1] for 0")]), &[("0", "inf")]);
}

#[test]
fn violations_come_in_the_order_of_play() {
    let game = game(OVEN);
    let opening =
        vec![Phase { moves: 1, table: table(&game, &[(0, "[0, 1) until 2"), (0, "[1, 2] for 0")]) }];
    let strategy = Strategy { opening, table: table(&game, &[(0, "[0, 1] until 3")]) };
    let violations = verify(one(&game), &strategy, &mut meter()).unwrap().violations;
    assert_eq!(violations.iter().map(|it| (it.phase, it.rule)).collect::<Vec<_>>(), [(0, 1), (1, 0)]);
}

#[test]
fn conservative_semantics_needs_room_for_the_perturbation() {
    let text = named("conservative");
    assert_costs(&check(&text, &[(0, "[0, 3/2] until 7/4")]), &[("0", "27/4"), ("3/2", "9/4")]);
    let rules = [(0, "[0, 1] until 2")];
    let reason = "at x = 0 it proposes a delay of 2, but under conservative semantics the guard of A -> T \
                  must hold wherever in [7/4, 9/4] the perturbation puts x";
    assert_violation(&check(&text, &rules), "[0, 1]", reason);
    assert_costs(&check(&text.replace("conservative", "excess"), &rules), &[("0", "9")]);
}

#[test]
fn a_wrap_keeps_the_perturbation() {
    let text = |delta: &str, price: i32| {
        format!(
            "delta {delta}\nmin A price {price}\ntarget T cost (0, 0) (1, 10)\nA -> T when x = {delta} wrap x"
        )
    };
    // Firing just short of 1 leaves the clock almost at 1, a supremum that is not attained.
    assert_costs(&check(&text("3/4", 1), &[(0, "[0, 0] for 3/4")]), &[("0", "11")]);
    assert_costs(&check(&text("1/4", 1), &[(0, "[0, 0] for 1/4")]), &[("0", "11/2")]);
    let huge = "1000000000000000000000";
    let rule = format!("[0, 0] for {huge}");
    assert_costs(&check(&text(huge, 1), &[(0, &rule)]), &[("0", "2000000000000000000010")]);
    assert_costs(&check(&text(huge, -1), &[(0, &rule)]), &[("0", "9")]);
}

#[test]
fn the_budget_stops_a_long_count_and_a_wide_wrap() {
    let run = |game: &Game, strategy: &Strategy| {
        verify(one(game), strategy, &mut Meter::new(Budget { work: 10_000, pieces: 1000 }))
    };
    // Each move adds a step to the guarantee.
    let stairs = game("min A\ntarget T\nA -> A cost -1\nA -> T");
    let rules = table(&stairs, &[(0, "[0, 1000000] for 1"), (1, "(1000000, inf) for 0")]);
    let opening = vec![Phase { moves: u64::MAX, table: rules }];
    assert_eq!(
        run(&stairs, &Strategy { opening, table: table(&stairs, &[(1, "[0, inf) for 0")]) }),
        Err(Limit::Work)
    );
    let wide = game("max A\ntarget T cost (0, 0) (1, 1)\nA -> T when x < 5000 wrap x");
    assert_eq!(run(&wide, &Strategy::memoryless(table(&wide, &[]))), Err(Limit::Pieces));
}

#[test]
fn a_long_ring_takes_linear_work() {
    let count = 20_000;
    let mut text: String =
        (0..count).map(|index| format!("max L{index} urgent\nL{index} -> L{} cost 1\n", index + 1)).collect();
    text += &format!("max L{count} urgent\ntarget T\nL{count} -> L0 when x > 1 reset x\nL{count} -> T");
    let (game, mut meter) = (game(&text), meter());
    let verdict = verify(one(&game), &Strategy::memoryless(table(&game, &[])), &mut meter).unwrap();
    assert_costs(&verdict, &[("1", "20000"), ("2", "40000")]);
    assert!(meter.work() < 50 * count, "{}", meter.work());
}

/// The guarantee at 0 of taking the first edge at once for so many `moves`, and then the second.
fn after_counting(text: &str, moves: u64) -> String {
    let game = game(text);
    let opening = vec![Phase { moves, table: table(&game, &[(0, "[0, inf) for 0")]) }];
    let strategy = Strategy { opening, table: table(&game, &[(1, "[0, inf) for 0")]) };
    let meter = &mut Meter::new(Budget { work: 100_000, ..Budget::default() });
    verify(one(&game), &strategy, meter).unwrap().guarantees[0].at_zero().to_string()
}

#[test]
fn a_long_count_is_skipped_exactly() {
    assert_eq!(after_counting("min A\ntarget T\nA -> A cost -1\nA -> T", u64::MAX), format!("-{}", u64::MAX));
    let round =
        "min A\nmax B urgent\nmax C urgent\ntarget T\nA -> B cost -5\nA -> T\nB -> C cost 1\nC -> A cost 1";
    assert_eq!(
        [0, 1, 3].map(|more| after_counting(round, 3_000_000_000 + more)),
        ["-3000000000", "-3000000003", "-3000000003"]
    );
    // The laps seem to go on for ever, but the environment has a way to end them.
    assert_eq!(after_counting(&format!("{round}\nC -> T cost -777777"), 3_000_000_000), "-777781");
}

#[test]
fn a_loop_along_the_clock_is_skipped_only_as_far_as_it_repeats() {
    let text = "min A\ntarget T\nA -> A cost 1\nA -> T\nA -> A cost 2";
    let exit = (1, "[20000, inf) for 0");
    assert_costs(
        &check(text, &[(0, "[0, 20000) for 1"), exit]),
        &[("0", "20000"), ("1/2", "20000"), ("19999", "1")],
    );
    let dearer = check(text, &[(2, "[0, 5000) for 1"), (0, "[5000, 20000) for 1"), exit]);
    assert_costs(&dearer, &[("0", "25000"), ("4999", "15002"), ("5000", "15000")]);
    let gap = check(text, &[(0, "[0, 777) for 1"), (0, "(777, 20000) for 1"), exit]);
    assert_costs(&gap, &[("0", "inf"), ("776", "inf"), ("1/2", "20000"), ("778", "19222")]);
    // Any guess is left as it is by a free move that takes no time, and yet that play never ends.
    let free = text.replace(" cost 1", "");
    let stalled = check(&free, &[(0, "[0, 5000) for 0"), (0, "[5000, 20000) for 1"), exit]);
    assert_costs(&stalled, &[("0", "inf"), ("4999", "inf"), ("5000", "0")]);
}
