//! Queries: what each asks, or why it cannot be answered.

use super::lexer::{Kind, lines, one_line, tokens};
use super::parser::{Outcome, Parser};
use super::tree::{Form, Term};
use crate::game::Relation;
use crate::network::Operator;
use crate::syntax::{Diagnostic, Span, shortened};

pub enum Aim<'a> {
    /// The least cost, whichever that is.
    Cost,
    Time,
    /// The least value of this.
    Least(Term<'a>),
    /// The least cost when every edge is the controller's.
    Run,
    /// It asks something else about its goal, which this names.
    Foreign(&'static str),
}

pub struct Question<'a> {
    pub goal: Term<'a>,
    pub safe: Option<Term<'a>>,
    pub aim: Aim<'a>,
    /// How the answer differs from what is asked.
    pub caveat: Option<&'static str>,
}

pub struct Query<'a> {
    pub span: Span,
    /// On one line.
    pub text: String,
    /// Whether it asks Tiga or Stratego for a strategy, or is about one.
    pub is_about_strategy: bool,
    pub question: Outcome<Question<'a>>,
}

const SAFETY: &str = "safety is not supported";

impl<'a> Query<'a> {
    /// The query at `span` in `text`.
    pub fn read(span: Span, text: &'a str) -> Self {
        const KEYWORDS: [&str; 8] =
            ["control", "acontrol", "control_t", "under", "minE", "maxE", "minPr", "maxPr"];
        let part = &text[span.start..span.end];
        let words = tokens(part, text).unwrap_or_default();
        // A location may have one of these names, but then a dot comes first.
        let has = |names: &[&str]| {
            (0..words.len())
                .any(|at| names.contains(&words[at].text) && (at == 0 || words[at - 1].text != "."))
        };
        let question = Parser::new(part, text).and_then(|mut parser| {
            if part.contains("-->") {
                Err(Diagnostic::error(span, "leads-to is not supported"))
            } else {
                question(&mut parser, span)
            }
        });
        Self { span, text: one_line(part), is_about_strategy: has(&KEYWORDS), question }
    }

    pub fn quoted(&self) -> String {
        format!("`{}`", shortened(&self.text))
    }
}

fn question<'a>(parser: &mut Parser<'a>, span: Span) -> Outcome<Question<'a>> {
    let refusal = |reason: &str| Err(Diagnostic::error(span, reason));
    if parser.is_at("strategy") && parser.peek(2).text == "=" {
        (0..3).for_each(|_| _ = parser.advance());
    }
    let plain = |goal, aim| Question { goal, safe: None, aim, caveat: None };
    let question = if parser.eat_all(&["control", ":"]) {
        path(parser, Aim::Cost, span)?
    } else if parser.eat_all(&["control_t", "*"]) {
        let bound = parser.is_at("(").then(|| parser.skip_brackets(["(", ")"])).transpose()?;
        parser.expect(":")?;
        Question {
            caveat: bound.map(|_| "the query's limit on time is not used"),
            ..path(parser, Aim::Time, span)?
        }
    } else if parser.eat_all(&["minE", "("]) {
        let cost = parser.term()?;
        parser.expect(")")?;
        let bound = parser.skip_brackets(["[", "]"])?;
        while parser.is_at("{") {
            parser.skip_brackets(["{", "}"])?;
            parser.eat("->");
        }
        if parser.eat(":") {
            if !parser.eat_all(&["<", ">"]) {
                return refusal(SAFETY);
            }
            let caveat = "the answer is the cost in the worst case and not the expected one, with no bound on a play's length and everything observed";
            Question { caveat: Some(caveat), ..plain(parser.term()?, Aim::Least(cost)) }
        } else {
            let caveat = "the answer is the cost up to the bound in the worst case and not the expected one, with everything observed";
            Question { caveat: Some(caveat), ..plain(horizon(&mut parser.within(bound)?)?, Aim::Least(cost)) }
        }
    } else if parser.eat_all(&["E", "<", ">"]) {
        if parser.eat_all(&["control", ":"]) {
            return refusal("cooperative control is not supported");
        }
        plain(parser.term()?, Aim::Run)
    } else if parser.eat_all(&["A", "<", ">"]) {
        plain(parser.term()?, Aim::Foreign("`A<>` without `control:` is not supported"))
    } else if parser.eat("Pr") {
        const REASON: &str = "probabilities are not supported";
        let is_plain = parser.skip_brackets(["[", "]"]).is_ok() && parser.eat_all(&["(", "<", ">"]);
        let goal =
            is_plain.then(|| parser.term().ok()).flatten().filter(|_| parser.eat(")") && parser.is_done());
        return goal.map_or_else(|| refusal(REASON), |goal| Ok(plain(goal, Aim::Foreign(REASON))));
    } else {
        return match (parser.peek(0).text, parser.peek(1).text, parser.peek(2).text) {
            ("A", "[", "]") => refusal(SAFETY),
            ("E", "[", "]") => refusal("`E[]` is not supported"),
            ("{", ..) => refusal("partial observation is not supported"),
            ("maxE", ..) => refusal("`maxE` is not supported, since the cost is only minimised"),
            ("minE", "[", _) => refusal("`minE` without a cost is not supported"),
            ("A", "[", _) => refusal("until without `control:` is not supported"),
            ("E", "[", _) => refusal("estimates are not supported"),
            (
                word @ ("minPr" | "maxPr" | "Pmax" | "acontrol" | "simulate" | "sup" | "inf" | "bounds"
                | "sat" | "saveStrategy" | "loadStrategy"),
                ..,
            ) => refusal(&format!("`{word}` is not supported")),
            _ => Err(parser.unexpected("a query").with_hint("it looks like `control: A<> P.Done`")),
        };
    };
    match parser.peek(0) {
        next if next.kind == Kind::End => Ok(question),
        next if matches!(next.text, "under" | "imitate") => {
            refusal(&format!("`{}` is not supported", next.text))
        }
        _ => Err(parser.unexpected("the end of the query")),
    }
}

