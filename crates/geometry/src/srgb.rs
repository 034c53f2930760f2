//! Between linear light and the bytes of a picture (IEC 61966-2-1).

use std::sync::LazyLock;

/// Even where the curve is steepest, one step is a twentieth of a byte's level.
const STEPS: usize = 1 << 16;

/// The linear value of an encoded one. Both run from 0 to 1; what is outside is clamped.
pub fn decode(encoded: f64) -> f64 {
    match encoded {
        ..=0.04045 => (encoded / 12.92).max(0.0),
        ..1.0 => libm::pow((encoded + 0.055) / 1.055, 2.4),
        _ => 1.0,
    }
}

/// The linear value of a byte.
#[inline]
pub fn from_byte(byte: u8) -> f32 {
    static LINEAR: LazyLock<[f32; 256]> =
        LazyLock::new(|| std::array::from_fn(|byte| decode(byte as f64 / 255.0) as f32));
    LINEAR[usize::from(byte)]
}

/// The nearest byte for a linear value. What is outside 0 to 1 is clamped, and NaN is black.
#[inline]
pub fn to_byte(linear: f32) -> u8 {
    byte_table()[usize::from((linear * f32::from(u16::MAX) + 0.5) as u16)]
}

/// The nearest byte for each of 65,536 equal steps from black to white: the table behind [`to_byte`], for
/// vector code.
#[inline]
pub fn byte_table() -> &'static [u8; STEPS] {
    static BYTES: LazyLock<[u8; STEPS]> = LazyLock::new(|| {
        let mut bytes = [u8::MAX; STEPS];
        let mut start = 0;
        for byte in 0..u8::MAX {
            let halfway_to_next = decode((f64::from(byte) + 0.5) / 255.0);
            let end = (halfway_to_next * (STEPS - 1) as f64).ceil() as usize;
            bytes[start..end].fill(byte);
            start = end;
        }
        bytes
    });
    &BYTES
}
