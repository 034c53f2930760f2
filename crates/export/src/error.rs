//! Why something could not be written.

use std::io;
use std::path::{Path, PathBuf};

/// A result cannot be written as asked.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The writer failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// A file could not be [saved](crate::save()).
    #[error("cannot write {}: {cause}", .path.display())]
    #[non_exhaustive]
    File {
        /// The path as it was given.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The format has no way to hold an image without pixels.
    #[error("the image is {}x{}, but this format needs at least one pixel", .size.0, .size.1)]
    #[non_exhaustive]
    EmptyImage {
        /// The image's width and height.
        size: (u32, u32),
    },
    /// A drawing holds an infinity or a NaN.
    #[error("the drawing has a coordinate that is not finite")]
    NotFinite,
    /// A drawing has a point so far from the page that the format's readers would fail on it.
    #[error("the drawing has a point at {point:?}, far outside the image; clip it first")]
    #[non_exhaustive]
    FarOutside {
        /// Its image coordinates.
        point: (f64, f64),
    },
    /// A [`Scale`](crate::Scale) is impossible, or cannot be read.
    #[error(
        "{text:?} is not a scale; give two positive numbers, paper to model, like 1:2 or 2.5:1"
    )]
    #[non_exhaustive]
    Scale {
        /// What was given.
        text: String,
    },
    /// A scale was asked of a drawing that does not say how large its model is.
    #[error("the drawing has no true size, so it cannot be put to scale; use a parallel view")]
    NoTrueSize,
    /// A side of the page is longer than the format allows.
    #[error(
        "the page would be {} by {} {unit}, but {medium} can be at most {limit} {unit} a side; \
         choose a smaller {}",
        brief(.size.0), brief(.size.1), if *.unit == "mm" { "scale" } else { "image" }
    )]
    #[non_exhaustive]
    PageTooLarge {
        /// The page's width and height.
        size: (f64, f64),
        /// The longest side that is allowed.
        limit: f64,
        /// The unit of both: `mm` under a scale, and otherwise `px`.
        unit: &'static str,
        /// What sets the limit, in words.
        medium: &'static str,
    },
    /// The hidden lines are too long to be cut into dashes.
    #[error(
        "the hidden lines would be about {count} dashes, but the limit is {limit}; \
         choose a smaller scale or image, or leave them out"
    )]
    #[non_exhaustive]
    TooManyDashes {
        /// An estimate of their number.
        count: u64,
        /// The most that are allowed.
        limit: u64,
    },
    /// The scene has more objects than 16 bits can number.
    #[error("the scene has {0} objects, but a 16-bit PNG can number only 65535; write them as NPY")]
    TooManyObjects(usize),
    /// A [`RowWriter`](crate::RowWriter) has not been given what it needs next.
    #[error(
        "row {row} of an image of {}x{} was due; give all rows in order and at that width, and for a \
         picture with their colours",
        .size.0, .size.1
    )]
    #[non_exhaustive]
    WrongRows {
        /// The first row that has not been written.
        row: u32,
        /// The image's width and height.
        size: (u32, u32),
    },
    /// A camera cannot be said in this format.
    #[error("camera {index} cannot be saved in this format: {cause}")]
    #[non_exhaustive]
    Camera {
        /// Its place in the list.
        index: usize,
        /// Why not.
        cause: String,
    },
    /// The factor for depths is impossible.
    #[error("the depth scale is {0}, but must be positive and finite")]
    DepthScale(f64),
    /// A scaled depth is negative, or more than 16 bits hold.
    #[error(
        "a depth of {depth} at a scale of {scale} is outside a 16-bit PNG's range of 0 to 65535; {}",
        way_out(*.largest_scale)
    )]
    #[non_exhaustive]
    DepthOverflow {
        /// The depth that fits worst.
        depth: f32,
        /// The scale that was asked for.
        scale: f64,
        /// The scale that takes the greatest depth to 65535. `None` if no scale would help, because
        /// a depth is negative or not finite.
        largest_scale: Option<f64>,
    },
}

impl Error {
    /// Names the file, if the writer failed.
    pub(crate) fn in_file(self, path: &Path) -> Self {
        match self {
            Self::Io(cause) => Self::File { path: path.to_owned(), cause },
            other => other,
        }
    }
}

/// Short, however absurd the length.
fn brief(length: f64) -> String {
    if length < 1e9 { length.ceil().to_string() } else { format!("{length:.1e}") }
}

fn way_out(largest_scale: Option<f64>) -> String {
    match largest_scale {
        // Narrowing shortens the number, and moves the greatest depth by far less than half a step.
        Some(scale) => format!("the largest scale that fits is {}", scale as f32),
        None => "no scale fits it, so write the depths as floats".to_owned(),
    }
}
