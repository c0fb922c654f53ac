//! The clauses that follow a location's name or an edge's ends.

use super::cursor::{Cursor, Outcome};
use super::lexer::Token;
use super::{Diagnostic, MAX_NESTING, Report, Span, nearest, shortened};
use crate::game::{ClockId, Constraint, Dwell, Edge, Guard, Location, Relation, Reset, Role, TargetCost};
use crate::number::{Extended, Rational};

const OWNED_CLAUSES: &[&str] = &["price", "dwell", "urgent", "invariant", "initial", "at"];
const TARGET_CLAUSES: &[&str] = &["cost", "invariant", "initial", "at"];
const EDGE_CLAUSES: &[&str] = &["when", "reset", "wrap", "cost", "exact", "uncontrollable"];

/// Reads the rest of one statement.
pub struct Clauses<'a, 'text> {
    cursor: &'a mut Cursor<'text>,
    clocks: &'a [String],
    report: &'a mut Report,
    spans: Vec<(&'static str, Span)>,
}

impl<'a, 'text> Clauses<'a, 'text> {
    pub fn new(cursor: &'a mut Cursor<'text>, clocks: &'a [String], report: &'a mut Report) -> Self {
        Self { cursor, clocks, report, spans: Vec::new() }
    }

    /// Fills in `location`, and returns where its clauses stand.
    pub fn of_location(self, location: &mut Location) -> Vec<(&'static str, Span)> {
        let keywords = if location.is_target() { TARGET_CLAUSES } else { OWNED_CLAUSES };
        let owner = if location.is_target() { "a target" } else { "a `min` or `max` location" };
        self.read_all(keywords, owner, |this, keyword| {
            match keyword {
                "price" => location.price = this.cursor.number()?,
                "dwell" => location.dwell = this.dwell()?,
                "urgent" => location.dwell = Dwell::URGENT,
                "invariant" => location.invariant = this.guard()?,
                "initial" => location.initial = true,
                "at" => location.position = Some(this.cursor.pair()?),
                _ => location.role = Role::Target(this.target_cost()?),
            }
            Ok(())
        })
    }

    /// Fills in `edge`, and returns where its clauses stand.
    pub fn of_edge(self, edge: &mut Edge) -> Vec<(&'static str, Span)> {
        self.read_all(EDGE_CLAUSES, "an edge", |this, keyword| {
            match keyword {
                "when" => edge.guard = this.guard()?,
                "reset" => this.resets(edge)?,
                "wrap" => this.wraps(edge)?,
                "cost" => edge.cost = this.cursor.number()?,
                "exact" => edge.exact = true,
                _ => edge.uncontrollable = true,
            }
            Ok(())
        })
    }

