use hither_geometry::UpAxis;
use hither_import::ErrorKind::{Malformed, Truncated};

use crate::check::*;

pub(crate) const TEXT: &str = "solid my part
facet normal 0 0 1
outer loop
vertex 0 0 0
vertex 2 0 0
vertex 0 1.5 0
endloop
endfacet
endsolid my part
";

pub(crate) fn binary(comment: &str, count: u32, triangles: &[Corners]) -> Vec<u8> {
    let mut bytes = format!("{comment:80}").into_bytes();
    bytes.extend(count.to_le_bytes());
    for triangle in triangles {
        bytes.extend(floats(&[f32::NAN; 3]));
        bytes.extend(triangle.iter().flat_map(|corner| floats(&corner.map(|it| it as f32))));
        bytes.extend([0; 2]);
    }
    bytes
}

#[test]
fn both_kinds_give_the_same_triangle_with_z_up() {
    for scene in [read(TEXT), read(binary("", 1, &[TRIANGLE]))] {
        assert_eq!(corners(&scene), [TRIANGLE]);
        assert_eq!(scene.up(), UpAxis::Z);
    }
}

#[test]
fn a_binary_header_may_begin_like_text_even_with_bytes_at_the_end() {
    for comment in ["solid part", "ply", "# made by hand"] {
        assert_eq!(corners(&read(binary(comment, 1, &[TRIANGLE]))), [TRIANGLE]);
    }
    let padded = [binary("solid part", 1, &[TRIANGLE]), b"\r\n".to_vec()].concat();
    assert_eq!(corners(&read(padded)), [TRIANGLE]);
}

#[test]
fn equal_vertices_are_welded_across_batches_and_windows() {
    let quad = |x: f64| {
        [
            [[x, 0.0, 0.0], [x + 1.0, 0.0, 0.0], [x, 1.0, 0.0]],
            [[x, 1.0, -0.0], [x + 1.0, 0.0, 0.0], [x + 1.0, 1.0, 0.0]],
        ]
    };
    let ribbon: Vec<Corners> = (0..20_000).map(f64::from).flat_map(quad).collect();
    let scene = read(binary("", 40_000, &ribbon));
    assert_eq!(corners(&scene), ribbon);
    assert_eq!(scene.instances()[0].mesh().positions().len(), 2 * 20_001);
}

#[test]
fn a_wrong_count_is_never_passed_over() {
    let file = |count| binary("solid", count, &[TRIANGLE; 2]);
    assert_refused(file(3), Truncated, "byte 80: the header promises 3 triangles");
    assert_refused(file(u32::MAX), Truncated, "the file holds 2");
    assert_eq!(warned(try_read(file(1)), "50 bytes after").triangle_count(), 1);
    assert_eq!(warned(try_read(file(0)), "2 follow").triangle_count(), 2);
}

#[test]
fn each_solid_is_an_object() {
    let scene = read(format!("{TEXT}solid empty\nendsolid\n{}", TEXT.replace("my part", "lid")));
    assert_eq!(names(&scene), ["my part", "lid"]);
}

#[test]
fn normals_may_be_missing_or_nonsense() {
    for normal in ["", "normal", "normal -1.#IND00 ? 0,5"] {
        assert_eq!(corners(&read(TEXT.replace("normal 0 0 1", normal))), [TRIANGLE]);
    }
}

#[test]
fn a_missing_end_is_a_warning_between_facets_and_an_error_within_one() {
    let before = |word| TEXT.split(word).next().unwrap();
    assert_eq!(corners(&warned(try_read(before("endsolid")), "cut off")), [TRIANGLE]);
    assert_refused(before("endloop"), Truncated, "line 6");
    assert_refused(TEXT.replace("vertex 2 0 0\n", ""), Malformed, "line 6: a facet has fewer");
}

#[test]
fn triangles_that_are_not_finite_keep_their_numbers() {
    let bad = [[f64::NAN; 3]; 3];
    let scene = warned(try_read(binary("", 2, &[bad, TRIANGLE])), "1 of 2");
    assert_eq!(scene.triangles().map(|it| it.number()).collect::<Vec<_>>(), [1]);
    assert_refused(binary("", 1, &[bad]), Malformed, "every triangle");
}

#[test]
fn colours_are_left_out_with_a_warning() {
    let mut coloured = binary("", 1, &[TRIANGLE]);
    *coloured.last_mut().unwrap() = 0x80;
    read(&coloured);
    *coloured.last_mut().unwrap() = 0xfc;
    let as_text = TEXT.replace("facet normal", "color 1 0 0\nfacet normal").into_bytes();
    for file in [coloured, binary("COLOR=abcd", 1, &[TRIANGLE]), as_text] {
        assert_eq!(corners(&warned(try_read(file), "the colours of STL")), [TRIANGLE]);
    }
}
