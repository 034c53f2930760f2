//! Cameras from files and into files, their lenses and their names.

use serde_json::{Map, Value, json};

use crate::Folder;

/// OpenCV's extrinsics for an eye 2 in front of the box's middle, and for one inside it.
const OUTSIDE: [[f64; 4]; 3] = [[1.0, 0.0, 0.0, -0.5], [0.0, 1.0, 0.0, -1.0], [0.0, 0.0, 1.0, 2.0]];
const INSIDE: [[f64; 4]; 3] = [[1.0, 0.0, 0.0, -0.5], [0.0, 1.0, 0.0, -1.0], [0.0, 0.0, 1.0, -1.0]];

fn pinhole() -> Value {
    json!({"intrinsics": [14, 0, 11.5, 0, 14, 7.5, 0, 0, 1], "extrinsics": OUTSIDE, "width": 24, "height": 16})
}

fn with(mut camera: Value, more: Value) -> Value {
    camera.as_object_mut().unwrap().extend(serde_json::from_value::<Map<_, _>>(more).unwrap());
    camera
}

fn panorama() -> Value {
    json!({"model": "equirectangular", "extrinsics": INSIDE, "width": 8, "height": 4, "name": "round"})
}

fn holding(cameras: &[Value]) -> Folder {
    let folder = Folder::new();
    folder.write("c.json", Value::from(cameras).to_string());
    folder
}

fn lenses() -> [Value; 4] {
    [
        pinhole(),
        with(pinhole(), json!({"distortion": [-0.2, 0.05, 0.001, 0.002, 0.01]})),
        with(pinhole(), json!({"model": "fisheye", "distortion": [0.1, 0.01, 0, 0]})),
        panorama(),
    ]
}

#[test]
fn saved_cameras_give_the_same_bytes_again() {
    let folder = holding(&lenses());
    for (views, count) in [
        ("--sphere 5 --size 21x17", 5),
        ("--orbit 2 --ortho 3.3 --size 16 --near 1", 2),
        ("--eye 3,4,5 --fov 47 --size 9x30", 1),
        ("--cameras c.json", 4),
    ] {
        let render = |views: &str, name: &str| {
            folder.succeed(&format!(
                "render box.obj {views} -o {name}{{}}.png --depth {name}{{}}.npy"
            ))
        };
        render(&format!("{views} --save-cameras saved.json"), "first");
        render("--cameras saved.json", "again");
        for file in (0..count).flat_map(|view| [format!("{view}.png"), format!("{view}.npy")]) {
            let [first, again] = ["first", "again"].map(|it| folder.read(&format!("{it}{file}")));
            assert!(first == again, "{views}: {file}");
        }
    }
}

#[test]
fn a_saved_transforms_file_names_the_pictures_and_is_right_to_rounding() {
    let folder = holding(&lenses());
    folder.write("set/images/.keep", "");
    folder.succeed(
        "render box.obj --cameras c.json -o set/images/{:03}.png --depth first{}.npy --save-cameras set/transforms.json",
    );
    let saved: Value = serde_json::from_slice(&folder.read("set/transforms.json")).unwrap();
    assert_eq!(saved["frames"][2]["file_path"], "images/002.png");
    folder.succeed("render box.obj --cameras set/transforms.json --depth again{}.npy");
    for view in 0..4 {
        let [first, again] = ["first", "again"].map(|it| folder.floats(&format!("{it}{view}.npy")));
        assert_eq!(first.len(), again.len());
        assert!(first.iter().zip(again).all(|(a, b)| (a - b).abs() < 1e-5), "view {view}");
    }
    let (status, _, messages) =
        folder.run("render box.obj --ortho 4 --save-cameras transforms.json");
    assert!(status == 2 && messages.contains("parallel"), "{messages}");
    assert!(!folder.names().contains(&"box.png".to_owned()));
    let (status, _, messages) =
        folder.run("render box.obj --size 4 --near 1 --save-cameras transforms.json");
    assert!(status == 0 && messages.contains("near and far"), "{messages}");
}

#[test]
fn a_colmap_folder_gives_names_and_sizes() {
    let folder = holding(&[pinhole()]);
    folder.write("sparse/cameras.txt", "7 SIMPLE_PINHOLE 24 16 14 12 8\n");
    folder.write("sparse/images.txt", "1 1 0 0 0 -0.5 -1 2 7 left/IMG 1.JPG\n\n");
    folder.succeed("render box.obj --cameras sparse --depth {name}.npy");
    folder.succeed("render box.obj --cameras c.json --depth by/{name}/d.npy");
    assert_eq!(folder.read("left/IMG 1.npy"), folder.read("by/0/d.npy"));
}

