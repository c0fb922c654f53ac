//! Draws a figure.

use plotters::prelude::{DrawingAreaErrorKind, DrawingBackend, RGBColor};
use plotters::style::text_anchor::HPos;

use super::brush::{Brush, Drawn, Frame, Heading, Picture, Sheet, VARIABLE_LENGTH, label_width, overhang};
use super::coordinate::floats;
use super::figure::Infinity;
use super::labels::cut;
use super::scale::{Scale, Tick};
use super::{Emphasis, Figure, Series};

/// The height of a row of the legend.
const LEGEND_ROW: f64 = 17.0;

impl Figure {
    /// Its scale of values, with about `count` ticks; or its lanes, from the top down.
    pub(super) fn rows(&self, count: f64) -> (Scale, Vec<Tick>) {
        if self.lanes.is_empty() {
            let scale = self.upwards();
            let ticks = scale.as_ref().map_or_else(Vec::new, |scale| scale.ticks(count));
            return (scale.unwrap_or(Scale::linear([0.0, 1.0])), ticks);
        }
        let name = |(lane, name): (usize, &String)| Tick { at: -(lane as f64), label: cut(name, 24) };
        (
            Scale::linear([0.5 - self.lanes.len() as f64, 0.5]),
            self.lanes.iter().enumerate().map(name).collect(),
        )
    }
}

impl Picture for Figure {
    fn paint<Backend: DrawingBackend>(
        &self,
        sheet: Sheet<'_, Backend>,
    ) -> Result<Frame, DrawingAreaErrorKind<Backend::ErrorType>> {
        let (figure, canvas) = (self.cropped(), sheet.canvas);
        let (upwards, rows) = figure.rows((canvas.height / 32.0).floor().min(10.0));
        let overhang = overhang(figure.across(), canvas.width);
        let left = label_width(&rows).max(overhang);
        let heading = Heading::new(canvas, &figure.caption, left);
        let keys = match canvas.title {
            Some(_) => legend(&figure, [left, canvas.width], heading.height + 11.0),
            None => Vec::new(),
        };
        let name = 16.0 + 7.5 * self.variable.chars().take(VARIABLE_LENGTH).count() as f64;
        let frame = Frame {
            left,
            right: canvas.width - name.max(overhang),
            top: keys.last().map_or(heading.height + 8.0, |key| key.at[1] + 15.0),
            bottom: canvas.height - if self.bands.is_empty() || !self.lanes.is_empty() { 22.0 } else { 42.0 },
            across: figure.across(),
            upwards: upwards.ends(),
        };
        let brush = Brush { sheet, frame, upwards };
        brush.figure(&figure, &rows)?;
        brush.heading(&heading)?;
        for Key { series, label, at: [x, y] } in keys {
            let (colour, width, dashed) = brush.pen(series);
            brush.stroke(&[[x, y], [x + 23.0, y]], colour, width, dashed)?;
            brush.write(&label, [x + 29.0, y], HPos::Left, 12.0, brush.ink(0.85))?;
        }
        Ok(frame)
    }
}

/// An entry of the legend, and where it starts.
struct Key<'a> {
    series: &'a Series,
    label: String,
    at: [f64; 2],
}

/// The keys in rows between `left` and `right`, from `top` down.
fn legend(figure: &Figure, [left, right]: [f64; 2], top: f64) -> Vec<Key<'_>> {
    const LETTER: f64 = 7.2;
    const SAMPLE: f64 = 45.0;
    let each = figure.legend().scan([left, top], |next, series| {
        let label = cut(&series.label, ((right - left - SAMPLE) / LETTER) as usize);
        let width = LETTER * label.chars().count() as f64 + SAMPLE;
        let at = if next[0] > left && next[0] + width > right { [left, next[1] + LEGEND_ROW] } else { *next };
        *next = [at[0] + width, at[1]];
        Some(Key { series, label, at })
    });
    each.collect()
}

