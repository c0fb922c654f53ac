//! A map as a pgfplots picture. Its corners are exact fractions, except where a window cuts it.

use super::Border;
use super::coordinate::{Point, floats};
use super::labels::cut;
use super::map::{Area, CostMap};
use super::pgf_axis::{
    LONGEST_VARIABLE, Ruler, WIDTH, axis, heading, picture, plain_axis, relative, short, tick_label,
    tick_options,
};
use super::scale::{Scale, level_ticks};
use crate::formats::{Export, tex_name, tex_variable};

/// About how many of the page's pixels each side is long.
const SIDE: f64 = 0.76 * WIDTH;
/// How far inside its cell a side stands at which the cost jumps, in points.
const INSET: f64 = 2.0;

struct Layout {
    ranges: [[f64; 2]; 2],
    rulers: [Ruler; 2],
    /// That of the colours, if a cost is finite.
    scale: Option<Scale>,
}

impl Layout {
    fn pair(&self, [x, y]: &Point) -> String {
        format!("{},{}", self.rulers[0].exact(x), self.rulers[1].exact(y))
    }

    fn place(&self, point: &Point) -> String {
        format!("(axis cs:{})", self.pair(point))
    }

    /// How far along each axis `point` lies, from 0 to 1.
    fn shares(&self, point: &Point) -> [f64; 2] {
        [0, 1].map(|axis| Scale::linear(self.ranges[axis]).share(floats(point)[axis]))
    }

    fn options(&self, map: &CostMap) -> Vec<String> {
        let [across, up] = map.variables.each_ref().map(|name| tex_variable(&cut(name, LONGEST_VARIABLE)));
        let side = |name: char, index: usize| {
            let range = self.ranges[index];
            plain_axis(name, range, &self.rulers[index], &level_ticks(range, WIDTH), tick_label)
        };
        let mut options = vec![
            heading(&map.title, &map.caption),
            format!("  width=5.5cm, height=5.5cm, xlabel={{${across}$}}, ylabel={{${up}$}},"),
            "  axis background/.style={pattern=north east lines, pattern color=black!30},".to_owned(),
            side('x', 0),
            side('y', 1),
        ];
        options.extend(self.scale.as_ref().map(|scale| colour_bar(map.quantity(), scale)));
        options
    }

    fn cell(&self, Area { corners, .. }: &Area) -> String {
        let marks: Option<Vec<_>> = corners
            .iter()
            .map(|(at, cost, _)| {
                let share = self.scale.as_ref()?.share(cost.as_ref()?.float);
                Some(format!("({}) [{share:.4}]", self.pair(at)))
            })
            .collect();
        let Some(marks) = marks else {
            let path: Vec<_> = corners.iter().map(|(at, ..)| self.place(at)).collect();
            let style = "orange, preaction={fill=white}, pattern=north west lines, pattern color=orange";
            return format!("  \\filldraw[{style}] {} -- cycle;", path.join(" -- "));
        };
        let (style, order): (_, Vec<usize>) = match marks.len() {
            1 => ("scatter, only marks", vec![0]),
            2 => ("mesh, scatter, line width=3pt", vec![0, 1]),
            count => ("patch, shader=interp", (2..count).flat_map(|last| [0, last - 1, last]).collect()),
        };
        let points: Vec<_> = order.into_iter().map(|index| marks[index].as_str()).collect();
        format!("  \\addplot[{style}, point meta=explicit] coordinates {{{}}};", points.join(" "))
    }

    /// Open sides are dashed. Where the cost jumps they stand a little inside, clear of the neighbour that owns them.
    fn outline(&self, Area { corners, .. }: &Area, pen: &str) -> Vec<String> {
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        let each = sides.filter_map(|((from, _, border), (to, ..))| {
            let (style, shift) = match border {
                Border::None => return None,
                Border::Closed => ("", String::new()),
                Border::Open => (", dashed", String::new()),
                Border::Jump => (", dashed", self.inward(from, to)),
            };
            let [from, to] = [from, to].map(|end| format!("({shift}axis cs:{})", self.pair(end)));
            Some(format!("  \\draw[{pen}{style}] {from} -- {to};"))
        });
        each.collect()
    }

    /// The option that moves a point of a side into its cell, whose corners run anticlockwise.
    fn inward(&self, from: &Point, to: &Point) -> String {
        let [across, up] = [0, 1].map(|axis| self.shares(to)[axis] - self.shares(from)[axis]);
        let factor = INSET / across.hypot(up).max(1e-9);
        format!("[xshift={:.2}pt, yshift={:.2}pt]", -up * factor + 0.0, across * factor)
    }

    fn label(&self, rule: &Area) -> Option<String> {
        let (label, [x, y]) = rule.caption(|at| self.shares(at).map(|share| share * SIDE))?;
        let at = relative(x / SIDE, y / SIDE);
        Some(format!(
            "  \\node[fill=white, inner sep=1pt, font=\\scriptsize] at {at} {{{}}};",
            tex_name(label)
        ))
    }

    fn body(&self, map: &CostMap) -> Vec<String> {
        let mut body: Vec<_> = map.cells.iter().map(|cell| self.cell(cell)).collect();
        if let [start, .., end] | [start @ end] = &map.waiting[..] {
            let [start, end] = [start, end].map(|point| self.place(point));
            body.push(format!("  \\draw[violet!60, line width=1.6pt] {start} -- {end};"));
            body.push(format!("  \\fill[violet] {start} circle[radius=1.6pt];"));
        }
        if map.rules.is_empty() {
            let areas = map.cells.iter().filter(|cell| cell.corners.len() > 2);
            body.extend(areas.flat_map(|cell| self.outline(cell, "black")));
        }
        body.extend(map.rules.iter().flat_map(|rule| self.outline(rule, "orange, thick")));
        body.extend(map.rules.iter().filter_map(|rule| self.label(rule)));
        body
    }
}

/// The options for the bar of colours, with a gap wherever `scale` is broken.
fn colour_bar(quantity: &str, scale: &Scale) -> String {
    let ticks = tick_options('y', &scale.ticks(6.0), |at| short(scale.share(at)), tick_label);
    let gap = |[low, high]: [f64; 2]| {
        let slash = |y: f64| format!(" \\draw (-0.2,{:.4}) -- (1.2,{:.4});", y - 0.006, y + 0.006);
        format!("\\fill[white] (-0.1,{low:.4}) rectangle (1.1,{high:.4});{}{}", slash(low), slash(high))
    };
    let gaps: String = scale.breaks().map(gap).collect();
    let breaks = if gaps.is_empty() { gaps } else { format!(",\n    extra description/.code={{{gaps}}}") };
    format!(
        "  colorbar, colormap={{cost}}{{rgb255=(219,239,233) rgb255=(62,120,192)}}, point meta min=0, point meta max=1,\n  colorbar style={{xlabel={quantity}, {ticks}{breaks}}},"
    )
}

pub fn pgfplots_map(map: &CostMap) -> Export {
    let map = map.cropped();
    let ranges = map.ranges();
    let layout = Layout { ranges, rulers: ranges.map(Ruler::over), scale: map.scale() };
    let mut notes =
        vec!["The numbers in square brackets are shares of the bar of colours, not costs.".to_owned()];
    notes.extend(layout.rulers[0].note("x coordinates"));
    notes.extend(layout.rulers[1].note("y coordinates"));
    let needs = r"\usepackage{pgfplots} and \usetikzlibrary{patterns}";
    picture(needs, &notes, &axis(&layout.options(&map), &layout.body(&map)))
}
