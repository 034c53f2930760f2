//! Fits the near and far planes to a scene.
//!
//! The instances' boxes settle both, unless the eye is among them. The near plane is then as close as
//! clipping can bear, which is a share of the far one's distance. If even that would cut something, as when
//! one stray triangle lies a billion units away, it comes closer still.

use glam::{DAffine3, DVec3};

use super::Projection;
use crate::{Aabb, Instance, Scene, Triangle};

/// With the eye inside the scene, the fitted near plane lies at this share of the far one, or closer.
const NEAREST_SHARE: f64 = 1e-7;

/// The room between the scene and a fitted plane, as a share of the plane's distance.
const CLEARANCE: f64 = 1.0 / 64.0;

/// A triangle whose plane misses the eye by less than this share of its coordinates is edge-on, but for
/// rounding. So a camera may stand on a floor.
const EDGE_ON: f64 = 1e-13;

impl Projection {
    pub(super) fn fitted_range(
        &self,
        scene: &Scene,
        near: Option<f64>,
        far: Option<f64>,
    ) -> (f64, f64) {
        let boxes = scene.shown_instances().filter(|it| !it.mesh().bounds().is_empty());
        let depths = boxes.flat_map(|instance| {
            let view_from_mesh = *self.view_from_world() * *instance.transform();
            let in_view =
                instance.mesh().bounds().corners().map(|it| view_from_mesh.transform_point3(it));
            in_view.map(|corner| if self.is_wide() { corner.length() } else { corner.z })
        });
        let (nearest, farthest) = depths
            .fold((f64::INFINITY, 0.0), |(low, high), depth| (depth.min(low), depth.max(high)));
        // With nothing in front of the eye, any range will do.
        let farthest = if farthest > 0.0 { farthest * (1.0 + CLEARANCE) } else { 1.0 };
        let far = far.unwrap_or_else(|| near.map_or(farthest, |near| farthest.max(2.0 * near)));
        let near = near.unwrap_or_else(|| {
            let reach = if far > 0.0 { far.min(farthest) } else { farthest };
            let before_boxes = nearest.min(reach) * (1.0 - CLEARANCE);
            if self.is_parallel() {
                return before_boxes.max(0.0);
            }
            let least = reach * NEAREST_SHARE;
            // Along rays, a box may be nearer than all its corners.
            if before_boxes >= least && !self.is_wide() {
                before_boxes
            } else {
                self.clear_depth(scene, least)
            }
        });
        (near, far)
    }

    /// A depth up to `limit` before which nothing is in the perspective view.
    fn clear_depth(&self, scene: &Scene, limit: f64) -> f64 {
        let greatest_stretch = if self.is_wide() {
            1.0
        } else if self.is_curved() {
            libm::cos(self.widest_angle).recip()
        } else {
            let stretches = self.corners().map(|corner| self.ray_in_view(corner).1.length());
            stretches.into_iter().fold(1.0, f64::max)
        };
        let distance_per_depth = greatest_stretch / (1.0 - CLEARANCE);

        let radius = limit * distance_per_depth;
        let mut distance = radius;
        for instance in scene.shown_instances() {
            let view_from_mesh = *self.view_from_world() * *instance.transform();
            distance = distance_to(instance, &view_from_mesh, distance, self.is_wide());
        }
        if distance < radius { distance / distance_per_depth } else { limit }
    }
}

/// From the eye to the nearest triangle that it could see, or `limit` if that is less.
fn distance_to(
    instance: &Instance,
    view_from_mesh: &DAffine3,
    limit: f64,
    sees_behind: bool,
) -> f64 {
    let is_within = |bounds: Aabb, radius: f64| {
        (bounds.max().z > 0.0 || sees_behind)
            && bounds.meets(&Aabb::new(-DVec3::splat(radius), DVec3::splat(radius)))
    };
    let nearer = |distance: f64, (_, triangle): (usize, Triangle)| {
        let in_view = triangle.transformed(view_from_mesh);
        if !is_within(Aabb::from_points(in_view.0), distance) {
            return distance;
        }
        let coordinates =
            Aabb::from_points(in_view.0.into_iter().chain([view_from_mesh.translation]));
        let rounding = EDGE_ON * coordinates.max().max(-coordinates.min()).max_element();
        distance_from_origin(&in_view, rounding).map_or(distance, |own| own.min(distance))
    };

    let mesh = instance.mesh();
    if !is_within(mesh.bounds().transformed(view_from_mesh), limit) {
        limit
    } else if mesh.has_clusters() {
        // The answer is the same. Clusters are not built for it, as drawings need none.
        let is_near = |bounds: &Aabb| is_within(bounds.transformed(view_from_mesh), limit);
        let clusters = mesh.clusters().iter().filter(|it| is_near(it.bounds()));
        let triangles =
            clusters.flat_map(|it| (0..it.triangle_count()).filter_map(|slot| it.triangle(slot)));
        triangles.fold(limit, nearer)
    } else {
        mesh.triangles().fold(limit, nearer)
    }
}

/// `None` if the triangle has no area, or its plane passes within `rounding` of the origin.
fn distance_from_origin(triangle: &Triangle, rounding: f64) -> Option<f64> {
    let normal = triangle.normal()?;
    let [a, b, c] = triangle.0;
    let to_plane = normal.dot(a).abs();
    let edges = [(a, b - a), (b, c - b), (c, a - c)];
    let is_over_it = edges.iter().all(|&(from, along)| from.cross(along).dot(normal) >= 0.0);
    let to_edges = edges.map(|(from, along)| {
        (from + along * (-from.dot(along) / along.length_squared()).clamp(0.0, 1.0)).length()
    });
    let to_outline = to_edges.into_iter().fold(f64::INFINITY, f64::min);
    (to_plane > rounding).then_some(if is_over_it { to_plane } else { to_outline.max(to_plane) })
}
