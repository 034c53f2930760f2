//! What each subcommand writes.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::{BOX, Folder};

#[test]
fn the_picture_is_named_after_the_model() {
    let folder = Folder::new();
    folder.succeed("render box.obj");
    folder.succeed("render box.obj --size 20x10 --orbit 3");
    assert_eq!(folder.names(), ["box-0.png", "box-1.png", "box-2.png", "box.obj", "box.png"]);
    assert!(folder.read("box.png").starts_with(b"\x89PNG"));
    assert_ne!(folder.read("box-0.png"), folder.read("box-1.png"));
}

#[test]
fn depths_and_ids_are_those_of_the_nearest_face() {
    let folder = Folder::new();
    folder.succeed(
        "render box.obj --size 4x4 --eye 0.5,1,-2 --target 0.5,1,0 --up 0,-1,0 --ortho 2 \
         --depth d.npy --ids i.npy -o p.txt",
    );
    let depths: Vec<_> = folder.array("d.npy").into_iter().map(f32::from_le_bytes).collect();
    assert_eq!(depths, [0.0, 2.0, 2.0, 0.0].repeat(4));
    let ids: Vec<_> = folder.array("i.npy").into_iter().map(i32::from_le_bytes).collect();
    assert_eq!(ids, [-1, 1, 1, -1, -1, 0, 1, -1, -1, 0, 1, -1, -1, 0, 0, -1]);
    assert!(folder.read("p.txt").starts_with(b"hither shaded v1 4x4\n."));
}

#[test]
fn the_three_forms_of_camera_can_give_one_view() {
    let folder = Folder::new();
    let cameras = json!([
        {"eye": [0.5, 1, -2], "target": [0.5, 1, 0], "up": [0, -1, 0], "fov": 90, "near": 1, "far": 9},
        {"eye": [0.5, 1, -2], "target": [0.5, 1, 0], "up": [0, -1, 0], "ortho": 4, "name": "flat"},
        {"intrinsics": [[8, 0, 7.5], [0, 8, 7.5], [0, 0, 1]],
         "extrinsics": [[1, 0, 0, -0.5], [0, 1, 0, -1], [0, 0, 1, 2], [0, 0, 0, 1]]},
    ]);
    folder.write("c.json", cameras.to_string());
    folder.succeed("render box.obj --size 16x16 --cameras c.json --ids i{}.npy --stats s.json");
    assert_eq!(folder.array("i0.npy").iter().filter(|&&it| it != [255; 4]).count(), 4 * 8);
    assert_eq!(folder.read("i0.npy"), folder.read("i1.npy"));
    assert_eq!(folder.read("i0.npy"), folder.read("i2.npy"));

    let stats: Value = serde_json::from_slice(&folder.read("s.json")).unwrap();
    assert!(stats["load_ms"].is_f64() && stats["prepare_ms"].is_f64());
    assert_eq!(stats["views"].as_array().unwrap().len(), 3);
    assert!(stats["views"][2]["ms"].is_f64());
    assert_eq!(stats["views"][2]["counters"]["clusters"], 1);
}

#[test]
fn what_is_exactly_visible_needs_no_pixels_and_keeps_to_the_options() {
    let folder = Folder::new();
    let command = "render box.obj --eye 0.5,1,-2 --target 0.5,1,0 --up 0,-1,0 --ortho 4 --visible-exact e.json";
    let seen = |options: &str| {
        folder.succeed(&format!("{command} {options}"));
        let seen: Value = serde_json::from_slice(&folder.read("e.json")).unwrap();
        json!([seen["faces"], seen["vertices"]])
    };
    assert_eq!(seen("--size 1x1"), json!([[0, 1], [0, 1, 2, 3]]));
    assert_eq!(folder.names(), ["box.obj", "e.json"]);
    assert_eq!(seen("--size 9x9 --strategy painter --ids i.npy"), seen("--size 1x1"));
    assert_eq!(seen("--size 4x4 --cull front"), json!([[2, 3], [4, 5, 6, 7]]));
    assert_eq!(seen("--size 4x4 --near 3"), json!([[2, 3], [4, 5, 6, 7]]));
    assert_eq!(seen("--size 8x8 --scissor 0,0,4,3"), json!([[0, 1], [0]]));
    let (status, _, messages) = folder.run(&format!("{command} --depth-test greater"));
    assert!(status == 0 && messages.contains("warning: --visible-exact"), "{messages}");
}

