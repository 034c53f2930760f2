//! `bench --shading`: pictures beside their depths and ids.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use super::Result;
use super::markdown::{Markdown, widest};
use super::model::{self, Model};
use super::size::Size;
use crate::shading::Measurement;

pub(super) fn run(models: &[PathBuf], size: Size) -> Result {
    let headings =
        ["Model", "Depths and ids ms", "Picture ms", "Ratio", "4 samples ms", "Shadows ms"];
    let names: Vec<String> = models.iter().map(|source| model::name_of(source)).collect();
    let mut table = Markdown::start(io::stdout(), &headings, &[widest(&names)])?;
    for (source, name) in models.iter().zip(names) {
        let model = Model::open(source)?;
        let row = Measurement::of(model.scene(), &model.cameras(size))?;
        let milliseconds = |time: Duration| format!("{:.2}", time.as_secs_f64() * 1e3);
        table.write_row([
            name,
            milliseconds(row.pixels),
            milliseconds(row.picture),
            format!("{:.2}", row.picture.div_duration_f64(row.pixels)),
            milliseconds(row.anti_aliased),
            milliseconds(row.shadowed),
        ])?;
    }
    Ok(())
}
