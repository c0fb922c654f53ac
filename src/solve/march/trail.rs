//! The pieces that a march has left behind, with repetitions kept short.

use crate::function::{Builder, Function, Interval};
use crate::number::{Extended, Rational, Scalar};

/// `count` copies of a function on `interval`, each `period` to the left of the last and `rise` above it.
pub struct Flight<N> {
    pub interval: Interval<N>,
    pub first: Function<N>,
    pub period: N,
    pub rise: N,
    pub count: u64,
}

impl<N: Scalar> Flight<N> {
    /// A single copy.
    pub fn of(function: &Function<N>, interval: Interval<N>) -> Self {
        let first = function.restricted(&interval.clone().into(), Extended::Infinity);
        Self { interval, first, period: N::zero(), rise: N::zero(), count: 1 }
    }

    /// Its value at `x`, which is `+∞` where no copy is.
    fn at(&self, x: &N) -> Extended<N> {
        let behind = self.interval.start.at.minus(x);
        let nearest = if self.count > 1 {
            behind.standard().over(self.period.standard()).floor()
        } else {
            Rational::ZERO
        };
        let copies = [nearest.plus(&Rational::ONE), nearest].into_iter();
        let there = copies.filter(|copy| !copy.is_negative() && *copy < Rational::from(self.count as i64));
        let each =
            there.map(|copy| self.first.at(&x.plus(&self.period.times(&copy))).plus(&self.rise.times(&copy)));
        each.min().unwrap_or(Extended::Infinity)
    }

    /// The breakpoints that lie in its interval, or at its left end, for all copies together.
    fn pieces(&self) -> u64 {
        let inside = self.first.breakpoints().iter().filter(|at| {
            self.interval.start.at < at.x && self.interval.end.as_ref().is_none_or(|end| at.x < end.at)
        });
        let joints = u64::from(self.count > 1);
        (inside.count() as u64).max(joints).saturating_mul(self.count)
    }
}

/// An upper bound on one node's value, from right to left.
pub struct Trail<N> {
    flights: Vec<Flight<N>>,
    /// Roughly how many pieces it stands for, and how many it holds.
    pub pieces: u64,
    pub held: u64,
    /// The most that one of them weighs, and the most room that one takes.
    pub weight: u64,
    pub room: u64,
}

impl<N: Scalar> Trail<N> {
    pub fn new() -> Self {
        Self { flights: Vec::new(), pieces: 0, held: 0, weight: 1, room: 1 }
    }

    /// `flight` must lie to the left of all the others.
    pub fn push(&mut self, flight: Flight<N>) {
        self.pieces = self.pieces.saturating_add(flight.pieces());
        if flight.count > 1 {
            self.weight = self.weight.max(flight.rise.weight()).max(flight.period.weight());
            self.room = self.room.max(1 + flight.rise.extra_room() + flight.period.extra_room());
        }
        self.held += flight.first.room();
        self.flights.push(Flight { first: flight.first.compact(), ..flight });
    }

    pub fn at(&self, x: &N) -> Extended<N> {
        let passed =
            self.flights.partition_point(|it| it.interval.end.as_ref().is_none_or(|end| end.follows(x)));
        self.flights[..passed].last().map_or(Extended::Infinity, |flight| flight.at(x))
    }

    /// The bound, written out. It is `+∞` where the trail has not been.
    pub fn into_function(self) -> Function<N> {
        let mut builder = Builder::new(Extended::Infinity);
        for Flight { interval, first, period, rise, count } in self.flights.into_iter().rev() {
            for copy in (0..count).rev() {
                let copy = Rational::from(copy as i64);
                let shift = period.times(&copy);
                let Some(place) = interval.shifted(&shift.negated()) else { continue };
                builder.copy(
                    &place,
                    &first.delayed(&shift, &Rational::ZERO, Extended::Infinity).raised(&rise.times(&copy)),
                );
            }
        }
        builder.finish()
    }
}
