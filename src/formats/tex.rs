//! Users' text and exact numbers, spelled for TeX.

use super::game_finding;
use crate::game::Finding;
use crate::number::{Extended, Rational};

/// From α to ω, and from Α to Ω. TeX has no command for a letter that looks like a Latin one.
const GREEK: [&str; 2] = [
    r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega",
    r"A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi O \Pi P \Sigma \Sigma T \Upsilon \Phi X \Psi \Omega",
];

/// A longer word or number gets places at which a line may end, each after so many characters.
const LONGEST_RUN: usize = 24;
const CHUNK: usize = 8;
const BREAK: &str = r"\allowbreak{}";

/// `word` as `spell` writes it; in pieces between which a line may end, if it is long.
fn breakable(word: &str, spell: impl Fn(&str) -> String) -> String {
    let letters: Vec<char> = word.chars().collect();
    if letters.len() <= LONGEST_RUN {
        return spell(word);
    }
    letters.chunks(CHUNK).map(|chunk| spell(&String::from_iter(chunk))).collect::<Vec<_>>().join(BREAK)
}

/// The mathematics for a character that plain pdfLaTeX knows only there.
fn symbol(character: char) -> Option<String> {
    let command = match character {
        'α'..='ω' => GREEK[0].split(' ').nth(character as usize - 'α' as usize)?,
        'Α'..='Ω' => GREEK[1].split(' ').nth(character as usize - 'Α' as usize)?,
        '₀'..='₉' => return Some(format!("{{}}_{}", character as u32 - '₀' as u32)),
        'ϵ' => r"\epsilon",
        'ϕ' => r"\phi",
        'ϑ' => r"\vartheta",
        'µ' => r"\mu",
        '𝛿' => r"\delta",
        'ℓ' => r"\ell",
        '∞' => r"\infty",
        '≤' => r"\le",
        '≥' => r"\ge",
        '≠' => r"\ne",
        '∧' => r"\land",
        '∨' => r"\lor",
        '¬' => r"\lnot",
        '→' => r"\to",
        '…' => r"\ldots",
        '′' => "{}'",
        '≔' => ":=",
        '−' => "-",
        '<' | '>' | '|' => return Some(character.to_string()),
        _ => return None,
    };
    Some(command.to_owned())
}

/// `text` for TeX's text mode, in which no character of it is a command.
fn tex_text(text: &str) -> String {
    let spell = |character: char| match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '"' => "\\texttt{\\char34}".to_owned(),
        // Braces keep these from forming ligatures, or ending an option.
        '-' | '`' | '\'' | '[' | ']' => format!("{{{character}}}"),
        _ if character.is_control() || character.is_whitespace() => " ".to_owned(),
        _ => symbol(character)
            .map_or_else(|| character.to_string(), |symbol| format!("\\ensuremath{{{symbol}}}")),
    };
    text.chars().map(spell).collect()
}

/// A warning, if pdfLaTeX cannot set all of the TeX `source` without a further package.
pub fn foreign_letters(source: &str) -> Option<Finding> {
    let is_known = |character: &char| *character < 'ſ' && !"«»ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų".contains(*character);
    let letter = source.chars().find(|character| !is_known(character))?;
    Some(game_finding(
        format!("pdfLaTeX lacks some letters of the names, such as `{letter}`"),
        "compile with LuaLaTeX or XeLaTeX, and a font that has them",
    ))
}

/// `text` in runs of letters, digits and underscores, and single other characters.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_inner = |character: char| character.is_alphanumeric() || character == '_';
    let mut rest = text;
    std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let end = if is_inner(first) {
            rest.find(|it| !is_inner(it)).unwrap_or(rest.len())
        } else {
            first.len_utf8()
        };
        let word;
        (word, rest) = rest.split_at(end);
        Some(word)
    })
}

/// The two parts of `q_2`, `q_init` or `stage_2`; but not of `wait_here`. `www/src/diagram/text.ts` has the same rule.
fn subscripted(word: &str) -> Option<(&str, &str)> {
    if word.chars().count() > LONGEST_RUN {
        return None;
    }
    word.split_once('_').filter(|(base, index)| {
        let is = |part: &str, test: fn(char) -> bool| !part.is_empty() && part.chars().all(test);
        is(base, char::is_alphabetic)
            && is(
                index,
                if base.chars().count() == 1 { char::is_alphanumeric } else { |it| it.is_ascii_digit() },
            )
    })
}

/// A name, or words with names among them, for text mode.
pub fn tex_name(name: &str) -> String {
    let spell = |word| {
        subscripted(word).map_or_else(|| breakable(word, tex_text), |_| format!("${}$", tex_variable(word)))
    };
    words(name).map(spell).collect()
}

