use hither_geometry::glam::{Vec3, vec2};
use hither_import::ErrorKind::{Malformed, Truncated};

use crate::check::*;
use crate::textures::picture;

pub(crate) const TEXT: &str = "ply
format ascii 1.0
element vertex 3
property float x
property float y
property float z
element face 1
property list uchar int vertex_indices
end_header
0 0 0
2 0 0
0 1.5 0
3 0 1 2
";

/// A file whose every value has one type, given as the little-endian bytes of 0, 1, 2 and 3.
pub(crate) fn binary(order: &str, scalar: &str, numbers: [&[u8]; 4]) -> Vec<u8> {
    let header = TEXT.split("0 0 0").next().unwrap().replace("uchar int", "float float");
    let header =
        header.replace("float", scalar).replace("ascii", &format!("binary_{order}_endian"));
    let mut bytes = header.into_bytes();
    for number in [0, 0, 0, 2, 0, 0, 0, 1, 0, 3, 0, 1, 2] {
        let start = bytes.len();
        bytes.extend(numbers[number]);
        if order == "big" {
            bytes[start..].reverse();
        }
    }
    bytes
}

#[test]
fn every_type_is_read_in_both_byte_orders() {
    fn check<const N: usize>(scalars: &[&str], to_bytes: impl Fn(u8) -> [u8; N]) {
        let numbers = [0, 1, 2, 3].map(to_bytes);
        for (scalar, order) in scalars.iter().flat_map(|it| [(it, "little"), (it, "big")]) {
            let scene = read(binary(order, scalar, numbers.each_ref().map(<[u8; N]>::as_slice)));
            assert_eq!(corners(&scene), [[[0.0; 3], [2.0, 0.0, 0.0], [0.0, 1.0, 0.0]]], "{scalar}");
        }
    }
    check(&["char", "uchar", "int8", "uint8"], u8::to_le_bytes);
    check(&["short", "ushort", "int16", "uint16"], |n| u16::from(n).to_le_bytes());
    check(&["int", "uint", "int32", "uint32"], |n| u32::from(n).to_le_bytes());
    check(&["int64", "uint64"], |n| u64::from(n).to_le_bytes());
    check(&["float", "float32"], |n| f32::from(n).to_le_bytes());
    check(&["double", "float64"], |n| f64::from(n).to_le_bytes());
}

#[test]
fn doubles_keep_their_digits_and_data_may_begin_with_a_line_feed() {
    let x = f64::from_bits(4_080_928.1_f64.to_bits() & !0xff | u64::from(b'\n'));
    let header = TEXT.split("0 0 0").next().unwrap().replace("float", "double");
    for ending in ["\n", "\r\n", "\r"] {
        let header = header.replace("ascii", "binary_little_endian").replace('\n', ending);
        let mut bytes = header.into_bytes();
        bytes.extend([x, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0].map(f64::to_le_bytes).concat());
        bytes.push(3);
        bytes.extend([0, 1, 2].map(i32::to_le_bytes).concat());
        assert_eq!(corners(&read(bytes))[0][0], [x, 0.0, 0.0]);
    }
}

#[test]
fn other_tables_and_columns_are_passed_over_in_any_order() {
    let scene = read(
        "ply\nformat ascii 1.0\nelement nothing 99999999999\nelement face 1
        property list uchar float quality\nproperty list uchar int vertex_index
        element camera 1\nproperty float x\nelement vertex 3\nproperty float z\nproperty float y
        property float confidence\nproperty float x\nend_header
        2 0.5 0.5 3 0 1 2\n7\n0 0 9 0\n0 0 9 2\n0 1.5 9 0",
    );
    assert_eq!(corners(&scene), [TRIANGLE]);
}

#[test]
fn colours_become_linear() {
    for (scalar, orange) in
        [("uchar", "255 188 0"), ("float", "1 0.737 0"), ("ushort", "65535 48300 0")]
    {
        let columns = ["red", "green", "blue"].map(|name| format!("property {scalar} {name}\n"));
        let text = TEXT.replace("end_header", &(columns.concat() + "end_header"));
        let [colour, ..] =
            vertex_colours(&read(text.replace("0 1 2", &format!("0 1 2 {orange}"))), 0);
        assert!(colour.abs_diff_eq(Vec3::new(1.0, 0.5, 0.0), 0.005), "{scalar}: {colour}");
    }
}

/// The corners lie on the green, the blue and the red texel of the picture.
fn with_vertex_coordinates([across, up]: [&str; 2]) -> String {
    let columns = format!("property float {across}\nproperty float {up}\nelement face");
    let rows = "0 0 0 0.25 0.25\n2 0 0 0.75 0.25\n0 1.5 0 0.25 0.75";
    TEXT.replace("element face", &columns).replace("0 0 0\n2 0 0\n0 1.5 0", rows)
}

