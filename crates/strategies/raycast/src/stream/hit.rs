//! Whether and where a ray meets a triangle, in `f64`.

use hither_kit::simd::f64x4;
use hither_kit::simd::prelude::*;
use hither_stage::geometry::glam::{DAffine3, DMat3, DMat4, DVec2, DVec3};
use hither_stage::geometry::{Instance, ObjectId, Sides};

use super::axes::{Axes, greatest, vector};
use crate::Ray;
use crate::packet::DOUBT;
use crate::watertight::{self, ROUNDING, SHIFT};

/// With a weight above this share of the products that it is made from, ten of its digits are left.
const CLEAR: f64 = 1e-6;

/// One of an instance's triangles, in its mesh's coordinates.
#[derive(Clone, Copy)]
pub(super) struct Target<'s> {
    /// For each axis, the first, second and third corners, and the first again.
    corners: [[f64; 4]; 3],
    instance: &'s Instance,
    index: u32,
    /// Whether the instance is neither turned nor scaled, which only saves time.
    is_upright: bool,
}

/// Where a ray meets a triangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    triangle: u32,
    instance: u32,
    object: ObjectId,
    distance: f64,
    weights: DVec3,
}

impl Hit {
    /// The triangle's number in the scene.
    pub fn triangle(&self) -> u32 {
        self.triangle
    }

    /// The index of the triangle's instance in the scene.
    pub fn instance(&self) -> usize {
        self.instance as usize
    }

    /// The object of which that is a part.
    pub fn object(&self) -> ObjectId {
        self.object
    }

    /// The distance along the ray. [`Ray::at`](crate::Ray::at) turns it into a point.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// The barycentric weights of the triangle's three corners, which add up to 1.
    pub fn barycentrics(&self) -> DVec3 {
        self.weights
    }

    /// Orders hits: by the distance rounded to the digits of `f32`, but with the range of `f64`.
    #[inline(always)]
    pub(super) fn rank(&self) -> (f64, u32) {
        const STEP: u64 = 1 << (f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS);
        let rounded = self.distance.to_bits().wrapping_add(STEP / 2) & !(STEP - 1);
        (f64::from_bits(rounded), self.triangle)
    }

    /// A distance past every one that may tie with this.
    #[inline(always)]
    pub(super) fn beyond_ties(&self) -> f64 {
        let (rounded, _) = self.rank();
        rounded + rounded.abs() * f64::from(DOUBT)
    }
}

impl<'s> Target<'s> {
    #[inline(always)]
    pub(super) fn new(instance: &'s Instance, index: usize) -> Option<Self> {
        let [a, b, c] = instance.mesh().triangle(index)?.0;
        let corners = [[a.x, b.x, c.x, a.x], [a.y, b.y, c.y, a.y], [a.z, b.z, c.z, a.z]];
        let is_upright = instance.transform().matrix3 == DMat3::IDENTITY;
        Some(Self { corners, instance, index: index as u32, is_upright })
    }

    #[inline(always)]
    pub(super) fn number(&self) -> u32 {
        self.instance.triangle_numbers().start + self.index
    }

    /// Where the ray's whole line meets it, unless that is [at an end](Ray::between).
    #[inline(always)]
    pub(super) fn hit_by<S: Simd>(&self, simd: S, ray: &Ray) -> Option<Hit> {
        let axes = Axes::of(vector(simd, ray.direction()));
        let [first, second] = axes.minor();
        let (x, x_size) = self.along(simd, ray, first);
        let (y, y_size) = self.along(simd, ray, second);
        let (z, z_size) = self.along(simd, ray, axes.major());
        let direction = ray.direction().to_array();
        let speed = direction[axes.major()];
        let sheared = [x - z * (direction[first] / speed), y - z * (direction[second] / speed)];
        let errors = (x_size.max(y_size) + z_size) * ROUNDING;

        let [of_c, of_a, of_b, _] = weights(sheared, errors, z)?;
        let area = of_a + of_b + of_c;
        let weights = DVec3::new(of_a, of_b, of_c) / area;
        // From one corner, so that a face square to the ray has that corner's distance exactly.
        let distance = (z[0] + weights.y * (z[1] - z[0]) + weights.z * (z[2] - z[0])) / speed;
        if let Some(clearances) = ray.clearances() {
            let across = normal_sum([x, y, z]);
            let is_on =
                |end: f64, clearance: f64| (area * (distance - end)).abs() <= clearance * across;
            if is_on(0.0, clearances[0]) | is_on(1.0, clearances[1]) {
                return None;
            }
        }
        let (instance, object) = (self.instance.index() as u32, self.instance.object());
        Some(Hit { triangle: self.number(), instance, object, distance, weights })
    }

