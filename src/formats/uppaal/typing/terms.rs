//! What each form of term stands for.

use super::super::keywords::{gives_integer, is_floating};
use super::super::liberties::Liberty;
use super::super::tree::{Binder, Form, Name, Term};
use super::types::{Shape, Type};
use super::value::{Access, Place, Value};
use super::{Entity, Outcome, Typing, unsupported};
use crate::network::{Address, Amount, Condition, Expr, Fault, Index, Machine, Operator, Region, SideEffect};
use crate::syntax::{Diagnostic, Span, nearest, shortened};

/// The steps that all the constants of a model may take.
const MOST_STEPS: u64 = 30_000_000;

impl<'a> Typing<'a> {
    pub(super) fn value(&mut self, term: &'a Term<'a>) -> Outcome<Value> {
        self.spend(1, term.span)?;
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        let since = self.side_effects.len();
        let value = self.value_of_form(term);
        self.depth -= 1;
        self.completed(value?, since, term.span)
    }

    /// The value of a term whose side effects are those from the one with the index `since` on.
    fn completed(&mut self, value: Value, since: usize, span: Span) -> Outcome<Value> {
        let mut value = match self.loaded(value) {
            Value::Condition(_) if self.function.is_some() => {
                Value::unknown(unsupported(span, "functions that compare clocks"))
            }
            value => value,
        };
        if let Value::Unknown(unknown) = &mut value {
            unknown.effects = self.side_effects[since..].to_vec();
            self.spend(unknown.effects.len(), span)?;
        }
        Ok(value)
    }

    fn value_of_form(&mut self, &Term { ref form, span }: &'a Term<'a>) -> Outcome<Value> {
        match form {
            Form::Integer(number) => Ok(Value::Integer(Expr::Number(*number))),
            Form::Decimal(number) => Ok(Value::Amount(Amount::Constant(number.clone()))),
            Form::Name(word) => match self.inexact(word, span) {
                Some(inexact) => Ok(inexact),
                None => self.lookup(word, span)?.into_value(word, span),
            },
            Form::Chain(first, links) => self.chain(first, links),
            Form::Not(operand) => self.value(operand).and_then(|operand| self.not(operand, span)),
            Form::Negative(operand) => match self.value(operand)? {
                Value::Integer(Expr::Number(number)) => Ok(Value::Integer(Expr::Number(-number))),
                operand => self.binary(Value::Integer(Expr::Number(0)), Operator::Subtract, operand, span),
            },
            Form::Choice(parts) => self.values(parts).and_then(|parts| self.choice(parts, span)),
            Form::Assign { sides, operator, gives_old } => {
                self.assignment(sides, *operator, *gives_old, span)
            }
            Form::Index(parts) => self.element(parts, span),
            Form::Field(owner, name) => self.field(owner, *name),
            Form::Call(callee, arguments) => self.call(callee, arguments, span),
            Form::Rate(clock) => match self.value(clock)? {
                Value::Place(place) if place.is_clock() => Ok(Value::Rate(place)),
                _ => Err(Diagnostic::error(span, "only a clock or a cost has a rate")),
            },
            Form::Quantified(operator, parts) => self.quantified(*operator, parts, span),
            Form::List(_) => Err(Diagnostic::error(span, "only an array or a struct takes a list in braces")),
            Form::Text => Ok(Value::unknown(unsupported(span, "strings"))),
            Form::Elapsed => self.elapsed(span).map(Value::Place),
            Form::Spawn => {
                self.side_effects.push(SideEffect::Spawn);
                Ok(Value::unknown(unsupported(span, "processes that are spawned")))
            }
        }
    }

