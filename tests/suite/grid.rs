//! A naive solver on a grid of time, written from the rules of play. It uses the model's fields and none
//! of its methods, and tries every delay and every perturbation.

use rptg::game::{Edge, Game, Guard, Relation, Role, Semantics, TargetCost};
use rptg::number::{Extended, Rational, Scalar};

/// Ticks in a unit of time. Costs are counted in the same fraction.
pub const TICKS: i64 = 96;
/// Past every constant of a random game, where all clock values are alike.
pub const LAST: i64 = 4 * TICKS;
pub const INFINITE: i64 = i64::MAX / 4;
/// What waiting without end is worth shows once the environment can wait this long.
const AGES: i64 = INFINITE / 1024;

fn ticks(number: &Rational) -> i64 {
    number.times(&TICKS.into()).to_integer().unwrap()
}

/// Whether `excess` stands in this relation to 0.
pub fn compares(excess: i64, relation: Relation) -> bool {
    match relation {
        Relation::Less => excess < 0,
        Relation::AtMost => excess <= 0,
        Relation::Equal => excess == 0,
        Relation::AtLeast => excess >= 0,
        Relation::Greater => excess > 0,
        Relation::Unequal => excess != 0,
    }
}

fn holds(guard: &Guard, x: i64) -> bool {
    guard.0.iter().all(|constraint| compares(x - ticks(&constraint.bound), constraint.relation))
}

fn updated(edge: &Edge, x: i64) -> i64 {
    if let Some(reset) = edge.resets.first() {
        ticks(&reset.value)
    } else if !edge.wraps.is_empty() {
        x % TICKS
    } else {
        x
    }
}

fn target_cost(cost: &TargetCost, x: i64) -> i64 {
    let points = match cost {
        TargetCost::Constant(cost) => return cost.finite().map_or(INFINITE, ticks),
        TargetCost::Points(points) => points.iter().map(|(x, y)| (ticks(x), ticks(y))).collect::<Vec<_>>(),
    };
    let x = x.clamp(points[0].0, points[points.len() - 1].0);
    let pair = points.windows(2).find(|pair| x <= pair[1].0).unwrap();
    pair[0].1 + (pair[1].1 - pair[0].1) * (x - pair[0].0) / (pair[1].0 - pair[0].0)
}

