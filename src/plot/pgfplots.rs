//! A figure as a pgfplots picture. Its corners are exact fractions, except where a window cuts it.
//!
//! A broken axis becomes a stack of `axis` environments, so that each has the true values as its coordinates.

use super::coordinate::Point;
use super::figure::{Band, Infinity};
use super::labels::cut;
use super::pgf_axis::{
    LONGEST_VARIABLE, Ruler, WIDTH, axis, heading, picture, plain_axis, relative, tick_label,
};
use super::scale::{Scale, Tick, level_ticks};
use super::{Emphasis, Figure, Series};
use crate::formats::{Export, tex_name, tex_variable};

const COLOURS: [&str; 6] = ["blue!70!black", "orange!90!black", "green!50!black", "violet", "olive", "teal"];
/// The size of a plot's frame, and the most that a timeline may take with the names of its lanes, in centimetres.
const FRAME: [f64; 2] = [7.2, 4.2];
const PAGE: [f64; 2] = [10.4, 16.0];
const LONGEST_LEGEND: usize = 52;

fn colour(index: usize) -> &'static str {
    COLOURS[index % COLOURS.len()]
}

fn pen(series: &Series) -> String {
    match series.emphasis {
        Emphasis::Solid => format!("thick, {}", colour(series.colour)),
        Emphasis::Dashed => format!("thick, dashed, {}", colour(series.colour)),
        Emphasis::Faint => "dashed, gray".to_owned(),
    }
}

/// A point by its shares of the two axes, moved up by some millimetres.
fn raised(x: f64, y: f64, millimetres: f64) -> String {
    format!("([yshift={millimetres}mm]rel axis cs:{x:.4},{y:.4})")
}

/// A cropped figure, with what all the parts of its vertical axis share.
struct Layout<'a> {
    figure: &'a Figure,
    across: Scale,
    ruler: Ruler,
    upwards: Scale,
    rows: Vec<Tick>,
    /// In centimetres.
    width: f64,
    height: f64,
}

/// One unbroken part of the vertical axis.
struct Storey {
    index: usize,
    is_top: bool,
    range: [f64; 2],
    ruler: Ruler,
    ticks: Vec<Tick>,
}

impl<'a> Layout<'a> {
    fn new(figure: &'a Figure) -> Self {
        let (upwards, rows) = figure.rows(7.0);
        let longest_name = rows.iter().map(|row| row.label.chars().count()).max().unwrap_or(0);
        let [width, height] = match figure.lanes.len() {
            0 => FRAME,
            lanes => [PAGE[0] - 0.2 * longest_name as f64, PAGE[1].min(0.6 * lanes as f64)],
        };
        let across = Scale::linear(figure.across());
        Self { figure, ruler: Ruler::over(across.ends()), across, upwards, rows, width, height }
    }

    /// How many of the page's pixels the frame is wide.
    fn room(&self) -> f64 {
        WIDTH * self.width / FRAME[0]
    }

    fn storey(&self, index: usize) -> Storey {
        let parts = self.upwards.parts();
        let ticks: Vec<_> =
            self.rows.iter().filter(|tick| self.upwards.part_of(tick.at) == index).cloned().collect();
        let [low, high] = parts[index].taken;
        // The margins of a plateau mean nothing, so they can be wide enough for TeX to tell them from it.
        let is_plateau =
            parts.len() > 1 && low == high && low != 0.0 && ticks.iter().all(|tick| tick.at == low);
        let range =
            if is_plateau { [low - low.abs() / 10.0, low + low.abs() / 10.0] } else { parts[index].values };
        Storey { index, is_top: index + 1 == parts.len(), range, ruler: Ruler::over(range), ticks }
    }

    fn options(&self, storey: &Storey) -> Vec<String> {
        let figure = self.figure;
        let parts = self.upwards.parts();
        let [from, to] = parts[storey.index].shares;
        let mut options = vec![format!(
            "  width={:.1}cm, height={:.2}cm, axis lines*=left, axis on top, unbounded coords=jump,",
            self.width,
            self.height * (to - from)
        )];
        if parts.len() > 1 {
            options.push(format!("  name=part{},", storey.index + 1));
        }
        if storey.is_top {
            options.push(heading(&figure.title, &figure.caption));
        }
        if storey.index == 0 {
            let ticks = level_ticks(self.across.ends(), self.room());
            options.push(plain_axis('x', self.across.ends(), &self.ruler, &ticks, tick_label));
            options.extend(self.lower_edge());
        } else {
            let gap = self.height * (from - parts[storey.index - 1].shares[1]);
            options.push(plain_axis('x', self.across.ends(), &self.ruler, &[], tick_label));
            options.push(format!(
                "  at={{(part{}.north west)}}, anchor=south west, yshift={gap:.2}cm, axis x line=none,",
                storey.index
            ));
        }
        let spell = if figure.lanes.is_empty() { tick_label } else { tex_name };
        options.push(plain_axis('y', storey.range, &storey.ruler, &storey.ticks, spell));
        options
    }

    /// The options for the name of the level axis, and for the legend under it.
    fn lower_edge(&self) -> [String; 2] {
        let figure = self.figure;
        let variable = tex_variable(&cut(&figure.variable, LONGEST_VARIABLE));
        let drop = if figure.bands.is_empty() { 5 } else { 11 };
        let columns = if figure.legend().all(|series| series.label.chars().count() < 14) { 3 } else { 1 };
        [
            format!("  xlabel={{${variable}$}}, every axis x label/.style={{at={{(1,0)}}, anchor=west}},"),
            format!(
                "  legend style={{draw=none, /tikz/every even column/.append style={{column sep=3mm}}, at={{(0.5,0)}}, anchor=north, yshift=-{drop}mm}}, legend columns={columns}, legend cell align=left,"
            ),
        ]
    }