    /// The corners along an axis of the world, from the ray's origin; and the size of what they are summed from.
    #[inline(always)]
    fn along<S: Simd>(&self, simd: S, ray: &Ray, axis: usize) -> (f64x4<S>, f64x4<S>) {
        let DAffine3 { matrix3, translation } = self.instance.transform();
        let component = |vector: &DVec3| AsRef::<[f64; 3]>::as_ref(vector)[axis];
        // The two translations meet first: far from the origin they nearly cancel.
        let offset = component(translation) - component(ray.origin_ref());
        if self.is_upright {
            let own = f64x4::load_array_ref(simd, &self.corners[axis]);
            return (own + offset, own.abs() + offset.abs());
        }
        let x = f64x4::load_array_ref(simd, &self.corners[0]) * component(&matrix3.x_axis);
        let y = f64x4::load_array_ref(simd, &self.corners[1]) * component(&matrix3.y_axis);
        let z = f64x4::load_array_ref(simd, &self.corners[2]) * component(&matrix3.z_axis);
        (x + y + z + offset, x.abs() + y.abs() + z.abs() + offset.abs())
    }
}

/// The matrix from a placed mesh to the space in which the ray is the z axis, and z its distance.
pub(super) fn to_ray_space<S: Simd>(simd: S, ray: &Ray, world_from_mesh: &DAffine3) -> DMat4 {
    let (direction, axes) = (ray.direction(), Axes::of(vector(simd, ray.direction())));
    let distance = DVec3::AXES[axes.major()] / direction[axes.major()];
    let [x, y] = axes.minor().map(|axis| DVec3::AXES[axis] - distance * direction[axis]);
    let shear = DAffine3::from_mat3(DMat3::from_cols(x, y, distance).transpose());
    (shear * (DAffine3::from_translation(-ray.origin()) * *world_from_mesh)).into()
}

/// Twice the area between the ray and the edge from each corner to the next, if the triangle covers the ray. Only
/// where rounded products are too close to call does it take the [exact test](watertight::weights).
#[inline(always)]
fn weights<S: Simd>([x, y]: [f64x4<S>; 2], errors: f64x4<S>, z: f64x4<S>) -> Option<[f64; 4]> {
    const ALL: u64 = 0b1111;
    let (next_x, next_y) = (next(x), next(y));
    let (plus, minus) = (x * next_y, y * next_x);
    let leverage = (y.abs() + next_y.abs()) * SHIFT.x + (x.abs() + next_x.abs()) * SHIFT.y;
    let doubt = greatest(errors) * leverage + plus.abs() * CLEAR;
    let areas = plus - minus;
    let (positive, negative) =
        (areas.simd_gt(doubt).to_bitmask(), areas.simd_lt(-doubt).to_bitmask());
    if (positive == ALL) | (negative == ALL) {
        Some(areas.to_array())
    } else if (positive != 0) & (negative != 0) {
        None
    } else {
        exact_weights([x.to_array(), y.to_array(), z.to_array()], errors.to_array())
    }
}

#[cold]
fn exact_weights([x, y, z]: [[f64; 4]; 3], errors: [f64; 4]) -> Option<[f64; 4]> {
    let corners = [0, 1, 2].map(|corner| DVec2::new(x[corner], y[corner]));
    let errors = watertight::along_ray(DVec3::from_slice(&errors), DVec3::from_slice(&z));
    let weights = watertight::weights(corners, errors, Sides::Both)?;
    Some([weights.z, weights.x, weights.y, weights.z])
}

/// The magnitudes of the components of a triangle's scaled normal, added up.
#[inline(always)]
fn normal_sum<S: Simd>([x, y, z]: [f64x4<S>; 3]) -> f64 {
    let [x, y, z] = [next(x) - x, next(y) - y, next(z) - z];
    let (next_x, next_y, next_z) = (next(x), next(y), next(z));
    let of_x = y * next_z - z * next_y;
    let of_y = z * next_x - x * next_z;
    let of_z = x * next_y - y * next_x;
    (of_x.abs() + of_y.abs() + of_z.abs())[0]
}

/// For each corner, the next one.
#[inline(always)]
fn next<S: Simd>(corners: f64x4<S>) -> f64x4<S> {
    f64x4::load_array(corners.simd, [corners[1], corners[2], corners[0], corners[1]])
}
