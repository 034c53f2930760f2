//! Painting, in each of its four ways.

use hither_raster::{Coverage, DepthFrom, Paint, Paintable};
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::{DVec2, DVec3, dvec2, dvec3};
use hither_stage::geometry::{Lens, Scene};
use hither_stage::{
    Data, DepthPlane, Frame, HalfPlane, Ordered, Patch, Piece, Polygon, Regions, VisibilityStage,
    kind,
};
use proptest::prelude::*;

const SIDE: u32 = 40;

fn plane() -> DepthPlane {
    DepthPlane::new(dvec3(0.0, 0.0, 2.0), dvec2(0.01, -0.02))
}

/// Which triangle each pixel has. All ways must agree on that, and give the plane's depth.
fn painted<K: Paintable>(input: impl for<'f> Fn(&'f Bump) -> Data<'f, K>) -> Vec<Option<u32>> {
    let (scene, arena, camera) =
        (Scene::new(), Bump::new(), crate::camera(Lens::Parallel(1.0), SIDE));
    let ways = [Coverage::EdgeWalking, Coverage::EdgeFunctions]
        .map(|it| [(it, DepthFrom::Edges), (it, DepthFrom::Plane)]);
    let results = ways.as_flattened().iter().map(|&(coverage, depth_from)| {
        let mut paint = Paint::<K>::default().with_coverage(coverage).with_depth_from(depth_from);
        let pixels =
            paint.run(&mut Frame::new(&scene, &camera, &arena).unwrap(), input(&arena)).unwrap();
        let triangle_at = |index: u32| {
            let (x, y) = (index % SIDE, index / SIDE);
            let (triangle, depth) = pixels.at(x, y)?;
            assert!((f64::from(depth) - plane().at(dvec2(x.into(), y.into()) + 0.5)).abs() < 1e-4);
            Some(triangle)
        };
        (0..SIDE * SIDE).map(triangle_at).collect::<Vec<_>>()
    });
    results.reduce(|a, b| if a == b { a } else { panic!("the ways differ") }).unwrap()
}

fn polygon<'f>(arena: &'f Bump, triangle: u32, corners: &[DVec2]) -> Polygon<'f> {
    let vertices: &[DVec3] =
        arena.alloc_slice_fill_iter(corners.iter().map(|&it| it.extend(plane().at(it))));
    Polygon::new(triangle, vertices, plane())
}

fn patch<'f>(arena: &'f Bump, triangle: u32, rings: &[&[DVec2]]) -> Patch<'f> {
    let rings =
        arena.alloc_slice_fill_iter(rings.iter().map(|ring| &*arena.alloc_slice_copy(ring)));
    Patch::new(triangle, rings, plane())
}

fn square(low: f64, high: f64) -> [DVec2; 4] {
    [dvec2(low, low), dvec2(high, low), dvec2(high, high), dvec2(low, high)]
}

fn count(pixels: &[Option<u32>], triangle: u32) -> usize {
    pixels.iter().filter(|&&it| it == Some(triangle)).count()
}

#[test]
fn a_later_polygon_covers_an_earlier_one() {
    let pixels =
        painted::<kind::Ordered>(|arena| {
            let pieces = [(7, square(0.0, 30.0)), (3, square(20.0, 50.0))];
            Ordered::new(arena.alloc(
                pieces.map(|(number, corners)| Piece::whole(polygon(arena, number, &corners))),
            ))
        });
    assert_eq!((count(&pixels, 7), count(&pixels, 3)), (800, 400));
}

/// The pixels of a triangle that is painted in two pieces, neither of which has an outline.
fn covered_by_halves(corners: [DVec2; 3], line: DVec3) -> usize {
    let pixels = painted::<kind::Ordered>(|arena| {
        let (source, cut) = (polygon(arena, 0, &corners), HalfPlane::new(line));
        let half = |cut| Piece::new(source, &[], arena.alloc([cut]));
        Ordered::new(arena.alloc([cut, cut.opposite()].map(half)))
    });
    count(&pixels, 0)
}