/// The goal of having reached the bound `<= 10` or `x <= 10`, which is all that `parser` has.
fn horizon<'a>(parser: &mut Parser<'a>) -> Outcome<Term<'a>> {
    let start = parser.span();
    if parser.is_at("#") {
        return Err(Diagnostic::error(start, "a bound on the number of steps is not supported as a goal"));
    }
    let clock =
        if parser.is_at("<=") { Term { form: Form::Elapsed, span: start } } else { parser.suffixed()? };
    parser.expect("<=")?;
    let bound = parser.term()?;
    if !parser.is_done() {
        return Err(parser.unexpected("`]`"));
    }
    let span = start.through(bound.span);
    let link = (Some(Operator::Compare(Relation::AtLeast)), bound);
    Ok(Term { form: Form::Chain(Box::new(clock), vec![link]), span })
}

/// What follows `control:`.
fn path<'a>(parser: &mut Parser<'a>, aim: Aim<'a>, span: Span) -> Outcome<Question<'a>> {
    if parser.eat_all(&["A", "<", ">"]) {
        return Ok(Question { goal: parser.term()?, safe: None, aim, caveat: None });
    }
    if parser.eat_all(&["A", "[", "]"]) {
        while !parser.is_done() {
            if parser.eat_all(&["A", "<", ">"]) {
                return Err(Diagnostic::error(span, "Büchi objectives are not supported"));
            }
            parser.advance();
        }
        return Err(Diagnostic::error(span, SAFETY));
    }
    if !parser.eat_all(&["A", "["]) {
        return Err(parser.unexpected("`A<>` or `A[ … U … ]`"));
    }
    let safe = Some(parser.term()?);
    if parser.is_at("W") {
        return Err(Diagnostic::error(span, "weak until is a form of safety, which is not supported"));
    }
    parser.expect("U")?;
    let goal = parser.term()?;
    parser.expect("]").map(|()| Question { goal, safe, aim, caveat: None })
}

/// The queries of a `.q` file, which has one on each line that does not end in a backslash.
pub fn of_file(text: &str) -> Result<Vec<String>, Diagnostic> {
    let code: Vec<_> = tokens(text, text)?.into_iter().filter(|token| token.kind != Kind::Comment).collect();
    let each = code.chunk_by(|left, right| {
        left.text == "\\" || lines(&text[left.span.end..right.span.start]).nth(1).is_none()
    });
    Ok(each.map(|line| one_line(&text[line[0].span.start..line[line.len() - 1].span.end])).collect())
}
