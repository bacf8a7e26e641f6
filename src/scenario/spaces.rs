//! The unusual spaces of text that was pasted from a web page or typed with an input method.

use std::borrow::Cow;

fn is_invisible(letter: char) -> bool {
    matches!(letter, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

fn is_unusual_space(letter: char) -> bool {
    !letter.is_ascii() && letter.is_whitespace()
}

/// TOML with plain spaces in place of unusual ones, except inside its strings.
pub(super) fn with_plain_spaces(toml: &str) -> Cow<'_, str> {
    if !toml.contains(|letter| is_unusual_space(letter) || is_invisible(letter)) {
        return toml.into();
    }
    let mut plain = String::new();
    let mut rest = toml;
    while let Some(letter) = rest.chars().next() {
        let length = match letter {
            '#' => rest.find('\n').unwrap_or(rest.len()),
            '"' | '\'' => string_length(rest),
            _ => letter.len_utf8(),
        };
        let (token, after) = rest.split_at(length);
        if !is_invisible(letter) {
            plain += if is_unusual_space(letter) { " " } else { token };
        }
        rest = after;
    }
    plain.into()
}

/// The length in bytes of the TOML string that `text` starts with, quotes included.
fn string_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let quote = bytes[0];
    let delimiter_length = if bytes.starts_with(&[quote; 3]) { 3 } else { 1 };
    let mut at = delimiter_length;
    while at < bytes.len() {
        let quotes = bytes[at..].iter().take_while(|&&byte| byte == quote).count();
        if quotes >= delimiter_length {
            // A multi-line string may end in quotes of its own.
            return at + if delimiter_length == 3 { quotes } else { 1 };
        }
        at += if quote == b'"' && bytes[at] == b'\\' { 2 } else { 1 };
    }
    bytes.len()
}
