use base64::prelude::{BASE64_STANDARD, Engine};
use hither_geometry::glam::{Vec3, vec2, vec3};
use hither_geometry::{Alpha, Finish, Scene};
use png::ColorType;
use serde_json::{Value, json};

use crate::check::*;
use crate::gltf::{FLOAT, add_accessor, primitive};
use crate::pictures::lossless_webp;
use crate::textures::{gltf, png};

/// The green, the blue and the red texel, in the order of the corners.
fn map() -> Value {
    json!({"index": 0, "texCoord": 1})
}

fn image(file: &[u8]) -> Value {
    json!({"uri": format!("data:;base64,{}", BASE64_STANDARD.encode(file))})
}

fn glows(scene: &Scene) -> [Vec3; 3] {
    let finish = Finish::of(scene, scene.triangle(0).unwrap());
    Vec3::AXES.map(|corner| finish.emission_at(corner, [Vec3::ZERO; 2]))
}

#[track_caller]
fn assert_opacities(scene: &Scene, wanted: [f32; 3]) {
    let found = at_corners(scene).map(|it| it.1);
    assert!(Vec3::from(found).abs_diff_eq(wanted.into(), 0.003), "{found:?}");
}

#[test]
fn a_glow_has_a_strength_and_a_texture_with_coordinates_of_its_own() {
    let material = json!({
        "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}},
        "emissiveFactor": [1, 0.5, 1], "emissiveTexture": map(),
        "extensions": {"KHR_materials_emissive_strength": {"emissiveStrength": 4}},
    });
    let scene = read(gltf(material, |it| {
        primitive(it)["attributes"]["TEXCOORD_0"] =
            add_accessor(it, &floats(&[0.25; 6]), FLOAT, "VEC2", 3).into();
    }));
    assert_eq!(glows(&scene), [2.0 * Vec3::Y, 4.0 * Vec3::Z, 4.0 * Vec3::X]);
    assert_eq!(at_corners(&scene).map(|it| it.0), [Vec3::X; 3]);
}

#[test]
fn nothing_glows_where_its_texture_is_lost() {
    let material = |texture| json!({"emissiveFactor": [1, 1, 1], "emissiveTexture": texture});
    let unmapped = warned(
        try_read(gltf(material(json!({"index": 0})), |_| ())),
        "without texture coordinates",
    );
    let damaged =
        warned(try_read(gltf(material(map()), |it| it["images"][0] = image(b"?"))), "image 0");
    assert_eq!([glows(&unmapped), glows(&damaged)], [[Vec3::ZERO; 3]; 2]);
}

#[test]
fn an_unlit_material_has_only_its_colour() {
    let material = json!({"emissiveFactor": [1, 1, 1], "normalTexture": map(), "extensions": {"KHR_materials_unlit": {}}});
    let scene = read(gltf(material, |_| ()));
    assert_eq!((scene.materials()[0].is_unlit(), glows(&scene)), (true, [Vec3::ZERO; 3]));
}

#[test]
fn specular_glossiness_replaces_all_of_its_fallback() {
    let with = |model: Value| {
        let fallback = json!({"baseColorFactor": [1, 0, 0, 1], "baseColorTexture": map()});
        let extensions = json!({"KHR_materials_pbrSpecularGlossiness": model});
        read(gltf(json!({"pbrMetallicRoughness": fallback, "extensions": extensions}), |_| ()))
    };
    let colours = |scene: &Scene| at_corners(scene).map(|it| it.0);
    assert_eq!(colours(&with(json!({"diffuseFactor": [0, 1, 0, 1]}))), [Vec3::Y; 3]);
    assert_eq!(colours(&with(json!({"diffuseTexture": map()}))), [Vec3::Y, Vec3::Z, Vec3::X]);
    let gloss = with(json!({"glossinessFactor": 0.5, "specularFactor": [0.125, 0, 0]})).materials()
        [0]
    .gloss();
    assert_eq!((gloss.exponent(), gloss.strength()), (30.0, 0.5));
}

