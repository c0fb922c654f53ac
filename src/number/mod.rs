//! Exact numbers: rationals, the two infinities, and numbers that carry a symbol.

mod extended;
mod notation;
mod rational;
mod symbolic;

pub use extended::{Extended, Extremum};
pub use notation::NumberError;
pub use rational::{Rational, gcd};
pub use symbolic::{Nudged, Symbolic, unwatched, with_farther_horizon, with_horizon, with_reach};

/// What clock values and costs are made of: an ordered vector space over the rationals.
///
/// Slopes are always plain rationals, so two scalars are never multiplied. That is what lets one solver
/// run on [`Rational`], [`Symbolic`] and [`Nudged`] alike.
pub trait Scalar: Clone + Ord + std::fmt::Debug + From<Rational> + 'static {
    /// The sum.
    fn plus(&self, other: &Self) -> Self;

    /// The difference.
    fn minus(&self, other: &Self) -> Self;

    /// The product with a rational.
    fn times(&self, factor: &Rational) -> Self;

    /// The quotient by a rational, which must not be zero.
    fn over(&self, divisor: &Rational) -> Self;

    /// The number with every symbol set to zero.
    fn standard(&self) -> &Rational;

    /// Roughly how many machine-word operations one operation on this number is worth.
    fn weight(&self) -> u64;

    /// Roughly how many affine pieces' worth of memory its digits take on the heap.
    fn extra_room(&self) -> u64;

    /// Applies `combine` to each rational coordinate of `terms` in turn.
    fn coordinatewise(terms: &[Self], combine: fn(Vec<Rational>) -> Option<Rational>) -> Option<Self>;

    /// The number 0.
    fn zero() -> Self {
        Rational::ZERO.into()
    }

    /// The opposite.
    fn negated(&self) -> Self {
        Self::zero().minus(self)
    }
}
