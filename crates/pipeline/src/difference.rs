//! Where two renders of one view differ.

use std::fmt;

use hither_geometry::{Camera, Scene};
use hither_stage::{Error, Image, Pixels};

use crate::agreement::Referee;

/// The pixels in which two renders differ. Printed, it says how many and where, which suits an assertion's
/// message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    size: (u32, u32),
    pixels: Vec<(u32, u32)>,
}

impl Difference {
    /// Where two answers for one view really differ, as those of two strategies might.
    ///
    /// They agree where they differ only by 10⁻⁵ of the depth, or only within 0.02 pixel of an edge: of a
    /// triangle, of a cut by the near or far plane, or of the line where two faces pass through each other.
    ///
    /// # Errors
    ///
    /// If the camera is impossible, or an answer is not of its size.
    pub fn of_pixels(
        scene: &Scene,
        camera: &Camera,
        answers: [&Pixels<'_>; 2],
    ) -> Result<Self, Error> {
        let referee = Referee::new(scene, &camera.projection(scene)?);
        answers.iter().try_for_each(|answer| answer.check_size(camera.size()))?;
        Ok(Self::of(camera.size(), |x, y| !referee.agree(x, y, answers.map(|it| it.at(x, y)))))
    }

    /// Where some channel of two pictures differs by more than `tolerance`, out of 255.
    ///
    /// # Errors
    ///
    /// If their sizes differ.
    pub fn of_images([first, second]: [&Image<'_>; 2], tolerance: u8) -> Result<Self, Error> {
        second.pixels().check_size(first.size())?;
        Ok(Self::of(first.size(), |x, y| {
            let index = y as usize * first.size().0 as usize + x as usize;
            first.colours()[index]
                .iter()
                .zip(second.colours()[index])
                .any(|(a, b)| a.abs_diff(b) > tolerance)
        }))
    }

    fn of(size: (u32, u32), differs: impl Fn(u32, u32) -> bool) -> Self {
        let all = (0..size.1).flat_map(|y| (0..size.0).map(move |x| (x, y)));
        Self { size, pixels: all.filter(|&(x, y)| differs(x, y)).collect() }
    }

    /// Their columns and rows, by rows from the top.
    pub fn pixels(&self) -> &[(u32, u32)] {
        &self.pixels
    }

    /// Whether the two agree everywhere.
    pub fn is_empty(&self) -> bool {
        self.pixels.is_empty()
    }

    /// Draws the pixels in red on a pale copy of a picture, as a PNG.
    ///
    /// # Errors
    ///
    /// If the picture has no pixels, or `out` fails.
    #[cfg(feature = "png")]
    pub fn write_png(
        &self,
        out: impl std::io::Write,
        backdrop: &Image<'_>,
    ) -> Result<(), hither_export::Error> {
        hither_export::png::write_marked(out, backdrop, &self.pixels)
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        const LISTED: usize = 8;
        let (count, (width, height)) = (self.pixels.len(), self.size);
        write!(formatter, "{count} of {width}x{height} pixels differ")?;
        for (index, (x, y)) in self.pixels.iter().take(LISTED).enumerate() {
            write!(formatter, "{} ({x}, {y})", if index == 0 { ":" } else { "," })?;
        }
        if count > LISTED { write!(formatter, " and more") } else { Ok(()) }
    }
}
