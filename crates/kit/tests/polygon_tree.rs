//! The index, against a search of all pairs.

#![cfg(test)]

use std::ops::RangeInclusive;

use hither_kit::PolygonTree;
use hither_kit::stage::geometry::glam::{DVec3, dvec3};
use proptest::prelude::*;

/// The same cases on every run.
fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

fn point(reach: f64) -> impl Strategy<Value = DVec3> + Clone {
    prop::array::uniform3(-reach..reach).prop_map(DVec3::from_array)
}

const ANY_DEPTH: RangeInclusive<f64> = f64::MIN..=f64::MAX;

fn tree_of(triangles: &[[DVec3; 3]]) -> PolygonTree {
    PolygonTree::new(triangles.iter().map(|it| &it[..]))
}

/// Whether no edge of either has all of the other beyond it.
fn overlap(a: &[DVec3; 3], b: &[DVec3; 3]) -> bool {
    let shuts_out = |own: &[DVec3; 3], other: &[DVec3; 3]| {
        (0..3).any(|edge| {
            let side = |it: DVec3| (own[(edge + 1) % 3] - own[edge]).cross(it - own[edge]).z;
            other.iter().all(|&it| side(it) * side(own[(edge + 2) % 3]) < 0.0)
        })
    };
    !shuts_out(a, b) && !shuts_out(b, a)
}

fn fan(count: u32) -> Vec<[DVec3; 3]> {
    let hub = dvec3(300.3, 200.7, 1.0);
    let rim = |step: u32| {
        let (y, x) = libm::sincos(std::f64::consts::TAU * f64::from(step) / f64::from(count));
        hub + dvec3(500.0 * x, 300.0 * y, y)
    };
    (0..count).map(|step| [hub, rim(step), rim(step + 1)]).collect()
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn a_search_finds_all_that_overlap_and_remain(
        corners in prop::collection::vec((point(50.0), point(30.0), point(2.0)), 0..60),
        outline in prop::array::uniform3(point(50.0)),
    ) {
        let slivers: Vec<_> = corners.iter().map(|&(a, b, c)| [a, a + b, a + c]).collect();
        let mut tree = tree_of(&slivers);
        (0..100).step_by(3).for_each(|place| tree.remove(place));
        let found: Vec<_> = tree.search(&outline, 0.0, 0.0..=f64::MAX).collect();
        for (place, sliver) in slivers.iter().enumerate() {
            let may_be_found = place % 3 != 0 && sliver.iter().any(|it| it.z >= 0.0);
            if !may_be_found || overlap(sliver, &outline) {
                prop_assert_eq!(found.contains(&place), may_be_found);
            }
        }
    }
}

#[test]
fn a_blade_of_a_fan_finds_its_neighbours_but_not_the_whole_fan() {
    let blades = fan(4000);
    let tree = tree_of(&blades);
    for place in (1..4000 - 1).step_by(97) {
        let mut search = tree.search(&blades[place], 0.01, ANY_DEPTH);
        let found: Vec<_> = search.by_ref().collect();
        assert!((place - 1..=place + 1).all(|it| found.contains(&it)));
        assert!(search.steps() < 400, "{} steps", search.steps());
    }
}

#[test]
fn a_polygon_over_a_hub_finds_the_whole_fan() {
    let blades = fan(100);
    let lid = [dvec3(-1.0, -1.0, 0.0), dvec3(1.0, -1.0, 0.0), DVec3::Y].map(|it| it + blades[0][0]);
    assert_eq!(tree_of(&blades).search(&lid, -1e-6, ANY_DEPTH).count(), 100);
}

#[test]
fn outlines_without_area_or_meaning_are_no_error() {
    let odd = [&[][..], &[DVec3::ONE], &[DVec3::NAN; 3], &[DVec3::ZERO, DVec3::INFINITY]];
    let tree = PolygonTree::new(odd);
    assert!(tree.search(odd[1], 0.5, ANY_DEPTH).any(|place| place == 1));
    assert_eq!(tree.search(&[], 0.5, ANY_DEPTH).count(), 0);
}
