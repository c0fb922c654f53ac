//! Subsets of [0, ∞) that are finite unions of intervals.

use std::fmt;

use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::number::{Rational, Scalar, unwatched};

/// A place between numbers: just before `at`, or just after it. Open and closed ends need no cases this way.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cut<N = Rational> {
    pub at: N,
    pub is_after: bool,
}

impl<N: Scalar> Cut<N> {
    pub fn before(at: N) -> Self {
        Self { at, is_after: false }
    }

    pub fn after(at: N) -> Self {
        Self { at, is_after: true }
    }

    /// Whether the cut lies to the right of `x`.
    pub fn follows(&self, x: &N) -> bool {
        if self.is_after { *x <= self.at } else { *x < self.at }
    }

    pub fn shifted(&self, offset: &N) -> Self {
        Self { at: self.at.plus(offset), is_after: self.is_after }
    }
}

/// The numbers between two cuts, or all those beyond one. Never empty, and within [0, ∞).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Interval<N = Rational> {
    pub start: Cut<N>,
    pub end: Option<Cut<N>>,
}

impl<N: Scalar> Interval<N> {
    /// The part of [0, ∞) between the cuts, unless it is empty.
    pub fn new(start: Cut<N>, end: Option<Cut<N>>) -> Option<Self> {
        let start = start.max(Cut::before(N::zero()));
        end.as_ref().is_none_or(|end| start < *end).then_some(Self { start, end })
    }

    pub fn everything() -> Self {
        Self { start: Cut::before(N::zero()), end: None }
    }

    /// `[x, x]`, for `x` ≥ 0.
    pub fn point(x: N) -> Self {
        debug_assert!(unwatched(|| x >= N::zero()), "a point below 0");
        Self { start: Cut::before(x.clone()), end: Some(Cut::after(x)) }
    }

    /// `[from, from + 1)`, for `from` ≥ 0.
    pub fn band(from: &Rational) -> Self {
        debug_assert!(!from.is_negative(), "a band below 0");
        Self {
            start: Cut::before(from.clone().into()),
            end: Some(Cut::before(from.plus(&Rational::ONE).into())),
        }
    }

    /// `[from, to]`, or `[from, ∞)`.
    pub fn closed(from: N, to: Option<N>) -> Option<Self> {
        Self::new(Cut::before(from), to.map(Cut::after))
    }

    pub fn contains(&self, x: &N) -> bool {
        !self.start.follows(x) && self.end.as_ref().is_none_or(|end| end.follows(x))
    }

    /// The only member, if there is just one.
    pub fn as_point(&self) -> Option<&N> {
        self.end.as_ref().map(|end| &end.at).filter(|end| **end == self.start.at)
    }

    pub fn ends_before(&self, other: &Self) -> bool {
        self.end.as_ref().is_some_and(|own| other.end.as_ref().is_none_or(|theirs| own < theirs))
    }

    /// Whether every member is less than every member of `other`.
    pub fn precedes(&self, other: &Self) -> bool {
        self.end.as_ref().is_some_and(|end| *end <= other.start)
    }

    pub fn intersection(&self, other: &Self) -> Option<Self> {
        let end = if self.ends_before(other) { &self.end } else { &other.end };
        Self::new((&self.start).max(&other.start).clone(), end.clone())
    }

    /// Moves the start by `start_by` and the end by `end_by`.
    pub fn moved(&self, start_by: &N, end_by: &N) -> Option<Self> {
        Self::new(self.start.shifted(start_by), self.end.as_ref().map(|end| end.shifted(end_by)))
    }

    pub fn shifted(&self, offset: &N) -> Option<Self> {
        self.moved(offset, offset)
    }
}

impl Interval {
    /// A member: the least if there is one.
    pub fn sample(&self) -> Rational {
        match (self.start.is_after, &self.end) {
            (false, _) => self.start.at.clone(),
            (true, Some(end)) => self.start.at.midpoint(&end.at),
            (true, None) => self.start.at.plus(&Rational::ONE),
        }
    }

    /// `x = 1` or `x in [0, 1)`.
    pub fn describe(&self, variable: &str) -> String {
        self.as_point().map_or_else(|| format!("{variable} in {self}"), |x| format!("{variable} = {x}"))
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}, ", if self.start.is_after { '(' } else { '[' }, self.start.at)?;
        match &self.end {
            Some(end) => write!(f, "{}{}", end.at, if end.is_after { ']' } else { ')' }),
            None => f.write_str("inf)"),
        }
    }
}

impl Serialize for Interval {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut interval = serializer.serialize_struct("Interval", 4)?;
        interval.serialize_field("from", &self.start.at)?;
        interval.serialize_field("fromClosed", &!self.start.is_after)?;
        match &self.end {
            Some(end) => interval.serialize_field("to", &end.at)?,
            None => interval.serialize_field("to", "inf")?,
        }
        interval.serialize_field("toClosed", &self.end.as_ref().is_some_and(|end| end.is_after))?;
        interval.end()
    }
}

/// A union of rising intervals, no two of which touch.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Region<N = Rational>(Vec<Interval<N>>);

