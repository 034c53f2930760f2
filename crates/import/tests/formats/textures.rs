use base64::prelude::{BASE64_STANDARD, Engine};
use hither_geometry::glam::{Vec3, vec3};
use hither_geometry::{Alpha, Finish, Gloss};
use hither_import::ErrorKind::TooLarge;
use hither_import::{Importer, Limits};
use png::ColorType;
use serde_json::{Value, json};

use crate::check::*;
use crate::gltf::{FLOAT, add_accessor, changed, primitive};

/// The corners of the triangle lie on the middles of three of a picture's four texels: the bottom left, the
/// bottom right and the top left.
const OBJ: &[u8] = b"mtllib m/m.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0
vt 0.25 0.25\nvt 0.75 0.25 0\nvt 0.25 0.75\nf 1/1 2/2 3/-1\n";

pub(crate) fn png(colour: ColorType, samples: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 2, 2);
    encoder.set_color(colour);
    encoder.write_header().unwrap().write_image_data(samples).unwrap();
    file
}

/// Red and white, over green and blue.
pub(crate) fn picture() -> Vec<u8> {
    png(ColorType::Rgb, &[255, 0, 0, 255, 255, 255, 0, 255, 0, 0, 0, 255])
}

/// One grey block of 8×8, with tables that have a single code each.
pub(crate) fn jpeg() -> Vec<u8> {
    let table = |class: u8| [[0xff, 0xc4, 0, 20, class, 1].as_slice(), &[0; 16]].concat();
    let frame = [0xff, 0xc0, 0, 11, 8, 0, 8, 0, 8, 1, 1, 0x11, 0];
    let scan = [0xff, 0xda, 0, 8, 1, 1, 0, 0, 63, 0, 0x3f, 0xff, 0xd9];
    [
        [0xff, 0xd8, 0xff, 0xdb, 0, 67, 0].as_slice(),
        &[1; 64],
        &frame,
        &table(0),
        &table(0x10),
        &scan,
    ]
    .concat()
}

pub(crate) fn obj(
    statements: &str,
    files: &[(&str, &[u8])],
) -> Result<hither_import::Model, hither_import::Error> {
    let library = format!("newmtl a\n{statements}\n");
    load_first(&[&[("m.obj", OBJ), ("m/m.mtl", library.as_bytes())], files].concat())
}

pub(crate) fn gltf(material: Value, change: impl FnOnce(&mut Value)) -> String {
    changed(|document| {
        let coordinates = add_accessor(
            document,
            &floats(&[0.25, 0.75, 0.75, 0.75, 0.25, 0.25]),
            FLOAT,
            "VEC2",
            3,
        );
        primitive(document)["attributes"]["TEXCOORD_1"] = coordinates.into();
        primitive(document)["material"] = 0.into();
        document["materials"] = Value::Array(vec![material]);
        document["textures"] = json!([{"source": 0}]);
        document["images"] = json!([{"uri": format!("data:image/png;base64,{}", BASE64_STANDARD.encode(picture()))}]);
        change(document);
    })
}

#[test]
fn an_mtl_map_is_found_and_laid_on_upright() {
    let (red, green, blue) = ((Vec3::X, 1.0), (Vec3::Y, 1.0), (Vec3::Z, 1.0));
    for (statements, name, wanted) in [
        ("map_Kd a b.png", "m/a b.png", [green, blue, red]),
        ("Kd 0 0 0\nMAP_KD C:\\art\\A.PNG", "a.png", [green, blue, red]),
        (
            "map_Kd -bm 1 -clamp off -o 0.5 0 0 -blendu on t\\a.png",
            "m/t/a.png",
            [blue, green, (Vec3::ONE, 1.0)],
        ),
        ("map_Kd -s 1 3 a.png", "m/a.png", [red, (Vec3::ONE, 1.0), green]),
    ] {
        let model = obj(statements, &[(name, &picture())]).unwrap();
        assert_eq!(
            (at_corners(model.scene()), model.warnings()),
            (wanted, &[][..]),
            "{statements}"
        );
    }
    let grey =
        at_corners(obj("Kd 1 0 1\nmap_Kd a.jpg", &[("a.jpg", &jpeg())]).unwrap().scene())[0].0;
    assert!(grey.abs_diff_eq(vec3(0.2159, 0.0, 0.2159), 1e-4), "{grey}");
}

#[test]
fn an_mtl_outline_cuts_holes_and_a_tint_blends() {
    for (statements, file, alpha, wanted) in [
        (
            "Kd 1\nmap_d a.png",
            png(ColorType::Grayscale, &[250, 0, 255, 3]),
            Alpha::Mask(0.5),
            [1.0, 0.0, 1.0],
        ),
        (
            "map_Kd a.png",
            png(ColorType::GrayscaleAlpha, &[9, 0, 9, 0, 9, 255, 9, 0]),
            Alpha::Mask(0.5),
            [1.0, 0.0, 0.0],
        ),
        ("map_Kd a.png\nmap_d a.png", png(ColorType::Rgba, &[51; 16]), Alpha::Blend, [0.2; 3]),
    ] {
        let scene = obj(statements, &[("a.png", &file)]).unwrap().into_scene();
        assert_eq!(
            (scene.materials()[0].alpha(), at_corners(&scene).map(|it| it.1)),
            (alpha, wanted)
        );
    }
}

