//! Affine forms of a point's coordinates, and maps made of them.

use crate::number::{Rational, Scalar};

/// `p ↦ Σ coefficient(i)·p[i]`. Coefficient 0 is the constant term.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Affine(pub Vec<Rational>);

impl Affine {
    pub fn constant(width: usize, value: Rational) -> Self {
        Self(vec![Rational::ZERO; width]).with(0, value)
    }

    /// `p ↦ p[index]`.
    pub fn coordinate(width: usize, index: usize) -> Self {
        Self(vec![Rational::ZERO; width]).with(index, Rational::ONE)
    }

    /// `p ↦` its height.
    pub fn height(width: usize) -> Self {
        Self::coordinate(width, width - 1)
    }

    /// The same form with another coefficient at `index`.
    pub fn with(mut self, index: usize, coefficient: Rational) -> Self {
        self.0[index] = coefficient;
        self
    }

    /// The same form on points that have one more coordinate before their height.
    pub fn widened(&self) -> Self {
        let mut coefficients = self.0.clone();
        coefficients.insert(self.0.len() - 1, Rational::ZERO);
        Self(coefficients)
    }

    /// Its value, if that is the same at every point.
    pub fn as_constant(&self) -> Option<&Rational> {
        self.0[1..].iter().all(Rational::is_zero).then(|| &self.0[0])
    }

    /// Its value at `point`, which leaves out coordinate 0. Coordinates past its end count as 0.
    pub fn at(&self, point: &[Rational]) -> Rational {
        self.0[1..]
            .iter()
            .zip(point)
            .fold(self.0[0].clone(), |sum, (coefficient, value)| sum.plus(&coefficient.times(value)))
    }

    /// `self + factor·other`.
    pub fn plus_times(mut self, factor: &Rational, other: &Self) -> Self {
        for (own, term) in self.0.iter_mut().zip(&other.0).filter(|(_, term)| !term.is_zero()) {
            *own = own.plus(&term.times(factor));
        }
        self
    }

    pub fn plus(self, other: &Self) -> Self {
        self.plus_times(&Rational::ONE, other)
    }

    pub fn minus(self, other: &Self) -> Self {
        self.plus_times(&Rational::ONE.negated(), other)
    }

    pub fn times(&self, factor: &Rational) -> Self {
        Self(self.0.iter().map(|coefficient| coefficient.times(factor)).collect())
    }

    pub fn negated(&self) -> Self {
        Self(self.0.iter().map(Scalar::negated).collect())
    }

    /// `self + term`.
    pub fn raised(mut self, term: &Rational) -> Self {
        self.0[0] = self.0[0].plus(term);
        self
    }

    /// `p ↦ self(map(p))`.
    pub fn after(&self, map: &Substitution) -> Self {
        let kept = map.0.iter().fold(self.clone(), |form, (index, _)| form.with(*index, Rational::ZERO));
        let read = map.0.iter().filter(|(index, _)| !self.0[*index].is_zero());
        read.fold(kept, |form, (index, image)| form.plus_times(&self.0[*index], image))
    }
}

/// The map that gives each listed coordinate the value of its form, all at once, and keeps the others.
#[derive(Debug, Clone, Default)]
pub struct Substitution(pub Vec<(usize, Affine)>);

impl Substitution {
    /// The map that changes the height alone, to `height(p)`.
    pub fn of_height(height: Affine) -> Self {
        Self(vec![(height.0.len() - 1, height)])
    }

    /// `p ↦ p + amount(p)·direction`. The direction's coordinate 0 must be 0.
    pub fn shift(direction: &[Rational], amount: &Affine) -> Self {
        debug_assert!(direction[0].is_zero(), "the constant cannot move");
        let moving = direction.iter().enumerate().filter(|(_, rate)| !rate.is_zero());
        Self(
            moving
                .map(|(index, rate)| {
                    (index, Affine::coordinate(direction.len(), index).plus_times(rate, amount))
                })
                .collect(),
        )
    }
}
