//! Blender's Line Art, in a process of its own. `line_art.py` is the other half.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::Duration;

use hither::Scene;
use hither::geometry::Projection;
use hither::glam::{DVec2, DVec3, dvec2, dvec3};
use serde::Deserialize;
use serde_json::json;

use super::Drawn;
use crate::Error;
use crate::flat_scene::FlatScene;

const SCRIPT: &str = include_str!("line_art.py");

/// Starts the one line of Blender's output that is the script's.
const MARK: &str = "drawn: ";

/// Line Art has fixed tolerances, so each scene is scaled to this size.
const SPAN: f64 = 200.0;

#[derive(Deserialize)]
struct Answer {
    seconds: f64,
    peak_memory: Option<u64>,
    strokes: Vec<Vec<[f64; 3]>>,
}

/// The name and version that the installed Blender reports.
pub(crate) fn version() -> Result<String, Error> {
    let output = Command::new("blender").arg("--version").output().map_err(blame)?;
    let text = String::from_utf8_lossy(&output.stdout);
    let line = text.lines().find(|it| it.starts_with("Blender"));
    line.map(str::to_owned).ok_or_else(|| fault("did not tell its version"))
}

pub(super) fn draw(scene: &Scene, projection: &Projection) -> Result<Drawn, Error> {
    // Blender's camera stays at the origin, with y up, and looks down z.
    let scale = SPAN / scene.bounds().size().length().max(f64::MIN_POSITIVE);
    let (flat, to_blender) = (FlatScene::of(scene), dvec3(scale, -scale, -scale));
    let positions: Vec<_> = (flat.positions_in_world())
        .map(|it| projection.view_from_world().transform_point3(it) * to_blender)
        .map(|it| it.as_vec3().to_array())
        .collect();
    let (width, height) = projection.size();
    let (start, direction) = projection.ray_in_view(dvec2(f64::from(width) / 2.0, 0.0));
    let job = json!({
        "size": [width, height],
        "is_parallel": projection.is_parallel(),
        "half_height": if projection.is_parallel() { -start.y * scale } else { -direction.y / direction.z },
        "near": projection.near() * scale,
        "far": projection.far() * scale,
        "positions": positions.len(),
        "triangles": flat.triangles().len(),
    });
    let parts = [
        format!("{job}\n").into_bytes(),
        bytemuck::cast_slice(&positions).to_vec(),
        bytemuck::cast_slice(flat.triangles()).to_vec(),
    ];
    let Answer { seconds, peak_memory, strokes } = ask(&parts.concat())?;

    let world_from_view = projection.view_from_world().inverse();
    let in_image = |point: &[f64; 3]| -> Option<DVec2> {
        let in_view = DVec3::from(*point) / to_blender;
        Some(projection.project(world_from_view.transform_point3(in_view))?.0)
    };
    let strokes = strokes.iter().map(|it| it.iter().filter_map(in_image).collect()).collect();
    let time = Duration::try_from_secs_f64(seconds).map_err(|_| fault("gave no time"))?;
    Ok(Drawn { strokes, time, again: None, peak_memory })
}

/// The script ends when its input is closed, so Blender never outlives this process.
fn ask(job: &[u8]) -> Result<Answer, Error> {
    let mut command = Command::new("blender");
    command.args(["--background", "--factory-startup", "--python-expr", SCRIPT]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().map_err(blame)?;
    let answer = child.stdin.as_mut().zip(child.stdout.as_mut()).and_then(|(input, output)| {
        input.write_all(job).ok()?;
        let mut lines = BufReader::new(output).lines().map_while(Result::ok);
        lines.find_map(|line| serde_json::from_str(line.strip_prefix(MARK)?).ok())
    });
    child.wait().map_err(blame)?;
    answer.ok_or_else(|| fault("made no drawing; the script is written for Blender 3.4"))
}

#[expect(clippy::needless_pass_by_value, reason = "it is made for `map_err`")]
fn blame(cause: io::Error) -> Error {
    match cause.kind() {
        io::ErrorKind::NotFound => {
            Error::NotInstalled { library: "Blender", debian: "blender", fedora: "blender" }
        }
        _ => fault(&format!("cannot be run: {cause}")),
    }
}

fn fault(fault: &str) -> Error {
    Error::Peer { library: "Blender", fault: fault.to_owned() }
}
