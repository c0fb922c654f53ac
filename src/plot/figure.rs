//! A figure: what to draw, in floats, and no more of it than a screen can show.

use serde::{Deserialize, Serialize};

use crate::function::{Function, Interval, Region};
use crate::number::{Extended, Rational, Scalar};

/// A function with more pieces than this is thinned to so many columns.
const COLUMNS: usize = 1500;

/// A point, as `[x, y]`.
type Point = [f64; 2];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Emphasis {
    Solid,
    Dashed,
    /// A comparison in the background.
    Faint,
}

/// One function.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Series {
    pub label: String,
    pub colour: usize,
    pub emphasis: Emphasis,
    /// The stretches without a jump.
    pub paths: Vec<Vec<Point>>,
    /// At a jump: the value, and the limits that differ from it.
    pub closed: Vec<Point>,
    pub open: Vec<Point>,
    /// `[from, to]` for each stretch at `+∞`, and at `−∞`.
    pub above: Vec<Point>,
    pub below: Vec<Point>,
}

/// A labelled stretch of the strip under the plot.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Band {
    pub span: Point,
    pub colour: usize,
    pub label: String,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Figure {
    pub variable: String,
    /// The right end of the axis, which starts at 0.
    pub extent: f64,
    pub series: Vec<Series>,
    pub bands: Vec<Band>,
    /// Where a vertical line marks the present.
    pub marker: Option<f64>,
    /// Whether the infinite stretches of the last solid series are shaded, and those of the last dashed one marked.
    pub shades: bool,
    /// The range of values to show, if not just the figure's own.
    pub heights: Option<[f64; 2]>,
}

/// Numbers can have a thousand digits; pixels cannot.
pub(super) fn pixels(number: &Rational) -> f64 {
    number.to_f64().clamp(-1e100, 1e100)
}

/// A clock value a little past the last breakpoint of every function.
pub fn horizon<'a>(functions: impl IntoIterator<Item = &'a Function>) -> Rational {
    let last =
        functions.into_iter().filter_map(|function| function.breakpoints().last()).map(|at| &at.x).max();
    last.filter(|last| last.is_positive()).map_or(Rational::ONE, |last| last.times(&Rational::ratio(6, 5)))
}

impl Figure {
    pub fn new(variable: &str, extent: &Rational) -> Self {
        Self {
            variable: variable.to_owned(),
            extent: pixels(extent).max(1e-100),
            series: vec![],
            bands: vec![],
            marker: None,
            shades: true,
            heights: None,
        }
    }

    /// The least and the greatest finite value, if there are any.
    pub fn height_range(&self) -> Option<[f64; 2]> {
        let points =
            self.series.iter().flat_map(|series| series.paths.iter().flatten().chain(&series.closed));
        points.map(|[_, y]| [*y; 2]).reduce(|[low, high], [y, _]| [low.min(y), high.max(y)])
    }

    fn span(&self, interval: &Interval) -> Point {
        [pixels(&interval.start.at), interval.end.as_ref().map_or(self.extent, |end| pixels(&end.at))]
            .map(|x| x.min(self.extent))
    }

    pub fn add_band(&mut self, interval: &Interval, colour: usize, label: String) {
        if self.bands.len() < COLUMNS {
            self.bands.push(Band { span: self.span(interval), colour, label });
        }
    }

    pub fn add(&mut self, label: impl Into<String>, colour: usize, emphasis: Emphasis, function: &Function) {
        self.add_on(&Region::everything(), label, colour, emphasis, function);
    }

