//! Pictures and drawings as text, for snapshots that can be read in a diff.
//!
//! The first line gives the format, its version and the size. A picture then has a line for each row, with
//! a character for each pixel, and `.` where there is nothing. No line ends in a space. The text for a
//! given input changes only together with the version.

mod drawing;
mod objects;

use hither_stage::Image;

pub use self::drawing::drawing;
pub use self::objects::objects;

const NOTHING: char = '.';

/// A picture's brightness over black, from `,` through `:-=+*#%` to `@`. Only a fully transparent
/// pixel is `.`.
///
/// ```
/// # use hither_stage::{Image, Pixels};
/// # let pixels = Pixels::new((3, 1), &[0.0, 1.0, 1.0], &[Pixels::NOTHING, 0, 1])?;
/// let image = Image::new(&[[0, 0, 0, 0], [0, 0, 0, 255], [255; 4]], pixels)?;
/// assert_eq!(hither_export::text::shaded(&image), "hither shaded v1 3x1\n.,@\n");
/// # Ok::<(), hither_stage::Error>(())
/// ```
pub fn shaded(image: &Image<'_>) -> String {
    grid("shaded v1", image.size(), image.colours().iter().map(|&colour| brightness(colour)))
}

fn brightness(colour: [u8; 4]) -> char {
    const RAMP: &[u8] = b",:-=+*#%@";
    let [red, green, blue, alpha] = colour.map(usize::from);
    if alpha == 0 {
        return NOTHING;
    }
    // The weights of Rec. 709, in 256ths.
    let luma = (54 * red + 183 * green + 19 * blue) / 256 * alpha / 255;
    char::from(RAMP[luma * RAMP.len() / 256])
}

fn grid(
    format: &str,
    (width, height): (u32, u32),
    mut characters: impl Iterator<Item = char>,
) -> String {
    let mut text = format!("hither {format} {width}x{height}\n");
    for _ in 0..height {
        text.extend(characters.by_ref().take(width as usize));
        text.push('\n');
    }
    text
}

/// The name on one line. `Debug` would do, but what it escapes changes with Rust's Unicode tables.
fn escaped(name: &str) -> String {
    let mut text = String::new();
    for character in name.chars() {
        if character.is_control() || matches!(character, '"' | '\\' | '\u{2028}' | '\u{2029}') {
            text.extend(character.escape_default());
        } else {
            text.push(character);
        }
    }
    text
}