pub(crate) fn glass(model: Value, transmission: Value) -> Value {
    let mut material = json!({});
    material["pbrMetallicRoughness"] = model;
    material["extensions"]["KHR_materials_transmission"] = transmission;
    material
}

#[test]
fn glass_is_clear_only_where_it_transmits_and_is_not_metal() {
    let whole = || json!({"transmissionFactor": 1});
    let mapped = || json!({"transmissionFactor": 1, "transmissionTexture": map()});
    for (model, transmission, wanted) in [
        (json!({"metallicFactor": 0}), whole(), [0.3; 3]),
        (json!({"metallicFactor": 0.5}), whole(), [0.65; 3]),
        (json!({}), whole(), [1.0; 3]),
        (json!({"metallicFactor": 0}), mapped(), [1.0, 1.0, 0.3]),
        (json!({"metallicRoughnessTexture": map()}), whole(), [0.3, 1.0, 0.3]),
        (json!({"metallicRoughnessTexture": map()}), mapped(), [1.0, 1.0, 0.3]),
    ] {
        assert_opacities(
            try_read(gltf(glass(model, transmission), |_| ())).unwrap().scene(),
            wanted,
        );
    }
    let with_grey = |grey: u8| {
        let material = glass(json!({"metallicFactor": 0}), mapped());
        read(gltf(material, |it| it["images"][0] = image(&png(ColorType::Grayscale, &[grey; 4]))))
    };
    assert_opacities(&with_grey(102), [0.72; 3]);
    assert_eq!(with_grey(0).materials()[0].alpha(), Alpha::Ignore);
}

#[test]
fn glass_keeps_the_meaning_of_its_alpha_mode() {
    let alphas = png(ColorType::GrayscaleAlpha, &[9, 0, 9, 0, 9, 255, 9, 153]);
    for (mode, wanted) in
        [("OPAQUE", [0.3; 3]), ("MASK", [0.3, 0.3, 0.0]), ("BLEND", [0.3, 0.18, 0.0])]
    {
        let model = json!({"metallicFactor": 0, "baseColorTexture": map()});
        let mut material = glass(model, json!({"transmissionFactor": 1}));
        material["alphaMode"] = mode.into();
        assert_opacities(&read(gltf(material, |it| it["images"][0] = image(&alphas))), wanted);
    }
}

#[test]
fn webp_comes_before_its_fallback() {
    let scene = read(gltf(json!({"pbrMetallicRoughness": {"baseColorTexture": map()}}), |it| {
        it["images"] = json!([image(&png(ColorType::Grayscale, &[0; 4])), image(&lossless_webp())]);
        it["textures"][0]["extensions"] = json!({"EXT_texture_webp": {"source": 1}});
        it["extensionsRequired"] = json!(["EXT_texture_webp"]);
    }));
    assert_eq!(at_corners(&scene).map(|it| it.0), [Vec3::Y, Vec3::Z, Vec3::X]);
}

#[test]
fn texture_coordinates_are_kept_without_a_texture() {
    let scene =
        read(gltf(json!({"pbrMetallicRoughness": {"baseColorFactor": [1, 0, 1, 1]}}), |it| {
            primitive(it)["attributes"]["TEXCOORD_0"] =
                primitive(it)["attributes"]["TEXCOORD_1"].clone();
        }));
    assert_eq!(scene.instances()[0].mesh().texture_coordinates_of(0).unwrap()[0], vec2(0.25, 0.75));
    assert_eq!(at_corners(&scene)[0].0, vec3(1.0, 0.0, 1.0));
}

#[test]
fn all_that_is_left_out_is_named_in_one_warning() {
    let file = gltf(json!({"normalTexture": map(), "occlusionTexture": map()}), |it| {
        it["animations"] = json!([{}]);
        it["extensionsUsed"] =
            json!(["KHR_materials_sheen", "KHR_xmp_json_ld", "ACME_fur", "KHR_materials_unlit"]);
    });
    let wanted =
        r#"left out: animations, normal maps, occlusion maps, "KHR_materials_sheen", "ACME_fur""#;
    warned(try_read(file), wanted);
}
