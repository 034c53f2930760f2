//! The regions tile the silhouette, and each shows what a test of every polygon finds.

use hither_clip::{FillRule, Shape, Vatti};
use hither_pairwise::Pairwise;
use hither_stage::geometry::glam::{DQuat, DVec2, DVec3, dvec3};
use hither_stage::geometry::polygon::signed_area;
use hither_stage::geometry::{Camera, Mesh, Scene};

use crate::{Area, Outcome, cameras, run, shapes};

/// Less than any two faces here are apart, and more than rounding.
const SAME_DEPTH: f64 = 1e-10;

/// About as the cameras have it.
const PIXELS_PER_UNIT: f64 = 500.0;

fn holds(area: &Area, point: DVec2) -> bool {
    let edges = area.ring.iter().zip(area.ring.iter().cycle().skip(1));
    let mut sides = edges.map(|(&from, &to)| (to - from).perp_dot(point - from));
    sides.clone().all(|side| side > 0.0) || sides.all(|side| side < 0.0)
}

fn filled(rule: FillRule, areas: &[Area]) -> f64 {
    let rings = areas.iter().map(|area| {
        let mut ring = area.ring.clone();
        if signed_area(&ring) < 0.0 {
            ring.reverse();
        }
        ring
    });
    Vatti::new().simplify(rule, rings).unwrap().iter().map(Shape::area).sum()
}

fn check(scene: &Scene, camera: &Camera) {
    check_to_depth(scene, camera, None);
}

/// With a tolerance, any polygon may show that is as near as that to the nearest.
fn check_to_depth(scene: &Scene, camera: &Camera, tolerance: Option<f64>) {
    let Outcome { polygons, regions, .. } = run(Pairwise::default(), scene, camera).unwrap();
    assert!(regions.is_sorted_by_key(|region| region.triangle));

    let silhouette = filled(FillRule::NonZero, &polygons);
    let sum: f64 = regions.iter().map(|region| signed_area(&region.ring).abs()).sum();
    // Under this rule, what is covered twice is not covered.
    let covered_once = filled(FillRule::EvenOdd, &regions);
    assert!((sum - silhouette).abs() < 1e-3, "{sum} of {silhouette}");
    assert!((covered_once - silhouette).abs() < 1e-3, "{covered_once} of {silhouette}");

    for region in regions.iter().filter(|region| signed_area(&region.ring).abs() > 1e-3) {
        // Off the middle, through which the edges of a symmetrical shape may run.
        let middle = region.ring.iter().sum::<DVec2>() / region.ring.len() as f64;
        let point = middle.lerp(region.ring[0], 0.0137).lerp(region.ring[1], 0.0291);
        let there = polygons.iter().filter(|polygon| holds(polygon, point));
        let nearest = there.clone().map(|it| it.plane.at(point)).fold(f64::INFINITY, f64::min);
        if let Some(tolerance) = tolerance {
            // Seen aslant, the same gap is deeper.
            let slack = tolerance * (1.0 + PIXELS_PER_UNIT * region.plane.slope().length());
            let gap = region.plane.at(point) - nearest;
            assert!(gap < slack, "{gap} at {point}, {:?}", region.plane);
            continue;
        }
        let tied = there.filter(|it| it.plane.at(point) < nearest + SAME_DEPTH);
        // With y down, a back has a positive area.
        let winner = tied.min_by_key(|it| (signed_area(&it.ring) > 0.0, it.triangle));
        assert_eq!(winner.map(|it| it.triangle), Some(region.triangle), "at {point}");
    }
}

fn check_all_views(scene: &Scene) {
    for camera in cameras() {
        check(scene, &camera);
    }
}

#[test]
fn every_shape_is_right_from_every_view() {
    for (name, shape) in shapes::ALL {
        println!("{name}");
        let scene = shape(720);
        check_all_views(&scene);
    }
}

