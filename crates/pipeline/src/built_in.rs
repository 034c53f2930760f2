//! The rows of the table that come with Hither.

#![cfg_attr(not(feature = "strategies"), allow(unused, reason = "some rows are left out"))]

use hither_clip::ClipAndProject;
use hither_raster::GUARD_BAND;
use hither_stage::{VisibilityStage, kind};

use crate::{Capability, Options, Strategy};

pub(crate) fn rows() -> Vec<Strategy> {
    // Strategies that snap to pixels need no cut at the image's sides. The others' polygons may
    // be drawn as they are, so they end there.
    let unsnapped = ClipAndProject::default();
    let guarded = unsnapped.with_guard_band(GUARD_BAND);
    vec![
        #[cfg(feature = "zbuffer")]
        Strategy::new(
            "zbuffer",
            "Tiled, threaded and vectorised: the fastest way to depth and id maps",
            |_| hither_zbuffer::ZBuffer::default(),
        )
        .with_capability(Capability::SkipsHidden),
        #[cfg(feature = "scanline")]
        Strategy::new(
            "scanline-zbuffer",
            "A z-buffer of one row, for images too large to hold",
            move |_| guarded.then(hither_scanline::ScanlineZBuffer::default()),
        )
        .with_capability(Capability::StreamsRows),
        #[cfg(feature = "scanline")]
        Strategy::new(
            "scanline",
            "Spans between edges, each pixel written once: suits large faces",
            move |_| guarded.then(hither_scanline::Scanline::default()),
        ),
        #[cfg(feature = "raycast")]
        Strategy::new(
            "raycast",
            "A ray for each pixel: time grows slowly with the triangles",
            |_| hither_raycast::RayCast::default(),
        )
        .with_capability(Capability::FollowsLenses)
        .with_capability(Capability::SkipsHidden),
        #[cfg(feature = "painter")]
        Strategy::new(
            "painter",
            "A plain sort by depth: quick layers, wrong where depths overlap",
            move |_| unsnapped.then(hither_painter::Painter::default()),
        ),
        #[cfg(feature = "painter")]
        Strategy::new(
            "depth-sort",
            "Newell's sort, which splits polygons until the layers are right",
            move |_| unsnapped.then(hither_painter::DepthSort::default()),
        ),
        #[cfg(feature = "bsp")]
        Strategy::new(
            "bsp",
            "A tree of planes, built once: right layers for many views of one scene",
            |_| hither_bsp::Bsp::default(),
        ),
        #[cfg(feature = "warnock")]
        Strategy::new(
            "warnock",
            "Divides the image until each part is simple: suits large faces",
            move |_| guarded.then(hither_warnock::Warnock::default()),
        ),
        #[cfg(feature = "weiler-atherton")]
        Strategy::new(
            "weiler-atherton",
            "Exact visible polygons, by clipping to the front one",
            move |_| unsnapped.then(hither_weiler_atherton::WeilerAtherton::default()),
        ),
        #[cfg(feature = "pairwise")]
        Strategy::new(
            "pairwise",
            "Exact visible polygons, each against those that may cover it",
            move |_| unsnapped.then(hither_pairwise::Pairwise::default()),
        ),
        #[cfg(feature = "roberts")]
        Strategy::new(
            "roberts",
            "Exact hidden lines, each edge against volumes: the fastest; all faces are opaque",
            |options| found_and_joined(hither_roberts::Roberts::default(), options),
        ),
        #[cfg(feature = "appel")]
        Strategy::new(
            "appel",
            "Exact hidden lines, with a count of the faces over each; all faces are opaque",
            |options| found_and_joined(hither_appel::Appel::default(), options),
        )
        .with_capability(Capability::CountsLayers),
    ]
}

#[cfg(feature = "lines")]
fn found_and_joined<Divide>(
    divide: Divide,
    options: &Options,
) -> impl VisibilityStage<Input = kind::Clusters, Output = kind::Lines> + use<Divide>
where
    Divide: VisibilityStage<Input = hither_lines::kind::Edges, Output = kind::Lines>,
{
    use hither_cull::CullMode;
    use hither_lines::{FindEdges, HiddenLines, Join};

    let style = options.line_style();
    let culls = options.cull_mode() == CullMode::Auto && style.hidden() == HiddenLines::None;
    FindEdges::new(style).with_backs_of_solids(!culls).then(divide).then(Join::new(style))
}
