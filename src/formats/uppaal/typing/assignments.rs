//! What changes a variable or a clock.

use super::super::liberties::Liberty;
use super::super::tree::{Form, Term};
use super::operators::combined;
use super::types::{ANY_INTEGER, Shape, Type};
use super::value::{Access, Linear, Place, Value};
use super::{Entity, Outcome, Typing, unsupported};
use crate::network::{
    Address, Amount, Assignment, Block, ClockChange, ClockUpdate, Expr, Operator, Region, SideEffect, Unknown,
};
use crate::number::Rational;
use crate::syntax::{Diagnostic, Span};

impl<'a> Typing<'a> {
    pub(super) fn assignment(
        &mut self,
        [target, source]: &'a [Term<'a>; 2],
        operator: Option<Operator>,
        gives_old: bool,
        span: Span,
    ) -> Outcome<Value> {
        let before_target = self.side_effects.len();
        let place = match self.target_of(target)? {
            Value::Place(place) => place,
            unknown @ Value::Unknown(_) => {
                if operator.is_some() {
                    self.liberties.note(Liberty::Increment, span);
                }
                self.writes_state |= !self.is_local(target);
                let finding = self.discarded(unknown, before_target, span);
                let rest = self.discard(source)?;
                return Ok(Value::Void(Expr::Sequence(vec![finding, rest])));
            }
            _ => return Err(Diagnostic::error(span, "only a variable can be changed")),
        };
        self.writes_state |= place.region != Region::Scratch;
        let since = self.side_effects.len();
        let value = self.value(source)?;
        if place.is_clock() {
            let change = self.clock_change(operator, value, since, span)?;
            self.write(&place, span)?;
            if operator.is_some() && !self.is_undeclared_cost(&place) {
                self.liberties.note(Liberty::Increment, span);
            }
            return Ok(Value::Void(Expr::Clock(Box::new(ClockUpdate {
                clock: place.address,
                change,
                span,
            }))));
        }
        self.write(&place, span)?;
        let is_number = operator.is_some() || matches!(source.form, Form::Integer(_));
        let mixes_scalar = if place.kind.is_scalar { is_number } else { value.is_scalar() };
        if mixes_scalar {
            self.liberties.note(Liberty::ScalarAsInteger, span);
        }
        if place.kind.is_integer() && self.is_plainly_no_integer(source, &value) {
            self.liberties.note(Liberty::DoubleAsInteger, span);
        }
        if operator.is_none() {
            let has_result = place.kind.is_integer();
            return self.store(place, value, span).map(if has_result { Value::Integer } else { Value::Void });
        }
        let Shape::Integer { is_boolean, .. } = place.kind.shape else {
            return Err(Diagnostic::error(span, "this is an array, a struct or a channel, and not a number"));
        };
        if is_boolean && (operator == Some(Operator::Add) || gives_old) {
            self.liberties.note(Liberty::BooleanAsInteger, span);
        }
        let value = self.as_integer(value, span)?;
        let assignment = Assignment { address: place.address, operator, value, gives_old, span };
        Ok(Value::Integer(Expr::Assign(Box::new(assignment))))
    }

    /// Whether `term` is not plainly a variable that outlasts a call.
    fn is_local(&self, term: &Term<'_>) -> bool {
        let Form::Name(word) = term.form else { return true };
        !matches!(self.find(word), Some(Entity::Place(place)) if place.region == Region::State)
    }

    /// Reads a term of which UPPAAL demands that it changes nothing.
    pub(super) fn pure<T>(&mut self, span: Span, read: impl FnOnce(&mut Self) -> T) -> T {
        let earlier = std::mem::take(&mut self.writes_state);
        let result = read(self);
        if self.writes_state {
            self.liberties.note(Liberty::SideEffect, span);
        }
        self.writes_state |= earlier;
        result
    }

    /// Whether `term`, which has this `value`, is a `double` or compares a clock.
    fn is_plainly_no_integer(&self, term: &Term<'_>, value: &Value) -> bool {
        let is_clock = |term: &Term<'_>| matches!(term.form, Form::Name(word) if matches!(self.find(word), Some(Entity::Place(it)) if it.is_clock()));
        let compares_clock = matches!(&term.form, Form::Chain(first, _) if is_clock(first));
        matches!(value, Value::Unknown(unknown) if unknown.is_integer == Some(false) || compares_clock)
    }

    /// The value of a term that is to be changed. If it is unknown, it is a variable whose value is not kept.
    pub(super) fn target_of(&mut self, term: &'a Term<'a>) -> Outcome<Value> {
        match self.value(term)? {
            Value::Unknown(unknown) if !term.is_path() => Err(unknown.refusal),
            // As in C++, an assignment and `++n` stand for the variable that they change.
            Value::Integer(Expr::Assign(inner)) if !inner.gives_old => {
                let Some(address) = inner.address.as_number() else {
                    return Err(unsupported(
                        term.span,
                        "changes of the result of an assignment to a varying place",
                    ));
                };
                let Address { region, index } = Address::of(address);
                let place = Place::at(region, index, Type::integer(ANY_INTEGER), Access::Writable);
                let address = Expr::Sequence(vec![Expr::Assign(inner), Expr::Number(address)]);
                Ok(Value::Place(Place { address, ..place }))
            }
            value => Ok(value),
        }
    }

    /// The side effects of `term`, whose value is not kept.
    pub(super) fn discard(&mut self, term: &'a Term<'a>) -> Outcome<Expr> {
        let since = self.side_effects.len();
        let value = self.value(term)?;
        Ok(self.discarded(value, since, term.span))
    }

    /// Notes that `place` may be changed.
    pub(super) fn write(&mut self, place: &Place, span: Span) -> Outcome<()> {
        if place.access != Access::Writable {
            return Err(Diagnostic::error(span, "a constant cannot be changed"));
        }
        self.side_effects.extend(place.address.roots().into_iter().map(SideEffect::Write));
        if place.region == Region::State {
            let first = self.variables.partition_point(|it| it.cells.end <= place.extent.start);
            let touched =
                self.variables[first..].iter_mut().take_while(|it| it.cells.start < place.extent.end);
            let mut count = 0;
            for variable in touched {
                variable.is_written = true;
                count += 1;
            }
            self.spend(count / 16, span)?;
        }
        Ok(())
    }

    /// Stores the value of `term` in a place of variables, whether or not the model may.
    pub(super) fn store_term(&mut self, place: Place, term: &'a Term<'a>) -> Outcome<Expr> {
        if place.kind.is_opaque() {
            return self.discard(term);
        }
        let value = self.value(term)?;
        if place.kind.is_integer() && self.is_plainly_no_integer(term, &value) {
            self.liberties.note(Liberty::DoubleAsInteger, term.span);
        }
        self.store(place, value, term.span)
    }

    /// Stores `value` in a place of variables, whether or not the model may.
    pub(super) fn store(&mut self, place: Place, value: Value, span: Span) -> Outcome<Expr> {
        if place.kind.is_integer() {
            return Ok(place.address.assigned(self.as_integer(value, span)?, span));
        }
        match (&place.kind.shape, value) {
            (Shape::Fraction, value) => {
                let amount = self.as_amount(value, span)?;
                let fraction = self.evaluate(false, span, |machine| machine.amount(&amount))?;
                let fractions = &mut self.network.program.fractions;
                fractions.push(fraction);
                Ok(place.address.assigned(Expr::Number(fractions.len() as i64 - 1), span))
            }
            (_, Value::Unknown(unknown)) => Ok(place.address.assigned(self.unknown(unknown), span)),
            (_, Value::Place(other)) => self.copy(place, other, span),
            // In `a = b = c`, `a` gets what `b` has got.
            (_, Value::Void(Expr::Copy(inner))) if inner.length == place.kind.size => {
                let Some(source) = inner.addresses[0].as_number() else {
                    return Err(unsupported(span, "chains of assignments to varying arrays or structs"));
                };
                let address = Expr::Sequence(vec![Expr::Copy(inner), Expr::Number(source)]);
                self.copy(place.clone(), Place { address, ..place }, span)
            }
            _ => Err(Diagnostic::error(span, "this must be an array or a struct of the same type")),
        }
    }

    fn copy(&mut self, target: Place, source: Place, span: Span) -> Outcome<Expr> {
        if target.kind.find_cell(|shape| matches!(shape, Shape::Fraction)).is_some()
            && source.kind.find_cell(|shape| matches!(shape, Shape::Fraction)).is_none()
            && let Some(refusal) = source.kind.opacity()
        {
            return Err(refusal);
        }
        if target.kind.has_links() {
            let refusal = unsupported(span, "assignments of a whole struct that has clocks");
            return Ok(target.address.assigned(self.unknown(refusal.into()), span));
        }
        self.block(target, source, span).map(Expr::Copy)
    }

    pub(super) fn block(&mut self, left: Place, right: Place, span: Span) -> Outcome<Box<Block>> {
        self.spend(left.kind.size / 8, span)?;
        if !left.kind.matches(&right.kind) || left.kind.region != Region::State {
            return Err(Diagnostic::error(
                span,
                "these two are not arrays or structs of variables of one type",
            ));
        }
        self.reads_scratch |= left.is_transient() || right.is_transient();
        self.note_types(&left.kind, &right.kind, span);
        self.reads_state |= right.region == Region::State;
        Ok(Box::new(Block { length: left.kind.size, addresses: [left.address, right.address], span }))
    }

    /// What `operator` and `value` do to a clock. The side effects of `value` are those from `since` on.
    fn clock_change(
        &mut self,
        operator: Option<Operator>,
        value: Value,
        since: usize,
        span: Span,
    ) -> Outcome<ClockChange> {
        let Linear { mut clocks, offset } = match value {
            // In `x = y = 0`, the inner assignment stands for its clock.
            Value::Void(inner @ Expr::Clock(_)) if operator.is_none() => {
                return Ok(ClockChange::Add(Amount::ZERO, Some(inner)));
            }
            Value::Unknown(unknown) if unknown.effects.is_empty() => {
                return Ok(ClockChange::Other(Some(unknown.refusal.into())));
            }
            value => self.as_linear(value, span)?,
        };
        Ok(match (operator, clocks.pop(), clocks.is_empty()) {
            (None, None, _) => ClockChange::Set(offset),
            (None, Some((factor, base)), true) if factor == Rational::ONE => {
                ClockChange::Add(offset, Some(base.address))
            }
            (Some(sign @ (Operator::Add | Operator::Subtract)), None, _) => {
                ClockChange::Add(combined(Amount::ZERO, sign, offset, span)?, None)
            }
            _ if self.side_effects.len() == since => ClockChange::Other(None),
            _ => {
                let refusal =
                    unsupported(span, "updates of a clock that neither set it nor add a number to it");
                let effects = self.side_effects[since..].to_vec();
                ClockChange::Set(self.unknown(Unknown { effects, ..refusal.into() }).into())
            }
        })
    }
}
