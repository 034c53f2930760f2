//! Divides what the camera sees among the maps of one light.
//!
//! One map for a floor that runs to the horizon would be too coarse close by. So the points are sorted by
//! their depth in the view into *cascades*, and round a point light also by the face of a cube. Each such
//! zone gets a map that just holds its points, with texels in proportion to their number.

use std::ops::Range;

use hither_raster::Layers;
use hither_stage::geometry::glam::{DAffine3, DMat3, DMat4, DVec2, DVec3, DVec4};
use hither_stage::geometry::{Aabb, Camera};

use super::receiver::towards;
use super::seen::Seen;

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

/// Each layer of glass is one more point. Where its fragments are deferred to save memory, all the maps of a
/// light share the texels of the largest map, or if that is more those of so many points in each pixel.
const MOST_POINTS_IN_A_PIXEL: f64 = 2.0;

/// Where the map of one zone lies, and how fine it is.
pub(super) struct Layout {
    pose: DAffine3,
    /// Round its points' places in the plane of the map, and their depths from the light.
    bounds: Aabb,
    texel: f64,
    is_distant: bool,
}

pub(super) struct Zones {
    light: DVec4,
    /// Where the first cascade ends.
    first_end: f64,
    /// From the world to x right, y down and z along the light, for each face. A distant light has one.
    poses: Vec<DAffine3>,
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

    /// The layout of each zone that has a point in it.
    pub(super) fn layouts(&self, seen: &Seen) -> Vec<Option<Layout>> {
        let add = |zones: &mut Vec<(Aabb, usize)>, position, depth| {
            let point = seen.projection.unproject(position, depth);
            let zone = self.of(point, depth);
            let in_map = self.in_map(zone, point);
            if in_map.is_finite() {
                zones[zone] = (zones[zone].0.including(in_map), zones[zone].1 + 1);
            }
        };
        let join = |a: Vec<(Aabb, usize)>, b: Vec<(Aabb, usize)>| {
            a.into_iter().zip(b).map(|(a, b)| (a.0.union(b.0), a.1 + b.1)).collect()
        };
        let zones = seen.gather(&vec![(Aabb::EMPTY, 0); CASCADES * self.poses.len()], add, join);
        let layout = |(zone, (bounds, count)): (usize, (Aabb, usize))| {
            (count > 0).then(|| self.layout(self.pose(zone), bounds, count, seen))
        };
        let mut layouts: Vec<_> = zones.into_iter().enumerate().map(layout).collect();
        if seen.sampled.layers.iter().any(Layers::may_be_translucent) {
            keep_to_budget(&mut layouts, seen.projection.size());
        }
        layouts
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

    fn layout(&self, pose: &DAffine3, bounds: Aabb, count: usize, seen: &Seen) -> Layout {
        /// No texel need be smaller than this share of the smallest pixel.
        const FINEST: f64 = 1.0 / 16.0;
        let extent = bounds.size().truncate();
        let pixel = seen.projection.pixel_size_at(seen.nearest);
        let finest = pixel * FINEST / if self.is_distant() { 1.0 } else { bounds.max().z };
        let texels = (count as f64 * TEXELS_FOR_A_POINT).max(LEAST_TEXELS);
        let texel = (extent.element_product() / texels)
            .sqrt()
            .max(extent.max_element() / LONGEST_SIDE)
            .max(finest);
        Layout { pose: *pose, bounds, texel, is_distant: self.is_distant() }
    }
}

/// Makes all the maps coarser alike, if together they have too many texels.
fn keep_to_budget(layouts: &mut [Option<Layout>], (width, height): (u32, u32)) {
    let longest = LONGEST_SIDE + 2.0 * MARGIN + 1.0;
    let points = f64::from(width) * f64::from(height) * MOST_POINTS_IN_A_PIXEL;
    let budget = (longest * longest).max(points * TEXELS_FOR_A_POINT);
    let texels: f64 = layouts.iter().flatten().map(|it| it.sides().element_product()).sum();
    for layout in layouts.iter_mut().flatten() {
        layout.texel *= (texels / budget).sqrt().max(1.0);
    }
}

impl Layout {
    /// The map's width and height.
    pub(super) fn size(&self) -> (u32, u32) {
        (self.sides().x as u32, self.sides().y as u32)
    }

    fn sides(&self) -> DVec2 {
        (self.bounds.size().truncate() / self.texel).ceil() + 2.0 * MARGIN
    }

    /// The camera that sees these rows of the map.
    pub(super) fn camera(&self, rows: Range<u32>, seen: &Seen) -> Camera {
        let Self { pose, bounds, texel, .. } = *self;
        let (sides, centre) = (self.sides(), bounds.centre());
        let size = (self.size().0, rows.len() as u32);
        let top = DVec2::Y * f64::from(rows.start);
        if self.is_distant {
            // The depths count from the points, where they need their digits.
            let pose = DAffine3::from_translation(-centre) * pose;
            let scene = seen.scene_bounds.transformed(&pose);
            let pixel = seen.projection.pixel_size_at(seen.nearest);
            let room = scene.size().max_element().max(pixel) / 64.0;
            let own = sides.with_y(size.1.into());
            let projection = DMat4::from_diagonal((2.0 / (own * texel)).extend(-1.0).extend(1.0));
            let view = DMat4::from_scale(DVec3::new(1.0, -1.0, -1.0)) * DMat4::from(pose);
            Camera::from_opengl(projection, view, size)
                .with_near(scene.min().z - room)
                .with_far(scene.max().z + room)
                .shifted(top + (own - sides) / 2.0)
        } else {
            let axis = sides / 2.0 - centre.truncate() / texel;
            let intrinsics = DMat3::from_cols(DVec3::X / texel, DVec3::Y / texel, axis.extend(1.0));
            Camera::from_colmap(intrinsics, pose.into(), size)
                .with_far(2.0 * bounds.max().z)
                .shifted(top)
        }
    }
}
