//! Contact sheets.

use hither_export::Sheet;
use hither_stage::{Image, Pixels};

use crate::maps::decode;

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

    let (_, decoded) = decode(bytes);
    let count = |colour| decoded.as_chunks().0.iter().filter(|&&it| it == colour).count();
    // The picture shrinks to 434 × 1. A hyphen is three dots and a full stop one, each of 2 × 2.
    assert_eq!([blue, [232, 28, 60, 255], [40, 44, 52, 255]].map(count), [431, 3, 16]);
}
