//! UPPAAL's models, in XML and in XTA.
//!
//! | Module | Its job |
//! |---|---|
//! | `xml`, `from_xml`, `transcript` | XML as XTA text, with a map back |
//! | `lexer`, `parser`, `tree`, `settings` | that text as a syntax tree, and what our own comments in it say |
//! | `precedence` | a warning where UPPAAL's versions disagree |
//! | `typing` | the tree as a network |
//! | `query`, `choice` | what is asked of it |
//! | `export`, `to_xml` | a game, or XTA text, as XML |
//! | `liberties`, `keywords` | what we read and UPPAAL does not, of which an export warns |
//! | `dehouck` | another solver's use of the same XML |

mod choice;
mod dehouck;
mod export;
mod from_xml;
mod keywords;
mod lexer;
mod liberties;
mod parser;
mod precedence;
mod query;
mod settings;
mod sketch;
mod to_xml;
mod transcript;
mod tree;
mod typing;
mod xml;

pub use export::export;
pub use settings::{PREFIX, query_for, written_marks, written_settings};
pub use sketch::Sketch;
pub use to_xml::to_xml;
pub use transcript::Transcript;

use std::collections::HashMap;
use std::sync::Arc;

use super::Export;
use crate::drawing::Point;
use crate::game::{Finding, Game, Role, Subject};
use crate::network::{Network, SiteKind};
use crate::syntax::{
    Constant, Diagnostic, Overrides, Parsed, Span, edited, is_blank, lines, unknown_overrides,
};
use choice::Agenda;
use liberties::Liberties;
use query::Query;
use settings::Choice;
use tree::{Form, Term};
use typing::Typing;

/// Where the user is, so that advice names only what is to be found there.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Shell {
    CommandLine,
    #[default]
    Library,
    Page,
}

impl Shell {
    /// One of three wordings, in the order of the variants.
    pub fn pick(self, wordings: [&str; 3]) -> &str {
        wordings[self as usize]
    }
}

/// The question that is answered.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Asked {
    pub query: String,
    /// Its place among the model's queries, from 1.
    pub number: Option<usize>,
    pub cost: Option<String>,
}

/// A model that has no error, but perhaps no question either.
#[derive(Debug)]
pub struct Reading {
    /// Every span in the rest is one of this text.
    pub xta: Transcript,
    pub network: Arc<Network>,
    pub constants: Vec<Constant>,
    /// One for each process.
    pub sketches: Vec<Arc<Sketch>>,
    /// The model's queries, each with why it cannot be answered, if it cannot.
    pub queries: Vec<(String, Option<String>)>,
    /// The names of the clocks that can be the cost.
    pub costs: Vec<String>,
    /// Or why nothing is. The network must not be unfolded then.
    pub asked: Result<Asked, Vec<Diagnostic>>,
    pub warnings: Vec<Diagnostic>,
    /// The variables that are left out of the state.
    pub dropped: Vec<String>,
    /// Whether a lone hybrid clock has been passed over as the cost.
    pub has_doubted_cost: bool,
    liberties: Liberties,
}

impl Reading {
    /// Why UPPAAL would refuse the model, written as XML or else as XTA. They have their places in the source.
    pub fn objections(&self, as_xml: bool) -> Vec<Diagnostic> {
        let Ok((model, _)) = parser::parse(&self.xta.text) else { return Vec::new() };
        let warnings = self.liberties.clone().warnings(&model, &self.xta.text, as_xml);
        warnings.into_iter().map(|warning| self.xta.relocated(warning)).collect()
    }
}

/// What an XML file turns out to be.
pub enum Opened {
    Model(Transcript),
    Dehouck(Box<Parsed>),
}

/// Whether `text` is XTA. In no `.ptg` text does a statement start with `process` and a name.
pub fn is_xta(text: &str) -> bool {
    let starts_template = |statement: &str| {
        let rest = statement.trim_start_matches(is_blank).strip_prefix("process");
        rest.is_some_and(|rest| {
            rest.starts_with(is_blank) && rest.trim_start_matches(is_blank).starts_with(lexer::starts_name)
        })
    };
    text.contains("process")
        && lines(text).any(|line| {
            let code = line
                .split(['#', '"', '“', '„', '”'])
                .next()
                .and_then(|code| code.split("//").next())
                .unwrap_or(line);
            code.split([';', '}']).flat_map(|part| part.split("*/")).any(starts_template)
        })
}

