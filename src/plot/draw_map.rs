//! Draws a map.

use plotters::prelude::{DrawingAreaErrorKind, DrawingBackend, RGBColor};
use plotters::style::text_anchor::HPos;

use super::Border;
use super::brush::{Brush, Drawn, Frame, Heading, Picture, Sheet, VARIABLE_LENGTH, label_width, overhang};
use super::coordinate::floats;
use super::map::{Area, CostMap, Mark, beyond};
use super::scale::{Scale, Tick, ticks};

/// How many shades the scale has.
const LEVELS: u32 = 32;
/// From one line of a hatching to the next, in pixels.
const PITCH: f64 = 9.0;

impl Picture for CostMap {
    fn paint<Backend: DrawingBackend>(
        &self,
        sheet: Sheet<'_, Backend>,
    ) -> Result<Frame, DrawingAreaErrorKind<Backend::ErrorType>> {
        let (canvas, map) = (sheet.canvas, self.cropped());
        let ([across, upwards], scale) = (map.ranges(), map.scale());
        let rows = ticks(upwards, (canvas.height / 40.0).floor().min(10.0));
        let costs =
            scale.as_ref().map_or_else(Vec::new, |it| it.ticks((canvas.height / 44.0).floor().min(10.0)));
        let name = 7.5 * self.variables[0].chars().take(VARIABLE_LENGTH).count() as f64;
        let quantity = 12.0 + 7.0 * map.quantity().len() as f64;
        let overhang = overhang(across, canvas.width);
        let left = label_width(&rows).max(overhang);
        let heading = Heading::new(canvas, &map.caption, left);
        let frame = Frame {
            left,
            right: canvas.width - (22.0 + label_width(&costs)).max(12.0 + name).max(quantity).max(overhang),
            top: heading.height + if canvas.title.is_some() { 26.0 } else { 22.0 },
            bottom: canvas.height - 22.0,
            across,
            upwards,
        };
        let brush = Brush { sheet, frame, upwards: Scale::linear(upwards) };
        brush.map(&map, scale.as_ref())?;
        scale.iter().try_for_each(|scale| brush.scale(map.quantity(), scale, &costs))?;
        brush.axes(&self.variables[0], &rows)?;
        let name: String = self.variables[1].chars().take(VARIABLE_LENGTH).collect();
        brush.write(&name, [frame.left - 4.0, frame.top - 12.0], HPos::Left, 13.0, brush.ink(0.9))?;
        brush.heading(&heading).map(|()| frame)
    }
}

impl<Backend: DrawingBackend> Brush<'_, Backend> {
    fn map(&self, map: &CostMap, scale: Option<&Scale>) -> Drawn<Backend> {
        let Frame { left, right, top, bottom, .. } = self.frame;
        self.hatch(&[[left, top], [right, top], [right, bottom], [left, bottom]], 1.0, self.ink(0.28))?;
        for cell in &map.cells {
            let marks = cell
                .corners
                .iter()
                .map(|(at, cost, _)| Some((self.place(&floats(at)), scale?.share(cost.as_ref()?.float))));
            let corners: Vec<_> = cell.corners.iter().map(|(at, ..)| self.place(&floats(at))).collect();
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
        let waiting: Vec<_> = map.waiting.iter().map(|at| self.place(&floats(at))).collect();
        self.stroke(&waiting, self.hue(3, 0.55), 3.5, false)?;
        for cell in map.cells.iter().filter(|cell| map.rules.is_empty() && cell.corners.len() > 2) {
            self.outline(cell, self.ink(0.8), 1.0)?;
        }
        map.rules.iter().try_for_each(|rule| self.outline(rule, self.hue(1, 1.0), 2.0))?;
        waiting.iter().take(1).try_for_each(|start| self.dot(*start, 3.5, self.hue(3, 1.0)))?;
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
                let [from, to] = [from, to].map(|at| self.place(&floats(at)));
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

    fn label(&self, rule: &Area) -> Drawn<Backend> {
        let Some((label, [x, y])) = rule.caption(|at| self.place(&floats(at))) else { return Ok(()) };
        let (half, y) = (3.1 * label.chars().count() as f64 + 3.0, y.min(self.frame.bottom - 12.0));
        self.fill([[x - half, y - 7.0], [x + half, y + 7.0]], self.ink(0.0))?;
        self.write(label, [x, y], HPos::Center, 10.5, self.ink(1.0))
    }

    fn scale(&self, quantity: &str, scale: &Scale, labels: &[Tick]) -> Drawn<Backend> {
        let Frame { right, top, bottom, .. } = self.frame;
        let (left, bottom) = (right + 10.0, bottom - 16.0);
        self.shade(&[
            ([left, bottom], 0.0),
            ([left + 10.0, bottom], 0.0),
            ([left + 10.0, top], 1.0),
            ([left, top], 1.0),
        ])?;
        self.write(quantity, [left, top - 12.0], HPos::Left, 12.0, self.ink(0.75))?;
        self.breaks(scale, [left, left + 10.0], [bottom, top])?;
        labels.iter().try_for_each(|Tick { at, label }| {
            let y = bottom + scale.share(*at) * (top - bottom);
            self.stroke(&[[left + 10.0, y], [left + 13.0, y]], self.ink(0.5), 1.0, false)?;
            self.write(label, [left + 16.0, y], HPos::Left, 12.0, self.ink(0.75))
        })
    }
}
