//! Mesa's llvmpipe: indexed draws into a float depth buffer and a buffer of triangle numbers.

mod context;
mod labels;
mod program;
mod view;

use std::time::{Duration, Instant};

use glow::HasContext;
use hither::Pixels;
use hither::geometry::{Camera, Scene};
use hither::glam::DVec3;
use rayon::prelude::*;

use self::context::{Context, OSMESA};
use self::labels::label_vertices;
use self::program::Program;
use super::{FlatScene, fit_to_image};
use crate::Error;
use crate::contender::Contender;
use crate::flat_scene::Part;

pub(super) struct Llvmpipe {
    scene: Scene,
    origin: DVec3,
    parts: Vec<Part>,
    program: Program,
    preparation: Duration,
    depths: Vec<f32>,
    triangles: Vec<u32>,
}

pub(super) fn version() -> Result<String, Error> {
    describe(&mut Context::new()?)
}

/// The driver and its version, unless OSMesa has chosen another and far slower driver.
fn describe(context: &mut Context) -> Result<String, Error> {
    let [driver, version] = context.with(|gl| {
        // SAFETY: The context is current.
        Ok([glow::RENDERER, glow::VERSION].map(|key| unsafe { gl.get_parameter_string(key) }))
    })?;
    if !driver.starts_with("llvmpipe") {
        return Err(OSMESA.fault(format!("uses {driver}; set GALLIUM_DRIVER=llvmpipe")));
    }
    Ok(format!("{driver} in {}", &version[version.find("Mesa").unwrap_or(0)..]))
}

impl Llvmpipe {
    pub(super) fn new(flat: FlatScene) -> Result<Self, Error> {
        let FlatScene { source: scene, origin, mut positions, mut triangles, parts } = flat;
        let mut context = Context::new()?;
        describe(&mut context)?;

        let start = Instant::now();
        let labels = label_vertices(&mut positions, &mut triangles);
        let program = Program::new(context, &positions, &labels, &triangles)?;
        let (preparation, depths, triangles) = (start.elapsed(), Vec::new(), Vec::new());
        Ok(Self { scene, origin, parts, program, preparation, depths, triangles })
    }
}

impl Contender for Llvmpipe {
    fn render(&mut self, camera: &Camera) -> Result<Pixels<'_>, Error> {
        let projection = camera.projection(&self.scene)?;
        self.program.resize(camera.size())?;
        fit_to_image(&mut self.depths, camera.size())?;
        fit_to_image(&mut self.triangles, camera.size())?;

        let draws = view::draws(&self.parts, &projection);
        self.program.draw(view::clip_matrix(&projection, self.origin), &draws)?;
        self.program.read(&mut self.depths, &mut self.triangles)?;

        let (decode, width) = (view::depth_decoder(&projection), camera.size().0 as usize);
        let rows = self.depths.par_chunks_mut(width).zip(self.triangles.par_chunks(width));
        rows.for_each(|(depths, triangles)| {
            for (depth, &triangle) in depths.iter_mut().zip(triangles) {
                *depth = if triangle == Pixels::NOTHING { 0.0 } else { decode(*depth) };
            }
        });
        Ok(Pixels::new(camera.size(), &self.depths, &self.triangles)?)
    }

    fn preparation(&self) -> Duration {
        self.preparation
    }
}
