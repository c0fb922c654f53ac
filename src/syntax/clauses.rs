//! The clauses that follow a location's name or an edge's ends.

use super::cursor::{Cursor, Outcome};
use super::expression::{Conjunction, Expressions};
use super::lexer::Token;
use super::names::{Meaning, Names, equals};
use super::script::{Slot, Varying};
use super::{Diagnostic, Report, Span, nearest, shortened};
use crate::game::{
    ClockId, Constraint, Dwell, Edge, Guard, Location, Marks, Pin, Relation, Reset, Role, TargetCost,
};
use crate::network::{Amount, Condition, Expr, Region};
use crate::number::{Extended, Rational};

const OWNED_CLAUSES: &[&str] = &["price", "dwell", "urgent", "invariant", "forced", "initial", "at", "label"];
const TARGET_CLAUSES: &[&str] = &["cost", "invariant", "initial", "at", "label"];
const EDGE_CLAUSES: &[&str] =
    &["when", "reset", "wrap", "set", "cost", "exact", "uncontrollable", "via", "label"];
const MOST_BENDS: usize = 32;

/// Reads the rest of one statement.
pub struct Clauses<'a, 'text> {
    cursor: &'a mut Cursor<'text>,
    clocks: &'a [String],
    names: &'a Names,
    report: &'a mut Report,
    spans: Vec<(&'static str, Span)>,
    varying: Varying,
}

impl<'a, 'text> Clauses<'a, 'text> {
    pub fn new(
        cursor: &'a mut Cursor<'text>,
        clocks: &'a [String],
        names: &'a Names,
        report: &'a mut Report,
    ) -> Self {
        Self { cursor, clocks, names, report, spans: Vec::new(), varying: Varying::default() }
    }

    fn expressions(&mut self) -> Expressions<'_, 'text> {
        Expressions::new(self.cursor, self.clocks, self.names)
    }

    /// The number for `slot`. If it reads variables it is kept apart, and 0 holds its place.
    fn number(&mut self, slot: Slot) -> Outcome<Rational> {
        Ok(match self.expressions().amount()? {
            Amount::Constant(number) => number,
            amount => {
                self.varying.amounts.push((slot, amount));
                Rational::ZERO
            }
        })
    }

    fn extended(&mut self, slot: Slot) -> Outcome<Extended> {
        self.cursor.infinity().map_or_else(|| self.number(slot).map(Extended::Finite), Ok)
    }

    fn varies(&self, slot: Slot) -> bool {
        self.varying.amounts.iter().any(|(own, _)| *own == slot)
    }

    /// `(a, b)`.
    fn pair(&mut self) -> Outcome<(Rational, Rational)> {
        const EXAMPLE: &str = "a point looks like `(1/2, 3)`";
        self.cursor.expect("(", EXAMPLE)?;
        let first = self.expressions().constant()?;
        self.cursor.expect(",", EXAMPLE)?;
        let second = self.expressions().constant()?;
        self.cursor.expect(")", EXAMPLE)?;
        Ok((first, second))
    }

    /// One point or more.
    fn bends(&mut self) -> Outcome<Vec<Pin>> {
        let mut bends = vec![self.pair()?];
        while self.cursor.is_at("(") {
            if bends.len() == MOST_BENDS {
                return Err(Diagnostic::over_limit(Some(self.cursor.span()), "32", "bends of an edge"));
            }
            bends.push(self.pair()?);
        }
        Ok(bends)
    }

    /// Whether a point comes next, and not an expression in brackets.
    fn is_at_point(&self) -> bool {
        let mut ahead = self.cursor.clone();
        ahead.eat("(")
            && (Expressions::new(&mut ahead, self.clocks, self.names).amount().is_err() || !ahead.is_at(")"))
    }

