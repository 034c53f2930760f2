//! The argument that names the models, and the options that make one scene of them.

use std::path::{Path, PathBuf};

use clap::Args;
use hither::Scene;
use hither::glam::{DAffine3, DVec3};
use hither::import::{Format, Model, StoredCamera};

use crate::failure::Failure;
use crate::output_name::STANDARD_STREAM;
use crate::reading::Reading;
use crate::{messages, values, wildcard};

/// Each with its millimetres.
const UNITS: &[(&str, f64)] = &[("mm", 1.0), ("cm", 10.0), ("m", 1000.0), ("in", 25.4)];

#[derive(Debug, Args)]
pub(crate) struct Models {
    /// STL, OBJ, PLY, OFF, glTF, GLB or 3MF files, which make one scene; - is standard input
    #[arg(value_name = "MODEL", required = true, help_heading = None::<&str>)]
    pub(crate) paths: Vec<PathBuf>,

    /// The unit of the files that name none
    #[arg(long, value_parser = values::one_of(UNITS), ignore_case = true, help_heading = "Model")]
    unit: Option<f64>,

    /// Show only the objects with such a name, in which * and ? stand for anything; it may be repeated
    #[arg(long, value_name = "PATTERN", help_heading = "Model")]
    only: Vec<String>,

    /// Hide the objects with such a name; the others keep their numbers
    #[arg(long, value_name = "PATTERN", help_heading = "Model")]
    hide: Vec<String>,

    /// Centre the box round what is shown on the origin, and scale its longest side to 1
    #[arg(long, alias = "normalize", help_heading = "Model")]
    normalise: bool,

    #[command(flatten)]
    pub(crate) reading: Reading,
}

/// Some models as one.
pub(crate) struct Assembly {
    pub(crate) scene: Scene,
    /// That of the first.
    pub(crate) format: Format,
    pub(crate) cameras: Vec<StoredCamera>,
    /// Their own, and all that they name.
    pub(crate) files: Vec<PathBuf>,
}

impl Models {
    /// Reads some models, and shows their warnings.
    pub(crate) fn load(&self, paths: &[PathBuf]) -> Result<Assembly, Failure> {
        let _span = tracing::info_span!("load").entered();
        if paths.iter().filter(|&path| path == Path::new(STANDARD_STREAM)).count() > 1 {
            return Err(Failure::usage("standard input can give only one of the models"));
        }
        let (first, others) = paths.split_first().ok_or_else(|| Failure::usage("name a model"))?;
        let mut whole = self.part(first)?;
        for path in others {
            whole.append(self.part(path)?, [first, path])?;
            self.reading.check_size(&whole.scene)?;
        }
        self.choose_objects(&mut whole.scene)?;
        if self.normalise {
            let motion = whole.scene.normalise()?;
            whole.move_cameras(motion.matrix3.x_axis.x, motion.translation);
        }
        Ok(whole)
    }

    fn part(&self, path: &Path) -> Result<Assembly, Failure> {
        let mut part = Assembly::of(self.reading.load(path)?);
        if let Some(millimetres) = part.scene.millimetres_per_unit().or(self.unit) {
            part.scene.set_millimetres_per_unit(millimetres)?;
        }
        Ok(part)
    }

    fn choose_objects(&self, scene: &mut Scene) -> Result<(), Failure> {
        if self.only.is_empty() && self.hide.is_empty() {
            return Ok(());
        }
        for (option, patterns) in [("--only", &self.only), ("--hide", &self.hide)] {
            for pattern in patterns
                .iter()
                .filter(|it| !scene.objects().any(|(_, name)| wildcard::fits(it, name)))
            {
                messages::warn(format_args!(
                    "{option}: no object is named {pattern:?}; `hither info` lists them"
                ));
            }
        }
        let any_fits =
            |patterns: &[String], name: &str| patterns.iter().any(|it| wildcard::fits(it, name));
        scene.show_objects(|_, name| {
            (self.only.is_empty() || any_fits(&self.only, name)) && !any_fits(&self.hide, name)
        });
        if scene.triangles().next().is_none() {
            return Err(Failure::new("--only and --hide leave nothing to see"));
        }
        Ok(())
    }
}

impl Assembly {
    fn of(model: Model) -> Self {
        let (format, cameras, files) =
            (model.format(), model.cameras().to_vec(), model.files().to_vec());
        Self { scene: model.into_scene(), format, cameras, files }
    }

    /// Takes in another, in this one's unit. The paths are those of the two.
    fn append(&mut self, mut other: Self, paths: [&Path; 2]) -> Result<(), Failure> {
        let units = [&self.scene, &other.scene].map(Scene::millimetres_per_unit);
        if let [None, Some(_)] | [Some(_), None] = units {
            let unnamed = paths[usize::from(units[1].is_none())].display();
            messages::warn(format_args!(
                "{unnamed} names no unit, and is taken to be in millimetres (--unit)"
            ));
        }
        let [own, theirs] = units.map(|unit| unit.unwrap_or(1.0));
        if own != theirs {
            other.scene.transform(DAffine3::from_scale(DVec3::splat(theirs / own)))?;
            other.move_cameras(theirs / own, DVec3::ZERO);
        }
        self.scene.append(other.scene)?;
        self.cameras.extend(other.cameras);
        self.files.extend(other.files);
        Ok(())
    }

    fn move_cameras(&mut self, scale: f64, translation: DVec3) {
        self.cameras =
            self.cameras.drain(..).map(|camera| camera.following(scale, translation)).collect();
    }
}
