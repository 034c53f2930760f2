#![doc = include_str!("../README.md")]

mod agreement;
mod built_in;
mod capability;
mod coverage;
mod difference;
#[cfg(feature = "pairwise")]
mod exact;
mod options;
mod overdraw;
mod overlay;
mod pipeline;
#[cfg(feature = "scanline")]
mod row_stream;
#[cfg(all(feature = "export", feature = "zbuffer"))]
pub mod snapshot;
mod strategies;
mod strategy;
mod views;

#[cfg(feature = "appel")]
pub use hither_appel as appel;
#[cfg(feature = "bsp")]
pub use hither_bsp as bsp;
pub use hither_clip as clip;
pub use hither_cull as cull;
#[cfg(feature = "export")]
pub use hither_export as export;
pub use hither_geometry as geometry;
pub use hither_geometry::glam;
#[cfg(feature = "import")]
pub use hither_import as import;
pub use hither_kit as kit;
#[cfg(feature = "lines")]
pub use hither_lines as lines;
#[cfg(feature = "painter")]
pub use hither_painter as painter;
#[cfg(feature = "pairwise")]
pub use hither_pairwise as pairwise;
pub use hither_raster as raster;
#[cfg(feature = "raycast")]
pub use hither_raycast as raycast;
#[cfg(feature = "roberts")]
pub use hither_roberts as roberts;
#[cfg(feature = "scanline")]
pub use hither_scanline as scanline;
#[cfg(feature = "shade")]
pub use hither_shade as shade;
pub use hither_stage as stage;
#[cfg(feature = "warnock")]
pub use hither_warnock as warnock;
#[cfg(feature = "weiler-atherton")]
pub use hither_weiler_atherton as weiler_atherton;
#[cfg(feature = "zbuffer")]
pub use hither_zbuffer as zbuffer;

pub use self::capability::Capability;
pub use self::coverage::{Coverage, FindCoverage, ObjectCoverage};
pub use self::difference::Difference;
#[cfg(feature = "pairwise")]
pub use self::exact::{FindVisible, VisibleSet};
pub use self::geometry::{Camera, Framing, Lens, Mesh, Scene, View};
pub use self::options::Options;
pub use self::overdraw::overdraw;
pub use self::pipeline::Pipeline;
#[cfg(feature = "scanline")]
pub use self::row_stream::RowStream;
pub use self::stage::{Budget, PixelBuffer, Pixels, Scan, VisibilityStage, counter};
pub use self::strategies::Strategies;
pub use self::strategy::{Strategy, StrategyError};
pub use self::views::{for_each_posed_view, for_each_view};
#[cfg(feature = "zbuffer")]
pub use self::zbuffer::ZBuffer;
