//! A one-clock game at one δ, with the rules of play worked out for each edge.

use std::collections::HashMap;

use crate::budget::{Limit, Meter};
use crate::function::{Function, Region, Window};
use crate::game::{EdgeId, OneClock, Role, Timeout};
use crate::number::{Extended, Extremum, Rational, Scalar, unwatched};

/// What an edge does to the clock.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Update {
    Keep,
    /// To this value.
    Reset(Rational),
    /// The fractional part, of a value in one of the `count` unit intervals from `first` on.
    Wrap {
        first: Rational,
        count: u64,
    },
}

impl Update {
    /// The value that a reset gives the clock.
    pub fn set_value<N: Scalar>(&self) -> Option<N> {
        if let Self::Reset(value) = self { Some(value.clone().into()) } else { None }
    }
}

/// An edge that has a legal delay from some state.
#[derive(Debug, Clone)]
pub struct Move<N> {
    pub edge: EdgeId,
    pub destination: usize,
    pub cost: N,
    pub update: Update,
    /// Whether its delay can shift by δ > 0.
    pub perturbed: bool,
    pub delays: Window<N>,
    pub firing_times: Region<N>,
}

/// A location. One with no `aim` keeps the value that it starts with.
#[derive(Debug, Clone)]
pub struct Node<N> {
    pub aim: Option<Extremum>,
    pub price: Rational,
    /// The owner's moves.
    pub moves: Vec<Move<N>>,
    /// The environment's moves, if the controller is the owner.
    pub interruptions: Vec<Move<N>>,
    pub timeouts: Vec<Timeout<N>>,
    /// Where the environment has no move. The controller's infimum over nothing needs no such help.
    pub stuck: Region<N>,
}

impl<N: Scalar> Node<N> {
    pub(super) fn fixed() -> Self {
        Self {
            aim: None,
            price: Rational::ZERO,
            moves: Vec::new(),
            interruptions: Vec::new(),
            timeouts: Vec::new(),
            stuck: Region::empty(),
        }
    }

    /// The owner's moves, and then the interruptions.
    pub fn all_moves(&self) -> impl Iterator<Item = &Move<N>> {
        self.moves.iter().chain(&self.interruptions)
    }

    /// The environment's moves before which it can wait as long as it likes, at a price above 0.
    pub fn endless_charges(&self) -> impl Iterator<Item = &Move<N>> {
        let charges = self.aim == Some(Extremum::Max) && self.price.is_positive();
        let is_endless = |option: &Move<N>| {
            option.delays.to.is_none()
                && option.firing_times.intervals().last().is_some_and(|last| last.end.is_none())
        };
        self.moves.iter().filter(move |option| charges && is_endless(option))
    }

    /// Whether a move from here can lower the cost.
    pub fn can_earn(&self) -> bool {
        self.price.is_negative() || self.all_moves().any(|option| option.cost.standard().is_negative())
    }
}

/// The nodes of a game, numbered as its locations are.
#[derive(Debug, Clone)]
pub struct Arena<N = Rational> {
    pub delta: N,
    pub nodes: Vec<Node<N>>,
}

impl<N: Scalar> Arena<N> {
    /// `delta` must be at least 0.
    pub fn new(game: OneClock<'_>, delta: &N, meter: &mut Meter<'_>) -> Result<Self, Limit> {
        assert!(unwatched(|| *delta >= N::zero()), "δ is negative");
        let (mut nodes, mut intervals) = (Vec::with_capacity(game.locations.len()), 0);
        for ((id, location), edges) in game.location_ids().zip(&game.locations).zip(game.outgoing()) {
            let (mut moves, mut interruptions) = (Vec::with_capacity(edges.len()), Vec::new());
            for &edge in &edges {
                if let Some(option) = Move::new(game, edge, delta, meter)? {
                    intervals += option.firing_times.intervals().len() as u64;
                    meter.hold(intervals)?;
                    if game.is_interruption(edge) { &mut interruptions } else { &mut moves }.push(option);
                }
            }
            let stuck = if location.role == Role::Environment {
                Region::outside_all(moves.iter().map(|it: &Move<N>| it.delays.reaching(&it.firing_times)))
            } else {
                Region::empty()
            };
            let timeouts =
                game.timeouts(id, &edges).iter().map(|it| it.embedded(|time| time.clone().into())).collect();
            nodes.push(Node {
                aim: location.role.aim(),
                price: location.price.clone(),
                moves,
                interruptions,
                timeouts,
                stuck,
            });
        }
        Ok(Self { delta: delta.clone(), nodes })
    }

