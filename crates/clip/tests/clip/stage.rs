//! From a scene to polygons in the image.

use hither_clip::ClipAndProject;
use hither_clip::glam::{DAffine3, DVec2, DVec3};
use hither_fixtures::{Judge, shapes};
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::{Aabb, Camera, Lens, Mesh, Scene, Sides, View, polygon};
use hither_stage::{Clusters, Frame, Pixels, Polygon, VisibilityStage};
use proptest::prelude::*;

use crate::seeded;

const SIZE: (u32, u32) = (40, 30);

fn from_origin(lens: Lens) -> Camera {
    Camera::look_at(DVec3::ZERO, DVec3::NEG_Z, DVec3::Y, lens, SIZE)
}

fn with_polygons<T>(
    scene: &Scene,
    camera: &Camera,
    sides: Sides,
    read: impl FnOnce(&[Polygon<'_>]) -> T,
) -> T {
    let (arena, mut stage) = (Bump::new(), ClipAndProject::default());
    let mut frame = Frame::new(scene, camera, &arena).unwrap();
    let mut clusters = Clusters::all(&mut frame);
    clusters.retain(|candidate| {
        candidate.restrict_to(sides);
        true
    });
    read(stage.run(&mut frame, clusters).unwrap().as_slice())
}

fn numbers(polygons: &[Polygon<'_>]) -> Vec<u32> {
    polygons.iter().map(Polygon::triangle).collect()
}

fn outline(polygon: &Polygon<'_>) -> Vec<DVec2> {
    polygon.vertices().iter().map(|vertex| vertex.truncate()).collect()
}

fn area(polygons: &[Polygon<'_>]) -> f64 {
    polygons.iter().map(|it| polygon::signed_area(&outline(it)).abs()).sum()
}

/// Finds the nearest polygon at each pixel in the slowest way, and lets the judge check that.
fn wrong_pixels(scene: &Scene, camera: &Camera) -> Vec<(u32, u32)> {
    let projection = camera.projection(scene).unwrap();
    let centres =
        (0..SIZE.1).flat_map(|y| (0..SIZE.0).map(move |x| DVec2::new(x.into(), y.into()) + 0.5));
    let (depths, triangles): (Vec<_>, Vec<_>) = with_polygons(scene, camera, Sides::Both, |all| {
        let nearest = |centre| {
            let covering = all.iter().filter(|polygon| covers(polygon, centre));
            let hits = covering.map(|it| {
                (projection.depth_from_screen(it.plane().at(centre)) as f32, it.triangle())
            });
            hits.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((0.0, Pixels::NOTHING))
        };
        centres.map(nearest).unzip()
    });
    Judge::new(scene, camera)
        .unwrap()
        .wrong_pixels(&Pixels::new(SIZE, &depths, &triangles).unwrap())
}

fn covers(polygon: &Polygon<'_>, point: DVec2) -> bool {
    let to_vertices = polygon.vertices().iter().map(|vertex| vertex.truncate() - point);
    let turns = to_vertices.clone().zip(to_vertices.cycle().skip(1)).map(|(a, b)| a.perp_dot(b));
    turns.clone().all(|turn| turn >= 0.0) || turns.clone().all(|turn| turn <= 0.0)
}

#[test]
fn a_floor_that_passes_behind_the_eye_fills_the_image_up_to_its_far_edge() {
    let corners = [(-99.0, 99.0), (99.0, 99.0), (99.0, -15.0), (-99.0, -15.0)];
    let scene = shapes::scene([shapes::quad(corners.map(|(x, z)| DVec3::new(x, -1.0, z)))]);
    let covered = with_polygons(&scene, &from_origin(Lens::Perspective(90.0)), Sides::Both, area);
    // The focal length is 15 pixels, so that edge is one pixel below the middle.
    assert!((covered - 40.0 * 14.0).abs() < 1e-9);
}

#[test]
fn only_what_lies_between_near_and_far_remains() {
    let corners = [(0.0, 0.0), (0.1, 0.0), (0.1, 0.1), (0.0, 0.1)];
    let quad = |depth: f64| shapes::quad(corners.map(|(x, y)| DVec3::new(x, y, -depth)));
    let scene = shapes::scene([0.5, 2.0, 20.0].map(quad));
    for lens in [Lens::Perspective(60.0), Lens::Parallel(1.0)] {
        let camera = from_origin(lens).with_near(1.0).with_far(10.0);
        assert_eq!(with_polygons(&scene, &camera, Sides::Both, numbers), [2, 3]);
    }
}

#[test]
fn a_mirror_keeps_the_outside_as_the_front() {
    let mut scene = shapes::scene([shapes::cuboid(Aabb::new(DVec3::NEG_ONE, DVec3::ONE))]);
    for x in [1.0, -1.0] {
        scene.set_transform(0, DAffine3::from_scale(DVec3::new(x, 1.0, 1.0))).unwrap();
        let camera = Camera::framing(&scene, View::Front, SIZE);
        let front = with_polygons(&scene, &camera, Sides::Front, numbers);
        let z_of = |&number: &u32| scene.triangle(number).unwrap().in_world().centroid().z;
        assert_eq!(front.iter().map(z_of).collect::<Vec<_>>(), [1.0, 1.0]);
        assert_eq!(with_polygons(&scene, &camera, Sides::Back, numbers).len(), 10);
    }
}

#[test]
fn the_small_fixtures_give_the_right_pixels_in_the_order_of_their_numbers() {
    for fixture in hither_fixtures::small() {
        let (scene, camera) = (fixture.scene(), fixture.camera(SIZE));
        assert_eq!(wrong_pixels(scene, &camera), [], "{}", fixture.name());
        assert!(with_polygons(scene, &camera, Sides::Both, numbers).is_sorted());
    }
}

fn point() -> impl Strategy<Value = DVec3> {
    prop::array::uniform3(-1.0..1.0).prop_map(DVec3::from_array)
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn triangles_all_round_the_eye_give_the_right_pixels(
        corners in prop::collection::vec(point(), 12),
        lens in prop::sample::select(vec![Lens::Perspective(100.0), Lens::Parallel(1.0)]),
        range in prop::option::of((0.01..0.3, 0.4..1.0)),
    ) {
        let indices = (0..10).map(|first| [first, first + 1, first + 2]).collect();
        let (scene, camera) = (shapes::scene([Mesh::new(corners, indices).unwrap()]), from_origin(lens));
        let camera = range.map_or(camera, |(near, far)| camera.with_near(near).with_far(far));
        prop_assert_eq!(wrong_pixels(&scene, &camera), []);
    }

    #[test]
    fn the_walls_of_a_room_tile_the_image_at_any_scale_and_place(
        [eye, target, up] in prop::array::uniform3(point()),
        (scale, offset) in prop::sample::select(vec![(1.0, 0.0), (1e-9, 0.0), (1e9, 0.0), (0.1, 4e6)]),
    ) {
        let place = |point: DVec3| point * scale + offset;
        let scene = shapes::scene([shapes::cuboid(Aabb::new(place(DVec3::NEG_ONE), place(DVec3::ONE)))]);
        let camera = Camera::look_at(place(eye), place(target), up, Lens::Perspective(120.0), SIZE);
        prop_assert!((with_polygons(&scene, &camera, Sides::Both, area) - 1200.0).abs() < 1e-6);
    }
}
