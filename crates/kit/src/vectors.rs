//! The choice of instruction set, which all of Hither's vector kernels share.

use fearless_simd::Level;
use hither_stage::VectorWidth;

/// The best instruction set that the processor has, up to this width. Hand it to
/// [`dispatch!`](fearless_simd::dispatch).
///
/// Each dispatch compiles its body, and all that is inlined there, once for each instruction set. So
/// dispatch to a kernel in one place, and for a batch of work.
pub fn vector_level(vector_width: VectorWidth) -> Level {
    let widest = Level::new();
    match vector_width {
        // On a processor with vectors, a further copy of each kernel in plain code would take longer to
        // compile than all the others together.
        VectorWidth::Scalar => Level::baseline(),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        VectorWidth::Bits128 => widest.as_sse4_2().map_or(widest, Level::Sse4_2),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        VectorWidth::Bits256 => widest.as_avx2().map_or(widest, Level::Avx2),
        _ => widest,
    }
}
