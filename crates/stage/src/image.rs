//! A shaded picture.

use std::sync::Arc;

use crate::{Error, PixelBuffer, Pixels};

/// A colour for each pixel, by rows from the top, with the pixels that were shaded to get it.
#[derive(Clone, Copy, Debug)]
pub struct Image<'f> {
    colours: &'f [[u8; 4]],
    pixels: Pixels<'f>,
    owner: Option<&'f Arc<Vec<[u8; 4]>>>,
}

impl PartialEq for Image<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.colours == other.colours && self.pixels == other.pixels
    }
}

impl<'f> Image<'f> {
    /// The picture of these pixels.
    ///
    /// # Errors
    ///
    /// If there is not one colour for each pixel.
    pub fn new(colours: &'f [[u8; 4]], pixels: Pixels<'f>) -> Result<Self, Error> {
        Error::check_length(pixels.size(), colours.len())?;
        Ok(Self { colours, pixels, owner: None })
    }

    /// As [`new`](Self::new), of colours that a caller can [keep](ImageBuffer::of) without a copy.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new).
    pub fn shared(colours: &'f Arc<Vec<[u8; 4]>>, pixels: Pixels<'f>) -> Result<Self, Error> {
        Ok(Self { owner: Some(colours), ..Self::new(colours, pixels)? })
    }

    /// The width and height.
    #[inline]
    pub fn size(&self) -> (u32, u32) {
        self.pixels.size()
    }

    /// Red, green and blue in sRGB, and alpha, which is not multiplied in.
    #[inline]
    pub fn colours(&self) -> &'f [[u8; 4]] {
        self.colours
    }

    /// The depths and triangles of the same view.
    #[inline]
    pub fn pixels(&self) -> Pixels<'f> {
        self.pixels
    }
}

/// Owns its [`Image`].
#[derive(Clone, Debug, PartialEq)]
pub struct ImageBuffer {
    colours: Arc<Vec<[u8; 4]>>,
    pixels: PixelBuffer,
}

impl ImageBuffer {
    /// This picture, to keep. It shares the stage's memory as a [`PixelBuffer`](PixelBuffer::of) does.
    ///
    /// # Errors
    ///
    /// If there is not enough memory.
    pub fn of(image: &Image<'_>) -> Result<Self, Error> {
        let colours = if let Some(owner) = image.owner {
            Arc::clone(owner)
        } else {
            let mut copy = Vec::new();
            Error::reserve(&mut copy, image.size())?;
            copy.extend_from_slice(image.colours);
            Arc::new(copy)
        };
        Ok(Self { colours, pixels: PixelBuffer::of(&image.pixels)? })
    }

    /// What it holds.
    pub fn image(&self) -> Image<'_> {
        Image { colours: &self.colours, pixels: self.pixels.pixels(), owner: Some(&self.colours) }
    }

    /// The colours and the pixels. The colours are copied only if they are
    /// [still shared](PixelBuffer::into_maps).
    pub fn into_parts(self) -> (Vec<[u8; 4]>, PixelBuffer) {
        (Arc::unwrap_or_clone(self.colours), self.pixels)
    }
}
