//! Numbers with the two infinities, and the two directions in which players push them.

use std::cmp::Ordering;
use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Rational, Scalar};

/// A number, or one of the two infinities.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS), ts(type = "string", concrete(N = Rational)))]
pub enum Extended<N = Rational> {
    /// Below every number.
    MinusInfinity,
    /// A number.
    Finite(N),
    /// Above every number.
    Infinity,
}

impl<N> Extended<N> {
    /// The number, unless it is infinite.
    ///
    /// ```
    /// use rptg::{Extended, Rational};
    ///
    /// assert_eq!(Extended::Finite(Rational::from(3)).finite(), Some(&3.into()));
    /// assert_eq!(Extended::<Rational>::Infinity.finite(), None);
    /// ```
    #[inline]
    pub fn finite(&self) -> Option<&N> {
        match self {
            Self::Finite(number) => Some(number),
            _ => None,
        }
    }

    /// Applies `change` to a finite number, and keeps an infinity.
    ///
    /// ```
    /// use rptg::{Extended, Rational};
    ///
    /// assert_eq!(Extended::Finite(Rational::from(-3)).map(Rational::to_f64), Extended::Finite(-3.0));
    /// assert_eq!(Extended::MinusInfinity.map(Rational::to_f64), Extended::MinusInfinity);
    /// ```
    #[inline]
    pub fn map<M>(&self, change: impl FnOnce(&N) -> M) -> Extended<M> {
        match self {
            Self::MinusInfinity => Extended::MinusInfinity,
            Self::Finite(number) => Extended::Finite(change(number)),
            Self::Infinity => Extended::Infinity,
        }
    }
}

#[doc(hidden)]
impl<N: Scalar> Extended<N> {
    /// The sum with a finite number.
    #[inline]
    pub fn plus(&self, term: &N) -> Self {
        self.map(|number| number.plus(term))
    }

    /// `self − other`, where equal infinities differ by 0.
    pub fn excess_over(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Finite(left), Self::Finite(right)) => Self::Finite(left.minus(right)),
            _ => match self.cmp(other) {
                Ordering::Less => Self::MinusInfinity,
                Ordering::Equal => Self::Finite(N::zero()),
                Ordering::Greater => Self::Infinity,
            },
        }
    }
}

impl fmt::Display for Extended {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MinusInfinity => f.pad("-inf"),
            Self::Finite(number) => number.fmt(f),
            Self::Infinity => f.pad("inf"),
        }
    }
}

impl Serialize for Extended {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::MinusInfinity => serializer.serialize_str("-inf"),
            Self::Finite(number) => number.serialize(serializer),
            Self::Infinity => serializer.serialize_str("inf"),
        }
    }
}

impl<'de> Deserialize<'de> for Extended {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(super::notation::ExactVisitor)
    }
}

/// Infimum or supremum.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Extremum {
    Min,
    Max,
}

impl Extremum {
    /// The extremum of nothing.
    pub fn worst<N>(self) -> Extended<N> {
        match self {
            Self::Min => Extended::Infinity,
            Self::Max => Extended::MinusInfinity,
        }
    }

    /// The value that nothing improves on.
    pub fn best<N>(self) -> Extended<N> {
        match self {
            Self::Min => Extended::MinusInfinity,
            Self::Max => Extended::Infinity,
        }
    }

    /// Whether the left side of a comparison with this outcome is strictly better.
    #[inline]
    pub fn favours(self, ordering: Ordering) -> bool {
        match self {
            Self::Min => ordering.is_lt(),
            Self::Max => ordering.is_gt(),
        }
    }

    /// Whether `left` is strictly better than `right`.
    #[inline]
    pub fn prefers<T: Ord>(self, left: &T, right: &T) -> bool {
        self.favours(left.cmp(right))
    }

    /// The better of the two; `left` in a tie.
    #[inline]
    pub fn pick<T: Ord>(self, left: T, right: T) -> T {
        if self.prefers(&right, &left) { right } else { left }
    }
}
