//! Buffer views packed by `KHR_meshopt_compression`, or by its forerunner `EXT_meshopt_compression`.

use super::document::Meshopt;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::meshopt;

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

    let filter = packing.filter.as_deref().unwrap_or("NONE");
    meshopt::decode(packed, &packing.mode, filter, count, stride).map_err(|fault| {
        Error::malformed(format!("the meshopt data cannot be decoded: {}", fault.0))
    })
}