    /// Adds `function`, leaving blank what lies outside `domain`.
    pub fn add_on(
        &mut self,
        domain: &Region,
        label: impl Into<String>,
        colour: usize,
        emphasis: Emphasis,
        function: &Function,
    ) {
        let spans = |finite_or_opposite: Region| {
            let infinite = domain.without(&finite_or_opposite);
            let visible = infinite.intervals().iter().filter(|part| pixels(&part.start.at) <= self.extent);
            let mut spans: Vec<Point> = visible.map(|part| self.span(part)).collect();
            spans.dedup_by(|next, kept| {
                let touches = (next[0] - kept[1]) * (COLUMNS as f64) < self.extent
                    && infinite.intervals().len() > COLUMNS;
                kept[1] = if touches { next[1] } else { kept[1] };
                touches
            });
            spans
        };
        let (above, below) =
            (spans(function.under(Extended::Infinity)), spans(function.above(Extended::MinusInfinity)));
        let mut series = Series {
            label: label.into(),
            colour,
            emphasis,
            paths: vec![],
            closed: vec![],
            open: vec![],
            above,
            below,
        };
        series.trace(&function.restricted(domain, Extended::Infinity), self.extent);
        if function.piece_count() > COLUMNS {
            series.thin(self.extent);
        }
        self.series.push(series);
    }

    /// Adds a path through exact points.
    pub fn add_path(
        &mut self,
        label: impl Into<String>,
        colour: usize,
        emphasis: Emphasis,
        points: &[(Rational, Rational)],
    ) {
        let paths = vec![points.iter().map(|(x, y)| [pixels(x), pixels(y)]).collect()];
        self.series.push(Series {
            label: label.into(),
            colour,
            emphasis,
            paths,
            closed: vec![],
            open: vec![],
            above: vec![],
            below: vec![],
        });
    }
}

impl Series {
    fn trace(&mut self, function: &Function, extent: f64) {
        let mut from_left: Option<Extended> = None;
        for (at, end) in function.gaps().take_while(|(at, _)| pixels(&at.x) <= extent) {
            let (x, from_right) = (pixels(&at.x), at.after.at(&at.x));
            let point = |value: &Extended| value.finite().map(|y| [x, pixels(y)]);
            let limits =
                from_left.iter().chain([&from_right]).filter(|limit| **limit != at.value).collect::<Vec<_>>();
            if !limits.is_empty() {
                self.closed.extend(point(&at.value));
                self.open.extend(limits.iter().filter_map(|limit| point(limit)));
            }
            if let Some(start) = point(&from_right) {
                if from_left.as_ref() != Some(&from_right) {
                    self.paths.push(vec![start]);
                }
                let clipped =
                    || [extent, (start[1] + pixels(&at.after.slope) * (extent - x)).clamp(-1e100, 1e100)];
                let exact = end
                    .filter(|end| pixels(end) <= extent)
                    .and_then(|end| Some([pixels(end), pixels(at.after.at(end).finite()?)]));
                self.paths.last_mut().into_iter().for_each(|path| path.push(exact.unwrap_or_else(clipped)));
            }
            from_left = end.map(|end| at.after.at(end));
        }
    }

    /// Keeps the first, lowest, highest and last point of each column, so that no peak is lost.
    fn thin(&mut self, extent: f64) {
        let column = |point: &Point| (point[0] / extent * COLUMNS as f64) as usize;
        let extremes = |points: &[Point]| {
            let by_height = |left: &&Point, right: &&Point| left[1].total_cmp(&right[1]);
            let chosen = [
                points.first(),
                points.iter().min_by(by_height),
                points.iter().max_by(by_height),
                points.last(),
            ];
            let mut kept: Vec<Point> = chosen.into_iter().flatten().copied().collect();
            kept.dedup();
            kept
        };
        let thinned = |points: &[Point]| {
            points
                .chunk_by(|left, right| column(left) == column(right))
                .flat_map(extremes)
                .collect::<Vec<_>>()
        };
        if self.paths.len() > COLUMNS {
            // Jumps closer than a column cannot be told from steep lines.
            let meet =
                |left: &Vec<Point>, right: &Vec<Point>| left.last().map(column) == right.first().map(column);
            self.paths = self.paths.chunk_by(meet).map(<[_]>::concat).collect();
        }
        for points in self.paths.iter_mut().chain([&mut self.closed, &mut self.open]) {
            *points = thinned(points);
        }
    }
}
