//! The operators, on each kind of value.

use super::super::liberties::Liberty;
use super::types::Shape;
use super::value::{Access, Linear, Place, Value};
use super::{Outcome, Typing, unsupported};
use crate::game::Relation;
use crate::network::{Amount, ClockBound, Condition, Expr, Fault, Operator, Rate, Region};
use crate::number::{Rational, Scalar};
use crate::syntax::{Diagnostic, Span};

const MOST_CLOCKS_IN_A_SUM: usize = 256;

pub(super) fn combined(left: Amount, operator: Operator, right: Amount, span: Span) -> Outcome<Amount> {
    left.then(operator, right, span).map_err(|why| Diagnostic::error(span, why))
}

impl Linear {
    fn plus(mut self, operator: Operator, other: Self, span: Span) -> Outcome<Self> {
        let signed =
            |factor: Rational| if operator == Operator::Subtract { factor.negated() } else { factor };
        self.clocks.extend(other.clocks.into_iter().map(|(factor, clock)| (signed(factor), clock)));
        if self.clocks.len() > MOST_CLOCKS_IN_A_SUM {
            return Err(Diagnostic::over_limit(Some(span), "256", "clocks in a sum"));
        }
        Ok(Self { offset: combined(self.offset, operator, other.offset, span)?, ..self })
    }

    fn scaled(mut self, operator: Operator, by: &Rational, span: Span) -> Outcome<Self> {
        for (factor, _) in &mut self.clocks {
            *factor = operator.on_fractions(factor, by).map_err(|why| Diagnostic::error(span, why))?;
        }
        Ok(Self { offset: combined(self.offset, operator, Amount::Constant(by.clone()), span)?, ..self })
    }
}

