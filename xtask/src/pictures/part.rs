//! The picture at the top of the workspace's README.

use std::path::Path;

use hither::Pipeline;
use hither::export::{png, save};
use hither::shade::{Samples, Shade};

use crate::Result;

pub(super) fn write(folder: &Path) -> Result {
    let part = hither_fixtures::part();
    let shade = Shade::default().with_shadows(Pipeline::named("zbuffer")?.into_stage());
    let mut pipeline = Pipeline::named("zbuffer")?.shaded(shade, Samples::Sixteen);
    let image = pipeline.run(part.scene(), &part.camera((900, 900)))?;
    Ok(save(folder.join("part.png"), |out| png::write_image(out, &image))?)
}
