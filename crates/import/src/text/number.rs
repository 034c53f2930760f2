//! Numbers, in the spellings that programs print.

use super::{decode, quoted};
use crate::error::{Error, Result};

#[inline]
pub(crate) fn real(word: &[u8]) -> Result<f64> {
    match leading_real(word) {
        Some((value, length)) if length == word.len() => Ok(value),
        _ => unusual_real(word),
    }
}

/// The ordinary number with which the text begins, and its length. It is not `#[inline]`, since each
/// module that reads numbers would then compile a parser of its own.
pub(super) fn leading_real(text: &[u8]) -> Option<(f64, usize)> {
    fast_float2::parse_partial(text).ok()
}

/// A whole number, even if it is written as `3.0`.
#[inline]
pub(crate) fn integer(word: &[u8]) -> Result<i64> {
    /// This many digits cannot overflow.
    const SAFE_DIGITS: usize = 18;
    let (sign, digits) = word.strip_prefix(b"-").map_or((1, word), |digits| (-1, digits));
    if (1..=SAFE_DIGITS).contains(&digits.len()) && digits.iter().all(u8::is_ascii_digit) {
        return Ok(sign * digits.iter().fold(0, |sum, digit| 10 * sum + i64::from(digit - b'0')));
    }
    unusual_integer(word)
}

fn unusual_integer(word: &[u8]) -> Result<i64> {
    match real(word)? {
        value if value.fract() == 0.0 => Ok(value as i64),
        _ => Err(Error::malformed(format!("{} is not a whole number", quoted(word)))),
    }
}

#[cold]
fn unusual_real(word: &[u8]) -> Result<f64> {
    let text = decode(word).to_ascii_lowercase().replace('\u{2212}', "-");
    // Microsoft's C library has its own spellings of what is not finite.
    let unsigned = text.trim_start_matches(['+', '-']);
    let not_finite = ["1.#inf", "1.#ind", "1.#qnan", "1.#snan", "nan("];
    if not_finite.iter().any(|spelling| unsigned.starts_with(spelling)) {
        return Ok(f64::NAN);
    }
    // A comment may follow without a space, and Fortran writes the exponent with a D.
    let text = text.split('#').next().unwrap_or_default().replace('d', "e");
    if let Ok(value) = text.parse() {
        return Ok(value);
    }
    // In "1,234" the comma could mark decimals, thousands or the next number, so it is not guessed.
    Err(if text.contains(',') {
        Error::malformed(format!("the number {} has a comma in it", quoted(word)))
            .with_remedy("write numbers with a decimal point, and only spaces between them")
    } else {
        Error::malformed(format!("{} is not a number", quoted(word)))
    })
}
