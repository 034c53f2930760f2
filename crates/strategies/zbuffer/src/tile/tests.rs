//! The vector kernels, against the plain walk over a triangle's samples.

use hither_raster::{Rect, SnappedTriangle};
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::{DVec3, dvec3};
use hither_stage::geometry::{Camera, Lens, Scene};
use hither_stage::{Frame, Pixels, VectorWidth};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::DepthTile;
use crate::canvas::Canvas;

const SIZE: (u32, u32) = (250, 131);

/// In a parallel view, screen depths come out as they went in.
fn flushed(tile: &mut DepthTile) -> Vec<(u32, f32)> {
    let camera = Camera::look_at(DVec3::Z, DVec3::ZERO, DVec3::Y, Lens::Parallel(1.0), SIZE);
    let (scene, arena, mut canvas) = (Scene::new(), Bump::new(), Canvas::default());
    let frame = Frame::new(&scene, &camera.with_far(100.0), &arena).unwrap();
    tile.flush(&canvas.share(&frame).unwrap());
    let pixels = canvas.pixels().unwrap();
    pixels.triangles().iter().copied().zip(pixels.depths().iter().copied()).collect()
}

fn tile_with(width: VectorWidth, triangles: &[[DVec3; 3]]) -> DepthTile {
    let mut tile = DepthTile::new(width);
    tile.move_to(&Rect::of_size(SIZE));
    for (number, &corners) in (0..).zip(triangles) {
        tile.draw_triangle(&SnappedTriangle::new(corners).unwrap(), number);
    }
    tile
}

fn corner() -> impl Strategy<Value = DVec3> {
    let coordinate = || {
        prop_oneof![
            4 => -20.0..270.0,
            2 => (-40..540).prop_map(|halves| f64::from(halves) / 2.0),
            1 => -8192.0..73728.0,
            1 => prop::sample::select(&[-8192.0, 73728.0][..]),
        ]
    };
    (coordinate(), coordinate(), 1.0..99.0).prop_map(DVec3::from)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_tile_draws_the_triangle_s_samples(corners in [corner(), corner(), corner()]) {
        let mut expected = vec![(Pixels::NOTHING, 0.0); (SIZE.0 * SIZE.1) as usize];
        SnappedTriangle::new(corners).unwrap().for_each_sample(&Rect::of_size(SIZE), |x, y, depth| {
            expected[(y * SIZE.0 as i32 + x) as usize] = (0, depth);
        });
        let drawn = flushed(&mut tile_with(VectorWidth::Widest, &[corners]));
        for (drawn, expected) in drawn.iter().zip(&expected) {
            prop_assert!(drawn.0 == expected.0 && (drawn.1 - expected.1).abs() < 1e-4);
        }
        prop_assert!(drawn == flushed(&mut tile_with(VectorWidth::Scalar, &[corners])));
    }

    #[test]
    fn what_a_tile_calls_hidden_is_hidden(
        triangles in prop::collection::vec([corner(), corner(), corner()], 1..12),
        (left, top, width, height) in (0..220, 0..100, 1..30, 1..30),
        nearest in 1.0_f32..99.0,
    ) {
        let mut tile = tile_with(VectorWidth::Widest, &triangles);
        let bounds = Rect::new(left..left + width, top..top + height);
        if tile.hides(&bounds, nearest) {
            let drawn = flushed(&mut tile);
            for (x, y) in bounds.columns().flat_map(|x| bounds.rows().map(move |y| (x, y))) {
                let (triangle, depth) = drawn[(y * SIZE.0 as i32 + x) as usize];
                prop_assert!(triangle != Pixels::NOTHING && depth < nearest);
            }
        }
    }
}

#[test]
fn a_wall_hides_only_what_is_behind_it() {
    let wall = [dvec3(0.0, 0.0, 5.0), dvec3(100.0, 0.0, 5.0), dvec3(0.0, 100.0, 5.0)];
    let mut tile = tile_with(VectorWidth::Widest, &[wall]);
    assert!(tile.hides(&Rect::new(2..40, 2..40), 5.1));
    assert!(!tile.hides(&Rect::new(2..40, 2..40), 5.0), "an equal depth may win by its number");
    assert!(!tile.hides(&Rect::new(2..60, 2..60), 9.0));
}

#[test]
fn a_tile_is_empty_after_a_flush_or_a_move() {
    let wall = [dvec3(0.0, 0.0, 5.0), dvec3(400.0, 0.0, 5.0), dvec3(0.0, 200.0, 5.0)];
    let is_empty = |tile: &mut DepthTile| flushed(tile).iter().all(|it| it.0 == Pixels::NOTHING);
    let mut tile = tile_with(VectorWidth::Widest, &[wall]);
    assert!(!is_empty(&mut tile));
    assert!(is_empty(&mut tile));
    let mut tile = tile_with(VectorWidth::Widest, &[wall]);
    tile.move_to(&Rect::of_size(SIZE));
    assert!(is_empty(&mut tile));
}

#[test]
fn any_area_is_safe_to_move_to() {
    let wall = [dvec3(-999.0, -999.0, 5.0), dvec3(9999.0, 0.0, 5.0), dvec3(0.0, 9999.0, 5.0)];
    let ends = [i32::MIN, -7, 0, 21, 249, 700, i32::MAX];
    let mut tile = DepthTile::new(VectorWidth::Widest);
    for (start, end) in ends.iter().flat_map(|&start| ends.map(|end| (start, end))) {
        tile.move_to(&Rect::new(start..end, start..end));
        tile.draw_triangle(&SnappedTriangle::new(wall).unwrap(), 0);
        let holds_first_pixel = flushed(&mut tile)[0] == (0, 5.0);
        assert_eq!(holds_first_pixel, start <= 0 && end > 0, "{start}..{end}");
    }
}
