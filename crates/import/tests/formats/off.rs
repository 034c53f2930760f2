use hither_geometry::glam::{Vec3, vec2};
use hither_import::ErrorKind::{Malformed, Truncated};

use crate::check::*;

pub(crate) const TEXT: &str = "OFF\n3 1 0\n0 0 0\n2 0 0\n0 1.5 0\n3 0 1 2\n";

#[test]
fn the_header_has_many_forms() {
    for header in ["OFF 3 1 0", "OFF3 1 0", "# note\nOFF\n# note\n3 1", "nOFF\n3\n3 1 0", "3 1 0"] {
        let text = TEXT.replace("OFF\n3 1 0", header);
        let model = load_first(&[("part.off", text.as_bytes())]).unwrap();
        assert_eq!(corners(model.scene()), [TRIANGLE], "{header}");
    }
}

#[test]
fn vertices_may_have_a_weight_a_normal_a_colour_and_texture_coordinates() {
    let scene = read(
        "STCN4OFF\n3 1 0\n0 0 0 2  0 0 1  255 0 0 255  9 9\n4 0 0 2  0 0 1  0 255 0 255  9 9
        0 3 0 2  0 0 1  0 0 0 255  9 9\n3 0 1 2",
    );
    assert_eq!(corners(&scene), [TRIANGLE]);
    assert_eq!(vertex_colours(&scene, 0), [Vec3::X, Vec3::Y, Vec3::ZERO]);
    assert_eq!(scene.instances()[0].mesh().normals_of(0), Some([Vec3::Z; 3]));
    assert_eq!(scene.instances()[0].mesh().texture_coordinates_of(0), Some([vec2(9.0, -8.0); 3]));
}

#[test]
fn a_face_gives_its_colour_to_all_its_triangles() {
    let text = "OFF 4 2\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n4 0 1 2 3 0.0 0.0 1.0\n3 0 1 2 7";
    let scene = warned(try_read(text), "colours from a colour map");
    assert_eq!([0, 1, 2].map(|it| vertex_colours(&scene, it)[0]), [Vec3::Z, Vec3::Z, Vec3::ONE]);
}

#[test]
fn lines_may_break_anywhere() {
    let words: Vec<&str> = "OFF 3 2 0 0 0 0 2 0 0 0 1.5 0 3 0 1 2 3 0 1 2".split(' ').collect();
    let mut texts = vec!["OFF\n3 2\n0 0 0 2 0 0 0 1.5 0\n3 0 1 2 3 0 1 2".to_owned()];
    for length in [1, 2, 4, 5, 6, 7, 30] {
        texts.push(words.chunks(length).map(|line| line.join(" ") + " # note\n").collect());
    }
    for text in texts {
        assert_eq!(corners(&read(&text)), [TRIANGLE; 2], "{text}");
    }
    for text in [
        "COFF 3 1 0\n0 0 0\n0 0 1 1\n2 0 0\n0 0 1 1\n0 1.5 0\n0 0 1 1\n3 0 1 2",
        "COFF 3 1 0\n0 0 0 0 0 255 2 0 0 0 0 255 0 1.5 0 0 0 255 3 0 1 2",
        "OFF 3 1 0\n0 0 0 2 0 0 0 1.5 0\n3 0\n1 2 0 0 255",
    ] {
        let scene = read(text);
        assert_eq!(
            (corners(&scene), vertex_colours(&scene, 0)),
            (vec![TRIANGLE], [Vec3::Z; 3]),
            "{text}"
        );
    }
}

pub(crate) fn binary() -> Vec<u8> {
    let mut bytes = b"OFF BINARY\n".to_vec();
    bytes.extend([3, 1, 0].map(i32::to_be_bytes).as_flattened());
    bytes.extend(TRIANGLE.as_flattened().iter().flat_map(|&it| (it as f32).to_be_bytes()));
    bytes.extend([3, 0, 1, 2, 3].map(i32::to_be_bytes).as_flattened());
    bytes.extend([0.0, 1.0, 0.0].map(f32::to_be_bytes).as_flattened());
    bytes
}

#[test]
fn binary_files_are_read() {
    let scene = read(binary());
    assert_eq!((corners(&scene), vertex_colours(&scene, 0)), (vec![TRIANGLE], [Vec3::Y; 3]));
}

#[test]
fn faults_are_located() {
    assert_refused(TEXT.replace("0 1 2", "0 -1 2"), Malformed, "line 6: a face uses vertex -1");
    assert_refused(TEXT.replace("3 1 0", "3 2 0"), Truncated, "before its last face");
    assert_refused(TEXT.replace("3 1 0", "3 4000000000"), Truncated, "line 2: the header promises");
    assert_refused("OFF BINARY\n", Truncated, "byte 11");
    let short = "OFF\n4 1 0\n0 0 0\n2 0\n0 1 0\n1 1 0\n3 3 0 1 2 2 2";
    assert_refused(short, Malformed, "line 4: the line has too few");
}
