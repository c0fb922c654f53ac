//! Writes a game as `.ptg` text that parses back to the same game.

use std::borrow::Cow;
use std::fmt::{self, Write};

use super::lexer::is_identifier;
use super::{Overrides, SourceMap, Span, edited};
use crate::game::{
    Constraint, Edge, EdgeId, Game, Guard, LocationId, Marks, Relation, Reset, Role, Semantics, TargetCost,
};
use crate::number::Rational;

fn in_quotes(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            _ if character.is_control() || matches!(character, '\u{2028}' | '\u{2029}') => {
                quoted.extend(character.escape_unicode());
            }
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}

/// The name as the language spells it: bare if it can be.
pub fn quoted_name(name: &str) -> Cow<'_, str> {
    if is_identifier(name) { name.into() } else { in_quotes(name).into() }
}

/// How a format spells guards.
pub struct Notation {
    pub relation: fn(Relation) -> &'static str,
    pub number: fn(&Rational) -> String,
    pub and: &'static str,
    pub minus: &'static str,
    /// Whether `0 < x <= 2` is allowed.
    pub chains: bool,
}

impl Notation {
    pub const PTG: Self = Self {
        relation: Relation::symbol,
        number: Rational::to_string,
        and: " and ",
        minus: " - ",
        chains: true,
    };

    /// With the signs of mathematics, for drawings.
    pub const DISPLAY: Self = Self {
        relation: |relation| match relation {
            Relation::AtMost => "≤",
            Relation::AtLeast => "≥",
            Relation::Unequal => "≠",
            plain => plain.symbol(),
        },
        number: |number| number.to_string().replace('-', "−"),
        and: " ∧ ",
        minus: " − ",
        chains: true,
    };
}

/// The guard in `notation`, with `clocks` as already spelled for it.
pub fn guard_text(guard: &Guard, clocks: &[String], notation: &Notation) -> String {
    let Notation { relation, number, .. } = notation;
    let plain = |at: &Constraint| {
        let read: Vec<_> = at.clocks().map(|clock| clocks[clock.0].as_str()).collect();
        format!("{} {} {}", read.join(notation.minus), relation(at.relation), number(&at.bound))
    };
    let mut parts = Vec::new();
    let mut constraints = guard.0.iter().peekable();
    while let Some(first) = constraints.next() {
        let opens_chain = notation.chains && matches!(first.relation, Relation::Greater | Relation::AtLeast);
        let closes_chain = |next: &&Constraint| {
            next.clocks().eq(first.clocks()) && matches!(next.relation, Relation::Less | Relation::AtMost)
        };
        parts.push(match constraints.next_if(|next| opens_chain && closes_chain(next)) {
            Some(upper) => {
                format!("{} {} {}", number(&first.bound), relation(first.relation.mirrored()), plain(upper))
            }
            None => plain(first),
        });
    }
    parts.join(notation.and)
}

/// What follows `cost` on a target's line.
pub fn target_cost_text(cost: &TargetCost) -> String {
    match cost {
        TargetCost::Constant(cost) => cost.to_string(),
        TargetCost::Points(points) => {
            points.iter().map(|(x, y)| format!("({x}, {y})")).collect::<Vec<_>>().join(" ")
        }
    }
}

/// The game as `.ptg` text.
pub fn print(game: &Game) -> String {
    Printer::new(game).to_string()
}

/// What follows the ends in the edge's statement, such as `when x <= 2 cost 3`.
pub fn edge_clauses(game: &Game, edge: EdgeId) -> String {
    fmt::from_fn(|f| Printer::new(game).edge_clauses(&game[edge], f)).to_string().trim_start().to_owned()
}

struct Printer<'a> {
    game: &'a Game,
    clocks: Vec<String>,
}

impl<'a> Printer<'a> {
    fn new(game: &'a Game) -> Self {
        Self { game, clocks: game.clocks.iter().map(|clock| quoted_name(clock).into_owned()).collect() }
    }

    fn settings(&self) -> Result<String, fmt::Error> {
        let (game, mut out) = (self.game, String::new());
        if let Some(title) = &game.title {
            writeln!(out, "title {}", in_quotes(title))?;
        }
        if !game.delta.is_zero() {
            writeln!(out, "delta {}", game.delta)?;
        }
        if game.semantics != Semantics::default() {
            writeln!(out, "semantics {}", game.semantics)?;
        }
        match &self.clocks[..] {
            [only] if only == "x" => {}
            [only] => writeln!(out, "clock {only}")?,
            several => writeln!(out, "clocks {}", several.join(", "))?,
        }
        Ok(out)
    }

