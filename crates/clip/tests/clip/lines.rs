//! The five line clippers.

use hither_clip::geometry::Aabb;
use hither_clip::glam::{DVec2, DVec3, DVec4, dvec2, dvec3};
use hither_clip::line::{self, Clipped};
use hither_clip::{
    AxisAligned, ConvexPolygon, ConvexPolyhedron, Cuboid, Error, LineClipper, Point, ViewVolume,
    Window,
};
use proptest::prelude::*;

use crate::figures::{angle, grid_point, rectangle, turned};
use crate::seeded;

/// The parameters that are inside, found by trying every fraction that a crossing on a small grid can be.
fn by_trial<R: AxisAligned>([from, to]: [R::Point; 2], region: &R) -> Option<[f64; 2]> {
    let fractions =
        (1..=24).flat_map(|whole| (0..=whole).map(move |part| (f64::from(part), f64::from(whole))));
    let inside = fractions.filter(|(part, whole)| {
        let scaled =
            |side| region.distance(side, from) * (whole - part) + region.distance(side, to) * part;
        (0..region.side_count()).all(|side| scaled(side) >= 0.0)
    });
    inside.map(|(part, whole)| [part / whole; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

fn assert_all_exact<R: AxisAligned>(segment: [R::Point; 2], region: &R) {
    let expected = by_trial(segment, region);
    for clipper in LineClipper::ALL {
        let clipped = clipper.clip(segment, region).unwrap();
        assert_eq!(clipped.map(|it| it.parameters()), expected, "{}", clipper.name());
        for (end, share) in clipped.iter().flat_map(|it| it.ends().into_iter().zip(it.parameters()))
        {
            let off = end - (segment[0] + (segment[1] - segment[0]) * share);
            assert!(
                region.contains(end) && (0..R::Point::AXES).all(|axis| off[axis].abs() < 1e-14)
            );
        }
    }
}

fn whole<const N: usize>() -> impl Strategy<Value = [f64; N]> {
    prop::array::uniform((-3..=3).prop_map(f64::from))
}

fn window(a: DVec2, b: DVec2) -> Window {
    Window::new(a.min(b), a.max(b)).unwrap()
}

/// Whether one range of parameters lies within another, up to rounding.
fn is_within<P: Point>(inner: Option<Clipped<P>>, outer: Option<Clipped<P>>) -> bool {
    match [inner, outer].map(|clipped| clipped.map(|it| it.parameters())) {
        [Some([a, b]), Some([from, to])] => a >= from - 1e-12 && b <= to + 1e-12,
        [inner, _] => inner.is_none(),
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn all_are_exact_in_a_window([a, b, c, d] in [grid_point(), grid_point(), grid_point(), grid_point()]) {
        assert_all_exact([a, b], &window(c, d));
    }

    #[test]
    fn all_are_exact_in_a_box(a in whole(), b in whole()) {
        let cuboid = Cuboid::new(dvec3(-1.0, -2.0, 0.0), dvec3(2.0, 1.0, 1.0)).unwrap();
        assert_all_exact([a, b].map(DVec3::from), &cuboid);
    }

    #[test]
    fn all_are_exact_in_a_view_volume(a in whole(), b in whole()) {
        for volume in [ViewVolume::OPENGL, ViewVolume::DIRECT3D] {
            assert_all_exact([a, b].map(DVec4::from), &volume);
        }
    }

    #[test]
    fn all_agree_on_turned_segments_up_to_rounding(a in grid_point(), b in grid_point(), angle in angle()) {
        let segment = turned(&[a, b], angle).try_into().unwrap();
        let [shrunk, exact, grown] = [-1e-14, 0.0, 1e-14].map(|by| window(dvec2(1.0, 2.0) - by, dvec2(4.0, 5.0) + by));
        let [least, most] = [shrunk, grown].map(|it| line::cyrus_beck(segment, &it).unwrap());
        for clipper in LineClipper::ALL {
            let clipped = clipper.clip(segment, &exact).unwrap();
            prop_assert!(is_within(least, clipped) && is_within(clipped, most), "{}", clipper.name());
            prop_assert!(clipped.iter().flat_map(Clipped::ends).all(|end| exact.outcode(end).is_inside()));
        }
    }

    #[test]
    fn a_polygon_or_a_polyhedron_clips_as_the_same_box_does(a in whole(), b in whole()) {
        let (segment, min, max) = ([a, b].map(DVec3::from), dvec3(-1.0, -2.0, 0.0), dvec3(2.0, 1.0, 1.0));
        let solid = ConvexPolyhedron::from_mesh(&hither_fixtures::shapes::cuboid(Aabb::new(min, max))).unwrap();
        let expected = by_trial(segment, &Cuboid::new(min, max).unwrap());
        prop_assert_eq!(line::cyrus_beck(segment, &solid).unwrap().map(|it| it.parameters()), expected);

        let (flat, polygon) = (segment.map(DVec3::truncate), ConvexPolygon::new(&rectangle(2, -2, -1, 1)).unwrap());
        let expected = by_trial(flat, &window(min.truncate(), max.truncate()));
        prop_assert_eq!(line::cyrus_beck(flat, &polygon).unwrap().map(|it| it.parameters()), expected);
        prop_assert_eq!(line::direct(flat, &polygon).unwrap().map(|it| it.parameters()), expected);
    }
}

#[test]
fn new_ends_lie_exactly_on_the_window_and_old_ones_stay() {
    let window = window(dvec2(0.1, 0.1), dvec2(0.7, 0.7));
    for clipper in LineClipper::ALL {
        let ends = |a, b| clipper.clip([a, b], &window).unwrap().unwrap().ends();
        let [start, end] = ends(dvec2(-3.3, 0.21), dvec2(9.1, 0.63));
        assert_eq!((start.x, end.x), (0.1, 0.7));
        assert_eq!(ends(dvec2(-3.3, 0.21), dvec2(0.3, 0.63))[1], dvec2(0.3, 0.63));
        assert_eq!(ends(dvec2(-3.3, 0.1), dvec2(9.1, 0.1)), [dvec2(0.1, 0.1), dvec2(0.7, 0.1)]);
    }
}

#[test]
fn a_segment_along_a_slanted_side_is_inside() {
    let (a, b) = (dvec2(0.1, 0.3), dvec2(1.7, 0.9));
    let triangle = ConvexPolygon::new(&[a, b, dvec2(0.0, 2.0)]).unwrap();
    assert_eq!(line::cyrus_beck([b, a], &triangle).unwrap().unwrap().ends(), [b, a]);
}

#[test]
fn coordinates_out_of_range_are_errors() {
    let window = window(DVec2::ZERO, DVec2::ONE);
    let faults = [
        (f64::NAN, Error::NotFinite),
        (-f64::INFINITY, Error::NotFinite),
        (1e300, Error::TooLarge),
    ];
    for (clipper, (bad, error)) in
        LineClipper::ALL.iter().flat_map(|it| faults.map(|fault| (it, fault)))
    {
        assert_eq!(clipper.clip([DVec2::ZERO, dvec2(0.5, bad)], &window), Err(error));
    }
}
