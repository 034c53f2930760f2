//! The clippers are compared on equal terms.

use crate::clipping::{Figure, PolygonClipper, SegmentClipper, Traffic};

#[test]
fn all_clippers_get_the_same_job() {
    for figure in Figure::ALL {
        let case = figure.case(200);
        let measured = PolygonClipper::ALL.iter().filter_map(|clipper| clipper.measure(&case));
        let areas: Vec<f64> = measured.map(|it| it.area).collect();
        assert!(areas.len() >= 3, "{figure:?}");
        assert!(
            areas.iter().all(|area| (area / areas[0] - 1.0).abs() < 1e-4),
            "{figure:?}: {areas:?}"
        );
    }
}

#[test]
fn all_clippers_keep_the_same_segments() {
    for traffic in Traffic::ALL {
        let segments = traffic.segments(500);
        let counts: Vec<_> =
            SegmentClipper::all().map(|it| it.measure(&segments).unwrap().1).collect();
        assert!(counts.iter().all(|&it| it == counts[0] && it > 0 && it < 500), "{counts:?}");
    }
}
