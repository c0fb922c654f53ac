//! Reads statements, one a line, and ties the edges to their locations.

use std::borrow::Cow;
use std::collections::HashMap;

use super::clauses::Clauses;
use super::cursor::{Cursor, Outcome};
use super::expression::Expressions;
use super::lexer::Token;
use super::names::{Names, Overrides, unknown_overrides};
use super::script::{Script, Varying};
use super::{
    Diagnostic, Parsed, Report, SourceMap, Span, Statement, is_blank, lines, nearest, quoted_name, shortened,
};
use crate::game::{
    ClockId, Edge, EdgeId, Game, Location, LocationId, MAX_CLOCKS, MAX_EDGES, MAX_LOCATIONS, MAX_WRAP_BANDS,
    Marks, Relation, Role, TargetCost,
};
use crate::network::Condition;
use crate::number::{Rational, Scalar};

const STATEMENTS: &[&str] = &[
    "min",
    "max",
    "target",
    "controller",
    "environment",
    "title",
    "delta",
    "δ",
    "semantics",
    "clock",
    "clocks",
    "const",
    "var",
];

/// The statements that declare names come before all others, in this order, since any may use those names.
const DECLARATIONS: [&[&str]; 3] = [&["clock", "clocks"], &["const"], &["var"]];

/// Reads a text without variables as a game, or gives every error in it.
pub fn parse(text: &str) -> Result<Parsed, Vec<Diagnostic>> {
    let script = read(text, &Overrides::new())?;
    if script.has_variables() {
        Err(vec![Diagnostic::general("the text has variables")])
    } else {
        Ok(script.parsed)
    }
}

/// Reads a text, with the values in `set` for its constants, or gives every error in it.
pub fn read(text: &str, set: &Overrides) -> Result<Script, Vec<Diagnostic>> {
    let mut parser = Parser::default();
    let turn_of = |cursor: &Cursor<'_>| {
        DECLARATIONS.iter().position(|words| !is_edge(cursor) && words.iter().any(|word| cursor.is_at(word)))
    };
    // Only these lines are worth lexing twice.
    let may_declare = |first: char| !first.is_ascii() || matches!(first, 'c' | 'C' | 'v' | 'V');
    let mut early: [Vec<&str>; 3] = Default::default();
    for line in lines(text).filter(|line| line.trim_start_matches(is_blank).starts_with(may_declare)) {
        turn_of(&Cursor::new(line, text)).into_iter().for_each(|turn| early[turn].push(line));
    }
    let others =
        lines(text).map(|line| Cursor::new(line, text)).filter(|it| !it.is_done() && turn_of(it).is_none());
    for mut cursor in early.iter().flatten().map(|line| Cursor::new(line, text)).chain(others) {
        let outcome = parser.statement(&mut cursor, set);
        parser.report.keep(outcome);
        if let Some(refusal) = past_limit(&parser.game, cursor.previous) {
            return Err(vec![refusal]);
        }
        if parser.report.is_full() {
            return Err(parser.report.into_diagnostics());
        }
    }
    parser.resolve_edges();
    if parser.report.error_count() == 0 {
        parser.report.keep(check_wrapped_invariants(&parser.game, &parser.map));
    }
    let Parser { game, mut map, mut report, names, locations, edges, .. } = parser;
    unknown_overrides(set, &names.constants).for_each(|error| report.add(error));
    map.constants = names.constants;
    Ok(Script { parsed: report.conclude(game, map)?, variables: names.variables, locations, edges })
}

/// The refusal of a game that has grown past a limit at `span`.
pub fn past_limit(game: &Game, span: Span) -> Option<Diagnostic> {
    if game.locations.len() > MAX_LOCATIONS {
        Some(Diagnostic::over_limit(Some(span), "200,000", "locations"))
    } else {
        (game.edges.len() > MAX_EDGES).then(|| Diagnostic::over_limit(Some(span), "1,000,000", "edges"))
    }
}

pub(super) fn is_edge(cursor: &Cursor<'_>) -> bool {
    cursor.peek(1) == Some(&Token::Symbol("->"))
}

#[derive(Default)]
struct Parser<'a> {
    game: Game,
    map: SourceMap,
    report: Report,
    declared: HashMap<Cow<'a, str>, LocationId>,
    /// The names at the two ends of each edge, which may be declared further down.
    edge_ends: Vec<[Cow<'a, str>; 2]>,
    names: Names,
    /// Kept only if there are variables.
    locations: Vec<Varying>,
    edges: Vec<Varying>,
}

