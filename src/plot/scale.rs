//! Where values lie along an axis, and its ticks.

use crate::drawing::sorted_by;

/// An axis is broken at a gap that is this many times as wide as all that is left to see.
const BREAK_RATIO: f64 = 5.0;
const MOST_BREAKS: usize = 2;
/// The share of an axis that a break takes.
const BREAK_SHARE: f64 = 0.05;

/// A round number on an axis. Its label is exactly that number.
#[derive(Debug, Clone, PartialEq)]
pub struct Tick {
    pub at: f64,
    pub label: String,
}

impl Tick {
    /// `digits` times 10 to the `exponent`.
    fn new(digits: i64, exponent: i32) -> Self {
        let (sign, text) = (if digits < 0 { "−" } else { "" }, digits.unsigned_abs().to_string());
        let (significant, magnitude) = (text.trim_end_matches('0'), text.len() as i32 - 1 + exponent);
        let label = if digits == 0 {
            text
        } else if !(-7..7).contains(&exponent)
            && (magnitude.unsigned_abs() > 15 || magnitude.abs() > 4 + significant.len() as i32)
        {
            let (first, rest) = significant.split_at(1);
            format!("{sign}{first}{}{rest}e{magnitude}", if rest.is_empty() { "" } else { "." })
        } else if exponent >= 0 {
            format!("{sign}{text}{}", "0".repeat(exponent as usize))
        } else {
            let places = exponent.unsigned_abs() as usize;
            let padded = format!("{text:0>width$}", width = places + 1);
            let (whole, decimals) = padded.split_at(padded.len() - places);
            format!("{sign}{whole}.{decimals}")
        };
        Self { at: digits as f64 * 10_f64.powi(exponent.max(0)) / 10_f64.powi((-exponent).max(0)), label }
    }
}

/// At most about `count` round numbers in `[low, high]`.
pub fn ticks([low, high]: [f64; 2], count: f64) -> Vec<Tick> {
    let rough = (high - low) / count.max(1.0);
    if !(rough > 0.0 && rough.is_finite()) {
        return Vec::new();
    }
    let exponent = rough.log10().floor() as i32;
    let (factor, exponent) = [(1, exponent), (2, exponent), (5, exponent)]
        .into_iter()
        .find(|&(factor, _)| factor as f64 * 10_f64.powi(exponent) >= rough * (1.0 - 1e-9))
        .unwrap_or((1_i64, exponent + 1));
    let step = factor as f64 * 10_f64.powi(exponent);
    let [first, last] = [(low / step - 1e-6).ceil(), (high / step + 1e-6).floor()].map(|index| index as i64);
    (first..=last).take(32).map(|index| Tick::new(index.saturating_mul(factor), exponent)).collect()
}

/// A stretch of values, and the shares of the axis at which it starts and ends.
#[derive(Debug, Clone, Copy)]
pub struct Part {
    pub values: [f64; 2],
    pub shares: [f64; 2],
    /// The values that are drawn in it, without the margins.
    pub taken: [f64; 2],
}

/// One part or more, in rising order. Between two of them the axis is broken, and nothing is drawn there.
#[derive(Debug, Clone)]
pub struct Scale(Vec<Part>);

impl Scale {
    pub fn linear(values: [f64; 2]) -> Self {
        Self(vec![Part { values, shares: [0.0, 1.0], taken: values }])
    }

