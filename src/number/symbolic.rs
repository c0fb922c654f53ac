//! Numbers `base + rate·η`, compared as they stand for every small enough η > 0.

use std::any::Any;
use std::cell::RefCell;
use std::cmp::Ordering;

use super::{Rational, Scalar};

/// `base + rate·η`. When `WATCHED`, each comparison also reports the η at which it would flip.
#[derive(Debug, Clone)]
pub struct Nudged<N, const WATCHED: bool = false> {
    pub base: N,
    pub rate: Rational,
}

/// A number that depends on δ = δ₀ ± η. Use it inside [`with_horizon`].
pub type Symbolic = Nudged<Rational, true>;

thread_local! {
    // `Ord::cmp` has no room for a context, and a pointer in every number would double its cost.
    static HORIZON: RefCell<Option<Rational>> = const { RefCell::new(None) };
    // An `Option<N>`, while `with_reach` runs.
    static REACH: RefCell<Option<Box<dyn Any>>> = const { RefCell::new(None) };
}

/// [`with_horizon`] for [`Nudged`] numbers whose base is an `N`, which may have a symbol of its own.
pub fn with_reach<N: Scalar, T>(compute: impl FnOnce() -> T) -> (T, Option<N>) {
    let outer = REACH.replace(Some(Box::new(None::<N>)));
    let result = compute();
    (result, REACH.replace(outer).and_then(|reach| *reach.downcast::<Option<N>>().ok()?))
}

fn lower_reach<N: Scalar>(flip: impl FnOnce() -> N) {
    REACH.with_borrow_mut(|reach| {
        if let Some(nearest) = reach.as_mut().and_then(|reach| reach.downcast_mut::<Option<N>>()) {
            *nearest = nearest.take().into_iter().chain([flip()]).min();
        }
    });
}

/// Runs `compute`, and returns with its result the least η > 0 at which one of its comparisons of
/// [`Symbolic`] numbers would change. For every η strictly below it, the same steps give the true result.
pub fn with_horizon<T>(compute: impl FnOnce() -> T) -> (T, Option<Rational>) {
    let outer = HORIZON.take();
    let result = compute();
    (result, HORIZON.replace(outer))
}

/// Runs `check` without letting its comparisons move the horizon or the reach. An assertion that compares scalars
/// needs this, or a build with assertions would take other steps than one without.
pub fn unwatched<T>(check: impl FnOnce() -> T) -> T {
    let reach = REACH.take();
    let result = with_horizon(check).0;
    REACH.set(reach);
    result
}

/// Runs `search`. If its comparisons would bring the horizon near, and `reprove` proves its result in
/// another way, only the farther of their two horizons counts.
pub fn with_farther_horizon<T>(search: impl FnOnce() -> T, reprove: impl FnOnce(&T) -> bool) -> T {
    let (result, near) = with_horizon(search);
    let horizon = near.and_then(|near| match with_horizon(|| reprove(&result)) {
        (true, far) => far.map(|far| far.max(near)),
        (false, _) => Some(near),
    });
    horizon.into_iter().for_each(lower_horizon);
    result
}

fn lower_horizon(flip: Rational) {
    HORIZON.with_borrow_mut(|horizon| {
        if horizon.as_ref().is_none_or(|nearest| flip < *nearest) {
            *horizon = Some(flip);
        }
    });
}

impl<N: Scalar, const WATCHED: bool> Nudged<N, WATCHED> {
    /// A number that does not depend on η.
    pub fn fixed(base: N) -> Self {
        Self { base, rate: Rational::ZERO }
    }
}

impl<N: Scalar, const WATCHED: bool> Ord for Nudged<N, WATCHED> {
    fn cmp(&self, other: &Self) -> Ordering {
        let (bases, rates) = (self.base.cmp(&other.base), self.rate.cmp(&other.rate));
        if bases.is_ne() && rates == bases.reverse() {
            let flip = || self.base.minus(&other.base).over(&other.rate.minus(&self.rate));
            if WATCHED { lower_horizon(flip().standard().clone()) } else { lower_reach(flip) }
        }
        bases.then(rates)
    }
}

impl<N: Scalar, const WATCHED: bool> PartialOrd for Nudged<N, WATCHED> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<N: Scalar, const WATCHED: bool> PartialEq for Nudged<N, WATCHED> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<N: Scalar, const WATCHED: bool> Eq for Nudged<N, WATCHED> {}

impl<N: Scalar, const WATCHED: bool> From<Rational> for Nudged<N, WATCHED> {
    fn from(number: Rational) -> Self {
        Self::fixed(number.into())
    }
}

impl<N: Scalar, const WATCHED: bool> Scalar for Nudged<N, WATCHED> {
    fn plus(&self, other: &Self) -> Self {
        Self { base: self.base.plus(&other.base), rate: self.rate.plus(&other.rate) }
    }

    fn minus(&self, other: &Self) -> Self {
        Self { base: self.base.minus(&other.base), rate: self.rate.minus(&other.rate) }
    }

    fn times(&self, factor: &Rational) -> Self {
        Self { base: self.base.times(factor), rate: self.rate.times(factor) }
    }

    fn over(&self, divisor: &Rational) -> Self {
        Self { base: self.base.over(divisor), rate: self.rate.over(divisor) }
    }

    fn standard(&self) -> &Rational {
        self.base.standard()
    }

    fn weight(&self) -> u64 {
        self.base.weight() + self.rate.weight()
    }

    fn extra_room(&self) -> u64 {
        self.base.extra_room() + self.rate.extra_room()
    }

    fn coordinatewise(terms: &[Self], combine: fn(Vec<Rational>) -> Option<Rational>) -> Option<Self> {
        let (bases, rates): (Vec<N>, _) =
            terms.iter().map(|term| (term.base.clone(), term.rate.clone())).unzip();
        Some(Self { base: N::coordinatewise(&bases, combine)?, rate: combine(rates)? })
    }
}
