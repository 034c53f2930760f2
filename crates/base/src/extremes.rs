//! The minimum and maximum for inner loops. `f64::min` and `f64::max` take several instructions, to pass over NaN.

/// The lesser of two numbers, or the second if either is NaN.
#[inline(always)]
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The greater of two numbers, or the second if either is NaN.
#[inline(always)]
pub fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
