//! The text format of Parreaux's solver for one-clock weighted timed games.

use std::collections::HashMap;

use crate::function::{Cut, Interval};
use crate::game::{ClockId, Edge, Game, Guard, Location, LocationId, Reset, Role, TargetCost};
use crate::number::{Extended, Rational};
use crate::syntax::{
    CONTROL_CHARACTER, Cursor, Diagnostic, Parsed, Report, SourceMap, Span, Statement, is_blank, lines,
    past_limit, shortened,
};

const STATE: &str = "a state is `name Min|Max|Target price`, and a target may add its final cost";
const TRANSITION: &str = "a transition is `source weight [0,1] true|false destination`";

fn is_heading(line: &str, heading: &str) -> bool {
    line.trim_matches(is_blank).trim_end_matches(':').eq_ignore_ascii_case(heading)
}

fn content(text: &str) -> impl Iterator<Item = &str> {
    lines(text).map(|line| line.trim_matches(is_blank)).filter(|line| !line.is_empty())
}

pub fn is_recognised(text: &str) -> bool {
    content(text).take(16).any(|line| is_heading(line, "States"))
}

pub fn import(text: &str) -> Result<Parsed, Vec<Diagnostic>> {
    let mut reader = Reader {
        text,
        game: Game::default(),
        map: SourceMap::default(),
        report: Report::default(),
        names: HashMap::new(),
    };
    let mut rest = content(text).filter(|line| !line.starts_with('#') && !line.starts_with("//"));
    reader.game.title =
        rest.by_ref().take_while(|line| !is_heading(line, "States")).last().map(str::to_owned);
    let mut in_transitions = false;
    for line in rest {
        // Any word is a name here, so such a character would pass into one unseen.
        if let Some(control) =
            line.matches(|character: char| character.is_control() && !is_blank(character)).next()
        {
            reader.report.add(
                Diagnostic::error(Span::of(control, text), "unexpected character")
                    .with_hint(CONTROL_CHARACTER),
            );
            continue;
        }
        let outcome = match in_transitions {
            false if is_heading(line, "Transitions") => {
                in_transitions = true;
                continue;
            }
            false => reader.state(line),
            true => reader.transition(line),
        };
        reader.report.keep(outcome);
        if let Some(refusal) = past_limit(&reader.game, Span::of(line, text)) {
            return Err(vec![refusal]);
        }
    }
    reader.report.conclude(reader.game, reader.map)
}

struct Reader<'a> {
    text: &'a str,
    game: Game,
    map: SourceMap,
    report: Report,
    names: HashMap<&'a str, LocationId>,
}

/// The first word and the rest. Names here are anything without a space.
fn split_word(line: &str) -> (&str, &str) {
    line.split_at(line.find(is_blank).unwrap_or(line.len()))
}

impl<'a> Reader<'a> {
    fn state(&mut self, line: &'a str) -> Result<(), Diagnostic> {
        let (name, rest) = split_word(line);
        if self.names.contains_key(name) {
            let error = Diagnostic::error(
                Span::of(name, self.text),
                format!("`{}` is declared twice", shortened(name)),
            );
            return Err(error.with_hint("rename one"));
        }
        let id = self.game.add_location(Location::new(name, Role::Controller));
        self.names.insert(name, id);
        self.map.locations.push(Statement::whole(Span::of(line, self.text)));
        let (location, cursor) = (&mut self.game.locations[id.0], &mut Cursor::new(rest, self.text));
        let roles = [Role::Controller, Role::Environment, Role::Target(TargetCost::FREE)];
        let role = roles.into_iter().find(|role| cursor.eat(role.keyword()));
        location.role = role.ok_or_else(|| cursor.unexpected("`Min`, `Max` or `Target`", STATE))?;
        let price = cursor.number()?;
        let final_cost = if cursor.is_done() || cursor.is_at(",") { None } else { Some(cursor.extended()?) };
        match final_cost {
            _ if !location.is_target() => location.price = price,
            Some(ref cost) => location.role = Role::Target(TargetCost::Constant(cost.clone())),
            None => {}
        }
        if !location.is_target() && final_cost.is_some_and(|cost| cost != Extended::Finite(Rational::ZERO)) {
            self.report.add(
                Diagnostic::warning(
                    cursor.previous,
                    "only a target has a final cost, so this one is ignored",
                )
                .with_hint(STATE),
            );
        }
        cursor.finish(STATE)
    }

    fn transition(&mut self, line: &'a str) -> Result<(), Diagnostic> {
        let (source, rest) = split_word(line);
        let destination = rest.rsplit(is_blank).next().unwrap_or(rest);
        let cursor = &mut Cursor::new(&rest[..rest.len() - destination.len()], self.text);
        let cost = cursor.number()?;
        let guard = interval(cursor)?;
        let resets = if cursor.eat("true") { vec![Reset::to_zero(ClockId(0))] } else { vec![] };
        if resets.is_empty() && !cursor.eat("false") {
            return Err(cursor.unexpected("`true` or `false`", TRANSITION));
        }
        cursor.finish(TRANSITION)?;
        let [source, destination] = [source, destination].map(|name| {
            let unknown = || {
                Diagnostic::error(Span::of(name, self.text), format!("unknown state `{}`", shortened(name)))
            };
            self.names.get(name).copied().ok_or_else(|| unknown().with_hint("list it under `States`"))
        });
        self.game.edges.push(Edge { guard, resets, cost, ..Edge::new(source?, destination?) });
        self.map.edges.push(Statement::whole(Span::of(line, self.text)));
        Ok(())
    }
}

fn interval(cursor: &mut Cursor<'_>) -> Result<Guard, Diagnostic> {
    let first = cursor.span();
    let bracket = |cursor: &mut Cursor<'_>, closed: &str, open: &str| {
        let found = [closed, open].iter().position(|bracket| cursor.eat(bracket));
        found
            .map(|index| index == 0)
            .ok_or_else(|| cursor.unexpected(&format!("`{closed}` or `{open}`"), TRANSITION))
    };
    let start = Cut { is_after: !bracket(cursor, "[", "(")?, at: cursor.number()? };
    cursor.expect(",", TRANSITION)?;
    let (end, is_after) = (cursor.extended()?, bracket(cursor, "]", ")")?);
    let interval = Interval::new(start, end.finite().map(|at| Cut { at: at.clone(), is_after }));
    let empty = || {
        Diagnostic::error(first.through(cursor.previous), "this interval is empty")
            .with_hint("fix its ends, or remove the line")
    };
    Ok(Guard::within(ClockId(0), &interval.filter(|_| end != Extended::MinusInfinity).ok_or_else(empty)?))
}
