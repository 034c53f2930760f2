//! Twins and patches, against a search of all pairs.

#![cfg(test)]

use hither_base::adjacency::{HalfEdge, Twins};
use proptest::prelude::*;

/// The same cases on every run.
fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

fn twins_of(faces: &[[u32; 3]], point_count: usize) -> Twins {
    Twins::of(faces.len(), point_count, |face| Some(faces[face]))
}

proptest! {
    #![proptest_config(seeded(300))]

    /// So few points give borders, forks and doubled faces.
    #[test]
    fn a_twin_is_the_only_other_use_of_an_edge(
        mut faces in prop::collection::vec(prop::array::uniform3(0..9_u32), 1..30),
    ) {
        faces.retain(|&[a, b, c]| a != b && b != c && c != a);
        let ends = |half_edge: HalfEdge| {
            let [from, to, _] = half_edge.turn(faces[half_edge.face()]);
            (from, to)
        };
        let all: Vec<_> = (0..faces.len()).flat_map(HalfEdge::of_face).collect();
        let twins = twins_of(&faces, 9);
        for (&own, twin) in all.iter().zip((0..faces.len()).flat_map(|it| twins.of_face(it))) {
            let (from, to) = ends(own);
            let others: Vec<_> = (all.iter().copied())
                .filter(|&it| it != own && [(from, to), (to, from)].contains(&ends(it)))
                .collect();
            let expected = (others.len() == 1).then(|| (others[0], ends(others[0]) == (to, from)));
            prop_assert_eq!(twin.map(|it| (it.half_edge(), it.is_opposite())), expected);
        }
    }
}

#[test]
fn a_flipped_face_parts_a_wide_fan() {
    let mut fan: Vec<_> = (1..100_000).map(|rim| [0, rim, rim + 1]).collect();
    fan[10].reverse();
    let sizes: Vec<_> = twins_of(&fan, 100_001).patches().iter().map(<[_]>::len).collect();
    assert_eq!(sizes, [10, 1, 99_988]);
}
