//! `bench occlusion`: the occlusion buffer on a generated city.

use std::io;
use std::time::Duration;

use hither_fixtures::City;

use super::Result;
use super::markdown::{Markdown, widest};
use crate::occlusion::Measurement;

const BLOCKS: u32 = 24;

pub(super) fn run(size: (u32, u32)) -> Result {
    let city = City::new(BLOCKS);
    let (scene, views) = (city.scene(), city.views(size));
    eprintln!("objects: {}; triangles: {}", scene.instances().len(), scene.triangle_count());
    let headings = [
        "View",
        "In view",
        "Hidden",
        "Of those culled",
        "Wrongly culled",
        "Draw ms",
        "Test ms",
        "Render ms",
        "Ratio",
    ];
    let mut table =
        Markdown::start(io::stdout(), &headings, &[widest(views.map(|(name, _)| name))])?;
    for (name, camera) in views {
        let row = Measurement::of(scene, city.occluders(), &camera)?;
        let milliseconds = |time: Duration| format!("{:.2}", time.as_secs_f64() * 1e3);
        table.write_row([
            name.to_owned(),
            row.in_view.to_string(),
            row.hidden.to_string(),
            format!("{:.1}%", 100.0 * row.culled as f64 / row.hidden as f64),
            row.wrongly_culled.to_string(),
            milliseconds(row.drawing),
            milliseconds(row.testing),
            milliseconds(row.render),
            format!("{:.2}", (row.drawing + row.testing).div_duration_f64(row.render)),
        ])?;
    }
    Ok(())
}
