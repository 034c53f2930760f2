//! `bench load`: the readers beside other crates', at two sizes.

use std::io;
use std::time::Duration;

use hither::glam::DVec3;
use hither_fixtures::shapes;

use super::Result;
use super::markdown::{Markdown, UNKNOWN, widest};
use super::trial::Trial;
use crate::loading::{Encoding, Measurement};

/// Round a ball, which then has about one and ten million triangles.
const SEGMENTS: [u32; 2] = [1000, 3162];

pub(super) fn run() -> Result {
    let headings = ["Format", "Reader", "Triangles", "Time ms", "Ratio", "Memory MB"];
    let mut table =
        Markdown::start(io::stdout(), &headings, &[widest(Encoding::ALL.map(Encoding::name)), 6])?;
    let file = tempfile::NamedTempFile::new()?;
    for segments in SEGMENTS {
        let mesh = shapes::sphere(DVec3::ZERO, 50.0, segments);
        for encoding in Encoding::ALL {
            encoding.write(file.path(), &mesh)?;
            let mut own = None;
            for (index, (name, _)) in encoding.readers().into_iter().enumerate() {
                let trial = Trial::Reader { encoding, index, path: file.path().into() };
                let row: Measurement = trial.run_apart(Duration::MAX)?.ok_or("no answer")?;
                table.write_row([
                    encoding.name().to_owned(),
                    name.to_owned(),
                    row.triangles.to_string(),
                    row.time.as_millis().to_string(),
                    format!("{:.2}", row.time.div_duration_f64(*own.get_or_insert(row.time))),
                    row.memory.map_or(UNKNOWN.into(), |bytes| (bytes / 1_000_000).to_string()),
                ])?;
            }
        }
    }
    Ok(())
}