/// The XTA text of a model in either form.
pub fn open(text: &str, is_xml: bool) -> Result<Opened, Vec<Diagnostic>> {
    if !is_xml {
        let mut xta = Transcript::default();
        xta.copy(text, text);
        return Ok(Opened::Model(xta));
    }
    let xml = xml::Xml::open(text).map_err(|error| vec![error])?;
    if dehouck::is_recognised(&xml) {
        return dehouck::import(&xml).map(|parsed| Opened::Dehouck(parsed.into()));
    }
    from_xml::transcribe(&xml).map(Opened::Model).map_err(|error| vec![error])
}

/// A game as XTA text, with its locations at `positions`.
pub fn export_xta(game: &Game, positions: &[Point]) -> Export {
    let Export { text, mut warnings } = export(game, positions);
    match xml::Xml::open(&text).and_then(|xml| from_xml::transcribe(&xml)) {
        Ok(xta) => Export { text: xta.text, warnings },
        Err(error) => {
            warnings.push(Finding::new(
                Subject::Game,
                format!("this is XML, since as XTA {}", error.message),
                "UPPAAL opens both",
            ));
            Export { text, warnings }
        }
    }
}

/// The comments that give these settings, each on its line.
pub fn comments(settings: &[(&str, String)]) -> String {
    let line = |(key, value): &(&str, String)| {
        format!("// {PREFIX} {key} {}", lexer::one_line(value)).trim_end().to_owned() + "\n"
    };
    settings.iter().map(line).collect()
}

/// The comments that add the queries of a `.q` file to a model.
pub fn query_comments(file: &str) -> Result<String, Diagnostic> {
    let queries = query::of_file(file).map_err(|error| {
        Diagnostic::general(format!("the file of queries cannot be read: {}", error.message))
    })?;
    Ok(comments(&queries.into_iter().map(|query| ("query", query)).collect::<Vec<_>>()))
}

/// `text`, which must have no syntax error, with the values in `set` for its `constants`, and with each setting only
/// where it is given last.
pub fn tidied(text: &str, constants: &[Constant], set: &Overrides) -> String {
    let comments = parser::parse(text).map(|(_, settings)| settings.comments).unwrap_or_default();
    let topic = |key| if key == "target" { "ask" } else { key };
    let last: HashMap<_, _> = comments.iter().map(|&(key, span)| (topic(key), span)).collect();
    let values: Vec<_> =
        constants.iter().filter_map(|it| Some((it.span, export::number(set.get(&it.name)?)))).collect();
    let is_in_value =
        |span: Span| values.iter().any(|(value, _)| value.start <= span.start && span.start < value.end);
    let overruled = comments
        .iter()
        .filter(|&&(key, span)| key != "query" && last[topic(key)] != span && !is_in_value(span));
    let removals: Vec<_> =
        overruled.map(|&(_, span)| (to_xml::whole_line(text, span), String::new())).collect();
    edited(text, [values, removals].concat())
}

/// How to read a model, beside what its text says.
#[derive(Debug, Clone, Copy)]
pub struct Manner {
    pub shell: Shell,
    /// Whether `meta` variables that cannot affect the answer are part of the state all the same.
    pub keeps_meta: bool,
    /// Whether a lone hybrid clock is the cost even if the text may do more than add to it.
    pub trusts_guess: bool,
}

