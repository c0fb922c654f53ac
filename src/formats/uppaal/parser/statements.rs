//! The statements of a function.

use super::super::tree::{Statement, Term};
use super::{Outcome, Parser};
use crate::syntax::Diagnostic;

impl<'a> Parser<'a> {
    pub(super) fn block(&mut self) -> Outcome<Statement<'a>> {
        self.expect("{")?;
        let mut statements = Vec::new();
        while !self.eat("}") {
            statements.push(self.nested(Self::statement)?);
        }
        Ok(Statement::Block(statements))
    }

    /// Any number of terms, and then `end`.
    fn terms_up_to(&mut self, end: &str) -> Outcome<Vec<Term<'a>>> {
        let terms = if self.is_at(end) { Vec::new() } else { self.terms()? };
        self.expect(end).map(|()| terms)
    }

    fn body(&mut self) -> Outcome<Statement<'a>> {
        if self.is_at("{") { self.block() } else { self.nested(Self::statement) }
    }

    fn statement(&mut self) -> Outcome<Statement<'a>> {
        let start = self.span();
        let statement = if self.is_at("{") {
            return self.block();
        } else if self.eat_all(&["if", "("]) {
            return self.cases();
        } else if self.eat_all(&["for", "("]) {
            return self.for_loop();
        } else if self.eat_all(&["while", "("]) {
            let (test, body) = (self.terms_up_to(")")?, Box::new(self.body()?));
            return Ok(Statement::Loop {
                start: Vec::new(),
                test,
                step: Vec::new(),
                body,
                tests_first: true,
            });
        } else if self.eat("do") {
            let body = Box::new(self.body()?);
            ["while", "("].into_iter().try_for_each(|expected| self.expect(expected))?;
            Statement::Loop {
                start: Vec::new(),
                test: self.terms_up_to(")")?,
                step: Vec::new(),
                body,
                tests_first: false,
            }
        } else if self.eat("return") {
            Statement::Return((!self.is_at(";")).then(|| self.term()).transpose()?, start)
        } else if self.eat("assert") {
            Statement::Assert(self.term()?)
        } else if self.eat("break") {
            Statement::Break(start)
        } else if self.eat("continue") {
            Statement::Continue(start)
        } else if self.eat_all(&["switch", "("]) {
            return Err(Diagnostic::error(start, "`switch` is not supported")
                .with_hint("UPPAAL only reserves the word; use `if`"));
        } else if self.is_at_declaration() {
            return self.local_item().map(|item| Statement::Declare(Box::new(item)));
        } else {
            return self.terms_up_to(";").map(Statement::Do);
        };
        self.expect(";").map(|()| statement)
    }

    /// What follows `if (`.
    fn cases(&mut self) -> Outcome<Statement<'a>> {
        let mut cases = Vec::new();
        while cases.is_empty() || self.eat_all(&["else", "if", "("]) {
            let test = self.terms()?;
            self.expect(")")?;
            cases.push((test, self.body()?));
        }
        Ok(Statement::Cases(cases, self.eat("else").then(|| self.body().map(Box::new)).transpose()?))
    }

    /// What follows `for (`.
    fn for_loop(&mut self) -> Outcome<Statement<'a>> {
        if self.peek(1).text == ":" {
            let binder = Box::new(self.binder()?);
            self.expect(")")?;
            return Ok(Statement::Each(binder, Box::new(self.body()?)));
        }
        let (start, test, step) = (self.terms_up_to(";")?, self.terms_up_to(";")?, self.terms_up_to(")")?);
        Ok(Statement::Loop { start, test, step, body: Box::new(self.body()?), tests_first: true })
    }
}
