//! The probes round differently in each instruction set, and no answer may show it.

use hither_fixtures::{Random, small};
use hither_kit::vector_level;
use hither_stage::VectorWidth::{Bits128, Bits256, Scalar, Widest};

use super::{Answers, Tracer};
use crate::{Bvh, Ray};

#[test]
fn instruction_sets_change_nothing() {
    for fixture in small() {
        let (bvh, mut random) = (Bvh::new(fixture.scene()), Random::seeded(1));
        let corners: Vec<_> = fixture.scene().triangles().flat_map(|it| it.in_world().0).collect();
        let mut corner = || corners[random.between(0.0, corners.len() as f64) as usize];
        // From corner to corner, every ray is a close call.
        let ends: Vec<_> = (0..1500).map(|_| (corner(), corner().midpoint(corner()))).collect();
        let rays: Vec<_> =
            ends.into_iter().flat_map(|(a, b)| [Ray::between(a, b), Ray::new(b, a - b)]).collect();
        let [first, others @ ..] = [Scalar, Bits128, Bits256, Widest].map(|width| {
            let mut tracer = Tracer::new(&bvh, vector_level(width));
            let (mut hits, mut blocked) = (vec![None; rays.len()], vec![false; rays.len()]);
            tracer.cast(&rays, &mut None, &mut Answers::Nearest(&mut hits));
            tracer.cast(&rays, &mut None, &mut Answers::Blocked(&mut blocked));
            assert!(hits.iter().map(Option::is_some).eq(blocked), "{}", fixture.name());
            hits
        });
        assert!(others.iter().all(|other| *other == first), "{}", fixture.name());
    }
}
