//! Vectors of integers with no common factor, in machine words while they fit.

use std::cmp::Ordering;
use std::sync::Arc;

use smallvec::SmallVec;

use crate::number::{Rational, Scalar, gcd};

/// A vector up to a positive factor. Each has one representation, so `==` compares directions.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Row {
    /// The entries, and the number of bits of the largest, at most [`MOST_BITS`].
    Words(Words, u32),
    Big(Arc<[Rational]>),
}

type Words = SmallVec<[i64; 8]>;

/// A sum of products has this many bits more than one product, since a row has fewer than 128 entries.
const SUM_BITS: u32 = 7;
/// Up to here, a dot product fits in 128 bits.
const MOST_BITS: u32 = 60;

impl Clone for Row {
    #[inline]
    fn clone(&self) -> Self {
        match self {
            Self::Words(entries, bits) => Self::Words(Words::from_slice(entries), *bits),
            Self::Big(entries) => Self::Big(entries.clone()),
        }
    }
}

fn bits_of(magnitude: u64) -> u32 {
    u64::BITS - magnitude.leading_zeros()
}

/// Divides `entries` by their common factor. Returns the bits of the largest, unless that is over [`MOST_BITS`].
fn reduce(entries: &mut [i64]) -> Option<u32> {
    let mut common = 0;
    for entry in entries.iter().filter(|entry| **entry != 0) {
        common = gcd(common, entry.unsigned_abs());
        if common == 1 {
            break;
        }
    }
    if common > 1 {
        let common = i64::try_from(common).ok()?;
        entries.iter_mut().for_each(|entry| *entry /= common);
    }
    let bits = bits_of(entries.iter().fold(0, |all, entry| all | entry.unsigned_abs()));
    (bits <= MOST_BITS).then_some(bits)
}

impl Row {
    pub fn new(entries: &[Rational]) -> Self {
        debug_assert!(entries.len() < 1 << SUM_BITS, "the row is too long");
        if let Some(row) =
            entries.iter().map(Rational::to_integer).collect::<Option<_>>().and_then(Self::from_words)
        {
            return row;
        }
        let measure = entries.iter().fold(Rational::ZERO, |measure, entry| measure.common_measure(entry));
        let whole: Vec<_> = entries.iter().map(|entry| entry.over(&measure)).collect();
        let words = whole.iter().map(Rational::to_integer).collect::<Option<_>>();
        words.and_then(Self::from_words).unwrap_or_else(|| Self::Big(whole.into()))
    }

    /// The vector that is `sign` at `index`, and 0 elsewhere.
    pub fn unit(width: usize, index: usize, sign: i64) -> Self {
        Self::Words((0..width).map(|at| if at == index { sign } else { 0 }).collect(), 1)
    }

    #[inline]
    fn from_words(mut entries: Words) -> Option<Self> {
        reduce(&mut entries).map(|bits| Self::Words(entries, bits))
    }

    pub fn width(&self) -> usize {
        match self {
            Self::Words(entries, _) => entries.len(),
            Self::Big(entries) => entries.len(),
        }
    }

    pub fn entry(&self, index: usize) -> Rational {
        match self {
            Self::Words(entries, _) => entries[index].into(),
            Self::Big(entries) => entries[index].clone(),
        }
    }

    pub fn entries(&self) -> impl Iterator<Item = Rational> {
        (0..self.width()).map(|index| self.entry(index))
    }

    #[inline]
    pub fn sign(&self, index: usize) -> Ordering {
        match self {
            Self::Words(entries, _) => entries[index].cmp(&0),
            Self::Big(entries) => entries[index].sign(),
        }
    }

    /// Roughly how many operations on short rows of small numbers one operation on it is worth.
    #[inline]
    pub fn weight(&self) -> u64 {
        match self {
            Self::Words(entries, bits) if 2 * bits + SUM_BITS < i64::BITS => 1 + entries.len() as u64 / 16,
            // Its products leave the machine words.
            Self::Words(entries, _) => 4 * entries.len() as u64,
            Self::Big(entries) => 16 * entries.iter().map(Rational::weight).sum::<u64>(),
        }
    }

    pub fn negated(&self) -> Self {
        match self {
            Self::Words(entries, bits) => Self::Words(entries.iter().map(|entry| -entry).collect(), *bits),
            Self::Big(entries) => Self::Big(entries.iter().map(Scalar::negated).collect()),
        }
    }

    #[inline]
    fn word_dot(&self, other: &Self) -> Option<i128> {
        let (Self::Words(left, left_bits), Self::Words(right, right_bits)) = (self, other) else {
            return None;
        };
        let pairs = left.iter().zip(right.iter());
        if left_bits + right_bits + SUM_BITS < i64::BITS {
            Some(pairs.fold(0_i64, |sum, (a, b)| sum.wrapping_add(a.wrapping_mul(*b))).into())
        } else {
            Some(pairs.map(|(a, b)| i128::from(*a) * i128::from(*b)).sum())
        }
    }

    #[cold]
    fn big_dot(&self, other: &Self) -> Rational {
        self.entries().zip(other.entries()).fold(Rational::ZERO, |sum, (a, b)| sum.plus(&a.times(&b)))
    }

    #[inline]
    pub fn dot(&self, other: &Self) -> Rational {
        let word = self.word_dot(other).and_then(|dot| i64::try_from(dot).ok());
        word.map_or_else(|| self.big_dot(other), Rational::from)
    }

    /// The sign of the dot product.
    #[inline]
    pub fn side(&self, other: &Self) -> Ordering {
        self.word_dot(other).map_or_else(|| self.big_dot(other).sign(), |dot| dot.cmp(&0))
    }

    /// `a·self + b·other`.
    #[inline]
    pub fn combined(&self, a: &Rational, other: &Self, b: &Rational) -> Self {
        // It is worked out in place, since WebAssembly pays a call for each move of a row.
        let mut row = self.clone();
        if row.combine_words(a, other, b).is_none() {
            row = self.big_combination(a, other, b);
        }
        row
    }

    #[cold]
    fn big_combination(&self, a: &Rational, other: &Self, b: &Rational) -> Self {
        let pairs = self.entries().zip(other.entries());
        Self::new(&pairs.map(|(left, right)| left.times(a).plus(&right.times(b))).collect::<Vec<_>>())
    }

    /// Becomes `a·self + b·other`, if machine words will do. If not, it is left with no meaning.
    fn combine_words(&mut self, a: &Rational, other: &Self, b: &Rational) -> Option<()> {
        let (Self::Words(left, left_bits), Self::Words(right, right_bits)) = (self, other) else {
            return None;
        };
        let (a, b) = (a.to_integer()?, b.to_integer()?);
        let bits = (bits_of(a.unsigned_abs()) + *left_bits).max(bits_of(b.unsigned_abs()) + right_bits);
        if bits + 1 >= i64::BITS {
            return None;
        }
        left.iter_mut().zip(right.iter()).for_each(|(own, theirs)| *own = *own * a + theirs * b);
        *left_bits = reduce(left)?;
        Some(())
    }
}
