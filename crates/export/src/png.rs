//! Pictures, depth maps and previews of drawings as PNG.

use std::io::{self, Write};

use hither_stage::{Drawing, Image, Pixels};
use png::{BitDepth, ColorType, DeflateCompression, Encoder, EncodingError, Filter};

use crate::preview::Preview;
use crate::{Error, Page};

/// Writes a picture as 8-bit RGBA, marked as sRGB.
///
/// # Errors
///
/// If the image has no pixels, or `out` fails.
pub fn write_image(out: impl Write, image: &Image<'_>) -> Result<(), Error> {
    write_colours(out, image.size(), image.colours())
}

pub(crate) fn write_colours(
    out: impl Write,
    size: (u32, u32),
    colours: &[[u8; 4]],
) -> Result<(), Error> {
    let mut encoder = encoder(out, size, ColorType::Rgba, BitDepth::Eight)?;
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    encode(encoder, colours.as_flattened())
}

/// Writes a preview of a drawing: anti-aliased, on white, as 8-bit RGB marked as sRGB. Hidden lines
/// have the dashes of [`Page::with_dashes_as_geometry`].
///
/// Without a scale it has the image's size, at 96 pixels an inch. With one it has 10 pixels a
/// millimetre, or the greatest whole number down to 2 that keeps it within 4,096 pixels a side. The
/// file states its resolution.
///
/// # Errors
///
/// If a coordinate is not finite or is out of all proportion, the drawing cannot go on this [`Page`]
/// or has [too many dashes](Error::TooManyDashes), or a side is 0 or more than 16,384 pixels (4,096 mm
/// under a scale); nothing has then been written. Also if `out` fails.
pub fn write_drawing(out: impl Write, drawing: &Drawing<'_>, page: &Page) -> Result<(), Error> {
    let preview = Preview::new(drawing, page)?;
    let size = (preview.width as u32, preview.height as u32);
    let mut encoder = encoder(out, size, ColorType::Rgb, BitDepth::Eight)?;
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    let density = (preview.pixels_per_millimetre * 1000.0).round() as u32;
    let unit = png::Unit::Meter;
    encoder.set_pixel_dims(Some(png::PixelDimensions { xppu: density, yppu: density, unit }));
    encode(encoder, preview.colours.as_flattened())
}

/// Writes depth × `scale`, rounded to nearest, as 16-bit grey. A scale of 1000 turns metres into
/// the millimetres of a depth camera.
///
/// 0 stands for nothing, so a surface nearer than half a step reads as nothing too.
///
/// # Errors
///
/// If the scale is not positive and finite, a depth is negative or [does not
/// fit](Error::DepthOverflow), or the image has no pixels; nothing has then been written. Also if
/// `out` fails.
pub fn write_depth(out: impl Write, pixels: &Pixels<'_>, scale: f64) -> Result<(), Error> {
    check_range(pixels.depths(), scale)?;
    let encoder = encoder(out, pixels.size(), ColorType::Grayscale, BitDepth::Sixteen)?;
    let sample = |&depth| (steps(depth, scale) as u16).to_be_bytes();
    let samples: Vec<[u8; 2]> = pixels.depths().iter().map(sample).collect();
    encode(encoder, samples.as_flattened())
}

/// The scaled depth, rounded to nearest.
fn steps(depth: f32, scale: f64) -> u32 {
    (f64::from(depth) * scale + 0.5) as u32
}

fn check_range(depths: &[f32], scale: f64) -> Result<(), Error> {
    if !(scale > 0.0 && scale.is_finite()) {
        return Err(Error::DepthScale(scale));
    }
    if let Some(&depth) = depths.iter().find(|depth| !(0.0..f32::INFINITY).contains(depth)) {
        return Err(Error::DepthOverflow { depth, scale, largest_scale: None });
    }
    let depth = depths.iter().copied().fold(0.0, f32::max);
    if steps(depth, scale) > u32::from(u16::MAX) {
        let largest_scale = Some(f64::from(u16::MAX) / f64::from(depth));
        return Err(Error::DepthOverflow { depth, scale, largest_scale });
    }
    Ok(())
}

fn encoder<W: Write>(
    out: W,
    size: (u32, u32),
    colour: ColorType,
    bits: BitDepth,
) -> Result<Encoder<'static, W>, Error> {
    if size.0 == 0 || size.1 == 0 {
        return Err(Error::EmptyImage { size });
    }
    let mut encoder = Encoder::new(out, size.0, size.1);
    encoder.set_color(colour);
    encoder.set_depth(bits);
    // The slower levels go through `flate2`, whose output depends on the back end that some other
    // crate in the build may have chosen.
    encoder.set_deflate_compression(DeflateCompression::FdeflateUltraFast);
    // This compressor shortens only runs of zeros, which is what Paeth makes of any flat area.
    encoder.set_filter(Filter::Paeth);
    Ok(encoder)
}

fn encode(encoder: Encoder<'_, impl Write>, samples: &[u8]) -> Result<(), Error> {
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(samples)?;
        writer.finish()
    });
    written.map_err(|error| match error {
        EncodingError::IoError(cause) => Error::Io(cause),
        other => Error::Io(io::Error::other(other)),
    })
}