/// Reads a model, with the values in `set` for its constants. The errors have their places in the source of `xta`.
pub fn read(
    xta: Transcript,
    set: &Overrides,
    Manner { shell, keeps_meta, trusts_guess }: Manner,
) -> Result<Reading, Vec<Diagnostic>> {
    let text = &xta.text;
    let (model, settings) = parser::parse(text).map_err(|error| vec![xta.relocated(error)])?;
    let part = |span: Span| &text[span.start..span.end];
    let is_number =
        |span: &Span| !part(*span).is_empty() && part(*span).bytes().all(|byte| byte.is_ascii_digit());
    let cost = settings.cost.map(|span| {
        let mut parser = parser::Parser::new(part(span), text)?;
        parser
            .term()
            .and_then(|term| if parser.is_done() { Ok(term) } else { Err(parser.unexpected("the end")) })
    });
    let own = if let Some(Choice::Query(span)) = settings.choice {
        Some(span).filter(|span| !is_number(span))
    } else {
        None
    };
    let agenda = Agenda {
        text,
        settings: &settings,
        queries: settings
            .queries
            .iter()
            .map(|&span| Query::read(span, text))
            .filter(|it| !it.text.is_empty())
            .collect(),
        own: own.map(|span| Query::read(span, text)),
        cost,
        usual_cost: Term { form: Form::Name("cost"), span: Span::default() },
        shell,
        trusts_guess,
    };
    let mut typing = Typing::of(&model, set);
    typing.keeps_meta = keeps_meta;
    let costs = typing
        .candidates()
        .into_iter()
        .take(100)
        .map(|clock| typing.network.clocks[clock].name.clone())
        .collect();
    let (asked, cost, problems) = if typing.report.error_count() == 0 {
        unknown_overrides(set, &typing.constants).for_each(|error| typing.report.add(error));
        let problems = agenda.problems(&mut typing);
        let (asked, cost) = agenda
            .decide(&mut typing, &problems)
            .map_or_else(|errors| (Err(errors), None), |(it, cost)| (Ok(it), cost));
        (asked, cost, problems)
    } else {
        (Err(agenda.refusals_by_kind()), None, Vec::new())
    };
    typing.settle(cost);
    let asked_span = Some(typing.network.objective.span).filter(|_| asked.is_ok());
    let older = [(0..text.len()).into()]
        .into_iter()
        .chain(asked_span)
        .filter_map(|span| precedence::older_reading(span, text));
    let said = remarks(&typing).into_iter().chain(older).chain(xta.warnings.iter().cloned());
    said.for_each(|remark| typing.report.add(remark));
    let (mut known, has_errors) = (HashMap::new(), typing.report.error_count() > 0);
    let sketches = typing
        .templates()
        .map(|it| known.entry(it.name.span).or_insert_with(|| Arc::new(Sketch::of(it, text))).clone())
        .collect();
    let Typing { mut network, constants, report, liberties, dropped, has_doubted_cost, .. } = typing;
    let warnings = report.into_diagnostics();
    if has_errors {
        let errors = warnings
            .into_iter()
            .filter(Diagnostic::is_error)
            .chain(asked.err().into_iter().flatten().filter(|it| it.span.is_some()));
        return Err(errors.map(|error| xta.relocated(error)).collect());
    }
    (network.title, network.delta, network.semantics) =
        (settings.title.clone(), settings.delta.clone(), settings.semantics);
    let queries = agenda
        .queries
        .iter()
        .zip(problems)
        .map(|(query, problem)| (query.text.clone(), problem.map(|it| it.message)))
        .collect();
    Ok(Reading {
        network: Arc::new(network),
        constants,
        sketches,
        queries,
        costs,
        asked,
        warnings,
        dropped,
        has_doubted_cost,
        liberties,
        xta,
    })
}

/// What is said once of the whole model.
fn remarks(typing: &Typing<'_>) -> Vec<Diagnostic> {
    let chance = typing.templates().find_map(|template| {
        let of_states = template
            .states
            .iter()
            .find_map(|it| it.rate.or((it.kind == SiteKind::BranchPoint).then_some(it.name.span)));
        of_states.or_else(|| {
            template
                .edges
                .iter()
                .flat_map(|edge| &edge.labels)
                .find(|(kind, _)| *kind == "probability")
                .map(|it| it.1)
        })
    });
    let chance = chance.map(|span| {
        Diagnostic::warning(
            span,
            "weights and exponential rates are left out, so the answer is for the worst case",
        )
        .with_hint("the environment picks the branch at a branch point")
    });
    let processes = &typing.network.processes;
    let owned = processes
        .iter()
        .flat_map(|it| &it.sites)
        .find(|site| site.role == Role::Environment && processes.len() > 1);
    chance
        .into_iter()
        .chain(
            owned.map(|site| Diagnostic::error(site.span, "only a lone process can have a `max` location")),
        )
        .collect()
}
