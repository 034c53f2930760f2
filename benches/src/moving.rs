//! What it costs that a scene changes from view to view.

use std::time::Duration;

use hither::geometry::{Material, Placement};
use hither::glam::{DAffine3, DQuat, DVec3, Vec3, dvec3};
use hither::stage::Kind;
use hither::{Camera, Framing, Pipeline, Scene, View};
use hither_fixtures::shapes;

use crate::Error;
use crate::timing::timed;

/// Round each ball, which then has about 250 triangles.
const SEGMENTS: u32 = 16;

/// Balls of one unit's radius in a cubic grid.
pub(crate) struct Swarm {
    scene: Scene,
    spacing: f64,
    camera: Camera,
}

/// What happens between two views.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Change {
    Nothing,
    Colour,
    OneMoves,
    AllMove,
}

/// Each time is the median of 15 views.
pub(crate) struct Measurement {
    /// For the first view.
    pub(crate) first_preparation: Duration,
    /// After the change.
    pub(crate) preparation: Duration,
    /// The change, the preparation and the view.
    pub(crate) frame: Duration,
}

impl Swarm {
    /// At a spacing below 2, each ball passes through its neighbours.
    pub(crate) fn new(
        count: usize,
        spacing: f64,
        size: (u32, u32),
    ) -> Result<Self, hither::geometry::Error> {
        let mut scene = Scene::new();
        let mesh = scene.add_mesh(shapes::sphere(DVec3::ZERO, 1.0, SEGMENTS))?;
        let material = scene.add_material(Material::new("paint"));
        for index in 0..count {
            let placement = Placement::new(scene.add_object(format!("ball {index}")), mesh);
            scene.place(
                placement.with_material(material).with_transform(pose(index, count, spacing, 0)),
            )?;
        }
        let camera = Framing::new(View::Iso).camera(&scene, size);
        Ok(Self { scene, spacing, camera })
    }

    pub(crate) fn triangle_count(&self) -> usize {
        self.scene.triangle_count()
    }

    pub(crate) fn measure<Output: Kind>(
        mut self,
        mut pipeline: Pipeline<Output>,
        change: Change,
    ) -> Result<Measurement, Error> {
        let first_preparation = pipeline.run_measured(&self.scene, &self.camera)?.1.preparation();
        let mut preparations = Vec::new();
        let (frame, ()) = timed(|| {
            self.change(change, preparations.len() + 1)?;
            preparations.push(pipeline.run_measured(&self.scene, &self.camera)?.1.preparation());
            Ok(())
        })?;
        preparations.sort_unstable();
        Ok(Measurement {
            first_preparation,
            preparation: preparations[preparations.len() / 2],
            frame,
        })
    }

    fn change(&mut self, change: Change, tick: usize) -> Result<(), hither::geometry::Error> {
        let count = self.scene.instances().len();
        let moving = match change {
            Change::Nothing => 0..0,
            Change::Colour => {
                self.scene.change_materials(|it| it.with_colour(Vec3::splat(1.0 / tick as f32)));
                0..0
            }
            // Another each time, inside the swarm and on its outside.
            Change::OneMoves => tick * 61 % count..tick * 61 % count + 1,
            Change::AllMove => 0..count,
        };
        for index in moving {
            self.scene.set_transform(index, pose(index, count, self.spacing, tick))?;
        }
        Ok(())
    }
}

/// Each ball circles its place in the grid, and spins.
fn pose(index: usize, count: usize, spacing: f64, tick: usize) -> DAffine3 {
    let side = libm::cbrt(count as f64).ceil() as usize;
    let place = [index % side, index / side % side, index / (side * side)].map(|it| it as f64);
    let (sin, cos) = libm::sincos(0.1 * tick as f64 + index as f64);
    let spin = DQuat::from_xyzw(0.6 * sin, 0.8 * sin, 0.0, cos);
    DAffine3::from_rotation_translation(
        spin,
        DVec3::from(place) * spacing + 0.05 * dvec3(cos, sin, 0.0),
    )
}
