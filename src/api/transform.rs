//! A stage of the paper's pipeline, as text.

use serde::Serialize;

use super::{FORMAT, Model, Refusal};
use crate::formats::check_length;
use crate::game::Game;
use crate::syntax::{Diagnostic, parse, print};
use crate::transform::{self, Part, Stage, Transformed};

/// What a location of a transformed game stands for.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct LocationOrigin {
    /// Its name in the transformed game.
    pub name: String,
    /// The name of the original location. The sink has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub origin: Option<String>,
    /// Which part of that location it is.
    pub part: Part,
    /// The original edge, for the locations of a gadget.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub edge: Option<usize>,
    /// The original clock is this plus the transformed one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub band: Option<u32>,
    /// How many resets have been taken.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub copy: Option<u32>,
    /// Whether it comes after the cheapest location of its component.
    pub unrolled: bool,
}

/// The answer of [`transform`].
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TransformAnswer {
    /// The version of this shape: 1.
    pub format: u32,
    /// The last stage that was run.
    pub stage: Stage,
    /// The transformed game, as `.ptg` text.
    pub text: String,
    /// The origin of each of its locations.
    pub locations: Vec<LocationOrigin>,
    /// For each of its edges, the original edge; none for one that stays within an original location.
    pub edges: Vec<Option<usize>>,
    /// Warnings about the original game.
    pub diagnostics: Vec<Diagnostic>,
}

/// The game after `stage` and those before it. It has no perturbations, and the same optimal costs.
///
/// ```
/// let text = "delta 1/10\nmin Heat price 5\ntarget Done\nHeat -> Done when x = 2";
/// let stage = rptg::transform(&rptg::load(text, &Default::default())?, rptg::Stage::Dwell)?;
/// let answer = rptg::solve(&rptg::load(&stage.text, &Default::default())?, &Default::default())?;
///
/// // Three locations of the environment have taken the place of δ.
/// assert_eq!(stage.locations.len(), 2 + 3);
/// assert!(answer.delta.is_zero());
/// assert_eq!(answer.initial[0].value.as_ref().unwrap().to_string(), "21/2");
/// # Ok::<(), rptg::Refusal>(())
/// ```
///
/// # Errors
/// If the game has several clocks, a stage's precondition fails, or the result would be past a limit.
pub fn transform(model: &Model, stage: Stage) -> Result<TransformAnswer, Refusal> {
    let (transformed, text) = transformed(model, stage)?;
    Ok(TransformAnswer {
        format: FORMAT,
        stage,
        text,
        locations: origins(model.game(), &transformed),
        edges: transformed.edge_origins.iter().map(|edge| edge.map(|edge| edge.0)).collect(),
        diagnostics: model
            .warnings_with(transformed.warnings.into_iter().chain(model.reach_caveat()).collect()),
    })
}

/// The stage, and its text, which is known to load.
pub(super) fn transformed(model: &Model, stage: Stage) -> Result<(Transformed, String), Refusal> {
    let result = transform::transform(model.one_clock_game()?, stage, &mut model.meter());
    let transformed = result.map_err(|findings| model.refusal(findings))?;
    let text = print(&transformed.game);
    let read_back =
        |text: &str| check_length(text.len()).map_err(|error| vec![error]).and_then(|()| parse(text));
    // Shifted constants can pass the limits on digits and on the span of a wrap.
    if let Some(error) = read_back(&text).err().and_then(|errors| errors.into_iter().next()) {
        return Err(
            Diagnostic::general(format!("the `{stage}` stage cannot be written: {}", error.message)).into()
        );
    }
    Ok((transformed, text))
}

fn origins(original: &Game, transformed: &Transformed) -> Vec<LocationOrigin> {
    let each = transformed.game.locations.iter().zip(&transformed.origins).map(|(location, origin)| {
        LocationOrigin {
            name: location.name.clone(),
            origin: origin.location.map(|id| original[id].name.clone()),
            part: origin.part,
            edge: origin.edge.map(|edge| edge.0),
            band: origin.band,
            copy: origin.copy,
            unrolled: origin.unrolled,
        }
    });
    each.collect()
}
