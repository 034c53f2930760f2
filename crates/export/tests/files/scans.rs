//! What is written of a scan: maps as NPY, EXR and PNG, points as PLY, and lists as JSON.

use std::io::Cursor;

use ::exr::prelude::{FlatSamples, ReadChannels, ReadLayers};
use hither_export::{Error, exr, json, npy, ply, png};
use hither_stage::geometry::glam::{DVec3, dvec3};
use hither_stage::geometry::{Camera, Lens, Mesh, Scene};
use hither_stage::{NormalSpace, Pixels, Scan};
use ply_rs_bw::parser::Parser;
use ply_rs_bw::ply::{DefaultElement, Property};
use serde_json::{Value, json};

use crate::AWKWARD_NAME;
use crate::maps::{array, decode};

/// So far out that `f32` would lose the half units.
const EAST: f64 = 1e9;

const NOTHING: u32 = Pixels::NOTHING;
const TRIANGLES: [u32; 6] = [NOTHING, 0, 1, 0, 0, NOTHING];
const DEPTHS: [f32; 6] = [0.0, 10.0, 7.5, 10.0, 10.0, 0.0];
const UP: [f32; 3] = [0.0, 0.0, 1.0];
const SLANT: [f32; 3] = [1.0 / 3.0, -2.0 / 3.0, 2.0 / 3.0];
const NORMALS: [[f32; 3]; 6] = [[0.0; 3], UP, SLANT, UP, UP, [0.0; 3]];

/// The file of a scan of 3 × 2 pixels, a unit each, that looks down from a height of 10 on a floor and a roof.
fn written(write: fn(&mut Vec<u8>, &Scan<'_>) -> Result<(), Error>) -> Vec<u8> {
    let origin = dvec3(EAST, 0.0, 0.0);
    let floor = [dvec3(-9.0, -9.0, 0.0), dvec3(9.0, -9.0, 0.0), dvec3(0.0, 9.0, 0.0)];
    let roof = [dvec3(0.5, 0.25, 2.5), dvec3(1.5, 0.25, 2.0), dvec3(1.0, 1.0, 3.0)];
    let mut scene = Scene::new();
    for (name, corners) in [("floor", floor), (AWKWARD_NAME, roof)] {
        let positions = corners.map(|corner| origin + corner).to_vec();
        scene.add(name, Mesh::new(positions, vec![[0, 1, 2]]).unwrap()).unwrap();
    }
    let eye = origin + 10.0 * DVec3::Z;
    let camera = Camera::look_at(eye, origin, DVec3::Y, Lens::Parallel(2.0), (3, 2));
    let pixels = Pixels::new((3, 2), &DEPTHS, &TRIANGLES).unwrap();
    let mut file = Vec::new();
    write(&mut file, &Scan::new(&scene, &camera, pixels).unwrap()).unwrap();
    file
}

#[track_caller]
fn assert_near(found: &[f32], wanted: &[f32]) {
    let is_near = found.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 1e-6);
    assert!(is_near && found.len() == wanted.len(), "{found:?}");
}

/// Each one's name and values.
fn exr_channels(file: Vec<u8>) -> Vec<(String, Vec<f32>)> {
    let reader = ::exr::prelude::read().no_deep_data().largest_resolution_level().all_channels();
    let reader = reader.first_valid_layer().all_attributes().pedantic().non_parallel();
    let layer = reader.from_buffered(Cursor::new(file)).unwrap().layer_data;
    assert_eq!((layer.size.width(), layer.size.height()), (3, 2));
    let mut channels = Vec::new();
    for channel in layer.channel_data.list {
        let FlatSamples::F32(values) = channel.sample_data else { panic!("{}", channel.name) };
        channels.push((channel.name.to_string(), values));
    }
    channels
}

#[test]
fn exr_has_depths_as_grey() {
    let file = written(|out, scan| exr::write_depths(out, &scan.pixels()));
    assert_eq!(exr_channels(file), [("Y".to_owned(), DEPTHS.to_vec())]);
}

