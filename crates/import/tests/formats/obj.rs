use hither_geometry::glam::Vec3;
use hither_import::ErrorKind::Malformed;

use crate::check::*;

pub(crate) const TEXT: &str = "v 0 0 0\nv 2 0 0\nv 0 1.5 0\nf 1 2 3\n";

#[test]
fn faces_have_many_forms() {
    let faces =
        ["f -3 -2 -1", "f 1/1 2/1 3/1", "f 1// 2// 3//", "f 1 \\\n2\\ \n3", "f 1 2 3 # C:\\"];
    for face in faces {
        assert_eq!(corners(&read(TEXT.replace("f 1 2 3", face))), [TRIANGLE], "{face}");
    }
}

#[test]
fn a_face_may_come_before_its_vertices_and_their_weights_are_ignored() {
    let scene = read("o a\n# from C:\\\nf 1 2 3\nv 0 0 0 1\nv 2 0 0 0.5\nv 0 1.5 0");
    assert_eq!(corners(&scene), [TRIANGLE]);
}

#[test]
fn objects_take_only_the_vertices_they_need() {
    let padding = "v 9 9 9\n".repeat(10);
    let scene = read(format!("o left arm\n{TEXT}g ignored\n{padding}v 0 0 7\no leg\nf 1 2 -1"));
    assert_eq!(names(&scene), ["left arm", "leg"]);
    assert_eq!(corners(&scene), [TRIANGLE, [TRIANGLE[0], TRIANGLE[1], [0.0, 0.0, 7.0]]]);
    assert!(scene.meshes().all(|mesh| mesh.positions().len() == 3));
}

#[test]
fn a_group_that_comes_back_is_one_object_and_triangles_stay_in_file_order() {
    let scene = read(format!("g a\n{TEXT}g b\nf 3 2 1\ng a\nf 2 3 1"));
    assert_eq!(names(&scene), ["a", "b"]);
    assert_eq!(scene.triangles().map(|it| it.object().index()).collect::<Vec<_>>(), [0, 1, 0]);
}

#[test]
fn normals_may_differ_between_the_corners_at_a_vertex() {
    let normals = |second: &str| {
        let text = TEXT.replace("f 1 2 3", "vn 0 0 1\nvn 0 0 -1\nf 1//1 2//1 3//1\n") + second;
        let scene = read(text);
        [0, 1].map(|triangle| scene.instances()[0].mesh().normals_of(triangle).unwrap())
    };
    assert_eq!(normals("f 3//1 2//1 1//1"), [[Vec3::Z; 3]; 2]);
    assert_eq!(normals("f 3//2 2//-1 1"), [[Vec3::Z; 3], [-Vec3::Z, -Vec3::Z, Vec3::ZERO]]);
}

#[test]
fn vertices_may_have_colours() {
    for full in ["1", "255"] {
        let scene = read(TEXT.replace("v 2 0 0", &format!("v 2 0 0 0 {full} 0")));
        assert_eq!(vertex_colours(&scene, 0), [Vec3::ONE, Vec3::Y, Vec3::ONE]);
    }
}

#[test]
fn a_weight_before_a_colour_is_told_from_an_alpha_after_it() {
    let with = |[a, b, c]: [&str; 3]| format!("v 0 0 0 {a}\nv 2 0 0 {b}\nv 0 1.5 0 {c}\nf 1 2 3");
    for extras in [
        ["1 1 0 0", "1 0 1 0", "1 0 0 1"],
        ["1.0 255 0 0", "1.0 0 255 0", "1.0 0 0 255"],
        ["1 0 0 1", "0 1 0 1", "0 0 1 1"],
        ["255 0 0 255", "0 255 0 255", "0 0 255"],
    ] {
        assert_eq!(vertex_colours(&read(with(extras)), 0), Vec3::AXES, "{extras:?}");
    }
    warned(try_read(with(["1 0 0 1"; 3])), "taken for a colour and its alpha");
    warned(try_read(with(["0 0 1 0.5"; 3])), "the alpha of colours");
}

