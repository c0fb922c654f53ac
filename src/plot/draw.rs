//! Draws a figure.

use plotters::prelude::{DrawingAreaErrorKind, DrawingBackend, RGBColor};
use plotters::style::text_anchor::HPos;

use super::brush::{Brush, Drawn, Frame, Picture, Sheet, VARIABLE_LENGTH, label_width, ticks};
use super::{Emphasis, Figure, Series};

/// The range of the finite values, with some air.
fn height_range(figure: &Figure) -> Option<(f64, f64)> {
    let [low, high] = figure.heights.or_else(|| figure.height_range())?;
    let size = low.abs().max(high.abs());
    let air = if high - low > size * 1e-9 { (high - low) * 0.12 } else { (size * 0.2).max(1.0) };
    Some((low - air, high + air))
}

impl Picture for Figure {
    fn paint<Backend: DrawingBackend>(
        &self,
        sheet: Sheet<'_, Backend>,
    ) -> Result<Frame, DrawingAreaErrorKind<Backend::ErrorType>> {
        let (heights, canvas) = (height_range(self), sheet.canvas);
        let rows =
            heights.map_or_else(Vec::new, |(low, high)| ticks(low, high, (canvas.height / 32.0).floor()));
        let frame = Frame {
            left: label_width(&rows),
            right: canvas.width - 12.0 - 7.5 * self.variable.chars().take(VARIABLE_LENGTH).count() as f64,
            top: if canvas.title.is_some() { 50.0 } else { 8.0 },
            bottom: canvas.height - if self.bands.is_empty() { 22.0 } else { 42.0 },
        };
        let brush = Brush { sheet, frame, extent: self.extent, heights: heights.unwrap_or((0.0, 1.0)) };
        brush.figure(self, &rows).map(|()| frame)
    }
}

impl<Backend: DrawingBackend> Brush<'_, Backend> {
    fn figure(&self, figure: &Figure, rows: &[(f64, String)]) -> Drawn<Backend> {
        let last = |emphasis| figure.series.iter().rfind(|series| series.emphasis == emphasis);
        if let Some(leading) = last(Emphasis::Solid).filter(|_| figure.shades) {
            self.infinities(leading)?;
            if let Some(compared) = last(Emphasis::Dashed) {
                self.other_infinities(compared, leading)?;
            }
        }
        for y in rows.iter().map(|(y, _)| self.y(*y)) {
            self.stroke(&[[self.frame.left, y], [self.frame.right, y]], self.ink(0.1), 0.5, false)?;
        }
        self.axes(&figure.variable, rows)?;
        figure.series.iter().try_for_each(|series| self.series(series))?;
        self.bands(figure)?;
        if let Some(x) = figure.marker.filter(|x| *x <= figure.extent).map(|x| self.x(x)) {
            self.stroke(&[[x, self.frame.top], [x, self.frame.bottom]], self.ink(0.7), 1.0, true)?;
        }
        self.title()?;
        if self.sheet.canvas.title.is_some() { self.legend(figure) } else { Ok(()) }
    }

    /// The ends of a stretch of the axis, widened so that a single point shows.
    fn stretch(&self, span: [f64; 2]) -> [f64; 2] {
        let [from, to] = span.map(|x| self.x(x));
        [from.min(to - 1.5), to.max(from + 1.5)]
    }

    fn infinities(&self, series: &Series) -> Drawn<Backend> {
        let Frame { top, bottom, .. } = self.frame;
        for (spans, sign, edge, inward) in
            [(&series.above, "+∞", top, 1.0), (&series.below, "−∞", bottom, -1.0)]
        {
            for [from, to] in spans.iter().map(|span| self.stretch(*span)) {
                self.fill([[from, top], [to, bottom]], self.ink(0.07))?;
                self.stroke(
                    &[[from, edge + inward], [to, edge + inward]],
                    self.hue(series.colour, 1.0),
                    2.0,
                    false,
                )?;
                if to - from > 20.0 {
                    self.write(
                        sign,
                        [from.midpoint(to), edge + 13.0 * inward],
                        HPos::Center,
                        12.0,
                        self.ink(0.85),
                    )?;
                }
            }
        }
        Ok(())
    }

    /// Tints a strip along the frame where `series` is infinite, or it would just vanish there.
    /// A stretch that `leading` shares, whole or as its tail, is shaded already.
    fn other_infinities(&self, series: &Series, leading: &Series) -> Drawn<Backend> {
        for (spans, shared, sign, edge, inward) in [
            (&series.above, &leading.above, "+∞", self.frame.top, 1.0),
            (&series.below, &leading.below, "−∞", self.frame.bottom, -1.0),
        ] {
            for [start, end] in spans.iter().filter(|span| !shared.contains(span)) {
                let shared_tail = shared.iter().find(|[from, to]| start < from && to == end);
                let [from, to] = self.stretch([*start, shared_tail.map_or(*end, |tail| tail[0])]);
                self.fill([[from, edge], [to, edge + 13.0 * inward]], self.hue(series.colour, 0.25))?;
                if to - from > 20.0 || spans.len() <= 2 {
                    let middle = [from.midpoint(to), edge + 7.0 * inward];
                    self.write(sign, middle, HPos::Center, 12.0, self.ink(0.85))?;
                }
            }
        }
        Ok(())
    }

    fn pen(&self, series: &Series) -> (RGBColor, f64, bool) {
        match series.emphasis {
            Emphasis::Solid => (self.hue(series.colour, 1.0), 2.0, false),
            Emphasis::Dashed => (self.hue(series.colour, 1.0), 2.0, true),
            Emphasis::Faint => (self.ink(0.45), 1.25, true),
        }
    }

    fn series(&self, series: &Series) -> Drawn<Backend> {
        let place = |point| self.place(point);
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
        let (top, bottom) = (self.frame.bottom + 23.0, self.frame.bottom + 39.0);
        for band in &figure.bands {
            let [from, to] = band.span.map(|x| self.x(x));
            self.fill([[from, top], [to.max(from + 2.0), bottom]], self.hue(band.colour, 0.3))?;
            self.stroke(&[[from, top], [from, bottom]], self.hue(band.colour, 1.0), 1.5, false)?;
            let fits = |label: &&str| 6.2 * label.chars().count() as f64 + 6.0 < to - from;
            if let Some(label) =
                [Some(band.label.as_str()), band.label.rsplit(", ").next()].into_iter().flatten().find(fits)
            {
                self.write(
                    label,
                    [from.midpoint(to), top.midpoint(bottom)],
                    HPos::Center,
                    10.5,
                    self.ink(1.0),
                )?;
            }
        }
        Ok(())
    }

    fn legend(&self, figure: &Figure) -> Drawn<Backend> {
        let mut left = self.frame.left;
        for series in &figure.series {
            let (colour, width, dashed) = self.pen(series);
            self.stroke(&[[left, 35.0], [left + 23.0, 35.0]], colour, width, dashed)?;
            self.write(&series.label, [left + 29.0, 35.0], HPos::Left, 12.0, self.ink(0.85))?;
            left += 7.2 * series.label.chars().count() as f64 + 45.0;
        }
        Ok(())
    }
}