/// What each move from each state is worth, folded into the owner's best.
fn improve(game: &Game, source: usize, values: &[Vec<i64>]) -> Vec<i64> {
    let location = &game.locations[source];
    let (is_controller, price) = (location.role == Role::Controller, location.price.to_integer().unwrap());
    let (least, most) = (ticks(&location.dwell.least), location.dwell.most.as_ref().map(ticks));
    let mut best: Vec<Option<i64>> = vec![None; LAST as usize + 1];
    let (theirs, ours): (Vec<&Edge>, _) = game
        .edges
        .iter()
        .filter(|edge| edge.source.0 == source)
        .partition(|edge| is_controller && edge.uncontrollable);
    let allows = |edge: &Edge, y: i64| {
        holds(&edge.guard, y)
            && holds(&location.invariant, y)
            && holds(&game[edge.destination].invariant, updated(edge, y))
    };
    let landing = |edge: &Edge, real: i64| {
        price * real + ticks(&edge.cost) + values[edge.destination.0][updated(edge, real).min(LAST) as usize]
    };
    let threat_at = |y: i64| theirs.iter().filter(|edge| allows(edge, y)).map(|edge| landing(edge, y)).max();
    let threats: Vec<Option<i64>> = (0..=3 * LAST).map(threat_at).collect();
    // For each x, the worst interruption up to each delay.
    let running_worst = |x: i64| {
        let ahead = threats[x as usize..].iter().take(if theirs.is_empty() { 0 } else { usize::MAX });
        ahead
            .scan(None, |worst: &mut Option<i64>, threat| {
                *worst = (*worst).max(*threat);
                Some(*worst)
            })
            .collect::<Vec<_>>()
    };
    let worst: Vec<_> = (0..=LAST).map(running_worst).collect();
    let worst = |x: i64, delay: i64| worst[x as usize].get(delay as usize).copied().flatten();
    for (x, best) in (0..).zip(&mut best) {
        let deadlines = location
            .invariant
            .0
            .iter()
            .filter(|it| matches!(it.relation, Relation::AtMost | Relation::Equal));
        let timeout = deadlines.map(|it| ticks(&it.bound) - x).chain(most).min().filter(|delay| *delay >= 0);
        let forces =
            |delay: &i64| threat_at(x + delay).is_some() && !ours.iter().any(|edge| allows(edge, x + delay));
        *best = timeout.filter(forces).and_then(|delay| worst(x, delay)).map(|worth| worth - price * x);
    }
    for &edge in &ours {
        let shift = if is_controller && most != Some(0) && !edge.exact { ticks(&game.delta) } else { 0 };
        let allows = |y: i64| allows(edge, y);
        let worth_of_proposing = |y: i64| {
            let legal = if game.semantics == Semantics::Excess {
                allows(y)
            } else {
                (y - shift..=y + shift).all(allows)
            };
            (y >= shift && legal)
                .then(|| (y - shift..=y + shift).map(|real| landing(edge, real)).max().unwrap())
        };
        let worths: Vec<_> = (0..=2 * LAST).map(worth_of_proposing).collect();
        for (x, best) in (0..).zip(&mut best) {
            let near = (least.max(shift)..=most.unwrap_or(LAST))
                .filter_map(|delay| Some(worths[(x + delay) as usize]?).max(worst(x, delay + shift)));
            let far = worths[2 * LAST as usize].filter(|_| most.is_none()).map(|worth| worth + price * AGES);
            let far = far.and_then(|far| Some(far).max(worst(x, 2 * LAST)));
            let options = near.chain(far).map(|worth| worth - price * x).chain(*best);
            *best = if is_controller { options.min() } else { options.max() };
        }
    }
    best.into_iter().map(|best| best.filter(|best| *best < AGES / 2).unwrap_or(INFINITE)).collect()
}

/// For each location, the cost at each tick. Prices and costs must not be negative.
pub fn solve_on_grid(game: &Game) -> Vec<Vec<i64>> {
    let start = |role: &Role, x| if let Role::Target(cost) = role { target_cost(cost, x) } else { INFINITE };
    let mut values: Vec<Vec<i64>> =
        game.locations.iter().map(|at| (0..=LAST).map(|x| start(&at.role, x)).collect()).collect();
    loop {
        let before = values.clone();
        for source in
            (0..values.len()).filter(|&source| !matches!(game.locations[source].role, Role::Target(_)))
        {
            values[source] = improve(game, source, &values);
        }
        if values == before {
            return values;
        }
    }
}

/// Counts how well exact values agree with those of a grid.
pub struct Tally {
    ticks: i64,
    /// What a finite value may differ by, in ticks.
    tolerance: i64,
    compared: u32,
    equal: u32,
}

impl Tally {
    pub fn new(ticks: i64, tolerance: i64) -> Self {
        Self { ticks, tolerance, compared: 0, equal: 0 }
    }

    pub fn compare(&mut self, exact: &Extended, grid: i64, place: impl Fn() -> String) {
        let context = || format!("{exact} against {grid}/{} at {}", self.ticks, place());
        assert_eq!(*exact == Extended::Infinity, grid == INFINITE, "{}", context());
        if let Some(exact) = exact.finite() {
            let error = exact.minus(&Rational::ratio(grid, self.ticks)).abs();
            assert!(error <= Rational::ratio(self.tolerance, self.ticks), "{}", context());
            (self.compared, self.equal) = (self.compared + 1, self.equal + u32::from(error.is_zero()));
        }
    }

    /// More than `least` finite values must have been compared, and four in five be equal.
    pub fn assert_mostly_equal(&self, least: u32) {
        let Self { compared, equal, .. } = *self;
        assert!(compared > least && equal * 10 > compared * 8, "{equal} of {compared} equal");
    }
}
