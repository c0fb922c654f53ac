//! What a function is between two breakpoints.

use std::cmp::Ordering;
use std::fmt;

use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::number::{Extended, Rational, Scalar};

/// `x ↦ slope·x + intercept`. An infinite intercept makes the line that infinity, and its slope is then 0.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Line<N = Rational> {
    /// The coefficient of `x`.
    pub slope: Rational,
    /// The value at 0.
    pub intercept: Extended<N>,
}

#[doc(hidden)]
impl<N: Scalar> Line<N> {
    #[inline]
    pub fn new(slope: Rational, intercept: Extended<N>) -> Self {
        Self { slope: if intercept.finite().is_some() { slope } else { Rational::ZERO }, intercept }
    }

    #[inline]
    pub fn constant(value: Extended<N>) -> Self {
        Self { slope: Rational::ZERO, intercept: value }
    }

    #[inline]
    pub fn at(&self, x: &N) -> Extended<N> {
        if self.slope.is_zero() { self.intercept.clone() } else { self.intercept.plus(&x.times(&self.slope)) }
    }

    /// Where the two lines meet, unless they are parallel or one is infinite.
    #[inline]
    pub fn crossing(&self, other: &Self) -> Option<N> {
        let (own, theirs) = (self.intercept.finite()?, other.intercept.finite()?);
        (self.slope != other.slope).then(|| theirs.minus(own).over(&self.slope.minus(&other.slope)))
    }
}

#[doc(hidden)]
impl Line {
    /// The line as people write it, such as `10 - 5x` or `(1/2)x + 3`.
    pub fn formula(&self, variable: &str) -> String {
        let Some(intercept) = self.intercept.finite().filter(|_| !self.slope.is_zero()) else {
            return self.intercept.to_string();
        };
        let term = match self.slope.abs() {
            size if size == Rational::ONE => variable.to_owned(),
            size if size == size.floor() => format!("{size}{variable}"),
            size => format!("({size}){variable}"),
        };
        match (self.slope.is_negative(), intercept.sign()) {
            (false, Ordering::Equal) => term,
            (true, Ordering::Equal) => format!("-{term}"),
            (false, Ordering::Greater) => format!("{term} + {intercept}"),
            (false, Ordering::Less) => format!("{term} - {}", intercept.abs()),
            (true, _) => format!("{intercept} - {term}"),
        }
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.formula("x"))
    }
}

impl Serialize for Line {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Some(intercept) = self.intercept.finite() else { return self.intercept.serialize(serializer) };
        let mut line = serializer.serialize_struct("Line", 2)?;
        line.serialize_field("slope", &self.slope)?;
        line.serialize_field("intercept", intercept)?;
        line.end()
    }
}
