//! Reads XTA text into a syntax tree, by the grammar of UPPAAL's parser, in its present and its older spelling.
//!
//! No word is reserved: where it stands tells a keyword from a name.

mod declarations;
mod statements;
mod templates;
mod terms;

pub use terms::is_binary;

use std::collections::HashMap;

use super::lexer::{Kind, Token, is_continuation, tokens};
use super::liberties::{Liberties, Liberty};
use super::settings::{Settings, is_mark};
use super::tree::{Item, Marks, Model, Name};
use crate::syntax::{Diagnostic, MAX_NESTING, Span, shortened};

pub type Outcome<T> = Result<T, Diagnostic>;

const MOST_DECLARATIONS: usize = 100_000;

pub struct Parser<'a> {
    text: &'a str,
    /// Without the comments, and with an end.
    tokens: Vec<Token<'a>>,
    next: usize,
    /// Those that are not yet given to a location or an edge, the last first.
    comments: Vec<Token<'a>>,
    /// The names of types, which tell `const id_t n = 3` from the older `const n 3`; each with whether it is constant.
    types: HashMap<&'a str, bool>,
    depth: usize,
    declared: Vec<Name<'a>>,
    liberties: Liberties,
    /// Whether a parameter has had `&`.
    has_reference: bool,
}

/// The model of `text`, and the settings in its comments; or its first error.
pub fn parse(text: &str) -> Outcome<(Model<'_>, Settings)> {
    let (mut parser, mut model, mut settings) =
        (Parser::new(text, text)?, Model::default(), Settings::default());
    for comment in std::mem::take(&mut parser.comments) {
        if !settings.read(&comment, text)? {
            parser.comments.push(comment);
        }
    }
    parser.comments.reverse();
    let rated = parser.tokens.windows(2).filter(|pair| pair[0].kind == Kind::Name && pair[1].text == "'");
    model.rated = rated.map(|pair| pair[0].text).collect();
    while !(parser.is_at("system") && parser.peek(1).kind == Kind::Name) {
        if parser.is_done() {
            return Err(parser
                .unexpected("`system`")
                .with_hint("a model ends with its processes, as in `system P, Q;`"));
        }
        if !parser.eat_stray_semicolon() {
            let (start, item) = (parser.span(), parser.item()?);
            model.items.push((item, parser.since(start)));
        }
        if model.items.len() > MOST_DECLARATIONS {
            return Err(Diagnostic::over_limit(Some(parser.span()), "100,000", "declarations"));
        }
    }
    parser.system(&mut model, &mut settings)?;
    parser.skip_comments(text.len())?;
    settings.queries.sort_by_key(|span| span.start);
    let is_respelt = |token: &&Token<'_>| matches!(&text[token.span.start..token.span.end], "=<" | "=>");
    if let Some(token) = parser.tokens.iter().find(is_respelt) {
        parser.liberties.note(Liberty::OlderSpelling, token.span);
    }
    let has_older_assignment =
        parser.tokens.iter().any(|token| &text[token.span.start..token.span.end] == ":=");
    let looks_older = has_older_assignment || parser.liberties.has(Liberty::OlderSpelling);
    model.is_older = looks_older && !parser.has_reference;
    model.declared = parser.declared;
    model.liberties = parser.liberties;
    Ok((model, settings))
}

impl<'a> Parser<'a> {
    /// For `part`, which must be a slice of `text`.
    pub fn new(part: &'a str, text: &'a str) -> Outcome<Self> {
        let (comments, mut tokens): (_, Vec<_>) =
            tokens(part, text)?.into_iter().partition(|it| it.kind == Kind::Comment);
        tokens.retain(|token| !is_continuation(token, text));
        let span = tokens.last().map_or(Span::of(&part[..0], text), |last| last.span);
        tokens.push(Token { kind: Kind::End, text: "", span });
        Ok(Self {
            text,
            tokens,
            next: 0,
            comments,
            types: HashMap::new(),
            depth: 0,
            declared: Vec::new(),
            liberties: Liberties::default(),
            has_reference: false,
        })
    }

    /// A parser for `span` of the same text.
    pub fn within(&self, span: Span) -> Outcome<Self> {
        Self::new(&self.text[span.start..span.end], self.text)
    }

