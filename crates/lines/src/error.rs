//! Why there is no line drawing.

/// The cause that this crate's stages give in a [`hither_stage::Error`].
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The angle is not one that two faces can make.
    #[error("the crease angle is {0}, but must be from 0 to 180 degrees")]
    CreaseAngle(f64),
    /// The scene, with each instance as a copy, is too large.
    #[error("there is not enough memory to find the edges of {0} triangles")]
    OutOfMemory(usize),
    /// The scene's extent is beyond what `f64` can measure.
    #[error("the scene is too large to measure; scale it down")]
    OutOfRange,
    /// Faces pass through each other more often than this.
    #[error("faces pass through each other more than {0} times; leave the intersections out")]
    TooManyIntersections(usize),
    /// Faces end on each other more often than this.
    #[error("faces end on each other more than {0} times; leave the intersections out")]
    TooManyContacts(usize),
    /// The edges fall into more pieces than this budget.
    #[error(
        "the edges fall into more than the budget of {0} pieces; for a picture, use the strategy \
         `zbuffer`"
    )]
    TooManyPieces(usize),
    /// Hidden lines were to be chosen by their layers, but nothing has counted those.
    #[error("the hidden lines have no count of layers; the strategy `appel` gives one")]
    LayersNotCounted,
    /// A line has an infinity or a NaN.
    #[error("a line has a coordinate that is not finite")]
    NotFinite,
    /// A line names a triangle that the scene does not have.
    #[error("a line lies on triangle {0}, which is not in the scene")]
    UnknownTriangle(u32),
}

impl Error {
    /// The error of the stage of this name. It says whether the cause is a
    /// [budget](hither_stage::Error::is_over_budget).
    pub fn in_stage(self, stage: &'static str) -> hither_stage::Error {
        match self {
            Self::TooManyIntersections(_) | Self::TooManyContacts(_) | Self::TooManyPieces(_) => {
                hither_stage::Error::over_budget(stage, self)
            }
            _ => hither_stage::Error::in_stage(stage, self),
        }
    }
}
