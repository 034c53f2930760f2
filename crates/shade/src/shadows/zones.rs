//! Divides what the camera sees among the maps of one light.
//!
//! One map for a floor that runs to the horizon would be too coarse close by. So the points are sorted by
//! their depth in the view into *cascades*, and round a point light also by the face of a cube. Each such
//! zone gets a map that just holds its points, with texels in proportion to their number.

use hither_stage::Pixels;
use hither_stage::geometry::glam::{DAffine3, DMat3, DMat4, DVec2, DVec3, DVec4};
use hither_stage::geometry::threads::prelude::*;
use hither_stage::geometry::{Aabb, Camera, Instance, Projection, Scene};

use super::receiver::towards;
use crate::parts::Parts;

/// Each cascade reaches this many times as far as the one before.
const GROWTH: f64 = 3.0;

/// Enough for the 10⁷ between a fitted near plane and the far one. The last takes all the rest.
const CASCADES: usize = 16;

const FACES: [DVec3; 6] = [DVec3::X, DVec3::NEG_X, DVec3::Y, DVec3::NEG_Y, DVec3::Z, DVec3::NEG_Z];

/// The points leave much of their rectangle empty, and crowd where the light grazes.
const TEXELS_FOR_A_POINT: f64 = 8.0;
const LEAST_TEXELS: f64 = 128.0 * 128.0;
const LONGEST_SIDE: f64 = 4090.0;

/// The texels round the points, for the neighbours of those at the sides.
const MARGIN: f64 = 3.0;

/// The points that will be shaded.
pub(super) struct Seen<'s> {
    projection: &'s Projection,
    pixels: Pixels<'s>,
    parts: &'s Parts,
    nearest: f64,
    scene_bounds: Aabb,
}

pub(super) struct Zones {
    light: DVec4,
    /// Where the first cascade ends.
    first_end: f64,
    /// From the world to x right, y down and z along the light, for each face. A distant light has one.
    poses: Vec<DAffine3>,
}

impl<'s> Seen<'s> {
    pub(super) fn new(
        scene: &Scene,
        projection: &'s Projection,
        pixels: Pixels<'s>,
        parts: &'s Parts,
    ) -> Self {
        let scene_bounds =
            scene.instances().iter().map(Instance::bounds).fold(Aabb::EMPTY, Aabb::union);
        let mut seen = Self { projection, pixels, parts, nearest: f64::INFINITY, scene_bounds };
        let nearest_in = |y| seen.in_row(y).map(|(_, depth)| depth).fold(f64::INFINITY, f64::min);
        seen.nearest = seen.rows().map(nearest_in).reduce_with(f64::min).unwrap_or(f64::INFINITY);
        seen
    }

    fn rows(&self) -> impl ParallelIterator<Item = u32> + use<> {
        (0..self.pixels.size().1).into_par_iter()
    }

    /// Positions in the image, with their depths.
    fn in_row(&self, y: u32) -> impl Iterator<Item = (DVec2, f64)> {
        let centre = move |x: u32| DVec2::new(x.into(), y.into()) + 0.5;
        let centres = (0..self.pixels.size().0)
            .filter_map(move |x| Some((centre(x), self.pixels.at(x, y)?.1.into())));
        let parts = self.parts.row(y as usize).iter().filter(|it| it.triangle != Pixels::NOTHING);
        centres.chain(parts.map(move |part| {
            let offset = self.parts.offsets()[usize::from(part.sample)];
            (centre(part.x.into()) + offset.as_dvec2(), part.depth.into())
        }))
    }
}

impl Zones {
    pub(super) fn new(light: DVec4, seen: &Seen) -> Self {
        let pose = |forward: DVec3, origin: DVec3| {
            let right = forward.any_orthonormal_vector();
            let axes = DMat3::from_cols(right, forward.cross(right), forward).transpose();
            DAffine3::from_mat3_translation(axes, -(axes * origin))
        };
        let poses = if light.w == 0.0 {
            vec![pose(-light.truncate(), seen.scene_bounds.centre())]
        } else {
            FACES.map(|forward| pose(forward, light.truncate())).into()
        };
        let first_end =
            if seen.projection.is_parallel() { f64::INFINITY } else { seen.nearest * GROWTH };
        Self { light, first_end, poses }
    }