    /// What the controller can force in no moves: the targets' costs, and `+∞` elsewhere.
    pub fn starting_values(game: OneClock<'_>) -> Vec<Function<N>> {
        let start = |role: &Role| match role {
            Role::Target(cost) => cost.function().embedded(|number| number.clone().into()),
            _ => Function::constant(Extended::Infinity),
        };
        game.locations.iter().map(|location| start(&location.role)).collect()
    }

    pub fn arcs(&self) -> impl Iterator<Item = (usize, usize)> {
        (self.nodes.iter().enumerate())
            .flat_map(|(source, node)| node.all_moves().map(move |to| (source, to.destination)))
    }

    /// The arena of `component` alone, followed by its exits as fixed nodes, with each node's old number.
    pub(super) fn part(&self, component: &[usize]) -> (Self, Vec<usize>) {
        let mut members = component.to_vec();
        let mut renumbered: HashMap<usize, usize> = members.iter().copied().zip(0..).collect();
        let mut nodes: Vec<_> = component.iter().map(|&node| self.nodes[node].clone()).collect();
        for option in nodes.iter_mut().flat_map(|node| node.moves.iter_mut().chain(&mut node.interruptions)) {
            option.destination = *renumbered.entry(option.destination).or_insert_with(|| {
                members.push(option.destination);
                members.len() - 1
            });
        }
        nodes.resize_with(members.len(), Node::fixed);
        (Self { delta: self.delta.clone(), nodes }, members)
    }

    /// The same arena over other numbers. `embed` must keep order and sums.
    pub(super) fn embedded<M: Scalar>(&self, embed: impl Fn(&N) -> M + Copy) -> Arena<M> {
        let option = |option: &Move<N>| Move {
            edge: option.edge,
            destination: option.destination,
            cost: embed(&option.cost),
            update: option.update.clone(),
            perturbed: option.perturbed,
            delays: option.delays.embedded(embed),
            firing_times: option.firing_times.embedded(embed),
        };
        let node = |node: &Node<N>| Node {
            aim: node.aim,
            price: node.price.clone(),
            moves: node.moves.iter().map(option).collect(),
            interruptions: node.interruptions.iter().map(option).collect(),
            timeouts: node.timeouts.iter().map(|timeout| timeout.embedded(embed)).collect(),
            stuck: node.stuck.embedded(embed),
        };
        Arena { delta: embed(&self.delta), nodes: self.nodes.iter().map(node).collect() }
    }
}

impl<N: Scalar> Move<N> {
    fn new(game: OneClock<'_>, id: EdgeId, delta: &N, meter: &mut Meter<'_>) -> Result<Option<Self>, Limit> {
        let edge = &game[id];
        meter.spend(game.constraints_on(id) / 4)?;
        let firing_times = game.firing_times(id, delta);
        meter.spend(firing_times.intervals().len() as u64)?;
        let (Some(delays), Some(first), Some(last)) =
            (game.delay_window(id, delta), firing_times.intervals().first(), firing_times.intervals().last())
        else {
            return Ok(None);
        };
        let perturbation = game.perturbation(id, delta);
        let update = match (edge.resets.first(), &last.end) {
            (Some(reset), _) => Update::Reset(reset.value.clone()),
            (None, Some(end)) if !edge.wraps.is_empty() => {
                let earliest = first.start.at.minus(&perturbation).max(N::zero());
                let (first, last) = (floor(&earliest), floor(&end.at.plus(&perturbation)));
                let count = last.minus(&first).to_integer().map_or(u64::MAX, |span| span.unsigned_abs() + 1);
                meter.hold(count)?;
                Update::Wrap { first, count }
            }
            _ => Update::Keep,
        };
        let (destination, cost, perturbed) =
            (edge.destination.0, edge.cost.clone().into(), perturbation > N::zero());
        Ok(Some(Self { edge: id, destination, cost, update, perturbed, delays, firing_times }))
    }
}

/// `⌊number⌋`. It compares with the integers on both sides, so that a symbolic run sees when it changes.
fn floor<N: Scalar>(number: &N) -> Rational {
    let mut integer = number.standard().floor().plus(&Rational::ONE);
    while N::from(integer.clone()) > *number {
        integer = integer.minus(&Rational::ONE);
    }
    integer
}
