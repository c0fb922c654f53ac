//! A map of the plane of two clocks: what to draw, in floats, and how.

use plotters::prelude::{DrawingAreaErrorKind, DrawingBackend, RGBColor};
use plotters::style::text_anchor::HPos;
use serde::{Deserialize, Serialize};

use super::brush::{Brush, Drawn, Frame, Picture, Sheet, VARIABLE_LENGTH, label_width, ticks};
use super::figure::pixels;
use super::{Border, Polygon, Section};

/// How many shades the scale has.
const LEVELS: u32 = 32;
/// From one line of a hatching to the next, in pixels.
const PITCH: f64 = 9.0;

/// A point, with a number that is affine over its polygon.
type Mark = ([f64; 2], f64);

/// A convex polygon, a segment or a point.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Area {
    /// Anticlockwise, each with its cost and the side that leads on to the next. No cost stands for `−∞`.
    corners: Vec<([f64; 2], Option<f64>, Border)>,
    /// For a strategy's rule, what it does.
    label: String,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct CostMap {
    /// The clock across, and the clock upwards.
    variables: [String; 2],
    /// The ends of the axes, which start at 0.
    extents: [f64; 2],
    /// What none of them covers is `+∞`.
    cells: Vec<Area>,
    /// If there are any, they are outlined in place of the cells.
    pub rules: Vec<Area>,
    /// The state from which the plot beside it waits, and whether that wait stays in the plane.
    start: ([f64; 2], bool),
}

impl Area {
    fn new(Polygon { corners, cost }: &Polygon) -> Self {
        let each = corners.iter().map(|(at, border)| {
            (at.each_ref().map(pixels), cost.as_ref().map(|cost| pixels(&cost.at(at))), *border)
        });
        Self { corners: each.collect(), label: String::new() }
    }

    /// The cell of a rule. No cost jumps at its sides.
    pub fn outlining(polygon: &Polygon, label: String) -> Self {
        let mut area = Self { label, ..Self::new(polygon) };
        area.corners
            .iter_mut()
            .filter(|(.., border)| *border == Border::Jump)
            .for_each(|(.., border)| *border = Border::Open);
        area
    }
}

impl CostMap {
    pub fn new(variables: [String; 2], Section { plane, extents, .. }: &Section, cells: &[Polygon]) -> Self {
        Self {
            variables,
            extents: extents.each_ref().map(|extent| pixels(extent).max(1e-100)),
            cells: cells.iter().map(Area::new).collect(),
            rules: Vec::new(),
            start: (plane.axes.map(|clock| pixels(&plane.point[clock])), plane.point.len() == 2),
        }
    }

    /// The ends of the scale, if a cost is finite. A single cost stands in its middle.
    fn range(&self) -> Option<(f64, f64)> {
        let costs = self.cells.iter().flat_map(|cell| &cell.corners).filter_map(|(_, cost, _)| *cost);
        let (low, high) = costs
            .map(|cost| (cost, cost))
            .reduce(|(low, high), (cost, _)| (low.min(cost), high.max(cost)))?;
        let size = low.abs().max(high.abs());
        let air = if high - low > size * 1e-9 { 0.0 } else { (size * 0.2).max(1.0) };
        Some((low - air, high + air))
    }
}

/// The part of a convex polygon in which `sign` times its number is at least `sign` times `level`.
fn beyond(marks: &[Mark], level: f64, sign: f64) -> Vec<Mark> {
    let mut kept = Vec::new();
    for (&(from, own), &(to, next)) in marks.iter().zip(marks.iter().cycle().skip(1)) {
        let [is_in, stays_in] = [own, next].map(|number| (number - level) * sign >= 0.0);
        kept.extend(is_in.then_some((from, own)));
        if is_in != stays_in {
            let share = (level - own) / (next - own);
            kept.push(([0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])), level));
        }
    }
    kept
}

