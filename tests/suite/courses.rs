//! Where the plays of a strategy can get, and whether any play reaches a target, held against the checkers and solvers.

use rptg::budget::{Budget, Meter};
use rptg::game::{Game, Role, Space, TargetCost};
use rptg::number::{Extended, Rational};
use rptg::play::{Play, State};
use rptg::solve::polyhedral::Question;
use rptg::strategy::cells::{CellTable, check, synthesize_cells, synthesize_from};
use rptg::strategy::{Goal, RuleId, Rulebook, Strategy, follow, is_goal_out_of_reach, synthesize, verify};
use rptg::surface::Surface;

use crate::random_clocks::Kind;
use crate::several_clocks::epigraphs;
use crate::support::{Signs, any_random_game, for_seeds, game, meter, number, one, values};

fn goal() -> Goal {
    Goal { epsilon: number("1/100"), beat: number("-10") }
}

fn small_meter() -> Meter<'static> {
    Meter::new(Budget { work: 300_000, pieces: 1_000_000 })
}

fn start(game: &Game) -> State {
    Play::from_start(game).state
}

fn keep<Rule>(table: &mut [Vec<Rule>], phase: usize, kept: &[RuleId]) {
    for (location, rules) in table.iter_mut().enumerate() {
        let is_kept =
            |index| kept.iter().any(|id| (id.phase, id.location.0, id.index) == (phase, location, index));
        let numbered = std::mem::take(rules).into_iter().enumerate();
        rules.extend(numbered.filter(|(index, _)| is_kept(*index)).map(|(_, rule)| rule));
    }
}

/// A state with no rule costs `inf`. So a course is right if its rules are enough for the guarantee at the start, and
/// none of them can be spared. Returns how many rules it has, and how many it leaves out.
fn hold_course(game: &Game, rules: Rulebook<'_>, guarantee_of: impl Fn(&[RuleId]) -> Extended) -> [usize; 2] {
    let all = rules.ids();
    let guarantee = guarantee_of(&all);
    if guarantee == Extended::Infinity {
        return [0, 0];
    }
    let Ok(course) = follow(game, rules, &[start(game)], &mut small_meter()) else { return [0, 0] };
    let applied: Vec<_> = course.rules.into_iter().collect();
    assert_eq!(guarantee_of(&applied), guarantee);
    for spared in 0..applied.len() {
        let mut fewer = applied.clone();
        fewer.remove(spared);
        assert_eq!(guarantee_of(&fewer), Extended::Infinity, "{:?} is never applied", applied[spared]);
    }
    [applied.len(), all.len() - applied.len()]
}

#[test]
fn a_course_has_exactly_the_rules_that_the_checker_needs() {
    let mut applied = 0;
    let mut idle = 0;
    let mut with_phases = 0;
    for_seeds(600, |rng| {
        let signs = if rng.bool() { Signs::Mixed } else { Signs::NonNegative };
        let game = game(&any_random_game(rng, signs));
        let Ok(checked) = synthesize(one(&game), &values(&game), &goal(), &mut small_meter()) else { return };
        let guarantee_of = |kept: &[RuleId]| {
            let mut strategy: Strategy = checked.strategy.clone();
            let last = strategy.opening.len();
            for (index, phase) in strategy.opening.iter_mut().enumerate() {
                keep(&mut phase.table, index, kept);
            }
            keep(&mut strategy.table, last, kept);
            let verdict = verify(one(&game), &strategy, &mut meter()).unwrap();
            verdict.guarantees[game.first_initial().0].at_zero().clone()
        };
        let [own, others] = hold_course(&game, Rulebook::OverIntervals(&checked.strategy), guarantee_of);
        applied += own;
        idle += others;
        with_phases += usize::from(own > 0 && !checked.strategy.opening.is_empty());
    });
    assert!(applied > 300 && idle > 300 && with_phases > 5, "{applied}, {idle}, {with_phases}");
}

