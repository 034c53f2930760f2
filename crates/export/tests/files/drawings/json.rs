use serde_json::{Value, json};

use super::*;

pub(crate) const JSON: Writer = |out, it, page| hither_export::json::write_drawing(out, it, page);

#[test]
fn a_scale_gives_millimetres_and_strokes_stay_whole() {
    let expected = r#"{"version": 1, "size": [40, 40], "unit": "mm", "lines": [
{"kind": "crease", "hidden": false, "object": 7, "name": "lid", "points": [[10, 10], [30, 10], [30, 30], [10, 30], [10, 10]]},
{"kind": "crease", "hidden": true, "object": 7, "name": "lid", "points": [[10, 15], [30, 15]]}], "faces": [
{"face": 12, "colour": [9, 120, 255], "rings": [[[10, 10], [30, 10], [10, 30]], [[12, 17], [12, 22], [17, 17]]]}]}
"#;
    let text = sample(JSON, &at("1:2").with_dashes_as_geometry(true));
    assert_eq!(text, expected);
    let drawing: Value = serde_json::from_str(&text).unwrap();
    assert_eq!(drawing["lines"][1]["points"], json!([[10, 15], [30, 15]]));
    assert_eq!(drawing["faces"][0]["rings"][1], json!([[12, 17], [12, 22], [17, 17]]));
}

#[test]
fn image_coordinates_keep_every_digit() {
    let points = [dvec2(-0.0001, 0.0), dvec2(30.0, 1.0 / 3.0)];
    assert_has_in_order(
        &text(JSON, &blank().with_strokes(&[visible(&points)]), &Page::default()),
        &[r#""size": [96, 192], "unit": "px""#, "[[-0.0001, 0], [30, 0.3333333333333333]]"],
    );
}

#[test]
fn a_name_stays_text() {
    let name = r#""name": "<&\"'\\U(^)\u000a\u0000é😀", "#;
    let text = named(JSON, AWKWARD_NAME);
    assert_has_in_order(&text, &[name]);
    assert_eq!(serde_json::from_str::<Value>(&text).unwrap()["lines"][0]["name"], AWKWARD_NAME);
}
