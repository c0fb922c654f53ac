//! The operators, on each kind of value.

use super::value::{Access, Linear, Place, Value};
use super::{Outcome, Typing, unsupported};
use crate::game::Relation;
use crate::network::{
    Amount, Assignment, Block, ClockBound, ClockChange, ClockUpdate, Condition, Expr, Operator, Rate, Region,
};
use crate::number::{Rational, Scalar};
use crate::syntax::{Diagnostic, Span};

const MOST_CLOCKS_IN_A_SUM: usize = 256;

fn combined(left: Amount, operator: Operator, right: Amount, span: Span) -> Outcome<Amount> {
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
                self.spend(condition.bounds().len(), span)?;
                condition
                    .negated(span)
                    .map(Value::Condition)
                    .ok_or_else(|| Diagnostic::error(span, "a rate cannot be negated"))
            }
            Value::Inexact(_) => Ok(value),
            value => Ok(Value::Integer(self.as_integer(value, span)?.negated())),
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
        Ok(match (left, operator, right) {
            (Value::Rate(clock), Operator::Compare(Relation::Equal), rate)
            | (rate, Operator::Compare(Relation::Equal), Value::Rate(clock)) => {
                let is_known = !rate.reads_clocks() && !matches!(rate, Value::Inexact(_));
                let rate = is_known.then(|| self.as_amount(rate, span)).transpose()?;
                Value::Condition(Condition::Rate(Box::new(Rate { clock: clock.into_clock(), rate, span })))
            }
            (inexact @ Value::Inexact(_), ..) | (.., inexact @ Value::Inexact(_)) => inexact,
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
                let same = Expr::Same(self.block(left, right, span)?);
                Value::Integer(if relation == Relation::Equal { same } else { same.negated() })
            }
            (left, _, right) if has_fraction => {
                let (left, right) = (self.as_amount(left, span)?, self.as_amount(right, span)?);
                match operator {
                    Operator::Compare(relation) => Value::Integer(Expr::comparing(relation, [left, right])),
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

    fn block(&mut self, left: Place, right: Place, span: Span) -> Outcome<Box<Block>> {
        self.spend(left.kind.size / 8, span)?;
        if !left.kind.matches(&right.kind) || left.kind.region != Region::State {
            return Err(Diagnostic::error(
                span,
                "these two are not arrays or structs of variables of one type",
            ));
        }
        self.reads_scratch |= left.is_transient() || right.is_transient();
        Ok(Box::new(Block { length: left.kind.size, addresses: [left.address, right.address], span }))
    }

    /// Notes that `place` may be changed.
    pub(super) fn write(&mut self, place: &Place, span: Span) -> Outcome<()> {
        if place.access != Access::Writable {
            return Err(Diagnostic::error(span, "a constant cannot be changed"));
        }
        if place.region == Region::State {
            let first = self.variables.partition_point(|(_, cells, _)| cells.end <= place.extent.start);
            let touched =
                self.variables[first..].iter_mut().take_while(|(_, cells, _)| cells.start < place.extent.end);
            touched.for_each(|(.., is_written)| *is_written = true);
        }
        Ok(())
    }

    /// Stores `value` in a place of variables, whether or not the model may.
    pub(super) fn store(&mut self, place: Place, value: Value, span: Span) -> Outcome<Expr> {
        match value {
            Value::Place(other) if !place.kind.is_integer() => self.block(place, other, span).map(Expr::Copy),
            _ if !place.kind.is_integer() => {
                Err(Diagnostic::error(span, "this must be an array or a struct of the same type"))
            }
            value => Ok(place.address.assigned(self.as_integer(value, span)?, span)),
        }
    }

    pub(super) fn assign(
        &mut self,
        [target, value]: [Value; 2],
        operator: Option<Operator>,
        gives_old: bool,
        span: Span,
    ) -> Outcome<Value> {
        let Value::Place(place) = target else {
            return Err(Diagnostic::error(span, "only a variable can be changed"));
        };
        self.write(&place, span)?;
        if place.is_clock() {
            return self.change_clock(place, operator, value, span).map(Value::Void);
        }
        if operator.is_none() {
            let has_result = place.kind.is_integer();
            return self.store(place, value, span).map(if has_result { Value::Integer } else { Value::Void });
        }
        if !place.kind.is_integer() {
            return Err(Diagnostic::error(span, "this is an array, a struct or a channel, and not a number"));
        }
        let (address, value) = (place.address, self.as_integer(value, span)?);
        Ok(Value::Integer(Expr::Assign(Box::new(Assignment { address, operator, value, gives_old, span }))))
    }

    fn change_clock(
        &mut self,
        place: Place,
        operator: Option<Operator>,
        value: Value,
        span: Span,
    ) -> Outcome<Expr> {
        let (mut before, mut value) = (Vec::new(), value);
        // In `x = y = 0`, both get the number.
        if let Value::Void(inner) = &value
            && let Some(ClockChange::Set(amount @ Amount::Constant(_))) = last_change(inner)
        {
            let number = Value::Amount(amount.clone());
            before.extend(if let Value::Void(inner) = std::mem::replace(&mut value, number) {
                Some(inner)
            } else {
                None
            });
        }
        let linear =
            (!matches!(value, Value::Inexact(_))).then(|| self.as_linear(value, span)).transpose()?;
        let change =
            linear.map_or(Ok(ClockChange::Other), |Linear { mut clocks, offset }| -> Outcome<_> {
                Ok(match (operator, clocks.pop(), clocks.is_empty()) {
                    (None, None, _) => ClockChange::Set(offset),
                    (None, Some((factor, base)), true) if factor == Rational::ONE => {
                        ClockChange::Add(offset, Some(base.address))
                    }
                    (Some(sign @ (Operator::Add | Operator::Subtract)), None, _) => {
                        ClockChange::Add(combined(Amount::ZERO, sign, offset, span)?, None)
                    }
                    _ => ClockChange::Other,
                })
            })?;
        let update = Expr::Clock(Box::new(ClockUpdate { clock: place.address, change, span }));
        Ok(if before.is_empty() {
            update
        } else {
            Expr::Sequence(before.into_iter().chain([update]).collect())
        })
    }

    /// `test ? then : otherwise`.
    pub(super) fn choice(&mut self, [test, then, otherwise]: [Value; 3], span: Span) -> Outcome<Value> {
        if matches!(test, Value::Condition(_)) {
            return Ok(Value::Inexact(unsupported(span, "choices with `?` that depend on clocks")));
        }
        let test = self.as_integer(test, span)?;
        if let Some(known) = test.as_number() {
            // The side that is not taken still makes the result a `double`.
            return match if known != 0 { [then, otherwise] } else { [otherwise, then] } {
                [taken @ (Value::Integer(_) | Value::Place(_)), Value::Amount(_) | Value::Inexact(_)]
                    if !taken.reads_clocks() =>
                {
                    self.as_amount(taken, span).map(Value::Amount)
                }
                [taken, _] => Ok(taken),
            };
        }
        let either = |test, then, otherwise| Expr::Choice(Box::new([test, then, otherwise]));
        let has = |is: fn(&Value) -> bool| is(&then) || is(&otherwise);
        let (has_condition, has_fraction) =
            (has(|it| matches!(it, Value::Condition(_))), has(|it| matches!(it, Value::Amount(_))));
        let has_clocks = has(Value::reads_clocks);
        Ok(match (then, otherwise) {
            (inexact @ Value::Inexact(_), _) | (_, inexact @ Value::Inexact(_)) => inexact,
            (Value::Void(then), Value::Void(otherwise) | Value::Integer(otherwise))
            | (Value::Integer(then), Value::Void(otherwise)) => Value::Void(either(test, then, otherwise)),
            (Value::Place(then), Value::Place(otherwise)) if then.kind.matches(&otherwise.kind) => {
                self.reads_scratch |= then.is_transient() || otherwise.is_transient();
                Value::Place(either_place(test, then, otherwise))
            }
            (then, otherwise) if has_condition => {
                self.spend(span.end - span.start, span)?;
                let then = Condition::Test(test.clone()).joined(true, self.as_condition(then, span)?, span);
                let otherwise =
                    Condition::Test(test.negated()).joined(true, self.as_condition(otherwise, span)?, span);
                Value::Condition(then.joined(false, otherwise, span))
            }
            _ if has_clocks => {
                Value::Inexact(unsupported(span, "choices with `?` between a clock and a number"))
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

fn last_change(update: &Expr) -> Option<&ClockChange> {
    match update {
        Expr::Clock(update) => Some(&update.change),
        Expr::Sequence(parts) => last_change(parts.last()?),
        _ => None,
    }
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
        kind: then.kind,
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
        _ => Value::Inexact(Diagnostic::error(span, "a clock can only be added, subtracted and compared")),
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
            return Ok(Value::Inexact(Diagnostic::error(
                span,
                "only a clock, or a difference of two, can be compared",
            )));
        }
    };
    let minus = clocks.drain(1..).next().map(|(_, place)| place.into_clock());
    let clock = clocks.swap_remove(0).1.into_clock();
    Ok(Value::Condition(Condition::Bound(Box::new(ClockBound { clock, minus, relation, bound }))))
}
