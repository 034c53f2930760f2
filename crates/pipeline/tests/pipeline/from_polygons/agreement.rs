//! The nearest surface at every pixel, however the work is shared.

use hither_fixtures::{Judge, soups};
use hither_raster::{Rect, SnappedTriangle};
use hither_scanline::{Scanline, ScanlineZBuffer};
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::{DVec3, dvec3};
use hither_stage::geometry::{Camera, Lens, Scene};
use hither_stage::{Clusters, Frame, Pixels, VisibilityStage};
use hither_warnock::Warnock;
use proptest::prelude::*;

use super::{Stage, project, render};

/// The depth and triangle of the nearest of all the samples that the fill rule gives each pixel.
fn nearest_samples(scene: &Scene, camera: &Camera) -> (Vec<f32>, Vec<u32>) {
    let (arena, mut project, (width, height)) = (Bump::new(), project(), camera.size());
    let mut frame = Frame::new(scene, camera, &arena).unwrap();
    let clusters = Clusters::all(&mut frame);
    let mut nearest = vec![None; (width * height) as usize];
    for polygon in project.run(&mut frame, clusters).unwrap().as_slice() {
        for shape in SnappedTriangle::fan(polygon.vertices()) {
            shape.unwrap().for_each_sample(&Rect::of_size((width, height)), |x, y, depth| {
                let sample =
                    (frame.projection().depth_from_screen(depth.into()) as f32, polygon.triangle());
                let slot = &mut nearest[(y * width as i32 + x) as usize];
                if slot.is_none_or(|known| sample < known) {
                    *slot = Some(sample);
                }
            });
        }
    }
    nearest.into_iter().map(|it| it.unwrap_or((0.0, Pixels::NOTHING))).unzip()
}

/// Checks a view against the fill rule, which settles the edges that the judge leaves open, and
/// against the judge. Returns how many pixels the fill rule itself gets wrong: snapping can open a
/// crack where one triangle's corner lies on another's edge in the image.
fn check(stage: &mut impl Stage, scene: &Scene, camera: &Camera) -> usize {
    let (picture, name) = (render(stage, scene, camera), stage.name());
    let (depths, triangles) = nearest_samples(scene, camera);
    for (found, expected) in picture.depths.iter().zip(&depths) {
        assert!((found - expected).abs() <= 1e-6 * expected, "{name}: {found} for {expected}");
    }
    let judge = Judge::new(scene, camera).unwrap();
    let [wrong, cracks] = [(picture.depths, picture.triangles), (depths, triangles)]
        .map(|maps| judge.wrong_pixels(&Pixels::new(camera.size(), &maps.0, &maps.1).unwrap()));
    assert_eq!(wrong, cracks, "{name}");
    cracks.len()
}

#[test]
fn the_fixtures_are_right_and_leave_no_trace_in_the_next_view() {
    let (mut spanning, mut zbuffer) = (Scanline::default(), ScanlineZBuffer::default());
    let mut warnock = Warnock::default();
    for size in [(131, 75), (75, 131), (1, 1)] {
        for fixture in hither_fixtures::small() {
            assert_eq!(check(&mut spanning, fixture.scene(), &fixture.camera(size)), 0);
            assert_eq!(check(&mut zbuffer, fixture.scene(), &fixture.camera(size)), 0);
            assert_eq!(check(&mut warnock, fixture.scene(), &fixture.camera(size)), 0);
        }
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    for fixture in hither_fixtures::small() {
        let (scene, camera) = (fixture.scene(), fixture.camera((120, 150)));
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| {
                [
                    render(&mut Scanline::default(), scene, &camera),
                    render(&mut ScanlineZBuffer::default(), scene, &camera),
                    render(&mut Warnock::default(), scene, &camera),
                ]
            })
        });
        assert!(one == three, "{}", fixture.name());
    }
}

proptest! {
    #![proptest_config(soups::seeded(200, 1970))]

    #[test]
    fn random_and_grid_aligned_scenes_are_right(
        triangles in soups::either(1..24),
        eye in prop::sample::select(vec![DVec3::Z * 4.0, DVec3::splat(3.0), dvec3(0.6, -0.3, 1.7)]),
        lens in prop::sample::select(vec![Lens::Parallel(7.0), Lens::Perspective(90.0)]),
    ) {
        let camera = Camera::look_at(eye, DVec3::ZERO, DVec3::Y, lens, (49, 49));
        let (scene, camera) = (soups::scene(&triangles), camera.with_near(0.25).with_far(8.0));
        check(&mut Scanline::default(), &scene, &camera);
        check(&mut ScanlineZBuffer::default(), &scene, &camera);
        check(&mut Warnock::default(), &scene, &camera);
    }
}
