//! Why a view has no result.

use hither_geometry::CameraError;

/// A stage or a pipeline cannot give a right answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The camera describes no possible view.
    #[error(transparent)]
    Camera(#[from] CameraError),
    /// A buffer's length does not fit the image.
    #[error("an image of {}x{} needs one value for each pixel, but {found} were given", .size.0, .size.1)]
    #[non_exhaustive]
    WrongLength {
        /// The image's width and height.
        size: (u32, u32),
        /// The buffer's length.
        found: usize,
    },
    /// Two things that should be of one view are not of one size.
    #[error("the pixels are {}x{}, but {}x{} are needed", .found.0, .found.1, .wanted.0, .wanted.1)]
    #[non_exhaustive]
    WrongSize {
        /// The width and height of the camera's image, or of the other pixels.
        wanted: (u32, u32),
        /// Those of the pixels that were given.
        found: (u32, u32),
    },
    /// A result is not of the scene that it was given with.
    #[error("the result shows triangle {0}, which the scene does not have")]
    UnknownTriangle(u32),
    /// A list of fragments does not fit its pixels.
    #[error("fragments must lie in the image, and come by rows, then columns, then depths")]
    MisplacedFragment,
    /// The system refused the memory for an image.
    #[error("there is not enough memory for an image of {}x{}; choose a smaller size", .size.0, .size.1)]
    #[non_exhaustive]
    OutOfMemory {
        /// The image's width and height.
        size: (u32, u32),
    },
    /// A stage failed for a reason of its own.
    #[error("{stage}: {cause}")]
    #[non_exhaustive]
    Stage {
        /// The stage's name.
        stage: &'static str,
        /// What went wrong.
        cause: Box<dyn std::error::Error + Send + Sync>,
        /// Whether it [gave up at a limit](Error::is_over_budget).
        is_over_budget: bool,
    },
}

impl Error {
    /// The error for a stage's own reason, which may be any error or a message.
    pub fn in_stage(
        stage: &'static str,
        cause: impl Into<Box<dyn std::error::Error + Send + Sync>>,
    ) -> Self {
        Self::Stage { stage, cause: cause.into(), is_over_budget: false }
    }

    /// As [`in_stage`](Self::in_stage), for a stage that has spent its [budget](crate::Budget).
    pub fn over_budget(
        stage: &'static str,
        cause: impl Into<Box<dyn std::error::Error + Send + Sync>>,
    ) -> Self {
        Self::Stage { stage, cause: cause.into(), is_over_budget: true }
    }

    /// The error for an image of this width and height, for which the system refused the memory.
    pub fn out_of_memory(size: (u32, u32)) -> Self {
        Self::OutOfMemory { size }
    }

    /// Whether a stage gave up at a limit on its work. Nothing is wrong with the input then: another strategy
    /// may succeed, or this one with a greater [`Budget`](crate::Budget).
    pub fn is_over_budget(&self) -> bool {
        matches!(self, Self::Stage { is_over_budget: true, .. })
    }

    pub(crate) fn reserve<T>(buffer: &mut Vec<T>, size: (u32, u32)) -> Result<usize, Self> {
        let length = (size.0 as usize).saturating_mul(size.1 as usize);
        let more = length.saturating_sub(buffer.len());
        buffer.try_reserve_exact(more).map(|()| length).map_err(|_| Self::OutOfMemory { size })
    }

    pub(crate) fn check_length(size: (u32, u32), found: usize) -> Result<(), Self> {
        let fits = u64::from(size.0) * u64::from(size.1) == found as u64;
        if fits { Ok(()) } else { Err(Self::WrongLength { size, found }) }
    }
}