#[test]
fn a_cameras_name_stays_within_the_folder() {
    let names = [
        json!("../../up.jpg"),
        json!("/root.png"),
        json!("C:\\{}"),
        json!(".."),
        json!(7),
        json!("v1.25"),
    ];
    let folder = holding(&names.map(|name| with(pinhole(), json!({"name": name}))));
    folder.write("out/.keep", "");
    folder.succeed("render box.obj --cameras c.json --ids out/{name}.npy");
    for name in ["up", "root", "C_/{}", "3", "7", "v1.25"] {
        assert_eq!(folder.array(&format!("out/{name}.npy")).len(), 24 * 16);
    }
    assert_eq!(folder.names(), ["box.obj", "c.json", "out"]);

    let twins = holding(&["a.jpg", "a.png"].map(|name| with(pinhole(), json!({"name": name}))));
    let (status, _, messages) = twins.run("render box.obj --cameras c.json --ids {name}.npy");
    assert!(status == 2 && messages.contains("a.npy"), "{messages}");
}

#[test]
fn a_panorama_has_every_output_and_signed_depths() {
    let folder = holding(&[panorama()]);
    folder.succeed(
        "render box.obj --cameras c.json -o p.png --shadows --depth axis.npy --ids i.npy --objects o.png \
         --normals n.exr --points p.ply --visible v.json --visible-exact e.json",
    );
    folder.succeed("render box.obj --cameras c.json --depth ray.npy --depth-measure ray");
    // The second row looks 22.5° up, and its first pixel 157.5° to the left: at the wall 1 behind the eye.
    let cosine = (2.0 + 2_f32.sqrt()).sqrt() / 2.0;
    assert!((folder.floats("axis.npy")[8] + 1.0).abs() < 1e-6);
    assert!((folder.floats("ray.npy")[8] - 1.0 / cosine / cosine).abs() < 1e-6);
    let exact: Value = serde_json::from_slice(&folder.read("e.json")).unwrap();
    assert_eq!(exact["faces"].as_array().unwrap().len(), 12);
}

#[test]
fn what_cannot_follow_a_lens_says_so_and_names_the_view() {
    let folder = holding(&[pinhole(), panorama()]);
    for (arguments, words) in [
        ("draw box.obj", "bends straight lines"),
        ("compare box.obj", "bends straight lines"),
        ("render box.obj --strategy painter", "--strategy raycast"),
        ("render box.obj --depth-format 16", "--depth-format"),
        ("render box.obj --visible-exact v{}.json --ids i{}.npy --far 9", "near and far"),
        ("render box.obj --visible-exact v{}.json --scissor 0,0,2,2", "--scissor"),
        ("render box.obj --depth d{}.png", "--depth-measure ray"),
        ("render box.obj --depth d{}.npy --depth-measure window", "--depth-measure ray"),
    ] {
        let (status, _, messages) = folder.run(&format!("{arguments} --cameras c.json"));
        let is_clear = messages.contains(words) && messages.contains(r#"view 1 ("round")"#);
        assert!(status == 2 && is_clear, "{arguments}: {messages}");
        assert_eq!(folder.names(), ["box.obj", "c.json"]);
    }
}

#[test]
fn an_error_in_one_view_names_it() {
    let far = json!({"eye": [0.5, 1, -90], "target": [0.5, 1, 0], "fov": 2, "name": "far"});
    let folder = holding(&[pinhole(), pinhole(), far, pinhole()]);
    let (status, _, messages) = folder.run("render box.obj --cameras c.json --depth d{}.png");
    assert!(status == 1 && messages.contains(r#"view 2 ("far"): --depth-scale"#), "{messages}");
}

#[test]
fn an_empty_view_and_unsuitable_intrinsics_get_their_likely_cause() {
    let in_opengl = [[1.0, 0.0, 0.0, -0.5], [0.0, -1.0, 0.0, 1.0], [0.0, 0.0, -1.0, -2.0]];
    for (change, words) in [
        (json!({"extrinsics": in_opengl}), ["view 1 shows nothing", "OpenGL"]),
        (json!({"near": 0.1, "far": 1}), ["view 1 shows nothing", "near and far"]),
        (json!({"width": 48, "height": 32}), ["camera 1", "24x16"]),
    ] {
        let folder = holding(&[pinhole(), with(pinhole(), change)]);
        let (status, _, messages) = folder.run("render box.obj --cameras c.json --ids i{}.npy");
        let is_clear =
            messages.lines().count() == 1 && words.iter().all(|it| messages.contains(it));
        assert!(status == 0 && is_clear, "{messages}");
    }
}
