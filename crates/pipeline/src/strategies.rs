//! The table of strategies.

use hither_appel::Appel;
use hither_bsp::Bsp;
use hither_clip::ClipAndProject;
use hither_lines::{FindEdges, Join};
use hither_painter::{DepthSort, Painter};
use hither_pairwise::Pairwise;
use hither_raster::GUARD_BAND;
use hither_raycast::RayCast;
use hither_roberts::Roberts;
use hither_scanline::{Scanline, ScanlineZBuffer};
use hither_stage::{VisibilityStage, kind};
use hither_warnock::Warnock;
use hither_weiler_atherton::WeilerAtherton;
use hither_zbuffer::ZBuffer;

use crate::{Options, Strategy, StrategyError};

/// Strategies by name. The command, the benchmarks and the snapshot tests all go through this table.
#[derive(Clone, Debug)]
pub struct Strategies {
    rows: Vec<Strategy>,
}

impl Strategies {
    /// The strategies that come with Hither.
    pub fn built_in() -> Self {
        // Strategies that snap to pixels need no cut at the image's sides. The others' polygons may
        // be drawn as they are, so they end there.
        let unsnapped = ClipAndProject::default();
        let guarded = unsnapped.with_guard_band(GUARD_BAND);
        let rows = vec![
            Strategy::new(
                "zbuffer",
                "Tiled, threaded and vectorised: the fastest way to depth and id maps",
                |_| ZBuffer::default(),
            ),
            Strategy::new(
                "scanline-zbuffer",
                "A z-buffer of one row, for images too large to hold",
                move |_| guarded.then(ScanlineZBuffer::default()),
            ),
            Strategy::new(
                "scanline",
                "Spans between edges, each pixel written once: suits large faces",
                move |_| guarded.then(Scanline::default()),
            ),
            Strategy::new(
                "raycast",
                "A ray for each pixel: time grows slowly with the triangles",
                |_| RayCast::default(),
            ),
            Strategy::new(
                "painter",
                "A plain sort by depth: quick layers, wrong where depths overlap",
                move |_| unsnapped.then(Painter::default()),
            ),
            Strategy::new(
                "depth-sort",
                "Newell's sort, which splits polygons until the layers are right",
                move |_| unsnapped.then(DepthSort::default()),
            ),
            Strategy::new(
                "bsp",
                "A tree of planes, built once: right layers for many views of one scene",
                |_| Bsp::default(),
            ),
            Strategy::new(
                "warnock",
                "Divides the image until each part is simple: suits large faces",
                move |_| guarded.then(Warnock::default()),
            ),
            Strategy::new(
                "weiler-atherton",
                "Exact visible polygons, by clipping to the front one",
                move |_| unsnapped.then(WeilerAtherton::default()),
            ),
            Strategy::new(
                "pairwise",
                "Exact visible polygons, each against those that may cover it",
                move |_| unsnapped.then(Pairwise::default()),
            ),
            Strategy::new(
                "roberts",
                "Exact hidden lines, each edge against volumes: the fastest; all faces are opaque",
                |options| found_and_joined(Roberts::default(), options),
            ),
            Strategy::new(
                "appel",
                "Exact hidden lines, with a count of the faces over each; all faces are opaque",
                |options| found_and_joined(Appel::default(), options),
            ),
        ];
        Self { rows }
    }

    /// Adds a row, in place of any other of that name.
    #[must_use]
    pub fn with(mut self, strategy: Strategy) -> Self {
        match self.rows.iter_mut().find(|row| row.name() == strategy.name()) {
            Some(row) => *row = strategy,
            None => self.rows.push(strategy),
        }
        self
    }

    /// The strategy of this name.
    ///
    /// # Errors
    ///
    /// If there is none; the message lists those that exist.
    pub fn get(&self, name: &str) -> Result<&Strategy, StrategyError> {
        self.iter().find(|row| row.name() == name).ok_or_else(|| StrategyError::Unknown {
            name: name.to_owned(),
            known: self.iter().map(Strategy::name).collect(),
        })
    }

    /// The rows, in order.
    pub fn iter(&self) -> impl Iterator<Item = &Strategy> {
        self.rows.iter()
    }

    /// The rows that have a [pipeline](Strategy::pipeline) for depths and ids.
    pub fn for_pixels(&self) -> impl Iterator<Item = &Strategy> {
        self.iter().filter(|row| row.pipeline(&Options::default()).is_ok())
    }

    /// The rows that can make a [line drawing](Strategy::line_drawing).
    pub fn for_lines(&self) -> impl Iterator<Item = &Strategy> {
        self.iter().filter(|row| row.line_drawing(&Options::default()).is_ok())
    }
}

fn found_and_joined<Divide>(
    divide: Divide,
    options: &Options,
) -> impl VisibilityStage<Input = kind::Clusters, Output = kind::Lines> + use<Divide>
where
    Divide: VisibilityStage<Input = hither_lines::kind::Edges, Output = kind::Lines>,
{
    FindEdges::new(options.line_style()).then(divide).then(Join::new(options.line_style()))
}
