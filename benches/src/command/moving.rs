//! `bench moving`: frames of a scene that changes.

use std::io;
use std::time::Duration;

use hither::{Options, Strategies};

use super::Result;
use super::markdown::{Markdown, widest};
use crate::moving::{Change, Swarm};

const APART: f64 = 3.0;
const PIERCING: f64 = 1.8;

const ROWS: [(&str, &str, usize, f64, Change); 8] = [
    ("zbuffer", "nothing", 10_000, APART, Change::Nothing),
    ("zbuffer", "all move", 10_000, APART, Change::AllMove),
    ("raycast", "nothing", 10_000, APART, Change::Nothing),
    ("raycast", "all move", 10_000, APART, Change::AllMove),
    ("roberts", "a colour", 1000, APART, Change::Colour),
    ("roberts", "one moves", 1000, APART, Change::OneMoves),
    ("roberts", "one moves; all pierce", 1000, PIERCING, Change::OneMoves),
    ("roberts", "all move", 1000, APART, Change::AllMove),
];

pub(super) fn run(strategies: &Strategies, size: (u32, u32)) -> Result {
    let headings = [
        "Strategy",
        "Change",
        "Instances",
        "Triangles",
        "Frame ms",
        "Preparation ms",
        "First preparation ms",
        "Ratio",
    ];
    let names = [widest(ROWS.map(|row| row.0)), widest(ROWS.map(|row| row.1))];
    let mut table = Markdown::start(io::stdout(), &headings, &names)?;
    for (name, words, count, spacing, change) in ROWS {
        let strategy = strategies.get(name)?;
        let swarm = Swarm::new(count, spacing, size)?;
        let triangles = swarm.triangle_count();
        let row = match strategy.line_drawing(&Options::default()) {
            Ok(pipeline) => swarm.measure(pipeline, change)?,
            Err(_) => swarm.measure(strategy.pipeline(&Options::default())?, change)?,
        };
        let milliseconds = |time: Duration| format!("{:.2}", time.as_secs_f64() * 1e3);
        table.write_row([
            name.to_owned(),
            words.to_owned(),
            count.to_string(),
            triangles.to_string(),
            milliseconds(row.frame),
            milliseconds(row.preparation),
            milliseconds(row.first_preparation),
            format!("{:.3}", row.preparation.div_duration_f64(row.first_preparation)),
        ])?;
    }
    Ok(())
}
