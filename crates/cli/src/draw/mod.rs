//! `hither draw`.

mod content;

use clap::Args;
use hither::Strategies;
use hither::export::{self, Page, Scale, dxf, json, pdf, png, svg};

use self::content::Content;
use crate::failure::Failure;
use crate::job::{Job, Run};
use crate::messages;
use crate::output_name::OutputName;
use crate::views::DefaultLens;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Format {
    Svg,
    Pdf,
    Dxf,
    Json,
    Png,
}

const FORMATS: &[(&str, Format)] = &[
    ("svg", Format::Svg),
    ("pdf", Format::Pdf),
    ("dxf", Format::Dxf),
    ("json", Format::Json),
    ("png", Format::Png),
];

const EXAMPLES: &str = "\
Examples:
  hither draw part.stl                                    a line drawing, part.svg
  hither draw part.stl --view top --scale 1:2 -o top.dxf  to scale, for CAD
  hither draw part.stl --hidden --real-dashes             hidden lines for a plotter";

/// Draw the visible lines and polygons as vectors
///
/// The view is parallel unless --fov is given. With no output option, the drawing goes to NAME.svg in
/// the current folder.
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Draw {
    /// The drawing: .svg, .pdf, .dxf, .json, or .png for a preview
    #[arg(short = 'o', long = "output", value_name = "FILE", help_heading = "Output")]
    #[arg(value_parser = OutputName::parser(FORMATS))]
    output: Option<OutputName<Format>>,

    /// Put a parallel view on paper at this scale, such as 1:2; a file without a unit is in millimetres
    #[arg(long, value_name = "PAPER:MODEL", conflicts_with = "fov", help_heading = "Output")]
    scale: Option<Scale>,

    /// Write each dash as a line of its own, for plotter tools that ignore dash styles
    #[arg(long, help_heading = "Output")]
    real_dashes: bool,

    #[command(flatten)]
    content: Content,

    #[command(flatten)]
    job: Job,
}

impl Draw {
    pub(crate) fn run(mut self, strategies: Strategies) -> Result<(), Failure> {
        self.job.engine.strategies = strategies;
        // JSON has a face for each triangle, so that it can be traced back.
        let is_json = self.output.as_ref().is_some_and(|name| name.format == Format::Json);
        let pipeline = || self.content.pipeline(&self.job.engine, !is_json);
        // Bad usage should not wait for the model to load.
        pipeline()?;

        let mut run = self.job.start(DefaultLens::Parallel)?;
        let page = self.page(&run)?;
        let usual = || run.usual_name("svg").map(|name| OutputName::new(name, Format::Svg));
        let output = self.output.clone().or_else(usual);
        if let Some(name) = &output {
            run.check_outputs(&[("-o", name.pattern())])?;
        }
        if !run.scene.is_opaque() {
            messages::tell(
                "warning",
                "a drawing treats every face as opaque, and as without holes",
            );
        }
        run.each_view(pipeline, |view, drawing| {
            let Some(name) = &output else { return Ok(()) };
            Ok(export::save(name.for_view(view.index), |out| match name.format {
                Format::Svg => svg::write_drawing(out, &drawing, &page),
                Format::Pdf => pdf::write_drawing(out, &drawing, &page),
                Format::Dxf => dxf::write_drawing(out, &drawing, &page),
                Format::Json => json::write_drawing(out, &drawing, &page),
                Format::Png => png::write_drawing(out, &drawing, &page),
            })?)
        })?;
        run.finish()
    }

    fn page(&self, run: &Run) -> Result<Page, Failure> {
        let page = Page::default().with_dashes_as_geometry(self.real_dashes);
        let Some(scale) = self.scale else { return Ok(page) };
        for (index, camera) in run.cameras.iter().enumerate() {
            if !camera.projection(&run.scene)?.is_parallel() {
                return Err(Failure::usage(format_args!(
                    "--scale: camera {index} is in perspective, which has no scale; make it parallel"
                )));
            }
        }
        Ok(page.with_scale(scale))
    }
}
