//! With and without the shortcuts, against the judge and against known answers.

#![cfg(test)]

use hither_fixtures::{Judge, shapes, soups};
use hither_weiler_atherton::WeilerAtherton;
use hither_weiler_atherton::clip::ClipAndProject;
use hither_weiler_atherton::raster::Paint;
use hither_weiler_atherton::stage::bumpalo::Bump;
use hither_weiler_atherton::stage::geometry::glam::{DVec2, DVec3, dvec3};
use hither_weiler_atherton::stage::geometry::{Camera, Lens, Scene, polygon};
use hither_weiler_atherton::stage::{Clusters, Frame, VisibilityStage, counter, kind};

type Rings = Vec<Vec<DVec2>>;

/// Each region's triangle and rings, and the comparisons that it took to find them. They must also be right.
fn regions(scene: &Scene, camera: &Camera, takes_shortcuts: bool) -> (Vec<(u32, Rings)>, u64) {
    let mut stages =
        ClipAndProject::default().then(WeilerAtherton::default().with_shortcuts(takes_shortcuts));
    let (arena, mut paint) = (Bump::new(), Paint::<kind::Regions>::default());
    let mut frame = Frame::new(scene, camera, &arena).unwrap();
    let everything = Clusters::all(&mut frame);
    let regions = stages.run(&mut frame, everything).unwrap();
    let owned = regions.as_slice().iter();
    let owned = owned
        .map(|it| (it.triangle(), it.rings().iter().map(|ring| ring.to_vec()).collect()))
        .collect();
    let pixels = paint.run(&mut frame, regions).unwrap();
    assert_eq!(Judge::new(scene, camera).unwrap().wrong_pixels(&pixels), [], "{takes_shortcuts}");
    (owned, frame.stats().counter(counter::COMPARISONS))
}

fn assert_shortcuts_change_no_area(scene: &Scene, camera: &Camera) {
    let [with, without] = [true, false].map(|takes_shortcuts| {
        let mut areas = vec![0.0; scene.triangle_count()];
        for (triangle, rings) in regions(scene, camera, takes_shortcuts).0 {
            areas[triangle as usize] +=
                rings.iter().map(|ring| polygon::signed_area(ring)).sum::<f64>();
        }
        areas
    });
    assert!(
        with.iter().zip(&without).all(|(a, b)| (a - b).abs() < 1e-4),
        "{with:?} for {without:?}"
    );
}

/// A view in which no edge is level and every crossing has to be rounded.
fn oblique() -> Camera {
    Camera::look_at(dvec3(1.3, -0.9, 7.0), DVec3::ZERO, DVec3::Y, Lens::Perspective(50.0), (48, 48))
}

fn mesh_before_a_wall(cells: u32) -> Scene {
    let mut scene = soups::scene(&[[[-9.0, -9.0, 0.0], [30.0, -9.0, 0.0], [-9.0, 30.0, 0.0]]]);
    let square =
        [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|(x, y)| dvec3(x, y, 0.1));
    scene.add("mesh", shapes::grid(square, cells)).unwrap();
    scene
}

#[test]
fn awkward_scenes_are_right_either_way() {
    for number in 0..200 {
        let (triangles, camera) = soups::numbered(number);
        assert_shortcuts_change_no_area(&soups::scene(&triangles), &camera);
    }
}

#[test]
fn so_are_cycles_and_solids_that_pierce_each_other() {
    for fixture in [hither_fixtures::cycle(), hither_fixtures::piercing()] {
        assert_shortcuts_change_no_area(fixture.scene(), &fixture.camera((96, 64)));
    }
}

#[test]
fn a_mesh_in_front_of_a_face_leaves_one_clean_hole() {
    for cells in [1, 4, 25] {
        let (regions, _) = regions(&mesh_before_a_wall(cells), &oblique(), true);
        let of_wall = regions.iter().filter(|it| it.0 == 0).flat_map(|it| &it.1);
        assert_eq!(of_wall.map(Vec::len).collect::<Vec<_>>(), [4, 4], "{cells} cells");
    }
}

#[test]
fn the_shortcuts_save_most_comparisons() {
    let [with, without] =
        [true, false].map(|it| regions(&mesh_before_a_wall(25), &oblique(), it).1);
    assert!(5 * with < without, "{with} for {without}");
}