/// Level at a few heights, so that two of them cross along their edges, touch and lie in each other.
/// It has a few holes.
fn terraces(seed: u64) -> Mesh {
    const SIDE: u32 = 11;
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mut below = move |limit: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) % limit
    };
    let cell = [0.125, 0.25][below(2) as usize];
    let rise = [1.0 / 64.0, 0.25][below(2) as usize];
    let points: Vec<DVec3> = (0..SIDE * SIDE)
        .map(|it| {
            let [x, z] = [it % SIDE, it / SIDE].map(|it| (f64::from(it) - 5.0) * cell);
            dvec3(x, 0.5 + below(3) as f64 * rise, z)
        })
        .collect();
    let cells = (0..SIDE * (SIDE - 1)).filter(|it| it % SIDE + 1 < SIDE && below(40) > 0);
    let faces = cells.flat_map(|it| [[it, it + SIDE, it + 1], [it + 1, it + SIDE, it + SIDE + 1]]);
    Mesh::new(points, faces.collect()).unwrap()
}

#[test]
fn sheets_that_touch_cross_and_have_holes_are_right() {
    for (seed, camera) in (0..40).zip(cameras().iter().cycle()) {
        println!("seed {seed}");
        check(&hither_fixtures::shapes::scene((0..3).map(|it| terraces(3 * seed + it))), camera);
    }
}

#[test]
fn the_far_side_of_a_closed_surface_shows_where_it_pokes_through() {
    let ball = hither_fixtures::shapes::sphere(DVec3::Y * 0.5, 1.0, 12);
    let corners = ball.triangles().flat_map(|(_, triangle)| triangle.0);
    let poked = corners.map(|it| if it.y < -0.49 { dvec3(0.2, 2.2, 0.1) } else { it });
    let scene = hither_fixtures::shapes::scene([unshared(poked.collect())]);
    check_all_views(&scene);
}

#[test]
fn a_far_side_can_win_a_tie() {
    // A solid with a fin of no thickness, whose two faces come in either order.
    let corners = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z, dvec3(-1.0, 1.0, 0.3)];
    for fin in [[[0, 2, 4], [0, 4, 2]], [[0, 4, 2], [0, 2, 4]]] {
        let faces = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]].into_iter().chain(fin);
        let scene =
            hither_fixtures::shapes::scene([Mesh::new(corners.into(), faces.collect()).unwrap()]);
        check_all_views(&scene);
    }
}

/// Faces that coincided now do so only to some digits, as in a file.
#[test]
fn sheets_and_solids_that_nearly_coincide_are_right() {
    let turn = DQuat::from_xyzw(0.3, -0.2, 0.1, 0.9).normalize();
    for (seed, camera) in (0..56_u64).zip(cameras().iter().cycle()) {
        println!("seed {seed}");
        let rounded = |(mesh, digits): (Mesh, u64)| {
            let scale = 10_u64.pow(digits as u32) as f64;
            let corners = mesh.triangles().flat_map(|(_, triangle)| triangle.0);
            unshared(corners.map(|it| (turn * it * scale).round() / scale).collect())
        };
        let ball = || hither_fixtures::shapes::sphere(DVec3::Y * 0.5, 0.75, 12);
        let meshes = match seed / 4 % 2 {
            0 => [terraces(seed), terraces(seed), terraces(seed + 1)],
            _ => [ball(), ball(), ball()],
        };
        let digits = [7, 8, 9].map(|least| least + seed % 7);
        let scene = hither_fixtures::shapes::scene(meshes.into_iter().zip(digits).map(rounded));
        // Rounding to seven digits parts two faces by up to this much. Either may win the tie.
        check_to_depth(&scene, camera, Some(2e-7));
    }
}

fn unshared(corners: Vec<DVec3>) -> Mesh {
    let faces = (0..corners.len() as u32 / 3).map(|it| [0, 1, 2].map(|corner| 3 * it + corner));
    Mesh::new(corners, faces.collect()).unwrap()
}
