//! Bytes to text, for files as people save them.

use super::{Dialect, check_length};
use crate::syntax::{Diagnostic, MAX_TEXT_BYTES, Severity, shortened};

pub struct Decoded {
    /// Without a byte-order mark.
    pub text: String,
    /// Says so if the encoding had to be guessed.
    pub warning: Option<Diagnostic>,
}

/// Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and failing those Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<Decoded, Diagnostic> {
    // UTF-16 takes at most two bytes for one of UTF-8.
    check_length(bytes.len().saturating_sub(MAX_TEXT_BYTES + 2))?;
    let damaged = |encoding: &str| {
        Diagnostic::general(format!("the file is not text, or is damaged {encoding}"))
            .with_hint("save it as UTF-8")
    };
    let mut warning = None;
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(bytes, u32::from_le_bytes).ok_or_else(|| damaged("UTF-32"))?,
        [0, 0, 0xfe, 0xff, ..] => utf32(bytes, u32::from_be_bytes).ok_or_else(|| damaged("UTF-32"))?,
        [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => {
            utf16(bytes, u16::from_le_bytes).ok_or_else(|| damaged("UTF-16"))?
        }
        [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => {
            utf16(bytes, u16::from_be_bytes).ok_or_else(|| damaged("UTF-16"))?
        }
        _ => match std::str::from_utf8(bytes) {
            Ok(text) => text.to_owned(),
            Err(error) => {
                let line = 1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
                let stray = || damaged(&format!("UTF-8: line {line} has a stray byte"));
                let decoded = legacy(bytes).ok_or_else(stray)?;
                warning = decoded.warning;
                decoded.text
            }
        },
    };
    check_length(text.len())?;
    Ok(Decoded { text: text.trim_start_matches('\u{feff}').to_owned(), warning })
}

/// The text of a file that is not UTF-8, unless it is damaged.
fn legacy(bytes: &[u8]) -> Option<Decoded> {
    if bytes.contains(&0) {
        return None;
    }
    let warned = |text, message: &str| {
        let warning = Diagnostic::new(Severity::Warning, None, message);
        Some(Decoded { text, warning: Some(warning.with_hint("if names look wrong, save it as UTF-8")) })
    };
    let western = || bytes.iter().copied().map(windows_1252).collect();
    let lossy = String::from_utf8_lossy(bytes);
    let declared = declared_encoding(&lossy).map(str::to_ascii_lowercase);
    match declared.as_deref() {
        Some("iso-8859-1" | "latin1" | "windows-1252" | "cp1252") => {
            Some(Decoded { text: western(), warning: None })
        }
        // UPPAAL's names are ASCII, so only its comments lose anything.
        Some(other) if other != "utf-8" => {
            let ascii = bytes.iter().map(|&byte| if byte.is_ascii() { byte.into() } else { '\u{fffd}' });
            let name = shortened(&other.to_ascii_uppercase());
            warned(
                ascii.collect(),
                &format!("the file is in {name}, of which only the ASCII characters are read"),
            )
        }
        _ if !is_mostly_utf8(bytes) => {
            warned(western(), "the file is not UTF-8, so it was read as Windows-1252")
        }
        _ if matches!(Dialect::of(lossy.trim_start_matches('\u{feff}')), Dialect::Xml | Dialect::Xta) => {
            warned(lossy.into_owned(), "the file has bytes that are not UTF-8, which were replaced")
        }
        _ => None,
    }
}

/// The encoding that the XML declaration names.
fn declared_encoding(text: &str) -> Option<&str> {
    let (declaration, _) = text.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    let (_, rest) = declaration.split_once("encoding")?;
    rest.split(['"', '\'']).nth(1)
}

/// Reading such a file as Windows-1252 would garble every name that is right, for the sake of one bad byte.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let right =
        bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|character| !character.is_ascii());
    right.count() >= bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(units.iter().copied().map(unit)).collect::<Result<_, _>>().ok()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    units.iter().copied().map(unit).map(char::from_u32).collect()
}

/// One row differs from Latin-1. A library of encodings would add all its tables to the page's download.
fn windows_1252(byte: u8) -> char {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    byte.checked_sub(0x80).and_then(|index| FROM_0X80.chars().nth(index.into())).unwrap_or(byte.into())
}
