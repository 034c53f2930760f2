//! A face's corner: `vertex`, `vertex/texture`, `vertex//normal` or `vertex/texture/normal`.

use super::pool::Pool;
use crate::error::{Error, Result};
use crate::text::number;

/// Indices into the pool, from 0. They may be beyond what has been read so far.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub(super) vertex: u32,
    /// Each is beyond every pool if the corner has none.
    pub(super) coordinates: u32,
    pub(super) normal: u32,
}

impl Corner {
    #[inline]
    pub(super) fn parse(word: &[u8], pool: &Pool) -> Result<Self> {
        let mut fields = word.split(|&byte| byte == b'/');
        let (index, count) =
            (number::integer(fields.next().unwrap_or(word))?, pool.positions.len());
        let vertex = resolve(index, count).ok_or_else(|| {
            Error::malformed(format!(
                "a face uses vertex {index}, but there are {count} vertices, numbered from 1"
            ))
        })?;
        let mut optional = |count: usize| -> Result<u32> {
            let field = fields.next().filter(|field| !field.is_empty());
            let index = field.map(number::integer).transpose()?;
            Ok(index.and_then(|index| resolve(index, count)).unwrap_or(u32::MAX))
        };
        let coordinates = optional(pool.coordinates.len()).unwrap_or(u32::MAX);
        Ok(Self { vertex, coordinates, normal: optional(pool.normals.len())? })
    }
}

/// Indices count up from 1, or back from the latest entry, which is −1.
#[inline]
fn resolve(index: i64, count: usize) -> Option<u32> {
    let from_zero = if index < 0 { count as i64 + index } else { index - 1 };
    u32::try_from(from_zero).ok().filter(|&index| index < u32::MAX)
}