    /// Its point with w = 1, or the unit vector towards it with w = 0.
    pub(super) fn light(&self) -> DVec4 {
        self.light
    }

    /// The zone of a point in the world, which is at this depth in the view.
    #[inline]
    pub(super) fn of(&self, point: DVec3, depth: f64) -> usize {
        let ends = std::iter::successors(Some(self.first_end), |end| Some(end * GROWTH));
        let cascade = ends.take(CASCADES - 1).take_while(|&end| depth > end).count();
        if self.is_distant() {
            return cascade;
        }
        let to_light = towards(self.light, point);
        let axis = to_light.abs().max_position();
        cascade * FACES.len() + 2 * axis + usize::from(to_light[axis] > 0.0)
    }

    /// The camera of each zone that has a point in it.
    pub(super) fn cameras(&self, seen: &Seen) -> Vec<Option<Camera>> {
        let empty = || vec![(Aabb::EMPTY, 0_usize); CASCADES * self.poses.len()];
        let in_row = |y| {
            let mut zones = empty();
            for (position, depth) in seen.in_row(y) {
                let point = seen.projection.unproject(position, depth);
                let zone = self.of(point, depth);
                let in_map = self.in_map(zone, point);
                if in_map.is_finite() {
                    zones[zone] = (zones[zone].0.including(in_map), zones[zone].1 + 1);
                }
            }
            zones
        };
        let join = |a: Vec<(Aabb, usize)>, b: Vec<(Aabb, usize)>| {
            a.into_iter().zip(b).map(|(a, b)| (a.0.union(b.0), a.1 + b.1)).collect()
        };
        let zones = seen.rows().map(in_row).reduce_with(join).unwrap_or_else(empty);
        let camera = |(zone, (bounds, count)): (usize, (Aabb, usize))| {
            (count > 0).then(|| self.camera(self.pose(zone), &bounds, count, seen))
        };
        zones.into_iter().enumerate().map(camera).collect()
    }

    fn is_distant(&self) -> bool {
        self.light.w == 0.0
    }

    fn pose(&self, zone: usize) -> &DAffine3 {
        &self.poses[if self.is_distant() { 0 } else { zone % FACES.len() }]
    }

    /// A point's place in the plane of a zone's map, and its depth from the light.
    #[inline]
    fn in_map(&self, zone: usize, point: DVec3) -> DVec3 {
        let seen = self.pose(zone).transform_point3(point);
        if self.is_distant() { seen } else { (seen.truncate() / seen.z).extend(seen.z) }
    }

    fn camera(&self, pose: &DAffine3, bounds: &Aabb, count: usize, seen: &Seen) -> Camera {
        /// No texel need be smaller than this share of the smallest pixel.
        const FINEST: f64 = 1.0 / 16.0;
        let (extent, centre) = (bounds.size().truncate(), bounds.centre());
        let pixel = seen.projection.pixel_size_at(seen.nearest);
        let finest = pixel * FINEST / if self.is_distant() { 1.0 } else { bounds.max().z };
        let texels = (count as f64 * TEXELS_FOR_A_POINT).max(LEAST_TEXELS);
        let texel = (extent.element_product() / texels)
            .sqrt()
            .max(extent.max_element() / LONGEST_SIDE)
            .max(finest);
        let sides = (extent / texel).ceil() + 2.0 * MARGIN;
        let size = (sides.x as u32, sides.y as u32);

        if self.is_distant() {
            // The depths count from the points, where they need their digits.
            let pose = DAffine3::from_translation(-centre) * *pose;
            let scene = seen.scene_bounds.transformed(&pose);
            let room = scene.size().max_element().max(pixel) / 64.0;
            let projection = DMat4::from_diagonal((2.0 / (sides * texel)).extend(-1.0).extend(1.0));
            let view = DMat4::from_scale(DVec3::new(1.0, -1.0, -1.0)) * DMat4::from(pose);
            Camera::from_opengl(projection, view, size)
                .with_near(scene.min().z - room)
                .with_far(scene.max().z + room)
        } else {
            let axis = sides / 2.0 - centre.truncate() / texel;
            let intrinsics = DMat3::from_cols(DVec3::X / texel, DVec3::Y / texel, axis.extend(1.0));
            Camera::from_colmap(intrinsics, (*pose).into(), size).with_far(2.0 * bounds.max().z)
        }
    }
}
