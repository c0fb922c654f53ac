//! Draws a figure with plotters, on any backend.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use serde::{Deserialize, Serialize};

use super::{Emphasis, Figure, Series};

/// The most characters of the clock's name that stand at the end of the axis.
const VARIABLE_LENGTH: usize = 8;

type Rgb = [u8; 3];
type Drawn<Backend> = Result<(), DrawingAreaErrorKind<<Backend as DrawingBackend>::ErrorType>>;

#[derive(Debug, Clone, Deserialize)]
pub struct Palette {
    pub background: Rgb,
    pub ink: Rgb,
    pub series: [Rgb; 6],
}

/// The size in CSS pixels, and how many of the backend's pixels make one of those.
#[derive(Debug, Clone, Deserialize)]
pub struct Canvas {
    pub width: f64,
    pub height: f64,
    pub scale: f64,
    pub palette: Palette,
    /// A heading, for a picture that leaves the page. It then gets a legend too.
    pub title: Option<String>,
}

/// Where the axis lies, in CSS pixels.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Frame {
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
}

/// About `count` round numbers in `[low, high]`, each with its label.
fn ticks(low: f64, high: f64, count: f64) -> Vec<(f64, String)> {
    let rough = (high - low) / count.max(1.0);
    let power = 10_f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0, 10.0]
        .map(|factor| factor * power)
        .into_iter()
        .find(|step| *step >= rough)
        .unwrap_or(rough);
    let places = (-step.log10().floor()).clamp(0.0, 12.0) as usize;
    let first = (low / step).ceil();
    let values = (0..32)
        .map(|index| (first + f64::from(index)) * step + 0.0)
        .take_while(|value| *value <= high + step * 1e-9);
    let label = |value: f64| {
        if value == 0.0 {
            "0".to_owned()
        } else if (1e-6..1e7).contains(&step) {
            format!("{value:.places$}")
        } else {
            format!("{value:.2e}")
        }
    };
    values.map(|value| (value, label(value).replace('-', "−"))).collect()
}

/// The range of the finite values, with some air.
fn height_range(figure: &Figure) -> Option<(f64, f64)> {
    let [low, high] = figure.heights.or_else(|| figure.height_range())?;
    let size = low.abs().max(high.abs());
    let air = if high - low > size * 1e-9 { (high - low) * 0.12 } else { (size * 0.2).max(1.0) };
    Some((low - air, high + air))
}

struct Painter<'a, Backend: DrawingBackend> {
    area: &'a DrawingArea<Backend, Shift>,
    figure: &'a Figure,
    canvas: &'a Canvas,
    font_factor: f64,
    frame: Frame,
    heights: (f64, f64),
}

/// Draws `figure` over all of `area`.
pub fn draw<Backend: DrawingBackend>(
    area: &DrawingArea<Backend, Shift>,
    figure: &Figure,
    canvas: &Canvas,
) -> Result<Frame, String> {
    draw_with_fonts(area, figure, canvas, 1.0)
}

fn draw_with_fonts<Backend: DrawingBackend>(
    area: &DrawingArea<Backend, Shift>,
    figure: &Figure,
    canvas: &Canvas,
    font_factor: f64,
) -> Result<Frame, String> {
    let heights = height_range(figure);
    let rows = heights.map_or_else(Vec::new, |(low, high)| ticks(low, high, (canvas.height / 32.0).floor()));
    let widest = rows.iter().map(|(_, label)| label.chars().count()).max().unwrap_or(0).max(3);
    let frame = Frame {
        left: 10.0 + 7.8 * widest as f64,
        right: canvas.width - 12.0 - 7.5 * figure.variable.chars().take(VARIABLE_LENGTH).count() as f64,
        top: if canvas.title.is_some() { 50.0 } else { 8.0 },
        bottom: canvas.height - if figure.bands.is_empty() { 22.0 } else { 42.0 },
    };
    let painter =
        Painter { area, figure, canvas, font_factor, frame, heights: heights.unwrap_or((0.0, 1.0)) };
    painter.paint(&rows).map(|()| frame).map_err(|error| error.to_string())
}

/// The figure as an SVG document.
pub fn svg(figure: &Figure, canvas: &Canvas) -> Result<String, String> {
    let mut text = String::new();
    let [width, height] = [canvas.width, canvas.height].map(|length| (length * canvas.scale) as u32);
    // This backend divides every font size by 1.24.
    draw_with_fonts(
        &SVGBackend::with_string(&mut text, (width, height)).into_drawing_area(),
        figure,
        canvas,
        1.24,
    )?;
    // plotters draws on whole pixels, so the picture is made large and shown small.
    Ok(text.replacen(
        &format!("width=\"{width}\" height=\"{height}\""),
        &format!("width=\"{}\" height=\"{}\"", canvas.width, canvas.height),
        1,
    ))
}

