use fastrand::Rng;
use rptg::budget::{Budget, Limit, Meter};
use rptg::game::Role;
use rptg::number::{Extended, Rational, Scalar};
use rptg::reduction::{
    Challenge, Conduct, Configuration, Ending, Instruction, Machine, Module, Obstacle, Reduction, Run,
    decode, reduce,
};

use crate::support::{assert_mentions, finite, for_seeds, game, meter, number};

/// Each uses both counters and both outcomes of a zero test, and halts.
const MACHINES: [&str; 5] = [
    "a: inc c1 goto b\nb: inc c2 goto c\nc: dec c1 goto c zero d\nd: dec c2 goto d zero e\ne: halt",
    "a: inc c1 goto b\nb: inc c1 goto c\nc: inc c1 goto move\nmove: dec c1 goto add zero end\nadd: inc c2 goto move\nend: halt",
    "1: inc c2 goto 2\n2: inc c2 goto 3\n3: dec c2 goto 4 zero 6\n4: inc c1 goto 5\n5: inc c1 goto 3\n6: dec c1 goto 6 zero 7\n7: halt",
    "a: inc c2 goto b\nb: inc c2 goto c\nc: inc c2 goto d\nd: inc c2 goto e\ne: dec c2 goto f zero h\nf: dec c2 goto g zero h\ng: inc c1 goto e\nh: halt",
    "a: dec c1 goto a zero b\nb: inc c1 goto c\nc: inc c2 goto d\nd: inc c1 goto e\ne: inc c2 goto f\nf: dec c1 goto g zero h\ng: dec c2 goto f zero h\nh: halt",
];
const CHALLENGES: [Challenge; 3] = [Challenge::TooLarge, Challenge::TooSmall, Challenge::WrongBranch];
const DELTA: &str = "1/100000";

fn compiled(text: &str) -> (Machine, Reduction) {
    let machine = Machine::parse(text).unwrap();
    let mut reduction = reduce(&machine);
    reduction.game.delta = number(DELTA);
    (machine, reduction)
}

/// No shift, each extreme, and random ones.
fn perturbation(mode: u64, rng: &mut Rng) -> Conduct {
    let part = |thousandths| number(DELTA).times(&Rational::ratio(thousandths, 1000));
    let shift = part([0, 1000, -1000, rng.i64(-1000..=1000)][mode.min(3) as usize]);
    Conduct { shift, nudge: (mode >= 3).then(|| part(rng.i64(1..=1000))), ..Conduct::default() }
}

/// `conduct` without its shift, if `module` has no guess to shift.
fn fitted(conduct: Conduct, module: Option<Module>) -> Conduct {
    if module.is_some_and(Module::has_guess) { conduct } else { Conduct { shift: Rational::ZERO, ..conduct } }
}

