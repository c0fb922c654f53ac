//! What figures and maps share in pgfplots: coordinates, ticks, and the picture around their axes.

use super::coordinate::Coordinate;
use super::scale::{Tick, level_ticks};
use crate::formats::{Export, foreign_letters, tex_name};
use crate::number::{Rational, Scalar};

/// About how many of the page's pixels an axis is wide, which tells what fits on it.
pub const WIDTH: f64 = 300.0;
/// The most characters of a clock's name at the end of an axis.
pub const LONGEST_VARIABLE: usize = 12;

/// How the numbers along one axis are written. TeX keeps only five digits or so, and a narrow range far from 0 would be
/// lost in them; so there its coordinates count from a round `origin`. The labels of the ticks never do.
pub struct Ruler {
    origin: Rational,
}

impl Ruler {
    pub fn over([low, high]: [f64; 2]) -> Self {
        let round = || level_ticks([low, high], WIDTH).first().map(|tick| tick.at);
        let origin = (low.abs() > 100.0 * (high - low)).then(round).flatten();
        Self { origin: origin.and_then(|origin| origin.to_string().parse().ok()).unwrap_or_default() }
    }

    pub fn exact(&self, coordinate: &Coordinate) -> String {
        let fraction = coordinate.exact.as_ref().map(|exact| exact.minus(&self.origin).to_string());
        fraction.filter(|text| text.len() <= 40).unwrap_or_else(|| self.rounded(coordinate.float))
    }

    fn rounded(&self, value: f64) -> String {
        short(value - self.origin.to_f64())
    }

    pub fn note(&self, coordinates: &str) -> Option<String> {
        (!self.origin.is_zero()).then(|| format!("The {coordinates} count from {}.", self.origin))
    }
}

/// `value` to six digits. It reads no float back from text, whose tables would add 10 kB to the page's first screen.
pub fn short(value: f64) -> String {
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
pub fn tick_options(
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

pub fn tick_label(label: &str) -> String {
    let label = label.replace('−', "-");
    label
        .split_once('e')
        .map_or_else(|| format!("${label}$"), |(digits, power)| format!("${digits}\\cdot10^{{{power}}}$"))
}

/// The options of an axis that is not broken.
pub fn plain_axis(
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

/// An `axis` environment.
pub fn axis(options: &[String], body: &[String]) -> String {
    format!(
        "\\begin{{axis}}[scale only axis, clip=false, scaled ticks=false, font=\\footnotesize,\n{}]\n{}\n\\end{{axis}}\n",
        options.join("\n"),
        body.join("\n")
    )
}

/// The option that puts a title above an axis, with the `caption` under it.
pub fn heading(title: &str, caption: &str) -> String {
    let caption = if caption.is_empty() {
        String::new()
    } else {
        format!("\\\\{{\\scriptsize {}}}", tex_name(caption))
    };
    format!("  title={{{}{caption}}}, title style={{align=flush center, text width=7.5cm}},", tex_name(title))
}

/// The file of a picture with these `axes`, and the `notes` as comments.
pub fn picture(needs: &str, notes: &[String], axes: &str) -> Export {
    let comments: String = notes.iter().map(|note| format!("% {note}\n")).collect();
    let text = format!("% Needs {needs}.\n{comments}\\begin{{tikzpicture}}\n{axes}\\end{{tikzpicture}}\n");
    Export { warnings: Vec::from_iter(foreign_letters(&text)), text }
}

/// A point by its shares of the two axes.
pub fn relative(x: f64, y: f64) -> String {
    format!("(rel axis cs:{x:.4},{y:.4})")
}