impl Picture for CostMap {
    fn paint<Backend: DrawingBackend>(
        &self,
        sheet: Sheet<'_, Backend>,
    ) -> Result<Frame, DrawingAreaErrorKind<Backend::ErrorType>> {
        let (canvas, range) = (sheet.canvas, self.range());
        let rows = ticks(0.0, self.extents[1], (canvas.height / 40.0).floor());
        let scale =
            range.map_or_else(Vec::new, |(low, high)| ticks(low, high, (canvas.height / 44.0).floor()));
        let name = 7.5 * self.variables[0].chars().take(VARIABLE_LENGTH).count() as f64;
        let frame = Frame {
            left: label_width(&rows),
            right: canvas.width - (22.0 + label_width(&scale)).max(12.0 + name),
            top: if canvas.title.is_some() { 50.0 } else { 22.0 },
            bottom: canvas.height - 22.0,
        };
        let brush = Brush { sheet, frame, extent: self.extents[0], heights: (0.0, self.extents[1]) };
        brush.map(self, range.unwrap_or((0.0, 1.0)))?;
        range.iter().try_for_each(|range| brush.scale(*range, &scale))?;
        brush.axes(&self.variables[0], &rows)?;
        let name: String = self.variables[1].chars().take(VARIABLE_LENGTH).collect();
        brush.write(&name, [frame.left - 4.0, frame.top - 12.0], HPos::Left, 13.0, brush.ink(0.9))?;
        brush.title().map(|()| frame)
    }
}

