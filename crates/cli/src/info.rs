//! `hither info`.

use clap::Args;
use hither::geometry::UpAxis;
use hither::import::StoredCamera;
use serde::Serialize;

use crate::failure::Failure;
use crate::messages;
use crate::model::{Assembly, Models};

const EXAMPLES: &str = "\
Examples:
  hither info part.3mf          as a table
  hither info scene.glb --json  for a program";

/// Say what a model's file holds
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Info {
    #[command(flatten)]
    models: Models,

    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// Counts and measures are over the instances that are shown, in the file's own units and axes.
#[derive(Debug, Serialize)]
struct Summary<'m> {
    format: &'static str,
    triangles: usize,
    vertices: usize,
    area: f64,
    bounds: [[f64; 3]; 2],
    up: &'static str,
    millimetres_per_unit: Option<f64>,
    closed: bool,
    outward_wound: bool,
    meshes: usize,
    instances: usize,
    materials: usize,
    objects: Vec<&'m str>,
    cameras: Vec<&'m str>,
}

impl Info {
    pub(crate) fn run(&self) -> Result<(), Failure> {
        let model = self.models.load(&self.models.paths)?;
        let summary = Summary::of(&model);
        messages::print(&if self.json { serde_json::to_string(&summary)? } else { summary.table() })
    }
}

impl<'m> Summary<'m> {
    fn of(model: &'m Assembly) -> Self {
        let scene = &model.scene;
        let meshes = || scene.shown_instances().map(hither::geometry::Instance::mesh);
        let bounds = scene.bounds();
        Self {
            format: model.format.name(),
            triangles: meshes().map(hither::Mesh::triangle_count).sum(),
            vertices: meshes().map(|mesh| mesh.positions().len()).sum(),
            area: scene.area(),
            bounds: [bounds.min().to_array(), bounds.max().to_array()],
            up: if scene.up() == UpAxis::Z { "z" } else { "y" },
            millimetres_per_unit: scene.millimetres_per_unit(),
            closed: meshes().all(hither::Mesh::is_closed),
            outward_wound: meshes().all(hither::Mesh::is_outward_wound),
            meshes: scene.meshes().len(),
            instances: meshes().count(),
            materials: scene.materials().len(),
            objects: scene.objects().map(|(_, name)| name).collect(),
            cameras: model.cameras.iter().map(StoredCamera::name).collect(),
        }
    }

    fn table(&self) -> String {
        let [min, max] = self.bounds;
        let size = [0, 1, 2].map(|axis| short(max[axis] - min[axis]));
        let [min, max] = self.bounds.map(|corner| corner.map(short).join(", "));
        let unit = self.millimetres_per_unit.map(|it| format!("{} mm", short(it)));
        let surface = match (self.closed, self.outward_wound) {
            (true, true) => "closed, wound outwards",
            (true, false) => "closed, not all wound outwards",
            (false, _) => "not closed",
        };
        let rows = [
            ("format", self.format.to_owned()),
            ("triangles", self.triangles.to_string()),
            ("vertices", self.vertices.to_string()),
            ("size", size.join(" × ")),
            ("bounds", format!("({min}) to ({max})")),
            ("area", short(self.area)),
            ("unit", unit.unwrap_or_else(|| "not given".to_owned())),
            ("up", self.up.to_owned()),
            ("surface", surface.to_owned()),
            ("meshes", self.meshes.to_string()),
            ("instances", self.instances.to_string()),
            ("materials", self.materials.to_string()),
            ("objects", counted(&self.objects)),
            ("cameras", counted(&self.cameras)),
        ];
        rows.map(|(name, value)| format!("{name:<10} {value}")).join("\n")
    }
}

/// How many names there are, and the first few.
fn counted(all: &[&str]) -> String {
    const SHOWN: usize = 5;
    // Quoting keeps a name's control characters away from the terminal.
    let names: Vec<_> = all.iter().take(SHOWN).map(|it| format!("{it:?}")).collect();
    let more = if all.len() > SHOWN { ", …" } else { "" };
    if all.is_empty() {
        "0".to_owned()
    } else {
        format!("{}: {}{more}", all.len(), names.join(", "))
    }
}

/// A number to seven significant digits, which hides the rounding of files in `f32`.
fn short(number: f64) -> String {
    format!("{number:.6e}").parse().unwrap_or(number).to_string()
}
