//! What a program that uses OpenGL well works out for each view.

use std::ops::Range;

use hither::cull::{Containment, Frustum};
use hither::geometry::Projection;
use hither::glam::{DAffine3, DMat4, DVec3, Mat4};

use crate::flat_scene::Part;

/// One draw call.
pub(super) struct Draw {
    pub(super) triangles: Range<u32>,
    pub(super) culls_backs: bool,
}

/// The parts that may be in view, nearest first, so that the depth test rejects the most.
pub(super) fn draws(parts: &[Part], projection: &Projection) -> Vec<Draw> {
    let frustum = Frustum::new(projection);
    let mut in_view: Vec<_> = parts
        .iter()
        .filter(|part| frustum.test_box(&part.bounds) != Containment::Outside)
        .map(|part| (part.bounds.transformed(projection.view_from_world()), part))
        .collect();
    in_view.sort_by(|(a, _), (b, _)| a.centre().z.total_cmp(&b.centre().z));
    let draws = in_view.into_iter().map(|(bounds, part)| Draw {
        triangles: part.triangles.clone(),
        culls_backs: part.is_solid && bounds.min().z > projection.near(),
    });
    draws.collect()
}

/// The matrix to OpenGL's clip space from positions that are measured from `origin`.
///
/// y runs down, so that rows are read back from the top. Depth runs from 1 at the near plane to 0
/// at the far one, which is where a float has digits to spare.
pub(super) fn clip_matrix(projection: &Projection, origin: DVec3) -> Mat4 {
    let screen = projection.matrix_for(&DAffine3::from_translation(origin));
    let [x, y, z, w] = [0, 1, 2, 3].map(|row| screen.row(row));
    let ((width, height), (far, span)) = (projection.size(), screen_depths(projection));
    let (x, y) = (x * 2.0 / f64::from(width) - w, y * 2.0 / f64::from(height) - w);
    DMat4::from_cols(x, y, (w * far - z) / span, w).transpose().as_mat4()
}

/// The function from a value in the depth buffer to the distance along the view axis.
pub(super) fn depth_decoder(projection: &Projection) -> impl Fn(f32) -> f32 + Copy + use<> {
    let (far, span) = screen_depths(projection);
    let (far, span, is_parallel) = (far as f32, span as f32, projection.is_parallel());
    move |stored| if is_parallel { far - stored * span } else { 1.0 / (stored * span - far) }
}

/// The screen depth of the far plane, and how far that is from the near plane's.
fn screen_depths(projection: &Projection) -> (f64, f64) {
    let far = projection.screen_depth(projection.far());
    (far, far - projection.screen_depth(projection.near()))
}
