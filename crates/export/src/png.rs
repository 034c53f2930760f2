//! Pictures, maps and previews of drawings as PNG.

use std::io::{self, Write};

use hither_stage::geometry::glam::Vec3;
use hither_stage::geometry::{ObjectId, Scene};
use hither_stage::{DepthMap, Drawing, Image, NormalSpace, Scan};
use png::{BitDepth, ColorType, DeflateCompression, Encoder, EncodingError, Filter};

use crate::preview::Preview;
use crate::{Error, Page};

/// The red of marked pixels.
pub(crate) const MARK: [u8; 4] = [232, 28, 60, 255];

/// Writes a picture as 8-bit RGBA, marked as sRGB.
///
/// # Errors
///
/// If the image has no pixels, or `out` fails.
pub fn write_image(out: impl Write, image: &Image<'_>) -> Result<(), Error> {
    write_colours(out, image.size(), image.colours())
}

/// Writes a pale copy of a picture, on white, with some of its pixels in red. Those outside it are passed
/// over.
///
/// # Errors
///
/// If the image has no pixels, or `out` fails.
pub fn write_marked(
    out: impl Write,
    image: &Image<'_>,
    marked: &[(u32, u32)],
) -> Result<(), Error> {
    let pale = |&[red, green, blue, alpha]: &[u8; 4]| {
        let [red, green, blue] =
            [red, green, blue].map(|it| !((u16::from(!it) * u16::from(alpha) / 768) as u8));
        [red, green, blue, u8::MAX]
    };
    let (mut colours, (width, height)) =
        (image.colours().iter().map(pale).collect::<Vec<_>>(), image.size());
    for &(x, y) in marked.iter().filter(|&&(x, y)| x < width && y < height) {
        colours[y as usize * width as usize + x as usize] = MARK;
    }
    write_colours(out, image.size(), &colours)
}

pub(crate) fn write_colours(
    out: impl Write,
    size: (u32, u32),
    colours: &[[u8; 4]],
) -> Result<(), Error> {
    encode(picture_encoder(out, size)?, colours.as_flattened())
}

pub(crate) fn picture_encoder<W: Write>(
    out: W,
    size: (u32, u32),
) -> Result<Encoder<'static, W>, Error> {
    let mut encoder = encoder(out, size, ColorType::Rgba, BitDepth::Eight)?;
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    Ok(encoder)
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
pub fn write_depths<'d>(
    out: impl Write,
    depths: impl Into<DepthMap<'d>>,
    scale: f64,
) -> Result<(), Error> {
    let depths = depths.into();
    check_range(depths.values(), scale)?;
    write_grey(out, depths.size(), depths.values().iter().map(|&depth| steps(depth, scale) as u16))
}

/// Writes each pixel's object as 16-bit grey: its number plus 1, and 0 for nothing.
///
/// # Errors
///
/// If the scene has [more objects](Error::TooManyObjects) than that can number; nothing has then been
/// written. Also if `out` fails.
pub fn write_objects(out: impl Write, scan: &Scan<'_>) -> Result<(), Error> {
    check_object_count(scan.scene())?;
    write_grey(out, scan.pixels().size(), scan.objects().map(label))
}

pub(crate) fn check_object_count(scene: &Scene) -> Result<(), Error> {
    let count = scene.objects().len();
    if count > usize::from(u16::MAX) { Err(Error::TooManyObjects(count)) } else { Ok(()) }
}

pub(crate) fn label(object: Option<ObjectId>) -> u16 {
    object.map_or(0, |it| it.index() as u16 + 1)
}

/// Writes unit normals as 8-bit RGB, in which 0 stands for −1 and 255 for 1. Nothing is black.
///
/// # Errors
///
/// If `out` fails.
pub fn write_normals(out: impl Write, scan: &Scan<'_>, space: NormalSpace) -> Result<(), Error> {
    let colours: Vec<[u8; 3]> = scan.normals(space).map(normal_colour).collect();
    encode(
        encoder(out, scan.pixels().size(), ColorType::Rgb, BitDepth::Eight)?,
        colours.as_flattened(),
    )
}

pub(crate) fn normal_colour(normal: Vec3) -> [u8; 3] {
    if normal == Vec3::ZERO {
        [0; 3]
    } else {
        normal.to_array().map(|it| (it * 127.5 + 128.0) as u8)
    }
}

fn write_grey(
    out: impl Write,
    size: (u32, u32),
    values: impl Iterator<Item = u16>,
) -> Result<(), Error> {
    let samples: Vec<[u8; 2]> = values.map(u16::to_be_bytes).collect();
    encode(encoder(out, size, ColorType::Grayscale, BitDepth::Sixteen)?, samples.as_flattened())
}

/// The scaled depth, rounded to nearest.
pub(crate) fn steps(depth: f32, scale: f64) -> u32 {
    (f64::from(depth) * scale + 0.5) as u32
}

pub(crate) fn check_range(depths: &[f32], scale: f64) -> Result<(), Error> {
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

pub(crate) fn encoder<W: Write>(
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
    // This compressor shortens only runs of zeros, which is what the difference from the row above
    // makes of any flat area. Paeth's filter would take longer than the render.
    encoder.set_filter(Filter::Up);
    Ok(encoder)
}

fn encode(encoder: Encoder<'_, impl Write>, samples: &[u8]) -> Result<(), Error> {
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(samples)?;
        writer.finish()
    });
    written.map_err(as_error)
}

pub(crate) fn as_error(error: EncodingError) -> Error {
    match error {
        EncodingError::IoError(cause) => Error::Io(cause),
        other => Error::Io(io::Error::other(other)),
    }
}
