//! The stages that clip polygons and lines. `hither`'s tests have those that clip clusters.

use hither_clip::geometry::polygon::signed_area;
use hither_clip::geometry::{Camera, Lens, Plane, Scene};
use hither_clip::glam::{DVec3, dvec2, dvec3};
use hither_clip::{ClipAndProject, ClipToPlanes, ClipToWindow, LineClipper, Window};
use hither_stage::bumpalo::Bump;
use hither_stage::{Clusters, Frame, Line, LineKind, Lines, VisibilityStage, kind};

use crate::figures::assert_close;

/// A pixel is a unit at a depth of 8, and the origin is in the middle of the image.
fn cameras() -> [Camera; 2] {
    [Lens::Perspective(90.0), Lens::Parallel(16.0)]
        .map(|lens| Camera::look_at(DVec3::Z * 8.0, DVec3::ZERO, DVec3::Y, lens, (16, 16)))
}

fn window() -> Window {
    Window::new(dvec2(5.0, 6.0), dvec2(10.0, 20.0)).unwrap()
}

fn area_after(
    stage: impl VisibilityStage<Input = kind::Clusters, Output = kind::Polygons>,
    camera: &Camera,
) -> f64 {
    let (mut scene, arena, mut stage) = (Scene::new(), Bump::new(), stage);
    let corners =
        [(-4.0, -4.0), (4.0, -4.0), (4.0, 4.0), (-4.0, 4.0)].map(|(x, y)| dvec3(x, y, 0.0));
    scene.add("wall", hither_fixtures::shapes::grid(corners, 20)).unwrap();
    let mut frame = Frame::new(&scene, camera, &arena).unwrap();
    let clusters = Clusters::all(&mut frame);
    let polygons = stage.run(&mut frame, clusters).unwrap();
    let flat = polygons
        .as_slice()
        .iter()
        .map(|it| it.vertices().iter().map(|it| it.truncate()).collect::<Vec<_>>());
    flat.map(|it| -signed_area(&it)).sum()
}

#[test]
fn faces_are_cut_alike_before_and_after_projection() {
    let project = ClipAndProject::default;
    let plane = |point, normal| Plane::new(point, normal).unwrap();
    let through_the_eye = |normal| vec![plane(DVec3::Z * 8.0, normal)];
    let corner =
        vec![plane(DVec3::X, dvec3(1.0, 0.0, 0.3)), plane(DVec3::X, dvec3(-1.0, 1.0, -0.7))];
    for camera in cameras() {
        for (planes, expected) in [
            (corner.clone(), 7.5),
            (through_the_eye(DVec3::Z), 0.0),
            (through_the_eye(-DVec3::Z), 64.0),
        ] {
            assert_close(
                area_after(ClipToPlanes::new(planes.clone()).then(project()), &camera),
                expected,
            );
            assert_close(area_after(project().then(ClipToPlanes::new(planes)), &camera), expected);
        }
        assert_close(area_after(ClipToWindow::new(window()).then(project()), &camera), 30.0);
        assert_close(area_after(project().then(ClipToWindow::new(window())), &camera), 30.0);
    }
}

fn lines_after(
    mut stage: impl VisibilityStage<Input = kind::Lines, Output = kind::Lines>,
) -> Vec<Line> {
    let (scene, arena) = (Scene::new(), Bump::new());
    let mut frame = Frame::new(&scene, &cameras()[1], &arena).unwrap();
    let mut lines = [
        Line::new(LineKind::Crease, 3, [dvec3(0.0, 1.0, 8.0), dvec3(2.0, 1.0, 8.0)]),
        Line::new(LineKind::Crease, 7, [dvec3(0.0, 8.0, 4.0), dvec3(20.0, 8.0, 12.0)]),
    ];
    stage.run(&mut frame, Lines::new(&mut lines)).unwrap().as_slice().to_vec()
}

#[test]
fn lines_keep_their_depth_and_their_source() {
    for &clipper in LineClipper::ALL {
        let lines = lines_after(ClipToWindow::new(window()).with_line_clipper(clipper));
        assert_eq!(
            lines,
            [Line::new(LineKind::Crease, 7, [dvec3(5.0, 8.0, 6.0), dvec3(10.0, 8.0, 8.0)])]
        );
    }
    let lines = lines_after(ClipToPlanes::new(Plane::new(DVec3::Z * -2.0, -DVec3::Z)));
    assert_eq!(
        lines,
        [Line::new(LineKind::Crease, 7, [dvec3(15.0, 8.0, 10.0), dvec3(20.0, 8.0, 12.0)])]
    );
}
