//! Follows one ray through the hierarchy.

use hither_kit::simd::{Level, Simd, dispatch};
use hither_stage::Ties;
use hither_stage::geometry::glam::{DAffine3, DMat4, DVec2, DVec3, Vec3Swizzles};
use hither_stage::geometry::{Instance, ObjectId, Sides, Triangle};

use crate::beam::Beam;
use crate::packet::DOUBT;
use crate::walk::Walk;
use crate::watertight::{self, Rounding};
use crate::{Bvh, Ray};

/// Where a ray meets a triangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    triangle: u32,
    instance: usize,
    object: ObjectId,
    distance: f64,
    weights: DVec3,
}

/// Says whether a hit counts.
type Filter<'f> = &'f mut dyn FnMut(&Hit) -> bool;

#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Nearest,
    Any,
}

impl Bvh {
    /// The nearest hit, on either side of a face. Distances that agree to the precision of `f32`
    /// count as equal, as they do in an image, and go to the lower triangle number. Of faces that
    /// [coincide](Ties), the one that faces the ray wins first.
    pub fn nearest_hit(&self, ray: &Ray) -> Option<Hit> {
        self.find(ray, Wanted::Nearest, None)
    }

    /// The [nearest](Self::nearest_hit) of the hits that pass a filter, such as those on other objects than the
    /// one that the ray starts from. The filter sees hits in no fixed order, and not those that are known to be
    /// too far.
    pub fn nearest_hit_where(
        &self,
        ray: &Ray,
        mut counts: impl FnMut(&Hit) -> bool,
    ) -> Option<Hit> {
        self.find(ray, Wanted::Nearest, Some(&mut counts))
    }

    /// Whether the ray hits anything. It stops at the first hit that it finds.
    pub fn blocks(&self, ray: &Ray) -> bool {
        self.find(ray, Wanted::Any, None).is_some()
    }

    /// Whether the ray has any hit that passes a [filter](Self::nearest_hit_where).
    pub fn blocks_where(&self, ray: &Ray, mut counts: impl FnMut(&Hit) -> bool) -> bool {
        self.find(ray, Wanted::Any, Some(&mut counts)).is_some()
    }

    fn find(&self, ray: &Ray, wanted: Wanted, filter: Option<Filter>) -> Option<Hit> {
        dispatch!(Level::new(), simd => self.search(simd, ray, wanted, filter))
    }

    #[inline(always)]
    fn search<S: Simd>(
        &self,
        simd: S,
        ray: &Ray,
        wanted: Wanted,
        mut filter: Option<Filter>,
    ) -> Option<Hit> {
        let (shear, (near, mut reach)) = (ray.shear()?, ray.distances().into_inner());
        let mut best: Option<Hit> = None;

        let beam = Beam::new(&ray.matrix_for(shear, &DAffine3::IDENTITY), [DVec2::ZERO; 2], near);
        let mut instances = Walk::new(self.instances(), &beam);
        while let Some(index) = instances.next(simd, reach) {
            let (instance, trees) = self.instance(index);
            let matrix = ray.matrix_for(shear, instance.transform());
            let beam = Beam::new(&matrix, [DVec2::ZERO; 2], near);
            let mut clusters = Walk::new(&trees.clusters, &beam);
            while let Some(index) = clusters.next(simd, reach) {
                let cluster = &instance.mesh().clusters()[index];
                let mut slots = Walk::new(&trees.triangles[index], &beam);
                while let Some(slot) = slots.next(simd, reach) {
                    let (index, triangle) = cluster.triangle(slot)?;
                    let Some(hit) = Hit::on(instance, index, &triangle, &matrix) else { continue };
                    let is_better = best.is_none_or(|best| self.hides(&hit, &best, ray));
                    if is_better
                        && ray.distances().contains(&hit.distance)
                        && filter.as_mut().is_none_or(|counts| counts(&hit))
                    {
                        if wanted == Wanted::Any {
                            return Some(hit);
                        }
                        best = Some(hit);
                        reach = reach.min(hit.beyond_ties());
                    }
                }
            }
        }
        best
    }

    #[inline]
    fn hides(&self, hit: &Hit, other: &Hit, ray: &Ray) -> bool {
        let is_close = hit.distance <= other.beyond_ties() && other.distance <= hit.beyond_ties();
        let by_rule = || {
            let (own, rival) =
                (self.scene().triangle(hit.triangle)?, self.scene().triangle(other.triangle)?);
            let limit = Ties::REACH * hit.distance.abs() * ray.direction().length();
            let [own_back, rival_back] =
                [own, rival].map(|it| it.shows_back_to((-ray.direction()).extend(0.0)));
            own.flush_with(&rival, limit)
                .map(|_| (own_back, hit.triangle) < (rival_back, other.triangle))
        };
        is_close.then(by_rule).flatten().unwrap_or_else(|| hit.rank() < other.rank())
    }
}

impl Hit {
    /// The triangle's number in the scene.
    pub fn triangle(&self) -> u32 {
        self.triangle
    }

    /// The index of the triangle's instance in the scene.
    pub fn instance(&self) -> usize {
        self.instance
    }

    /// The object of which that is a part.
    pub fn object(&self) -> ObjectId {
        self.object
    }

    /// The distance along the ray. [`Ray::at`] turns it into a point.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// The barycentric weights of the triangle's three corners, which add up to 1.
    pub fn barycentrics(&self) -> DVec3 {
        self.weights
    }

    fn on(
        instance: &Instance,
        index: usize,
        triangle: &Triangle,
        to_ray_space: &DMat4,
    ) -> Option<Self> {
        let corners = triangle.0.map(|corner| to_ray_space.transform_point3(corner));
        let sheared = corners.map(Vec3Swizzles::xy);
        let rounding = Rounding::new(to_ray_space);
        if watertight::clearly_misses(sheared, rounding.bound(triangle)) {
            return None;
        }
        let [a, b, c] = corners.map(|corner| corner.z);
        let errors = rounding.along_ray(triangle, DVec3::new(a, b, c));
        let weights = watertight::weights(sheared, errors, Sides::Both)?;
        let weights = weights / weights.element_sum();
        // From one corner, so that a face square to the ray has that corner's distance exactly.
        let distance = a + weights.y * (b - a) + weights.z * (c - a);
        Some(Self {
            triangle: instance.triangle_numbers().start + index as u32,
            instance: instance.index(),
            object: instance.object(),
            distance,
            weights,
        })
    }

    /// Orders hits: by the distance rounded to the digits of `f32`, but with the range of `f64`.
    fn rank(&self) -> (f64, u32) {
        const STEP: u64 = 1 << (f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS);
        let rounded = self.distance.to_bits().wrapping_add(STEP / 2) & !(STEP - 1);
        (f64::from_bits(rounded), self.triangle)
    }

    /// A distance past every one that may tie with this.
    fn beyond_ties(&self) -> f64 {
        self.distance + self.distance.abs() * f64::from(DOUBT)
    }
}
