//! The keyword, whose letters say what each vertex has.

/// The letters before `OFF`.
#[derive(Clone, Copy, Default)]
#[expect(clippy::struct_excessive_bools, reason = "each letter is independent of the others")]
pub(super) struct Layout {
    pub(super) has_texture: bool,
    /// Many files have colours without saying so, or say so and have none.
    pub(super) has_colour: bool,
    pub(super) has_normal: bool,
    pub(super) has_weight: bool,
    pub(super) has_dimension: bool,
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
