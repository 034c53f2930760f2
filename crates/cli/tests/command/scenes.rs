//! Several models as one scene, and standard input and output.

use std::fs::File;
use std::process::Command;

use serde_json::{Value, json};

use crate::{BOX, Folder};

/// Three squares one behind another, at z = 0, 1 and 2.
const SHEETS: &str = "\
o front-lid\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nf 1 2 3 4
o middle\nv -1 -1 1\nv 1 -1 1\nv 1 1 1\nv -1 1 1\nf 5 6 7 8
o back-lid\nv -1 -1 2\nv 1 -1 2\nv 1 1 2\nv -1 1 2\nf 9 10 11 12\n";

/// A triangle at z = −0.01 m, over the origin.
fn gltf() -> String {
    json!({
        "asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0, "translation": [-0.25, -0.25, -0.01]}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3", "min": [0, 0, 0], "max": [1, 1, 0]}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "buffers": [{"byteLength": 36, "uri": "data:application/octet-stream;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAA"}],
    })
    .to_string()
}

/// The depth, the triangle and the object that are seen along +z from z = −20, and the messages.
fn probe(arguments: &str) -> ((f32, i32, i32), String) {
    let folder = Folder::new();
    folder.write("sheets.obj", SHEETS);
    folder.write("plate.gltf", gltf());
    let (status, _, messages) = folder.run(&format!(
        "render {arguments} --size 1 --eye 0.1,0,-20 --target 0.1,0,0 --up 0,1,0 --ortho 0.01 \
         --depth d.npy --ids i.npy --objects o.npy"
    ));
    assert_eq!(status, 0, "{messages}");
    let [triangle, object] = ["i.npy", "o.npy"].map(|it| i32::from_le_bytes(folder.array(it)[0]));
    ((folder.floats("d.npy")[0], triangle, object), messages)
}

#[test]
fn hidden_objects_leave_the_others_their_numbers() {
    for (options, seen) in [
        ("--only *", (20.0, 0, 0)),
        ("--hide front*", (21.0, 2, 1)),
        ("--only *-lid --hide f????-lid", (22.0, 4, 2)),
        ("--only middle --only back-lid", (21.0, 2, 1)),
    ] {
        assert_eq!(probe(&format!("sheets.obj {options}")), (seen, String::new()), "{options}");
    }
    assert!(probe("sheets.obj --hide lid").1.contains(r#"no object is named "lid""#));
}

#[test]
fn several_models_are_numbered_in_turn_and_take_the_first_unit() {
    assert_eq!(probe("sheets.obj plate.gltf --unit cm"), ((19.0, 6, 3), String::new()));
    assert_eq!(
        probe("plate.gltf sheets.obj --unit m --only middle"),
        ((21.0, 3, 2), String::new())
    );
    let (seen, messages) = probe("sheets.obj plate.gltf");
    assert!(seen == (10.0, 6, 3) && messages.contains("sheets.obj names no unit"), "{messages}");
}

#[test]
fn normalising_fits_what_is_shown_into_a_unit_box() {
    assert_eq!(probe("sheets.obj --normalise").0, (19.5, 0, 0));
    assert_eq!(probe("sheets.obj --normalize --hide front-lid").0, (19.75, 2, 1));
}

#[test]
fn a_model_may_come_from_standard_input_and_a_result_go_to_standard_output() {
    let folder = Folder::new();
    // Otherwise the object would be named after the file.
    folder.write("box.obj", format!("o box\n{BOX}"));
    let piped = |arguments: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hither"));
        let model = File::open(folder.0.path().join("box.obj")).unwrap();
        let output = command
            .current_dir(&folder.0)
            .args(arguments.split(' '))
            .stdin(model)
            .output()
            .unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
        output.stdout
    };
    for (command, format) in
        [("render", "png"), ("render", "txt"), ("draw", "svg"), ("draw", "pdf")]
    {
        folder.succeed(&format!("{command} box.obj --size 30 -o file.{format}"));
        let bytes = piped(&format!("{command} - --size 30 -o - --format {format}"));
        assert!(bytes == folder.read(&format!("file.{format}")), "{format}");
    }
    let info: Value = serde_json::from_slice(&piped("info - --json")).unwrap();
    assert_eq!(info["triangles"], 12);
    assert!(piped("render - --size 4 --save-cameras -").starts_with(b"[\n{"));
    for arguments in [
        "render box.obj -o -",
        "info - -",
        "render box.obj -o - --format txt --save-cameras -",
        "draw box.obj -o - --format svg --orbit 2",
    ] {
        let (status, out, _) = folder.run(arguments);
        assert_eq!((status, out.as_str()), (2, ""), "{arguments}");
    }
}
