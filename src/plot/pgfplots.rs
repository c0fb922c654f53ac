//! A function as a pgfplots picture, with every coordinate an exact fraction.

use super::horizon;
use crate::formats::{tex_text, tex_variable};
use crate::function::{Function, Region};
use crate::number::{Extended, Rational};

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
    lines.extend(shade(function.above(Extended::MinusInfinity).complement(), "-\\infty"));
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