#[test]
fn exr_has_normals_as_red_green_and_blue() {
    let file = written(|out, scan| exr::write_normals(out, scan, NormalSpace::World));
    let channels: [_; 3] = exr_channels(file).try_into().unwrap();
    for ((name, values), (wanted, axis)) in channels.iter().zip([("B", 2), ("G", 1), ("R", 0)]) {
        assert_eq!(name, wanted);
        assert_near(values, &NORMALS.map(|normal| normal[axis]));
    }
}

#[test]
fn npy_has_objects_and_normals() {
    let objects = array(&written(|out, scan| npy::write_objects(out, scan)));
    assert_eq!(objects, (vec![2, 3], vec![-1, 0, 1, 0, 0, -1]));
    let (shape, normals) =
        array(&written(|out, scan| npy::write_normals(out, scan, NormalSpace::World)));
    assert_eq!(shape, [2, 3, 3]);
    assert_near(&normals, NORMALS.as_flattened());
}

#[test]
fn png_has_objects_and_normals() {
    let (_, objects) = decode(written(|out, scan| png::write_objects(out, scan)));
    assert_eq!(objects, [0, 1, 2, 1, 1, 0].map(u16::to_be_bytes).as_flattened());
    let (info, normals) =
        decode(written(|out, scan| png::write_normals(out, scan, NormalSpace::World)));
    assert_eq!(info.size(), (3, 2));
    assert_eq!(normals[..6], [0, 0, 0, 128, 128, 255]);
    let unpacked = |byte: &u8| f32::from(*byte) / 127.5 - 1.0;
    assert!(normals[6..].iter().map(unpacked).zip(SLANT).all(|(a, b)| (a - b).abs() < 0.004));
}

#[test]
fn ply_has_a_point_for_each_pixel_that_shows_something() {
    let file = written(|out, scan| ply::write_points(out, scan));
    let cloud = Parser::<DefaultElement>::new().read_ply(&mut file.as_slice()).unwrap();
    let wanted = [
        ([0.0, 0.5, 0.0], UP, [0, 0, 1, 0]),
        ([1.0, 0.5, 2.5], SLANT, [1, 1, 2, 0]),
        ([-1.0, -0.5, 0.0], UP, [0, 0, 0, 1]),
        ([0.0, -0.5, 0.0], UP, [0, 0, 1, 1]),
    ];
    assert_eq!(cloud.payload["vertex"].len(), wanted.len());
    for (point, (position, normal, numbers)) in cloud.payload["vertex"].iter().zip(wanted) {
        let real = |name: &str| match point[name] {
            Property::Double(value) if name == "x" => (value - EAST) as f32,
            Property::Double(value) => value as f32,
            Property::Float(value) => value,
            _ => panic!("{name}"),
        };
        assert_near(&["x", "y", "z"].map(real), &position);
        assert_near(&["nx", "ny", "nz"].map(real), &normal);
        let found = ["triangle", "object", "column", "row"].map(|name| point[name].clone());
        assert_eq!(found, numbers.map(Property::Int));
    }
}

#[test]
fn json_lists_what_is_visible() {
    let list: Value =
        serde_json::from_slice(&written(|out, scan| json::write_visible(out, scan))).unwrap();
    assert_eq!((&list["faces"], &list["face_pixels"]), (&json!([0, 1]), &json!([3, 1])));
    assert_eq!((&list["objects"], &list["object_pixels"]), (&json!([0, 1]), &json!([3, 1])));
    assert_eq!(list["object_names"], json!(["floor", AWKWARD_NAME]));

    let set = written(|out, _| json::write_visible_set(out, &[4], &[0, 1 << 40]));
    let wanted = json!({"version": 1, "faces": [4], "vertices": [0, 1_u64 << 40]});
    assert_eq!(serde_json::from_slice::<Value>(&set).unwrap(), wanted);
}