#[test]
fn a_cut_that_grazes_a_snapped_edge_leaves_no_crack() {
    // Snapping lifts the top edge onto a row of samples. The cut leaves the triangle at x = 5, and
    // crosses that row only at x = 15.
    let corners = [dvec2(0.0, 10.501), dvec2(40.0, 10.501), dvec2(0.0, 30.5)];
    let whole = covered_by_halves(corners, DVec3::Z);
    assert_eq!((covered_by_halves(corners, dvec3(1e-4, 1.0, -10.5015)), whole), (420, 420));
}

#[test]
fn a_polygon_that_is_not_finite_is_an_error() {
    let (scene, arena, mut paint) = (Scene::new(), Bump::new(), Paint::<kind::Ordered>::default());
    let mut frame = Frame::new(&scene, &crate::camera(Lens::Parallel(1.0), SIDE), &arena).unwrap();
    let corners = [DVec2::ZERO, DVec2::splat(9.0), dvec2(0.0, f64::INFINITY)];
    let pieces = [Piece::whole(polygon(&arena, 0, &corners))];
    assert!(paint.run(&mut frame, Ordered::new(&pieces)).is_err());
}

#[test]
fn a_concave_region_keeps_its_hole() {
    let shell = [(0, 0), (40, 0), (40, 40), (30, 40), (30, 30), (10, 30), (10, 40), (0, 40)];
    let shell = shell.map(|(x, y)| dvec2(x.into(), y.into()));
    let pixels = painted::<kind::Regions>(|arena| {
        Regions::new(arena.alloc([patch(arena, 5, &[&shell, &square(5.5, 15.5)])]))
    });
    assert_eq!(count(&pixels, 5), 1600 - 200 - 100);
    // The hole's top and left sides run through pixel centres, which are the hole's.
    assert_eq!((pixels[5 * 40 + 5], pixels[15 * 40 + 15]), (None, Some(5)));
}

#[test]
fn a_region_that_is_not_finite_is_an_error() {
    let (scene, arena, mut paint) = (Scene::new(), Bump::new(), Paint::<kind::Regions>::default());
    let mut frame = Frame::new(&scene, &crate::camera(Lens::Parallel(1.0), SIDE), &arena).unwrap();
    let patches =
        [patch(&arena, 0, &[&[DVec2::ZERO, DVec2::splat(9.0), dvec2(0.0, f64::INFINITY)]])];
    assert!(paint.run(&mut frame, Regions::new(&patches)).is_err());
}

/// On half pixels, so that lines run through pixel centres.
fn point() -> impl Strategy<Value = DVec2> {
    (1..80, 1..80).prop_map(|(x, y)| dvec2(f64::from(x), f64::from(y)) / 2.0)
}

proptest! {
    #![proptest_config(crate::seeded(150))]

    #[test]
    fn the_pieces_of_a_polygon_share_out_its_pixels(corners in [point(), point(), point()], [a, b] in [point(), point()]) {
        let cut = HalfPlane::new(a.extend(1.0).cross(b.extend(1.0)) / 3.0);
        let covered_by = |cuts: &[HalfPlane]| painted::<kind::Ordered>(|arena| {
            let source = polygon(arena, 0, &corners);
            Ordered::new(arena.alloc([Piece::new(source, source.vertices(), arena.alloc_slice_copy(cuts))]))
        });
        let (whole, one, other) = (covered_by(&[]), covered_by(&[cut]), covered_by(&[cut.opposite()]));
        for ((whole, one), other) in whole.iter().zip(one).zip(other) {
            prop_assert_eq!(whole.iter().count(), one.iter().chain(&other).count());
        }
    }

    #[test]
    fn regions_that_meet_up_to_rounding_leave_no_crack(middle in point(), error in prop::sample::select(vec![0.0, 1e-12, 1e-8])) {
        let corners = square(0.0, 40.0);
        let pixels = painted::<kind::Regions>(|arena| {
            let quarter = |it: usize| {
                let (from, to) = (corners[it], corners[(it + 1) % 4]);
                patch(arena, it as u32, &[&[from, to, middle.lerp(from.midpoint(to), error / 40.0)]])
            };
            Regions::new(arena.alloc([0, 1, 2, 3].map(quarter)))
        });
        prop_assert!(pixels.iter().all(Option::is_some));
    }
}
