//! Vectors and contact sheets.

#![cfg(test)]

use hither_export::{Error, Sheet, json, svg};
use hither_stage::geometry::glam::{DVec2, dvec2};
use hither_stage::{Drawing, Face, Image, Pixels};

const SHELL: [DVec2; 3] = [dvec2(-0.0001, 0.0), dvec2(30.0, 1.0 / 3.0), dvec2(0.0, 40.5)];
const HOLE: [DVec2; 3] = [dvec2(1.0, 2.0), dvec2(1.0, 5.0), dvec2(3.0, 2.0)];

fn written(
    write: fn(&mut Vec<u8>, &Drawing) -> Result<(), Error>,
    rings: &[&[DVec2]],
) -> Result<String, Error> {
    let (faces, mut bytes) = ([Face::new(12, rings, [9, 120, 255])], Vec::new());
    write(&mut bytes, &Drawing::new((40, 50)).with_faces(&faces))
        .map(|()| String::from_utf8(bytes).unwrap())
}

#[test]
fn svg_has_a_path_for_each_face() {
    let text = written(|out, it| svg::write_drawing(out, it), &[&SHELL, &HOLE]).unwrap();
    assert!(text.contains(r#"viewBox="0 0 40 50""#) && text.ends_with("</svg>\n"));
    let path =
        r##"<path fill="#0978ff" stroke="#0978ff" d="M0,0 30,0.333 0,40.5ZM1,2 1,5 3,2Z"/>"##;
    assert!(text.contains(path), "{text}");
}

#[test]
fn json_keeps_every_digit() {
    let expected = r#"{"version": 1, "size": [40, 50], "lines": [], "faces": [
{"face": 12, "colour": [9, 120, 255], "rings": [[[-0.0001, 0], [30, 0.3333333333333333], [0, 40.5]], [[1, 2], [1, 5], [3, 2]]]}]}
"#;
    assert_eq!(
        written(|out, it| json::write_drawing(out, it), &[&SHELL, &HOLE]).unwrap(),
        expected
    );
}

#[test]
fn a_coordinate_that_is_not_finite_is_refused() {
    let rings: &[&[DVec2]] = &[&[DVec2::NAN]];
    assert!(matches!(written(|out, it| svg::write_drawing(out, it), rings), Err(Error::NotFinite)));
    assert!(matches!(
        written(|out, it| json::write_drawing(out, it), rings),
        Err(Error::NotFinite)
    ));
}

#[test]
fn a_sheet_has_its_pictures_marks_and_labels() {
    let (count, blue) = (1300 * 3, [0, 0, 255, 255]);
    let (depths, triangles, colours) = (vec![1.0; count], vec![0; count], vec![blue; count]);
    let image = Image::new(&colours, Pixels::new((1300, 3), &depths, &triangles).unwrap()).unwrap();
    let (mut sheet, mut bytes) = (Sheet::new(), Vec::new());
    assert!(sheet.write_png(Vec::new()).is_err());
    sheet.add(["-", ""], &image, &[(600, 1), (99_999, 0)]);
    sheet.add_blank(["é", "."]);
    sheet.write_png(&mut bytes).unwrap();

    let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
    let mut decoded = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut decoded).unwrap();
    let count = |colour| decoded.as_chunks().0.iter().filter(|&&it| it == colour).count();
    // The picture shrinks to 434 × 1. A hyphen is three dots and a full stop one, each of 2 × 2.
    assert_eq!([blue, [232, 28, 60, 255], [40, 44, 52, 255]].map(count), [431, 3, 16]);
}
