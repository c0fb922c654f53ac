//! A function or a map as a pgfplots picture, with every coordinate an exact fraction.

use super::{Border, Corner, Polygon, horizon};
use crate::formats::{tex_text, tex_variable};
use crate::function::{Function, Region};
use crate::number::{Extended, Rational, Scalar};

/// The optimal cost `function` of the location `name`, over the clock `clock`.
pub fn pgfplots(name: &str, clock: &str, function: &Function) -> String {
    let (extent, clock) = (horizon([function]), tex_variable(clock));
    let coordinate = |x: &Rational, y: &Extended| y.finite().map(|y| format!("({x},{y})"));
    let (mut paths, mut closed, mut open) = (Vec::<Vec<String>>::new(), Vec::new(), Vec::new());
    let mut from_left: Option<Extended> = None;
    for (at, end) in function.gaps() {
        let (end, from_right) = (end.unwrap_or(&extent), at.after.at(&at.x));
        let limits: Vec<_> =
            from_left.iter().chain([&from_right]).filter(|limit| **limit != at.value).collect();
        closed.extend(coordinate(&at.x, &at.value).filter(|_| !limits.is_empty()));
        open.extend(limits.iter().filter_map(|limit| coordinate(&at.x, limit)));
        if from_left.as_ref() != Some(&from_right) {
            paths.extend(coordinate(&at.x, &from_right).map(|start| vec![start]));
        }
        from_left = Some(at.after.at(end));
        paths.last_mut().into_iter().for_each(|path| path.extend(coordinate(end, &at.after.at(end))));
    }
    let is_blank = paths.is_empty() && closed.is_empty();
    let mut lines = vec![
        "% Needs \\usepackage{pgfplots}.\n\\begin{tikzpicture}".to_owned(),
        format!(
            "\\begin{{axis}}[width=8cm, height=5.5cm, axis lines*=left, axis on top, xmin=0, xmax={extent},"
        ),
        format!(
            "  xlabel={{${clock}$}}, ylabel={{$\\mathrm{{OptCost}}(\\textrm{{{}}}, {clock})$}},",
            tex_text(name)
        ),
        format!("  {}]", if is_blank { "ymin=0, ymax=1, ytick=\\empty" } else { "enlarge y limits=0.15" }),
    ];
    let shade = |infinite: Region, label: &str| -> Vec<String> {
        let each = infinite.intervals().iter().map(|part| {
            let (from, to) = (&part.start.at, part.end.as_ref().map_or(&extent, |end| &end.at));
            let corner = |x: &Rational, side: u8| {
                format!("({{axis cs:{x},\\pgfkeysvalueof{{/pgfplots/ymin}}}} |- {{rel axis cs:0,{side}}})")
            };
            format!(
                "  \\filldraw[black!8] {} rectangle node[black] {{${label}$}} {};",
                corner(from, 0),
                corner(to, 1)
            )
        });
        each.collect()
    };
    lines.extend(shade(function.under(Extended::Infinity).complement(), "+\\infty"));
    lines.extend(shade(function.bottomless_region(), "-\\infty"));
    let dots = [("only marks, mark=*, fill=white", open), ("only marks, mark=*", closed)];
    for (style, points) in paths
        .into_iter()
        .map(|path| ("thick, no marks", path))
        .chain(dots)
        .filter(|(_, points)| !points.is_empty())
    {
        lines.push(format!("  \\addplot[{style}] coordinates {{{}}};", points.join(" ")));
    }
    lines.join("\n") + "\n\\end{axis}\n\\end{tikzpicture}\n"
}

/// The optimal cost of the location `name` over the plane of `clocks`, up to `extents`.
pub fn pgfplots_map(name: &str, clocks: &[String; 2], [right, top]: &Corner, cells: &[Polygon]) -> String {
    let [across, up] = clocks.each_ref().map(|clock| tex_variable(clock));
    let costs = || {
        cells
            .iter()
            .flat_map(|cell| cell.corners.iter().filter_map(|(at, _)| Some(cell.cost.as_ref()?.at(at))))
    };
    let colour_bar = match costs().min().zip(costs().max()) {
        None => String::new(),
        Some((low, high)) if low < high => "colorbar, ".to_owned(),
        // pgfplots cannot draw a scale without a length, and reads no fraction as its end.
        Some((only, _)) => {
            let (middle, air) = (only.floor(), only.abs().floor().plus(&Rational::ONE));
            format!("colorbar, point meta min={}, point meta max={}, ", middle.minus(&air), middle.plus(&air))
        }
    };
    let mut lines = vec![
        "% Needs \\usepackage{pgfplots} and \\usetikzlibrary{patterns}. Grey hatching is +inf, and orange is -inf.".to_owned(),
        format!("\\begin{{tikzpicture}}\n\\begin{{axis}}[width=7cm, height=7cm, view={{0}}{{90}}, {colour_bar}colormap/viridis,"),
        format!("  xmin=0, xmax={right}, ymin=0, ymax={top}, xlabel={{${across}$}}, ylabel={{${up}$}},"),
        "  axis background/.style={pattern=north east lines, pattern color=black!30},".to_owned(),
        format!("  title={{$\\mathrm{{OptCost}}(\\textrm{{{}}}, {across}, {up})$}}]", tex_text(name)),
    ];
    let place = |[x, y]: &Corner| format!("(axis cs:{x},{y},0)");
    for Polygon { corners, cost } in cells {
        let Some(cost) = cost else {
            let path: Vec<_> = corners.iter().map(|(corner, _)| place(corner)).collect();
            let style = "orange, preaction={fill=white}, pattern=north west lines, pattern color=orange";
            lines.push(format!("  \\filldraw[{style}] {} -- cycle;", path.join(" -- ")));
            continue;
        };
        let corner = |index: usize| corners[index].0.clone();
        let (style, points): (_, Vec<Corner>) = match corners.len() {
            1 => ("scatter, only marks", vec![corner(0)]),
            // Each step of a line has one colour.
            2 => {
                let (from, to) = (corner(0), corner(1));
                let step = |step| {
                    [0, 1].map(|axis| {
                        from[axis].plus(&to[axis].minus(&from[axis]).times(&Rational::ratio(step, 16)))
                    })
                };
                ("mesh, line width=3pt", (0..=16).map(step).collect())
            }
            count => (
                "patch, shader=interp",
                (2..count).flat_map(|last| [0, last - 1, last]).map(corner).collect(),
            ),
        };
        let points = points.iter().map(|at @ [x, y]| format!("({x},{y},{})", cost.at(at)));
        lines
            .push(format!("  \\addplot3[{style}] coordinates {{{}}};", points.collect::<Vec<_>>().join(" ")));
    }
    for corners in cells.iter().map(|cell| &cell.corners).filter(|corners| corners.len() > 2) {
        for ((from, border), (to, _)) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let style = if *border == Border::Closed { "" } else { "[dashed]" };
            lines.extend(
                (*border != Border::None)
                    .then(|| format!("  \\draw{style} {} -- {};", place(from), place(to))),
            );
        }
    }
    lines.join("\n") + "\n\\end{axis}\n\\end{tikzpicture}\n"
}
