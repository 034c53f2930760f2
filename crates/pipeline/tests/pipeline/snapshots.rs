//! The helpers for users' own tests.

use hither::geometry::Aabb;
use hither::glam::{DVec3, Vec3};
use hither::shade::{Shade, Shading};
use hither::{Camera, Difference, Lens, snapshot};
use hither_fixtures::shapes;

use crate::studio::*;

#[test]
fn a_drawing_lists_its_strokes() {
    let cube = shapes::scene([shapes::cuboid(Aabb::new(DVec3::NEG_ONE, DVec3::ONE))]);
    let camera =
        Camera::look_at(DVec3::Z * 3.0, DVec3::ZERO, DVec3::Y, Lens::Perspective(90.0), (80, 80));
    assert_eq!(
        snapshot::drawing(&cube, &camera).unwrap().lines().last(),
        Some(r#"visible silhouette "mesh" 20,20 20,60 60,60 60,20 20,20"#)
    );
    let cycle = hither_fixtures::cycle();
    insta::assert_snapshot!(
        "cycle-drawing",
        snapshot::drawing(cycle.scene(), &cycle.camera((200, 150))).unwrap()
    );
}

#[test]
fn a_difference_names_its_pixels_and_draws_them() {
    let before = scene_of([(wall(0.0), paint(Vec3::ZERO))]);
    let mut after = before.clone();
    add(&mut after, pane((1.0, 1.0), (2.0, 1.0)), paint(Vec3::splat(0.002)));
    let (camera, unlit) = (flat_camera((3, 2)), || zbuffer().then(Shade::new(Shading::Unlit)));
    let (mut first, mut second) = (unlit(), unlit());
    let images = [&first.run(&before, &camera).unwrap(), &second.run(&after, &camera).unwrap()];

    assert!(Difference::of_images(images, 7).unwrap().is_empty());
    let difference = Difference::of_images(images, 6).unwrap();
    assert_eq!(difference.to_string(), "2 of 3x2 pixels differ: (1, 0), (1, 1)");
    assert_eq!(
        Difference::of_pixels(&after, &camera, [&images[0].pixels(), &images[1].pixels()]).unwrap(),
        difference
    );

    let mut file = Vec::new();
    difference.write_png(&mut file, images[0]).unwrap();
    let mut reader = png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
    assert_eq!(
        reader.next_row().unwrap().unwrap().data()[..8],
        [171, 171, 171, 255, 232, 28, 60, 255]
    );
}
