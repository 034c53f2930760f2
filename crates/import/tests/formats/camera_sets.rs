//! COLMAP's folders, `transforms.json`, and the further forms of our own list.

use hither_geometry::glam::{DVec2, DVec3, dvec2, dvec3};
use hither_geometry::{Camera, CurvedLens, LensModel, Scene};
use hither_import::{CameraSet, Error, ErrorKind, Importer};

use crate::check::*;

const SIZE: (u32, u32) = (40, 20);

pub(crate) const CAMERAS: &str = "\
# CAMERA_ID, MODEL, WIDTH, HEIGHT, PARAMS[]
7 SIMPLE_RADIAL 80 60 100 41 28.5 -0.2
2 PINHOLE 8 6 10 20 4 3
9 FOV 8 6 10 10 4 3 0.5
";

/// The first is turned a quarter about z, so that the world's x is its y.
pub(crate) const IMAGES: &str = "\
# Number of images: 2, mean observations per image: 1
12 0.5 0 0 0.5 0 0 2 7 left/b c.jpg
10.5 3.25 -1 7 8 44
3 1 0 0 0 0 0 0 2 a.jpg

";

/// At (1, 2, 3), looking down −z with y up.
pub(crate) const TRANSFORMS: &str = r#"{"fl_x": 100, "fl_y": 50, "cx": 41, "cy": 28.5, "w": 80, "h": 60, "k1": 0.4,
"frames": [{"file_path": "images/a.png", "sharpness": NaN,
 "transform_matrix": [[1, 0, 0, 1], [0, 1, 0, 2], [0, 0, 1, 3], [0, 0, 0, 1]]}]}"#;

pub(crate) fn binary() -> [Vec<u8>; 2] {
    let reals = |all: &[f64]| all.iter().flat_map(|it| it.to_le_bytes()).collect::<Vec<_>>();
    let (short, long) = (|it: u32| it.to_le_bytes().to_vec(), |it: u64| it.to_le_bytes().to_vec());
    let radial = [short(7), short(2), long(80), long(60), reals(&[100.0, 41.0, 28.5, -0.2])];
    let plain = [short(2), short(1), long(8), long(6), reals(&[10.0, 20.0, 4.0, 3.0])];
    let turned = [
        short(12),
        reals(&[0.5, 0.0, 0.0, 0.5, 0.0, 0.0, 2.0]),
        short(7),
        b"left/b c.jpg\0".into(),
        long(1),
        vec![9; 24],
    ];
    let still = [
        short(3),
        reals(&[1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]),
        short(2),
        b"a.jpg\0".into(),
        long(0),
    ];
    [
        [long(2), radial.concat(), plain.concat()].concat(),
        [long(2), turned.concat(), still.concat()].concat(),
    ]
}

fn colmap(cameras: impl AsRef<[u8]>, images: impl AsRef<[u8]>) -> Result<CameraSet, Error> {
    Importer::new().load_colmap_bytes(cameras.as_ref(), images.as_ref())
}

fn json(text: impl AsRef<[u8]>) -> Result<CameraSet, Error> {
    Importer::new().load_camera_set_bytes(text.as_ref(), SIZE, DVec3::Y)
}

fn first(set: Result<CameraSet, Error>) -> Camera {
    *set.unwrap().cameras()[0].camera()
}

fn assert_lands(camera: &Camera, point: DVec3, position: DVec2) {
    let found = camera.projection_through_lens(&Scene::new()).unwrap().project(point).unwrap().0;
    assert!(found.abs_diff_eq(position, 1e-9), "{found}");
}

fn assert_says(outcome: Result<CameraSet, Error>, words: &[&str]) {
    let message = outcome.unwrap_err().to_string();
    assert!(words.iter().all(|it| message.contains(it)), "{message}");
}

