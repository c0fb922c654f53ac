//! Templates, with their locations and edges.

use std::collections::HashMap;

use super::super::lexer::Kind;
use super::super::liberties::Liberty;
use super::super::tree::{EDGE_LABELS, Edge, Item, Marks, Name, State, Template, Term};
use super::{Outcome, Parser};
use crate::network::SiteKind;
use crate::syntax::{Diagnostic, Span, nearest, shortened};

/// The locations of the template that is being read.
#[derive(Default)]
struct States<'a> {
    all: Vec<State<'a>>,
    indices: HashMap<&'a str, usize>,
}

impl States<'_> {
    fn find(&self, Name { text, span }: Name<'_>) -> Outcome<usize> {
        self.indices.get(text).copied().ok_or_else(|| {
            let hint = nearest(text, self.all.iter().take(1000).map(|state| state.name.text)).map_or_else(
                || "list it after `state`".to_owned(),
                |guess| format!("did you mean `{guess}`?"),
            );
            Diagnostic::error(span, format!("unknown location `{}`", shortened(text))).with_hint(hint)
        })
    }
}

impl<'a> Parser<'a> {
    pub(super) fn template(&mut self) -> Outcome<Item<'a>> {
        self.advance();
        let (name, open) = (self.name()?, self.span());
        if !self.is_at("(") {
            self.allow(Liberty::OlderSpelling);
        }
        let (parameters, written) = match self.is_at("(") {
            true => (self.parameters()?, Span::from(open.end..self.since(open).end - 1)),
            false => (Vec::new(), Span::from(open.start..open.start)),
        };
        let (start, mut items, mut states) = (self.span().end, Vec::new(), States::default());
        self.expect("{")?;
        if self.eat("}") {
            return Ok(Item::Hollow(name));
        }
        while !self.is_at("state") {
            if self.is_at("}") || self.is_done() {
                return Err(self
                    .unexpected("`state`")
                    .with_hint("a process has locations, as in `state A, B; init A;`"));
            }
            if !self.eat_stray_semicolon() {
                items.push(self.local_item()?);
            }
        }
        let head = [written, (start..self.advance().span.start).into()];
        self.states(SiteKind::Ordinary, &mut states)?;
        if self.eat("branchpoint") {
            self.states(SiteKind::BranchPoint, &mut states)?;
        }
        let kinds = [("commit", SiteKind::Committed), ("urgent", SiteKind::Urgent)];
        while let Some((_, kind)) = kinds.into_iter().find(|(word, _)| self.eat(word)) {
            for name in self.list(Self::name)? {
                let (index, other) = (states.find(name)?, SiteKind::Ordinary);
                if std::mem::replace(&mut states.all[index].kind, kind) != other {
                    return Err(Diagnostic::error(
                        name.span,
                        "a location can be urgent or committed, but only once",
                    ));
                }
            }
            self.expect(";")?;
        }
        self.expect("init").map_err(|error| error.with_hint("name the first location, as in `init A;`"))?;
        let (first, mut edges) = (self.name()?, Vec::<Edge<'a>>::new());
        let initial = states.find(first)?;
        if states.all[initial].kind == SiteKind::BranchPoint {
            return Err(Diagnostic::error(first.span, "a process cannot start in a branch point"));
        }
        self.expect(";")?;
        let mut goes_on = self.eat("trans");
        while goes_on {
            let mut edge = self.edge(&states, edges.last().map(|last| last.ends[0]))?;
            goes_on = self.goes_on()?;
            edge.marks = self.marks(edge.span, false)?;
            edges.push(edge);
        }
        self.expect("}")?;
        let template = Template { name, parameters, items, head, states: states.all, initial, edges };
        Ok(Item::Template(Box::new(template)))
    }

