//! The usual mistakes with cameras, none of which is an error.

use glam::{DMat4, DVec2, DVec3, DVec4};

use super::{Camera, LensModel, Optics, Projection};
use crate::{Aabb, Scene};

/// About so many of a scene's triangles stand for it.
const SAMPLES: usize = 1024;

/// A real camera's principal point is within a few hundredths of the image's middle.
const MOST_OFF_CENTRE: f64 = 0.1;

impl Camera {
    /// The likely cause, in words, if the camera's view of a scene has turned out to show nothing.
    pub fn why_empty(&self, scene: &Scene) -> &'static str {
        let step = scene.triangle_count().div_ceil(SAMPLES).max(1);
        let points: Vec<DVec3> =
            scene.triangles().step_by(step).map(|it| it.in_world().centroid()).collect();
        let Ok(projection) = self.projection_through_lens(scene) else {
            return "the camera is impossible";
        };
        let depths = depths_in_image(&projection, &points);
        if points.is_empty() {
            "every object is hidden"
        } else if depths.is_empty() {
            let is_behind = points.iter().all(|&point| projection.project(point).is_none());
            let plainly = if is_behind {
                "the model is behind the camera"
            } else {
                "the model is outside the image"
            };
            self.mistaken_convention(scene, &points).unwrap_or(plainly)
        } else if depths.iter().all(|depth| !(projection.near()..=projection.far()).contains(depth))
        {
            "the model is not between near and far"
        } else if is_within_a_pixel(&projection, &scene.rough_bounds()) {
            "the model is smaller than a pixel; its unit may not be the camera's"
        } else {
            "its faces are edge-on or clear, or are culled or cut away"
        }
    }

    /// Why its intrinsics seem to be for an image of another size, in words, if they do.
    pub fn doubt_about_intrinsics(&self) -> Option<String> {
        let Optics::Calibrated { intrinsics, first_centre, .. } = self.optics else { return None };
        if self.curved_lens.is_some_and(|lens| lens.model() == LensModel::Equirectangular) {
            return None;
        }
        let (width, height) = self.size;
        let principal = intrinsics.z_axis.truncate();
        let suited = (2.0 * (principal + 0.5 - first_centre)).round();
        let off_centre = (suited / DVec2::new(width.into(), height.into()) - 1.0).abs() / 2.0;
        let likely = if suited.min_element() > 2.0 {
            format!("they would suit about {}x{}", suited.x, suited.y)
        } else {
            "they may not be in pixels".to_owned()
        };
        (off_centre.max_element() > MOST_OFF_CENTRE).then(|| {
            let DVec2 { x, y } = principal;
            format!("the intrinsics put the axis at ({x}, {y}), far from the middle of {width}x{height}; {likely}")
        })
    }

    /// Tries the extrinsics in the other conventions that people have them in.
    fn mistaken_convention(&self, scene: &Scene, points: &[DVec3]) -> Option<&'static str> {
        const FROM_OPENGL: DMat4 = DMat4::from_diagonal(DVec4::new(1.0, -1.0, -1.0, 1.0));
        let Optics::Calibrated { intrinsics, extrinsics, first_centre } = self.optics else {
            return None;
        };
        let readings = [
            (
                FROM_OPENGL * extrinsics,
                "the extrinsics may have OpenGL's axes; they need y down and z forward",
            ),
            (
                extrinsics.inverse(),
                "the extrinsics may lead from the camera to the world; they must lead the other way",
            ),
            (
                FROM_OPENGL * extrinsics.inverse(),
                "the extrinsics may be a pose in OpenGL's axes; they must lead from the world to y down and z forward",
            ),
        ];
        let points_seen = |extrinsics: DMat4| {
            let other = Self {
                optics: Optics::Calibrated { intrinsics, extrinsics, first_centre },
                ..*self
            };
            other.projection_through_lens(scene).map_or(0, |it| depths_in_image(&it, points).len())
        };
        let tried =
            readings.into_iter().rev().map(|(extrinsics, cause)| (points_seen(extrinsics), cause));
        tried
            .max_by_key(|&(count, _)| count)
            .filter(|&(count, _)| count > 0)
            .map(|(_, cause)| cause)
    }
}

fn depths_in_image(projection: &Projection, points: &[DVec3]) -> Vec<f64> {
    let [first, .., last] = projection.corners();
    let projected = points.iter().filter_map(|&point| projection.project(point));
    projected
        .filter(|(at, _)| at.cmpge(first).all() && at.cmple(last).all())
        .map(|(_, depth)| depth)
        .collect()
}

fn is_within_a_pixel(projection: &Projection, bounds: &Aabb) -> bool {
    let depth = projection.project(bounds.centre()).map_or(0.0, |(_, depth)| depth);
    bounds.size().max_element() < 2.0 * projection.pixel_size_at(depth)
}
