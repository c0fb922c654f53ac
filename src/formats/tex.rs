//! Users' text and exact numbers, spelled for TeX.

use crate::number::{Extended, Rational};

const GREEK: [&str; 25] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "mathit{o}",
    "pi",
    "rho",
    "varsigma",
    "sigma",
    "tau",
    "upsilon",
    "varphi",
    "chi",
    "psi",
    "omega",
];

/// The command for a character that plain pdfLaTeX knows only in mathematics.
fn symbol(character: char) -> Option<String> {
    let name = match character {
        'α'..='ω' => GREEK[character as usize - 'α' as usize],
        'Γ' => "Gamma",
        'Δ' => "Delta",
        'Σ' => "Sigma",
        'Ω' => "Omega",
        '∞' => "infty",
        '≤' => "le",
        '≥' => "ge",
        '≠' => "ne",
        '∧' => "land",
        '→' => "to",
        '−' => return Some("-".to_owned()),
        '<' | '>' | '|' => return Some(character.to_string()),
        _ => return None,
    };
    Some(format!("\\{name}"))
}

/// `text` for TeX's text mode, in which no character of it is a command.
pub fn tex_text(text: &str) -> String {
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

/// Whether pdfLaTeX can set `text` with no further package.
pub fn suits_pdflatex(text: &str) -> bool {
    text.chars().all(|character| {
        (character < 'ſ' && !"«»ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų".contains(character)) || symbol(character).is_some()
    })
}

/// A clock's name for mathematics: `x`, `x_{1}`, or the name in italics.
pub fn tex_variable(name: &str) -> String {
    match name.split_at_checked(1) {
        Some((letter, digits))
            if letter.as_bytes()[0].is_ascii_alphabetic()
                && digits.bytes().all(|byte| byte.is_ascii_digit()) =>
        {
            if digits.is_empty() {
                letter.to_owned()
            } else {
                format!("{letter}_{{{digits}}}")
            }
        }
        _ => format!("\\textit{{{}}}", tex_text(name)),
    }
}

/// A number for mathematics, with a fraction stacked.
pub fn tex_number(number: &Rational) -> String {
    match number.abs().to_string().split_once('/') {
        Some((numerator, denominator)) => {
            format!("{}\\frac{{{numerator}}}{{{denominator}}}", if number.is_negative() { "-" } else { "" })
        }
        None => number.to_string(),
    }
}

pub fn tex_extended(number: &Extended) -> String {
    match number {
        Extended::MinusInfinity => "-\\infty".to_owned(),
        Extended::Finite(number) => tex_number(number),
        Extended::Infinity => "+\\infty".to_owned(),
    }
}
