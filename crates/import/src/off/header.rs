//! The counts that follow the keyword.

use super::layout::Layout;
use super::values::Values;
use crate::error::{Error, Result};

pub(super) struct Header {
    pub(super) layout: Layout,
    pub(super) vertex_count: u64,
    pub(super) face_count: u64,
}

impl Header {
    /// Reads what follows the keyword.
    pub(super) fn read(layout: Layout, values: &mut impl Values) -> Result<Self> {
        if layout.has_dimension {
            values.begin_record()?;
            if values.integer()? != 3 {
                return Err(Error::unsupported("the vertices do not have three dimensions")
                    .with_remedy("project them into three"));
            }
        }
        let [vertex_count, face_count] = values.counts()?;
        let least = vertex_count.saturating_add(face_count).saturating_mul("0\n".len() as u64);
        if least > values.remaining_bytes() {
            return Err(Error::truncated(format!(
                "the header promises {vertex_count} vertices and {face_count} faces, more than \
                 the file holds"
            )));
        }
        if face_count == 0 && vertex_count > 0 {
            return Err(Error::only("points"));
        }
        Ok(Self { layout, vertex_count, face_count })
    }
}
