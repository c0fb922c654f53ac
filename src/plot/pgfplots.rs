//! A figure or a map as a pgfplots picture. Its corners are exact fractions, except where a window cuts it.

use super::coordinate::{Coordinate, Point, floats};
use super::figure::Infinity;
use super::map::{Area, CostMap};
use super::scale::{Scale, Tick, level_ticks};
use super::{Border, Emphasis, Figure, Series};
use crate::formats::{Export, foreign_letters, tex_name, tex_variable};
use crate::number::{Rational, Scalar};

const COLOURS: [&str; 6] = ["blue!70!black", "orange!90!black", "green!50!black", "violet", "olive", "teal"];
/// About how many of the page's pixels the axis is wide, which tells what fits on it.
const WIDTH: f64 = 300.0;

/// How the numbers along one axis are written. TeX keeps only five digits or so, and a narrow range far from 0 would be
/// lost in them; so there its coordinates count from a round `origin`. The labels of the ticks never do.
struct Ruler {
    origin: Rational,
}

impl Ruler {
    fn over([low, high]: [f64; 2]) -> Self {
        let round = || level_ticks([low, high], WIDTH).first().map(|tick| tick.at);
        let origin = (low.abs() > 20.0 * (high - low)).then(round).flatten();
        Self { origin: origin.and_then(|origin| origin.to_string().parse().ok()).unwrap_or_default() }
    }

    fn exact(&self, coordinate: &Coordinate) -> String {
        let fraction = coordinate.exact.as_ref().map(|exact| exact.minus(&self.origin).to_string());
        fraction.filter(|text| text.len() <= 40).unwrap_or_else(|| self.rounded(coordinate.float))
    }

    fn rounded(&self, value: f64) -> String {
        short(value - self.origin.to_f64())
    }

    fn note(&self, axis: &str) -> Option<String> {
        (!self.origin.is_zero()).then(|| format!("% The {axis} coordinates count from {}.", self.origin))
    }
}

/// `value` to six digits. It reads no float back from text, whose tables would add 10 kB to the page's first screen.
fn short(value: f64) -> String {
    if value == 0.0 {
        return "0".to_owned();
    }
    if !(1e-4..1e9).contains(&value.abs()) {
        return format!("{value:.5e}");
    }
    let places = 5 - value.abs().log10().floor() as i32;
    let [up, down] = [places, -places].map(|power| 10_f64.powi(power.max(0)));
    ((value * up / down).round() * down / up).to_string()
}

/// The options that put `ticks` on the `axis`, at the coordinates that `place` gives.
fn tick_options(
    axis: char,
    ticks: &[Tick],
    place: impl Fn(f64) -> String,
    spell: fn(&str) -> String,
) -> String {
    let list = |each: &dyn Fn(&Tick) -> String| ticks.iter().map(each).collect::<Vec<_>>().join(",");
    if ticks.is_empty() {
        return format!("{axis}tick=\\empty");
    }
    let labels = list(&|tick| format!("{{{}}}", spell(&tick.label)));
    format!("{axis}tick={{{}}}, {axis}ticklabels={{{labels}}}", list(&|tick| place(tick.at)))
}

fn tick_label(label: &str) -> String {
    let label = label.replace('−', "-");
    label
        .split_once('e')
        .map_or_else(|| format!("${label}$"), |(digits, power)| format!("${digits}\\cdot10^{{{power}}}$"))
}

/// The options of an axis that is not broken.
fn plain_axis(
    axis: char,
    range: [f64; 2],
    ruler: &Ruler,
    ticks: &[Tick],
    spell: fn(&str) -> String,
) -> String {
    let [low, high] = range.map(|end| ruler.rounded(end));
    format!(
        "  {axis}min={low}, {axis}max={high}, {},",
        tick_options(axis, ticks, |at| ruler.rounded(at), spell)
    )
}

