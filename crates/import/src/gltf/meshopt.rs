//! Buffer views packed by `KHR_meshopt_compression`, or by its forerunner `EXT_meshopt_compression`.

use meshoptimizer_rs::codec::{self, Filter, Mode};
use meshoptimizer_rs::{Limits, Workspace};

use super::document::Meshopt;
use crate::context::Context;
use crate::error::{Error, Result};

pub(super) fn decode(
    packing: &Meshopt,
    packed: &[u8],
    context: &mut Context<'_>,
) -> Result<Vec<u8>> {
    /// The codec spends at least two bits on 256 bytes.
    const BEST_RATIO: u64 = 1024;
    let (count, stride) = (packing.count.0, packing.byte_stride.0);
    let length = count as u64 * stride as u64;
    if length > BEST_RATIO * packed.len() as u64 {
        let cause = format!("{} packed bytes cannot hold the {length} promised", packed.len());
        return Err(Error::truncated(cause));
    }
    context.will_unpack(length)?;

    unpack(packing, packed)
        .map_err(|error| Error::malformed(format!("the meshopt data cannot be decoded: {error}")))
}

fn unpack(
    packing: &Meshopt,
    packed: &[u8],
) -> std::result::Result<Vec<u8>, meshoptimizer_rs::Error> {
    let (count, stride) = (packing.count.0, packing.byte_stride.0);
    let filter = packing.filter.as_deref().unwrap_or("NONE");
    // The caller's limit has been applied, and the decoder's own would only contradict it.
    let workspace = &mut Workspace::new(Limits { max_bytes: usize::MAX, max_work: u64::MAX });
    let mode = Mode::parse(&packing.mode)?;
    if mode != Mode::Attributes {
        let filter = Filter::parse(filter)?;
        return codec::decode_buffer_view(mode, filter, count, stride, packed, workspace);
    }
    // The call for a whole view knows neither version 1 of the codec nor the filter for colours.
    let mut bytes = codec::decode_vertex_buffer(count, stride, packed, workspace)?;
    let unfilter = match filter {
        "COLOR" => codec::decode_filter_color,
        other => match Filter::parse(other)? {
            Filter::None => return Ok(bytes),
            Filter::Octahedral => codec::decode_filter_oct,
            Filter::Quaternion => codec::decode_filter_quat,
            Filter::Exponential => codec::decode_filter_exp,
        },
    };
    unfilter(&mut bytes, count, stride, workspace)?;
    Ok(bytes)
}
