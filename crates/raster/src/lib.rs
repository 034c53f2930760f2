#![doc = include_str!("../README.md")]

mod bits;
mod canvas;
mod grid;
mod layers;
mod level;
mod line;
mod maps;
mod mask;
mod opacity;
mod paint;
mod rect;
mod see_through;
mod span;
mod tie_breaker;
mod tile;
mod triangle;
mod unclipped;
mod work;

pub use grid::GUARD_BAND;
pub use layers::{LayerGrid, LayerSweep, Layers};
pub use line::ScreenLine;
pub use mask::Mask;
pub use paint::{DepthFrom, Paint, Paintable};
pub use rect::Rect;
pub use see_through::SeeThrough;
pub use span::{Coverage, Span};
pub use tie_breaker::TieBreaker;
pub use triangle::{OutOfRange, SnappedTriangle};
pub use unclipped::UnclippedTriangle;

// Public only for Hither's own strategies, and outside the stable API.
#[doc(hidden)]
pub use self::{
    bits::Bits,
    canvas::{Canvas, SharedCanvas},
    level::level_for,
    maps::{Band, Maps},
    opacity::{Opacity, check_fragment_count},
    tile::DepthTile,
    work::Work,
};
