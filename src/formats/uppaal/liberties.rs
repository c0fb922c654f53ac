//! What we read although UPPAAL's own parser, utap, does not. An export that keeps one of these warns of it.

use std::collections::HashSet;

use super::keywords::{is_keyword, is_refused_in_xml, is_reserved};
use super::lexer::{Kind, tokens};
use super::tree::{Item, Model};
use crate::syntax::{Diagnostic, Span, shortened};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Liberty {
    // In single words and signs.
    Character,
    Number,
    Keyword,
    // In the grammar.
    OlderSpelling,
    StraySemicolon,
    Prefix,
    BareInstance,
    Braces,
    WeightWithoutSource,
    AfterChart,
    QueryBlock,
    VariableString,
    DoubleAsInteger,
    LateDeclaration,
    CommaStatement,
    EmptyLoopPart,
    Jump,
    // In names and types.
    UndeclaredCost,
    UnknownName,
    TakenName,
    BareName,
    ClockLogic,
    ClockInInvariant,
    Increment,
    Choice,
    ScalarAsInteger,
    LocalSize,
    ArrayResult,
    ArgumentCount,
    BooleanAsInteger,
    VariableInitialiser,
    VariableByValue,
    OtherType,
    ChannelInStruct,
    MissingReturn,
    SideEffect,
    DoubleRemainder,
}

impl Liberty {
    /// What is refused, and what to do about it.
    fn words(self) -> [&'static str; 2] {
        match self {
            Self::Character => {
                ["this character", "outside comments it takes only ASCII, and lines that end in LF or CR LF"]
            }
            Self::Number => ["this number", "an integer has 32 bits, and a point needs a digit after it"],
            Self::Keyword => ["this name, which is one of its keywords", "rename it"],
            Self::OlderSpelling => [
                "the older spelling, unless it is set to read version 3 and all of the model is in that",
                "write `const int N = 3;`, `P(int &a, int &b)`, `<=`, and `&&` for the commas of a guard",
            ],
            Self::StraySemicolon => ["this semicolon", "delete it"],
            Self::Prefix => [
                "this prefix on this type",
                "the prefixes are `const`, `meta`, `hybrid clock` and `urgent broadcast chan`",
            ],
            Self::BareInstance => ["an instance without brackets", "write `P = Template();`"],
            Self::Braces => {
                ["an empty part in the braces of a location, and braces after a branch point", "delete it"]
            }
            Self::LateDeclaration => ["a declaration after a statement", "move it to the start of its block"],
            Self::CommaStatement => ["commas between statements", "write semicolons"],
            Self::EmptyLoopPart => ["a loop with an empty part", "write `true` there"],
            Self::Jump => ["`switch`, `break` and `continue`", "use `if` and `return`"],
            Self::UndeclaredCost => [
                "a cost that is not declared, except in UPPAAL CORA",
                "elsewhere declare it as a `hybrid clock`, give it its whole rate in one process, and write `cost = cost + 2` for `cost += 2`",
            ],
            Self::TakenName => [
                "this name, which something else has too",
                "locations, variables, types and its own constants share one set of names",
            ],
            Self::BareName => ["a query that leaves out the name of the process", "write it as in `P.x`"],
            Self::ClockLogic => {
                ["`||`, `!` and `!=` on clocks, outside queries", "write an edge for each alternative"]
            }
            Self::ClockInInvariant => ["this comparison of a clock in an invariant", "write it with `<=`"],
            Self::Increment => ["this operator on a clock or a `double`", "write it as in `cost = cost + 2`"],
            Self::Choice => {
                ["`?` between comparisons of clocks, or calls that have no result", "use `imply`, or `if`"]
            }
            Self::ScalarAsInteger => {
                ["a scalar in place of an integer, and the reverse", "use a bounded integer"]
            }
            Self::LocalSize => ["a function's own constant as a size", "declare it outside"],
            Self::ArrayResult => ["a function that returns an array", "fill one through a reference"],
            Self::ArgumentCount => {
                ["an instance with the wrong number of arguments", "mend it, or delete it"]
            }
            Self::WeightWithoutSource => ["a weight on an edge that names no source", "name it"],
            Self::QueryBlock => ["a `query` block in a file", "put the query in a `.q` file"],
            Self::VariableString => ["a string that is not constant", "add `const`"],
            Self::DoubleAsInteger => [
                "a `double` or a comparison of clocks as the value of an integer",
                "`fint` makes an integer of a `double`",
            ],
            Self::AfterChart => ["this block after `gantt`", "there is one `progress` and then one `gantt`"],
            Self::UnknownName => {
                ["this name, which is not declared", "rptg has no need of this part of the model"]
            }
            Self::BooleanAsInteger => ["a `bool` in place of an integer here", "use `int[0, 1]`"],
            Self::VariableInitialiser => ["an initial value that reads a variable", "use constants"],
            Self::VariableByValue => [
                "a variable, a clock or a channel for this parameter",
                "declare the parameter with `&` and without `const`",
            ],
            Self::OtherType => {
                ["a variable that has another range, or other names of fields", "give the two one type"]
            }
            Self::ChannelInStruct => ["a channel in a struct", "declare it outside"],
            Self::MissingReturn => ["a function whose last statement is no `return`", "add one"],
            Self::SideEffect => {
                ["a condition or an initial value that changes a variable", "move the change to an update"]
            }
            Self::DoubleRemainder => ["`%` on a `double`", "use integers"],
        }
    }
}

