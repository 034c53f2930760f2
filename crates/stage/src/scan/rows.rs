//! A scan of some rows, for an image that is never held whole.

use std::ops::Range;

use hither_geometry::glam::Vec3;
use hither_geometry::{ObjectId, Projection, Scene};

use super::{DepthMap, DepthMeasure, NormalSpace, Scan};
use crate::{Error, Image, Pixels};

/// Some whole rows of a view. Each map has the values that a [`Scan`] of the whole view has there.
#[derive(Clone, Copy, Debug)]
pub struct ScanRows<'s> {
    scan: Scan<'s>,
    colours: Option<&'s [[u8; 4]]>,
    has_fragments: bool,
}

impl<'s> ScanRows<'s> {
    /// The scan of pixels that are the view's rows from `top` on.
    ///
    /// # Errors
    ///
    /// If the pixels are of another width, reach below the image, or show a triangle that the scene does
    /// not have.
    pub fn new(
        scene: &'s Scene,
        projection: &Projection,
        top: u32,
        pixels: Pixels<'s>,
    ) -> Result<Self, Error> {
        let (width, height) = projection.size();
        pixels.check_size((width, pixels.size().1.min(height.saturating_sub(top))))?;
        let scan = Scan::from_row(scene, projection, top, pixels)?;
        Ok(Self { scan, colours: None, has_fragments: !pixels.fragments().is_empty() })
    }

    /// Adds the picture of these rows.
    ///
    /// # Errors
    ///
    /// If there is not one colour for each pixel.
    pub fn with_colours(self, colours: &'s [[u8; 4]]) -> Result<Self, Error> {
        Ok(Self { colours: Some(Image::new(colours, self.pixels())?.colours()), ..self })
    }

    /// Records whether there are fragments, for pixels that do not list them.
    #[must_use]
    pub fn with_unlisted_fragments(self, has_any: bool) -> Self {
        Self { has_fragments: self.has_fragments || has_any, ..self }
    }

    /// The scene.
    pub fn scene(&self) -> &'s Scene {
        self.scan.scene
    }

    /// Which rows of the image they are.
    pub fn rows(&self) -> Range<u32> {
        self.scan.top..self.scan.top + self.pixels().size().1
    }

    /// The pixels, whose own rows count from 0.
    pub fn pixels(&self) -> Pixels<'s> {
        self.scan.pixels
    }

    /// The picture's [colours](Image::colours), if the rows were shaded.
    pub fn colours(&self) -> Option<&'s [[u8; 4]]> {
        self.colours
    }

    /// Whether any pixel looks through a translucent surface.
    pub fn has_fragments(&self) -> bool {
        self.has_fragments
    }

    /// As [`Scan::depths`].
    pub fn depths(&self, measure: DepthMeasure) -> DepthMap<'s> {
        self.scan.depths(measure)
    }

    /// As [`Scan::objects`].
    pub fn objects(&self) -> impl Iterator<Item = Option<ObjectId>> {
        self.scan.objects()
    }

    /// As [`Scan::normals`].
    pub fn normals(&self, space: NormalSpace) -> impl Iterator<Item = Vec3> {
        self.scan.normals(space)
    }
}
