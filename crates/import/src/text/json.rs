//! JSON as people write it by hand.

use super::number;
use crate::error::{Location, Result};

/// JSON has no NaN, which Python writes all the same. As a string, it is an error only where a number is needed.
pub(crate) const NOT_A_NUMBER: &str = "\"NaN\"";

/// Strict JSON with the same values on the same lines. Comments and trailing commas go, keys are put in
/// lower case, and numbers are respelt.
pub(crate) fn made_strict(text: &str) -> Result<String> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let (mut strict, mut rest) = (String::with_capacity(text.len()), text.as_str());
    // Whether the last thing written was a comma, and where.
    let mut comma = None;
    while let Some(first) = rest.chars().next() {
        let token;
        (token, rest) = rest.split_at(token_length(first, rest));
        if first.is_whitespace() || is_comment(token) {
            strict.push(' ');
            strict.extend(token.chars().filter(|&it| it == '\n'));
            continue;
        }
        let previous_comma = std::mem::replace(&mut comma, (first == ',').then_some(strict.len()));
        match first {
            ']' | '}' => {
                if let Some(place) = previous_comma {
                    strict.replace_range(place..=place, " ");
                }
                strict.push(first);
            }
            '"' if rest.trim_start().starts_with(':') => strict.push_str(&token.to_lowercase()),
            '"' => strict.push_str(&token.replace('\t', "\\t")),
            '[' | '{' | ':' | ',' => strict.push_str(token),
            _ => match word(token) {
                Ok(word) => strict.push_str(&word),
                Err(error) => {
                    return Err(error.at(Location::Line(strict.matches('\n').count() as u64 + 1)));
                }
            },
        }
    }
    Ok(strict)
}

fn is_comment(text: &str) -> bool {
    ["//", "/*", "#"].iter().any(|opening| text.starts_with(opening))
}

fn token_length(first: char, text: &str) -> usize {
    let ends_word = |it: char| it.is_whitespace() || "[]{}:,\"/#".contains(it);
    let end = match first {
        '"' => {
            let mut is_escaped = false;
            let closes = |it: char| {
                let was_escaped = std::mem::replace(&mut is_escaped, false);
                is_escaped = it == '\\' && !was_escaped;
                it == '"' && !was_escaped
            };
            text[1..].find(closes).map(|place| place + 2)
        }
        _ if text.starts_with("/*") => text[2..].find("*/").map(|place| place + 4),
        _ if is_comment(text) => text.find('\n'),
        _ if ends_word(first) => Some(first.len_utf8()),
        _ => text.find(ends_word),
    };
    end.unwrap_or(text.len())
}

fn word(token: &str) -> Result<String> {
    let lower = token.to_lowercase();
    if ["true", "false", "null"].contains(&lower.as_str()) {
        return Ok(lower);
    }
    match number::real(token.as_bytes())? {
        value if value.is_nan() => Ok(NOT_A_NUMBER.to_owned()),
        // JSON has no infinity, which a far plane may be.
        value => Ok(format!("{:?}", value.clamp(f64::MIN, f64::MAX))),
    }
}