    /// A guard or an invariant. The older spelling has commas for `&&`.
    fn conjuncts(&mut self) -> Outcome<Vec<Term<'a>>> {
        let terms = self.terms()?;
        if let Some(second) = terms.get(1) {
            self.liberties.note(Liberty::OlderSpelling, second.span);
        }
        Ok(terms)
    }

    /// Reads the comma before the next of a list, or the semicolon that ends it.
    fn goes_on(&mut self) -> Outcome<bool> {
        if self.eat(",") {
            Ok(true)
        } else {
            self.expect(";").map(|()| false).map_err(|_| self.unexpected("`,` or `;`"))
        }
    }

    fn states(&mut self, kind: SiteKind, states: &mut States<'a>) -> Outcome<()> {
        loop {
            let (name, mut invariant, mut rate) = (self.name()?, Vec::new(), None);
            if self.eat("{") {
                if !self.is_at(";") && !self.is_at("}") {
                    invariant = self.conjuncts()?;
                }
                let has_empty_end = (invariant.is_empty() && self.is_at("}"))
                    || (self.is_at(";") && self.peek(1).text == "}");
                if has_empty_end || kind == SiteKind::BranchPoint {
                    self.allow(Liberty::Braces);
                }
                if self.eat(";") && !self.is_at("}") {
                    let start = self.term()?.span;
                    self.eat(":").then(|| self.term()).transpose()?;
                    rate = Some(self.since(start));
                }
                self.expect("}")?;
            }
            if states.indices.insert(name.text, states.all.len()).is_some() {
                let message = format!("`{}` is declared twice", shortened(name.text));
                return Err(Diagnostic::error(name.span, message).with_hint("rename one"));
            }
            let goes_on = self.goes_on()?;
            states.all.push(State { name, kind, invariant, rate, marks: self.marks(name.span, true)? });
            if !goes_on {
                return Ok(());
            }
        }
    }

    /// An edge that names no source has the `last` one's.
    fn edge(&mut self, states: &States<'a>, last: Option<usize>) -> Outcome<Edge<'a>> {
        let start = self.span();
        let inherited = last.filter(|_| self.peek(0).kind == Kind::Symbol);
        let source = match inherited {
            Some(last) => last,
            None => states.find(self.name()?)?,
        };
        let is_controllable = !self.eat("-u->");
        if is_controllable {
            self.expect("->").map_err(|error| error.with_hint("the environment's edges have `-u->`"))?;
        }
        let ends = [source, states.find(self.name()?)?];
        let (select, guard, updates, labels, marks) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new(), Marks::default());
        let mut edge = Edge {
            ends,
            is_controllable,
            select,
            guard,
            synchronisation: None,
            updates,
            labels,
            marks,
            span: self.since(start),
        };
        self.expect("{")?;
        for (kind, keyword) in EDGE_LABELS {
            if !self.eat(keyword) {
                continue;
            }
            let start = self.span();
            match keyword {
                "select" => edge.select = self.list(Self::binder)?,
                "guard" => edge.guard = self.conjuncts()?,
                "assign" => edge.updates = self.terms()?,
                "sync" => {
                    let (channel, sends) = (self.suffixed()?, self.eat("!"));
                    if !sends && self.is_at(";") {
                        let message = "synchronisations in the style of CSP are not supported";
                        return Err(Diagnostic::error(channel.span, message)
                            .with_hint("add `!` to send or `?` to receive"));
                    }
                    if !sends && !self.eat("?") {
                        return Err(self.unexpected("`!` or `?`"));
                    }
                    edge.synchronisation = Some((channel, sends));
                }
                _ => {
                    if inherited.is_some() {
                        self.allow(Liberty::WeightWithoutSource);
                    }
                    self.term()?;
                }
            }
            edge.labels.push((kind, self.since(start)));
            self.expect(";")?;
        }
        let hint = "an edge has `select`, `guard`, `sync` and `assign`, in this order";
        self.expect("}").map_err(|error| error.with_hint(hint)).map(|()| edge)
    }
}
