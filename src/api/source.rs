//! A text in any language, read as a game or as a network.

use std::sync::Arc;

use super::{Options, Refusal};
use crate::budget::Meter;
use crate::formats::uppaal::{self, Manner, Opened, Reading, Transcript};
use crate::formats::{Dialect, check_length, parreaux};
use crate::network::{Network, unfold};
use crate::syntax::{self, Diagnostic, Parsed, unknown_overrides};

pub(super) enum Source {
    Game(Parsed),
    Network(Written),
}

/// A network, with the text that it was read from.
#[derive(Debug)]
pub(super) enum Written {
    /// With the statements, less all that reads a variable.
    Ptg(Arc<Network>, Parsed),
    Uppaal(Reading),
}

impl Written {
    pub fn network(&self) -> &Network {
        match self {
            Self::Ptg(network, _) | Self::Uppaal(Reading { network, .. }) => network,
        }
    }

    /// A diagnostic about the network, as one about the user's text.
    pub fn relocated(&self, diagnostic: Diagnostic) -> Diagnostic {
        match self {
            Self::Ptg(..) => diagnostic,
            Self::Uppaal(reading) => reading.xta.relocated(diagnostic),
        }
    }

    /// What reading it found. There are errors only if it has no question that can be answered.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let own: Vec<_> = match self {
            Self::Ptg(_, parsed) => parsed.warnings.iter().collect(),
            Self::Uppaal(reading) => {
                reading.asked.as_ref().err().unwrap_or(&reading.warnings).iter().collect()
            }
        };
        own.into_iter().map(|diagnostic| self.relocated(diagnostic.clone())).collect()
    }
}

pub(super) fn read(text: &str, dialect: Dialect, options: &Options) -> Result<Source, Refusal> {
    check_length(text.len())?;
    if options.delta.as_ref().is_some_and(|delta| delta.is_negative()) {
        return Err(Diagnostic::general("delta cannot be negative").into());
    }
    read_dialect(text, dialect, options).map_err(|errors| Refusal::of(text, errors))
}

fn read_dialect(text: &str, dialect: Dialect, options: &Options) -> Result<Source, Vec<Diagnostic>> {
    let foreign = match dialect {
        Dialect::Ptg => {
            refuse_questions(options)?;
            let script = syntax::read(text, &options.set)?;
            return Ok(match script.has_variables() {
                true => Source::Network(Written::Ptg(script.network().into(), script.parsed)),
                false => Source::Game(script.parsed),
            });
        }
        Dialect::Parreaux => parreaux::import(text)?,
        Dialect::Xml | Dialect::Xta => match uppaal::open(text, dialect == Dialect::Xml)? {
            Opened::Dehouck(_) if options.target.is_some() => {
                return Err(vec![Diagnostic::general(
                    "in a file of Dehouck's solver, the target is the initial location",
                )]);
            }
            Opened::Dehouck(parsed) => *parsed,
            Opened::Model(mut xta) => {
                add_options(&mut xta, options).map_err(|error| vec![error])?;
                return read_uppaal(xta, options).map(|it| Source::Network(Written::Uppaal(it)));
            }
        },
    };
    refuse_questions(options)?;
    let errors: Vec<_> = unknown_overrides(&options.set, &[]).take(1).collect();
    if errors.is_empty() { Ok(Source::Game(foreign)) } else { Err(errors) }
}

/// A cost that is only guessed must not refuse a model. Where the text leaves that in doubt, the plays decide.
fn read_uppaal(xta: Transcript, options: &Options) -> Result<Reading, Vec<Diagnostic>> {
    let manner = Manner { shell: options.shell, keeps_meta: options.keeps_meta, trusts_guess: false };
    let careful = uppaal::read(xta, &options.set, manner)?;
    if !careful.has_doubted_cost {
        return Ok(careful);
    }
    let unfolds = |Reading { network, xta, .. }: &Reading| {
        let meter = &mut Meter::new(options.budget_for_unfolding(&xta.text));
        unfold(network, &options.own_reach(network), meter).is_ok()
    };
    let trusting = uppaal::read(careful.xta.clone(), &options.set, Manner { trusts_guess: true, ..manner });
    Ok(trusting.ok().filter(unfolds).unwrap_or(careful))
}

/// A game says what it asks, so an answer could not be for these options.
fn refuse_questions(options: &Options) -> Result<(), Vec<Diagnostic>> {
    if options.query.is_none() && options.cost.is_none() {
        return Ok(());
    }
    let error = Diagnostic::general("only an UPPAAL model can be given a query or a cost");
    Err(vec![error.with_hint("this game has its own targets and prices")])
}

/// Writes the options as comments, so that the text holds the whole question.
fn add_options(xta: &mut Transcript, options: &Options) -> Result<(), Diagnostic> {
    if options.query.is_some() && options.target.is_some() {
        return Err(Diagnostic::general("a query and a target cannot both be given"));
    }
    let queries = options.queries.as_deref().map(uppaal::query_comments).transpose()?.unwrap_or_default();
    let settings = [
        ("delta", options.delta.as_ref().map(ToString::to_string)),
        ("semantics", options.semantics.map(|it| it.to_string())),
        ("ask", options.query.clone()),
        ("target", options.target.clone()),
        ("cost", options.cost.clone()),
        ("turn-based", options.turn_based.then(String::new)),
    ];
    let given: Vec<_> = settings.into_iter().filter_map(|(key, value)| Some((key, value?))).collect();
    let added = queries + &uppaal::comments(&given);
    xta.add_outside(if added.is_empty() || xta.text.ends_with('\n') { "" } else { "\n" });
    xta.add_outside(&added);
    Ok(())
}
