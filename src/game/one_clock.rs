//! A game that is known to have one clock, and the rules of play as functions of that clock.

use std::ops::Deref;

use super::{EdgeId, Game, LocationId};
use crate::function::{Interval, Region, Window};
use crate::number::{Rational, Scalar};

/// A game with exactly one clock. Whatever reads a value as a function of the clock takes this.
#[derive(Debug, Clone, Copy)]
pub struct OneClock<'a>(&'a Game);

/// A way for time to run out, after which the environment must have interrupted.
#[derive(Debug, Clone)]
pub struct Timeout<N = Rational> {
    /// It runs out after one of these delays,
    pub delays: Window<N>,
    /// at one of these clock values.
    pub times: Region<N>,
}

impl<N: Scalar> Timeout<N> {
    /// The same over other numbers. `embed` must keep order.
    pub fn embedded<M: Scalar>(&self, embed: impl Fn(&N) -> M + Copy) -> Timeout<M> {
        Timeout { delays: self.delays.embedded(embed), times: self.times.embedded(embed) }
    }
}

impl Game {
    /// The game, unless it has several clocks.
    pub fn one_clock(&self) -> Option<OneClock<'_>> {
        (self.clocks.len() == 1).then_some(OneClock(self))
    }
}

impl Deref for OneClock<'_> {
    type Target = Game;

    fn deref(&self) -> &Game {
        self.0
    }
}

impl<'a> OneClock<'a> {
    /// A game that was built from a one-clock game, and has kept its clock.
    #[track_caller]
    pub fn derived(game: &'a Game) -> Self {
        assert!(game.clocks.len() == 1, "the game must have one clock");
        Self(game)
    }

    /// The clock values `x + t` at which the edge may be proposed to fire.
    pub fn firing_times<N: Scalar>(self, edge: EdgeId, delta: &N) -> Region<N> {
        self.passing_delays(edge, &[Rational::ZERO], delta)
    }

    /// [`Game::timeout`] for every clock value at once: at the deadline, and at the end of the dwell time.
    pub fn timeouts(self, location: LocationId, edges: &[EdgeId]) -> Vec<Timeout> {
        let (forcing, most) =
            (self.forcing_delays(location, edges, &[Rational::ZERO]), &self[location].dwell.most);
        if forcing.is_empty() {
            return Vec::new();
        }
        let deadline =
            self[location].deadlines().map(|(_, bound)| bound).min().filter(|bound| forcing.contains(bound));
        let at_deadline = deadline.map(|bound| Timeout {
            delays: Window { from: Rational::ZERO, to: most.clone() },
            times: Interval::point(bound.clone()).into(),
        });
        // Past a deadline nothing is enabled, so these times are never the later of the two.
        let at_dwell_end =
            most.clone().map(|from| Timeout { delays: Window { from, to: most.clone() }, times: forcing });
        at_deadline.into_iter().chain(at_dwell_end).collect()
    }

    /// The clock values from which none of `edges` has a legal delay.
    pub fn stuck_region<N: Scalar>(self, edges: &[EdgeId], delta: &N) -> Region<N> {
        let each = edges.iter().filter_map(|&edge| {
            Some(self.delay_window(edge, delta)?.reaching(&self.firing_times(edge, delta)))
        });
        Region::outside_all(each)
    }
}
