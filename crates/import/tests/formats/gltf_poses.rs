use hither_geometry::Scene;
use hither_geometry::glam::{DMat4, DVec3, Vec3, dvec3, vec3};
use hither_import::ErrorKind::{Malformed, TooLarge};
use hither_import::{Importer, Limits};
use serde_json::{Value, json};

use crate::check::*;
use crate::gltf::{BYTE, FLOAT, add_accessor, add_view, primitive, triangle};

fn add_vectors(document: &mut Value, vectors: [[f32; 3]; 3]) -> usize {
    add_accessor(document, &floats(vectors.as_flattened()), FLOAT, "VEC3", 3)
}

fn add_influences(document: &mut Value, set: usize, joints: [[u8; 4]; 3], weights: [[f32; 4]; 3]) {
    let joints = add_accessor(document, joints.as_flattened(), BYTE, "VEC4", 3);
    let weights = add_accessor(document, &floats(weights.as_flattened()), FLOAT, "VEC4", 3);
    primitive(document)["attributes"][format!("JOINTS_{set}")] = joints.into();
    primitive(document)["attributes"][format!("WEIGHTS_{set}")] = weights.into();
}

/// The triangle, wholly bound to one joint.
fn bound_to(joint: Value) -> Value {
    let mut document = triangle();
    add_influences(&mut document, 0, [[0; 4]; 3], [[1.0, 0.0, 0.0, 0.0]; 3]);
    document["nodes"] =
        Value::Array(vec![json!({"mesh": 0, "skin": 0, "scale": [7, 7, 7]}), joint]);
    document["skins"] = json!([{"joints": [1]}]);
    document
}

#[track_caller]
fn assert_corners(scene: &Scene, wanted: &[Corners]) {
    let found = corners(scene);
    let pairs = found.as_flattened().iter().zip(wanted.as_flattened());
    let is_near = |(a, b): (&[f64; 3], &[f64; 3])| DVec3::from(*a).abs_diff_eq((*b).into(), 1e-6);
    assert!(found.len() == wanted.len() && pairs.into_iter().all(is_near), "{found:?}");
}

/// Two joints under a turned and shrunken armature. The second is hidden, and has moved up by 4 since it was
/// bound. The corners have none, half and all of it.
pub(crate) fn rigged() -> Value {
    let mut document = triangle();
    let hidden = json!({"KHR_node_visibility": {"visible": false}});
    document["nodes"] = json!([
        {"children": [1, 2], "scale": [0.01, 0.01, 0.01], "rotation": [1, 0, 0, 1]},
        {"mesh": 0, "skin": 0},
        {"children": [3]},
        {"translation": [0, 400, 0], "extensions": hidden},
    ]);
    let armature =
        DMat4::from_rotation_x(90_f64.to_radians()) * DMat4::from_scale(DVec3::splat(0.01));
    let inverse_bind = floats(&armature.inverse().as_mat4().to_cols_array());
    let inverse_binds = add_accessor(&mut document, &inverse_bind.repeat(2), FLOAT, "MAT4", 2);
    document["skins"] = json!([{"joints": [2, 3], "inverseBindMatrices": inverse_binds}]);
    let first = [[1.0, 0.0, 0.0, 0.0], [0.25, 0.0, 0.0, 0.0], [0.0; 4]];
    add_influences(&mut document, 0, [[0, 99, 0, 0]; 3], first);
    let second = [[0.0; 4], [0.0, 0.0, 0.0, 0.25], [0.0, 0.0, 0.0, 1.0]];
    add_influences(&mut document, 1, [[0, 0, 0, 1]; 3], second);
    document
}

#[test]
fn a_skin_blends_its_joints_over_all_sets_and_ignores_its_own_node() {
    assert_corners(&read(rigged().to_string()), &[[[0.0; 3], [2.0, 0.0, 2.0], [0.0, 1.5, 4.0]]]);
}

#[test]
fn a_skin_turns_normals_and_keeps_the_front_in_a_mirror() {
    let mut document = bound_to(json!({"scale": [-2, 1, 1]}));
    primitive(&mut document)["attributes"]["NORMAL"] =
        add_vectors(&mut document, [[0.8, 0.0, 0.4]; 3]).into();
    let scene = read(document.to_string());
    let normal = scene.instances()[0].mesh().normals_of(0).unwrap()[0];
    assert!(normal.abs_diff_eq(vec3(-1.0, 0.0, 1.0).normalize(), 1e-6), "{normal}");
    assert_eq!(scene.triangle(0).unwrap().in_world().normal(), Some(DVec3::Z));
    assert_eq!(scene.bounds().min(), dvec3(-4.0, 0.0, 0.0));
}