impl Typing<'_> {
    pub(super) fn not(&mut self, value: Value, span: Span) -> Outcome<Value> {
        match value {
            Value::Condition(condition) => {
                self.note_clock_logic(span);
                self.spend(condition.bounds().len(), span)?;
                condition
                    .negated(span)
                    .map(Value::Condition)
                    .ok_or_else(|| Diagnostic::error(span, "a rate cannot be negated"))
            }
            Value::Unknown(_) => Ok(value.typed(Some(true))),
            value => Ok(Value::Integer(self.as_integer(value, span)?.negated())),
        }
    }

    fn note_clock_logic(&mut self, span: Span) {
        if !self.is_in_query {
            self.liberties.note(Liberty::ClockLogic, span);
        }
    }

    pub(super) fn binary(
        &mut self,
        left: Value,
        operator: Operator,
        right: Value,
        span: Span,
    ) -> Outcome<Value> {
        let has = |test: fn(&Value) -> bool| test(&left) || test(&right);
        let (has_clocks, has_fraction) = (has(Value::reads_clocks), has(|it| matches!(it, Value::Amount(_))));
        let has_condition = has(|it| matches!(it, Value::Condition(_)));
        let joins_conditions = matches!((&left, &right), (Value::Condition(_), Value::Condition(_)));
        match operator {
            Operator::Or if joins_conditions => self.note_clock_logic(span),
            Operator::Compare(Relation::Unequal) if has_clocks => self.note_clock_logic(span),
            Operator::Compare(Relation::Equal | Relation::Unequal) => {}
            Operator::Remainder if has_fraction => self.liberties.note(Liberty::DoubleRemainder, span),
            _ if has(Value::is_scalar) => self.liberties.note(Liberty::ScalarAsInteger, span),
            _ => {}
        }
        let is_truth =
            matches!(operator, Operator::Compare(_) | Operator::And | Operator::Or | Operator::Xor);
        let is_integer = if is_truth { Some(true) } else { Value::are_integers([&left, &right]) };
        Ok(match (left, operator, right) {
            (Value::Rate(clock), Operator::Compare(Relation::Equal), rate)
            | (rate, Operator::Compare(Relation::Equal), Value::Rate(clock)) => {
                let rate = match rate {
                    Value::Unknown(unknown) => Err(unknown.refusal.into()),
                    _ if rate.reads_clocks() => {
                        Err(Fault::new(span, "the rate of the cost must be a number that no clock changes"))
                    }
                    number => Ok(self.as_amount(number, span)?),
                };
                Value::Condition(Condition::Rate(Box::new(Rate { clock: clock.into_clock(), rate, span })))
            }
            // The left side may settle it, as in `LOGGING && level > 0.5`.
            (Value::Integer(left), Operator::And | Operator::Or, Value::Unknown(right)) => {
                Value::Integer(left.then(operator, self.unknown(right), span))
            }
            (unknown @ Value::Unknown(_), ..) | (.., unknown @ Value::Unknown(_)) => {
                unknown.typed(is_integer)
            }
            (left, Operator::And | Operator::Or, right) if has_condition => {
                let right = self.as_condition(right, span)?;
                Value::Condition(self.as_condition(left, span)?.joined(
                    operator == Operator::And,
                    right,
                    span,
                ))
            }
            (left, _, right) if has_clocks => {
                let (left, right) = (self.as_linear(left, span)?, self.as_linear(right, span)?);
                self.spend(left.clocks.len() / 8, span)?;
                on_clocks(left, operator, right, span)?
            }
            (
                Value::Place(left),
                Operator::Compare(relation @ (Relation::Equal | Relation::Unequal)),
                Value::Place(right),
            ) if !left.kind.is_integer() => {
                if let Some(refusal) = incomparable(&left, span).or_else(|| incomparable(&right, span)) {
                    return Ok(Value::unknown(refusal));
                }
                let same = Expr::Same(self.block(left, right, span)?);
                Value::Integer(if relation == Relation::Equal { same } else { same.negated() })
            }
            (left, _, right) if has_fraction => {
                let (left, right) = (self.as_amount(left, span)?, self.as_amount(right, span)?);
                match operator {
                    Operator::Compare(relation) => Value::Integer(Expr::comparing(relation, [left, right])),
                    Operator::Power if right.as_constant().is_some_and(|count| !is_small_count(count)) => {
                        Value::unknown(unsupported(span, "powers of a `double` other than 0 to 16"))
                    }
                    _ => {
                        // This refuses an operator that is not for fractions.
                        combined(Amount::ZERO, operator, Amount::Constant(Rational::ONE), span)?;
                        Value::Amount(combined(left, operator, right, span)?)
                    }
                }
            }
            (left, _, right) => Value::Integer(self.as_integer(left, span)?.then(
                operator,
                self.as_integer(right, span)?,
                span,
            )),
        })
    }

    /// `test ? then : otherwise`.
    pub(super) fn choice(&mut self, [test, then, otherwise]: [Value; 3], span: Span) -> Outcome<Value> {
        if matches!(test, Value::Condition(_)) {
            return Ok(Value::unknown(unsupported(span, "choices with `?` that depend on clocks")));
        }
        let test = self.as_integer(test, span)?;
        let is_integer = Value::are_integers([&then, &otherwise]);
        if let Some(known) = test.as_number() {
            // The side that is not taken still has a say in the type, and so in what `/` means.
            let [taken, other] = if known != 0 { [then, otherwise] } else { [otherwise, then] };
            return match (is_integer, other) {
                (Some(false), Value::Amount(_) | Value::Unknown(_)) if taken.is_integer() => {
                    self.as_amount(taken, span).map(Value::Amount)
                }
                (None, unknown @ Value::Unknown(_)) if taken.is_integer() => Ok(unknown),
                _ => Ok(taken.typed(is_integer)),
            };
        }
        let either = |test, then, otherwise| Expr::Choice(Box::new([test, then, otherwise]));
        let has = |is: fn(&Value) -> bool| is(&then) || is(&otherwise);
        let (has_condition, has_fraction) =
            (has(|it| matches!(it, Value::Condition(_))), has(|it| matches!(it, Value::Amount(_))));
        let has_clocks = has(Value::reads_clocks);
        Ok(match (then, otherwise) {
            (unknown @ Value::Unknown(_), _) | (_, unknown @ Value::Unknown(_)) => unknown.typed(is_integer),
            (Value::Void(then), Value::Void(otherwise) | Value::Integer(otherwise))
            | (Value::Integer(then), Value::Void(otherwise)) => {
                self.liberties.note(Liberty::Choice, span);
                Value::Void(either(test, then, otherwise))
            }
            (Value::Place(then), Value::Place(otherwise)) if then.kind.matches(&otherwise.kind) => {
                self.reads_scratch |= then.is_transient() || otherwise.is_transient();
                Value::Place(either_place(test, then, otherwise))
            }
            (then, otherwise) if has_condition => {
                self.spend(span.end - span.start, span)?;
                if !self.is_in_query {
                    self.liberties.note(Liberty::Choice, span);
                }
                let then = Condition::Test(test.clone()).joined(true, self.as_condition(then, span)?, span);
                let otherwise =
                    Condition::Test(test.negated()).joined(true, self.as_condition(otherwise, span)?, span);
                Value::Condition(then.joined(false, otherwise, span))
            }
            _ if has_clocks => {
                Value::unknown(unsupported(span, "choices with `?` between a clock and a number"))
            }
            (then, otherwise) if has_fraction => {
                let sides = [self.as_amount(then, span)?, self.as_amount(otherwise, span)?];
                Value::Amount(Amount::Choice(Box::new((test, sides))))
            }
            (then, otherwise) => {
                Value::Integer(either(test, self.as_integer(then, span)?, self.as_integer(otherwise, span)?))
            }
        })
    }
}

