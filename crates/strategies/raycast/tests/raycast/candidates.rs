//! What earlier stages have taken away stays away.

use hither_fixtures::shapes;
use hither_stage::geometry::glam::{DAffine3, DVec3, dvec3};
use hither_stage::geometry::{Aabb, Lens, Plane, Sides};

use crate::{from_above, render, render_after, square};

#[test]
fn dropped_clusters_and_triangles_hide_nothing() {
    let scene = shapes::scene([shapes::grid(square(1.0, 1.0), 20), shapes::quad(square(1.0, 0.0))]);
    let camera = from_above(Lens::Parallel(2.0));
    let is_kept = |number: u32| number >= 800 || (number < 300 && !number.is_multiple_of(3));
    let thinned = render_after(&scene, &camera, |_, clusters| {
        let dropped = clusters.retain(|candidate| {
            candidate.retain_triangles(|number, _| is_kept(number));
            true
        });
        assert!(dropped > 0);
    });
    for (whole, thinned) in render(&scene, &camera).into_iter().zip(thinned) {
        if is_kept(whole.unwrap().0) {
            assert_eq!(thinned, whole);
        } else {
            assert_eq!(thinned.unwrap().1, 4.0);
        }
    }
}

#[test]
fn only_the_wanted_side_shows_also_in_a_mirror() {
    let mut scene = shapes::scene([shapes::cuboid(Aabb::new(-DVec3::ONE, DVec3::ONE))]);
    for mirror in [1.0, -1.0] {
        scene.set_transform(0, DAffine3::from_scale(dvec3(mirror, 1.0, 1.0))).unwrap();
        for lens in [Lens::Parallel(1.0), Lens::Perspective(10.0)] {
            for (sides, depth) in [(Sides::Front, 3.0), (Sides::Back, 5.0)] {
                let samples = render_after(&scene, &from_above(lens), |_, clusters| {
                    clusters.retain(|candidate| {
                        candidate.restrict_to(sides);
                        true
                    });
                });
                assert!(samples.iter().all(|it| it.unwrap().1 == depth), "{sides:?}, {mirror}");
            }
        }
    }
}

#[test]
fn cuts_are_in_the_world_and_show_what_is_behind() {
    let mut scene = shapes::scene([square(9.0, 0.0); 2].map(shapes::quad));
    scene.set_transform(0, DAffine3::from_translation(dvec3(3.0, 0.0, 1.0))).unwrap();
    let planes = [(DVec3::Z * 0.5, dvec3(1.0, 0.0, -2.0)), (DVec3::ZERO, DVec3::Y)]
        .map(|(point, normal)| Plane::new(point, normal).unwrap());
    let camera = from_above(Lens::Parallel(4.0));
    let samples = render_after(&scene, &camera, |frame, clusters| clusters.cut(frame, &planes));
    for (index, sample) in samples.into_iter().enumerate() {
        let expected = match (index % 32, index / 32) {
            (24.., ..16) => Some(3.0),
            (8.., ..16) => Some(4.0),
            _ => None,
        };
        assert_eq!(sample.map(|it| it.1), expected, "at {index}");
    }
}
