//! `cargo xtask bench load`: the readers beside other crates', at two sizes.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use hither::glam::DVec3;
use hither_benches::loading::{Encoding, Measurement};
use hither_fixtures::shapes;

use super::markdown::{Markdown, UNKNOWN, widest};
use super::trial::apart;
use crate::Result;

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
                let trial = serde_json::to_string(&(encoding, index, file.path()))?;
                let row: Measurement =
                    apart("measure-reader", [trial], Duration::MAX)?.ok_or("no answer")?;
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

/// Measures the row that `trial` describes in JSON, and prints the answer likewise.
pub(crate) fn run_trial(trial: &str) -> Result {
    let (encoding, index, path): (Encoding, usize, PathBuf) = serde_json::from_str(trial)?;
    let (_, read) = *encoding.readers().get(index).ok_or("there is no such reader")?;
    Ok(serde_json::to_writer(io::stdout(), &Measurement::of(read, &path)?)?)
}
