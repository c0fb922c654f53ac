//! Expressions, with UPPAAL's precedence.

use super::super::lexer::{Kind, Token};
use super::super::tree::{Binder, Form, Name, Term};
use super::{Outcome, Parser};
use crate::game::Relation;
use crate::network::Operator::{
    self, Add, And, BitAnd, BitOr, BitXor, Compare, Divide, Max, Min, Multiply, Or, Power, Remainder,
    ShiftLeft, ShiftRight, Subtract, Xor,
};
use crate::number::{NumberError, Rational, Scalar};
use crate::syntax::{Diagnostic, Span};

/// How tightly a binary operator binds, and what it is. `None` is `imply`.
fn binary(symbol: &str) -> Option<(u8, Option<Operator>)> {
    let (level, operator) = match symbol {
        "imply" => return Some((0, None)),
        "||" | "or" => (0, Or),
        "xor" => (0, Xor),
        "&&" | "and" => (1, And),
        "|" => (2, BitOr),
        "^" => (3, BitXor),
        "&" => (4, BitAnd),
        "==" => (5, Compare(Relation::Equal)),
        "!=" => (5, Compare(Relation::Unequal)),
        "<" => (6, Compare(Relation::Less)),
        "<=" => (6, Compare(Relation::AtMost)),
        ">=" => (6, Compare(Relation::AtLeast)),
        ">" => (6, Compare(Relation::Greater)),
        "<?" => (7, Min),
        ">?" => (7, Max),
        "<<" => (8, ShiftLeft),
        ">>" => (8, ShiftRight),
        "+" => (9, Add),
        "-" => (9, Subtract),
        "*" => (10, Multiply),
        "/" => (10, Divide),
        "%" => (10, Remainder),
        "**" => (11, Power),
        _ => return None,
    };
    Some((level, Some(operator)))
}

pub fn is_binary(symbol: &str) -> bool {
    binary(symbol).is_some()
}

