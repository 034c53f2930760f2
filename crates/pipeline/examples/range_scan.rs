//! Scans a model from eight sides with a calibrated camera, on all threads. For each view it writes the
//! ranges, the normals and a point cloud into a folder, and says what was seen.
//!
//! `cargo run --release --example range_scan -- fixtures/models/part.obj scans`

use std::io::{Write, stdout};
use std::path::PathBuf;

use hither::export::{exr, npy, ply, save};
use hither::glam::{DMat3, DMat4, DVec3, dvec3};
use hither::stage::{DepthMeasure, NormalSpace};
use hither::{Camera, Pipeline, Scan};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

fn main() -> Result {
    let mut arguments = std::env::args_os().skip(1).map(PathBuf::from);
    let (model, folder) =
        arguments.next().zip(arguments.next()).ok_or("name a model and a folder")?;
    let scene = hither::import::load(model)?;
    std::fs::create_dir_all(&folder)?;

    // In OpenCV's convention, looking along z at the origin, which the views then circle.
    let intrinsics =
        DMat3::from_cols(dvec3(525.0, 0.0, 0.0), dvec3(0.0, 525.0, 0.0), dvec3(319.5, 239.5, 1.0));
    let reach = scene.bounds().min().abs().max(scene.bounds().max().abs()).length();
    let first = Camera::from_opencv(
        intrinsics,
        DMat4::from_translation(DVec3::Z * 2.5 * reach),
        (640, 480),
    );
    let cameras: Vec<Camera> = first.orbit(DVec3::Y, 8).collect();

    let pipeline = || -> Result<Pipeline> { Ok(Pipeline::named("zbuffer")?) };
    hither::for_each_view(&scene, &cameras, pipeline, |view, pixels| {
        let scan = Scan::new(&scene, &cameras[view], pixels)?;
        let path = |name: &str| folder.join(format!("{view}-{name}"));
        save(path("range.exr"), |out| exr::write_depths(out, scan.depths(DepthMeasure::AlongRay)))?;
        save(path("normals.npy"), |out| npy::write_normals(out, &scan, NormalSpace::Camera))?;
        save(path("points.ply"), |out| ply::write_points(out, &scan))?;

        let visible = scan.visible();
        let (faces, vertices) = (visible.faces().len(), visible.vertices().len());
        let middle =
            scan.at(320, 240).map(|point| (point.triangle().number(), point.barycentrics()));
        Ok(writeln!(
            stdout(),
            "view {view}: {faces} faces, {vertices} vertices; in the middle {middle:.2?}"
        )?)
    })
}
