use super::dxf::DXF;
use super::json::JSON;
use super::pdf::PDF;
use super::preview::PNG;
use super::svg::SVG;
use super::*;

const ALL: [Writer; 5] = [SVG, PDF, DXF, JSON, PNG];

/// Each writer must give this reason before its first byte.
#[track_caller]
fn check(writers: &[Writer], drawing: &Drawing, page: &Page, reason: &str) {
    for write in writers {
        let mut file = Vec::new();
        let message = write(&mut file, drawing, page).unwrap_err().to_string();
        assert!(message.contains(reason) && file.is_empty(), "{message}");
    }
}

#[test]
fn coordinates_must_be_finite_and_near() {
    let page = &Page::default();
    let faces = [Face::new(0, &[&[DVec2::NAN]], BLUE)];
    check(&ALL, &blank().with_faces(&faces), page, "not finite");
    check(&ALL, &blank().with_strokes(&[hidden(&[DVec2::INFINITY])]), page, "not finite");
    let far = [DVec2::ZERO, DVec2::MAX];
    check(&[SVG, PDF, DXF, PNG], &blank().with_strokes(&[visible(&far)]), page, "far outside");
}

#[test]
fn a_scale_needs_a_true_size() {
    check(&ALL, &Drawing::new((9, 9)), &at("1:1"), "no true size");
    for size in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        check(&ALL, &blank().with_true_size(size), &at("1:1"), "no true size");
    }
}

#[test]
fn a_page_must_fit_its_format() {
    with_sample(|drawing| {
        check(&ALL, drawing, &at("1e300:1"), "4.0e301 by 4.0e301 mm");
        check(&ALL, &drawing.with_true_size(1e300), &at("1e300:1"), "smaller scale");
        check(&[PDF], drawing, &at("127:1"), "5100 by 5100 mm, but a PDF can be at most 5080 mm");
        check(&[PNG], drawing, &at("102:1"), "at most 4096 mm");
    });
    let page = &Page::default();
    assert!(text(PDF, &Drawing::new((19_200, 4)), page).contains("[0 0 14400 3]"));
    check(&[PDF, PNG], &Drawing::new((19_201, 4)), page, "px a side; choose a smaller image");
    check(&[PDF, PNG], &Drawing::new((0, 4)), page, "at least one pixel");
}

#[test]
fn dashes_are_counted_before_they_are_made() {
    let strokes = [hidden(&EDGE); 100];
    let page = at("20000:1").with_dashes_as_geometry(true);
    check(&[SVG, PDF, DXF], &blank().with_strokes(&strokes), &page, "about 20000000 dashes");
    let long = [DVec2::ZERO, dvec2(1e9, 0.0)];
    check(&[PNG], &blank().with_strokes(&[hidden(&long)]), &Page::default(), "dashes");
}

#[test]
fn the_bytes_repeat_and_a_lack_of_room_for_the_last_is_noticed() {
    with_sample(|drawing| {
        for write in ALL {
            let mut file = bytes(write, drawing, &at("1:2"));
            assert_eq!(file, bytes(write, drawing, &at("1:2")));
            assert!(matches!(write(&mut &mut file[1..], drawing, &at("1:2")), Err(Error::Io(_))));
        }
    });
}
