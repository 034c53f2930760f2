use hither_geometry::glam::{DVec2, DVec3, dvec3};
use hither_geometry::{Camera, Lens};
use hither_import::{Error, load_cameras, load_cameras_bytes};
use serde_json::json;

use crate::check::*;
use crate::gltf::changed;

const SIZE: (u32, u32) = (40, 20);

pub(crate) const LIST: &str = r#"[
{"eye": [1.5, 0, -20], "target": [0, 0, 0], "fov": 40, "name": "a \"b\", // c\\"}
]"#;

/// From a file, after checking that it is the same from memory.
pub(crate) fn list(bytes: impl AsRef<[u8]>) -> Result<Vec<Camera>, Error> {
    let bytes = bytes.as_ref();
    let from_file =
        load_cameras(folder(&[("c.json", bytes)]).path().join("c.json"), SIZE, DVec3::Y);
    match (&from_file, load_cameras_bytes(bytes, SIZE, DVec3::Y)) {
        (Ok(cameras), Ok(from_memory)) => assert_eq!(*cameras, from_memory),
        (Err(error), Err(from_memory)) => assert_same_but_for_the_path(error, &from_memory),
        (_, from_memory) => assert_eq!(from_file.is_ok(), from_memory.is_ok()),
    }
    from_file
}

#[test]
fn a_list_may_be_written_as_people_write_it() {
    let wanted = [Camera::look_at(
        dvec3(1.5, 0.0, -20.0),
        DVec3::ZERO,
        DVec3::Y,
        Lens::Perspective(40.0),
        SIZE,
    )];
    let utf16: Vec<u8> =
        format!("\u{feff}{LIST}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let legacy = [&LIST.as_bytes()[..LIST.len() - 4], b"\xe9\x80\"}]"].concat();
    let texts = [
        LIST.to_owned(),
        format!("\u{feff}\r\n{}", LIST.replace('\n', "\r\n\r\n").replace(' ', "\t")),
        format!("// one\r# two\r{}", LIST.replace("{\"eye\"", "{ /* \" */ \"EYE\"\u{a0}")),
        LIST.replace("1.5, 0, -20]", "+15E-1, .0, \u{2212}020., ]").replace("}\n", "},\n"),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16, legacy]) {
        assert_eq!(list(&bytes).unwrap(), wanted, "{}", bytes.escape_ascii());
    }
    assert_eq!(
        list(LIST.replace("40", "40, \"far\": Infinity")).unwrap(),
        [wanted[0].with_far(f64::MAX)]
    );
}

#[test]
fn a_fault_in_a_list_is_named_with_its_line() {
    for (from, to, words) in [
        ("40", "40,5", "decimal comma"),
        ("1.5", "1,5", "decimal comma"),
        ("40", "NaN", "\"NaN\" is not a number"),
        ("40", "40°", "\"40°\" is not a number"),
        ("fov", "fvo", "`fvo`"),
    ] {
        let message = list(LIST.replace(from, to)).unwrap_err().to_string();
        assert!(message.contains("line 2") && message.contains(words), "{message}");
    }
    assert!(list(" \n").unwrap_err().to_string().contains("empty"));
}

#[test]
fn a_gltf_camera_looks_down_its_nodes_negative_z() {
    let model = try_read(changed(|document| {
        document["cameras"] = json!([
            {"name": "wide", "perspective": {"yfov": std::f64::consts::FRAC_PI_2, "znear": 0.5}},
            {"orthographic": {"xmag": 9, "ymag": 2, "znear": 0, "zfar": 7}},
        ]);
        document["nodes"] = json!([
            {"mesh": 0, "children": [1, 2], "translation": [0, 0, 4], "scale": [3, 3, 3]},
            {"camera": 0},
            {"camera": 1, "name": "side", "rotation": [0, 0.5, 0, 0.5]},
        ]);
    }));
    let model = model.unwrap();
    let [wide, side] = model.cameras() else { panic!("{:?}", model.cameras()) };
    assert_eq!([wide.name(), side.name()], ["wide", "side"]);
    for (camera, point, depth) in
        [(wide, dvec3(2.0, 2.0, 0.0), 4.0), (side, dvec3(-5.0, 1.0, 3.0), 5.0)]
    {
        let seen = camera.camera(SIZE).projection(model.scene()).unwrap().project(point).unwrap();
        assert!(
            seen.0.abs_diff_eq(DVec2::new(25.0, 5.0), 1e-9) && (seen.1 - depth).abs() < 1e-9,
            "{seen:?}"
        );
    }
    let projection = side.camera(SIZE).projection(model.scene()).unwrap();
    assert_eq!((projection.near(), projection.far()), (0.0, 7.0));
}