/// Plays each machine faithfully, and calls `visit` before each instruction.
fn before_each_instruction(mut visit: impl FnMut(&Machine, Configuration, &Run<'_>, &Conduct)) {
    for (text, mode) in MACHINES.iter().flat_map(|text| (0..5).map(move |mode| (text, mode))) {
        let ((machine, reduction), mut rng) = (compiled(text), Rng::with_seed(mode));
        let mut run = Run::new(&reduction, &mut meter()).unwrap();
        for configuration in std::iter::successors(Some(Configuration::default()), |&now| machine.step(now)) {
            let conduct = perturbation(mode, &mut rng);
            visit(&machine, configuration, &run, &conduct);
            if run.ending().is_none() {
                run.execute(&fitted(conduct, run.module()), &mut meter()).unwrap();
            }
        }
        assert_eq!(run.play.outcome(), Some(finite("0")));
    }
}

fn outcome(run: &Run<'_>, conduct: &Conduct) -> Option<Extended> {
    let module = if conduct.wrong_branch { run.module()?.wrong_branch() } else { run.module() };
    let mut run = run.clone();
    run.execute(&fitted(conduct.clone(), module), &mut meter()).ok()?;
    run.outcome()
}

#[test]
fn the_automaton_has_five_clocks_one_player_and_prices_0_and_1() {
    let automaton = game(&rptg::reduce(MACHINES[0], &Default::default()).unwrap().text);
    assert_eq!(automaton.clocks.len(), 5);
    for location in &automaton.locations {
        assert!(
            location.role == Role::Controller || location.role == Role::Target(rptg::game::TargetCost::FREE)
        );
        assert!([Rational::ZERO, Rational::ONE].contains(&location.price) && location.dwell.is_free());
    }
    assert!(
        automaton
            .edges
            .iter()
            .all(|edge| edge.cost.is_zero() && edge.guard.0.iter().all(|it| it.bound.to_integer().is_some()))
    );
    assert_eq!(rptg::syntax::lint(&automaton), []);
}

#[test]
fn under_faithful_play_the_clocks_decode_to_the_interpreters_counters() {
    before_each_instruction(|_, configuration, run, conduct| {
        let clocks = &run.play.state.clocks;
        assert_eq!(run.line(), Some(configuration.line));
        assert_eq!([decode(&clocks[0]), decode(&clocks[1])], configuration.counters.map(Some));
        assert!(clocks[2..].iter().all(Rational::is_zero));
        for (clock, count) in clocks.iter().zip(configuration.counters) {
            let is_unperturbed = conduct.shift.is_zero() && conduct.nudge.is_none();
            assert!(!(is_unperturbed || count == 0) || *clock == Rational::ratio(1, 1 << count));
        }
    });
}

#[test]
fn no_challenge_costs_a_faithful_controller_more_than_2_plus_2_delta() {
    let (bound, mut dearest) = (finite("2").plus(&number(DELTA).times(&2.into())), finite("0"));
    before_each_instruction(|_, _, run, conduct| {
        for challenge in CHALLENGES {
            dearest = dearest.clone().max(
                outcome(run, &Conduct { challenge: Some(challenge), ..conduct.clone() })
                    .unwrap_or(finite("0")),
            );
        }
    });
    assert_eq!(dearest, bound);
}

#[test]
fn every_cheat_has_a_challenge_that_costs_more_than_2() {
    let mut caught = 0;
    before_each_instruction(|machine, Configuration { line, counters }, run, conduct| {
        let (guesses, branches) = match machine.instructions[line] {
            Instruction::Increment { .. } => (true, false),
            Instruction::Decrement { counter, .. } => (counters[counter.0] > 1, counters[counter.0] > 0),
            Instruction::Halt => (false, false),
        };
        let delays = ["1/1000", "-1/1000", "1/50", "-1/50"]
            .map(|cheat| Conduct { cheat: number(cheat), ..conduct.clone() });
        let wrong = run.module().and_then(Module::wrong_branch);
        let branch = Conduct { wrong_branch: true, ..conduct.clone() };
        for cheat in delays.iter().filter(|_| guesses).chain([&branch].into_iter().filter(|_| branches)) {
            let module = if cheat.wrong_branch { wrong } else { run.module() };
            let cost = |&challenge| outcome(run, &Conduct { challenge: Some(challenge), ..cheat.clone() });
            let costs: Vec<_> = module.unwrap().challenges().iter().map(|it| cost(it).unwrap()).collect();
            assert!(
                costs.iter().any(|cost| *cost > finite("2.0009")),
                "{cheat:?} at {}: {costs:?}",
                machine.line_text(line)
            );
            caught += 1;
        }
    });
    assert!(caught > 500, "{caught}");
}

/// The clocks on first reaching each of `locations`, and the play's cost, from `x1 = 1/4` and `z = 1/2`.
fn trace(instruction: &str, conduct: &Conduct, locations: &[&str]) -> (Vec<String>, String) {
    let (_, reduction) = compiled(&format!(
        "p: inc c1 goto q\nq: inc c1 goto r\nr: inc c2 goto a\na: {instruction}\nend: halt"
    ));
    let mut run = Run::new(&reduction, &mut meter()).unwrap();
    (0..3).for_each(|_| run.execute(&Conduct::default(), &mut meter()).unwrap());
    run.execute(conduct, &mut meter()).unwrap();
    let states = || run.play.turns.iter().map(|turn| &turn.from).chain([&run.play.state]);
    let clocks = |name: &&str| {
        format!(
            "{:?}",
            states().find(|state| reduction.game[state.location].name == *name).expect(name).clocks
        )
    };
    (locations.iter().map(clocks).collect(), run.play.cost.to_string())
}

#[test]
fn each_module_has_the_clock_values_that_the_paper_claims() {
    let cheat = |challenge| Conduct { cheat: number("1/40"), challenge, ..Conduct::default() };
    // α = 1/4 and t = 3/20.
    let (clocks, _) = trace("inc c1 goto end", &cheat(None), &["a.mChoice.A", "a.Restore.A", "end.A"]);
    assert_eq!(clocks, ["[1/10, 3/2, 1/4, 1, 0]", "[31/10, 9/2, 0, 0, 0]", "[1/10, 1/2, 0, 0, 0]"]);
    let (clocks, cost) = trace("inc c1 goto end", &cheat(Some(Challenge::TooSmall)), &["a.TestInc>.A"]);
    assert_eq!((clocks[0].as_str(), cost.as_str()), ("[61/10, 15/2, 25/4, 0, 0]", "41/20"));
    // α = 1/4 and t = 21/40.
    let (clocks, cost) = trace(
        "dec c1 goto end zero end",
        &cheat(Some(Challenge::TooLarge)),
        &["a.Dec.mChoice.A", "a.Dec.TestDec>.A"],
    );
    assert_eq!(
        (clocks, cost.as_str()),
        (vec!["[19/40, 5/2, 5/4, 1, 0]".to_owned(), "[259/40, 17/2, 29/4, 0, 0]".to_owned()], "79/40")
    );
    // α = 1/2, in z.
    let (clocks, cost) = trace(
        "dec c2 goto end zero end",
        &Conduct { challenge: Some(Challenge::TooLarge), ..Conduct::default() },
        &["a.ToZero.Choice.A", "a.ToZero.TestDec(n=1).A"],
    );
    assert_eq!(
        (clocks, cost.as_str()),
        (vec!["[9/4, 1, 3/2, 0, 0]".to_owned(), "[33/4, 7, 15/2, 0, 0]".to_owned()], "3/2")
    );
}

#[test]
fn a_faulty_machine_is_refused_with_every_error() {
    let refusal =
        rptg::reduce("start: inc c3 goto b\nb: dec c1 goto strat zero b\nb: halt now", &Default::default())
            .unwrap_err()
            .to_string();
    assert_mentions(
        &refusal,
        &[
            "line 1, column 12: expected `c1` or `c2`",
            "did you mean `start`?",
            "`b` is used twice",
            "found `now`",
        ],
    );
}

/// The run of `text` at `delta` after the `conducts`, with the obstacle that stopped it.
fn after(text: &str, delta: &str, conducts: &[Conduct]) -> (Option<Ending>, Option<Obstacle>) {
    let (_, mut reduction) = compiled(text);
    reduction.game.delta = number(delta);
    let mut run = Run::new(&reduction, &mut meter()).unwrap();
    let obstacle = conducts.iter().find_map(|conduct| run.execute(conduct, &mut meter()).err());
    (run.ending(), obstacle)
}

#[test]
fn a_guess_that_leaves_its_clock_at_0_ends_the_run() {
    let cheat = Conduct { cheat: number("1/2"), ..Conduct::default() };
    let trapped = (Some(Ending::Trapped), None);
    assert_eq!(after(MACHINES[1], "1/1000", &[cheat]), trapped);
    assert_eq!(after(MACHINES[1], "1/2", &[Conduct::default(), Conduct::default()]), trapped);
}

#[test]
fn a_choice_that_a_module_lacks_is_refused() {
    let text = "a: inc c1 goto b\nb: dec c1 goto b zero c\nc: halt";
    let honest = Conduct::default;
    let obstacle = |steps: usize, last: Conduct| {
        let conducts = [vec![honest(); steps], vec![last]].concat();
        after(text, "1/1000", &conducts).1
    };
    let cheat = || Conduct { cheat: number("1/20"), ..honest() };
    let shift = || Conduct { shift: number("1"), ..honest() };
    let challenge = |challenge| Conduct { challenge: Some(challenge), ..honest() };
    let branch = || Conduct { wrong_branch: true, ..honest() };
    for (steps, module) in [(1, Module::DecrementFromOne), (2, Module::ZeroTest)] {
        assert_eq!(obstacle(steps, cheat()), Some(Obstacle::NoGuess(module)));
        assert_eq!(obstacle(steps, shift()), Some(Obstacle::NoGuess(module)));
    }
    for (steps, module) in [(0, Module::Increment), (1, Module::DecrementFromOne), (2, Module::ZeroTest)] {
        let refused = Some(Obstacle::NoSuchChallenge(module));
        assert_eq!(obstacle(steps, challenge(Challenge::WrongBranch)), refused);
    }
    assert_eq!(obstacle(0, branch()), Some(Obstacle::NoBranch(Module::Increment)));
    assert_eq!(obstacle(2, branch()), Some(Obstacle::NoBranch(Module::ZeroTest)));
    assert_eq!(obstacle(1, Conduct { wrong_branch: true, ..cheat() }), None);
    assert_eq!(obstacle(3, honest()), Some(Obstacle::Over));
    assert!(matches!(obstacle(0, shift()), Some(Obstacle::Illegal(_))));
    assert_eq!(after(text, "0", &[challenge(Challenge::TooSmall)]).1, Some(Obstacle::NoNudge));
}

#[test]
fn any_conduct_is_carried_out_in_a_few_moves_or_changes_nothing() {
    let mut endings = Vec::new();
    for_seeds(300, |rng| {
        let (_, mut reduction) = compiled(MACHINES[rng.usize(..MACHINES.len())]);
        reduction.game.delta = Rational::ratio(1, 1 << rng.u32(0..6));
        let mut run = Run::new(&reduction, &mut meter()).unwrap();
        for _ in 0..30 {
            let mut rarely =
                |sixteenths: i64| if rng.u32(..3) == 0 { rng.i64(-sixteenths..=sixteenths) } else { 0 };
            let conduct = Conduct {
                cheat: Rational::ratio(rarely(8), 16),
                shift: Rational::ratio(rarely(2), 16),
                wrong_branch: rng.u32(..8) == 0,
                challenge: CHALLENGES.get(rng.usize(..30)).copied(),
                nudge: None,
            };
            let before = run.play.clone();
            match run.execute(&conduct, &mut meter()) {
                Ok(()) => assert!(run.play.turns.len() - before.turns.len() < 40),
                Err(_) => assert_eq!((&run.play.turns, &run.play.state), (&before.turns, &before.state)),
            }
            assert!(run.line().is_some() || run.ending().is_some());
        }
        if run.ending() == Some(Ending::Trapped) {
            assert!(run.play.options().all(|(edge, delays)| {
                delays.is_empty() || reduction.game[edge].destination == run.play.state.location
            }));
        }
        endings.extend(run.ending());
    });
    for ending in [Ending::Challenged, Ending::Stuck, Ending::Trapped] {
        assert!(endings.contains(&ending), "{ending:?}");
    }
}

#[test]
fn a_run_stops_when_its_meter_does() {
    let (_, reduction) = compiled("a: dec c1 goto a zero a");
    let meter = &mut Meter::new(Budget { work: 1000, ..Budget::default() });
    let mut run = Run::new(&reduction, meter).unwrap();
    let obstacle = (0..1000).find_map(|_| run.execute(&Conduct::default(), meter).err());
    assert_eq!(obstacle, Some(Obstacle::Budget(Limit::Work)));
}