#[test]
fn colmaps_cameras_are_sorted_by_name_and_land_where_they_should() {
    let set = colmap(CAMERAS, IMAGES).unwrap();
    let [a, b] = set.cameras() else { panic!() };
    assert_eq!([a.name(), b.name()], [Some("a.jpg"), Some("left/b c.jpg")]);
    assert_eq!([a.camera().size(), b.camera().size()], [(8, 6), (80, 60)]);
    assert_lands(a.camera(), dvec3(0.1, 0.1, 1.0), dvec2(5.0, 5.0));
    // y = 0.5, which becomes 0.5 (1 − 0.2 × 0.25).
    assert_lands(b.camera(), DVec3::X, dvec2(41.0, 76.0));
    let [cameras, images] = binary();
    assert_eq!(colmap(cameras, images).unwrap().cameras(), set.cameras());
    assert!(set.warnings().is_empty());
}

#[test]
fn colmaps_text_may_be_saved_in_any_way() {
    let wanted = colmap(CAMERAS, IMAGES).unwrap();
    let changes: [fn(&str) -> Vec<u8>; 6] = [
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replace('\n', " \n\n").into(),
        |text| text.replace("\n\n", "\n").trim_end().into(),
        |text| {
            text.replace(" 0.5", "\t+5E-1")
                .replace(" -0.2", " \u{2212}.2")
                .replace(" 80", " 8.0d1")
                .into()
        },
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for change in changes {
        assert_eq!(colmap(change(CAMERAS), change(IMAGES)).unwrap().cameras(), wanted.cameras());
    }
}

#[test]
fn a_folder_is_searched_and_binary_wins() {
    let [cameras, images] = binary();
    let other = IMAGES.replace("a.jpg", "text.jpg");
    let files: [(&str, &[u8]); 4] = [
        ("sparse/0/cameras.bin", &cameras),
        ("sparse/0/images.bin", &images),
        ("sparse/0/cameras.txt", CAMERAS.as_bytes()),
        ("sparse/0/images.txt", other.as_bytes()),
    ];
    let folder = folder(&files);
    let load =
        |name: &str| Importer::new().load_camera_set(folder.path().join(name), SIZE, DVec3::Y);
    for (name, wanted) in
        [("", "a.jpg"), ("sparse/0", "a.jpg"), ("sparse/0/images.txt", "left/b c.jpg")]
    {
        let set = load(name).unwrap();
        assert_eq!((set.cameras()[0].name(), set.files().len()), (Some(wanted), 2));
    }
    std::fs::create_dir(folder.path().join("empty")).unwrap();
    assert_says(load("empty"), &["COLMAP"]);
}

#[test]
fn a_fault_in_colmaps_files_names_the_camera() {
    let changed = |from: &str, to: &str| colmap(CAMERAS, IMAGES.replace(from, to));
    assert_says(changed(" 2 a.jpg", " 9 a.jpg"), &["image 3 (\"a.jpg\")", "camera 9", "model FOV"]);
    assert_says(changed(" 2 a.jpg", " 5 a.jpg"), &["a.jpg", "no camera 5"]);
    assert_says(changed("3 1 0", "3 nan 0"), &["a.jpg", "not finite"]);
    assert_says(changed("3 1 0", "3 0 0"), &["a.jpg", "no rotation"]);
    assert_says(changed(" 8 44", " 8"), &["line 3", "left/b c.jpg"]);
    assert_says(changed(" 2 a.jpg", ""), &["line 4", "image 3"]);
    assert_says(colmap(CAMERAS.replace(" -0.2", ""), IMAGES), &["line 2", "camera 7", "takes 4"]);
    assert_says(colmap(CAMERAS.replace("FOV", "WIDE"), IMAGES), &["camera 9", "\"WIDE\""]);
    assert_says(colmap(CAMERAS.replace("8 6 10 20", "8 1e9 10 20"), IMAGES), &["a.jpg", "65536"]);
    assert_eq!(changed("images: 2", "images: 3").unwrap().warnings().len(), 1);

    let [cameras, images] = binary();
    let with_count = |bytes: &[u8], count: u64| [&count.to_le_bytes(), &bytes[8..]].concat();
    assert_says(colmap(&cameras, with_count(&images, u64::MAX)), &["ends after 2"]);
    assert_says(colmap(&cameras, with_count(&images, 1)), &["more follows"]);
    assert_says(colmap(with_count(&cameras, 1 << 60), &images), &["cameras", "ends after 2"]);
    assert_says(colmap(&cameras, &images[..100]), &["left/b c.jpg", "1 points"]);
    for length in 16..images.len() {
        assert_eq!(
            colmap(&cameras, &images[..length]).unwrap_err().kind(),
            ErrorKind::Truncated,
            "{length}"
        );
    }
}

#[test]
fn nerfstudios_frames_look_down_negative_z() {
    // x = 0.5 and y = 0, which become 0.5 (1 + 0.4 × 0.25).
    assert_lands(&first(json(TRANSFORMS)), dvec3(2.0, 2.0, 1.0), dvec2(96.0, 28.5));
    let own = TRANSFORMS.replace("\"sharpness\"", "\"k1\": 0, \"w\": 9, \"sharpness\"");
    assert_lands(&first(json(&own)), dvec3(1.0, 3.0, 1.0), dvec2(41.0, 3.5));
    assert_eq!(first(json(&own)).size(), (9, 60));

    let with = |keys: &str| json(TRANSFORMS.replace("\"k1\": 0.4", keys));
    // Its k4 multiplies r⁸, which is 1/256.
    assert_lands(&first(with("\"k4\": 25.6")), dvec3(2.0, 2.0, 1.0), dvec2(96.0, 28.5));
    let model = |name: &str| {
        first(with(&format!("\"camera_model\": \"{name}\""))).curved_lens().map(CurvedLens::model)
    };
    assert_eq!(
        ["OPENCV", "OPENCV_FISHEYE", "EQUIRECTANGULAR"].map(model),
        [None, Some(LensModel::Fisheye), Some(LensModel::Equirectangular)]
    );
    assert_says(with("\"camera_model\": \"FISHEYE624\""), &["frame 0", "FISHEYE624"]);

    let applied =
        with("\"applied_transform\": [[0, 1, 0, 0], [1, 0, 0, 0], [0, 0, -1, 0]]").unwrap();
    assert_lands(applied.cameras()[0].camera(), dvec3(3.0, 1.0, -1.0), dvec2(41.0, 3.5));
    assert_eq!(applied.warnings().len(), 1);
}

#[test]
fn nerfs_frames_take_the_size_of_their_pictures() {
    let text = r#"{"camera_angle_x": 1.5707963267948966, "frames": [{"file_path": "./train/r_0",
        "transform_matrix": [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]}]}"#;
    let mut picture = Vec::new();
    let mut writer = png::Encoder::new(&mut picture, 6, 4).write_header().unwrap();
    writer.write_image_data(&[0; 24]).unwrap();
    writer.finish().unwrap();
    let folder = folder(&[("t.json", text.as_bytes()), ("train/r_0.png", &picture)]);
    let set =
        Importer::new().load_camera_set(folder.path().join("t.json"), SIZE, DVec3::Y).unwrap();
    assert_lands(set.cameras()[0].camera(), dvec3(1.0, 0.5, -1.0), dvec2(6.0, 0.5));
    assert!(
        set.warnings().is_empty() && set.files().iter().any(|it| it.ends_with("train/r_0.png"))
    );
    let without = json(text).unwrap();
    assert_eq!((without.cameras()[0].camera().size(), without.warnings().len()), (SIZE, 1));
}

