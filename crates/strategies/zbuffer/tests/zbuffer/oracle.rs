//! The whole algorithm on one screen: every triangle against every pixel of its box.

use hither_clip::ViewClipper;
use hither_raster::GUARD_BAND;
use hither_stage::geometry::glam::{DVec2, DVec3};
use hither_stage::geometry::{Camera, Scene};

/// For each pixel, all the triangles that cover it with their depths, nearest first.
pub(crate) fn layers(scene: &Scene, camera: &Camera) -> Vec<Vec<(u32, f64)>> {
    let projection = camera.projection(scene).unwrap();
    let clipper = ViewClipper::new(&projection).with_guard_band(GUARD_BAND).without_far_cut();
    let (width, height) = camera.size();
    let mut layers = vec![Vec::new(); (width * height) as usize];

    for triangle in scene.triangles() {
        let instance = triangle.instance();
        let matrix = projection.matrix_for(instance.transform());
        let in_mesh = instance.mesh().triangle(triangle.index()).unwrap().0;
        let Some(polygon) = clipper.clip(&in_mesh.map(|it| matrix * it.extend(1.0))) else {
            continue;
        };
        for pair in polygon.vertices()[1..].windows(2) {
            let on_screen = [polygon.vertices()[0], pair[0], pair[1]];
            let [a, b, c] = on_screen.map(snap);
            let (min, max) = (a.min(b).min(c), a.max(b).max(c).ceil());
            for y in min.y as u32..height.min(max.y as u32) {
                for x in min.x as u32..width.min(max.x as u32) {
                    let centre = DVec2::new(x.into(), y.into()) + 0.5;
                    let Some(weights) = weights([a, b, c], centre) else { continue };
                    let depth =
                        projection.depth_from_screen(weights.dot(on_screen.map(|it| it.z).into()));
                    layers[(y * width + x) as usize].push((triangle.number(), depth));
                }
            }
        }
    }
    for pixel in &mut layers {
        pixel.retain(|layer| layer.1 <= projection.far());
        pixel.sort_by(|a, b| a.1.total_cmp(&b.1));
    }
    layers
}

fn snap(point: DVec3) -> DVec2 {
    point.truncate().map(|it| (it * 256.0).round_ties_even() / 256.0)
}

/// The barycentric coordinates of a covered point. On the grid, `f64` has the areas exactly.
fn weights([a, b, c]: [DVec2; 3], point: DVec2) -> Option<DVec3> {
    let area = (b - a).perp_dot(c - a);
    let weight = |from: DVec2, to: DVec2| {
        let along = (to - from) * area.signum();
        let part = along.perp_dot(point - from);
        let is_top_or_left = along.y < 0.0 || (along.y == 0.0 && along.x > 0.0);
        (part > 0.0 || (part == 0.0 && is_top_or_left)).then_some(part / area.abs())
    };
    Some(DVec3::new(weight(b, c)?, weight(c, a)?, weight(a, b)?))
}
