//! Any rings must give pieces whose areas add up, and on which the clippers agree.

#![no_main]

use std::sync::LazyLock;

use hither_clip::geometry::polygon::signed_area;
use hither_clip::glam::DVec2;
use hither_clip::{FillRule, Operation, Shape, Vatti, WeilerAtherton, Window, sutherland_hodgman};
use libfuzzer_sys::fuzz_target;

static IS_BOOLEAN: LazyLock<bool> =
    LazyLock::new(|| std::env::var("HITHER_FUZZ").unwrap() == "boolean");

/// Coordinates are below 16, so areas agree to far better than this.
const TOLERANCE: f64 = 1e-7;

fuzz_target!(|bytes: &[u8]| {
    let rings: Vec<Vec<DVec2>> =
        bytes[..bytes.len().min(160)].split(|&byte| byte == 0xff).map(ring).collect();
    let (subject, window) = rings.split_at(rings.len().div_ceil(2));
    if *IS_BOOLEAN {
        check_boolean(subject, window)
    } else {
        check_convex(&subject[0], &window.concat())
    }
});

/// Two bytes give a point of a small grid, where much coincides, and move it by next to nothing or a little.
fn ring(bytes: &[u8]) -> Vec<DVec2> {
    const NUDGES: [f64; 8] = [0.0, 0.0, 0.0, 2e-15, -2e-15, 1e-11, 1.0 / 3.0, 1e-300];
    let coordinate = |byte: u8| f64::from(byte & 15) + NUDGES[usize::from(byte >> 5)];
    bytes.as_chunks().0.iter().map(|&[x, y]| DVec2::new(coordinate(x), coordinate(y))).collect()
}

fn area(shapes: &[Shape]) -> f64 {
    shapes.iter().map(Shape::area).sum()
}

#[track_caller]
fn assert_close(a: f64, b: f64) {
    assert!((a - b).abs() <= TOLERANCE, "{a} and {b}");
}

fn check_boolean(subject: &[Vec<DVec2>], window: &[Vec<DVec2>]) {
    const OPERATIONS: [Operation; 4] =
        [Operation::Intersection, Operation::Union, Operation::Difference, Operation::Xor];
    let mut vatti = Vatti::new();
    for fill in [FillRule::NonZero, FillRule::EvenOdd] {
        let areas = OPERATIONS
            .map(|operation| area(&vatti.clip(operation, fill, subject, window).unwrap()));
        let [both, either, first_only, one] = areas;
        let [first, second] =
            [subject, window].map(|rings| area(&vatti.simplify(fill, rings).unwrap()));
        assert_close(both + either, first + second);
        assert_close(both + first_only, first);
        assert_close(both + one, either);
        if let (FillRule::EvenOdd, Ok(clipper)) = (fill, WeilerAtherton::new(subject, window)) {
            for (operation, wanted) in OPERATIONS.into_iter().zip(areas) {
                assert_close(area(&clipper.pieces(operation)), wanted);
            }
        }
    }
}

fn check_convex(polygon: &[DVec2], corners: &[DVec2]) {
    let [a, b, ..] = *corners else { return };
    let Ok(window) = Window::new(a.min(b), a.max(b)) else { return };
    let whole = sutherland_hodgman::clip(polygon, &window).unwrap();
    let parts = sutherland_hodgman::clip_concave(polygon, &window).unwrap();
    for point in parts.iter().flatten().chain(&whole) {
        assert!(point.cmpge(a.min(b) - 1e-12).all() && point.cmple(a.max(b) + 1e-12).all());
    }
    assert_close(parts.iter().map(|part| signed_area(part)).sum(), signed_area(&whole));

    let frame = [a, a.with_x(b.x), b, a.with_y(b.y)];
    let mut vatti = Vatti::new();
    let wanted =
        vatti.clip(Operation::Intersection, FillRule::EvenOdd, [polygon], [frame]).unwrap();
    assert_close(area(&vatti.simplify(FillRule::EvenOdd, [&whole]).unwrap()), area(&wanted));
}