#[test]
fn the_measurements_are_written_as_asked() {
    let folder = Folder::new();
    let render = |options: &str| {
        folder.succeed(&format!("render box.obj --size 4x4 --eye 0.5,1,-2 --target 0.5,1,0 --up 0,-1,0 --ortho 2 {options}"));
    };
    let floats = |name| folder.array(name).into_iter().map(f32::from_le_bytes).collect::<Vec<_>>();
    render(
        "--depth d.npy --depth-test greater --objects o.npy --normals n.npy --visible v.json --points p.ply",
    );
    assert_eq!(floats("d.npy")[..4], [0.0, 5.0, 5.0, 0.0]);
    assert_eq!(floats("n.npy")[3..6], [0.0, 0.0, -1.0]);
    assert_eq!(folder.array("o.npy")[..2], [[255; 4], [0; 4]]);
    let visible: Value = serde_json::from_slice(&folder.read("v.json")).unwrap();
    assert_eq!((&visible["faces"], &visible["object_pixels"]), (&json!([2, 3]), &json!([8])));
    assert!(String::from_utf8_lossy(&folder.read("p.ply")).contains("element vertex 8\n"));

    render(
        "--depth d.npy --depth-measure window --near 1 --far 5 --scissor 2,0,9,9 --depth-format 24",
    );
    assert!(floats("d.npy")[1] == 1.0 && (floats("d.npy")[2] - 0.25).abs() < 1e-6);
    render("--depth d.exr");
    assert!(
        folder.read("d.exr").ends_with(&[0.0_f32, 2.0, 2.0, 0.0].map(f32::to_le_bytes).concat())
    );
}

#[test]
fn each_option_for_the_picture_changes_it() {
    let folder = Folder::new();
    folder.write("part.obj", include_str!("../../../../fixtures/models/part.obj"));
    folder.write("part.mtl", include_str!("../../../../fixtures/models/part.mtl"));
    let options = [
        "--samples 4",
        "--samples 1",
        "--samples 16",
        "--shadows",
        "--light -1,2,1",
        "--point-light 0,90,40",
    ];
    let pictures = options.map(|option| {
        folder.succeed(&format!("render part.obj --size 60x40 {option}"));
        folder.read("part.png")
    });
    assert_eq!(pictures.iter().collect::<BTreeSet<_>>().len(), options.len());
    folder.succeed("render part.obj --size 60x40");
    assert_eq!(folder.read("part.png"), pictures[0]);
}

#[test]
fn what_may_surprise_is_warned_of() {
    let folder = Folder::new();
    folder.write("glass.obj", format!("mtllib glass.mtl\nusemtl glass\n{BOX}"));
    folder.write("glass.mtl", "newmtl glass\nd 0.5\n");
    for (arguments, words) in [
        ("render box.obj --size 99x99 --depth-format 16 --near 0.001", "z-fighting"),
        ("render glass.obj --size 9x9 --orbit 3 --ids i{}.npy", "--opaque"),
        ("draw glass.obj", "opaque"),
    ] {
        let (status, _, messages) = folder.run(arguments);
        assert!(
            status == 0 && messages.lines().count() == 1 && messages.contains(words),
            "{messages}"
        );
    }
    folder.succeed("render box.obj --size 99x99 --depth-format 16");
    folder.succeed("render glass.obj --size 9x9 --ids i.npy --opaque");
    assert_ne!(folder.array("i.npy")[40], [255; 4]);
}

#[test]
fn stats_alone_write_no_picture() {
    let folder = Folder::new();
    folder.succeed("render box.obj --size 8x8 --stats s.json");
    assert_eq!(folder.names(), ["box.obj", "s.json"]);
}

#[test]
fn threads_and_vector_instructions_change_no_byte() {
    let folder = Folder::new();
    folder.write("part.obj", include_str!("../../../../fixtures/models/part.obj"));
    folder.write("part.mtl", include_str!("../../../../fixtures/models/part.mtl"));
    let [first, others @ ..] = ["--threads 1", "--threads 4", "--threads 2 --no-simd"].map(|way| {
        folder.succeed(&format!(
            "render part.obj --size 500x300 -o p.png --depth d.npy --ids i.npy {way}"
        ));
        folder.succeed(&format!("draw part.obj --fov 40 -o r.json {way}"));
        folder.succeed(&format!("draw part.obj --hidden --strategy appel -o a.json {way}"));
        ["p.png", "d.npy", "i.npy", "r.json", "a.json"].map(|name| folder.read(name))
    });
    assert!(others.iter().all(|other| *other == first));
}

#[test]
fn faces_are_merged_in_svg_and_kept_apart_in_json() {
    let folder = Folder::new();
    folder.succeed("draw box.obj --faces --no-lines");
    assert_eq!(String::from_utf8(folder.read("box.svg")).unwrap().matches("<path").count(), 3);

    folder.succeed(
        "draw box.obj --faces --strategy bsp --view front --size 40x20 --ortho 2 -o d.json",
    );
    let drawing: Value = serde_json::from_slice(&folder.read("d.json")).unwrap();
    let face = drawing["faces"].as_array().unwrap().iter().find(|it| it["face"] == 2).unwrap();
    assert_eq!(face["rings"], json!([[[15, 20], [25, 20], [25, 0]]]));

    let (status, _, messages) = folder.run("draw box.obj --faces --strategy zbuffer");
    assert!(status == 2 && messages.contains("gives pixels, not regions"), "{messages}");
}

