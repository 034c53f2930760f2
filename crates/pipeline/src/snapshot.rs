//! A render or a drawing as text, in one call, for [insta](https://insta.rs) or a plain file.
//!
//! The text is the same on every run, for any number of threads, instruction set and platform. A picture
//! has a character for each pixel, so a camera of about 72×48 suits it.
//!
//! ```
//! use hither::{Camera, View, snapshot};
//!
//! # let cube = hither::geometry::Aabb::new(hither::glam::DVec3::ZERO, hither::glam::DVec3::ONE);
//! # let scene = hither_fixtures::shapes::scene([hither_fixtures::shapes::cuboid(cube)]);
//! let camera = Camera::framing(&scene, View::Front, (72, 48));
//! let text = snapshot::objects(&scene, &camera)?;
//! assert!(text.starts_with("hither objects v1 72x48\n"));
//! // In a test: insta::assert_snapshot!(text);
//! # Ok::<(), hither::stage::Error>(())
//! ```
//!
//! For a pipeline of your own, hand its result to [`export::text`](hither_export::text).

use hither_export::text;
use hither_geometry::{Camera, Scene};
#[cfg(feature = "roberts")]
use hither_lines::{FindEdges, HiddenLines, Ink, Join, LineStyle};
#[cfg(feature = "roberts")]
use hither_roberts::Roberts;
#[cfg(feature = "shade")]
use hither_shade::Shade;
use hither_stage::Error;
use hither_zbuffer::ZBuffer;

use crate::Pipeline;

/// [A letter for each pixel's object](text::objects), with a legend.
///
/// # Errors
///
/// If the camera is impossible.
pub fn objects(scene: &Scene, camera: &Camera) -> Result<String, Error> {
    Ok(text::objects(&Pipeline::new(ZBuffer::default()).run(scene, camera)?, scene))
}

/// [A character for each pixel's brightness](text::shaded), under the default lights.
///
/// # Errors
///
/// If the camera is impossible.
#[cfg(feature = "shade")]
pub fn shaded(scene: &Scene, camera: &Camera) -> Result<String, Error> {
    Ok(text::shaded(&Pipeline::new(ZBuffer::default()).then(Shade::default()).run(scene, camera)?))
}

/// [A line of text for each stroke](text::drawing) of the line drawing, the hidden ones too.
///
/// # Errors
///
/// If the camera is impossible.
#[cfg(feature = "roberts")]
pub fn drawing(scene: &Scene, camera: &Camera) -> Result<String, Error> {
    let style = LineStyle::default().with_hidden(HiddenLines::All);
    let lines =
        Pipeline::new(FindEdges::new(style)).then(Roberts::default()).then(Join::new(style));
    Ok(text::drawing(&lines.then(Ink::default()).run(scene, camera)?))
}