    /// The scale for the values in `spans`, if there are any, with a `margin` of each part's spread at its ends.
    /// It is broken where one far plateau would flatten the rest.
    pub fn fitting(spans: Vec<[f64; 2]>, margin: f64) -> Option<Self> {
        let mut spans = sorted_by(&spans, |span| span[0]);
        spans.dedup_by(|next, kept| {
            let overlaps = next[0] <= kept[1];
            kept[1] = if overlaps { kept[1].max(next[1]) } else { kept[1] };
            overlaps
        });
        let [low, high] = [spans.first()?[0], spans.last()?[1]];
        let noise = low.abs().max(high.abs()) * 1e-13;
        let gaps: Vec<_> = spans.windows(2).map(|pair| [pair[0][1], pair[1][0]]).collect();
        let width = |[from, to]: &[f64; 2]| to - from;
        let gaps = sorted_by(&gaps, |gap| -width(gap));
        let spread = |breaks: usize| high - low - gaps[..breaks].iter().map(width).sum::<f64>();
        let breaks = (1..=gaps.len().min(MOST_BREAKS))
            .find(|&count| spread(count) > noise && width(&gaps[count - 1]) >= BREAK_RATIO * spread(count))
            .unwrap_or(0);
        let spread = spread(breaks);
        let ends = sorted_by(&[&[low, high], gaps[..breaks].as_flattened()].concat(), |end| *end);
        let clusters = ends.as_chunks::<2>().0;
        // The stretch nearest to 0 is the one that the plateau would have flattened.
        let size = |[from, to]: &[f64; 2]| from.abs().min(to.abs());
        let main = clusters
            .iter()
            .filter(|it| width(it) > noise)
            .min_by(|left, right| size(left).total_cmp(&size(right)));
        let weight = |cluster: &[f64; 2]| match width(cluster) > noise {
            true if Some(cluster) == main => 1.0,
            true => 0.55,
            false => 0.2,
        };
        let unit = (1.0 - BREAK_SHARE * breaks as f64) / clusters.iter().map(weight).sum::<f64>();
        let parts = clusters.iter().scan(0.0, |start, cluster @ &[from, to]| {
            let (shares, is_flat) = ([*start, *start + unit * weight(cluster)], to - from <= noise);
            *start = shares[1] + BREAK_SHARE;
            let air = match (is_flat, breaks) {
                (true, 0) => (from.abs() * 0.2).max(1.0),
                (true, _) => spread * 0.1,
                (false, _) => (to - from) * margin / weight(cluster).sqrt(),
            };
            Some(Part { values: [from - air, to + air], shares, taken: *cluster })
        });
        Some(Self(parts.collect()))
    }

    pub fn parts(&self) -> &[Part] {
        &self.0
    }

    /// The least and the greatest value.
    pub fn ends(&self) -> [f64; 2] {
        [self.0[0].values[0], self.0[self.0.len() - 1].values[1]]
    }

    /// The index of the part that `value` is nearest to.
    pub fn part_of(&self, value: f64) -> usize {
        self.0.windows(2).filter(|pair| value > pair[0].values[1].midpoint(pair[1].values[0])).count()
    }

    /// How far along the axis `value` lies, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        let Part { values: [low, high], shares: [from, to], .. } = self.0[self.part_of(value)];
        from + (value - low) / (high - low) * (to - from)
    }

    /// The shares between which it is broken.
    pub fn breaks(&self) -> impl Iterator<Item = [f64; 2]> {
        self.0.windows(2).map(|pair| [pair[0].shares[1], pair[1].shares[0]])
    }

    /// About `count` in all, and at least one for each part.
    pub fn ticks(&self, count: f64) -> Vec<Tick> {
        let each = self.0.iter().flat_map(|&Part { values, shares, taken: [low, high] }| {
            // A plateau of its own is best marked by its very value.
            let short = (self.0.len() > 1 && low == high).then_some(low).and_then(|level| {
                let finest = level.abs().max(1e-100).log10().floor() as i32 - 6;
                let exponents = (finest..=finest + 6).rev();
                exponents
                    .map(|it| Tick::new((level / 10_f64.powi(it)).round() as i64, it))
                    .find(|it| it.at == level)
            });
            let wanted = count * (shares[1] - shares[0]);
            let least = if wanted >= 1.5 { 2 } else { 1 };
            let mut tries = [1.0, 1.5, 2.5].into_iter().map(|more| ticks(values, wanted.max(1.0) * more));
            short.map_or_else(
                || tries.find(|found| found.len() >= least).unwrap_or_default(),
                |tick| vec![tick],
            )
        });
        each.collect()
    }
}

/// The ticks of a level axis of `length` pixels: as many as their labels leave room for.
pub fn level_ticks(range: [f64; 2], length: f64) -> Vec<Tick> {
    let longest =
        ticks(range, length / 56.0).iter().map(|tick| tick.label.chars().count()).max().unwrap_or(0);
    ticks(range, length / (14.0 + 7.8 * longest as f64).max(56.0))
}