/// Where each kind is first taken.
#[derive(Debug, Clone, Default)]
pub struct Liberties(Vec<(Liberty, Span)>);

impl Liberties {
    pub fn has(&self, liberty: Liberty) -> bool {
        self.0.iter().any(|(known, _)| *known == liberty)
    }

    pub fn note(&mut self, liberty: Liberty, span: Span) {
        if !self.has(liberty) {
            self.0.push((liberty, span));
        }
    }

    /// The warnings for writing `model`, whose text is `text`, as XML or else as XTA.
    pub fn warnings(mut self, model: &Model<'_>, text: &str, as_xml: bool) -> Vec<Diagnostic> {
        self.note_spelling(text, as_xml);
        self.note_keywords(model, as_xml);
        self.note_unknown_names(model, text);
        // XML is written without some of them, and XTA keeps our queries in comments.
        let mended: &[_] = if as_xml {
            &[Liberty::Braces, Liberty::WeightWithoutSource, Liberty::QueryBlock]
        } else {
            &[Liberty::BareName]
        };
        self.0.retain(|(liberty, _)| !mended.contains(liberty));
        let warning = |(liberty, span): (Liberty, Span)| {
            let [what, hint] = liberty.words();
            let quote = match liberty {
                Liberty::Keyword | Liberty::TakenName | Liberty::UnknownName => {
                    format!(": `{}`", shortened(&text[span.start..span.end]))
                }
                _ => String::new(),
            };
            Diagnostic::warning(span, format!("UPPAAL refuses {what}{quote}")).with_hint(hint)
        };
        self.0.into_iter().map(warning).collect()
    }

    fn note_spelling(&mut self, text: &str, as_xml: bool) {
        let mut end = 0;
        for token in tokens(text, text).into_iter().flatten() {
            // XML makes every line end an LF.
            let is_odd = |&(at, character): &(usize, char)| match character {
                '\r' => !as_xml && !text[end + at..].starts_with("\r\n"),
                other => !other.is_ascii_graphic() && !matches!(other, ' ' | '\t' | '\n'),
            };
            let is_prose = matches!(token.kind, Kind::Comment | Kind::Text);
            let code = &text[end..if is_prose { token.span.start } else { token.span.end }];
            if let Some((at, character)) = code.char_indices().find(is_odd) {
                self.note(Liberty::Character, (end + at..end + at + character.len_utf8()).into());
            }
            if token.kind == Kind::Number && !is_number(token.text, &text[..token.span.start]) {
                self.note(Liberty::Number, token.span);
            }
            end = token.span.end;
        }
    }

    /// We look up no name in a weight, or in a template that is not in the system.
    fn note_unknown_names(&mut self, model: &Model<'_>, text: &str) {
        if self.has(Liberty::UndeclaredCost) {
            return;
        }
        let declared: HashSet<_> = model.declared.iter().map(|name| name.text).collect();
        for (item, span) in &model.items {
            let Item::Template(template) = item else { continue };
            let own: HashSet<_> =
                template.states.iter().map(|it| it.name.text).chain([template.name.text]).collect();
            let is_known = |word| declared.contains(word) || own.contains(word) || is_reserved(word);
            let mut words = tokens(&text[span.start..span.end], text).into_iter().flatten();
            if let Some(word) = words.find(|word| word.kind == Kind::Name && !is_known(word.text)) {
                self.note(Liberty::UnknownName, word.span);
            }
        }
    }

    fn note_keywords(&mut self, model: &Model<'_>, as_xml: bool) {
        if let Some(name) = model.declared.iter().find(|name| is_keyword(name.text)) {
            self.note(Liberty::Keyword, name.span);
        }
        for (item, _) in &model.items {
            let Item::Template(template) = item else { continue };
            if is_keyword(template.name.text) {
                self.note(Liberty::Keyword, template.name.span);
            }
            let is_refused = if as_xml { is_refused_in_xml } else { is_keyword };
            let mut names = template.states.iter().map(|state| state.name).chain([template.name]);
            if let Some(name) = names.find(|name| is_refused(name.text)) {
                self.note(Liberty::Keyword, name.span);
            }
        }
    }
}

/// Whether utap takes `digits` as a number, after the text `before`.
fn is_number(digits: &str, before: &str) -> bool {
    if let Some((_, fraction)) = digits.split_once('.') {
        return fraction.starts_with(|next: char| next.is_ascii_digit());
    }
    let is_least = digits == "2147483648" && before.trim_end().ends_with('-');
    is_least || digits.contains(['e', 'E']) || digits.parse::<i32>().is_ok()
}