#[test]
fn mtl_gives_highlights_and_glow() {
    let material = |statements| obj(statements, &[]).unwrap().scene().materials()[0].clone();
    assert_eq!(material("Ks 0.5 0.2 0.2\nNs 200").gloss(), Gloss::new(0.5, 200.0));
    assert_eq!(material("Ks 1 1 1\nillum 1").gloss(), Gloss::MATT);
    assert_eq!(material("Ke 17 12 4").emission(), vec3(17.0, 12.0, 4.0));
}

#[test]
fn an_mtl_map_may_glow_or_take_its_opacity_from_one_channel() {
    let scene = obj("Kd 1\nKe 0 0 0\nmap_Ke a\nmap_d -imfchan b a", &[("a", &picture())])
        .unwrap()
        .into_scene();
    let finish = Finish::of(&scene, scene.triangle(0).unwrap());
    assert_eq!(finish.emission_at(Vec3::X, [Vec3::ZERO; 2]), Vec3::Y);
    assert_eq!(at_corners(&scene).map(|it| it.1), [0.0, 1.0, 0.0]);
    assert_eq!(warned(obj("Ke 1\nmap_Ke a", &[]), "missing").materials()[0].emission(), Vec3::ZERO);
}

#[test]
fn the_rarer_forms_of_mtl_are_read_or_named() {
    let halo = warned(obj("d -halo 0.25", &[]), "left out: halos");
    assert_eq!(halo.materials()[0].opacity(), 0.25);
    let red =
        obj("Kd xyz 0.4124 0.2126 0.0193", &[]).unwrap().scene().materials()[0].colour().unwrap();
    assert!(red.abs_diff_eq(Vec3::X, 1e-3), "{red}");
    let unread = "Kd spectral a.rfl\nTf 1 1 1\nmap_Bump -bm 2 b.png\nmap_Ks c.png\nnewmtl unused\ndisp d.png";
    let model = obj(unread, &[]).unwrap();
    assert_eq!(
        model.warnings()[0].to_string(),
        "these are left out: spectral colours, bump maps, specular maps"
    );
}

#[test]
fn a_gltf_texture_has_its_own_coordinates_transform_and_sampler() {
    let textured = |texture| json!({"pbrMetallicRoughness": {"baseColorTexture": texture}});
    let plain = read(gltf(textured(json!({"index": 0, "texCoord": 1})), |_| ()));
    assert_eq!(at_corners(&plain).map(|it| it.0), [Vec3::Y, Vec3::Z, Vec3::X]);

    let moved = json!({"index": 0, "extensions": {"KHR_texture_transform": {"offset": [0.6, 0], "texCoord": 1}}});
    let clamped = read(gltf(textured(moved), |document| {
        document["samplers"] = json!([{"wrapS": 33071, "magFilter": 9728}]);
        document["textures"][0]["sampler"] = 0.into();
    }));
    assert_eq!(at_corners(&clamped).map(|it| it.0), [Vec3::Z, Vec3::Z, Vec3::ONE]);
}

#[test]
fn a_gltf_alpha_mode_decides_what_the_vertices_alpha_does() {
    for (material, wanted) in [
        (json!({}), [1.0; 3]),
        (json!({"alphaMode": "BLEND"}), [1.0, 0.5, 0.25]),
        (json!({"alphaMode": "MASK", "alphaCutoff": 0.3}), [1.0, 1.0, 0.0]),
    ] {
        let scene = read(gltf(material, |document| {
            let colours = floats(&[1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 0.5, 1.0, 1.0, 1.0, 0.25]);
            primitive(document)["attributes"]["COLOR_0"] =
                add_accessor(document, &colours, FLOAT, "VEC4", 3).into();
        }));
        assert_eq!(at_corners(&scene).map(|it| it.1), wanted);
    }
}

#[test]
fn a_faulty_texture_is_a_warning_and_one_past_the_limit_an_error() {
    warned(obj("map_Kd a.png", &[]), "\"a.png\" is missing");
    warned(obj("map_Kd a.tga", &[("a.tga", b"\0\0\x02")]), "not in PNG, JPEG, WebP, BMP or TGA");
    warned(obj("map_Kd a.png", &[("a.png", &picture()[..50])]), "cannot be decoded");
    let textured = json!({"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}});
    warned(
        try_read(gltf(textured.clone(), |it| it["textures"][0]["source"] = 5.into())),
        "image 5",
    );

    let importer = Importer::new().with_limits(Limits::default().with_texels(3));
    assert_error(importer.load_bytes(gltf(textured, |_| ()).as_bytes()), TooLarge, "4 texels");
}

#[test]
fn pictures_that_are_too_large_together_are_refused_before_any_is_decoded() {
    // Its header claims 16,384 × 16,384, and what follows is not worth decoding.
    let mut huge = jpeg();
    let frame = huge.windows(2).position(|it| it == [0xff, 0xc0]).unwrap();
    huge[frame + 5..frame + 9].copy_from_slice(&[0x40, 0, 0x40, 0]);
    huge.resize(40_000, 0);
    let uses = [0, 1, 2]
        .map(|index| json!({"pbrMetallicRoughness": {"baseColorTexture": {"index": index}}}));
    let file = gltf(json!({}), |document| {
        document["materials"] = json!(uses);
        document["textures"] = json!([{"source": 0}, {"source": 1}, {"source": 2}]);
        document["images"] = json!(vec![
            json!({"uri": format!("data:;base64,{}", BASE64_STANDARD.encode(&huge))});
            3
        ]);
    });
    assert_refused(file, TooLarge, "unpacked bytes");
}
