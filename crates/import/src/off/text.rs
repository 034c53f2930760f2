//! OFF as text, with a record to a line or with lines that break anywhere.

use super::layout::Layout;
use super::values::{Values, WIDEST_COLOUR};
use crate::error::{Error, Location, Result};
use crate::input::Input;
use crate::text::{Lines, Words};

/// Where lines end.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Breaks {
    /// After each vertex and face, so that a line's length shows whether it has a colour.
    AfterRecords,
    /// Anywhere, except that where faces have colours, each begins a line and its colour ends one.
    Free { vertex_colour_width: usize, has_face_colours: bool },
}

impl Breaks {
    /// The ways in which a file with free breaks may have its colours.
    pub(super) fn free(layout: Layout) -> impl Iterator<Item = Self> {
        let widths: &[usize] = if layout.has_colour { &[WIDEST_COLOUR, 3] } else { &[0] };
        widths.iter().flat_map(|&vertex_colour_width| {
            [false, true]
                .map(|has_face_colours| Self::Free { vertex_colour_width, has_face_colours })
        })
    }
}

pub(super) struct Text<'a> {
    lines: Lines<'a>,
    breaks: Breaks,
    /// The latest line, and how many of its bytes are unread.
    line: Vec<u8>,
    unread: usize,
    /// Whether the rest of the line is the header's.
    is_in_header: bool,
}

impl<'a> Text<'a> {
    pub(super) fn new(lines: Lines<'a>, breaks: Breaks) -> Self {
        Self { lines, breaks, line: Vec::new(), unread: 0, is_in_header: true }
    }

    /// Reads the keyword, which is optional. Also returns whether binary data follow.
    pub(super) fn keyword(&mut self) -> Result<(Layout, bool)> {
        self.next_line()?;
        let Some((layout, length)) = self.words().next().and_then(Layout::parse) else {
            return Ok((Layout::default(), false));
        };
        self.unread -= length;
        Ok((layout, self.words().next().is_some_and(|word| word.eq_ignore_ascii_case(b"binary"))))
    }

    /// The bytes after the latest line.
    pub(super) fn into_input(self) -> Result<Input<'a>> {
        self.lines.into_input()
    }

    #[inline]
    fn words(&self) -> Words<'_> {
        Words::new(&self.line[self.line.len() - self.unread..])
    }

    fn next_line(&mut self) -> Result<()> {
        let ended = || Error::truncated("the file ends before its last face");
        self.lines.next_words()?.ok_or_else(ended)?.rest().clone_into(&mut self.line);
        self.unread = self.line.len();
        Ok(())
    }

    #[inline]
    fn take<T>(&mut self, number: impl FnOnce(&mut Words<'_>) -> Result<T>) -> Result<T> {
        if self.breaks != Breaks::AfterRecords && self.words().is_empty() {
            self.next_line()?;
        }
        let mut words = self.words();
        let value = number(&mut words);
        self.unread = words.rest().len();
        value
    }

    /// The width of a colour that ends so many values before the line does.
    fn width_before(&self, values_after: usize) -> usize {
        let count = self.words().take(WIDEST_COLOUR + values_after).count();
        count.saturating_sub(values_after)
    }
}

impl Values for Text<'_> {
    #[inline]
    fn begin_record(&mut self) -> Result<()> {
        let starts_a_line = self.breaks == Breaks::AfterRecords && !self.is_in_header;
        if starts_a_line || self.words().is_empty() { self.next_line() } else { Ok(()) }
    }

    fn begin_face(&mut self) -> Result<()> {
        // Or a colour would make up for a number that is missing further up.
        if matches!(self.breaks, Breaks::Free { has_face_colours: true, .. })
            && !self.words().is_empty()
        {
            return Err(Error::malformed("a face that may have a colour does not begin its line"));
        }
        self.begin_record()
    }

    #[inline]
    #[expect(clippy::redundant_closure_for_method_calls, reason = "it must suit any lifetime")]
    fn real(&mut self) -> Result<f64> {
        self.take(|words| words.real())
    }

    #[inline]
    #[expect(clippy::redundant_closure_for_method_calls, reason = "it must suit any lifetime")]
    fn integer(&mut self) -> Result<i64> {
        self.take(|words| words.integer())
    }

    fn counts(&mut self) -> Result<[u64; 2]> {
        self.begin_record()?;
        let vertex_count = self.count()?;
        let stand_apart = self.words().is_empty();
        let face_count = self.count()?;
        // The edges may go uncounted, which shows only where the counts share a line.
        if self.breaks != Breaks::AfterRecords && (stand_apart || !self.words().is_empty()) {
            self.integer()?;
        }
        self.is_in_header = false;
        Ok([vertex_count, face_count])
    }

    #[inline]
    fn vertex_colour_width(&mut self, layout: Layout) -> usize {
        match self.breaks {
            Breaks::AfterRecords => self.width_before(if layout.has_texture { 2 } else { 0 }),
            Breaks::Free { vertex_colour_width, .. } => vertex_colour_width,
        }
    }

    #[inline]
    fn face_colour_width(&mut self) -> Result<usize> {
        Ok(match self.breaks {
            Breaks::Free { has_face_colours: false, .. } => 0,
            _ => self.width_before(0),
        })
    }

    fn has_coordinates(&self) -> bool {
        self.breaks != Breaks::AfterRecords || self.words().nth(1).is_some()
    }

    fn remaining_bytes(&self) -> u64 {
        self.lines.remaining_bytes() + self.unread as u64
    }

    fn is_at_end(&mut self) -> Result<bool> {
        let is_line_over = self.breaks == Breaks::AfterRecords || self.words().is_empty();
        Ok(is_line_over && self.lines.next_words()?.is_none())
    }

    fn location(&self) -> Location {
        self.lines.location()
    }
}
