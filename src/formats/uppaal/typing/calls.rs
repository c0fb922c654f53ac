//! Calls: of a model's functions, of external ones and of the built-in ones.

use super::super::liberties::Liberty;
use super::super::tree::{Declaration, Form, Term};
use super::types::{ANY_INTEGER, Type};
use super::value::{Access, Place, Value};
use super::{Entity, Outcome, Typing, unsupported};
use crate::network::{Argument, Call, Expr, Operator, SideEffect};
use crate::syntax::{Diagnostic, Span, shortened};

/// The deepest that terms and statements may nest, through all the functions that they call.
const DEEPEST: usize = 256;

pub struct Signature {
    /// An index into the program's functions.
    pub(super) index: usize,
    /// Each with what may be done through it, if it is a reference.
    pub(super) parameters: Vec<(Type, Option<Access>)>,
    pub(super) result: Option<Place>,
    pub(super) depth: usize,
    pub(super) reads_state: bool,
    pub(super) writes_state: bool,
}

impl Signature {
    /// A call of it, unless it needs arguments.
    pub fn bare_call(&self, span: Span) -> Option<Expr> {
        let call = Call { function: self.index, arguments: Vec::new(), span };
        self.parameters.is_empty().then(|| Expr::Call(Box::new(call)))
    }
}

