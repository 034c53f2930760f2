//! The stage's behaviour from view to view, and with pixels that do not fit.

use std::time::Duration;

use hither_fixtures::shapes;
use hither_shade::{Shade, Shading};
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::{DAffine3, DVec3};
use hither_stage::geometry::{Camera, Lens, Scene, View};
use hither_stage::{Error, Frame, Pixels, VisibilityStage};

use crate::picture::{Picture, SIZE, scene_of, unshared};

/// Shades one row of pixels in a view of 2×1. Returns their colours and the time of preparation.
fn run(shade: &mut Shade, scene: &Scene, row: &[u32]) -> Result<(Vec<[u8; 4]>, Duration), Error> {
    let (arena, depths) = (Bump::new(), vec![1.0; row.len()]);
    let mut frame = Frame::new(scene, &Camera::framing(scene, View::Front, (2, 1)), &arena)?;
    let image = shade.run(&mut frame, Pixels::new((row.len() as u32, 1), &depths, row)?)?;
    Ok((image.colours().to_vec(), frame.stats().preparation()))
}

fn ball() -> Scene {
    scene_of(shapes::sphere(DVec3::ZERO, 1.0, 16))
}

#[test]
fn the_background_is_transparent_unless_it_is_given() {
    let (given, scene) = ([1, 2, 3, 4], ball());
    for (mut shade, expected) in
        [(Shade::default(), [0; 4]), (Shade::default().with_background(given), given)]
    {
        run(&mut shade, &scene, &[0, 0]).unwrap();
        let (colours, _) = run(&mut shade, &scene, &[Pixels::NOTHING, 0]).unwrap();
        assert_eq!((colours[0], colours[1][3]), (expected, 255));
    }
}

#[test]
fn pixels_of_another_view_are_refused() {
    let message = |row| run(&mut Shade::default(), &ball(), row).unwrap_err().to_string();
    assert_eq!(message(&[0; 3]), "the pixels are 3x1, but 2x1 are needed");
    assert_eq!(message(&[0, 999]), "the result shows triangle 999, which the scene does not have");
}

#[test]
fn a_triangle_that_the_ray_misses_or_grazes_is_still_lit() {
    let [o, x, y, z] = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z];
    let scene = scene_of(unshared([[o, x, y], [o, y, z], [o, o, o], [o, x, DVec3::NAN]]));
    for row in [[0, 1], [2, 3]] {
        let (colours, _) = run(&mut Shade::default(), &scene, &row).unwrap();
        assert!(colours.as_flattened().iter().all(|&channel| channel > 40), "{colours:?}");
    }
}

#[test]
fn a_long_row_is_painted_without_seams() {
    let corners = [(-9.0, -1.0), (9.0, -1.0), (9.0, 1.0), (-9.0, 1.0)];
    let wall = scene_of(shapes::quad(corners.map(|(x, y)| DVec3::new(x, y, 0.0))));
    let lens = Lens::Perspective(0.1);
    let camera = Camera::look_at(DVec3::Z * 3.0, DVec3::ZERO, DVec3::Y, lens, (1000, 1));
    let picture = Picture::new(Shading::Smooth, &wall, &camera);
    assert!(picture.colours_where(|_| true).len() > 10);
    assert!(picture.pixels().windows(2).all(|it| it[0].colour[1].abs_diff(it[1].colour[1]) <= 1));
}

#[test]
fn only_the_first_smooth_view_of_a_scene_prepares() {
    let (scene, mut smooth) = (ball(), Shade::default());
    let prepares = |shade: &mut Shade| !run(shade, &scene, &[0, 1]).unwrap().1.is_zero();
    assert_eq!([prepares(&mut smooth), prepares(&mut smooth)], [true, false]);
    assert!(!prepares(&mut Shade::new(Shading::Flat)));
}

#[test]
fn a_reused_stage_gives_what_a_new_one_would() {
    let (ball, rod) = (ball(), scene_of(shapes::cylinder(DVec3::ZERO, 1.0, 2.0, 16)));
    let (mut moved, mut both) = (ball.clone(), ball.clone());
    moved.set_transform(0, DAffine3::from_scale(DVec3::new(1.0, -2.0, 1.0))).unwrap();
    both.add("rod", shapes::cylinder(DVec3::X, 0.5, 2.0, 16)).unwrap();
    let mut reused = Shade::default();
    for (scene, size) in [(&ball, SIZE), (&moved, (9, 30)), (&both, (30, 9)), (&rod, SIZE)] {
        let camera = Camera::framing(scene, View::Iso, size);
        assert!(
            Picture::by(&mut reused, scene, &camera)
                == Picture::new(Shading::Smooth, scene, &camera)
        );
    }
}

#[test]
fn the_number_of_threads_leaves_no_trace() {
    let part = hither_fixtures::part();
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon_core::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Picture::new(Shading::Smooth, part.scene(), &part.camera(SIZE)))
    });
    assert!(one == three);
}
