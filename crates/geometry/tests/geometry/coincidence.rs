//! Which faces lie in one another, and which are merely close.

use hither_geometry::Flush;
use hither_geometry::glam::{DMat3, DVec3, dvec3};
use proptest::prelude::*;

use crate::support::{rotation, scene_of, seeded};

const LARGE: [DVec3; 3] = [dvec3(-4.0, -4.0, 0.0), dvec3(4.0, -4.0, 0.0), dvec3(0.0, 4.0, 0.0)];
const SMALL: [DVec3; 3] = [DVec3::ZERO, DVec3::Y, DVec3::X];

fn flush(a: [DVec3; 3], b: [DVec3; 3], limit: f64) -> Option<Flush> {
    let scene = scene_of(&[a, b]);
    let [a, b] = [0, 1].map(|number| scene.triangle(number).unwrap());
    assert_eq!(a.flush_with(&b, limit), b.flush_with(&a, limit));
    a.flush_with(&b, limit)
}

fn coincide(a: [DVec3; 3], b: [DVec3; 3], limit: f64) -> bool {
    flush(a, b, limit) == Some(Flush::Coincident)
}

fn moved(triangle: [DVec3; 3], by: DVec3) -> [DVec3; 3] {
    triangle.map(|corner| corner + by)
}

#[test]
fn faces_must_overlap_and_not_cross() {
    assert!(coincide(LARGE, SMALL, f64::INFINITY));
    let neighbour =
        |bend: f64| flush(SMALL, [DVec3::X, DVec3::Y, dvec3(1.0, 1.0, bend)], f64::INFINITY);
    assert_eq!([0.0, 1e-3].map(neighbour), [Some(Flush::Beside), None]);
    assert!(!coincide(LARGE, [DVec3::ZERO, DVec3::Y, dvec3(1.0, 0.0, 1e-3)], f64::INFINITY));
    assert!(!coincide(LARGE, [DVec3::ZERO, DVec3::X, DVec3::X * 0.5], f64::INFINITY));
}

#[test]
fn a_gap_that_the_coordinates_can_tell_is_meant() {
    assert!(!coincide(LARGE, moved(SMALL, DVec3::Z * 1e-9), f64::INFINITY));

    let [wall, sign] = [10.0, 10.0 + 1e-6].map(|z| DVec3::Z * z);
    assert!(coincide(moved(LARGE, wall), moved(SMALL, sign), f64::INFINITY));
    assert!(!coincide(moved(LARGE, wall), moved(SMALL, sign), 1e-7));

    // The halves of a quad that six decimals have bent, cut along either diagonal.
    let bent = dvec3(1.0, 1.0, 1e-6);
    assert!(coincide([DVec3::ZERO, DVec3::X, bent], SMALL, f64::INFINITY));

    let survey = dvec3(408_201.0, 12.0, 4_080_928.0);
    assert!(!coincide(moved(LARGE, survey), moved(SMALL, survey + DVec3::Z * 1e-3), f64::INFINITY));
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn rounding_does_not_part_faces(turn in rotation(), offset in 0.0..500.0) {
        let place = |triangle: [DVec3; 3], turn: DMat3| triangle.map(|it| turn * it + offset);
        let single = |triangle: [DVec3; 3]| triangle.map(|it| it.as_vec3().as_dvec3());
        prop_assert!(coincide(single(place(LARGE, turn)), single(place(SMALL, turn)), f64::INFINITY));

        let printed = |triangle: [DVec3; 3]| triangle.map(|it| (it * 1e6).round() / 1e6);
        prop_assert!(coincide(printed(place(LARGE, turn)), printed(place(SMALL, turn)), f64::INFINITY));
    }

    /// Each of these needles reaches far past the other's plane, as rounding has tilted them.
    #[test]
    fn crossing_slivers_coincide(turn in rotation()) {
        let along = [dvec3(-1.0, 0.0, 0.0), dvec3(1.0, 0.0, 0.0), dvec3(1.0, 1e-3, 0.0)];
        let across = along.map(|it| dvec3(it.y, it.x, 0.0));
        let [a, b] = [along, across].map(|all| all.map(|it| (turn * it + 1.0).as_vec3().as_dvec3()));
        prop_assert!(coincide(a, b, f64::INFINITY));
    }
}