impl<Backend: DrawingBackend> Painter<'_, Backend> {
    fn paint(&self, rows: &[(f64, String)]) -> Drawn<Backend> {
        self.area.fill(&self.colour(self.canvas.palette.background, 1.0))?;
        let last = |emphasis| self.figure.series.iter().rfind(|series| series.emphasis == emphasis);
        if let Some(leading) = last(Emphasis::Solid).filter(|_| self.figure.shades) {
            self.infinities(leading)?;
            if let Some(compared) = last(Emphasis::Dashed) {
                self.other_infinities(compared, leading)?;
            }
        }
        self.axes(rows)?;
        self.figure.series.iter().try_for_each(|series| self.series(series))?;
        self.bands()?;
        if let Some(x) = self.figure.marker.filter(|x| *x <= self.figure.extent).map(|x| self.x(x)) {
            self.stroke(&[[x, self.frame.top], [x, self.frame.bottom]], self.ink(0.7), 1.0, true)?;
        }
        self.heading()?;
        self.area.present()
    }

    /// The colour mixed with the background, since not every reader of SVG honours opacity.
    fn colour(&self, rgb: Rgb, strength: f64) -> RGBColor {
        let mix = |channel: usize| {
            (f64::from(rgb[channel]) * strength
                + f64::from(self.canvas.palette.background[channel]) * (1.0 - strength)) as u8
        };
        RGBColor(mix(0), mix(1), mix(2))
    }

    fn ink(&self, strength: f64) -> RGBColor {
        self.colour(self.canvas.palette.ink, strength)
    }

    fn hue(&self, index: usize, strength: f64) -> RGBColor {
        self.colour(self.canvas.palette.series[index % self.canvas.palette.series.len()], strength)
    }

    fn x(&self, x: f64) -> f64 {
        self.frame.left + x / self.figure.extent * (self.frame.right - self.frame.left)
    }

    /// The ends of a stretch of the axis, widened so that a single point shows.
    fn stretch(&self, span: [f64; 2]) -> [f64; 2] {
        let [from, to] = span.map(|x| self.x(x));
        [from.min(to - 1.5), to.max(from + 1.5)]
    }

    fn y(&self, y: f64) -> f64 {
        self.frame.bottom
            - (y - self.heights.0) / (self.heights.1 - self.heights.0) * (self.frame.bottom - self.frame.top)
    }

    fn device(&self, [x, y]: [f64; 2]) -> (i32, i32) {
        let whole = |length: f64| (length * self.canvas.scale).round().clamp(-1e6, 1e6) as i32;
        (whole(x), whole(y))
    }

    fn thickness(&self, width: f64) -> u32 {
        (width * self.canvas.scale).round().max(1.0) as u32
    }

    fn stroke(&self, points: &[[f64; 2]], colour: RGBColor, width: f64, dashed: bool) -> Drawn<Backend> {
        let (points, style) =
            (points.iter().map(|point| self.device(*point)), colour.stroke_width(self.thickness(width)));
        if dashed {
            self.area.draw(&plotters::element::DashedPathElement::new(
                points,
                self.thickness(5.0),
                self.thickness(4.0),
                style,
            ))
        } else {
            self.area.draw(&PathElement::new(points.collect::<Vec<_>>(), style))
        }
    }

    fn fill(&self, corners: [[f64; 2]; 2], colour: RGBColor) -> Drawn<Backend> {
        self.area.draw(&Rectangle::new(corners.map(|corner| self.device(corner)), colour.filled()))
    }

    fn write(&self, text: &str, at: [f64; 2], anchor: HPos, size: f64, colour: RGBColor) -> Drawn<Backend> {
        let style = ("sans-serif", size * self.canvas.scale * self.font_factor)
            .into_font()
            .color(&colour)
            .pos(Pos::new(anchor, VPos::Center));
        self.area.draw(&Text::new(text.replace(char::is_control, " "), self.device(at), style))
    }

    fn axes(&self, rows: &[(f64, String)]) -> Drawn<Backend> {
        let Frame { left, right, top, bottom } = self.frame;
        for (y, label) in rows {
            self.stroke(&[[left, self.y(*y)], [right, self.y(*y)]], self.ink(0.1), 0.5, false)?;
            self.write(label, [left - 7.0, self.y(*y)], HPos::Right, 12.0, self.ink(0.75))?;
        }
        for (x, label) in ticks(0.0, self.figure.extent, (right - left) / 56.0) {
            self.stroke(&[[self.x(x), bottom], [self.x(x), bottom + 4.0]], self.ink(0.5), 1.0, false)?;
            self.write(&label, [self.x(x), bottom + 13.0], HPos::Center, 12.0, self.ink(0.75))?;
        }
        self.write(
            &self.figure.variable.chars().take(VARIABLE_LENGTH).collect::<String>(),
            [right + 6.0, bottom],
            HPos::Left,
            13.0,
            self.ink(0.9),
        )?;
        self.stroke(&[[left, top], [left, bottom], [right, bottom]], self.ink(0.5), 1.0, false)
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
        let place = |[x, y]: &[f64; 2]| [self.x(*x), self.y(*y)];
        let (colour, width, dashed) = self.pen(series);
        for path in &series.paths {
            self.stroke(&path.iter().map(place).collect::<Vec<_>>(), colour, width, dashed)?;
        }
        if series.emphasis == Emphasis::Faint {
            return Ok(());
        }
        let dot = |point: &[f64; 2], radius: f64, colour: RGBColor| {
            self.area.draw(&Circle::new(self.device(place(point)), self.thickness(radius), colour.filled()))
        };
        for point in &series.open {
            dot(point, 4.0, colour)?;
            dot(point, 2.4, self.ink(0.0))?;
        }
        series.closed.iter().try_for_each(|point| dot(point, 3.6, colour))
    }

    fn bands(&self) -> Drawn<Backend> {
        let (top, bottom) = (self.frame.bottom + 23.0, self.frame.bottom + 39.0);
        for band in &self.figure.bands {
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

    fn heading(&self) -> Drawn<Backend> {
        let Some(title) = &self.canvas.title else { return Ok(()) };
        self.write(title, [self.frame.left, 15.0], HPos::Left, 13.0, self.ink(1.0))?;
        let mut left = self.frame.left;
        for series in &self.figure.series {
            let (colour, width, dashed) = self.pen(series);
            self.stroke(&[[left, 35.0], [left + 23.0, 35.0]], colour, width, dashed)?;
            self.write(&series.label, [left + 29.0, 35.0], HPos::Left, 12.0, self.ink(0.85))?;
            left += 7.2 * series.label.chars().count() as f64 + 45.0;
        }
        Ok(())
    }
}