/// A target that lifts all corners by 1 and tilts the normals, and a sparse one that moves the last by 2.
pub(crate) fn with_targets(mut document: Value) -> Value {
    let lift = add_vectors(&mut document, [[0.0, 0.0, 1.0]; 3]);
    let tilt = add_vectors(&mut document, [[2.0, 0.0, -2.0]; 3]);
    let sparse = json!({
        "count": 1,
        "indices": {"bufferView": add_view(&mut document, &[2]), "componentType": BYTE},
        "values": {"bufferView": add_view(&mut document, &floats(&[0.0, 2.0, 0.0]))},
    });
    let accessors = document["accessors"].as_array_mut().unwrap();
    accessors.push(json!({"componentType": FLOAT, "type": "VEC3", "count": 3, "sparse": sparse}));
    let stretch = accessors.len() - 1;
    primitive(&mut document)["attributes"]["NORMAL"] = lift.into();
    primitive(&mut document)["targets"] =
        json!([{"POSITION": lift, "NORMAL": tilt}, {"POSITION": stretch}]);
    document["meshes"][0]["weights"] = json!([0.5, 0]);
    document
}

#[test]
fn a_nodes_morph_weights_replace_its_meshs() {
    let mut document = with_targets(triangle());
    document["scenes"] = json!([]);
    document["nodes"] = json!([
        {"mesh": 0}, {"mesh": 0, "weights": [0, -0.25]}, {"mesh": 0, "weights": [0, 0]}, {"mesh": 0, "weights": [0.5, 0]},
    ]);
    let scene = read(document.to_string());
    let lifted = TRIANGLE.map(|[x, y, _]| [x, y, 0.5]);
    assert_corners(
        &scene,
        &[lifted, [TRIANGLE[0], TRIANGLE[1], [0.0, 1.0, 0.0]], TRIANGLE, lifted],
    );
    assert_eq!(scene.instances()[0].mesh().normals_of(0), Some([Vec3::X; 3]));
    assert_eq!(scene.meshes().len(), 3);
}

#[test]
fn morphing_comes_before_skinning() {
    let document = with_targets(bound_to(json!({"scale": [1, 1, 10]})));
    assert_corners(&read(document.to_string()), &[TRIANGLE.map(|[x, y, _]| [x, y, 5.0])]);
}

#[test]
fn a_sparse_target_may_leave_any_number_of_vertices_alone() {
    let mut document = with_targets(triangle());
    let count = 70_002;
    let positions = add_accessor(&mut document, &vec![0; 3 * count], BYTE, "VEC3", count);
    let stretch = primitive(&mut document)["targets"][1]["POSITION"].as_u64().unwrap();
    document["accessors"][stretch as usize]["count"] = count.into();
    primitive(&mut document)["attributes"] = json!({"POSITION": positions});
    document["meshes"][0]["weights"] = json!([0, 1]);
    assert_eq!(read(document.to_string()).bounds().max(), dvec3(0.0, 2.0, 0.0));
}

#[test]
fn faults_in_a_skin_are_located() {
    let changed = |change: fn(&mut Value)| {
        let mut document = rigged();
        change(&mut document);
        document.to_string()
    };
    assert_refused(
        changed(|it| it["skins"][0]["joints"] = json!([2])),
        Malformed,
        "joint 1 is used",
    );
    assert_refused(
        changed(|it| it["skins"][0]["joints"] = json!([2, 3, 3])),
        Malformed,
        "3 are needed",
    );
    assert_refused(
        changed(|it| it["skins"][0]["inverseBindMatrices"] = json!(0)),
        Malformed,
        "MAT4",
    );
    assert_refused(changed(|it| it["nodes"][1]["skin"] = json!(4)), Malformed, "skin 4");
    let cycle = changed(|it| {
        it["nodes"][2]["children"] = json!([]);
        it["nodes"][3]["children"] = json!([3]);
    });
    assert_refused(cycle, Malformed, "skin 0: node 3 contains itself");
}

#[test]
fn each_pose_counts_towards_the_limit() {
    let importer = Importer::new().with_limits(Limits::default().with_unpacked_bytes(10_000));
    let mut document = with_targets(triangle());
    document["scenes"] = json!([]);
    document["nodes"] = (0..100).map(|_| json!({"mesh": 0, "weights": [1, 1]})).collect();
    assert!(importer.load_bytes(document.to_string().as_bytes()).is_ok());
    document["nodes"] = (0..100).map(|it| json!({"mesh": 0, "weights": [it, 1]})).collect();
    assert_error(importer.load_bytes(document.to_string().as_bytes()), TooLarge, "unpacked bytes");
}
