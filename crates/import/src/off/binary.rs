//! Binary OFF: integers and floats of four bytes, the highest first.

use super::layout::Layout;
use super::values::{Values, WIDEST_COLOUR};
use crate::error::{Error, Location, Result};
use crate::input::Input;

pub(super) struct Binary<'a>(Input<'a>);

impl<'a> Binary<'a> {
    pub(super) fn new(input: Input<'a>) -> Self {
        Self(input)
    }
}

impl Values for Binary<'_> {
    fn begin_record(&mut self) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn real(&mut self) -> Result<f64> {
        Ok(f32::from_be_bytes(self.0.take()?).into())
    }

    #[inline]
    fn integer(&mut self) -> Result<i64> {
        Ok(i32::from_be_bytes(self.0.take()?).into())
    }

    fn counts(&mut self) -> Result<[u64; 2]> {
        let counts = [self.count()?, self.count()?];
        self.integer()?;
        Ok(counts)
    }

    fn vertex_colour_width(&mut self, layout: Layout) -> usize {
        if layout.has_colour { WIDEST_COLOUR } else { 0 }
    }

    fn face_colour_width(&mut self) -> Result<usize> {
        match self.count()? as usize {
            width @ ..=WIDEST_COLOUR => Ok(width),
            width => Err(Error::malformed(format!("a face's colour has {width} numbers"))),
        }
    }

    fn has_coordinates(&self) -> bool {
        true
    }

    fn remaining_bytes(&self) -> u64 {
        self.0.remaining()
    }

    fn is_at_end(&mut self) -> Result<bool> {
        Ok(self.0.remaining() <= "\r\n".len() as u64)
    }

    fn location(&self) -> Location {
        Location::Offset(self.0.offset())
    }
}
