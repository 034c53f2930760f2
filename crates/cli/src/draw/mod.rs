//! `hither draw`.

mod content;

use clap::Args;
use hither::Strategies;
use hither::export::{Page, Scale, dxf, json, pdf, png, svg};

use self::content::Content;
use crate::failure::Failure;
use crate::job::Job;
use crate::main_output::MainOutput;
use crate::messages;
use crate::output_name::OutputName;
use crate::run::Run;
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
#[command(mut_arg("output", |it| it.help("The drawing: .svg, .pdf, .dxf, .json, or .png for a preview")))]
pub(crate) struct Draw {
    #[command(flatten)]
    output: MainOutput,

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
        let (given, (extension, format)) =
            (self.output.name(FORMATS)?, self.output.usual_format(FORMATS)?);
        // JSON has a face for each triangle, so that it can be traced back.
        let is_json = given.as_ref().map_or(format, |name| name.format) == Format::Json;
        let pipeline = || self.content.pipeline(&self.job.engine, !is_json);
        // Bad usage should not wait for the model to load.
        pipeline()?;

        self.job.engine.start_threads()?;
        let source = self.job.source();
        let mut run = self.job.start(source, DefaultLens::Parallel)?;
        run.refuse_curved_lenses("a drawing")?;
        let page = self.page(&run)?;
        let usual = || self.job.usual_name(source, run.cameras.len(), extension);
        let output = given.or_else(|| Some(OutputName::new(usual()?, format)));
        run.check_outputs(output.as_ref().map(|name| ("-o", name.pattern())).as_slice())?;
        if !run.scene.is_opaque() {
            messages::warn("a drawing treats every face as opaque, and as without holes");
        }
        run.each_view(pipeline, |view, drawing| {
            view.note_if_empty(drawing.strokes().is_empty() && drawing.faces().is_empty());
            let Some(name) = &output else { return Ok(()) };
            Ok(name.save(view.slot, |out, format| match format {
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
