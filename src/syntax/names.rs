//! The `const` and `var` statements, and the names that they declare.

use std::collections::{BTreeMap, HashMap};

use super::cursor::{Cursor, Outcome};
use super::expression::Expressions;
use super::{Constant, Diagnostic, Span, nearest, shortened};
use crate::game::Relation;
use crate::network::Cell;
use crate::number::Rational;

/// The most variables of a text.
const MOST_VARIABLES: usize = 10_000;

/// Values that replace those of constants, by their names.
pub type Overrides = BTreeMap<String, Rational>;

#[derive(Debug, Clone, Copy)]
pub(super) enum Meaning {
    /// Indices into the constants, and into the variables.
    Constant(usize),
    Variable(usize),
}

#[derive(Debug, Default)]
pub(super) struct Names {
    meanings: HashMap<String, Meaning>,
    pub constants: Vec<Constant>,
    /// Each with its first value.
    pub variables: Vec<(Cell, i32)>,
}

impl Names {
    pub fn get(&self, name: &str) -> Option<Meaning> {
        if self.meanings.is_empty() { None } else { self.meanings.get(name).copied() }
    }

    pub fn is_empty(&self) -> bool {
        self.meanings.is_empty()
    }

    /// The name that `word` is most likely a slip for.
    pub fn nearest<'a>(&'a self, word: &str, clocks: &'a [String]) -> Option<&'a str> {
        let constants = self.constants.iter().map(|it| &it.name);
        let all = clocks.iter().chain(constants).chain(self.variables.iter().map(|(cell, _)| &cell.name));
        nearest(word, all.take(500).map(String::as_str))
    }

    fn fresh(&self, cursor: &mut Cursor<'_>, clocks: &[String]) -> Outcome<String> {
        let name = cursor.name("a name")?.into_owned();
        let problem = match (clocks.contains(&name), self.get(&name)) {
            (true, _) => "is a clock",
            (_, Some(_)) => "is declared twice",
            _ => return Ok(name),
        };
        Err(Diagnostic::error(cursor.previous, format!("`{}` {problem}", shortened(&name)))
            .with_hint("rename it"))
    }

    /// `deadline = 60`, after `const`.
    pub fn constant(&mut self, cursor: &mut Cursor<'_>, clocks: &[String], set: &Overrides) -> Outcome<()> {
        let name = self.fresh(cursor, clocks)?;
        let mut definition = || {
            equals(cursor, "a constant looks like `const deadline = 60`")?;
            let (start, mut reader) = (cursor.span(), Expressions::new(cursor, clocks, self));
            let value = reader.constant()?;
            Ok((value, reader.has_names, start.through(cursor.previous)))
        };
        let outcome = definition();
        // A constant with an error is still declared, so that its uses raise no more.
        let (value, is_derived, span) = outcome.clone().unwrap_or((Rational::ONE, false, Span::default()));
        let value = set.get(&name).cloned().unwrap_or(value);
        self.meanings.insert(name.clone(), Meaning::Constant(self.constants.len()));
        self.constants.push(Constant { name, value, span, is_derived });
        outcome.and_then(|_| cursor.finish("one constant a line"))
    }

    /// `faults in [0, 2] = 0`, after `var`.
    pub fn variable(&mut self, cursor: &mut Cursor<'_>, clocks: &[String]) -> Outcome<()> {
        const EXAMPLE: &str = "a variable looks like `var faults in [0, 2] = 0`";
        let (start, name) = (cursor.span(), self.fresh(cursor, clocks)?);
        if self.variables.len() == MOST_VARIABLES {
            return Err(Diagnostic::over_limit(Some(start), "10,000", "variables"));
        }
        let integer = |cursor: &mut Cursor<'_>| {
            let (start, number) = (cursor.span(), Expressions::new(cursor, clocks, self).constant()?);
            let error = || {
                Diagnostic::error(start.through(cursor.previous), "a variable holds whole numbers of 32 bits")
            };
            number
                .to_integer()
                .and_then(|it| i32::try_from(it).ok())
                .ok_or_else(|| error().with_hint(EXAMPLE))
        };
        let mut definition = || {
            ["in", "["].into_iter().try_for_each(|expected| cursor.expect(expected, EXAMPLE))?;
            let least = integer(cursor)?;
            cursor.expect(",", EXAMPLE)?;
            let range = [least, integer(cursor)?];
            cursor.expect("]", EXAMPLE)?;
            let first = if cursor.is_done() {
                least
            } else {
                equals(cursor, EXAMPLE).and_then(|()| integer(cursor))?
            };
            if first < least || first > range[1] {
                let message = format!(
                    "`{}` starts at {first}, which is outside [{least}, {}]",
                    shortened(&name),
                    range[1]
                );
                return Err(Diagnostic::error(start.through(cursor.previous), message).with_hint(EXAMPLE));
            }
            Ok((range, first))
        };
        let outcome = definition();
        let (range, first) = outcome.clone().unwrap_or_default();
        self.meanings.insert(name.clone(), Meaning::Variable(self.variables.len()));
        self.variables.push((Cell { name, range, is_boolean: false }, first));
        outcome.and_then(|_| cursor.finish("one variable a line"))
    }
}

/// Expects `=` or `:=`.
pub(super) fn equals(cursor: &mut Cursor<'_>, example: &str) -> Outcome<()> {
    if cursor.eat_relation(Relation::Equal) || cursor.eat(":=") {
        Ok(())
    } else {
        Err(cursor.unexpected("`=`", example))
    }
}

/// An error for each name in `set` that is none of `constants`.
pub fn unknown_overrides<'a>(
    set: &'a Overrides,
    constants: &'a [Constant],
) -> impl Iterator<Item = Diagnostic> {
    let names = || constants.iter().map(|constant| constant.name.as_str());
    set.keys().filter(move |name| names().all(|known| known != *name)).map(move |name| {
        let hint = match nearest(name, names().take(500)) {
            Some(guess) => format!("did you mean `{guess}`?"),
            None if constants.is_empty() => "the model has none".to_owned(),
            None => {
                format!("the constants are {}", shortened(&names().take(60).collect::<Vec<_>>().join(", ")))
            }
        };
        Diagnostic::general(format!("there is no constant `{}` to set", shortened(name))).with_hint(hint)
    })
}
