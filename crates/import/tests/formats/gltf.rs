use base64::prelude::{BASE64_STANDARD, Engine};
use hither_geometry::Sides;
use hither_geometry::glam::{DVec3, Vec3};
use hither_import::ErrorKind::{Malformed, NoTriangles, TooLarge, Truncated, Unsupported};
use hither_import::{Importer, Limits};
use serde_json::{Value, json};

use crate::check::*;

pub(crate) const BYTE: u32 = 5121;
const SHORT: u32 = 5122;
pub(crate) const FLOAT: u32 = 5126;

pub(crate) fn positions() -> Vec<u8> {
    floats(&[0.0, 0.0, 0.0, 2.0, 0.0, 0.0, 0.0, 1.5, 0.0])
}

pub(crate) fn triangle() -> Value {
    let mut document = json!({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"name": "sail", "primitives": [{"attributes": {"POSITION": 0}}]}],
        "accessors": [], "bufferViews": [], "buffers": [],
    });
    add_accessor(&mut document, &positions(), FLOAT, "VEC3", 3);
    document
}

fn push(list: &mut Value, entry: Value) -> usize {
    let list = list.as_array_mut().unwrap();
    list.push(entry);
    list.len() - 1
}

pub(crate) fn add_view(document: &mut Value, bytes: &[u8]) -> usize {
    let uri = format!("data:application/octet-stream;base64,{}", BASE64_STANDARD.encode(bytes));
    let buffer = push(&mut document["buffers"], json!({"uri": uri, "byteLength": bytes.len()}));
    push(&mut document["bufferViews"], json!({"buffer": buffer, "byteLength": bytes.len()}))
}

pub(crate) fn add_accessor(
    document: &mut Value,
    bytes: &[u8],
    component: u32,
    shape: &str,
    count: usize,
) -> usize {
    let view = add_view(document, bytes);
    let accessor =
        json!({"bufferView": view, "componentType": component, "type": shape, "count": count});
    push(&mut document["accessors"], accessor)
}

pub(crate) fn primitive(document: &mut Value) -> &mut Value {
    &mut document["meshes"][0]["primitives"][0]
}

pub(crate) fn changed(change: impl FnOnce(&mut Value)) -> String {
    let mut document = triangle();
    change(&mut document);
    document.to_string()
}

/// The document as GLB, with these bytes as its first buffer.
pub(crate) fn glb(mut document: Value, binary: &[u8]) -> Vec<u8> {
    document["buffers"][0] = json!({"byteLength": binary.len()});
    let length = |bytes: usize| (bytes as u32).to_le_bytes();
    let chunk = |kind: &[u8], data: &[u8]| [&length(data.len()), kind, data].concat();
    let body = [chunk(b"JSON", document.to_string().as_bytes()), chunk(b"BIN\0", binary)].concat();
    [b"glTF\x02\0\0\0".as_slice(), &length(12 + body.len()), &body].concat()
}

#[test]
fn transforms_compose_in_double_precision_and_instances_share_their_mesh() {
    let scene = read(changed(|it| {
        it["nodes"] = json!([
            {"translation": [4_080_928.1, 0, 0], "children": [2, 1]},
            {"mesh": 0, "matrix": [-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 5, 1]},
            {"mesh": 0, "name": "turned", "rotation": [0, 0, 0.7, 0.7], "scale": [3, 1, 1]},
        ]);
    }));
    let tips: Vec<_> = scene.triangles().map(|triangle| triangle.in_world().0[1]).collect();
    assert!(tips[0].abs_diff_eq(DVec3::new(4_080_928.1, 6.0, 0.0), 1e-8), "{tips:?}");
    assert!(tips[1].abs_diff_eq(DVec3::new(4_080_926.1, 0.0, 5.0), 1e-8), "{tips:?}");
    assert_eq!((names(&scene), scene.meshes().len()), (vec!["turned", "sail"], 1));
    assert_eq!(scene.millimetres_per_unit(), Some(1000.0));
}

pub(crate) fn instanced() -> Value {
    let mut document = triangle();
    let moves =
        add_accessor(&mut document, &floats(&[0.0, 0.0, 1.0, 0.0, 0.0, 2.0]), FLOAT, "VEC3", 2);
    let extension = json!({"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": moves}}});
    document["nodes"] = json!([{"mesh": 0, "scale": [1, 1, 10], "extensions": extension}]);
    document
}

#[test]
fn the_instancing_extension_places_copies_within_the_node() {
    let scene = read(instanced().to_string());
    assert_eq!(corners(&scene).iter().map(|it| it[0][2]).collect::<Vec<_>>(), [10.0, 20.0]);
}