fn guarantee_at_start(game: &Game, table: &CellTable) -> Extended {
    let found = check(&Space::at(game, &game.delta), table, usize::MAX, &mut meter()).unwrap().unwrap();
    Surface::of(&found.guarantees[game.first_initial().0]).at(&game.zeros())
}

#[test]
fn with_several_clocks_too_and_rules_for_it_alone_are_as_good_at_the_start() {
    let mut applied = 0;
    let mut idle = 0;
    let mut lean = 0;
    for_seeds(300, |rng| {
        let game = game(&Kind::any(rng, Signs::NonNegative).game(rng));
        let Some(values) = epigraphs(&game) else { return };
        let known = (Question::Everywhere, &values[..]);
        let Ok(checked) = synthesize_cells(&game, known, &goal(), &mut small_meter()) else { return };
        let guarantee_of = |kept: &[RuleId]| {
            let mut table = checked.table.clone();
            keep(&mut table.0, 0, kept);
            guarantee_at_start(&game, &table)
        };
        let [own, others] = hold_course(&game, Rulebook::OverCells(&checked.table), guarantee_of);
        applied += own;
        idle += others;

        let Ok(found) = synthesize_from(&game, &[start(&game)], known, &goal(), &mut small_meter()) else {
            return;
        };
        let value = Surface::of(&values[game.first_initial().0]).at(&game.zeros());
        let guarantee = guarantee_at_start(&game, &found.table);
        assert!(guarantee <= value.plus(&goal().epsilon) && found.is_optimal == (guarantee == value));
        lean += usize::from(own > 0);
    });
    assert!(applied > 100 && idle > 100 && lean > 60, "{applied}, {idle}, {lean}");
}

#[test]
fn rules_for_the_start_are_refused_if_its_cost_is_claimed_too_low() {
    let text = "clocks x, y\nmin A price 1\ntarget T\nA -> T when x >= 2";
    let dearer = game(&format!("{text} cost 1"));
    let found = |game: &Game| {
        let claimed = epigraphs(&crate::support::game(text)).unwrap();
        synthesize_from(game, &[start(game)], (Question::Everywhere, &claimed), &goal(), &mut meter()).is_ok()
    };
    assert_eq!([found(&game(text)), found(&dearer)], [true, false]);
}

/// The game in which the controller makes every move, and nothing has a cost.
fn cooperative(game: &Game) -> Game {
    let mut game = game.clone();
    for location in &mut game.locations {
        location.price = Rational::ZERO;
        location.role = match &location.role {
            Role::Target(TargetCost::Constant(Extended::Infinity)) => continue,
            Role::Target(_) => Role::Target(TargetCost::FREE),
            _ => Role::Controller,
        };
    }
    for edge in &mut game.edges {
        edge.cost = Rational::ZERO;
        edge.uncontrollable = false;
    }
    game
}

#[test]
fn the_goal_is_out_of_reach_only_if_both_players_together_cannot_win() {
    let mut out_of_reach = 0;
    let mut lost_but_reachable = 0;
    for_seeds(1000, |rng| {
        let game = game(&any_random_game(rng, Signs::NonNegative));
        let is_lost = |game: &Game| *values(game)[game.first_initial().0].at_zero() == Extended::Infinity;
        let is_out_of_reach = |game: &Game| is_goal_out_of_reach(game, &start(game), &mut meter()).unwrap();
        if is_out_of_reach(&game) {
            assert!(is_lost(&game));
            out_of_reach += 1;
        } else if is_lost(&game) {
            lost_but_reachable += 1;
        }
        let alone = Game { delta: Rational::ZERO, ..cooperative(&game) };
        assert_eq!(is_out_of_reach(&alone), is_lost(&alone));
    });
    assert!(out_of_reach > 30 && lost_but_reachable > 30, "{out_of_reach}, {lost_but_reachable}");
}
