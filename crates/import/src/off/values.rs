//! What text and binary have in common.

use hither_geometry::glam::{DVec3, DVec4};

use super::layout::Layout;
use crate::error::{Error, Location, Result};

/// The numbers of a file, after its keyword.
pub(super) trait Values {
    /// Comes before the numbers of a vertex, and those of the header.
    fn begin_record(&mut self) -> Result<()>;
    /// The same for a face.
    fn begin_face(&mut self) -> Result<()> {
        self.begin_record()
    }
    fn real(&mut self) -> Result<f64>;
    fn integer(&mut self) -> Result<i64>;
    /// Those of the vertices and of the faces. That of the edges is passed over.
    fn counts(&mut self) -> Result<[u64; 2]>;
    /// How many numbers the vertex's colour has, which comes next.
    fn vertex_colour_width(&mut self, layout: Layout) -> usize;
    /// The same for a face.
    fn face_colour_width(&mut self) -> Result<usize>;
    /// Whether the vertex has the texture coordinates that were announced.
    fn has_coordinates(&self) -> bool;
    fn remaining_bytes(&self) -> u64;
    fn is_at_end(&mut self) -> Result<bool>;
    fn location(&self) -> Location;

    #[inline]
    fn count(&mut self) -> Result<u64> {
        u64::try_from(self.integer()?).map_err(|_| Error::malformed("a count is negative"))
    }

    #[inline]
    fn vector(&mut self) -> Result<DVec3> {
        Ok(DVec3::new(self.real()?, self.real()?, self.real()?))
    }

    /// A colour of up to four numbers. Those that it lacks are 1.
    #[inline]
    fn colour(&mut self, width: usize) -> Result<DVec4> {
        let mut colour = DVec4::ONE;
        for channel in 0..width {
            colour[channel] = self.real()?;
        }
        Ok(colour)
    }
}

/// Red, green, blue and alpha.
pub(super) const WIDEST_COLOUR: usize = 4;
