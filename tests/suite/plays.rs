use fastrand::Rng;
use rptg::budget::Budget;
use rptg::function::Region;
use rptg::game::{Action, EdgeId, Game, LocationId, Role, Semantics};
use rptg::number::{Extended, Rational, Scalar};
use rptg::play::{Play, Proposal, Reply, State};
use rptg::strategy::{Advisor, Goal, explanation, play_out};

use crate::support::{
    Signs, any_random_game, assert_mentions, file, finite, for_seeds, game, meter, named, number, one, values,
};

fn advisor(game: &Game) -> Advisor {
    let goal = Goal { epsilon: number("1/100"), beat: number("-10") };
    Advisor::for_one_clock(
        one(game),
        values(game).into(),
        Some(&goal),
        Budget { work: 1_000_000, ..Budget::default() },
    )
}

fn random_state(rng: &mut Rng, game: &Game) -> State {
    State {
        location: LocationId(rng.usize(..game.locations.len() - 2)),
        clocks: game.clocks.iter().map(|_| Rational::ratio(rng.i64(0..36), 12)).collect(),
    }
}

/// One of `options`, unless none has a delay.
fn random_proposal(rng: &mut Rng, options: impl Iterator<Item = (EdgeId, Region)>) -> Option<Proposal> {
    let options = options.flat_map(|(edge, delays)| {
        delays.intervals().iter().map(|part| (edge, part.clone())).collect::<Vec<_>>()
    });
    let (edge, part) = rng.choice(options.collect::<Vec<_>>())?;
    let width = part.end.as_ref().map_or(3.into(), |end| end.at.minus(&part.start.at));
    let delay = part.start.at.plus(&width.times(&Rational::ratio(rng.i64(0..=8), 8)));
    Some(Proposal { edge, delay: if part.contains(&delay) { delay } else { part.sample() } })
}

fn random_action(rng: &mut Rng, play: &Play<'_>) -> Action {
    let proposal = random_proposal(rng, play.options()).filter(|_| play.timeout().is_none() || rng.bool());
    proposal.map_or(Action::SitStill, |Proposal { edge, delay }| Action::Take(edge, delay))
}

fn random_reply(rng: &mut Rng, play: &Play<'_>, action: &Action) -> Reply {
    match (action, random_proposal(rng, play.interruptions(action))) {
        (Action::Take(edge, _), interruption) if interruption.is_none() || rng.bool() => Reply::Shift(
            play.game.perturbation(*edge, &play.game.delta).times(&Rational::ratio(rng.i64(-2..=2), 2)),
        ),
        (_, interruption) => Reply::Interrupt(interruption.unwrap()),
    }
}

/// Plays the advisor's plan against random environments, and counts the plays that had a move.
pub fn hold_the_plan_to_its_guarantee(rng: &mut Rng, game: &Game, advisor: &Advisor) -> u32 {
    let Some((plan, guarantees)) = &advisor.plan else { return 0 };
    let mut finished = 0;
    for _ in 0..20 {
        let mut play = Play::new(game, random_state(rng, game));
        let guarantee = guarantees.at(&play.state);
        while guarantee != Extended::Infinity && play.outcome().is_none() {
            let action = match game[play.state.location].role {
                Role::Controller => plan.action(play.turns.len() as u64, &play.state).unwrap(),
                _ => random_action(rng, &play),
            };
            let reply = random_reply(rng, &play, &action);
            play.resolve(action, reply).unwrap();
            assert!(play.turns.len() < 100_000);
        }
        assert!(play.outcome().is_none_or(|cost| cost <= guarantee));
        finished += u32::from(!play.turns.is_empty());
    }
    finished
}

/// Lets the advisor answer random actions of the controller, and counts its answers. No number may be negative.
pub fn hold_the_value_against_any_controller(rng: &mut Rng, game: &Game, advisor: &Advisor) -> u32 {
    let mut answers = 0;
    for _ in 0..20 {
        let mut play = Play::new(game, random_state(rng, game));
        let before = advisor.value(&play.state);
        if play.outcome().is_some() {
            assert_eq!(before, Extended::Infinity);
            continue;
        }
        let is_ours = game[play.state.location].role == Role::Environment;
        let action = if is_ours { advisor.action(&play).unwrap() } else { random_action(rng, &play) };
        let reply = advisor.reply(&play, &action);
        play.resolve(action, reply).unwrap();
        // An endless wait is answered by a long one.
        let floor = before.plus(&number("-1/1000")).min(finite("1000"));
        assert!(advisor.value(&play.state).plus(&play.cost) >= floor);
        let [by_action, by_reply] = advisor.losses(&play, &play.turns[0], &play.state);
        assert!(by_action >= finite("0") && by_reply >= finite("0") && by_reply <= finite("1/1000"));
        answers += 1;
    }
    answers
}

#[test]
fn random_environments_never_make_the_strategy_exceed_its_guarantee() {
    let mut finished = 0;
    for_seeds(400, |rng| {
        let signs = if rng.bool() { Signs::Mixed } else { Signs::NonNegative };
        let game = game(&any_random_game(rng, signs));
        finished += hold_the_plan_to_its_guarantee(rng, &game, &advisor(&game));
    });
    assert!(finished > 2000, "{finished}");
}

#[test]
fn the_environments_answers_hold_the_value_against_any_controller() {
    let mut answers = 0;
    for_seeds(400, |rng| {
        let game = game(&any_random_game(rng, Signs::NonNegative));
        answers += hold_the_value_against_any_controller(rng, &game, &advisor(&game));
    });
    assert!(answers > 3000, "{answers}");
}