/// A name for mathematics: `x`, `x_{1}` for `x1` or `x_1`, or the name in italics.
pub fn tex_variable(name: &str) -> String {
    let mut characters = name.chars();
    let (first, rest) = (characters.next().unwrap_or(' '), characters.as_str());
    let letter = if first.is_ascii_alphabetic() { Some(first.to_string()) } else { symbol(first) };
    let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    match (subscripted(name), letter.filter(|_| first.is_alphabetic())) {
        (Some((base, index)), _) if is_number(index) => format!("{}_{{{index}}}", tex_variable(base)),
        (Some((base, index)), _) => format!("{}_{{{}}}", tex_variable(base), tex_variable(index)),
        (_, Some(letter)) if rest.is_empty() => letter,
        (_, Some(letter)) if is_number(rest) => format!("{letter}_{{{rest}}}"),
        _ => breakable(name, |part| format!("\\textit{{{}}}", tex_text(part))),
    }
}

/// A guard, an update or a price as a drawing shows it, in mathematics, for text mode.
pub fn tex_formula(text: &str) -> String {
    let signs = [("==", "="), ("<=", "≤"), (">=", "≥"), ("!=", "≠"), ("&&", "∧"), ("||", "∨")];
    let text = signs.into_iter().fold(text.to_owned(), |text, (plain, sign)| text.replace(plain, sign));
    let (mut formula, mut is_after_word) = (String::new(), false);
    for word in words(&text) {
        let first = word.chars().next().unwrap_or(' ');
        let is_word = first.is_alphanumeric() || first == '_';
        // Mathematics drops the space that keeps two words apart.
        formula += if is_word && is_after_word { r"\ " } else { "" };
        formula += &match first {
            _ if word.bytes().all(|byte| byte.is_ascii_digit() || b" +-*/=:,;.()[]!?".contains(&byte)) => {
                word.to_owned()
            }
            _ if is_word => tex_variable(word),
            '\'' => "{}'".to_owned(),
            _ => symbol(first).unwrap_or_else(|| format!("\\textrm{{{}}}", tex_text(word))),
        };
        // A letter must not run on with a command.
        formula += if formula.ends_with(|it: char| it.is_ascii_alphabetic()) && !first.is_ascii() {
            "{}"
        } else {
            ""
        };
        is_after_word = is_word || (is_after_word && first == ' ');
    }
    if formula.trim().is_empty() {
        String::new()
    } else {
        format!("${}$", formula.replace("+=", r"\mathrel{+}=").replace("++", "{+}{+}"))
    }
}

/// A number for mathematics, with a fraction stacked. A long one can run over several lines instead.
pub fn tex_number(number: &Rational) -> String {
    let sign = if number.is_negative() { "-" } else { "" };
    let size = number.abs().to_string();
    let digits = |part: &str| breakable(part, str::to_owned);
    match size.split_once('/') {
        None => format!("{sign}{}", digits(&size)),
        Some((above, below)) if above.len().max(below.len()) <= LONGEST_RUN => {
            format!("{sign}\\frac{{{above}}}{{{below}}}")
        }
        Some((above, below)) => format!("{sign}({}/{BREAK}{})", digits(above), digits(below)),
    }
}

/// At least about how many ems wide the mathematics is that this module writes.
pub fn tex_width(source: &str) -> f64 {
    const OPERATOR: f64 = 1.35;
    let mut width = 0.0;
    let mut rest = source;
    while let Some(first) = rest.chars().next() {
        rest = &rest[first.len_utf8()..];
        if first != '\\' {
            width += match first {
                '{' | '}' | '_' | '$' => 0.0,
                ' ' => 0.1,
                '0'..='9' => 0.5,
                '+' | '-' | '<' | '>' | '=' => OPERATOR,
                'M' | 'W' => 1.05,
                'm' | 'w' | 'A'..='Z' => 0.8,
                'f' | 'i' | 'l' | 't' | '(' | ')' | ',' | '.' => 0.4,
                'a'..='z' => 0.56,
                _ => 1.0,
            };
            continue;
        }
        let command;
        (command, rest) =
            rest.split_at(rest.find(|it: char| !it.is_ascii_alphabetic()).unwrap_or(rest.len()));
        width += match command {
            "text" | "textit" | "texttt" | "char" | "mathrm" | "ensuremath" | "allowbreak" => 0.0,
            "le" | "ge" => OPERATOR,
            "frac" => {
                let mut parts = rest.splitn(3, '}');
                let longest = parts.by_ref().take(2).map(str::len).max().unwrap_or(0);
                rest = parts.next().unwrap_or_default();
                0.4 * longest as f64
            }
            "" | "textbackslash" => 0.5,
            _ => 1.0,
        };
    }
    width
}

pub fn tex_extended(number: &Extended) -> String {
    match number {
        Extended::MinusInfinity => "-\\infty".to_owned(),
        Extended::Finite(number) => tex_number(number),
        Extended::Infinity => "+\\infty".to_owned(),
    }
}
