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

const USUAL_STRATEGY: &str = "zbuffer";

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
    /// The algorithm; `hither strategies` lists them [default: zbuffer, or raycast for a lens that bends lines]
    #[arg(long, value_name = "NAME")]
    strategy: Option<String>,

    /// The z-buffer's numbers: floats, or so many bits of fixed point
    #[arg(long, value_name = "FORMAT", default_value = "f32")]
    #[arg(value_parser = values::one_of(FORMATS), ignore_case = true)]
    #[arg(hide_short_help = true)]
    depth_format: DepthFormat,

    /// When a sample passes; triangles are drawn in the file's order
    #[arg(long, value_name = "TEST", default_value = "less")]
    #[arg(value_parser = values::one_of(TESTS), ignore_case = true)]
    #[arg(hide_short_help = true)]
    depth_test: DepthState,

    /// The z-buffer's value at the start, from 0 to 1 [default: 1, or 0 for greater and gequal]
    #[arg(long, value_name = "VALUE", value_parser = values::share, allow_hyphen_values = true)]
    #[arg(hide_short_help = true)]
    depth_clear: Option<f64>,

    /// Keep only this rectangle of pixels, counted from the top left
    #[arg(long, value_name = "X,Y,W,H", value_parser = values::rectangle, allow_hyphen_values = true)]
    #[arg(hide_short_help = true)]
    scissor: Option<Rect>,
}

/// A method whose strategy is settled.
pub(super) struct Choice<'c> {
    method: &'c Method,
    engine: &'c Engine,
    strategy: &'c Strategy,
    /// A light's view is a matrix, whatever the camera's is.
    for_lights: &'c Strategy,
}

impl Method {
    /// `curved_view` names a view whose lens bends straight lines, if there is any.
    pub(super) fn choose<'c>(
        &'c self,
        engine: &'c Engine,
        curved_view: Option<String>,
    ) -> Result<Choice<'c>, Failure> {
        let named = engine.strategy(self.strategy.as_deref().unwrap_or(USUAL_STRATEGY))?;
        let choice = Choice { method: self, engine, strategy: named, for_lights: named };
        let Some(view) = curved_view.filter(|_| !named.has(Capability::FollowsLenses)) else {
            return Ok(choice);
        };
        let able = engine.strategies.for_pixels().find(|it| it.has(Capability::FollowsLenses));
        let way_out = match able {
            Some(strategy) if self.strategy.is_none() && self.is_usual() => {
                return Ok(Choice { strategy, ..choice });
            }
            Some(strategy) if self.is_usual() => format!("; choose --strategy {}", strategy.name()),
            Some(_) => "; leave out --depth-format, --depth-test and --depth-clear".to_owned(),
            None => String::new(),
        };
        Err(Failure::usage(format_args!(
            "{view} has a lens that bends straight lines, which {} cannot follow{way_out}",
            named.name()
        )))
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
            messages::warn(format_args!(
                "--depth-format: at a distance of {distance:.3e}, faces less than {resolution:.1e} apart \
                     cannot be told apart, which invites z-fighting; raise --near or use more bits"
            ));
        }
    }
}

impl Choice<'_> {
    /// The pipeline for the camera's view.
    pub(super) fn pipeline(&self) -> Result<Pipeline, Failure> {
        let pipeline = if self.method.is_usual() {
            self.engine.pipeline(self.strategy, Strategy::pipeline)?
        } else {
            self.in_order()?
        };
        Ok(self.method.scissor.into_iter().fold(pipeline, |it, area| it.then(Mask::scissor(area))))
    }

    /// The same as a stream of rows, if the strategy has one.
    pub(super) fn row_stream(&self) -> Option<RowStream> {
        let stream =
            self.strategy.has(Capability::StreamsRows).then(|| self.engine.row_stream())?;
        Some(self.method.scissor.into_iter().fold(stream, RowStream::with_scissor))
    }

    /// The pipeline that finds the shadows.
    pub(super) fn for_lights(&self) -> Result<Pipeline, Failure> {
        self.engine.pipeline(self.for_lights, Strategy::pipeline)
    }

    /// Whether it pays to prove which backs are hidden. That takes as long as some dozens of the z-buffer's
    /// views gain by it, or some eight of its pictures; the slower strategies gain at once.
    pub(super) fn gains_from_solids(&self, cameras: &[Camera]) -> bool {
        const FEWEST_VIEWS: usize = 8;
        let views = cameras.iter().filter(|camera| camera.curved_lens().is_none()).count();
        let is_quick = self.strategy.has(Capability::SkipsHidden);
        self.engine.options().cull_mode() == CullMode::Auto && (views >= FEWEST_VIEWS || !is_quick)
    }

    fn in_order(&self) -> Result<Pipeline, Failure> {
        if self.strategy.name() != "zbuffer" {
            return Err(Failure::usage(
                "--depth-format, --depth-test and --depth-clear need the strategy zbuffer",
            ));
        }
        let Method { depth_format, depth_test, depth_clear, .. } = *self.method;
        let zbuffer = InOrderZBuffer::default().with_format(depth_format).with_state(depth_test);
        let zbuffer = depth_clear.into_iter().fold(zbuffer, InOrderZBuffer::with_clear);
        self.engine.pipeline(self.strategy, |_, options| Ok(Pipeline::in_order(zbuffer, options)))
    }
}
