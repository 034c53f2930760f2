#![doc = include_str!("../README.md")]

mod layers;
mod line;
mod mask;
mod opacity;
mod paint;
mod rect;
mod see_through;
mod setup;
mod span;
pub mod subpixel;
mod tie_breaker;
mod triangle;
mod unclipped;

pub use hither_clip as clip;
pub use hither_stage as stage;
pub use layers::{LayerGrid, LayerSweep, Layers};
pub use line::ScreenLine;
pub use mask::Mask;
pub use opacity::{FragmentLimit, Opacity};
pub use paint::{DepthFrom, Paint, Paintable};
pub use rect::Rect;
pub use see_through::SeeThrough;
pub use setup::{EdgeFunction, TriangleSetup};
pub use span::{Coverage, Span};
pub use subpixel::GUARD_BAND;
pub use tie_breaker::TieBreaker;
pub use triangle::{OutOfRange, SnappedTriangle};
pub use unclipped::UnclippedTriangle;
