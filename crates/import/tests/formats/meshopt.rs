//! Whole models with meshopt's streams. The codecs have their own tests.

use hither_geometry::glam::Vec3;
use hither_import::ErrorKind::Malformed;
use serde_json::{Value, json};

use crate::check::*;
use crate::gltf::{BYTE, add_accessor, glb, positions, primitive, triangle};

/// The triangle's positions in version 0. Of the floats 2 and 1.5 only the high bytes are not zero.
fn packed_positions() -> Vec<u8> {
    let x = [0, 0, 0, 1, 0b00_11_11_00, 0, 0, 0, 0x80, 0x7f];
    let y = [0, 0, 1, 0b00_00_11_00, 0, 0, 0, 0x7f, 1, 0b00_00_11_00, 0, 0, 0, 0x7e];
    [&[0xa0][..], &x, &y, &[0; 4], &[0; 32]].concat()
}

fn with_packed_positions(packed: &[u8]) -> Vec<u8> {
    let mut document = triangle();
    document["bufferViews"][0]["extensions"] = json!({"EXT_meshopt_compression": {
        "buffer": 0, "byteLength": packed.len(), "byteStride": 12, "count": 3, "mode": "ATTRIBUTES",
    }});
    glb(document, packed)
}

/// The second buffer view is this stream.
fn with_stream(mut document: Value, mut packing: Value, packed: &[u8]) -> Vec<u8> {
    packing["buffer"] = json!(0);
    packing["byteOffset"] = json!(positions().len());
    packing["byteLength"] = json!(packed.len());
    document["bufferViews"][1]["extensions"] = json!({"KHR_meshopt_compression": packing});
    glb(document, &[&positions(), packed].concat())
}

pub(crate) fn older() -> Vec<u8> {
    with_packed_positions(&packed_positions())
}

/// Version 1 of the codec, with red under the filter for colours.
pub(crate) fn newer() -> Vec<u8> {
    let packed = [&[0xa1, 0b10_10_10_10][..], &[0; 19], &[64, 127, 193, 255], &[0]].concat();
    let mut document = triangle();
    let colours = add_accessor(&mut document, &[], BYTE, "VEC4", 3);
    document["accessors"][colours]["normalized"] = json!(true);
    primitive(&mut document)["attributes"]["COLOR_0"] = colours.into();
    let packing = json!({"byteStride": 4, "count": 3, "mode": "ATTRIBUTES", "filter": "COLOR"});
    with_stream(document, packing, &packed)
}

/// The triangle, and then the same from behind, on its first edge.
pub(crate) fn strip() -> Vec<u8> {
    const UNSIGNED_SHORT: u32 = 5123;
    let packed = [&[0xe1, 0xf0, 0x2f, 4][..], &[0; 16]].concat();
    let mut document = triangle();
    let indices = add_accessor(&mut document, &[], UNSIGNED_SHORT, "SCALAR", 6);
    primitive(&mut document)["indices"] = indices.into();
    with_stream(document, json!({"byteStride": 2, "count": 6, "mode": "TRIANGLES"}), &packed)
}

#[test]
fn both_extensions_are_decoded() {
    assert_eq!(corners(&read(older())), [TRIANGLE]);
    let [colour, ..] = vertex_colours(&read(newer()), 0);
    assert!(colour.abs_diff_eq(Vec3::X, 0.01), "{colour}");
    let [a, b, c] = TRIANGLE;
    assert_eq!(corners(&read(strip())), [[a, b, c], [b, a, c]]);
}

#[test]
fn a_stream_must_be_used_up_exactly() {
    let packed = packed_positions();
    for damaged in [&packed[..packed.len() - 1], &[&packed[..], &[0]].concat()] {
        assert_refused(with_packed_positions(damaged), Malformed, "meshopt data cannot be decoded");
    }
}
