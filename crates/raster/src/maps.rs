//! The depth and triangle maps that a stage keeps from view to view.

use std::ops::Range;

use hither_stage::geometry::Projection;
use hither_stage::geometry::threads::prelude::*;
use hither_stage::{Error, Frame, Pixels};

use crate::Rect;

/// A depth and a triangle for each pixel: the memory behind a stage's [`Pixels`].
#[derive(Clone, Debug, Default)]
pub struct Maps {
    size: (u32, u32),
    depths: Vec<f32>,
    triangles: Vec<u32>,
}

/// Some whole rows of an image, for one thread to draw on.
#[derive(Debug)]
pub struct Band<'m> {
    area: Rect,
    depths: &'m mut [f32],
    triangles: &'m mut [u32],
}

impl Maps {
    /// Makes room for the frame's image, and returns all of it. It is not cleared.
    ///
    /// # Errors
    ///
    /// If there is not enough memory for the image.
    pub fn fit(&mut self, frame: &Frame) -> Result<Band<'_>, Error> {
        self.size = (0, 0);
        frame.fit_to_image(&mut self.depths)?;
        frame.fit_to_image(&mut self.triangles)?;
        self.size = frame.projection().size();
        Ok(self.at_row(0))
    }

    /// Makes room for only some rows of an image, and returns them. They are not cleared.
    pub fn fit_rows(&mut self, width: u32, rows: Range<u32>) -> Band<'_> {
        self.size = (width, rows.len() as u32);
        self.depths.resize(width as usize * rows.len(), 0.0);
        self.triangles.resize(width as usize * rows.len(), 0);
        self.at_row(rows.start as i32)
    }

    /// What has been drawn.
    ///
    /// # Errors
    ///
    /// If the last call of [`fit`](Self::fit) failed.
    pub fn pixels(&self) -> Result<Pixels<'_>, Error> {
        Pixels::new(self.size, &self.depths, &self.triangles)
    }

    pub(crate) fn size(&self) -> (u32, u32) {
        self.size
    }

    fn at_row(&mut self, top: i32) -> Band<'_> {
        let area = Rect::new(0..self.size.0 as i32, top..top + self.size.1 as i32);
        Band { area, depths: &mut self.depths, triangles: &mut self.triangles }
    }
}

impl<'m> Band<'m> {
    /// Its pixels.
    #[inline]
    pub fn area(&self) -> Rect {
        self.area
    }

    /// Cuts it into bands of this many rows, from the top. The last may have fewer.
    pub fn split(self, rows: usize) -> impl Iterator<Item = Self> {
        let Self { area, depths, triangles } = self;
        let length = area.columns().len() * rows;
        let maps = depths.chunks_mut(length).zip(triangles.chunks_mut(length));
        maps.zip(area.rows().step_by(rows)).map(move |((depths, triangles), top)| {
            let area = Rect::new(area.columns(), top..top + rows as i32).intersection(&area);
            Self { area, depths, triangles }
        })
    }

    /// The same bands as [`split`](Self::split), for rayon's threads.
    pub fn par_split(self, rows: usize) -> impl IndexedParallelIterator<Item = Self> {
        self.split(rows).collect::<Vec<_>>().into_par_iter()
    }

    /// Makes every pixel show nothing, at a screen depth behind everything.
    pub fn clear(&mut self) {
        self.depths.fill(f32::INFINITY);
        self.triangles.fill(Pixels::NOTHING);
    }

    /// The screen depth and the triangle of one of its pixels.
    #[inline]
    pub fn at(&self, x: i32, y: i32) -> (f32, u32) {
        let index = self.index(x, y);
        (self.depths[index], self.triangles[index])
    }

    /// Makes one of its pixels show a triangle.
    #[inline]
    pub fn write(&mut self, x: i32, y: i32, screen_depth: f32, triangle: u32) {
        let index = self.index(x, y);
        (self.depths[index], self.triangles[index]) = (screen_depth, triangle);
    }

    /// Turns the screen depths into those that [`Pixels`] holds.
    pub fn finish(self, projection: &Projection) {
        for (depth, &triangle) in self.depths.iter_mut().zip(&*self.triangles) {
            let is_drawn = triangle != Pixels::NOTHING;
            *depth =
                if is_drawn { projection.depth_from_screen((*depth).into()) as f32 } else { 0.0 };
        }
    }

    /// The depths and the triangles by rows, for a kernel that writes finished pixels itself.
    #[inline]
    pub fn into_slices(self) -> (&'m mut [f32], &'m mut [u32]) {
        (self.depths, self.triangles)
    }

    #[inline]
    fn index(&self, x: i32, y: i32) -> usize {
        (y - self.area.start.y) as usize * self.area.end.x as usize + x as usize
    }
}
