//! A figure: what to draw, and no more of it than a screen can show.

use serde::{Deserialize, Serialize};

use super::coordinate::{Point, Window, pixels};
use super::labels::{abridged, fitting_label};
use super::scale::Scale;
use super::series::{COLUMNS, Emphasis, Series};
use crate::function::{Function, Interval, Region};
use crate::number::{Extended, Rational, Scalar};

/// A labelled stretch of the strip under the plot, or of a lane.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Band {
    pub span: [f64; 2],
    pub lane: usize,
    /// A process in its initial location has none.
    pub colour: Option<usize>,
    pub label: String,
    /// In a lane, the end of the label, which tells it from those that start alike.
    pub tail: String,
}

impl Band {
    /// As much of its label as fits into `room` pixels.
    pub(super) fn caption(&self, is_in_lane: bool, room: f64) -> String {
        if is_in_lane {
            abridged(&self.label, &self.tail, room)
        } else {
            fitting_label(&self.label, room).unwrap_or_default().to_owned()
        }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Figure {
    /// For when it leaves the page.
    pub title: String,
    /// Under that title: which δ and semantics it is for, and what it leaves out.
    pub caption: String,
    pub variable: String,
    /// The right end of the axis, which starts at 0.
    pub extent: f64,
    pub window: Window,
    pub series: Vec<Series>,
    pub bands: Vec<Band>,
    /// If there are any, the bands fill the frame, in a row for each of these names.
    pub lanes: Vec<String>,
    /// Where a vertical line marks the present.
    pub marker: Option<f64>,
    /// Whether the infinite stretches of the last solid series are shaded, and those of the last dashed one marked.
    pub shades: bool,
    /// Further ranges of values to leave room for, while all of the figure is shown.
    pub heights: Vec<[f64; 2]>,
    /// Whether detail was left out that a narrower window would show.
    pub is_thinned: bool,
}

/// A stretch of the axis on which a series is infinite.
pub struct Infinity<'a> {
    pub span: [f64; 2],
    pub is_above: bool,
    pub series: &'a Series,
    /// Whether the whole height is shaded, and not just a strip along the frame.
    pub is_leading: bool,
}

/// A clock value a little past the last breakpoint of every function.
pub fn horizon<'a>(functions: impl IntoIterator<Item = &'a Function>) -> Rational {
    let last =
        functions.into_iter().filter_map(|function| function.breakpoints().last()).map(|at| &at.x).max();
    last.filter(|last| last.is_positive()).map_or(Rational::ONE, |last| last.times(&Rational::ratio(6, 5)))
}

impl Figure {
    /// What is added to it is kept only as far as `window` shows it.
    pub fn new(variable: &str, extent: &Rational, window: Window) -> Self {
        Self {
            title: String::new(),
            caption: String::new(),
            variable: variable.to_owned(),
            extent: pixels(extent).max(1e-100),
            window,
            series: vec![],
            bands: vec![],
            lanes: vec![],
            marker: None,
            shades: true,
            heights: vec![],
            is_thinned: false,
        }
    }

    pub fn across(&self) -> [f64; 2] {
        self.window.across.unwrap_or([0.0, self.extent])
    }

    /// The part of `[from, to]` that is in view.
    fn visible(&self, [from, to]: [f64; 2]) -> Option<[f64; 2]> {
        let [left, right] = self.across();
        (from <= right && left <= to).then_some([from.max(left), to.min(right)])
    }

    fn span(&self, interval: &Interval) -> Option<[f64; 2]> {
        self.visible([
            pixels(&interval.start.at),
            interval.end.as_ref().map_or(f64::MAX, |end| pixels(&end.at)),
        ])
    }

    pub fn add_band(&mut self, interval: &Interval, lane: usize, colour: usize, label: String) {
        if let Some(span) = self.span(interval) {
            self.keep(Band { span, lane, colour: Some(colour), label, tail: String::new() });
        }
    }

    /// Adds a band to a lane of a timeline.
    pub fn add_stay(
        &mut self,
        interval: &Interval,
        lane: usize,
        colour: Option<usize>,
        [head, tail]: [&str; 2],
    ) {
        if let Some(span) = self.span(interval) {
            self.keep(Band { span, lane, colour, label: head.to_owned(), tail: tail.to_owned() });
        }
    }

