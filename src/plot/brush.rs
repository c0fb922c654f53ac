//! What figures and maps are both drawn with: a frame with axes, and strokes in CSS pixels.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use serde::{Deserialize, Serialize};

use super::labels::wrapped;
use super::scale::{Scale, Tick, level_ticks};

/// The most characters of the clock's name that stand at the end of the axis.
pub const VARIABLE_LENGTH: usize = 8;

pub type Rgb = [u8; 3];
pub type Drawn<Backend> = Result<(), DrawingAreaErrorKind<<Backend as DrawingBackend>::ErrorType>>;

#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Palette {
    pub background: Rgb,
    pub ink: Rgb,
    pub series: [Rgb; 6],
}

/// The size in CSS pixels, and how many of the backend's pixels make one of those.
#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS), ts(optional_fields))]
pub struct Canvas {
    pub width: f64,
    pub height: f64,
    pub scale: f64,
    pub palette: Palette,
    /// A heading, for a picture that leaves the page. It then gets a legend too.
    pub title: Option<String>,
}

/// Where the axes lie, in CSS pixels, and the values at their ends.
#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Frame {
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
    pub across: [f64; 2],
    pub upwards: [f64; 2],
}

/// Something that can be drawn with plotters, on any backend.
pub trait Picture {
    /// Draws it over all of the surface, and returns where its axes lie.
    fn paint<Backend: DrawingBackend>(
        &self,
        sheet: Sheet<'_, Backend>,
    ) -> Result<Frame, DrawingAreaErrorKind<Backend::ErrorType>>;
}

/// What a picture is drawn on.
pub struct Sheet<'a, Backend: DrawingBackend> {
    area: &'a DrawingArea<Backend, Shift>,
    pub(super) canvas: &'a Canvas,
    font_factor: f64,
}

/// Draws `picture` over all of `area`.
pub fn draw<Backend: DrawingBackend>(
    area: &DrawingArea<Backend, Shift>,
    picture: &impl Picture,
    canvas: &Canvas,
) -> Result<Frame, String> {
    Sheet { area, canvas, font_factor: 1.0 }.show(picture)
}

/// The picture as an SVG document.
pub fn svg(picture: &impl Picture, canvas: &Canvas) -> Result<String, String> {
    let mut text = String::new();
    let [width, height] = [canvas.width, canvas.height].map(|length| (length * canvas.scale) as u32);
    let area = SVGBackend::with_string(&mut text, (width, height)).into_drawing_area();
    // This backend divides every font size by 1.24.
    Sheet { area: &area, canvas, font_factor: 1.24 }.show(picture)?;
    drop(area);
    // plotters draws on whole pixels, so the picture is made large and shown small.
    Ok(text.replacen(
        &format!("width=\"{width}\" height=\"{height}\""),
        &format!("width=\"{}\" height=\"{}\"", canvas.width, canvas.height),
        1,
    ))
}

impl<Backend: DrawingBackend> Sheet<'_, Backend> {
    fn show(self, picture: &impl Picture) -> Result<Frame, String> {
        let (area, [red, green, blue]) = (self.area, self.canvas.palette.background);
        let painted = area.fill(&RGBColor(red, green, blue)).and_then(|()| picture.paint(self));
        painted.and_then(|frame| area.present().map(|()| frame)).map_err(|error| error.to_string())
    }
}

/// A sheet with axes.
pub struct Brush<'a, Backend: DrawingBackend> {
    pub sheet: Sheet<'a, Backend>,
    pub frame: Frame,
    pub upwards: Scale,
}

/// The room that the labels of `ticks` need.
pub fn label_width(ticks: &[Tick]) -> f64 {
    10.0 + 7.8 * ticks.iter().map(|tick| tick.label.chars().count()).max().unwrap_or(0).max(3) as f64
}

/// How far a label of a level axis over `range` can stand out past either end, on a canvas of `width`.
pub fn overhang(range: [f64; 2], width: f64) -> f64 {
    // The frame is narrower than the canvas, so it has no finer ticks than these.
    let longest = level_ticks(range, width).iter().map(|tick| tick.label.chars().count()).max().unwrap_or(0);
    3.0 + 3.9 * longest as f64
}

/// The title and the caption of a picture that leaves the page, in lines that fit beside its left margin.
pub struct Heading {
    /// Each with its size, and the height of its middle.
    lines: Vec<(String, f64, f64)>,
    /// How much of the canvas they take.
    pub height: f64,
}

impl Heading {
    pub fn new(canvas: &Canvas, caption: &str, left: f64) -> Self {
        let mut heading = Self { lines: Vec::new(), height: 0.0 };
        let Some(title) = &canvas.title else { return heading };
        heading.height = 6.0;
        for (text, size) in [(title.as_str(), 13.0), (caption, 11.0)] {
            for line in wrapped(text, ((canvas.width - left - 6.0) / (0.62 * size)) as usize) {
                heading.lines.push((line, size, heading.height + 0.7 * size));
                heading.height += 1.4 * size;
            }
        }
        heading
    }
}