    /// Fills in `location` and its `marks`, and returns where its clauses stand and which of their parts read variables.
    pub fn of_location(
        self,
        location: &mut Location,
        marks: &mut Marks,
    ) -> (Vec<(&'static str, Span)>, Varying) {
        let keywords = if location.is_target() { TARGET_CLAUSES } else { OWNED_CLAUSES };
        let owner = if location.is_target() { "a target" } else { "a `min` or `max` location" };
        self.read_all(keywords, owner, |this, keyword| {
            match keyword {
                "price" => location.price = this.number(Slot::Price)?,
                "dwell" => location.dwell = this.dwell()?,
                "urgent" => location.dwell = Dwell::URGENT,
                "invariant" => location.invariant = this.guard()?,
                "forced" => location.forced.push(this.forced()?),
                "initial" => location.initial = true,
                "at" => location.position = Some(this.pair()?),
                "label" => marks.label = Some(this.pair()?),
                _ => location.role = Role::Target(this.target_cost()?),
            }
            Ok(())
        })
    }

    /// Fills in `edge` and its `marks`, and returns where its clauses stand and which of their parts read variables.
    pub fn of_edge(self, edge: &mut Edge, marks: &mut Marks) -> (Vec<(&'static str, Span)>, Varying) {
        self.read_all(EDGE_CLAUSES, "an edge", |this, keyword| {
            match keyword {
                "when" => edge.guard = this.guard()?,
                "reset" => this.resets(edge)?,
                "wrap" => this.wraps(edge)?,
                "set" => this.assignments()?,
                "cost" => edge.cost = this.number(Slot::Cost)?,
                "exact" => edge.exact = true,
                "via" => marks.bends = this.bends()?,
                "label" => marks.label = Some(this.pair()?),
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
    ) -> (Vec<(&'static str, Span)>, Varying) {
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
        (self.spans, self.varying)
    }

    fn keyword(&mut self, keywords: &[&'static str], owner: &str) -> Outcome<&'static str> {
        if keywords.contains(&"reset") && self.cursor.peek(1) == Some(&Token::Symbol(":=")) {
            let meaning = self.cursor.peek_name().and_then(|name| self.names.get(name));
            return Ok(if meaning.is_some() { "set" } else { "reset" });
        }
        if let Some(keyword) = keywords.iter().find(|keyword| self.cursor.eat(keyword)) {
            return Ok(keyword);
        }
        let guess = match self.cursor.peek(0) {
            Some(Token::Word(word)) if word.len() > 2 => nearest(word, keywords.iter().copied()),
            _ => None,
        };
        let hint = match guess {
            Some(guess) => format!("did you mean `{guess}`?"),
            None => format!("{owner} takes `{}`", keywords.join("`, `")),
        };
        Err(self.cursor.unexpected(&format!("a clause of {owner}"), &hint))
    }

    fn record(&mut self, keyword: &'static str, span: Span) -> Outcome<()> {
        let keyword = if keyword == "urgent" { "dwell" } else { keyword };
        let repeats = self.spans.iter().any(|(earlier, _)| *earlier == keyword);
        if repeats && !matches!(keyword, "reset" | "wrap" | "set" | "forced") {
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
        let least = self.number(Slot::LeastDwell)?;
        self.cursor.expect(",", EXAMPLE)?;
        let most = self.extended(Slot::MostDwell)?;
        if most != Extended::Infinity || !self.cursor.eat(")") {
            self.cursor.expect("]", EXAMPLE)?;
        }
        if least.is_negative() || (most < Extended::Finite(least.clone()) && !self.varies(Slot::MostDwell)) {
            let span = start.through(self.cursor.previous);
            return Err(Diagnostic::error(span, "a dwell time `[a, b]` needs 0 <= a <= b").with_hint(EXAMPLE));
        }
        Ok(Dwell { least, most: most.finite().cloned() })
    }

    fn target_cost(&mut self) -> Outcome<TargetCost> {
        if !self.is_at_point() {
            return self.extended(Slot::Cost).map(TargetCost::Constant);
        }
        let mut points: Vec<(Rational, Rational)> = Vec::new();
        while self.cursor.is_at("(") {
            let start = self.cursor.span();
            let point = self.pair()?;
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

    /// `x` or `x := 3`.
    fn assignment(&mut self) -> Outcome<Reset> {
        let clock = self.expressions().clock()?;
        let value = if self.cursor.eat(":=") { self.number(Slot::Reset(clock))? } else { Rational::ZERO };
        Ok(Reset { clock, value })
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
                Some(earlier) if *earlier != reset.value || self.varies(Slot::Reset(reset.clock)) => {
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
            if !value.is_zero() || self.varies(Slot::Reset(clock)) {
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

    /// `faults := faults + 1`, with commas between several.
    fn assignments(&mut self) -> Outcome<()> {
        const EXAMPLE: &str = "`var n in [0, 2] = 0` declares a variable, and `set n := n + 1` changes it";
        loop {
            let (start, name) = (self.cursor.span(), self.cursor.name("a variable")?);
            let Some(Meaning::Variable(index)) = self.names.get(&name) else {
                let hint = if self.clocks.iter().any(|clock| *clock == name) {
                    "`reset` sets a clock"
                } else {
                    EXAMPLE
                };
                return Err(Diagnostic::error(start, format!("`{}` is not a variable", shortened(&name)))
                    .with_hint(hint));
            };
            equals(self.cursor, EXAMPLE)?;
            let (value, span) = (self.expressions().amount()?, start.through(self.cursor.previous));
            self.varying
                .assignments
                .push(Region::State.at(index).assigned(Expr::Whole(Box::new(value), span), span));
            if !self.cursor.eat(",") {
                return Ok(());
            }
        }
    }

    /// A guard or an invariant, without the conjuncts that read variables.
    fn guard(&mut self) -> Outcome<Guard> {
        let Conjunction { mut fixed, varying } = self.expressions().guard()?;
        for conjunct in varying {
            match conjunct {
                Condition::Test(Expr::Number(0)) if self.names.variables.is_empty() => {
                    fixed.0.push(Constraint::new(ClockId(0), Relation::Less, Rational::ZERO));
                }
                Condition::Test(Expr::Number(1)) => {}
                conjunct => self.varying.conditions.push(conjunct),
            }
        }
        Ok(fixed)
    }

    fn forced(&mut self) -> Outcome<Guard> {
        let (start, known, guard) = (self.cursor.span(), self.varying.conditions.len(), self.guard()?);
        if self.varying.conditions.len() > known {
            let error =
                Diagnostic::error(start.through(self.cursor.previous), "this cannot depend on a variable");
            return Err(error.with_hint("compare clocks with numbers and constants"));
        }
        Ok(guard)
    }
}
