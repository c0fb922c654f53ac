//! Which query gives the targets, and what the user must be told about it and about all the others.

use super::query::{Reachability, asks_for_strategy};
use super::xml::{Xml, code};
use crate::syntax::{Diagnostic, Report, Span, shortened};

/// One of the model's queries.
struct Query {
    span: Span,
    text: String,
    /// `None` if it asks for anything but reaching some locations.
    reachability: Option<Reachability>,
}

impl Query {
    fn quoted(&self) -> String {
        format!("`{}`", shortened(&self.text.split_whitespace().collect::<Vec<_>>().join(" ")))
    }

    fn refusal(&self) -> Diagnostic {
        let reason = if self.text.contains("[]") || self.text.contains("[ ]") {
            "safety is not supported"
        } else {
            "only reaching some locations at the least cost is supported"
        };
        Diagnostic::error(self.span, format!("the query {} cannot be answered: {reason}", self.quoted()))
    }
}

/// The model's queries, in its order.
pub struct Queries(Vec<Query>);

impl Queries {
    /// `cost` is the name of the model's cost.
    pub fn read(xml: &Xml<'_>, process: &str, cost: &str) -> Self {
        let formulas = xml.document.descendants().filter(|node| node.has_tag_name("formula"));
        let query = |node| {
            let text = Some(code(node)).filter(|text| !text.is_empty())?;
            Some(Query {
                span: xml.place(node, &text),
                reachability: Reachability::read(&text, process, cost),
                text,
            })
        };
        Self(formulas.filter_map(query).collect())
    }

    /// The first query that asks for a strategy and cannot be answered.
    fn refused(&self) -> Option<&Query> {
        self.0.iter().find(|query| query.reachability.is_none() && asks_for_strategy(&query.text))
    }

    /// The first query that asks for a strategy to reach some locations. A query about mere runs will do only
    /// if none asks for a strategy: beside one that does, it often names the state to be avoided.
    fn chosen(&self) -> Result<(&Query, &Reachability), Diagnostic> {
        let mut readable = self.0.iter().filter_map(|query| Some((query, query.reachability.as_ref()?)));
        if let Some(control) = readable.clone().find(|(_, reachability)| reachability.is_control) {
            return Ok(control);
        }
        match (self.refused(), readable.next(), self.0.first()) {
            (None, Some(about_runs), _) => Ok(about_runs),
            (Some(query), ..) | (None, None, Some(query)) => Err(query.refusal()),
            (None, None, None) => {
                Err(Diagnostic::general("no query of the model says which location is the target"))
            }
        }
    }

    /// Why no query gives the targets, if none does.
    pub fn failure(&self) -> Option<Diagnostic> {
        self.chosen().err()
    }

    /// The goals of the chosen query, with a warning for each difference between what is asked and answered.
    pub fn targets(
        &self,
        has_environment: bool,
        report: &mut Report,
    ) -> Result<(Option<Span>, Vec<String>), Diagnostic> {
        let (chosen, reachability) = self.chosen()?;
        let mut warn = |message: &str| {
            let hint = "rptg minimises the cost in the worst case, over plays of any length";
            report.add(Diagnostic::warning(chosen.span, message).with_hint(hint));
        };
        if reachability.asks_more {
            warn("only the goal of this query is used, not its bound or objective");
        } else if !reachability.is_control && (has_environment || reachability.is_universal) {
            warn(
                "this query asks about runs, but the answer is the cost at which the controller can force its goal",
            );
        }
        let others = self.0.iter().filter(|query| !std::ptr::eq(*query, chosen));
        leave_out(others, &format!("the targets come from {}", chosen.quoted()), report);
        Ok((Some(chosen.span), reachability.goals.clone()))
    }

    /// Warns of every query, for when the user has named the targets.
    pub fn overrule(&self, report: &mut Report) {
        leave_out(self.0.iter(), "the answer is the cost of reaching the target that you chose", report);
    }
}

fn leave_out<'a>(queries: impl Iterator<Item = &'a Query>, instead: &str, report: &mut Report) {
    for query in queries {
        let message = format!("the query {} is not answered", query.quoted());
        report.add(Diagnostic::warning(query.span, message).with_hint(instead));
    }
}
