//! Shapes whose faces have boxes that all overlap. The work must stay in step with their triangles, and the
//! trees that part them must lose nothing.

use std::f64::consts::TAU;

use hither::glam::{DVec3, dvec3};
use hither::stage::{LineKind, kind};
use hither::{Camera, Lens, Mesh, Options, Scene, Strategies};
use hither_fixtures::shapes;

use super::{
    assert_ink_of_kind, assert_same_ink, block, faults, for_each_drawing, merged, moved, seen_from,
    tilted, with_hidden,
};

const WORK: [&str; 4] = ["intersection tests", "faces tested", "solids tested", "lines compared"];

/// It is a cone if its top has no radius. Its ends are fans, from their middles or from the rim.
fn frustum(sides: u32, top_radius: f64, height: f64, is_from_rim: bool) -> Mesh {
    let ring = |radius: f64, z: f64| {
        let angles = (0..sides).map(move |it| TAU * f64::from(it) / f64::from(sides));
        angles.map(move |it| dvec3(radius * libm::cos(it), radius * libm::sin(it), z))
    };
    let positions =
        ring(4.0, 0.0).chain(ring(top_radius, height)).chain([DVec3::ZERO, DVec3::Z * height]);
    let (low, high) = if is_from_rim { (0, sides) } else { (2 * sides, 2 * sides + 1) };
    let sectors = (0..sides).map(|it| (it, (it + 1) % sides)).flat_map(|(a, b)| {
        [[a, b, b + sides], [a, b + sides, a + sides], [low, b, a], [high, a + sides, b + sides]]
    });
    Mesh::new(positions.collect(), sectors.collect()).unwrap()
}

fn slabs(count: u32) -> Mesh {
    let pitch = 6.0 / f64::from(count);
    let slab = |it: u32| {
        let z = f64::from(it) * pitch;
        block([-3.0, -3.0, z], [3.0, 3.0, z + pitch / 2.0])
    };
    merged(&(0..count).map(slab).collect::<Vec<_>>())
}

/// Each has about this many triangles.
fn shapes_of(triangles: u32) -> [(&'static str, Mesh); 7] {
    let sides = triangles / 4;
    [
        ("cone", frustum(sides, 0.0, 6.0, false)),
        ("cone on a fan from the rim", frustum(sides, 0.0, 6.0, true)),
        ("cylinder", frustum(sides, 4.0, 6.0, false)),
        ("cylinder with fans from the rim", frustum(sides, 4.0, 6.0, true)),
        ("thin disc", frustum(sides, 4.0, 0.01, false)),
        ("slabs", slabs(triangles / 12)),
        ("copies", merged(&vec![block([-3.0; 3], [3.0; 3]); triangles as usize / 12])),
    ]
}

fn cameras() -> [Camera; 2] {
    let eye = dvec3(-9.0, 16.0, -8.0);
    let from_below =
        Camera::look_at(eye, DVec3::ZERO, DVec3::Z, Lens::Perspective(50.0), (200, 200));
    [seen_from([3.0, 2.0, 2.0]), from_below]
}

fn work(mesh: &Mesh, camera: &Camera) -> u64 {
    let (scene, table) = (shapes::scene([moved(mesh, tilted)]), Strategies::built_in());
    let options = Options::default().with_line_style(with_hidden());
    let mut pipeline = table.get("roberts").unwrap().pipeline_to::<kind::Lines>(&options).unwrap();
    let (_, stats) = pipeline.run_measured(&scene, camera).unwrap();
    WORK.iter().map(|it| stats.counter(it)).sum()
}

#[test]
fn the_work_for_each_triangle_is_small() {
    const TRIANGLES: u32 = 24_000;
    for (name, mesh) in shapes_of(TRIANGLES) {
        for camera in cameras() {
            let each = work(&mesh, &camera) / u64::from(TRIANGLES);
            assert!(each < 200, "{name}: {each}");
        }
    }
}

#[test]
fn no_line_is_wrong_among_them() {
    for (mesh, camera) in [frustum(1500, 0.0, 6.0, true), slabs(300)].into_iter().zip(cameras()) {
        let scene =
            shapes::scene([moved(&mesh, tilted), block([-1.0, -6.0, 1.1], [1.3, 6.0, 2.2])]);
        assert_eq!(faults(&scene, &camera), [""; 0]);
    }
}

#[test]
fn a_sheet_through_a_fine_cone_meets_it_all_round() {
    let corners =
        [(-6.0, -6.0), (6.0, -6.0), (6.0, 6.0), (-6.0, 6.0)].map(|(x, y)| dvec3(x, y, 3.0));
    let meshes = [frustum(8000, 0.0, 6.0, false), shapes::quad(corners)];
    let scene: Scene = shapes::scene(meshes.map(|it| moved(&it, tilted)));
    for_each_drawing(&scene, &seen_from(tilted(DVec3::Z).into()), with_hidden(), |strokes| {
        assert_ink_of_kind(strokes, LineKind::Intersection, 2.0 * TAU);
    });
}

#[test]
fn lines_close_together_merge_only_with_their_copies() {
    // Each copy is a shorter slab, whose long edges lie along those of the whole one.
    let shorter = moved(&slabs(400), |it| it.with_x(it.x / 2.0));
    let camera = seen_from([0.0, 1.0, 0.001]);
    let with_copies = shapes::scene([slabs(400), shorter.clone(), shorter.clone()]);
    assert_same_ink(&with_copies, &shapes::scene([slabs(400), shorter]), &camera, with_hidden());
}
