//! `hither render`.

mod exact;
mod maps;
mod method;
mod outputs;
mod picture;
mod streaming;

use std::path::Path;

use clap::Args;
use hither::Strategies;

use self::method::Method;
use self::outputs::{FORMATS, Outputs};
use self::picture::Picture;
use self::streaming::Streaming;
use crate::failure::Failure;
use crate::job::{Job, Source};
use crate::main_output::MainOutput;
use crate::output_name::OutputName;
use crate::views::DefaultLens;

const EXAMPLES: &str = "\
Examples:
  hither render part.stl                                   a picture, part.png
  hither render part.stl --light 1,-1,2 --shadows          under a sun of your own
  hither render scene.glb --camera 0                       from the file's first camera
  hither render scan.ply --cameras c.json --depth d{}.npy  a depth map for each camera
  hither render scan.ply --cameras sparse/0 -o {name}.png  through COLMAP's cameras and lenses";

/// Render pictures, depth maps and id maps
///
/// With no output option, the picture goes to NAME.png in the current folder.
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("output", |it| it.help("The shaded picture: .png, or .txt for snapshots")))]
pub(crate) struct Render {
    #[command(flatten)]
    output: MainOutput,

    #[command(flatten)]
    outputs: Outputs,

    #[command(flatten)]
    picture: Picture,

    #[command(flatten)]
    method: Method,

    #[command(flatten)]
    pub(crate) job: Job,
}

impl Render {
    pub(crate) fn run(mut self, strategies: Strategies) -> Result<(), Failure> {
        self.check_usage(strategies)?;
        self.job.engine.start_threads()?;
        self.render(self.job.source())
    }

    /// Bad usage should not wait for a model to load.
    pub(crate) fn check_usage(&mut self, strategies: Strategies) -> Result<(), Failure> {
        self.job.engine.strategies = strategies;
        self.outputs.picture = self.output.name(FORMATS)?;
        self.method.choose(&self.job.engine, None)?.pipeline()?;
        self.job.views.check_pixels(None)
    }

    /// What is read beside each model, with its option.
    pub(crate) fn shared_inputs(&self) -> impl Iterator<Item = (&'static str, &Path)> {
        let paths = [("--cameras", &self.job.views.cameras), ("--texture", &self.picture.texture)];
        paths.into_iter().filter_map(|(option, path)| Some((option, path.as_deref()?)))
    }

    /// The files for a model that has so many views.
    pub(crate) fn outputs_for(&self, source: Source, views: usize) -> Result<Outputs, Failure> {
        let mut outputs = self.outputs.clone();
        if outputs.names().is_empty() {
            let (extension, format) = self.output.usual_format(FORMATS)?;
            outputs.picture =
                self.job.usual_name(source, views, extension).map(|it| OutputName::new(it, format));
        }
        Ok(outputs)
    }

    pub(crate) fn render(&self, source: Source) -> Result<(), Failure> {
        let Self { picture, job, .. } = self;
        let mut run = job.start(source, DefaultLens::Perspective)?;
        let outputs = self.outputs_for(source, run.cameras.len())?;
        let method = self.method.choose(&job.engine, run.first_curved_view())?;
        run.check_pixels()?;
        run.check_each_view(|camera| outputs.maps.check_lens(&run.scene, camera))?;
        run.check_each_view(|camera| outputs.exact.check_lens(&run.scene, camera, &self.method))?;
        if let Some(path) = &picture.texture {
            run.files.add_input("the texture", path)?;
        }
        picture.dress(&mut run.scene, &job.models.reading.importer())?;
        run.check_outputs(&outputs.names())?;
        self.method.warn_of_fighting(&run.scene, &run.cameras);
        if !method.gains_from_solids(&run.cameras) {
            run.prepare_without_solids();
        }

        let visibility = || method.pipeline().map(|it| it.with_deferred_fragments(true));
        let budget = job.engine.options().budget();
        // A view can be timed only apart from its writing.
        let stream = method.row_stream().filter(|_| !job.is_timed());
        if let Some(mut streaming) =
            stream.and_then(|it| Streaming::new(it, &outputs, picture, &run))
        {
            run.each_view_in_turn(|view| streaming.save(view))?;
        } else if outputs.picture.is_some() {
            let shaded = || picture.pipeline(visibility()?, || method.for_lights());
            run.each_view(shaded, |view, image| {
                outputs.maps.save(view, image.pixels(), budget)?;
                outputs.save_picture(view, &image)
            })?;
        } else if outputs.maps.names().next().is_some() || job.is_timed() {
            run.each_view(visibility, |view, pixels| outputs.maps.save(view, pixels, budget))?;
        }
        outputs.exact.save(&run, &self.method, &job.engine)?;
        run.finish()
    }
}