fn literal(Token { text, span, .. }: Token<'_>) -> Outcome<Form<'static>> {
    if let Ok(integer) = text.parse() {
        return Ok(Form::Integer(integer));
    }
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let scaled = digits.parse::<Rational>().and_then(|number| {
        let exponent = exponent.parse::<i16>().map_err(|_| NumberError::TooLong)?;
        let power: Rational = format!("1{}", "0".repeat(exponent.unsigned_abs().into())).parse()?;
        Ok(if exponent < 0 { number.over(&power) } else { number.times(&power) })
    });
    scaled.map(Form::Decimal).map_err(|error| Diagnostic::error(span, error.to_string()))
}

impl<'a> Parser<'a> {
    fn made(&self, form: Form<'a>, start: Span) -> Term<'a> {
        Term { form, span: self.since(start) }
    }

    pub fn term(&mut self) -> Outcome<Term<'a>> {
        let (start, left, next) = (self.span(), self.chain(0)?, self.peek(0));
        let form = match next.text.strip_suffix('=').filter(|_| next.kind == Kind::Symbol) {
            Some(sign) => {
                self.advance();
                let (operator, value) =
                    (binary(sign).and_then(|(_, operator)| operator), self.nested(Self::term)?);
                Form::Assign { sides: Box::new([left, value]), operator, gives_old: false }
            }
            None if self.eat("?") => {
                let then = self.nested(Self::term)?;
                self.expect(":")?;
                Form::Choice(Box::new([left, then, self.nested(Self::term)?]))
            }
            None => return Ok(left),
        };
        Ok(self.made(form, start))
    }

    /// Terms with commas between them.
    pub(super) fn terms(&mut self) -> Outcome<Vec<Term<'a>>> {
        self.list(Self::term)
    }

    /// Operands joined by operators that bind at least as tightly as `least`.
    fn chain(&mut self, least: u8) -> Outcome<Term<'a>> {
        let (start, first, mut links) = (self.span(), self.prefixed()?, Vec::new());
        while let Some((level, operator)) = binary(self.peek(0).text).filter(|(level, _)| *level >= least) {
            self.advance();
            links.push((operator, self.nested(|this| this.chain(level + 1))?));
        }
        Ok(if links.is_empty() { first } else { self.made(Form::Chain(Box::new(first), links), start) })
    }

    /// `n++`, `--n` and the like.
    fn counting(target: Term<'a>, sign: Token<'_>, gives_old: bool) -> Form<'a> {
        let (one, operator) = (
            Term { form: Form::Integer(1), span: sign.span },
            if sign.text == "++" { Add } else { Subtract },
        );
        Form::Assign { sides: Box::new([target, one]), operator: Some(operator), gives_old }
    }

    fn prefixed(&mut self) -> Outcome<Term<'a>> {
        let first = self.peek(0);
        let is_binder = self.peek(1).text == "(" && self.peek(3).text == ":";
        let form = match first.text {
            "forall" | "exists" | "sum" if is_binder => {
                self.eat_all(&[first.text, "("]);
                let binder = self.nested(Self::binder)?;
                self.expect(")")?;
                let operator =
                    [("forall", And), ("exists", Or)].into_iter().find(|(word, _)| *word == first.text);
                Form::Quantified(
                    operator.map_or(Add, |it| it.1),
                    Box::new((binder, self.nested(Self::term)?)),
                )
            }
            "spawn" if self.peek(1).kind == Kind::Name && self.peek(2).text == "(" => {
                self.next += 2;
                self.skip_brackets(["(", ")"])?;
                Form::Spawn
            }
            "!" | "not" | "-" | "+" | "++" | "--" => {
                self.advance();
                let operand = self.nested(Self::prefixed)?;
                match first.text {
                    "+" => operand.form,
                    "-" => Form::Negative(Box::new(operand)),
                    "++" | "--" => Self::counting(operand, first, false),
                    _ => Form::Not(Box::new(operand)),
                }
            }
            _ => return self.suffixed(),
        };
        Ok(self.made(form, first.span))
    }

    pub fn suffixed(&mut self) -> Outcome<Term<'a>> {
        let (start, depth, mut term) = (self.span(), self.depth, self.primary()?);
        while matches!(self.peek(0).text, "[" | "(" | "." | "'" | "++" | "--") {
            self.deepen()?;
            let sign = self.advance();
            let form = match sign.text {
                "[" => {
                    let index = self.term()?;
                    self.expect("]").map(|()| Form::Index(Box::new([term, index])))?
                }
                "(" => Form::Call(Box::new(term), self.arguments()?),
                "." => Form::Field(Box::new(term), self.name()?),
                "'" => Form::Rate(Box::new(term)),
                _ => Self::counting(term, sign, true),
            };
            term = self.made(form, start);
        }
        self.depth = depth;
        Ok(term)
    }

    /// What follows the opening bracket of a call.
    pub(super) fn arguments(&mut self) -> Outcome<Vec<Term<'a>>> {
        let arguments = if self.is_at(")") { Vec::new() } else { self.terms()? };
        self.expect(")").map(|()| arguments)
    }

    fn primary(&mut self) -> Outcome<Term<'a>> {
        let first = self.peek(0);
        let form = match (first.kind, first.text) {
            (Kind::Number, _) => literal(first)?,
            (Kind::Name, "true" | "false") => Form::Integer((first.text == "true").into()),
            (Kind::Name, name) => Form::Name(name),
            (Kind::Text, _) => Form::Text,
            (_, "(") => {
                self.advance();
                let inner = self.nested(Self::term)?;
                return self.expect(")").map(|()| self.made(inner.form, first.span));
            }
            _ => return Err(self.unexpected("an expression")),
        };
        self.advance();
        Ok(Term { form, span: first.span })
    }

    pub(super) fn binder(&mut self) -> Outcome<Binder<'a>> {
        let name = self.new_name()?;
        self.expect(":")?;
        Ok(Binder { name, kind: self.type_name()? })
    }

    /// A term, or initialisers in braces.
    pub(super) fn initialiser(&mut self) -> Outcome<Term<'a>> {
        let start = self.span();
        if !self.eat("{") {
            return self.term();
        }
        let parts = self.nested(|this| this.list(Self::part_of_initialiser))?;
        self.expect("}").map(|()| self.made(Form::List(parts), start))
    }

    /// An initialiser, perhaps after `field:`.
    fn part_of_initialiser(&mut self) -> Outcome<(Option<Name<'a>>, Term<'a>)> {
        let mut field = None;
        if self.peek(1).text == ":" {
            field = Some(self.name()?);
            self.advance();
        }
        Ok((field, self.initialiser()?))
    }
}
