//! Primitives packed by `KHR_draco_mesh_compression`.

use draco_core::{DataType, DecodeLimits, DecoderBuffer, MeshDecoder};
use hither_geometry::Mesh;
use hither_geometry::glam::Vec4;

use super::buffers::Buffers;
use super::document::{Draco, Shape, Whole};
use super::primitive::{BYTES_PER_VERTEX, VertexValues};
use crate::context::Context;
use crate::error::{Error, Result};

/// `triangle_count` is what the document promises, and has been checked against the limits.
pub(super) fn decode(
    shape: &Shape,
    set: Option<Whole>,
    packing: &Draco,
    triangle_count: u64,
    buffers: &Buffers<'_>,
    context: &mut Context<'_>,
) -> Result<Mesh> {
    let limits = DecodeLimits::default()
        .with_max_faces(triangle_count)
        .with_max_decoded_bytes(context.limits.unpacked_bytes());
    let mut packed =
        DecoderBuffer::new(buffers.view(packing.buffer_view, context)?).with_limits(limits);
    let mut decoded = draco_core::Mesh::new();
    MeshDecoder::new()
        .decode(&mut packed, &mut decoded)
        .map_err(|error| Error::malformed(format!("the Draco data cannot be decoded: {error}")))?;
    context.will_unpack(decoded.num_points() as u64 * BYTES_PER_VERTEX)?;

    let vectors = |id: Option<Whole>, accessor: Option<Whole>| {
        let accessor = buffers.document.accessors.get(accessor?.0)?;
        vectors(&decoded, id?, accessor.normalized)
    };
    let (ids, accessors) = (&packing.attributes, &shape.attributes);
    let positions = vectors(ids.position, accessors.position)
        .ok_or_else(|| Error::malformed("the Draco data have no positions"))?;
    let mesh = Mesh::new(
        positions.into_iter().map(|it| it.truncate().as_dvec3()).collect(),
        decoded.faces().iter().map(|face| face.map(|point| point.0)).collect(),
    )?;
    let values = VertexValues {
        normals: vectors(ids.normal, accessors.normal),
        colours: vectors(ids.colour, accessors.colour),
        coordinates: vectors(ids.texture_coordinates(set), accessors.texture_coordinates(set)),
    };
    values.add_to(mesh)
}

/// The components that an attribute lacks are 0, 0, 0 and 1.
fn vectors(decoded: &draco_core::Mesh, id: Whole, normalized: bool) -> Option<Vec<Vec4>> {
    let attribute = decoded.attribute_by_unique_id(id.0 as u32)?;
    let full = match attribute.data_type() {
        DataType::Int8 if normalized => i8::MAX.into(),
        DataType::Uint8 if normalized => u8::MAX.into(),
        DataType::Int16 if normalized => i16::MAX.into(),
        DataType::Uint16 if normalized => u16::MAX.into(),
        _ => 1.0_f32,
    };
    let width = usize::from(attribute.num_components()).clamp(1, 4);
    let padded = |given: &[f32]| {
        let mut vector = Vec4::W;
        given.iter().enumerate().for_each(|(axis, value)| vector[axis] = value / full);
        vector
    };
    Some(attribute.read_f32s(decoded.num_points(), width).chunks(width).map(padded).collect())
}
