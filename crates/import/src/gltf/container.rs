//! GLB, which packs the JSON and the first buffer into one file.

use crate::error::{Error, Location, Result};

pub(super) struct Container<'a> {
    pub(super) json: &'a [u8],
    pub(super) binary: Option<&'a [u8]>,
}

impl<'a> Container<'a> {
    /// Opens a GLB file. Any other is taken to be JSON alone.
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self> {
        /// The magic word, the version and the length.
        const HEADER: usize = 12;
        /// The length and the type.
        const CHUNK_HEADER: usize = 8;

        if !bytes.starts_with(b"glTF") {
            return Ok(Self { json: bytes, binary: None });
        }
        let version = number_at(bytes, 4)?;
        if version != 2 {
            return Err(super::parse::wrong_version(&version.to_string()));
        }
        let bytes = piece(bytes, 0, number_at(bytes, 8)?)?;
        let (mut json, mut binary, mut offset) = (None, None, HEADER);
        while offset + CHUNK_HEADER <= bytes.len() {
            let chunk = piece(bytes, offset + CHUNK_HEADER, number_at(bytes, offset)?)?;
            match &bytes[offset + 4..offset + CHUNK_HEADER] {
                b"JSON" => json = json.or(Some(chunk)),
                b"BIN\0" => binary = binary.or(Some(chunk)),
                _ => {}
            }
            offset += CHUNK_HEADER + chunk.len();
        }
        Ok(Self { json: json.ok_or_else(|| Error::malformed("there is no JSON chunk"))?, binary })
    }
}

fn number_at(bytes: &[u8], offset: usize) -> Result<usize> {
    Ok(u32::from_le_bytes(piece(bytes, offset, 4)?.as_chunks().0[0]) as usize)
}

fn piece(bytes: &[u8], offset: usize, length: usize) -> Result<&[u8]> {
    bytes.get(offset..offset.saturating_add(length)).ok_or_else(|| {
        let left = bytes.len().saturating_sub(offset);
        Error::truncated(format!("{length} bytes should follow, but only {left} do"))
            .at(Location::Offset(offset as u64))
    })
}
