//! Operations whose answer is a text: another format, a link, or the automaton of a machine.

use std::str::FromStr;

use serde::Deserialize;

use super::source::Written;
use super::{FORMAT, Model, Options, Refusal, TextAnswer};
use crate::drawing::{Point, positions};
use crate::formats::{self, Dialect, Export, check_length, uppaal};
use crate::number::Rational;
use crate::reduction::{self, Machine, Reduction};
use crate::syntax::{self, Diagnostic};

/// A format that a game can be written in.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// Our own language.
    Ptg,
    /// An UPPAAL model, as XML.
    Uppaal,
    /// A TikZ picture.
    Tikz,
    /// A graph for Graphviz.
    Dot,
    /// An UPPAAL model, as text.
    Xta,
}

impl FromStr for Format {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let all = [
            ("ptg", Self::Ptg),
            ("uppaal", Self::Uppaal),
            ("xta", Self::Xta),
            ("tikz", Self::Tikz),
            ("dot", Self::Dot),
        ];
        all.into_iter()
            .find(|(name, _)| *name == text)
            .map(|(_, format)| format)
            .ok_or("expected ptg, uppaal, xta, tikz or dot")
    }
}

/// The game in another format, with a warning for each thing that the format cannot say.
///
/// ```
/// let text = "min Heat price 5\ntarget Done\nHeat -> Done when x = 2";
/// let model = rptg::load(text, &Default::default())?;
///
/// assert!(rptg::convert(&model, rptg::Format::Dot).text.starts_with("digraph"));
/// assert!(rptg::convert(&model, rptg::Format::Uppaal).text.contains("<nta>"));
/// # Ok::<(), rptg::Refusal>(())
/// ```
pub fn convert(model: &Model, to: Format) -> TextAnswer {
    convert_as_placed(model, to, &[])
}

/// `centres`, if there is one for each location, places those in the formats that have positions.
pub(super) fn convert_as_placed(model: &Model, to: Format, centres: &[Point]) -> TextAnswer {
    let game = model.game();
    let own = match to {
        Format::Xta => own_xta(model),
        Format::Uppaal => own_xta(model).and_then(|xta| uppaal::to_xml(&xta).ok()),
        _ => None,
    };
    if let Some((text, reading)) = own.zip(model.reading()) {
        let warnings = [model.warnings.clone(), reading.objections(to == Format::Uppaal)].concat();
        return TextAnswer { format: FORMAT, text, diagnostics: Diagnostic::locate(&model.text, warnings) };
    }
    let centres = || match centres.len() == game.locations.len() {
        true => centres.to_vec(),
        false => positions(&formats::blueprint(game)),
    };
    let Export { text, mut warnings } = match to {
        Format::Ptg => {
            let caveat = model.partial().map(|_| formats::Provenance::of(game).comment());
            Export { text: caveat.unwrap_or_default() + &syntax::print(game), warnings: Vec::new() }
        }
        Format::Dot => Export {
            text: formats::dot(&formats::blueprint(game), game.title.as_ref()),
            warnings: Vec::new(),
        },
        Format::Uppaal => uppaal::export(game, &centres()),
        Format::Xta => uppaal::export_xta(game, &centres()),
        Format::Tikz => formats::tikz(&formats::blueprint(game)),
    };
    warnings.extend(model.reach_caveat());
    TextAnswer { format: FORMAT, text, diagnostics: model.warnings_with(warnings) }
}

/// The text of an UPPAAL model, with the options that it was loaded with.
fn own_xta(model: &Model) -> Option<String> {
    model.reading().map(|reading| uppaal::tidied(&reading.xta.text, &reading.constants, &model.options.set))
}

/// The `#v1=…` fragment that opens the game in the page. `.ptg` text and UPPAAL models keep their comments, and get
/// the options that they were loaded with.
///
/// ```
/// let text = "min Heat price 5\ntarget Done\nHeat -> Done when x = 2";
/// let fragment = rptg::link(&rptg::load(text, &Default::default())?);
///
/// // It can follow the page's address with no escaping.
/// let data = fragment.strip_prefix("#v1=").unwrap();
/// assert!(data.chars().all(|it| it.is_ascii_alphanumeric() || it == '-' || it == '_'));
/// # Ok::<(), rptg::Refusal>(())
/// ```
pub fn link(model: &Model) -> String {
    let Options { delta, semantics, set, .. } = &model.options;
    let settings = [
        ("delta", delta.as_ref().map(Rational::to_string)),
        ("semantics", semantics.map(|it| it.to_string())),
    ];
    let given: Vec<_> = settings.into_iter().filter_map(|(keyword, value)| Some((keyword, value?))).collect();
    let map = match model.unfolding.as_ref().map(|unfolding| &*unfolding.written) {
        Some(Written::Ptg(_, statements)) => &statements.map,
        _ => &model.map,
    };
    let text = own_xta(model).unwrap_or_else(|| match Dialect::of(&model.text) {
        Dialect::Ptg => syntax::with_settings(&model.text, map, &given, set),
        _ => syntax::print(model.game()),
    });
    format!("#v1={}", formats::link::pack(&text))
}

/// The five-clock automaton of a two-counter machine, as `.ptg` text. `options` can set its δ, which is
/// otherwise 1/1000, and its semantics.
///
/// ```
/// let automaton = rptg::reduce("a: inc c1 goto b\nb: halt", &Default::default())?;
/// assert!(automaton.text.contains("clocks x1, z, x2, y1, y2"));
/// # Ok::<(), rptg::Refusal>(())
/// ```
///
/// # Errors
/// Every error in the machine's text.
pub fn reduce(machine: &str, options: &Options) -> Result<TextAnswer, Refusal> {
    let (_, mut reduction) = reduced(machine, options.delta.as_ref())?;
    reduction.game.semantics = options.semantics.unwrap_or_default();
    Ok(TextAnswer { format: FORMAT, text: syntax::print(&reduction.game), diagnostics: Vec::new() })
}

pub(super) fn reduced(text: &str, delta: Option<&Rational>) -> Result<(Machine, Reduction), Refusal> {
    check_length(text.len())?;
    if delta.is_some_and(Rational::is_negative) {
        return Err(Diagnostic::general("delta cannot be negative").into());
    }
    let machine = Machine::parse(text).map_err(|errors| Refusal::of(text, errors))?;
    let mut reduction = reduction::reduce(&machine);
    reduction.game.delta = delta.cloned().unwrap_or(reduction.game.delta);
    Ok((machine, reduction))
}