impl<'a> Typing<'a> {
    pub(super) fn call(
        &mut self,
        callee: &'a Term<'a>,
        arguments: &'a [Term<'a>],
        span: Span,
    ) -> Outcome<Value> {
        let entity = match callee.form {
            Form::Name(word) if self.find(word).is_none() => {
                return self.built_in(word, arguments, callee.span, span);
            }
            Form::Name(word) => Some(self.lookup(word, callee.span)?),
            Form::Field(ref owner, name) => {
                self.process_of(owner)?.and_then(|it| self.members[it].scope.get(name.text).cloned())
            }
            _ => None,
        };
        let signature = match entity {
            Some(Entity::Function(signature)) => signature,
            Some(Entity::External(parameters, name)) => {
                return self.call_external(parameters, arguments, name, span);
            }
            _ => return Err(Diagnostic::error(callee.span, "this is not a function")),
        };
        let Signature { index, parameters, result, depth, reads_state, writes_state } = &*signature;
        self.reads_state |= reads_state;
        self.writes_state |= writes_state;
        if parameters.len() != arguments.len() {
            return Err(wrong_count(span, parameters.len(), arguments.len()));
        }
        self.deepest = self.deepest.max(self.depth + depth);
        if self.depth + depth > DEEPEST {
            return Err(Diagnostic::over_limit(
                Some(span),
                "256",
                "levels of nesting, through the functions that are called",
            ));
        }
        let arguments =
            parameters.iter().zip(arguments).map(|((kind, access), term)| self.argument(kind, *access, term));
        let call = Expr::Call(Box::new(Call {
            function: *index,
            arguments: arguments.collect::<Outcome<_>>()?,
            span,
        }));
        self.side_effects.push(SideEffect::Call(*index));
        Ok(match result {
            None => Value::Void(call),
            Some(result) if result.kind.is_opaque() => Value::Place(result.clone()),
            Some(result) if result.kind.is_integer() => {
                Value::Integer(Expr::Sequence(vec![call, result.address.clone().read()]))
            }
            Some(result) => {
                let outer = self.reads_scratch;
                let kept = self.kept(&result.kind, Value::Place(result.clone()), span)?;
                self.reads_scratch = outer;
                // Its address is never a plain number, so it is not read before the call has run.
                Value::Place(Place {
                    address: Expr::Sequence(vec![call, kept.address]),
                    access: Access::Constant,
                    ..kept
                })
            }
        })
    }

    /// A call of the function of a library that is declared at `name`. It can change only what it has references to.
    fn call_external(
        &mut self,
        parameters: &'a [Declaration<'a>],
        arguments: &'a [Term<'a>],
        name: Span,
        span: Span,
    ) -> Outcome<Value> {
        let each = parameters.iter().flat_map(|Declaration { kind, names }| {
            names.iter().map(|declarator| declarator.is_reference && !kind.is_constant)
        });
        let are_changed: Vec<_> = each.collect();
        if are_changed.len() != arguments.len() {
            return Err(wrong_count(span, are_changed.len(), arguments.len()));
        }
        for (term, is_changed) in arguments.iter().zip(are_changed) {
            if !is_changed {
                self.value(term)?;
            } else if let Value::Place(place) = self.target_of(term)? {
                self.write(&place, term.span)?;
            }
        }
        Ok(Value::unknown(unsupported(name, "external functions")))
    }

    /// A place whose address first stores `value` there.
    fn kept(&mut self, kind: &Type, value: Value, span: Span) -> Outcome<Place> {
        let place = self.temporary("the argument", kind, span)?;
        let copy = self.store(Place { access: Access::Constant, ..place.clone() }, value, span)?;
        Ok(Place { address: Expr::Sequence(vec![copy, place.address]), ..place })
    }

    fn argument(&mut self, kind: &Type, reference: Option<Access>, term: &'a Term<'a>) -> Outcome<Argument> {
        let span = term.span;
        if kind.is_opaque() {
            return Ok(Argument::Value(Expr::Sequence(vec![self.discard(term)?, Expr::Number(0)])));
        }
        let value =
            if reference == Some(Access::Writable) { self.target_of(term)? } else { self.value(term)? };
        self.spend(kind.size / 8, span)?;
        if let Value::Place(place) = &value {
            self.reads_scratch |= place.is_transient();
        }
        match (value, reference) {
            (value, None) if kind.is_integer() => self.as_integer(value, span).map(Argument::Value),
            (Value::Place(place), None) if place.kind.matches(kind) => {
                Ok(Argument::Cells(place.address, kind.size))
            }
            (Value::Place(place), Some(access)) if place.kind.matches(kind) => {
                if access != Access::Writable {
                    return Ok(Argument::View(place.address));
                }
                self.write(&place, span)?;
                self.note_types(kind, &place.kind, span);
                Ok(Argument::Reference(place.address))
            }
            (Value::Unknown(unknown), _) => Ok(Argument::Value(self.unknown(unknown))),
            (value @ Value::Integer(_), Some(Access::ReadOnly)) => {
                Ok(Argument::View(self.kept(kind, value, span)?.address))
            }
            _ => Err(Diagnostic::error(span, "this must be a variable of the parameter's type")),
        }
    }

    /// Notes two types that we take as one, if UPPAAL does not.
    pub(super) fn note_types(&mut self, wanted: &Type, given: &Type, span: Span) {
        if !wanted.is_same(given) {
            self.liberties.note(Liberty::OtherType, span);
        }
    }

    fn built_in(
        &mut self,
        word: &'a str,
        arguments: &'a [Term<'a>],
        name: Span,
        span: Span,
    ) -> Outcome<Value> {
        match (word, arguments) {
            _ if self.function.as_ref().is_some_and(|function| function.name == word) => {
                let hint = format!(
                    "`{}` calls itself, which UPPAAL does not allow either; use a loop",
                    shortened(word)
                );
                Err(unsupported(name, "recursive functions").with_hint(hint))
            }
            ("abs", [only]) => {
                let (value, cell) =
                    (self.integer(only)?, self.temporary(word, &Type::integer(ANY_INTEGER), span)?.address);
                let opposite = |value| Expr::Number(0).then(Operator::Subtract, value, span);
                Ok(Value::Integer(match value.as_number() {
                    Some(number) => Expr::Number(number.saturating_abs()),
                    None => {
                        cell.clone().assigned(value, span).then(Operator::Max, opposite(cell.read()), span)
                    }
                }))
            }
            ("exit" | "numOf" | "foreach", _) => Err(unsupported(name, "processes that are spawned")),
            _ if word == "random" || word.starts_with("random_") => {
                arguments.iter().try_for_each(|term| self.value(term).map(drop))?;
                let refusal = unsupported(name, "`random` and its kin")
                    .with_hint("let the environment choose, with `select` on an uncontrollable edge");
                Ok(Value::unknown(refusal).typed(Some(false)))
            }
            _ => match self.inexact(word, name) {
                Some(inexact) => {
                    arguments.iter().try_for_each(|term| self.value(term).map(drop)).map(|()| inexact)
                }
                None => self.lookup(word, name).and(Err(Diagnostic::error(name, "this is not a function"))),
            },
        }
    }
}

pub(super) fn wrong_count(span: Span, wanted: usize, given: usize) -> Diagnostic {
    Diagnostic::error(
        span,
        format!("this takes {wanted} argument{}, and is given {given}", if wanted == 1 { "" } else { "s" }),
    )
}
