use usvg::tiny_skia_path::PathSegment;
use usvg::{Color, FillRule, Group, Node, Options, Paint, Resolvers, Tree, roxmltree};

use super::*;

pub(crate) const SVG: Writer = |out, it, page| hither_export::svg::write_drawing(out, it, page);

/// A path as a viewer draws it.
struct Shape {
    layer: String,
    /// As `M10,10 30,10Z`, in the units of the page.
    outline: String,
    path: usvg::Path,
}

/// From the bottom up.
fn shapes(text: &str) -> Vec<Shape> {
    fn gather(group: &Group, layer: &str, shapes: &mut Vec<Shape>) {
        let layer = if group.id().is_empty() { layer } else { group.id() };
        for node in group.children() {
            match node {
                Node::Group(inner) => gather(inner, layer, shapes),
                Node::Path(path) => shapes.push(Shape {
                    layer: layer.to_owned(),
                    outline: path.data().segments().map(spelt).collect(),
                    path: (**path).clone(),
                }),
                other => panic!("{other:?}"),
            }
        }
    }
    let mut shapes = Vec::new();
    gather(
        Tree::from_str(text, &Options::default(), &Resolvers::default()).unwrap().root(),
        "",
        &mut shapes,
    );
    shapes
}

fn spelt(segment: PathSegment) -> String {
    match segment {
        PathSegment::MoveTo(point) => format!("M{},{}", point.x, point.y),
        PathSegment::LineTo(point) => format!(" {},{}", point.x, point.y),
        PathSegment::Close => "Z".to_owned(),
        curve => panic!("{curve:?}"),
    }
}

/// The outline of each line's path.
pub(crate) fn paths(strokes: &[Stroke], page: &Page) -> Vec<String> {
    let text = text(SVG, &blank().with_strokes(strokes), page);
    shapes(&text).into_iter().map(|shape| shape.outline).collect()
}

#[test]
fn a_viewer_draws_the_sample_at_its_true_size() {
    const PIXELS_PER_MILLIMETRE: f32 = 96.0 / 25.4;
    let shapes = shapes(&sample(SVG, &at("1:2")));
    let mut strokes = Vec::new();
    for Shape { layer, outline, path } in &shapes {
        let to_pixels = path.abs_transform();
        assert!(
            (to_pixels.sx - PIXELS_PER_MILLIMETRE).abs() < 1e-5 && to_pixels.sy == to_pixels.sx
        );
        let stroke = path.stroke().unwrap();
        strokes.push((layer.as_str(), outline.as_str(), stroke.width().get(), stroke.dasharray()));
    }
    let wanted = [
        ("faces", "M10,10 30,10 10,30ZM12,17 12,22 17,17Z", 0.185, None),
        ("hidden", "M10,15 30,15", 0.25, Some(&[3.0, 1.0][..])),
        ("visible", "M10,10 30,10 30,30 10,30Z", 0.5, None),
    ];
    assert_eq!(strokes, wanted);
    let fill = shapes[0].path.fill().unwrap();
    assert_eq!(*fill.paint(), Paint::Color(Color::new_rgb(9, 120, 255)));
    assert_eq!(fill.rule(), FillRule::EvenOdd);
    assert!(shapes[1..].iter().all(|shape| shape.path.fill().is_none()));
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
    let text = text(SVG, &blank().with_strokes(&[visible(&points)]), &Page::default());
    assert_has_in_order(&text, &[r#"<path d="M0,0 30,0.333"/>"#]);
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
    let text = named(SVG, AWKWARD_NAME);
    assert_has_in_order(&text, &[&group]);
    assert_eq!(shapes(&text)[0].outline, "M8,24 88,24");
    let document = roxmltree::Document::parse(&text).unwrap();
    let title = document.descendants().find(|node| node.has_tag_name("title")).unwrap();
    let label = ("http://www.inkscape.org/namespaces/inkscape", "label");
    assert_eq!([title.text(), title.parent().unwrap().attribute(label)], [Some(LEGIBLE_NAME); 2]);
    assert!(!named(SVG, "").contains("<title>"));
}