impl<N: Scalar> Region<N> {
    pub fn empty() -> Self {
        Self(Vec::new())
    }

    pub fn everything() -> Self {
        Interval::everything().into()
    }

    fn union_of(mut intervals: Vec<Interval<N>>) -> Self {
        intervals.sort_unstable_by(|left, right| left.start.cmp(&right.start));
        intervals.dedup_by(|next, kept| {
            let touches = kept.end.as_ref().is_none_or(|end| next.start <= *end);
            if touches && kept.ends_before(next) {
                kept.end = next.end.take();
            }
            touches
        });
        Self(intervals)
    }

    pub fn intervals(&self) -> &[Interval<N>] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The least interval that includes it.
    pub fn hull(&self) -> Option<Interval<N>> {
        Some(Interval { start: self.0.first()?.start.clone(), end: self.0.last()?.end.clone() })
    }

    pub fn contains(&self, x: &N) -> bool {
        let beyond = self.0.partition_point(|interval| !interval.start.follows(x));
        self.0[..beyond].last().is_some_and(|interval| interval.contains(x))
    }

    pub fn complement(&self) -> Self {
        Self::gaps(&self.0)
    }

    /// The numbers that none of `regions` has.
    pub fn outside_all(regions: impl Iterator<Item = Self>) -> Self {
        regions.flat_map(|region| region.0).collect::<Self>().complement()
    }

    fn gaps(intervals: &[Interval<N>]) -> Self {
        let mut gaps = Vec::new();
        let mut start = Some(Cut::before(N::zero()));
        for interval in intervals {
            gaps.extend(start.and_then(|start| Interval::new(start, Some(interval.start.clone()))));
            start = interval.end.clone();
        }
        gaps.extend(start.and_then(|start| Interval::new(start, None)));
        Self(gaps)
    }

    /// Its intervals, less some that lie wholly before or after `other`. A long region then costs little beside a short one.
    fn around(&self, other: &Self) -> &[Interval<N>] {
        const FEW: usize = 16;
        match (other.0.first(), other.0.last()) {
            (Some(first), Some(last)) if self.0.len() > FEW => {
                let rest = &self.0[self.0.partition_point(|own| own.precedes(first))..];
                &rest[..rest.partition_point(|own| !last.precedes(own))]
            }
            (Some(_), _) => &self.0,
            (None, _) => &[],
        }
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let (mut left, mut right, mut common) = (self.around(other), other.around(self), Vec::new());
        while let (Some(own), Some(theirs)) = (left.first(), right.first()) {
            common.extend(own.intersection(theirs));
            if own.ends_before(theirs) { left = &left[1..] } else { right = &right[1..] }
        }
        Self(common)
    }

    pub fn without(&self, other: &Self) -> Self {
        self.intersection(&Self::gaps(other.around(self)))
    }

    pub fn union(&self, other: &Self) -> Self {
        self.0.iter().chain(&other.0).cloned().collect()
    }

    /// Those of its intervals that meet `other`.
    pub fn intervals_meeting(&self, other: &Self) -> Self {
        let meets = |own: &&Interval<N>| {
            other.0.get(other.0.partition_point(|it| it.precedes(own))).is_some_and(|it| !own.precedes(it))
        };
        Self(self.0.iter().filter(meets).cloned().collect())
    }

    /// Moves each interval's start by `start_by` and its end by `end_by`: a shift, an erosion or a dilation.
    pub fn moved(&self, start_by: &N, end_by: &N) -> Self {
        self.0.iter().filter_map(|interval| interval.moved(start_by, end_by)).collect()
    }

    pub fn shifted(&self, offset: &N) -> Self {
        self.moved(offset, offset)
    }

    /// The same region over other numbers. `embed` must keep order.
    pub fn embedded<M: Scalar>(&self, embed: impl Fn(&N) -> M) -> Region<M> {
        let cut = |cut: &Cut<N>| Cut { at: embed(&cut.at), is_after: cut.is_after };
        let interval =
            |part: &Interval<N>| Interval { start: cut(&part.start), end: part.end.as_ref().map(cut) };
        let intervals: Vec<_> = self.0.iter().map(interval).collect();
        debug_assert!(unwatched(|| intervals.is_sorted_by(Interval::precedes)), "the order was not kept");
        Region(intervals)
    }
}

impl<N> From<Interval<N>> for Region<N> {
    fn from(interval: Interval<N>) -> Self {
        Self(vec![interval])
    }
}

/// The union of any intervals.
impl<N: Scalar> FromIterator<Interval<N>> for Region<N> {
    fn from_iter<I: IntoIterator<Item = Interval<N>>>(intervals: I) -> Self {
        Self::union_of(intervals.into_iter().collect())
    }
}

impl fmt::Display for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let part = |part: &Interval| part.as_point().map_or_else(|| part.to_string(), |x| format!("{{{x}}}"));
        let parts: Vec<String> = self.0.iter().take(6).map(part).collect();
        match self.0.len() {
            0 => f.write_str("∅"),
            1..=6 => f.write_str(&parts.join(" ∪ ")),
            _ => write!(f, "{} ∪ …", parts.join(" ∪ ")),
        }
    }
}

impl Serialize for Region {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}
