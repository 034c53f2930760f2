//! The guard band, the far plane and the side shown.

use hither_clip::glam::{DVec3, DVec4};
use hither_clip::{ScreenPolygon, ViewClipper};
use hither_stage::geometry::{Aabb, Camera, Lens, Scene, Sides};

/// For an image of 100×100 and depths from 1 to 10, in which screen space needs no division.
fn clipper() -> ViewClipper {
    let camera = Camera::look_at(DVec3::Z, DVec3::ZERO, DVec3::Y, Lens::Parallel(1.0), (100, 100));
    ViewClipper::new(&camera.with_near(1.0).with_far(10.0).projection(&Scene::new()).unwrap())
}

fn clip(clipper: ViewClipper, corners: [[f64; 3]; 3]) -> Option<ScreenPolygon> {
    clipper.clip(&corners.map(|corner| DVec3::from_array(corner).extend(1.0)))
}

fn bounds(clipper: ViewClipper, corners: [[f64; 3]; 3]) -> Aabb {
    Aabb::from_points(clip(clipper, corners).unwrap().vertices().iter().copied())
}

#[test]
fn a_guard_band_moves_the_cut_but_not_the_rejection() {
    let across = [[-50.0, 50.0, 5.0], [150.0, 10.0, 5.0], [150.0, 90.0, 5.0]];
    for (band, reach) in [(0, 0.0), (20, 20.0), (u32::MAX, 50.0)] {
        let bounds = bounds(clipper().with_guard_band(band), across);
        assert!((bounds.min().x + reach).abs() + (bounds.max().x - 100.0 - reach).abs() < 1e-12);
    }
    let beside = [[-9.0, 0.0, 5.0], [-1.0, 0.0, 5.0], [-1.0, 9.0, 5.0]];
    assert_eq!(clip(clipper().with_guard_band(20), beside), None);
}

#[test]
fn the_far_cut_can_be_left_to_the_rasterizer() {
    let ramp = [[10.0, 10.0, -6.0], [90.0, 10.0, 26.0], [90.0, 90.0, 26.0]];
    let depths = |clipper| [bounds(clipper, ramp).min().z, bounds(clipper, ramp).max().z];
    assert_eq!(depths(clipper().with_guard_band(8)), [1.0, 10.0]);
    assert_eq!(depths(clipper().with_guard_band(8).without_far_cut()), [1.0, 26.0]);
    assert_eq!(depths(clipper().without_far_cut().with_guard_band(8)), [1.0, 26.0]);
    assert_eq!(clip(clipper().without_far_cut(), ramp.map(|[x, y, _]| [x, y, 11.0])), None);
}

#[test]
fn points_are_placed_together() {
    let guarded = clipper().with_guard_band(20);
    let at = |x| DVec4::new(x, 50.0, 5.0, 1.0);
    assert!(guarded.outcodes(&[]).misses_view());
    for (from, to, misses_view, needs_cutting) in [
        (0.0, 100.0, false, false),
        (-20.0, 120.0, false, false),
        (-21.0, 50.0, false, true),
        (101.0, 110.0, true, false),
    ] {
        let both = guarded.outcodes(&[at(from), at(to)]);
        assert_eq!((both.misses_view(), both.needs_cutting()), (misses_view, needs_cutting));
    }
}

#[test]
fn the_front_appears_anticlockwise() {
    let (bottom_left, bottom_right, top) = ([0.0, 90.0, 5.0], [200.0, 90.0, 5.0], [0.0, 0.0, 5.0]);
    let shown = |corners| {
        let polygon = clip(clipper(), corners).unwrap();
        [Sides::Front, Sides::Back, Sides::Both].map(|sides| polygon.shows(sides))
    };
    assert_eq!(shown([bottom_left, bottom_right, top]), [true, false, true]);
    assert_eq!(shown([bottom_right, bottom_left, top]), [false, true, true]);
}

#[test]
fn what_has_no_area_or_is_not_finite_leaves_nothing() {
    let (a, b) = ([10.0, 10.0, 2.0], [20.0, 20.0, 2.0]);
    for c in [a, [30.0, 30.0, 9.0], [f64::NAN, 0.0, 2.0], [f64::INFINITY, 0.0, 2.0]] {
        assert_eq!(clip(clipper(), [a, b, c]), None);
    }
    assert_eq!(clipper().clip(&[DVec4::ZERO; 3]), None);
}