#[test]
fn the_options_of_draw_choose_the_lines() {
    let folder = Folder::new();
    for (options, expected) in [
        ("", [9, 0, 0]),
        ("--hidden --strategy appel", [9, 3, 0]),
        ("--hidden-layers 1", [9, 3, 0]),
        ("--crease 100", [6, 0, 0]),
        ("--crease 100 --wireframe", [9, 0, 0]),
        ("--hidden --cull back", [9, 0, 0]),
        ("--hidden --view top", [4, 0, 0]),
        ("--faces --strategy weiler-atherton --strategy appel", [9, 0, 6]),
    ] {
        folder.succeed(format!("draw box.obj -o d.json {options}").trim());
        let drawing: Value = serde_json::from_slice(&folder.read("d.json")).unwrap();
        let segments = |is_hidden: bool| -> usize {
            let lines = drawing["lines"].as_array().unwrap().iter();
            let chosen = lines.filter(|it| it["hidden"] == is_hidden);
            chosen.map(|it| it["points"].as_array().unwrap().len() - 1).sum()
        };
        let faces = drawing["faces"].as_array().unwrap().len();
        assert_eq!([segments(false), segments(true), faces], expected, "{options}");
    }
}

#[test]
fn a_drawing_to_scale_is_in_millimetres_in_each_format() {
    let folder = Folder::new();
    for (name, mark) in [
        ("d.svg", r#"width="30mm" height="40mm""#),
        ("d.json", r#""unit": "mm""#),
        ("d.pdf", "/MediaBox [0 0 85.0"),
        ("d.dxf", "$INSUNITS"),
        ("d.png", "PNG"),
    ] {
        folder.succeed(&format!("draw box.obj --view front --scale 10:1 -o {name}"));
        assert!(String::from_utf8_lossy(&folder.read(name)).contains(mark), "{name}");
    }
}

#[test]
fn compare_finds_where_the_plain_painter_fails() {
    let folder = Folder::new();
    folder.write("cycle.obj", include_str!("../../../../fixtures/models/cycle.obj"));
    folder.write("cycle.mtl", include_str!("../../../../fixtures/models/cycle.mtl"));
    let table = folder.succeed("compare cycle.obj --view top --size 120x90 -o sheet.png");
    assert_eq!(table.lines().count(), 1 + hither::Strategies::built_in().for_pixels().count());
    for row in table.lines().skip(1) {
        assert_eq!(row.ends_with(" 0"), !row.starts_with("painter "), "{table}");
    }
    assert!(folder.read("sheet.png").starts_with(b"\x89PNG"));
}

#[test]
fn info_measures_the_model() {
    let folder = Folder::new();
    let info: Value = serde_json::from_str(&folder.succeed("info box.obj --json")).unwrap();
    assert_eq!((&info["triangles"], &info["area"]), (&json!(12), &json!(22.0)));
    assert_eq!(info["bounds"], json!([[0.0, 0.0, 0.0], [1.0, 2.0, 3.0]]));
    let table = folder.succeed("info box.obj");
    assert!(table.contains("1 × 2 × 3") && table.contains("closed, wound outwards"), "{table}");
}

#[test]
fn every_strategy_is_listed() {
    let list = Folder::new().succeed("strategies");
    let names: Vec<_> = list.lines().filter_map(|line| line.split(' ').next()).collect();
    let table = hither::Strategies::built_in();
    assert_eq!(names, table.iter().map(hither::Strategy::name).collect::<Vec<_>>());
}

#[test]
fn a_files_own_camera_is_chosen_by_name_or_number() {
    let folder = Folder::new();
    // The corners are the origin, x and y.
    let positions = "data:;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAA";
    let document = json!({
        "asset": {"version": "2.0"},
        "nodes": [{"mesh": 0}, {"name": "front", "camera": 0, "translation": [0.25, 0.25, 3]}],
        "cameras": [{"perspective": {"yfov": 0.5, "znear": 0.1}}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "buffers": [{"uri": positions, "byteLength": 36}],
    });
    folder.write("a.gltf", document.to_string());
    assert!(folder.succeed("info a.gltf").contains("cameras    1: \"front\""));
    for name in ["front", "0"] {
        folder.succeed(&format!("render a.gltf --size 1x1 --camera {name} --depth {name}.npy"));
        assert!((f32::from_le_bytes(folder.array(&format!("{name}.npy"))[0]) - 3.0).abs() < 1e-6);
    }
}

#[test]
fn the_command_explains_itself() {
    let folder = Folder::new();
    for command in ["render", "draw", "compare", "info"] {
        assert!(
            folder
                .succeed(&format!("{command} --help"))
                .contains(&format!("Examples:\n  hither {command} "))
        );
    }
    for shell in ["bash", "zsh", "fish"] {
        assert!(folder.succeed(&format!("completions {shell}")).contains("depth-format"));
    }
    let (status, _, messages) = folder.run("render box.obj --size 8x8 --samples 1 -v");
    let is_timed = |span: &&str| {
        messages.lines().any(|line| line.contains(*span) && line.contains("time.busy"))
    };
    assert!(status == 0 && ["load", "zbuffer", "shade", "save"].iter().all(is_timed), "{messages}");
}