#[test]
fn a_calibration_that_would_be_misread_is_refused_by_its_key() {
    let with = |keys: &str| {
        json(format!(
            r#"{{"w": 8, "h": 8, {keys}, "frames": [{{"transform_matrix": [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]]}}]}}"#
        ))
    };
    for (keys, words) in [
        (r#""fl_x": Infinity"#, "`fl_x`"),
        (r#""fl_x": 9, "cx": -1e999"#, "`cx`"),
        (r#""fl_x": 9, "distortion_params": [0, 0, 0, 0, 0, Infinity]"#, "`distortion_params`"),
        (r#""fl_x": 9, "k5": 0.3"#, "`k5`"),
        (r#""camera_angle_x": 40"#, "radians"),
        (r#""camera_angle_x": 1, "camera_angle_y": 0"#, "`camera_angle_y`"),
    ] {
        assert_says(with(keys), &["frame 0", words]);
    }
    assert!(with(r#""fl_x": 9, "camera_angle_x": 4, "k5": 0"#).is_ok());
}

#[test]
fn a_fault_in_transforms_names_the_frame() {
    for (from, to, words) in [
        ("0, 2]", "0, NaN]", "not finite"),
        ("0, 2]", "0, -Infinity]", "not finite"),
        ("[1, 0", "[2, 0", "rotation"),
        (", 3]", "]", "rows"),
    ] {
        assert_says(json(TRANSFORMS.replace(from, to)), &["frame 0 (\"images/a.png\")", words]);
    }
    assert_says(json(&TRANSFORMS[..TRANSFORMS.len() - 30]), &["images/a.png", "ends too soon"]);
    assert_says(json(TRANSFORMS.replace("\"fl_x\": 100, \"fl_y\": 50,", "")), &["frame 0", "fl_x"]);
}

#[test]
fn our_own_list_takes_the_further_forms() {
    let entry = |intrinsics: &str, extrinsics: &str, more: &str| {
        json(format!(r#"[{{"intrinsics": {intrinsics}, "extrinsics": {extrinsics}{more}}}]"#))
    };
    let (square, short) =
        ("[[9, 0, 4], [0, 9, 3], [0, 0, 1]]", "[[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 5]]");
    let wanted = first(entry(square, &short.replace("]]", "], [0, 0, 0, 1]]"), ""));
    for intrinsics in [
        square,
        "[9, 0, 4, 0, 9, 3, 0, 0, 1]",
        "[[9, 0, 4, 0], [0, 9, 3, 0], [0, 0, 1, 0], [0, 0, 0, 1]]",
    ] {
        assert_eq!(first(entry(intrinsics, short, r#", "distortion": [[0, 0, 0, 0, 0]]"#)), wanted);
    }
    let fisheye = entry(
        square,
        short,
        r#", "model": "fisheye", "distortion": [0.1], "width": 8, "height": 6, "name": 7"#,
    )
    .unwrap();
    let [named] = fisheye.cameras() else { panic!() };
    assert_eq!((named.name(), named.camera().size()), (Some("7"), (8, 6)));
    assert_eq!(named.camera().curved_lens().unwrap().coefficients(), [0.1, 0.0, 0.0, 0.0]);
    assert!(entry("null", short, r#", "model": "equirectangular", "name": {"a": [1]}"#).is_ok());

    assert_says(
        entry("[[9, 0, 4, 2], [0, 9, 3, 0], [0, 0, 1, 0], [0, 0, 0, 1]]", short, ""),
        &["camera 0", "fourth"],
    );
    assert_says(
        entry(square, "[[1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 0, 5]]", r#", "name": "x""#),
        &["camera 0 (\"x\")", "rows of four"],
    );
    assert_says(entry(square, short, r#", "width": 8"#), &["camera 0", "height"]);
    assert_says(entry(square, short, r#", "model": "mirror""#), &["camera 0", "mirror"]);
    assert_says(
        entry(square, short, r#", "distortion": [0, 0, 0, 0, 0, 0, 0, 0, 1]"#),
        &["camera 0", "thin prism"],
    );
}
