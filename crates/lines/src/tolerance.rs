//! How close counts as the same.

use hither_stage::Line;
use hither_stage::geometry::Aabb;

/// Points closer than this share of the model's radius are one point, and a face hides only what is
/// farther behind it than that. It is some twenty times the rounding of the `f32` coordinates that
/// most files hold, and far less than any pen can draw.
pub(crate) const SAME_POINT: f64 = 1e-6;

/// The same distance in the image, in pixels, taking the lines for the model.
pub(crate) fn in_image(lines: &[Line]) -> f64 {
    let bounds = Aabb::from_points(lines.iter().flat_map(Line::ends));
    SAME_POINT * bounds.size().truncate().length() / 2.0
}
