#![doc = include_str!("../README.md")]

mod agreement;
mod difference;
mod options;
mod overdraw;
mod overlay;
mod pipeline;
pub mod snapshot;
mod strategies;
mod strategy;
mod views;

pub use hither_appel as appel;
pub use hither_bsp as bsp;
pub use hither_clip as clip;
pub use hither_cull as cull;
pub use hither_export as export;
pub use hither_geometry as geometry;
pub use hither_geometry::glam;
pub use hither_import as import;
pub use hither_lines as lines;
pub use hither_painter as painter;
pub use hither_pairwise as pairwise;
pub use hither_raster as raster;
pub use hither_raycast as raycast;
pub use hither_roberts as roberts;
pub use hither_scanline as scanline;
pub use hither_shade as shade;
pub use hither_stage as stage;
pub use hither_warnock as warnock;
pub use hither_weiler_atherton as weiler_atherton;
pub use hither_zbuffer as zbuffer;

pub use self::difference::Difference;
pub use self::geometry::{Camera, Framing, Lens, Mesh, Scene, View};
pub use self::options::Options;
pub use self::overdraw::overdraw;
pub use self::pipeline::Pipeline;
pub use self::stage::{PixelBuffer, Pixels, Scan, VisibilityStage};
pub use self::strategies::Strategies;
pub use self::strategy::{Strategy, StrategyError};
pub use self::views::for_each_view;
pub use self::zbuffer::ZBuffer;