    /// Reads clause after clause. After an error it skips to the next keyword, so that one line can report several.
    fn read_all(
        mut self,
        keywords: &[&'static str],
        owner: &str,
        mut read: impl FnMut(&mut Self, &'static str) -> Outcome<()>,
    ) -> Vec<(&'static str, Span)> {
        while !self.cursor.is_done() && !self.report.is_full() {
            let start = self.cursor.span();
            let outcome = self.keyword(keywords, owner).and_then(|keyword| {
                read(&mut self, keyword)?;
                self.record(keyword, start.through(self.cursor.previous))
            });
            if self.report.keep(outcome).is_none() {
                while !keywords.iter().any(|keyword| self.cursor.is_at(keyword))
                    && self.cursor.advance().is_some()
                {}
            }
        }
        self.spans
    }

    fn keyword(&mut self, keywords: &[&'static str], owner: &str) -> Outcome<&'static str> {
        if keywords.contains(&"reset") && self.cursor.peek(1) == Some(&Token::Symbol(":=")) {
            return Ok("reset");
        }
        if let Some(keyword) = keywords.iter().find(|keyword| self.cursor.eat(keyword)) {
            return Ok(keyword);
        }
        let guess = match self.cursor.peek(0) {
            Some(Token::Word(word)) if word.len() > 2 => nearest(word, keywords.iter().copied()),
            _ => None,
        };
        let hint = match guess {
            _ if self.cursor.is_at("or") => "a guard is a conjunction; for `or`, write two edges".to_owned(),
            Some(guess) => format!("did you mean `{guess}`?"),
            None => format!("{owner} takes `{}`", keywords.join("`, `")),
        };
        Err(self.cursor.unexpected(&format!("a clause of {owner}"), &hint))
    }

    fn record(&mut self, keyword: &'static str, span: Span) -> Outcome<()> {
        let keyword = if keyword == "urgent" { "dwell" } else { keyword };
        let repeats = self.spans.iter().any(|(earlier, _)| *earlier == keyword);
        if repeats && !matches!(keyword, "reset" | "wrap") {
            let hint = match keyword {
                "when" | "invariant" => "join the two with `and`",
                "dwell" => "keep one; `urgent` is `dwell [0, 0]`",
                _ => "keep one of them",
            };
            return Err(Diagnostic::error(span, format!("`{keyword}` is given twice")).with_hint(hint));
        }
        self.spans.push((keyword, span));
        Ok(())
    }

    fn dwell(&mut self) -> Outcome<Dwell> {
        const EXAMPLE: &str = "a dwell time looks like `[1, 3]` or `[1, inf]`";
        let start = self.cursor.span();
        self.cursor.expect("[", EXAMPLE)?;
        let least = self.cursor.number()?;
        self.cursor.expect(",", EXAMPLE)?;
        let most = self.cursor.extended()?;
        if most != Extended::Infinity || !self.cursor.eat(")") {
            self.cursor.expect("]", EXAMPLE)?;
        }
        if least.is_negative() || most < Extended::Finite(least.clone()) {
            let span = start.through(self.cursor.previous);
            return Err(Diagnostic::error(span, "a dwell time `[a, b]` needs 0 <= a <= b").with_hint(EXAMPLE));
        }
        Ok(Dwell { least, most: most.finite().cloned() })
    }

    fn target_cost(&mut self) -> Outcome<TargetCost> {
        if !self.cursor.is_at("(") {
            return self.cursor.extended().map(TargetCost::Constant);
        }
        let mut points: Vec<(Rational, Rational)> = Vec::new();
        while self.cursor.is_at("(") {
            let start = self.cursor.span();
            let point = self.cursor.pair()?;
            let span = start.through(self.cursor.previous);
            if self.clocks.len() > 1 {
                let error =
                    Diagnostic::error(span, "a cost can follow the clock only when there is one clock");
                return Err(error.with_hint("give this target a constant cost"));
            }
            if let Some((last, _)) = points.last().filter(|(last, _)| *last >= point.0) {
                let error = Diagnostic::error(span, "the points of a cost must have rising clock values");
                return Err(error.with_hint(format!("the point before it is at {last}")));
            }
            points.push(point);
            self.cursor.eat(",");
        }
        Ok(TargetCost::Points(points))
    }

    fn clock(&mut self) -> Outcome<ClockId> {
        let name = self.cursor.name("a clock")?;
        self.clocks.iter().position(|clock| *clock == name).map(ClockId).ok_or_else(|| {
            let hint = match self.clocks {
                [only] => {
                    format!("the clock is `{only}`; `clock t` renames it, and `clocks x, y` declares several")
                }
                all => format!("the clocks are `{}`", all.join("`, `")),
            };
            Diagnostic::error(self.cursor.previous, format!("unknown clock `{}`", shortened(&name)))
                .with_hint(hint)
        })
    }

    /// `x` or `x := 3`.
    fn assignment(&mut self) -> Outcome<Reset> {
        let clock = self.clock()?;
        Ok(Reset { clock, value: if self.cursor.eat(":=") { self.cursor.number()? } else { Rational::ZERO } })
    }

    /// `x, y` or `x := 3, y`.
    fn resets(&mut self, edge: &mut Edge) -> Outcome<()> {
        loop {
            let reset = self.assignment()?;
            let error = |message: &str| Diagnostic::error(self.cursor.previous, message);
            match edge.reset_of(reset.clock) {
                _ if reset.value.is_negative() => {
                    return Err(error("a clock cannot be negative").with_hint("set it to 0 or more"));
                }
                Some(earlier) if *earlier != reset.value => {
                    return Err(error("this clock is set to two values").with_hint("keep one of them"));
                }
                Some(_) => {}
                None => edge.resets.push(reset),
            }
            if !self.cursor.eat(",") {
                return Ok(());
            }
        }
    }

    /// `x, y`. The paper writes a wrap with `:= 0`, so that may follow.
    fn wraps(&mut self, edge: &mut Edge) -> Outcome<()> {
        loop {
            let Reset { clock, value } = self.assignment()?;
            if !value.is_zero() {
                let error = Diagnostic::error(self.cursor.previous, "`wrap` takes no value");
                return Err(error.with_hint("it keeps the fractional part; `reset x := 3` sets a clock"));
            }
            if !edge.wraps.contains(&clock) {
                edge.wraps.push(clock);
            }
            if !self.cursor.eat(",") {
                return Ok(());
            }
        }
    }

    /// `x` or `x - y`.
    fn difference(&mut self) -> Outcome<(ClockId, Option<ClockId>)> {
        let clock = self.clock()?;
        let minus = self.cursor.eat("-").then(|| self.clock()).transpose()?;
        if minus == Some(clock) {
            let error = Diagnostic::error(self.cursor.previous, "a clock is subtracted from itself");
            return Err(error.with_hint("a difference needs two clocks, as in `x - y <= 2`"));
        }
        Ok((clock, minus))
    }

    /// Chains joined by `and`. Brackets change nothing in a conjunction, so they are only counted.
    fn guard(&mut self) -> Outcome<Guard> {
        let (mut constraints, mut depth) = (Vec::new(), 0);
        loop {
            while self.cursor.eat("(") {
                depth += 1;
                if depth > MAX_NESTING {
                    return Err(Diagnostic::over_limit(
                        Some(self.cursor.previous),
                        "64",
                        "levels of nesting",
                    ));
                }
            }
            if matches!(self.cursor.peek(1), Some(Token::Relation(_))) || !self.cursor.eat("true") {
                self.chain(&mut constraints)?;
            }
            while depth > 0 && self.cursor.eat(")") {
                depth -= 1;
            }
            if !self.cursor.eat("and") && !self.cursor.eat("&&") {
                let unclosed = || self.cursor.unexpected("`)`", "close the bracket");
                return if depth == 0 { Ok(Guard(constraints)) } else { Err(unclosed()) };
            }
        }
    }

    /// `x < 2`, `0 < x` or `0 < x <= 2`, with a difference allowed in place of `x`.
    fn chain(&mut self, constraints: &mut Vec<Constraint>) -> Outcome<()> {
        const EXAMPLE: &str = "a guard compares a clock with a number, as in `0 < x <= 2`";
        let comparison = |cursor: &mut Cursor<'_>| -> Outcome<Relation> {
            cursor.relation().ok_or_else(|| cursor.unexpected("a comparison", EXAMPLE))
        };
        if self.cursor.is_done() {
            return Err(self.cursor.unexpected("a guard", EXAMPLE));
        }
        let ((clock, minus), next) = if self.cursor.is_at_name() {
            (self.difference()?, Some(comparison(self.cursor)?))
        } else {
            let bound = self.cursor.number()?;
            let relation = comparison(self.cursor)?.mirrored();
            let (clock, minus) = self.difference()?;
            constraints.push(Constraint { clock, minus, relation, bound });
            ((clock, minus), self.cursor.relation())
        };
        if let Some(relation) = next {
            // `x < inf` is how an unbounded interval is often written; it says nothing.
            match self.cursor.extended()? {
                Extended::Finite(bound) => constraints.push(Constraint { clock, minus, relation, bound }),
                Extended::Infinity if matches!(relation, Relation::Less | Relation::AtMost) => {}
                _ => {
                    return Err(Diagnostic::error(self.cursor.previous, "a clock is never infinite")
                        .with_hint(EXAMPLE));
                }
            }
        }
        Ok(())
    }
}