    fn location(&self, id: LocationId, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let location = &self.game[id];
        write!(f, "{} {}", location.role.keyword(), quoted_name(&location.name))?;
        match &location.role {
            Role::Target(cost) if *cost != TargetCost::FREE => write!(f, " cost {}", target_cost_text(cost))?,
            _ if !location.price.is_zero() => write!(f, " price {}", location.price)?,
            _ => {}
        }
        if location.initial {
            f.write_str(" initial")?;
        }
        if location.dwell.is_urgent() {
            f.write_str(" urgent")?;
        } else if !location.dwell.is_free() {
            write!(f, " dwell {}", location.dwell)?;
        }
        self.guard("invariant", &location.invariant, f)?;
        for guard in &location.forced {
            if guard.is_trivial() { f.write_str(" forced true") } else { self.guard("forced", guard, f) }?;
        }
        if let Some((x, y)) = &location.position {
            write!(f, " at ({x}, {y})")?;
        }
        marks(self.game.location_marks.get(&id), f)
    }

    fn edge(&self, id: EdgeId, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let edge = &self.game[id];
        let [source, destination] =
            [edge.source, edge.destination].map(|end| quoted_name(&self.game[end].name));
        write!(f, "{source} -> {destination}")?;
        self.edge_clauses(edge, f)?;
        marks(self.game.edge_marks.get(&id), f)
    }

    fn edge_clauses(&self, edge: &Edge, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.guard("when", &edge.guard, f)?;
        let reset = |Reset { clock, value }: &Reset| match &self.clocks[clock.0] {
            name if value.is_zero() => name.clone(),
            name => format!("{name} := {value}"),
        };
        list("reset", edge.resets.iter().map(reset), f)?;
        list("wrap", edge.wraps.iter().map(|clock| self.clocks[clock.0].clone()), f)?;
        if !edge.cost.is_zero() {
            write!(f, " cost {}", edge.cost)?;
        }
        f.write_str(if edge.exact { " exact" } else { "" })?;
        f.write_str(if edge.uncontrollable { " uncontrollable" } else { "" })
    }

    fn guard(&self, keyword: &str, guard: &Guard, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if guard.is_trivial() {
            Ok(())
        } else {
            write!(f, " {keyword} {}", guard_text(guard, &self.clocks, &Notation::PTG))
        }
    }
}

/// The end of a statement's line.
fn marks(marks: Option<&Marks>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if let Some(Marks { bends, label }) = marks {
        for (keyword, points) in [("via", &bends[..]), ("label", label.as_slice())] {
            if !points.is_empty() {
                write!(f, " {keyword}")?;
            }
            points.iter().try_for_each(|(x, y)| write!(f, " ({x}, {y})"))?;
        }
    }
    writeln!(f)
}

fn list(keyword: &str, items: impl Iterator<Item = String>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let items: Vec<_> = items.collect();
    if items.is_empty() { Ok(()) } else { write!(f, " {keyword} {}", items.join(", ")) }
}

impl fmt::Display for Printer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let settings = self.settings()?;
        if !settings.is_empty() {
            writeln!(f, "{settings}")?;
        }
        self.game.location_ids().try_for_each(|id| self.location(id, f))?;
        if !self.game.edges.is_empty() {
            writeln!(f)?;
        }
        self.game.edge_ids().try_for_each(|id| self.edge(id, f))
    }
}

/// `text`, whose map is `map`, with other values for some of its settings and constants, and all else as it is.
pub fn with_settings(text: &str, map: &SourceMap, settings: &[(&str, String)], set: &Overrides) -> String {
    let settings = settings.iter().map(|(keyword, value)| match map.setting(keyword) {
        Some(span) => (span, format!("{keyword} {value}")),
        None => (Span::default(), format!("{keyword} {value}\n")),
    });
    let constants = map.constants.iter().filter_map(|it| Some((it.span, set.get(&it.name)?.to_string())));
    edited(text, settings.chain(constants).collect())
}