fn picture(
    needs: &str,
    notes: impl Iterator<Item = String>,
    title: &str,
    options: &[String],
    body: &[String],
) -> Export {
    let text = format!(
        "% Needs {needs}.\n{}\\begin{{tikzpicture}}\n\\begin{{axis}}[scale only axis, clip=false, scaled ticks=false, font=\\footnotesize,\n  title={{{}}}, title style={{align=center, text width=7.5cm}},\n{}]\n{}\n\\end{{axis}}\n\\end{{tikzpicture}}\n",
        notes.map(|note| note + "\n").collect::<String>(),
        tex_name(title),
        options.join("\n"),
        body.join("\n")
    );
    Export { warnings: Vec::from_iter(foreign_letters(&text)), text }
}

/// A point by its shares of the two axes.
fn relative(x: f64, y: f64) -> String {
    format!("(rel axis cs:{x:.4},{y:.4})")
}

fn pen(series: &Series) -> String {
    match series.emphasis {
        Emphasis::Solid => format!("thick, {}", COLOURS[series.colour % COLOURS.len()]),
        Emphasis::Dashed => format!("thick, dashed, {}", COLOURS[series.colour % COLOURS.len()]),
        Emphasis::Faint => "dashed, gray".to_owned(),
    }
}

pub fn pgfplots(figure: &Figure) -> Export {
    let figure = figure.cropped();
    let (across, (upwards, rows)) = (Scale::linear(figure.across()), figure.rows(7.0));
    let (ruler, is_broken) = (Ruler::over(across.ends()), upwards.parts().len() > 1);
    let rulers: Vec<_> = upwards.parts().iter().map(|part| Ruler::over(part.values)).collect();
    let (width, height) =
        if figure.lanes.is_empty() { (7.2, 4.2) } else { (11.0, 0.6 * figure.lanes.len() as f64) };
    let room = WIDTH * width / 7.2;
    let options = [
        format!(
            "  width={width}cm, height={height:.1}cm, axis lines*=left, axis on top, unbounded coords=jump,"
        ),
        format!(
            "  xlabel={{${}$}}, every axis x label/.style={{at={{(1,0)}}, anchor=west}},",
            tex_variable(&figure.variable)
        ),
        format!(
            "  legend style={{draw=none, /tikz/every even column/.append style={{column sep=3mm}}, at={{(0.5,0)}}, anchor=north, yshift=-{}mm}}, legend columns={}, legend cell align=left,",
            if figure.bands.is_empty() { 5 } else { 11 },
            if figure.legend().all(|series| series.label.chars().count() < 14) { 3 } else { 1 }
        ),
        plain_axis('x', across.ends(), &ruler, &level_ticks(across.ends(), room), tick_label),
        match (is_broken, figure.lanes.is_empty()) {
            (true, _) => format!(
                "  ymin=0, ymax=1, {},",
                tick_options('y', &rows, |at| short(upwards.share(at)), tick_label)
            ),
            (false, true) => plain_axis('y', upwards.ends(), &rulers[0], &rows, tick_label),
            (false, false) => plain_axis('y', upwards.ends(), &rulers[0], &rows, tex_name),
        },
    ];
    let mut body: Vec<_> = figure.infinities().iter().map(|it| infinity(it, &across)).collect();
    for series in figure.legend() {
        body.push(format!(
            "  \\addlegendimage{{{}}} \\addlegendentry{{{{{}}}}}",
            pen(series),
            tex_name(&series.label)
        ));
    }
    for series in &figure.series {
        for (index, (part, heights)) in upwards.parts().iter().zip(&rulers).enumerate() {
            let gain = (part.shares[1] - part.shares[0]) / (part.values[1] - part.values[0]);
            let [low, gain, start] = [heights.rounded(part.values[0]), short(gain), short(part.shares[0])];
            let filter = format!(", y filter/.expression={{(y - ({low})) * {gain} + {start}}}");
            let is_here =
                |points: &&[Point]| points.first().is_some_and(|[_, y]| upwards.part_of(y.float) == index);
            let written = |points: &[Point]| {
                points
                    .iter()
                    .map(|[x, y]| format!("({},{})", ruler.exact(x), heights.exact(y)))
                    .collect::<Vec<_>>()
                    .join(" ")
            };
            let dots = |dots: &[Point]| {
                let shown = dots.chunks(1).filter(is_here).filter(|_| series.emphasis != Emphasis::Faint);
                shown.map(written).collect::<Vec<_>>().join(" ")
            };
            let paths: Vec<_> = series.paths.iter().map(Vec::as_slice).filter(is_here).map(written).collect();
            let plots = [
                ("no marks", paths.join(" (nan,nan)\n    ")),
                ("solid, only marks, mark=*, mark size=1.6pt, mark options={fill=white}", dots(&series.open)),
                ("solid, only marks, mark=*, mark size=1.4pt", dots(&series.closed)),
            ];
            body.extend(plots.iter().filter(|(_, points)| !points.is_empty()).map(|(style, points)| {
                let filter = if is_broken { &filter } else { "" };
                format!(
                    "  \\addplot[forget plot, {}, {style}{filter}] coordinates {{{points}}};",
                    pen(series)
                )
            }));
        }
    }
    for share in upwards.breaks().flatten() {
        body.push(format!(
            "  \\draw[gray, densely dotted] {} -- {};",
            relative(0.0, share),
            relative(1.0, share)
        ));
        body.push(format!("  \\draw {} +(-3pt,-1pt) -- +(3pt,1pt);", relative(0.0, share)));
    }
    for band in &figure.bands {
        let [from, to] = band.span.map(|x| across.share(x));
        let [low, high] = if figure.lanes.is_empty() {
            [-0.22, -0.13]
        } else {
            [-0.36, 0.36].map(|side| upwards.share(side - band.lane as f64))
        };
        let colour = band.colour.map_or("gray", |colour| COLOURS[colour % COLOURS.len()]);
        let label = band.caption(!figure.lanes.is_empty(), (to - from) * room);
        body.push(format!(
            "  \\filldraw[draw={colour}, fill={colour}!20] {} rectangle node[font=\\scriptsize] {{{}}} {};",
            relative(from, low),
            tex_name(&label),
            relative(to, high)
        ));
    }
    let marker = figure.marker.map(|x| across.share(x));
    body.extend(marker.map(|x| format!("  \\draw[dashed] {} -- {};", relative(x, 0.0), relative(x, 1.0))));
    let thinned = figure
        .is_thinned
        .then(|| "% It has too many pieces to draw, so only each column's extremes are here.".to_owned());
    let notes =
        ruler.note("x").into_iter().chain(rulers.iter().filter_map(|ruler| ruler.note("y"))).chain(thinned);
    picture(r"\usepackage{pgfplots}", notes, &figure.title, &options, &body)
}

