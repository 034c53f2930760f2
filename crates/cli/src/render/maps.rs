//! The files that hold measurements.

use std::io::Write;

use clap::Args;
use hither::export::{self, RowFormat, exr, json, npy, ply, png};
use hither::raster::Layers;
use hither::stage::{DepthMeasure, NormalSpace, Scan};
use hither::{Budget, Camera, Pixels, Scene};

use crate::failure::Failure;
use crate::output_name::{OutputName, Pattern};
use crate::run::Shot;
use crate::values;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Format {
    Npy,
    Exr,
    Png,
}

const FOR_FLOATS: &[(&str, Format)] =
    &[("npy", Format::Npy), ("exr", Format::Exr), ("png", Format::Png)];

const MEASURES: &[(&str, DepthMeasure)] = &[
    ("axis", DepthMeasure::AlongAxis),
    ("ray", DepthMeasure::AlongRay),
    ("window", DepthMeasure::Window),
];

const SPACES: &[(&str, NormalSpace)] =
    &[("world", NormalSpace::World), ("camera", NormalSpace::Camera)];

#[derive(Clone, Debug, Args)]
pub(super) struct Maps {
    /// Depths, 0 for nothing: .npy or .exr (f32), or .png (16 bits, scaled)
    #[arg(long, value_name = "FILE", value_parser = OutputName::parser(FOR_FLOATS))]
    depth: Option<OutputName<Format>>,

    /// Along the view axis, along each ray, or from 0 at near to 1 at far and for nothing
    #[arg(long, value_name = "MEASURE", default_value = "axis")]
    #[arg(value_parser = values::one_of(MEASURES), ignore_case = true)]
    depth_measure: DepthMeasure,

    /// What depths are multiplied by for a .png [default: 1000, or 65535 for window]
    #[arg(long, value_name = "FACTOR", value_parser = values::positive)]
    #[arg(hide_short_help = true)]
    depth_scale: Option<f64>,

    /// Triangle numbers, -1 for nothing: .npy (i32)
    #[arg(long, value_name = "FILE", value_parser = OutputName::parser(&[("npy", ())]))]
    ids: Option<OutputName<()>>,

    /// Object numbers: .npy (i32, -1 for nothing) or .png (16 bits, plus 1)
    #[arg(long, value_name = "FILE")]
    #[arg(value_parser = OutputName::parser(&[("npy", Format::Npy), ("png", Format::Png)]))]
    objects: Option<OutputName<Format>>,

    /// The faces' unit normals, turned to the camera: .npy or .exr (f32), or .png
    #[arg(long, value_name = "FILE", value_parser = OutputName::parser(FOR_FLOATS))]
    normals: Option<OutputName<Format>>,

    /// The normals' axes; the camera's are x right, y down, z forward
    #[arg(long, value_name = "AXES", default_value = "world")]
    #[arg(value_parser = values::one_of(SPACES), ignore_case = true)]
    #[arg(hide_short_help = true)]
    normal_space: NormalSpace,

    /// The range scan as a point cloud
    #[arg(long, value_name = "FILE.ply", value_parser = OutputName::parser(&[("ply", ())]))]
    points: Option<OutputName<()>>,

    /// The faces and objects that pixels show, with their counts, and vertices to within a pixel
    #[arg(long, value_name = "FILE.json", value_parser = OutputName::parser(&[("json", ())]))]
    #[arg(hide_short_help = true)]
    visible: Option<OutputName<()>>,
}

impl Maps {
    /// Each with its option.
    pub(super) fn names(&self) -> impl Iterator<Item = (&'static str, &Pattern)> {
        let names = [
            ("--depth", self.depth.as_ref().map(OutputName::pattern)),
            ("--ids", self.ids.as_ref().map(OutputName::pattern)),
            ("--objects", self.objects.as_ref().map(OutputName::pattern)),
            ("--normals", self.normals.as_ref().map(OutputName::pattern)),
            ("--points", self.points.as_ref().map(OutputName::pattern)),
            ("--visible", self.visible.as_ref().map(OutputName::pattern)),
        ];
        names.into_iter().filter_map(|(option, name)| Some((option, name?)))
    }

