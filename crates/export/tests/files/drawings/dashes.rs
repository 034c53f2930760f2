use super::svg::{SVG, paths};
use super::*;

/// A pixel is a millimetre, and the least coordinates are 10.
fn cut(strokes: &[Stroke]) -> Vec<String> {
    paths(strokes, &at("2:1").with_dashes_as_geometry(true))
}

fn on_a_row<const N: usize>(places: [f64; N]) -> [DVec2; N] {
    places.map(|x| dvec2(x, 0.0))
}

#[test]
fn only_hidden_lines_are_cut_and_they_lose_their_style() {
    let text = sample(SVG, &at("1:2").with_dashes_as_geometry(true));
    assert!(!text.contains("dasharray") && text.contains("M10,10 30,10 30,30 10,30Z"));
    assert_eq!(text.matches("<path d=").count(), 6 + 1);
}

#[test]
fn the_pattern_is_stretched_to_start_and_end_with_ink() {
    let dashes = |length| cut(&[hidden(&on_a_row([0.0, length]))]);
    assert_eq!(dashes(8.0), ["M10,10 11.5,10", "M12.5,10 15.5,10", "M16.5,10 18,10"]);
    assert_eq!(dashes(4.8), ["M10,10 11.8,10", "M13,10 14.8,10"]);
    assert_eq!(dashes(1.0), ["M10,10 11,10"]);
}

#[test]
fn a_dash_goes_round_a_corner() {
    let bend = [dvec2(0.0, 0.0), dvec2(2.4, 0.0), dvec2(2.4, 4.0)];
    let expected = ["M10,10 10.9,10", "M11.5,10 12.4,10 12.4,11.5", "M12.4,12.5 12.4,14"];
    assert_eq!(cut(&[hidden(&bend)]), expected);
}

#[test]
fn a_dash_spans_the_joint_of_two_strokes() {
    let points = on_a_row([0.0, 2.4, 6.4]);
    assert_eq!(cut(&[hidden(&points[..2]), hidden(&points[1..])])[1], "M11.5,10 12.4,10 13.9,10");
}

#[test]
fn a_chain_of_tiny_strokes_still_has_gaps() {
    let zigzag: Vec<_> = (0..=80).map(|i| dvec2(f64::from(i), f64::from(i % 2)) * 0.2).collect();
    let strokes: Vec<_> = zigzag.windows(2).map(hidden).collect();
    assert_eq!(cut(&strokes).len(), 11);
}
