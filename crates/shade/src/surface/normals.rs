//! The normal across a triangle, as a linear function of the position in the image.
//!
//! In homogeneous screen space, a corner's weight is the volume that a pixel's ray spans with the opposite
//! edge, divided by the sum of the three. A normal's length does not matter, so the division can go, and
//! what is left is linear: right in perspective, even for a triangle that reaches behind the eye.

use std::hint::black_box;

use hither_kit::simd::f32x8;
use hither_kit::simd::prelude::*;
use hither_stage::geometry::Instance;
use hither_stage::geometry::glam::{DMat3, Mat3, Vec3, Vec4Swizzles};

use crate::lanes::Lanes;
use crate::smoothing::{Facet, Facets, MeshBox};
use crate::view::Subject;

/// A triangle has one normal if a corner's weight changes by more than this for a pixel. Snapping lets a
/// sample lie just beside it, where the function would run wild.
const STEEPEST: f32 = 16.0;

/// One instance in one view.
pub(super) struct Placed<'v> {
    pub(super) instance: &'v Instance,
    mesh_box: MeshBox,
    /// From the box to x, y and w of homogeneous screen space, times a number that makes it fit `f32`.
    to_screen: (Mat3, Vec3),
    /// From the mesh's normals to the view's, but for length. Both keep to the winding, even in a mirror.
    to_view: Mat3,
    /// For each triangle, if they are smooth.
    facets: &'v [Facet],
}

/// For each lane, in view space and on the viewer's side.
pub(super) struct Normals<S: Simd> {
    /// Of unit length.
    pub(super) at_corners: [Lanes<S>; 3],
    /// At the image's corner, and the change for a pixel across and for one down.
    pub(super) linear: [Lanes<S>; 3],
}

impl<'v> Placed<'v> {
    pub(super) fn new(view: &Subject<'v>, instance: &'v Instance) -> Self {
        let mesh_box = MeshBox::of(instance.mesh());
        let matrix = view.projection.matrix_for(&(*instance.transform() * mesh_box.to_mesh()));
        let scale = matrix.row(3).abs().max_element().recip();
        let [x, y, z, w] = [0, 1, 2, 3].map(|column| (matrix.col(column).xyw() * scale).as_vec3());
        // The cofactors are the inverse transpose times a number, and exist even where the transform
        // flattens the mesh.
        let DMat3 { x_axis: a, y_axis: b, z_axis: c } =
            view.projection.view_from_world().matrix3 * instance.transform().matrix3;
        let cofactors = DMat3::from_cols(b.cross(c), c.cross(a), a.cross(b));
        let largest = cofactors.abs().to_cols_array().into_iter().fold(0.0, f64::max);
        Self {
            instance,
            mesh_box,
            to_screen: (Mat3::from_cols(x, y, z), w),
            to_view: (cofactors / largest).as_mat3(),
            facets: view.normals.map_or(&[], |normals| normals.of(instance)),
        }
    }

    /// Brings these triangles into the cache. A loop this short has all its loads under way at once.
    #[inline(always)]
    pub(super) fn prefetch(&self, indices: impl Iterator<Item = usize>) {
        black_box(
            indices.fold(0, |bits, index| bits ^ self.facets.get(index).map_or(0, Facet::sample)),
        );
    }

    #[inline(always)]
    pub(super) fn facet(&self, index: usize) -> Facet {
        let flat = || self.instance.mesh().triangle(index).map(|it| self.mesh_box.flat_facet(it));
        self.facets.get(index).copied().unwrap_or_else(|| flat().unwrap_or_default())
    }

    /// `anchors` are the x and the y of a position in the image at which each triangle is seen.
    #[inline(always)]
    pub(super) fn normals<S: Simd>(
        &self,
        simd: S,
        facets: &Facets,
        anchors: [f32x8<S>; 2],
    ) -> Normals<S> {
        let ((corner, a), (first, b), (second, c)) =
            (facets.part(simd, 0), facets.part(simd, 1), facets.part(simd, 2));
        let (matrix, shift) = &self.to_screen;
        let corner = round(anchors, corner.transformed(matrix) + Lanes::splat(simd, *shift));
        let (first, second) =
            (round(anchors, first.transformed(matrix)), round(anchors, second.transformed(matrix)));
        let total = first.cross(second);
        let share = total.z.recip();
        let (for_b, for_c) = (second.cross(corner) * share, corner.cross(first) * share);
        let for_a = total * share - for_b - for_c;

        // With y down, a triangle that shows its front has a negative area.
        let sign = f32x8::splat(simd, 1.0).copysign(-total.z);
        let a = a.transformed(&self.to_view).normalized() * sign;
        let b = b.transformed(&self.to_view).normalized() * sign;
        let c = c.transformed(&self.to_view).normalized() * sign;

        let (mean, zero) = (a + b + c, Lanes::splat(simd, Vec3::ZERO));
        let has_normals = mean.is_within(4.0) & total.z.abs().simd_gt(0.0);
        let mean = mean.or_else(has_normals, Lanes::splat(simd, Vec3::NEG_Z));
        let is_tame = has_normals
            & for_a.is_within(STEEPEST)
            & for_b.is_within(STEEPEST)
            & for_c.is_within(STEEPEST);
        let at_anchor = (a * for_a.z + b * for_b.z + c * for_c.z).or_else(is_tame, mean);
        let across = (a * for_a.x + b * for_b.x + c * for_c.x).or_else(is_tame, zero);
        let down = (a * for_a.y + b * for_b.y + c * for_c.y).or_else(is_tame, zero);
        Normals {
            at_corners: [a, b, c],
            linear: [at_anchor - across * anchors[0] - down * anchors[1], across, down],
        }
    }
}

/// Makes a position in the image the origin of homogeneous screen space.
#[inline(always)]
fn round<S: Simd>([x, y]: [f32x8<S>; 2], vectors: Lanes<S>) -> Lanes<S> {
    Lanes { x: vectors.x - x * vectors.z, y: vectors.y - y * vectors.z, z: vectors.z }
}
