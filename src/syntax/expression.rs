//! Numbers and guards, which may be expressions over constants and variables.

use super::cursor::{Cursor, Outcome};
use super::lexer::Token;
use super::names::{Meaning, Names};
use super::{Diagnostic, MAX_NESTING, Span, shortened};
use crate::game::{ClockId, Constraint, Guard, Relation};
use crate::network::{Amount, ClockBound, Condition, Expr, Operator, Region};
use crate::number::{Extended, Rational};

const GUARD: &str = "a guard compares a clock with a number, as in `0 < x <= 2`";

/// A guard: what is the same in every state, and what reads variables.
#[derive(Default)]
pub(super) struct Conjunction {
    pub fixed: Guard,
    pub varying: Vec<Condition>,
}

enum Term {
    Number(Amount),
    /// A clock, or a difference of two.
    Clock(ClockId, Option<ClockId>),
    Truth(Conjunction),
}

pub(super) struct Expressions<'a, 'text> {
    cursor: &'a mut Cursor<'text>,
    clocks: &'a [String],
    names: &'a Names,
    depth: usize,
    /// Whether a clock can stand at this point.
    takes_clock: bool,
    /// Whether it has met a constant or a variable.
    pub has_names: bool,
}

impl<'a, 'text> Expressions<'a, 'text> {
    pub fn new(cursor: &'a mut Cursor<'text>, clocks: &'a [String], names: &'a Names) -> Self {
        Self { cursor, clocks, names, depth: 0, takes_clock: false, has_names: false }
    }

    fn error(&self, start: Span, message: &str, hint: &str) -> Diagnostic {
        Diagnostic::error(start.through(self.cursor.previous), message).with_hint(hint)
    }

    pub fn amount(&mut self) -> Outcome<Amount> {
        let (start, term) = (self.cursor.span(), self.sum()?);
        self.number_of(term, start)
    }

    /// An amount that reads no variable.
    pub fn constant(&mut self) -> Outcome<Rational> {
        let start = self.cursor.span();
        let Amount::Constant(number) = self.amount()? else {
            return Err(self.error(start, "this cannot depend on a variable", "use numbers and constants"));
        };
        Ok(number)
    }

    pub fn guard(&mut self) -> Outcome<Conjunction> {
        if self.cursor.is_done() {
            return Err(self.cursor.unexpected("a guard", GUARD));
        }
        self.takes_clock = true;
        let term = self.disjunction()?;
        self.truth_of(term)
    }

    fn number_of(&self, term: Term, start: Span) -> Outcome<Amount> {
        match term {
            Term::Number(amount) => Ok(amount),
            Term::Clock(..) => Err(self.error(start, "a clock cannot be part of a number", GUARD)),
            Term::Truth(_) => {
                Err(self.error(start, "a comparison is not a number", "take it out of the expression"))
            }
        }
    }

    fn truth_of(&self, term: Term) -> Outcome<Conjunction> {
        if let Term::Truth(truth) = term {
            Ok(truth)
        } else {
            Err(self.cursor.unexpected("a comparison", GUARD))
        }
    }