impl<Backend: DrawingBackend> Brush<'_, Backend> {
    /// The colour mixed with the background, since not every reader of SVG honours opacity.
    pub fn colour(&self, rgb: Rgb, strength: f64) -> RGBColor {
        let mix = |channel: usize| {
            (f64::from(rgb[channel]) * strength
                + f64::from(self.sheet.canvas.palette.background[channel]) * (1.0 - strength))
                as u8
        };
        RGBColor(mix(0), mix(1), mix(2))
    }

    pub fn ink(&self, strength: f64) -> RGBColor {
        self.colour(self.sheet.canvas.palette.ink, strength)
    }

    pub fn hue(&self, index: usize, strength: f64) -> RGBColor {
        self.colour(
            self.sheet.canvas.palette.series[index % self.sheet.canvas.palette.series.len()],
            strength,
        )
    }

    pub fn x(&self, x: f64) -> f64 {
        let Frame { left, right, across: [low, high], .. } = self.frame;
        left + (x - low) / (high - low) * (right - left)
    }

    pub fn y(&self, y: f64) -> f64 {
        self.frame.bottom - self.upwards.share(y) * (self.frame.bottom - self.frame.top)
    }

    fn device(&self, [x, y]: [f64; 2]) -> (i32, i32) {
        let whole = |length: f64| (length * self.sheet.canvas.scale).round().clamp(-1e6, 1e6) as i32;
        (whole(x), whole(y))
    }

    fn thickness(&self, width: f64) -> u32 {
        (width * self.sheet.canvas.scale).round().max(1.0) as u32
    }

    pub fn stroke(&self, points: &[[f64; 2]], colour: RGBColor, width: f64, dashed: bool) -> Drawn<Backend> {
        let (mut points, style) = (
            points.iter().map(|point| self.device(*point)).collect::<Vec<_>>(),
            colour.stroke_width(self.thickness(width)),
        );
        points.dedup();
        if dashed {
            self.sheet.area.draw(&plotters::element::DashedPathElement::new(
                points,
                self.thickness(5.0),
                self.thickness(4.0),
                style,
            ))
        } else {
            self.sheet.area.draw(&PathElement::new(points, style))
        }
    }

    pub fn fill(&self, corners: [[f64; 2]; 2], colour: RGBColor) -> Drawn<Backend> {
        self.sheet.area.draw(&Rectangle::new(corners.map(|corner| self.device(corner)), colour.filled()))
    }

    pub fn write(
        &self,
        text: &str,
        at: [f64; 2],
        anchor: HPos,
        size: f64,
        colour: RGBColor,
    ) -> Drawn<Backend> {
        let style = ("sans-serif", size * self.sheet.canvas.scale * self.sheet.font_factor)
            .into_font()
            .color(&colour)
            .pos(Pos::new(anchor, VPos::Center));
        self.sheet.area.draw(&Text::new(text.replace(char::is_control, " "), self.device(at), style))
    }

    /// The pixel of a point.
    pub fn place(&self, [x, y]: &[f64; 2]) -> [f64; 2] {
        [self.x(*x), self.y(*y)]
    }

    pub fn polygon(&self, corners: &[[f64; 2]], colour: RGBColor) -> Drawn<Backend> {
        let corners: Vec<_> = corners.iter().map(|corner| self.device(*corner)).collect();
        if corners.len() < 3 { Ok(()) } else { self.sheet.area.draw(&Polygon::new(corners, colour.filled())) }
    }

    pub fn dot(&self, centre: [f64; 2], radius: f64, colour: RGBColor) -> Drawn<Backend> {
        self.sheet.area.draw(&Circle::new(self.device(centre), self.thickness(radius), colour.filled()))
    }

    pub fn heading(&self, heading: &Heading) -> Drawn<Backend> {
        heading.lines.iter().try_for_each(|(line, size, y)| {
            self.write(line, [self.frame.left, *y], HPos::Left, *size, self.ink(1.0))
        })
    }

    /// Both axes, with the labels of `rows`, and `variable` at the end of the lower one.
    pub fn axes(&self, variable: &str, rows: &[Tick]) -> Drawn<Backend> {
        let Frame { left, right, top, bottom, across, .. } = self.frame;
        for Tick { at: y, label } in rows {
            self.write(label, [left - 7.0, self.y(*y)], HPos::Right, 12.0, self.ink(0.75))?;
        }
        for Tick { at: x, label } in level_ticks(across, right - left) {
            self.stroke(&[[self.x(x), bottom], [self.x(x), bottom + 4.0]], self.ink(0.5), 1.0, false)?;
            self.write(&label, [self.x(x), bottom + 13.0], HPos::Center, 12.0, self.ink(0.75))?;
        }
        self.write(
            &variable.chars().take(VARIABLE_LENGTH).collect::<String>(),
            [right + 6.0, bottom],
            HPos::Left,
            13.0,
            self.ink(0.9),
        )?;
        self.stroke(&[[left, top], [left, bottom], [right, bottom]], self.ink(0.5), 1.0, false)
    }

    /// Cuts a gap through the picture at each break of `scale`, which runs from `bottom` to `top`.
    pub fn breaks(&self, scale: &Scale, [left, right]: [f64; 2], [bottom, top]: [f64; 2]) -> Drawn<Backend> {
        for [low, high] in scale.breaks().map(|shares| shares.map(|share| bottom + share * (top - bottom))) {
            self.fill([[left - 1.0, high], [right + 1.0, low]], self.ink(0.0))?;
            for y in [low, high] {
                self.stroke(&[[left, y], [right, y]], self.ink(0.3), 0.5, true)?;
                self.stroke(&[[left - 5.0, y + 2.0], [left + 5.0, y - 2.0]], self.ink(0.8), 1.0, false)?;
            }
        }
        Ok(())
    }
}
