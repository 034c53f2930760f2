//! The codecs and filters of `KHR_meshopt_compression`, after the appendices of Khronos's specification.
//! They include those of `EXT_meshopt_compression`.
//!
//! The `meshoptimizer-rs` crate (0.2) is not used. It brings the encoders and the mesh optimiser too, and
//! takes longer to compile than this whole crate. `meshopt-rs` (0.1) predates the newer extension.

mod attributes;
mod filters;
mod indices;
mod stream;
#[cfg(test)]
mod tests;

use stream::{Fault, Result};

/// The `count` elements of `stride` bytes in a stream. Mode and filter go by their names in glTF. The
/// caller has held the size against its limits.
pub(crate) fn decode(
    stream: &[u8],
    mode: &str,
    filter: &str,
    count: usize,
    stride: usize,
) -> Result<Vec<u8>> {
    let decode = match mode {
        "ATTRIBUTES" if attributes::allows(stride) => attributes::decode,
        "TRIANGLES" | "INDICES" if filter != "NONE" || count == 0 => return Err(Fault::PARAMETER),
        "TRIANGLES" if !count.is_multiple_of(3) => return Err(Fault::TOPOLOGY),
        "TRIANGLES" if indices::allows(stride) => indices::decode_triangles,
        "INDICES" if indices::allows(stride) => indices::decode_sequence,
        "ATTRIBUTES" | "TRIANGLES" | "INDICES" => return Err(Fault::LAYOUT),
        _ => return Err(Fault::PARAMETER),
    };
    let length = count.checked_mul(stride).ok_or(Fault::MEMORY)?;
    // Where the system refuses, `vec!` would abort the process.
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(length).map_err(|_| Fault::MEMORY)?;
    bytes.resize(length, 0);
    decode(stream, stride, &mut bytes)?;
    filters::undo(filter, stride, &mut bytes)?;
    Ok(bytes)
}
