//! Coverage must equal the oracle's exactly, and depth up to rounding.

use hither_fixtures::{Random, soups};
use hither_stage::geometry::glam::{DVec3, dvec3};
use hither_stage::geometry::{Camera, Lens, Scene};
use hither_stage::{Pixels, VectorWidth};
use hither_zbuffer::ZBuffer;
use proptest::prelude::*;

use crate::{Samples, in_order, oracle, render};

const WIDTHS: [VectorWidth; 4] =
    [VectorWidth::Widest, VectorWidth::Bits256, VectorWidth::Bits128, VectorWidth::Scalar];

fn check(scene: &Scene, camera: &Camera) {
    let layers = oracle::layers(scene, camera);
    // In a parallel view, depths are rounded on the scale of a triangle's far end.
    let projection = camera.projection(scene).unwrap();
    let slack = if projection.is_parallel() { 3e-7 * projection.far() } else { 0.0 };
    let fast = render(&mut ZBuffer::default(), scene, camera, VectorWidth::Widest);
    assert_matches(&fast, &layers, slack);
    assert_matches(&render(&mut in_order(), scene, camera, VectorWidth::Widest), &layers, slack);

    for (width, threads) in WIDTHS.into_iter().zip([1, 2, 3, 7]) {
        let pool = rayon_core::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let other = pool.install(|| render(&mut ZBuffer::default(), scene, camera, width));
        let same =
            |(a, b): (&(u32, f32), &(u32, f32))| a.0 == b.0 && a.1.to_bits() == b.1.to_bits();
        assert!(fast.iter().zip(&other).all(same), "{width:?} on {threads} threads differs");
    }
}

fn assert_matches(samples: &Samples, layers: &[Vec<(u32, f64)>], slack: f64) {
    for (pixel, (&(triangle, depth), layers)) in samples.iter().zip(layers).enumerate() {
        let close = |other: f64| (f64::from(depth) - other).abs() <= 1e-5 * other + slack;
        let is_right = match layers.first() {
            None => (triangle, depth) == (Pixels::NOTHING, 0.0),
            Some(nearest) => {
                close(nearest.1) && layers.iter().any(|it| it.0 == triangle && close(it.1))
            }
        };
        assert!(is_right, "pixel {pixel} has {triangle} at {depth}, of {layers:?}");
    }
}

#[test]
fn the_fixtures_match() {
    for fixture in hither_fixtures::small() {
        for camera in fixture.orbit((333, 201), 2) {
            check(fixture.scene(), &camera);
        }
    }
}

/// Their corners lie on a lattice of quarter pixels, and so often exactly on a row or a column of samples.
#[test]
fn triangles_smaller_than_a_pixel_match() {
    let mut random = Random::seeded(5);
    let mut quarters = |reach: f64| (random.between(-reach, reach) * 4.0).round() / 4.0;
    for (side, spread, reach) in [(16, 2.0, 0.6), (32, 12.0, 1.0), (32, 20.0, 6.0), (160, 9.0, 1.0)]
    {
        let mut triangle = || {
            let first = dvec3(quarters(spread), quarters(spread), quarters(9.0));
            let mut near = |reach| first + dvec3(quarters(reach), quarters(reach), quarters(0.5));
            [first, near(reach), near(0.5)]
        };
        // Shared corners leave a cluster few enough vertices to be sifted.
        let as_solid = |[a, b, c]: [DVec3; 3]| {
            let middle = (a + b + c + c) / 4.0;
            [
                [a, b, middle],
                [b, c, middle],
                [c, a, middle],
                [b, a, c - DVec3::Z],
                [a, c, c - DVec3::Z],
                [c, b, c - DVec3::Z],
            ]
        };
        let triangles: Vec<_> = (0..1000).flat_map(|_| as_solid(triangle())).collect();
        let lens = Lens::Parallel(side.into());
        check(
            &soups::scene(&triangles),
            &Camera::look_at(DVec3::Z * 20.0, DVec3::ZERO, DVec3::Y, lens, (side, side)),
        );
    }
}

/// From far smaller than a pixel to far larger than the image, and often a sliver.
fn triangle() -> impl Strategy<Value = [DVec3; 3]> {
    let vector = || [-1.0..1.0, -1.0..1.0, -1.0..1.0].prop_map(DVec3::from);
    let reach = || prop::sample::select(&[0.003, 0.03, 0.03, 0.1, 0.1, 0.5, 3.0, 300.0][..]);
    (vector(), vector(), reach(), vector(), reach())
        .prop_map(|(at, u, long, v, wide)| [at, at + u * long, at + v * f64::min(long, wide)])
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..soups::seeded(40, 3) })]

    #[test]
    fn soups_match(
        triangles in prop::collection::vec(triangle(), 1..400),
        keep_large: bool,
        distance in 0.2..4.0,
        lens in prop_oneof![(20.0..120.0).prop_map(Lens::Perspective), (0.5..3.0).prop_map(Lens::Parallel)],
        size in (1..300_u32, 1..200_u32),
    ) {
        // One huge triangle sends its whole cluster through the clipper.
        let kept = triangles.into_iter().filter(|it| keep_large || it[0].distance(it[1]) < 0.6);
        let scene = soups::scene(&kept.collect::<Vec<_>>());
        let eye = dvec3(0.3, 0.2, 1.0) * distance;
        check(&scene, &Camera::look_at(eye, DVec3::ZERO, DVec3::Y, lens, size).with_near(0.1));
    }
}
