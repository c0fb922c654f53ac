//! Splits UPPAAL's language into tokens.

use unicode_ident::{is_xid_continue, is_xid_start};

use crate::syntax::{CONTROL_CHARACTER, Diagnostic, Span, is_blank};

const MOST_TOKENS: usize = 4_000_000;

/// The longer ones first.
const SYMBOLS: [&str; 52] = [
    "-u->", "<<=", ">>=", "->", "<=", ">=", "==", "!=", "&&", "||", "<<", ">>", "<?", ">?", "++", "--", "**",
    "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "(", ")", ",", ";", "=", "<", ">", "[", "]", "{", "}",
    "+", "-", "*", "/", "%", "&", "|", "^", "!", "?", ":", ".", "'", "#", "\\", "~",
];
/// The older spellings of some, and what papers and word processors make of others.
const RESPELT: [(&str, &str); 12] = [
    (":=", "="),
    ("=<", "<="),
    ("=>", ">="),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "!="),
    ("∧", "&&"),
    ("∨", "||"),
    ("−", "-"),
    ("–", "-"),
    ("→", "->"),
    ("’", "'"),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    Symbol,
    /// In double quotes.
    Text,
    Comment,
    End,
}

#[derive(Debug, Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    /// A symbol has its plain spelling, and `:=` is `=`.
    pub text: &'a str,
    pub span: Span,
}

pub fn starts_name(character: char) -> bool {
    character == '_' || is_xid_start(character)
}

pub fn continues_name(character: char) -> bool {
    is_xid_continue(character) || matches!(character, '$' | '#')
}

/// The lines of `text`. Unicode has more line ends than these, but for UPPAAL they end no comment.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\n', '\r'])
}

/// Whether `token` of `text` is a backslash that only joins its line to the next.
pub fn is_continuation(token: &Token<'_>, text: &str) -> bool {
    token.text == "\\" && text[token.span.end..].trim_start_matches([' ', '\t']).starts_with(['\n', '\r'])
}

/// `12`, `0.5` or `1e-3`.
fn number_length(text: &str) -> usize {
    let digits = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let whole = digits(0);
    let decimal = if text[whole..].starts_with('.') { digits(whole + 1) } else { whole };
    let Some(exponent) = text[decimal..].strip_prefix(['e', 'E']) else { return decimal };
    let start = text.len() - exponent.strip_prefix(['+', '-']).unwrap_or(exponent).len();
    if digits(start) > start { digits(start) } else { decimal }
}

/// The tokens of `part`, which must be a slice of `text`, with the comments.
pub fn tokens<'a>(part: &'a str, text: &str) -> Result<Vec<Token<'a>>, Diagnostic> {
    let (mut tokens, mut rest) = (Vec::new(), part.trim_start_matches(is_blank));
    while let Some(first) = rest.chars().next() {
        let error = |message: &str| Diagnostic::error(Span::of(&rest[..first.len_utf8()], text), message);
        let (kind, length, spelling) = if starts_name(first) {
            (Kind::Name, rest.find(|next| !continues_name(next)).unwrap_or(rest.len()), None)
        } else if first.is_ascii_digit() {
            (Kind::Number, number_length(rest), None)
        } else if rest.starts_with("//") {
            (Kind::Comment, lines(rest).next().map_or(0, str::len), None)
        } else if let Some(comment) = rest.strip_prefix("/*") {
            let end = comment
                .find("*/")
                .ok_or_else(|| error("this comment is never closed").with_hint("end it with `*/`"))?;
            (Kind::Comment, end + 4, None)
        } else if let Some(quoted) = rest.strip_prefix('"') {
            (Kind::Text, quoted.find('"').ok_or_else(|| error("this quote is never closed"))? + 2, None)
        } else {
            let plain = SYMBOLS
                .iter()
                .filter(|symbol| symbol.as_bytes()[0] == first as u8)
                .map(|&symbol| (symbol, symbol));
            let (written, meant) =
                RESPELT.into_iter().chain(plain).find(|(written, _)| rest.starts_with(written)).ok_or_else(
                    || {
                        let hint = if first.is_control() {
                            CONTROL_CHARACTER
                        } else {
                            "UPPAAL's language has no use for it"
                        };
                        error(&format!("unexpected character `{}`", first.escape_debug())).with_hint(hint)
                    },
                )?;
            (Kind::Symbol, written.len(), Some(meant))
        };
        let span = Span::of(&rest[..length], text);
        if tokens.len() == MOST_TOKENS {
            return Err(Diagnostic::over_limit(Some(span), "4,000,000", "words and signs"));
        }
        tokens.push(Token { kind, text: spelling.unwrap_or(&rest[..length]), span });
        rest = rest[length..].trim_start_matches(is_blank);
    }
    Ok(tokens)
}

/// `text` on one line and without its comments; or merely on one line, if it has an error.
pub fn one_line(text: &str) -> String {
    let Ok(tokens) = tokens(text, text) else { return lines(text).collect::<Vec<_>>().join(" ") };
    let (mut line, mut end) = (String::new(), 0);
    for Token { span, .. } in tokens.into_iter().filter(|it| it.kind != Kind::Comment && it.text != "\\") {
        line.push_str(if span.start > end && !line.is_empty() { " " } else { "" });
        line.extend(lines(&text[span.start..span.end]));
        end = span.end;
    }
    line
}
