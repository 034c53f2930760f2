//! The line drawing in the workspace's README.

use std::path::Path;

use hither::export::{Page, png, save};
use hither::lines::{HiddenLines, LineStyle};
use hither::{Framing, Options, Strategies, View};

use crate::Result;

/// It is a PNG, since that has a white background on a dark page too.
pub(super) fn write(folder: &Path) -> Result {
    let part = hither_fixtures::part();
    let camera = Framing::new(View::Iso).parallel().camera(part.scene(), (1200, 1000));
    let style = LineStyle::default().with_hidden(HiddenLines::UpToLayers(1));
    let options = Options::default().with_line_style(style);
    let mut pipeline = Strategies::built_in().get("appel")?.line_drawing(&options)?;
    let drawing = pipeline.run(part.scene(), &camera)?;
    Ok(save(folder.join("drawing.png"), |out| png::write_drawing(out, &drawing, &Page::default()))?)
}