fn infinity(&Infinity { span, is_above, series, is_leading }: &Infinity<'_>, across: &Scale) -> String {
    let ([from, to], colour) = (span.map(|x| across.share(x)), COLOURS[series.colour % COLOURS.len()]);
    let (sign, edge, inward) = if is_above { ('+', 1.0, -1.0) } else { ('-', 0.0, 1.0) };
    let (fill, depth) = if is_leading { ("black!8".to_owned(), 1.0) } else { (format!("{colour}!25"), 0.08) };
    let label = if to - from > 0.06 { format!("${sign}\\infty$") } else { String::new() };
    format!(
        "  \\filldraw[{fill}] {} rectangle {}; \\node at {} {{{label}}};",
        relative(from, edge),
        relative(to, edge + inward * depth),
        relative(from.midpoint(to), edge + inward * if is_leading { 0.08 } else { 0.04 })
    )
}

pub fn pgfplots_map(map: &CostMap) -> Export {
    let map = map.cropped();
    let (ranges, scale) = (map.ranges(), map.scale());
    let (rulers, [across, up]) =
        (ranges.map(Ruler::over), map.variables.each_ref().map(|it| tex_variable(it)));
    let mut options = vec![
        format!("  width=5.5cm, height=5.5cm, xlabel={{${across}$}}, ylabel={{${up}$}},"),
        "  axis background/.style={pattern=north east lines, pattern color=black!30},".to_owned(),
        plain_axis('x', ranges[0], &rulers[0], &level_ticks(ranges[0], WIDTH), tick_label),
        plain_axis('y', ranges[1], &rulers[1], &level_ticks(ranges[1], WIDTH), tick_label),
    ];
    options.extend(scale.as_ref().map(|scale| {
        format!(
            "  colorbar, colormap={{cost}}{{rgb255=(219,239,233) rgb255=(62,120,192)}}, point meta min=0, point meta max=1,\n  colorbar style={{title=cost, {}}},",
            tick_options('y', &scale.ticks(6.0), |at| short(scale.share(at)), tick_label)
        )
    }));
    let pair = |[x, y]: &Point| format!("{},{}", rulers[0].exact(x), rulers[1].exact(y));
    let place = |point: &Point| format!("(axis cs:{})", pair(point));
    let mut body = Vec::new();
    for Area { corners, .. } in &map.cells {
        let marks: Option<Vec<_>> = corners
            .iter()
            .map(|(at, cost, _)| {
                Some(format!("({}) [{:.4}]", pair(at), scale.as_ref()?.share(cost.as_ref()?.float)))
            })
            .collect();
        let Some(marks) = marks else {
            let path: Vec<_> = corners.iter().map(|(at, ..)| place(at)).collect();
            let style = "orange, preaction={fill=white}, pattern=north west lines, pattern color=orange";
            body.push(format!("  \\filldraw[{style}] {} -- cycle;", path.join(" -- ")));
            continue;
        };
        let (style, order): (_, Vec<usize>) = match marks.len() {
            1 => ("scatter, only marks", vec![0]),
            2 => ("mesh, scatter, line width=3pt", vec![0, 1]),
            count => ("patch, shader=interp", (2..count).flat_map(|last| [0, last - 1, last]).collect()),
        };
        let points: Vec<_> = order.into_iter().map(|index| marks[index].as_str()).collect();
        body.push(format!("  \\addplot[{style}, point meta=explicit] coordinates {{{}}};", points.join(" ")));
    }
    if let [start, .., end] | [start @ end] = &map.waiting[..] {
        body.push(format!("  \\draw[violet!60, line width=1.6pt] {} -- {};", place(start), place(end)));
        body.push(format!("  \\fill[violet] {} circle[radius=1.6pt];", place(start)));
    }
    let (outlined, colour) =
        if map.rules.is_empty() { (&map.cells, "black") } else { (&map.rules, "orange, thick") };
    for corners in
        outlined.iter().map(|area| &area.corners).filter(|it| it.len() > 2 || !map.rules.is_empty())
    {
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        body.extend(sides.filter(|((.., border), _)| *border != Border::None).map(
            |((from, _, border), (to, ..))| {
                let style = if *border == Border::Closed { "" } else { ", dashed" };
                format!("  \\draw[{colour}{style}] {} -- {};", place(from), place(to))
            },
        ));
    }
    for rule in &map.rules {
        let shares = |at: &Point| {
            [0, 1].map(|axis| Scale::linear(ranges[axis]).share(floats(at)[axis]) * WIDTH * 0.76)
        };
        body.extend(rule.caption(shares).map(|(label, [x, y])| {
            let at = relative(x / WIDTH / 0.76, y / WIDTH / 0.76);
            format!("  \\node[fill=white, inner sep=1pt, font=\\scriptsize] at {at} {{{}}};", tex_name(label))
        }));
    }
    let hatching = "% Grey hatching is +inf, and orange is -inf.".to_owned();
    let notes = [hatching].into_iter().chain(rulers[0].note("x")).chain(rulers[1].note("y"));
    picture(r"\usepackage{pgfplots} and \usetikzlibrary{patterns}", notes, &map.title, &options, &body)
}
