//! Windows and user planes, in front of every strategy.

use hither::clip::{ClipToPlanes, ClipToWindow, Window};
use hither::cull::FaceCull;
use hither::geometry::{Aabb, Plane};
use hither::glam::{DVec3, dvec2, dvec3};
use hither::{Camera, Lens, Options, Pipeline, Strategies, VisibilityStage, ZBuffer};
use hither_fixtures::shapes;

fn pipelines() -> Vec<Pipeline> {
    Strategies::built_in()
        .for_pixels()
        .map(|it| it.pipeline(&Options::default()).unwrap())
        .collect()
}

fn from_above(lens: Lens) -> Camera {
    Camera::look_at(DVec3::Z * 5.0, DVec3::ZERO, DVec3::Y, lens, (80, 80))
}

#[test]
fn a_cut_shows_the_inside_of_a_solid() {
    let (scene, camera) =
        (shapes::scene([shapes::sphere(DVec3::ZERO, 1.0, 200)]), from_above(Lens::Parallel(2.0)));
    for pipeline in pipelines() {
        let mut pipeline =
            pipeline.preceded_by(ClipToPlanes::new(Plane::new(DVec3::Z * 0.6, -DVec3::Z)));
        let pixels = pipeline.run(&scene, &camera).unwrap();
        for (x, y) in (0..80).flat_map(|x| (0..80).map(move |y| (x, y))) {
            let radius = ((dvec2(x.into(), y.into()) + 0.5) / 40.0 - 1.0).length();
            let height = (1.0 - radius * radius).sqrt();
            if radius < 0.95 && (radius - 0.8).abs() > 0.002 {
                let expected = if radius < 0.8 { 5.0 + height } else { 5.0 - height };
                assert!(
                    (f64::from(pixels.at(x, y).unwrap().1) - expected).abs() < 2e-3,
                    "at {x}, {y}"
                );
            }
        }
    }
}

#[test]
fn a_window_keeps_its_pixels_and_no_others() {
    let scene = shapes::scene([shapes::sphere(dvec3(0.1, 0.2, 0.0), 2.0, 60)]);
    let window = Window::new(dvec2(20.0, 7.0), dvec2(55.0, 90.0)).unwrap();
    for camera in [Lens::Perspective(40.0), Lens::Parallel(4.0)].map(from_above) {
        for (mut whole, cut) in pipelines().into_iter().zip(pipelines()) {
            let mut cut = cut.preceded_by(ClipToWindow::new(window));
            let (whole, cut) =
                (whole.run(&scene, &camera).unwrap(), cut.run(&scene, &camera).unwrap());
            for (x, y) in (0..80).flat_map(|x| (0..80).map(move |y| (x, y))) {
                match (whole.at(x, y).filter(|_| (20..55).contains(&x) && y >= 7), cut.at(x, y)) {
                    (Some(a), Some(b)) => assert!((a.1 - b.1).abs() < 1e-2, "at {x}, {y}"),
                    (a, b) => assert_eq!(a, b, "at {x}, {y}"),
                }
            }
        }
    }
}

#[test]
fn cutting_after_automatic_culling_is_an_error_and_not_a_hole() {
    let scene = shapes::scene([shapes::cuboid(Aabb::new(-DVec3::ONE, DVec3::ONE))]);
    let depth_with = |normal| {
        let cut = ClipToPlanes::new(Plane::new(DVec3::ZERO, normal));
        let mut pipeline = Pipeline::new(FaceCull::default().then(cut).then(ZBuffer::default()));
        pipeline.run(&scene, &from_above(Lens::Parallel(4.0))).map(|it| it.at(40, 40).unwrap().1)
    };
    assert_eq!(depth_with(DVec3::Z).unwrap(), 4.0);
    assert!(depth_with(-DVec3::Z).unwrap_err().to_string().contains("before the face cull"));
}
