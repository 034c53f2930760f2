//! Primitives packed by `KHR_draco_mesh_compression`.

use draco_core::{DataType, DecodeLimits, DecoderBuffer, MeshDecoder};
use hither_geometry::glam::Vec4;

use super::buffers::Buffers;
use super::document::Draco;
use super::outline::BYTES_PER_VERTEX;
use super::whole::Whole;
use crate::context::Context;
use crate::error::{Error, Result};

pub(super) struct Decoded(draco_core::Mesh);

/// `triangle_count` is what the document promises, and has been checked against the limits.
pub(super) fn decode(
    packing: &Draco,
    triangle_count: u64,
    buffers: &Buffers<'_>,
    context: &mut Context<'_>,
) -> Result<Decoded> {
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
    Ok(Decoded(decoded))
}

impl Decoded {
    pub(super) fn vertex_count(&self) -> usize {
        self.0.num_points()
    }

    pub(super) fn triangles(&self) -> Vec<[u32; 3]> {
        self.0.faces().iter().map(|face| face.map(|point| point.0)).collect()
    }

    /// A vector for each vertex. The components that the attribute lacks are 0, 0, 0 and 1.
    pub(super) fn vectors(&self, id: Whole, normalized: bool) -> Option<Vec<Vec4>> {
        let attribute = self.0.attribute_by_unique_id(id.0 as u32)?;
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
        let values = attribute.read_f32s(self.vertex_count(), width);
        let vectors: Vec<Vec4> = values.chunks(width).map(padded).collect();
        (vectors.len() == self.vertex_count()).then_some(vectors)
    }
}
