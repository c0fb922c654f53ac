//! A game that is known to have one clock, and the rules of play as functions of that clock.

use std::ops::Deref;

use super::{EdgeId, Game};
use crate::function::Region;
use crate::number::{Rational, Scalar};

/// A game with exactly one clock. Whatever reads a value as a function of the clock takes this.
#[derive(Debug, Clone, Copy)]
pub struct OneClock<'a>(&'a Game);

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

    /// The clock values from which none of `edges` has a legal delay.
    pub fn stuck_region<N: Scalar>(self, edges: &[EdgeId], delta: &N) -> Region<N> {
        let enabled = edges.iter().filter_map(|&edge| {
            let states = self.delay_window(edge, delta)?.reaching(&self.firing_times(edge, delta));
            Some(states.intervals().to_vec())
        });
        enabled.flatten().collect::<Region<N>>().complement()
    }
}
