use super::*;

pub(crate) const SVG: Writer = |out, it, page| hither_export::svg::write_drawing(out, it, page);

/// The data of each line's path.
pub(crate) fn paths(strokes: &[Stroke], page: &Page) -> Vec<String> {
    let text = text(SVG, &blank().with_strokes(strokes), page);
    let data = text.lines().filter_map(|it| it.strip_prefix("<path d=\"")?.strip_suffix("\"/>"));
    data.map(str::to_owned).collect()
}

#[test]
fn a_scale_gives_millimetres_and_layers_from_the_bottom_up() {
    assert_has_in_order(
        &sample(SVG, &at("1:2")),
        &[
            r#"width="40mm" height="40mm" viewBox="0 0 40 40""#,
            r#"groupmode="layer" inkscape:label="3 faces" stroke-width="0.185""#,
            r##"<path fill="#0978ff" stroke="#0978ff" d="M10,10 30,10 10,30ZM12,17 12,22 17,17Z"/>"##,
            r#"label="2 hidden" stroke-width="0.25" stroke-linejoin="round" stroke-dasharray="3 1""#,
            r#"<path d="M10,15 30,15"/>"#,
            r#"label="1 visible" stroke-width="0.5" stroke-linejoin="round" stroke-linecap="round""#,
            r#"<path d="M10,10 30,10 30,30 10,30Z"/>"#,
            "</svg>\n",
        ],
    );
}

#[test]
fn without_a_scale_pens_are_measured_in_pixels() {
    let size = r#"width="96" height="192" viewBox="0 0 96 192""#;
    let parts = [size, "\"0.7\"", "\"0.945\"", "\"11.339 3.78\"", "M8,24 88,24", "\"1.89\""];
    assert_has_in_order(&sample(SVG, &Page::default()), &parts);
    let points = [dvec2(-0.0001, 0.0), dvec2(30.0, 1.0 / 3.0)];
    assert_eq!(paths(&[visible(&points)], &Page::default()), ["M0,0 30,0.333"]);
}

#[test]
fn layers_without_content_are_left_out() {
    let text_of_blank = text(SVG, &blank(), &at("1:2"));
    assert!(text_of_blank.ends_with("\"20mm\" viewBox=\"0 0 20 20\">\n</svg>\n"));

    let faces = [Face::new(0, &[], BLUE), Face::new(0, &[&EDGE, &SHELL], BLUE)];
    let strokes = [visible(&EDGE), hidden(&[]), hidden(&[DVec2::ONE; 2])];
    let text = text(SVG, &blank().with_faces(&faces).with_strokes(&strokes), &Page::default());
    assert_eq!((text.matches("groupmode").count(), text.contains("1 visible")), (1, true));
}

#[test]
fn the_pen_stays_down_within_a_layer() {
    let check = |strokes: &[Stroke], expected: &[&str]| {
        assert_eq!(paths(strokes, &Page::default()), expected);
    };
    let (first, second, rest) = (&SQUARE[..2], &SQUARE[1..3], &SQUARE[2..]);
    check(&[hidden(first), hidden(second)], &["M8,4 88,4 88,84"]);
    check(&[first, second, rest].map(visible), &["M8,4 88,4 88,84 8,84Z"]);
    check(&[visible(first), hidden(second)], &["M88,4 88,84", "M8,4 88,4"]);
    check(&[visible(second), visible(first)], &["M88,4 88,84", "M8,4 88,4"]);
    check(
        &[&SQUARE[3..], &SQUARE, first].map(visible),
        &["M8,84 8,4", "M8,4 88,4 88,84 8,84Z", "M8,4 88,4"],
    );
}

#[test]
fn a_path_over_two_objects_has_both_names() {
    let strokes = [visible(&SQUARE[..2]), Stroke::new(LineKind::Wire, (0, "base"), &SQUARE[1..3])];
    let text = text(SVG, &blank().with_strokes(&strokes), &Page::default());
    assert_has_in_order(&text, &["<title>base, lid</title>", "M8,4 88,4 88,84"]);
}

#[test]
fn a_name_stays_text() {
    let label = "&lt;&amp;&quot;'\\U(^)&#10;\u{fffd}é😀";
    let group = format!("<g inkscape:label=\"{label}\"><title>{label}</title>");
    assert_has_in_order(&named(SVG, AWKWARD_NAME), &[&group]);
    assert!(!named(SVG, "").contains("<title>"));
}