fn naming_texture(text: &str) -> String {
    text.replace("element vertex", "comment TextureFile my wood.png\nelement vertex")
}

#[test]
fn vertices_have_texture_coordinates_in_any_spelling() {
    for names in [["s", "t"], ["u", "v"], ["texture_u", "texture_v"]] {
        let text = with_vertex_coordinates(names);
        let bare = read(&text);
        assert_eq!(
            bare.instances()[0].mesh().texture_coordinates_of(0).unwrap()[0],
            vec2(0.25, 0.75)
        );
        let model =
            load_first(&[("a.ply", naming_texture(&text).as_bytes()), ("my wood.png", &picture())])
                .unwrap();
        assert_eq!(at_corners(model.scene()).map(|it| it.0), [Vec3::Y, Vec3::Z, Vec3::X]);
        assert!(model.files().iter().any(|path| path.ends_with("my wood.png")));
    }
}

/// A concave face with the second texture, whose coordinates are its positions, and a face without any.
pub(crate) const WEDGES: &str = "ply\nformat ascii 1.0
comment TextureFile a.png\ncomment TextureFile <this>.png
element vertex 4\nproperty float x\nproperty float y\nproperty float z
element face 2\nproperty list uchar int vertex_indices\nproperty list uchar float texcoord
property int texnumber\nend_header
4 0 0\n1 1 0\n0 4 0\n0 0 0
4 0 1 2 3 8 4 0 1 1 0 4 0 0 1\n3 0 1 2 0 0\n";

#[test]
fn faces_have_texture_coordinates_that_follow_their_corners() {
    let model =
        load_first(&[("b.ply", WEDGES.as_bytes()), ("a.png", &picture()), ("b.png", &picture())])
            .unwrap();
    let scene = model.scene();
    let materials: Vec<_> = scene.triangles().map(|it| Some(it.material()?.index())).collect();
    assert_eq!((materials, model.warnings()), (vec![Some(1), Some(1), None], &[][..]));
    for triangle in scene.triangles().take(2) {
        let places = triangle.in_world().0.map(|it| vec2(it.x as f32, 1.0 - it.y as f32));
        assert_eq!(
            triangle.instance().mesh().texture_coordinates_of(triangle.index()),
            Some(places)
        );
        assert!(triangle.in_world().normal().unwrap().z > 0.0);
    }
}

#[test]
fn a_texture_replaces_the_colours_unless_it_is_lost() {
    let columns = "property uchar red\nproperty uchar green\nproperty uchar blue\nend_header";
    let text = naming_texture(&with_vertex_coordinates(["u", "v"])).replace("end_header", columns);
    let text = text.replace("3 0 1 2", "3 0 1 2 255 0 0");
    let model = ("a.ply", text.as_bytes());
    let textured =
        warned(load_first(&[model, ("my wood.png", &picture())]), "colours beside a texture");
    assert_eq!(at_corners(&textured)[0].0, Vec3::Y);
    assert_eq!(at_corners(&warned(load_first(&[model]), "is missing"))[0].0, Vec3::X);
    let unmapped = naming_texture(TEXT);
    warned(
        load_first(&[("a.ply", unmapped.as_bytes()), ("my wood.png", &picture())]),
        "without texture coordinates",
    );
}

#[test]
fn strips_alternate_and_restart() {
    let text = TEXT.replace("face", "tristrips").replace("3 0 1 2", "8 0 1 2 0 -1 2 0 1");
    let scene = read(text);
    assert_eq!(scene.instances()[0].mesh().indices(), [[0, 1, 2], [2, 1, 0], [2, 0, 1]]);
}

#[test]
fn faults_are_located() {
    assert_refused(TEXT.replace("0 1 2", "0 1 3"), Malformed, "line 13: a face uses vertex 3");
    assert_refused(TEXT.replace("2 0 0", "2 0"), Malformed, "line 11: the line has too few");
    assert_refused(TEXT.replace("property list", "property\u{a0}list"), Malformed, "plain spaces");
    assert_refused(TEXT.replace("face 1", "face 2"), Truncated, "fewer lines");
    assert_refused(TEXT.replace("vertex 3", "vertex 4000000000"), Truncated, "promises 4000000000");
    let bytes = binary("big", "uchar", [&[0], &[1], &[2], &[3]]);
    let cut = bytes.len() - 1;
    assert_refused(&bytes[..cut], Truncated, &format!("byte {cut}"));
}

#[test]
fn data_that_the_header_omits_are_reported() {
    warned(try_read(format!("{TEXT}3 2 1 0\n")), "data after");
    warned(try_read(TEXT.replace("2 0 0", "2 0 0 1")), "that the header omits");
}
