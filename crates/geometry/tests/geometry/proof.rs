//! The backs that are proved to be hidden, against rays from all round.

use hither_geometry::glam::{DVec3, dvec3};
use hither_geometry::{Mesh, Triangle};
use proptest::prelude::*;

use crate::support::{Soup, cuboid, mesh_of, point, rotation, scene_of, seeded, torus};

/// For each triangle, whether its cluster has solid bounds.
fn sealed(mesh: &Mesh) -> Vec<bool> {
    let mut is_sealed = vec![false; mesh.triangle_count()];
    for cluster in mesh.clusters().iter().filter(|it| it.solid_bounds().is_some()) {
        for slot in 0..cluster.triangle_count() {
            is_sealed[cluster.triangle(slot).unwrap().0] = true;
        }
    }
    is_sealed
}

fn sealed_share(soup: &Soup) -> f64 {
    sealed(&mesh_of(soup)).iter().filter(|&&it| it).count() as f64 / soup.len() as f64
}

/// Whether a ray from the triangle's back, along its normal, reaches infinity.
fn back_is_in_the_open(soup: &Soup, index: usize, weights: DVec3) -> bool {
    let own = Triangle(soup[index]);
    let (start, step) = (own.point_at(weights / weights.element_sum()), -own.scaled_normal());
    let blocks =
        |other: usize| Triangle(soup[other]).crossing(start, step).is_some_and(|it| it.0 > 0.0);
    !(0..soup.len()).any(|other| other != index && blocks(other))
}

/// Moves the vertices within `radius` of the first one.
fn dragged(soup: &Soup, radius: f64, drag: impl Fn(DVec3) -> DVec3) -> Soup {
    let change = |it: DVec3| if it.distance(soup[0][0]) <= radius { drag(it) } else { it };
    soup.iter().map(|corners| corners.map(change)).collect()
}

/// The outside of some unit cubes: flat faces, collinear edges, and corners that only touch.
fn voxels(cells: &[[i32; 3]]) -> Soup {
    let faces = cells.iter().flat_map(|&cell| {
        let corner = DVec3::from(cell.map(f64::from));
        cuboid(corner, corner + 1.0).into_iter().filter(move |&face| {
            let beyond = corner + Triangle(face).normal().unwrap();
            !cells.contains(&beyond.as_ivec3().to_array())
        })
    });
    faces.collect()
}

#[test]
fn sound_solids_are_proved_whole() {
    let hook =
        voxels(&[[0, 0, 0], [1, 0, 0], [2, 0, 0], [0, 1, 0], [0, 2, 0], [1, 2, 0], [1, 2, 1]]);
    for (scale, offset) in [(1.0, 0.0), (1e-9, 0.0), (1e9, 0.0), (0.1, 4_080_928.0)] {
        for soup in [torus(4), torus(48), hook.clone()] {
            let placed = soup.iter().map(|all| all.map(|it| it * scale + offset)).collect();
            assert_eq!(sealed_share(&placed), 1.0, "at scale {scale} and offset {offset}");
        }
    }
}

#[test]
fn a_spike_through_the_far_side_costs_only_its_surroundings() {
    let poked = dragged(&torus(64), 0.0, |_| dvec3(1.2, 0.03, 0.05));
    assert!((0.8..1.0).contains(&sealed_share(&poked)));
    assert!(!sealed(&mesh_of(&poked))[0]);
}

#[test]
fn a_finely_divided_part_that_is_inside_out_is_found() {
    // On one side of the ring, the tube is turned through itself.
    let turn = |it: DVec3| it.with_z(it.z * (it.x + 2.0).clamp(-1.0, 1.0));
    let soup: Soup = torus(64).iter().map(|corners| corners.map(turn)).collect();
    let is_sealed = sealed(&mesh_of(&soup));
    for (corners, &is_sealed) in soup.iter().zip(&is_sealed) {
        assert!(!is_sealed || corners[0].x > -2.0);
    }
    assert!(sealed_share(&soup) > 0.4);
}

#[test]
fn the_proof_gives_up_on_huge_fans_and_can_be_skipped() {
    // A cone whose base is pushed in, so that it is not star-shaped.
    let dented_cone = |sides: u32| -> Soup {
        let rim = |step: u32| {
            let (y, x) =
                libm::sincos(std::f64::consts::TAU * f64::from(step % sides) / f64::from(sides));
            dvec3(x, y, 0.0)
        };
        let pair = |it| [[DVec3::Z, rim(it), rim(it + 1)], [DVec3::Z * 0.9, rim(it + 1), rim(it)]];
        (0..sides).flat_map(pair).collect()
    };
    assert_eq!(sealed_share(&dented_cone(200)), 1.0);
    assert_eq!(sealed_share(&dented_cone(20_000)), 0.0);

    let scene = scene_of(&torus(8));
    scene.prepare_without_solids();
    assert!(scene.meshes().all(|it| !sealed(it).contains(&true) && it.is_outward_wound()));
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn no_back_in_the_open_is_sealed(
        radius in 0.0..2.0,
        shift in point(4.0),
        turn in rotation(),
        weights in prop::array::uniform3(0.01..1.0),
    ) {
        let ring = torus(24);
        let soup = dragged(&ring, radius, |it| turn * (it - ring[0][0]) + ring[0][0] + shift);
        for (index, is_sealed) in sealed(&mesh_of(&soup)).into_iter().enumerate() {
            prop_assert!(!is_sealed || !back_is_in_the_open(&soup, index, weights.into()));
        }
    }

    /// One cluster, so any contact that is missed seals all of it. The coordinates are round, to make
    /// faces touch and lie in each other.
    #[test]
    fn no_contact_between_round_coordinates_is_missed(
        moves in prop::collection::vec((any::<prop::sample::Index>(), prop::array::uniform3(-3..6)), 1..3),
    ) {
        let mut soup = voxels(&[[0, 0, 0], [1, 0, 0], [2, 0, 0], [0, 1, 0], [0, 2, 0], [1, 2, 0]]);
        for (vertex, to) in moves {
            let from = *vertex.get(soup.as_flattened());
            let to = DVec3::from(to.map(f64::from)) / 2.0;
            soup.as_flattened_mut().iter_mut().filter(|it| **it == from).for_each(|it| *it = to);
        }
        let has_area = |index: usize| Triangle(soup[index]).area() > 0.0;
        for (index, is_sealed) in sealed(&mesh_of(&soup)).into_iter().enumerate() {
            for weights in [dvec3(0.31, 0.33, 0.36), dvec3(97.0, 1.3, 1.7), dvec3(1.1, 1.9, 97.0)] {
                prop_assert!(!is_sealed || !has_area(index) || !back_is_in_the_open(&soup, index, weights));
            }
        }
    }
}
