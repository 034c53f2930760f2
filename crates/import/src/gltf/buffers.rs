//! Buffers and the views into them, each fetched or decoded when it is first needed. A buffer
//! that holds only animation is never read.

use std::cell::OnceCell;

use super::document::{BufferRange, Document};
use super::uri;
use super::whole::Whole;
use crate::context::Context;
use crate::error::{Error, Result};

pub(super) struct Buffers<'a> {
    pub(super) document: &'a Document,
    /// A GLB file's binary chunk.
    binary: Option<&'a [u8]>,
    fetched: Vec<OnceCell<Vec<u8>>>,
    decoded_views: Vec<OnceCell<Vec<u8>>>,
}

impl<'a> Buffers<'a> {
    pub(super) fn new(document: &'a Document, binary: Option<&'a [u8]>) -> Self {
        let fetched = vec![OnceCell::new(); document.buffers.len()];
        let decoded_views = vec![OnceCell::new(); document.buffer_views.len()];
        Self { document, binary, fetched, decoded_views }
    }

    pub(super) fn view(&self, index: Whole, context: &mut Context<'_>) -> Result<&[u8]> {
        let view = index.of(&self.document.buffer_views, "buffer view")?;
        match view.extensions.meshopt() {
            None => self.range(&view.range, context),
            #[cfg(not(feature = "meshopt"))]
            Some(_) => Err(Error::left_out("meshopt")),
            #[cfg(feature = "meshopt")]
            Some(packing) => cached(&self.decoded_views[index.0], || {
                super::meshopt::decode(packing, self.range(&packing.range, context)?, context)
            }),
        }
        .map_err(index.blame("buffer view"))
    }

    fn range(&self, range: &BufferRange, context: &mut Context<'_>) -> Result<&[u8]> {
        let buffer = self.buffer(range.buffer, context)?;
        let (start, length) = (range.byte_offset.0, range.byte_length.0);
        buffer.get(start..start.saturating_add(length)).ok_or_else(|| {
            Error::truncated(format!(
                "{length} bytes from byte {start} are wanted, but buffer {} has only {}",
                range.buffer.0,
                buffer.len()
            ))
        })
    }

    fn buffer(&self, index: Whole, context: &mut Context<'_>) -> Result<&[u8]> {
        let buffer = index.of(&self.document.buffers, "buffer")?;
        match (&buffer.uri, self.binary) {
            (Some(uri), _) => cached(&self.fetched[index.0], || {
                uri::fetch(uri, buffer.byte_length.0 as u64, context)
            }),
            (None, Some(binary)) if index.0 == 0 => Ok(binary),
            (None, _) => Err(Error::malformed("the buffer has no data")),
        }
        .map_err(index.blame("buffer"))
    }
}

fn cached(cell: &OnceCell<Vec<u8>>, make: impl FnOnce() -> Result<Vec<u8>>) -> Result<&[u8]> {
    match cell.get() {
        Some(bytes) => Ok(bytes),
        None => make().map(|bytes| cell.get_or_init(|| bytes).as_slice()),
    }
}
