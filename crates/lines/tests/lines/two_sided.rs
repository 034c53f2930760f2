//! Meshes whose backs can be seen, and faces that are stored once for each side.

use hither::glam::{DAffine3, DVec3, dvec3};
use hither::lines::{FindEdges, LineStyle};
use hither::{Mesh, Pipeline};
use hither_fixtures::shapes;

use super::{
    assert_culling_changes_no_ink, assert_same_ink, merged, moved, seen_from, tilted, with_hidden,
};

const VIEWS: [[f64; 3]; 4] =
    [[0.0, 0.0, -1.0], [3.0, 2.0, 1.0], [1.0, -2.0, -2.0], [-3.0, 1.0, 0.3]];

/// The walls round an anticlockwise outline, and its two ends as fans.
fn extruded(outline: &[(f64, f64)]) -> Mesh {
    let count = outline.len() as u32;
    let at = |z: f64| outline.iter().map(move |&(x, y)| dvec3(x, y, z));
    let walls = (0..count).map(|it| (it, (it + 1) % count));
    let walls = walls.flat_map(|(a, b)| [[a, b, b + count], [a, b + count, a + count]]);
    let ends = (2..count).flat_map(|it| [[0, it, it - 1], [count, count + it - 1, count + it]]);
    Mesh::new(at(-2.0).chain(at(2.0)).collect(), walls.chain(ends).collect()).unwrap()
}

#[test]
fn culling_spares_a_solid_that_passes_through_itself() {
    let ball = shapes::sphere(DVec3::ZERO, 4.0, 16);
    let top = ball.positions().iter().copied().max_by(|a, b| a.z.total_cmp(&b.z)).unwrap();
    let poked = |depth| {
        moved(&ball, |it| if it.distance(top) < 1e-6 { dvec3(0.2, 0.1, depth) } else { it })
    };
    let bow_tie = extruded(&[(-6.0, -4.0), (3.0, 1.0), (3.0, -1.0), (-6.0, 4.0)]);
    // Its walls run flush for a stretch, and part on the other side.
    let flush = [
        (-6.0, -4.0),
        (0.0, 0.0),
        (2.0, 0.0),
        (4.0, 1.0),
        (4.0, -1.0),
        (1.5, 0.0),
        (-0.5, 0.0),
        (-6.0, 4.0),
    ];
    for mesh in [poked(-8.0), poked(-4.3), bow_tie, extruded(&flush)] {
        let scene = shapes::scene([mesh]);
        for direction in VIEWS {
            assert_culling_changes_no_ink(&scene, &seen_from(direction));
        }
    }
}

#[test]
fn a_concave_solid_loses_its_backs_only_if_it_has_been_searched_for_intersections() {
    let scene = shapes::scene([extruded(&[(0.0, 0.0), (0.0, 4.0), (-4.0, -4.0), (4.0, 0.0)])]);
    let edges = |is_searched: bool, keeps_backs: bool| {
        let style = LineStyle::default().with_intersections(is_searched);
        let mut pipeline = Pipeline::new(FindEdges::new(style).with_backs_of_solids(keeps_backs));
        pipeline.run_measured(&scene, &seen_from(VIEWS[1])).unwrap().1.counter("edges")
    };
    assert!(edges(true, false) < edges(true, true));
    assert_eq!(edges(false, false), edges(false, true));
}

#[test]
fn faces_stored_twice_draw_as_one_copy() {
    // A sheet of bent quadrilaterals; a box; and a sheet that passes through the box's top along its edges.
    let saddle = |x: f64, y: f64| dvec3(x, y, 0.08 * x * y);
    let cell = |it: i32| {
        let (x, y) = (f64::from(it % 4 * 3 - 6), f64::from(it / 4 * 3 - 6));
        [saddle(x, y), saddle(x + 3.0, y), saddle(x + 3.0, y + 3.0), saddle(x, y + 3.0)]
    };
    let side = |it: usize| {
        let [u, v, w] =
            [0, 1, 2].map(|turn| DVec3::AXES[(it + turn) % 3] * if it < 3 { 3.0 } else { -3.0 });
        [w - u - v, w + u - v, w + u + v, w - u + v]
    };
    let blade = |z: f64| {
        [
            dvec3(-1.0, 0.5, z),
            dvec3(1.0, 0.5, z),
            dvec3(1.0, 0.5, z + 1.0),
            dvec3(-1.0, 0.5, z + 1.0),
        ]
    };
    let pierced = (0..6).map(side).chain([blade(2.0), blade(3.0)]).collect();
    let far = |quads: &Vec<[DVec3; 4]>| {
        let rounded = |it: DVec3| (tilted(it) + 1e3).as_vec3().as_dvec3();
        quads.iter().map(|quad| quad.map(rounded)).collect()
    };
    let models = [(far(&pierced), 1e3), (pierced, 0.0), ((0..16).map(cell).collect(), 0.0)];
    for (quads, offset) in models {
        let placed = |quads: Vec<Mesh>| {
            let mut scene = shapes::scene([merged(&quads)]);
            scene.set_transform(0, DAffine3::from_translation(DVec3::splat(-offset))).unwrap();
            scene
        };
        let once = placed(quads.iter().copied().map(shapes::quad).collect());
        for order in [[0, 3, 2, 1], [3, 2, 1, 0]] {
            let backs = quads.iter().map(|quad| order.map(|it| quad[it]));
            let twice = placed(quads.iter().copied().chain(backs).map(shapes::quad).collect());
            for direction in VIEWS {
                assert_same_ink(&twice, &once, &seen_from(direction), LineStyle::default());
                assert_same_ink(&twice, &once, &seen_from(direction), with_hidden());
            }
        }
    }
}
