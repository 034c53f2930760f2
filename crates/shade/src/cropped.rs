//! A row of pixels without the blanks at its ends.

use std::ops::Range;

use hither_stage::Pixels;

#[derive(Clone, Debug, Default)]
pub(crate) struct CroppedRow {
    first: u32,
    /// Triangles and depths.
    pixels: Vec<(u32, f32)>,
}

impl CroppedRow {
    /// Becomes a copy of some columns of a row.
    pub(crate) fn copy_from(&mut self, image: &Pixels, y: usize, columns: Range<u32>) {
        let start = y * image.size().0 as usize;
        let own = start + columns.start as usize..start + columns.end as usize;
        let (triangles, depths) = (&image.triangles()[own.clone()], &image.depths()[own]);
        let end = triangles.iter().rposition(|&it| it != Pixels::NOTHING).map_or(0, |it| it + 1);
        let blanks = triangles[..end].iter().take_while(|&&it| it == Pixels::NOTHING).count();
        self.first = columns.start + blanks as u32;
        self.pixels.clear();
        self.pixels.reserve_exact(end - blanks);
        let depths = depths[blanks..end].iter().copied();
        self.pixels.extend(triangles[blanks..end].iter().copied().zip(depths));
    }

    /// As [`Pixels::at`].
    #[inline]
    pub(crate) fn at(&self, x: u32) -> Option<(u32, f32)> {
        let pixel = self.pixels.get(x.wrapping_sub(self.first) as usize)?;
        (pixel.0 != Pixels::NOTHING).then_some(*pixel)
    }
}