#[test]
fn only_the_visible_nodes_of_the_default_scene_are_read() {
    let mut document = triangle();
    let hidden = json!({"mesh": 0, "extensions": {"KHR_node_visibility": {"visible": false}}});
    document["nodes"] =
        json!([{"mesh": 0, "name": "a"}, {"mesh": 0, "name": "b", "children": [2]}, hidden]);
    document["scenes"] = json!([{"nodes": [0]}, {"nodes": [1]}]);
    assert_eq!(names(&warned(try_read(document.to_string()), "all scenes but")), ["a"]);
    document["scene"] = json!(1.0);
    assert_eq!(names(&warned(try_read(document.to_string()), "all scenes but")), ["b"]);
    document["scenes"] = json!([]);
    assert_eq!(names(&read(document.to_string())), ["a", "b"]);
}

#[test]
fn strips_and_fans_follow_the_specification() {
    for (mode, expected) in [(5, [[0, 1, 2], [1, 3, 2]]), (6, [[1, 2, 0], [2, 3, 0]])] {
        let scene = read(changed(|it| {
            let vertices = add_accessor(it, &floats(&[0.0; 12]), FLOAT, "VEC3", 4);
            *primitive(it) = json!({"attributes": {"POSITION": vertices}, "mode": mode});
        }));
        assert_eq!(scene.instances()[0].mesh().indices(), expected);
    }
    assert_refused(changed(|it| primitive(it)["mode"] = json!(0)), NoTriangles, "only points");
}

/// Quantised positions with a stride and a sparse replacement, of which three are indexed.
pub(crate) fn intricate() -> Value {
    let mut document = triangle();
    let rows = [[9, 7, 7, 7], [9, 0, 0, 0], [9, -32768, 0, 0], [9, 7, 7, 7]];
    let bytes: Vec<u8> = rows.into_iter().flatten().flat_map(i16::to_le_bytes).collect();
    let vertices = add_accessor(&mut document, &bytes, SHORT, "VEC3", 4);
    document["bufferViews"][1]["byteStride"] = json!(8);
    let sparse = json!({
        "count": 1,
        "indices": {"bufferView": add_view(&mut document, &[3]), "componentType": BYTE},
        "values": {"bufferView": add_view(&mut document, &[0, 0, 0xff, 0x7f, 0, 0])},
    });
    let accessor = &mut document["accessors"][vertices];
    (accessor["byteOffset"], accessor["normalized"]) = (json!(2), json!(true));
    accessor["sparse"] = sparse;
    let indices = add_accessor(&mut document, &[1, 2, 3], BYTE, "SCALAR", 3);
    *primitive(&mut document) = json!({"attributes": {"POSITION": vertices}, "indices": indices});
    document
}

