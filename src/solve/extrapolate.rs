//! Guesses where a descent ends.

use crate::number::{Rational, Scalar};

/// Enough terms for a recurrence of order 7.
const LONGEST: usize = 16;
/// How many of the latest terms are worth keeping, when some of them repeat.
pub const MEMORY: usize = 4 * LONGEST;

/// The limit of `terms`, if their tail is a constant plus a few geometric sequences: Wynn's ε algorithm,
/// which is exact on those. It is only a guess; the caller must prove what it uses.
pub fn limit(mut terms: Vec<Rational>) -> Option<Rational> {
    if let [.., a, b, c, d] = &terms[..]
        && [a, b, c] == [d; 3]
    {
        return terms.pop();
    }
    terms.dedup();
    let mut column = terms.split_off(terms.len().saturating_sub(LONGEST));
    let mut before = vec![Rational::ZERO; column.len()];
    for order in 0..LONGEST {
        if let [.., second_last, last] = &column[..]
            && second_last == last
        {
            // A constant odd column means steady drift, which has no limit.
            return (order % 2 == 0).then(|| last.clone());
        }
        // Equal neighbours further back belong to an earlier regime: keep what follows them.
        let start = column.windows(2).rposition(|pair| pair[0] == pair[1]).map_or(0, |index| index + 1);
        let next = (start + 1..column.len())
            .map(|index| before[index].plus(&Rational::ONE.over(&column[index].minus(&column[index - 1]))))
            .collect();
        before = std::mem::replace(&mut column, next).split_off(start);
    }
    None
}

/// The fraction with the least denominator in `[low, high]`, for `0 ≤ low ≤ high`, by continued fractions.
/// It recurses about once for each bit of `1 / (high − low)`.
pub fn simplest_between(low: &Rational, high: &Rational) -> Rational {
    assert!(!low.is_negative() && low <= high, "the range is empty, or starts below 0");
    let (whole, ceiling) = (low.floor(), low.negated().floor().negated());
    if ceiling <= *high {
        return ceiling;
    }
    let [low, high] = [high, low].map(|end| Rational::ONE.over(&end.minus(&whole)));
    whole.plus(&Rational::ONE.over(&simplest_between(&low, &high)))
}