    fn keep(&mut self, band: Band) {
        if self.bands.len() < COLUMNS {
            self.bands.push(band);
        } else {
            self.is_thinned = true;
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
        let across @ [left, right] = self.across();
        let mut series = Series::new(label.into(), colour, emphasis);
        let finite_or_opposite =
            [function.under(Extended::Infinity), function.above(Extended::MinusInfinity)];
        [series.above, series.below] = finite_or_opposite.map(|region| {
            let mut spans: Vec<_> =
                domain.without(&region).intervals().iter().filter_map(|it| self.span(it)).collect();
            if spans.len() > COLUMNS {
                self.is_thinned = true;
                spans.dedup_by(|next, kept| {
                    let touches = (next[0] - kept[1]) * (COLUMNS as f64) < right - left;
                    kept[1] = if touches { next[1] } else { kept[1] };
                    touches
                });
            }
            spans
        });
        if series.trace(&function.restricted(domain, Extended::Infinity), across) > COLUMNS {
            self.is_thinned = true;
            series.thin(across);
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
        let paths = vec![points.iter().map(|(x, y)| -> Point { [x.into(), y.into()] }).collect()];
        self.series.push(Series { paths, ..Series::new(label.into(), colour, emphasis) });
    }

    /// The same with only what lies in its window.
    pub fn cropped(&self) -> Self {
        let window = Window { across: Some(self.across()), ..self.window };
        let crop = |series: &Series| {
            let [above, below] = [&series.above, &series.below]
                .map(|spans| spans.iter().filter_map(|span| self.visible(*span)).collect());
            Series { above, below, ..series.cropped(&window) }
        };
        let band = |band: &Band| Some(Band { span: self.visible(band.span)?, ..band.clone() });
        Self {
            title: self.title.clone(),
            caption: self.caption.clone(),
            variable: self.variable.clone(),
            series: self.series.iter().map(crop).collect(),
            bands: self.bands.iter().filter_map(band).collect(),
            lanes: self.lanes.clone(),
            marker: self.marker.filter(|x| self.visible([*x; 2]).is_some()),
            heights: self.heights.iter().copied().filter(|_| self.window.across.is_none()).collect(),
            ..*self
        }
    }

    /// The ranges of values that its series take.
    pub fn spans(&self) -> impl Iterator<Item = [f64; 2]> {
        self.series.iter().flat_map(Series::spans)
    }

    /// The scale of values, unless none is finite.
    pub fn upwards(&self) -> Option<Scale> {
        let fitting = || Scale::fitting(self.spans().chain(self.heights.iter().copied()).collect(), 0.12);
        self.window.upwards.map(Scale::linear).or_else(fitting)
    }

    /// The first series with each label.
    pub fn legend(&self) -> impl Iterator<Item = &Series> {
        let is_first =
            |index: usize| self.series[..index].iter().all(|it| it.label != self.series[index].label);
        (0..self.series.len()).filter(move |index| is_first(*index)).map(|index| &self.series[index])
    }

    /// Those of the last solid series, and then those of the last dashed one, which would just vanish there.
    pub fn infinities(&self) -> Vec<Infinity<'_>> {
        let last = |emphasis| self.series.iter().rfind(|series| series.emphasis == emphasis);
        let Some(leading) = last(Emphasis::Solid).filter(|_| self.shades) else { return Vec::new() };
        let mut all = Vec::new();
        for is_above in [true, false] {
            let spans = |series: &Series| if is_above { series.above.clone() } else { series.below.clone() };
            let shared = spans(leading);
            all.extend(shared.iter().map(|&span| Infinity {
                span,
                is_above,
                series: leading,
                is_leading: true,
            }));
            let Some(series) = last(Emphasis::Dashed) else { continue };
            // A stretch that the leading series shares, whole or as its tail, is shaded already.
            for [start, end] in spans(series).into_iter().filter(|span| !shared.contains(span)) {
                let tail = shared.iter().find(|[from, to]| start < *from && *to == end);
                all.push(Infinity {
                    span: [start, tail.map_or(end, |tail| tail[0])],
                    is_above,
                    series,
                    is_leading: false,
                });
            }
        }
        all
    }
}