#[test]
fn accessors_may_be_interleaved_quantised_and_sparse() {
    let scene = read(intricate().to_string());
    assert_eq!(corners(&scene), [[[0.0; 3], [-1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]]);
    assert_eq!(scene.instances()[0].mesh().positions().len(), 3);
}

#[test]
fn materials_give_colour_opacity_and_sides() {
    let scene = read(changed(|it| {
        let finish = json!({"baseColorFactor": [1, 0, 0, 0.25]});
        it["materials"] = json!([
            {"pbrMetallicRoughness": finish},
            {"pbrMetallicRoughness": finish, "alphaMode": "BLEND", "doubleSided": true},
            {"pbrMetallicRoughness": finish, "alphaMode": "MASK", "alphaCutoff": 0.2},
        ]);
        let colours = add_accessor(it, &[0, 255, 0, 255].repeat(3), BYTE, "VEC4", 3);
        it["accessors"][colours]["normalized"] = json!(true);
        *primitive(it) = json!({"attributes": {"POSITION": 0, "COLOR_0": colours}, "material": 1});
    }));
    let finishes: Vec<_> = scene.materials().iter().map(|it| (it.opacity(), it.sides())).collect();
    assert_eq!(finishes, [(1.0, Sides::Front), (0.25, Sides::Both), (0.25, Sides::Front)]);
    assert_eq!(material_colours(&scene), [Some(Vec3::X)]);
    assert_eq!(vertex_colours(&scene, 0), [Vec3::Y; 3]);
}

#[test]
fn primitives_that_differ_only_in_material_share_a_mesh() {
    let scene = read(changed(|it| {
        it["materials"] = json!([{}]);
        push(
            &mut it["meshes"][0]["primitives"],
            json!({"attributes": {"POSITION": 0}, "material": 0}),
        );
    }));
    assert_eq!((material_colours(&scene), scene.meshes().len()), (vec![None, Some(Vec3::ONE)], 1));
}

/// With plain colours for so many vertices beside the packed positions.
pub(crate) fn with_draco(colour_count: usize) -> Vec<u8> {
    /// The triangle as `draco-core` packs it. Its encoder takes twice as long to compile as its decoder.
    const PACKED: &str = "RFJBQ08CAgEBAAAAAwEAAQAAAQf/AREB/wAAAQAJAwAAAAAAAEAAAAAAAAAAAAAAAAAAAMA/AAAA\
        AAAAAAAAAAAAAAAAAA==";
    let packed = BASE64_STANDARD.decode(PACKED).unwrap();
    let mut document = triangle();
    document["accessors"][0]["bufferView"] = Value::Null;
    document["bufferViews"][0]["byteLength"] = json!(packed.len());
    primitive(&mut document)["extensions"] =
        json!({"KHR_draco_mesh_compression": {"bufferView": 0, "attributes": {"POSITION": 0}}});
    let green = floats(&[0.0, 1.0, 0.0]).repeat(colour_count);
    primitive(&mut document)["attributes"]["COLOR_0"] =
        add_accessor(&mut document, &green, FLOAT, "VEC3", colour_count).into();
    glb(document, &packed)
}

#[test]
fn dracos_meshes_are_decoded() {
    // Draco is free to begin a triangle at any corner.
    let mut decoded = corners(&read(with_draco(3)))[0];
    let first = decoded.iter().position(|&corner| corner == TRIANGLE[0]).unwrap();
    decoded.rotate_left(first);
    assert_eq!(decoded, TRIANGLE);
}

#[test]
fn plain_attributes_may_stand_beside_dracos() {
    assert_eq!(vertex_colours(&read(with_draco(3)), 0), [Vec3::Y; 3]);
    warned(try_read(with_draco(2)), "do not fit the Draco data");
}

#[test]
fn what_is_not_read_is_named() {
    let requiring = |name: &str| changed(|it| it["extensionsRequired"] = json!([name]));
    assert_refused(requiring("ACME_voxels"), Unsupported, "ACME_voxels");
    assert_eq!(corners(&warned(try_read(requiring("KHR_texture_basisu")), "basisu")), [TRIANGLE]);
    for name in [
        "KHR_animation_pointer",
        "KHR_audio_emitter",
        "KHR_interactivity",
        "OMI_physics_body",
        "KHR_xmp",
    ] {
        assert_eq!(corners(&read(requiring(name))), [TRIANGLE]);
    }
    assert_refused(changed(|it| it["asset"]["minVersion"] = json!("2.7")), Unsupported, "\"2.7\"");
    assert_refused(r#"{"asset": {"version": "1.0"}, "nodes": {}}"#, Unsupported, "\"1.0\"");
    warned(try_read(changed(|it| it["nodes"][0]["skin"] = json!(0))), "skins");
}

#[test]
fn faults_are_located() {
    assert_refused(changed(|it| it["accessors"][0]["count"] = json!(4)), Truncated, "accessor 0");
    assert_refused(changed(|it| it["nodes"][0]["mesh"] = json!(7)), Malformed, "node 0: mesh 7");
    let indexed = changed(|it| {
        primitive(it)["indices"] = add_accessor(it, &[0, 1, 3], BYTE, "SCALAR", 3).into();
    });
    assert_refused(indexed, Malformed, "mesh 0: a face uses vertex 3");
    let implied = json!({"componentType": FLOAT, "type": "VEC3", "count": 100_000_000});
    assert_refused(changed(|it| it["accessors"][0] = implied), Truncated, "without data");
    assert_refused("{\n\"asset\": ?", Malformed, "line 2");
    let bytes = glb(triangle(), &positions());
    assert_refused(&bytes[..bytes.len() - 1], Truncated, "should follow");
}

/// Nodes that each hold the next `width` times, and then a mesh.
fn nested(depth: usize, width: usize) -> String {
    let parents = (1..depth).map(|child| json!({"children": vec![child; width]}));
    changed(|it| it["nodes"] = parents.chain([json!({"mesh": 0})]).collect())
}

#[test]
fn cycles_and_runaway_nesting_are_refused() {
    let cycle = changed(|it| it["nodes"] = json!([{"children": [1]}, {"children": [0]}]));
    assert_refused(cycle, Malformed, "node 0 contains itself");
    assert_refused(nested(100, 2), TooLarge, "triangles");
    assert_refused(nested(25, 2), TooLarge, "instances");
    assert_refused(nested(1025, 1), TooLarge, "nesting");
    let patient = Importer::new().with_limits(Limits::default().with_node_depth(50_000));
    assert!(patient.load_bytes(nested(50_000, 1).as_bytes()).is_ok());
}

#[test]
fn json_of_the_wrong_shape_is_described() {
    for (members, words) in [
        (r#""nodes": [{"mesh": "one"}]"#, r#"invalid type: string "one", expected f64"#),
        (r#""nodes": [{"mesh": 0.5}]"#, "0.5 is not an index or size"),
        (r#""nodes": [{"scale": [1, 2]}]"#, "invalid length 2, expected an array of length 3"),
        (r#""nodes": [7]"#, "expected struct Node"),
        (r#""nodes": [["lid"]]"#, "invalid type: sequence, expected struct Node"),
        (r#""nodes": {}"#, "expected a sequence"),
        (r#""nodes": [], "nodes": []"#, "duplicate field `nodes`"),
        (r#""bufferViews": [{"buffer": 0}]"#, "missing field `byteLength`"),
    ] {
        assert_refused(
            format!(r#"{{"asset": {{"version": "2.0"}}, {members}}}"#),
            Malformed,
            words,
        );
    }
    let with_empty_list = changed(|it| it["nodes"][0]["extensions"] = json!([]));
    assert_eq!(corners(&read(with_empty_list)), [TRIANGLE]);
}
