//! Character encodings.

use crate::error::Result;
use crate::input::Input;

/// The mark as UTF-8 spells it.
pub(crate) const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// The input in UTF-8 if it is in UTF-16, and otherwise as it is.
pub(crate) fn without_utf16(input: Input<'_>) -> Result<Input<'_>> {
    let byte_orders: [fn([u8; 2]) -> u16; 2] = [u16::from_le_bytes, u16::from_be_bytes];
    let Some(unit) = byte_orders.into_iter().find(|&unit| is_utf16(input.peek(), unit)) else {
        return Ok(input);
    };
    let bytes = input.into_bytes()?;
    let characters = char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit));
    let text: String = characters.map(|it| it.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
    Input::from_bytes(text.into_bytes())
}

fn is_utf16(head: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    /// Reaches well past the header of a binary STL file, which may itself be in UTF-16.
    const SAMPLE: usize = 256;
    let sample = head.as_chunks().0.iter().take(SAMPLE).copied().map(unit);
    let ascii = sample.clone().filter(|unit| (0x09..0x7f).contains(unit)).count();
    sample.clone().next() == Some(0xfeff) || 4 * ascii > 3 * sample.count()
}

/// A name in UTF-8, or failing that in Windows-1252, which here gives every byte a character.
pub(crate) fn decode(bytes: &[u8]) -> String {
    /// Where it differs from Latin-1. The five that it leaves out stay what they are there.
    const FROM_128: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let character = |&byte: &u8| {
        let special = byte
            .checked_sub(128)
            .filter(|&it| it < 32)
            .and_then(|it| FROM_128.chars().nth(it.into()));
        special.unwrap_or(byte.into())
    };
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(character).collect(), str::to_owned)
}

/// A piece of a file, made short and harmless enough for a message.
pub(crate) fn quoted(bytes: impl AsRef<[u8]>) -> String {
    const LONGEST: usize = 100;
    let bytes = bytes.as_ref();
    let ellipsis = if bytes.len() > LONGEST { "…" } else { "" };
    format!("{:?}{ellipsis}", decode(&bytes[..bytes.len().min(LONGEST)]))
}

/// The bytes of a URI, in which `%20` stands for a space.
pub(crate) fn percent_decoded(text: &str) -> Vec<u8> {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let (mut rest, mut bytes) = (text.as_bytes(), Vec::new());
    while let [first, others @ ..] = rest {
        rest = others;
        if let (b'%', [high, low, after @ ..]) = (first, others)
            && let (Some(high), Some(low)) = (digit(*high), digit(*low))
        {
            bytes.push((16 * high + low) as u8);
            rest = after;
        } else {
            bytes.push(*first);
        }
    }
    bytes
}
