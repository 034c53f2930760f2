//! `bench clip`: the clippers beside each other and beside other crates.

use std::io::{self, Write};
use std::time::Duration;

use super::Result;
use super::markdown::{Markdown, UNKNOWN, widest};
use super::trial::Trial;
use crate::clipping::{Figure, PolygonClipper, PolygonMeasurement, SegmentClipper, Traffic};

/// Too many for the processor to learn their branches, and few enough to stay in its last cache.
const SEGMENTS: usize = 100_000;

pub(super) fn run() -> Result {
    polygons()?;
    writeln!(io::stdout())?;
    segments()
}

fn polygons() -> Result {
    let headings = [
        "Figure",
        "Clipper",
        "Edges in",
        "Edges out",
        "Time ms",
        "Ratio",
        "Memory MB",
        "Area off by",
    ];
    let names = [
        widest(Figure::ALL.map(Figure::name)),
        widest(PolygonClipper::ALL.map(PolygonClipper::name)),
    ];
    let mut table = Markdown::start(io::stdout(), &headings, &names)?;
    for (figure, times) in Figure::ALL.into_iter().flat_map(|figure| [(figure, 1), (figure, 10)]) {
        let (edges, mut vatti) = (figure.usual_edges() * times, None);
        let edge_count = figure.case(edges).edge_count();
        for clipper in PolygonClipper::ALL {
            let answer = Trial::Clipper { clipper, figure, edges }.run_apart(Duration::MAX)?;
            let Some(row): Option<PolygonMeasurement> = answer.flatten() else { continue };
            let vatti = *vatti.get_or_insert(row);
            table.write_row([
                figure.name().to_owned(),
                clipper.name().to_owned(),
                edge_count.to_string(),
                row.corners.to_string(),
                format!("{:.2}", row.time.as_secs_f64() * 1e3),
                format!("{:.2}", row.time.div_duration_f64(vatti.time)),
                row.memory.map_or(UNKNOWN.into(), |bytes| format!("{:.1}", bytes as f64 / 1e6)),
                format!("{:.0e}", (row.area / vatti.area - 1.0).abs()).replace("0e0", "0"),
            ])?;
        }
    }
    Ok(())
}

fn segments() -> Result {
    let headings = ["Segments", "Clipper", "Share kept", "ns each", "Ratio"];
    let names = [
        widest(Traffic::ALL.map(Traffic::name)),
        widest(SegmentClipper::all().map(SegmentClipper::name)),
    ];
    let mut table = Markdown::start(io::stdout(), &headings, &names)?;
    for traffic in Traffic::ALL {
        let segments = traffic.segments(SEGMENTS);
        let rows = SegmentClipper::all().map(|clipper| Ok((clipper, clipper.measure(&segments)?)));
        let rows = rows.collect::<Result<Vec<_>>>()?;
        let fastest = rows.iter().map(|(_, (time, _))| *time).min().unwrap_or_default();
        for (clipper, (time, kept)) in rows {
            table.write_row([
                traffic.name().to_owned(),
                clipper.name().to_owned(),
                format!("{:.3}", kept as f64 / SEGMENTS as f64),
                format!("{:.1}", time.as_secs_f64() * 1e9 / SEGMENTS as f64),
                format!("{:.2}", time.div_duration_f64(fastest)),
            ])?;
        }
    }
    Ok(())
}
