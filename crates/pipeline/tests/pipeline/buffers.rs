//! Drawing into finished pixels, merging them, and masking them.

use hither::clip::{FillRule, Region};
use hither::glam::{DVec3, Vec3, dvec2, dvec3};
use hither::raster::{Mask, Rect};
use hither::shade::{Samples, Shade};
use hither::{Camera, Lens, Mesh, PixelBuffer, Scene};
use hither_fixtures::{shapes, soups};
use proptest::prelude::*;

use crate::studio::*;

proptest! {
    #![proptest_config(soups::seeded(150, 6))]

    /// On the grid, many faces coincide, and fight to the last bit.
    #[test]
    fn drawing_in_parts_equals_drawing_at_once(triangles in soups::either(2..14), is_parallel: bool) {
        let scene = scene_of(triangles.iter().enumerate().map(|(index, corners)| {
            let mesh = Mesh::new(corners.map(DVec3::from).into(), vec![[0, 1, 2]]).unwrap();
            (mesh, paint(Vec3::ONE).with_opacity(if index % 4 == 3 { 0.5 } else { 1.0 }))
        }));
        let lens = if is_parallel { Lens::Parallel(7.0) } else { Lens::Perspective(70.0) };
        let (camera, mut pipeline) = (Camera::look_at(dvec3(2.3, 1.1, 3.6), DVec3::ZERO, DVec3::Y, lens, (64, 48)), zbuffer());

        let [mut growing, mut first, mut rest] = std::array::from_fn(|_| PixelBuffer::default());
        for turn in [2, 0, 1] {
            let is_due = |instance: &hither::geometry::Instance| instance.object().index() % 3 == turn;
            pipeline.draw_into(&mut growing, &scene, &camera, is_due).unwrap();
            pipeline.draw_into(if turn == 0 { &mut first } else { &mut rest }, &scene, &camera, is_due).unwrap();
        }
        rest.merge(&first.pixels()).unwrap();
        let at_once = PixelBuffer::of(&pipeline.run(&scene, &camera).unwrap()).unwrap();
        prop_assert!(growing == at_once && rest == at_once);
        rest.merge(&at_once.pixels()).unwrap();
        prop_assert!(rest == at_once);
    }
}

#[test]
fn coincident_faces_merge_to_the_bit() {
    let corners =
        [(-9.0, -9.0), (9.0, -9.0), (9.0, 9.0), (-9.0, 9.0)].map(|(x, y)| dvec3(x, y, 0.0));
    let scene = shapes::scene(
        [1, 1, 7].map(|cells| shapes::grid(corners.map(|it| it * f64::from(cells)), cells)),
    );
    let camera = Camera::look_at(
        dvec3(0.001, 0.002, 3.7),
        DVec3::ZERO,
        DVec3::Y,
        Lens::Perspective(40.0),
        (200, 200),
    );
    let (mut pipeline, mut buffer) = (zbuffer(), PixelBuffer::default());
    for (object, _) in scene.objects() {
        pipeline.draw_into(&mut buffer, &scene, &camera, |it| it.object() == object).unwrap();
    }
    assert!(buffer.pixels() == pipeline.run(&scene, &camera).unwrap());
}

#[test]
fn a_scene_may_grow_between_draws_but_not_the_image() {
    let (mut scene, camera) = (Scene::new(), flat_camera((3, 1)));
    let (mut pipeline, mut buffer) = (zbuffer(), PixelBuffer::default());
    for mesh in [pane((0.0, 2.0), (1.0, 2.0)), wall(1.0), pane((2.0, 3.0), (3.0, 3.0))] {
        let new = scene.add("pane", mesh).unwrap();
        pipeline.draw_into(&mut buffer, &scene, &camera, |it| it.object() == new).unwrap();
    }
    assert_eq!(buffer.pixels().depths(), [8.0, 9.0, 7.0]);
    let error =
        pipeline.draw_into(&mut buffer, &scene, &flat_camera((4, 1)), |_| true).unwrap_err();
    assert_eq!(error.to_string(), "the pixels are 4x1, but 3x1 are needed");
}

#[test]
fn a_mask_keeps_just_its_pixels_in_maps_and_pictures() {
    let scene =
        scene_of([(wall(0.0), paint(Vec3::X)), (wall(1.0), paint(Vec3::Y).with_opacity(0.5))]);
    let notched = [
        (0.0, 0.0),
        (4.0, 0.0),
        (4.0, 3.0),
        (3.0, 3.0),
        (3.0, 1.0),
        (1.0, 1.0),
        (1.0, 2.0),
        (0.0, 2.0),
    ];
    let region = Region::new([notched.map(|(x, y)| dvec2(x, y))], FillRule::NonZero).unwrap();
    for (mask, wanted) in [
        (Mask::scissor(Rect::new(1..3, 1..9)), ".... .##. .##."),
        (Mask::inside(region), "#### #..# ...#"),
        (Mask::new(|x, y| x == y), "#... .#.. ..#."),
    ] {
        let mut pipeline = zbuffer().then(mask).shaded(Shade::default(), Samples::Four);
        let image = pipeline.run(&scene, &flat_camera((4, 3))).unwrap();
        for (index, is_kept) in (0..).zip(wanted.replace(' ', "").chars().map(|it| it == '#')) {
            let (x, y, pixels) = (index % 4, index / 4, image.pixels());
            assert_eq!(
                (pixels.at(x, y).is_some(), pixels.fragments_at(x, y).len()),
                (is_kept, is_kept.into())
            );
            assert_eq!(image.colours()[index as usize][3], if is_kept { 255 } else { 0 });
        }
    }
}