    /// A truth that `word` can take: one that reads no clock.
    fn test_of(&self, term: Term, word: Span) -> Outcome<Expr> {
        let Conjunction { fixed, varying } = self.truth_of(term)?;
        let on_clocks = || {
            Diagnostic::error(word, "`or` and `not` are for comparisons of variables, and not of clocks")
                .with_hint("a guard on clocks is a conjunction; for `or`, write two edges")
        };
        if !fixed.is_trivial() {
            return Err(on_clocks());
        }
        let mut tests = varying.into_iter().map(|part| match part {
            Condition::Test(test) => Ok(test),
            _ => Err(on_clocks()),
        });
        // The first is extended and not wrapped, so that a chain of `or` stays flat.
        let first = tests.next().unwrap_or(Ok(Expr::TRUE))?;
        tests.try_fold(first, |all, test| Ok(all.then(Operator::And, test?, word)))
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Outcome<Term>) -> Outcome<Term> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(Diagnostic::over_limit(Some(self.cursor.previous), "64", "levels of nesting"));
        }
        read(self).inspect(|_| self.depth -= 1)
    }

    fn is_at_declared(&self) -> bool {
        let name = self.cursor.peek_name();
        name.is_some_and(|name| {
            self.clocks.iter().any(|clock| clock == name) || self.names.get(name).is_some()
        })
    }

    fn disjunction(&mut self) -> Outcome<Term> {
        let mut left = self.conjunction()?;
        // `or := 0` resets a clock of that name.
        while self.cursor.peek(1) != Some(&Token::Symbol(":="))
            && (self.cursor.eat("or") || self.cursor.eat("||"))
        {
            let word = self.cursor.previous;
            let (first, right) = (self.test_of(left, word)?, self.conjunction()?);
            left = tested(first.then(Operator::Or, self.test_of(right, word)?, word));
        }
        Ok(left)
    }

    fn conjunction(&mut self) -> Outcome<Term> {
        let mut left = self.negation()?;
        while self.cursor.is_at("and") || self.cursor.is_at("&&") {
            let mut all = self.truth_of(left)?;
            self.cursor.advance();
            let right = self.negation()?;
            let Conjunction { fixed, varying } = self.truth_of(right)?;
            all.fixed.0.extend(fixed.0);
            all.varying.extend(varying);
            left = Term::Truth(all);
        }
        Ok(left)
    }

    fn negation(&mut self) -> Outcome<Term> {
        let is_word = self.cursor.is_at("not") && !self.is_at_declared();
        if (is_word || self.cursor.is_at("!")) && self.cursor.advance().is_some() {
            let (word, term) = (self.cursor.previous, self.nested(Self::negation)?);
            return Ok(tested(self.test_of(term, word)?.negated()));
        }
        let is_operand = matches!(
            self.cursor.peek(1),
            Some(Token::Relation(_) | Token::Symbol("-" | "+" | "*" | "/" | "%"))
        );
        if !is_operand && self.cursor.eat("true") {
            return Ok(Term::Truth(Conjunction::default()));
        }
        self.comparison()
    }

    /// `a < b`, or `a < b <= c`.
    fn comparison(&mut self) -> Outcome<Term> {
        let (start, left) = (self.cursor.span(), self.sum()?);
        let Some(relation) = self.cursor.relation() else { return Ok(left) };
        let mut all = Conjunction::default();
        if let Some(middle) = self.compare(left, relation, start, &mut all)?
            && let Some(relation) = self.cursor.relation()
        {
            self.compare(middle, relation, start, &mut all)?;
        }
        Ok(Term::Truth(all))
    }

    /// Reads what follows `left ⋈`, and adds the comparison to `all`. Returns that, if a chain can go on from it.
    fn compare(
        &mut self,
        left: Term,
        relation: Relation,
        start: Span,
        all: &mut Conjunction,
    ) -> Outcome<Option<Term>> {
        let (clock, minus, relation, bound, next) = match left {
            Term::Clock(clock, minus) => {
                // `x < inf` is how an unbounded interval is often written; it says nothing.
                match self.cursor.infinity() {
                    Some(Extended::Infinity) if matches!(relation, Relation::Less | Relation::AtMost) => {
                        return Ok(None);
                    }
                    Some(_) => {
                        return Err(self.error(self.cursor.previous, "a clock is never infinite", GUARD));
                    }
                    None => self.takes_clock = false,
                }
                let bound = self.amount()?;
                self.takes_clock = true;
                (clock, minus, relation, bound, None)
            }
            left => match (self.number_of(left, start)?, self.sum()?) {
                (bound, Term::Clock(clock, minus)) => {
                    (clock, minus, relation.mirrored(), bound, Some(Term::Clock(clock, minus)))
                }
                (left, right) => {
                    let right = self.number_of(right, start)?;
                    let next = matches!(self.cursor.peek(0), Some(Token::Relation(_)))
                        .then(|| Term::Number(right.clone()));
                    all.varying.push(Condition::Test(Expr::comparing(relation, [left, right])));
                    return Ok(next);
                }
            },
        };
        match bound {
            Amount::Constant(bound) => all.fixed.0.push(Constraint { clock, minus, relation, bound }),
            bound => all.varying.push(ClockBound::on(clock, minus, relation, bound)),
        }
        Ok(next)
    }

    fn apply(&self, left: Term, operator: Operator, right: Term, start: Span) -> Outcome<Term> {
        let (left, right) = (self.number_of(left, start)?, self.number_of(right, start)?);
        let span = start.through(self.cursor.previous);
        left.then(operator, right, span)
            .map(Term::Number)
            .map_err(|why| self.error(start, why, "change the expression"))
    }

    fn operator(&mut self, options: &[(&str, Operator)]) -> Option<Operator> {
        let Some(Token::Symbol(_)) = self.cursor.peek(0) else { return None };
        options.iter().find(|(symbol, _)| self.cursor.eat(symbol)).map(|(_, operator)| *operator)
    }

    fn sum(&mut self) -> Outcome<Term> {
        let (start, mut left) = (self.cursor.span(), self.product()?);
        while let Some(operator) = self.operator(&[("+", Operator::Add), ("-", Operator::Subtract)]) {
            left = match (left, operator, self.product()?) {
                (Term::Clock(clock, None), Operator::Subtract, Term::Clock(minus, None))
                    if clock == minus =>
                {
                    let hint = "a difference needs two clocks, as in `x - y <= 2`";
                    return Err(self.error(self.cursor.previous, "a clock is subtracted from itself", hint));
                }
                (Term::Clock(clock, None), Operator::Subtract, Term::Clock(minus, None)) => {
                    Term::Clock(clock, Some(minus))
                }
                (left, _, right) => self.apply(left, operator, right, start)?,
            };
        }
        Ok(left)
    }

    fn product(&mut self) -> Outcome<Term> {
        const OPERATORS: [(&str, Operator); 3] =
            [("*", Operator::Multiply), ("/", Operator::Divide), ("%", Operator::Remainder)];
        let start = self.cursor.span();
        let mut left = if self.cursor.is_at_number() {
            Term::Number(Amount::Constant(self.cursor.number()?))
        } else {
            self.factor()?
        };
        while let Some(operator) = self.operator(&OPERATORS) {
            let right = self.factor()?;
            left = self.apply(left, operator, right, start)?;
        }
        Ok(left)
    }

    fn factor(&mut self) -> Outcome<Term> {
        let start = self.cursor.span();
        if let Some(sign) = self.operator(&[("+", Operator::Add), ("-", Operator::Subtract)]) {
            let operand = self.nested(Self::factor)?;
            return self.apply(Term::Number(Amount::ZERO), sign, operand, start);
        }
        if self.cursor.eat("(") {
            let inner = self.nested(Self::disjunction)?;
            return self.cursor.expect(")", "close the bracket").map(|()| inner);
        }
        let is_call = self.cursor.peek(1) == Some(&Token::Symbol("("));
        let extrema = [("min", Operator::Min), ("max", Operator::Max)];
        if let Some((_, operator)) = extrema.into_iter().find(|(name, _)| is_call && self.cursor.eat(name)) {
            self.cursor.advance();
            let mut result = self.nested(Self::sum)?;
            while self.cursor.eat(",") {
                let next = self.nested(Self::sum)?;
                result = self.apply(result, operator, next, start)?;
            }
            self.cursor.expect(")", "it looks like `min(a, b)`")?;
            return self.number_of(result, start).map(Term::Number);
        }
        let Some(name) = self.cursor.peek_name() else {
            return self.cursor.unsigned().map(|number| Term::Number(Amount::Constant(number)));
        };
        let Some(meaning) = self.names.get(name) else {
            if self.takes_clock {
                return self.clock().map(|clock| Term::Clock(clock, None));
            }
            let hint = match self.names.nearest(name, &[]) {
                _ if self.clocks.iter().any(|clock| clock == name) => {
                    "a clock can only be compared, in a guard".to_owned()
                }
                Some(guess) => format!("did you mean `{guess}`?"),
                None => "numbers look like `3`, `-7/3` or `0.1`, and `const` names one before it is used"
                    .to_owned(),
            };
            return Err(self.cursor.unexpected("a number", &hint));
        };
        self.cursor.advance();
        self.has_names = true;
        Ok(Term::Number(match meaning {
            Meaning::Constant(index) => Amount::Constant(self.names.constants[index].value.clone()),
            Meaning::Variable(index) => Amount::Integer(Region::State.at(index).read()),
        }))
    }

    pub fn clock(&mut self) -> Outcome<ClockId> {
        let name = self.cursor.name("a clock")?;
        self.clocks.iter().position(|clock| *clock == name).map(ClockId).ok_or_else(|| {
            let is_name = self.takes_clock && !self.names.is_empty();
            let hint = match (self.names.nearest(&name, self.clocks).filter(|_| is_name), self.clocks) {
                (Some(guess), _) => format!("did you mean `{guess}`?"),
                _ if matches!(self.names.get(&name), Some(Meaning::Variable(_))) => {
                    "`set` changes a variable".to_owned()
                }
                (_, [only]) => {
                    format!("the clock is `{only}`; `clock t` renames it, and `clocks x, y` declares several")
                }
                (_, all) => format!("the clocks are `{}`", all.join("`, `")),
            };
            let message =
                format!("unknown {} `{}`", if is_name { "name" } else { "clock" }, shortened(&name));
            Diagnostic::error(self.cursor.previous, message).with_hint(hint)
        })
    }
}

fn tested(test: Expr) -> Term {
    Term::Truth(Conjunction { varying: vec![Condition::Test(test)], ..Conjunction::default() })
}
