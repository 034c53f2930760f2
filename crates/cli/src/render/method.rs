//! The options that say how the visible triangles are found.

use clap::Args;
use hither::cull::CullMode;
use hither::glam::DVec3;
use hither::raster::{Mask, Rect};
use hither::zbuffer::{DepthFormat, DepthState, DepthTest, InOrderZBuffer};
use hither::{Camera, Capability, Pipeline, RowStream, Scene, Strategy};

use crate::engine::Engine;
use crate::failure::Failure;
use crate::{messages, values};

const FORMATS: &[(&str, DepthFormat)] = &[
    ("f32", DepthFormat::Float),
    ("24", DepthFormat::Fixed24),
    ("16", DepthFormat::Fixed16),
    ("8", DepthFormat::Fixed8),
];

const TESTS: &[(&str, DepthState)] = &[
    ("less", DepthState::new(DepthTest::Less)),
    ("lequal", DepthState::new(DepthTest::LessOrEqual)),
    ("equal", DepthState::new(DepthTest::Equal)),
    ("notequal", DepthState::new(DepthTest::NotEqual)),
    ("gequal", DepthState::new(DepthTest::GreaterOrEqual)),
    ("greater", DepthState::new(DepthTest::Greater)),
    ("always", DepthState::new(DepthTest::Always)),
    ("never", DepthState::new(DepthTest::Never)),
    ("off", DepthState::OFF),
];

#[derive(Debug, Args)]
#[command(next_help_heading = "Method")]
pub(super) struct Method {
    /// The algorithm; `hither strategies` lists them
    #[arg(long, value_name = "NAME", default_value = "zbuffer")]
    strategy: String,

    /// The z-buffer's numbers: floats, or so many bits of fixed point
    #[arg(long, value_name = "FORMAT", default_value = "f32")]
    #[arg(value_parser = values::one_of(FORMATS), ignore_case = true)]
    depth_format: DepthFormat,

    /// When a sample passes; triangles are drawn in the file's order
    #[arg(long, value_name = "TEST", default_value = "less")]
    #[arg(value_parser = values::one_of(TESTS), ignore_case = true)]
    depth_test: DepthState,

    /// The z-buffer's value at the start, from 0 to 1 [default: 1, or 0 for greater and gequal]
    #[arg(long, value_name = "VALUE", value_parser = values::share, allow_hyphen_values = true)]
    depth_clear: Option<f64>,

    /// Keep only this rectangle of pixels, counted from the top left
    #[arg(long, value_name = "X,Y,W,H", value_parser = values::rectangle, allow_hyphen_values = true)]
    scissor: Option<Rect>,
}

impl Method {
    /// The pipeline for the camera's view.
    pub(super) fn pipeline(&self, engine: &Engine) -> Result<Pipeline, Failure> {
        let pipeline = if self.is_usual() { self.plain(engine)? } else { self.in_order(engine)? };
        Ok(self.scissor.into_iter().fold(pipeline, |it, area| it.then(Mask::scissor(area))))
    }

    /// Whether the depth buffer is left to find the nearest surface as well as it can.
    pub(super) fn is_usual(&self) -> bool {
        self.depth_format == DepthFormat::Float
            && self.depth_test == DepthState::default()
            && self.depth_clear.is_none()
    }

    pub(super) fn scissor(&self) -> Option<Rect> {
        self.scissor
    }

    /// The same as a stream of rows, if the strategy has one.
    pub(super) fn row_stream(&self, engine: &Engine) -> Option<RowStream> {
        let stream = self.has(engine, Capability::StreamsRows).then(|| engine.row_stream())?;
        Some(match self.scissor {
            Some(area) => stream.with_scissor(area),
            None => stream,
        })
    }

    /// The strategy's pipeline, with nothing added.
    pub(super) fn plain(&self, engine: &Engine) -> Result<Pipeline, Failure> {
        engine.pipeline(engine.strategy(&self.strategy)?, Strategy::pipeline)
    }

    fn has(&self, engine: &Engine, capability: Capability) -> bool {
        engine.strategy(&self.strategy).is_ok_and(|strategy| strategy.has(capability))
    }

    fn in_order(&self, engine: &Engine) -> Result<Pipeline, Failure> {
        let strategy = engine.strategy(&self.strategy)?;
        if strategy.name() != "zbuffer" {
            return Err(Failure::usage(
                "--depth-format, --depth-test and --depth-clear need the strategy zbuffer",
            ));
        }
        let zbuffer =
            InOrderZBuffer::default().with_format(self.depth_format).with_state(self.depth_test);
        let zbuffer = self.depth_clear.into_iter().fold(zbuffer, InOrderZBuffer::with_clear);
        engine.pipeline(strategy, |_, options| Ok(Pipeline::in_order(zbuffer, options)))
    }

    /// Whether it pays to prove which backs are hidden. That takes as long as some dozens of the z-buffer's
    /// views gain by it, or some eight of its pictures; the slower strategies gain at once.
    pub(super) fn gains_from_solids(&self, engine: &Engine, views: usize) -> bool {
        const FEWEST_VIEWS: usize = 8;
        let is_quick = self.has(engine, Capability::SkipsHidden);
        engine.options().cull_mode() == CullMode::Auto && (views >= FEWEST_VIEWS || !is_quick)
    }

    /// Warns of the first view whose depths are too coarse at the back of the model.
    pub(super) fn warn_of_fighting(&self, scene: &Scene, cameras: &[Camera]) {
        if self.depth_format == DepthFormat::Float {
            return;
        }
        let corners = scene.bounds().corners();
        let coarse =
            cameras.iter().filter_map(|it| it.projection(scene).ok()).find_map(|projection| {
                let depth_of =
                    |corner: DVec3| projection.view_from_world().transform_point3(corner).z;
                let distance = corners
                    .map(depth_of)
                    .into_iter()
                    .fold(projection.near(), f64::max)
                    .min(projection.far());
                let resolution = self.depth_format.resolution_in(&projection, distance);
                self.depth_format
                    .invites_fighting(&projection, distance)
                    .then_some((distance, resolution))
            });
        if let Some((distance, resolution)) = coarse {
            messages::tell(
                "warning",
                format_args!(
                    "--depth-format: at a distance of {distance:.3e}, faces less than {resolution:.1e} apart \
                     cannot be told apart, which invites z-fighting; raise --near or use more bits"
                ),
            );
        }
    }
}
