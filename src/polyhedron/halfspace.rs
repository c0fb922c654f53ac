//! The points on one side of a hyperplane.

use std::cmp::Ordering;

use super::row::Row;
use super::{Affine, Substitution};
use crate::number::Rational;

/// `{p : form(p) ≥ 0}`, or `{p : form(p) > 0}` if it is strict.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct HalfSpace {
    pub(super) row: Row,
    pub strict: bool,
}

impl HalfSpace {
    pub fn new(form: &Affine, strict: bool) -> Self {
        Self { row: Row::new(&form.0), strict }
    }

    /// `{p : low(p) ≤ high(p)}`.
    pub fn at_most(low: &Affine, high: &Affine) -> Self {
        Self::new(&high.clone().minus(low), false)
    }

    /// Its form, scaled to whole coefficients with no common factor.
    pub fn form(&self) -> Affine {
        Affine(self.row.entries().collect())
    }

    /// The sign of the height's coefficient: positive if it bounds the height from below.
    pub fn tilt(&self) -> Ordering {
        self.row.sign(self.row.width() - 1)
    }

    pub fn complement(&self) -> Self {
        Self { row: self.row.negated(), strict: !self.strict }
    }

    pub fn closure(&self) -> Self {
        Self { row: self.row.clone(), strict: false }
    }

    /// `{p : map(p) in self}`.
    pub fn preimage(&self, map: &Substitution) -> Self {
        if map.0.iter().all(|(index, _)| self.row.sign(*index).is_eq()) {
            return self.clone();
        }
        Self::new(&self.form().after(map), self.strict)
    }

    /// Whether it holds `point`, which leaves out coordinate 0.
    pub fn contains(&self, point: &[Rational]) -> bool {
        self.admits(self.form().at(point).sign())
    }

    /// Whether it holds the points at which its form has this sign.
    #[inline]
    pub(super) fn admits(&self, sign: Ordering) -> bool {
        sign.is_gt() || (sign.is_eq() && !self.strict)
    }
}
