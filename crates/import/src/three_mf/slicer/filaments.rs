//! The colours of a project's filaments.

use hither_geometry::glam::Vec3;
use hither_geometry::{Material, MaterialId, Scene};

use crate::context::Context;
use crate::error::{ErrorKind, Result};
use crate::three_mf::package::{Package, PartName};
use crate::three_mf::properties::parse_colour;

/// No slicer can paint with more.
const MOST: usize = 255;

/// A material for each filament that has a colour. They are numbered from 1.
#[derive(Default)]
pub(in crate::three_mf) struct Filaments(Vec<Option<MaterialId>>);

impl Filaments {
    pub(in crate::three_mf) fn read(
        package: &Package<'_>,
        scene: &mut Scene,
        context: &mut Context<'_>,
    ) -> Result<Self> {
        let mut colours = of_bambu(&text_of("Metadata/project_settings.config", package, context)?);
        if colours.is_empty() {
            colours = of_prusa(&text_of("Metadata/Slic3r_PE.config", package, context)?);
        }
        for name in [
            "Metadata/custom_gcode_per_layer.xml",
            "Metadata/Prusa_Slicer_custom_gcode_per_print_z.xml",
        ] {
            if text_of(name, package, context)?.contains("color=\"#") {
                context.warnings.leave_out("changes of filament by height");
            }
        }
        if colours.iter().all(Option::is_none) {
            return Ok(Self::default());
        }
        let add = |(number, colour): (usize, Option<Vec3>)| {
            Some(
                scene
                    .add_material(Material::new(format!("filament {number}")).with_colour(colour?)),
            )
        };
        Ok(Self((1..).zip(colours).map(add).collect()))
    }

    pub(in crate::three_mf) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `None` for 0, and with a warning for a filament whose colour is not given.
    pub(in crate::three_mf) fn material(
        &self,
        number: u16,
        context: &mut Context<'_>,
    ) -> Option<MaterialId> {
        let material = self.0.get(usize::from(number.checked_sub(1)?)).copied().flatten();
        // A model with only the first filament loses nothing.
        if material.is_none() && number > 1 {
            context.warnings.leave_out("filaments without a colour");
        }
        material
    }
}

/// A part of the slicer's, which is empty if it is missing or damaged.
fn text_of(name: &str, package: &Package<'_>, context: &mut Context<'_>) -> Result<String> {
    let name = PartName::new(name);
    if !package.has(&name) {
        return Ok(String::new());
    }
    match package.bytes(&name, context) {
        Ok(bytes) => Ok(String::from_utf8_lossy(&bytes).into_owned()),
        Err(error) if error.kind() == ErrorKind::TooLarge => Err(error),
        Err(error) => {
            context.warnings.add(format_args!("filaments may be left out: {error}"));
            Ok(String::new())
        }
    }
}

/// From JSON, as `"filament_colour": ["#FFFFFF", "#FF0000"]`.
fn of_bambu(settings: &str) -> Vec<Option<Vec3>> {
    let list = || {
        let (_, rest) = settings.split_once("\"filament_colour\"")?;
        let value = rest.trim_start().strip_prefix(':')?.trim_start();
        Some(value.strip_prefix('[')?.split_once(']')?.0)
    };
    list().map_or_else(Vec::new, |list| colours_in(list, ','))
}

/// From lines such as `; filament_colour = #FFFFFF;#FF0000`. An extruder's own colour comes first.
fn of_prusa(settings: &str) -> Vec<Option<Vec3>> {
    let colours_of = |key: &str| {
        let mut pairs = settings.lines().filter_map(|line| line.split_once('='));
        let pair = pairs.find(|(name, _)| name.trim_matches([';', ' ']) == key);
        pair.map_or_else(Vec::new, |(_, list)| colours_in(list, ';'))
    };
    let (of_extruders, of_filaments) =
        (colours_of("extruder_colour"), colours_of("filament_colour"));
    let colour =
        |index: usize| [&of_extruders, &of_filaments].iter().find_map(|it| *it.get(index)?);
    (0..of_extruders.len().max(of_filaments.len())).map(colour).collect()
}

fn colours_in(list: &str, separator: char) -> Vec<Option<Vec3>> {
    let colour = |entry: &str| Some(parse_colour(entry.trim().trim_matches('"'))?.truncate());
    list.split(separator).take(MOST).map(colour).collect()
}