    fn values<const COUNT: usize>(&mut self, terms: &'a [Term<'a>; COUNT]) -> Outcome<[Value; COUNT]> {
        let mut values = std::array::from_fn(|_| Value::Void(Expr::TRUE));
        for (value, term) in values.iter_mut().zip(terms) {
            *value = self.value(term)?;
        }
        Ok(values)
    }

    fn chain(&mut self, first: &'a Term<'a>, links: &'a [(Option<Operator>, Term<'a>)]) -> Outcome<Value> {
        let (mut left, mut changes) = (self.value(first)?, 0);
        for (index, (operator, term)) in links.iter().enumerate() {
            let (span, right) = (first.span.through(term.span), self.value(term)?);
            // Unless both sides are integers, an `imply` or a comparison puts all that is before it one level down.
            let is_flat = index == 0 || (left.is_integer() && right.is_integer());
            changes += usize::from(!is_flat && matches!(operator, None | Some(Operator::Compare(_))));
            if changes > 64 {
                return Err(Diagnostic::over_limit(Some(span), "64", "levels of nesting"));
            }
            left = if operator.is_none() { self.not(left, span)? } else { left };
            left = self.binary(left, operator.unwrap_or(Operator::Or), right, span)?;
        }
        Ok(left)
    }

    /// The value of one of UPPAAL's own names for what is not exact, unless the model has declared that name.
    pub(super) fn inexact(&self, word: &str, span: Span) -> Option<Value> {
        (self.find(word).is_none() && is_floating(word)).then(|| {
            let error = unsupported(span, "the built-in functions and constants of floating point");
            Value::unknown(error.with_hint(format!("`{word}` is one, and only exact numbers are read")))
                .typed(Some(gives_integer(word)))
        })
    }

    pub(super) fn integer(&mut self, term: &'a Term<'a>) -> Outcome<Expr> {
        self.value(term).and_then(|value| self.as_integer(value, term.span))
    }

    /// The conjunction of `terms`.
    pub(super) fn condition(&mut self, terms: &'a [Term<'a>]) -> Outcome<Condition> {
        let each = terms.iter().map(|term| {
            let value = self.pure(term.span, |this| this.value(term))?;
            self.as_condition(value, term.span)
        });
        each.collect::<Outcome<_>>().map(Condition::All)
    }

    /// A term that is there for what it changes.
    pub(super) fn update(&mut self, term: &'a Term<'a>) -> Outcome<Expr> {
        match self.value(term)? {
            Value::Void(update) => Ok(update),
            Value::Place(place) => Ok(place.address),
            value => self.as_integer(value, term.span),
        }
    }

    /// Runs `work` now. Unless it `has_state`, reading a variable is an error.
    pub(super) fn evaluate<T>(
        &mut self,
        has_state: bool,
        span: Span,
        work: impl FnOnce(&mut Machine<'_>) -> Result<T, Box<Fault>>,
    ) -> Outcome<T> {
        if self.reads_scratch {
            return Err(Diagnostic::error(span, "only constants will do here"));
        }
        let mut memory = std::mem::take(&mut self.network.memory);
        let hidden = (!has_state).then(|| std::mem::take(&mut memory.state));
        let mut machine = Machine::new(&self.network.program, memory, MOST_STEPS.saturating_sub(self.steps));
        let result = if has_state { machine.updating(work) } else { work(&mut machine) };
        self.steps += machine.steps;
        self.network.memory = machine.memory;
        hidden.into_iter().for_each(|state| self.network.memory.state = state);
        result.map_err(|mut fault| {
            if fault.span == Span::default() {
                fault.span = span;
            }
            fault.into()
        })
    }

    /// An integer that is known while the model is read.
    pub(super) fn constant(&mut self, term: &'a Term<'a>) -> Outcome<i64> {
        let outer = std::mem::take(&mut self.reads_scratch);
        let number =
            self.integer(term).and_then(|integer| self.evaluate(false, term.span, |it| it.integer(&integer)));
        self.reads_scratch = outer;
        number
    }

    fn element(&mut self, [array, index]: &'a [Term<'a>; 2], span: Span) -> Outcome<Value> {
        let not_array = || Diagnostic::error(array.span, "this is not an array");
        let place = match self.value(array)? {
            Value::Place(place) => place,
            unknown @ Value::Unknown(_) => return self.value(index).map(|_| unknown.typed(None)),
            _ => return Err(not_array()),
        };
        let Shape::Array(element, range) = place.kind.shape.clone() else { return Err(not_array()) };
        if place.kind.is_scalar && matches!(index.form, Form::Integer(_)) {
            self.liberties.note(Liberty::ScalarAsInteger, index.span);
        }
        let (index, stride) = (self.integer(index)?, element.size);
        let address =
            match index.as_number().filter(|&index| i64::from(range[0]) <= index && index <= range[1].into())
            {
                Some(index) => place.address.then(
                    Operator::Add,
                    Expr::Number((index - i64::from(range[0])) * stride as i64),
                    span,
                ),
                None => Expr::Index(Box::new(Index { base: place.address, index, range, stride, span })),
            };
        Ok(Value::Place(Place { address, kind: (*element).clone(), ..place }.settled()))
    }

    fn field(&mut self, owner: &'a Term<'a>, name: Name<'a>) -> Outcome<Value> {
        let span = owner.span.through(name.span);
        if let Some(member) = self.member(owner, name, span)? {
            return Ok(member);
        }
        let not_struct = || Diagnostic::error(owner.span, "this is not a struct");
        let place = match self.value(owner)? {
            Value::Place(place) => place,
            unknown @ Value::Unknown(_) => return Ok(unknown.typed(None)),
            _ => return Err(not_struct()),
        };
        let Shape::Record(fields) = place.kind.shape.clone() else { return Err(not_struct()) };
        self.spend(fields.len() / 16, span)?;
        let index = fields.iter().position(|(field, _)| field == name.text).ok_or_else(|| {
            missing("the struct has no field", name, fields.iter().map(|(field, _)| field.as_str()))
        })?;
        let offset = Expr::Number(fields[..index].iter().map(|(_, kind)| kind.size as i64).sum());
        let address = place.address.then(Operator::Add, offset, span);
        let field = Place { address, kind: fields[index].1.clone(), ..place }.settled();
        self.followed(field, span).map(Value::Place)
    }

    /// The clocks or the channels that `place` links to, if it is a link, and else itself.
    pub(super) fn followed(&mut self, place: Place, span: Span) -> Outcome<Place> {
        let Shape::Link(kind) = &place.kind.shape else { return Ok(place) };
        let kind = (**kind).clone();
        let region = kind.region;
        self.spend(place.extent.len() / 16, span)?;
        if let Some(cell) = place.address.as_number() {
            let first = self.links[&Address::of(cell).index].1.start;
            return Ok(Place::at(region, first, kind, place.access));
        }
        let links = self.links.range(place.extent).map(|(_, link)| link);
        let extents = links.filter(|(own, _)| *own == region).map(|(_, cells)| cells.clone());
        let extent = extents.reduce(|all, next| all.start..next.end).unwrap_or_default();
        Ok(Place { address: place.address.read(), kind, access: place.access, extent, region })
    }

    /// Writes the body out for each value, so that it can pick clocks and processes.
    fn quantified(
        &mut self,
        operator: Operator,
        (binder, body): &'a (Binder<'a>, Term<'a>),
        span: Span,
    ) -> Outcome<Value> {
        let [first, last] = self.range_of(&binder.kind)?;
        (first..=last).try_fold(
            Value::Integer(Expr::Number((operator == Operator::And).into())),
            |all, index| {
                let instance = self.scoped(|this| {
                    this.define(binder.name, Ok(Entity::Integer(index.into())));
                    this.value(body)
                })?;
                self.binary(all, operator, instance, span)
            },
        )
    }

    /// A new place for what only the present call, or the present edge, needs.
    pub(super) fn temporary(&mut self, name: &str, kind: &Type, span: Span) -> Outcome<Place> {
        self.allocate(name, kind, Region::Scratch, Access::ReadOnly, span)
    }
}

/// The error for a `name` that is none of `known`.
pub(super) fn missing<'a>(
    lead: &str,
    name: Name<'_>,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Diagnostic {
    let hint = nearest(name.text, known.clone().take(500)).map_or_else(
        || format!("it has {}", shortened(&known.take(30).collect::<Vec<_>>().join(", "))),
        |guess| format!("did you mean `{guess}`?"),
    );
    Diagnostic::error(name.span, format!("{lead} `{}`", shortened(name.text))).with_hint(hint)
}
