//! Filters: other ways to write an element, in which it packs better.
//!
//! The specification leaves the last bit open. The arithmetic is ordered so that it comes out as in
//! meshoptimizer, which most viewers use.

use super::stream::{Fault, Result};

pub(super) fn undo(filter: &str, stride: usize, bytes: &mut [u8]) -> Result<()> {
    match (filter, stride) {
        ("NONE", _) => Ok(()),
        ("OCTAHEDRAL", 4) => change_each::<1>(bytes, direction),
        ("OCTAHEDRAL", 8) => change_each::<2>(bytes, direction),
        ("QUATERNION", 8) => change_each::<2>(bytes, rotation),
        ("COLOR", 4) => change_each::<1>(bytes, colour),
        ("COLOR", 8) => change_each::<2>(bytes, colour),
        ("EXPONENTIAL", _) => {
            for word in bytes.as_chunks_mut().0 {
                *word = float(i32::from_le_bytes(*word)).to_le_bytes();
            }
            Ok(())
        }
        ("OCTAHEDRAL" | "QUATERNION" | "COLOR", _) => Err(Fault::LAYOUT),
        _ => Err(Fault::PARAMETER),
    }
}

/// For elements of four signed components, each of `WIDTH` bytes. `change` is also given the greatest value
/// of such a component.
fn change_each<const WIDTH: usize>(
    bytes: &mut [u8],
    change: impl Fn([i32; 4], i32) -> Option<[i32; 4]>,
) -> Result<()> {
    let signed = |bytes: [u8; WIDTH]| {
        i32::from(i16::from_le_bytes([bytes[0], bytes[WIDTH - 1]])) >> (16 - 8 * WIDTH)
    };
    let greatest = (1 << (8 * WIDTH - 1)) - 1;
    for element in bytes.as_chunks_mut::<WIDTH>().0.as_chunks_mut().0 {
        let [a, b, c, d] = *element;
        let changed = change([signed(a), signed(b), signed(c), signed(d)], greatest);
        for (component, value) in element.iter_mut().zip(&changed.ok_or(Fault::NOT_FINITE)?) {
            component.copy_from_slice(&value.to_le_bytes()[..WIDTH]);
        }
    }
    Ok(())
}

/// From a point on an octahedron, whose lower half is folded out over the corners of a square.
#[inline]
fn direction([across, up, one, spare]: [i32; 4], greatest: i32) -> Option<[i32; 4]> {
    let z = one - across.abs() - up.abs();
    let folded_back = |it: i32| if it < 0 { it - z.min(0) } else { it + z.min(0) };
    let [x, y, z] = [folded_back(across) as f32, folded_back(up) as f32, z as f32];
    let length = (x * x + y * y + z * z).sqrt();
    let scale = greatest as f32 / length;
    (length > 0.0).then(|| [nearest(x * scale), nearest(y * scale), nearest(z * scale), spare])
}

/// From a unit quaternion's three smaller components, times √2. The fourth number is their unit, but for
/// two bits that say which component is left out.
#[inline]
#[expect(clippy::unnecessary_wraps, reason = "the other filters can fail")]
fn rotation([x, y, z, last]: [i32; 4], greatest: i32) -> Option<[i32; 4]> {
    let [x, y, z, one] = [x as f32, y as f32, z as f32, (last | 3) as f32];
    let largest = (2.0 * (one * one) - x * x - y * y - z * z).max(0.0).sqrt();
    let scale = greatest as f32 / std::f32::consts::SQRT_2 / one;
    let mut components = [0; 4];
    for (place, value) in [largest, x, y, z].iter().enumerate() {
        components[((last & 3) as usize + place) % 4] = nearest(value * scale);
    }
    Some(components)
}

/// From luma, orange and green chroma, and an alpha whose leading bit shows how many bits they all have.
#[inline]
fn colour([luma, orange, green, marked]: [i32; 4], greatest: i32) -> Option<[i32; 4]> {
    let full = 2 * greatest + 1;
    let luma = luma & full;
    let marked = marked & full;
    let one = (2 << marked.checked_ilog2()?) - 1;
    let alpha = (marked << 1 & one) | (marked & 1);
    let scale = full as f32 / one as f32;
    let scaled = |value: i32| (value as f32 * scale + 0.5) as i32;
    let magenta = luma - green;
    Some([scaled(magenta + orange), scaled(luma + green), scaled(magenta - orange), scaled(alpha)])
}

/// From a signed exponent of 8 bits and a signed mantissa of 24.
fn float(word: i32) -> f32 {
    let power = f32::from_bits((((word >> 24) + 127) as u32) << 23);
    power * (word << 8 >> 8) as f32
}

/// Halves go away from zero.
fn nearest(value: f32) -> i32 {
    (value + 0.5_f32.copysign(value)) as i32
}
