//! Triangles that were not clipped, against rays.

use hither_raster::UnclippedTriangle;
use hither_stage::geometry::glam::{DMat3, DVec3, DVec4, dvec2, dvec3};
use hither_stage::geometry::{Lens, Projection, Scene};
use proptest::prelude::*;

const SIDE: i32 = 24;

fn projection(lens: Lens) -> Projection {
    crate::camera(lens, SIDE as u32).projection(&Scene::new()).unwrap()
}

fn samples(corners: [DVec3; 3], projection: &Projection) -> Vec<(i32, i32, f64)> {
    let mut samples = Vec::new();
    let triangle =
        UnclippedTriangle::new(corners.map(|it| *projection.matrix() * it.extend(1.0))).unwrap();
    triangle.for_each_sample(projection, |x, y, depth| {
        samples.push((x, y, projection.depth_from_screen(depth.into())));
    });
    samples
}

proptest! {
    #![proptest_config(crate::seeded(400))]

    #[test]
    fn it_covers_the_pixels_whose_rays_hit_it(corners in prop::array::uniform3(prop::array::uniform3(-3.0..5.0)), is_parallel: bool) {
        let projection = projection(if is_parallel { Lens::Parallel(4.0) } else { Lens::Perspective(100.0) });
        let [a, b, c] = corners.map(DVec3::from);
        let hits = (0..SIDE * SIDE).filter_map(|it| {
            let (x, y) = (it % SIDE, it / SIDE);
            let [origin, ahead] = [0.0, 1.0].map(|depth| projection.unproject(dvec2(x.into(), y.into()) + 0.5, depth));
            let hit = DMat3::from_cols(b - a, c - a, origin - ahead).inverse() * (origin - a);
            (hit.x > 0.0 && hit.y > 0.0 && hit.x + hit.y < 1.0 && (0.5..4.0).contains(&hit.z)).then_some((x, y, hit.z))
        });
        let (samples, hits) = (samples([a, b, c], &projection), hits.collect::<Vec<_>>());
        prop_assert_eq!(samples.len(), hits.len());
        prop_assert!(samples.iter().zip(hits).all(|(a, b)| (a.0, a.1) == (b.0, b.1) && (a.2 - b.2).abs() < 1e-5));
    }
}

#[test]
fn a_diagonal_through_pixel_centres_is_covered_once() {
    let [a, b, c, d] =
        [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|(x, y)| dvec3(x, y, 1.0));
    let projection = projection(Lens::Parallel(2.0));
    let counts = [[a, b, c], [a, d, c]].map(|half| samples(half, &projection).len());
    assert_eq!(counts, [24 * 25 / 2, 24 * 23 / 2]);
    assert_eq!(samples([a, c, c], &projection), []);
    assert!(UnclippedTriangle::new([DVec4::NAN; 3]).is_err());
}
