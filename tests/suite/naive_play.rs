//! The strategy checker, against naive play on a grid.

use std::collections::HashMap;

use fastrand::Rng;
use rptg::function::{Cut, Interval};
use rptg::game::{Action, Game, LocationId, Role};
use rptg::number::{Extended, Rational, Scalar};
use rptg::play::{Play, State};
use rptg::strategy::{Phase, Rule, Strategy, Table, Wait, verify};

use crate::support::{Signs, any_random_game, for_seeds, game, meter, number, one};

/// Plays every way on the quarters and the points just beside them, and charges as if those lay on the quarter.
/// When every constant is a multiple of 1/4, suprema are approached there, so the result is exact.
struct NaivePlay<'a> {
    game: &'a Game,
    strategy: &'a Strategy,
    known: HashMap<(u64, LocationId, i64), Extended>,
}

/// Time is counted in ticks, this many to a quarter.
const QUARTER: i64 = 100;

fn time(ticks: i64) -> Rational {
    Rational::ratio(ticks, 4 * QUARTER)
}

fn ticks(time: &Rational) -> i64 {
    time.times(&Rational::from(4 * QUARTER)).to_integer().unwrap()
}

fn rounded(ticks: i64) -> Rational {
    time((ticks + 1) / QUARTER * QUARTER)
}

fn grid(from: i64, to: i64) -> impl Iterator<Item = i64> {
    let beside = |quarter: i64| [-1, 0, 1].map(|side| quarter * QUARTER + side);
    (from / QUARTER..=to / QUARTER + 1).flat_map(beside).filter(move |point| (from..=to).contains(point))
}

impl NaivePlay<'_> {
    fn worst(&mut self, played: u64, location: LocationId, x: i64) -> Extended {
        // Nothing tells apart the clock values beyond 3, or the counts beyond the opening.
        let x = x.min(13 * QUARTER);
        let played = played.min(self.strategy.opening.iter().map(|phase| phase.moves).sum());
        if let Some(known) = self.known.get(&(played, location, x)) {
            return known.clone();
        }
        // A play that comes back here can go round for ever.
        self.known.insert((played, location, x), Extended::Infinity);
        let game = self.game;
        let mut moves = Vec::new();
        match &game[location].role {
            Role::Target(cost) => {
                let cost = cost.function().at(&rounded(x));
                self.known.insert((played, location, x), cost.clone());
                return cost;
            }
            Role::Controller => {
                if let Some(rule) = self.strategy.rule(played, location, &time(x))
                    && is_legal(game, location, rule, &time(x))
                {
                    let edges = &game.outgoing()[location.0];
                    let latest = match rule.action_at(&time(x)) {
                        Action::Take(edge, delay) => {
                            let (proposed, shift) =
                                (x + ticks(&delay), ticks(&game.perturbation(edge, &game.delta)));
                            moves.extend(grid(proposed - shift, proposed + shift).map(|z| (edge, z)));
                            proposed + shift
                        }
                        Action::SitStill => x + ticks(&game.timeout(location, edges, &[time(x)]).unwrap()),
                    };
                    for &edge in edges.iter().filter(|&&edge| game[edge].uncontrollable) {
                        let legal = game.legal_delays(edge, &[time(x)]);
                        moves.extend(
                            grid(x, latest).filter(|z| legal.contains(&time(z - x))).map(|z| (edge, z)),
                        );
                    }
                }
            }
            Role::Environment => {
                for edge in game.edge_ids().filter(|&edge| game[edge].source == location) {
                    let legal = game.legal_delays(edge, &[time(x)]);
                    if game[location].price.is_positive() && legal.contains(&number("100")) {
                        return Extended::Infinity;
                    }
                    let times = grid(x, x + 14 * QUARTER).filter(|z| legal.contains(&time(z - x)));
                    moves.extend(times.map(|z| (edge, z)));
                }
            }
        }
        let costs = moves.into_iter().map(|(edge, z)| {
            let next = ticks(&game.valuation_after(edge, &[time(x)], &time(z - x))[0]);
            let paid = game.move_cost(edge, &rounded(z).minus(&rounded(x)));
            self.worst(played + 1, game[edge].destination, next).plus(&paid)
        });
        let worst = costs.max().unwrap_or(Extended::Infinity);
        self.known.insert((played, location, x), worst.clone());
        worst
    }
}

