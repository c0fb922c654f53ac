//! The definitions of functions: their parameters, variables and statements.

use std::rc::Rc;

use super::super::liberties::Liberty;
use super::super::tree::{self, Base, Declaration, Declarator, Item, Term, TypeName};
use super::calls::Signature;
use super::declarations::check_room;
use super::types::{ANY_INTEGER, Shape, Type};
use super::value::{Access, Place, Value};
use super::{Entity, Outcome, Typing};
use crate::network::{Amount, Expr, Fault, Function, Operator, Region, Statement, unset_warning};
use crate::syntax::{Diagnostic, Span, shortened};

/// The function whose body is being read.
pub struct Context {
    pub(super) name: String,
    result: Option<Place>,
    /// How many loops are around what is being read, and how many `switch` statements.
    loops: usize,
    switches: usize,
}

impl<'a> Typing<'a> {
    pub(super) fn function(&mut self, function: &'a tree::Function<'a>) -> Outcome<Entity<'a>> {
        let tree::Function { result, name, parameters, body } = function;
        let result = (!matches!(result.base, Base::Void)).then(|| self.type_of(result)).transpose()?;
        let result = result
            .map(|kind| self.local(&format!("{}()", shortened(name.text)), &kind, name.span))
            .transpose()?;
        let each =
            parameters.iter().flat_map(|Declaration { kind, names }| names.iter().map(move |it| (kind, it)));
        let kinds =
            each.clone().map(|(written, it)| self.declared_type(written, it)).collect::<Outcome<Vec<_>>>()?;
        let first = self.network.program.scratch.len();
        self.function =
            Some(Context { name: name.text.into(), result: result.clone(), loops: 0, switches: 0 });
        self.deepest = 0;
        self.reads_state = false;
        self.writes_state = false;
        if result.as_ref().is_some_and(|result| matches!(result.kind.shape, Shape::Array(..))) {
            self.liberties.note(Liberty::ArrayResult, name.span);
        }
        if result.is_some() && !returns(body) {
            self.liberties.note(Liberty::MissingReturn, name.span);
        }
        let read = self.scoped(|this| {
            let parameters = each.zip(kinds).map(|((written, it), kind)| this.parameter(written, it, kind));
            Outcome::Ok((parameters.collect::<Outcome<_>>()?, this.statement(body)?))
        });
        self.function = None;
        let ((parameters, body), functions) = (read?, &mut self.network.program.functions);
        let has_result = result.is_some();
        functions.push(Function {
            name: shortened(name.text),
            parameters: first,
            body,
            has_result,
            span: name.span,
        });
        Ok(Entity::Function(Rc::new(Signature {
            index: functions.len() - 1,
            parameters,
            result,
            depth: self.deepest,
            reads_state: self.reads_state,
            writes_state: self.writes_state,
        })))
    }

    fn local(&mut self, name: &str, kind: &Type, span: Span) -> Outcome<Place> {
        if kind.region != Region::State {
            return Err(Diagnostic::error(
                span,
                "a function can have a clock or a channel only as a reference",
            ));
        }
        check_room(tree::Name { text: name, span }, kind)?;
        self.allocate(name, kind, Region::Scratch, Access::Writable, span)
    }

    fn parameter(
        &mut self,
        written: &TypeName<'_>,
        declarator: &'a Declarator<'a>,
        kind: Type,
    ) -> Outcome<(Type, Option<Access>)> {
        let (name, access) =
            (declarator.name, if written.is_constant { Access::ReadOnly } else { Access::Writable });
        let place = match declarator.is_reference {
            true => {
                let address =
                    self.temporary(name.text, &Type::integer(ANY_INTEGER), name.span)?.address.read();
                Place { address, kind: kind.clone(), access, extent: 0..0, region: Region::Scratch }
            }
            false => Place { access, ..self.local(name.text, &kind, name.span)? },
        };
        if matches!(self.find(name.text), Some(Entity::Type(_))) {
            self.liberties.note(Liberty::TakenName, name.span);
        }
        self.define(name, Ok(Entity::Place(place)));
        Ok((kind, declarator.is_reference.then_some(access)))
    }

    fn sequence(&mut self, terms: &'a [Term<'a>]) -> Outcome<Expr> {
        terms.iter().map(|term| self.update(term)).collect::<Outcome<_>>().map(Expr::Sequence)
    }

    /// Terms of which the last decides. With none, it holds.
    fn test(&mut self, terms: &'a [Term<'a>]) -> Outcome<Expr> {
        match terms {
            [] => Ok(Expr::TRUE),
            [only] => self.integer(only),
            [before @ .., last] => Ok(Expr::Sequence(vec![self.sequence(before)?, self.integer(last)?])),
        }
    }

    fn body(&mut self, body: &'a tree::Statement<'a>) -> Outcome<Box<Statement>> {
        self.function.iter_mut().for_each(|function| function.loops += 1);
        let body = self.statement(body);
        self.function.iter_mut().for_each(|function| function.loops -= 1);
        body.map(Box::new)
    }

    fn statement(&mut self, statement: &'a tree::Statement<'a>) -> Outcome<Statement> {
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        self.parts += 1;
        let statement = self.statement_of_form(statement);
        self.depth -= 1;
        statement
    }

    fn statement_of_form(&mut self, statement: &'a tree::Statement<'a>) -> Outcome<Statement> {
        use tree::Statement as Written;
        Ok(match statement {
            Written::Declare(item) => Statement::Do(self.locals(item)?),
            Written::Do(terms) => Statement::Do(self.sequence(terms)?),
            Written::Block(statements) => Statement::Block(self.scoped(|this| {
                // Each statement's error is reported, and the model is then refused.
                let each =
                    statements.iter().filter_map(|it| Some(this.statement(it)).and_then(|it| this.keep(it)));
                each.collect()
            })),
            Written::Cases(cases, otherwise) => {
                let all = cases
                    .iter()
                    .map(|(test, then)| (&test[..], then))
                    .chain(otherwise.iter().map(|it| (&[][..], &**it)));
                Statement::Cases(
                    all.map(|(test, then)| Ok((self.test(test)?, self.statement(then)?)))
                        .collect::<Outcome<_>>()?,
                )
            }
            Written::Switch(subject, arms) => self.switch(subject, arms)?,
            Written::Loop { start, test, step, body, tests_first } => {
                let (start, test, step) = (self.sequence(start)?, self.test(test)?, self.sequence(step)?);
                let whole = Statement::Loop { test, body: self.body(body)?, step, tests_first: *tests_first };
                Statement::Block(vec![Statement::Do(start), whole])
            }
            Written::Each(binder, body) => {
                self.scoped(|this| Outcome::Ok(Statement::Each(this.bind(binder)?, this.body(body)?)))?
            }
            Written::Return(term, span) => {
                match (term, self.function.as_ref().and_then(|it| it.result.clone())) {
                    (None, None) => Statement::Return,
                    (Some(term), Some(result)) => Statement::Block(vec![
                        Statement::Do(self.store_term(result, term)?),
                        Statement::Return,
                    ]),
                    _ => {
                        return Err(Diagnostic::error(
                            *span,
                            "a function returns a value just if it is not `void`",
                        ));
                    }
                }
            }
            Written::Assert(term) => {
                let failure = Expr::Fail(Fault::new(term.span, "this assertion fails"));
                Statement::Do(self.integer(term)?.then(Operator::Or, failure, term.span))
            }
            Written::Break(span) if self.function.as_ref().is_none_or(|it| it.loops + it.switches == 0) => {
                return Err(Diagnostic::error(*span, "this is not in a loop or a `switch`"));
            }
            Written::Continue(span) if self.function.as_ref().is_none_or(|it| it.loops == 0) => {
                return Err(Diagnostic::error(*span, "this is not in a loop"));
            }
            Written::Break(_) => Statement::Break,
            Written::Continue(_) => Statement::Continue,
        })
    }

    fn switch(
        &mut self,
        subject: &'a [Term<'a>],
        arms: &'a [(Option<Term<'a>>, tree::Statement<'a>)],
    ) -> Outcome<Statement> {
        let subject = self.test(subject)?;
        self.function.iter_mut().for_each(|function| function.switches += 1);
        let each = arms.iter().map(|(label, body)| {
            let label = label.as_ref().map(|term| self.integer(term)).transpose()?;
            Ok((label, self.statement(body)?))
        });
        let arms = each.collect::<Outcome<_>>();
        self.function.iter_mut().for_each(|function| function.switches -= 1);
        Ok(Statement::Switch(subject, arms?))
    }

    /// Declares a name that takes each value of a type in turn, and returns its scratch cell.
    pub(super) fn bind(&mut self, tree::Binder { name, kind }: &'a tree::Binder<'a>) -> Outcome<usize> {
        let place =
            self.range_of(kind).and_then(|range| self.temporary(name.text, &Type::integer(range), name.span));
        self.define(*name, place.clone().map(Entity::Place));
        place.map(|place| place.extent.start)
    }

    /// Declares local names, and returns what gives them their first values.
    fn locals(&mut self, item: &'a Item<'a>) -> Outcome<Expr> {
        let mut updates = Vec::new();
        match item {
            Item::Variables(Declaration { kind, names }) => names.iter().for_each(|declarator| {
                let entity = self.local_variable(kind, declarator, &mut updates);
                self.define(declarator.name, entity);
            }),
            Item::Function(function) => {
                return Err(Diagnostic::error(
                    function.name.span,
                    "a function cannot be declared in another",
                ));
            }
            other => self.declare(other),
        }
        Ok(Expr::Sequence(updates))
    }

    fn local_variable(
        &mut self,
        written: &'a TypeName<'a>,
        declarator: &'a Declarator<'a>,
        updates: &mut Vec<Expr>,
    ) -> Outcome<Entity<'a>> {
        let (name, kind) = (declarator.name, self.declared_type(written, declarator)?);
        let place = self.local(name.text, &kind, name.span)?;
        match &declarator.initial {
            Some(term) if written.is_constant && kind.is_double() => {
                let since = self.side_effects.len();
                match self.value(term)? {
                    Value::Amount(Amount::Constant(number)) => return Ok(Entity::Decimal(number)),
                    Value::Integer(Expr::Number(number)) => return Ok(Entity::Decimal(number.into())),
                    value => updates.push(self.discarded(value, since, term.span)),
                }
            }
            Some(term) => self.pure(term.span, |this| this.initialise(place.clone(), term, updates))?,
            None => {
                let cells = &self.network.program.scratch[place.extent.clone()];
                if let Some(cell) = cells.iter().find(|cell| cell.nearest_zero() != 0) {
                    self.report.add(unset_warning(name.span, &cell.name, cell.nearest_zero()));
                }
                let fresh = Value::Place(self.temporary(name.text, &kind, name.span)?);
                updates.push(self.store(place.clone(), fresh, name.span)?);
            }
        }
        // A constant that is a plain number can size an array.
        if let (true, true, Some(Expr::Assign(last))) =
            (written.is_constant, kind.is_integer(), updates.last())
            && let Some(number) = last.value.as_number()
        {
            return Ok(Entity::Integer(
                self.network.program.scratch[place.extent.start].admit(number, name.span)?.into(),
            ));
        }
        Ok(Entity::Place(Place {
            access: if written.is_constant { Access::ReadOnly } else { Access::Writable },
            ..place
        }))
    }
}

/// Whether it is plain that `statement` ends in a `return`.
fn returns(statement: &tree::Statement<'_>) -> bool {
    match statement {
        tree::Statement::Return(..) => true,
        tree::Statement::Block(statements) => statements.last().is_some_and(returns),
        tree::Statement::Cases(cases, Some(otherwise)) => {
            cases.iter().all(|(_, then)| returns(then)) && returns(otherwise)
        }
        tree::Statement::Loop { body, tests_first: false, .. } => returns(body),
        _ => false,
    }
}