impl<Backend: DrawingBackend> Brush<'_, Backend> {
    fn map(&self, map: &CostMap, (low, high): (f64, f64)) -> Drawn<Backend> {
        let Frame { left, right, top, bottom } = self.frame;
        self.hatch(&[[left, top], [right, top], [right, bottom], [left, bottom]], 1.0, self.ink(0.28))?;
        for cell in &map.cells {
            let marks = cell
                .corners
                .iter()
                .map(|(at, cost, _)| Some((self.place(at), ((*cost)? - low) / (high - low))));
            let corners: Vec<_> = cell.corners.iter().map(|(at, ..)| self.place(at)).collect();
            match marks.collect::<Option<Vec<_>>>() {
                Some(marks) if marks.len() > 2 => self.shade(&marks)?,
                None if corners.len() > 2 => {
                    self.polygon(&corners, self.hue(1, 0.15))?;
                    self.hatch(&corners, -1.0, self.hue(1, 0.8))?;
                }
                marks => self.thread(&corners, marks.as_deref())?,
            }
        }
        // Borders often run along the line of waiting, and must show on top of it.
        let (start @ [x, y], stays_in_plane) = map.start;
        let wait = if stays_in_plane { (map.extents[0] - x).min(map.extents[1] - y) } else { 0.0 };
        self.stroke(&[self.place(&start), self.place(&[x + wait, y + wait])], self.hue(3, 0.55), 3.5, false)?;
        for cell in map.cells.iter().filter(|cell| map.rules.is_empty() && cell.corners.len() > 2) {
            self.outline(cell, self.ink(0.8), 1.0)?;
        }
        map.rules.iter().try_for_each(|rule| self.outline(rule, self.hue(1, 1.0), 2.0))?;
        self.dot(self.place(&start), 3.5, self.hue(3, 1.0))?;
        map.rules.iter().try_for_each(|rule| self.label(rule))
    }

    /// The colour at this share of the scale. It grows stronger all the way, so it reads in grey too.
    fn tone(&self, share: f64) -> RGBColor {
        let [cheap, dear] = [2, 0].map(|index| self.sheet.canvas.palette.series[index].map(f64::from));
        let rgb = [0, 1, 2].map(|channel| (cheap[channel] + share * (dear[channel] - cheap[channel])) as u8);
        self.colour(rgb, 0.14 + 0.7 * share)
    }

    /// Each shade is laid over the one before, so that no seam shows between them.
    fn shade(&self, marks: &[Mark]) -> Drawn<Backend> {
        let least = marks.iter().fold(1.0, |least, (_, share)| share.min(least));
        let first = ((least * f64::from(LEVELS)) as u32).min(LEVELS - 1);
        (first..LEVELS).try_for_each(|level| {
            let from = f64::from(level) / f64::from(LEVELS);
            let part = beyond(marks, if level == first { -1.0 } else { from }, 1.0);
            self.polygon(
                &part.iter().map(|(at, _)| *at).collect::<Vec<_>>(),
                self.tone(from + 0.5 / f64::from(LEVELS)),
            )
        })
    }

    /// Fills a convex polygon with lines that rise to the right, or with a `slant` of −1 fall.
    fn hatch(&self, corners: &[[f64; 2]], slant: f64, colour: RGBColor) -> Drawn<Backend> {
        let marks: Vec<Mark> = corners.iter().map(|&[x, y]| ([x, y], (x + slant * y) / PITCH)).collect();
        let (first, last) = marks.iter().fold((i32::MAX, i32::MIN), |(first, last), (_, line)| {
            (first.min(*line as i32), last.max(*line as i32))
        });
        (first..=last).map(f64::from).try_for_each(|line| {
            let stripe = beyond(&beyond(&marks, line, 1.0), line + 0.16, -1.0);
            self.polygon(&stripe.iter().map(|(at, _)| *at).collect::<Vec<_>>(), colour)
        })
    }

    /// A cell without area, as a thick line or a dot. It has no `marks` if it is `−∞`.
    fn thread(&self, corners: &[[f64; 2]], marks: Option<&[Mark]>) -> Drawn<Backend> {
        let (Some(from), Some(to)) = (corners.first(), corners.last()) else { return Ok(()) };
        let at = |share: f64| [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]));
        let tone = |share: f64| {
            marks.map_or(self.hue(1, 0.8), |marks| {
                self.tone(marks[0].1 + share * (marks[marks.len() - 1].1 - marks[0].1))
            })
        };
        if from == to {
            return self.dot(*from, 5.0, self.ink(0.8)).and_then(|()| self.dot(*from, 4.0, tone(0.0)));
        }
        self.stroke(corners, self.ink(0.8), 8.0, false)?;
        let mut shares = (0..LEVELS).map(|step| f64::from(step) / f64::from(LEVELS));
        shares.try_for_each(|share| self.stroke(&[at(share), *to], tone(share), 6.0, false))
    }

    /// Open sides are dashed. Where the cost jumps they stand a little inside, clear of the neighbour that owns them.
    fn outline(&self, area: &Area, colour: RGBColor, width: f64) -> Drawn<Backend> {
        let sides = area.corners.iter().zip(area.corners.iter().cycle().skip(1));
        sides.filter(|((.., border), _)| *border != Border::None).try_for_each(
            |((from, _, border), (to, ..))| {
                let [from, to] = [from, to].map(|at| self.place(at));
                let inset = if *border == Border::Jump {
                    3.0 / (to[0] - from[0]).hypot(to[1] - from[1]).max(1.0)
                } else {
                    0.0
                };
                let moved = |[x, y]: [f64; 2]| [x + inset * (to[1] - from[1]), y - inset * (to[0] - from[0])];
                self.stroke(&[moved(from), moved(to)], colour, width, *border != Border::Closed)
            },
        )
    }

    /// A rule's label, or else its last part, where that fits.
    fn label(&self, area: &Area) -> Drawn<Backend> {
        let marks: Vec<Mark> = area.corners.iter().map(|(at, ..)| (self.place(at), self.y(at[1]))).collect();
        let mean = |axis: usize| marks.iter().map(|(at, _)| at[axis]).sum::<f64>() / marks.len() as f64;
        let row = beyond(&beyond(&marks, mean(1) - 1.0, 1.0), mean(1) + 1.0, -1.0);
        let (from, to) =
            row.iter().fold((f64::MAX, f64::MIN), |(from, to), ([x, _], _)| (from.min(*x), to.max(*x)));
        let half = |label: &str| 3.1 * label.chars().count() as f64 + 3.0;
        let labels = [Some(area.label.as_str()), area.label.rsplit(", ").next()];
        let Some(label) = labels.into_iter().flatten().find(|label| 2.0 * half(label) < to - from) else {
            return Ok(());
        };
        let [x, y] = [from.midpoint(to), mean(1).clamp(self.frame.top, self.frame.bottom - 12.0)];
        self.fill([[x - half(label), y - 7.0], [x + half(label), y + 7.0]], self.ink(0.0))?;
        self.write(label, [x, y], HPos::Center, 10.5, self.ink(1.0))
    }

    fn scale(&self, (low, high): (f64, f64), labels: &[(f64, String)]) -> Drawn<Backend> {
        let Frame { right, top, bottom, .. } = self.frame;
        let (left, bottom) = (right + 10.0, bottom - 16.0);
        self.shade(&[
            ([left, bottom], 0.0),
            ([left + 10.0, bottom], 0.0),
            ([left + 10.0, top], 1.0),
            ([left, top], 1.0),
        ])?;
        self.write("cost", [left, top - 12.0], HPos::Left, 12.0, self.ink(0.75))?;
        labels.iter().try_for_each(|(cost, label)| {
            let y = bottom + (cost - low) / (high - low) * (top - bottom);
            self.stroke(&[[left + 10.0, y], [left + 13.0, y]], self.ink(0.5), 1.0, false)?;
            self.write(label, [left + 16.0, y], HPos::Left, 12.0, self.ink(0.75))
        })
    }
}
