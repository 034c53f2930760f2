//! Buffers and maps from view to view.

#![cfg(test)]

use hither_kit::stage::bumpalo::Bump;
use hither_kit::stage::geometry::{Camera, Scene, View};
use hither_kit::stage::{Error, Frame, PixelBuffer};
use hither_kit::{Maps, fit_to_image};

#[test]
fn a_buffer_is_cleared_only_when_its_length_changes() {
    let (scene, arena) = (Scene::new(), Bump::new());
    let frame = Frame::new(&scene, &Camera::framing(&scene, View::Iso, (4, 3)), &arena).unwrap();
    for (length, expected) in [(5, 0), (12, 7), (13, 0)] {
        let mut buffer = vec![7_u8; length];
        fit_to_image(&frame, &mut buffer).unwrap();
        assert_eq!(buffer, [expected; 12]);
    }
}

#[test]
fn an_image_beyond_any_memory_is_an_error() {
    let (scene, arena) = (Scene::new(), Bump::new());
    let camera = Camera::framing(&scene, View::Iso, (Camera::MAX_SIDE, Camera::MAX_SIDE));
    // 2⁵⁰ bytes, which is more than a process can address.
    let mut buffer: Vec<[[[u64; 32]; 32]; 32]> = Vec::new();
    let result = fit_to_image(&Frame::new(&scene, &camera, &arena).unwrap(), &mut buffer);
    assert!(matches!(result, Err(Error::OutOfMemory { .. })));
}

#[test]
fn maps_that_a_caller_keeps_are_not_copied_and_not_drawn_on_again() {
    let (scene, arena, mut maps) = (Scene::new(), Bump::new(), Maps::default());
    let frame = Frame::new(&scene, &Camera::framing(&scene, View::Iso, (4, 3)), &arena).unwrap();
    let draw = |maps: &mut Maps, triangle| {
        maps.fit(&frame).unwrap().write(1, 2, 5.0, triangle);
        maps.pixels().unwrap().triangles().as_ptr()
    };
    let first = draw(&mut maps, 7);
    assert!(maps.outlast(&frame));
    assert_eq!(draw(&mut maps, 7), first);

    let kept = PixelBuffer::of(&maps.pixels().unwrap()).unwrap();
    assert!(!maps.outlast(&frame));
    assert_ne!(draw(&mut maps, 8), first);
    let (_, triangles) = kept.into_maps();
    assert_eq!((triangles.as_ptr(), triangles[9]), (first, 7));
}

#[test]
fn bands_of_any_height_cover_the_rows_once() {
    let (scene, mut maps) = (Scene::new(), Maps::default());
    let projection = Camera::framing(&scene, View::Iso, (4, 30)).projection(&scene).unwrap();
    for height in [0, 1, 7, 20, usize::MAX] {
        let rows = maps.fit_rows(&projection, 10..99).split(height).flat_map(|band| band.rows());
        assert!(rows.eq(10..30), "{height}");
    }
    assert_eq!(maps.fit_rows(&projection, 40..50).split(4).count(), 0);
}