fn is_small_count(number: &Rational) -> bool {
    number.to_integer().is_some_and(|count| (0..=16).contains(&count))
}

/// Why `place` cannot be compared cell by cell, if it cannot.
fn incomparable(place: &Place, span: Span) -> Option<Diagnostic> {
    let is_other = |shape: &Shape| matches!(shape, Shape::Opaque(_) | Shape::Fraction | Shape::Link(_));
    let refusal = || unsupported(span, "comparisons of whole arrays or structs that have more than integers");
    place.kind.find_cell(is_other).map(|_| refusal())
}

/// One of two places of one type. If only one is among the state's cells, the extent is that one's.
fn either_place(test: Expr, then: Place, otherwise: Place) -> Place {
    let (extent, region) = match (then.region, otherwise.region) {
        (own, other) if own == other => {
            (then.extent.start.min(otherwise.extent.start)..then.extent.end.max(otherwise.extent.end), own)
        }
        (Region::Scratch, other) => (otherwise.extent, other),
        (own, _) => (then.extent, own),
    };
    let access = if then.access == otherwise.access { then.access } else { Access::ReadOnly };
    Place {
        address: Expr::Choice(Box::new([test, then.address, otherwise.address])),
        kind: if otherwise.kind.opacity().is_some() { otherwise.kind } else { then.kind },
        access,
        extent,
        region,
    }
}

fn on_clocks(left: Linear, operator: Operator, right: Linear, span: Span) -> Outcome<Value> {
    let factor = |side: &Linear| side.offset.as_constant().filter(|_| side.clocks.is_empty()).cloned();
    Ok(match (operator, factor(&left), factor(&right)) {
        (Operator::Add | Operator::Subtract, ..) => Value::Linear(left.plus(operator, right, span)?),
        (Operator::Multiply | Operator::Divide, _, Some(by)) => {
            Value::Linear(left.scaled(operator, &by, span)?)
        }
        (Operator::Multiply, Some(by), _) => Value::Linear(right.scaled(operator, &by, span)?),
        (Operator::Compare(relation), ..) => {
            let moved = right.clocks.into_iter().map(|(factor, clock)| (factor.negated(), clock));
            compared(
                left.clocks.into_iter().chain(moved).collect(),
                relation,
                [right.offset, left.offset],
                span,
            )?
        }
        _ => Value::unknown(Diagnostic::error(span, "a clock can only be added, subtracted and compared")),
    })
}

/// `clocks ⋈ right − left`.
fn compared(
    mut clocks: Vec<(Rational, Place)>,
    relation: Relation,
    [right, left]: [Amount; 2],
    span: Span,
) -> Outcome<Value> {
    let difference = |from: Amount, other: Amount| match other.as_constant() {
        Some(number) if number.is_zero() => Ok(from),
        _ => combined(from, Operator::Subtract, other, span),
    };
    clocks.sort_by(|first, second| second.0.cmp(&first.0));
    let signs: Vec<_> = clocks.iter().map(|(factor, _)| factor.to_integer()).collect();
    let (relation, bound) = match signs[..] {
        [Some(1)] | [Some(1), Some(-1)] => (relation, difference(right, left)?),
        [Some(-1)] => (relation.mirrored(), difference(left, right)?),
        _ => {
            return Ok(Value::unknown(Diagnostic::error(
                span,
                "only a clock, or a difference of two, can be compared",
            )));
        }
    };
    let minus = clocks.drain(1..).next().map(|(_, place)| place.into_clock());
    let clock = clocks.swap_remove(0).1.into_clock();
    Ok(Value::Condition(Condition::Bound(Box::new(ClockBound { clock, minus, relation, bound }))))
}
