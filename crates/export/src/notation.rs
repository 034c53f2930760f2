//! Numbers and names as the formats of drawing write them.

/// To three decimals, which is a micrometre at worst. It prints with no exponent and no `-0`.
pub(crate) fn rounded(number: f64) -> f64 {
    (number * 1e3).round() / 1e3 + 0.0
}

/// The characters of a name, with U+FFFD for each that would upset a reader of XML, PDF or DXF: the
/// controls other than tabs and line ends, and the two non-characters that XML forbids.
pub(crate) fn legible(name: &str) -> impl Iterator<Item = char> {
    name.chars().map(|character| match character {
        '\t' | '\n' | '\r' => character,
        '\0'..' ' | '\u{7f}'..='\u{9f}' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    })
}
