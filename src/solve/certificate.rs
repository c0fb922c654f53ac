//! Proves in one step that given values are the optimal costs, by the lemma of `shortcut`.

use super::iteration::Iteration;
use super::{Arena, PLAIN_SWEEPS};
use crate::budget::{Limit, Meter};
use crate::function::Function;
use crate::number::{Extended, Extremum, Nudged, Rational, Scalar};

/// Whether `claimed` can be shown to be the optimal cost, given that `start` lies above that.
///
/// It lies below it if it is a fixed point. It lies above it if `claimed + η` passes the lemma's test
/// wherever it is below `start`, for every small enough η > 0; both must be finite there.
pub fn certify<N: Scalar>(
    arena: &Arena<N>,
    start: &[Function<N>],
    claimed: &[Function<N>],
    meter: &mut Meter<'_>,
) -> Result<bool, Limit> {
    meter.make_room(claimed.iter().map(Function::room).sum(), 5 * Function::<N>::COPIES)?;
    // These comparisons hold; a symbolic run must see for how long.
    if !claimed.iter().all(|function| function.breakpoints().is_sorted_by(|left, right| left.x < right.x)) {
        return Ok(false);
    }
    let order: Vec<usize> = (0..claimed.len()).collect();
    let mut once = Iteration::new(arena, claimed.to_vec(), None);
    once.settle(&order, 1, meter)?;
    if once.values != claimed {
        return Ok(false);
    }

    let embed = |number: &N| Nudged::<N>::fixed(number.clone());
    let (mut candidate, mut states) = (Vec::new(), Vec::new());
    for (start, claimed) in start.iter().zip(claimed) {
        let lowered = claimed.below(start);
        if !lowered.without(&claimed.finite_region().intersection(&start.finite_region())).is_empty() {
            return Ok(false);
        }
        let (claimed, lowered) = (claimed.embedded(embed), lowered.embedded(embed));
        candidate.push(
            claimed
                .patched(&lowered, &claimed.clone().raised(&Nudged { base: N::zero(), rate: Rational::ONE })),
        );
        states.push(lowered);
    }
    let nudged = arena.embedded(embed);
    let mut test = Iteration::new(&nudged, candidate.clone(), None);
    test.settle(&order, 2 * PLAIN_SWEEPS, meter)?;
    Ok(candidate.iter().zip(&test.values).zip(&states).all(|((before, after), region)| {
        before.excess_over(after).extremum_on(region, Extremum::Min) > Extended::Finite(Nudged::zero())
    }))
}
