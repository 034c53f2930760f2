//! The strategies that give exact visible polygons.

mod behaviour;
mod correctness;

use hither::clip::ClipAndProject;
use hither::cull::CullMode;
use hither::geometry::polygon;
use hither::glam::{DVec2, DVec3, dvec3};
use hither::stage::{Error, Stats, kind};
use hither::{Camera, Lens, Mesh, Options, Pipeline, Scene, Strategies, Strategy, VisibilityStage};

/// A triangle's number, and the rings of a visible part of it.
type Region = (u32, Vec<Vec<DVec2>>);

/// Without culling, so that they have the backs to hide as well.
fn options() -> Options {
    Options::default().with_cull_mode(CullMode::None)
}

fn strategies() -> Vec<Strategy> {
    let all: Vec<_> =
        Strategies::built_in().iter().filter(|it| it.result_kind() == "regions").cloned().collect();
    assert!(all.len() >= 2);
    all
}

fn regions(strategy: &Strategy, scene: &Scene, camera: &Camera) -> (Vec<Region>, Stats) {
    println!("{}", strategy.name());
    run(strategy.pipeline_to(&options()).unwrap(), scene, camera).unwrap()
}

fn projected_then(
    stage: impl VisibilityStage<Input = kind::Polygons, Output = kind::Regions> + 'static,
) -> Pipeline<kind::Regions> {
    Pipeline::new(ClipAndProject::default().then(stage))
}

fn run(
    mut pipeline: Pipeline<kind::Regions>,
    scene: &Scene,
    camera: &Camera,
) -> Result<(Vec<Region>, Stats), Error> {
    let (regions, stats) = pipeline.run_measured(scene, camera)?;
    let owned = regions
        .as_slice()
        .iter()
        .map(|it| (it.triangle(), it.rings().iter().map(|it| it.to_vec()).collect()));
    Ok((owned.collect(), stats))
}

fn area((_, rings): &Region) -> f64 {
    let area = |ring: &Vec<DVec2>| polygon::signed_area(ring).abs();
    area(&rings[0]) - rings[1..].iter().map(area).sum::<f64>()
}

fn triangle(corners: [[f64; 3]; 3]) -> Mesh {
    Mesh::new(corners.map(DVec3::from).into(), vec![[0, 1, 2]]).unwrap()
}

fn square(half: f64, z: f64) -> [DVec3; 4] {
    [(-half, -half), (half, -half), (half, half), (-half, half)].map(|(x, y)| dvec3(x, y, z))
}

fn camera(eye: DVec3, lens: Lens) -> Camera {
    Camera::look_at(eye, DVec3::ZERO, DVec3::Y, lens, (48, 48))
}

/// A view in which no edge is level and every crossing has to be rounded.
fn oblique() -> Camera {
    camera(dvec3(1.3, -0.9, 7.0), Lens::Perspective(50.0))
}
