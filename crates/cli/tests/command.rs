//! The command, as a user runs it.

#![cfg(test)]

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

/// A 1×2×3 box, wound outwards.
const BOX: &str = "\
v 0 0 0\nv 1 0 0\nv 1 2 0\nv 0 2 0\nv 0 0 3\nv 1 0 3\nv 1 2 3\nv 0 2 3
f 1 4 3 2\nf 5 6 7 8\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n";

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("box.obj", BOX);
        folder
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), content).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|it| it.unwrap().file_name().display().to_string()).collect();
        names.sort();
        names
    }

    /// The status, standard output and standard error.
    fn run(&self, arguments: &str) -> (i32, String, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hither"));
        let output = command.current_dir(&self.0).args(arguments.split(' ')).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
    }

    fn succeed(&self, arguments: &str) -> String {
        let (status, out, messages) = self.run(arguments);
        assert_eq!((status, messages.as_str()), (0, ""), "{arguments}");
        out
    }

    /// The four-byte values of an NPY file.
    fn array(&self, name: &str) -> Vec<[u8; 4]> {
        let bytes = self.read(name);
        let start = 10 + usize::from(u16::from_le_bytes([bytes[8], bytes[9]]));
        bytes[start..].as_chunks().0.to_vec()
    }
}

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
    folder.write("part.obj", include_str!("../../../fixtures/models/part.obj"));
    folder.write("part.mtl", include_str!("../../../fixtures/models/part.mtl"));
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
    folder.write("part.obj", include_str!("../../../fixtures/models/part.obj"));
    folder.write("part.mtl", include_str!("../../../fixtures/models/part.mtl"));
    let [first, others @ ..] = ["--threads 1", "--threads 4", "--threads 2 --no-simd"].map(|way| {
        folder.succeed(&format!(
            "render part.obj --size 500x300 -o p.png --depth d.npy --ids i.npy {way}"
        ));
        ["p.png", "d.npy", "i.npy"].map(|name| folder.read(name))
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
    folder.write("cycle.obj", include_str!("../../../fixtures/models/cycle.obj"));
    folder.write("cycle.mtl", include_str!("../../../fixtures/models/cycle.mtl"));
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
fn each_fault_is_named_and_writes_nothing() {
    let folder = Folder::new();
    folder.write("notes.txt", "Not a model.");
    folder.write("index.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n");
    folder.write("cut.stl", [[1; 80].as_slice(), &9_u32.to_le_bytes(), &[0; 120]].concat());
    let aimed = r#"{"eye": [0, 0, 9], "target": [0, 0, 0]"#;
    folder.write("typo.json", format!("[\n{aimed}, \"fvo\": 30}}]"));
    folder.write("second.json", format!("[{aimed}}}, {aimed}, \"fov\": 0}}]"));
    folder.write("half.json", r#"[{"eye": [0, 0, 9]}]"#);
    folder.write("none.json", "[]");
    let before = folder.names();

    let faults = [
        ("missing.stl", 1, "missing.stl"),
        ("notes.txt", 1, "notes.txt"),
        ("index.obj", 1, "index.obj, line 4"),
        ("cut.stl", 1, "cut off"),
        ("box.obj --cameras missing.json", 1, "missing.json"),
        ("box.obj --cameras typo.json", 1, "typo.json, line 2"),
        ("box.obj --cameras second.json -o {}.png", 1, "second.json, camera 1"),
        ("box.obj --cameras half.json", 1, "`target`"),
        ("box.obj --cameras none.json", 1, "no cameras"),
        ("box.obj -o nowhere/p.png", 1, "nowhere/p.png"),
        ("box.obj --depth d.png --depth-scale 1e6", 1, "--depth-scale"),
        ("box.obj --size 0x10", 2, "--size"),
        ("box.obj --size 70000x10", 2, "--size"),
        ("box.obj --eye 1,2", 2, "--eye"),
        ("box.obj --eye 1,2,nan", 2, "--eye"),
        ("box.obj --eye 1,1,1 --target 1,1,1", 2, "--eye"),
        ("box.obj --eye 0,-5,0 --target 0,0,0", 2, "--up"),
        ("box.obj --up 0,0,0", 2, "--up"),
        ("box.obj --fov 180", 2, "--fov"),
        ("box.obj --ortho -1", 2, "--ortho"),
        ("box.obj --fov 30 --ortho 1", 2, "--ortho"),
        ("box.obj --near 0", 2, "--near"),
        ("box.obj --near 5 --far 2", 2, "--far"),
        ("box.obj --strategy magic", 2, "zbuffer"),
        ("box.obj --samples 3", 2, "--samples"),
        ("box.obj --light 0,0,0", 2, "--light"),
        ("box.obj --scissor 1,2,-3,4", 2, "--scissor"),
        ("box.obj --depth-clear 2", 2, "--depth-clear"),
        ("box.obj --depth-format 8 --strategy bsp", 2, "need the strategy zbuffer"),
        ("box.obj --texture notes.txt", 1, "notes.txt"),
        ("box.obj --visible s.json --stats s.json", 2, "both"),
        ("box.obj --threads 0", 2, "--threads"),
        ("box.obj --background mauve", 2, "--background"),
        ("box.obj -o p.jpg", 2, ".png or .txt"),
        ("box.obj --orbit 3 -o p.png", 2, "put {} in the name"),
        ("box.obj -o p.png --depth ./p.png", 2, "both"),
        ("box.obj --cameras half.json --stats half.json", 2, "is an input"),
    ];
    let others = [
        ("draw box.obj --strategy zbuffer", 2, "choose roberts or appel"),
        ("draw box.obj --crease 200", 2, "--crease"),
        ("draw box.obj --scale half", 2, "--scale"),
        ("draw box.obj --scale 1:2 --fov 30", 2, "--fov"),
        ("draw box.obj --hidden-layers 1 --strategy roberts", 2, "appel"),
        ("draw box.obj -o d.eps", 2, ".dxf"),
        ("render box.obj --strategy appel", 2, "gives lines"),
        ("compare box.obj --strategy zbuffer,roberts", 2, "gives lines"),
    ];
    let faults =
        faults.map(|(arguments, status, words)| (format!("render {arguments}"), status, words));
    let others = others.map(|(arguments, status, words)| (arguments.to_owned(), status, words));
    for (arguments, wanted_status, wanted_words) in faults.into_iter().chain(others) {
        let (status, out, messages) = folder.run(&arguments);
        assert_eq!((status, out.as_str()), (wanted_status, ""), "{arguments}: {messages}");
        assert!(messages.contains(wanted_words), "{arguments}: {messages}");
        assert_eq!(folder.names(), before, "{arguments}");
    }
}
