//! The contact sheet in the workspace's README: every strategy on faces that pierce each other.

use std::path::Path;

use hither::export::{Sheet, save};
use hither::shade::Shade;
use hither::{Difference, Options, Pipeline, Strategies};

use crate::Result;

pub(super) fn write(folder: &Path) -> Result {
    let fixture = hither_fixtures::piercing();
    let (scene, camera) = (fixture.scene(), fixture.camera((300, 240)));
    let (mut zbuffer, mut sheet) = (Pipeline::named("zbuffer")?, Sheet::new());
    let reference = zbuffer.run(scene, &camera)?;
    for strategy in Strategies::built_in().for_pixels() {
        let mut pipeline = strategy.pipeline(&Options::default())?.then(Shade::default());
        let image = pipeline.run(scene, &camera)?;
        let differing = Difference::of_pixels(scene, &camera, [&reference, &image.pixels()])?;
        sheet.add(
            [strategy.name(), &format!("{} pixels differ", differing.pixels().len())],
            &image,
            differing.pixels(),
        );
    }
    Ok(save(folder.join("strategies.png"), |out| sheet.write_png(out))?)
}
