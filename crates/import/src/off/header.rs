//! The keyword, and the counts that follow it.

use super::values::Values;
use crate::error::{Error, Result};

/// The letters before `OFF`.
#[derive(Clone, Copy, Default)]
#[expect(clippy::struct_excessive_bools, reason = "each letter is independent of the others")]
pub(super) struct Layout {
    pub(super) has_texture: bool,
    /// Many files have colours without saying so, or say so and have none.
    pub(super) has_colour: bool,
    pub(super) has_normal: bool,
    pub(super) has_weight: bool,
    has_dimension: bool,
}

impl Layout {
    /// The layout that a keyword announces, and the keyword's length. The first count may follow
    /// without a space.
    pub(super) fn parse(word: &[u8]) -> Option<(Self, usize)> {
        let start = word.windows(3).position(|three| three.eq_ignore_ascii_case(b"OFF"))?;
        let (letters, length) = (word[..start].to_ascii_uppercase(), start + 3);
        // Only its case tells n from N, so it counts only in a keyword that is otherwise capitals.
        let has_dimension = word[..length].ends_with(b"nOFF");
        let letters = &letters[..start - usize::from(has_dimension)];
        let is_keyword = letters.iter().all(|letter| b"STCN4".contains(letter))
            && word[length..].iter().all(u8::is_ascii_digit);
        let [has_texture, has_colour, has_normal, has_weight] =
            b"TCN4".map(|it| letters.contains(&it));
        is_keyword.then_some((
            Self { has_texture, has_colour, has_normal, has_weight, has_dimension },
            length,
        ))
    }
}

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