    pub fn peek(&self, distance: usize) -> Token<'a> {
        self.tokens[(self.next + distance).min(self.tokens.len() - 1)]
    }

    pub fn span(&self) -> Span {
        self.peek(0).span
    }

    /// From `start` to the token that was taken last.
    fn since(&self, start: Span) -> Span {
        Span { start: start.start, end: self.tokens[self.next.saturating_sub(1)].span.end.max(start.start) }
    }

    pub fn advance(&mut self) -> Token<'a> {
        let token = self.peek(0);
        self.next += usize::from(token.kind != Kind::End);
        token
    }

    pub fn is_done(&self) -> bool {
        self.peek(0).kind == Kind::End
    }

    pub fn is_at(&self, expected: &str) -> bool {
        self.peek(0).text == expected
    }

    pub fn eat(&mut self, expected: &str) -> bool {
        self.eat_all(&[expected])
    }

    /// Takes these tokens, if they all come next.
    pub fn eat_all(&mut self, expected: &[&str]) -> bool {
        let is_there = expected.iter().enumerate().all(|(distance, text)| self.peek(distance).text == *text);
        self.next += if is_there { expected.len() } else { 0 };
        is_there
    }

    pub fn expect(&mut self, expected: &str) -> Outcome<()> {
        if self.eat(expected) { Ok(()) } else { Err(self.unexpected(&format!("`{expected}`"))) }
    }

    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        let found =
            if self.is_done() { "the end".to_owned() } else { format!("`{}`", shortened(self.peek(0).text)) };
        Diagnostic::error(self.span(), format!("expected {expected}, found {found}"))
    }

    fn name(&mut self) -> Outcome<Name<'a>> {
        if self.peek(0).kind != Kind::Name {
            return Err(self.unexpected("a name"));
        }
        let Token { text, span, .. } = self.advance();
        Ok(Name { text, span })
    }

    /// A name that is being declared.
    fn new_name(&mut self) -> Outcome<Name<'a>> {
        self.name().inspect(|&name| self.declared.push(name))
    }

    /// Notes that the next token is one that UPPAAL's parser would not take.
    fn allow(&mut self, liberty: Liberty) {
        self.liberties.note(liberty, self.span());
    }

    fn eat_stray_semicolon(&mut self) -> bool {
        if self.is_at(";") {
            self.allow(Liberty::StraySemicolon);
        }
        self.eat(";")
    }

    /// One or more of what `read` reads, with commas between them.
    fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Outcome<T>) -> Outcome<Vec<T>> {
        let mut all = vec![read(self)?];
        while self.eat(",") {
            all.push(read(self)?);
        }
        Ok(all)
    }

    fn deepen(&mut self) -> Outcome<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(Diagnostic::over_limit(Some(self.span()), "64", "levels of nesting"));
        }
        Ok(())
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let depth = self.depth;
        self.deepen()?;
        read(self).inspect(|_| self.depth = depth)
    }

    /// Passes over `open`, and all up to the `close` that matches it. Returns what stands between them.
    pub fn skip_brackets(&mut self, [open, close]: [&str; 2]) -> Outcome<Span> {
        let (start, mut depth) = (self.span().end, 1);
        self.expect(open)?;
        loop {
            if self.is_done() {
                return Err(self.unexpected(&format!("`{close}`")));
            }
            let token = self.advance();
            depth += i32::from(token.text == open) - i32::from(token.text == close);
            if depth == 0 {
                return Ok((start..token.span.start).into());
            }
        }
    }

    /// Drops the comments before `end`, none of which may be about a location or an edge.
    fn skip_comments(&mut self, end: usize) -> Outcome<()> {
        while let Some(comment) = self.comments.pop_if(|comment| comment.span.start < end) {
            if is_mark(&comment) {
                return Err(Diagnostic::error(
                    comment.span,
                    "this comment must follow the location or the edge that it is about",
                ));
            }
        }
        Ok(())
    }

    /// What the comments say, from `start` to the next token.
    fn marks(&mut self, start: Span, is_location: bool) -> Outcome<Marks> {
        self.skip_comments(start.start)?;
        let (own, end) = (self.since(start), self.span().start);
        let mut marks = Marks { spans: [own, (own.end..end.max(own.end)).into()], ..Marks::default() };
        while let Some(comment) = self.comments.pop_if(|comment| comment.span.start < end) {
            marks.read(&comment, self.text, is_location)?;
        }
        Ok(marks)
    }

    /// The `system` line, and what may follow it.
    fn system(&mut self, model: &mut Model<'a>, settings: &mut Settings) -> Outcome<()> {
        self.advance();
        model.system = self.list(Self::name)?;
        while self.is_at("<") {
            let span = self.advance().span;
            model.items.push((Item::Unsupported("priorities", span), span));
            model.system.extend(self.list(Self::name)?);
        }
        self.expect(";")?;
        let mut has_chart = false;
        while !self.is_done() {
            if has_chart && (self.is_at("progress") || self.is_at("gantt")) {
                self.allow(Liberty::AfterChart);
            }
            has_chart |= self.is_at("gantt");
            if self.is_at("query") {
                self.allow(Liberty::QueryBlock);
                self.advance();
                settings.queries.push(self.skip_brackets(["{", "}"])?);
            } else if self.eat("progress") || self.eat("gantt") {
                self.skip_brackets(["{", "}"])?;
            } else if !self.eat_stray_semicolon() {
                return Err(self.unexpected("the end").with_hint("declarations go before the `system` line"));
            }
        }
        Ok(())
    }
}
