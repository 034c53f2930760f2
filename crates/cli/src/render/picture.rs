//! The options that say how the picture looks.

use std::path::PathBuf;

use clap::Args;
use hither::geometry::{Alpha, Material};
use hither::glam::{DVec3, Vec3};
use hither::import::Importer;
use hither::shade::{Light, Lighting, Samples, Shade, Shading};
use hither::stage::kind;
use hither::{Pipeline, Scene};

use crate::failure::Failure;
use crate::{reading, values};

const SAMPLES: &[(&str, Samples)] =
    &[("1", Samples::One), ("4", Samples::Four), ("8", Samples::Eight), ("16", Samples::Sixteen)];

/// With the given lights, which share the rest, a white face that is turned to them is just white.
const AMBIENT: f32 = 0.2;

#[derive(Debug, Args)]
#[command(next_help_heading = "Picture")]
pub(super) struct Picture {
    /// How the picture is lit; smooth keeps creases sharp
    #[arg(long, value_name = "STYLE", default_value = "smooth")]
    #[arg(value_parser = values::one_of(values::SHADINGS), ignore_case = true)]
    shading: Shading,

    /// The picture's background: white, black, RRGGBB or RRGGBBAA
    #[arg(long, value_name = "COLOUR", default_value = "transparent", value_parser = values::colour)]
    background: [u8; 4],

    /// A distant light in this direction, plus ambient, in place of the default lights
    #[arg(long, value_name = "X,Y,Z", value_parser = values::direction, allow_hyphen_values = true)]
    light: Vec<DVec3>,

    /// Likewise, a light at this point
    #[arg(long, value_name = "X,Y,Z", value_parser = values::vector, allow_hyphen_values = true)]
    point_light: Vec<DVec3>,

    /// Cast shadows
    #[arg(long)]
    shadows: bool,

    /// Samples in a pixel, for anti-aliasing; depths and ids are never blended
    #[arg(long, value_name = "N", default_value = "4", value_parser = values::one_of(SAMPLES))]
    samples: Samples,

    /// A PNG, JPEG, WebP, BMP or TGA for the surfaces that have texture coordinates but no texture
    #[arg(long, value_name = "FILE")]
    pub(super) texture: Option<PathBuf>,

    /// Treat every surface as opaque and without holes, in depths and ids too
    #[arg(long)]
    opaque: bool,
}

impl Picture {
    /// Changes the scene's materials as the options say.
    pub(super) fn dress(&self, scene: &mut Scene, importer: &Importer) -> Result<(), Failure> {
        if let Some(path) = &self.texture {
            let texture = importer.load_texture(path).map_err(reading::with_option)?;
            let plain = scene.add_material(Material::new("plain"));
            for index in 0..scene.instances().len() {
                if scene.instances()[index].material().is_none() {
                    scene.set_material(index, plain)?;
                }
            }
            scene.change_materials(|it| {
                if it.texture().is_some() { it } else { it.with_texture(texture.clone()) }
            });
        }
        if self.opaque {
            scene.change_materials(|material| material.with_alpha(Alpha::Ignore));
        }
        Ok(())
    }

    /// `for_light` makes the pipeline that finds the shadows.
    pub(super) fn pipeline(
        &self,
        visibility: Pipeline,
        for_light: impl FnOnce() -> Result<Pipeline, Failure>,
    ) -> Result<Pipeline<kind::Image>, Failure> {
        let shade = self.shade();
        let shade =
            if self.shadows { shade.with_shadows(for_light()?.into_stage()) } else { shade };
        Ok(visibility.shaded(shade, self.samples))
    }

    /// What to shade a stream of rows with. `None` if the picture needs the whole image, or if that takes
    /// less memory than the tables of triangles that a stream keeps for all samples at once.
    pub(super) fn for_rows(&self, scene: &Scene, size: (u32, u32)) -> Option<(Shade, Samples)> {
        const BYTES_FOR_A_PIXEL: usize = 20;
        const BYTES_FOR_A_TRIANGLE: usize = 70;
        let image = (size.0 as usize * size.1 as usize).saturating_mul(BYTES_FOR_A_PIXEL);
        let further_sweeps = if self.samples == Samples::One { 0 } else { self.samples.count() };
        let tables = scene.triangle_count().saturating_mul(BYTES_FOR_A_TRIANGLE * further_sweeps);
        (!self.shadows && tables <= image).then(|| (self.shade(), self.samples))
    }

    fn shade(&self) -> Shade {
        Shade::new(self.shading).with_background(self.background).with_lighting(self.lighting())
    }

    fn lighting(&self) -> Lighting {
        let count = self.light.len() + self.point_light.len();
        if count == 0 {
            return Lighting::studio();
        }
        let colour = Vec3::splat((1.0 - AMBIENT) / count as f32);
        let distant = self.light.iter().map(|&towards| Light::distant(towards, colour));
        let points = self.point_light.iter().map(|&position| Light::point(position, colour));
        distant.chain(points).fold(Lighting::ambient(Vec3::splat(AMBIENT)), Lighting::with)
    }
}