    /// Those that can be written row by row.
    pub(super) fn as_rows(&self) -> impl Iterator<Item = OutputName<RowFormat>> {
        let (measure, space) = (self.depth_measure, self.normal_space);
        let depth = self.depth.as_ref().map(|name| {
            name.with_format(match name.format {
                Format::Npy => RowFormat::NpyDepths(measure),
                Format::Exr => RowFormat::ExrDepths(measure),
                Format::Png => RowFormat::PngDepths(measure, self.depth_scale()),
            })
        });
        let ids = self.ids.as_ref().map(|name| name.with_format(RowFormat::NpyTriangles));
        let objects = self.objects.as_ref().map(|name| {
            name.with_format(match name.format {
                Format::Png => RowFormat::PngObjects,
                _ => RowFormat::NpyObjects,
            })
        });
        let normals = self.normals.as_ref().map(|name| {
            name.with_format(match name.format {
                Format::Npy => RowFormat::NpyNormals(space),
                Format::Exr => RowFormat::ExrNormals(space),
                Format::Png => RowFormat::PngNormals(space),
            })
        });
        [depth, ids, objects, normals].into_iter().flatten()
    }

    /// Past 90° from the axis, depth along it is negative, and there is no near plane.
    pub(super) fn check_lens(&self, scene: &Scene, camera: &Camera) -> Result<(), Failure> {
        let what = match (self.depth.as_ref().map(|name| name.format), self.depth_measure) {
            (Some(_), DepthMeasure::Window) => "window depth",
            (Some(Format::Png), DepthMeasure::AlongAxis) => "a PNG of depths along the axis",
            _ => return Ok(()),
        };
        if camera.curved_lens().is_none() || !camera.projection_through_lens(scene)?.is_wide() {
            return Ok(());
        }
        Err(Failure::usage(format_args!(
            "--depth: the lens sees past 90° from its axis, which {what} cannot hold; use --depth-measure ray"
        )))
    }

    pub(super) fn save(&self, view: Shot, pixels: Pixels, budget: Budget) -> Result<(), Failure> {
        view.note_if_empty(pixels.uncut().is_blank());
        if self.names().next().is_none() {
            return Ok(());
        }
        let layers = Layers::new(
            view.scene,
            &view.camera.projection_through_lens(view.scene)?,
            pixels.deferred(),
        );
        view.note_translucence(|| !pixels.fragments().is_empty() || layers.show_before(0, &pixels));
        // Only this one counts fragments.
        let listed;
        let pixels = if self.visible.is_some() && layers.may_be_translucent() {
            listed = layers.list(&pixels, budget)?;
            pixels.with_fragments(&listed)?
        } else {
            pixels
        };
        let (scan, space) = (Scan::new(view.scene, view.camera, pixels)?, self.normal_space);
        save(self.depth.as_ref(), view, |out, format| self.write_depths(out, format, &scan))?;
        save(self.ids.as_ref(), view, |out, ()| npy::write_triangles(out, &pixels))?;
        save(self.objects.as_ref(), view, |out, format| match format {
            Format::Png => png::write_objects(out, &scan),
            _ => npy::write_objects(out, &scan),
        })?;
        save(self.normals.as_ref(), view, |out, format| match format {
            Format::Npy => npy::write_normals(out, &scan, space),
            Format::Exr => exr::write_normals(out, &scan, space),
            Format::Png => png::write_normals(out, &scan, space),
        })?;
        save(self.points.as_ref(), view, |out, ()| ply::write_points(out, &scan))?;
        save(self.visible.as_ref(), view, |out, ()| json::write_visible(out, &scan))
    }

    fn write_depths(
        &self,
        out: &mut dyn Write,
        format: Format,
        scan: &Scan,
    ) -> Result<(), export::Error> {
        let depths = scan.depths(self.depth_measure);
        match format {
            Format::Npy => npy::write_depths(out, depths),
            Format::Exr => exr::write_depths(out, depths),
            Format::Png => png::write_depths(out, depths, self.depth_scale()),
        }
    }

    fn depth_scale(&self) -> f64 {
        let usual =
            if self.depth_measure == DepthMeasure::Window { u16::MAX.into() } else { 1000.0 };
        self.depth_scale.unwrap_or(usual)
    }
}

fn save<Format: Copy>(
    name: Option<&OutputName<Format>>,
    view: Shot,
    write: impl FnOnce(&mut dyn Write, Format) -> Result<(), export::Error>,
) -> Result<(), Failure> {
    let Some(name) = name else { return Ok(()) };
    name.save(view.slot, write).map_err(with_option)
}

/// Adds the option that would let the file be written, if there is one.
pub(super) fn with_option(error: export::Error) -> Failure {
    match error {
        export::Error::DepthOverflow { .. } => Failure::new(format_args!("--depth-scale: {error}")),
        _ => error.into(),
    }
}