fn why(text: &str) -> String {
    let game = game(text);
    let (advisor, mut play) = (advisor(&game), Play::from_start(&game));
    play_out(&mut play, &advisor, &mut meter());
    explanation(&play, &advisor)
}

#[test]
fn values_are_explained() {
    assert_mentions(&why(&named("bouyer-2004")), &["ends in T with x = 2 and costs exactly 43/3"]);
    assert_mentions(&why(&named("needs-memory")), &["costs exactly -15"]);
    assert_mentions(&why(&named("paper-open-guard")), &["The value is 2", "open end", "only come close"]);
    let conceded = why(&named("geometric"));
    assert!(conceded.contains("keep it in a loop") && !conceded.contains("open end"), "{conceded}");
    // The clock never repeats in these, and the play leaves the cycle once it has earned enough.
    assert_mentions(
        &why("min A price 5 dwell [1, 1]\ntarget T\nA -> A cost -10\nA -> T"),
        &["The cycle A → A costs -5 a lap"],
    );
    assert!(!why("min A\ntarget T cost -1000\nA -> A cost -1\nA -> T").contains("wait in A"));
    assert_mentions(&why(&named("minus-infinity")), &["The cycle A → A costs -9/10 a lap"]);
    let stranded = "delta 1/10\nmin A\nmax B\ntarget T\nA -> B when x = 1\nB -> T when x <= 1";
    assert_mentions(
        &why(stranded),
        &["shifts the delay of A → B by 1/10", "In B with x = 11/10 the environment has no legal move"],
    );
    assert_mentions(&why("min A\nmax B\ntarget T\nA -> B\nB -> T\nB -> A reset x"), &["the loop A → B → A"]);
    assert_mentions(&why("max A price 2\ntarget T\nA -> T"), &["wait in A as long as it likes", "adds 2"]);
}

#[test]
fn games_with_several_clocks_are_played_under_both_semantics() {
    let text = "delta 1/4\nclocks x, y\nmin A price 2\nmin B invariant y <= 2\ntarget T cost 1\nA -> B when 1 <= x <= 3 reset x\nB -> T when x > 1/4 and y != 3/2";
    let legal = |play: &Play<'_>| play.options().map(|(_, delays)| delays.to_string()).collect::<String>();
    let (excess, conservative) = (game(text), Game { semantics: Semantics::Conservative, ..game(text) });
    assert_eq!([&excess, &conservative].map(|game| legal(&Play::from_start(game))), ["[1, 2]", "[5/4, 7/4]"]);
    let mut play = Play::from_start(&excess);
    let proposal = |edge, delay| Proposal { edge: EdgeId(edge), delay: number(delay) };
    assert_mentions(&play.take(proposal(0, "5/2"), number("0")).unwrap_err(), &["must be in [1, 2]"]);
    assert_mentions(&play.take(proposal(0, "1"), number("1/3")).unwrap_err(), &["must be in [-1/4, 1/4]"]);
    play.take(proposal(0, "1"), number("-1/4")).unwrap();
    assert_eq!(legal(&play), "(1/4, 3/4) ∪ (3/4, 5/4]");
    play.take(proposal(1, "1"), number("0")).unwrap();
    assert_eq!(play.outcome(), Some(finite("5/2")));
}

#[test]
fn the_gadget_lets_the_controller_escape_exactly_when_it_was_perturbed() {
    let game = game(&file("gallery/prevent-perturbation.ptg"));
    for (shift, escapes) in [("0", false), ("1/10", true), ("-1/1000", true)] {
        let mut play = Play::from_start(&game);
        play.take(Proposal { edge: EdgeId(0), delay: number("1") }, number(shift)).unwrap();
        assert_eq!(!play.options().next().unwrap().1.is_empty(), escapes);
    }
}

#[test]
fn a_difference_in_the_destinations_invariant_is_read_after_the_update() {
    let legal = |invariant: &str, clauses: &str| {
        let game = game(&format!("clocks x, y\nmin A\ntarget T invariant {invariant}\nA -> T {clauses}"));
        game.legal_delays(EdgeId(0), &[number("1/2"), number("1")]).to_string()
    };
    assert_eq!(legal("x - y < 0", ""), "[0, inf)");
    assert_eq!(legal("x - y >= 0", ""), "∅");
    assert_eq!(legal("x - y > 0", "reset x := 3"), "[0, 2)");
    assert_eq!(legal("x - y > 0", "reset y := 3"), "(5/2, inf)");
    assert_eq!(legal("x - y = 1", "reset x := 3, y := 2"), "[0, inf)");
    assert_eq!(legal("x - y > 0", "when x <= 2 and y < 9 wrap x, y"), "[0, 1/2) ∪ [1, 3/2)");
}

#[test]
fn a_play_knows_when_its_clocks_break_the_invariant() {
    let game = game(&file("tests/faults/page/interrupted.ptg"));
    let breaks =
        |x| Play::new(&game, State { location: LocationId(0), clocks: vec![number(x)] }).breaks_invariant();
    assert_eq!(["6", "7"].map(breaks), [false, true]);
}

#[test]
fn a_play_is_rewound_to_the_state_and_the_cost_that_it_had() {
    let game = game("min A price 2\ntarget T\nA -> A cost 1\nA -> T");
    let mut play = Play::from_start(&game);
    let wait = |play: &mut Play<'_>| play.take(Proposal { edge: EdgeId(0), delay: number("3") }, number("0"));
    wait(&mut play).unwrap();
    let before = play.clone();
    wait(&mut play).and_then(|()| wait(&mut play)).unwrap();
    play.rewind(1);
    assert_eq!((play.turns, play.state, play.cost), (before.turns, before.state, before.cost));
}