impl<'a> Parser<'a> {
    fn statement(&mut self, cursor: &mut Cursor<'a>, set: &Overrides) -> Outcome<()> {
        if is_edge(cursor) {
            return self.edge(cursor);
        }
        match STATEMENTS.iter().find(|keyword| cursor.eat(keyword)).copied() {
            Some("min" | "controller") => self.location(cursor, Role::Controller),
            Some("max" | "environment") => self.location(cursor, Role::Environment),
            Some("target") => self.location(cursor, Role::Target(TargetCost::FREE)),
            Some("const") => self.names.constant(cursor, &self.game.clocks, set),
            Some("var") => self.names.variable(cursor, &self.game.clocks),
            Some("δ") => self.setting(cursor, "delta"),
            Some("clocks") => self.setting(cursor, "clock"),
            Some(keyword) => self.setting(cursor, keyword),
            None => {
                let guess = match cursor.peek(0) {
                    Some(Token::Word(word)) if word.len() > 2 => nearest(word, STATEMENTS.iter().copied()),
                    _ => None,
                };
                let hint = guess.map_or_else(
                    || {
                        "a line starts with `min`, `max`, `target` or `delta`, or is an edge such as `A -> B`"
                            .to_owned()
                    },
                    |guess| format!("did you mean `{guess}`?"),
                );
                Err(cursor.unexpected("a statement", &hint))
            }
        }
    }

    fn setting(&mut self, cursor: &mut Cursor<'a>, keyword: &'static str) -> Outcome<()> {
        let start = cursor.previous;
        if self.map.setting(keyword).is_some() {
            let hint =
                if keyword == "clock" { "list them all at once: `clocks x, y`" } else { "keep one of them" };
            return Err(Diagnostic::error(start, format!("`{keyword}` is given twice")).with_hint(hint));
        }
        cursor.eat_relation(Relation::Equal);
        let value = cursor.span();
        match keyword {
            "title" => self.game.title = Some(cursor.name("a title in quotes")?.into_owned()),
            "delta" => {
                self.game.delta = Expressions::new(cursor, &self.game.clocks, &self.names).constant()?;
                if self.game.delta.is_negative() {
                    let error = Diagnostic::error(value.through(cursor.previous), "delta cannot be negative");
                    return Err(error.with_hint("delays already shift both ways, by up to delta"));
                }
            }
            "semantics" => {
                self.game.semantics =
                    cursor.name("`excess` or `conservative`")?.parse().map_err(|expected: &str| {
                        Diagnostic::error(value, "unknown semantics").with_hint(expected)
                    })?;
            }
            _ => self.game.clocks = clock_names(cursor)?,
        }
        self.map.settings.push((keyword, start.through(cursor.previous)));
        let hint = if keyword == "title" {
            "put a title of several words in \"quotes\""
        } else {
            "one statement a line"
        };
        cursor.finish(hint)
    }

    fn location(&mut self, cursor: &mut Cursor<'a>, role: Role) -> Outcome<()> {
        let start = cursor.previous;
        let name = cursor.name("the location's name")?;
        let head = [start, cursor.previous];
        let (mut location, mut marks) = (Location::new(name.clone(), role), Marks::default());
        let (clauses, varying) = Clauses::new(cursor, &self.game.clocks, &self.names, &mut self.report)
            .of_location(&mut location, &mut marks);
        if self.declared.contains_key(&name) {
            let error = Diagnostic::error(head[1], format!("`{}` is declared twice", shortened(&name)));
            return Err(error.with_hint("rename one, or put all its clauses on one line"));
        }
        let id = self.game.add_location(location);
        self.declared.insert(name, id);
        self.game.location_marks.extend((marks != Marks::default()).then_some((id, marks)));
        self.locations.extend((!self.names.variables.is_empty()).then_some(varying));
        self.map.locations.push(Statement { span: start.through(cursor.previous), head, clauses });
        Ok(())
    }

    fn edge(&mut self, cursor: &mut Cursor<'a>) -> Outcome<()> {
        let source = cursor.name("the edge's source")?;
        let start = cursor.previous;
        cursor.advance();
        let destination = cursor.name("the edge's destination")?;
        let head = [start, cursor.previous];
        let (mut edge, mut marks) = (Edge::new(LocationId(0), LocationId(0)), Marks::default());
        let errors = self.report.error_count();
        let (clauses, varying) = Clauses::new(cursor, &self.game.clocks, &self.names, &mut self.report)
            .of_edge(&mut edge, &mut marks);
        if let Some((_, span)) = clauses.iter().find(|(keyword, _)| *keyword == "wrap")
            && self.report.error_count() == errors
        {
            self.report.keep(check_wraps(&edge, &varying, &self.game.clocks, *span));
        }
        self.game
            .edge_marks
            .extend((marks != Marks::default()).then_some((EdgeId(self.game.edges.len()), marks)));
        self.game.edges.push(edge);
        self.edges.extend((!self.names.variables.is_empty()).then_some(varying));
        self.edge_ends.push([source, destination]);
        self.map.edges.push(Statement { span: start.through(cursor.previous), head, clauses });
        Ok(())
    }

