//! `bench rays` and `bench small`: Hither and Embree take turns in one process, so both meet the same machine.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use hither::{Camera, Pipeline, Scene};

use super::Result;
use super::markdown::{Markdown, UNKNOWN, widest};
use super::model::{Model, name_of};
use super::size::Size;
use crate::Error;
use crate::rays::{Caster, ROUNDS, Streams, Workload};
use crate::timing::stopwatch;

const SMALL: Size = Size(128, 128);

/// How often each of a model's cameras comes in a list of small views.
const REPEATS: usize = 24;

/// The least times of Hither, and of Embree if it takes part.
type Times = Vec<Duration>;

type Views<'v> = Box<dyn FnMut() -> std::result::Result<(), Error> + 'v>;

pub(super) fn rays(models: &[PathBuf], has_peer: bool) -> Result {
    let headings =
        ["Model", "Job", "Triangles", "Hither ms", "Embree ms", "Speed", "Hit %", "Differ"];
    let widths =
        [widest(models.iter().map(|it| name_of(it))), widest(Workload::ALL.map(Workload::name))];
    let mut table = Markdown::start(io::stdout(), &headings, &widths)?;
    let mut speeds = Vec::new();
    for source in models {
        let model = Model::open(source)?;
        let mut casters = casters(model.scene(), has_peer)?;
        let mut write_row = |job: &str, times: &Times, rest: [String; 2]| {
            let start =
                [name_of(source), job.to_owned(), model.scene().triangle_count().to_string()];
            table.write_row(start.into_iter().chain(cells(times, 1)).chain(rest))
        };
        let times = least_times(&mut casters, |it| it.build())?;
        write_row("building", &times, [UNKNOWN; 2].map(String::from))?;
        for workload in Workload::ALL {
            let rays = workload.rays(model.scene());
            for caster in &mut casters {
                caster.load(workload, &rays);
            }
            let times = least_times(&mut casters, |it| Ok(it.cast()))?;
            write_row(workload.name(), &times, agreement(&casters))?;
            speeds.extend(speed(&times).map(|it| (workload, it)));
        }
    }
    let without = |left_out: Workload| -> Vec<f64> {
        speeds.iter().filter(|(workload, _)| *workload != left_out).map(|&(_, it)| it).collect()
    };
    sum_up("Embree's single rays", &without(Workload::LidarInPackets))?;
    Ok(sum_up("Embree with packets for the lidar", &without(Workload::Lidar))?)
}

pub(super) fn small(models: &[PathBuf], has_peer: bool) -> Result {
    let headings = ["Model", "Triangles", "Hither ms", "Embree ms", "Speed"];
    let mut table =
        Markdown::start(io::stdout(), &headings, &[widest(models.iter().map(|it| name_of(it)))])?;
    let mut speeds = Vec::new();
    for source in models {
        let model = Model::open(source)?;
        let cameras = model.cameras(SMALL).repeat(REPEATS);
        let mut renderers = renderers(model.scene(), &cameras, has_peer)?;
        let timed = |views: &mut Views| {
            let (time, outcome) = stopwatch(views);
            outcome.map(|()| time)
        };
        let times = least_times(&mut renderers, timed)?;
        let start = [name_of(source), model.scene().triangle_count().to_string()];
        table.write_row(start.into_iter().chain(cells(&times, cameras.len())))?;
        speeds.extend(speed(&times));
    }
    Ok(sum_up("Embree", &speeds)?)
}

#[cfg_attr(
    not(feature = "peers"),
    expect(clippy::unnecessary_wraps, reason = "only a peer can fail")
)]
fn casters(scene: &Scene, has_peer: bool) -> Result<Vec<Box<dyn Caster>>> {
    let own: Box<dyn Caster> = Box::new(Streams::new(scene));
    #[cfg(feature = "peers")]
    if has_peer {
        let flat = crate::flat_scene::FlatScene::of(scene);
        return Ok(vec![own, Box::new(crate::peers::EmbreeCaster::new(flat)?)]);
    }
    _ = has_peer;
    Ok(vec![own])
}

/// Each renders all the views, side by side.
#[cfg_attr(
    not(feature = "peers"),
    expect(clippy::unnecessary_wraps, reason = "only a peer can fail")
)]
fn renderers<'v>(
    scene: &'v Scene,
    cameras: &'v [Camera],
    has_peer: bool,
) -> Result<Vec<Views<'v>>> {
    let make = || Ok(Pipeline::named("zbuffer")?);
    let own: Views = Box::new(move || hither::for_each_view(scene, cameras, make, |_, _| Ok(())));
    #[cfg(feature = "peers")]
    if has_peer {
        let embree = crate::peers::Embree::usual(crate::flat_scene::FlatScene::of(scene))?;
        return Ok(vec![own, Box::new(move || embree.render_side_by_side(cameras))]);
    }
    _ = has_peer;
    Ok(vec![own])
}

fn least_times<Contender>(
    contenders: &mut [Contender],
    timed: impl Fn(&mut Contender) -> std::result::Result<Duration, Error>,
) -> Result<Times> {
    let mut least = vec![Duration::MAX; contenders.len()];
    for _ in 0..ROUNDS {
        for (contender, least) in contenders.iter_mut().zip(&mut least) {
            *least = timed(contender)?.min(*least);
        }
    }
    Ok(least)
}

/// The share of the rays that hit, and for how many the peer says otherwise.
fn agreement(casters: &[Box<dyn Caster>]) -> [String; 2] {
    let own = casters[0].hits();
    let share = own.iter().filter(|&&it| it).count() as f64 / own.len() as f64;
    let differing =
        casters.get(1).map(|peer| peer.hits().iter().zip(&own).filter(|(a, b)| a != b).count());
    [format!("{:.0}", 100.0 * share), differing.map_or(UNKNOWN.to_owned(), |it| it.to_string())]
}

fn speed(times: &Times) -> Option<f64> {
    Some(times.get(1)?.div_duration_f64(times[0]))
}

/// The times for one of so many jobs, and Hither's speed.
fn cells(times: &Times, jobs: usize) -> [String; 3] {
    let digits = if jobs == 1 { 1 } else { 3 };
    let milliseconds =
        |time: &Duration| format!("{:.digits$}", time.as_secs_f64() * 1e3 / jobs as f64);
    let cells = [
        times.first().map(milliseconds),
        times.get(1).map(milliseconds),
        speed(times).map(|it| format!("{it:.2}")),
    ];
    cells.map(|cell| cell.unwrap_or_else(|| UNKNOWN.to_owned()))
}

fn sum_up(peer: &str, speeds: &[f64]) -> io::Result<()> {
    let Some(least) = speeds.iter().copied().reduce(f64::min) else { return Ok(()) };
    let mean = libm::exp(speeds.iter().copied().map(libm::log).sum::<f64>() / speeds.len() as f64);
    writeln!(
        io::stdout(),
        "\nSpeed beside {peer}: {mean:.2} as a geometric mean, and {least:.2} at the least."
    )
}