impl<Backend: DrawingBackend> Brush<'_, Backend> {
    fn figure(&self, figure: &Figure, rows: &[Tick]) -> Drawn<Backend> {
        let infinities = figure.infinities();
        infinities.iter().try_for_each(|infinity| self.infinity(infinity, infinities.len()))?;
        for y in rows.iter().map(|tick| self.y(tick.at)) {
            self.stroke(&[[self.frame.left, y], [self.frame.right, y]], self.ink(0.1), 0.5, false)?;
        }
        self.axes(&figure.variable, rows)?;
        self.breaks(&self.upwards, [self.frame.left, self.frame.right], [self.frame.bottom, self.frame.top])?;
        figure.series.iter().try_for_each(|series| self.series(series))?;
        self.bands(figure)?;
        if let Some(x) = figure.marker.map(|x| self.x(x)) {
            self.stroke(&[[x, self.frame.top], [x, self.frame.bottom]], self.ink(0.7), 1.0, true)?;
        }
        Ok(())
    }

    /// One of `count`.
    fn infinity(
        &self,
        &Infinity { span, is_above, series, is_leading }: &Infinity<'_>,
        count: usize,
    ) -> Drawn<Backend> {
        let (Frame { top, bottom, .. }, [from, to]) = (self.frame, span.map(|x| self.x(x)));
        let (sign, edge, inward) = if is_above { ("+∞", top, 1.0) } else { ("−∞", bottom, -1.0) };
        // A single point must show too.
        let [from, to] = [from.min(to - 1.5), to.max(from + 1.5)];
        if is_leading {
            self.fill([[from, top], [to, bottom]], self.ink(0.07))?;
            self.stroke(
                &[[from, edge + inward], [to, edge + inward]],
                self.hue(series.colour, 1.0),
                2.0,
                false,
            )?;
        } else {
            self.fill([[from, edge], [to, edge + 13.0 * inward]], self.hue(series.colour, 0.25))?;
        }
        if to - from <= 20.0 && (is_leading || count > 3) {
            return Ok(());
        }
        let middle = [from.midpoint(to), edge + inward * if is_leading { 13.0 } else { 7.0 }];
        self.write(sign, middle, HPos::Center, 12.0, self.ink(0.85))
    }

    fn pen(&self, series: &Series) -> (RGBColor, f64, bool) {
        match series.emphasis {
            Emphasis::Solid => (self.hue(series.colour, 1.0), 2.0, false),
            Emphasis::Dashed => (self.hue(series.colour, 1.0), 2.0, true),
            Emphasis::Faint => (self.ink(0.45), 1.25, true),
        }
    }

    fn series(&self, series: &Series) -> Drawn<Backend> {
        let place = |point| self.place(&floats(point));
        let (colour, width, dashed) = self.pen(series);
        for path in &series.paths {
            self.stroke(&path.iter().map(place).collect::<Vec<_>>(), colour, width, dashed)?;
        }
        if series.emphasis == Emphasis::Faint {
            return Ok(());
        }
        let dot = |point, radius, colour| self.dot(place(point), radius, colour);
        for point in &series.open {
            dot(point, 4.0, colour)?;
            dot(point, 2.4, self.ink(0.0))?;
        }
        series.closed.iter().try_for_each(|point| dot(point, 3.6, colour))
    }

    fn bands(&self, figure: &Figure) -> Drawn<Backend> {
        for band in &figure.bands {
            let [top, bottom] = if figure.lanes.is_empty() {
                [23.0, 39.0].map(|below| self.frame.bottom + below)
            } else {
                let (middle, pitch) = (self.y(-(band.lane as f64)), self.y(0.0) - self.y(1.0));
                [-1.0, 1.0].map(|side| middle + side * (0.36 * pitch).min(24.0))
            };
            let [from, to] = band.span.map(|x| self.x(x));
            let (wash, rule) = match band.colour {
                Some(colour) => (self.hue(colour, 0.3), self.hue(colour, 1.0)),
                None => (self.ink(0.07), self.ink(0.35)),
            };
            self.fill([[from, top], [to.max(from + 2.0), bottom]], wash)?;
            self.stroke(&[[from, top], [from, bottom]], rule, 1.5, false)?;
            let label = band.caption(!figure.lanes.is_empty(), to - from);
            if !label.is_empty() {
                let middle = [from.midpoint(to), top.midpoint(bottom)];
                self.write(&label, middle, HPos::Center, 10.5, self.ink(1.0))?;
            }
        }
        Ok(())
    }
}