    fn resolve_edges(&mut self) {
        // Each suggestion looks at every name, so a huge game gets only a few.
        let mut suggestions = 1 + 200_000 / (1 + self.game.locations.len());
        let Game { locations, edges, .. } = &mut self.game;
        for ((edge, ends), statement) in edges.iter_mut().zip(&self.edge_ends).zip(&self.map.edges) {
            for ((id, name), span) in
                [&mut edge.source, &mut edge.destination].into_iter().zip(ends).zip(statement.head)
            {
                if let Some(known) = self.declared.get(name) {
                    *id = *known;
                } else if !self.report.is_full() {
                    let names = locations.iter().map(|location| location.name.as_str());
                    let hint = match nearest(name, names.take_while(|_| suggestions > 0)) {
                        Some(guess) => format!("did you mean `{}`?", quoted_name(guess)),
                        None => "declare it with `min`, `max` or `target`".to_owned(),
                    };
                    suggestions = suggestions.saturating_sub(1);
                    let message = format!("unknown location `{}`", shortened(name));
                    self.report.add(Diagnostic::error(span, message).with_hint(hint));
                }
            }
        }
    }
}

fn clock_names(cursor: &mut Cursor<'_>) -> Outcome<Vec<String>> {
    let mut clocks = Vec::new();
    loop {
        let name = cursor.name("a clock's name")?.into_owned();
        if clocks.contains(&name) {
            let error =
                Diagnostic::error(cursor.previous, format!("`{}` is declared twice", shortened(&name)));
            return Err(error.with_hint("list each clock once"));
        }
        if clocks.len() == MAX_CLOCKS {
            return Err(Diagnostic::over_limit(Some(cursor.previous), "64", "clocks"));
        }
        clocks.push(name);
        if !cursor.eat(",") {
            return Ok(clocks);
        }
    }
}

/// The length of time in which the edge's guard, which must be bounded, lets it wrap `clock`.
fn wrap_span(edge: &Edge, clock: ClockId) -> Rational {
    let values = edge.guard.values_of(clock);
    debug_assert!(values.intervals().last().is_none_or(|last| last.end.is_some()), "a wrap without a bound");
    let ends = values.intervals().first().zip(values.intervals().last().and_then(|last| last.end.as_ref()));
    ends.map_or(Rational::ZERO, |(first, end)| end.at.minus(&first.start.at))
}

/// A wrap repeats its destination's invariant for each time unit of its guard, before any budget applies.
pub fn check_wrapped_invariants(game: &Game, map: &SourceMap) -> Outcome<()> {
    let mut copies = Rational::ZERO;
    for (edge, statement) in game.edges.iter().zip(&map.edges) {
        for &clock in &edge.wraps {
            let terms = Rational::from(game[edge.destination].invariant.0.len() as i64);
            copies = copies.plus(&wrap_span(edge, clock).plus(&Rational::ONE).times(&terms));
        }
        if copies > 1_000_000.into() {
            return Err(Diagnostic::over_limit(
                Some(statement.span),
                "1,000,000",
                "copies of invariants under a `wrap`",
            ));
        }
    }
    Ok(())
}

fn check_wraps(edge: &Edge, varying: &Varying, clocks: &[String], span: Span) -> Outcome<()> {
    if varying.conditions.iter().any(|conjunct| matches!(conjunct, Condition::Bound(_))) {
        let error = Diagnostic::error(span, "`wrap` needs a guard whose bounds on clocks read no variable");
        return Err(error.with_hint("compare the clocks with numbers and constants"));
    }
    for &clock in &edge.wraps {
        let name = &clocks[clock.0];
        if edge.reset_of(clock).is_some() {
            let error = Diagnostic::error(span, format!("`{name}` is both reset and wrapped"));
            return Err(error.with_hint("`reset` sets it, and `wrap` keeps its fractional part; choose one"));
        }
        if !edge.guard.on(clock).any(|constraint| constraint.relation.bounds_above()) {
            let error = Diagnostic::error(span, "`wrap` needs a guard with an upper bound");
            return Err(error.with_hint(format!("add one, as in `when {name} < 2`")));
        }
        if wrap_span(edge, clock) > MAX_WRAP_BANDS.into() {
            return Err(Diagnostic::over_limit(Some(span), "10,000", "time units in the guard of a `wrap`"));
        }
    }
    Ok(())
}
