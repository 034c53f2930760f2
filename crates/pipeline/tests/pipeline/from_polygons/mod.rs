//! The strategies that make pixels of polygons, against the judge and against known answers.

mod agreement;
mod scanline;
mod warnock;

use hither_clip::ClipAndProject;
use hither_raster::GUARD_BAND;
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::{DVec2, DVec3, dvec2};
use hither_stage::geometry::{Camera, Lens, Scene};
use hither_stage::{
    Clusters, DepthPlane, Error, Frame, Pixels, Polygon, Polygons, VisibilityStage, kind,
};

trait Stage: VisibilityStage<Input = kind::Polygons, Output = kind::Pixels> + Default {}

impl<S: VisibilityStage<Input = kind::Polygons, Output = kind::Pixels> + Default> Stage for S {}

/// All that a stage says about a view.
#[derive(Debug, PartialEq)]
struct Picture {
    depths: Vec<f32>,
    triangles: Vec<u32>,
    samples_written: u64,
    splits: u64,
}

impl Picture {
    fn new(pixels: &Pixels, frame: &Frame) -> Self {
        Self {
            depths: pixels.depths().to_vec(),
            triangles: pixels.triangles().to_vec(),
            samples_written: frame.stats().counter("samples written"),
            splits: frame.stats().counter("splits"),
        }
    }
}

fn project() -> ClipAndProject {
    ClipAndProject::default().with_guard_band(GUARD_BAND)
}

fn render(stage: &mut impl Stage, scene: &Scene, camera: &Camera) -> Picture {
    let (arena, mut project) = (Bump::new(), project());
    let mut frame = Frame::new(scene, camera, &arena).unwrap();
    let clusters = Clusters::all(&mut frame);
    let polygons = project.run(&mut frame, clusters).unwrap();
    Picture::new(&stage.run(&mut frame, polygons).unwrap(), &frame)
}

/// A numbered polygon in the image: its outline, its depth at the origin and its slope.
struct Sheet(u32, Vec<DVec2>, f64, DVec2);

/// A polygon that reaches as far as the guard band round an image of this size.
fn wall(number: u32, (width, height): (u32, u32), depth: f64, slope: DVec2) -> Sheet {
    let min = DVec2::splat(-f64::from(GUARD_BAND));
    let max = DVec2::new(width.into(), height.into()) - min;
    Sheet(number, vec![min, min.with_x(max.x), max, max.with_x(min.x)], depth, slope)
}

/// Two walls that pass through each other between columns 19 and 20.
fn crossing_walls() -> [Sheet; 2] {
    let sheet = |number, depth, slope| {
        let outline = vec![dvec2(-8.0, -8.0), dvec2(248.0, -8.0), dvec2(-8.0, 248.0)];
        Sheet(number, outline, depth, dvec2(slope, 0.0))
    };
    [sheet(0, 500.0, 1.0), sheet(1, 540.0, -1.0)]
}

/// Runs a stage on polygons that no scene gave.
fn draw(stage: &mut impl Stage, size: (u32, u32), sheets: &[Sheet]) -> Result<Picture, Error> {
    let (scene, arena) = (Scene::new(), Bump::new());
    let camera = Camera::look_at(DVec3::ZERO, DVec3::NEG_Z, DVec3::Y, Lens::Parallel(1.0), size);
    let mut frame = Frame::new(&scene, &camera, &arena)?;
    let polygons = sheets.iter().map(|Sheet(number, outline, depth, slope)| {
        let plane = DepthPlane::new(DVec3::Z * depth, *slope);
        let vertices = outline.iter().map(|&point| point.extend(plane.at(point)));
        Polygon::new(*number, arena.alloc_slice_fill_iter(vertices), plane)
    });
    let polygons = Polygons::new(arena.alloc_slice_fill_iter(polygons));
    Ok(Picture::new(&stage.run(&mut frame, polygons)?, &frame))
}
