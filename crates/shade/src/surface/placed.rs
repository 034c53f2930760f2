//! The normal across a triangle, as a linear function of the position in the image.
//!
//! In homogeneous screen space, a corner's weight is the volume that a pixel's ray spans with the opposite
//! edge, divided by the sum of the three. A normal's length does not matter, so the division can go, and
//! what is left is linear: right in perspective, even for a triangle that reaches behind the eye.

use hither_stage::geometry::glam::{DAffine3, DMat3, DVec3, Mat3A, Vec2, Vec3A, Vec4Swizzles};
use hither_stage::geometry::{Instance, SceneTriangle};

use crate::smoothing::PackedNormal;
use crate::view::View;

/// A triangle has one normal if a corner's weight changes by more than this for a pixel. Snapping lets a
/// sample lie just beside it, where the function would run wild.
const STEEPEST: f32 = 16.0;

/// One instance in one view.
pub(super) struct Placed<'v> {
    instance: &'v Instance,
    /// From the mesh to x, y and w of homogeneous screen space.
    to_screen: DAffine3,
    /// From the mesh's normals to the view's, but for length. Both keep to the winding, even in a mirror.
    to_view: Mat3A,
    /// For each triangle, if they are smooth.
    normals: &'v [[PackedNormal; 3]],
}

impl<'v> Placed<'v> {
    pub(super) fn new(view: &View<'v>, instance: &'v Instance) -> Self {
        let matrix = view.projection.matrix_for(instance.transform());
        let [x, y, z, w] = [0, 1, 2, 3].map(|column| matrix.col(column).xyw());
        // The cofactors are the inverse transpose times a number, and exist even where the transform
        // flattens the mesh. They are scaled to fit `f32`.
        let DMat3 { x_axis: a, y_axis: b, z_axis: c } =
            view.projection.view_from_world().matrix3 * instance.transform().matrix3;
        let cofactors = DMat3::from_cols(b.cross(c), c.cross(a), a.cross(b));
        let largest = cofactors.abs().to_cols_array().into_iter().fold(0.0, f64::max);
        Self {
            instance,
            to_screen: DAffine3::from_cols(x, y, z, w),
            to_view: (cofactors / largest).as_mat3().into(),
            normals: view.normals.map_or(&[], |normals| normals.of(instance)),
        }
    }

    #[inline(always)]
    pub(super) fn is_of(&self, instance: &Instance) -> bool {
        std::ptr::eq(self.instance, instance)
    }

    /// In view space and on the viewer's side: the corners' unit normals as columns; and the normal at the
    /// anchor, with its change for a pixel across and for one down.
    #[inline(always)]
    pub(super) fn normals(&self, triangle: SceneTriangle<'_>, anchor: Vec2) -> (Mat3A, [Vec3A; 3]) {
        let ([a, b, c], anchor) = (triangle.in_mesh().0, anchor.as_dvec2());
        let from_anchor = |corner: DVec3| {
            let point = self.to_screen.transform_point3(corner);
            (point.truncate() - anchor * point.z).extend(point.z)
        };
        let (a, b, c) = (from_anchor(a), from_anchor(b), from_anchor(c));
        let volumes = [b.cross(c), c.cross(a), a.cross(b)];
        let total = volumes[0].z + volumes[1].z + volumes[2].z;
        let share = total.recip();
        let weights = |axis: usize| {
            (DVec3::new(volumes[0][axis], volumes[1][axis], volumes[2][axis]) * share).as_vec3a()
        };
        let (across, down, at_anchor) = (weights(0), weights(1), weights(2));

        // With y down, a triangle that shows its front has a negative area.
        let normals = self.at_corners(triangle, if total < 0.0 { 1.0 } else { -1.0 });
        let is_tame = |weights: Vec3A| weights.abs().cmple(Vec3A::splat(STEEPEST)).all();
        if is_tame(across) & is_tame(down) & is_tame(at_anchor) & normals.is_finite() {
            (normals, [normals * at_anchor, normals * across, normals * down])
        } else {
            let mean = (normals * Vec3A::ONE).normalize_or(Vec3A::NEG_Z);
            (Mat3A::from_cols(mean, mean, mean), [mean, Vec3A::ZERO, Vec3A::ZERO])
        }
    }

    /// The three are worked on side by side, a lane for each.
    #[inline(always)]
    fn at_corners(&self, triangle: SceneTriangle<'_>, sign: f32) -> Mat3A {
        let by_component = if let Some(&packed) = self.normals.get(triangle.index()) {
            PackedNormal::unpack(packed)
        } else {
            let flat = triangle.in_mesh().normal().unwrap_or_default().as_vec3a();
            Mat3A::from_cols(Vec3A::splat(flat.x), Vec3A::splat(flat.y), Vec3A::splat(flat.z))
        };
        let Mat3A { x_axis: x, y_axis: y, z_axis: z } = by_component * self.to_view.transpose();
        let scale = sign / (x * x + y * y + z * z).sqrt();
        Mat3A::from_cols(x * scale, y * scale, z * scale).transpose()
    }
}