#[test]
fn a_lone_material_needs_no_usemtl() {
    let load = |statement: &str, library: &[u8]| {
        let text = format!("mtllib a.mtl\n{statement}\n{TEXT}");
        load_first(&[("a.obj", text.as_bytes()), ("a.mtl", library)])
    };
    let red = b"newmtl red\nKd 1 0 0";
    assert_eq!(material_colours(load("", red).unwrap().scene()), [Some(Vec3::X)]);
    assert_eq!(material_colours(load("usemtl (null)", red).unwrap().scene()), [None]);
    assert_eq!(material_colours(&warned(load("", b"newmtl a\nnewmtl b"), "several")), [None]);
}

#[test]
fn what_cannot_be_used_is_named() {
    warned(
        try_read(format!("{TEXT}p 1\nvt 0,5 0\nvn 1")),
        "points, texture coordinates that are not numbers, normals",
    );
    let text = format!("mtllib a.mtl\nusemtl a\n{TEXT}");
    let files = [
        ("a.obj", text.as_bytes()),
        ("a.mtl", b"newmtl a\nmap_Kd a.png"),
        ("a.png", &crate::textures::picture()),
    ];
    warned(load_first(&files), "without texture coordinates");
}

#[test]
fn materials_come_from_their_library() {
    let text = format!(
        "{TEXT}usemtl Material #1\nf 1 2 3 1\nusemtl Material #2 # glass\nf 1 2 3\nmtllib a.mtl"
    );
    let library =
        b"newmtl Material #1\nKd 1 0 0\nTr 1\nnewmtl Material #2\nkd 0.5\nd 0.25\nTr 0.25";
    let model = load_first(&[("a.obj", text.as_bytes()), ("a.mtl", library)]).unwrap();
    let (red, grey) = (Some(Vec3::X), Some(Vec3::splat(0.5)));
    assert_eq!(material_colours(model.scene()), [None, red, red, grey]);
    let opacities: Vec<_> =
        model.scene().materials().iter().map(hither_geometry::Material::opacity).collect();
    assert_eq!(opacities, [1.0, 0.25]);
}

#[test]
fn a_library_is_found_however_it_is_named() {
    let names = [
        ("my colours.mtl", "my colours.mtl"),
        ("other.mtl my\\ colours.mtl", "my colours.mtl"),
        ("sub\\red.mtl", "sub/red.mtl"),
        ("RED.MTL", "red.mtl"),
        ("C:\\Models\\red.mtl", "red.mtl"),
    ];
    for (name, file) in names {
        let text = format!("mtllib {name}\nusemtl red\n{TEXT}");
        let files =
            [("a.obj", text.as_bytes()), (file, b"newmtl red\nKd 1 0 0"), ("other.mtl", b"")];
        assert_eq!(
            material_colours(load_first(&files).unwrap().scene()),
            [Some(Vec3::X)],
            "{name}"
        );
    }
}

#[test]
fn faults_in_materials_are_warnings() {
    let text = format!("mtllib a.mtl\nusemtl red\n{TEXT}");
    let model = ("a.obj", text.as_bytes());
    warned(load_first(&[model]), "\"a.mtl\" is missing");
    warned(load_first(&[model, ("a.mtl", b"newmtl blue")]), "\"red\" is not defined");
    warned(load_first(&[model, ("a.mtl", b"newmtl red\nKd 0,5 0 0")]), "a.mtl, line 2");
}

#[test]
fn faults_are_located() {
    assert_refused(format!("{TEXT}f 1 2 4\nf 1 2 3"), Malformed, "line 5: a face uses vertex 4");
    assert_refused(format!("{TEXT}f 0 1 2"), Malformed, "line 5: a face uses vertex 0");
    assert_refused(format!("{TEXT}f -4 1 2"), Malformed, "line 5: a face uses vertex -4");
    assert_refused(TEXT.replace("v 2", "v\u{a0}2"), Malformed, "line 2");
}
