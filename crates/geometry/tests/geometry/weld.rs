//! The accuracy of vertices, and welding within it.

use hither_geometry::Mesh;
use hither_geometry::glam::{DAffine3, DQuat, DVec3, dvec3};
use hither_geometry::weld::{Accuracy, first_within_reach};

/// A strip of twelve triangles, about seven units in radius, at an odd angle.
fn tilted_strip(offset: f64, round: impl Fn(f64) -> f64) -> Mesh {
    let turn = DQuat::from_xyzw(0.1, 0.2, 0.3, 0.9).normalize();
    let corner = |it: i32| turn * dvec3(f64::from(it / 2) * 2.0, f64::from(it % 2) * 3.0, 0.0);
    let positions = (0..14).map(|it| (corner(it) + offset).map(&round)).collect();
    Mesh::new(positions, (0..12).map(|it| [it, it + 1, it + 2]).collect()).unwrap()
}

fn step(mesh: &Mesh) -> f64 {
    Accuracy::of_vertices(mesh)[5].step()
}

#[test]
fn the_step_is_that_of_the_format_that_the_numbers_went_through() {
    let single = |it: f64| f64::from(it as f32);
    let fixed = |it: f64, places: usize| format!("{it:.places$}").parse::<f64>().unwrap();
    let six_digits = |it: f64| format!("{it:.5e}").parse::<f64>().unwrap();
    let shortest = |it: f64| (it as f32).to_string().parse::<f64>().unwrap();
    for (mesh, expected) in [
        (tilted_strip(1000.0, |it| it), 2.2e-13),
        (tilted_strip(1000.0, single), 1.2e-4),
        (tilted_strip(1000.0, |it| fixed(it, 3)), 1e-3),
        (tilted_strip(1e6, |it| fixed(it, 6)), 1e-6),
        (tilted_strip(1000.0, |it| fixed(single(it), 7)), 1.2e-4),
        (tilted_strip(1000.0, shortest), 1.2e-4),
        (tilted_strip(100.0, six_digits), 1e-3),
    ] {
        assert!((step(&mesh) / expected - 1.0).abs() < 0.1, "{} for {expected}", step(&mesh));
    }
}

#[test]
fn numbers_that_were_chosen_are_exact() {
    let plate = |offset: f64, rise: f64| {
        let corners = [(0.0, 0.0, 0.0), (9.0, 0.0, 0.0), (9.0, 4.0, rise), (0.0, 4.0, rise)];
        let positions = corners.map(|it| DVec3::from(it) + offset).into();
        Mesh::new(positions, vec![[0, 1, 2], [0, 2, 3]]).unwrap()
    };
    for mesh in [plate(0.0, 0.001), plate(408_201.123, 0.001), plate(1000.0, 0.25), plate(0.1, 0.7)]
    {
        assert!(Accuracy::of_vertices(&mesh).iter().all(|it| it.tolerance() < 6e-6));
    }
}

#[test]
fn a_transform_scales_the_accuracy_and_adds_its_own_rounding() {
    let own = Accuracy::of_vertices(&tilted_strip(0.0, |it| it))[5];
    let under = |transform| Accuracy::under(&transform, 1.0)(own);
    let scaled = under(DAffine3::from_scale(DVec3::splat(8.0)));
    assert_eq!(scaled.tolerance(), 8.0 * own.tolerance());
    let moved = |x: f64| under(DAffine3::from_translation(DVec3::X * x)).step();
    assert!(moved(1000.1) < 1e-12 && moved(1000.0) < 1e-12 && moved(1000.1_f32.into()) > 1e-4);
}

#[test]
fn a_far_triangle_changes_no_accuracy_and_welds_nothing() {
    let alone = tilted_strip(0.0, |it| it);
    let far = [DVec3::X, DVec3::Y, DVec3::Z].map(|it| (it + 1000.0) * 1e6);
    let with = |triangle: [u32; 3]| {
        let indices = [alone.indices(), &[triangle]].concat();
        Mesh::new([alone.positions(), &far].concat(), indices).unwrap()
    };
    assert_eq!(Accuracy::of_vertices(&with([14, 15, 16]))[..14], Accuracy::of_vertices(&alone));
    for mesh in [with([14, 15, 16]), with([0, 15, 16])] {
        assert_eq!(
            hither_geometry::weld::within_accuracy(&mesh)[..14],
            (0..14).collect::<Vec<_>>()
        );
    }
}

#[test]
fn points_of_any_reach_are_welded_as_brute_force_would() {
    let mut state = 1_u64;
    let mut random = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 11) as f64 / (1_u64 << 53) as f64
    };
    let (mut positions, mut reaches) = (Vec::new(), Vec::new());
    for index in 0..1500 {
        let size = 1.0 / f64::from(1 << (index % 20));
        positions.push(dvec3(random(), random(), random()) * size);
        reaches.push(0.4 * random() * size);
    }
    let is_close = |a: usize, b: usize| {
        let limit = reaches[a].max(reaches[b]).min(16.0 * reaches[a].min(reaches[b]));
        positions[a].distance(positions[b]) <= limit
    };
    let firsts = first_within_reach(&positions, &reaches);
    let kept: Vec<_> = (0..firsts.len()).filter(|&it| firsts[it] as usize == it).collect();
    assert!((100..1400).contains(&kept.len()));
    for (index, first) in firsts.iter().map(|&it| it as usize).enumerate() {
        assert!(is_close(index, first) && kept.contains(&first));
    }
    assert!(kept.iter().all(|&a| kept.iter().all(|&b| a == b || !is_close(a, b))));
}