    fn body(&self, storey: &Storey) -> Vec<String> {
        let figure = self.figure;
        let mut body: Vec<_> = figure.infinities().iter().flat_map(|it| self.infinity(it, storey)).collect();
        if storey.index == 0 {
            body.extend(figure.legend().map(|series| {
                let label = tex_name(&cut(&series.label, LONGEST_LEGEND));
                format!("  \\addlegendimage{{{}}} \\addlegendentry{{{{{label}}}}}", pen(series))
            }));
            body.extend(figure.bands.iter().map(|band| self.band(band)));
        }
        body.extend(figure.series.iter().flat_map(|series| self.plots(series, storey)));
        for (edge, is_broken) in [(0.0, storey.index > 0), (1.0, !storey.is_top)] {
            if is_broken {
                let [left, right] = [0.0, 1.0].map(|x| relative(x, edge));
                body.push(format!("  \\draw[gray, densely dotted] {left} -- {right};"));
                body.push(format!("  \\draw {left} +(-3pt,-1pt) -- +(3pt,1pt);"));
            }
        }
        if let Some(x) = figure.marker.map(|x| self.across.share(x)) {
            body.push(format!("  \\draw[dashed] {} -- {};", relative(x, 0.0), relative(x, 1.0)));
        }
        body
    }

    /// The paths and the dots of `series` that lie in `storey`.
    fn plots(&self, series: &Series, storey: &Storey) -> Vec<String> {
        let is_here = |[_, y]: &Point| self.upwards.part_of(y.float) == storey.index;
        let pair = |[x, y]: &Point| format!("({},{})", self.ruler.exact(x), storey.ruler.exact(y));
        let written =
            |points: &[Point]| points.iter().filter(|it| is_here(it)).map(pair).collect::<Vec<_>>().join(" ");
        let paths: Vec<_> =
            series.paths.iter().map(|path| written(path)).filter(|it| !it.is_empty()).collect();
        let mut plots = vec![("no marks", paths.join(" (nan,nan)\n    "))];
        if series.emphasis != Emphasis::Faint {
            plots.push((
                "solid, only marks, mark=*, mark size=1.6pt, mark options={fill=white}",
                written(&series.open),
            ));
            plots.push(("solid, only marks, mark=*, mark size=1.4pt", written(&series.closed)));
        }
        let drawn = plots.iter().filter(|(_, points)| !points.is_empty());
        drawn
            .map(|(style, points)| {
                format!("  \\addplot[forget plot, {}, {style}] coordinates {{{points}}};", pen(series))
            })
            .collect()
    }

    fn band(&self, band: &Band) -> String {
        let [from, to] = band.span.map(|x| self.across.share(x));
        let is_in_lane = !self.figure.lanes.is_empty();
        let [start, end] = if is_in_lane {
            let [low, high] = [-0.36, 0.36].map(|side| self.upwards.share(side - band.lane as f64));
            [relative(from, low), relative(to, high)]
        } else {
            [raised(from, 0.0, -9.3), raised(to, 0.0, -5.5)]
        };
        let colour = band.colour.map_or("lightgray", colour);
        let label = tex_name(&band.caption(is_in_lane, (to - from) * self.room()));
        format!(
            "  \\filldraw[draw={colour}, fill={colour}!20] {start} rectangle node[font=\\scriptsize] {{{label}}} {end};"
        )
    }

    fn infinity(
        &self,
        &Infinity { span, is_above, series, is_leading }: &Infinity<'_>,
        storey: &Storey,
    ) -> Vec<String> {
        let [from, to] = span.map(|x| self.across.share(x));
        let (sign, edge, inward) = if is_above { ('+', 1.0, -1.0) } else { ('-', 0.0, 1.0) };
        let is_at_edge = if is_above { storey.is_top } else { storey.index == 0 };
        let mut lines = Vec::new();
        if is_leading {
            lines.push(format!(
                "  \\filldraw[black!8] {} rectangle {};",
                relative(from, 0.0),
                relative(to, 1.0)
            ));
        } else if is_at_edge {
            let [start, end] = [relative(from, edge), raised(to, edge, 3.4 * inward)];
            lines.push(format!("  \\filldraw[{}!25] {start} rectangle {end};", colour(series.colour)));
        }
        if is_at_edge && to - from > 0.06 {
            let depth = if is_leading { 3.0 } else { 1.7 };
            lines.push(format!(
                "  \\node at {} {{${sign}\\infty$}};",
                raised(from.midpoint(to), edge, depth * inward)
            ));
        }
        lines
    }
}

pub fn pgfplots(figure: &Figure) -> Export {
    let figure = figure.cropped();
    let layout = Layout::new(&figure);
    let count = layout.upwards.parts().len();
    let mut notes = Vec::from_iter(layout.ruler.note("x coordinates"));
    let mut axes = String::new();
    for storey in (0..count).map(|index| layout.storey(index)) {
        let place = if count > 1 { format!(" of part{}", storey.index + 1) } else { String::new() };
        notes.extend(storey.ruler.note(&format!("y coordinates{place}")));
        axes += &axis(&layout.options(&storey), &layout.body(&storey));
    }
    picture(r"\usepackage{pgfplots}", &notes, &axes)
}
