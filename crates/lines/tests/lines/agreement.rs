//! Every strategy against the oracle, on scenes made to be awkward.

use hither::glam::{DVec3, dvec3};
use hither::stage::{Cover, Line, LineKind, kind};
use hither::{Camera, Lens, Options, Strategies};
use hither_fixtures::{shapes, soups};
use proptest::array::uniform3;
use proptest::prelude::*;

use super::{Oracle, assert_culling_changes_no_ink, block, faults, seen_from, with_hidden};

/// Along an axis, along two kinds of diagonal, and from within the scene.
fn cameras() -> impl Strategy<Value = Camera> {
    let eyes = vec![
        DVec3::Z * 4.0,
        DVec3::splat(3.0),
        dvec3(3.0, 0.0, 3.0),
        DVec3::X,
        dvec3(0.7, -0.4, 1.9),
    ];
    let lenses = vec![Lens::Parallel(8.0), Lens::Parallel(2.0), Lens::Perspective(90.0)];
    (prop::sample::select(eyes), prop::sample::select(lenses)).prop_map(|(eye, lens)| {
        Camera::look_at(eye, DVec3::ZERO, DVec3::Y, lens, (48, 48)).with_near(0.25).with_far(6.0)
    })
}

proptest! {
    #![proptest_config(soups::seeded(400, 5))]

    #[test]
    fn loose_triangles_are_drawn_right(triangles in soups::either(1..16), camera in cameras()) {
        prop_assert_eq!(faults(&soups::scene(&triangles), &camera), [""; 0]);
    }

    #[test]
    fn so_are_solids_that_touch_and_overlap(
        solids in prop::collection::vec((uniform3(-3..2), uniform3(1..4), 0..5), 1..7),
        camera in cameras(),
    ) {
        let scene = shapes::scene(solids.iter().map(|&(corner, size, shape)| {
            let (corner, size) = (DVec3::from(corner.map(f64::from)), DVec3::from(size.map(f64::from)));
            match shape {
                0 => shapes::cylinder(corner, size.x, size.z, 16),
                _ => block(corner.into(), (corner + size).into()),
            }
        }));
        prop_assert_eq!(faults(&scene, &camera), [""; 0]);
        assert_culling_changes_no_ink(&scene, &camera);
    }
}

#[test]
fn the_oracle_finds_each_kind_of_fault() {
    let (scene, camera) = (shapes::scene([block([0.0; 3], [4.0; 3])]), seen_from([3.0, 2.0, 1.0]));
    let options = Options::default().with_line_style(with_hidden());
    let strategy = Strategies::built_in().get("appel").unwrap().clone();
    let mut pipeline = strategy.pipeline_to::<kind::Lines>(&options).unwrap();
    let right = pipeline.run(&scene, &camera).unwrap().as_slice().to_vec();
    let ([first, .., last], oracle) =
        (<[Line; 12]>::try_from(right.clone()).unwrap(), Oracle::new(&scene, &camera));
    assert_eq!(oracle.faults(&right), [""; 0]);

    let diagonal = Line::new(LineKind::Crease, 0, [first.ends()[0], right[1].ends()[1]]);
    for (lines, words) in [
        (right[1..].to_vec(), "no ink"),
        ([&right[..11], &[last.with_cover(Cover::Visible)]].concat(), "1 to"),
        ([&right[..11], &[last.with_cover(Cover::Layers(5))]].concat(), "1 to"),
        ([&right[1..], &[first.with_cover(Cover::Hidden)]].concat(), "no ink"),
        ([&right[..], &[first]].concat(), "twice"),
        ([&right[..], &[diagonal]].concat(), "needless"),
    ] {
        let found = oracle.faults(&lines);
        assert!(found.iter().any(|it| it.starts_with(words)), "{words}: {found:?}");
    }
}

#[test]
fn an_edge_along_the_diameter_of_a_cylinder_is_hidden() {
    let cylinder = shapes::cylinder(dvec3(1.0, -1.0, 0.0), 1.0, 3.0, 16);
    let blocks =
        [block([0.0, 0.0, 1.0], [1.0, 1.0, 4.0]), block([1.0, -2.0, 0.0], [2.0, 0.0, 1.0])];
    let scene = shapes::scene([cylinder].into_iter().chain(blocks));
    let (eye, lens) = (dvec3(3.0, 0.0, 3.0), Lens::Parallel(8.0));
    let camera = Camera::look_at(eye, DVec3::ZERO, DVec3::Y, lens, (48, 48));
    assert_eq!(faults(&scene, &camera.with_near(0.25).with_far(6.0)), [""; 0]);
}
