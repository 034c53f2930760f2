//! `hither render`.

mod exact;
mod maps;
mod method;
mod outputs;
mod picture;
mod streaming;

use clap::Args;
use hither::Strategies;

use self::method::Method;
use self::outputs::Outputs;
use self::picture::Picture;
use self::streaming::Streaming;
use crate::failure::Failure;
use crate::job::Job;
use crate::views::DefaultLens;

const EXAMPLES: &str = "\
Examples:
  hither render part.stl                                   a picture, part.png
  hither render part.stl --light 1,-1,2 --shadows          under a sun of your own
  hither render scene.glb --camera 0                       from the file's first camera
  hither render scan.ply --cameras c.json --depth d{}.npy  a depth map for each camera";

/// Render pictures, depth maps and id maps
///
/// With no output option, the picture goes to NAME.png in the current folder.
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Render {
    #[command(flatten)]
    outputs: Outputs,

    #[command(flatten)]
    picture: Picture,

    #[command(flatten)]
    method: Method,

    #[command(flatten)]
    job: Job,
}

impl Render {
    pub(crate) fn run(mut self, strategies: Strategies) -> Result<(), Failure> {
        self.job.engine.strategies = strategies;
        let Self { mut outputs, picture, method, job } = self;
        let visibility = || method.pipeline(&job.engine).map(|it| it.with_deferred_fragments(true));
        // Bad usage should not wait for the model to load.
        visibility()?;
        job.views.check_pixels()?;
        let mut run = job.start(DefaultLens::Perspective)?;
        if let Some(name) = run.usual_name("png").filter(|_| outputs.names().is_empty()) {
            outputs.name_picture(name);
        }
        if let Some(path) = &picture.texture {
            run.files.add_input("the texture", path)?;
        }
        run.check_outputs(&outputs.names())?;
        picture.dress(&mut run.scene, &job.model.importer())?;
        method.warn_of_fighting(&run.scene, &run.cameras);
        if !method.gains_from_solids(&job.engine, run.cameras.len()) {
            run.prepare_without_solids();
        }

        let budget = job.engine.options().budget();
        // A view can be timed only apart from its writing.
        let stream = method.row_stream(&job.engine).filter(|_| !job.is_timed());
        if let Some(mut streaming) =
            stream.and_then(|it| Streaming::new(it, &outputs, &picture, &run))
        {
            run.each_view_in_turn(|view| streaming.save(view))?;
        } else if outputs.has_picture() {
            let shaded = || picture.pipeline(visibility()?, || method.plain(&job.engine));
            run.each_view(shaded, |view, image| {
                outputs.maps.save(view, image.pixels(), budget)?;
                outputs.save_picture(view.index, &image)
            })?;
        } else if outputs.maps.names().next().is_some() || job.is_timed() {
            run.each_view(visibility, |view, pixels| outputs.maps.save(view, pixels, budget))?;
        }
        outputs.exact.save(&run, &method, &job.engine)?;
        run.finish()
    }
}
