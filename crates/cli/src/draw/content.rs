//! The options that say what a drawing shows, and by which strategies.

use clap::Args;
use hither::lines::{HiddenLines, LineStyle};
use hither::shade::{FillStyle, Shading};
use hither::stage::{Kind, kind};
use hither::{Capability, Pipeline, Strategy};

use crate::engine::Engine;
use crate::failure::Failure;
use crate::values;

#[derive(Debug, Args)]
#[command(next_help_heading = "Drawing")]
#[expect(clippy::struct_excessive_bools, reason = "they are the command's switches")]
pub(super) struct Content {
    /// Also draw the hidden lines, dashed
    #[arg(long)]
    hidden: bool,

    /// Also draw the lines that at most N faces hide; needs a strategy that counts them, and makes appel the default
    #[arg(long, value_name = "N")]
    hidden_layers: Option<u32>,

    /// Draw an edge where the surface bends by more than this
    #[arg(long, value_name = "DEGREES", default_value = "30", allow_hyphen_values = true)]
    #[arg(value_parser = angle)]
    crease: f64,

    /// Draw every edge of the model's faces
    #[arg(long)]
    wireframe: bool,

    /// Leave out the curves where faces pass through each other
    #[arg(long)]
    no_intersections: bool,

    /// Fill the visible polygons, under the lines
    #[arg(long)]
    faces: bool,

    /// Draw only the faces
    #[arg(long, requires = "faces", conflicts_with_all = ["hidden", "hidden_layers", "wireframe"])]
    no_lines: bool,

    /// How the faces are lit
    #[arg(long, value_name = "STYLE", default_value = "flat", requires = "faces")]
    #[arg(value_parser = values::one_of(values::SHADINGS), ignore_case = true)]
    shading: Shading,

    /// roberts or appel for the lines; with --faces, one that gives regions or ordered polygons. It
    /// may be given for each [default: roberts, pairwise]
    #[arg(long = "strategy", value_name = "NAME", value_delimiter = ',', help_heading = "Method")]
    strategies: Vec<String>,
}

impl Content {
    /// `merges_faces` says whether coplanar neighbours become one face.
    pub(super) fn pipeline(
        &self,
        engine: &Engine,
        merges_faces: bool,
    ) -> Result<Pipeline<kind::Drawing>, Failure> {
        let suitable: Vec<&Strategy> =
            engine.strategies.for_lines().filter(|it| self.suits(it)).collect();
        let choice = suitable.iter().map(|it| it.name()).collect::<Vec<_>>().join(" or ");
        let mut for_lines = suitable.first().copied();
        let mut for_faces = engine.strategy("pairwise")?;
        for name in &self.strategies {
            let strategy = engine.strategy(name)?;
            match strategy.result_kind() {
                kind::Lines::NAME => for_lines = Some(strategy),
                _ if self.faces => for_faces = strategy,
                other => {
                    return Err(Failure::usage(format_args!(
                        "--strategy: `{name}` gives {other}, not lines; choose {choice}, \
                         or add --faces"
                    )));
                }
            }
        }
        let for_lines = for_lines.filter(|it| self.suits(it)).ok_or_else(|| {
            Failure::usage(format_args!(
                "--hidden-layers: only the strategy {choice} counts layers"
            ))
        })?;

        let lines = engine.pipeline(for_lines, |strategy, options| {
            strategy.line_drawing(&options.clone().with_line_style(self.line_style()))
        })?;
        if !self.faces {
            return Ok(lines);
        }
        let style =
            FillStyle::default().with_shading(self.shading).with_coplanar_merged(merges_faces);
        let faces = engine.pipeline(for_faces, |it, options| it.filled_faces(options, style))?;
        Ok(if self.no_lines { faces } else { lines.over(faces) })
    }

    fn suits(&self, for_lines: &Strategy) -> bool {
        self.hidden_layers.is_none() || for_lines.has(Capability::CountsLayers)
    }

    fn line_style(&self) -> LineStyle {
        let all_or_none = if self.hidden { HiddenLines::All } else { HiddenLines::None };
        LineStyle::default()
            .with_crease_angle(self.crease)
            .with_wireframe(self.wireframe)
            .with_intersections(!self.no_intersections)
            .with_hidden(self.hidden_layers.map_or(all_or_none, HiddenLines::UpToLayers))
    }
}

fn angle(text: &str) -> Result<f64, &'static str> {
    let degrees = text.trim().parse().ok().filter(|it| (0.0..=180.0).contains(it));
    degrees.ok_or("give an angle from 0 to 180 degrees")
}