fn is_legal(game: &Game, location: LocationId, rule: &Rule, x: &Rational) -> bool {
    Play::new(game, State { location, clocks: vec![x.clone()] }).check(&rule.action_at(x)).is_ok()
}

/// Rules that tend to be legal where they start, or most plays would cost `+∞` at once.
fn random_table(game: &Game, rng: &mut Rng) -> Table {
    let quarters = |rng: &mut Rng, most: i64| Rational::ratio(rng.i64(0..=most), 4);
    let mut table = vec![Vec::new(); game.locations.len()];
    for (location, edges) in game.location_ids().zip(game.outgoing()) {
        if game[location].role != Role::Controller {
            continue;
        }
        let mut cuts: Vec<_> =
            (0..rng.u32(..9)).map(|_| Cut { at: quarters(rng, 12), is_after: rng.bool() }).collect();
        cuts.push(Cut::before(Rational::ZERO));
        cuts.sort();
        cuts.dedup();
        for (index, start) in cuts.iter().enumerate() {
            let interval = Interval { start: start.clone(), end: cuts.get(index + 1).cloned() };
            let candidates = (0..12).map(|_| {
                let wait =
                    if rng.bool() { Wait::Until(quarters(rng, 12)) } else { Wait::For(quarters(rng, 4)) };
                let action = Action::Take(edges[rng.u32(..edges.len() as u32) as usize], wait);
                Rule {
                    interval: interval.clone(),
                    action: if rng.u32(..6) == 0 { Action::SitStill } else { action },
                }
            });
            table[location.0]
                .extend(candidates.max_by_key(|rule| is_legal(game, location, rule, &interval.sample())));
        }
    }
    table
}

#[test]
fn random_strategies_agree_with_naive_play() {
    let mut finite_costs = 0;
    for_seeds(600, |rng| {
        let mut game = game(&any_random_game(rng, Signs::Mixed));
        if rng.u32(..8) == 0 {
            game.delta = number("3/4");
        }
        let opening =
            (0..rng.u32(..3)).map(|_| Phase { moves: rng.u64(..4), table: random_table(&game, rng) });
        let strategy = Strategy { opening: opening.collect(), table: random_table(&game, rng) };
        let verdict = verify(one(&game), &strategy, &mut meter()).unwrap();
        let mut naive = NaivePlay { game: &game, strategy: &strategy, known: HashMap::new() };
        for location in game.location_ids() {
            for x in grid(0, 14 * QUARTER) {
                // Beside a quarter, naive play gives the limit from that side.
                let guarantee = &verdict.guarantees[location.0];
                let piece = &guarantee.breakpoints()[guarantee.index_at(&time(x))];
                let cost =
                    if x % QUARTER == 0 { guarantee.at(&time(x)) } else { piece.after.at(&rounded(x)) };
                assert_eq!(cost, naive.worst(0, location, x), "{location:?} at {}", time(x));
                finite_costs += usize::from(!game[location].is_target() && cost.finite().is_some());
                for (phase, table) in strategy.tables().enumerate() {
                    let rule = table[location.0].iter().find(|rule| rule.interval.contains(&time(x)));
                    let reported = (verdict.violations.iter()).any(|it| {
                        (it.phase, it.location) == (phase, location) && it.states.contains(&time(x))
                    });
                    assert_eq!(reported, rule.is_some_and(|rule| !is_legal(&game, location, rule, &time(x))));
                }
            }
        }
    });
    assert!(finite_costs > 10_000, "only {finite_costs} finite costs");
}
