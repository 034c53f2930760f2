//! The text formats, which users store and which therefore must not drift.

use hither_export::text;
use hither_stage::geometry::glam::DVec3;
use hither_stage::geometry::{Mesh, Scene};
use hither_stage::{Image, Pixels};

/// The text for one row of triangles, in a scene with one triangle for each name.
fn objects(names: &[&str], triangles: &[u32]) -> String {
    let mesh = Mesh::new(vec![DVec3::X, DVec3::Y, DVec3::Z], vec![[0, 1, 2]]).unwrap();
    let mut scene = Scene::new();
    for &name in names {
        scene.add(name, mesh.clone()).unwrap();
    }
    let depths = vec![1.0; triangles.len()];
    text::objects(&Pixels::new((triangles.len() as u32, 1), &depths, triangles).unwrap(), &scene)
}

#[test]
fn brightness_follows_the_ramp() {
    let greys = [0, 32, 64, 96, 128, 160, 192, 224].map(|grey| [grey, grey, grey, 255]);
    let others = [[255; 4], [255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255]];
    let fading = [192, 128, 1, 0].map(|alpha| [255, 255, 255, alpha]);
    let colours = [&greys[..], &others, &fading].concat();
    let image = Image::new(&colours, Pixels::new((8, 2), &[1.0; 16], &[0; 16]).unwrap()).unwrap();
    assert_eq!(text::shaded(&image), "hither shaded v1 8x2\n,:-=+*#%\n@:#,#+,.\n");
}

#[test]
fn an_object_keeps_its_letter_when_another_is_hidden() {
    assert_eq!(
        objects(&["base", "pin", "lid"], &[2, 0, 0, Pixels::NOTHING]),
        "hither objects v1 4x1\nCAA.\n\nA 0 \"base\" 2 px\nC 2 \"lid\" 1 px\n"
    );
}

#[test]
fn an_empty_view_has_no_legend() {
    assert_eq!(objects(&["a"], &[Pixels::NOTHING; 2]), "hither objects v1 2x1\n..\n");
    assert_eq!(objects(&["a"], &[]), "hither objects v1 0x1\n\n");
}

#[test]
fn a_name_stays_on_its_line() {
    let text = objects(&["a\r\nb\u{1b}\u{85}\u{2028}\"\\ Größe "], &[0]);
    let legend: Vec<&str> = text.lines().skip(3).collect();
    assert_eq!(legend, [r#"A 0 "a\r\nb\u{1b}\u{85}\u{2028}\"\\ Größe " 1 px"#]);
}

#[test]
fn late_objects_borrow_letters_until_there_are_none() {
    let names = ["part"; 60];
    assert_eq!(objects(&names, &[59, 0, 51, 55]).lines().nth(1), Some("CAzB"));

    let crowded = objects(&names, &(0..54).collect::<Vec<_>>());
    assert!(crowded.lines().nth(1).unwrap().ends_with("xyz##"));
    assert!(crowded.ends_with(
        "# 52 \"part\" 1 px\n# 53 \"part\" 1 px\n# marks objects for which no letter was left\n"
    ));
}

#[test]
fn triangles_of_another_scene_are_marked() {
    assert_eq!(objects(&["a"], &[7]), "hither objects v1 1x1\n?\n\n? not in the scene 1 px\n");
}
